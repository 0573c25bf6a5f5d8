"""Reading results, uncertainties and limits as laboratories write them: `<0,5`, `±10%`, `6.5–9.5`."""

import re
from dataclasses import dataclass
from decimal import Decimal
from functools import cache

from guardband.base.messages import Message
from guardband.base.names import fold
from guardband.base.problems import Unreadable
from guardband.base.vocabulary import groups, regex
from guardband.core.quantities import units
from guardband.core.quantities.exact import EXACT, shift
from guardband.core.quantities.measurement import ABOVE, BELOW, Limit, Uncertainty
from guardband.core.quantities.numerals import EITHER_MARK, SIGNED, UNSIGNED, Marks, plain_number, to_decimal
from guardband.core.quantities.tolerances import Point, read_tolerance

LONGEST_VALUE = 200

_SPELLINGS = str.maketrans(
    {"−": "-", "–": "-", "—": "-", "‑": "-", "‐": "-", "＜": "<", "＞": ">", "˂": "<", "˃": ">", "⩽": "≤", "≦": "≤"}
    | {"⩾": "≥", "≧": "≥", "\u200b": "", "\ufeff": "", "\u200e": "", "\u200f": ""}
)
_MARKS_OF_NOTE = re.compile(r"(?: ?(?:!+|\*+\)?|[⁽]?[⁰¹²³⁴⁵⁶⁷⁸⁹]+⁾))+$")
_UNIT = r"(?: ?(?P<unit>(?:[^\W\d_⁰¹²³⁴⁵⁶⁷⁸⁹]|[%‰°]).*))?"
_SPREAD = rf"± ?{UNSIGNED}(?: ?%)?|\(?\+ ?{UNSIGNED}(?: ?%)?(?: ?[/;,]? ?- ?{UNSIGNED}(?: ?%)?)?\)?"
_CENSOR = "(?:(?P<below><|@signs.below)|(?P<above>>|@signs.above)) ?"
_RESULTS = (
    rf"(?:{_CENSOR})?(?P<value>{SIGNED})(?: ?(?P<spread>{_SPREAD}))?{_UNIT}",
    rf"(?:{_CENSOR})?\( ?(?P<value>{SIGNED}) ?(?P<spread>{_SPREAD}) ?\){_UNIT}",
    rf"(?:{_CENSOR})?(?P<value>{SIGNED}) ?\( ?(?P<spread>± ?{UNSIGNED}(?: ?%)?) ?\){_UNIT}",
    rf"{_CENSOR}(?P<value>{SIGNED}) ?\( ?(?P<again>{SIGNED}) ?(?P<spread>{_SPREAD}) ?\){_UNIT}",
    rf"{_CENSOR}(?P<end>@signs.loq|(?P<ulq>@signs.ulq))",
)
# Wordier ways to write a result, each with its plain form.
_PLAINER_RESULTS = (
    (r"@cells.before_bound[,:;]? ?(?:\( ?(<[^()]*)\)|(<.*))", r"\1\2"),
    (rf"< ?@flags.lower_end ?(?:\( ?<? ?({UNSIGNED}[^()]*)\)|= ?({UNSIGNED}.*))", r"<\1\2"),
    (rf"(< ?{UNSIGNED}) ?\(?@flags.lower_end\)?", r"\1"),
    (rf"<? ?({UNSIGNED}) ?\(?@flags.suffix_below\)?", r"<\1"),
)
_ESTIMATE = rf"({UNSIGNED}) ?\(?(@flags.suffix_estimated)\)?"
_ENDS = rf"(?P<low>{SIGNED})(?: ?(?:;|÷|\.\.|-|@signs.range_to) ?|, )(?P<high>{SIGNED})"
_INTERVAL = rf"[(\[]? ?{_ENDS} ?[)\]]?"
_SYMMETRIC = rf"(?:± ?)?(?P<plus>{UNSIGNED}) ?(?P<percent>%)?{_UNIT}"
_ASYMMETRIC = (
    rf"\+ ?(?P<plus>{UNSIGNED}) ?(?P<percent>%)?(?: ?[/;,]? ?- ?(?P<minus>{UNSIGNED}) ?(?P<again>%)?)?{_UNIT}",
    rf"- ?(?P<minus>{UNSIGNED}) ?(?P<percent>%)? ?[/;,]? ?\+ ?(?P<plus>{UNSIGNED}) ?(?P<again>%)?{_UNIT}",
)
_ONE_LIMIT = rf"(?:(?P<most>≤|@signs.at_most)|(?P<least>≥|@signs.at_least)|{_CENSOR})?:? ?(?P<value>{SIGNED}){_UNIT}"
_TWO_LIMITS = (
    rf"(?:@signs.range_from |(?P<above>>)|≥)? ?(?P<lower>{SIGNED}) ?(?P<percent>%)?"
    r" ?(?:-|÷|\.\.\.?|…|@signs.range_to|@signs.range_and(?= ?[<≤]))"
    rf" ?(?:(?P<below><)|≤)? ?(?P<upper>{SIGNED}){_UNIT}"
)
_PLAINER_LIMITS = (
    (rf"@signs.between ({SIGNED}) @signs.range_and ({SIGNED})(.*)", r"\1..\2\3"),
    (r"\[ ?([<>≤≥±][^\[\]]*)\]", r"\1"),
    (r"\( ?([<>≤≥±].*|[^()]*[a-z÷-][^()]*[0-9][^()]*)\)", r"\1"),
    (rf"\[ ?({SIGNED})(?: ?; ?|, )({SIGNED}) ?\](.*)", r"\1..\2\3"),
    (rf"({SIGNED}(?![0-9]).*?),? ?\(?(?<![^\W\d_])@signs.then_at_most\)?", r"≤\1"),
    (rf"({SIGNED}(?![0-9]).*?),? ?\(?(?<![^\W\d_])(?<!/)@signs.then_at_least\)?", r"≥\1"),
)
_AROUND = rf"(?P<value>{SIGNED})? ?± ?(?P<width>{UNSIGNED}) ?(?P<percent>%)?{_UNIT}"
_DIAGNOSES = (
    ("spreadsheet_error", r"#.*|err:[0-9]+"),
    ("formula_without_value", r"=.*"),
    ("date_not_number", r"[0-9]{1,4}[-./][0-9]{1,2}[-./][0-9]{1,4}.*|[0-9]{1,2}:[0-9]{2}.*"),
    ("date_not_number", r"[0-9]{1,2}[-. ][a-zź]{3}(?:[-. ][0-9]{2,4})?|[a-zź]{3}[-.][0-9]{2}"),
    ("fused_footnote", r"[^(]*[0-9]\)|.*[(\[][0-9]{1,2}[)\]]|.*[0-9]⁻?[⁰¹²³⁴⁵⁶⁷⁸⁹]+"),
    ("several_values", rf"[<>]? ?{SIGNED}(?: ?(?:[;/ ÷-]|, |\.\.) ?[<>]? ?{SIGNED})+"),
)
# What looks like a footnote mark may be a part of the number, which dropping the mark would change.
_FOOTNOTES = (
    ("or_power", r".*[0-9]⁻?[⁰¹²³⁴⁵⁶⁷⁸⁹]+"),
    ("or_uncertainty", r"[0-9]+[.,][0-9]+\([0-9]{1,2}\)"),
    ("drop_footnote", r".*"),
)


@dataclass(frozen=True, slots=True)
class ResultCell:
    """What a result's cell holds. `end` is `loq` or `ulq` where the cell names the bound without its value."""

    value: Decimal | None
    censored: int = 0
    uncertainty: Uncertainty | None = None
    unit: str = ""
    end: str = ""
    flagged: bool = False


def _match(pattern: str, text: str, unit: str = "") -> dict[str, str] | None:
    """Match the whole text. What follows a number must be a known unit or the row's own, so `12O` is no number."""
    found = regex(pattern).fullmatch(text)
    if found is None:
        return None
    parts = {name: part for name, part in found.groupdict().items() if part is not None}
    tail = parts.get("unit")
    if tail == "l" and not text.endswith(" l"):
        return None
    return parts if tail is None or units.is_known(tail) or (unit and units.same(tail, unit)) else None


def _plainer(text: str, forms: tuple[tuple[str, str], ...]) -> str:
    """The text in the first of these forms that fits it, or else nothing."""
    return next((found.expand(plain) for form, plain in forms if (found := regex(form).fullmatch(text))), "")


@cache
def _vocabulary() -> dict[str, frozenset[str]]:
    return {name: frozenset(map(_word, words)) for name, words in groups("cells").items()}


def _word(text: str) -> str:
    return re.sub(r"[. ]", "", fold(text))


def _tidy(text: str) -> str:
    if len(text) > LONGEST_VALUE:
        raise Unreadable("notation.cell_too_long", most=LONGEST_VALUE)
    text = " ".join(text.translate(_SPELLINGS).split())
    for typed, sign in (("+/-", "±"), ("+-", "±"), ("<=", "≤"), ("=<", "≤"), (">=", "≥"), ("=>", "≥")):
        text = text.replace(typed, sign)
    # A leading apostrophe is how a spreadsheet, and our own CSV, keeps `-1..1` from becoming a formula.
    return text.removeprefix("'")


def is_blank(text: str) -> bool:
    """Empty, a dash, or a word for "none"."""
    return not text or (not text[-1].isdigit() and _word(text.translate(_SPELLINGS)) in _vocabulary()["none"])


def is_words(text: str) -> bool:
    """One of the known results that are no number."""
    return bool(text) and (is_blank(text) or _word(text) in _vocabulary()["result"])


def _diagnosis(text: str, otherwise: str) -> Unreadable:
    cause = next((cause for cause, pattern in _DIAGNOSES if regex(pattern).fullmatch(text)), otherwise)
    if cause != "fused_footnote":
        return Unreadable(f"notation.{cause}", text=text)
    remedy = next(remedy for remedy, pattern in _FOOTNOTES if re.fullmatch(pattern, text))
    return Unreadable("notation.fused_footnote", text=text, remedy=Message(f"notation.{remedy}"))


def read_number(text: str, marks: Marks = EITHER_MARK) -> Decimal:
    text = _tidy(text)
    if not regex(SIGNED).fullmatch(text):
        raise _diagnosis(text, "not_a_number")
    return to_decimal(text, marks)


def read_result(text: str, marks: Marks = EITHER_MARK, unit: str = "") -> ResultCell:
    """A number, a censored result or known words; with the uncertainty and unit where the cell has them."""
    if (value := plain_number(text, marks)) is not None:
        return ResultCell(value)
    typed = _tidy(text)
    if not typed:
        raise Unreadable("notation.result_missing")
    text = _MARKS_OF_NOTE.sub("", typed)
    # After a number, J is the joule only where the row has no other unit.
    if (
        unit
        and text[-1:] in "Jj+-)"
        and (estimate := regex(_ESTIMATE).fullmatch(text))
        and not units.convertible("J", unit)
    ):
        text = estimate[1]
    parts = next(filter(None, (_match(pattern, text, unit) for pattern in _RESULTS)), None)
    if parts is None:
        return _other_result(text, typed, marks, unit)
    censored = BELOW if "below" in parts else ABOVE if "above" in parts else 0
    if "end" in parts:
        end = "ulq" if "ulq" in parts else "loq"
        if (end == "loq") != (censored == BELOW):
            raise Unreadable("notation.unreadable_result", text=typed)
        return ResultCell(None, censored, end=end)
    value = to_decimal(parts["value"], marks)
    if "again" in parts and to_decimal(parts["again"], marks) != value:
        raise Unreadable("notation.bounds_differ", text=typed)
    spread = parts.get("spread", "")
    if spread.count("(") != spread.count(")") or (
        spread.startswith("+") and text.endswith(parts["value"] + spread) and "-" not in spread
    ):
        raise _diagnosis(typed, "unreadable_result")
    if spread.rstrip(")").endswith("%") and parts.get("unit", unit).startswith("%"):
        raise Unreadable("notation.ambiguous_percent", text=typed)
    uncertainty = read_uncertainty(spread, marks)[0] if spread else None
    return ResultCell(value, censored, uncertainty, parts.get("unit", ""), flagged=text != typed)


def _other_result(text: str, typed: str, marks: Marks, unit: str) -> ResultCell:
    """Words, a bound with words around it, or a count with its confidence interval."""
    if is_words(text):
        return ResultCell(None)
    if plainer := _plainer(text, _PLAINER_RESULTS):
        return read_result(plainer, marks, unit)
    if parts := _match(rf"(?P<value>{SIGNED}) ?(?P<interval>[(\[] ?{_ENDS} ?[)\]]){_UNIT}", text, unit):
        value = to_decimal(parts["value"], marks)
        uncertainty = read_interval(parts["interval"], value, marks)
        return ResultCell(value, 0, uncertainty, parts.get("unit", ""), flagged=text != typed)
    raise _diagnosis(typed, "unreadable_result" if re.search("[0-9]", typed) else "unknown_words")


def read_interval(text: str, value: Decimal, marks: Marks) -> Uncertainty | None:
    """A confidence interval such as `[55; 116]`, as the uncertainty of the value within it. None for other text."""
    found = regex(_INTERVAL).fullmatch(_tidy(text))
    if found is None:
        return None
    low, high = to_decimal(found["low"], marks), to_decimal(found["high"], marks)
    if not low <= value <= high:
        raise Unreadable("notation.outside_interval", text=text, value=value)
    return Uncertainty(EXACT.subtract(high, value), EXACT.subtract(value, low))


def read_uncertainty(text: str, marks: Marks = EITHER_MARK, unit: str = "") -> tuple[Uncertainty | None, str]:
    """The uncertainty, and the unit written after it."""
    if (figure := plain_number(text, marks)) is not None:
        return Uncertainty(figure, figure), ""
    typed = _tidy(text)
    if is_blank(typed):
        return None, ""
    text = _MARKS_OF_NOTE.sub("", typed)
    if bracketed := re.fullmatch(r"\( ?([-+±][^()]*?) ?\)(.*)", text):
        text = bracketed[1] + bracketed[2]
    if parts := _match(_SYMMETRIC, text, unit):
        parts["minus"] = parts["plus"]
    else:
        parts = next(filter(None, (_match(pattern, text, unit) for pattern in _ASYMMETRIC)), None)
    if parts is None:
        raise _diagnosis(typed, "negative_uncertainty" if text.startswith("-") else "unreadable_uncertainty")
    relative = "percent" in parts or "again" in parts
    if relative and "unit" in parts:
        raise Unreadable("notation.unreadable_uncertainty", text=typed)
    minus = to_decimal(parts["minus"], marks) if "minus" in parts else None
    return Uncertainty(to_decimal(parts["plus"], marks), minus, relative), parts.get("unit", "")


def read_limit(
    text: str, marks: Marks = EITHER_MARK, unit: str = "", point: Point | None = None
) -> tuple[Limit | None, str]:
    """The limit, and the unit written after it. An instrument's tolerance may refer to the `point` calibrated."""
    if (value := plain_number(text, marks)) is not None:
        return Limit(upper=value, bare=True), ""
    typed = _tidy(text)
    text = _MARKS_OF_NOTE.sub("", typed)
    if not typed or (text and (is_blank(text) or _word(text) in _vocabulary()["limit"])):
        return None, ""
    # With a point to refer to, a tolerance of 1 % is a share of it.
    if point and (tolerance := None if units.is_share(unit) else _shares(text, marks, unit, point)):
        return tolerance
    if parts := _match(_ONE_LIMIT, text, unit):
        value = to_decimal(parts["value"], marks)
        if "least" in parts or "above" in parts:
            limit = Limit(lower=value, lower_strict="above" in parts)
        else:
            limit = Limit(upper=value, upper_strict="below" in parts, bare=not parts.keys() & {"most", "below"})
    elif (parts := _match(_TWO_LIMITS, text, unit)) and ("percent" not in parts or parts.get("unit") == "%"):
        lower, upper = to_decimal(parts["lower"], marks), to_decimal(parts["upper"], marks)
        limit = Limit(lower, upper, "above" in parts, "below" in parts)
    elif parts := _match(_AROUND, text, unit):
        centre, width = to_decimal(parts.get("value", "0"), marks), to_decimal(parts["width"], marks)
        if "percent" in parts and "value" not in parts:
            parts["unit"] = "%"
        elif "percent" in parts:
            if unit == "%" or not centre:
                raise Unreadable("notation.ambiguous_percent", text=typed)
            width = EXACT.normalize(shift(EXACT.multiply(centre.copy_abs(), width), -2))
        limit = Limit(EXACT.subtract(centre, width), EXACT.add(centre, width))
    elif tolerance := read_tolerance(text, marks, unit, point or Point()):
        return tolerance
    elif plainer := _plainer(text, _PLAINER_LIMITS):
        return read_limit(plainer, marks, unit, point)
    else:
        raise _diagnosis(typed, "unreadable_limit")
    return in_order(limit), parts.get("unit", "")


def _shares(text: str, marks: Marks, unit: str, point: Point) -> tuple[Limit, str] | None:
    return read_tolerance(text.lstrip("≤ "), marks, unit, point) if re.search("%|‰|ppm", text) else None


def in_order(limit: Limit) -> Limit:
    if limit.lower is None or limit.upper is None:
        return limit
    if limit.lower > limit.upper or (limit.lower == limit.upper and (limit.lower_strict or limit.upper_strict)):
        raise Unreadable("notation.limits_reversed", lower=limit.lower, upper=limit.upper)
    return limit
