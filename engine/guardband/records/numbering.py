"""Report numbers, after the laboratory's pattern."""

import re
from collections.abc import Iterable
from datetime import date

from guardband.base.names import fold
from guardband.base.problems import Place, refusal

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
