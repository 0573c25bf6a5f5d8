"""A policy with its parameters set and its formulas compiled, ready to judge many results."""

from collections.abc import Mapping
from copy import copy
from dataclasses import dataclass
from functools import cached_property

from guardband.base.problems import Place, refusal
from guardband.base.yaml_document import Text
from guardband.core.formulas.operators import GAUGE
from guardband.core.formulas.parser import Formula, Node, names_in
from guardband.core.formulas.simplifier import quantity, simplify, units_in
from guardband.core.policy.model import (
    CHOICES,
    DECLARED,
    DeclaredRisk,
    Edge,
    Expression,
    Note,
    Policy,
    Precondition,
    Zone,
)
from guardband.core.policy.parameters import BOUNDS, SHARES, values_for
from guardband.core.policy.unit_checks import bare_constants
from guardband.core.quantities import units
from guardband.core.quantities.exact import ONE, ZERO, Number, significant
from guardband.core.quantities.measurement import LOWER, UPPER, Limit
from guardband.core.quantities.number_text import write_value
from guardband.core.rules.calculator import Calculation, Calculator
from guardband.core.rules.case import Case, Model, Side

_OF_UNCERTAINTY = {"U", "u", "U_plus", "U_minus", GAUGE}
NEVER, ALWAYS = Node("value", value=False), Node("value", value=True)


@dataclass(frozen=True, slots=True)
class RuleZone:
    """A policy's zone with its formulas compiled.

    `edge` is `limit`, `before_limit`, `distance` (inside the limit; negative is outside) or `conformity`.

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

    def includes_edge(self, *, on_limit: bool, tie_conforms: bool = True) -> bool:
        """Whether a result on the zone's edge belongs to the zone. An edge on the limit follows the limit's ≤ or <."""
        return self.edge != "before_limit" and tie_conforms if on_limit else self.included


class Rule(Calculator):
    """A policy together with one set of parameter values, for results in `unit`.

    `lacks` is the reason, if any, why it can judge no result; `missing` are the parameters that it needs and lacks.
    """

    def __init__(
        self,
        policy: Policy,
        settings: Mapping[str, object] | None = None,
        place: Place | None = None,
        unit: str | None = None,
    ) -> None:
        super().__init__(policy, values_for(policy, settings or {}, place), unit)
        self.settings = {name: write_value(value) for name, value in self.values.items()}
        treatment = policy.uncertainty
        k = self.constant(treatment.k)
        if treatment.k and k is not None and k <= 0:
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
            for item in (*self._bounds_on_rows(), *policy.require)
            if self._possible(item.when)
        )
        self.notes: tuple[tuple[Note, Calculation], ...] = tuple(
            (note, self.compile(note.when)) for note in policy.notes if self._possible(note.when)
        )
        self.let = tuple(
            (name, self.compile(formula, self.substitute(name)))
            for name, formula in policy.let.items()
            if policy.let_types[name] != "population"
        )
        self.correction = self._correction()
        # Under these alone, a bare number is something other than an upper limit.
        self.recasts_limits = policy.limits in (("lower",), (DECLARED,))
        self.missing, self.lacks = self._wants()

    @cached_property
    def has_guard_band(self) -> bool:
        """Whether the uncertainty moves any edge."""
        names = self.names_behind(zone.tree for zone in self.zones) - self.policy.let.keys()
        return bool(names & _OF_UNCERTAINTY) or any(zone.edge == "conformity" for zone in self.zones)

    def unit_for(self, unit: str) -> str:
        """The unit that constants are converted to, for a result in `unit`. A policy for certain units has its own."""
        return self.unit if units.is_none(unit) and self.policy.units else unit

    @cached_property
    def mentions_units(self) -> bool:
        """Whether plain numbers as parameters could bring a constant with a unit into play."""
        trees = [formula.tree for formula in self.policy.formulas]
        trees += [value.tree for value in self.values.values() if isinstance(value, Expression)]
        declared = {parameter.unit for parameter in self.policy.parameters.values()} - {"", *SHARES}
        return bool(declared) or any(map(units_in, trees))

    @cached_property
    def has_bare_constant(self) -> bool:
        return bool(bare_constants(self.policy, self.values))

    @cached_property
    def uncorrected(self) -> "Rule":
        """The same rule, for a result that has been corrected already."""
        twin = copy(self)
        twin.correction = None
        return twin

    def _correction(self) -> tuple[Number, Number | Calculation] | None:
        """The factor and the offset; None where they change nothing. An offset may depend on the limit."""
        if (correction := self.policy.correction) is None:
            return None
        factor = self.constant(correction.factor)
        if correction.factor and factor is not None and factor <= 0:
            raise refusal("policy.bad_factor", correction.factor.place)
        if correction.offset and "limit" in self.names_behind([self.tree(correction.offset)]):
            if "two-sided" in self.policy.limits or DECLARED in self.policy.limits:
                raise refusal("policy.offset_needs_one_limit", correction.offset.place)
            return factor or ONE, self.compile(correction.offset)
        offset = self.constant(correction.offset)
        return (factor or ONE, offset or ZERO) if offset or factor not in (None, 1) else None

    def correction_at(self, limit: Limit) -> tuple[Number, Number]:
        """The factor and the offset for a result under this limit."""
        assert self.correction is not None
        factor, offset = self.correction
        if not callable(offset):
            return factor, offset
        end, direction = (limit.upper, UPPER) if limit.upper is not None else (limit.lower, LOWER)
        assert end is not None
        return factor, offset(Side(Case(self.model, end, 0, None, limit), end, direction, end))

    def _wants(self) -> tuple[tuple[str, ...], str]:
        policy = self.policy
        formulas = [policy.uncertainty.k, policy.opinion_when, policy.rounding and policy.rounding.digits]
        formulas += [policy.correction.factor, policy.correction.offset] if policy.correction else []
        formulas += [policy.global_risk.at_most] if policy.global_risk else []
        formulas += [each for item, _, _ in self.require for each in (item.when, item.that)]
        formulas += [note.when for note, _ in self.notes]
        for zone in self.zones:
            formulas += [zone.zone.when, zone.zone.risk]
            formulas += [each for _, risk, _ in zone.declared for each in (risk.when, risk.formula)]
        trees = self.behind([*(self.tree(each) for each in formulas if each), *(zone.tree for zone in self.zones)])
        if missing := tuple(name for name in self.values if any(name in names_in(tree) for tree in trees)):
            return missing, "parameter_missing"
        if any(units_in(self.plain(tree)) for tree in trees):
            return (), "unit_not_covered" if self.unit else "unit_missing"
        return (), ""

    def _bounds_on_rows(self) -> list[Precondition]:
        """A parameter that is set to a formula of the limit is held to its bounds row by row."""
        found = []
        for name, parameter in self.policy.parameters.items():
            value = self.values[name]
            for bound, end in parameter.bounds if isinstance(value, Expression) and names_in(value.tree) else ():
                edge = Node("value", value=end) if parameter.unit in ("", *SHARES) else quantity(end, parameter.unit)
                tree = Node(BOUNDS[bound], (Node("name", value=name), edge))
                that = Formula(str(value), tree, self.policy.document.place("parameters", name, bound))
                found.append(Precondition(that, "parameter_out_of_bounds", None, "each", Text()))
        return found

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
            tree = simplify(self._position(edge, edge.formula.tree), self.substitute)
            position = self.compile(edge.formula, tree)
        declared = tuple(
            (self._condition(risk.when), risk, self.compile(risk.formula))
            for risk in zone.declared_risks
            if self._possible(risk.when)
        )
        promised = _number(self.tree(declared[0][1].formula)) if declared and declared[0][0] is None else None
        return RuleZone(
            zone=zone,
            edge="" if edge is None else "distance" if edge.kind in ("inside", "outside", "at") else edge.kind,
            included=edge is None or edge.included,
            tree=tree,
            position=position,
            fixed=_number(self.plain(tree)),
            when=self._condition(zone.when),
            risk=self.compile(zone.risk) if zone.risk else None,
            declared=declared,
            promise=(promised, declared[0][1].bound) if promised is not None and 0 <= promised <= 1 else None,
        )

    def _position(self, edge: Edge, given: Node) -> Node:
        """How far inside the limit an edge lies, or its probability."""
        if edge.kind != "at":
            return Node("negative", (given,)) if edge.kind == "outside" else given
        limit = Node("name", value="limit")
        under, over = Node("-", (limit, given)), Node("-", (given, limit))
        one_sided: dict[tuple[str, ...], Node] = {("upper",): under, ("lower",): over}
        return one_sided.get(self.policy.limits, Node("if", (Node("name", value="at_upper"), under, over)))


def _on_the_limit(side: Side) -> Number:
    return ZERO


def _number(tree: Node) -> Number | None:
    return tree.value if tree.op == "value" and not isinstance(tree.value, bool | str) else None
