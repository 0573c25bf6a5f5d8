"""A result that is corrected before it is judged, such as for recovery."""

from dataclasses import replace
from decimal import Decimal

from guardband.decision.case import Case
from guardband.quantities.exact import Number, add, multiply, significant
from guardband.quantities.model import Measurement

_DIGITS = 30


class CorrectedCase(Case):
    """Exact, even where the factor has no end. Only `uncertainty` is rounded, for finding edges and for print."""

    __slots__ = ("factor", "reported")

    def __init__(self, reported: Case, factor: Number, offset: Number) -> None:
        self.reported, self.factor = reported, factor
        spread, model = reported.uncertainty, reported.model
        if spread and not (model.energy or (spread.relative and (model.at_limit or not offset))):
            plus, minus = (significant(self.given(Decimal(0), upward), _DIGITS) for upward in (True, False))
            spread = replace(spread, plus=plus, minus=plus if plus == minus else minus, relative=False)
        x = add(multiply(reported.x, factor), offset)
        super().__init__(model, x, reported.censored, spread, reported.limit)
        self.even = None

    def given(self, limit: Decimal, upward: bool) -> Number:
        figure, spread = self.reported.given(limit, upward), self.reported.uncertainty
        return figure if spread and spread.relative and self.reported.model.at_limit else multiply(figure, self.factor)

    def measurement(self, unit: str) -> Measurement:
        return Measurement(significant(self.x, _DIGITS), self.uncertainty, unit, self.censored)
