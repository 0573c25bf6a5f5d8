"""What the evaluator found, with enough of its working to explain it."""

from dataclasses import dataclass
from decimal import Decimal

from guardband.decision.row import Side
from guardband.formulas.operators import Value
from guardband.formulas.parsing import Formula
from guardband.policy.model import Precondition, Zone
from guardband.quantities.exact import Number
from guardband.quantities.model import Limit, Measurement

REASONS = (
    "limit_missing",
    "not_numeric",
    "limit_not_covered",
    "unit_not_covered",
    "censored_result",
    "limit_outside_range",
    "distribution_not_applicable",
    "uncertainty_missing",
)


@dataclass(slots=True, eq=False)
class Judgement:
    """`measurement` is the result as judged: censored at the range's end, with any default uncertainty."""

    measurement: Measurement
    limit: Limit | None
    notes: tuple[str, ...] = ()
    verdict: str = "no_statement"
    reason: str | None = None
    kind: str | None = None
    zone: Zone | None = None
    zone_index: int = -1
    sides: tuple[Side, ...] = ()
    checks: tuple[tuple[Precondition, Side, bool], ...] = ()
    failed: Formula | None = None

    acceptance_lower: Decimal | None = None
    acceptance_upper: Decimal | None = None
    guard_band: Number | None = None
    threshold: Number | None = None
    conformity: float | None = None
    risk: float | None = None
    declared_risk: Number | None = None
    declared_bound: str = ""
    values: tuple[tuple[str, Value | None], ...] = ()

    def refused(self, reason: str) -> "Judgement":
        self.verdict, self.reason = "no_statement", reason
        return self

    def broken(self, formula: Formula) -> "Judgement":
        return Judgement(self.measurement, self.limit, verdict="error", reason="calculation_failed", failed=formula)

    @property
    def unmet(self) -> Precondition | None:
        return next((precondition for precondition, _, met in self.checks if not met), None)
