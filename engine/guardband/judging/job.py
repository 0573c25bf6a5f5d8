"""A job: opening one file of results, and deciding all of it under one request."""

import os
import shutil
import tempfile
import weakref
from collections import Counter
from collections.abc import Iterable, Iterator
from contextlib import nullcontext, suppress
from dataclasses import replace
from datetime import date
from functools import cache, cached_property
from itertools import islice
from pathlib import Path
from typing import BinaryIO, TypeVar

from guardband.base.messages import Message
from guardband.base.problems import GuardbandError, Place, did_you_mean, refusal
from guardband.base.storage import cannot_read, read_bytes, shown_path
from guardband.base.yaml_document import LARGEST_FILE, read_document
from guardband.core.quantities.numerals import DECIMAL_MARKS
from guardband.judging.criteria import Criteria, Request
from guardband.judging.decision import Decision
from guardband.judging.document_doubts import day_in, drafts_in_use, idle_exceptions, waiting_drafts
from guardband.judging.row_decider import RowDecider
from guardband.judging.samples.sample_decider import SampleDecider
from guardband.requirements.specification import Specification
from guardband.requirements.specification_entry import Entry
from guardband.tables.account import DOUBT, NOTICE, STRICT_DOUBT, Expected, remark
from guardband.tables.layout import Layout
from guardband.tables.layout_file import build_layout
from guardband.tables.read.result_reader import ResultReader
from guardband.tables.read.table_reader import read_file
from guardband.tables.table import Row, Table
from guardband.tables.table_file import read_table, telling, usable
from guardband.workspace.catalogue import yaml_files


def read_results(criteria: Criteria, path: Path, name: str) -> Table:
    """Even a file that cannot be judged gives a table, whose account says why."""
    request, is_dated = criteria.request, criteria.needs_dates and not _deciding_date(criteria)
    expected = replace(
        expected_by(criteria.specifications),
        unneeded=() if is_dated else ("date",),
        headers=tuple(criteria.headers),
        dated=is_dated and not request.day,
    )
    named = criteria.file("layout", request.layout) if request.layout else None
    return read_as_asked(path, name, request, expected, named or criteria.catalogue.root / "layouts")


def _deciding_date(criteria: Criteria) -> str:
    return criteria.contract.deciding_date if criteria.contract else ""


def _dated_by(table: Table, detail: str) -> Table:
    """The date that the contract goes by becomes the results' date. A plain "Date" is that of sampling."""
    usual, described = table.columns.get("date"), table.described
    is_plain = detail == "sampled_on" and usual not in described.values()
    at = described.get(detail, usual if is_plain else None)
    others = {name: column for name, column in table.columns.items() if name != "date"}
    return replace(table, columns=others if at is None else others | {"date": at})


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
            broken.append(remark(DOUBT, "layout_broken", name=shown_path(file)))
    table = read_table(path, name, _with_options(Layout(), request), expected, saved)
    return table if table.layout.path else telling(table, broken)


def _read(path: Path) -> Layout:
    return replace(build_layout(read_document(path)), path=path)


def _with_options(layout: Layout, request: Request) -> Layout:
    """A column that an option gives to one field is no longer another's, nor ignored."""
    named = {name: (header,) if header else () for name, header in request.columns.items()}
    taken = set(request.columns.values()) if layout.headers else set()
    mark = DECIMAL_MARKS.get(request.decimal_mark or "")
    kept = {name: keys for name, keys in layout.columns.items() if not taken.intersection(keys)}
    return replace(
        layout,
        columns=kept | named,
        sheet=request.sheet or layout.sheet,
        encoding=request.encoding or layout.encoding,
        decimal_mark=mark or layout.decimal_mark,
        thousands=bool(mark) or layout.thousands,
        carried=tuple(key for key in layout.carried if key not in taken),
    )


Item = TypeVar("Item")
# What a worker takes at a time. Each decision is made only when it is asked for. It is a generator, since `map` would
# take a stray StopIteration for the end, and lose the other rows in silence.
Decisions = Iterator[Decision]

_SAMPLES_IN_A_BLOCK = 100
_MOST_TOLD = 100


class Job:
    """One file of results with the criteria to judge it by. Iterate over it for the decisions.

    Works on its own copy of the input, so every pass, and the record, sees the same bytes. Given a complete
    `layout`, as a record holds one, it guesses nothing.
    """

    def __init__(
        self, criteria: Criteria, source: Path | BinaryIO, name: str | None = None, layout: Layout | None = None
    ) -> None:
        self.criteria, self.lang = criteria, criteria.lang
        self.name = name or (shown_path(source) if isinstance(source, Path) else "-")
        self.source = source if isinstance(source, Path) else None
        self.path = self._copy(source)
        if layout:
            table = read_file(self.path, self.name, layout, criteria.headers)
        else:
            table = usable(read_results(criteria, self.path, self.name))
        if detail := _deciding_date(criteria):
            table = _dated_by(table, detail)
        self.table = _only(table, criteria.request.samples)
        self.decider, self.by_sample = RowDecider(criteria, self.table), None
        if any(each.members for each in criteria.specifications):
            self.by_sample = SampleDecider(self.decider)
            self.decider.known = self.by_sample.known

    def _copy(self, source: Path | BinaryIO) -> Path:
        handle, name = tempfile.mkstemp(prefix="guardband-")
        weakref.finalize(self, _remove, name, os.getpid())
        try:
            with (
                open(handle, "wb") as copy,
                source.open("rb") if isinstance(source, Path) else nullcontext(source) as original,
            ):
                shutil.copyfileobj(original, copy)
        except OSError as error:
            raise cannot_read(Path(self.name), error) from None
        return Path(name)

    @property
    def notices(self) -> list[Message]:
        return [*self.criteria.notices, *self.table.told(NOTICE), *self.doubts]

    @cached_property
    def doubts(self) -> list[Message]:
        """The notices that stop a report from being issued until they are settled or accepted."""
        disagreements = self.by_sample.disagreements() if self.by_sample else iter(())
        return [
            *self.criteria.doubts,
            *self._unused_columns(),
            *self.table.told(DOUBT),
            *islice(disagreements, _MOST_TOLD),
        ]

    @cached_property
    def strict_doubts(self) -> list[Message]:
        """Those that stop only a strict report. They are no part of the `notices`, which documents print."""
        doubtful = self.by_sample.doubtful_members() if self.by_sample else iter(())
        cells_of = cache(self._cells_of)
        of_documents = (
            *idle_exceptions(self.criteria, cells_of),
            *waiting_drafts(self.criteria, self._last_day),
            *drafts_in_use(self.criteria),
        )
        unique = {repr(each): each for each in of_documents}
        return [*self.table.told(STRICT_DOUBT), *islice(doubtful, _MOST_TOLD), *unique.values()]

    def _cells_of(self, header: str) -> set[str]:
        at = self.table.asked_for(header)
        return set() if at is None else {row.cells[at] for row in self.table.rows()}

    def _last_day(self) -> date:
        days = (day_in(text, self.criteria, self.table.layout.date_order) for text in self._cells_of("date"))
        return max(days, default=self.criteria.day)

    def _unused_columns(self) -> list[Message]:
        """The columns of a plain table of limits that choose nothing, as the results lack them."""
        table, specifications = self.table, self.criteria.specifications
        asked = {
            header: each.path.name for each in specifications for entry in each.entries for header, _ in entry.cells
        }
        unused = [each for each in asked if table.asked_for(each) is None]
        return [Message("requirements.limit_column_unused", header=header, name=asked[header]) for header in unused]

    def count(self) -> int:
        """Of decisions, calculated results included."""
        return self.table.count + (self.by_sample.count() if self.by_sample else 0)

    def blocks(self) -> Iterator[Decisions]:
        """Calculated results come last. A block that is not looked into costs little."""
        for rows in self.table.blocks():
            yield (self.decider.decide(row) for row in rows)
        if self.by_sample:
            for samples in _batches(self.by_sample.gathered.samples, _SAMPLES_IN_A_BLOCK):
                yield (decision for sample in samples for decision in self.by_sample.decide(sample))

    def __iter__(self) -> Iterator[Decision]:
        # A generator, so that the job and its copy live as long as the loop does.
        for block in self.blocks():
            yield from block


def _batches(items: Iterable[Item], size: int) -> Iterator[list[Item]]:
    remaining = iter(items)
    while batch := list(islice(remaining, size)):
        yield batch


def _only(table: Table, samples: tuple[str, ...]) -> Table:
    """The table with the rows of these samples alone, and those that name none and so may belong to them."""
    if not samples:
        return table
    labels, blocks = ResultReader(table).labels, table.blocks
    counts = Counter(labels(row)[0] or "" for row in table.rows())
    for name in samples:
        if name not in counts:
            raise refusal(
                "requirements.no_such_sample", Place(table.name), did_you_mean(name, list(counts)[:50]), name=name
            )

    def chosen() -> Iterator[list[Row]]:
        return filter(
            None, ([row for row in block if row.fault or labels(row)[0] in (None, *samples)] for block in blocks())
        )

    return replace(table, blocks=chosen, count=sum(map(len, chosen())))


def _remove(name: str, owner: int) -> None:
    if os.getpid() == owner:
        with suppress(OSError):
            os.unlink(name)
