"""Finding formulas in a specification that would mix units, such as mg/l with µg/l."""

import re
from collections.abc import Callable, Iterable, Iterator

from guardband.base.messages import Message
from guardband.base.problems import Problem, Unreadable, warning
from guardband.core.formulas.operators import COMPARISONS
from guardband.core.formulas.parser import Formula, FormulaError, Node, walk
from guardband.core.formulas.simplifier import in_unit
from guardband.core.quantities import units
from guardband.requirements.specification import Specification
from guardband.requirements.specification_entry import Entry, references

_KEEP_UNIT = (
    "+",
    "-",
    "negative",
    "abs",
    "min",
    "max",
    "sum",
    "mean",
    "sd",
    "geometric_mean",
    "energy_sum",
    "energy_mean",
)
_PERCENT = re.compile(r"([*×·/]?)[\s(]*([0-9.]+ ?%)[\s)]*([*×·/]?)")


def refuse_percentage_points(formula: Formula, used: Iterable[str]) -> None:
    """`20 %` is the factor 0.2, so beside figures that are in percent it may only multiply."""
    if any(unit.startswith("%") for unit in used):
        for before, text, after in _PERCENT.findall(formula.text):
            if not before and not after:
                raise Unreadable("requirements.percentage_points", text=text)


def _formulas(entry: Entry) -> list[Formula]:
    return [*entry.formulas.values(), *(entry.calculation.formulas if entry.calculation else ())]


def unit_faults(specification: Specification, entry: Entry) -> Iterator[Problem]:
    def unit_of(name: str) -> str:
        return specification.unit_of(name[1:-1]) or ""

    for formula in _formulas(entry):
        is_limit = formula in entry.formulas.values()
        if entry.calculation and entry.calculation.kind != "from" and not is_limit:
            members = [unit for name in entry.members if (unit := specification.unit_of(name))]
            pairs = [
                (entry.unit or "-", unit)
                for unit in members
                if not entry.pools_results and not units.convertible(unit, entry.unit)
            ]
        else:
            pairs = list(dict.fromkeys(_mixed(formula.tree, entry.unit, unit_of)))
        for first, second in pairs:
            yield Problem(Message("requirements.units_not_added", first=first, second=second), formula.place)
        try:
            refuse_percentage_points(formula, [entry.unit, *(unit_of(f"[{name}]") for name in references(formula))])
            # A limit without a unit is in each row's, which is not known yet.
            if entry.unit or not is_limit:
                in_unit(formula.tree, entry.unit, unit_of)
        except (FormulaError, Unreadable) as error:
            yield Problem(error.message, formula.place)


def _mixed(tree: Node, unit: str, unit_of: Callable[[str], str]) -> Iterator[tuple[str, str]]:
    """Pairs of units that are added or compared as they stand, or that would be called the entry's `unit`."""
    groups = [[unit, *map(unit_of, _terms(tree))]]
    for node in walk(tree):
        if node.op in (*COMPARISONS, *_KEEP_UNIT):
            groups.append([unit_of(name) for child in node.args for name in _terms(child)])
    for first, *others in filter(None, (list(filter(None, group)) for group in groups)):
        yield from ((first, other) for other in others if not units.same(first, other))


def _terms(node: Node) -> Iterator[str]:
    """The names whose unit this part of a formula has."""
    if node.op == "name":
        yield str(node.value)
    alike = {"if": node.args[1:], "percentile": node.args[:1]}.get(node.op, node.args if node.op in _KEEP_UNIT else ())
    for child in alike:
        yield from _terms(child)


def unit_warnings(specification: Specification, entry: Entry) -> Iterator[Problem]:
    """A multiple of a result in mg/l that is called µg/l may be meant, as in a limit that follows the hardness."""
    for formula in (
        _formulas(entry) if not entry.calculation or entry.calculation.kind == "from" else entry.formulas.values()
    ):
        products = [node for node in _addends(formula.tree) if node.op in ("*", "/")]
        for name in {str(arg.value)[1:-1] for node in products for arg in node.args if arg.op == "name"}:
            own = specification.unit_of(name)
            if own and entry.unit and units.convertible(own, entry.unit) and not units.same(own, entry.unit):
                yield warning("requirements.unit_relabelled", formula.place, name=name, own=own, unit=entry.unit)


def _addends(node: Node) -> list[Node]:
    return [part for child in node.args for part in _addends(child)] if node.op in ("+", "-") else [node]
