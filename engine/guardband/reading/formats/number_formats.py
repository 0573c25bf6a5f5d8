"""A workbook's number as its format shows it, with any digits that the format hides."""

import math
from datetime import datetime, time, timedelta
from decimal import ROUND_HALF_UP, Decimal

from guardband.core.quantities.exact import context_of, places_of, shift
from guardband.core.quantities.number_text import typed
from guardband.reading.formats.format_codes import DIGITS, Section, literal, section_for
from guardband.reading.formats.grid import NumberCell, unclear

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
