"""The figures that a statement can print (result, acceptance limits, risk), as text."""

from collections.abc import Callable, Iterable
from dataclasses import replace
from decimal import ROUND_CEILING, ROUND_FLOOR, Decimal

from guardband.base.messages import say
from guardband.core.formulas.dimensions import MEASURED
from guardband.core.formulas.formula_text import print_formula
from guardband.core.formulas.operators import Value
from guardband.core.policy.model import DECLARED, Expression, Setting
from guardband.core.policy.unit_checks import UnitSurvey
from guardband.core.quantities.exact import (
    EXACT,
    ONE,
    TWO,
    ZERO,
    Number,
    add,
    divide,
    places_of,
    shift,
    significant,
    subtract,
    tidy,
)
from guardband.core.quantities.measurement import LOWER, UPPER, Limit, Measurement
from guardband.core.quantities.number_text import (
    localised,
    plain,
    print_limit,
    print_measurement,
    print_probability,
    print_result,
    print_share,
    print_uncertainty,
    rounded,
    typed,
)
from guardband.core.quantities.rounding import is_short, places_for, rounded_apart, width_of, with_places
from guardband.core.rules.classes import class_probability
from guardband.core.rules.rule import Rule
from guardband.core.rules.working import Working

_LEAST_DIGITS = 4


_BAND_DIGITS = 3


def edge_in_print(edge: Decimal, limit: Decimal, sign: int, apart: Iterable[Number] = ()) -> Decimal:
    """A short edge whole. A long one cut towards the safe side, to three digits of its distance from the limit.

    It gets as many more as tell it from the limit, and from each figure in `apart`.
    """
    if edge == limit or is_short(edge):
        return tidy(edge)
    places = max(_BAND_DIGITS - 1 - EXACT.subtract(edge, limit).adjusted(), _LEAST_DIGITS - 1 - edge.adjusted())
    return tidy(rounded_apart(edge, places, (limit, *apart), ROUND_FLOOR if sign == UPPER else ROUND_CEILING))


def acceptance_in_print(working: Working) -> Limit | None:
    """The acceptance limits as they are printed; strict where the edge itself is not accepted."""
    lower, upper = working.acceptance_lower, working.acceptance_upper
    if (lower is None and upper is None) or working.accepting is None:
        return None
    apart = [side.result for side in working.sides]
    if lower is not None and upper is not None:
        # The ends must not cross; and the result's mirror image gives both the same digits.
        total = add(lower, upper)
        apart += [divide(total, TWO), subtract(total, apart[0])]
    ends, strict = {}, {LOWER: False, UPPER: False}
    for side in working.sides:
        if (edge := upper if side.sign == UPPER else lower) is not None:
            ends[side.sign] = edge_in_print(edge, side.limit, side.sign, apart)
            limit = side.case.limit
            strict[side.sign] = not working.accepting.includes_edge(
                on_limit=edge == side.limit and limit.kind != DECLARED, tie_conforms=limit.accepts_tie(side.sign)
            )
    return Limit(ends.get(LOWER), ends.get(UPPER), strict[LOWER], strict[UPPER])


Figure = Callable[[Working, str], str]


def _acceptance(working: Working, lang: str) -> str:
    limit = acceptance_in_print(working)
    return print_limit(limit, lang, working.measurement.unit, plain) if limit else ""


def judged_in_print(working: Working) -> Measurement:
    """A corrected result with U to two digits, and with the digits that tell it from the limits."""
    if (judged := working.judged) is None or judged.value is None:
        return working.measurement
    value, spread, places = judged.value, judged.uncertainty, 2 - judged.value.adjusted()
    if width := width_of(spread, value):
        places = places_for(width, 2)
    places = max(places, 0)
    if spread and not spread.relative:
        plus, minus = (side and with_places(side, places) for side in (spread.plus, spread.minus))
        spread = replace(spread, plus=plus or ZERO, minus=plus if plus == minus else minus)
    ends = (*(side.limit for side in working.sides), working.acceptance_lower, working.acceptance_upper)
    padded = with_places(value, max(places, places_of(value)))
    value = rounded_apart(padded, places, [end for end in ends if end is not None])
    return replace(judged, value=value, uncertainty=spread)


def _result(working: Working, lang: str, censor: bool = True) -> str:
    """A corrected result follows the reported one, so that no wording can leave it out."""
    text = print_measurement(working.measurement, lang, censor=censor)
    if working.judged_as is None:
        return text
    return f"{text} ({working.judged_as[lang]}: {print_measurement(judged_in_print(working), lang, censor=censor)})"


def _result_with_bound(working: Working, lang: str) -> str:
    """`< 0,010 (0,010 ± 0,003) mg/l`."""
    measurement = working.measurement
    if not (measurement.censored and measurement.uncertainty) or working.judged:
        return _result(working, lang)
    bound = print_result(replace(measurement, censored=0), lang)
    spread = print_uncertainty(measurement.uncertainty, lang, measurement.unit)
    return f"{print_result(measurement, lang)} ({bound} {spread}) {measurement.unit}".strip()


def _class_probability(working: Working, lang: str) -> str:
    return "" if (probability := class_probability(working)) is None else print_probability(probability, lang)


def _guard_band(working: Working, lang: str) -> str:
    return (
        ""
        if working.guard_band is None
        else f"{localised(rounded(working.guard_band), lang)} {working.measurement.unit}".strip()
    )


def _rounded_result(working: Working, lang: str) -> str:
    if not working.sides:
        return ""
    result = working.sides[0].result
    figures = typed(result) if isinstance(result, Decimal) else rounded(result)
    return f"{localised(figures, lang)} {working.measurement.unit}".strip()


def _nonconformity(working: Working, lang: str) -> str:
    if working.conformity is None:
        return ""
    return print_probability(
        working.sides[0].case.chances()[1],
        lang,
        None if working.threshold is None else subtract(ONE, working.threshold),
    )


FIGURES: dict[str, Figure] = {
    "result": _result,
    "reported": lambda working, lang: print_measurement(working.measurement, lang),
    "judged": lambda working, lang: print_measurement(judged_in_print(working), lang),
    "result_with_bound": _result_with_bound,
    "bound": lambda working, lang: _result(working, lang, censor=False),
    "value": lambda working, lang: print_result(working.measurement, lang),
    "uncertainty": lambda working, lang: (
        print_uncertainty(working.measurement.uncertainty, lang, working.measurement.unit)
        if working.measurement.uncertainty
        else ""
    ),
    "rounded": _rounded_result,
    "guard_band_value": _guard_band,
    "acceptance": _acceptance,
    "risk": lambda working, lang: "" if working.risk is None else print_probability(working.risk, lang),
    "conformity": lambda working, lang: (
        "" if working.conformity is None else print_probability(working.conformity, lang, working.threshold)
    ),
    "nonconformity": _nonconformity,
    "class_probability": _class_probability,
}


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
        survey = UnitSurvey(rule.policy, rule.values)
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
