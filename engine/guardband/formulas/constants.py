"""Constants with units, such as `100 nA`, turned into plain numbers."""

from collections.abc import Callable, Iterable
from decimal import Decimal

from guardband.base.messages import Message
from guardband.formulas.operators import COMPARISONS
from guardband.formulas.parsing import FormulaError, Node, walk
from guardband.quantities import units
from guardband.quantities.exact import shift

_SET_AGAINST = (*COMPARISONS, "/", "count_above")


def units_in(node: Node) -> set[str]:
    return {str(part.value) for part in walk(node) if part.op == "unit"}


def quantity(number: Decimal, unit: str) -> Node:
    return Node("unit", (Node("value", value=number),), unit)


def in_unit(node: Node, unit: str, unit_of_name: Callable[[str], str] = lambda name: "") -> Node:
    """The formula with its constants as plain numbers in `unit`; a FormulaError if one cannot be converted.

    A constant that is compared with a name, divides it or is divided by it, takes that name's own unit instead.
    """

    def converted(part: Node, targets: tuple[str, ...]) -> Node:
        if part.op == "unit":
            return _plain(part, targets)
        args = []
        for at, child in enumerate(part.args):
            others = part.args[:at] + part.args[at + 1 :] if part.op in _SET_AGAINST else ()
            args.append(converted(child, (*_units_of_names(others, unit_of_name), *targets)))
        return part._replace(args=tuple(args))

    return converted(node, (unit,))


def _units_of_names(nodes: Iterable[Node], unit_of_name: Callable[[str], str]) -> list[str]:
    found = (unit_of_name(str(part.value)) for node in nodes for part in walk(node) if part.op == "name")
    return [unit for unit in found if unit]


def _plain(constant: Node, targets: tuple[str, ...]) -> Node:
    number, unit = constant.args[0].value, str(constant.value)
    assert isinstance(number, Decimal)
    for target in targets:
        # A difference of levels is in plain decibels, whatever their weighting.
        if units.same(unit, "dB") and units.matches(target, "dB*"):
            return constant.args[0]
        if units.convertible(unit, target):
            return Node("value", value=shift(number, units.places_between(unit, target)))
    raise FormulaError(
        Message("policy.constant_in_other_unit", number=number, unit=unit, target=targets[0] or "-"), unit
    )
