"""One result against its limits, with the values that a policy's formulas can ask for: U, k, limit and so on."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from decimal import Decimal
from typing import Any

from guardband.core.formulas.compiler import ValueMissing
from guardband.core.formulas.gauge import Gauge
from guardband.core.formulas.operators import GAUGE, Value
from guardband.core.quantities.exact import (
    EXACT,
    ONE,
    TWO,
    Number,
    add,
    divide,
    from_float,
    magnitude,
    multiply,
    places_of,
    shift,
    significant,
    subtract,
)
from guardband.core.quantities.measurement import LOWER, UPPER, Limit, Measurement, Uncertainty
from guardband.core.rules.distributions import exposure_change, level_change, tails

_subtract: Callable[[Any, Any], Decimal] = EXACT.subtract
_PERCENT = Decimal("0.01")


class UncertaintyMissing(ValueMissing):
    """A formula needs U, and the row has none."""


@dataclass(frozen=True, slots=True)
class Model:
    """A policy's treatment of uncertainty, with its parameters filled in."""

    coverage: tuple[Decimal, Decimal, Decimal] | None
    k: Decimal | None
    energy: bool
    distribution: str
    student: bool
    at_limit: bool
    on_limit: float | None

    def covers(self, k: Decimal) -> bool:
        return self.coverage is None or self.coverage[0] <= k < self.coverage[1] or k == self.coverage[0]


class Case:
    """One result with its uncertainty and its limits, as a rule sees it.

    The given uncertainty is divided by `k`, and expanded again with `rescaled_k` where there is one.

    `even` is its figure where that is the same on both sides and at any limit, as it mostly is.
    """

    __slots__ = ("_chances", "censored", "even", "k", "limit", "model", "rescaled_k", "uncertainty", "x")

    def __init__(self, model: Model, x: Number, censored: int, uncertainty: Uncertainty | None, limit: Limit) -> None:
        self.model = model
        self.x = x
        self.censored = censored
        self.uncertainty = uncertainty
        self.limit = limit
        self.k: Decimal = model.k or TWO
        self.even: Decimal | None = None
        self.rescaled_k: Decimal | None = None
        self._chances: tuple[float, float] | None = None
        if uncertainty is None:
            return
        if uncertainty.plus is uncertainty.minus and not (uncertainty.relative or model.energy):
            self.even = uncertainty.plus
        if model.k is None:
            self.k = k = uncertainty.k or TWO
            if model.coverage and not model.coverage[0] <= k < model.coverage[1] and k != model.coverage[0]:
                self.rescaled_k = model.coverage[2]

    def faces_up(self, limit: Decimal, sign: int) -> bool:
        """Whether the `+` side of the uncertainty is the one that faces this limit."""
        return self.x < limit or (self.x == limit and (-self.censored or sign) > 0)

    def conforms_on(self, limit: Decimal, sign: int) -> bool:
        """Whether this result, once it is found to tie with the limit, conforms."""
        return self.limit.accepts_tie(sign, self.censored if self.x == limit else 0)

    def given(self, limit: Decimal, upward: bool) -> Number:
        """One side of the uncertainty as given, in the result's unit."""
        if self.uncertainty is None:
            raise UncertaintyMissing
        plus, minus, relative = self.uncertainty.plus, self.uncertainty.minus, self.uncertainty.relative
        figure = plus if upward or minus is None else minus
        if self.model.energy and (relative or (minus is None and not upward)):
            share = self._exposure_share(upward)
            return from_float(abs(level_change(share if upward else -share)))
        if relative:
            base = limit if self.model.at_limit else self.x
            if type(base) is Decimal:
                return shift(EXACT.multiply(figure, base.copy_abs()), -2)
            return multiply(multiply(figure, magnitude(base)), _PERCENT)
        return figure

    def expanded(self, limit: Decimal, upward: bool) -> Number:
        """One side of the uncertainty at the policy's coverage."""
        given = self.given(limit, upward)
        return given if self.rescaled_k is None else divide(multiply(given, self.rescaled_k), self.k)

    def gauge(self) -> Gauge:
        """One standard uncertainty for the whole population: the largest, on either side and at either limit."""
        lower, upper = self.limit.lower, self.limit.upper
        sides = [self.given(end, upward) for end in (lower, upper) if end is not None for upward in (True, False)]
        return Gauge(lower, upper, divide(max(sides), self.k))

    def _exposure_share(self, upward: bool) -> float:
        assert self.uncertainty is not None
        plus, minus, relative = self.uncertainty.plus, self.uncertainty.minus, self.uncertainty.relative
        if relative:
            return float(plus if upward or minus is None else minus) / 100
        return exposure_change(float(plus)) if upward or minus is None else -exposure_change(-float(minus))

    def _split(self, limit: Decimal, sign: int) -> tuple[float, float]:
        """P(the true value is on the conforming side of this limit), and P(it is not)."""
        model, x = self.model, self.x
        gap = float(_subtract(limit, x) if type(x) is Decimal else subtract(limit, x))
        if self.even is not None:
            spread = float(self.even)
        elif model.energy:
            gap, spread = exposure_change(gap), self._exposure_share(self.faces_up(limit, sign))
        else:
            spread = float(self.given(limit, self.faces_up(limit, sign)))
        if not spread:
            if gap or model.on_limit is None or self.censored:
                within = float(gap * sign > 0 if gap else self.conforms_on(limit, sign))
            else:
                within = model.on_limit
            return within, 1 - within
        assert self.uncertainty is not None
        if model.distribution == "lognormal":
            # The result is the median, and the relative standard uncertainty the deviation of the logarithm.
            gap = math.log(float(limit) / float(x)) if limit > 0 else -math.inf
            spread /= abs(float(limit if model.at_limit and self.uncertainty.relative else x))
        dof = self.uncertainty.dof if model.student else None
        z = sign * gap * (2.0 if self.k is TWO else float(self.k)) / spread
        return tails(z, model.distribution, None if dof is None else float(dof))

    def chances(self) -> tuple[float, float]:
        """P(the true value is inside the tolerance) and P(it is outside), both tails counted."""
        if self._chances is None:
            if self.uncertainty is None:
                raise UncertaintyMissing
            lower, upper = self.limit.lower, self.limit.upper
            if lower is None or upper is None:
                self._chances = self._split(_present(lower), LOWER) if upper is None else self._split(upper, UPPER)
            else:
                worse, better = sorted((self._split(lower, LOWER), self._split(upper, UPPER)))
                self._chances = max(0.0, worse[0] - better[1]), min(1.0, worse[1] + better[1])
        return self._chances


class Side:
    """The case as seen from one of its limits. `margin` is how far inside that limit the `result` lies."""

    __slots__ = ("_expanded", "case", "edges", "known", "limit", "margin", "result", "sign", "upward", "zone")

    def __init__(self, case: Case, limit: Decimal, sign: int, result: Number) -> None:
        self.case = case
        self.limit = limit
        self.sign = sign
        self.result = result
        try:
            self.margin: Number = _subtract(limit, result) if sign == UPPER else _subtract(result, limit)
        except TypeError:  # A fraction, which only a calculated or corrected result can be.
            self.margin = subtract(limit, result) if sign == UPPER else subtract(result, limit)
        self.upward = case.even is not None or case.faces_up(limit, sign)
        self._expanded: Number | None = case.even if case.rescaled_k is None else None
        self.known: dict[str, Value | Exception] = {}
        self.edges: list[Number | None] = []
        self.zone = 0

    def expanded(self) -> Number:
        """U: the side of the uncertainty that faces this limit, at the policy's coverage."""
        if self._expanded is None:
            self._expanded = self.case.expanded(self.limit, self.upward)
        return self._expanded


def _present(end: Decimal | None) -> Decimal:
    if end is None:
        raise ValueError("the row has no such limit")
    return end


def _half_width(side: Side) -> Number:
    return divide(EXACT.subtract(_present(side.case.limit.upper), _present(side.case.limit.lower)), TWO)


ROW_VALUES: dict[str, Callable[[Side], Any]] = {
    "result": lambda side: side.result,
    "limit": lambda side: side.limit,
    "U": Side.expanded,
    "u": lambda side: divide(side.case.given(side.limit, side.upward), side.case.k),
    "U_plus": lambda side: side.case.expanded(side.limit, True),
    "U_minus": lambda side: side.case.expanded(side.limit, False),
    "k": lambda side: side.case.rescaled_k or side.case.k,
    "lower": lambda side: _present(side.case.limit.lower),
    "upper": lambda side: _present(side.case.limit.upper),
    "half_width": _half_width,
    "limit_places": lambda side: Decimal(places_of(side.limit)),
    "conformity": lambda side: from_float(side.case.chances()[0]),
    "has_uncertainty": lambda side: side.case.uncertainty is not None,
    "two_sided": lambda side: side.case.limit.kind == "two-sided",
    "at_upper": lambda side: side.sign == UPPER,
    GAUGE: lambda side: side.case.gauge(),
}


_HALF = Decimal("0.5")


def surplus(case: Case, probability: Number) -> float:
    """How far the probability of conformity is above a threshold, taken in the tail where floats are finer."""
    inside, outside = case.chances()
    return float(subtract(ONE, probability)) - outside if probability > _HALF else inside - float(probability)


_DIGITS = 30


class CorrectedCase(Case):
    """A case whose result the policy has corrected by a factor or an offset.

    Exact, even where the factor has no end. Only `uncertainty` is rounded, for finding edges and for print.
    """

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
