"""A laboratory's list of methods: reading it, and choosing the entry for a result.

It is held as a specification whose entries have no limits, so names, aliases and conditions work alike in both.
"""

import re
from collections.abc import Iterable, Mapping
from dataclasses import replace
from pathlib import Path

from guardband.base.descriptions import status_in
from guardband.base.messages import Message
from guardband.base.names import fold
from guardband.base.problems import GuardbandError, Place, Problem, Unreadable
from guardband.base.storage import shown_path
from guardband.base.vocabulary import meaning
from guardband.base.yaml_document import Document, Text, as_tuple, read_document
from guardband.base.yaml_schema import period_at, valid_data
from guardband.core.quantities import units
from guardband.core.quantities.measurement import MeasuringRange
from guardband.requirements.entry_forms import entry_from
from guardband.requirements.specification import Specification
from guardband.requirements.specification_entry import Entry, meets
from guardband.requirements.specification_loader import fields_of_items


def read_methods(path: Path) -> Specification:
    return (
        build_methods(read_document(path), path)
        if path.suffix.lower() in (".yaml", ".yml")
        else read_method_table(path)
    )


def build_methods(document: Document, path: Path) -> Specification:
    data = valid_data(document, "methods")
    period_at(document)
    methods = Specification(data["id"], path, data["edition"], Text.of(data.get("title")), document=document)
    for at, (item, fields) in enumerate(zip(data["methods"], fields_of_items(data["methods"]), strict=True)):
        try:
            entry = entry_from(fields, item.get("aliases", []), document.place("methods", at))
            when = tuple((header, as_tuple(values)) for header, values in item.get("when", {}).items())
            given = {key: item[key] for key in ("counts", "accredited", "subcontracted") if key in item}
            methods.add(replace(entry, when=when, method=" ".join(item.get("method", "").split()), **given))
        except Unreadable as error:
            document.problems.append(Problem(error.message, document.place("methods", at, error.field)))
    document.raise_problems()
    return methods


def read_method_table(path: Path, faults: list[Problem] | None = None) -> Specification:
    """A further column that tells nothing of the method is a condition, as `when` is.

    Given a list of `faults`, it adds those of single rows to it, and returns the other rows.
    """
    from guardband.requirements.limit_table import table_of_limits
    from guardband.tables.account import DOUBT
    from guardband.tables.read.row_fields import RowFields

    table, problems = table_of_limits(path), []
    methods = Specification(path.stem, path, doubts=table.told(DOUBT))
    conditions = {
        header: at
        for header, at in table.other_columns.items()
        if header not in table.layout.describes.values() and at not in table.columns.values()
    }
    for row in table.rows():
        texts = {field: row.cells[at].strip() for field, at in table.columns.items()}
        fields = RowFields(texts, table.layout.marks, hints=table.hints, layout=table.layout)
        place = Place(shown_path(path), row.number)
        if row.fault or not fields["parameter"]:
            problems.append(Problem(row.fault or Message("yaml.missing_key", key="parameter"), place))
            continue
        cells = {what: row.cells[at].strip() for what, at in table.described.items()}
        when = tuple((header, (text,)) for header, at in conditions.items() if (text := row.cells[at].strip(" -")))
        try:
            entry = entry_from(fields, re.split("[;|\n]", fields["aliases"]), place)
            methods.add(
                replace(_with_status(entry, cells), when=when, method=" ".join(cells.get("method", "").split()))
            )
        except Unreadable as error:
            problems.append(Problem(error.message, replace(place, column=table.columns.get(error.field, -1) + 1)))
    if faults is not None:
        faults += problems
    elif problems:
        raise GuardbandError(*problems)
    return methods


def _with_status(entry: Entry, cells: Mapping[str, str]) -> Entry:
    status, counts = status_in(cells), cells.get("counts", "")
    if unknown := status.unknown or (not meaning("presence", fold(counts)) and counts):
        raise Unreadable("requirements.yes_or_no", text=unknown)
    return replace(
        entry,
        accredited=status.accredited,
        subcontracted=status.subcontracted,
        counts=meaning("presence", fold(counts)) == "yes",
    )


def method_for(
    methods: Specification, names: Iterable[str], method: str, unit: str, cells: Mapping[str, str]
) -> tuple[Entry | None, str]:
    """The entry for a parameter of these `names`, and a note where the list has some but none can be chosen.

    A row that names its own `method` never borrows another method's figures.
    """
    found = next(filter(None, map(methods.named, names)), [])
    if not found:
        return None, ""
    if method:
        found = [each for each in found if _key(each.method) in (_key(method), "")]
    found = [each for each in found if units.convertible(each.unit, unit)] or [
        each for each in found if _suits_any_unit(each, unit)
    ]
    conditional = [each for each in found if each.when]
    if any(not cells.get(header) for each in conditional for header, _ in each.when):
        return None, "method_unclear"
    found = [each for each in conditional if meets(each.when, cells.__getitem__)] or [
        each for each in found if not each.when
    ]
    if len({_key(each.method) for each in found}) != 1:
        return None, "method_unclear"
    return found[0], ""


def _suits_any_unit(entry: Entry, unit: str) -> bool:
    """An entry in a unit of another kind is for another matrix. Without figures, it suits a result that has no unit."""
    has_figures = entry.range != MeasuringRange() or entry.uncertainty is not None
    return not entry.unit or not (unit or has_figures)


def _key(method: str) -> str:
    return "".join(fold(method).split())
