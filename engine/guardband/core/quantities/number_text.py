"""Writing quantities as text: for data files, which read back unchanged, and for people."""

from collections.abc import Callable
from decimal import ROUND_HALF_UP, Decimal
from fractions import Fraction
from functools import partial

from guardband.base.messages import say
from guardband.core.quantities import units
from guardband.core.quantities.exact import EXACT, Number, from_float, shift, significant, to_places
from guardband.core.quantities.measurement import BELOW, Limit, Measurement, Uncertainty
from guardband.core.quantities.rounding import fewest_places, with_places

_RAISED = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹", "+")
_SMALLEST_PERCENT, _LARGEST_PERCENT = Decimal("0.0001"), Decimal("99.9")


def plain(value: Decimal) -> str:
    """Without an exponent."""
    text = str(value)
    return format(value, "f") if "E" in text or "e" in text else text


def typed(value: Decimal) -> str:
    """With the digits that were typed, so 1.5e3 does not become 1500."""
    text = str(value)
    if "E" not in text and "e" not in text:
        return text
    return format(value, "f") if -12 <= value.adjusted() < 0 else format(value, "e").replace("+", "")


def rounded(value: Number, digits: int = 6) -> str:
    """A calculated figure, with no trailing zeros."""
    return plain(EXACT.normalize(significant(value, digits)))


def write_uncertainty(uncertainty: Uncertainty) -> str:
    plus, minus = uncertainty.plus, uncertainty.minus
    percent = "%" if uncertainty.relative else ""
    if minus is plus or (minus is not None and not minus.compare_total(plus)):
        return typed(plus) + percent
    return f"+{typed(plus)}{percent}" + ("" if minus is None else f"/-{typed(minus)}{percent}")


def write_result(measurement: Measurement) -> str:
    if measurement.value is None:
        return measurement.words
    if measurement.censored:
        return ("<" if measurement.censored == BELOW else ">") + typed(measurement.value)
    return typed(measurement.value)


def write_limit(limit: Limit, number: Callable[[Decimal], str] = typed) -> str:
    lower, upper = (None if end is None else number(end) for end in (limit.lower, limit.upper))
    if limit.kind == "value":
        return str(upper)
    if lower is None:
        return f"{'<' if limit.upper_strict else '' if limit.bare else '<='}{upper}"
    if upper is None:
        return f"{'>' if limit.lower_strict else '>='}{lower}"
    return f"{'>' * limit.lower_strict}{lower}..{'<' * limit.upper_strict}{upper}"


def localised(figures: str, lang: str) -> str:
    """Data's figures in print: the language's decimal mark, a true minus, a raised exponent."""
    if "e" in figures:
        head, _, tail = figures.partition("e")
        length = len(tail) - len(tail[1:].lstrip("0123456789"))
        return localised(f"{head}×10{tail[:length].translate(_RAISED)}{tail[length:]}", lang)
    return (figures.replace(".", ",") if lang == "pl" else figures).replace("-", "−")


def print_uncertainty(uncertainty: Uncertainty, lang: str, unit: str = "") -> str:
    """`± 0,2`, `± 10 %` or `+1,2/−1,6`."""
    text = localised(write_uncertainty(uncertainty), lang).replace("%", " %")
    if uncertainty.relative and unit.startswith("%"):
        text += " " + say("terms.relative", lang)
    return text if text[0] == "+" else f"± {text}"


def print_result(measurement: Measurement, lang: str) -> str:
    if measurement.value is None or measurement.words:
        return measurement.words
    text = localised(write_result(measurement), lang)
    return f"{text[0]} {text[1:]}" if measurement.censored else text


def print_measurement(measurement: Measurement, lang: str, *, censor: bool = True) -> str:
    """`(7,2 ± 0,2) mg/l`. A censored result is `< 0,20 mg/l`; without `censor`, its bound with the uncertainty."""
    value, uncertainty, unit = measurement.value, measurement.uncertainty, measurement.unit
    if value is None or measurement.words:
        return measurement.words
    unit = f" {unit}" if unit else ""
    if measurement.censored and censor:
        return print_result(measurement, lang) + unit
    if unit and uncertainty and uncertainty.plus is uncertainty.minus and not uncertainty.relative:
        return localised(f"({typed(value)} ± {typed(uncertainty.plus)})", lang) + unit
    number = localised(typed(value), lang)
    if uncertainty is None:
        return number + unit
    spread = print_uncertainty(uncertainty, lang, measurement.unit)
    if spread[0] == "+":
        return f"{number}{unit} ({spread})" if uncertainty.relative else f"{number} ({spread}){unit}"
    return f"{number}{unit} {spread}" if uncertainty.relative or not unit else f"({number} {spread}){unit}"


def print_limit(limit: Limit, lang: str, unit: str = "", number: Callable[[Decimal], str] = typed) -> str:
    """`≤ 0,50 mg/l`, `6,5–9,5`; a range that a dash would blur is written `−1 … 1`."""
    lower = None if limit.lower is None else localised(number(limit.lower), lang)
    upper = None if limit.upper is None else localised(number(limit.upper), lang)
    above, below = f"{'>' if limit.lower_strict else '≥'} {lower}", f"{'<' if limit.upper_strict else '≤'} {upper}"
    if lower is None or upper is None:
        text = below if lower is None else above
    elif limit.kind == "value":
        text = upper
    elif limit.lower_strict or limit.upper_strict:
        text = f"{above} … {below}"
    else:
        text = f"{lower} … {upper}" if lower.startswith("−") else f"{lower}–{upper}"
    return f"{text} {unit}" if unit else text


def converted_limit(given: Limit, given_unit: str, unit: str, lang: str) -> tuple[Limit, int, str]:
    """A limit in the result's `unit`, the places by which its point moved, and the limit in print.

    Where it was converted, the print has both: `≤ 50 µg/l [≤ 0.050 mg/l]`. One without a unit is in the result's.
    """
    places = units.places_between(given_unit, unit) if given_unit else 0
    limit, printed = given.shifted(places), print_limit(given, lang, given_unit if places else unit)
    return limit, places, f"{printed} [{print_limit(limit, lang, unit, plain)}]" if places else printed


def percent_as_printed(probability: float) -> Decimal:
    """One decimal place from 1 % up; two significant digits below."""
    percent = shift(from_float(probability), 2)
    return to_places(percent, 1, ROUND_HALF_UP) if percent >= 1 else significant(percent, 2, ROUND_HALF_UP)


def print_probability(probability: float, lang: str, threshold: Number | None = None) -> str:
    """Never 0 % or 100 %: beyond what is printed, the figure is given as a bound.

    Near a `threshold` it gets the digits that show its side, so a refusal at 95 % never prints 95.0 %.
    """
    percent = percent_as_printed(probability)
    if threshold is not None:
        exact, mark = shift(from_float(probability), 2), shift(significant(threshold, 20), 2)
        shown = min(max(percent, _SMALLEST_PERCENT), _LARGEST_PERCENT)
        finer = fewest_places(
            partial(with_places, exact),
            range(2, 13) if shown.compare(mark) != exact.compare(mark) else (),
            lambda figure: figure.compare(mark) == exact.compare(mark) and 0 < figure < 100,
        )
        if finer:
            return f"{localised(plain(finer), lang)} %"
    if percent < _SMALLEST_PERCENT:
        return f"< {localised(plain(_SMALLEST_PERCENT), lang)} %"
    if percent > _LARGEST_PERCENT:
        return f"> {localised(plain(_LARGEST_PERCENT), lang)} %"
    return f"{localised(plain(percent), lang)} %"


def print_share(share: Number, lang: str) -> str:
    """A figure that a policy states, unrounded: `2,5 %`, or `1 ppm` where a percentage would be all zeros."""
    value = significant(share, 12)
    if 0 < value < Decimal("0.0001"):
        return f"{localised(rounded(shift(value, 6), 12), lang)} ppm"
    return f"{localised(rounded(shift(value, 2), 12), lang)} %"


def write_value(value: object) -> str:
    """As `--set` takes it."""
    if value is None:
        return ""
    if isinstance(value, bool):
        return "true" if value else "false"
    if isinstance(value, Decimal):
        return typed(value)
    return rounded(value, 12) if isinstance(value, Fraction) else str(value)
