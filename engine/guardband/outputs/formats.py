"""What a stream of decisions looks like."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import partial

from guardband.judging.decisions import Decision
from guardband.records.lines import json_line, json_object


@dataclass(frozen=True)
class Format:
    """A stream of UTF-8: `head`, the `lines` of the decisions with `between` two of them, and `tail`.

    In a file it starts with `file_mark`, and is in `file_encoding`.
    """

    lines: Callable[[list[Decision]], Iterable[bytes]]
    head: str = ""
    between: str = ""
    tail: str = ""
    file_encoding: str = "utf-8"
    file_mark: str = ""


JSON_LINES = Format(partial(map, json_line))
JSON_ARRAY = Format(partial(map, json_object), "[\n", ",\n", "\n]\n")
