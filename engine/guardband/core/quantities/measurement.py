"""Measurements and limits. Treat them as read-only: they are not frozen, since freezing slows every row."""

from dataclasses import dataclass, field, replace
from decimal import Decimal

from guardband.core.quantities.exact import shift

BELOW, ABOVE = -1, 1
LIMIT_KINDS = ("upper", "lower", "two-sided")


@dataclass(slots=True, unsafe_hash=True)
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


@dataclass(slots=True, unsafe_hash=True)
class Measurement:
    """A result: a number, the bound of a censored result (`BELOW` or `ABOVE`), or only `words`."""

    value: Decimal | None
    uncertainty: Uncertainty | None = None
    unit: str = ""
    censored: int = 0
    range: MeasuringRange | None = None
    words: str = ""

    def lies_above(self, level: Decimal) -> bool:
        """Whether every value that it may stand for does: `>5` lies above 5, and `<9` need not."""
        if self.value is None or self.censored == BELOW:
            return False
        return self.value >= level if self.censored else self.value > level

    def lies_below(self, level: Decimal) -> bool:
        if self.value is None or self.censored == ABOVE:
            return False
        return self.value <= level if self.censored else self.value < level


@dataclass(slots=True, unsafe_hash=True)
class Limit:
    """One or two tolerance limits. A `bare` one was a number with no sign to say which side it bounds."""

    lower: Decimal | None = None
    upper: Decimal | None = None
    lower_strict: bool = False
    upper_strict: bool = False
    bare: bool = False
    kind: str = field(init=False, compare=False)

    def __post_init__(self) -> None:
        both = "value" if self.bare else "two-sided"
        self.kind = "upper" if self.lower is None else "lower" if self.upper is None else both

    def shifted(self, places: int) -> "Limit":
        lower, upper = (None if end is None else shift(end, places) for end in (self.lower, self.upper))
        return replace(self, lower=lower, upper=upper)

    def under(self, kinds: tuple[str, ...]) -> "Limit":
        """A bare number is a lower limit, or a declared value, under a policy that covers nothing else."""
        if kinds == ("value",) and (self.bare or self.lower == self.upper):
            return Limit(self.upper, self.upper, bare=True)
        return Limit(lower=self.upper) if self.bare and kinds == ("lower",) else self
