"""What the evaluator found for one result: the verdict, and the steps that led to it."""

from dataclasses import dataclass
from decimal import Decimal

from guardband.base.yaml_document import Text
from guardband.core.formulas.operators import Value
from guardband.core.formulas.parser import Formula
from guardband.core.policy.model import Precondition, Zone
from guardband.core.quantities.exact import ZERO, Number
from guardband.core.quantities.measurement import Limit, Measurement
from guardband.core.rules.case import Side
from guardband.core.rules.rule import RuleZone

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
class Working:
    """The verdict on one result, with everything that a statement or an explanation needs.

    `measurement` is the result as judged: censored at the range's end, with any default uncertainty.

    `measured` is the number itself, where it was so censored. `judged` is the result after the policy's correction, and
    `judged_as` the policy's words for it. `accepting` is the zone that ends at the acceptance limits. `unmet` is the
    first of the `checks` to fail.
    """

    measurement: Measurement
    limit: Limit | None
    notes: tuple[str, ...] = ()
    measured: Decimal | None = None
    judged: Measurement | None = None
    judged_as: Text | None = None
    verdict: str = "no_statement"
    reason: str | None = None
    kind: str | None = None
    zone: Zone | None = None
    zone_index: int = -1
    sides: tuple[Side, ...] = ()
    checks: tuple[tuple[Precondition, Side, bool], ...] = ()
    unmet: Precondition | None = None
    failed: Formula | None = None

    accepting: RuleZone | None = None
    acceptance_lower: Decimal | None = None
    acceptance_upper: Decimal | None = None
    guard_band: Number | None = None
    threshold: Number | None = None
    conformity: float | None = None
    risk: float | None = None
    declared_risk: Number | None = None
    declared_bound: str = ""
    values: tuple[tuple[str, Value | None], ...] = ()

    def refused(self, reason: str) -> "Working":
        self.verdict, self.reason = "no_statement", reason
        return self

    def broken(self, formula: Formula) -> "Working":
        return Working(self.measurement, self.limit, verdict="error", reason="calculation_failed", failed=formula)

    def is_beyond_limit(self) -> bool:
        """Whether the value that was judged lies outside the limit itself, whatever the zones made of it."""
        if not self.sides or (side := self.sides[0]).margin > ZERO:
            return False
        return side.margin < ZERO or not side.case.conforms_on(side.limit, side.sign)
