"""The basis of a result as a part of its unit: `mg/l as N`, `mg/kg dry weight`."""

import re

from guardband.base.names import fold
from guardband.base.vocabulary import regex
from guardband.core.quantities import units

_ELEMENTS = "Ag|Al|As|Ba|Br|Ca|Cd|Cl|Co|Cr|Cu|Fe|Hg|Li|Mg|Mn|Mo|Na|Ni|Pb|Pt|Sb|Se|Si|Sn|Ti|Zn|[BCFHKNOPS]"


_FORMULA = f"(?-i:(?:[NPS]-)?(?:(?:{_ELEMENTS})[0-9₀-₉]*)+(?:-[NPS])?[-+]?)"


def basis_of(text: str, *, headed: bool = True) -> str | None:
    """`dry`, `fat`, `fresh` or `species`. Letters such as D count only in a column that is `headed` as the basis."""
    words = regex("^@bases.expressed_as ").sub("", fold(text))
    for name in ("dry", "fat", "fresh"):
        if regex(f"@bases.{name}|@bases.short_{name}" if headed else f"@bases.{name}").fullmatch(words):
            return name
    formula = regex("(?:@bases.expressed_as )?" + _FORMULA).fullmatch(text)
    is_plain = words != fold(text) or re.fullmatch(r"[NPS]-\w+[0-9₀-₉]|\w+[0-9₀-₉]-[NPS]", text)
    return "species" if formula and (headed or is_plain) else None


def unit_on_basis(unit: str, basis: str, kind: str, parameter: str) -> str:
    """`mg/l` and `as CaCO3` give `mg/l as CaCO3`. A basis that the unit or the parameter names already adds nothing."""
    named = regex("^@bases.expressed_as ").sub("", basis)
    if kind == "fresh" or not (units.is_amount(unit) or units.is_share(unit) or units.is_per_mass(unit)):
        return unit
    words = fold(f"{parameter} {unit}").translate(str.maketrans("()[]/,", "      ")).split()
    if fold(named) in words or fold(named).replace(" ", "") in " ".join(units.magnitude(unit)[0]).split():
        return unit
    if kind in ("dry", "fat"):
        said = regex(rf"(?<!\w)@bases.{kind}(?!\w)").search(fold(f"{parameter} {unit}"))
        return unit if said else f"{unit} {named if basis_of(named, headed=False) else kind}"
    above, slash, below = unit.partition("/")
    return f"{unit} {basis}" if named != basis or not slash else f"{above} {named}/{below}"
