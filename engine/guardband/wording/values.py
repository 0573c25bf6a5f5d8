"""A rule's parameters and named values in print."""

from decimal import Decimal

from guardband.base.messages import say
from guardband.decision.digits import acceptance_in_print, is_short, rounded_apart
from guardband.decision.rule import Rule
from guardband.decision.working import Working
from guardband.formulas.dimensions import MEASURED
from guardband.formulas.operators import Value
from guardband.formulas.printing import print_formula
from guardband.policy.dimensions import Survey
from guardband.policy.model import Expression, Setting
from guardband.quantities.exact import EXACT, ONE, Number, shift, significant, tidy
from guardband.quantities.writing import localised, plain, print_probability, print_share, rounded

_DIGITS = 3


def print_value(value: Setting, lang: str, digits: int = 6) -> str | bool:
    """A truth stays one, for a template to test."""
    if isinstance(value, Expression):
        share = value.tree.value if value.tree.op == "value" else None
        return print_share(share, lang) if isinstance(share, Decimal) else print_formula(value.tree, lang)
    if value is None:
        return ""
    return value if isinstance(value, bool | str) else localised(rounded(value, digits), lang)


def print_as_share(value: Setting, lang: str) -> str | bool:
    """0.95 as `95 %`."""
    return print_share(value, lang) if isinstance(value, Decimal) else print_value(value, lang)


def print_missing(rule: Rule, lang: str) -> str:
    """The parameters that the rule lacks, each by its label and its name."""
    labels = {name: rule.policy.parameters[name].label[lang] for name in rule.missing}
    return ", ".join(f"{label} ({name})" if label and label != name else name for name, label in labels.items())


class LabelledValues:
    """The named values that statements print. Whether one has the result's unit is seen from its formula."""

    def __init__(self, rule: Rule) -> None:
        self.labels = rule.policy.labels
        survey = Survey(rule.policy, rule.values)
        self.measured = {name for name in self.labels if survey.power_of_name(name) == MEASURED}

    def __call__(self, working: Working, lang: str) -> str:
        """`Decision limit: 11 mg/l.`, a sentence for each that could be calculated."""
        told = (
            f"{self.labels[name].text[lang]}: {self.one(name, value, working, lang)}."
            for name, value in working.values
            if name in self.labels and value is not None
        )
        return " ".join(text[0].upper() + text[1:] for text in told)

    def one(self, name: str, value: Value, working: Working, lang: str) -> str:
        if isinstance(value, bool | str):
            return say(f"terms.{str(value).lower()}", lang) if isinstance(value, bool) else value
        if self.labels[name].percent and 0 <= value < 1:
            return print_probability(float(value), lang)
        if self.labels[name].percent:
            return print_share(rounded_apart(significant(value, 40), _DIGITS, [ONE]), lang)
        if name in self.measured:
            return f"{localised(plain(_measured(value, working)), lang)} {working.measurement.unit}".strip()
        # A multiple of 1.0004 must not be printed as 1.
        figure = significant(value, 40)
        figure = rounded_apart(figure, max(0, _DIGITS - 1 - figure.adjusted()), [significant(figure, 2)])
        return localised(plain(tidy(figure)), lang)


def _is_edge(figure: Decimal, edge: Decimal, limit: Decimal) -> bool:
    """An acceptance limit without end has been cut, so the two agree only to a share of the guard band."""
    return shift(EXACT.subtract(edge, figure).copy_abs(), 9) <= EXACT.subtract(edge, limit).copy_abs()


def _measured(value: Number, working: Working) -> Decimal:
    """An acceptance limit as it is printed elsewhere; any other with the digits that tell it from the limits."""
    figure, side = significant(value, 40), working.sides[0]
    if is_short(figure):
        return tidy(figure)
    if printed := acceptance_in_print(working):
        for edge, shown in ((working.acceptance_lower, printed.lower), (working.acceptance_upper, printed.upper)):
            if edge is not None and shown is not None and _is_edge(figure, edge, side.limit):
                return shown
    others = (side.result, *(each.limit for each in working.sides))
    return tidy(rounded_apart(figure, max(0, _DIGITS - 1 - figure.adjusted()), others))
