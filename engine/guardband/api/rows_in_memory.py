"""Results that a program holds in memory. They are written as a table, and then read like any file."""

import csv
import json
import os
import tempfile
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import replace
from difflib import get_close_matches
from io import BytesIO, StringIO
from pathlib import Path
from typing import Any, BinaryIO, cast

from guardband.api.arguments import Name
from guardband.base.problems import refusal
from guardband.base.storage import also_readable
from guardband.core.quantities.fields import POINT_FIELDS
from guardband.core.quantities.number_text import write_value
from guardband.core.quantities.result import typed_texts
from guardband.judging.criteria import Request
from guardband.tables.headers import FIELDS, FURTHER_FIELDS, UNIT_FIELDS
from guardband.tables.propose.header_words import resembles
from guardband.tables.propose.margins import said_by

Rows = Iterable[Mapping[str, Any]]
Results = Name | BinaryIO | Rows
_NAMED = (*FIELDS, *POINT_FIELDS, *UNIT_FIELDS)
_LABELS = ("sample", "place", "parameter", "requirement")
# How pandas and NumPy print a value that is missing.
_MISSING = ("nan", "NaN", "NaT", "<NA>")


@contextmanager
def opened(results: Results, request: Request) -> Iterator[tuple[Path | BinaryIO, Request]]:
    """What a job is made from. Rows whose keys are the names of fields bring a layout that says so."""
    if isinstance(results, str | os.PathLike):
        yield Path(results), request
    elif hasattr(results, "read"):
        yield cast(BinaryIO, results), request
    else:
        rows = [_cells(row, request) for row in (results if isinstance(results, Iterable) else [results])]
        if not any(rows):
            raise refusal("given_rows.none")
        keys = list(dict.fromkeys(key for row in rows for key in row))
        with tempfile.TemporaryDirectory(prefix="guardband-") as folder, also_readable(Path(folder)):
            if not request.layout and "result" in keys:
                (layout := Path(folder, "rows.yaml")).write_text(_layout(keys), encoding="utf-8", errors="replace")
                request = replace(request, layout=str(layout))
            yield _table(keys, rows), request


def _cells(row: object, request: Request) -> dict[str, str]:
    if not isinstance(row, Mapping):
        raise refusal("given_rows.not_a_mapping", kind=type(row).__name__)
    return {str(key): _cell(str(key), value, request) for key, value in row.items()}


def _cell(key: str, value: object, request: Request) -> str:
    """A program's 1.200 is never 1200, so it is written 1.200e0 wherever the reader might take it for that."""
    if not isinstance(value, str) and str(value) in _MISSING:
        return ""
    field = key if key in _NAMED else said_by(key)
    is_figure = field not in _LABELS if field else request.decimal_mark == "comma"
    return typed_texts({key: value}).get(key, "") if is_figure else write_value(value)


def _table(keys: list[str], rows: list[dict[str, str]]) -> BinaryIO:
    writer = csv.DictWriter(text := StringIO(), keys, delimiter=";", quoting=csv.QUOTE_ALL)
    writer.writeheader()
    writer.writerows(rows)
    return BytesIO(text.getvalue().encode("utf-8-sig", errors="replace"))


def _layout(keys: list[str]) -> str:
    """As JSON, which is YAML too. A key that may be meant for a field is not listed, so the reader tells of it."""
    columns = {key: key for key in keys if key in _NAMED}
    own = [key for key in keys if key.strip() and not _may_be_a_field(key)]
    layout = {"format": 1, "separator": ";", "header_row": 1, "columns": columns, "carried": own}
    return json.dumps({name: value for name, value in layout.items() if value}, ensure_ascii=False)


def _may_be_a_field(key: str) -> bool:
    is_misspelt = get_close_matches(key.lower()[:100], (*FIELDS, *FURTHER_FIELDS), cutoff=0.8)
    return bool(said_by(key) or is_misspelt or resembles(key, "uncertainty"))
