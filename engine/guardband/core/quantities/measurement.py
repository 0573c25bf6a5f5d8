"""The types of a measurement, its uncertainty and its limit, with the rule for a tie on the limit."""

from dataclasses import dataclass, replace
from decimal import Decimal
from functools import cached_property

from guardband.core.quantities.exact import (
    shift,
)

# The side on which a censored result lies: `<0.5` is BELOW 0.5.
BELOW, ABOVE = -1, 1
# The two ends of a limit. Each has the sign of the side that lies outside it.
LOWER, UPPER = BELOW, ABOVE
LIMIT_KINDS = ("upper", "lower", "two-sided")


@dataclass(frozen=True, slots=True)
class Uncertainty:
    """An expanded uncertainty. `minus` is None where only `+` was given; relative figures are percentages."""

    plus: Decimal
    minus: Decimal | None
    relative: bool = False
    k: Decimal | None = None
    dof: Decimal | None = None

    def shifted(self, places: int) -> "Uncertainty":
        if self.relative or not places:
            return self
        return replace(
            self, plus=shift(self.plus, places), minus=None if self.minus is None else shift(self.minus, places)
        )


@dataclass(frozen=True)
class MeasuringRange:
    """The ends of a method's range, each with its own uncertainty."""

    loq: Decimal | None = None
    ulq: Decimal | None = None
    loq_uncertainty: Uncertainty | None = None
    ulq_uncertainty: Uncertainty | None = None


@dataclass(frozen=True)
class Method:
    """What holds for every result of one parameter: the unit, and in it the range and the usual uncertainty."""

    unit: str = ""
    range: MeasuringRange | None = None
    uncertainty: Uncertainty | None = None


@dataclass(frozen=True, slots=True)
class Measurement:
    """A result: a number, the bound of a censored result (`BELOW` or `ABOVE`), or only `words`.

    A number that has `words` too is printed as those.
    """

    value: Decimal | None
    uncertainty: Uncertainty | None = None
    unit: str = ""
    censored: int = 0
    range: MeasuringRange | None = None
    words: str = ""


@dataclass(frozen=True)
class Limit:
    """One or two tolerance limits. A `bare` one was a number with no sign to say which side it bounds."""

    lower: Decimal | None = None
    upper: Decimal | None = None
    lower_strict: bool = False
    upper_strict: bool = False
    bare: bool = False

    @cached_property
    def kind(self) -> str:
        """`upper`, `lower`, `two-sided`, or `value` for a declared value."""
        both = "value" if self.bare else "two-sided"
        return "upper" if self.lower is None else "lower" if self.upper is None else both

    def accepts_tie(self, end: int, censored: int = 0) -> bool:
        """Whether a result that equals this end conforms: it does under ≤ and ≥, and not under < and >.

        A censored result is no true tie. `<5` conforms to any maximum of 5, and `>5` to none.
        """
        if censored:
            return censored != end
        return not (self.upper_strict if end == UPPER else self.lower_strict)

    def excludes(self, measurement: Measurement, end: int) -> bool:
        """Whether every value that the result may stand for lies outside this end: `>5` is above 5; `<9` may not be."""
        value, level = measurement.value, self.upper if end == UPPER else self.lower
        if value is None or level is None or measurement.censored == -end:
            return False
        if value == level:
            return not self.accepts_tie(end, measurement.censored)
        return value > level if end == UPPER else value < level

    def shifted(self, places: int) -> "Limit":
        lower, upper = (None if end is None else shift(end, places) for end in (self.lower, self.upper))
        return replace(self, lower=lower, upper=upper)

    def under(self, kinds: tuple[str, ...]) -> "Limit":
        """A bare number is a lower limit, or a declared value, under a policy that covers nothing else."""
        if kinds == ("value",) and (self.bare or self.lower == self.upper):
            return Limit(self.upper, self.upper, bare=True)
        return Limit(lower=self.upper) if self.bare and kinds == ("lower",) else self
