"""Parts of a policy that are each sound, but do not go together."""

from collections.abc import Iterator

from guardband.base.problems import Problem
from guardband.base.yaml_document import Steps
from guardband.formulas.constants import in_unit
from guardband.formulas.operators import GAUGE
from guardband.formulas.parsing import FormulaError, names_in, walk
from guardband.policy.model import DECLARED, Policy
from guardband.quantities import units


def check_fit(policy: Policy) -> None:
    """Adds to the document's problems."""
    for steps, key in _misfits(policy):
        policy.document.complain(steps, key)
    # A parameter may measure something other than the result, such as a temperature.
    declared = [each.unit for each in policy.parameters.values() if each.unit]
    constants = [
        (formula, node)
        for formula in policy.formulas
        for node in walk(formula.tree)
        if node.op == "unit" and not any(units.convertible(str(node.value), unit) for unit in declared)
    ]
    for formula, node in constants:
        try:
            in_unit(node, max((str(each.value) for _, each in constants), key=len))
        except FormulaError as error:
            policy.document.problems.append(Problem(error.message, formula.place))


def _misfits(policy: Policy) -> Iterator[tuple[Steps, str]]:
    names = {name for formula in policy.formulas for name in names_in(formula.tree)}
    edges = {zone.until.kind for zone in policy.zones if zone.until}
    if DECLARED in policy.limits and len(policy.limits) > 1:
        yield ("limits",), "policy.declared_value_alone"
    if DECLARED in policy.limits and ("conformity" in names | edges or GAUGE in names or policy.classes.en):
        yield ("limits",), "policy.declared_value_has_no_probability"
    if policy.classes.en and "conformity" in edges:
        yield ("classes",), "policy.classes_need_values"
    if "at" in edges and "at_upper" in (*policy.let, *policy.parameters):
        yield ("zones",), "policy.at_upper_taken"
    if policy.scale == "energy" and policy.correction and policy.correction.factor:
        yield ("correction", "factor"), "policy.levels_are_not_multiplied"
    normal = policy.scale == "linear" and policy.uncertainty.distribution == "normal" and not policy.uncertainty.student
    if (GAUGE in names or policy.global_risk) and not normal:
        yield ("uncertainty",), "policy.global_risk_is_normal"
    if policy.global_risk and not policy.global_risk.population and "two-sided" not in policy.limits:
        yield ("global_risk",), "policy.population_needed"
