"""Finding a file's table: its sheet or separator, its header row, and its shape."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from guardband.base.names import fold
from guardband.base.problems import Place, did_you_mean, refusal
from guardband.tables.account import DOUBT, NOTICE, Expected, Remark, remark
from guardband.tables.formats.grid import Grid
from guardband.tables.headers import is_letter, listed, positions
from guardband.tables.layout import Layout
from guardband.tables.propose.column_groups import header_pattern, part_named
from guardband.tables.propose.first_rows import MOST_COLUMNS, Top, is_figure
from guardband.tables.propose.header_words import candidates, read_header
from guardband.tables.propose.margins import said_by
from guardband.tables.propose.wide_layouts import across, may_head_results

# How sure it is that a row heads a table of results.
_NOTHING, _ONE_FIELD, _LIKELY, _SURE = range(4)
_LIKELY_RESULTS = ("result", "reading", "error")
_JUDGED_BY = frozenset(
    ("parameter", "nominal", "reference", "limit", "permissible_error", "tolerance", "plus_tolerance")
)
_NO_EVIDENCE = ("", "carried", "remark")


@dataclass(frozen=True)
class Heading:
    """The likeliest header of one grid. `layout` has the shape, which may be `guessed`."""

    top: Top
    row: int
    layout: Layout
    rank: int
    fields: int
    guessed: bool = False

    @property
    def headers(self) -> list[str]:
        return self.top.rows[self.row]

    @property
    def score(self) -> tuple[int, int, int]:
        return self.rank, self.fields, sum(map(bool, self.headers))


def tops_of(grids: list[Grid], name: str, layout: Layout) -> list[Top]:
    """Of the sheet that the layout names, or else of every grid."""
    if layout.sheet and not any(grid.sheet for grid in grids):
        raise refusal("reading.no_sheets", Place(name))
    chosen = [grid for grid in grids if not layout.sheet or fold(grid.sheet) == fold(layout.sheet)]
    if layout.sheet and not chosen:
        hint = did_you_mean(layout.sheet, [grid.sheet for grid in grids])
        raise refusal("reading.no_such_sheet", Place(name), hint, sheet=layout.sheet)
    numbers = [row for row in (layout.wide.rows.values() if layout.wide else ()) if isinstance(row, int)]
    return [Top.of(grid, max([layout.header_row or 0, *numbers])) for grid in chosen]


def saved_heading(tops: list[Top], layout: Layout) -> Heading | None:
    """Where the headers stand that a layout was saved for."""
    shown = [top for top in tops if layout.headers and (layout.sheet or not top.grid.hidden)]
    named = [top for top in shown if not layout.sheet or fold(top.grid.sheet) == fold(layout.sheet)]
    headings = (Heading(top, number, layout, _SURE, len(layout.headers)) for top in named for number in top.rows)
    found = next(filter(_has_saved_headers, headings), None)
    return found and replace(found, layout=layout.with_header_at(found.row))


def _has_saved_headers(heading: Heading) -> bool:
    """A crosstab's other columns are its samples, which differ from file to file."""
    wide, wanted = heading.layout.wide, list(map(fold, heading.layout.headers))
    cells = list(filter(None, heading.headers))
    if wide is None or not wide.crosstab:
        return len(cells) == len(wanted) and list(map(fold, cells)) == wanted
    if [fold(cell) for cell in cells if fold(cell) in wanted] != wanted:
        return False
    partners = set(map(header_pattern, wide.partners))
    others = [cell for cell in cells if fold(cell) not in wanted and header_pattern(cell) not in partners]
    others = [cell for cell in others if part_named(cell, Expected())[0] in ("", "result")]
    if "sample" in wide.rows:
        return all(map(may_head_results, others)) and not _has_one_result(heading)
    names = [part_named(cell, Expected())[1] for cell in others]
    return all(name and may_head_results(name) and said_by(name) in ("", "k") for name in names)


def best_heading(tops: list[Top], name: str, layout: Layout, expected: Expected) -> Heading:
    headings = [heading for top in tops if (heading := _long_or_given(top, layout, expected))]
    if not headings:
        raise refusal("reading.empty", Place(name))
    if not tops[0].grid.sheet:
        # Under a wrong separator every line is one cell, and no shape need be looked for in that.
        best = max(headings, key=lambda heading: heading.score)
        headings = (
            [best] if best.rank == _SURE else [each for each in headings if each is best or len(each.headers) > 1]
        )
    headings = [_with_shape(heading, expected) for heading in headings]
    if tops[0].grid.sheet:
        best = max(headings, key=lambda heading: _sheet_score(heading, expected))
    else:
        best = max(headings, key=lambda heading: heading.score)
    if any(cell.strip() for cell in best.top.raw[best.row][MOST_COLUMNS:]):
        raise refusal("reading.too_many_columns", Place(name, best.row), most=MOST_COLUMNS)
    return best


def _sheet_score(heading: Heading, expected: Expected) -> tuple[bool, bool, int]:
    """A cover sheet may look like a table, but has neither limits nor the specification's parameters."""
    is_table = heading.rank >= _LIKELY
    limits = named_in(heading.headers, heading.layout).keys() & {"limit", "lower", "upper"}
    known = any(expected.knows(cell) for cells in heading.top.rows.values() for cell in cells)
    return is_table and not heading.top.grid.hidden, is_table and bool(limits or known or heading.guessed), heading.rank


def sheet_remarks(heading: Heading, grids: list[Grid]) -> Iterator[Remark]:
    own = heading.top.grid
    if own.hidden and not heading.layout.sheet:
        yield remark(DOUBT, "sheet_hidden", sheet=own.sheet)
    if own.sheet and (others := [grid.sheet for grid in grids if grid is not own and next(grid.lines(), None)]):
        yield remark(NOTICE, "sheets_skipped", sheet=own.sheet, others=listed(others))


def named_in(headers: Sequence[str], layout: Layout) -> dict[str, list[int]]:
    """The fields that a row names. A column chosen by its letter is in every row, so it tells nothing."""
    named = {field: names for field, names in layout.columns.items() if names and not any(map(is_letter, names))}
    return candidates(headers, named, layout.ignore)


def _long_or_given(top: Top, layout: Layout, expected: Expected) -> Heading | None:
    """The first row that names the anchor and another field; a title that only says "Results" does not do."""
    best = None
    for heading in _headings(top, layout, "parameter" if layout.shape == "crosstab" else expected.anchor):
        if best is None or heading.score[:2] > best.score[:2] or (not best.fields and heading.score > best.score):
            best = heading
        if heading.rank == _SURE:
            break
    return best


def _headings(top: Top, layout: Layout, anchor: str) -> Iterator[Heading]:
    letters = [name for name in layout.columns.get(anchor, ()) if is_letter(name)]
    for number, headers in top.rows.items():
        if layout.header_row not in (None, number):
            continue
        texts = ["" if is_figure(cell) and cell not in layout.columns.get(anchor, ()) else cell for cell in headers]
        found = set(named_in(texts, layout))
        by_letter = [at for name in letters for at in positions(headers, name)]
        if by_letter and headers[by_letter[0]][:1].isalpha() and sum(map(bool, headers)) > 1:
            found.add(anchor)
        if layout.shape == "wide":
            found = found - {anchor} | ({anchor} if layout.wide and positions(headers, layout.wide.first) else set())
        likely = {read_header(cell).likely for cell in texts if cell}.difference(_NO_EVIDENCE) | found
        if anchor in found and len(found) > 1:
            rank = _SURE
        elif len(likely) > 1 and likely.intersection(_LIKELY_RESULTS if anchor == "result" else [anchor]):
            rank = _LIKELY
        else:
            rank = _ONE_FIELD if anchor in found else _NOTHING
        yield Heading(top, number, layout, rank, len(found if rank == _SURE else likely))


def _with_shape(heading: Heading, expected: Expected) -> Heading:
    """A layout, and a column named as the result, come before a guess."""
    layout = heading.layout
    named = layout.columns.get("result") or layout.columns.get("reading")
    if layout.wide or named or expected.anchor != "result" or _is_long(heading):
        return heading
    guess = across(heading.top, layout, expected)
    if guess is None or guess.header_row is None:
        return heading
    return replace(heading, row=guess.header_row, layout=guess, rank=_LIKELY, fields=heading.fields + 1, guessed=True)


def _has_one_result(heading: Heading) -> bool:
    """`Results` may also be a heading over several columns of them."""
    cells = heading.top.row(heading.row)
    results = [at for at, cell in enumerate(cells) if said_by(cell) == "result"]
    if not results or sum(read_header(cell).field == "result" for cell in cells) > 1:
        return False
    beside, under = cells[results[0] + 1 :][:1], heading.top.row(heading.row + 1)[results[0] :]
    spread = heading.top.spread(heading.row)[results[0] :]
    names = [cell for cell, over in zip(under, spread, strict=True) if cell and over == spread[0]]
    return beside != [""] or not under[0] or len(names) < 2 or is_figure(under[0])


def _is_long(heading: Heading) -> bool:
    """Without a column of results, a reading or an error beside what it is judged by will do."""
    said = set(map(said_by, heading.headers))
    is_calibration = "result" not in said and bool(said & _JUDGED_BY)
    return heading.rank >= _LIKELY and (is_calibration or _has_one_result(heading))
