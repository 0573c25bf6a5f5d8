"""Verifying the register: the chain of entries, each entry's files, and each report's decisions."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import closing, nullcontext
from dataclasses import dataclass, field, replace
from functools import partial
from pathlib import Path

from guardband.base.messages import LANGUAGES, Message
from guardband.base.problems import GuardbandError, Place, Problem, refusal, warning
from guardband.base.storage import shown_path
from guardband.base.workers import shared_out, workers_for
from guardband.records.issued_reports import file_of, stored_bytes
from guardband.records.issued_under import IssuedUnder, grounds_in
from guardband.records.record import Record
from guardband.records.register import INDEX, Register, comparable
from guardband.records.register_entry import (
    ENTRY,
    ENTRY_DIGEST,
    RECORD,
    REPORT,
    SIGNED,
    RegisterEntry,
    contents_of,
    folder_name,
    read_entry,
)
from guardband.records.verification import Progress, matches, verify_record

_PARALLEL_FROM = 20
# What file managers leave in a folder that they have shown.
_HARMLESS = ("thumbs.db", "desktop.ini")


@dataclass
class RegisterVerification:
    """What verifying the register found.

    `digest` is the newest entry's, and so vouches for all the entries.
    """

    digest: str = ""
    entries: int = 0
    reports: int = 0
    decisions: int = 0
    problems: list[Problem] = field(default_factory=list)
    warnings: list[Problem] = field(default_factory=list)

    @property
    def ok(self) -> bool:
        return not self.problems


def verify_register(
    root: Path,
    expected: str | None = None,
    progress: Progress = lambda reports: nullcontext(),
    *,
    parallel: bool = False,
) -> RegisterVerification:
    """`expected` is a digest noted elsewhere, of an entry or of a report's record, that the register must hold."""
    register, result = Register(root), RegisterVerification()
    if not register.folder.is_dir():
        raise refusal("register.no_register", Place(shown_path(register.folder)))
    listed = register.listed()
    indexed = register.indexed(listed)
    entries = _read_chain(register, result)
    reports = [entry for entry in entries if entry.kind == REPORT]
    result.entries, result.reports = len(entries), len(reports)
    result.digest = entries[-1].entry_digest if entries else ""
    if result.ok:
        result.problems += _history(register, entries)
    result.problems += [*_strangers(register), *filter(None, [register.lost(listed)])]
    result.problems += (
        problem for each in entries if each.kind != REPORT for problem in _file_problems(register, each, each.files)
    )
    twice = IssuedUnder(root, entries).names_with_two_digests()
    result.warnings += [Problem(each, Place(shown_path(register.folder)), severity="warning") for each in twice]
    if result.ok and indexed != entries[: len(indexed)]:
        result.problems.append(Problem(Message("register.index_wrong"), Place(shown_path(register.folder / INDEX))))
    digests = (digest for entry in entries for digest in (entry.entry_digest, entry.digest))
    if expected is not None and not any(matches(digest, expected) for digest in digests):
        result.problems.append(Problem(Message("register.digest_absent")))
    workers = workers_for(parallel and len(reports) >= _PARALLEL_FROM)
    parts = shared_out(partial(verify_report, register), reports, workers)
    with progress(len(reports)) as advance, closing(parts):
        for part in parts:
            _add(result, part, advance)
    return result


def _add(result: RegisterVerification, part: RegisterVerification, advance: Callable[[int], None] | None) -> None:
    result.decisions += part.decisions
    result.problems += part.problems
    result.warnings += part.warnings
    if advance:
        advance(1)


def _read_chain(register: Register, result: RegisterVerification) -> list[RegisterEntry]:
    """Every entry that can be read. It goes on past a break, so that all breaks are told."""
    entries: list[RegisterEntry] = []
    last = 0
    previous: str | None = ""
    for position in register.positions():
        place = Place(shown_path(register.folder_of(position)))
        if position > last + 1:
            ends = dict.fromkeys(map(folder_name, (last + 1, position - 1)))
            result.problems.append(Problem(Message("register.entries_missing", names="–".join(ends)), place))
        try:
            entry = read_entry(register.folder_of(position))
        except GuardbandError as error:
            result.problems += [register.with_number(problem, position) for problem in error.problems]
            last, previous = position, None
            continue
        if entry.position != position:
            result.problems.append(Problem(Message("register.entry_moved", home=folder_name(entry.position)), place))
        elif position == last + 1 and previous not in (None, entry.previous):
            result.problems.append(Problem(Message("register.chain_broken"), place))
        entries.append(replace(entry, position=position))
        last, previous = position, entry.entry_digest if entry.position == position else None
    return entries


def _history(register: Register, entries: list[RegisterEntry]) -> Iterator[Problem]:
    """No number is used twice, and only a valid report is amended or withdrawn."""
    used: set[str] = set()
    valid: set[str] = set()
    for entry in entries:
        place, number = Place(shown_path(register.folder_of(entry.position))), comparable(entry.number)
        if entry.kind == SIGNED:
            yield from (
                [] if number in used else [Problem(Message("signed.copy_of_nothing", number=entry.number), place)]
            )
            continue
        ended = entry.amends if entry.kind == REPORT else entry.number
        if ended and comparable(ended) not in valid:
            yield Problem(Message("register.ends_nothing", number=ended), place)
        valid.discard(comparable(ended))
        if entry.kind == REPORT:
            if number in used:
                yield Problem(Message("register.number_twice", number=entry.number), place)
            used.add(number)
            valid.add(number)


def _strangers(register: Register) -> Iterator[Problem]:
    """A renamed entry, or the copy that a synchronising service makes of one in conflict."""
    own = set(map(folder_name, register.positions()))
    for name in sorted(set(register.names()) - own):
        if not name.startswith(".") and (register.folder / name / ENTRY).exists():
            yield Problem(Message("register.entry_outside"), Place(shown_path(register.folder / name)))
    for path in (path for name in sorted(own) for path in (register.folder / name).glob("entry?*.json")):
        yield Problem(Message("register.second_entry"), Place(shown_path(path)))


def _file_problems(register: Register, entry: RegisterEntry, names: Iterable[str]) -> Iterator[Problem]:
    for name in names:
        try:
            stored_bytes(register, entry, name)
        except GuardbandError as error:
            yield from (replace(problem, hint=None) for problem in error.problems)


def verify_report(register: Register, report: RegisterEntry) -> RegisterVerification:
    """One report's files and decisions, without the chain."""
    result = RegisterVerification(report.entry_digest, entries=1, reports=1)
    folder = register.folder_of(report.position)
    try:
        # The report may be known from the index alone.
        if read_entry(folder).entry_digest != report.entry_digest:
            result.problems.append(Problem(Message("register.entry_altered"), Place(shown_path(folder))))
    except GuardbandError as error:
        result.problems += [replace(problem, hint=None) for problem in error.problems]
    result.problems += _file_problems(register, report, dict.fromkeys((report.document, RECORD, *report.files)))
    result.warnings += [
        warning("register.file_foreign", Place(shown_path(path)))
        for path in sorted(folder.iterdir())
        if path.name not in (ENTRY, ENTRY_DIGEST, *report.files)
        and not path.name.startswith(".")
        and not path.match("entry*.json")
        and path.name.lower() not in _HARMLESS
    ]
    if (folder / RECORD).exists():
        _decide_again(file_of(register, report, RECORD), report, result)
    return result


def _decide_again(path: Path, report: RegisterEntry, result: RegisterVerification) -> None:
    def told(problem: Problem) -> Problem:
        # As texts, since a worker cannot send the functions that some messages hold.
        texts = {lang: problem.sentence(lang) for lang in LANGUAGES}
        message = Message("register.in_report", number=report.number, cause=texts.get)
        return Problem(message, Place(shown_path(path)), severity=problem.severity)

    try:
        found = verify_record(path, report.digest, further=partial(_contradictions, report, path))
    except GuardbandError as error:
        result.problems += map(told, error.problems)
        return
    result.decisions = found.decisions
    result.problems += map(told, found.problems)
    result.warnings += map(told, found.warnings)


def _contradictions(report: RegisterEntry, path: Path, record: Record) -> list[Problem]:
    contents = contents_of(list(record.decisions()))
    if report.editions or report.terms:
        contents |= grounds_in(
            path.read_bytes(), {*report.specifications, *report.editions.get("methods", ())}
        )._asdict()
    agrees = all(getattr(report, name) == value for name, value in contents.items())
    return [] if agrees else [Problem(Message("register.entry_contradicts"))]
