"""The figures of one decision, in print."""

from collections.abc import Callable
from dataclasses import replace
from decimal import ROUND_HALF_UP, Decimal

from guardband.decision.classes import class_probability
from guardband.decision.digits import acceptance_in_print, rounded_apart
from guardband.decision.working import Working
from guardband.quantities.exact import EXACT, ONE, ZERO, places_of, shift, significant, subtract, to_places
from guardband.quantities.model import Limit, Measurement
from guardband.quantities.writing import (
    localised,
    plain,
    print_limit,
    print_measurement,
    print_probability,
    print_result,
    print_uncertainty,
    rounded,
    typed,
)

Figure = Callable[[Working, str], str]


def _acceptance(working: Working, lang: str) -> str:
    limit = acceptance_in_print(working)
    return print_limit(limit, lang, working.measurement.unit, plain) if limit else ""


def first_released_acceptance(working: Working, lang: str) -> str:
    """As release 1.0.0 printed it, for verifying that release's records."""
    if working.acceptance_lower is None and working.acceptance_upper is None:
        return ""
    limit = Limit(working.acceptance_lower, working.acceptance_upper)
    return print_limit(limit, lang, working.measurement.unit, lambda end: rounded(end, 8))


def judged_in_print(working: Working) -> Measurement:
    """A corrected result with U to two digits, and with the digits that tell it from the limits."""
    if (judged := working.judged) is None or judged.value is None:
        return working.measurement
    value, spread, places = judged.value, judged.uncertainty, 2 - judged.value.adjusted()
    if spread and (width := shift(EXACT.multiply(spread.plus, value), -2) if spread.relative else spread.plus):
        places = 1 - significant(width, 2, ROUND_HALF_UP).adjusted()
    places = max(places, 0)
    if spread and not spread.relative:
        plus, minus = (side and to_places(side, places, ROUND_HALF_UP) for side in (spread.plus, spread.minus))
        spread = replace(spread, plus=plus or ZERO, minus=plus if plus == minus else minus)
    ends = (*(side.limit for side in working.sides), working.acceptance_lower, working.acceptance_upper)
    padded = to_places(value, max(places, places_of(value)), ROUND_HALF_UP)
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
