"""Which column holds which field, and what a header says about its cells."""

import re
import tomllib
from collections.abc import Mapping, Sequence
from decimal import Decimal
from functools import cache, lru_cache
from pathlib import Path
from typing import NamedTuple

from guardband.problems import Place, did_you_mean, refusal
from guardband.quantities import units
from guardband.quantities.names import fold
from guardband.tables.grid import column_letter

NUMERIC_FIELDS = (
    "result",
    "uncertainty",
    "limit",
    "lower",
    "upper",
    "k",
    "dof",
    "loq",
    "ulq",
    "loq_uncertainty",
    "ulq_uncertainty",
)
FIELDS = (
    "sample",
    "parameter",
    "unit",
    *NUMERIC_FIELDS,
    "limit_unit",
    "qualifier",
    "uncertainty_kind",
    "requirement",
    "date",
)

_FOOTNOTE = re.compile(r"\*+\)?|[†‡]|[(\[⁽]?[⁰¹²³⁴⁵⁶⁷⁸⁹]+[)⁾]?\s*$|(?<![\w=,.])[(\[][0-9]{1,2}[)\]]")
_BRACKETS = re.compile(r"\[([^\]]*)\]|\(((?:[^()]|\([^()]*\))*)\)")
_K = re.compile(r"\bk ?= ?([0-9]{1,3}(?:[.,][0-9]{1,6})?)", re.IGNORECASE)
_COVERAGE = re.compile(r"(?:\bp ?[=≈] ?)?(?<![0-9])9[0-9](?:[.,][0-9]+)? ?%", re.IGNORECASE)
_SIDES = {
    "min": "lower",
    "minimum": "lower",
    "od": "lower",
    "max": "upper",
    "maks": "upper",
    "maximum": "upper",
    "do": "upper",
}


class Header(NamedTuple):
    """`field` is empty where the name is not known. `relative` is for an uncertainty in percent."""

    field: str = ""
    unit: str = ""
    relative: bool = False
    k: Decimal | None = None


def _key(name: str) -> str:
    return re.sub(r"[\s._:,;'\"-]", "", fold(name).replace("+/-", "±")).strip("±")


@cache
def _fields_by_name() -> dict[str, str]:
    names = tomllib.loads(Path(__file__).with_name("headers.toml").read_text(encoding="utf-8"))
    return {_key(name): field for field, spellings in names.items() for name in (field, *spellings)}


@lru_cache(maxsize=2048)
def read_header(text: str) -> Header:
    text = " ".join(text[:200].split())
    k = _K.search(text)
    text, unit, side = _COVERAGE.sub("", _K.sub("", text)), "", ""
    for square, round_ in _BRACKETS.findall(text):
        inside = (square or round_).strip(" ,;±*")
        if _key(inside) in _SIDES:
            side = _SIDES[_key(inside)]
        elif inside and not inside.isdigit() and (square or "/" in inside or units.is_known(inside)):
            unit = inside
    name = _FOOTNOTE.sub("", _BRACKETS.sub(" ", text)).strip(" ,;")
    name = re.sub(r" ?[0-9a-z]\)$", "", name) if re.search(r"[0-9]\)$| [a-z]\)$", name) else name
    if _key(name) not in _fields_by_name() and (
        trailing := re.fullmatch(r"(.+?)(?:,? (?:w |in )?|_|(?=%))([^ _]+)", name)
    ):
        # The A of "Result A" is no ampere.
        if not unit and units.is_known(trailing[2]) and not re.fullmatch("[A-Za-z]", trailing[2]):
            name, unit = trailing.groups()
        elif _key(trailing[2]) in _SIDES and _fields_by_name().get(_key(trailing[1])) == "limit":
            name, side = trailing[1], _SIDES[_key(trailing[2])]
    field, folded = _fields_by_name().get(_key(name), ""), fold(text)
    return Header(
        side if side and field == "limit" else field,
        unit,
        unit == "%" or bool(re.search("wzgl|relative", folded)),
        Decimal(k[1].replace(",", ".")) if k else Decimal(1) if "standard" in folded else None,
    )


def is_letter(name: str) -> bool:
    return bool(re.fullmatch("#[A-Z]{1,3}", name))


def positions(headers: Sequence[str], wanted: str) -> list[int]:
    """The columns with this header, or the one that `#C` names by its letter."""
    if is_letter(wanted):
        return [at for at in range(len(headers)) if column_letter(at) == wanted[1:]]
    exact = [at for at, header in enumerate(headers) if header == wanted]
    return exact or [at for at, header in enumerate(headers) if fold(header) == fold(wanted)]


def position(headers: Sequence[str], wanted: str, place: Place) -> int:
    found = positions(headers, wanted)
    if not found:
        raise refusal(
            "tables.no_such_header",
            place,
            did_you_mean(wanted, filter(None, headers)),
            header=wanted,
            headers=listed(headers),
        )
    if len(found) > 1:
        raise refusal("tables.header_repeated", place, header=wanted, letters=[f"#{column_letter(at)}" for at in found])
    return found[0]


def listed(headers: Sequence[str]) -> str:
    return ", ".join(f"“{header[:60]}”" for header in headers[:60] if header) or "-"


def candidates(
    headers: Sequence[str], chosen: Mapping[str, Sequence[str]], ignored: Sequence[str]
) -> dict[str, list[int]]:
    """Every column that each field may be in. What the user has `chosen` comes before what a header suggests."""
    found = {field: [at for name in names for at in positions(headers, name)] for field, names in chosen.items()}
    taken = {at for columns in found.values() for at in columns} | {
        at for name in ignored for at in positions(headers, name)
    }
    for at, header in enumerate(headers):
        if header and at not in taken and (field := read_header(header).field) and field not in chosen:
            found.setdefault(field, []).append(at)
    return {field: columns for field, columns in found.items() if columns}
