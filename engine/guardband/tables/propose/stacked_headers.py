"""Joining a header of several rows into one, in a table with one result a row."""

import re
from collections.abc import Sequence

from guardband.core.quantities import units
from guardband.core.quantities.fields import NUMERIC_FIELDS
from guardband.tables.layout import Layout
from guardband.tables.propose.first_rows import Top, is_result
from guardband.tables.propose.header_words import candidates, name_and_unit, read_header

_PARTS_OF_RESULT = ("result", "uncertainty", "unit", "qualifier", "flag", "sign")


def stacked_rows(top: Top, row: int, layout: Layout) -> list[int]:
    """The rows that make up the header found at `row`."""
    rows, width = [row], len(top.rows[row])
    above = top.row(row - 1, width)
    lacking = [upper for upper, own in zip(above, top.rows[row], strict=True) if not own and read_header(upper).field]
    if lacking and not layout.header_row and _subdivides(above, top.rows[row], layout):
        rows.insert(0, row - 1)
    elif row + 1 in top.rows and _subdivides(top.row(row), top.row(row + 1), layout):
        rows.append(row + 1)
    headers = stacked_headers(top, rows)
    if holds_units(headers, top.row(rows[-1] + 1, len(headers)), layout):
        rows.append(rows[-1] + 1)
    return rows


def stacked_headers(top: Top, rows: Sequence[int], width: int = 0) -> list[str]:
    width = width or max(len(top.rows[rows[0]]), *(_filled_width(top.rows[number]) for number in rows))
    headers, groups = top.row(rows[0], width), top.spread(rows[0])
    for number in rows[1:]:
        cells = top.row(number, width)
        headers = [
            _joined(header, cell, group)
            for header, cell, group in zip(headers, cells, groups + [""] * width, strict=False)
        ]
    return headers


def _filled_width(cells: list[str]) -> int:
    return max(at for at, cell in enumerate(cells, 1) if cell) if any(cells) else 0


def _joined(header: str, cell: str, group: str) -> str:
    """`group` is the heading that stands over this column, and perhaps over others."""
    if cell in ("", "-", header):
        return header
    own, over = read_header(cell), read_header(header or group)
    if own.side and "limit" in (over.field, over.likely):
        return f"{header or group} ({cell})"
    if units.is_known(cell):
        return f"{header} [{cell.strip('[]')}]"
    if not header or ((own.field or own.likely) and cell[0] not in "(["):
        inherits = over.unit and not own.unit and not own.percent and (own.field or own.likely) in NUMERIC_FIELDS
        return f"{cell} [{name_and_unit(header or group)[1] or over.unit}]" if inherits else cell
    return f"{header} {cell}"


def _subdivides(headers: list[str], row: list[str], layout: Layout) -> bool:
    """Under `Result` stand `value` and `uncertainty`; or under `Limit`, `min.` and `max.`"""
    named = candidates(headers, layout.columns, layout.ignore)
    labels = [at for field in ("sample", "parameter") for at in named.get(field, ())]
    own = [read_header(cell) for cell, header in zip(row, headers, strict=True) if cell not in ("", "-", header)]
    parts = sum(bool(each.field or each.side or each.likely in _PARTS_OF_RESULT) for each in own)
    has_data = any(is_result(cell) for cell in row if cell != "-") or any(
        row[at] not in ("", headers[at]) for at in labels
    )
    return parts > 1 and not has_data and not all(headers)


def holds_units(headers: Sequence[str], row: Sequence[str], layout: Layout) -> bool:
    """A second header row: only units such as `[mg/l]`, under numeric columns, and the header's merged cells."""
    named = candidates(headers, layout.columns, layout.ignore)
    labels = {at for field in ("sample", "parameter", "unit") for at in named.get(field, ())}
    cells = [(at, cell) for at, cell in enumerate(row) if cell not in ("", "-")]
    said = [(at, cell) for at, cell in cells if cell != headers[at]]
    # Units under every numeric column are a header, whatever stands under the others.
    numeric = [at for field, columns in named.items() if field in NUMERIC_FIELDS for at in columns]
    if len(numeric) > 1 and all(_is_unit(row[at]) for at in numeric):
        return True
    is_dashes = not cells and "-" in row and bool(labels) and not any(row[at] for at in labels)
    return (bool(cells) or is_dashes) and all(
        _is_unit(cell) and (at not in labels or cell[0] in "([") for at, cell in said
    )


def _is_unit(cell: str) -> bool:
    return units.is_known(cell) or bool(re.fullmatch(r"[(\[]\D.*[)\]]", cell))
