"""Showing a workbook's number as its format does, such as `[<0.05]"<0.05";0.00`."""

import math
import re
from dataclasses import dataclass, replace
from datetime import datetime, time, timedelta
from decimal import ROUND_HALF_UP, Decimal
from functools import lru_cache
from operator import eq, ge, gt, le, lt, ne

from guardband.core.quantities.exact import context_of, places_of, shift
from guardband.core.quantities.number_text import typed
from guardband.tables.formats.grid import NumberCell, unclear

_TOKEN = re.compile(r'"[^"]*"|\\.|[_*].|\[[^\]]*\]|general|standard|am/pm|e[-+][0#]+|.', re.IGNORECASE | re.DOTALL)
_CONDITION = re.compile(r"\[ *(<=|>=|<>|<|>|=) *([-+]?(?:[0-9]+[.,]?[0-9]*|[.,][0-9]+)(?:[eE][-+]?[0-9]{1,3})?) *\]")
_COMPARISONS = {"<": lt, "<=": le, ">": gt, ">=": ge, "=": eq, "<>": ne}
# These are keywords of the file format, which are the same in every language.
_COLOUR = re.compile(r"\[(black|blue|cyan|green|magenta|red|white|yellow|color ?[0-9]+)\]", re.IGNORECASE)
_LOCALE = re.compile(r"\[(?:\$([^-\]]*)[^\]]*|(?:db|nat)num[^\]]*|~\w+)\]", re.IGNORECASE)
_ELAPSED = re.compile(r"\[(h+|m+|s+)\]", re.IGNORECASE)
_ANY_DIGITS = ("general", "standard", "@")
DIGITS = ("0", "#", "?")
_LONGEST_CODE = 1000


@dataclass(frozen=True)
class Section:
    """One of the parts, divided by semicolons, of a number format.

    `kind` is `number`, `literal` (no digits of the value), `date`, `duration` or `unknown`.

    A number is written as `prefix`, the tokens of `pattern`, and `suffix`; with no pattern, it has its own digits. A
    section that is `unsigned` is for negative numbers, and writes no minus but the one in its own text.
    """

    kind: str
    prefix: str = ""
    pattern: tuple[str, ...] = ()
    suffix: str = ""
    percent: bool = False
    scientific: bool = False
    coloured: bool = False
    condition: tuple[str, Decimal] | None = None
    unsigned: bool = False

    def takes(self, value: Decimal) -> bool:
        return self.condition is None or _COMPARISONS[self.condition[0]](value, self.condition[1])


def section_for(value: Decimal, code: str) -> Section:
    return next((section for section in _number_sections(code) if section.takes(value)), Section("number"))


def shows_duration(code: str) -> bool:
    return section_for(Decimal(1), code).kind == "duration"


@lru_cache(maxsize=1024)
def text_section(code: str) -> tuple[str, ...] | None:
    """The pieces to join with a cell's text, if the format has a section for text."""
    sections = _split(code)
    if (len(sections) < 4 and "@" not in sections[-1]) or len(code) > _LONGEST_CODE:
        return None
    pieces = [""]
    for token in sections[-1]:
        if token == "@" and len(pieces) == 1:
            pieces.append("")
        else:
            pieces[-1] += literal(token)
    return None if pieces == [""] else tuple(pieces)


def literal(token: str) -> str:
    """What a token prints by itself."""
    if token[0] in '"\\':
        return token.strip('"') if token[0] == '"' else token[1:]
    if currency := _LOCALE.fullmatch(token):
        return currency[1] or ""
    return token if len(token) == 1 and token not in ".," else ""


def _split(code: str) -> list[list[str]]:
    sections: list[list[str]] = [[]]
    for token in _TOKEN.findall(code or "General"):
        if token == ";":
            sections.append([])
        else:
            sections[-1].append(token)
    return sections


@lru_cache(maxsize=1024)
def _number_sections(code: str) -> list[Section]:
    split = _split(code)
    if len(split) > 4 or len(code) > _LONGEST_CODE or not all(_is_known(token) for each in split for token in each):
        return [Section("unknown")]
    if len(split) == 4 or (len(split) > 1 and "@" in split[-1]):
        split.pop()
    sections = [replace(_section(tokens), condition=_condition(tokens)) for tokens in split]
    # Where no condition is written, the sections are for positive numbers, negative numbers and the rest.
    usual = {2: [">="], 3: [">", "<"]}.get(len(sections), [])
    for at, sign in enumerate(usual):
        sections[at] = replace(sections[at], condition=sections[at].condition or (sign, Decimal(0)))
    return [replace(each, unsigned=_only_negative(each, sections[:at])) for at, each in enumerate(sections)]


def _is_known(token: str) -> bool:
    if token[0] == "[":
        return any(form.fullmatch(token) for form in (_CONDITION, _COLOUR, _LOCALE, _ELAPSED))
    return token != '"'


def _condition(tokens: list[str]) -> tuple[str, Decimal] | None:
    found = next(filter(None, map(_CONDITION.fullmatch, tokens)), None)
    return (found[1], Decimal(found[2].replace(",", "."))) if found else None


def _only_negative(section: Section, earlier: list[Section]) -> bool:
    def beside_zero(each: Section, signs: tuple[str, ...]) -> bool:
        return each.condition is not None and each.condition[0] in signs and each.condition[1] <= 0

    return beside_zero(section, ("<", "<=", "=")) or any(beside_zero(each, (">", ">=")) for each in earlier)


def _section(tokens: list[str]) -> Section:
    if any(token.lower() in ("d", "m", "y", "h", "s") or _ELAPSED.fullmatch(token) for token in tokens):
        return Section(_kind_of_time(tokens))
    places = [at for at, token in enumerate(tokens) if token in DIGITS or token.lower() in _ANY_DIGITS]
    if not places:
        return Section("literal", "".join(map(literal, tokens)))
    first = places[0] - (tokens[places[0] - 1 : places[0]] == ["."])
    before, pattern, after = tokens[:first], "".join(tokens[first : places[-1] + 1]), tokens[places[-1] + 1 :]
    if after[:1] == [","] or ",." in pattern or tokens.count("%") > 1:
        # The number is shown in thousands, or in hundredths of a per cent, and nothing says which figure is meant.
        return Section("unknown")
    if re.fullmatch(r"[#0?\\ ]*[#?]/[#?0-9]+", "".join(tokens[first:])):
        # A fraction, such as 1/2, is read as the decimal that it stands for.
        return Section("number", "".join(map(literal, before)))
    return Section(
        kind="number",
        prefix="".join(map(literal, before)),
        pattern=() if pattern.lower() in _ANY_DIGITS else tuple(tokens[first : places[-1] + 1]),
        suffix="".join(map(literal, after)),
        percent="%" in tokens,
        scientific=any(token[:2].lower() in ("e+", "e-") for token in tokens),
        coloured=any(map(_COLOUR.fullmatch, tokens)),
    )


def _kind_of_time(tokens: list[str]) -> str:
    letters = {token.lower() for token in tokens}
    if letters & {"#", "?"} or re.search(r"(?<![.,0])0", "".join(token for token in tokens if len(token) == 1)):
        # As in `0.0 mg`, where a unit was left without its quotes.
        return "unknown"
    if any(map(_ELAPSED.fullmatch, tokens)):
        return "duration"
    return "date"


# The days from which workbooks count their dates.
EPOCH = datetime(1899, 12, 30)
EPOCH_1904 = datetime(1904, 1, 1)

_MINUS = "-−–"
_AS_A_SPREADSHEET = context_of(2000, ROUND_HALF_UP)


def number_text(number: float, code: str, epoch: datetime = EPOCH) -> str:
    """0.1 as `0%` is `10%`; 0.5 as `0.00` is `0.50`; 0.05 as `"<"0.00` is `<0.05`; 0.504 as `0.0` stays `0.504`."""
    if isinstance(number, float) and not math.isfinite(number):
        return "#NUM!"
    # A spreadsheet works to 15 digits; what lies beyond is binary noise, as in 0.1 + 0.2.
    value = Decimal(format(number, ".15g") if isinstance(number, float) else number)
    section = section_for(value, code)
    if section.kind in ("date", "duration"):
        return _time_text(number, section.kind, epoch)
    text = _with_digits(value, section) if section.kind == "number" else section.prefix.strip()
    return text or unclear(f"#FORMAT {typed(value)}", "formats.number_format", value=value, code=code[:80])


def date_text(moment: datetime) -> str:
    return moment.date().isoformat() if moment.time() == time() else moment.isoformat(" ", "seconds")


def duration_text(seconds: float) -> str:
    """Always with colons, so that 90 minutes is taken neither for 90 nor for 0.0625 of a day."""
    minutes, rest = divmod(round(abs(seconds)), 60)
    return f"{'-' if seconds < 0 else ''}{minutes // 60:02}:{minutes % 60:02}:{rest:02}"


def _time_text(days: float, kind: str, epoch: datetime) -> str:
    try:
        if kind == "duration" or 0 <= days < 1:
            return duration_text(days * 86400)
        # Spreadsheets count a 29 February 1900 that never was.
        leap = epoch == EPOCH and 0 < days < 60
        return date_text(epoch + timedelta(days=leap, seconds=round(days * 86400)))
    except OverflowError:
        return "#VALUE!"


def _with_digits(value: Decimal, section: Section) -> str:
    """Empty where the format cannot be followed."""
    signed = _signed(value, section)
    if signed is None:
        return ""
    value, prefix, suffix = signed
    if section.percent:
        value = shift(value, 2)
    if any(literal(token).strip() for token in section.pattern if token not in DIGITS):
        digits = _among_text(value, section.pattern)
        return digits and f"{prefix}{digits}{suffix}".strip()
    whole, rounded = _digits(value, section)
    cell = NumberCell(f"{prefix}{whole}{suffix}".strip())
    if rounded:
        cell.shown = f"{prefix}{rounded}{suffix}".strip()
    return cell


def _signed(value: Decimal, section: Section) -> tuple[Decimal, str, str] | None:
    """The value as it is meant, and the text around it. None where the sheet shows 5 but the cell holds −5."""
    prefix, suffix = section.prefix, section.suffix
    if not value and "0" not in section.pattern:
        # An accountant's dash for zero.
        return value, prefix.strip(_MINUS + " "), suffix
    if value >= 0:
        return value, prefix, suffix
    if set(prefix) & set("<>≤≥") and not set(prefix) & set(_MINUS):
        # Laboratories store "<0.05" as −0.05 under `0.00;"<"0.00`.
        return (value.copy_abs(), prefix, suffix) if section.unsigned else None
    if not section.unsigned:
        return value, prefix, suffix
    if section.coloured or set(prefix + suffix[-1:]) & set(_MINUS + "("):
        return value, prefix.strip(_MINUS + "( "), suffix.rstrip(_MINUS + " ").removesuffix(")")
    return None


def _digits(value: Decimal, section: Section) -> tuple[str, str]:
    """All the digits; and those that the format shows, if they are fewer."""
    whole, _, decimals = "".join(token for token in section.pattern if token in (*DIGITS, ".", ",")).partition(".")
    exponent = value.adjusted() if section.scientific and value else 0
    least, most = decimals.count("0") - exponent, len(decimals) - exponent
    if abs(value.adjusted()) > 20:
        return typed(value), ""
    text = format(value, f".{max(least, places_of(value), 0)}f")
    if text.isdigit() and "," not in whole and not section.scientific:
        text = text.zfill(whole.count("0"))
    if not section.pattern or max(places_of(value), 0) <= most:
        return text, ""
    rounded = _AS_A_SPREADSHEET.quantize(value, shift(Decimal(1), -most))
    if section.scientific:
        return text, format(rounded, f".{len(decimals)}e").replace("+", "")
    needed = places_of(_AS_A_SPREADSHEET.normalize(rounded))
    return text, format(rounded or rounded.copy_abs(), f".{max(least, needed, 0)}f")


def _among_text(value: Decimal, pattern: tuple[str, ...]) -> str:
    """A code such as 123456 under `000-000`. Only a whole number can be laid out so without losing digits."""
    if value < 0 or value != value.to_integral_value() or "." in pattern or value.adjusted() > 20:
        return ""
    digits, pieces = list(str(int(value))), []
    for token in reversed(pattern):
        if token not in DIGITS:
            pieces.append(literal(token))
        elif digits or token == "0":
            pieces.append(digits.pop() if digits else "0")
    return "".join([*digits, *reversed(pieces)])
