"""Measurements and limits. Named tuples, because one is built for every row of a file."""

from decimal import Decimal
from typing import NamedTuple

from guardband.quantities.exact import shift

BELOW, ABOVE = -1, 1
LIMIT_KINDS = ("upper", "lower", "two-sided")


class Uncertainty(NamedTuple):
    """An expanded uncertainty. `minus` is None where only `+` was given; relative figures are percentages."""

    plus: Decimal
    minus: Decimal | None
    relative: bool = False
    k: Decimal | None = None
    dof: Decimal | None = None

    def shifted(self, places: int) -> "Uncertainty":
        if self.relative or not places:
            return self
        return self._replace(
            plus=shift(self.plus, places), minus=None if self.minus is None else shift(self.minus, places)
        )


class MeasuringRange(NamedTuple):
    """The ends of a method's range, each with its own uncertainty."""

    loq: Decimal | None = None
    ulq: Decimal | None = None
    loq_uncertainty: Uncertainty | None = None
    ulq_uncertainty: Uncertainty | None = None


class Method(NamedTuple):
    """What holds for every result of one parameter: the unit, and in it the range and the usual uncertainty."""

    unit: str = ""
    range: MeasuringRange | None = None
    uncertainty: Uncertainty | None = None


class Measurement(NamedTuple):
    """A result: a number, the bound of a censored result (`BELOW` or `ABOVE`), or only `words`."""

    value: Decimal | None
    uncertainty: Uncertainty | None = None
    unit: str = ""
    censored: int = 0
    range: MeasuringRange | None = None
    words: str = ""


class Limit(NamedTuple):
    """One or two tolerance limits. A `bare` one was a number with no sign to say which side it bounds."""

    lower: Decimal | None = None
    upper: Decimal | None = None
    lower_strict: bool = False
    upper_strict: bool = False
    bare: bool = False

    @property
    def kind(self) -> str:
        return "upper" if self.lower is None else "lower" if self.upper is None else "two-sided"

    def shifted(self, places: int) -> "Limit":
        lower, upper = (None if end is None else shift(end, places) for end in (self.lower, self.upper))
        return self._replace(lower=lower, upper=upper)

    def under(self, kinds: tuple[str, ...]) -> "Limit":
        """A bare number is a lower limit under a policy that covers nothing else."""
        return Limit(lower=self.upper) if self.bare and kinds == ("lower",) else self
