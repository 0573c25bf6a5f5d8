"""Giving columns their fields: first those that the user names, then by sure headers, then by likely ones."""

from collections.abc import Callable
from dataclasses import replace

from guardband.base.problems import did_you_mean, refusal
from guardband.base.vocabulary import regex
from guardband.tables.account import DOUBT, NOTICE, remark
from guardband.tables.headers import FIELDS, FURTHER_FIELDS, field_label, position, positions
from guardband.tables.propose.columns import (
    HEADER,
    LAYOUT,
    LIKELY_HEADER,
    LIMIT_FIELDS,
    POSITION,
    RESEMBLANCE,
    SPECIFICATION,
    VALUES,
    Columns,
)
from guardband.tables.propose.first_rows import is_date, is_figure, is_result, is_unit
from guardband.tables.propose.header_words import candidates, is_carried, read_header, resembles
from guardband.tables.propose.margins import said_by

_OWN_UNITS = ("uncertainty", "loq", "ulq", "limit")


def _has_digit(cell: str) -> bool:
    return any(map(str.isdigit, cell))


# What most of a column's cells must be like for a likely header to be believed.
_FITS: dict[str, Callable[[str], bool]] = {
    "result": is_result,
    "parameter": lambda cell: not is_figure(cell),
    "uncertainty": lambda cell: _has_digit(cell) or cell == "-",
    "unit": lambda cell: not is_figure(cell),
    "date": is_date,
    **dict.fromkeys(LIMIT_FIELDS, lambda cell: _has_digit(cell) or is_result(cell)),
}


def by_headers(columns: Columns, beside: set[int]) -> Columns:
    """The columns `beside` are those of results across the page, and of their partners."""
    layout = columns.layout
    headers = ["" if at in beside else header for at, header in enumerate(columns.headers)]
    for name, keys in layout.columns.items():
        if name not in (*FIELDS, *FURTHER_FIELDS):
            raise refusal("reading.no_such_field", None, did_you_mean(name, (*FIELDS, *FURTHER_FIELDS)), field=name)
        for key in keys:
            position(headers, key, columns.place)
    ignored = {at for name in layout.ignore for at in positions(headers, name)}
    columns = replace(columns, closed=frozenset(beside | ignored))
    for name, found in candidates(headers, layout.columns, (*layout.ignore, *layout.carried)).items():
        if name in layout.columns:
            columns = columns.taking(name, found, LAYOUT, consumed=name not in FURTHER_FIELDS)
        elif layout.wide and layout.wide.grouped and name in ("qualifier", "result", layout.wide.heads):
            # Such a header in the corner speaks of the row beside it; and a lone flag is judged by its values.
            continue
        elif name in FIELDS or not columns.of_results:
            columns = _with_sure(columns, name, found)
    for name, fits in _FITS.items():
        if _is_wanted(columns, name):
            likely = columns.likely(name) or [at for at in columns.free if _side_of_limit(columns.headers[at]) == name]
            columns = _with_likely(columns, name, [at for at in likely if _mostly(fits, columns.cells(at))])
    return _with_min_and_max(_with_limit_in_minutes(columns))


def _with_limit_in_minutes(columns: Columns) -> Columns:
    """Beside `Result (min)`, `Limit (min)` is in minutes, and no lower limit."""
    found = [columns.at(name) for name in ("result", "lower")]
    are_timed = all(at is not None and regex(r"\(@directions.minutes\)").search(columns.headers[at]) for at in found)
    if not are_timed or "lower" in columns.layout.columns or not columns.is_open("limit"):
        return columns
    return columns.without("lower").taking("limit", columns.found["lower"], HEADER, consumed=True)


def _with_min_and_max(columns: Columns) -> Columns:
    """Beside results, `Min` and `Max` may be their statistics; but not if a row has only one of them."""
    sides = {read_header(columns.headers[at]).side: at for at in columns.free}
    if not {"lower", "upper"} <= sides.keys() or not _is_wanted(columns, "limit") or not columns.has("result"):
        return columns
    are_limits = any(_has_digit(cells[sides["lower"]]) != _has_digit(cells[sides["upper"]]) for cells in columns.rows)
    return with_sides(columns, VALUES) if are_limits else columns


def _side_of_limit(header: str) -> str:
    """Of `Min spec`, `Required minimum` or `Required illuminance (at least)`."""
    if not resembles(header, "limit") or resembles(header, "kind"):
        return ""
    return read_header(header).side or read_header(header.replace("_", " ").partition(" ")[0]).side


def _is_wanted(columns: Columns, name: str) -> bool:
    """The limits of a specification, or of a sure column, come before a column that only may hold limits."""
    if name in LIMIT_FIELDS:
        rivals = LIMIT_FIELDS if name == "limit" else ("limit",)
        return columns.is_open(name) and not columns.expected.parameters and not any(map(columns.has, rivals))
    if name == "date" and not (columns.expected.dated or (columns.layout.wide and columns.layout.wide.grouped)):
        return False
    return columns.is_open(name) and (name != "result" or columns.expected.anchor == name)


def _mostly(fits: Callable[[str], bool], cells: list[str]) -> bool:
    return bool(cells) and 2 * sum(map(fits, cells)) >= len(cells)


def _after_plus_minus(columns: Columns) -> list[int]:
    """Right after the result: `± 11` in one column, or `±` and `11` in two."""
    at = (columns.at("result") or 0) + 1
    cells = columns.cells(at) if at in columns.free else []
    if not cells or not all(cell.startswith(("±", "+/-")) for cell in cells if cell != "-"):
        return []
    at += not any(map(_has_digit, cells))
    return [at] if at in columns.free and any(map(_has_digit, columns.cells(at))) else []


def _with_sure(columns: Columns, name: str, found: list[int]) -> Columns:
    if name == "unit" and found[1:]:
        owners = {at: owner for at in found if (owner := _figure_before(columns, at))}
        for at, owner in owners.items():
            columns = columns.taking(f"{owner}_unit", [at], POSITION)
        found = [at for at in found if at not in owners]
    if name in columns.expected.unneeded and found[1:]:
        return columns
    if name == "sample" and found[1:] and _name_the_same_samples(columns, found):
        told = remark(NOTICE, "sample_guessed", headers=[columns.key(found[0])])
        return columns.taking(name, found[:1], VALUES, consumed=True).telling(told)
    return columns.taking_one(name, found, HEADER, consumed=True)


def _figure_before(columns: Columns, at: int) -> str:
    """Of several columns called "Unit", each but the first is that of the figure before it."""
    owner = read_header(columns.headers[at - 1]).field if at else ""
    is_further = any(read_header(header).field == "unit" for header in columns.headers[:at])
    return owner if owner in _OWN_UNITS and is_further else ""


def _name_the_same_samples(columns: Columns, found: list[int]) -> bool:
    names = {tuple(cells[at] for at in found) for cells in columns.rows}
    return all(len({each[at] for each in names}) == len(names) for at in range(len(found)))


def _with_likely(columns: Columns, name: str, found: list[int]) -> Columns:
    rests_on = LIKELY_HEADER
    if name == "parameter" and columns.expected.parameters:
        known = [at for at in columns.free if any(map(columns.expected.knows, columns.cells(at)))]
        known = [at for at in known if not columns.expected.knows(columns.headers[at])]
        found = [at for at in found if at in known] or found or known
        if len(found) == 1 and found[0] not in columns.likely("parameter"):
            rests_on = SPECIFICATION
            columns = columns.telling(remark(DOUBT, "parameter_guessed", header=columns.key(found[0])))
    if name == "uncertainty" and not found:
        found, rests_on = _after_plus_minus(columns), VALUES
    if name == "unit" and not found:
        unheaded = [at for at in columns.free if not columns.headers[at]]
        found, rests_on = [at for at in unheaded if _mostly(is_unit, columns.cells(at))], VALUES
    if name == "result":
        return columns.taking_one(name, found, rests_on)
    return columns.taking(name, found, rests_on) if len(found) == 1 else columns


def with_lookalike_result(columns: Columns) -> Columns:
    """As a last resort, the one column of figures whose header has a word for a result in it."""
    alike = [at for at in columns.free if resembles(columns.headers[at], "result") and not said_by(columns.headers[at])]
    found = [at for at in alike if _mostly(is_figure, columns.cells(at)) and not is_carried(columns.headers[at])]
    if not columns.is_open("result") or not columns.has("parameter") or len(found) != 1:
        return columns
    told = remark(DOUBT, "column_guessed", header=columns.key(found[0]), label=field_label("result"))
    return columns.taking("result", found, RESEMBLANCE).telling(told)


def with_sides(columns: Columns, rests_on: str) -> Columns:
    """In a table of limits, `Min` and `Max` can be nothing else."""
    for side in ("lower", "upper"):
        if not columns.has(side) and not columns.has("limit"):
            found = [at for at in columns.free if read_header(columns.headers[at]).side == side]
            columns = columns.taking_one(side, found, rests_on)
    return columns
