"""Opening a file as a table: its format, its sheet or separator, its header and its columns."""

import re
from dataclasses import dataclass
from functools import partial
from itertools import islice, takewhile
from pathlib import Path

from guardband.messages import Message
from guardband.problems import Place, did_you_mean, refusal
from guardband.quantities import units
from guardband.quantities.names import fold
from guardband.reading.formats.delimited import text_grids
from guardband.reading.formats.encodings import detect_encoding
from guardband.reading.formats.grid import Grid, Unsplit, column_letter
from guardband.reading.formats.workbooks import workbook_grids
from guardband.reading.layout import Layout
from guardband.reading.meaning.doubts import Doubts, remarks_on_uncertainty
from guardband.reading.meaning.headers import (
    FIELDS,
    NUMERIC_FIELDS,
    candidates,
    is_letter,
    listed,
    position,
    positions,
    read_header,
)
from guardband.reading.shapes.body import Body
from guardband.reading.shapes.wide import Unpivot
from guardband.reading.survey import survey
from guardband.reading.table import Table
from guardband.storage import cannot_read

ROWS_SEARCHED = 200
MOST_COLUMNS = 2000


@dataclass(frozen=True)
class Heading:
    """The likeliest header row of one grid. The higher `score` wins among separators."""

    grid: Grid
    row: int
    headers: list[str]
    score: tuple[bool, int, int]
    top: dict[int, list[str]]


def find_heading(path: Path, name: str, layout: Layout, anchor: str, notices: list[Message]) -> Heading:
    try:
        grids = workbook_grids(path, name)
        if grids is None:
            if layout.sheet:
                raise refusal("reading.no_sheets", Place(name))
            grids = text_grids(path, name, detect_encoding(path, name, layout.encoding, notices), layout.separator)
        elif layout.sheet:
            chosen = [grid for grid in grids if fold(grid.sheet) == fold(layout.sheet)]
            if not chosen:
                hint = did_you_mean(layout.sheet, [grid.sheet for grid in grids])
                raise refusal("reading.no_such_sheet", Place(name), hint, sheet=layout.sheet)
            grids.sort(key=lambda grid: grid not in chosen)
        headings = [heading for grid in grids if (heading := _heading(grid, name, layout, anchor))]
    except OSError as error:
        raise cannot_read(path, error) from None
    if not headings or (layout.sheet and headings[0].grid is not grids[0]):
        raise refusal("reading.empty", Place(name))
    if not grids[0].sheet:
        return max(headings, key=lambda heading: heading.score)
    best = headings[0] if layout.sheet else max(headings, key=lambda heading: (heading.score[0], heading.score[1] > 1))
    if others := [grid.sheet for grid in grids if grid is not best.grid and next(grid.lines(), None)]:
        notices.append(Message("reading.sheets_skipped", sheet=best.grid.sheet, others=listed(others)))
    return best


def _tidy(cells: list[str]) -> list[str]:
    return [" ".join(cell.replace("\ufeff", "").split()) for cell in cells]


def _named_in(headers: list[str], layout: Layout) -> dict[str, list[int]]:
    """The fields that a row names. A column chosen by its letter is in every row, so it tells nothing."""
    named = {field: names for field, names in layout.columns.items() if names and not any(map(is_letter, names))}
    return candidates(headers, named, layout.ignore)


def _heading(grid: Grid, name: str, layout: Layout, anchor: str) -> Heading | None:
    """The first row that names the anchor and another field; a title that only says "Results" does not do."""
    named_rows = [layout.header_row or 0, *(layout.wide.rows.values() if layout.wide else ())]
    reach = max(named_rows) + ROWS_SEARCHED
    top = dict(islice(takewhile(lambda line: line[0] <= reach, grid.lines()), 10_000))
    best = None
    for number, cells in top.items():
        if layout.header_row not in (None, number) or type(cells) is Unsplit or not any(map(str.strip, cells)):
            continue
        headers = _tidy(cells)
        if any(headers[MOST_COLUMNS:]):
            raise refusal("reading.too_many_columns", Place(name, number), most=MOST_COLUMNS)
        found = _named_in(headers := headers[:MOST_COLUMNS], layout)
        by_letter = [
            at for name in layout.columns.get(anchor, ()) if is_letter(name) for at in positions(headers, name)
        ]
        if by_letter and headers[by_letter[0]][:1].isalpha() and sum(map(bool, headers)) > 1:
            found[anchor] = by_letter
        anchored = bool(positions(headers, layout.wide.first)) if layout.wide else anchor in found
        score = (anchored, len(found) + bool(layout.wide and anchored), sum(map(bool, headers)))
        if best is None or score[:2] > best.score[:2] or (not best.score[1] and score > best.score):
            best = Heading(grid, number, headers, score, top)
        if anchored and score[1] > 1:
            break
    return best


def open_table(
    path: Path,
    name: str,
    layout: Layout,
    *,
    anchor: str = "result",
    unneeded: tuple[str, ...] = (),
    dated: bool = False,
) -> Table:
    """`anchor` is the field that every row must have. A field in `unneeded` may have several candidates.

    `dated` is for a job that goes by the rows' dates, and has been given none.
    """
    notices: list[Message] = []
    heading = find_heading(path, name, layout, anchor, notices)
    place, headers, header_rows = Place(name, heading.row), list(heading.headers), [heading.headers]
    below = (_tidy(heading.top.get(heading.row + 1, [])) + [""] * len(headers))[: len(headers)]
    if not layout.wide and _holds_units(headers, below, layout):
        header_rows.append(below)
        headers = list(map(_with_unit, headers, below))
    first = max(heading.row + len(header_rows), layout.first_row)
    unpivot = Unpivot(layout.wide, headers, heading.top, place) if layout.wide else None
    own = ["" if unpivot and at in unpivot.used else header for at, header in enumerate(headers)]
    found = _columns(own, layout, place, (*unneeded, *(("aliases",) if anchor == "result" else ())))
    columns = {field: at[0] for field, at in found.items()}
    if unpivot and layout.wide:
        columns |= {field: len(headers) + at for at, field in enumerate(unpivot.added)}
        first = max(first, max(layout.wide.rows.values(), default=0) + 1)
        header_rows += [
            (_tidy(heading.top[row]) + [""] * len(headers))[: len(headers)] for row in layout.wide.rows.values()
        ]
        values = [parameter.column for parameter in unpivot.parameters]
    elif anchor not in columns:
        raise refusal("reading.column_missing", place, field=anchor, headers=listed(headers))
    else:
        wanted = (anchor,) if anchor == "result" else ("limit", "upper", "lower")
        values = [columns[field] for field in wanted if field in columns] or [columns[anchor]]
    repeats = partial(_repeats_header, name, header_rows, layout, anchor)
    parameter, longest = None if unpivot else columns.get("parameter"), _longest_row(heading, first)
    body = Body(heading.grid, first, layout.last_row, len(headers), longest, values, parameter, repeats)
    table = Table(
        name=name,
        headers=[*own, *unpivot.added] if unpivot else headers,
        columns=columns,
        blocks=(lambda: map(unpivot.rows, body.blocks(len(values)))) if unpivot else body.blocks,
        layout=layout,
        sample_columns=tuple(found.get("sample", ())),
        hints={
            field: read_header(headers[at])
            for field, at in columns.items()
            if field in NUMERIC_FIELDS and at < len(headers)
        },
        separator=heading.grid.separator,
        sheet=heading.grid.sheet,
        notices=notices,
    )
    survey(table, Doubts(table, unpivot.used if unpivot else set(), dated))
    notices += remarks_on_uncertainty(
        {number: cells for number, cells in heading.top.items() if number < heading.row} | body.skipped
    )
    above = [
        number
        for number, cells in heading.top.items()
        if number < heading.row and sum(cell[:1].isdigit() for cell in cells) > 1
    ]
    if skipped := sorted({*body.skipped, *([] if layout.header_row else above)}):
        notices.append(Message("reading.rows_skipped", rows=[*skipped[:20], *(["…"] if skipped[20:] else [])]))
    return table


def _with_unit(header: str, cell: str) -> str:
    if cell in ("", "-", header):
        return header
    return f"{header} [{cell.strip('[]')}]" if units.is_known(cell) else f"{header} {cell}"


def _repeats_header(
    name: str, header_rows: list[list[str]], layout: Layout, anchor: str, number: int, cells: list[str]
) -> bool:
    """Under a header with other columns or units the rows would be misread, so that stops the job."""
    tidy = _tidy(cells)
    if tidy in header_rows:
        return True
    headers, other = header_rows[0], False
    if layout.wide:
        known = {fold(header) for header in headers if header}
        filled = [cell for cell in tidy[positions(headers, layout.wide.first)[0] :] if cell]
        other = sum(fold(cell) in known for cell in tidy) > 1 or (bool(filled) and all(map(units.is_known, filled)))
    elif not any(cell[:1].isdigit() for cell in tidy):
        again = _named_in(tidy, layout)
        if anchor in again and len(again) > 1:
            if again == _named_in(headers, layout) and all(
                read_header(tidy[at[0]]) == read_header(headers[at[0]]) for at in again.values()
            ):
                return True
            other = True
        other = other or _holds_units(headers, tidy, layout)
    if other:
        raise refusal("reading.second_header", Place(name, number), headers=listed(tidy))
    return False


def _longest_row(heading: Heading, first: int) -> int:
    """Only a separator at the end of every row lets a row be longer than its header."""
    width = len(heading.headers)
    rows = [cells for number, cells in heading.top.items() if number >= first and len(cells) >= width]
    trailing = len(rows) > 2 and min(map(len, rows)) == width + 1 and not any(cells[-1].strip() for cells in rows)
    return width + trailing


def _holds_units(headers: list[str], row: list[str], layout: Layout) -> bool:
    """A second header row: only units such as `[mg/l]`, under numeric columns, and the header's merged cells."""
    named = candidates(headers, layout.columns, layout.ignore)
    labels = {at for field, columns in named.items() if field not in NUMERIC_FIELDS for at in columns}
    cells = [(at, cell) for at, cell in enumerate(row) if cell not in ("", "-")]
    return bool(cells) and all(
        cell == headers[at]
        or (at not in labels and (units.is_known(cell) or bool(re.fullmatch(r"[(\[]\D.*[)\]]", cell))))
        for at, cell in cells
    )


def _columns(headers: list[str], layout: Layout, place: Place, unneeded: tuple[str, ...]) -> dict[str, list[int]]:
    for field, names in layout.columns.items():
        if field not in FIELDS:
            raise refusal("reading.no_such_field", None, did_you_mean(field, FIELDS), field=field)
        for name in names:
            position(headers, name, place)
    found = candidates(headers, layout.columns, layout.ignore)
    for field, columns in list(found.items()):
        if field in layout.columns:
            continue
        if field in unneeded and (len(columns) > 1 or field not in FIELDS):
            del found[field]
        elif len(columns) > 1:
            rivals = [Message("reading.column", header=headers[at], letter=column_letter(at)) for at in columns]
            raise refusal("reading.two_candidates", place, field=field, rivals=rivals, headers=listed(headers))
    return found
