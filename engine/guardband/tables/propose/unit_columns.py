"""Finding where a table gives units: in further columns, as a basis, or in a title or footnote."""

import re
from collections.abc import Iterable

from guardband.base.names import fold
from guardband.base.vocabulary import mentions, regex
from guardband.core.quantities import units
from guardband.core.quantities.bases import basis_of
from guardband.tables.account import DOUBT, NOTICE, remark
from guardband.tables.headers import FLAG_FIELDS
from guardband.tables.propose.columns import LIKELY_HEADER, LIMIT_FIELDS, POSITION, VALUES, Columns, Guess, Seen
from guardband.tables.propose.first_rows import is_figure, is_unit
from guardband.tables.propose.header_words import read_header, resembles

_SHARE_OR_NOT = r"(?:@in_headers.absolute|@in_headers.relative)\.?(?: ?%)?"
_UNCERTAINTY_KIND = rf"u ?[123]|u95|k ?= ?[123]|[123] ?(?:σ|s|sd)|@in_headers.standard|{_SHARE_OR_NOT}"
_UNIT_WORD = r"(?<![^\W\d_])(?:units?|@like_headers.unit)\b"
_NO_CHANGE = {"multiplier": "1(?:[.,]0+)?", "dilution": "1(?:[.,]0+)?", "exponent": "0(?:[.,]0+)?"}
_OWNERS = ("uncertainty", "loq", "ulq", "detection_limit", "limit")


def as_units(seen: Seen, columns: Columns) -> Guess | None:
    """Beside an uncertainty, `%` or `k=2` tells what kind it is."""
    return (columns.of_results and _uncertainty_kinds(seen, columns)) or _units(seen, columns)


def as_basis(seen: Seen, columns: Columns) -> Guess | None:
    """A limit in the result's own row and unit can only be taken to be on its basis too."""
    is_headed = seen.likely in ("basis", "some_basis")
    kinds = {value: basis_of(value, headed=is_headed) for value in seen.values[:50]}
    said = tuple(value for value, kind in kinds.items() if kind != "fresh")
    # A lone "dry" may be the weather, but hardly beside results per kilogram.
    unit = columns.at("unit")
    per_mass = unit is not None and any("/kg" in cell.lower() for cell in columns.cells(unit))
    is_plain = all(kinds.values()) and any(per_mass or not value.isalpha() for value in said)
    if not (is_headed or is_plain) or not columns.may_take("basis"):
        return None
    limits = [columns.headers[at] for name in LIMIT_FIELDS for at in columns.found.get(name, ())]
    if not (columns.expected.parameters or columns.has("limit_unit") or any(read_header(each).unit for each in limits)):
        return (
            Guess("doubt", VALUES, (), said, "basis_unstated")
            if any(kinds[value] for value in said)
            else Guess("carried", VALUES)
        )
    return (
        Guess("field", VALUES, ("basis",), said)
        if any(kinds.values()) or seen.likely == "basis"
        else Guess("doubt", VALUES, ("basis",))
    )


def as_factor(seen: Seen, columns: Columns) -> Guess | None:
    """A dilution has usually been allowed for in the result already. A multiplier or an exponent has not."""
    kind = next((kind for kind in _NO_CHANGE if resembles(seen.header, kind)), None)
    if kind is None or not any(map(is_figure, seen.values)):
        return None
    changing = tuple(value for value in seen.values if not re.fullmatch(_NO_CHANGE[kind], value))
    if not changing:
        return Guess("carried", LIKELY_HEADER)
    return Guess("doubt" if kind == "dilution" else "errors", LIKELY_HEADER, (), changing, "factor_unused")


def _uncertainty_kinds(seen: Seen, columns: Columns) -> Guess | None:
    is_headed, values = seen.likely == "uncertainty_kind", tuple(seen.values)
    if not columns.has("uncertainty") or not (is_headed or columns.at("uncertainty") == seen.at - 1):
        return None
    if not columns.is_open("uncertainty_kind") or not columns.is_open("uncertainty_unit"):
        return None
    if all(is_unit(value) or regex(_SHARE_OR_NOT).fullmatch(fold(value)) for value in values):
        return Guess("field", VALUES, ("uncertainty_unit",), values) if is_headed or columns.has("unit") else None
    if all(mentions("in_headers.expanded", fold(value)) for value in values):
        return Guess("carried", VALUES)
    is_kind = any(regex(_UNCERTAINTY_KIND).fullmatch(fold(value)) for value in values)
    return Guess("field", VALUES, ("uncertainty_kind",), values) if is_headed or is_kind else None


def _unit_owner(seen: Seen, columns: Columns) -> int | None:
    """The column that `LOQ unit` is named after, or else the figures that it follows."""
    names = [fold(header.replace("_", " ")) for header in columns.headers]
    name = fold(regex(_UNIT_WORD).sub("", names[seen.at]))
    if name and name != names[seen.at] and name in names:
        return names.index(name)
    if field := read_header(name).field or "uncertainty" * resembles(seen.header, "uncertainty"):
        return columns.at(field)
    before = seen.at - 1
    if before < 0 or not columns.has("unit") or resembles(seen.header, "limit") or before == columns.at("limit"):
        return None
    return before if any(map(is_figure, columns.cells(before))) else None


def _units(seen: Seen, columns: Columns) -> Guess | None:
    """A column may hold opaque units too, so half of its values will do."""
    named = read_header(regex(_UNIT_WORD).sub("", seen.header.replace("_", " ")))
    is_headed = named.field in _OWNERS and columns.has(named.field)
    if resembles(seen.header, "person"):
        return None
    if not is_headed and 2 * sum(is_unit(value) and not value[0].isdigit() for value in seen.values) < len(seen.values):
        return None
    if (owner := _unit_owner(seen, columns)) not in (None, columns.at("result")):
        name = next((f"{name}_unit" for name in _OWNERS if columns.at(name) == owner), "")
        return (
            Guess("field", VALUES, (name,), tuple(seen.values))
            if name and columns.is_open(name)
            else Guess("carried", VALUES)
        )
    unit = columns.at("unit")
    if unit is None:
        has_rival = any(_holds_units(at, columns) for at in columns.free if at > seen.at)
        guess = Guess(
            "stop" if has_rival else "doubt", VALUES, ("unit",), tuple(seen.values), "units_unread" * has_rival
        )
        return guess if columns.is_open("unit") else Guess("carried", VALUES)
    differ = any(is_unit(cells[seen.at]) and not units.same(cells[unit], cells[seen.at]) for cells in columns.rows)
    if not differ or not columns.is_open("limit_unit"):
        return Guess("carried", VALUES)
    return (
        Guess("stop", VALUES, ("limit_unit",), (), "units_unread")
        if columns.found.keys() & LIMIT_FIELDS
        else Guess("doubt", VALUES, (), tuple(seen.values))
    )


def _holds_units(at: int, columns: Columns) -> bool:
    return bool(columns.cells(at)) and all(map(is_unit, columns.cells(at)))


def with_detection_limit(columns: Columns) -> Columns:
    """It serves only as the bound of a flagged result that has none of its own. Of several, the first filled serves."""
    found = sorted(columns.likely("detection_limit"), key=lambda at: _bound_order(columns.headers[at]))
    is_flagged = any(map(columns.has, ("qualifier", *FLAG_FIELDS)))
    if not (found and is_flagged and columns.is_open("detection_limit")):
        return columns
    unit_columns = [at + 1 for at in found if at + 1 in columns.free and _holds_units(at + 1, columns)]
    if found[1:] and (unit_columns[1:] or len({read_header(columns.headers[at]).unit for at in found}) > 1):
        return columns
    columns = columns.taking("detection_limit", found, LIKELY_HEADER)
    is_wanted = columns.has("unit") and columns.is_open("detection_limit_unit")
    return columns.taking("detection_limit_unit", unit_columns if is_wanted else [], POSITION)


def _bound_order(header: str) -> tuple[bool, bool]:
    """The limit that the laboratory reports to; then that of quantification, which is the higher and so the safer."""
    return not resembles(header, "reporting_limit"), not resembles(header, "quantification_limit")


_NAMED = r"(?:\b@in_headers.before_unit |[(\[]|[:,] )([^\s()\[\]/]+/[^()\[\],;]+)"


def with_unit_of_title(columns: Columns, lines: Iterable[list[str]]) -> Columns:
    """Otherwise the specification's unit would be assumed, though the file says `All results in mg/l`."""
    result = columns.at("result")
    has_own = result is not None and read_header(columns.headers[result]).unit
    if has_own or not columns.is_open("unit") or not columns.expected.parameters or not columns.of_results:
        return columns
    texts = [text for cells in lines if any(_units_in(text := " ".join(" ".join(cells).split())[:1000]))]
    named = list(dict.fromkeys(unit for text in texts for unit in _units_in(text)))
    if named[1:] or any(_may_be_of_a_part(text, columns) for text in texts):
        return columns.telling(remark(DOUBT, "units_in_titles", units=named))
    if not named:
        return columns
    told = remark(NOTICE if columns.layout.headers else DOUBT, "unit_in_title", unit=named[0])
    return columns.with_constant("unit", named[0]).telling(told)


def _may_be_of_a_part(text: str, columns: Columns) -> bool:
    """`Lead in mg/l` and `LOQ in µg/l` do not speak of all the results."""
    words = re.findall(r"\w{2,}", text)
    is_other = resembles(text, "limit") or resembles(text, "uncertainty") or mentions("flags.lower_end", text)
    return is_other or any(map(columns.expected.knows, words))


def _units_in(text: str) -> Iterable[str]:
    """Each with the words after it that are a part of it, as in `mg/kg dry weight`."""
    for found in regex(_NAMED).findall(text):
        unit, _, rest = found.partition(" ")
        basis = regex(r"(?:@bases.dry|@bases.fat|@bases.expressed_as \w+)(?!\w)").match(rest)
        if units.is_known(unit := unit.rstrip(".")) and units.is_amount(unit):
            yield f"{unit} {basis[0]}" if basis else unit
