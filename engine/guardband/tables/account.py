"""The account of a file, which `inspect` shows: its shape, what each column is, and the rows left out."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from guardband.base.messages import Message
from guardband.base.names import fold
from guardband.base.problems import Place, Problem
from guardband.tables.formats.grid import column_letter
from guardband.tables.layout import Layout


@dataclass(frozen=True)
class Expected:
    """What a job knows before its file is opened, such as the parameters that its specification names.

    `anchor` is the field that every row must have, and one that is `unneeded` may have several candidates.
    `parameters` are the names in its specifications; those under `tolerances` have limits about zero. `headers` are the
    columns that its rules and limits ask for. A `dated` job goes by the rows' dates, and has been given none.
    """

    anchor: str = "result"
    unneeded: tuple[str, ...] = ()
    parameters: tuple[str, ...] = ()
    tolerances: tuple[str, ...] = ()
    headers: tuple[str, ...] = ()
    dated: bool = False

    @cached_property
    def _folded(self) -> frozenset[str]:
        return frozenset(map(fold, self.parameters))

    def knows(self, parameter: str) -> bool:
        return bool(self.parameters) and fold(parameter) in self._folded


@dataclass(frozen=True)
class Column:
    """One column of a file, with what it was taken for.

    `role` is `field`, `results`, `carried` or `unclear`; `key` is what a layout calls the column.

    In a wide table or a crosstab, `of` is the parameter or the sample that the column belongs to. One that is `unclear`
    has the `field` that it may be, if any. `rests_on` is the evidence for the role, a key of the messages
    `account.rests_on_…`.
    """

    at: int
    header: str
    key: str
    role: str
    field: str = ""
    of: str = ""
    examples: tuple[str, ...] = ()
    rests_on: str = ""

    @property
    def letter(self) -> str:
        return column_letter(self.at)


# The weights of remarks. A doubt stops a report until it is accepted, a strict doubt stops only a strict report, and a
# problem stops the job.
NOTICE, DOUBT, STRICT_DOUBT, PROBLEM = "notice", "doubt", "strict doubt", "problem"


class Remark(NamedTuple):
    """Something that the user is told about how a file was read."""

    weight: str
    message: Message
    hint: Message | None = None


@dataclass(frozen=True)
class Account:
    """How one file was read.

    `shape` is `long`, `wide` or `crosstab`. `top` holds the first rows as they are, by their numbers.
    `left_out` has the reason of each row that is no result, a key of the messages `account.row_…`. `layout` is the one
    to save for other files of this kind. `place` is the header's.
    """

    shape: str
    sheet: str
    sheets: tuple[str, ...]
    place: Place
    top: Mapping[int, list[str]]
    columns: tuple[Column, ...]
    left_out: Mapping[int, str]
    layout: Layout
    remarks: tuple[Remark, ...]

    @property
    def header_row(self) -> int:
        return self.place.line

    def told(self, weight: str) -> list[Message]:
        return [each.message for each in self.remarks if each.weight == weight]

    @property
    def problems(self) -> list[Problem]:
        """Why the file cannot be judged as it stands."""
        return [Problem(each.message, self.place, each.hint) for each in self.remarks if each.weight == PROBLEM]


def remark(weight: str, name: str, /, **arguments: object) -> Remark:
    return Remark(weight, Message(f"reading.{name}", **arguments))
