"""Results that a program holds in memory. They are written as a table, and then read like any file."""

import json
import os
import tempfile
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import replace
from difflib import get_close_matches
from fractions import Fraction
from io import BytesIO
from numbers import Number
from pathlib import Path
from typing import Any, BinaryIO, cast

from guardband.api.arguments import Name
from guardband.base.problems import refusal
from guardband.base.storage import also_readable
from guardband.core.quantities.fields import POINT_FIELDS
from guardband.core.quantities.number_text import rounded, write_value
from guardband.judging.criteria import Request
from guardband.tables.formats.grid import NumberCell
from guardband.tables.formats.program_rows import rows_file
from guardband.tables.headers import FIELDS, FURTHER_FIELDS, UNIT_FIELDS
from guardband.tables.propose.header_words import resembles
from guardband.tables.propose.margins import said_by

Rows = Iterable[Mapping[str, Any]]
Results = Name | BinaryIO | Rows
_NAMED = (*FIELDS, *POINT_FIELDS, *UNIT_FIELDS)
# How pandas and NumPy print a value that is missing.
_MISSING = ("nan", "NaN", "NaT", "<NA>")


@contextmanager
def opened(results: Results, request: Request) -> Iterator[tuple[Path | BinaryIO, Request]]:
    """What a job is made from. Rows bring a layout of their own, unless one of their keys may be meant for a field."""
    if isinstance(results, str | os.PathLike):
        yield Path(results), request
    elif hasattr(results, "read"):
        yield cast(BinaryIO, results), request
    else:
        rows = [_cells(row) for row in (results if isinstance(results, Iterable) else [results])]
        if not any(rows):
            raise refusal("given_rows.none")
        for number in (number for number, row in enumerate(rows, 2) if not "".join(row.values()).strip()):
            raise refusal("given_rows.empty", row=number)
        keys = list(dict.fromkeys(key for row in rows for key in row))
        is_plain = "result" in keys and not any(_may_be_a_field(key) for key in keys if key not in _NAMED)
        with tempfile.TemporaryDirectory(prefix="guardband-") as folder, also_readable(Path(folder)):
            if is_plain and not request.layout:
                (layout := Path(folder, "rows.yaml")).write_text(_layout(keys), encoding="utf-8", errors="replace")
                request = replace(request, layout=str(layout))
            yield BytesIO(rows_file([keys, *([row.get(key, "") for key in keys] for row in rows)])), request


def _cells(row: object) -> dict[str, str]:
    if not isinstance(row, Mapping):
        raise refusal("given_rows.not_a_mapping", kind=type(row).__name__)
    for key in (str(key) for key in row if not str(key).isprintable()):
        raise refusal("given_rows.bad_key", key=ascii(key[:60]))
    return {str(key): _cell(value) for key, value in row.items()}


def _cell(value: object) -> str:
    if isinstance(value, str):
        return str(value)
    if str(value) in _MISSING:
        return ""
    # With fewer digits, a fraction just above its limit would be rounded onto it.
    text = rounded(value, 30) if isinstance(value, Fraction) else write_value(value)
    return NumberCell(text) if isinstance(value, Number) else text


def _layout(keys: list[str]) -> str:
    """As JSON, which is YAML too."""
    columns, own = {key: key for key in keys if key in _NAMED}, [key for key in keys if key not in _NAMED]
    layout = {"format": 1, "header_row": 1, "columns": columns, "carried": list(filter(str.strip, own))}
    return json.dumps({name: value for name, value in layout.items() if value}, ensure_ascii=False)


def _may_be_a_field(key: str) -> bool:
    is_misspelt = get_close_matches(key.lower()[:100], (*FIELDS, *FURTHER_FIELDS), cutoff=0.8)
    return bool(said_by(key) or is_misspelt or resembles(key, "uncertainty") or resembles(key, "flag"))
