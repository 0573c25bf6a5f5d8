"""Finding which of a policy's values are in the result's unit, and which constants lack a unit."""

from collections.abc import Mapping

from guardband.core.formulas.dimensions import MEASURED, PURE, Dimensions, Power
from guardband.core.formulas.parser import Formula, Node
from guardband.core.policy.model import Expression, Policy, Setting

_MEASURED_NAMES = ("result", "limit", "U", "u", "U_plus", "U_minus", "lower", "upper", "half_width")


def power_of_row_name(name: str) -> Power:
    return MEASURED if name in _MEASURED_NAMES else PURE


class UnitSurvey:
    """Works out the unit of each name in a policy's formulas.

    `bare` are the formulas that add a plain number to a quantity, or compare the two, among those gone through.
    """

    def __init__(self, policy: Policy, values: Mapping[str, Setting]) -> None:
        """A parameter that is not among the `values` suits any unit."""
        self.policy, self.values = policy, values
        self.bare: list[Formula] = []
        self._named: dict[str, Power] = {}

    def power_of_name(self, name: str) -> Power:
        if name in self.policy.let:
            if name not in self._named:
                self._named[name] = self.power(self.policy.let[name])
            return self._named[name]
        return None if name in self.policy.parameters else power_of_row_name(name)

    def power(self, formula: Formula, wanted: Power = None) -> Power:
        dimensions = Dimensions(self.power_of_name)
        power = dimensions.alike(dimensions.power(self._filled(formula.tree)), wanted)
        if dimensions.mixed:
            self.bare.append(formula)
        return power

    def _filled(self, node: Node) -> Node:
        value = self.values.get(str(node.value)) if node.op == "name" else None
        if value is None:
            return node._replace(args=tuple(map(self._filled, node.args)))
        return value.tree if isinstance(value, Expression) else Node("value", value=value)


def _mixed(policy: Policy, values: Mapping[str, Setting]) -> list[Formula]:
    survey = UnitSurvey(policy, values)
    edges = [zone.until for zone in policy.zones if zone.until]
    wanted = {edge.formula: PURE if edge.kind == "conformity" else MEASURED for edge in edges}
    if policy.correction:
        wanted |= {policy.correction.factor: PURE, policy.correction.offset: MEASURED}
    wanted[policy.uncertainty.k] = PURE
    for formula in filter(None, (*policy.deciding, policy.uncertainty.k)):
        survey.power(formula, wanted.get(formula))
    return survey.bare


def bare_constants(policy: Policy, values: Mapping[str, Setting]) -> list[Formula]:
    """The formulas whose verdicts depend on the unit that a result happens to be in. One unit alone leaves no doubt."""
    return [] if len(policy.units) == 1 or policy.scale == "energy" else _mixed(policy, values)


def power_of_parameter(policy: Policy, name: str) -> Power:
    """`MEASURED` for one that is used like a result, `PURE` for a plain factor, None where the formulas do not tell."""
    pure, measured = (len(_mixed(policy, {name: Expression("", Node("name", value=like))})) for like in ("k", "limit"))
    return None if pure == measured else MEASURED if measured < pure else PURE
