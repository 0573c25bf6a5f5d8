"""Reading a YAML file so that every scalar stays text, and every value keeps its line and column.

`yaml.safe_load` would turn 0.10 into 0.1, 050 into 40 and NO into false, and keep the last of two equal keys.
"""

import codecs
import re
from collections.abc import Collection, Iterator
from contextlib import suppress
from dataclasses import dataclass, field
from itertools import islice
from pathlib import Path
from typing import Any

import yaml

from guardband.base.messages import Message
from guardband.base.problems import GuardbandError, Place, Problem, refusal
from guardband.base.storage import read_bytes, shown_path

LARGEST_FILE = 1024 * 1024
DEEPEST = 20
MOST_VALUES = 100_000

Steps = tuple[str | int, ...]
_LOADER = getattr(yaml, "CSafeLoader", yaml.SafeLoader)
_WORDS = {"true": True, "false": False, "": None, "~": None, "null": None}


@dataclass
class Document:
    """A YAML file that has been read: its data, the place of each value and key, and the problems found so far."""

    name: str
    text: str
    data: Any = None
    problems: list[Problem] = field(default_factory=list)
    values: dict[Steps, tuple[int, int]] = field(default_factory=dict)
    keys: dict[Steps, tuple[int, int]] = field(default_factory=dict)

    def __post_init__(self) -> None:
        self.lines = self.text.split("\n")

    def at(self, line: int, column: int) -> Place:
        return Place(self.name, line + 1, column + 1, self.lines[line] if line < len(self.lines) else "")

    def place(self, *steps: str | int, key: bool = False) -> Place:
        while steps and steps not in self.values:
            steps = steps[:-1]
        return self.at(*((self.keys.get(steps) if key else None) or self.values.get(steps, (0, 0))))

    def complain(self, steps: Steps, key: str, hint: Message | None = None, /, **arguments: object) -> None:
        self.problems.append(Problem(Message(key, **arguments), self.place(*steps), hint))

    def raise_problems(self) -> None:
        if self.problems:
            raise GuardbandError(*self.problems)


def decode(content: bytes, name: str) -> str:
    """UTF-8, or UTF-16 that says so, with any line ends."""
    encoding = "utf-16" if content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)) else "utf-8-sig"
    try:
        return content.decode(encoding).replace("\r\n", "\n").replace("\r", "\n")
    except UnicodeDecodeError as error:
        content = content.removeprefix(codecs.BOM_UTF8)
        line, start = content.count(b"\n", 0, error.start), content.rfind(b"\n", 0, error.start) + 1
        source = content.split(b"\n")[line].decode("cp1250", "replace").rstrip()
        raise refusal("files.not_utf8", Place(name, line + 1, error.start - start + 1, source)) from None


def read_text(path: Path) -> str:
    return decode(read_bytes(path, LARGEST_FILE), shown_path(path))


def read_document(path: Path) -> Document:
    return parse_document(read_text(path), shown_path(path))


def parse_document(text: str, name: str) -> Document:
    """Broken YAML raises; a repeated key or a decimal comma is collected in `problems`."""
    if len(text) > LARGEST_FILE:
        raise refusal("files.too_large", Place(name), most=f"{LARGEST_FILE // 1024} KiB")
    document = Document(name, text.replace("\r\n", "\n"))
    if control := re.search("[\x00-\x08\x0b-\x1f\x7f-\x9f\u2028\u2029\ud800-\udfff\ufffe\uffff]", document.text):
        before = document.text[: control.start()]
        raise refusal("yaml.control_character", document.at(before.count("\n"), len(before.rpartition("\n")[2])))
    for number, line in enumerate(document.lines) if "\xa0" in text else ():
        if re.match(r" *(?:-|(?:- )?\w+:)?\xa0", line):
            raise refusal("yaml.no_break_space", document.at(number, line.index("\xa0")))
    try:
        _DataBuilder(document).build()
    except yaml.MarkedYAMLError as error:
        raise _syntax_error(document, error) from None
    except (yaml.YAMLError, ValueError):
        raise refusal("yaml.broken", Place(name)) from None
    if document.data is None:
        raise refusal("yaml.empty", Place(name, 1, 1))
    return document


def leading_texts(text: str, keys: Collection[str]) -> dict[str, str] | None:
    """The texts under these keys at the top of a file, which is read no further. None unless all are there."""
    found: dict[str, str] = {}
    with suppress(yaml.YAMLError, ValueError):
        events: Iterator[Any] = islice(yaml.parse(text, _LOADER), 2, None)
        if not isinstance(next(events, None), yaml.MappingStartEvent):
            return None
        for key, value in zip(events, events, strict=False):
            if not (isinstance(key, yaml.ScalarEvent) and isinstance(value, yaml.ScalarEvent)):
                return None
            if key.value in keys and (value.style or value.value.lower() not in _WORDS):
                found[key.value] = value.value
            if len(found) == len(keys):
                return found
    return None


class _DataBuilder:
    """Builds plain data from the YAML parser's events, noting each value's place."""

    def __init__(self, document: Document) -> None:
        self.document = document
        self.events: Iterator[Any] = yaml.parse(document.text, _LOADER)
        self.anchors: dict[str, tuple[Any, int, int]] = {}
        self.count = 0
        self.depth_reached = 0

    def place(self, event: Any) -> Place:
        return self.document.at(event.start_mark.line, event.start_mark.column)

    def build(self) -> None:
        for event in self.events:
            if isinstance(event, yaml.DocumentStartEvent):
                if self.document.values:
                    raise refusal("yaml.second_document", self.place(event))
                self.document.data = self.value(next(self.events), ())

    def value(self, event: Any, steps: Steps) -> Any:
        self.document.values[steps] = (event.start_mark.line, event.start_mark.column)
        counted, value, size, depth = self.count, None, 1, 0
        if isinstance(event, yaml.AliasEvent):
            if event.anchor not in self.anchors:
                raise refusal("yaml.needs_quotes", self.place(event), sign="*")
            value, size, depth = self.anchors[event.anchor]
        elif event.tag:
            raise refusal("yaml.needs_quotes", self.place(event), sign="!")
        self.count += size
        self.depth_reached = max(self.depth_reached, len(steps) + depth)
        if self.depth_reached > DEEPEST or self.count > MOST_VALUES:
            raise refusal("yaml.too_complex", self.place(event), depth=DEEPEST, values=MOST_VALUES)
        if isinstance(event, yaml.AliasEvent):
            return value
        if isinstance(event, yaml.ScalarEvent):
            value = event.value if event.style else _WORDS.get(event.value.lower(), event.value)
        else:
            value = self.mapping(steps) if isinstance(event, yaml.MappingStartEvent) else self.sequence(steps)
        if event.anchor:
            self.anchors[event.anchor] = (value, self.count - counted, self.depth_reached - len(steps))
        return value

    def sequence(self, steps: Steps) -> list[Any]:
        items: list[Any] = []
        while not isinstance(event := next(self.events), yaml.SequenceEndEvent):
            if not self.follows_decimal_comma(event):
                items.append(self.value(event, (*steps, len(items))))
        return items

    def mapping(self, steps: Steps) -> dict[str, Any]:
        items: dict[str, Any] = {}
        while not isinstance(event := next(self.events), yaml.MappingEndEvent):
            if not isinstance(event, yaml.ScalarEvent):
                raise refusal(
                    "yaml.needs_quotes", self.place(event), sign=self.place(event).source[event.start_mark.column :][:1]
                )
            key = event.value
            if key in items:
                first = self.document.place(*steps, key, key=True).line
                self.document.problems.append(
                    Problem(Message("yaml.duplicate_key", key=key, line=first), self.place(event))
                )
            mark: Any = event.start_mark
            self.document.keys[(*steps, key)] = (mark.line, mark.column)
            value = self.value(next(self.events), (*steps, key))
            if not self.follows_decimal_comma(event):
                items[key] = value
        return items

    def follows_decimal_comma(self, event: Any) -> bool:
        """In `{default: 1,5}` YAML sees a 1 and a stray 5."""
        if not isinstance(event, yaml.ScalarEvent) or event.style or not re.match("[0-9]", event.value):
            return False
        place = self.place(event)
        whole = re.search(r"[0-9]+,$", place.source[max(0, place.column - 50) : place.column - 1])
        if whole is None:
            return False
        typed = whole[0] + re.split("[^0-9]", event.value)[0]
        start = self.document.at(place.line - 1, place.column - 1 - len(whole[0]))
        self.document.problems.append(
            Problem(Message("yaml.decimal_comma", right=typed.replace(",", "."), wrong=typed), start)
        )
        return True


def _syntax_error(document: Document, error: yaml.MarkedYAMLError) -> GuardbandError:
    """Name the likely slip from the text itself, since the parser's own words differ between its two builds."""
    mark, opening = error.problem_mark, error.context_mark or error.problem_mark
    if mark is None or opening is None:
        return refusal("yaml.broken", Place(document.name))
    here, opened, context = (
        document.at(mark.line, mark.column),
        document.at(opening.line, opening.column),
        error.context or "",
    )
    if "\t" in here.source[: mark.column + 1]:
        return refusal("yaml.tab", document.at(mark.line, here.source.index("\t")))
    if "quoted scalar" in context:
        return (
            refusal("yaml.backslash", here) if "escape" in (error.problem or "") else refusal("yaml.open_quote", opened)
        )
    if "flow" in context:
        return refusal("yaml.open_bracket", opened)
    if "simple key" in context:
        return refusal("yaml.missing_colon", opened)
    if "block scalar" in context or "next token" in context or "alias" in context:
        return refusal("yaml.needs_quotes", opened, sign=opened.source[opening.column :][:1])
    for line in range(mark.line, max(opening.line, mark.line - 30) - 1, -1):
        source = document.at(line, 0).source
        if (quote := re.search(r'(?<=: )"[^"]*$', source)) is not None:
            return refusal("yaml.open_quote", document.at(line, quote.start()))
    before = here.source[: mark.column]
    if here.source[mark.column :].startswith(":") and ": " in before:
        return refusal("yaml.colon_in_text", here)
    if not before.strip(" -") or here.source[mark.column :].startswith(":"):
        previous = document.at(max(0, mark.line - 1), 0).source
        if tight := re.match(r"\s*(?:- )?\w+:(?=\S)", previous):
            return refusal("yaml.missing_colon", document.at(mark.line - 1, tight.end() - 1))
        return refusal("yaml.indentation", document.at(mark.line, len(here.source) - len(here.source.lstrip())))
    return refusal("yaml.broken", here)


@dataclass(frozen=True)
class Text:
    """Words in both languages. Where one was given, it serves for both."""

    pl: str = ""
    en: str = ""

    @classmethod
    def of(cls, data: Any) -> "Text":
        given = data if isinstance(data, dict) else {"en": data or ""}
        pl, en = (" ".join(given.get(lang, "").split()) for lang in ("pl", "en"))
        return cls(pl or en, en or pl)

    def __getitem__(self, lang: str) -> str:
        return self.pl if lang == "pl" else self.en


def as_tuple(value: str | list[str]) -> tuple[str, ...]:
    return (value,) if isinstance(value, str) else tuple(value)
