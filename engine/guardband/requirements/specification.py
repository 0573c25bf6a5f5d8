"""Limits by parameter, from a YAML file or a plain table."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, NamedTuple

from guardband.formulas.operators import write_value
from guardband.messages import Message
from guardband.problems import GuardbandError, Place, Problem, Unreadable, nearest, refusal
from guardband.quantities import units
from guardband.quantities.model import Limit, MeasuringRange, Uncertainty
from guardband.quantities.names import fold
from guardband.quantities.numerals import count_marks, marks_among
from guardband.reading.layout import Layout
from guardband.reading.meaning.fields import Fields, in_field
from guardband.reading.meaning.headers import NUMERIC_FIELDS, listed
from guardband.storage import permitted, shown_path
from guardband.yamlfiles.document import Document, Steps, read_document
from guardband.yamlfiles.schema import valid_data
from guardband.yamlfiles.values import Text

MOST_ENTRIES = 20_000


class PolicyChoice(NamedTuple):
    """A policy with parameter values, as a contract or a specification names it."""

    policy: str
    settings: tuple[tuple[str, Any], ...]
    place: Place | None


def print_choice(choice: PolicyChoice) -> str:
    settings = ", ".join(f"{name} = {write_value(value)}" for name, value in sorted(choice.settings))
    return choice.policy + (f" ({settings})" if settings else "")


def choice_at(document: Document, data: dict[str, Any], *steps: str | int) -> PolicyChoice:
    return PolicyChoice(data["policy"], tuple(data.get("set", {}).items()), document.place(*steps, "policy"))


@dataclass(frozen=True)
class Entry:
    """One parameter's entry. Its figures are in `unit`; `names` starts with the parameter's own."""

    names: tuple[str, ...]
    limit: Limit | None
    unit: str
    uncertainty: Uncertainty | None
    range: MeasuringRange
    title: Text
    prescribes: PolicyChoice | None
    place: Place


@dataclass
class Specification:
    id: str
    edition: str
    title: Text
    description: Text
    path: Path
    entries: list[Entry] = field(default_factory=list)
    notices: list[Message] = field(default_factory=list)
    _by_name: dict[str, list[Entry]] = field(default_factory=dict)

    @property
    def reference(self) -> str:
        return f"{self.id}@{self.edition}" if self.edition else self.id

    def add(self, entry: Entry) -> None:
        """A name may repeat only in a unit of another kind, or in another case, as Co and CO do."""
        for name in entry.names:
            rivals = self._by_name.setdefault(fold(name), [])
            for rival in rivals:
                apart = rival.unit and entry.unit and not units.convertible(rival.unit, entry.unit)
                if rival is not entry and not apart and (name in rival.names or len(name) > 3):
                    raise Unreadable(
                        "requirements.parameter_repeated", field="parameter", name=name, line=rival.place.line
                    )
            if not any(rival is entry for rival in rivals):
                rivals.append(entry)
        self.entries.append(entry)

    def find(self, name: str, unit: str) -> Entry | None:
        found = self._by_name.get(fold(name), [])
        if len(found) > 1:
            found = [entry for entry in found if name in entry.names] or found
            found = [entry for entry in found if units.convertible(entry.unit, unit)] or found
        if len(found) > 1:
            rivals = [f"{entry.names[0]} [{entry.unit}]" for entry in found]
            raise Unreadable("notation.ambiguous_parameter", field="parameter", text=name, rivals=rivals)
        return found[0] if found else None

    def namesakes(self, names: tuple[str, ...]) -> tuple[str, ...]:
        """The other parameters' names that differ from these only in case."""
        entries = (entry for name in names for entry in self._by_name.get(fold(name), ()))
        return tuple(known for entry in entries for known in entry.names if known not in names)

    def suggestion(self, name: str) -> str:
        return nearest(name, (known for entry in self.entries for known in entry.names)) or ""


def _entry(fields: Fields, aliases: list[str], title: Text, prescribes: PolicyChoice | None, place: Place) -> Entry:
    limit, unit = fields.limit(fields["unit"])
    if unit and fields["unit"] and limit:
        with in_field("limit"):
            limit = limit.shifted(units.places_between(unit, fields["unit"]))
    unit = fields["unit"] or unit
    uncertainty = fields.uncertainty("uncertainty", fields["uncertainty"], unit)
    names = tuple(" ".join(name.split()) for name in (fields["parameter"], *aliases) if name.strip())
    return Entry(names, limit, unit, uncertainty, fields.range(unit), title, prescribes, place)


def read_specification(path: Path) -> Specification:
    return (
        build_specification(read_document(path), path)
        if path.suffix.lower() in (".yaml", ".yml")
        else _from_table(path)
    )


def build_specification(document: Document, path: Path) -> Specification:
    data = valid_data(document, "specification")
    specification = Specification(
        data["id"], data["edition"], Text.of(data["title"]), Text.of(data.get("description")), path
    )
    marks = marks_among(
        *count_marks(entry[name] for entry in data["limits"] for name in NUMERIC_FIELDS if name in entry), ".,"
    )
    layout = Layout(inclusive=data.get("less_than") == "inclusive")
    for at, entry in enumerate(data["limits"]):
        steps: Steps = ("limits", at)
        owner, owner_steps = (entry, steps) if "prescribes" in entry else (data, ())
        prescribes = (
            choice_at(document, owner["prescribes"], *owner_steps, "prescribes") if "prescribes" in owner else None
        )
        fields = Fields({name: text.strip() for name, text in entry.items() if isinstance(text, str)}, marks, layout)
        try:
            title = Text.of(entry.get("requirement", data["title"]))
            specification.add(_entry(fields, entry.get("aliases", []), title, prescribes, document.place(*steps)))
        except Unreadable as error:
            document.problems.append(Problem(error.message, document.place(*steps, error.field)))
    document.raise_problems()
    return specification


def _from_table(path: Path) -> Specification:
    from guardband.reading.opening import open_table

    name = shown_path(path)
    table = open_table(permitted(path), name, Layout(), anchor="parameter", unneeded=("date", "sample", "result"))
    if not table.columns.keys() & {"limit", "lower", "upper"}:
        raise refusal("requirements.limits_column_missing", Place(name), headers=listed(table.headers))
    if table.count > MOST_ENTRIES:
        raise refusal("yaml.too_long", Place(name), name=path.name, most=MOST_ENTRIES)
    specification = Specification(path.stem, "", Text(), Text(), path, notices=table.notices)
    problems = []
    for row in table.rows():
        texts: Mapping[str, str] = {column: row.cells[at].strip() for column, at in table.columns.items()}
        fields = Fields(texts, table.marks, hints=table.hints)
        if row.fault or not fields["parameter"]:
            problems.append(Problem(row.fault or Message("yaml.missing_key", key="parameter"), Place(name, row.number)))
            continue
        try:
            aliases = re.split("[;|\n]", fields["aliases"])
            specification.add(_entry(fields, aliases, Text.of(fields["requirement"]), None, Place(name, row.number)))
        except Unreadable as error:
            problems.append(Problem(error.message, Place(name, row.number, table.columns.get(error.field, -1) + 1)))
    if problems:
        raise GuardbandError(*problems)
    return specification
