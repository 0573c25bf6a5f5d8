"""Reading one number, with a decimal point or comma, into a `Decimal` that has the same digits."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from decimal import Decimal

from guardband.base.problems import Unreadable

DECIMAL_MARKS = {"point": ".", "comma": ","}


MOST_DIGITS = 40
MOST_EXPONENT = 100

_DIGITS = r"""(?:
    [1-9][0-9]{0,2}(?:[ '’][0-9]{3})+(?:[.,][0-9]+)?
  | [1-9][0-9]{0,2}(?:\.[0-9]{3})+,[0-9]+ | [1-9][0-9]{0,2}(?:,[0-9]{3})+\.[0-9]+
  | [1-9][0-9]{0,2}(?:,[0-9]{3}){2,}
  | [0-9]+(?:[.,][0-9]+)? | [.,][0-9]+
)"""
_TEN_TO = r"10(?:\^[-+]?[0-9]+|\^\([-+]?[0-9]+\)|[⁻⁺]?[⁰¹²³⁴⁵⁶⁷⁸⁹]+)"
_POWER = rf"(?:[eE][-+]?[0-9]+|[ ]?[×xX·⋅*][ ]?{_TEN_TO})"
_DIGITS = re.sub(r"\n\s*| (?=\|)|(?<=\|) ", "", _DIGITS)
UNSIGNED = f"(?:{_TEN_TO}|{_DIGITS}{_POWER}?)(?![0-9])"
SIGNED = rf"(?:[-+] ?)?{UNSIGNED}"

_PARTS = re.compile(rf"([-+]?) ?([0-9.,'’ ]+?)({_POWER})?")
_BARE_POWER = re.compile(rf"^([-+]? ?)(?={_TEN_TO})")
_THOUSANDS_OR_DECIMAL = re.compile(r"[1-9][0-9]{0,2}([.,])[0-9]{3}")
_SUPERSCRIPTS = str.maketrans("⁻⁺⁰¹²³⁴⁵⁶⁷⁸⁹", "-+0123456789", "^()")
_PLAIN = {
    marks: re.compile("[0-9]{1,20}+" + (marks and f"(?:[{marks}][0-9]{{1,20}}+)?+")) for marks in ("", ".", ",", ".,")
}
# A mark that cannot be a thousands separator.
_PROOF = {
    mark: re.compile(
        rf"\{mark}(?<=[0-9]\{mark})(?:(?:[0-9]{{1,2}}|[0-9]{{4,}})(?![0-9]|[.,][0-9])|(?<=[^0-9]0\{mark})[0-9]|(?<=[0-9]{{4}}\{mark})[0-9])"
    )
    for mark in ".,"
}


@dataclass(frozen=True)
class Marks:
    """How to read `2.500` and `1,250`: the marks taken as `decimal`, and the one declared to group `thousands`."""

    decimal: str = ".,"
    thousands: str = ""


EITHER_MARK = Marks()


def declared_marks(decimal_mark: str) -> Marks:
    return Marks(decimal_mark, "." if decimal_mark == "," else ",")


def count_marks(texts: Iterable[str]) -> tuple[int, int]:
    """How many numbers prove a decimal point, and how many a decimal comma."""
    joined = "\n" + "\n".join(texts)
    points, commas = (len(_PROOF[mark].findall(joined)) if mark in joined else 0 for mark in ".,")
    return points, commas


def marks_among(points: int, commas: int, without_proof: str) -> Marks:
    """A mark is trusted where it outnumbers the other three to one."""
    if not points and not commas:
        return Marks(without_proof)
    return Marks("." if points >= 3 * commas else "," if commas >= 3 * points else "")


def may_group_thousands(text: str, lang: str) -> bool:
    """Whether the text has a number such as `1,200` in English, or `1.200` in Polish."""
    mark = "[.]" if lang == "pl" else ","
    return bool(re.search(rf"(?<![0-9.,])[1-9][0-9]{{0,2}}{mark}[0-9]{{3}}(?![0-9eE]|[.,][0-9])", text))


def plain_number(text: str, marks: Marks) -> Decimal | None:
    """The commonest form by far, tried before any other: bare digits, with a mark that is known to be decimal."""
    return Decimal(text.replace(",", ".")) if _PLAIN[marks.decimal].fullmatch(text) else None


def to_decimal(text: str, marks: Marks = EITHER_MARK) -> Decimal:
    """Convert text that matches `SIGNED`."""
    parts = _PARTS.fullmatch(_BARE_POWER.sub(r"\g<1>1×", text))
    if parts is None:
        raise Unreadable("notation.not_a_number", text=text)
    sign, digits, power = parts.groups("")
    if not power and (doubt := _THOUSANDS_OR_DECIMAL.fullmatch(digits)) and doubt[1] not in marks.decimal:
        if doubt[1] != marks.thousands:
            whole = digits.replace(doubt[1], "")
            raise Unreadable(
                "notation.ambiguous_number", text=text, whole=whole, fraction=Decimal(digits.replace(",", "."))
            )
        digits = digits.replace(doubt[1], "")
    if digits.count(",") > 1 or ("," in digits and digits.rfind(".") > digits.rfind(",")):
        digits = digits.replace(",", "")
    elif "," in digits:
        digits = digits.replace(".", "").replace(",", ".")
    digits = re.sub("[ '’]", "", digits)
    exponent = (power[1:] if power[:1] in "eE" else power.partition("10")[2].translate(_SUPERSCRIPTS)) or "0"
    if len(digits.replace(".", "")) > MOST_DIGITS or len(exponent) > 6 or abs(int(exponent)) > MOST_EXPONENT:
        raise Unreadable("notation.number_too_long", digits=MOST_DIGITS, exponent=MOST_EXPONENT)
    value = Decimal(f"{sign}{digits}e{exponent}")
    return value if value else value.copy_abs()


def settled(text: str) -> str:
    """Write a number whose point is known to be decimal so that no file's habits can make it doubtful."""
    return (
        _THOUSANDS_OR_DECIMAL.sub(r"\g<0>e0", text)
        if re.search(r"(?<![0-9])[1-9][0-9]{0,2}\.[0-9]{3}(?![0-9eE])", text)
        else text
    )
