"""Turning a table with one parameter a column into one result a row."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass

from guardband.problems import Place, refusal
from guardband.quantities.names import fold
from guardband.reading.formats.grid import column_letter
from guardband.reading.layout import Wide
from guardband.reading.meaning.headers import position, positions, read_header
from guardband.reading.table import Row


@dataclass(frozen=True)
class _Parameter:
    column: int
    fixed: list[str]
    beside: list[int | None]


class Unpivot:
    """Appends the fields `added` to the cells of each row, once for every value that the row holds."""

    def __init__(self, wide: Wide, headers: list[str], rows: Mapping[int, list[str]], place: Place) -> None:
        first = _named(headers, wide.first, place)[0]
        last = _named(headers, wide.last, place)[-1] if wide.last else len(headers) - 1
        if last < first:
            raise refusal("reading.wide_reversed", place)
        for row in wide.rows.values():
            if not any(rows.get(row, ())):
                raise refusal("reading.row_empty", Place(place.file, row))
        self.span = range(first, last + 1)
        fixed = list(dict.fromkeys(["parameter", "unit", *(name for name in wide.rows if name not in wide.beside)]))
        self.added = ["result", *fixed, *wide.beside]
        names = {at: _name_and_unit(headers[at] or f"#{column_letter(at)}", "unit" in wide.rows) for at in self.span}
        partners = {
            at: [_partner(headers, at, pattern, names[at][0]) for pattern in wide.beside.values()] for at in self.span
        }
        companions = {at for found in partners.values() for at in found if at is not None}
        self.used = {*self.span, *companions}
        self.parameters = []
        for at in (at for at in self.span if at not in companions):
            values = dict(zip(("parameter", "unit"), names[at], strict=True))
            values |= {name: rows[row][at] if at < len(rows[row]) else "" for name, row in wide.rows.items()}
            self.parameters.append(_Parameter(at, [values[name] for name in fixed], partners[at]))
        self._units = {at: read_header(headers[at]).unit for at in companions}
        for at in companions if "unit" in wide.rows else ():
            self._units[at] = "".join(rows[wide.rows["unit"]][at : at + 1]).strip("[] -") or self._units[at]

    def rows(self, rows: Iterable[Row]) -> Iterator[Row]:
        for row in rows:
            cells = row.cells
            filled = [] if row.fault else [each for each in self.parameters if cells[each.column].strip()]
            if not filled:
                yield Row(row.number, cells + [""] * len(self.added), None, row.fault)
            for parameter in filled:
                beside = ["" if at is None else self._beside(cells, at) for at in parameter.beside]
                yield Row(row.number, [*cells, cells[parameter.column], *parameter.fixed, *beside], parameter.column)

    def _beside(self, cells: list[str], at: int) -> str:
        """A partner's figure takes its own column's unit along, which may be percent."""
        cell = cells[at]
        return type(cell)(f"{cell} {self._units[at]}") if self._units[at] and cell.strip()[-1:].isdigit() else cell


def _named(headers: list[str], name: str, place: Place) -> list[int]:
    return positions(headers, name) or [position(headers, name, place)]


def _name_and_unit(header: str, has_unit_row: bool) -> tuple[str, str]:
    """`Nitrate [mg/l]`, where no row gives the units."""
    unit = "" if has_unit_row else read_header(header).unit
    for opening, closing in ("[]", "()") if unit else ():
        if header.endswith(f"{opening}{unit}{closing}"):
            return header[: -len(unit) - 2].strip(), unit
    return header, ""


def _partner(headers: list[str], at: int, pattern: str, name: str) -> int | None:
    """Of several columns with the partner's header, the nearest."""
    wanted = fold(pattern.replace("{parameter}", name))
    found = [
        other
        for other, header in enumerate(headers)
        if fold(header) == wanted or fold(_name_and_unit(header, False)[0]) == wanted
    ]
    return min((other for other in found if other != at), key=lambda other: (abs(other - at), other < at), default=None)
