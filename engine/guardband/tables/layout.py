"""A layout: the saved description of one kind of table. `schemas/layout.schema.json` describes each field."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from decimal import Decimal
from pathlib import Path
from typing import Any

from guardband.base.names import fold
from guardband.base.yaml_document import Document, as_tuple
from guardband.base.yaml_schema import valid_data
from guardband.core.quantities.numerals import DECIMAL_MARKS

Lists = Mapping[str, tuple[str, ...]]


@dataclass(frozen=True)
class Wide:
    """Results across the page: a column for each parameter or, in a `crosstab`, for each sample.

    One of the `rows` is given by its number or by the label at its start. Where the columns are `grouped`, a heading
    may stand over several, and one that is headed as a field belongs to the result beside it.
    """

    first: str = ""
    last: str | None = None
    rows: Mapping[str, int | str] = field(default_factory=dict)
    beside: Mapping[str, str] = field(default_factory=dict)
    excepted: tuple[str, ...] = ()
    grouped: bool = False
    crosstab: bool = False

    @property
    def heads(self) -> str:
        """The field that a column's heading gives."""
        return "sample" if self.crosstab else "parameter"


@dataclass(frozen=True)
class Layout:
    """How a table is to be read: its sheet, header row, columns, and the meaning of its flags.

    `columns` gives a field no column with an empty list. `uncertainty_kinds` are (relative, k).

    A layout with `headers` is found by itself for a file that has them.
    """

    path: Path | None = None
    headers: tuple[str, ...] = ()
    encoding: str | None = None
    separator: str | None = None
    sheet: str | None = None
    decimal_mark: str | None = None
    date_order: str = ""
    inclusive: bool = False
    header_row: int | None = None
    first_row: int = 0
    last_row: int | None = None
    columns: Lists = field(default_factory=dict)
    ignore: tuple[str, ...] = ()
    fill_down: tuple[str, ...] = ()
    only: Lists = field(default_factory=dict)
    skip: Lists = field(default_factory=dict)
    constants: Mapping[str, str] = field(default_factory=dict)
    wide: Wide | None = None
    qualifiers: Mapping[str, str] = field(default_factory=dict)
    uncertainty_kinds: Mapping[str, tuple[bool, Decimal]] = field(default_factory=dict)
    words: frozenset[str] = frozenset()
    footnotes: tuple[str, ...] = ()

    @property
    def shape(self) -> str:
        if self.wide is None:
            return "long"
        return "crosstab" if self.wide.crosstab else "wide"

    def with_header_at(self, number: int) -> "Layout":
        """For a file with more or fewer lines above its table."""
        by = number - (self.header_row or number)
        wide = self.wide and replace(
            self.wide, rows={name: row + by if isinstance(row, int) else row for name, row in self.wide.rows.items()}
        )
        first, last = self.first_row and self.first_row + by, self.last_row and self.last_row + by
        return replace(self, header_row=number, first_row=first, last_row=last, wide=wide)


def build_layout(document: Document) -> Layout:
    data = valid_data(document, "layout")
    rows = {key: int(data[key]) for key in ("header_row", "first_row", "last_row") if key in data}
    if list(rows.values()) != sorted(rows.values()):
        document.complain((list(rows)[-1],), "reading.rows_out_of_order")
    kinds = {
        name: (kind.get("relative", False), Decimal(kind["k"]))
        for name, kind in data.get("uncertainty_kinds", {}).items()
    }
    for name, (_, k) in kinds.items():
        if not k:
            document.complain(("uncertainty_kinds", name, "k"), "policy.bad_k")
    wide = _wide(document, data)
    document.raise_problems()
    return Layout(
        headers=tuple(data.get("headers", ())),
        encoding=data.get("encoding"),
        separator={"tab": "\t"}.get(data.get("separator"), data.get("separator")),
        sheet=data.get("sheet"),
        decimal_mark=DECIMAL_MARKS.get(data.get("decimal_mark")),
        date_order=data.get("date_order", ""),
        inclusive=data.get("less_than") == "inclusive",
        header_row=rows.get("header_row"),
        first_row=rows.get("first_row", 0),
        last_row=rows.get("last_row"),
        columns=_lists(data.get("columns", {})),
        ignore=tuple(data.get("ignore", ())),
        fill_down=tuple(data.get("fill_down", ())),
        only=_lists(data.get("only", {})),
        skip=_lists(data.get("skip", {})),
        constants=data.get("constants", {}),
        wide=wide,
        qualifiers=data.get("qualifiers", {}),
        uncertainty_kinds=kinds,
        words=frozenset(map(fold, data.get("words", ()))),
        footnotes=tuple(data.get("footnotes", ())),
    )


def _lists(data: Mapping[str, Any]) -> Lists:
    return {name: as_tuple(values) for name, values in data.items()}


def _wide(document: Document, data: dict[str, Any]) -> Wide | None:
    shapes = [shape for shape in ("wide", "crosstab") if shape in data]
    if not shapes:
        return None
    if shapes[1:]:
        document.complain(("crosstab",), "reading.two_shapes")
    shape, given = shapes[0], data[shapes[0]]
    wide = Wide(
        first=given.get("from", ""),
        last=given.get("to"),
        rows={name: int(row) if row.isdecimal() else row for name, row in given.get("rows", {}).items()},
        beside=given.get("beside", {}),
        excepted=tuple(given.get("except", ())),
        grouped=given.get("grouped", shape == "crosstab"),
        crosstab=shape == "crosstab",
    )
    for key, pattern in wide.beside.items():
        if pattern.count("{parameter}") != 1 or pattern == "{parameter}":
            document.complain((shape, "beside", key), "reading.pattern_needs_parameter")
    for key in (wide.heads, "result"):
        if data.get("columns", {}).get(key):
            document.complain(("columns", key), "reading.not_in_wide", field=key)
    return wide


def layout_data(layout: Layout) -> dict[str, Any]:
    """The layout as its file holds it, without what need not be said."""
    kinds = layout.uncertainty_kinds
    data = {
        "format": 1,
        "headers": list(layout.headers),
        "encoding": layout.encoding,
        "separator": "tab" if layout.separator == "\t" else layout.separator,
        "sheet": layout.sheet,
        "decimal_mark": next((name for name, mark in DECIMAL_MARKS.items() if mark == layout.decimal_mark), None),
        "date_order": layout.date_order,
        "less_than": layout.inclusive and "inclusive",
        "header_row": layout.header_row,
        "first_row": layout.first_row,
        "last_row": layout.last_row,
        "columns": {name: keys[0] if len(keys) == 1 else list(keys) for name, keys in layout.columns.items()},
        "ignore": list(layout.ignore),
        "fill_down": list(layout.fill_down),
        "only": {header: list(values) for header, values in layout.only.items()},
        "skip": {header: list(values) for header, values in layout.skip.items()},
        "constants": dict(layout.constants),
        "qualifiers": dict(layout.qualifiers),
        "uncertainty_kinds": {name: {"relative": relative, "k": str(k)} for name, (relative, k) in kinds.items()},
        "words": sorted(layout.words),
        "footnotes": list(layout.footnotes),
    }
    if wide := layout.wide:
        across = {"from": wide.first, "to": wide.last, "except": list(wide.excepted), "rows": dict(wide.rows)}
        across |= {"beside": dict(wide.beside)}
        return _filled(data) | {layout.shape: _filled(across) | {"grouped": wide.grouped}}
    return _filled(data)


def _filled(data: Mapping[str, Any]) -> dict[str, Any]:
    return {key: value for key, value in data.items() if value}
