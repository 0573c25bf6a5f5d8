"""Opening a job's file of results: the layout that applies, and what the job needs of the table."""

from dataclasses import replace
from pathlib import Path

from guardband.judging.criteria import Criteria
from guardband.problems import Place, refusal
from guardband.reading.layout import DECIMAL_MARKS, Layout, build_layout
from guardband.reading.meaning.headers import listed
from guardband.reading.opening import open_table
from guardband.reading.table import Table
from guardband.yamlfiles.document import read_document


def layout_for(criteria: Criteria) -> Layout:
    """The layout that the request names, with its options on top."""
    request = criteria.request
    path = criteria.file("layout", request.layout) if request.layout else None
    layout = build_layout(read_document(path)) if path else Layout()
    named = {name: (header,) if header else () for name, header in request.columns.items()}
    return replace(
        layout,
        path=path,
        columns={**layout.columns, **named},
        sheet=request.sheet or layout.sheet,
        encoding=request.encoding or layout.encoding,
        decimal_mark=DECIMAL_MARKS.get(request.decimal_mark or "") or layout.decimal_mark,
    )


def open_results(criteria: Criteria, path: Path, name: str) -> Table:
    layout = layout_for(criteria)
    table = open_table(
        path,
        name,
        layout,
        unneeded=() if criteria.contract else ("date",),
        dated=bool(criteria.contract and not criteria.request.day),
    )
    known = table.columns.keys() | layout.constants.keys()
    if not known & {"limit", "lower", "upper"}:
        if not criteria.specifications:
            raise refusal("reading.no_limits", Place(name), headers=listed(table.headers))
        if "parameter" not in known:
            raise refusal("reading.column_missing", Place(name), field="parameter", headers=listed(table.headers))
    if not table.count:
        raise refusal("reading.no_rows", Place(name))
    return table
