"""The life of a controlled document (ISO/IEC 17025, 8.3): draft, approved, in force, superseded.

It is the same for policies, specifications, lists of methods and contracts.
"""

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from datetime import date, timedelta
from functools import cached_property
from pathlib import Path
from typing import Any, TypeVar

from guardband.base.messages import Message
from guardband.base.problems import Place, refusal
from guardband.base.storage import read_bytes, shown_path
from guardband.workspace.seals import PROJECT, Seal, digest_of, digest_of_data

# A shipped rule is `SHIPPED_RULE` until the laboratory approves it. A document is `EXPIRED` after its `valid_until`.
DRAFT, SHIPPED_RULE, APPROVED, IN_FORCE, SUPERSEDED, EXPIRED = (
    "draft", "shipped", "approved", "in_force", "superseded", "expired",
)  # fmt: skip
_LARGEST_TABLE = 100 << 20


@dataclass(frozen=True, eq=False, kw_only=True)
class ControlledDocument:
    """One edition of a policy, a specification or a list of methods, or a contract, as it was found in a file.

    `data` is None for a plain table, which has no edition and cannot be approved. `seals` are oldest first.

    A contract changes by amendments in its one file. A change makes it a draft again, until it gets a further seal.
    """

    kind: str
    id: str
    edition: str
    path: Path
    data: Mapping[str, Any] | None
    valid_from: date | None = None
    valid_until: date | None = None
    seals: tuple[Seal, ...] = ()
    shipped: bool = False

    @property
    def reference(self) -> str:
        return f"{self.id}@{self.edition}" if self.edition else self.id

    @cached_property
    def digest(self) -> str:
        return digest_of(read_bytes(self.path, _LARGEST_TABLE)) if self.data is None else digest_of_fields(self.data)

    @property
    def seal(self) -> Seal | None:
        """The latest, be it the laboratory's or the one that a rule was shipped with."""
        return self.seals[-1] if self.seals else None

    @property
    def approval(self) -> Seal | None:
        """The laboratory's seal on the content as it is now."""
        seal = self.seal
        return seal if seal and seal.approver != PROJECT and seal.digest == self.digest else None

    @property
    def is_dated(self) -> bool:
        return bool(self.valid_from or self.valid_until)

    def covers(self, day: date) -> bool:
        return (self.valid_from or date.min) <= day <= (self.valid_until or date.max)

    def refuse_altered(self) -> None:
        for seal in () if self.kind == "contract" else self.seals:
            if seal.digest != self.digest:
                hint = Message("workspace.start_next", id=self.id, reference=self.reference)
                raise refusal("workspace.altered", Place(shown_path(self.path)), hint, **seal.facts)


Document = TypeVar("Document", bound=ControlledDocument)


def digest_of_fields(data: Mapping[str, Any]) -> str:
    """Of every field but `examples`."""
    return digest_of_data({key: value for key, value in data.items() if key != "examples"})


def edition_order(edition: str) -> list[tuple[int, int, str]]:
    """Digit groups compare as numbers, so 1.10 comes after 1.9."""
    return [(1, int(part), "") if part.isdigit() else (0, 0, part) for part in re.findall("[0-9]+|[A-Za-z]+", edition)]


def in_force(editions: Iterable[Document], day: date) -> Document:
    """The latest edition whose dates cover that day, else the latest."""
    return max(editions, key=lambda each: (each.covers(day), edition_order(each.edition)))


def succession(editions: Sequence[Document], first: date | None, last: date | None) -> list[tuple[date, Document]]:
    """The edition in force on the `first` day, and each that takes over up to the `last`, with its day."""
    first, last = first or date.min, last or date.max
    turns = [each.valid_from for each in editions if each.valid_from]
    turns += [each.valid_until + timedelta(1) for each in editions if each.valid_until and each.valid_until < last]
    found = [(first, in_force(editions, first))]
    for day in sorted(day for day in turns if first < day <= last):
        if (edition := in_force(editions, day)) is not found[-1][1]:
            found.append((day, edition))
    return found


def without_new_drafts(editions: Sequence[Document], *, always: bool = False) -> list[Document]:
    """The editions that a bare id may mean, oldest first. A draft does not take over from an approved edition.

    Where no edition has dates, a bare id means the latest, draft or not. `always` leaves the drafts out there too.
    """
    if not (always or any(each.is_dated for each in editions)):
        return list(editions)
    first = next((at for at, each in enumerate(editions) if _was_approved(each)), len(editions))
    return [each for at, each in enumerate(editions) if at < first or _was_approved(each)]


def _was_approved(edition: ControlledDocument) -> bool:
    """Even if it was altered since: it is then refused, and not passed over."""
    return any(seal.approver != PROJECT for seal in edition.seals)


def state_of(document: ControlledDocument, successor: ControlledDocument | None, day: date) -> str:
    if successor and (successor.valid_from or date.min) <= day:
        return SUPERSEDED
    if day > (document.valid_until or date.max):
        return EXPIRED
    if not document.approval:
        return SHIPPED_RULE if document.seal and document.seal.approver == PROJECT else DRAFT
    return IN_FORCE if document.covers(day) else APPROVED
