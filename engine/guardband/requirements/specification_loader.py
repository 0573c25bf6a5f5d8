"""Reading a specification from a YAML file or a plain table."""

import re
from dataclasses import replace
from pathlib import Path
from typing import Any

from guardband.base.messages import Message
from guardband.base.names import fold
from guardband.base.problems import GuardbandError, Place, Problem, Unreadable, refusal
from guardband.base.storage import permitted, shown_path
from guardband.base.vocabulary import regex
from guardband.base.yaml_document import Document, Text, as_tuple, read_document
from guardband.base.yaml_schema import valid_data
from guardband.core.quantities import units
from guardband.core.quantities.numerals import count_marks, marks_among
from guardband.core.quantities.word_limits import read_word_limit
from guardband.requirements.entry_forms import EntryForms, refuse_circles
from guardband.requirements.formula_units import unit_faults
from guardband.requirements.specification import Specification
from guardband.requirements.specification_entry import Entry, choice_at
from guardband.tables.headers import NUMERIC_FIELDS, listed
from guardband.tables.layout import Layout
from guardband.tables.read.agreement import in_field
from guardband.tables.read.row_fields import Fields
from guardband.tables.table import Table

MOST_ENTRIES = 20_000


def read_specification(path: Path) -> Specification:
    if path.suffix.lower() in (".yaml", ".yml"):
        return build_specification(read_document(path), path)
    return _from_table(path)


def _entry(fields: Fields, aliases: list[str], place: Place) -> Entry:
    """What a row of a table and an entry in YAML can both say."""
    words = read_word_limit(fields["limit"], fields["unit"], fields["parameter"])
    limit, unit = (None, "") if words else fields.limit(fields["unit"])
    if unit and fields["unit"] and limit:
        with in_field("limit"):
            limit = limit.shifted(units.places_between(unit, fields["unit"]))
    unit = fields["unit"] or unit
    return Entry(
        names=tuple(" ".join(name.split()) for name in (fields["parameter"], *aliases) if name.strip()),
        place=place,
        unit=unit,
        limit=limit,
        words=words,
        uncertainty=fields.uncertainty("uncertainty", fields["uncertainty"], unit),
        range=fields.range(unit),
    )


def build_specification(document: Document, path: Path) -> Specification:
    data = valid_data(document, "specification")
    title, description = Text.of(data["title"]), Text.of(data.get("description"))
    specification = Specification(data["id"], path, data["edition"], title, description, document)
    texts = [{name: text.strip() for name, text in item.items() if isinstance(text, str)} for item in data["limits"]]
    marks = marks_among(*count_marks(each[name] for each in texts for name in NUMERIC_FIELDS if name in each), ".,")
    layout = Layout(inclusive=data.get("less_than") == "inclusive")
    for at, item in enumerate(data["limits"]):
        fields = Fields(texts[at], marks, layout)
        try:
            entry = _entry(fields, item.get("aliases", []), document.place("limits", at))
            entry = EntryForms(document, at, fields).added_to(entry)
            specification.add(replace(entry, **_about(document, at)))
        except Unreadable as error:
            document.problems.append(Problem(error.message, document.place("limits", at, error.field)))
    refuse_circles(specification, document)
    for entry in () if document.problems else specification.entries:
        document.problems += unit_faults(specification, entry)
    document.raise_problems()
    return specification


def _about(document: Document, at: int) -> dict[str, Any]:
    """When an entry applies, and under which name and rule. The file's own serve where the entry has none."""
    data, item = document.data, document.data["limits"][at]
    owner, steps = (item, ("limits", at)) if "prescribes" in item else (data, ())
    inflected = (item if "requirement" in item else data).get("inflected", {})
    return {
        "title": Text.of(item.get("requirement", data["title"])),
        "inflected": {case: " ".join(text.split()) for case, text in inflected.items()},
        "when": tuple((header, as_tuple(values)) for header, values in item.get("when", {}).items()),
        "prescribes": choice_at(document, owner["prescribes"], *steps, "prescribes") if "prescribes" in owner else None,
        "settings": item.get("set", {}),
    }


def table_of_limits(path: Path) -> Table:
    from guardband.tables.table_file import open_table

    unneeded = ("date", "sample", "result")
    return open_table(permitted(path), shown_path(path), Layout(), anchor="parameter", unneeded=unneeded)


def _from_table(path: Path) -> Specification:
    name, table = shown_path(path), table_of_limits(path)
    if not table.columns.keys() & {"limit", "lower", "upper"}:
        raise refusal("requirements.limits_column_missing", Place(name), headers=listed(table.headers))
    if table.count > MOST_ENTRIES:
        raise refusal("yaml.too_long", Place(name), name=path.name, most=MOST_ENTRIES)
    (others, unused), problems = _conditions(table), []
    notices = [*table.notices, *(Message("requirements.limit_column_describes", header=header) for header in unused)]
    specification = Specification(path.stem, path, notices=notices, doubts=table.doubts)
    for row in table.rows():
        texts = {field: row.cells[at].strip() for field, at in table.columns.items()}
        fields, place = Fields(texts, table.marks, hints=table.hints), Place(name, row.number)
        if row.fault or not fields["parameter"]:
            problems.append(Problem(row.fault or Message("yaml.missing_key", key="parameter"), place))
            continue
        cells = tuple((header, (text,)) for header, at in others.items() if (text := row.cells[at].strip(" -")))
        try:
            entry = _entry(fields, re.split("[;|\n]", fields["aliases"]), place)
            _refuse_unclear_side(table, row.cells, entry)
            specification.add(replace(entry, title=Text.of(fields["requirement"]), cells=cells))
        except Unreadable as error:
            problems.append(Problem(error.message, replace(place, column=table.columns.get(error.field, -1) + 1)))
    if problems:
        raise GuardbandError(*problems)
    return specification


def _refuse_unclear_side(table: Table, cells: list[str], entry: Entry) -> None:
    """A bare limit would be taken for a maximum, though a cell beside it may say otherwise."""
    for at, (spoils, fields) in table.unclear.items():
        if entry.limit and entry.limit.bare and "direction" in fields and spoils(text := cells[at].strip()):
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
