"""A policy with its parameters set, compiled once into plain functions of a row."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

from guardband.decision.case import ROW_VALUES, Model, Side
from guardband.formulas.compiling import CalculationFailed, ValueMissing, compile_formula
from guardband.formulas.operators import Value, write_value
from guardband.formulas.parsing import Formula, Node
from guardband.formulas.simplifying import simplify
from guardband.policy.model import CHOICES, DeclaredRisk, Note, Policy, Precondition, Zone
from guardband.policy.parameters import values_for
from guardband.problems import Place, refusal
from guardband.quantities.exact import ZERO, Number, significant

Calculation = Callable[[Side], Any]
NEVER = Node("value", value=False)


@dataclass(frozen=True, slots=True)
class RuleZone:
    """`edge` is `limit`, `before_limit`, `distance` (inside the limit; negative is outside) or `conformity`.

    `fixed` is the edge's position, and `promise` the declared risk with its bound, where no row can change them.
    """

    zone: Zone
    edge: str
    included: bool
    tree: Node
    position: Calculation
    fixed: Number | None
    when: Calculation | None
    risk: Calculation | None
    declared: tuple[tuple[Calculation | None, DeclaredRisk, Calculation], ...]
    promise: tuple[Number, str] | None


class Rule:
    """A policy together with one set of parameter values. `trees` are its named values, with those filled in."""

    def __init__(
        self, policy: Policy, settings: Mapping[str, object] | None = None, place: Place | None = None
    ) -> None:
        self.policy = policy
        self.values = values_for(policy, settings or {}, place)
        self.settings = {name: write_value(value) for name, value in self.values.items()}
        self.trees: dict[str, Node] = {}
        self._named: dict[str, Calculation] = {}
        treatment = policy.uncertainty
        k = self.constant(treatment.k)
        if treatment.k and not k > 0:
            raise refusal("policy.bad_k", treatment.k.place)
        self.model = Model(
            coverage=treatment.coverage,
            k=None if k is None else significant(k, 40),
            energy=policy.scale == "energy",
            distribution=self._choice("distribution", treatment.distribution),
            student=treatment.student,
            at_limit=self._choice("relative_to", treatment.relative_to) == "limit",
            on_limit=treatment.conformity_on_limit,
        )
        self.gives_opinions = bool(self.constant(policy.opinion_when))
        self.rounding: tuple[str, Calculation, bool] | None = None
        if rounding := policy.rounding:
            self.rounding = (self._choice("mode", rounding.mode), self.compile(rounding.digits), rounding.significant)
        self.zones = tuple(self._zone(zone) for zone in policy.zones if self._possible(zone.when))
        self.ending_zones = self.zones[:-1]
        # The acceptance limit is where the last plainly passing zone ends.
        self.accepting = max(
            (at for at, zone in enumerate(self.ending_zones) if zone.zone.verdict == "pass"), default=-1
        )
        self.require: tuple[tuple[Precondition, Calculation | None, Calculation], ...] = tuple(
            (item, self._condition(item.when), self.compile(item.that))
            for item in policy.require
            if self._possible(item.when)
        )
        self.notes: tuple[tuple[Note, Calculation], ...] = tuple(
            (note, self.compile(note.when)) for note in policy.notes if self._possible(note.when)
        )
        self.let = tuple((name, self.compile(formula, self._substitute(name))) for name, formula in policy.let.items())

    def tree(self, formula: Formula) -> Node:
        """The formula with parameters filled in. A named value that is more than a name or number stays a name."""
        return simplify(formula.tree, self._substitute)

    def _named_tree(self, name: str) -> Node:
        if name not in self.trees:
            self.trees[name] = self.tree(self.policy.let[name])
        return self.trees[name]

    def _substitute(self, name: str) -> Node:
        if name in self.values:
            return Node("value", value=self.values[name])
        if name in self.policy.let and not self._named_tree(name).args:
            return self._named_tree(name)
        return Node("name", value=name)

    def constant(self, formula: Formula | None) -> Any:
        if formula is None:
            return None
        if (tree := self.tree(formula)).op != "value":
            raise refusal("policy.cannot_calculate", formula.place, formula=formula.text)
        return tree.value

    def _choice(self, field: str, word: str) -> str:
        return word if word in CHOICES[field] else str(self.values[word])

    def _possible(self, condition: Formula | None) -> bool:
        return condition is None or self.tree(condition) != NEVER

    def _condition(self, formula: Formula | None) -> Calculation | None:
        return None if formula is None or self.tree(formula).op == "value" else self.compile(formula)

    def _zone(self, zone: Zone) -> RuleZone:
        edge, tree = zone.until, Node("value", value=ZERO)
        position: Calculation = _on_the_limit
        if edge and edge.formula:
            given = edge.formula.tree
            tree = simplify(Node("negative", (given,)) if edge.kind == "outside" else given, self._substitute)
            position = self.compile(edge.formula, tree)
        declared = tuple(
            (self._condition(risk.when), risk, self.compile(risk.formula))
            for risk in zone.declared_risks
            if self._possible(risk.when)
        )
        promised = _number(self.tree(declared[0][1].formula)) if declared and declared[0][0] is None else None
        return RuleZone(
            zone=zone,
            edge="" if edge is None else "distance" if edge.kind in ("inside", "outside") else edge.kind,
            included=edge is None or edge.included,
            tree=tree,
            position=position,
            fixed=_number(tree),
            when=self._condition(zone.when),
            risk=self.compile(zone.risk) if zone.risk else None,
            declared=declared,
            promise=(promised, declared[0][1].bound) if promised is not None and 0 <= promised <= 1 else None,
        )

    def compile(self, formula: Formula, tree: Node | None = None) -> Calculation:
        """`tree` stands in for the formula's own, which is still the one named in a failure."""
        return compile_formula(formula, tree or self.tree(formula), self._meaning)

    def _meaning(self, name: str) -> Calculation:
        return ROW_VALUES.get(name) or self._remembered(name)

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


def _on_the_limit(side: Side) -> Number:
    return ZERO


def _number(tree: Node) -> Number | None:
    return tree.value if tree.op == "value" and not isinstance(tree.value, bool | str) else None
