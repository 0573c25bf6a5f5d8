"""What a stream of decisions looks like."""

from collections.abc import Callable
from dataclasses import dataclass

from guardband.judging.decisions import Decision
from guardband.records.lines import json_line, json_object


@dataclass(frozen=True)
class Format:
    """A stream of UTF-8: `head`, the `lines` of the decisions with `between` two of them, and `tail`.

    In a file it starts with `file_mark`, and is in `file_encoding`.
    """

    lines: Callable[[list[Decision]], list[bytes]]
    head: str = ""
    between: str = ""
    tail: str = ""
    file_encoding: str = "utf-8"
    file_mark: str = ""


def line_by_line(line: Callable[[Decision], bytes]) -> Callable[[list[Decision]], list[bytes]]:
    return lambda decisions: [line(each) for each in decisions]


JSON_LINES = Format(line_by_line(json_line))
JSON_ARRAY = Format(line_by_line(json_object), "[\n", ",\n", "\n]\n")
