"""Geometry for comparing rules: one point in each of the regions into which planes cut space.

This is a cylindrical decomposition, which is simple for planes: eliminate one variable by crossing every two
planes, sample the smaller space, then over each sample take every root and a point between each two. Whatever
depends only on the signs of the planes' forms has then been seen in all its cases.

Two samples on which all the forms of their space have the same signs have the same cells over them. So where the cells
are many, one of the two is enough.
"""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import combinations
from math import ceil, floor, lcm

from guardband.core.formulas.linear_forms import Form, combine

Point = dict[str, Fraction]
MOST_PLANES = 150


class TooManyCells(Exception):
    """The planes are too many to visit every cell."""


def _levels(forms: set[Form], variables: Sequence[str]) -> list[tuple[list[Form], list[Form]]]:
    """For each variable, its roots as forms in the variables after it, and the forms that do without it."""
    levels = []
    for name in variables:
        roots = {
            combine((-1 / dict(form)[name], tuple(term for term in form if term[0] != name)))
            for form in forms
            if name in dict(form)
        }
        if len(roots) > MOST_PLANES:
            raise TooManyCells
        others = {form for form in forms if name not in dict(form)}
        levels.append((sorted(roots), sorted(others)))
        forms = others | {combine((1, a), (-1, b)) for a, b in combinations(roots, 2)}
    return levels


def _without_twos_and_fives(number: int) -> int:
    for factor in (2, 5):
        while number % factor == 0:
            number //= factor
    return number


def round_between(low: Fraction, high: Fraction, unit: int = 1) -> Fraction:
    """The roundest multiple of `unit` times a power of ten that lies strictly between."""
    step = unit * Fraction(10) ** len(str(ceil(high - low)))
    while True:
        first, last = floor(low / step) + 1, ceil(high / step) - 1
        if first <= last:
            return step * max(first, min(last, round((low + high) / 2 / step)))
        step /= 10


def _sign(value: Fraction | int) -> int:
    return (value > 0) - (value < 0)


def cells(forms: set[Form], variables: Sequence[str], floors: dict[str, Form], *, once: bool) -> Iterator[Point]:
    """A variable stays at or above its entry in `floors`. With `once`, no region gets a second point.

    Free choices are multiples of the planes' denominators, so that the roots over them are decimals one can type.
    """
    levels = _levels(
        forms | {combine((1, ((name, Fraction(1)),)), (-1, floor_)) for name, floor_ in floors.items()}, variables
    )
    units = [1]
    for roots, _ in levels:
        units.append(
            units[-1] * lcm(1, *(_without_twos_and_fives(factor.denominator) for root in roots for _, factor in root))
        )

    def value_of(form: Form, point: Point) -> Fraction:
        return sum((factor * point[name] for name, factor in form), Fraction(0))

    seen: set[tuple[object, ...]] = set()

    def lift(depth: int, point: Point) -> Iterator[Point]:
        name, (own, others) = variables[depth], levels[depth]
        places = [value_of(root, point) for root in own]
        roots = sorted(set(places)) or [Fraction(0)]
        reach = (
            roots[-1] - roots[0]
            or max((abs(value) for key, value in point.items() if key), default=0)
            or Fraction(60 * units[depth])
        )
        ends = [roots[0] - reach, *roots, roots[-1] + reach]
        # The roots have the odd ranks, and the stretches around them the even ones.
        ranks = [2 * roots.index(place) + 1 for place in places]
        signs = tuple(_sign(value_of(form, point)) for form in others)
        least = value_of(floors[name], point) if name in floors else None
        for rank in (*range(0, 2 * len(roots) + 1, 2), *range(1, 2 * len(roots), 2)):
            region = (depth, signs, *(_sign(rank - each) for each in ranks))
            if once and region in seen:
                continue
            seen.add(region)
            value = roots[rank // 2] if rank % 2 else round_between(ends[rank // 2], ends[rank // 2 + 1], units[depth])
            if least is None or value >= least:
                yield from lift(depth - 1, point | {name: value}) if depth else [point | {name: value}]

    return lift(len(variables) - 1, {"": Fraction(1)})
