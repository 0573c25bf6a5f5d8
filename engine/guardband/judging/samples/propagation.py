"""Calculating a formula's value and its uncertainty, propagated to first order (GUM 5.1.2)."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from typing import Any

from guardband.core.formulas.operators import OPERATORS, Value
from guardband.core.formulas.parser import Node, takes_several
from guardband.core.formulas.statistics import (
    deviation,
    exposures,
    geometric_deviation,
    geometric_mean,
    logarithms,
    mean,
    square_root,
    total,
)
from guardband.core.quantities.exact import (
    ONE,
    TWO,
    ZERO,
    Number,
    add,
    divide,
    from_float,
    magnitude,
    multiply,
    negate,
    significant,
    subtract,
    tidy,
)
from guardband.core.quantities.measurement import Uncertainty

_STEP = Decimal("1e-7")

_DIGITS = 30


@dataclass(frozen=True)
class UncertaintySource:
    """One independent standard uncertainty, with its `plus` and `minus` side. Sources are equal if their `key` is.

    `k` and `dof` are those that it was given with, and `relative` is that uncertainty itself if it was in %.
    `minus` is None where only `+` was given.
    """

    key: object
    plus: Number = field(compare=False)
    minus: Number | None = field(compare=False)
    k: Decimal = field(compare=False, default=TWO)
    dof: Decimal | None = field(compare=False, default=None)
    relative: Uncertainty | None = field(compare=False, default=None)

    def side(self, *, upward: bool) -> Number:
        return self.plus if upward or self.minus is None else self.minus


@dataclass(slots=True)
class Estimate:
    """A value with its `slopes`: how much it moves with each source of uncertainty."""

    value: Any
    slopes: Mapping[UncertaintySource, Number] = field(default_factory=dict)

    def parts(self, *, upward: bool) -> list[Number]:
        """What each source adds to one side of the standard uncertainty. One that is subtracted turns its sides."""
        return [
            multiply(magnitude(slope), source.side(upward=upward == (slope > 0)))
            for source, slope in self.slopes.items()
        ]

    def standard(self, *, upward: bool) -> Number:
        """One side of the standard uncertainty; exact where the root is rational."""
        parts = self.parts(upward=upward)
        return parts[0] if len(parts) == 1 else square_root(total([multiply(part, part) for part in parts]))

    @property
    def is_one_sided(self) -> bool:
        return bool(self.slopes) and all(source.minus is None and slope > 0 for source, slope in self.slopes.items())

    @property
    def dof(self) -> Decimal | None:
        """By Welch–Satterthwaite (GUM G.4.1). None stands for infinitely many."""
        if len(self.slopes) == 1 or not any(source.dof for source in self.slopes):
            return next((source.dof for source in self.slopes), None)
        squares = [float(part) ** 2 for part in self.parts(upward=True)]
        shares = [square / (sum(squares) or 1) for square in squares]
        inverse = sum(
            share**2 / float(source.dof) for share, source in zip(shares, self.slopes, strict=True) if source.dof
        )
        return tidy(significant(from_float(1 / inverse), 9)) if inverse else None

    def joined(self) -> "Estimate":
        """With its sources as one, fully correlated: their parts add up, and keep a coverage that they share."""
        if not self.slopes:
            return self
        factors, relatives = ({getattr(source, name) for source in self.slopes} for name in ("k", "relative"))
        source = UncertaintySource(
            key=frozenset(self.slopes.items()),
            plus=total(self.parts(upward=True)),
            minus=None if self.is_one_sided else total(self.parts(upward=False)),
            k=factors.pop() if len(factors) == 1 else TWO,
            dof=min((source.dof for source in self.slopes if source.dof), default=None),
            relative=relatives.pop() if len(relatives) == 1 and min(self.slopes.values()) >= 0 else None,
        )
        return Estimate(self.value, {source: ONE})


def estimate(node: Node, members: Mapping[str, Sequence[Estimate]]) -> Estimate:
    """`members` holds the results under each name. A sum passes over names that it does not hold."""
    if node.op == "value":
        return Estimate(node.value)
    if node.op == "name":
        return members[str(node.value)][0]
    if node.op == "if":
        return estimate(node.args[1 if estimate(node.args[0], members).value else 2], members)
    if node.op in ("and", "or"):
        return Estimate((all if node.op == "and" else any)(estimate(child, members).value for child in node.args))
    if node.op in ("sum", "energy_sum"):
        return _of_several(node.op, [each for child in node.args for each in members.get(str(child.value), ())], [])
    if takes_several(node):
        return _of_several(
            node.op, members[str(node.args[0].value)], [estimate(each, members) for each in node.args[1:]]
        )
    return _applied(node.op, OPERATORS[node.op].apply, [estimate(child, members) for child in node.args])


def _of_several(op: str, results: Sequence[Estimate], others: list[Estimate]) -> Estimate:
    count, apply = len(results), OPERATORS[op].apply
    found = _applied(op, lambda *values: apply(values[:count], *values[count:]), [*results, *others])
    # Most of a method's uncertainty is common to its repeats, so their parts add up and do not average out.
    return found.joined() if op in ("mean", "energy_mean") and count > 1 else found


def _applied(op: str, apply: Callable[..., Any], args: list[Estimate]) -> Estimate:
    values = [arg.value for arg in args]
    value = apply(*values)
    if isinstance(value, bool | str) or op.startswith("count") or not any(arg.slopes for arg in args):
        return Estimate(value)
    if op in ("min", "max", "percentile"):
        return max((arg for arg in args if arg.value == value), key=lambda arg: arg.standard(upward=True))
    if op.startswith(("round", "significant")):
        return Estimate(value, args[0].slopes)
    slopes = (
        _SLOPES[op](*values)
        if op in _SLOPES
        else [_slope(apply, values, at) if arg.slopes else ZERO for at, arg in enumerate(args)]
    )
    return _combined(value, args, slopes)


def _combined(value: Value, args: Sequence[Estimate], slopes: Sequence[Number]) -> Estimate:
    parts: dict[UncertaintySource, Number] = {}
    for arg, slope in zip(args, slopes, strict=True):
        for source, part in arg.slopes.items():
            share = part if slope is ONE else multiply(slope, part)
            parts[source] = add(parts[source], share) if source in parts else share
    return Estimate(value, parts)


def _slope(apply: Callable[..., Number], values: list[Number], at: int) -> Number:
    """A central difference, for the functions whose slope is not tabled."""
    step = multiply(magnitude(values[at]) or ONE, _STEP)
    above, below = (apply(*values[:at], move(values[at], step), *values[at + 1 :]) for move in (add, subtract))
    return divide(subtract(above, below), multiply(TWO, step))


def _share(numerator: Number, denominator: Number) -> Decimal:
    """Rounded, as the fractions of many results would grow without bound when added."""
    return significant(divide(numerator, denominator), _DIGITS) if denominator else ZERO


def _slopes_of_deviation(*values: Number) -> list[Decimal]:
    centre, scale = mean(values), multiply(deviation(values), Decimal(len(values) - 1))
    return [_share(subtract(value, centre), scale) for value in values]


def _slopes_of_geometric_mean(*values: Number) -> list[Decimal]:
    scale = divide(geometric_mean(values), Decimal(len(values)))
    return [_share(scale, value) for value in values]


def _slopes_of_geometric_deviation(*values: Number) -> list[Decimal]:
    scale, slopes = geometric_deviation(values), _slopes_of_deviation(*logarithms(values))
    return [_share(multiply(scale, slope), value) for slope, value in zip(slopes, values, strict=True)]


def _slopes_of_levels(*levels: Number) -> list[Number]:
    """Each level's share of the whole exposure."""
    shares = exposures(levels)
    whole = total(shares)
    return [divide(share, whole) for share in shares]


_SLOPES: dict[str, Callable[..., Sequence[Number]]] = {
    "+": lambda a, b: (ONE, ONE),
    "-": lambda a, b: (ONE, negate(ONE)),
    "*": lambda a, b: (b, a),
    "/": lambda a, b: (divide(ONE, b), negate(divide(a, multiply(b, b)))),
    "negative": lambda a: (negate(ONE),),
    "abs": lambda a: (ONE if a >= 0 else negate(ONE),),
    "sum": lambda *values: [ONE] * len(values),
    "energy_sum": _slopes_of_levels,
    "energy_mean": _slopes_of_levels,
    "mean": lambda *values: [divide(ONE, Decimal(len(values)))] * len(values),
    "sd": _slopes_of_deviation,
    "geometric_mean": _slopes_of_geometric_mean,
    "geometric_sd": _slopes_of_geometric_deviation,
}
