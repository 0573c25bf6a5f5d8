"""A record's input, read as nearly as release 1.0.0 read it."""

import json
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from typing import Any

from guardband.base.problems import GuardbandError
from guardband.base.yaml_document import read_document
from guardband.judging.criteria import Criteria
from guardband.judging.job import Job
from guardband.records.differences import Stored
from guardband.records.record import Record
from guardband.tables.formats.files import grids_of


def as_first_read(record: Record, first: Stored) -> Job:
    """Without the columns that the `first` decision shows to have been only carried along, and from its sheet."""
    request, layout = record.request, record.folder / "first-release.yaml"
    data: dict[str, Any] = {"format": 1}
    if request.layout:
        data |= read_document(record.file("layout", request.layout)).data
    data["ignore"] = [*data.get("ignore", ()), *first["extra"]]
    layout.write_text(json.dumps(data, ensure_ascii=False), encoding="utf-8")

    def job(sheet: str | None) -> Job:
        asked = replace(request, layout=layout.name, sheet=sheet)
        return record.job(
            Criteria(
                asked, record.catalogue(), lambda kind, name: layout if kind == "layout" else record.file(kind, name)
            )
        )

    for sheet in () if request.sheet or "sheet" in data else _sheets(record):
        with suppress(GuardbandError):
            if _starts_with(candidate := job(sheet), first):
                return candidate
    return job(request.sheet)


def rows_left_out(job: Job) -> dict[int, list[str]]:
    """The cells of each row that the job takes for no result."""
    table = job.table
    numbers = table.account.left_out if table.account else {}
    grids = grids_of(job.path, job.name, [], encoding=table.layout.encoding, separator=table.separator or None)
    grid = next(grid for grid in grids if grid.sheet == table.sheet)
    return {number: cells for number, cells in grid.lines() if number in numbers}


def _sheets(record: Record) -> Iterator[str]:
    """Release 1.0.0 chose among several by other signs, and would take a hidden one."""
    source = record.manifest["input"]
    grids = grids_of(record.members[source["member"]], source["name"], [], encoding=record.request.encoding)
    return (grid.sheet for grid in grids if grid.sheet and grids[1:])


def _starts_with(job: Job, first: Stored) -> bool:
    decision = next(iter(job)).to_dict()
    return all(decision[name] == first[name] for name in ("row", "sample", "parameter", "result"))
