"""Putting known values into a formula, and working out the parts that then no longer depend on the row."""

from collections.abc import Callable
from decimal import Decimal

from guardband.formulas.operators import OPERATORS
from guardband.formulas.parsing import Node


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
            if factor.op == "value" and other.op == "unit" and isinstance(factor.value, Decimal):
                return other._replace(args=(simplify(Node("*", (factor, *other.args)), substitute),))
    elif node.op == "negative" and args[0].op == "unit":
        return args[0]._replace(args=(simplify(Node("negative", args[0].args), substitute),))
    return Node(node.op, args)
