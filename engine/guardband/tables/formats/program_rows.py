"""Rows that a program gave, as the file that a record keeps of them: after the first line, a JSON array for each row.

As in a workbook, a number is told from a text, so no decimal mark of the texts can change it. It keeps its digits.
"""

import json
import re
from collections.abc import Iterable, Sequence

from guardband.tables.formats.grid import Grid, NumberCell
from guardband.tables.formats.sheets import Sheet, loaded_grid

FIRST_LINE = b"guardband rows 1\n"
_NUMBER = re.compile(r"-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][-+]?[0-9]+)?")


def rows_file(rows: Iterable[Sequence[str]]) -> bytes:
    def written(cell: str) -> str:
        return (
            cell if isinstance(cell, NumberCell) and _NUMBER.fullmatch(cell) else json.dumps(cell, ensure_ascii=False)
        )

    return FIRST_LINE + "".join(f"[{', '.join(map(written, row))}]\n" for row in rows).encode(errors="replace")


def rows_grids(content: bytes, name: str) -> list[Grid]:
    sheet = Sheet()
    for number, line in enumerate(content.removeprefix(FIRST_LINE).splitlines(), 1):
        for column, cell in enumerate(json.loads(line, parse_float=NumberCell, parse_int=NumberCell)):
            if not isinstance(cell, str):
                raise ValueError(f"row {number}, column {column + 1}")
            sheet.put(number, column, cell)
    return [loaded_grid(name, "rows", sheet)]
