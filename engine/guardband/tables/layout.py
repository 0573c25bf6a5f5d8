"""A layout: how a table is to be read. `schemas/layout.schema.json` describes each field."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from decimal import Decimal
from pathlib import Path
from typing import NamedTuple

from guardband.core.quantities.fields import Hint
from guardband.core.quantities.numerals import Marks, declared_marks
from guardband.tables.file_layout import FileLayout

Lists = Mapping[str, tuple[str, ...]]

# By field, then by a cell's text: what the text means. Under `ANY_OTHER` stands what all the rest mean.
Values = Mapping[str, Lists]
ANY_OTHER = "*"


@dataclass(frozen=True)
class HeaderMeaning(Hint):
    """What a header says of its cells.

    `side` is the side that a bare limit bounds. A result may be `on` a basis, such as the dry weight. A column of
    limits `holds` a `tolerance`, a `minus_tolerance` or a `permissible_error`. `name` is the header without its unit.
    """

    side: str = ""
    on: str = ""
    holds: str = ""
    name: str = ""


_NO_MEANING = HeaderMeaning()


class Partner(NamedTuple):
    """A column that gives one `field` for one column of results: that on its `left` or `right`, or a named one."""

    field: str
    of: str = "left"


@dataclass(frozen=True)
class Wide:
    """Results across the page: a column for each parameter or, in a `crosstab`, for each sample.

    One of the `rows` is given by its number or by the label at its start. Where the columns are `grouped`, a heading
    may stand over several, and one that is headed as a field belongs to the result beside it. `partners` names other
    such columns by their headers, in which digits do not count.
    """

    first: str = ""
    last: str | None = None
    rows: Mapping[str, int | str] = field(default_factory=dict)
    beside: Mapping[str, str] = field(default_factory=dict)
    partners: Mapping[str, Partner] = field(default_factory=dict)
    excepted: tuple[str, ...] = ()
    grouped: bool = False
    crosstab: bool = False

    @property
    def heads(self) -> str:
        """The field that a column's heading gives."""
        return "sample" if self.crosstab else "parameter"


@dataclass(frozen=True)
class Layout:
    """How a table is to be read: its sheet, header row, columns, and the meaning of its flags.

    `columns` gives a field no column with an empty list. `uncertainty_kinds` are (relative, k). `describes` names
    the columns that tell a result's method and a sample's details; they are carried along like any other.

    A layout with `headers` is found by itself for a file that has them. A person's layout may be partial: proposing
    fills in the rest, and adds the `file`, which holds what is true of one file alone. Reading needs all of it.
    """

    path: Path | None = None
    headers: tuple[str, ...] = ()
    encoding: str | None = None
    separator: str | None = None
    sheet: str | None = None
    decimal_mark: str | None = None
    thousands: bool = True
    date_order: str = ""
    inclusive: bool = False
    header_row: int | None = None
    first_row: int = 0
    last_row: int | None = None
    columns: Lists = field(default_factory=dict)
    ignore: tuple[str, ...] = ()
    carried: tuple[str, ...] = ()
    describes: Mapping[str, str] = field(default_factory=dict)
    judged: str = ""
    fill_down: tuple[str, ...] = ()
    only: Lists = field(default_factory=dict)
    skip: Lists = field(default_factory=dict)
    constants: Mapping[str, str] = field(default_factory=dict)
    wide: Wide | None = None
    qualifiers: Mapping[str, str] = field(default_factory=dict)
    uncertainty_kinds: Mapping[str, tuple[bool, Decimal]] = field(default_factory=dict)
    words: frozenset[str] = frozenset()
    footnotes: tuple[str, ...] = ()
    header_meanings: Mapping[str, HeaderMeaning] = field(default_factory=dict)
    values: Values = field(default_factory=dict)
    file: FileLayout = field(default_factory=FileLayout)

    @property
    def marks(self) -> Marks:
        """Without a decimal mark, a number such as 1.200 cannot be read."""
        return (
            declared_marks(self.decimal_mark)
            if self.decimal_mark and self.thousands
            else Marks(self.decimal_mark or "")
        )

    def meaning(self, header: str) -> HeaderMeaning:
        return self.header_meanings.get(header, _NO_MEANING)

    def value(self, field: str, text: str) -> tuple[str, ...]:
        """What a cell of this field means. Empty where that is not known."""
        known = self.values.get(field, {})
        return known.get(text) or known.get(ANY_OTHER, ())

    @property
    def shape(self) -> str:
        if self.wide is None:
            return "long"
        return "crosstab" if self.wide.crosstab else "wide"

    def with_header_at(self, number: int) -> "Layout":
        """For a file with more or fewer lines above its table."""
        by = number - (self.header_row or number)
        wide = self.wide and replace(
            self.wide, rows={name: row + by if isinstance(row, int) else row for name, row in self.wide.rows.items()}
        )
        first, last = self.first_row and self.first_row + by, self.last_row and self.last_row + by
        return replace(self, header_row=number, first_row=first, last_row=last, wide=wide)
