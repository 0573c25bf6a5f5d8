"""What a row's other cells say of its limit and unit: "min" or "max", a nominal value, "dry matter"."""

import re
from dataclasses import replace
from decimal import Decimal

from guardband.base.names import fold
from guardband.base.problems import Unreadable
from guardband.base.vocabulary import regex
from guardband.core.quantities import units
from guardband.core.quantities.exact import EXACT, ZERO
from guardband.core.quantities.measurement import Limit
from guardband.core.quantities.number_text import write_limit
from guardband.core.quantities.tolerances import symmetric

_DIRECTIONS = ("lower", "upper", "over", "under", "both", "around")
_ELEMENTS = "Ag|Al|As|Ba|Br|Ca|Cd|Cl|Co|Cr|Cu|Fe|Hg|Li|Mg|Mn|Mo|Na|Ni|Pb|Pt|Sb|Se|Si|Sn|Ti|Zn|[BCFHKNOPS]"
_FORMULA = f"(?-i:(?:[NPS]-)?(?:(?:{_ELEMENTS})[0-9₀-₉]*)+(?:-[NPS])?[-+]?)"


def direction_of(text: str) -> str | None:
    words = fold(re.sub("(?<=[a-z]{2})(?=[A-Z][a-z])", " ", text)).removeprefix("'").replace("_", " ")
    form = "(?:@directions.filler )*@directions.{}(?: @directions.filler)*"
    return next((name for name in _DIRECTIONS if regex(form.format(name)).fullmatch(words)), None)


def directed(limit: Limit, text: str) -> Limit:
    """A bare number on the side that `text` names. A limit that names its own side must agree."""
    direction = direction_of(text)
    if direction is None and limit.bare:
        raise Unreadable("notation.unknown_direction", field="direction", text=text)
    if direction is None:
        return limit
    if limit.bare and direction != "both":
        return {
            "lower": Limit(lower=limit.upper),
            "over": Limit(lower=limit.upper, lower_strict=True),
            "upper": Limit(upper=limit.upper),
            "under": Limit(upper=limit.upper, upper_strict=True),
            "around": symmetric(limit),
        }[direction]
    if limit.kind != {"over": "lower", "under": "upper", "both": "two-sided", "around": "two-sided"}.get(
        direction, direction
    ):
        raise Unreadable("notation.direction_contradicts", field="direction", limit=write_limit(limit), text=text)
    return limit


def of_the_error(limit: Limit, nominal: Decimal) -> Limit:
    """Limits that lie nearer to the nominal value than to zero are the reading's, and are moved to be the error's."""
    ends = [end for end in (limit.lower, limit.upper) if end is not None]
    moved = [EXACT.subtract(end, nominal) for end in ends]
    if EXACT.add(moved[0], moved[-1]).copy_abs() >= EXACT.add(ends[0], ends[-1]).copy_abs():
        return limit
    lower, upper = (
        None if end is None else EXACT.add(EXACT.subtract(end, nominal), ZERO) for end in (limit.lower, limit.upper)
    )
    return replace(limit, lower=lower, upper=upper, bare=False)


def basis_of(text: str, *, headed: bool = True) -> str | None:
    """`dry`, `fat`, `fresh` or `species`. Letters such as D count only in a column that is `headed` as the basis."""
    words = regex("^@bases.expressed_as ").sub("", fold(text))
    for name in ("dry", "fat", "fresh"):
        if regex(f"@bases.{name}|@bases.short_{name}" if headed else f"@bases.{name}").fullmatch(words):
            return name
    formula = regex("(?:@bases.expressed_as )?" + _FORMULA).fullmatch(text)
    is_plain = words != fold(text) or re.fullmatch(r"[NPS]-\w+[0-9₀-₉]|\w+[0-9₀-₉]-[NPS]", text)
    return "species" if formula and (headed or is_plain) else None


def unit_on_basis(unit: str, basis: str, parameter: str) -> str:
    """`mg/l` and `as CaCO3` give `mg/l as CaCO3`. A basis that the unit or the parameter names already adds nothing."""
    kind, named = basis_of(basis), regex("^@bases.expressed_as ").sub("", basis)
    if kind == "fresh" or not (units.is_amount(unit) or units.is_share(unit)):
        return unit
    words = fold(f"{parameter} {unit}").translate(str.maketrans("()[]/,", "      ")).split()
    if fold(named) in words or fold(named).replace(" ", "") in " ".join(units.magnitude(unit)[0]).split():
        return unit
    if kind in ("dry", "fat"):
        said = regex(rf"(?<!\w)@bases.{kind}(?!\w)").search(fold(f"{parameter} {unit}"))
        return unit if said else f"{unit} {named if basis_of(named, headed=False) else kind}"
    above, slash, below = unit.partition("/")
    return f"{unit} {basis}" if named != basis or not slash else f"{above} {named}/{below}"
