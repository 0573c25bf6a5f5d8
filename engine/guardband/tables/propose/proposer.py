"""Proposing a complete layout for a table: the steps that find its columns, its rows and what their cells mean."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

from guardband.base.descriptions import described_by
from guardband.base.names import fold
from guardband.base.problems import Place
from guardband.base.vocabulary import regex
from guardband.core.quantities.fields import NUMERIC_FIELDS, POINT_FIELDS
from guardband.tables.account import DOUBT, NOTICE, STRICT_DOUBT, Expected, Remark, remark
from guardband.tables.file_layout import FileLayout, UnclearColumn
from guardband.tables.formats.grid import column_letter
from guardband.tables.layout import HeaderMeaning, Layout
from guardband.tables.propose.body import Body
from guardband.tables.propose.calibration_columns import with_calibration
from guardband.tables.propose.column_contents import remarks_on, with_contents
from guardband.tables.propose.column_profiles import Profile
from guardband.tables.propose.columns import HEADER, LIKELY_HEADER, LIMIT_FIELDS, Columns, Guess
from guardband.tables.propose.doubts import (
    control_remarks,
    header_doubts,
    minutes_doubts,
    name_doubts,
    remark_doubts,
    title_doubts,
    total_doubts,
    unlisted_doubts,
)
from guardband.tables.propose.first_rows import is_result
from guardband.tables.propose.header_columns import by_headers, with_lookalike_result, with_sides
from guardband.tables.propose.header_words import meaning_of
from guardband.tables.propose.sample_columns import (
    other_samples_in_titles,
    with_fill_down,
    with_instrument,
    with_samples,
)
from guardband.tables.propose.summary_rows import Totals, names_summary, with_spreads_skipped
from guardband.tables.propose.survey import Survey, survey, with_survey
from guardband.tables.propose.table_outline import Outline
from guardband.tables.propose.unit_columns import with_unit_of_title
from guardband.tables.propose.value_meanings import columns_of_words, with_value_meanings
from guardband.tables.read.rows import RowRules
from guardband.tables.read.table_reader import row_rules, table_of
from guardband.tables.read.unpivot import added_fields, used_columns
from guardband.tables.table import Table

_FIGURES = (*NUMERIC_FIELDS, *POINT_FIELDS, "detection_limit")
_MOST_LISTED = 20


@dataclass(frozen=True)
class Proposal:
    """A complete layout, with what was seen and guessed on the way to it.

    `skipped` has the first rows that were passed over, each with its reason and its cells.
    """

    outline: Outline
    columns: Columns
    guesses: Mapping[int, Guess]
    profiles: Mapping[int, Profile]
    skipped: Mapping[int, tuple[str, list[str]]]

    @cached_property
    def layout(self) -> Layout:
        return _layout_of(self.columns)


def propose(outline: Outline, expected: Expected) -> Proposal:
    """What the outline's own layout says is kept; only the rest is guessed."""
    columns = _by_first_rows(outline, expected)
    columns, body, seen = _surveyed(outline, columns)
    columns = _with_names(columns, seen.profiles)
    columns = with_spreads_skipped(columns, seen.profiles) if columns.of_results else columns
    columns, guesses = with_contents(columns, seen.profiles)
    lines = outline.titles | {number: cells for number, (_, cells) in body.skipped.items()}
    if not any("unit" in guess.fields for guess in guesses.values()):
        columns = with_unit_of_title(columns, lines.values())
    columns = _with_header_meanings(_with_unclear(columns, guesses, seen.profiles), outline)
    table = table_of(outline.heading.top.grid, outline.name, _layout_of(columns))
    columns = _with_descriptions(with_value_meanings(columns, table, seen.profiles), table)
    columns = columns.telling(*remarks_on(columns, guesses), *_row_remarks(outline, body))
    columns = columns.telling(*_doubts(outline, columns, seen), *title_doubts(lines))
    if columns.of_results:
        later = {number: cells for number, (reason, cells) in body.skipped.items() if reason == "title"}
        columns = columns.telling(
            *unlisted_doubts(columns, guesses, seen.profiles), *other_samples_in_titles(columns, later)
        )
    return Proposal(outline, columns, guesses, seen.profiles, body.skipped)


def _layout_of(columns: Columns) -> Layout:
    """The layout with the columns that have been found so far."""
    named = {name: tuple(map(columns.key, found)) for name, found in columns.found.items()}
    copied = sorted({each.at for each in columns.taken if not each.consumed}) if columns.of_results else []
    file = replace(columns.layout.file, names=columns.headers, copied=copied)
    return replace(columns.layout, columns=named, file=file)


def _with_file(columns: Columns, **changes: Any) -> Columns:
    return columns.with_layout(file=replace(columns.layout.file, **changes))


def _by_first_rows(outline: Outline, expected: Expected) -> Columns:
    """The fields that the headers and the first rows show."""
    heading, across, grid = outline.heading, outline.across, outline.heading.top.grid
    file = FileLayout(
        grid.encoding, grid.separator, grid.sheet, first_row=outline.first, most_cells=outline.longest_row
    )
    if across:
        file = replace(file, results=across.sources, labels=across.labels, splits_names=across.splits_names)
    layout = replace(heading.layout, header_row=heading.row, file=file)
    # The rows of a wide table need names of their own, even where its columns have some.
    given = frozenset(added_fields(file)) - ({"sample"} if layout.shape == "wide" else set())
    columns = Columns(outline.headers, outline.first_rows, layout, expected, Place(outline.name, heading.row), given)
    columns = by_headers(_with_header_meanings(columns, outline), used_columns(file))
    if not columns.of_results:
        tolerances = [] if columns.found.keys() & LIMIT_FIELDS else columns.likely("permissible_error", "tolerance")
        return with_sides(columns.taking_one("limit", tolerances, LIKELY_HEADER), HEADER)
    columns = columns if across else with_lookalike_result(with_calibration(columns))
    columns = with_instrument(columns) if columns.layout.judged not in ("", "value") else columns
    if outline.sample and columns.is_open("sample"):
        told = remark(NOTICE, "sample_in_title", name=outline.sample)
        return columns.with_constant("sample", outline.sample).telling(told)
    return with_fill_down(with_samples(columns, list(outline.titles.values())))


def _surveyed(outline: Outline, columns: Columns) -> tuple[Columns, Body, Survey]:
    """Sorts the rows and looks at all of them. Summaries among the samples, and ditto marks, call for a second look."""

    def look(columns: Columns, *, at_every_row: bool) -> tuple[Body, Survey]:
        layout = _layout_of(columns)
        body = _body(outline, columns, row_rules(layout, columns.place), at_every_row=at_every_row)
        table = table_of(outline.heading.top.grid, outline.name, layout, body.blocks)
        named = (at for name in ("sample", "parameter") for at in columns.found.get(name, ()))
        watched = {*columns.unused, *named, *(at for _, at in columns_of_words(table))}
        return body, survey(table, watched | (columns.closed - used_columns(layout.file)))

    body, seen = look(columns, at_every_row=False)
    names = (name for at in columns.found.get("sample", ()) for name in seen.profiles[at].values)
    has_summaries = body.parameter is not None and any(map(names_summary, names))
    if has_summaries or seen.dittos:
        filled = sorted(at for at in seen.ditto_columns if at < len(columns.headers))
        columns = _with_file(columns, dittos=sorted(seen.dittos), ditto_columns=filled)
        body, seen = look(columns, at_every_row=has_summaries)
    columns = _with_file(columns, rows=body.kinds)
    if marks := [mark.strip() for mark in sorted(seen.footnotes) if not mark.endswith(columns.layout.footnotes)]:
        columns = columns.telling(remark(NOTICE, "footnotes_found", marks=marks))
    return replace(columns, layout=with_survey(columns.layout, seen)), body, seen


def _body(outline: Outline, columns: Columns, rules: RowRules, *, at_every_row: bool) -> Body:
    totals, parameter = Totals(columns), columns.at("parameter")
    if outline.across:
        return Body(outline, rules, list(outline.across.sources), None, outline.across.aside, totals.is_result)
    wanted = ("result",) if columns.of_results else ("limit", "upper", "lower", "parameter")
    values = [at for name in wanted for at in columns.found.get(name, ())]
    values = values[: 3 if columns.found.keys() & LIMIT_FIELDS else 1]
    values = [at for at in values if at != parameter] or values or [0]
    return Body(outline, rules, values, None if at_every_row else parameter, totals.aside, totals.is_result)


def _with_names(columns: Columns, profiles: Mapping[int, Profile]) -> Columns:
    """A column that has values and no header goes by its letter."""
    unnamed = {at for at, profile in profiles.items() if profile.values}
    headers = [header or f"#{column_letter(at)}" * (at in unnamed) for at, header in enumerate(columns.headers)]
    return replace(columns, headers=headers)


def _with_descriptions(columns: Columns, table: Table) -> Columns:
    """By their headers alone, the first of each kind. The column of dates may tell which date it is."""
    headers = [
        table.headers[at] for at in sorted({*table.other_columns.values(), table.columns.get("date", -1)} - {-1})
    ]
    given = columns.layout.describes
    found = {what: each for each in reversed(headers) if each not in given.values() and (what := described_by(each))}
    return columns.with_layout(describes=dict(reversed(found.items())) | dict(given))


def _with_unclear(columns: Columns, guesses: Mapping[int, Guess], profiles: Mapping[int, Profile]) -> Columns:
    def unclear(guess: Guess, profile: Profile) -> UnclearColumn:
        harmless = None if profile.is_whole else [text for text in profile.values if text not in guess.values]
        return UnclearColumn(guess.fields, guess.values, harmless)

    return _with_file(
        columns,
        unclear={at: unclear(guess, profiles[at]) for at, guess in guesses.items() if guess.how == "errors"},
        has_units=any(guess.fields == ("unit",) and guess.values for guess in guesses.values()),
    )


def figure_headers(columns: Columns) -> dict[str, str]:
    """The header, or the row's label, that speaks for each field of figures."""
    headers = {name: columns.headers[found[0]] for name, found in columns.found.items() if name in _FIGURES}
    return {name: header for name, header in headers.items() if name not in columns.given} | dict(
        columns.layout.file.labels
    )


def _with_header_meanings(columns: Columns, outline: Outline) -> Columns:
    """Of the headers of figures, and of any other name that ends in a unit."""
    used = used_columns(columns.layout.file)
    names = [header for at, header in enumerate(columns.headers) if at not in used]
    names += outline.across.names_with_units() if outline.across else []
    found = {name: HeaderMeaning(said.unit, name=said.name) for name in names if (said := meaning_of(name)).unit}
    found |= {
        header: said for header in figure_headers(columns).values() if (said := meaning_of(header)) != HeaderMeaning()
    }
    # In `Result (min)` and `Limit (min)` it is minutes, and no minimum.
    timed = [header for header in figure_headers(columns).values() if regex(r"\(@directions.minutes\)").search(header)]
    if figure_headers(columns).get("result") in timed:
        found |= {header: HeaderMeaning("min") for header in timed}
    return columns.with_layout(header_meanings=found | dict(outline.heading.layout.header_meanings))


def _row_remarks(outline: Outline, body: Body) -> Iterator[Remark]:
    """No row that may hold a result is passed over in silence."""
    heading = outline.heading
    above = {} if heading.layout.header_row and not heading.guessed else outline.titles
    within = {number: heading.top.row(number) for number in outline.header_rows if number > heading.row}
    with_figures = [
        number for number, cells in (above | within).items() if sum(cell[:1].isdigit() for cell in cells) > 1
    ]
    numbering = [number for number, kind in outline.header_rows.items() if kind == "numbering"]
    used = outline.across.numbers.values() if outline.across else ()
    if skipped := sorted({*body.skipped, *numbering, *with_figures}.difference(used)):
        yield remark(NOTICE, "rows_skipped", rows=[*skipped[:_MOST_LISTED], *["…"] * (len(skipped) > _MOST_LISTED)])


def _results_before_first_row(outline: Outline) -> Iterator[Remark]:
    """A layout's `first_row` was counted in one file, and may leave out a result of the next."""
    used = outline.across.numbers.values() if outline.across else ()
    for number, cells in outline.titles.items():
        if number > outline.heading.row and number not in used and any(map(is_result, cells)):
            text = "; ".join(filter(None, cells))[:200]
            yield remark(STRICT_DOUBT, "before_first_row", row=number, text=text, first=outline.first)
            return


def _doubts(outline: Outline, columns: Columns, seen: Survey) -> Iterator[Remark]:
    yield from header_doubts(columns, figure_headers(columns))
    yield from control_remarks(columns, seen.profiles)
    yield from remark_doubts(columns, seen.profiles)
    yield from minutes_doubts(columns)
    yield from total_doubts(columns, seen.profiles)
    yield from _results_before_first_row(outline)
    if outline.across and outline.across.wide.crosstab:
        yield from name_doubts(columns, "sample", [group.name for group in outline.across.groups])
    if seen.nines and fold(seen.nines) not in columns.layout.words:
        yield remark(DOUBT, "nines", text=seen.nines)
    is_named = "sample" in added_fields(columns.layout.file) or columns.layout.judged not in ("", "value")
    if columns.of_results and columns.is_open("sample") and not is_named:
        yield remark(DOUBT, "no_sample")
