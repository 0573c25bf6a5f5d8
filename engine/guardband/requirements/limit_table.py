"""Reading a specification from a plain table of limits, in a CSV file or a workbook."""

import re
from dataclasses import replace
from pathlib import Path

from guardband.base.messages import Message
from guardband.base.names import fold
from guardband.base.problems import GuardbandError, Place, Problem, Unreadable, refusal
from guardband.base.storage import permitted, shown_path
from guardband.base.vocabulary import regex
from guardband.base.yaml_document import Text
from guardband.requirements.entry_forms import entry_from
from guardband.requirements.specification import Specification
from guardband.requirements.specification_entry import Entry
from guardband.tables.account import DOUBT, NOTICE, Expected
from guardband.tables.headers import listed
from guardband.tables.layout import Layout
from guardband.tables.read.row_fields import RowFields
from guardband.tables.table import Table
from guardband.tables.table_file import read_table, usable

MOST_ENTRIES = 20_000


def table_of_limits(path: Path) -> Table:
    unneeded = ("date", "sample", "result")
    return usable(read_table(permitted(path), shown_path(path), Layout(), Expected("parameter", unneeded)))


def read_limit_table(path: Path, faults: list[Problem] | None = None) -> Specification:
    """Given a list of `faults`, it adds those of single rows to it, and returns the other rows."""
    name, table = shown_path(path), table_of_limits(path)
    if not table.columns.keys() & {"limit", "lower", "upper"}:
        raise refusal("requirements.limits_column_missing", Place(name), headers=listed(table.headers))
    if table.count > MOST_ENTRIES:
        raise refusal("yaml.too_long", Place(name), name=path.name, most=MOST_ENTRIES)
    (others, unused), problems = _conditions(table), []
    notices = [
        *table.told(NOTICE),
        *(Message("requirements.limit_column_describes", header=header) for header in unused),
    ]
    specification = Specification(path.stem, path, notices=notices, doubts=table.told(DOUBT))
    for row in table.rows():
        texts = {field: row.cells[at].strip() for field, at in table.columns.items()}
        fields, place = (
            RowFields(texts, table.layout.marks, hints=table.hints, layout=table.layout),
            Place(name, row.number),
        )
        if row.fault or not fields["parameter"]:
            problems.append(Problem(row.fault or Message("yaml.missing_key", key="parameter"), place))
            continue
        cells = tuple((header, (text,)) for header, at in others.items() if (text := row.cells[at].strip(" -")))
        try:
            entry = entry_from(fields, re.split("[;|\n]", fields["aliases"]), place)
            _refuse_unclear_side(table, row.cells, entry)
            specification.add(replace(entry, title=Text.of(fields["requirement"]), cells=cells))
        except Unreadable as error:
            problems.append(Problem(error.message, replace(place, column=table.columns.get(error.field, -1) + 1)))
    if faults is not None:
        faults += problems
    elif problems:
        raise GuardbandError(*problems)
    return specification


def _refuse_unclear_side(table: Table, cells: list[str], entry: Entry) -> None:
    """A bare limit would be taken for a maximum, though a cell beside it may say otherwise."""
    for at, column in table.layout.file.unclear.items():
        if (
            entry.limit
            and entry.limit.bare
            and "direction" in column.may_be
            and column.spoils(text := cells[at].strip())
        ):
            raise Unreadable("requirements.side_unclear", field="limit", text=text, header=table.headers[at])


def _conditions(table: Table) -> tuple[dict[str, int], list[str]]:
    """The further columns that may choose a limit, and those that only describe their parameter, as a method does."""
    found, unused = {"sample": table.columns["sample"]} if "sample" in table.columns else {}, []
    for header, at in table.other_columns.items():
        if at in table.columns.values() or regex("@requirements.remarks").fullmatch(fold(header)):
            continue
        if regex(r"\b@requirements.descriptions\b").search(header) and not _differs_for_a_parameter(table, at):
            unused.append(header)
        else:
            found[header] = at
    return found, unused


def _differs_for_a_parameter(table: Table, at: int) -> bool:
    pairs = {(row.cells[table.columns["parameter"]].strip(), row.cells[at].strip()) for row in table.rows()}
    return len(pairs) > len({parameter for parameter, _ in pairs})
