"""CSV and TSV as grids."""

import csv
import re
from collections import deque
from collections.abc import Iterator
from functools import partial
from itertools import islice
from pathlib import Path

from guardband.problems import Place, refusal
from guardband.tables.grid import Grid, Line, Unsplit

SEPARATORS = (";", "\t", ",", "|")
LONGEST_LINE = 100_000
_MOST_LINES_IN_A_ROW = 50


def text_grids(path: Path, name: str, encoding: str, separator: str | None) -> list[Grid]:
    """One grid for each separator that the file may have."""
    with path.open(encoding=encoding) as file:
        hint = re.match(r'"?sep=(.)', file.readline(20), re.IGNORECASE)
    separator = separator or (hint[1] if hint and hint[1] != '"' else None)
    return [
        Grid(partial(_lines, path, name, encoding, each, bool(hint)), each)
        for each in ([separator] if separator else SEPARATORS)
    ]


def _lines(path: Path, name: str, encoding: str, separator: str, hinted: bool) -> Iterator[Line]:
    with path.open(encoding=encoding) as file:
        source = iter(partial(file.readline, LONGEST_LINE + 1), "")
        ahead: deque[str] = deque()
        number = len(list(islice(source, hinted)))
        while line := ahead.popleft() if ahead else next(source, ""):
            number += 1
            if len(line) > LONGEST_LINE:
                raise refusal("tables.line_too_long", Place(name, number), most=LONGEST_LINE)
            if '"' in line:
                yield number, _quoted(line, separator, ahead, source)
            else:
                yield number, line.rstrip("\n\x1a").split(separator)


def _quoted(line: str, separator: str, ahead: deque[str], source: Iterator[str]) -> list[str]:
    """A quoted cell may run over lines, but a quote left open must not swallow the rows after it."""

    def feed() -> Iterator[str]:
        yield line
        ahead.extend(islice(source, _MOST_LINES_IN_A_ROW - len(ahead)))
        yield from ahead

    reader = csv.reader(feed(), delimiter=separator, strict=True, skipinitialspace=True)
    try:
        cells = next(reader)
    except csv.Error:
        try:
            # Spaces between a closing quote and the separator.
            return next(
                csv.reader(
                    [re.sub(f'" +(?={re.escape(separator)}|$)', '"', line)],
                    delimiter=separator,
                    strict=True,
                    skipinitialspace=True,
                )
            )
        except csv.Error:
            return Unsplit([line.rstrip("\n")])
    if reader.line_num > 1 and any(cell.count(separator) >= max(2, len(cells) - 1) for cell in cells if "\n" in cell):
        return Unsplit([line.rstrip("\n")])
    for _ in range(reader.line_num - 1):
        ahead.popleft()
    return cells
