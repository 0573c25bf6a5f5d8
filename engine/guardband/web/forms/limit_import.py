"""Bringing rows into the grid from a file or the clipboard. A bad cell arrives too, for the grid to mark."""

import csv
import io
import re
import tempfile
from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from guardband.base.messages import Message
from guardband.base.names import fold
from guardband.base.problems import GuardbandError, Place, Problem, refusal
from guardband.base.storage import confined
from guardband.core.quantities import units
from guardband.core.quantities.number_text import typed, write_limit, write_uncertainty
from guardband.requirements.limit_table import read_limit_table, table_of_limits
from guardband.requirements.methods import read_method_table
from guardband.requirements.specification_entry import Entry, name_key
from guardband.tables.propose.header_words import read_header
from guardband.web.forms.grid_checks import errors_by_row
from guardband.web.forms.limit_grid import COLUMNS, Item, filled_item, in_print, with_fields
from guardband.web.workbench import workbench

_ROWS_ABOVE_HEADERS = 5
_FIGURES_IN_UNIT = ("uncertainty", "loq", "ulq", "loq_uncertainty", "ulq_uncertainty", "plan")


class Imported(NamedTuple):
    """Entries for the grid, and what the user is told about them."""

    items: list[Item]
    notices: list[Message]


def imported(kind: str, content: bytes, name: str) -> Imported:
    """From a table with a row of headers."""
    if not content.strip():
        raise refusal("web.empty_upload", name=name)
    faults: list[Problem] = []
    with tempfile.TemporaryDirectory(prefix="guardband-") as folder, confined(Path(folder)):
        (path := Path(folder, "limits.txt")).write_bytes(content)
        try:
            read, rows = (read_method_table if kind == "methods" else read_limit_table)(path, faults), _texts(path)
        except GuardbandError as error:
            raise GuardbandError(*(replace(each, place=Place(name)) for each in error.problems)) from None
    conditions = _telling_apart(read.entries)
    unused = dict.fromkeys(header for entry in read.entries for header, _ in entry.cells if header not in conditions)
    items = {each.place.line: _item(kind, each, conditions, rows[each.place.line]) for each in read.entries}
    lines = {fault.place.line: fault for fault in faults if fault.place}
    items |= {line: _as_written(kind, rows.get(line, {}), fault) for line, fault in lines.items()}
    notices = [*read.notices, *read.doubts, *(Message("web.column_not_imported", header=each) for each in unused)]
    notices += [Message("notation.in_row", row=line, cause=fault.message) for line, fault in lines.items()]
    return Imported([items[line] for line in sorted(items)], notices)


def _texts(path: Path) -> dict[int, dict[str, str]]:
    """Each row's cells by field."""
    table = table_of_limits(path)
    columns = {**table.described, **table.columns}
    return {row.number: {name: " ".join(row.cells[at].split()) for name, at in columns.items()} for row in table.rows()}


def _as_written(kind: str, texts: Mapping[str, str], fault: Problem) -> Item:
    """A row that could not be read. If its fault is in a cell that the grid lacks, its limit gets a question mark."""
    ends = [f"{sign} {texts[name]}" for name, sign in (("lower", "≥"), ("upper", "≤")) if texts.get(name)]
    fields = {name: text for name, text in texts.items() if name in (*COLUMNS[kind], "loq", "ulq", "k")}
    if kind == "specification":
        fields["limit"] = "; ".join(filter(None, (texts.get("limit"), *ends)))
    item = with_fields({}, fields, workbench().lang) or {"parameter": "?"}
    if fault.code == "parameter_repeated" or errors_by_row(kind, Path("grid"), [item]):
        return item
    cell = "limit" if kind == "specification" else "accredited"
    return item | {cell: f"{fields.get(cell, '')} ?"}


def _telling_apart(entries: list[Entry]) -> set[str]:
    """The other columns in which two entries of one parameter differ."""
    first: dict[str, Entry] = {}
    pairs = ((first.setdefault(entry.names[0], entry), entry) for entry in entries)
    return {header for one, other in pairs for header, _ in set(one.cells) ^ set(other.cells)}


def _item(kind: str, entry: Entry, conditions: set[str], texts: Mapping[str, str]) -> Item:
    ends, lang = entry.range, workbench().lang
    uncertainties = {
        "uncertainty": entry.uncertainty,
        "loq_uncertainty": ends.loq_uncertainty,
        "ulq_uncertainty": ends.ulq_uncertainty,
    }
    numbers = {"loq": ends.loq, "ulq": ends.ulq, "k": next((each.k for each in uncertainties.values() if each), None)}
    when = (*entry.when, *(pair for pair in entry.cells if pair[0] in conditions))
    item: Item = {"parameter": entry.names[0], "aliases": list(entry.names[1:])}
    item["when"] = {header: values[0] for header, values in when}
    if kind == "specification":
        # An entry does not keep words that the engine takes for no limit, such as “acceptable”.
        words = entry.words.text if entry.words else texts.get("limit") or "-"
        item["limit"] = in_print(write_limit(entry.limit), lang) if entry.limit else words
    item |= {key: in_print(write_uncertainty(value), lang) for key, value in uncertainties.items() if value}
    item |= {key: in_print(typed(value), lang) for key, value in numbers.items() if value is not None}
    item |= {"unit": entry.unit, "requirement": entry.title[lang]}
    return filled_item(item | {key: getattr(entry, key) for key in ("method", "accredited", "subcontracted", "counts")})


def _cells(pasted: str) -> list[list[str]]:
    rows = csv.reader(io.StringIO(pasted.rstrip("\n")), delimiter="\t")
    return [[" ".join(cell.split()) for cell in row] for row in rows]


def _are_headers(cells: list[str]) -> bool:
    """A row of limits has a figure, or words for one, in place of a header such as “Limit”."""
    fields = [header.field or header.likely for header in map(read_header, cells)]
    named = set(fields) & {"parameter", "limit", "lower", "upper", "unit"}
    has_figure = any(re.match(r"[<>≤≥=±−\s-]*[0-9]", cell) for cell in cells)
    return not has_figure and (len(named) > 1 or fields[:1] == ["parameter"] or "limit" in fields[1:])


def _by_column(kind: str, cells: list[str], column: int) -> dict[str, str]:
    if any(cells[len(COLUMNS[kind]) - column :]):
        raise refusal("web.too_many_columns")
    return dict(zip(COLUMNS[kind][column:], cells, strict=False))


def pasted_rows(kind: str, pasted: str) -> Imported:
    """Whole rows, with headers or in the order of the grid's columns."""
    rows = _cells(pasted)
    if any(map(_are_headers, rows[:_ROWS_ABOVE_HEADERS])):
        return imported(kind, pasted.encode(), "")
    return Imported([with_fields({}, _by_column(kind, row, 0), workbench().lang) for row in rows if any(row)], [])


def with_cells(kind: str, items: list[Item], pasted: str, row: int, column: int) -> list[Item]:
    """Cells of later columns go to the right and down from where they were pasted, as in a spreadsheet."""
    items = list(items)
    for at, cells in enumerate(_cells(pasted), row):
        items += [{}] * (at + 1 - len(items))
        items[at] = with_fields(items[at], _by_column(kind, cells, column), workbench().lang)
    return items


def merged(items: list[Item], arriving: Imported) -> Imported:
    """A parameter that the grid has takes the new figures, and keeps the rest of its row. Any other is added."""
    items, notices, updated = list(filter(None, items)), list(arriving.notices), []
    unmatched = dict(enumerate(items))
    for item in arriving.items:
        at = next((at for at, known in unmatched.items() if _is_same_row(known, item)), None)
        if at is None:
            items.append(item)
            continue
        known = unmatched.pop(at)
        items[at] = known | item
        updated += [item["parameter"]] if items[at] != known else []
        has_old_figures = any(
            key in known and key not in item and "%" not in str(known[key]) for key in _FIGURES_IN_UNIT
        )
        if has_old_figures and not units.same(known.get("unit", ""), items[at].get("unit", "")):
            notices.append(Message("web.unit_changed", name=item["parameter"]))
    return Imported(items, [Message("web.rows_updated", names=updated)] * bool(updated) + notices)


def _is_same_row(known: Item, item: Item) -> bool:
    """Several rows of one parameter differ in their conditions or their methods."""
    methods = {fold(each["method"]) for each in (known, item) if each.get("method")}
    is_named = bool(item.get("parameter")) and name_key(known.get("parameter", "")) == name_key(item["parameter"])
    return is_named and known.get("when") == item.get("when") and len(methods) < 2
