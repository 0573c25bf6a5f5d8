"""Parsing and checking every formula of a policy file."""

import keyword
import re
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from guardband.base.messages import Message
from guardband.base.problems import Problem, did_you_mean
from guardband.base.yaml_document import Document, Steps
from guardband.core.formulas.operators import GAUGE, RESERVED
from guardband.core.formulas.parser import (
    Formula,
    FormulaError,
    Node,
    asked_about,
    names_in,
    parse,
    type_of,
    walk,
    wrong_type,
)
from guardband.core.policy.model import RESERVED_NAMES, ROW_NAMES

LONGEST_CHAIN = 10

# Where formulas stand (`*` is any key or index), the type of each, and the row's names that it may not use.
_ALL = frozenset({*ROW_NAMES, GAUGE})
_EARLY = frozenset({"conformity"})
_FIELDS: dict[str, tuple[str, frozenset[str]]] = {
    "uncertainty.k": ("number", _ALL),
    "censored.opinion_when": ("boolean", _ALL),
    "correction.factor": ("number", _ALL),
    "correction.offset": ("number", _ALL - {"limit"}),
    "global_risk.at_most": ("number", _ALL),
    "global_risk.population": ("population", _EARLY),
    "rounding.places": ("number", _EARLY),
    "rounding.significant": ("number", _EARLY),
    "require.*.that": ("boolean", frozenset()),
    "require.*.when": ("boolean", frozenset()),
    "notes.*.when": ("boolean", frozenset()),
    "zones.*.when": ("boolean", frozenset()),
    "zones.*.until.inside": ("number", _EARLY),
    "zones.*.until.outside": ("number", _EARLY),
    "zones.*.until.at": ("number", _EARLY),
    "zones.*.until.conformity": ("number", _EARLY),
    "zones.*.risk": ("number", frozenset()),
    "zones.*.declared_risk": ("number", frozenset()),
    "zones.*.declared_risk.at_most": ("number", frozenset()),
    "zones.*.declared_risk.below": ("number", frozenset()),
    "zones.*.declared_risk.when": ("boolean", frozenset()),
    "zones.*.declared_risk.*.at_most": ("number", frozenset()),
    "zones.*.declared_risk.*.below": ("number", frozenset()),
    "zones.*.declared_risk.*.when": ("boolean", frozenset()),
}


class _AlreadyReported(Exception):
    """The formula uses another one whose fault has been reported."""


def _find(data: Any, pattern: list[str], steps: Steps = ()) -> Iterator[tuple[Steps, str]]:
    if not pattern:
        if isinstance(data, str | bool):
            yield steps, str(data).lower() if isinstance(data, bool) else data
    elif isinstance(data, dict | list):
        for key, child in data.items() if isinstance(data, dict) else enumerate(data):
            if pattern[0] in ("*", key):
                yield from _find(child, pattern[1:], (*steps, key))


def _section(document: Document, name: str) -> dict[str, Any]:
    section = document.data.get(name)
    return section if isinstance(section, dict) else {}


class _Checker:
    """Checks the names, types and units in one policy's formulas."""

    def __init__(self, document: Document) -> None:
        self.document = document
        self.parameters, self.let = _section(document, "parameters"), _section(document, "let")
        own = (self.parameters.keys() | self.let.keys()) - RESERVED_NAMES
        self.row_names = {name: kind for name, kind in ROW_NAMES.items() if name not in own} | {GAUGE: "gauge"}
        self.formulas: dict[Steps, Formula] = {}
        self.known: dict[str, tuple[str, set[str], int] | None] = {}
        self.open: list[str] = []

    def check(self, steps: Steps, text: str, wanted: str, barred: frozenset[str]) -> tuple[str, set[str], int] | None:
        """A sound formula's type, the row's names that it needs, and the length of its chain of named values."""
        place = self.document.place(*steps)
        try:
            tree = parse(text)
            self.check_units(tree)
            found = type_of(tree, self.type_of_name)
            if wanted and found != wanted:
                raise wrong_type(wanted, found)
            inner = [known for name in names_in(tree) if (known := self.known.get(name))]
            needs = (names_in(tree) & self.row_names.keys()).union(*(known[1] for known in inner))
            chain = 1 + max((known[2] for known in inner), default=0)
            if chain > LONGEST_CHAIN + 1:
                raise FormulaError(Message("policy.chain_too_long", most=LONGEST_CHAIN))
            if needs & barred:
                name = min(needs & barred)
                raise FormulaError(Message("policy.name_not_here", name=name), name)
        except FormulaError as error:
            word = (
                re.search(rf"(?<!\w){re.escape(error.word)}(?!\w)", place.source[place.column - 1 :])
                if error.word
                else None
            )
            spot = replace(place, column=place.column + (word.start() if word else 0))
            self.document.problems.append(Problem(error.message, spot, error.hint))
            return None
        except _AlreadyReported:
            return None
        self.formulas[steps] = Formula(text, tree, place)
        return found, needs, chain

    def check_units(self, tree: Node) -> None:
        """`2 U` lacks its star, and is not two of a unit."""
        names = (*self.parameters, *self.let, *ROW_NAMES, "x", "L")
        for node in walk(tree):
            if node.op == "unit" and (name := str(node.value).partition("/")[0]) in names:
                number = str(node.args[0].value)
                hint = Message("policy.write_product", number=number, name=name)
                raise FormulaError(Message("policy.formula_broken", formula=f"{number} {node.value}"), name, hint)

    def type_of_name(self, name: str) -> str:
        if asked := asked_about(name):
            if asked not in self.parameters:
                raise FormulaError(Message("policy.not_a_parameter", name=asked), asked)
            return "boolean"
        if name in self.row_names:
            return self.row_names[name]
        if name in self.parameters:
            declared = self.parameters[name].get("type") if isinstance(self.parameters[name], dict) else None
            if declared not in ("number", "boolean", "text"):
                raise _AlreadyReported
            return str(declared)
        if name not in self.let:
            usual = {"x": "result", "L": "limit"}.get(name, name)
            hint = did_you_mean(usual, [*self.parameters, *self.let, *ROW_NAMES])
            raise FormulaError(Message("policy.unknown_name", name=name), name, hint)
        if name in self.open:
            raise FormulaError(Message("policy.circular", names=" → ".join([*self.open, name])), name)
        if len(self.open) > LONGEST_CHAIN:
            raise FormulaError(Message("policy.chain_too_long", most=LONGEST_CHAIN), name)
        if (known := self.named(name)) is None:
            raise _AlreadyReported
        return known[0]

    def named(self, name: str) -> tuple[str, set[str], int] | None:
        if name not in self.known:
            self.open.append(name)
            written = [*_find(self.let[name], [], ("let", name)), *_find(self.let[name], ["formula"], ("let", name))]
            found = [self.check(steps, text, "", frozenset()) for steps, text in written]
            self.known[name] = found[0] if found else None
            self.open.pop()
        return self.known[name]


def read_formulas(document: Document) -> tuple[dict[Steps, Formula], dict[str, str]]:
    """The sound formulas by their steps, and the types of the named values. The rest are reported."""
    checker = _Checker(document)
    for section, names in (("parameters", checker.parameters), ("let", checker.let)):
        for name in names:
            taken = (
                name in RESERVED_NAMES
                or name in RESERVED
                or name in ("true", "false", "ppm")
                or keyword.iskeyword(name)
            )
            if taken or (section == "let" and name in checker.parameters):
                document.problems.append(
                    Problem(Message("policy.name_taken", name=name), document.place(section, name, key=True))
                )
    for name in checker.let:
        checker.named(name)
    for pattern, (wanted, barred) in _FIELDS.items():
        for steps, text in _find(document.data, pattern.split(".")):
            checker.check(steps, text, wanted, barred)
    return checker.formulas, {name: known[0] for name, known in checker.known.items() if known}
