"""A table of results: its rows of cells, with what is known of its columns."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from itertools import chain

from guardband.base.messages import Message
from guardband.base.problems import Place
from guardband.tables.account import Account
from guardband.tables.headers import column_asked_for
from guardband.tables.layout import HeaderMeaning, Layout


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

    `columns` and `hints` are by field. `flags` are the columns that say something of a result, each with its field.
    `blocks` starts afresh each time, and a block that is not looked into costs little. `filtered` has the first rows
    that the layout's `only` and `skip` leave out, of `filtered_count` in all. Where the layout was proposed just now,
    the `account` tells how.
    """

    name: str
    layout: Layout
    headers: list[str]
    columns: dict[str, int]
    blocks: Blocks
    sample_columns: tuple[int, ...] = ()
    bound_columns: tuple[int, ...] = ()
    hints: Mapping[str, HeaderMeaning] = field(default_factory=dict)
    flags: tuple[tuple[str, int], ...] = ()
    is_repeated: Callable[[list[str]], bool] | None = None
    count: int = 0
    filtered: list[int] = field(default_factory=list)
    filtered_count: int = 0
    account: Account | None = None

    def rows(self) -> Iterator[Row]:
        return chain.from_iterable(self.blocks())

    @property
    def calibration(self) -> bool:
        return self.layout.judged not in ("", "value")

    @property
    def judges_errors(self) -> bool:
        """Whether each result is an instrument's error, as stated or as calculated."""
        return self.layout.judged in ("error", "correction", "difference")

    @property
    def has_units(self) -> bool:
        return "unit" in self.columns or self.layout.file.has_units

    def told(self, weight: str) -> list[Message]:
        """The account's remarks of one weight. A table that was read by a complete layout has none."""
        return self.account.told(weight) if self.account else []

    def asked_for(self, wanted: str) -> int | None:
        """The column that a rule or a limit takes a value from, by its field or its header."""
        if wanted in self.columns:
            return self.columns[wanted]
        names = [self.layout.meaning(header).name or header for header in self.headers]
        return column_asked_for(self.headers, names, wanted, Place(self.name))

    @property
    def described(self) -> dict[str, int]:
        """The columns that the layout `describes`, by what each tells."""
        return {
            what: self.headers.index(name)
            for what, name in self.layout.describes.items()
            if name and name in self.headers
        }

    @property
    def other_columns(self) -> dict[str, int]:
        """The columns that the product does not use, each under a name of its own."""
        used = {*self.columns.values(), *self.sample_columns} - set(self.layout.file.copied)
        names: dict[str, int] = {}
        for at, header in enumerate(self.headers):
            if at not in used and header:
                name = header
                while name in names:
                    name += "_"
                names[name] = at
        return names
