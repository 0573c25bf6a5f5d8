"""One request on one file."""

import os
import shutil
import tempfile
import weakref
from collections.abc import Iterator
from contextlib import nullcontext, suppress
from pathlib import Path
from typing import BinaryIO

from guardband.judging.criteria import Criteria
from guardband.judging.deciding import Decider
from guardband.judging.decisions import Decision
from guardband.messages import Message
from guardband.problems import Place, refusal
from guardband.reading.meaning.headers import listed
from guardband.storage import cannot_read, shown_path


class Job:
    """Works on its own copy of the input, so every pass, and the record, sees the same bytes."""

    def __init__(self, criteria: Criteria, source: Path | BinaryIO, name: str | None = None) -> None:
        # Imported here, as one typed result needs none of the readers.
        from guardband.reading.opening import open_table

        self.criteria, self.lang = criteria, criteria.lang
        self.name = name or (shown_path(source) if isinstance(source, Path) else "-")
        self.source = source if isinstance(source, Path) else None
        self.path = self._copy(source)
        self.table = table = open_table(
            self.path,
            self.name,
            criteria.layout,
            unneeded=() if criteria.contract else ("date",),
            dated=bool(criteria.contract and not criteria.request.day),
        )
        known = table.columns.keys() | criteria.layout.constants.keys()
        if not known & {"limit", "lower", "upper"}:
            if not criteria.specifications:
                raise refusal("reading.no_limits", Place(self.name), headers=listed(table.headers))
            if "parameter" not in known:
                raise refusal(
                    "reading.column_missing", Place(self.name), field="parameter", headers=listed(table.headers)
                )
        if not table.count:
            raise refusal("reading.no_rows", Place(self.name))
        self.decider = Decider(criteria, table)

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
        return [*self.criteria.notices, *self.table.notices]

    def __iter__(self) -> Iterator[Decision]:
        # A generator, so that the job and its copy live as long as the loop does.
        yield from map(self.decider.decide, self.table.rows())


def _remove(name: str, owner: int) -> None:
    if os.getpid() == owner:
        with suppress(OSError):
            os.unlink(name)
