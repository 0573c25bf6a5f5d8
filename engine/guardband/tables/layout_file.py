"""Reading and writing a layout's YAML file."""

from collections.abc import Mapping
from decimal import Decimal
from typing import Any

from guardband.base.names import fold
from guardband.base.yaml_document import Document, as_tuple
from guardband.base.yaml_schema import valid_data
from guardband.core.quantities.numerals import DECIMAL_MARKS
from guardband.tables.layout import HeaderMeaning, Layout, Lists, Partner, Wide


def build_layout(document: Document) -> Layout:
    data = valid_data(document, "layout")
    rows = {key: int(data[key]) for key in ("header_row", "first_row", "last_row") if key in data}
    if list(rows.values()) != sorted(rows.values()):
        document.complain((list(rows)[-1],), "reading.rows_out_of_order")
    for key in ("uncertainty_kinds", "header_meanings"):
        for name, each in data.get(key, {}).items():
            if not Decimal(each.get("k", 1)):
                document.complain((key, name, "k"), "policy.bad_k")
    layout = layout_from(data)
    if "wide" in data and "crosstab" in data:
        document.complain(("crosstab",), "reading.two_shapes")
    for key, pattern in layout.wide.beside.items() if layout.wide else ():
        if pattern.count("{parameter}") != 1 or pattern == "{parameter}":
            document.complain((layout.shape, "beside", key), "reading.pattern_needs_parameter")
    for key in (layout.wide.heads, "result") if layout.wide else ():
        if layout.columns.get(key):
            document.complain(("columns", key), "reading.not_in_wide", field=key)
    document.raise_problems()
    return layout


def layout_from(data: Mapping[str, Any]) -> Layout:
    """From data that are known to be valid."""
    rows = {key: int(data[key]) for key in ("header_row", "first_row", "last_row") if key in data}
    kinds = {
        name: (kind.get("relative", False), Decimal(kind["k"]))
        for name, kind in data.get("uncertainty_kinds", {}).items()
    }
    return Layout(
        headers=tuple(data.get("headers", ())),
        encoding=data.get("encoding"),
        separator="\t" if data.get("separator") == "tab" else data.get("separator"),
        sheet=data.get("sheet"),
        decimal_mark=DECIMAL_MARKS.get(data.get("decimal_mark", "")),
        thousands=data.get("thousands", True),
        date_order=data.get("date_order", ""),
        inclusive=data.get("less_than") == "inclusive",
        header_row=rows.get("header_row"),
        first_row=rows.get("first_row", 0),
        last_row=rows.get("last_row"),
        columns=_lists(data.get("columns", {})),
        ignore=tuple(data.get("ignore", ())),
        carried=tuple(data.get("carried", ())),
        describes=data.get("describes", {}),
        judged=data.get("judged", ""),
        fill_down=tuple(data.get("fill_down", ())),
        only=_lists(data.get("only", {})),
        skip=_lists(data.get("skip", {})),
        constants=data.get("constants", {}),
        wide=_wide(data),
        qualifiers=data.get("qualifiers", {}),
        uncertainty_kinds=kinds,
        words=frozenset(map(fold, data.get("words", ()))),
        footnotes=tuple(data.get("footnotes", ())),
        header_meanings={
            header: HeaderMeaning(**each | {"k": Decimal(each["k"]) if "k" in each else None})
            for header, each in data.get("header_meanings", {}).items()
        },
        values={name: _lists(each) for name, each in data.get("values", {}).items()},
    )


def _lists(data: Mapping[str, Any]) -> Lists:
    return {name: as_tuple(values) for name, values in data.items()}


def _wide(data: Mapping[str, Any]) -> Wide | None:
    shape = next((shape for shape in ("wide", "crosstab") if shape in data), None)
    if shape is None:
        return None
    given = data[shape]
    return Wide(
        first=given.get("from", ""),
        last=given.get("to"),
        rows={name: int(row) if str(row).isdecimal() else row for name, row in given.get("rows", {}).items()},
        beside=given.get("beside", {}),
        partners={
            header: Partner(each) if isinstance(each, str) else Partner(**each)
            for header, each in given.get("partners", {}).items()
        },
        excepted=tuple(given.get("except", ())),
        grouped=given.get("grouped", shape == "crosstab"),
        crosstab=shape == "crosstab",
    )


def layout_data(layout: Layout) -> dict[str, Any]:
    """The layout as its file holds it, without what need not be said."""
    kinds = layout.uncertainty_kinds
    data: dict[str, Any] = {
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
        "columns": _one_or_list(layout.columns),
        "ignore": list(layout.ignore),
        "carried": list(layout.carried),
        "describes": dict(layout.describes),
        "judged": layout.judged,
        "fill_down": list(layout.fill_down),
        "only": {header: list(values) for header, values in layout.only.items()},
        "skip": {header: list(values) for header, values in layout.skip.items()},
        "constants": dict(layout.constants),
        "qualifiers": dict(layout.qualifiers),
        "uncertainty_kinds": {name: {"relative": relative, "k": str(k)} for name, (relative, k) in kinds.items()},
        "words": sorted(layout.words),
        "footnotes": list(layout.footnotes),
        "header_meanings": {
            header: _filled(vars(each) | {"k": each.k and str(each.k)})
            for header, each in layout.header_meanings.items()
        },
        "values": {name: _one_or_list(each) for name, each in layout.values.items()},
    }
    data = _filled(data) | ({"thousands": False} if layout.decimal_mark and not layout.thousands else {})
    if wide := layout.wide:
        across = {"from": wide.first, "to": wide.last, "except": list(wide.excepted), "rows": dict(wide.rows)}
        partners = {key: each.field if each.of == "left" else each._asdict() for key, each in wide.partners.items()}
        data[layout.shape] = _filled(across | {"beside": dict(wide.beside), "partners": partners})
        data[layout.shape]["grouped"] = wide.grouped
    return data


def _one_or_list(lists: Lists) -> dict[str, str | list[str]]:
    return {name: texts[0] if len(texts) == 1 else list(texts) for name, texts in lists.items()}


def _filled(data: Mapping[str, Any]) -> dict[str, Any]:
    return {key: value for key, value in data.items() if value}
