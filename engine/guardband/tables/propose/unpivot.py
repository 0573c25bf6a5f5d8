"""Turning a wide table or a crosstab into one result a row."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain
from typing import NamedTuple

from guardband.base.problems import Place, refusal
from guardband.base.vocabulary import regex
from guardband.core.quantities import units
from guardband.tables.account import Expected
from guardband.tables.formats.grid import Struck, Unclear, column_letter
from guardband.tables.headers import Header, is_carried, name_and_unit, position, positions, read_header
from guardband.tables.layout import Layout, Wide
from guardband.tables.propose.column_groups import ANSWER_FIELDS, ColumnGroup, headed_groups, plain_groups
from guardband.tables.propose.first_rows import is_figure, is_unit, unit_in
from guardband.tables.propose.header_row import Heading
from guardband.tables.propose.margins import (
    header_block,
    holds_flags,
    is_of_method,
    is_summary,
    label_of,
    row_field,
    said_by,
)
from guardband.tables.propose.stacked_headers import stacked_headers
from guardband.tables.propose.summary_rows import Counts, Labelled
from guardband.tables.table import Blocks, Row

_MAY_HOLD_HEADERS = ("unit", "fields", "sample")


class _CellSource(NamedTuple):
    """Where a field of one column's results comes from: the column `at`, whose figures are in `unit`; else `text`."""

    at: int | None = None
    text: str = ""
    unit: str = ""


class Unpivot:
    """Splits each row of a wide table into one row for each of its results.

    Appends the fields `added` to the cells of each row, once for every result that the row holds.

    `block` has the numbers of the header's further rows. `headers` are those of the columns that are not `used` here.
    """

    def __init__(self, wide: Wide, heading: Heading, expected: Expected, place: Place) -> None:
        self.wide, self.top, self.row, self.expected = wide, heading.top, heading.row, expected
        own = self.top.row(self.row) if wide.grouped else heading.headers
        self.parameter = _parameter_column(own, heading.layout, place) if wide.crosstab else None
        self.span = _span(wide, own, self.parameter, place)
        self.block = header_block(self.top, self.row, self.span[0], self.parameter, expected) if wide.grouped else []
        self.numbers = {field: self._number(row, place) for field, row in wide.rows.items()}
        if any(map(regex("@flags.ordinary").fullmatch, self.top.row(self.numbers.get("sample_type", 0)))):
            # Beside `Unknown`, `Standard` too is quality control.
            self.numbers["control"] = self.numbers.pop("sample_type")
        self.groups = self._groups(own, heading.layout)
        if not self.groups:
            raise refusal("reading.no_result_columns", place)
        self.used = {at for group in self.groups for at in (group.at, *group.partners.values())}
        stacked = [number for number in self.block if not self._is_labelled(number)]
        self.headers = stacked_headers(self.top, [self.row, *stacked], len(own)) if wide.grouped else list(own)
        self.headers = [
            own[at] if at in self.used else header or self._header_above(at) for at, header in enumerate(self.headers)
        ]
        self._sources = {group.at: self._sources_of(group) for group in self.groups}
        self.added = ["result", *dict.fromkeys(field for each in self._sources.values() for field in each)]
        self.splits_names = self.parameter is not None and self._has_units_in_names(self.parameter)
        self.added += ["parameter", "unit"] * self.splits_names
        self._limits = [at for at, text in enumerate(self.headers) if said_by(text) in ("limit", "lower", "upper")]
        self._counts = Counts([self._labelled(cells) for _, cells in self.top.under(self.row)])
        self._plan: list[tuple[int, list[_CellSource]]] = []

    def _labelled(self, cells: list[str]) -> Labelled:
        return label_of(cells[: self.span[0]]), [cells[group.at] for group in self.groups]

    def _header_above(self, at: int) -> str:
        """The labels' headers may stand in a higher row than the names of the results."""
        above = (self.top.row(number)[at] for number in self.top.over(self.row)[:2] if self.wide.grouped)
        return next((cell for cell in above if at < self.span[0] and (said_by(cell) or is_carried(cell))), "")

    def _has_units_in_names(self, at: int) -> bool:
        """`Nitrate [mg/l]` in a crosstab that gives its units in no other way."""
        has_units = "unit" in self.added or "unit" in map(said_by, self.headers)
        named = [
            name for name in self.top.column(at, self.row) if name_and_unit(name)[1] and not self.expected.knows(name)
        ]
        return bool(named) and not has_units

    def _number(self, row: int | str, place: Place) -> int:
        number = self.top.numbered(row)
        if number not in self.top.rows:
            raise refusal(
                "reading.row_empty" if number else "reading.no_such_row", Place(place.file, number), label=row
            )
        return number

    def _is_labelled(self, number: int) -> bool:
        """A row whose label stands under a header, or that gives every column a value, has no headers in it."""
        pairs = list(zip(self.top.row(number), self.top.row(self.row), strict=True))[: self.span[0]]
        has_label = any(header and cell not in ("", "-", header) and not is_unit(cell) for cell, header in pairs)
        is_given = any(number == row for name, row in self.numbers.items() if name not in _MAY_HOLD_HEADERS)
        return (
            has_label or is_given or self.top.numbers_columns(number) or bool(row_field(label_of(self.top.row(number))))
        )

    def _groups(self, headers: list[str], layout: Layout) -> list[ColumnGroup]:
        wide = self.wide
        spoken_for = [*layout.ignore, *chain.from_iterable(layout.columns.values())] if wide.grouped else []
        apart = {at for name in (*wide.excepted, *spoken_for) for at in positions(headers, name)}
        span = [at for at in self.span if at not in apart]
        row = self.numbers.get(wide.heads, self.row)
        if not wide.grouped or wide.beside:
            own = self.top.row(row, len(headers))
            return plain_groups(wide, headers, {at: own[at] or f"#{column_letter(at)}" for at in span})
        fields = self.numbers.get("fields", self.row if row != self.row else 0)
        parts = dict(enumerate(self.top.row(fields)))
        parts |= {at: cell for at, cell in enumerate(self.top.spread(fields)) if said_by(cell) == "result"}
        end = max([self.row, *self.block])
        flags = [at for at in span if not said_by(parts[at]) and holds_flags(self.top, row, at, end)]
        names = self._names(row, span, parts) | dict.fromkeys(flags, "qualifier")
        return headed_groups(names, parts, self.expected, crosstab=wide.crosstab)

    def _names(self, row: int, span: list[int], parts: dict[int, str]) -> dict[int, str]:
        """A column that is said to be a part of a result shares the name before it. Empty columns have none."""
        own, spread, headers = self.top.row(row), self.top.spread(row), self.top.row(self.row)
        names, said = {}, Counter(said_by(parts[at]) for at in span)
        for at in span:
            part = said_by(parts[at])
            is_own = said[part] > 1 or part == "result" or ("fields" in self.numbers and part == "uncertainty")
            shared = spread[at] if part and is_own and any(own[span[0] : at]) else ""
            # Without a name of its own, a column under a field's header serves all the samples.
            name = own[at] or shared or (headers[at] if said_by(headers[at]) else "")
            if name or self.top.column(at, max([self.row, *self.block])):
                names[at] = name or f"#{column_letter(at)}"
        return names

    def _given(self, field: str, at: int) -> str:
        """What one of the layout's `rows` says for a column."""
        if field not in self.numbers:
            return ""
        number = self.numbers[field]
        if not self.wide.grouped:
            return "".join(self.top.raw[number][at : at + 1])
        cell = self.top.row(number)[at]
        if field != "unit":
            return cell
        heading = self.top.spread(number)[at]
        if cell or not (self.top.grid.merges() or not is_unit(heading.strip("[]"))):
            return unit_in(cell) or cell
        return unit_in(heading) if is_unit(unit_in(heading)) else ""

    def _sources_of(self, group: ColumnGroup) -> dict[str, _CellSource]:
        texts = {field: self._given(field, group.at) for field in self.numbers if field != "fields"}
        over = read_header(self.top.spread(self.row)[group.at]) if self.wide.heads in self.numbers else Header()
        texts |= {self.wide.heads: group.name, "unit": group.unit or texts.get("unit") or over.unit}
        # Under a row of units, the `nm` of `Absorbance 254 nm` is a part of the name.
        stated = self.top.row(self.numbers.get("unit", 0))[group.at]
        if group.unit and (is_unit(stated) or "/" in stated) and not units.same(group.unit, unit_in(stated) or stated):
            texts |= {self.wide.heads: self.top.row(self.row)[group.at], "unit": self._given("unit", group.at)}
        heads = self.top.raw[self.numbers.get(self.wide.heads, self.row)]
        if Struck in map(type, heads[group.at : group.at + 1]):
            texts[self.wide.heads] = Struck(texts[self.wide.heads])
        sources = {field: _CellSource(text=text) for field, text in texts.items() if text or field != "unit"}
        for field, at in group.partners.items():
            header = read_header(self.top.row(self.numbers.get("fields", self.row))[at] or self.top.row(self.row)[at])
            unit = header.unit or "%" * header.percent or self._given("unit", at).strip("[] -")
            unit += " rel." * (header.basis == "relative" and field == "uncertainty")
            is_text = field in ("qualifier", "unit", *ANSWER_FIELDS)
            sources[field] = _CellSource(at, texts.get(field, ""), "" if is_text else unit.strip())
            if field == "uncertainty" and header.k:
                sources["k"] = _CellSource(text=str(header.k))
        return sources

    @property
    def hints(self) -> dict[str, Header]:
        """A row's label speaks for its cells as a header does."""
        labels = {field: label_of(self.top.row(number)[: self.span[0]]) for field, number in self.numbers.items()}
        return {field: read_header(label) for field, label in labels.items() if self.wide.grouped and row_field(label)}

    def fall_back_on(self, columns: dict[str, int]) -> None:
        """A field that some results have beside them may have an ordinary column for the others."""
        fields = self.added[1 : -2 if self.splits_names else None]
        self._plan = [
            (at, [sources.get(field) or _CellSource(columns.get(field)) for field in fields])
            for at, sources in self._sources.items()
        ]

    def aside(self, cells: list[str]) -> str:
        """Why a row under the header holds no results, if it does not. A `header` may be that of another table."""
        if self.parameter is None:
            label = label_of(cells[: self.span[0]])
            is_count = len(label) < 4 and self._counts.has(*self._labelled(cells))
            return "header" if row_field(label) else "summary" * (is_count or is_summary(label) or is_of_method(label))
        label = cells[self.parameter].strip()
        values = [cell for group in self.groups if (cell := cells[group.at].strip())]
        if not values:
            return "heading" if any(map(str.strip, cells)) else ""
        if self.expected.knows(label) or len(label) == 1:
            return ""
        if is_summary(label) and not any(cells[at].strip(" -") for at in self._limits):
            return "summary"
        is_corner = label == self.top.row(self.row)[self.parameter]
        if not label or is_corner or said_by(label) in ("parameter", "sample", "place"):
            return "header"
        return "heading" if not any(map(is_figure, values)) and (said_by(label) or is_carried(label)) else ""

    def applied_to(self, blocks: Blocks) -> Blocks:
        return lambda: map(self._rows, blocks())

    def _rows(self, rows: Iterable[Row]) -> Iterator[Row]:
        for row in rows:
            cells = row.cells
            filled = [] if row.fault else [each for each in self._plan if cells[each[0]].strip()]
            if not filled:
                yield Row(row.number, cells + [""] * len(self.added), None, row.fault)
            split = self._split(cells[self.parameter or 0]) if self.splits_names else ()
            for at, sources in filled:
                added = [source.text if source.at is None else _beside(cells, source.at, source) for source in sources]
                yield Row(row.number, [*cells, cells[at], *added, *split], at)

    def _split(self, name: str) -> tuple[str, str]:
        return (name, "") if self.expected.knows(name) else name_and_unit(" ".join(name.split()))


def _beside(cells: list[str], at: int, source: _CellSource) -> str:
    """A partner's figure takes its own column's unit along, which may be percent."""
    cell = cells[at]
    if source.unit and cell.strip()[-1:].isdigit() and type(cell) is not Unclear:
        return type(cell)(f"{cell} {source.unit}")
    return cell if cell.strip() else source.text


def _parameter_column(headers: list[str], layout: Layout, place: Place) -> int:
    if named := layout.columns.get("parameter"):
        return position(headers, named[0], place)
    return next((at for at, header in enumerate(headers) if said_by(header) == "parameter"), 0)


def _span(wide: Wide, headers: Sequence[str], parameter: int | None, place: Place) -> range:
    first = _named(headers, wide.first, place)[0] if wide.first else (parameter or 0) + 1
    last = _named(headers, wide.last, place)[-1] if wide.last else len(headers) - 1
    if last < first:
        raise refusal("reading.wide_reversed", place)
    return range(first, last + 1)


def _named(headers: Sequence[str], name: str, place: Place) -> list[int]:
    return positions(headers, name) or [position(headers, name, place)]
