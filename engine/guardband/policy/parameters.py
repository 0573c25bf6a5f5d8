"""The values of a policy's parameters: its defaults, and what a user or a contract sets."""

from collections.abc import Mapping

from guardband.formulas.operators import COMPARISONS, Value, write_value
from guardband.formulas.parsing import read_share
from guardband.messages import Message
from guardband.policy.model import Parameter, Policy
from guardband.problems import GuardbandError, Place, Problem, Unreadable, did_you_mean
from guardband.quantities.notation import read_number
from guardband.quantities.writing import typed
from guardband.vocabulary import meaning

BOUNDS = {"above": ">", "at_least": ">=", "below": "<", "at_most": "<="}


def read_value(parameter: Parameter, text: str) -> Value:
    name, text = parameter.name, text.strip()
    if parameter.type == "boolean":
        if (truth := {"true": "true", "false": "false"}.get(text) or meaning("truths", text)) is None:
            raise Unreadable("policy.needs_truth", name=name, text=text)
        return truth == "true"
    if parameter.type == "text":
        if parameter.choices and text not in parameter.choices:
            raise Unreadable("policy.needs_choice", name=name, text=text, choices=parameter.choices)
        return text
    figures = text.removesuffix("%").removesuffix("ppm")
    try:
        number = read_share(typed(read_number(figures)) + text[len(figures) :])
    except Unreadable:
        raise Unreadable("policy.needs_number", name=name, text=text[:60]) from None
    for bound, value in parameter.bounds:
        if not COMPARISONS[BOUNDS[bound]](number, value):
            raise Unreadable("policy.out_of_bounds", name=name, text=text, sign=BOUNDS[bound], bound=value)
    return number


def values_for(policy: Policy, settings: Mapping[str, object], place: Place | None = None) -> dict[str, Value]:
    """Every parameter's value. `place` is where the settings were written, if in a file."""
    values = {name: parameter.default for name, parameter in policy.parameters.items()}
    problems = []
    for name, given in settings.items():
        if name not in values:
            message = Message("policy.unknown_parameter", policy=policy.reference, name=name)
            problems.append(Problem(message, place, did_you_mean(name, values)))
            continue
        try:
            values[name] = read_value(policy.parameters[name], write_value(given))
        except Unreadable as error:
            problems.append(Problem(error.message, place))
    if problems:
        raise GuardbandError(*problems)
    return values
