"""Reading a specification from its file."""

from dataclasses import replace
from pathlib import Path
from typing import Any

from guardband.base.problems import Problem, Unreadable
from guardband.base.yaml_document import Document, Text, as_tuple, read_document
from guardband.base.yaml_schema import period_at, valid_data
from guardband.core.quantities.fields import NUMERIC_FIELDS, Fields
from guardband.core.quantities.numerals import count_marks, marks_among
from guardband.requirements.entry_forms import EntryForms, entry_from, refuse_circles, refuse_unknown_alternatives
from guardband.requirements.formula_units import unit_faults
from guardband.requirements.specification import Specification
from guardband.requirements.specification_entry import choice_at


def read_specification(path: Path) -> Specification:
    if path.suffix.lower() in (".yaml", ".yml"):
        return build_specification(read_document(path), path)
    from guardband.requirements.limit_table import read_limit_table

    return read_limit_table(path)


def fields_of_items(items: list[dict[str, Any]], *, inclusive: bool = False) -> list[Fields]:
    """The texts of each entry, with the decimal mark that the whole file shows."""
    texts = [{name: text.strip() for name, text in item.items() if isinstance(text, str)} for item in items]
    marks = marks_among(*count_marks(each[name] for each in texts for name in NUMERIC_FIELDS if name in each), ".,")
    return [Fields(each, marks, inclusive=inclusive) for each in texts]


def build_specification(document: Document, path: Path) -> Specification:
    data = valid_data(document, "specification")
    period_at(document)
    title, description = Text.of(data["title"]), Text.of(data.get("description"))
    specification = Specification(data["id"], path, data["edition"], title, description, document)
    all_fields = fields_of_items(data["limits"], inclusive=data.get("less_than") == "inclusive")
    for at, (item, fields) in enumerate(zip(data["limits"], all_fields, strict=True)):
        try:
            entry = entry_from(fields, item.get("aliases", []), document.place("limits", at))
            entry = EntryForms(document, at, fields).added_to(entry)
            specification.add(replace(entry, **_about(document, at)))
        except Unreadable as error:
            document.problems.append(Problem(error.message, document.place("limits", at, error.field)))
    refuse_circles(specification, document)
    refuse_unknown_alternatives(specification, document)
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
