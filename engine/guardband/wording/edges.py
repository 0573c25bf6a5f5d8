"""A rule's edges and guard band in print. Statements quote these, so they follow the policy that ran."""

from decimal import Decimal
from fractions import Fraction

from guardband.decision.rule import Rule
from guardband.formulas.linear import straight
from guardband.formulas.parsing import Node
from guardband.formulas.printing import print_formula
from guardband.policy.model import ROW_NAMES, Edge


def print_distance(rule: Rule, node: Node, lang: str, binding: int = 0) -> str:
    """A guard band, as a plain multiple of U where it is one."""
    form = straight(node, ROW_NAMES, rule.trees)
    if form == ():
        node = Node("value", value=Decimal(0))
    elif form is not None and len(form) == 1 and form[0][0]:
        name, factor = Node("name", value=form[0][0]), Fraction(form[0][1])
        plain = {Fraction(1): name, Fraction(-1): Node("negative", (name,))}
        node = plain.get(factor, Node("*", (Node("value", value=factor), name)))
    elif node.op == "name" and node.value in rule.policy.let:
        node = rule.trees[str(node.value)]
    return print_formula(node, lang, binding)


def print_edge(edge: Edge, upper: bool, lang: str) -> str:
    """An edge at a distance from the limit, as the policy writes it: `L − w`."""
    if edge.formula is None:
        return "L"
    return f"L {'−' if (edge.kind == 'inside') == upper else '+'} {print_formula(edge.formula.tree, lang, 6)}"
