"""An edition of a policy, ready to judge and word."""

from collections.abc import Mapping
from dataclasses import dataclass

from guardband.decision.rule import Rule
from guardband.reading.meaning.fields import Fields
from guardband.wording.sentences import StatementWriter
from guardband.workspace.editions import Edition


@dataclass(frozen=True)
class AppliedRule:
    """`source` is `option`, `contract` or `specification`."""

    edition: Edition
    rule: Rule
    writer: StatementWriter
    source: str
    notes: tuple[str, ...]

    @property
    def headers(self) -> tuple[str, ...]:
        """The columns that the policy takes parameters from."""
        return ()

    def for_result(self, fields: Fields, settings: Mapping[str, object], unit: str) -> "AppliedRule":
        """With the parameters that the row and the specification's `settings` give, for results in `unit`."""
        return self
