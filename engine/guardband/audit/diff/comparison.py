"""The dataclasses that hold the outcome of a comparison."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, NamedTuple

from guardband.audit.probes import Probe
from guardband.base.messages import Message
from guardband.base.yaml_document import Text
from guardband.core.policy.model import FAILING, PASSING
from guardband.core.rules.rule import Rule
from guardband.judging.decision import Decision
from guardband.workspace.controlled import ControlledDocument
from guardband.workspace.editions import Edition

CATEGORIES = ("verdict", "risk", "wording", "metadata")


class Detail(NamedTuple):
    """A change in pieces, for setting side by side. `language` is that of a text which the files hold in both.

    A changed field has its `path` in `field_classes.py`, and its `key` among the file's fields.
    """

    subject: str
    old: str = ""
    new: str = ""
    example: str = ""
    language: str = ""
    path: str = ""
    key: object = None


class Outcome(NamedTuple):
    """A verdict with its words."""

    verdict: str
    label: str


class Move(NamedTuple):
    """One way in which a verdict changes: its `cause`, and an `example` in words.

    Under two `rules`, `probe` is that example. One that `is_rare` needs other settings than the defaults, or a result
    that is given in an unusual way. `commands` show it under the old and under the new.
    """

    cause: str
    example: str
    before: Outcome
    after: Outcome
    probe: Probe | None = None
    rules: tuple[Rule, Rule] | None = None
    is_rare: bool = False
    commands: tuple[str, ...] = ()

    @property
    def direction(self) -> str:
        return direction_of(self.before.verdict, self.after.verdict)


def direction_of(before: str, after: str) -> str:
    """`stricter` or `milder` between two statements; else a statement is `withheld` or `granted`."""
    stated = (*PASSING, *FAILING)
    if before in stated and after in stated:
        return "stricter" if stated.index(after) > stated.index(before) else "milder"
    return "granted" if after in stated else "withheld"


class Gist(NamedTuple):
    """What a reader is told first: what changed, as `details`, and the `moves` of verdicts that come of it.

    With `has_more`, something changed whose effect on verdicts the moves do not tell. With `needs_settings`, it
    is known to have none while the parameters keep their defaults. `caveats` are the keys of sentences that say
    where the moves may go the other way.
    """

    details: tuple[Detail, ...] = ()
    moves: tuple[Move, ...] = ()
    has_more: bool = False
    needs_settings: bool = False
    caveats: tuple[str, ...] = ()


@dataclass(frozen=True)
class Change:
    """One difference between two editions.

    `category` is `verdict`, `risk`, `wording` or `metadata`. `witness` holds options of `decide`.
    """

    category: str
    text: str
    witness: Mapping[str, Any] | None = None
    before: str | None = None
    after: str | None = None
    commands: tuple[str, ...] = ()
    _detail: Detail = field(default=Detail(""), repr=False, compare=False)


@dataclass(frozen=True)
class Compared:
    """One side of a comparison. `texts` are its files by a short name, for showing side by side."""

    kind: str
    name: str
    path: Path
    texts: Mapping[str, str]
    document: ControlledDocument
    title: Text

    @property
    def pinned_name(self) -> str:
        """One that means this edition on any day."""
        return self.document.reference if self.name == self.document.id and self.document.edition else self.name

    @property
    def edition(self) -> Edition | None:
        return self.document if isinstance(self.document, Edition) else None


class _Pair(NamedTuple):
    """Two decisions on one result."""

    before: Decision
    after: Decision


class ChangedRow(_Pair):
    """Both decisions on one result. Where it was issued, `number` and `client` are its report's."""

    number: str | None = None
    client: str | None = None
    _position: int = 0

    def to_dict(self) -> dict[str, Any]:
        old, new = self
        report = {} if self.number is None else {"number": self.number, "client": self.client}
        return report | {
            "row": old.row,
            "sample": old.sample,
            "parameter": old.parameter,
            "result": old.result,
            "before": old.verdict,
            "after": new.verdict,
            "kind_before": old.kind,
            "kind_after": new.kind,
        }


@dataclass(frozen=True)
class Comparison:
    """All that differs between two editions.

    `rows` holds, for results or the register, both decisions on each row whose verdict or kind changes.

    `reports` counts the register's reports that were decided again.
    """

    lang: str
    exhaustive: bool
    changes: tuple[Change, ...]
    rows: tuple[ChangedRow, ...] | None
    _sides: tuple[Compared, Compared] = field(repr=False)
    _notices: tuple[Message, ...] = field(default=(), repr=False)
    reports: int | None = None
    _gist: Gist = field(default=Gist(), repr=False, compare=False)

    @property
    def differs(self) -> bool:
        return bool(self.changes or self.rows)

    def to_dict(self) -> dict[str, Any]:
        """The object that `diff --format json` prints."""
        changes = [
            {"class": change.category, "text": change.text}
            | ({"witness": change.witness, "before": change.before, "after": change.after} if change.witness else {})
            for change in self.changes
        ]
        found: dict[str, Any] = {"exhaustive": self.exhaustive, "changes": changes}
        if self.rows is not None:
            found["rows"] = [row.to_dict() for row in self.rows]
        return found if self.reports is None else found | {"reports": self.reports}
