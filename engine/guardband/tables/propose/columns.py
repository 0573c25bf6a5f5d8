"""What is known of a table's columns at one step of proposing. It never changes: each step makes a new one."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, NamedTuple, Self

from guardband.base.messages import Message
from guardband.base.problems import Place
from guardband.tables.account import PROBLEM, Expected, Remark, remark
from guardband.tables.formats.grid import column_letter
from guardband.tables.headers import FLAG_FIELDS, key_of, listed, positions
from guardband.tables.layout import Layout
from guardband.tables.propose.header_words import columns_called, read_header

LIMIT_FIELDS = frozenset(("limit", "lower", "upper"))
# What a column's role rests on.
LAYOUT, HEADER, LIKELY_HEADER, SPECIFICATION = "layout", "header", "likely_header", "specification"
POSITION, VALUES, SOME_VALUES, RESEMBLANCE = "position", "values", "some_values", "resemblance"


class Taken(NamedTuple):
    """A column that has a field. Unless it is `consumed`, it travels on to the output as well."""

    field: str
    at: int
    rests_on: str
    consumed: bool = False


@dataclass(frozen=True)
class Columns:
    """The columns that have been `taken` for fields so far, and the `remarks` on that. `rows` are the table's first.

    `closed` columns are to be left alone. The fields that are `given` come with each column of a wide table.
    """

    headers: list[str]
    rows: list[list[str]]
    layout: Layout
    expected: Expected
    place: Place
    given: frozenset[str] = frozenset()
    closed: frozenset[int] = frozenset()
    taken: tuple[Taken, ...] = ()
    remarks: tuple[Remark, ...] = ()

    @cached_property
    def found(self) -> Mapping[str, list[int]]:
        fields = dict.fromkeys(each.field for each in self.taken)
        return {name: [each.at for each in self.taken if each.field == name] for name in fields}

    @cached_property
    def carried(self) -> frozenset[int]:
        """The columns that the layout lists as having no meaning."""
        return frozenset(at for name in self.layout.carried for at in positions(self.headers, name))

    @cached_property
    def unused(self) -> list[int]:
        used = self.closed.union(*self.found.values())
        return [at for at in range(len(self.headers)) if at not in used]

    @cached_property
    def free(self) -> list[int]:
        """The columns that may still be given a field."""
        return [at for at in self.unused if at not in self.carried]

    @property
    def of_results(self) -> bool:
        """False for a table of limits."""
        return self.expected.anchor == "result"

    @property
    def has_limit(self) -> bool:
        return any(map(self.has, LIMIT_FIELDS))

    def has(self, name: str) -> bool:
        return name in self.found or name in self.given or name in self.layout.constants

    def is_open(self, name: str) -> bool:
        return not self.has(name) and name not in self.layout.columns

    def at(self, name: str) -> int | None:
        return self.found[name][0] if name in self.found else None

    def cells(self, at: int) -> list[str]:
        return [cells[at] for cells in self.rows if cells[at]]

    def likely(self, *names: str) -> list[int]:
        """The free columns with a header of the first of these lists that any has."""
        said = {at: read_header(self.headers[at]).likely for at in self.free if self.headers[at]}
        return next(filter(None, ([at for at in said if said[at] == name] for name in names)), [])

    def key(self, at: int) -> str:
        return key_of(self.headers, at)

    def may_take(self, name: str) -> bool:
        """A field that was given no column stays without. There may be several columns of flags."""
        names = (name, "qualifier") if name == "flag" else (name,)
        is_dismissed = any(self.layout.columns.get(each) == () for each in names)
        return not is_dismissed and (name in FLAG_FIELDS or self.is_open(name))

    def is_beside(self, at: int, name: str) -> bool:
        return self.at(name) in (at - 1, at + 1)

    def taking(self, name: str, columns: Sequence[int], rests_on: str, *, consumed: bool = False) -> Self:
        taken = (Taken(name, at, rests_on, consumed or name == "result") for at in columns)
        return replace(self, taken=(*self.taken, *taken))

    def taking_one(self, name: str, rivals: Sequence[int], rests_on: str, *, consumed: bool = False) -> Self:
        """Rivals stop the job."""
        columns = self.taking(name, rivals[:1], rests_on, consumed=consumed)
        if not rivals[1:]:
            return columns
        named = [Message("reading.column", header=self.headers[at], letter=column_letter(at)) for at in rivals]
        return columns.telling(
            remark(PROBLEM, "two_candidates", field=name, rivals=named, headers=listed(self.headers))
        )

    def without(self, name: str) -> Self:
        return replace(self, taken=tuple(each for each in self.taken if each.field != name))

    def telling(self, *remarks: Remark) -> Self:
        return replace(self, remarks=(*self.remarks, *remarks))

    def with_layout(self, **changes: Any) -> Self:
        return replace(self, layout=replace(self.layout, **changes))

    def with_constant(self, name: str, text: str) -> Self:
        return self.with_layout(constants={**self.layout.constants, name: text})


def asked_for(columns: Columns) -> set[int]:
    """The columns by which a rule, a limit or the layout chooses."""
    names = (*columns.expected.headers, *columns.layout.only, *columns.layout.skip)
    return {at for name in names for at in columns_called(columns.headers, name)}


class Seen(NamedTuple):
    """One column as it is looked at: its header, what that is likely to mean, and its different values."""

    at: int
    header: str
    likely: str
    values: list[str]
    has_blanks: bool


class Guess(NamedTuple):
    """What a column is taken for, and the evidence that this `rests_on`.

    `how` is `field`, `carried`, `doubt`, `errors` (in rows with these `values`) or `stop`. A guess with words of its
    own names its `message`.
    """

    how: str
    rests_on: str
    fields: tuple[str, ...] = ()
    values: tuple[str, ...] = ()
    message: str = ""
