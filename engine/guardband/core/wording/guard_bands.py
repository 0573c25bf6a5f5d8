"""Printing a rule's guard band and zone edges as formulas: `w = 1,5U`, `L − w`."""

from decimal import Decimal
from fractions import Fraction

from guardband.core.formulas.formula_text import print_formula
from guardband.core.formulas.linear_forms import straight
from guardband.core.formulas.parser import Node, names_in, walk
from guardband.core.formulas.simplifier import simplify
from guardband.core.policy.model import ROW_NAMES, Edge
from guardband.core.rules.rule import Rule

_MOST_NODES = 40


def print_distance(rule: Rule, node: Node, lang: str, binding: int = 0) -> str:
    """A guard band, as a plain multiple of U where it is one."""
    return print_formula(_distance(rule, node), lang, binding)


def print_guard_band(rule: Rule, node: Node, lang: str) -> str:
    """To follow `w =`, so it neither holds a `w` of the policy's own nor is just the negative of a name."""
    node = _distance(rule, node)
    if "w" in names_in(node) or (node.op == "negative" and node.args[0].op == "name"):
        node = _written_out(rule, node, "w" if "w" in names_in(node) else "")
        while names_in(node) & rule.policy.let.keys() and _size(longer := _written_out(rule, node)) <= _MOST_NODES:
            node = longer
    return print_formula(node, lang)


def _written_out(rule: Rule, node: Node, only: str = "") -> Node:
    """With one layer of named values replaced by their formulas."""
    chosen = rule.policy.let.keys() & {only} if only else rule.policy.let.keys()
    return simplify(node, lambda name: rule.trees[name] if name in chosen else Node("name", value=name))


def _size(node: Node) -> int:
    return sum(1 for _ in walk(node))


def _distance(rule: Rule, node: Node) -> Node:
    form = straight(node, ROW_NAMES.keys() - rule.trees.keys(), rule.trees)
    if form == ():
        node = Node("value", value=Decimal(0))
    elif form is not None and len(form) == 1 and form[0][0]:
        name, factor = Node("name", value=form[0][0]), Fraction(form[0][1])
        plain = {Fraction(1): name, Fraction(-1): Node("negative", (name,))}
        node = plain.get(factor, Node("*", (Node("value", value=factor), name)))
    elif node.op == "name" and node.value in rule.policy.let:
        node = rule.trees[str(node.value)]
    return node


def print_edge(edge: Edge, upper: bool, lang: str) -> str:
    """An edge as the policy writes it: `L − w`."""
    if edge.formula is None:
        return "L"
    if edge.kind == "at":
        return print_formula(edge.formula.tree, lang, 5)
    return f"L {'−' if (edge.kind == 'inside') == upper else '+'} {print_formula(edge.formula.tree, lang, 6)}"
