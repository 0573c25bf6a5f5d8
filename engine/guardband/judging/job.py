"""One request on one file or one typed result."""

import os
import shutil
import tempfile
import weakref
from collections.abc import Iterator, Mapping
from contextlib import nullcontext, suppress
from pathlib import Path
from typing import BinaryIO

from guardband.judging.decisions import Decision
from guardband.judging.reader import Reader
from guardband.judging.request import Terms
from guardband.messages import Message
from guardband.problems import Place, refusal
from guardband.reading.meaning.headers import listed
from guardband.reading.table import single_row
from guardband.storage import cannot_read, shown_path


class Job:
    """Works on its own copy of the input, so every pass, and the record, sees the same bytes."""

    def __init__(self, terms: Terms, source: Path | BinaryIO, name: str | None = None) -> None:
        # Imported here, as one typed result needs none of the readers.
        from guardband.reading.opening import open_table

        self.terms, self.lang = terms, terms.lang
        self.name = name or (shown_path(source) if isinstance(source, Path) else "-")
        self.source = source if isinstance(source, Path) else None
        self.path = self._copy(source)
        self.table = table = open_table(
            self.path,
            self.name,
            terms.layout,
            unneeded=() if terms.contract else ("date",),
            dated=bool(terms.contract and not terms.request.day),
        )
        known = table.columns.keys() | terms.layout.constants.keys()
        if not known & {"limit", "lower", "upper"}:
            if not terms.specifications:
                raise refusal("reading.no_limits", Place(self.name), headers=listed(table.headers))
            if "parameter" not in known:
                raise refusal(
                    "reading.column_missing", Place(self.name), field="parameter", headers=listed(table.headers)
                )
        if not table.count:
            raise refusal("reading.no_rows", Place(self.name))
        self.reader = Reader(terms, table)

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
        return [*self.terms.notices, *self.table.notices]

    def __iter__(self) -> Iterator[Decision]:
        # A generator, so that the job and its copy live as long as the loop does.
        yield from map(self.reader.decision, self.table.entries())


def _remove(name: str, owner: int) -> None:
    if os.getpid() == owner:
        with suppress(OSError):
            os.unlink(name)


def decide_one(terms: Terms, fields: Mapping[str, str], others: Mapping[str, str] | None = None) -> Decision:
    table = single_row(fields, others or {}, terms.layout.decimal_mark)
    return Reader(terms, table).decision(next(table.entries()))
