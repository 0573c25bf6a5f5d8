"""Writing a job's output and its record, so that either is whole or absent."""

from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import BinaryIO

from guardband.documents.issue import Issue
from guardband.judging.job import Job
from guardband.outputs.data import JSON_ARRAY, JSON_LINES, Format, csv_format
from guardband.outputs.streaming import Summary, stream
from guardband.problems import Place, did_you_mean, refusal
from guardband.storage import atomic, shown_path

# The most results in each kind of document; these are built in memory. The other formats stream.
MOST_ROWS = {"pdf": 5000, "html": 20_000, "xlsx": 100_000}
FILE_FORMATS = ("csv", "json", "jsonl", *MOST_ROWS)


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


class Output:
    """`advance` is told of rows done; a record and an output each take one pass over them."""

    def __init__(
        self,
        job: Job,
        *,
        parallel: bool = False,
        advance: Callable[[int], None] | None = None,
        issue: Issue | None = None,
    ) -> None:
        self.job, self.parallel, self.advance, self.issue = job, parallel, advance, issue
        self.summary = Summary()
        self.record_digest: str | None = None

    def blocks(self, form: Format, *, to_file: bool) -> Iterator[bytes]:
        self.summary = Summary()
        return stream(self.job, form, self.summary, to_file=to_file, parallel=self.parallel, advance=self.advance)

    @contextmanager
    def recording(self, path: Path | None) -> Iterator[None]:
        """The record is written first, so that a document can quote its digest, and takes its name last."""
        with ExitStack() as stack:
            if path:
                self.write_record(stack.enter_context(atomic(path, replace=False)))
            yield

    def write_record(self, file: BinaryIO) -> None:
        from guardband.records.writing import write_record

        self.record_digest = write_record(self.job, self.blocks(JSON_LINES, to_file=False), file)

    def check_size(self, name: str) -> None:
        if self.job.table.count > MOST_ROWS.get(name, self.job.table.count):
            raise refusal("report.too_many_rows", format=name.upper(), most=MOST_ROWS[name], count=self.job.table.count)

    def save(self, path: Path, record: Path | None = None) -> None:
        name, criteria = format_of(path), self.job.criteria
        protect(path, self.job.source, record, *(each.path for each in criteria.specifications.values()))
        if path.is_file() and is_record(path):
            raise refusal("files.exists", Place(shown_path(path)))
        self.check_size(name)
        with self.recording(record), atomic(path) as file:
            self.write(name, file)

    def write(self, name: str, file: BinaryIO) -> None:
        if name not in MOST_ROWS:
            file.writelines(self.blocks(stream_format(self.job, name), to_file=True))
            return
        self.check_size(name)
        decisions = list(self.job)
        self.summary = Summary.of(decisions)
        advance = self.advance or (lambda rows: None)
        if name == "xlsx":
            from guardband.documents.workbook import write_workbook

            write_workbook(self.job, decisions, self.record_digest, file, advance)
            return
        from guardband.documents.annex import annex
        from guardband.documents.layouts import DocumentLayouts
        from guardband.documents.pdf import typeset

        layouts = DocumentLayouts(self.job.criteria.catalogue.root)
        content = annex(self.job, decisions, layouts, self.record_digest, advance)
        if issue := self.issue:
            content["footer"] = f"{issue.number} · {content['footer']}"
        if name == "pdf":
            file.write(typeset(layouts, "annex.typ", content, len(decisions)))
        else:
            file.write(layouts.render("annex.html.j2", content, len(decisions)).encode(errors="replace"))


def is_record(path: Path) -> bool:
    """A record may have been given any name, and is never written over."""
    import zipfile

    from guardband.records.writing import DECISIONS

    try:
        with zipfile.ZipFile(path) as archive:
            return DECISIONS in archive.namelist()
    except (zipfile.BadZipFile, OSError):
        return False
