"""Opening a job's file of results: the layout that applies, and what the job expects of the table."""

from collections.abc import Iterable
from dataclasses import replace
from pathlib import Path

from guardband.base.messages import Message
from guardband.base.problems import GuardbandError
from guardband.base.storage import read_bytes, shown_path
from guardband.base.yaml_document import LARGEST_FILE, read_document
from guardband.judging.criteria import Criteria
from guardband.judging.request import Request
from guardband.requirements.entries import Entry
from guardband.requirements.specification import Specification
from guardband.tables.account import Expected
from guardband.tables.layout import DECIMAL_MARKS, Layout, build_layout
from guardband.tables.table import Table
from guardband.tables.table_file import read_table, usable
from guardband.workspace.catalogue import yaml_files


def open_results(criteria: Criteria, path: Path, name: str) -> Table:
    return usable(read_results(criteria, path, name))


def read_results(criteria: Criteria, path: Path, name: str) -> Table:
    """Even a file that cannot be judged gives a table, whose account says why."""
    request = criteria.request
    expected = replace(
        expected_by(criteria.specifications.values()),
        unneeded=() if criteria.contract else ("date",),
        headers=tuple(criteria.headers),
        dated=bool(criteria.contract and not request.day),
    )
    named = criteria.file("layout", request.layout) if request.layout else None
    return read_as_asked(path, name, request, expected, named or criteria.catalogue.root / "layouts")


def expected_by(specifications: Iterable[Specification]) -> Expected:
    specifications = list(specifications)
    entries = [entry for each in specifications for entry in each.entries]
    return Expected(
        unneeded=("date",),
        parameters=tuple(dict.fromkeys(name for entry in entries for name in (*entry.names, *entry.members))),
        tolerances=tuple(name for entry in entries if _lies_about_zero(entry) for name in entry.names),
        headers=tuple(header for each in specifications for header in each.headers),
    )


def _lies_about_zero(entry: Entry) -> bool:
    if "of" in entry.formulas:
        return entry.formulas["of"].text == "0"
    limit = entry.limit
    return limit is not None and (
        limit.bare or (limit.kind == "two-sided" and (limit.lower or 0) <= 0 <= (limit.upper or 0))
    )


def read_as_asked(path: Path, name: str, request: Request, expected: Expected, layouts: Path) -> Table:
    """`layouts` is the file of the layout that the request names, or else the folder of those that may be found."""
    if request.layout:
        return read_table(path, name, _with_options(_read(layouts), request), expected)
    saved, broken = [], []
    for file in yaml_files(layouts):
        try:
            saved += [_with_options(_read(file), request)] if b"headers:" in read_bytes(file, LARGEST_FILE) else []
        except GuardbandError:
            broken.append(Message("reading.layout_broken", name=shown_path(file)))
    table = read_table(path, name, _with_options(Layout(), request), expected, saved)
    table.doubts += [] if table.layout.path else broken
    return table


def _read(path: Path) -> Layout:
    return replace(build_layout(read_document(path)), path=path)


def _with_options(layout: Layout, request: Request) -> Layout:
    """A column that an option gives to one field is no longer another's, nor ignored."""
    named = {name: (header,) if header else () for name, header in request.columns.items()}
    taken = set(request.columns.values()) if layout.headers else set()
    kept = {name: keys for name, keys in layout.columns.items() if not taken.intersection(keys)}
    return replace(
        layout,
        columns=kept | named,
        sheet=request.sheet or layout.sheet,
        encoding=request.encoding or layout.encoding,
        decimal_mark=DECIMAL_MARKS.get(request.decimal_mark or "") or layout.decimal_mark,
    )
