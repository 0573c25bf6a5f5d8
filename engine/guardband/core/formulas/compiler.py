"""Turning a formula's tree into a Python function."""

from collections.abc import Callable
from typing import Any

from guardband.core.formulas.operators import OPERATORS, Value
from guardband.core.formulas.parser import Formula, Node
from guardband.core.quantities.exact import ZERO, multiply

Function = Callable[[Any], Any]


class ValueMissing(Exception):
    """A formula needs a name that has no value here. A product with zero does not need it."""


class CalculationFailed(Exception):
    """A formula has no value for this result, as after a division by zero."""

    def __init__(self, formula: Formula) -> None:
        self.formula = formula
        super().__init__(formula.text)


def compile_formula(formula: Formula, tree: Node, meaning: Callable[[str], Function]) -> Function:
    function = _function(tree, meaning)
    if tree.op == "value":
        return function

    def guarded(source: Any) -> Any:
        try:
            return function(source)
        except (ArithmeticError, ValueError):
            raise CalculationFailed(formula) from None

    return guarded


def _function(node: Node, meaning: Callable[[str], Function]) -> Function:
    if node.op == "value":
        value = node.value
        return lambda source: value
    if node.op == "name":
        return meaning(str(node.value))
    if node.op == "unit":
        return _without_value
    parts = [_function(child, meaning) for child in node.args]
    first, last = parts[0], parts[-1]
    if node.op == "if":
        return lambda source: parts[1](source) if first(source) else last(source)
    if node.op in ("and", "or"):
        combine = all if node.op == "and" else any
        return lambda source: combine(part(source) for part in parts)
    if node.op == "*":
        return lambda source: _product(first, last, source)
    apply = OPERATORS[node.op].apply
    if len(parts) == 1:
        return lambda source: apply(first(source))
    return lambda source: apply(*[part(source) for part in parts])


def _without_value(source: Any) -> Value:
    raise ValueError("a constant with a unit is converted before it is used")


def _product(left: Function, right: Function, source: Any) -> Value:
    try:
        factor = left(source)
    except ValueMissing:
        if right(source):
            raise
        return ZERO
    return multiply(factor, right(source)) if factor else ZERO
