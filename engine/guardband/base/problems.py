"""Errors and warnings about a user's input, each with its place in the file."""

from collections.abc import Collection, Iterable
from dataclasses import dataclass
from difflib import get_close_matches

from guardband.base.messages import Message, say

_LONGEST_QUOTE = 160


@dataclass(frozen=True, order=True)
class Place:
    """A spot in a file. Lines and columns count from 1; 0 means the whole file or line."""

    file: str
    line: int = 0
    column: int = 0
    source: str = ""

    def __str__(self) -> str:
        return ":".join(str(part) for part in (self.file, self.line, self.column) if part)


@dataclass(frozen=True)
class Problem:
    """One finding. `severity` is `error` or `warning`; `command` is a command line that shows it."""

    message: Message
    place: Place | None = None
    hint: Message | None = None
    severity: str = "error"
    command: str = ""

    @property
    def code(self) -> str:
        return self.message.code

    @property
    def with_hint(self) -> Message:
        return Message("terms.both", first=self.message, second=self.hint) if self.hint else self.message

    def sentence(self, lang: str, shown_in: str = "") -> str:
        return self.with_hint.text(lang, shown_in)

    def text(self, lang: str, shown_in: str = "") -> str:
        """The place, the sentence, and the offending line with a caret under the column."""
        where = f"{self.place}: " if self.place else ""
        lines = [f"{where}{say(f'terms.{self.severity}', lang)}: {self.sentence(lang, shown_in)}"]
        if self.place and self.place.source.strip():
            start = max(0, self.place.column - _LONGEST_QUOTE + 20)
            lines.append("    " + self.place.source[start : start + _LONGEST_QUOTE].replace("\t", "→"))
            if self.place.column:
                lines.append(" " * (3 + self.place.column - start) + "^")
        if self.command:
            lines.append(f"    {self.command}")
        return "\n".join(lines)


class GuardbandError(Exception):
    """The job could not be done. `problems` says why, in the order of their places."""

    def __init__(self, *problems: Problem) -> None:
        self.problems = tuple(sorted(problems, key=lambda problem: problem.place or Place("")))
        super().__init__(*problems)

    def text(self, lang: str = "en") -> str:
        return "\n".join(problem.text(lang) for problem in self.problems)

    def __str__(self) -> str:
        return self.text()


def refusal(
    key: str, place: Place | None = None, hint: Message | None = None, /, **arguments: object
) -> GuardbandError:
    """An error with a single problem."""
    return GuardbandError(Problem(Message(key, **arguments), place, hint))


def warning(key: str, place: Place | None = None, hint: Message | None = None, /, **arguments: object) -> Problem:
    return Problem(Message(key, **arguments), place, hint, "warning")


class Unreadable(Exception):
    """One value cannot be read. Whoever catches this knows its place; `field` names it among a row's values."""

    def __init__(self, key: str, /, field: str = "", **arguments: object) -> None:
        self.message = Message(key, **arguments)
        self.field = field
        super().__init__(key)


def nearest(name: str, candidates: Iterable[str]) -> str | None:
    """Case counts only between candidates that differ in nothing else."""
    by_case: dict[str, list[str]] = {}
    for candidate in candidates:
        by_case.setdefault(candidate.casefold(), []).append(candidate)
    close = get_close_matches(name.casefold()[:200], by_case, n=1)
    return max(by_case[close[0]], key=lambda candidate: candidate[:1] == name[:1]) if close else None


def did_you_mean(name: str, candidates: Iterable[str]) -> Message | None:
    """The nearest spelling, or else all that there is to choose from."""
    known = list(candidates)
    if close := nearest(name, known):
        return Message("terms.did_you_mean", name=close)
    return Message("terms.choose_from", names=known) if known else None


def one_of(name: str, value: str, allowed: Collection[str]) -> str:
    """The value of the argument `name`, if it is among those allowed."""
    if value not in allowed:
        raise refusal("yaml.bad_value", None, did_you_mean(str(value), allowed), name=name, value=value)
    return value
