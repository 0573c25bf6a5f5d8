"""What the evaluator found, with enough of its working to explain it."""

from decimal import Decimal

from guardband.decision.row import Side
from guardband.policy.expressions import Formula
from guardband.policy.model import Precondition, Zone
from guardband.policy.operators import Value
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


class Judgement:
    """`measurement` is the result as judged: censored at the range's end, with any default uncertainty.

    The class attributes are the values of a row that got no further.
    """

    verdict: str = "no_statement"
    reason: str | None = None
    kind: str | None = None
    zone: Zone | None = None
    zone_index: int = -1
    notes: tuple[str, ...] = ()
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

    def __init__(self, measurement: Measurement, limit: Limit | None) -> None:
        self.measurement = measurement
        self.limit = limit

    def refused(self, reason: str) -> "Judgement":
        self.verdict, self.reason = "no_statement", reason
        return self

    def broken(self, formula: Formula) -> "Judgement":
        broken = Judgement(self.measurement, self.limit)
        broken.verdict, broken.reason, broken.failed = "error", "calculation_failed", formula
        return broken

    @property
    def unmet(self) -> Precondition | None:
        return next((precondition for precondition, _, met in self.checks if not met), None)
