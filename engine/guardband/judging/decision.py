"""The decision on one result, as the Python API and every output give it."""

from collections.abc import Mapping
from dataclasses import dataclass, field, fields
from decimal import Decimal
from typing import TYPE_CHECKING, Any

from guardband.base.messages import Message
from guardband.core.quantities.number_text import plain
from guardband.core.rules.working import Working
from guardband.judging.basis import Basis
from guardband.judging.samples.calculations import Derivation

if TYPE_CHECKING:
    from guardband.tables.table import Row

# Notes that stop a report from being issued until a person accepts them.
NOTES_OF_DOUBT = (
    "uncertainty_zero", "uncertainty_implausible", "parameter_repeated", "number_ambiguous", "date_has_offset",
    "constant_without_unit", "unit_assumed", "date_assumed", "result_flagged", "k_ignored", "edition_not_in_force",
    "contract_overridden", "portion_assumed", "setting_unused", "condition_empty", "member_dates_differ",
    "levels_averaged", "method_unclear", "list_not_in_force",
)  # fmt: skip


@dataclass(slots=True)
class Trace:
    """How a decision came about, for explanations and documents. A calculated result has a `derivation`."""

    basis: Basis
    working: Working
    row: "Row | None" = None
    derivation: Derivation | None = None


@dataclass(slots=True)
class Decision:
    """One row's decision. `schemas/decision.schema.json` describes each field. Treat it as read-only."""

    row: int | None = None
    sample: str | None = None
    parameter: str | None = None
    unit: str | None = None
    result: str | None = None
    uncertainty: str | None = None
    limit: str | None = None
    policy: str | None = None
    edition: str | None = None
    verdict: str = "error"
    outcome: str | None = None
    kind: str | None = None
    reason: str | None = None
    acceptance_lower: Decimal | None = None
    acceptance_upper: Decimal | None = None
    probability_of_conformity: float | None = None
    risk: float | None = None
    declared_risk: float | None = None
    values: dict[str, float | bool | str | None] = field(default_factory=dict)
    notes: tuple[str, ...] = ()
    statement: str = ""
    k: str | None = None
    measured: str | None = None
    requirement: str | None = None
    date: str | None = None
    column: str | None = None
    settings: Mapping[str, str] = field(default_factory=dict)
    policy_source: str | None = None
    policy_digest: str | None = None
    members: tuple[int, ...] = field(default=(), kw_only=True)
    extra: Mapping[str, str] = field(default_factory=dict)
    _lang: str = field(default="en", repr=False, compare=False)
    _trace: Trace | None = field(default=None, repr=False, compare=False)
    _error: Message | None = field(default=None, repr=False, compare=False)

    def to_dict(self) -> dict[str, Any]:
        """The object that `--format json` prints."""
        data = {name: getattr(self, name) for name in OUTPUT_FIELDS}
        for name in ("acceptance_lower", "acceptance_upper"):
            data[name] = None if data[name] is None else plain(data[name])
        return data | {
            "values": dict(self.values),
            "notes": list(self.notes),
            "members": list(self.members),
            "settings": dict(self.settings),
            "extra": dict(self.extra),
        }


OUTPUT_FIELDS = tuple(each.name for each in fields(Decision) if not each.name.startswith("_"))


def trace_of(decision: Decision) -> Trace | None:
    """None for a row that could not be read."""
    return decision._trace


def language_of(decision: Decision) -> str:
    return decision._lang


def error_of(decision: Decision) -> Message | None:
    """Why the result could not be read or calculated. The decision's `statement` is this message's text."""
    return decision._error
