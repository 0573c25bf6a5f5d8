"""Columns, headers and notes that were not understood, yet may change what the results mean.

What would surely give wrong verdicts stops the job; what only might is told. `--column FIELD=` or a layout's `ignore`
says that a column is rightly left alone.
"""

from collections.abc import Iterable
from operator import itemgetter

from guardband.messages import Message
from guardband.problems import GuardbandError, Place, refusal
from guardband.quantities import units
from guardband.quantities.names import fold
from guardband.reading.formats.grid import column_letter
from guardband.reading.meaning.headers import positions, read_header
from guardband.reading.table import Table
from guardband.vocabulary import mentions, regex

_ALIKE = ("uncertainty", "unit", "sample", "parameter", "date")
_SIGN = r"[<>≤≥]=? ?(?:loq|ulq|lod)?|@signs.below|@signs.above"
_SPEAKS_OF_UNCERTAINTY = (
    r"@like_headers.uncertainty.*\b(?:@in_headers.relative|@in_headers.absolute|@in_headers.standard"
    r"|@in_headers.percent|@in_headers.before_unit %)|\bk ?= ?(?!2(?![.,]?[0-9]))"
)


class Doubts:
    """Shown every row of a table, and then asked for its conclusions. `dated` is for a job that goes by dates."""

    def __init__(self, table: Table, spoken_for: set[int], dated: bool) -> None:
        self.table, self.dated = table, dated
        used = {*table.columns.values(), *table.sample_columns, *spoken_for}
        self.unused = [at for at in range(len(table.headers)) if at not in used]
        ignored = {at for name in table.layout.ignore for at in positions(table.headers, name)}
        self.suspects = [at for at in self.unused if at not in ignored]
        self.only_units = dict.fromkeys(self.suspects, False)
        self.other_units: set[int] = set()

    def _is_open(self, field: str) -> bool:
        layout = self.table.layout
        return field not in (*self.table.columns, *layout.columns, *layout.constants)

    def _refusal(self, key: str, at: int, field: str) -> GuardbandError:
        place, header = Place(self.table.name), self.table.headers[at]
        remedy = Message("reading.name_or_dismiss", field=field, letter=column_letter(at))
        return refusal(f"reading.{key}", place, remedy, header=header, letter=column_letter(at))

    def see(self, rows: list[list[str]]) -> None:
        headers, unit = self.table.headers, self.table.columns.get("unit")
        for at in self.unused:
            cells = {cell.strip() for cell in set(map(itemgetter(at), rows))} - {"", "-"}
            if cells and not headers[at]:
                headers[at] = f"#{column_letter(at)}"
            if at not in self.suspects:
                continue
            if self._is_open("qualifier") and any(
                len(cell) < 8 and regex(_SIGN).fullmatch(fold(cell)) for cell in cells if not cell[0].isdigit()
            ):
                raise self._refusal("signs_unread", at, "qualifier")
            if at in self.only_units and cells:
                self._see_units(at, cells, () if unit is None else set(map(itemgetter(unit, at), rows)))

    def _see_units(self, at: int, cells: set[str], pairs: Iterable[tuple[str, str]]) -> None:
        # Single letters are more likely flags than metres or amperes, and a column may hold opaque units too.
        known = [cell for cell in cells if len(cell) > 1 and not cell[0].isdigit() and units.is_known(cell)]
        if 2 * len(known) < len(cells):
            del self.only_units[at]
            return
        self.only_units[at] = True
        if any(other.strip() in known and not units.same(own, other) for own, other in pairs):
            self.other_units.add(at)

    def conclude(self) -> None:
        table = self.table
        holding_units = [at for at, holds in self.only_units.items() if holds]
        for at in holding_units:
            if at in self.other_units and self._is_open("limit_unit"):
                raise self._refusal("units_unread", at, "limit_unit")
            if self._is_open("unit") and len(holding_units) > 1:
                raise self._refusal("units_unread", at, "unit")
        table.has_units = "unit" in table.columns or (bool(holding_units) and self._is_open("unit"))
        for at in self.suspects:
            header, side = table.headers[at], read_header(table.headers[at]).side
            if side and self._is_open(side) and table.columns.keys() & {"lower", "upper"}:
                raise self._refusal("limit_unread", at, side)
            alike = [field for field in _ALIKE if mentions(f"like_headers.{field}", fold(header))]
            if "date" in alike and self.dated and self._is_open("date"):
                raise self._refusal("dates_unread", at, "date")
            field = "unit" if at in holding_units else "" if "date" in alike else "".join(alike[:1])
            if field and self._is_open(field):
                table.notices.append(Message("reading.column_unused", header=header, field=field))
        self._own_headers()

    def _own_headers(self) -> None:
        table = self.table
        for field, hint in table.hints.items():
            header = table.headers[table.columns[field]]
            if hint.scaled:
                raise refusal("reading.header_scaled", Place(table.name), header=header)
            if hint.unread:
                table.notices.append(Message("reading.header_unread", header=header, text=hint.unread))
        if "uncertainty" in table.columns and table.headers[table.columns["uncertainty"]] == "u" and self._is_open("k"):
            table.notices.append(Message("reading.small_u"))


def remarks_on_uncertainty(lines: dict[int, list[str]]) -> list[Message]:
    """Titles and footnotes that say the uncertainty is not what it is taken for."""
    texts = {number: " ".join(" ".join(cells).split()) for number, cells in lines.items()}
    return [
        Message("reading.remark_unread", row=number, text=text[:200])
        for number, text in texts.items()
        if regex(_SPEAKS_OF_UNCERTAINTY).search(fold(text[:1000]))
    ]
