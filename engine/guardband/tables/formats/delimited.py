"""Reading CSV and TSV files."""

import csv
import re
from collections.abc import Iterator
from functools import partial
from itertools import chain, islice
from pathlib import Path

from guardband.base.problems import Place, refusal
from guardband.tables.formats.cells import with_symbols_drawn
from guardband.tables.formats.grid import Grid
from guardband.tables.formats.row_blocks import CellBlock, LineBlock, TextBlock, Unsplit

SEPARATORS = (";", "\t", ",", "|")
LONGEST_LINE = 100_000
_MOST_LINES_IN_A_ROW = 50
_READ_AT_ONCE = 1 << 14


def text_grids(path: Path, name: str, encoding: str, separator: str | None) -> list[Grid]:
    """One grid for each separator that the file may have."""
    with path.open(encoding=encoding) as file:
        hint = re.match(r'"?sep=(.)', file.readline(20), re.IGNORECASE)
    separator = separator or (hint[1] if hint and hint[1] != '"' else None)
    unended = _is_unended(path)
    return [
        Grid(partial(_blocks, path, name, encoding, each, bool(hint)), each, encoding, unended=unended)
        for each in ([separator] if separator else SEPARATORS)
    ]


def _is_unended(path: Path) -> bool:
    """UTF-16 and UTF-32 put zeros beside a line end; Ctrl-Z is how old programs mark that a file is whole."""
    with path.open("rb") as file:
        file.seek(max(0, path.stat().st_size - 4))
        return not file.read().rstrip(b"\x00").endswith((b"\n", b"\r", b"\x1a"))


def _decoded(path: Path, name: str, encoding: str) -> Iterator[list[str]]:
    """The file's lines, many at a time. No line is read further than the limit."""
    with path.open(encoding=encoding) as file:
        count = 0
        while text := file.read(_READ_AT_ONCE) + file.readline(LONGEST_LINE + 1):
            lines = with_symbols_drawn(text).removesuffix("\x1a").removesuffix("\n").split("\n")
            if len(text) > LONGEST_LINE and max(map(len, lines)) > LONGEST_LINE:
                line = count + next(at for at, line in enumerate(lines, 1) if len(line) > LONGEST_LINE)
                raise refusal("formats.line_too_long", Place(name, line), most=LONGEST_LINE)
            count += len(lines)
            yield lines


class _Texts:
    """A file's lines as they are asked for, with a look ahead."""

    def __init__(self, parts: Iterator[list[str]]) -> None:
        self._unread = chain.from_iterable(parts)
        self._ahead: list[str] = []

    def peek(self, count: int) -> list[str]:
        if count > len(self._ahead):
            self._ahead += islice(self._unread, count - len(self._ahead))
        return self._ahead[:count]

    def take(self, count: int) -> list[str]:
        taken = self.peek(count)
        del self._ahead[:count]
        return taken


def _blocks(
    path: Path, name: str, encoding: str, separator: str, hinted: bool, first: int, size: int
) -> Iterator[LineBlock]:
    """The first line may have `hinted` at the separator."""
    texts = _Texts(_decoded(path, name, encoding))
    number = 1 + len(texts.take(hinted))
    while texts.peek(1):
        count = min(size, first - number) if number < first else size
        block: LineBlock
        if '"' in "".join(ahead := texts.peek(count)):
            block = CellBlock(list(enumerate(islice(_rows(texts, separator), count), number)))
        else:
            block = TextBlock(range(number, number + len(ahead)), texts.take(count), separator)
        if number >= first:
            yield block
        number = block.rows.stop


def _rows(texts: _Texts, separator: str) -> Iterator[list[str]]:
    while taken := texts.take(1):
        yield _quoted(taken[0], separator, texts) if '"' in taken[0] else taken[0].split(separator)


def _quoted(line: str, separator: str, texts: _Texts) -> list[str]:
    """A quoted cell may run over lines, but a quote left open must not swallow the rows after it."""

    def feed() -> Iterator[str]:
        yield line + "\n"
        yield from (further + "\n" for further in texts.peek(_MOST_LINES_IN_A_ROW))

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
    # A stray quote shows by a cell that has taken in a row's worth of separators, from a line that is a whole row.
    cell_has_row = any(cell.count(separator) >= max(2, len(cells) - 1) for cell in cells if "\n" in cell)
    further = texts.peek(reader.line_num - 1)
    if cell_has_row and any(each.count(separator) >= min(len(cells) - 1, line.count(separator)) for each in further):
        return Unsplit([line])
    texts.take(reader.line_num - 1)
    return cells
