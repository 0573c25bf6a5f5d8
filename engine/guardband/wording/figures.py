"""The figures of one decision, in print."""

from collections.abc import Callable

from guardband.decision.working import Working
from guardband.quantities.exact import ONE, subtract
from guardband.quantities.model import Limit
from guardband.quantities.writing import (
    localised,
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
    if working.acceptance_lower is None and working.acceptance_upper is None:
        return ""
    return print_limit(
        Limit(working.acceptance_lower, working.acceptance_upper),
        lang,
        working.measurement.unit,
        lambda end: rounded(end, 8),
    )


def _guard_band(working: Working, lang: str) -> str:
    return (
        ""
        if working.guard_band is None
        else f"{localised(rounded(working.guard_band), lang)} {working.measurement.unit}".strip()
    )


def _rounded_result(working: Working, lang: str) -> str:
    return (
        f"{localised(typed(working.sides[0].result), lang)} {working.measurement.unit}".strip() if working.sides else ""
    )


def _nonconformity(working: Working, lang: str) -> str:
    if working.conformity is None:
        return ""
    return print_probability(
        working.sides[0].case.chances()[1],
        lang,
        None if working.threshold is None else subtract(ONE, working.threshold),
    )


FIGURES: dict[str, Figure] = {
    "result": lambda working, lang: print_measurement(working.measurement, lang),
    "bound": lambda working, lang: print_measurement(working.measurement, lang, censor=False),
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
}
