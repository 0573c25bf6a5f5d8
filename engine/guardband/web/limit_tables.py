"""A list of limits from a spreadsheet, read as the engine reads one, as entries for the grid."""

import re
import tempfile
from dataclasses import replace
from pathlib import Path

from guardband.base.messages import Message
from guardband.base.problems import GuardbandError, Place, refusal
from guardband.base.storage import confined
from guardband.core.quantities.number_text import typed, write_limit, write_uncertainty
from guardband.requirements.entries import Entry
from guardband.requirements.specification_files import read_specification, table_of_limits
from guardband.web.limit_grid import Item
from guardband.web.settings import with_mark
from guardband.web.workbench import filled, workbench

Imported = tuple[list[Item], list[Message]]


def imported(content: bytes, name: str) -> Imported:
    if not content.strip():
        raise refusal("web.empty_upload", name=name)
    with tempfile.TemporaryDirectory(prefix="guardband-") as folder, confined(Path(folder)):
        (path := Path(folder, "limits.txt")).write_bytes(content)
        try:
            specification, written = read_specification(path), _limits_as_written(path)
        except GuardbandError as error:
            placed = (replace(each, place=Place(name, each.place.line if each.place else 0)) for each in error.problems)
            raise GuardbandError(*placed) from None
    conditions = _telling_apart(specification.entries)
    unused = dict.fromkeys(header for entry in specification.entries for header, _ in entry.cells)
    notices = [Message("web.column_not_imported", header=header) for header in unused if header not in conditions]
    items = [_item(entry, conditions, written.get(entry.place.line, "")) for entry in specification.entries]
    return items, [*specification.notices, *notices]


def _limits_as_written(path: Path) -> dict[int, str]:
    """By row. An entry does not keep words that the engine takes for no limit, such as “acceptable”."""
    table = table_of_limits(path)
    at = table.columns.get("limit")
    return {} if at is None else {row.number: " ".join(row.cells[at].split()) for row in table.rows()}


def imported_cells(cells: str) -> Imported | None:
    """None for cells without a row of headers."""
    try:
        return imported(cells.encode(), "")
    except GuardbandError as error:
        if all(problem.place and problem.place.line > 1 for problem in error.problems):
            raise
        return None


def _telling_apart(entries: list[Entry]) -> set[str]:
    """The other columns in which two entries of one parameter differ."""
    first: dict[str, Entry] = {}
    pairs = ((first.setdefault(entry.names[0], entry), entry) for entry in entries)
    return {header for one, other in pairs for header, _ in set(one.cells) ^ set(other.cells)}


def _item(entry: Entry, conditions: set[str], written: str) -> Item:
    ends = entry.range
    uncertainties = {
        "uncertainty": entry.uncertainty,
        "loq_uncertainty": ends.loq_uncertainty,
        "ulq_uncertainty": ends.ulq_uncertainty,
    }
    numbers = {"loq": ends.loq, "ulq": ends.ulq, "k": next((each.k for each in uncertainties.values() if each), None)}
    figures = {
        "limit": write_limit(entry.limit).replace("<=", "≤ ").replace(">=", "≥ ") if entry.limit else written or "-",
        **{key: write_uncertainty(value) for key, value in uncertainties.items() if value},
        **{key: typed(value) for key, value in numbers.items() if value is not None},
    }
    item = {
        "parameter": entry.names[0],
        "aliases": list(entry.names[1:]),
        "when": {header: values[0] for header, values in entry.cells if header in conditions},
        **{key: _as_typed(text) for key, text in figures.items()},
        "unit": entry.unit,
        "requirement": entry.title[workbench().lang],
    }
    return filled(item | ({"limit": entry.words.text} if entry.words else {}))


def _as_typed(figures: str) -> str:
    """With the page's decimal mark, and a dash in a range where no end is signed."""
    figures = re.sub(r"^([0-9.]*[0-9])\.\.(?=[0-9])", r"\1–", figures)
    return with_mark(figures, workbench().lang)
