"""A policy's formulas with its parameters filled in."""

from collections.abc import Callable, Iterable, Mapping
from contextlib import suppress
from typing import Any

from guardband.base.problems import refusal
from guardband.core.formulas.compiler import CalculationFailed, ValueMissing, compile_formula
from guardband.core.formulas.operators import Value
from guardband.core.formulas.parser import Formula, FormulaError, Node, asked_about, names_in
from guardband.core.formulas.simplifier import in_unit, simplify, units_in
from guardband.core.policy.model import Expression, Policy, Setting
from guardband.core.rules.case import ROW_VALUES, Side

Calculation = Callable[[Side], Any]


class Calculator:
    """Gives each formula of a policy as a tree to print, or as a function to run on a result.

    `trees` are the named values. Constants keep their units in a tree, and are converted to `unit` when compiled.

    Where no `unit` is asked for, it is that of the constants themselves; it is empty if there are none.
    """

    def __init__(self, policy: Policy, values: Mapping[str, Setting], unit: str | None) -> None:
        self.policy, self.values = policy, values
        self.trees: dict[str, Node] = {}
        self._named: dict[str, Calculation] = {}
        trees = [self.tree(formula) for formula in policy.formulas if formula not in policy.let.values()]
        trees += [self.named_tree(name) for name in policy.let if self.named_tree(name).op != "unit"]
        own = max((each for tree in trees for each in sorted(units_in(tree))), key=len, default="")
        self.unit = own if unit is None or not own else unit

    def tree(self, formula: Formula) -> Node:
        """The formula with parameters filled in. A named value that is more than a name or a constant stays a name."""
        return simplify(formula.tree, self.substitute)

    def named_tree(self, name: str) -> Node:
        if name not in self.trees:
            self.trees[name] = self.tree(self.policy.let[name])
        return self.trees[name]

    def substitute(self, name: str) -> Node:
        if asked := asked_about(name):
            return Node("value", value=self.values[asked] is not None)
        if (value := self.values.get(name)) is not None:
            return value.tree if isinstance(value, Expression) else Node("value", value=value)
        if name in self.policy.let and self.named_tree(name).op in ("value", "name", "unit"):
            return self.named_tree(name)
        return Node("name", value=name)

    def behind(self, trees: Iterable[Node]) -> list[Node]:
        """These trees, and those of all the named values that they lean on."""
        found = list(trees)
        seen: set[str] = set()
        for tree in found:
            fresh = (names_in(tree) & self.policy.let.keys()) - seen
            seen |= fresh
            found += [self.named_tree(name) for name in sorted(fresh)]
        return found

    def names_behind(self, trees: Iterable[Node]) -> set[str]:
        return {name for tree in self.behind(trees) for name in names_in(tree)}

    def plain(self, tree: Node) -> Node:
        """With its constants converted. One that cannot be stays as it is, and fails if it is reached."""
        if units_in(tree):
            with suppress(FormulaError):
                return simplify(in_unit(tree, self.unit), self.substitute)
        return tree

    def constant(self, formula: Formula | None) -> Any:
        """The value of a formula of parameters; None where one of them has no value, or a unit does not fit."""
        if formula is None:
            return None
        trees = self.behind([self.plain(self.tree(formula))])
        if any(units_in(self.plain(tree)) or names_in(tree) & self.values.keys() for tree in trees):
            return None
        tree = self._written_out(trees[0])
        if tree.op != "value":
            raise refusal("policy.cannot_calculate", formula.place, formula=formula.text)
        return tree.value

    def _written_out(self, tree: Node) -> Node:
        def named(name: str) -> Node:
            return self._written_out(self.named_tree(name)) if name in self.policy.let else Node("name", value=name)

        return simplify(self.plain(tree), named)

    def compile(self, formula: Formula, tree: Node | None = None) -> Calculation:
        """`tree` stands in for the formula's own, which is still the one named in a failure."""
        return compile_formula(formula, self.plain(tree or self.tree(formula)), self._meaning)

    def _meaning(self, name: str) -> Calculation:
        if name in self.policy.let:
            return self._remembered(name)
        return _not_set if name in self.values else ROW_VALUES[name]

    def _remembered(self, name: str) -> Calculation:
        """A named value is calculated at most once for each limit, even where it fails."""
        if name not in self._named:
            function = self.compile(self.policy.let[name])

            def remembered(side: Side) -> Value:
                if name not in side.known:
                    try:
                        side.known[name] = function(side)
                    except (ValueMissing, CalculationFailed) as failure:
                        side.known[name] = failure
                if isinstance(value := side.known[name], Exception):
                    raise value
                return value

            self._named[name] = remembered
        return self._named[name]


def _not_set(side: Side) -> Value:
    raise ValueMissing
