"""Finding the columns of results in a wide table or a crosstab, and the source of their other fields."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from itertools import chain

from guardband.base.problems import Place, refusal
from guardband.base.vocabulary import regex
from guardband.core.quantities import units
from guardband.tables.account import Expected
from guardband.tables.file_layout import CellSource
from guardband.tables.formats.grid import Struck, column_letter
from guardband.tables.headers import position, positions
from guardband.tables.layout import Layout, Partner, Wide
from guardband.tables.propose.column_groups import (
    ANSWER_FIELDS,
    ColumnGroup,
    headed_groups,
    header_pattern,
    partner_columns,
    plain_groups,
    with_partners,
)
from guardband.tables.propose.columns import LAYOUT, POSITION, SPECIFICATION
from guardband.tables.propose.first_rows import is_figure, is_unit, unit_in
from guardband.tables.propose.header_row import Heading
from guardband.tables.propose.header_words import Header, is_carried, name_and_unit, read_header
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

_MAY_HOLD_HEADERS = ("unit", "fields", "sample")


class ResultColumns:
    """The `groups` of columns that hold results, and the `sources` of each result's other fields.

    `block` has the numbers of the header's further rows. `headers` are those of the columns that are not `used` here.
    """

    def __init__(self, wide: Wide, heading: Heading, expected: Expected, place: Place) -> None:
        self.wide, self.top, self.row, self.expected = wide, heading.top, heading.row, expected
        self.place = place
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
        self.sources = {group.at: self._sources_of(group) for group in self.groups}
        self.splits_names = self.parameter is not None and self._has_units_in_names(self.parameter)
        self._limits = [at for at, text in enumerate(self.headers) if said_by(text) in ("limit", "lower", "upper")]
        self._counts = Counts([self._labelled(cells) for _, cells in self.top.under(self.row)])

    def _labelled(self, cells: list[str]) -> Labelled:
        return label_of(cells[: self.span[0]]), [cells[group.at] for group in self.groups]

    def _header_above(self, at: int) -> str:
        """The labels' headers may stand in a higher row than the names of the results."""
        above = (self.top.row(number)[at] for number in self.top.over(self.row)[:2] if self.wide.grouped)
        return next((cell for cell in above if at < self.span[0] and (said_by(cell) or is_carried(cell))), "")

    def _has_units_in_names(self, at: int) -> bool:
        """`Nitrate [mg/l]` in a crosstab that gives its units in no other way."""
        has_units = any("unit" in each for each in self.sources.values()) or "unit" in map(said_by, self.headers)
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
        wide, row = self.wide, self.numbers.get(self.wide.heads, self.row)
        spoken_for = [*layout.ignore, *layout.carried, *chain.from_iterable(layout.columns.values())]
        apart = {at for name in (*wide.excepted, *spoken_for * wide.grouped) for at in positions(headers, name)}
        partners = partner_columns(wide, self.top.row(row, len(headers)), self.span)
        span = [at for at in self.span if at not in apart and at not in partners]
        return with_partners(self._headed(headers, row, span), partners, headers, self.place)

    def _headed(self, headers: list[str], row: int, span: list[int]) -> list[ColumnGroup]:
        wide = self.wide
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
        """A column that is said to be a part of a result shares the name before it.

        Empty columns have none. Nor, beside named samples, has a column without a header: it is no sample.
        """
        own, spread, headers = self.top.row(row), self.top.spread(row), self.top.row(self.row)
        names, said = {}, Counter(said_by(parts[at]) for at in span)
        for at in span:
            part = said_by(parts[at])
            is_own = said[part] > 1 or part == "result" or ("fields" in self.numbers and part == "uncertainty")
            shared = spread[at] if part and is_own and any(own[span[0] : at]) else ""
            # Without a name of its own, a column under a field's header serves all the samples.
            name = own[at] or shared or (headers[at] if said_by(headers[at]) else "")
            is_nameless = not (self.wide.crosstab and any(own[each] for each in span))
            if name or (is_nameless and self.top.column(at, max([self.row, *self.block]))):
                names[at] = name or f"#{column_letter(at)}"
        return names

    def _unit(self, at: int) -> str:
        """What the layout's row of units says for a column."""
        if "unit" not in self.numbers:
            return ""
        number = self.numbers["unit"]
        if not self.wide.grouped:
            return "".join(self.top.raw[number][at : at + 1])
        cell, heading = self.top.row(number)[at], self.top.spread(number)[at]
        if cell or not (self.top.grid.merges() or not is_unit(heading.strip("[]"))):
            return unit_in(cell) or cell
        return unit_in(heading) if is_unit(unit_in(heading)) else ""

    def _sources_of(self, group: ColumnGroup) -> dict[str, CellSource]:
        heads = self.wide.heads
        over = read_header(self.top.spread(self.row)[group.at]) if heads in self.numbers else Header()
        name, unit = group.name, group.unit or self._unit(group.at) or over.unit
        # Under a row of units, the `nm` of `Absorbance 254 nm` is a part of the name.
        stated = self.top.row(self.numbers.get("unit", 0))[group.at]
        if group.unit and (is_unit(stated) or "/" in stated) and not units.same(group.unit, unit_in(stated) or stated):
            name, unit = self.top.row(self.row)[group.at], self._unit(group.at)
        is_struck = Struck in map(type, self.top.raw[self.numbers.get(heads, self.row)][group.at : group.at + 1])
        sources = {field: CellSource(row=row) for field, row in self.numbers.items() if field not in ("fields", "unit")}
        sources[heads] = CellSource(text=name, struck=is_struck)
        if heads != "sample" and "sample" in self.numbers:
            sources["sample"] = CellSource(text=self.top.spread(self.numbers["sample"])[group.at])
        sources |= {"unit": CellSource(text=unit)} if unit else {}
        for field, at in group.partners.items():
            header = read_header(self.top.row(self.numbers.get("fields", self.row))[at] or self.top.row(self.row)[at])
            own = header.unit or "%" * header.percent or self._unit(at).strip("[] -")
            own += " rel." * (header.basis == "relative" and field == "uncertainty")
            is_text = field in ("qualifier", "unit", *ANSWER_FIELDS)
            sources[field] = sources.get(field, CellSource())._replace(column=at, unit="" if is_text else own.strip())
            if field == "uncertainty" and header.k:
                sources["k"] = CellSource(text=str(header.k))
        return sources

    @property
    def labels(self) -> dict[str, str]:
        """A row's label speaks for its cells as a header does."""
        labels = {field: label_of(self.top.row(number)[: self.span[0]]) for field, number in self.numbers.items()}
        return {field: label for field, label in labels.items() if self.wide.grouped and row_field(label)}

    def names_with_units(self) -> list[str]:
        """The parameters of a crosstab whose names are to be split."""
        if self.parameter is None or not self.splits_names:
            return []
        names = (" ".join(cell.split()) for _, cells in self.top.grid.lines() for cell in cells[self.parameter :][:1])
        return [name for name in dict.fromkeys(names) if not self.expected.knows(name)]

    def rests_on(self, group: ColumnGroup, *, guessed: bool) -> str:
        """Why a column was taken for one of results."""
        if not guessed:
            return LAYOUT
        if self.wide.crosstab:
            return "row_of_samples" if "sample" in self.numbers else "name_of_sample"
        return (
            SPECIFICATION
            if self.expected.knows(group.name)
            else "unit"
            if "unit" in self.sources[group.at]
            else POSITION
        )

    def own_uncertainty(self, layout: Layout) -> Layout | None:
        """One sample's uncertainty never serves another.

        A column that is named as the uncertainty serves all the samples only if they stand together. Else it belongs
        to the sample on its left, as does every column with a header like its own; this gives the layout that says so.
        """
        named = [at for key in layout.columns.get("uncertainty", ()) for at in positions(self.headers, key)]
        results = [group.at for group in self.groups]
        others = {at for group in self.groups for field, at in group.partners.items() if field != "uncertainty"}
        are_together = set(range(results[0], results[-1])) <= {*results, *others}
        if not self.wide.crosstab or are_together or len(named) != 1 or named[0] - 1 not in results:
            return None
        headers = self.top.row(self.numbers.get("sample", self.row))
        is_like_sample = header_pattern(headers[named[0]]) == header_pattern(headers[named[0] - 1])
        key = f"#{column_letter(named[0])}" if is_like_sample else headers[named[0]]
        wide = replace(self.wide, partners={**self.wide.partners, key: Partner("uncertainty")})
        return replace(
            layout, wide=wide, columns={name: keys for name, keys in layout.columns.items() if name != "uncertainty"}
        )

    def with_row_of_units(self, layout: Layout) -> Layout | None:
        """The layout with a row of units that this file has and the layout does not know, if there is one."""
        for number in () if "unit" in self.numbers else set(self.block).difference(self.numbers.values()):
            cells = [cell for group in self.groups if (cell := self.top.row(number)[group.at]) not in ("", "-")]
            if cells and 2 * sum(map(is_unit, cells)) >= len(cells):
                return replace(layout, wide=replace(self.wide, rows={**self.wide.rows, "unit": number}))
        return None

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
