"""Making one measurement of a calculation's members: a rule for each attribute that a measurement has.

The measurement is built by looking each attribute up in these tables, so one that has no rule cannot be forgotten.
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import fields
from decimal import Decimal
from functools import cached_property
from typing import Any

from guardband.core.quantities.exact import (
    TWO,
    Number,
    add,
    as_decimal,
    magnitude,
    multiply,
    shift,
    significant,
    subtract,
)
from guardband.core.quantities.measurement import Measurement, Uncertainty
from guardband.judging.samples.calculations import Derivation, Member, estimate_of

# A figure without end is carried to this many digits, far more than any limit has.
_DIGITS = 50


class Combination:
    """A calculated value with its members, of which the rules make a measurement.

    `whole` is an uncertainty that passes into the result as it was given: the specification's own, or a relative one
    that all the members share, under a policy that treats such a one in its own way.
    """

    def __init__(self, derivation: Derivation) -> None:
        assert derivation.estimate is not None
        self.derivation, self.entry, self.estimate = derivation, derivation.entry, derivation.estimate
        self.value = significant(self.estimate.value, _DIGITS)
        self.is_propagated = not (self.entry.uncertainty or derivation.interval or derivation.is_count)
        sources = list(self.estimate.slopes.items()) if self.is_propagated else []
        # A mean, a highest result or a sum of one has a single source, which passes into it unchanged.
        self.only = sources[0][0] if len(sources) == 1 and sources[0][1] == 1 else None
        self.whole = self.entry.uncertainty or self._shared_relative()

    def _shared_relative(self) -> Uncertainty | None:
        rule, only = self.derivation.rule, self.only
        if rule is None or only is None or only.relative is None:
            return None
        if self.derivation.is_on_energy_scale:
            return only.relative
        is_same_share = multiply(only.plus, only.k) == _share_of(only.relative.plus, self.estimate.value)
        return only.relative if is_same_share and rule.model.at_limit else None

    @property
    def has_uncertainty(self) -> bool:
        """If a measured member has none, nor has the result."""
        return not self.is_propagated or all(member.has_uncertainty for member in self.derivation.members)

    @property
    def k(self) -> Decimal | None:
        if self.whole:
            return self.whole.k
        return self.only.k if self.only and self.only.k != TWO else None

    @cached_property
    def sides(self) -> tuple[Decimal, Decimal | None, bool]:
        """The `+` and the `−` side of U, and whether they are in %."""
        value, whole = self.estimate.value, self.whole
        if whole and not (
            whole.relative and whole.plus == whole.minus and self._has_an_end(_share_of(whole.plus, value))
        ):
            return whole.plus, whole.minus, whole.relative
        if whole:
            plus = minus = _share_of(whole.plus, value)
        elif ends := self.derivation.interval:
            plus, minus = subtract(ends[1], value), subtract(value, ends[0])
        else:
            plus, minus = (multiply(self.k or TWO, self.estimate.standard(upward=side)) for side in (True, False))
        if plus == minus:
            figure = self._keeping_ties(plus, (add, subtract))
            return figure, None if self.is_propagated and self.estimate.is_one_sided else figure, False
        return self._keeping_ties(plus, (add,)), self._keeping_ties(minus, (subtract,)), False

    def _has_an_end(self, width: Number) -> bool:
        """Whether a value without end lies exactly this far from a number that has one."""
        ends = (as_decimal(move(self.estimate.value, width)) for move in (add, subtract))
        return self.value != self.estimate.value and any(end is not None for end in ends)

    def _keeping_ties(self, width: Number, moves: Sequence[Callable[[Number, Number], Number]]) -> Decimal:
        """Where a value without end lies exactly U from a number that has one, it still does so as a decimal."""
        for move in moves if self.value != self.estimate.value else ():
            if (end := as_decimal(move(self.estimate.value, width))) is not None:
                return significant(magnitude(subtract(end, self.value)), 2 * _DIGITS)
        return significant(width, 2 * _DIGITS)


def _share_of(percent: Decimal, value: Number) -> Number:
    return multiply(shift(percent, -2), magnitude(value))


def _built(kind: Any, rules: Mapping[str, Callable[[Combination], object]], combination: Combination) -> Any:
    return kind(**{each.name: rules[each.name](combination) for each in fields(kind)})


UNCERTAINTY_RULES: Mapping[str, Callable[[Combination], object]] = {
    # Each side is propagated by itself.
    "plus": lambda each: each.sides[0],
    "minus": lambda each: each.sides[1],
    "relative": lambda each: each.sides[2],
    # Independent members are expanded with 2. A single source keeps its own coverage.
    "k": lambda each: each.k,
    "dof": lambda each: each.whole.dof if each.whole else each.estimate.dof if each.is_propagated else None,
}
MEASUREMENT_RULES: Mapping[str, Callable[[Combination], object]] = {
    "value": lambda each: each.value,
    "uncertainty": lambda each: _built(Uncertainty, UNCERTAINTY_RULES, each) if each.has_uncertainty else None,
    # The members were converted to it.
    "unit": lambda each: each.entry.unit,
    # A censored member counted as `below_loq` says, or stopped the calculation. Its bound lives on in `unseen`.
    "censored": lambda each: 0,
    # A member's range has censored that member where it had to; it says nothing of the result.
    "range": lambda each: None,
    # A member in words stopped the calculation.
    "words": lambda each: "",
}


def combined(derivation: Derivation) -> Member:
    """The result of a calculation, fit to be judged or to be the member of another."""
    combination, entry = Combination(derivation), derivation.entry
    measurement: Measurement = _built(Measurement, MEASUREMENT_RULES, combination)
    found = combination.estimate
    if not (combination.is_propagated and combination.has_uncertainty):
        found = estimate_of(found.value, measurement, entry, energy=derivation.is_on_energy_scale)
    unseen = [(beside if alone is None else alone, beside) for alone, beside in derivation.unseen if beside is not None]
    return Member(
        name=entry.names[0],
        rows=tuple(sorted({row for member in derivation.members for row in member.rows})),
        measurement=measurement,
        estimate=found,
        has_uncertainty=combination.has_uncertainty,
        is_quantified=not derivation.is_unquantified,
        below_loq=derivation.below_loq,
        unseen=tuple(map(max, zip(*unseen, strict=True))),
        rests_on_interval=derivation.rests_on_interval,
    )
