"""A saved description of one kind of export. `schemas/layout.schema.json` describes each field."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from decimal import Decimal
from pathlib import Path

from guardband.quantities.model import ABOVE, BELOW
from guardband.quantities.names import fold
from guardband.yamlfiles.document import Document
from guardband.yamlfiles.schema import valid_data
from guardband.yamlfiles.values import as_tuple

DECIMAL_MARKS = {"point": ".", "comma": ","}
_QUALIFIERS = {"below": BELOW, "above": ABOVE, "exact": 0}


@dataclass(frozen=True)
class Wide:
    first: str
    last: str | None
    rows: Mapping[str, int]
    beside: Mapping[str, str]


@dataclass(frozen=True)
class Layout:
    """`columns` gives a field no column with an empty list. `uncertainty_kinds` are (relative, k)."""

    path: Path | None = None
    encoding: str | None = None
    separator: str | None = None
    sheet: str | None = None
    decimal_mark: str | None = None
    date_order: str = ""
    inclusive: bool = False
    header_row: int | None = None
    first_row: int = 0
    last_row: int | None = None
    columns: Mapping[str, tuple[str, ...]] = field(default_factory=dict)
    ignore: tuple[str, ...] = ()
    constants: Mapping[str, str] = field(default_factory=dict)
    wide: Wide | None = None
    qualifiers: Mapping[str, int] = field(default_factory=dict)
    uncertainty_kinds: Mapping[str, tuple[bool, Decimal]] = field(default_factory=dict)
    words: frozenset[str] = frozenset()
    footnotes: tuple[str, ...] = ()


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
    wide = data.get("wide")
    for key, pattern in wide.get("beside", {}).items() if wide else ():
        if pattern.count("{parameter}") != 1 or pattern == "{parameter}":
            document.complain(("wide", "beside", key), "reading.pattern_needs_parameter")
    for key in ("parameter", "result") if wide else ():
        if key in data.get("columns", {}):
            document.complain(("columns", key), "reading.not_in_wide", field=key)
    document.raise_problems()
    return Layout(
        encoding=data.get("encoding"),
        separator={"tab": "\t"}.get(data.get("separator"), data.get("separator")),
        sheet=data.get("sheet"),
        decimal_mark=DECIMAL_MARKS.get(data.get("decimal_mark")),
        date_order=data.get("date_order", ""),
        inclusive=data.get("less_than") == "inclusive",
        header_row=rows.get("header_row"),
        first_row=rows.get("first_row", 0),
        last_row=rows.get("last_row"),
        columns={name: as_tuple(headers) for name, headers in data.get("columns", {}).items()},
        ignore=tuple(data.get("ignore", ())),
        constants=data.get("constants", {}),
        wide=wide
        and Wide(
            wide["from"],
            wide.get("to"),
            {name: int(row) for name, row in wide.get("rows", {}).items()},
            wide.get("beside", {}),
        ),
        qualifiers={flag: _QUALIFIERS[meaning] for flag, meaning in data.get("qualifiers", {}).items()},
        uncertainty_kinds=kinds,
        words=frozenset(map(fold, data.get("words", ()))),
        footnotes=tuple(data.get("footnotes", ())),
    )
