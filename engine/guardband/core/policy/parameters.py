"""Reading the values of a policy's parameters: its defaults, and those that are set in their place."""

from collections.abc import Mapping
from decimal import Decimal

from guardband.base.messages import Message
from guardband.base.problems import GuardbandError, Place, Problem, Unreadable, did_you_mean
from guardband.base.vocabulary import meaning, regex
from guardband.core.formulas.dimensions import PURE, Dimensions
from guardband.core.formulas.operators import COMPARISONS
from guardband.core.formulas.parser import FormulaError, Node, names_in, parse, read_share, type_of
from guardband.core.formulas.simplifier import in_unit, quantity, simplify, units_in
from guardband.core.policy.model import Expression, Parameter, Policy, Setting
from guardband.core.policy.unit_checks import power_of_parameter, power_of_row_name
from guardband.core.quantities import units
from guardband.core.quantities.exact import ONE, shift
from guardband.core.quantities.notation import read_number
from guardband.core.quantities.number_text import rounded, typed, write_value
from guardband.core.quantities.numerals import EITHER_MARK, SIGNED, Marks

BOUNDS = {"above": ">", "at_least": ">=", "below": "<", "at_most": "<="}
SHARES = ("%", "ppm")
_NAMES_IN_VALUES = {"limit", "lower", "upper", "half_width", "result"}


def read_value(parameter: Parameter, text: str) -> Setting:
    name, text = parameter.name, text.strip()
    if not text and parameter.default is None:
        return None
    if parameter.type == "boolean":
        if (truth := {"true": "true", "false": "false"}.get(text) or meaning("truths", text)) is None:
            raise Unreadable("policy.needs_truth", name=name, text=text)
        return truth == "true"
    if parameter.type == "text":
        if parameter.choices and text not in parameter.choices:
            raise Unreadable("policy.needs_choice", name=name, text=text, choices=parameter.choices)
        return text
    number, unit = number_and_unit(text)
    if number is not None and (unit in ("", *SHARES) or units.is_known(unit)):
        return _figure(parameter, number, unit or parameter.unit, text)
    return _formula(parameter, text)


def number_and_unit(text: str, marks: Marks = EITHER_MARK) -> tuple[Decimal | None, str]:
    """A number, and whatever follows it."""
    parts = regex(f"({SIGNED})(.*)").fullmatch(" ".join(text.replace("−", "-").split()))
    try:
        return (read_number(parts[1], marks), parts[2].strip()) if parts else (read_number(text, marks), "")
    except Unreadable:
        return None, ""


def _figure(parameter: Parameter, number: Decimal, unit: str, text: str) -> Setting:
    if unit not in ("", *SHARES):
        return _bounded(parameter, Expression(f"{typed(number)} {unit}", quantity(number, unit)), text)
    if parameter.unit not in ("", *SHARES):
        raise Unreadable("policy.needs_unit", name=parameter.name, text=text, unit=parameter.unit)
    share = read_share(typed(number) + unit)
    value = _bounded(parameter, Expression(typed(number) + unit, Node("value", value=share)), text)
    return value if parameter.unit else share


def _formula(parameter: Parameter, text: str) -> Setting:
    try:
        tree = parse(text)
        sound = names_in(tree) <= _NAMES_IN_VALUES and type_of(tree, lambda name: "number") == "number"
    except FormulaError:
        sound = False
    # Without a name or a unit it is no formula, but a slip such as the range 70-80.
    if not sound or not (names_in(tree) or units_in(tree)):
        raise Unreadable("policy.needs_number", name=parameter.name, text=text[:60])
    dimensions = Dimensions(power_of_row_name)
    if parameter.unit not in ("", *SHARES) and (dimensions.power(tree) != 1 or dimensions.mixed):
        # Its bare numbers are in the parameter's unit, so it is worked out in that one.
        one = quantity(ONE, parameter.unit)
        plain = _plain(parameter, tree, text)
        tree = Node("*", (simplify(plain, lambda name: Node("/", (Node("name", value=name), one))), one))
    return _bounded(parameter, Expression(text, tree), text)


def _plain(parameter: Parameter, tree: Node, text: str) -> Node:
    """In the parameter's own unit; where it has none, in the one that is written."""
    try:
        return in_unit(tree, parameter.unit or min(units_in(tree), default=""))
    except FormulaError as error:
        if parameter.unit:
            raise Unreadable("policy.needs_unit", name=parameter.name, text=text[:60], unit=parameter.unit) from None
        raise Unreadable(error.message.key, "", **error.message.arguments) from None


def _bounded(parameter: Parameter, value: Expression, text: str) -> Expression:
    """A formula of the limit is held to the bounds later, on each row."""
    plain = simplify(_plain(parameter, value.tree, text), lambda name: Node("name", value=name))
    for bound, end in parameter.bounds if plain.op == "value" else ():
        if not COMPARISONS[BOUNDS[bound]](plain.value, end):
            shown = f"{rounded(shift(end, 2))}%" if parameter.unit == "%" else end
            told = value.text if parameter.unit else text
            raise Unreadable("policy.out_of_bounds", name=parameter.name, text=told, sign=BOUNDS[bound], bound=shown)
    return value


def _value_for(policy: Policy, name: str, text: str) -> Setting:
    value = read_value(policy.parameters[name], text)
    has_unit = isinstance(value, Expression) and Dimensions(power_of_row_name).power(value.tree)
    if has_unit and not policy.parameters[name].unit and power_of_parameter(policy, name) == PURE:
        raise Unreadable("policy.needs_number", name=name, text=text[:60])
    return value


def values_for(policy: Policy, settings: Mapping[str, object], place: Place | None = None) -> dict[str, Setting]:
    """Every parameter's value. `place` is where the settings were written, if in a file."""
    values = {name: parameter.default for name, parameter in policy.parameters.items()}
    problems = []
    for name, given in settings.items():
        if name not in values:
            message = Message("policy.unknown_parameter", policy=policy.reference, name=name)
            problems.append(Problem(message, place, did_you_mean(name, values)))
            continue
        try:
            values[name] = _value_for(policy, name, write_value(given))
        except Unreadable as error:
            problems.append(Problem(error.message, place))
    if problems:
        raise GuardbandError(*problems)
    return values
