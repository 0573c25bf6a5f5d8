"""Results as rows of cells, with what is known of their columns."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field

from guardband.messages import Message
from guardband.quantities.numerals import EITHER_MARK, Marks, count_marks, declared_marks, marks_among
from guardband.reading.layout import Layout
from guardband.reading.meaning.headers import NUMERIC_FIELDS, Header

# The row's number, a cell for every header, the value's own column in a wide table, and why it cannot be read.
Entry = tuple[int, list[str], int | None, Message | None]


@dataclass
class Table:
    """`columns` and `hints` are by field. `notices` tell of whatever was passed over or guessed."""

    name: str
    headers: list[str]
    columns: dict[str, int]
    entries: Callable[[], Iterator[Entry]]
    layout: Layout = field(default_factory=Layout)
    sample_columns: tuple[int, ...] = ()
    hints: Mapping[str, Header] = field(default_factory=dict)
    marks: Marks = EITHER_MARK
    decimal_mark: str = ""
    date_order: str = ""
    separator: str = ""
    sheet: str = ""
    has_units: bool = False
    count: int = 0
    notices: list[Message] = field(default_factory=list)

    @property
    def other_columns(self) -> dict[str, int]:
        """The columns that the product does not use, each under a name of its own."""
        used = {*self.columns.values(), *self.sample_columns}
        names: dict[str, int] = {}
        for at, header in enumerate(self.headers):
            if at not in used and header:
                name = header
                while name in names:
                    name += "_"
                names[name] = at
        return names


def single_row(fields: Mapping[str, str], others: Mapping[str, str], decimal_mark: str | None) -> Table:
    """Values typed as options, read just as a file's would be."""
    cells = [*fields.values(), *others.values()]
    proof = count_marks(text for name, text in fields.items() if name in NUMERIC_FIELDS)
    return Table(
        name="",
        headers=[*fields, *others],
        columns={name: at for at, name in enumerate(fields)},
        entries=lambda: iter([(0, cells, None, None)]),
        sample_columns=(list(fields).index("sample"),) if "sample" in fields else (),
        marks=declared_marks(decimal_mark) if decimal_mark else marks_among(*proof, ".,"),
    )
