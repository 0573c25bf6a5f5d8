"""Simplifying a formula: filling in known values, and converting constants such as `100 nA`."""

from collections.abc import Callable, Iterable
from decimal import Decimal

from guardband.base.messages import Message
from guardband.core.formulas.operators import COMPARISONS, OPERATORS
from guardband.core.formulas.parser import FormulaError, Node, walk
from guardband.core.quantities import units
from guardband.core.quantities.exact import shift

_SAME_UNIT = ("+", "-", "negative", "abs", "min", "max")


def simplify(node: Node, substitute: Callable[[str], Node]) -> Node:
    """`substitute` gives what stands for a name. A product with zero is zero, so `0 * U` needs no uncertainty."""
    if node.op in ("value", "unit"):
        return node
    if node.op == "name":
        return substitute(str(node.value))
    args = tuple(simplify(child, substitute) for child in node.args)
    if node.op == "if" and args[0].op == "value":
        return args[1] if args[0].value else args[2]
    if node.op in ("and", "or"):
        deciding = Node("value", value=node.op == "or")
        if deciding in args:
            return deciding
        args = tuple(arg for arg in args if arg.op != "value")
        if len(args) < 2:
            return args[0] if args else Node("value", value=node.op == "and")
    elif all(arg.op == "value" for arg in args):
        try:
            return Node("value", value=OPERATORS[node.op].apply(*(arg.value for arg in args)))
        except (ArithmeticError, ValueError):
            # Left for the evaluator, which reports it if a row ever reaches it.
            return Node(node.op, args)
    elif node.op == "*":
        for factor, other in (args, args[::-1]):
            if factor.op == "value" and factor.value in (0, 1):
                return other if factor.value else factor
    constants = all(arg.op in ("value", "unit") for arg in args)
    return (constants and _with_units(node.op, args)) or Node(node.op, args)


def _with_units(op: str, args: tuple[Node, ...]) -> Node | None:
    """An operation on constants with units, where its result is in the first one's unit or in none."""
    written = [str(arg.value) for arg in args if arg.op == "unit"]
    alike = len(written) == len(args)
    keeps = (alike and op in _SAME_UNIT) or (len(written) == 1 and (op == "*" or (op == "/" and args[0].op == "unit")))
    if not (keeps or (alike and op in ("/", *COMPARISONS))):
        return None
    try:
        value = OPERATORS[op].apply(*(in_unit(arg, written[0]).value for arg in args))
    except (ArithmeticError, FormulaError):
        return None
    if not keeps:
        return Node("value", value=value)
    return quantity(value, written[0]) if isinstance(value, Decimal) else None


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
