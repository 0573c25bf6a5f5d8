"""CSV and TSV as grids."""

import csv
import re
from collections import deque
from collections.abc import Iterable, Iterator
from functools import partial
from itertools import chain, islice, repeat
from pathlib import Path

from guardband.problems import Place, refusal
from guardband.reading.formats.grid import Grid, Line, Unsplit

SEPARATORS = (";", "\t", ",", "|")
LONGEST_LINE = 100_000
_MOST_LINES_IN_A_ROW = 50
_BLOCK = 1 << 14


def text_grids(path: Path, name: str, encoding: str, separator: str | None) -> list[Grid]:
    """One grid for each separator that the file may have."""
    with path.open(encoding=encoding) as file:
        hint = re.match(r'"?sep=(.)', file.readline(20), re.IGNORECASE)
    separator = separator or (hint[1] if hint and hint[1] != '"' else None)
    unended = _is_unended(path)
    return [
        Grid(partial(_lines, path, name, encoding, each, bool(hint)), each, unended=unended)
        for each in ([separator] if separator else SEPARATORS)
    ]


def _is_unended(path: Path) -> bool:
    """UTF-16 and UTF-32 put zeros beside a line end; Ctrl-Z is how old programs mark that a file is whole."""
    with path.open("rb") as file:
        file.seek(max(0, path.stat().st_size - 4))
        return not file.read().rstrip(b"\x00").endswith((b"\n", b"\r", b"\x1a"))


def _blocks(path: Path, name: str, encoding: str) -> Iterator[list[str]]:
    """The file's lines, many at a time. No line is read further than the limit."""
    with path.open(encoding=encoding) as file:
        count = 0
        while text := file.read(_BLOCK) + file.readline(LONGEST_LINE + 1):
            lines = text.removesuffix("\x1a").removesuffix("\n").split("\n")
            if len(text) > LONGEST_LINE and max(map(len, lines)) > LONGEST_LINE:
                line = count + next(at for at, line in enumerate(lines, 1) if len(line) > LONGEST_LINE)
                raise refusal("formats.line_too_long", Place(name, line), most=LONGEST_LINE)
            count += len(lines)
            yield lines


def _lines(path: Path, name: str, encoding: str, separator: str, hinted: bool) -> Iterator[Line]:
    rows = chain.from_iterable(_split(_blocks(path, name, encoding), separator, hinted))
    return enumerate(rows, 2 if hinted else 1)


def _split(blocks: Iterator[list[str]], separator: str, hinted: bool) -> Iterator[Iterable[list[str]]]:
    """Rows of cells, many at a time where there are no quotes. The first line may have `hinted` at the separator."""
    ahead: deque[str] = deque()
    for block in blocks:
        if hinted:
            block, hinted = block[1:], False
        if '"' not in "".join(block):
            yield map(str.split, block, repeat(separator))
            continue
        ahead.extend(block)
        while ahead:
            line = ahead.popleft()
            yield [_quoted(line, separator, ahead, blocks) if '"' in line else line.split(separator)]


def _quoted(line: str, separator: str, ahead: deque[str], blocks: Iterator[list[str]]) -> list[str]:
    """A quoted cell may run over lines, but a quote left open must not swallow the rows after it."""

    def feed() -> Iterator[str]:
        yield line + "\n"
        while len(ahead) < _MOST_LINES_IN_A_ROW and (block := next(blocks, None)):
            ahead.extend(block)
        yield from (further + "\n" for further in islice(ahead, _MOST_LINES_IN_A_ROW))

    read = partial(csv.reader, delimiter=separator, strict=True, skipinitialspace=True)
    reader = read(feed())
    try:
        cells = next(reader)
    except csv.Error:
        try:
            # There may only be spaces between a closing quote and the separator.
            return next(read([re.sub(f'" +(?={re.escape(separator)}|$)', '"', line)]))
        except csv.Error:
            return Unsplit([line])
    if reader.line_num > 1 and any(cell.count(separator) >= max(2, len(cells) - 1) for cell in cells if "\n" in cell):
        return Unsplit([line])
    for _ in range(reader.line_num - 1):
        ahead.popleft()
    return cells
