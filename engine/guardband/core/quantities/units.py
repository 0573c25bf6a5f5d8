"""Comparing and converting units.

Only conversions by a power of ten are made, so they are exact and keep the typed digits. A general unit library
would read the N of `mg N/l` as newtons and equate mg/kg with a percentage; here a unit is either built from the
short tables below or opaque.
"""

import re
import unicodedata
from functools import lru_cache
from typing import NamedTuple

from guardband.base.problems import Unreadable
from guardband.base.vocabulary import groups, regex

_PREFIXES = {"p": -12, "n": -9, "μ": -6, "u": -6, "m": -3, "c": -2, "d": -1, "": 0, "h": 2, "k": 3, "M": 6, "G": 9}


def _prefixed(
    symbol: str, prefixes: str, dimension: str = "", power: int = 0, times: int = 1
) -> dict[str, tuple[str, int]]:
    return {prefix + symbol: (dimension or symbol, _PREFIXES[prefix] * times + power) for prefix in ("", *prefixes)}


# Nobody means megagrams by MG/L or Mg/l, so these are read in any case.
_ANY_CASE = {
    **_prefixed("g", "pnμumk"),
    "mcg": ("g", -6),
    **_prefixed("l", "μumcdh"),
    **_prefixed("m3", "mcd", "l", 3, 3),
    **_prefixed("m2", "mcdk", times=2),
    **_prefixed("mol", "pnμum"),
    **_prefixed("val", "μum"),
    **_prefixed("sv", "nμum"),
    **_prefixed("lx", "k"),
    **_prefixed("bar", "m", "Pa", 5),
}
# mPa is not MPa, and mM is not mm.
_EXACT_CASE = {
    **_prefixed("m", "nμumcdk"),
    **{name: meaning for name, meaning in _prefixed("F", "pnμum").items() if name != "F"},
    "pA": ("A", -12),
    **_prefixed("s", "nμum"),
    **_prefixed("Bq", "μumkMG"),
    **_prefixed("Pa", "mhkMG"),
    **{
        name: meaning
        for base in ("S", "V", "A", "W", "Hz", "N", "J", "T", "Ω")
        for name, meaning in _prefixed(base, "nμumkMG").items()
    },
}
# Where the capital may be meant, as in a density of 2.65 Mg/m³, the unit is only equal to itself.
_MEGA_OR_MILLI = re.compile(r"Mg(?:/[mM]3)?|MS/m|M[lL]")
# A "ppt" is a part per trillion to some and per thousand to others.
_PARTS_PER = {"ppm": -6, "ppb": -9}
_DEGREES = r"(?:[o°]|@cells.degrees) ?([cf])"
_BASES = ("dry", "fat")
_OPAQUE = r"%|‰|°[a-z]{1,2}|db(?:\(?[a-z]\)?)?|pp[mbt]|ntu|fnu|ph|@cells.count_unit(?:(?:/|@in_headers.before_unit).+)?"
_NO_UNIT = ("", "-", "–", "—", "ph", "1")


class _Unit(NamedTuple):
    """A unit as far as conversion needs to know it.

    `power` of ten against the other units of the same `kind`; an opaque unit is a kind of its own.
    """

    kind: tuple[str, ...]
    power: int = 0
    known: bool = False


def spelling(unit: str) -> str:
    """One spelling for µ and μ, ³ and 3, `mg·l⁻¹` and `mg/l`."""
    text = unicodedata.normalize("NFKC", unit.replace("º", "°")).replace("Μ", "μ").replace("−", "-").replace("^", "")
    text = " ".join(text.replace("˚", "°").replace(" \u030a", "°").strip("[] ").split())
    if text[-1:] in "cCfF" and (degrees := regex(_DEGREES).fullmatch(text)):
        return f"°{degrees[1].upper()}"
    if inverse := re.fullmatch(r"(.+)[ ·⋅*.]([^\W\d]+)-([123])", text):
        text = f"{inverse[1]}/{inverse[2]}{inverse[3].replace('1', '')}"
    return re.sub(r" ?/ ?", "/", text)


def _term(text: str) -> tuple[str, int, str] | None:
    """Dimension, power of ten, and what is measured: `mg CaCO3` is grams, −3, of CaCO3."""
    symbol, _, species = text.partition(" ")
    meaning = _EXACT_CASE.get(symbol) or _ANY_CASE.get(symbol.casefold())
    if meaning is None and (fused := re.fullmatch(r"([nμum]g)([A-Z].*)", text)):
        meaning, species = _ANY_CASE[fused[1]], fused[2]
    if meaning is None or (species and meaning[0] not in ("g", "mol")):
        return None
    basis = next((name for name in _BASES if species and regex(rf"\(?@bases.{name}\)?").fullmatch(species)), None)
    return *meaning, basis or species.replace(" ", "").casefold()


def _terms(text: str) -> list[tuple[str, int, str] | None]:
    """`mg/l as CaCO3` is `mg CaCO3/l`, and the `s.m.` of `mg/kg s.m.` belongs to the kilogram."""
    above, _, below = text.partition("/")
    if " " in below and (said := regex(r"(\S+) \(?@bases.expressed_as (.+?)\)?").fullmatch(below)):
        on_basis = regex("@bases.dry|@bases.fat").fullmatch(said[2])
        text = f"{above}/{said[1]} {said[2]}" if on_basis else f"{above} {said[2]}/{said[1]}"
    return [_term(part) for part in text.split("/")]


@lru_cache(maxsize=1024)
def _parse(unit: str) -> _Unit:
    text = spelling(unit)
    squeezed = text.replace(" ", "").casefold()
    if squeezed in _NO_UNIT or squeezed in (word.replace(" ", "").casefold() for word in groups("cells")["no_unit"]):
        return _Unit(("",), known=squeezed == "ph")
    if _MEGA_OR_MILLI.fullmatch(text):
        return _Unit((text,), known=True)
    if conductivity := re.fullmatch(r"([μumd]?)s/(c?)m", squeezed):
        return _Unit(("S/m",), _PREFIXES[conductivity[1]] - _PREFIXES[conductivity[2]], True)
    if squeezed in _PARTS_PER:
        return _Unit(("parts",), _PARTS_PER[squeezed], True)
    terms = _terms(text)
    if len(terms) <= 2 and terms[0] and terms[-1]:
        power = terms[0][1] - (terms[-1][1] if len(terms) == 2 else 0)
        return _Unit(tuple(f"{term[0]} {term[2]}" for term in terms if term), power, True)
    known = bool(regex(_OPAQUE).fullmatch(squeezed))
    if squeezed.startswith("db"):
        squeezed = re.sub("[()]", "", squeezed)
    # Case is spelling, but for a leading M or m before a symbol, where it tells mega from milli.
    lead = text[0] if not known and re.match(r"[Mm](?:[A-ZΩ]|m$)|Mg\b", text) else ""
    lead = "" if text.startswith("MG") else lead
    return _Unit((lead + re.sub(r"(?<![a-z])u(?=[gls])", "μ", squeezed),), known=known)


def is_known(unit: str) -> bool:
    return _parse(unit).known


def is_none(unit: str) -> bool:
    """Empty, a dash, or pH, which some put in the unit's column."""
    return _parse(unit).kind == ("",)


def is_share(unit: str) -> bool:
    return spelling(unit).lower().startswith(("%", "‰", "ppm"))


def is_amount(unit: str) -> bool:
    """A concentration, a content or a count: what cannot be far below zero."""
    return _parse(unit).kind[0].split(" ")[0] in ("g", "mol", "parts") or is_count(unit)


def is_level(unit: str) -> bool:
    return spelling(unit).lower().startswith("db")


def is_per_mass(unit: str) -> bool:
    """Such as Bq/kg or MJ/kg, whose figure depends on whether the mass is dry."""
    term = _term(spelling(unit).partition("/")[2])
    return term is not None and term[0] == "g"


def is_minutes(unit: str) -> bool:
    return bool(regex("@cells.minutes").fullmatch(spelling(unit)))


def is_count(unit: str) -> bool:
    return bool(regex("@cells.count_unit").match(unit))


def magnitude(unit: str) -> tuple[tuple[str, ...], int]:
    """What the unit measures, and its power of ten."""
    return _parse(unit)[:2]


def same(first: str, second: str) -> bool:
    return magnitude(first) == magnitude(second)


def convertible(first: str, second: str) -> bool:
    return _parse(first).kind == _parse(second).kind


def places_between(source: str, target: str) -> int:
    """How far the decimal point moves when a figure in `source` is written in `target`."""
    if not convertible(source, target):
        raise Unreadable("notation.unit_mismatch", field="unit", first=target or "-", second=source or "-")
    return _parse(source).power - _parse(target).power


def matches(unit: str, pattern: str) -> bool:
    """Whether a policy's entry covers a unit. A final `*` stands for any ending."""
    if pattern.endswith("*"):
        return spelling(unit).casefold().startswith(spelling(pattern[:-1]).casefold())
    return same(unit, pattern)
