"""Assigning columns to fields: first those that the user names, then by sure headers, then by likely ones."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from guardband.base.messages import Message
from guardband.base.problems import Place, Problem, did_you_mean, refusal
from guardband.tables.account import Expected, Remarks
from guardband.tables.formats.grid import column_letter
from guardband.tables.headers import (
    FIELDS,
    FURTHER_FIELDS,
    candidates,
    columns_called,
    key_of,
    listed,
    position,
    positions,
    read_header,
    resembles,
)
from guardband.tables.layout import Layout
from guardband.tables.propose.first_rows import is_date, is_figure, is_result, is_unit
from guardband.tables.read.flags import FLAG_FIELDS

LIMIT_FIELDS = frozenset(("limit", "lower", "upper"))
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


@dataclass
class Columns:
    """The columns of each field, as they are found. `rows` are the table's first, and `free` columns have no use yet.

    Those that are `carried` travel on to the output although they have a field.
    """

    headers: list[str]
    rows: list[list[str]]
    layout: Layout
    expected: Expected
    findings: Remarks
    place: Place
    found: dict[str, list[int]] = field(default_factory=dict)
    carried: set[int] = field(default_factory=set)
    closed: set[int] = field(default_factory=set)
    given: frozenset[str] = frozenset()

    @property
    def free(self) -> list[int]:
        taken = self.closed.union(*self.found.values())
        return [at for at in range(len(self.headers)) if at not in taken]

    def has(self, name: str) -> bool:
        return name in self.found or name in self.given or name in self.layout.constants

    def is_open(self, name: str) -> bool:
        return not self.has(name) and name not in self.layout.columns

    def at(self, name: str) -> int | None:
        return self.found[name][0] if name in self.found else None

    def cells(self, at: int) -> list[str]:
        return [cells[at] for cells in self.rows if cells[at]]

    def likely(self, *names: str) -> list[int]:
        """The free columns with a header of the first of these lists that any has."""
        said = {at: read_header(self.headers[at]).likely for at in self.free if self.headers[at]}
        return next(filter(None, ([at for at in said if said[at] == name] for name in names)), [])

    def take(self, name: str, at: int) -> None:
        self.found.setdefault(name, []).append(at)
        self.carried |= {at} if name != "result" else set()

    def take_one(self, name: str, rivals: Sequence[int]) -> None:
        if rivals[1:]:
            named = [Message("reading.column", header=self.headers[at], letter=column_letter(at)) for at in rivals]
            message = Message("reading.two_candidates", field=name, rivals=named, headers=listed(self.headers))
            self.findings.problems.append(Problem(message, self.place))
        if rivals:
            self.take(name, rivals[0])

    def key(self, at: int) -> str:
        return key_of(self.headers, at)


def by_headers(columns: Columns, beside: set[int]) -> None:
    """The columns `beside` are those of results across the page, and of their partners."""
    layout, expected = columns.layout, columns.expected
    headers = ["" if at in beside else header for at, header in enumerate(columns.headers)]
    for name, keys in layout.columns.items():
        if name not in (*FIELDS, *FURTHER_FIELDS):
            raise refusal("reading.no_such_field", None, did_you_mean(name, (*FIELDS, *FURTHER_FIELDS)), field=name)
        for key in keys:
            position(headers, key, columns.place)
    columns.closed = beside | {at for name in layout.ignore for at in positions(headers, name)}
    for name, found in candidates(headers, layout.columns, layout.ignore).items():
        if name in layout.columns:
            columns.found[name] = found
            columns.carried.update(found if name in FURTHER_FIELDS else ())
        elif layout.wide and layout.wide.grouped and name in ("qualifier", "result", layout.wide.heads):
            # Such a header in the corner speaks of the row beside it; and a lone flag is judged by its values.
            continue
        elif name in FIELDS or expected.anchor != "result":
            _take_sure(columns, name, found)
    for name, fits in _FITS.items():
        if _is_wanted(columns, name):
            likely = columns.likely(name) or [at for at in columns.free if _side_of_limit(columns.headers[at]) == name]
            _take_likely(columns, name, [at for at in likely if _mostly(fits, columns.cells(at))])
    _take_min_and_max(columns)


def _take_min_and_max(columns: Columns) -> None:
    """Beside results, `Min` and `Max` may be their statistics; but not if a row has only one of them."""
    sides = {read_header(columns.headers[at]).side: at for at in columns.free}
    if not {"lower", "upper"} <= sides.keys() or not _is_wanted(columns, "limit") or not columns.has("result"):
        return
    if any(_has_digit(cells[sides["lower"]]) != _has_digit(cells[sides["upper"]]) for cells in columns.rows):
        take_sides(columns)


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


def _take_sure(columns: Columns, name: str, found: list[int]) -> None:
    if name == "unit" and found[1:]:
        found = [at for at in found if not _take_as_own_unit(columns, at)] or found[:1]
    if name in columns.expected.unneeded and found[1:]:
        return
    columns.take_one(name, found)
    columns.carried.difference_update(found)


def _take_as_own_unit(columns: Columns, at: int) -> bool:
    """Of several columns called "Unit", each is that of the figure before it."""
    owner = read_header(columns.headers[at - 1]).field if at else ""
    if owner not in _OWN_UNITS or not any(read_header(header).field == "unit" for header in columns.headers[:at]):
        return False
    columns.take(f"{owner}_unit", at)
    return True


def _take_likely(columns: Columns, name: str, found: list[int]) -> None:
    if name == "parameter" and columns.expected.parameters:
        known = [at for at in columns.free if any(map(columns.expected.knows, columns.cells(at)))]
        known = [at for at in known if not columns.expected.knows(columns.headers[at])]
        found = [at for at in found if at in known] or found or known
        if len(found) == 1 and found[0] not in columns.likely("parameter"):
            columns.findings.doubts.append(Message("reading.parameter_guessed", header=columns.key(found[0])))
    if name == "uncertainty" and not found:
        found = _after_plus_minus(columns)
    if name == "unit" and not found:
        unheaded = [at for at in columns.free if not columns.headers[at]]
        found = [at for at in unheaded if _mostly(is_unit, columns.cells(at))]
    if name == "result":
        columns.take_one(name, found)
    elif len(found) == 1:
        columns.take(name, found[0])


def _after_plus_minus(columns: Columns) -> list[int]:
    """Right after the result: `± 11` in one column, or `±` and `11` in two."""
    at = (columns.at("result") or 0) + 1
    cells = columns.cells(at) if at in columns.free else []
    if not cells or not all(cell.startswith(("±", "+/-")) for cell in cells if cell != "-"):
        return []
    at += not any(map(_has_digit, cells))
    return [at] if at in columns.free and any(map(_has_digit, columns.cells(at))) else []


def take_sides(columns: Columns) -> None:
    """In a table of limits, `Min` and `Max` can be nothing else."""
    for side in ("lower", "upper"):
        if not columns.has(side) and not columns.has("limit"):
            columns.take_one(side, [at for at in columns.free if read_header(columns.headers[at]).side == side])


def asked_for(columns: Columns) -> set[int]:
    """The columns by which a rule, a limit or the layout chooses."""
    names = (*columns.expected.headers, *columns.layout.only, *columns.layout.skip)
    return {at for name in names for at in columns_called(columns.headers, name)}


def flag_columns(columns: Columns) -> tuple[tuple[str, int], ...]:
    return tuple((name, at) for name in FLAG_FIELDS for at in columns.found.get(name, ()))


class Seen(NamedTuple):
    """One column as it is looked at: its header, what that is likely to mean, and its different values."""

    at: int
    header: str
    likely: str
    values: list[str]
    has_blanks: bool


class Use(NamedTuple):
    """What is to be done with a column.

    `how` is `field`, `carried`, `doubt`, `errors` (in rows with these `values`) or the key of a message.
    """

    how: str
    fields: tuple[str, ...] = ()
    values: tuple[str, ...] = ()


CARRIED = Use("carried")


def may_take(name: str, columns: Columns) -> bool:
    """A field that was given no column stays without. There may be several columns of flags."""
    names = (name, "qualifier") if name == "flag" else (name,)
    is_dismissed = any(columns.layout.columns.get(each) == () for each in names)
    return not is_dismissed and (name in FLAG_FIELDS or columns.is_open(name))
