"""Reading tolerances as drawings and data sheets write them: `10 ± 0.1`, `0.5 % + 2 digits`."""

import re
from dataclasses import dataclass
from decimal import Decimal
from functools import reduce

from guardband.base.names import fold
from guardband.base.problems import Unreadable
from guardband.base.vocabulary import meaning, regex
from guardband.core.quantities import units
from guardband.core.quantities.exact import EXACT, ZERO, shift, tidy
from guardband.core.quantities.measurement import Limit
from guardband.core.quantities.numerals import SIGNED, UNSIGNED, Marks, to_decimal

_UNIT = r"(?:[^\W\d_]|[%‰°])[^±+()]*?"
_CENTRE = rf"(?:(?P<centre>{SIGNED})(?: ?(?P<unit>{_UNIT}))?)??"
_DEVIATION = rf"(?:[-+] ?{UNSIGNED}|(?<![0-9.,])0(?:[.,]0+)?)"
_DEVIATIONS = (
    rf"{_CENTRE} ?\(?(?P<first>{_DEVIATION})(?: ?(?P<own>{_UNIT}))?(?: ?[/;] ?| (?=[-+]))(?P<second>{_DEVIATION})"
    rf"(?: ?(?P<last>{_UNIT}))?(?:\)(?: ?(?P<after>{_UNIT}))?)?"
)
_SUM = rf"(?:{_CENTRE} ?± ?)?(?:\((?P<enclosed>[^()]+)\)(?: ?(?P<after>{_UNIT}))?|(?P<terms>[^()±]+))"
_TERM = rf"(?P<figure>{UNSIGNED}) ?(?:(?P<share>%|‰|ppm) ?(?:@tolerances.of )?)?(?P<words>.*)"
_PLACES = {"%": -2, "‰": -3, "ppm": -6}


@dataclass(frozen=True)
class Point:
    """A calibration point, with the values that a tolerance may be a share of.

    What the terms of a tolerance may refer to, in the result's unit. `digits` is the step of the last digit.
    """

    nominal: Decimal | None = None
    reading: Decimal | None = None
    range: Decimal | None = None
    digits: Decimal | None = None


def read_tolerance(text: str, marks: Marks, unit: str, point: Point) -> tuple[Limit, str] | None:
    """`10 +0.05/-0.00`, `1 mA ± 350 nA` or `±(0.1% of reading + 2 digits)`, with its unit; None for any other text."""
    if found := regex(_DEVIATIONS).fullmatch(text):
        last = found["last"] or found["after"] or ""
        terms = [f"{found['first']} {found['own'] or last}", f"{found['second']} {last or found['own'] or ''}"]
    elif found := regex(_SUM).fullmatch(text):
        last = found["after"] or ""
        terms = re.split(r"(?<![0-9][eE])\+", found["enclosed"] or found["terms"])
    else:
        return None
    parts = [regex(_TERM).fullmatch(term.strip(" +-")) for term in terms]
    read = [part for part in parts if part and _is_understood(part, unit)]
    if len(read) < len(parts) or not _is_unit(found["unit"] or "", unit) or not _is_unit(last, unit):
        return None
    deviations = "first" in found.groupdict()
    if not deviations and "±" not in text and not any(_refers_to(part) or part["share"] for part in read):
        return None
    centre = to_decimal(found["centre"], marks) if found["centre"] else None
    named = [part["words"] for part in read if part["words"] and not _refers_to(part)]
    written = found["unit"] or (next(filter(None, (last, *named)), "") if centre is not None or not unit else "")
    scale = _Scale(text, marks, written or unit, unit or written, point, centre)
    widths = [scale.width(part, last) for part in read]
    if deviations:
        ends = sorted(
            width.copy_negate() if term[0] == "-" else width for term, width in zip(terms, widths, strict=True)
        )
    else:
        ends = [reduce(EXACT.add, widths).copy_negate(), reduce(EXACT.add, widths)]
    lower, upper = (EXACT.add(centre or ZERO, end) for end in ends)
    return Limit(lower, upper), written


def _is_unit(text: str, unit: str) -> bool:
    return not text or units.is_known(text) or bool(unit and units.convertible(text, unit))


def _refers_to(term: re.Match[str]) -> str | None:
    """`reading`, `nominal`, `range` or `digits`."""
    name = meaning("tolerances", term["words"])
    return name if name != "of" and (name == "digits") != bool(term["share"]) else None


def _is_understood(term: re.Match[str], unit: str) -> bool:
    return bool(_refers_to(term)) or (not term["words"] if term["share"] else _is_unit(term["words"], unit))


@dataclass(frozen=True)
class _Scale:
    """Turns each term of one tolerance, such as `0.5 % of range`, into a figure in one unit."""

    text: str
    marks: Marks
    unit: str
    result_unit: str
    point: Point
    centre: Decimal | None

    def width(self, term: re.Match[str], shared_unit: str) -> Decimal:
        figure, name = to_decimal(term["figure"], self.marks), _refers_to(term)
        if not name and not term["share"]:
            return shift(figure, units.places_between(term["words"] or shared_unit or self.unit, self.unit))
        if term["share"] and units.is_share(self.unit):
            raise Unreadable("notation.ambiguous_percent", text=self.text)
        places = _PLACES[term["share"].lower()] if term["share"] else 0
        return tidy(shift(EXACT.multiply(figure, self._whole(name).copy_abs()), places))

    def _whole(self, name: str | None) -> Decimal:
        """A share that does not say of what is one of the value that the result should have."""
        if self.centre is not None and (name in (None, "nominal") or (name == "reading" and self.point == Point())):
            return self.centre
        others = {None: ("nominal", "reading"), "reading": ("reading", "nominal")}.get(name, (name or "",))
        for value in (getattr(self.point, other) for other in others):
            if value is not None:
                return shift(value, units.places_between(self.result_unit, self.unit))
        raise Unreadable("notation.tolerance_needs", text=self.text, column=_COLUMNS[others[0]])


_COLUMNS = {"nominal": "nominal", "reading": "reading", "range": "range", "digits": "resolution"}


def side_in_name(parameter: str) -> str | None:
    """The side of the bare limit of `Protein, not less than` (`lower`), or of `Error of indication` (`around`).

    The `min` of `Protein, min` is `lower_or_minutes`, as the unit will tell.
    """
    name = fold(parameter)
    if regex(r"@tolerances.error\b").match(name):
        return "around"
    said = regex(r"(?:, ?|\(| (?!min))(@directions.after_name)[):]?$").search(name)
    if said and said[1].rstrip(".") == "min":
        return "lower_or_minutes"
    return "lower" if said else None


def on_named_side(limit: Limit, side: str | None, unit: str) -> Limit:
    """`side` is what `side_in_name` gives."""
    if side == "around":
        return symmetric(limit)
    is_minutes = side == "lower_or_minutes" and (unit in ("", "-") or units.is_minutes(unit))
    return Limit(lower=limit.upper) if side and not is_minutes else limit


def symmetric(limit: Limit) -> Limit:
    """An upper limit of an error's size, as limits on both sides of zero."""
    if limit.lower is not None or limit.upper is None or limit.upper <= 0:
        return limit
    return Limit(limit.upper.copy_negate(), limit.upper, limit.upper_strict, limit.upper_strict)


def refers_to_point(text: str) -> bool:
    """Whether a tolerance is a share of something, or a number of digits."""
    return bool(regex(r"%|‰|ppm|@tolerances.digits\b").search(text))
