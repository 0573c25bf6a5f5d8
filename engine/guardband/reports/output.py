"""Writing a job's decisions in the format that was asked for."""

from collections import deque
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path
from typing import BinaryIO, Protocol

from guardband.base.messages import Message, say
from guardband.base.problems import Place, did_you_mean, refusal
from guardband.base.storage import shown_path
from guardband.judging.decision import Decision
from guardband.judging.job import Job
from guardband.reports.content.annex import annex
from guardband.reports.content.document_faults import document_faults
from guardband.reports.content.report_facts import is_draft, without_source
from guardband.reports.presentation import Presentation, settled
from guardband.reports.render.csv_lines import csv_format
from guardband.reports.report import Issue, Report
from guardband.reports.stream import JSON_ARRAY, JSON_LINES, Format, Summary, json_line, stream

# The most results in each kind of document; these are built in memory. The other formats stream.
MOST_ROWS = {"pdf": 5000, "docx": 5000, "html": 20_000, "xlsx": 100_000}
MOST_ON_SCREEN = 2000
FILE_FORMATS = ("csv", "json", "jsonl", *MOST_ROWS)
_NO_OUTPUT = Format(lambda decisions: [])


def format_of(path: Path, known: tuple[str, ...] = FILE_FORMATS) -> str:
    if (suffix := path.suffix.lower()[1:]) not in known:
        raise refusal(
            "report.unknown_extension", Place(shown_path(path)), did_you_mean("", [f".{name}" for name in known])
        )
    return suffix


def protect(target: Path, *inputs: Path | None) -> None:
    if any(
        path and (path.resolve() == target.resolve() or (path.exists() and target.exists() and path.samefile(target)))
        for path in inputs
    ):
        raise refusal("report.would_replace_input", Place(shown_path(target)))


def stream_format(job: Job, name: str) -> Format:
    return csv_format(job.table, job.lang) if name == "csv" else JSON_ARRAY if name == "json" else JSON_LINES


class Recorder(Protocol):
    """Takes a job's decisions as JSON Lines, and gives the digest of the record that it made of them."""

    def add(self, block: bytes) -> None: ...

    def finish(self) -> str: ...


class Output:
    """Writes one job's decisions, in any format.

    `advance` is told of rows done.

    `warnings` tell what is amiss with the document that was written.
    """

    def __init__(
        self,
        job: Job,
        *,
        parallel: bool = False,
        advance: Callable[[int], None] | None = None,
        issue: Issue | None = None,
        presentation: Presentation | None = None,
    ) -> None:
        self.job, self.parallel, self.advance, self.issue = job, parallel, advance, issue
        self.presentation = presentation or Presentation()
        self.warnings: list[Message] = []
        self.summary = Summary()
        self.record_digest: str | None = None
        self._record: Recorder | None = None

    def blocks(self, form: Format, *, to_file: bool) -> Iterator[bytes]:
        self.summary, record = Summary(), self._record
        yield from stream(
            self.job,
            form,
            self.summary,
            to_file=to_file,
            parallel=self.parallel,
            advance=self.advance,
            record=record.add if record else None,
        )
        self._finish_record()

    @contextmanager
    def recording(self, record: Recorder) -> Iterator[None]:
        """Whatever is written inside this also feeds the record, which then has its digest in `record_digest`."""
        self._record = record
        yield
        if self._record:
            deque(self.blocks(_NO_OUTPUT, to_file=False), maxlen=0)

    def _finish_record(self, decisions: Iterable[Decision] = ()) -> None:
        """`decisions` are given where the record has not had them from a stream."""
        if record := self._record:
            for decision in decisions:
                record.add(json_line(decision))
            self.record_digest, self._record = record.finish(), None

    def check_size(self, name: str) -> None:
        if self.job.table.count > MOST_ROWS.get(name, self.job.table.count):
            raise refusal("report.too_many_rows", format=name.upper(), most=MOST_ROWS[name], count=self.job.table.count)

    def write(self, name: str, file: BinaryIO) -> None:
        if name not in MOST_ROWS:
            file.writelines(self.blocks(stream_format(self.job, name), to_file=True))
            return
        self.check_size(name)
        report = self._report()
        self.warnings = [Message("report.name_the_source")] if without_source(report) else []
        if not self.issue and name != "xlsx":
            contract = self.job.criteria.contract
            self.warnings += [each.message for each in document_faults(report, contract.client if contract else "")]
        self.warnings += WRITERS[name](report, file, self.advance or (lambda rows: None))

    def text(self, *, colour: bool, brief: bool) -> Iterator[bytes]:
        """For people at a terminal. A file too long to read as an annex streams, a result at a time."""
        from guardband.reports.render.job_text import table_format

        if brief or self.job.table.count > MOST_ON_SCREEN:
            two_digits = bool(settled(self.presentation, self.job).round)
            yield from self.blocks(table_format(self.job, colour, not brief, two_digits=two_digits), to_file=False)
            return
        from guardband.reports.render.job_text import annex_text

        report = self._report()
        report = replace(report, presentation=replace(report.presentation, side_by_side=False))
        mark = say("report.draft_mark", report.lang) * is_draft(report)
        for text in annex_text(annex(report, self.advance, diagrams=False), colour, mark):
            yield text.encode(errors="replace")

    def _report(self) -> Report:
        decisions = list(self.job)
        self.summary, presentation = Summary.of(decisions), settled(self.presentation, self.job, decisions)
        self._finish_record(decisions)
        return Report(self.job, decisions, presentation, self.issue, self.record_digest)


Advance = Callable[[int], None]


def _pdf(report: Report, file: BinaryIO, advance: Advance) -> list[Message]:
    from guardband.reports.attached_data import ATTACHMENT, attached_data
    from guardband.reports.render.pdf import Attachment, typeset

    warnings: list[Message] = []
    # A preview has no record, and must not verify as a report.
    is_issued = report.issue and report.record
    data = Attachment(ATTACHMENT, say("signed.attachment", report.lang), attached_data(report)) if is_issued else None
    file.write(typeset(report.layouts, "annex.typ", annex(report, advance), len(report.decisions), warnings, data))
    return warnings


def _html(report: Report, file: BinaryIO, advance: Advance) -> list[Message]:
    page = report.layouts.page("annex.html.j2", annex(report, advance), len(report.decisions))
    file.write(page.encode(errors="replace"))
    return []


def _docx(report: Report, file: BinaryIO, advance: Advance) -> list[Message]:
    from guardband.reports.render.word import write_word

    write_word(report.layouts, annex(report, advance, diagrams=False), file)
    return []


def _xlsx(report: Report, file: BinaryIO, advance: Advance) -> list[Message]:
    from guardband.reports.render.workbook import write_workbook

    return write_workbook(report, file, advance)


WRITERS = {"pdf": _pdf, "html": _html, "docx": _docx, "xlsx": _xlsx}
