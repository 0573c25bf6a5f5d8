"""The decision on one row, as the Python API and every output give it."""

from collections.abc import Mapping
from dataclasses import dataclass, field, fields
from decimal import Decimal
from typing import Any

from guardband.decision.judgement import Judgement
from guardband.judging.setting import Setting
from guardband.quantities.writing import plain


@dataclass(slots=True)
class Decision:
    """One row's decision. `schemas/decision.schema.json` describes each field. Treat it as read-only."""

    row: int | None
    sample: str | None
    parameter: str | None
    unit: str | None
    result: str | None
    uncertainty: str | None
    limit: str | None
    policy: str | None
    edition: str | None
    verdict: str
    outcome: str | None
    kind: str | None
    reason: str | None
    acceptance_lower: Decimal | None
    acceptance_upper: Decimal | None
    probability_of_conformity: float | None
    risk: float | None
    declared_risk: float | None
    values: Mapping[str, float | bool | str | None]
    notes: tuple[str, ...]
    statement: str
    k: str | None
    measured: str | None
    requirement: str | None
    date: str | None
    column: str | None
    settings: Mapping[str, str]
    policy_source: str | None
    policy_digest: str | None
    extra: Mapping[str, str]
    _lang: str = field(default="en", repr=False, compare=False)
    _setting: Setting | None = field(default=None, repr=False, compare=False)
    _judgement: Judgement | None = field(default=None, repr=False, compare=False)

    def to_dict(self) -> dict[str, Any]:
        """The object that `--format json` prints."""
        data = {name: getattr(self, name) for name in OUTPUT_FIELDS}
        for name in ("acceptance_lower", "acceptance_upper"):
            data[name] = None if data[name] is None else plain(data[name])
        return data | {
            "values": dict(self.values),
            "notes": list(self.notes),
            "settings": dict(self.settings),
            "extra": dict(self.extra),
        }


OUTPUT_FIELDS = tuple(each.name for each in fields(Decision) if not each.name.startswith("_"))


def working(decision: Decision) -> tuple[Setting, Judgement] | None:
    """How a decision came about, for explanations and diagrams; None for a row that could not be read."""
    return (decision._setting, decision._judgement) if decision._setting and decision._judgement else None


def language_of(decision: Decision) -> str:
    return decision._lang
