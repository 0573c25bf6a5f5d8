"""Calculating a formula's value and its uncertainty, propagated to first order (GUM 5.1.2)."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from typing import Any

from guardband.core.formulas.operators import OPERATORS, Value
from guardband.core.formulas.parser import Node, takes_several
from guardband.core.formulas.statistics import deviation, geometric_deviation, geometric_mean, logarithms, mean, total
from guardband.core.quantities.exact import (
    ONE,
    TWO,
    ZERO,
    Number,
    add,
    divide,
    magnitude,
    multiply,
    negate,
    root,
    significant,
    subtract,
)

_DIGITS = 30
_STEP = Decimal("1e-7")


@dataclass(slots=True)
class Estimate:
    """A value with its standard uncertainty.

    `parts` are the shares of the standard uncertainty, by their independent sources.
    """

    value: Any
    parts: Mapping[object, Number] = field(default_factory=dict)

    @property
    def standard_uncertainty(self) -> Number:
        if len(self.parts) == 1:
            return magnitude(*self.parts.values())
        return root(total([multiply(part, part) for part in self.parts.values()]), _DIGITS)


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
    if node.op == "sum":
        terms = [each for child in node.args for each in members.get(str(child.value), ())]
        return _combined(total([term.value for term in terms]), terms, [ONE] * len(terms))
    if takes_several(node):
        return _of_several(
            node.op, members[str(node.args[0].value)], [estimate(each, members) for each in node.args[1:]]
        )
    return _applied(node.op, OPERATORS[node.op].apply, [estimate(child, members) for child in node.args])


def _of_several(op: str, results: Sequence[Estimate], others: list[Estimate]) -> Estimate:
    count, apply = len(results), OPERATORS[op].apply
    found = _applied(op, lambda *values: apply(values[:count], *values[count:]), [*results, *others])
    if op == "mean":
        # Most of a method's uncertainty is common to its repeats, so their parts add up and do not average out.
        found.parts = {tuple(found.parts): total(list(found.parts.values()))}
    return found


def _applied(op: str, apply: Callable[..., Any], args: list[Estimate]) -> Estimate:
    values = [arg.value for arg in args]
    value = apply(*values)
    if isinstance(value, bool | str) or op.startswith("count") or not any(arg.parts for arg in args):
        return Estimate(value)
    if op in ("min", "max"):
        return max((arg for arg in args if arg.value == value), key=lambda arg: arg.standard_uncertainty)
    if op.startswith(("round", "significant")):
        return Estimate(value, args[0].parts)
    slopes = (
        _SLOPES[op](*values)
        if op in _SLOPES
        else [_slope(apply, values, at) if arg.parts else ZERO for at, arg in enumerate(args)]
    )
    return _combined(value, args, slopes)


def _combined(value: Value, args: Sequence[Estimate], slopes: Sequence[Number]) -> Estimate:
    parts: dict[object, Number] = {}
    for arg, slope in zip(args, slopes, strict=True):
        for source, part in arg.parts.items():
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


_SLOPES: dict[str, Callable[..., Sequence[Number]]] = {
    "+": lambda a, b: (ONE, ONE),
    "-": lambda a, b: (ONE, negate(ONE)),
    "*": lambda a, b: (b, a),
    "/": lambda a, b: (divide(ONE, b), negate(divide(a, multiply(b, b)))),
    "negative": lambda a: (negate(ONE),),
    "abs": lambda a: (ONE if a >= 0 else negate(ONE),),
    "mean": lambda *values: [divide(ONE, Decimal(len(values)))] * len(values),
    "sd": _slopes_of_deviation,
    "geometric_mean": _slopes_of_geometric_mean,
    "geometric_sd": _slopes_of_geometric_deviation,
}
