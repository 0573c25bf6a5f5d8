"""A table of results: its rows of cells, with what is known of its columns."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from itertools import chain
from typing import TYPE_CHECKING

from guardband.base.messages import Message
from guardband.core.quantities.numerals import (
    EITHER_MARK,
    Marks,
)
from guardband.tables.headers import Header
from guardband.tables.layout import Layout

if TYPE_CHECKING:
    from guardband.tables.account import Account


@dataclass(slots=True)
class Row:
    """One result's row.

    A cell for every header. `column` is the result's own in a wide table; `fault` says why the row is spoilt.
    """

    number: int
    cells: list[str]
    column: int | None = None
    fault: Message | None = None


Blocks = Callable[[], Iterator[Iterable[Row]]]


@dataclass
class Table:
    """A file's results as rows, with the column of each field.

    `columns` and `hints` are by field. `notices` tell of what was passed over, and `doubts` of what was guessed.

    `blocks` starts afresh each time. No block is empty, and one that is not looked into costs little.

    `flags` are the columns that say something of a result, each with its field. Those `carried` travel on to the output
    although they have a field. One that is `unclear` has a test of what spoils a row, and the fields that it may be.
    What is `judged` in a `calibration` table is the `error`, the `difference` from the nominal value, or the `reading`.
    The errors are `negated` where the table gives corrections.
    """

    name: str
    headers: list[str]
    columns: dict[str, int]
    blocks: Blocks
    layout: Layout = field(default_factory=Layout)
    sample_columns: tuple[int, ...] = ()
    hints: Mapping[str, Header] = field(default_factory=dict)
    marks: Marks = EITHER_MARK
    decimal_mark: str = ""
    date_order: str = ""
    separator: str = ""
    sheet: str = ""
    has_units: bool = False
    calibration: bool = False
    judged: str = ""
    negated: bool = False
    flags: tuple[tuple[str, int], ...] = ()
    carried: frozenset[int] = frozenset()
    unclear: Mapping[int, tuple[Callable[[str], bool], tuple[str, ...]]] = field(default_factory=dict)
    struck: bool = False
    is_repeated: Callable[[list[str]], bool] | None = None
    account: "Account | None" = None
    count: int = 0
    notices: list[Message] = field(default_factory=list)
    doubts: list[Message] = field(default_factory=list)

    def rows(self) -> Iterator[Row]:
        return chain.from_iterable(self.blocks())

    @property
    def other_columns(self) -> dict[str, int]:
        """The columns that the product does not use, each under a name of its own."""
        used = {*self.columns.values(), *self.sample_columns} - self.carried
        names: dict[str, int] = {}
        for at, header in enumerate(self.headers):
            if at not in used and header:
                name = header
                while name in names:
                    name += "_"
                names[name] = at
        return names
