"""Results as rows of cells, with what is known of their columns."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from itertools import chain
from typing import TYPE_CHECKING

from guardband.base.messages import Message
from guardband.core.quantities.numerals import (
    EITHER_MARK,
    Marks,
    count_marks,
    declared_marks,
    marks_among,
    may_group_thousands,
)
from guardband.tables.headers import NUMERIC_FIELDS, Header
from guardband.tables.layout import Layout

if TYPE_CHECKING:
    from guardband.tables.account import Account


@dataclass(slots=True)
class Row:
    """A cell for every header. `column` is the result's own in a wide table; `fault` says why the row is spoilt."""

    number: int
    cells: list[str]
    column: int | None = None
    fault: Message | None = None


Blocks = Callable[[], Iterator[Iterable[Row]]]


@dataclass
class Table:
    """`columns` and `hints` are by field. `notices` tell of what was passed over, and `doubts` of what was guessed.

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
    notes: tuple[str, ...] = ()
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


def single_row(fields: Mapping[str, str], others: Mapping[str, str], decimal_mark: str | None, lang: str = "") -> Table:
    """Values typed as options, read just as a file's would be. In English, `1,200` may have been meant as 1200."""
    cells = [*fields.values(), *others.values()]
    numbers = [text for name, text in fields.items() if name in NUMERIC_FIELDS]
    proof = count_marks(numbers)
    doubtful = lang == "en" and not decimal_mark and not any(proof) and any(map(may_group_thousands, numbers))
    return Table(
        name="",
        headers=[*fields, *others],
        columns={name: at for at, name in enumerate(fields)},
        blocks=lambda: iter([[Row(0, cells)]]),
        sample_columns=(list(fields).index("sample"),) if "sample" in fields else (),
        marks=declared_marks(decimal_mark) if decimal_mark else marks_among(*proof, ".,"),
        notes=("number_ambiguous",) if doubtful else (),
    )
