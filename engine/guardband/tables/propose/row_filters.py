"""Filling empty and ditto cells from the row above, and leaving out rows as a layout says."""

from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from functools import cache

from guardband.base.names import fold
from guardband.base.problems import Place
from guardband.base.vocabulary import groups
from guardband.tables.headers import position
from guardband.tables.layout import Layout
from guardband.tables.table import Blocks, Row


@cache
def dittos() -> frozenset[str]:
    """The ways to write "as above"."""
    forms = (form for word in groups("cells")["ditto"] for form in (word, word.upper(), word.capitalize()))
    return frozenset(spaced for form in forms for spaced in (form, f" {form}", f"{form} ", f" {form} "))


def filled_down(blocks: Blocks, columns: Collection[int], blanks: Collection[int]) -> Blocks:
    """A ditto mark in these columns stands for the cell above; so does an empty cell in those of `blanks`."""

    def filled() -> Iterator[list[Row]]:
        above = dict.fromkeys(columns, "")
        for block in blocks():
            rows = list(block)
            for row in (row for row in rows if not row.fault):
                row.cells = cells = list(row.cells)
                for at in columns:
                    if cells[at] in dittos() or (at in blanks and not cells[at].strip()):
                        cells[at] = above[at]
                    above[at] = cells[at]
            yield rows

    return filled


class Filter:
    """A layout's `only` and `skip`. `dropped` counts the results that the last whole pass left out."""

    def __init__(self, layout: Layout, headers: Sequence[str], place: Place) -> None:
        self.tests = [
            (position(headers, header, place), frozenset(map(fold, values)), wanted)
            for wanted, chosen in ((True, layout.only), (False, layout.skip))
            for header, values in chosen.items()
        ]
        self.dropped = 0
        self.first: list[int] = []

    def keeps(self, row: Row) -> bool:
        """The cells of a spoilt row may be in the wrong columns, so it stays, as an error."""
        return bool(row.fault) or all((fold(row.cells[at]) in values) == wanted for at, values, wanted in self.tests)

    def applied_to(self, blocks: Blocks) -> Callable[[], Iterator[Iterable[Row]]]:
        def chosen() -> Iterator[list[Row]]:
            dropped = 0
            first: list[int] = []
            for block in map(list, blocks()):
                kept = list(filter(self.keeps, block))
                dropped += len(block) - len(kept)
                first += [row.number for row in block if not self.keeps(row)] if len(first) < 1000 else []
                if kept:
                    yield kept
            self.dropped, self.first = dropped, first

        return chosen
