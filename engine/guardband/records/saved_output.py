"""Saving a job's output together with its record, so that each file is either whole or absent."""

import zipfile
from collections.abc import Iterator
from contextlib import ExitStack, closing, contextmanager
from pathlib import Path
from typing import BinaryIO

from guardband.base.problems import Place, refusal
from guardband.base.storage import atomic, shown_path
from guardband.records.record_writer import DECISIONS, RecordWriter
from guardband.reports.output import Output, format_of, protect


def save_output(output: Output, path: Path, record: Path | None = None) -> None:
    """The extension of `path` gives the format. No input and no record is ever written over."""
    name, job = format_of(path), output.job
    protect(path, job.source, record, *(each.path for each in job.criteria.specifications))
    if path.is_file() and _is_record(path):
        raise refusal("files.exists", Place(shown_path(path)))
    output.check_size(name)
    with recording(output, record), atomic(path) as file:
        output.write(name, file)


@contextmanager
def recording(output: Output, path: Path | None) -> Iterator[None]:
    """The record is written along with the first pass over the rows, and takes its name last."""
    with ExitStack() as stack:
        if path:
            file = stack.enter_context(atomic(path, replace=False))
            stack.enter_context(output.recording(stack.enter_context(closing(RecordWriter(output.job, file)))))
        yield


def write_record(output: Output, file: BinaryIO) -> None:
    """The record alone. `output` learns its digest, for a document to print."""
    with closing(RecordWriter(output.job, file)) as record, output.recording(record):
        pass


def _is_record(path: Path) -> bool:
    """A record may have been given any name."""
    try:
        with zipfile.ZipFile(path) as archive:
            return DECISIONS in archive.namelist()
    except (zipfile.BadZipFile, OSError):
        return False
