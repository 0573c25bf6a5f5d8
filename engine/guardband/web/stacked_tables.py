"""Finding several tables that stand one under another in a sheet, to judge one at a time."""

import re
from collections.abc import Callable, Iterator
from contextlib import suppress
from pathlib import Path
from typing import Any, NamedTuple

from guardband.base.problems import GuardbandError
from guardband.base.yaml_document import read_document
from guardband.judging.criteria import Criteria
from guardband.tables.formats.files import grids_of
from guardband.tables.layout import Layout
from guardband.tables.layout_file import build_layout, layout_data
from guardband.tables.propose.header_row import saved_heading, tops_of
from guardband.workspace.catalogue import yaml_files

_MOST_TABLES = 30


class Span(NamedTuple):
    """The rows of one of the tables.

    A table's rows. The `header` of the first table is 0, as it is found by itself; so is the `last` of the last.
    """

    header: int = 0
    last: int = 0

    @classmethod
    def of(cls, text: str) -> "Span":
        found = re.fullmatch("([0-9]{1,7})-([0-9]{1,7})", text)
        return cls(*map(int, found.groups())) if found else cls()

    def __str__(self) -> str:
        return f"{self.header}-{self.last}"


def spans_of(read: Callable[[Span], object]) -> list[Span]:
    """`read` opens a part of the file, and so tells where another table starts. One table alone gives none."""
    spans, header = list[Span](), 0
    while len(spans) < _MOST_TABLES and (following := _next_header(read, header)) > header + 1:
        spans.append(Span(header, following - 1))
        header = following
    return [*spans, Span(header)] if spans else []


def _next_header(read: Callable[[Span], object], header: int) -> int:
    try:
        read(Span(header))
    except GuardbandError as error:
        return next((each.place.line for each in error.problems if each.code == "second_header" and each.place), 0)
    return 0


def span_layout(span: Span, criteria: Criteria, path: Path) -> dict[str, Any]:
    """With all that a remembered layout says of a table with these headers."""
    data = next((layout_data(each) for each in _fitting(span, criteria, path)), {})
    rows = {"header_row": span.header or data.get("header_row"), "last_row": span.last}
    return {key: value for key, value in (data | rows).items() if value and key != "headers"}


def _fitting(span: Span, criteria: Criteria, path: Path) -> Iterator[Layout]:
    request = criteria.request
    named = [criteria.file("layout", request.layout)] if request.layout else []
    for file in named or yaml_files(criteria.catalogue.root / "layouts"):
        with suppress(GuardbandError):
            layout = build_layout(read_document(file))
            grids = grids_of(path, "", [], encoding=request.encoding or layout.encoding, separator=layout.separator)
            heading = saved_heading(tops_of(grids, "", Layout(sheet=request.sheet or layout.sheet)), layout)
            if heading and (heading.row == span.header if span.header else heading.row <= (span.last or heading.row)):
                yield heading.layout
            elif named and not span.header:
                yield layout
