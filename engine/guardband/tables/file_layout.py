"""The part of a layout that is true of one file alone. A record keeps it; a saved layout does not."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

# Among the `rows`, these hold results. A total's label is its parameter, and a row that is cut off is an error.
TOTAL, CUT_OFF = "total", "cut_off"


class CellSource(NamedTuple):
    """Where a field of one column's results comes from.

    It is the cell of another `column`, with its figure in `unit`. Where that is empty or there is none, it is this
    column's own cell in the `row`, or else `text`, which may be `struck` through.
    """

    column: int | None = None
    unit: str = ""
    row: int = 0
    text: str = ""
    struck: bool = False


class UnclearColumn(NamedTuple):
    """A column that `may_be` one of some fields, so that a row with one of its `values` cannot be judged.

    Where it has too many different values to list, any spoils a row but those that are `harmless`.
    """

    may_be: Sequence[str]
    values: Collection[str]
    harmless: Collection[str] | None = None

    def spoils(self, text: str) -> bool:
        return text in self.values or (
            self.harmless is not None and text not in ("", "-") and text not in self.harmless
        )


@dataclass(frozen=True)
class FileLayout:
    """Where everything stands in one file. Columns count from 0, and rows from 1.

    `names` are the headers, each joined into one text, and `labels` those of the rows that give a field.
    `rows` are those from `first_row` on that are no ordinary results, each with its kind.
    In a wide table, `results` gives each column of results the source of its other fields; with `splits_names`, a
    parameter's name may end in its unit. A row may have `most_cells`. In the `ditto_columns`, the `dittos` mean the
    cell above. `copied` columns have a field, and travel on to the output too. `output_mark` is the decimal mark that
    a CSV output takes over.
    """

    encoding: str = ""
    separator: str = ""
    sheet: str = ""
    names: Sequence[str] = ()
    labels: Mapping[str, str] = field(default_factory=dict)
    first_row: int = 1
    rows: Mapping[int, str] = field(default_factory=dict)
    results: Mapping[int, Mapping[str, CellSource]] = field(default_factory=dict)
    splits_names: bool = False
    most_cells: int = 0
    dittos: Sequence[str] = ()
    ditto_columns: Sequence[int] = ()
    unclear: Mapping[int, UnclearColumn] = field(default_factory=dict)
    copied: Sequence[int] = ()
    has_units: bool = False
    output_mark: str = ""


def file_layout_data(file: FileLayout) -> dict[str, Any]:
    """As JSON holds it."""
    results = {at: {name: each._asdict() for name, each in fields.items()} for at, fields in file.results.items()}
    return vars(file) | {"results": results, "unclear": {at: each._asdict() for at, each in file.unclear.items()}}


def file_layout_from(data: Mapping[str, Any]) -> FileLayout:
    return replace(
        FileLayout(**data),
        rows={int(number): kind for number, kind in data["rows"].items()},
        results={
            int(at): {name: CellSource(**each) for name, each in fields.items()}
            for at, fields in data["results"].items()
        },
        unclear={int(at): UnclearColumn(**each) for at, each in data["unclear"].items()},
    )
