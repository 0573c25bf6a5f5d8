"""The register: a chain of entries in numbered folders, and the numbering of reports."""

import json
import os
import re
import secrets
import shutil
import time
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import replace
from datetime import date
from pathlib import Path

from guardband.base.messages import Message
from guardband.base.names import fold
from guardband.base.problems import GuardbandError, Place, Problem, refusal
from guardband.base.storage import REGISTER, atomic, cannot_read, permitted, portable_name, shown_path
from guardband.records.register_entry import (
    ENTRY,
    RegisterEntry,
    damage,
    entry_from,
    folder_name,
    read_entry,
    write_entry,
)
from guardband.workspace.new_files import keep_line_ends
from guardband.workspace.seals import digest_of

DEFAULT_PATTERN = "{number}/{year}"
_COUNTER = re.compile(r"\{number(?::0?([1-9]))?\}")
_DATE_PARTS = {"{year}": "%Y", "{yy}": "%y", "{month}": "%m", "{day}": "%d"}


def number_after(used: Iterable[str], pattern: str, day: date, place: Place | None = None) -> str:
    """One more than the highest used in the same series. A series is the pattern with its date filled in."""
    series = pattern
    for name, code in _DATE_PARTS.items():
        series = series.replace(name, day.strftime(code))
    parts = _COUNTER.split(" ".join(series.split()))
    if len(parts) != 3 or re.search("[{}]", parts[0] + parts[2]):
        raise refusal("register.bad_pattern", place, pattern=pattern, names=list(_DATE_PARTS))
    before, width, after = parts
    member = re.compile(f"{re.escape(fold(before))} ?([0-9]+) ?{re.escape(fold(after))}")
    counts = (int(found[1]) for number in used if (found := member.fullmatch(comparable(number))))
    return f"{before}{max(counts, default=0) + 1:0{width or 1}}{after}"


def comparable(text: str) -> str:
    """As `fold`, but quick enough for every name in a large register."""
    return " ".join(text.lower().split()) if text.isascii() else fold(text)


INDEX = "index.jsonl"
# The index is written anew once this many entries had to be read from their folders.
INDEX_EVERY = 50
MOST_ATTEMPTS = 60
_MOST_NAMED = 10
_DRAFT = ".unfinished-"
_ABANDONED_AFTER = 24 * 3600


class Register:
    """A workspace's register, to read entries from and to append them to."""

    def __init__(self, workspace: Path) -> None:
        self.folder = workspace / REGISTER

    def folder_of(self, position: int) -> Path:
        return self.folder / folder_name(position)

    def names(self) -> list[str]:
        try:
            return os.listdir(permitted(self.folder))
        except FileNotFoundError:
            return []
        except OSError as error:
            raise cannot_read(self.folder, error) from None

    def positions(self) -> list[int]:
        return sorted(int(name) for name in self.names() if name.isdecimal() and name == folder_name(int(name)))

    def entries(self) -> list[RegisterEntry]:
        """Oldest first. A broken chain is refused, as neither a number nor a status could be trusted then."""
        positions, listed = self.positions(), self.listed()
        if lost := self.lost(listed):
            raise GuardbandError(lost)
        if gap := next((at for at, position in enumerate(positions, 1) if position != at), None):
            raise damage("register.entry_missing", self.folder_of(gap))
        entries = self.indexed(listed)
        unindexed = range(len(entries) + 1, len(positions) + 1)
        for position in unindexed:
            entry = read_entry(self.folder_of(position))
            if (entry.position, entry.previous) != (position, entries[-1].entry_digest if entries else ""):
                raise damage("register.chain_broken", self.folder_of(position))
            entries.append(entry)
        if len(unindexed) >= INDEX_EVERY:
            self._write_index(entries)
        return entries

    def listed(self) -> list[RegisterEntry]:
        """The entries in the index, if it is whole."""
        with suppress(OSError, ValueError, LookupError, TypeError, GuardbandError):
            digest, _, content = permitted(self.folder / INDEX).read_bytes().partition(b"\n")
            if json.loads(digest) == digest_of(content):
                return [entry_from(data) for data in json.loads(content)]
        return []

    def indexed(self, listed: list[RegisterEntry]) -> list[RegisterEntry]:
        """What the index lists, if that ends in an entry that the register holds."""
        with suppress(GuardbandError):
            if listed and listed[-1] == read_entry(self.folder_of(len(listed))):
                return listed
        return []

    def lost(self, listed: list[RegisterEntry]) -> Problem | None:
        """The index may be the only evidence of newest entries that are gone, so it is not written over."""
        numbers = [each.number for each in listed[max(self.positions(), default=0) :]]
        # A shared drive may list a folder some seconds later than it opens it.
        if not numbers or self.folder_of(len(listed)).exists():
            return None
        named = numbers if len(numbers) <= _MOST_NAMED else [*numbers[: _MOST_NAMED - 1], "…", numbers[-1]]
        return Problem(
            Message("register.newest_lost", numbers=named),
            Place(shown_path(self.folder / INDEX)),
            Message("register.restore"),
        )

    def readable(self) -> tuple[list[RegisterEntry], list[Problem]]:
        """The entries that can be read, and what is wrong. Only for looking at: a status may be out of date."""
        try:
            return self.entries(), []
        except GuardbandError as error:
            problems = {problem.place: problem for problem in error.problems}
        entries = []
        for position in self.positions():
            try:
                entries.append(replace(read_entry(self.folder_of(position)), position=position))
            except GuardbandError as error:
                problems |= {problem.place: self.with_number(problem, position) for problem in error.problems}
        return entries, list(problems.values())

    def with_number(self, problem: Problem, position: int) -> Problem:
        """A problem with an entry that cannot be read. Its hint names the report, as far as the folder tells."""
        folder, number = self.folder_of(position), ""
        documents = [path.stem.partition("-")[2] for path in folder.glob("*-*.pdf")]
        with suppress(OSError, ValueError, LookupError, TypeError, RecursionError):
            number = str(json.loads((folder / ENTRY).read_bytes())["number"])
        number = number if portable_name(number) in documents else "".join(documents[:1])
        return replace(problem, hint=Message("register.of_report", number=number) if number else None)

    def _write_index(self, entries: list[RegisterEntry]) -> None:
        content = json.dumps([vars(entry) for entry in entries], default=str, separators=(",", ":")).encode() + b"\n"
        # A register that may only be read does without.
        with suppress(GuardbandError, OSError), atomic(self.folder / INDEX) as file:
            file.write(f'"{digest_of(content)}"\n'.encode() + content)

    @contextmanager
    def drafting(self) -> Iterator[Path]:
        """A folder to put an entry together in. Unless it is appended, it is removed."""
        draft = self.folder / f"{_DRAFT}{secrets.token_hex(6)}"
        try:
            permitted(draft, writing=True).mkdir(parents=True)
            self._sweep(draft.stat().st_mtime)
            yield draft
        except OSError as error:
            raise refusal("files.cannot_write", Place(shown_path(self.folder)), cause=error.strerror or error) from None
        except GuardbandError as error:
            if error.problems[0].code != "cannot_write":
                raise
            raise GuardbandError(replace(error.problems[0], place=Place(shown_path(self.folder)))) from None
        finally:
            shutil.rmtree(draft, ignore_errors=True)

    def _sweep(self, now: float) -> None:
        """`now` is by the drive's clock, which need not be this computer's.

        A draft is renamed before it is emptied, so that a writer that still lives cannot append half of it.
        """
        for path in (self.folder / name for name in self.names() if name.startswith(_DRAFT)):
            with suppress(OSError):
                if now - path.stat().st_mtime > _ABANDONED_AFTER:
                    shutil.rmtree(path.rename(path.with_name(f"{path.name}-old")))

    def append(self, draft: Path, compose: Callable[[list[RegisterEntry]], RegisterEntry]) -> RegisterEntry:
        """`compose` makes the entry that follows those given, with its files in `draft`. It may be asked again."""
        for attempt in range(MOST_ATTEMPTS):
            entries = self.entries()
            previous = entries[-1].entry_digest if entries else ""
            entry = replace(compose(entries), position=len(entries) + 1, previous=previous)
            entry = replace(entry, entry_digest=write_entry(entry, draft))
            if self._claim(draft, entry):
                with suppress(GuardbandError, OSError):
                    keep_line_ends(self.folder.parent)
                return entry
            # A shared drive may take some seconds to show what another computer wrote.
            time.sleep(min(attempt / 20, 1))
        raise refusal("register.busy", Place(shown_path(self.folder)))

    def _claim(self, draft: Path, entry: RegisterEntry) -> bool:
        target = self.folder_of(entry.position)
        _flush(draft)
        try:
            draft.rename(target)
        except OSError as error:
            if not draft.exists():
                # A server may rename and then lose its answer.
                return read_entry(target) == entry
            # Windows denies the renaming while a virus scanner has one of the files open.
            if isinstance(error, FileExistsError | PermissionError) or target.exists():
                return False
            raise
        _flush(self.folder)
        return True


def _flush(folder: Path) -> None:
    """So that the names in it outlast a power cut. Windows and some shared drives offer no such call."""
    with suppress(OSError):
        handle = os.open(folder, os.O_RDONLY)
        try:
            os.fsync(handle)
        finally:
            os.close(handle)
