"""Dates in the usual Polish and ISO spellings."""

import re
from datetime import date, datetime, time, timedelta

from guardband.base.names import fold
from guardband.base.problems import Unreadable
from guardband.base.vocabulary import groups, regex

_ROMAN = ("i", "ii", "iii", "iv", "v", "vi", "vii", "viii", "ix", "x", "xi", "xii")
_TAIL = r"(?: ?@dates.year)?(?:(?:t|,? )(?:@dates.hour ?)?[0-9]{1,2}:[0-9]{2}.*)?"
_FORMS = (
    r"(?P<year>[0-9]{4})[-./](?P<month>[0-9]{1,2})[-./](?P<day>[0-9]{1,2})",
    r"(?P<year>[0-9]{4})(?P<month>[0-9]{2})(?P<day>[0-9]{2})",
    r"(?P<day>[0-9]{1,2})(?P<mark>[-./])(?P<month>[0-9]{1,2})(?P=mark)(?P<year>[0-9]{4})",
    r"(?P<day>[0-9]{1,2})[-. ]+(?P<month>[a-z]+)[-., ]+(?P<year>[0-9]{4})",
    r"(?P<month>[a-z]+)\.? (?P<day>[0-9]{1,2}),? (?P<year>[0-9]{4})",
)
_WITH_OFFSET = re.compile(
    r"(?P<hour>[0-9]{1,2}):(?P<minute>[0-5][0-9])[0-9:.]* ?"
    r"(?:z|utc|gmt|(?:utc|gmt)?(?P<sign>[-+])(?P<hours>[01]?[0-9]):?(?P<minutes>[0-5][0-9])?)$"
)
_SLASHED = re.compile(r"^\s*([0-9]{1,2})/([0-9]{1,2})/[0-9]{4}", re.MULTILINE)


def orders_proved(text: str) -> set[str]:
    """The orders that dates such as 28/05/2026, one a line, leave no doubt about."""
    pairs = [(int(first), int(second)) for first, second in _SLASHED.findall(text)]
    return {"day-first" if first > 12 else "month-first" for first, second in pairs if max(first, second) > 12}


def other_days(text: str, day: date) -> set[date]:
    """Where a time comes with an offset, the days other than `day` that it may have been at the laboratory.

    The laboratory's own zone is not known. It is taken to be UTC, or within three hours of the written one.
    """
    found = _WITH_OFFSET.search(fold(text[:100]))
    if found is None or int(found["hour"]) > 23 or not date.min < day < date.max:
        return set()
    written = datetime.combine(day, time(int(found["hour"]), int(found["minute"])))
    offset = timedelta(hours=int(found["hours"] or 0), minutes=int(found["minutes"] or 0))
    shifts = (offset if found["sign"] == "-" else -offset, timedelta(hours=3), timedelta(hours=-3))
    return {(written + shift).date() for shift in shifts} - {day}


def _month(text: str) -> int:
    names = list(map(fold, groups("dates")["months"]))
    if text in _ROMAN:
        return _ROMAN.index(text) + 1
    return int(text) if text.isdigit() else names.index(text[:3]) % 12 + 1 if text[:3] in names else 0


def read_date(text: str, order: str = "") -> date:
    """`order` (`day-first`, `month-first`) settles 01/02/2026, which is an error without it."""
    typed = fold(text[:100])
    found = next(filter(None, (regex(form + _TAIL).fullmatch(typed) for form in _FORMS)), None)
    if found is None:
        raise Unreadable("notation.unreadable_date", field="date", text=text)
    day, month = int(found["day"]), _month(found["month"])
    if found.groupdict().get("mark") == "/":
        if not order and day != month and max(day, month) <= 12:
            raise Unreadable("notation.ambiguous_date", field="date", text=text)
        if order == "month-first" or (not order and month > 12):
            day, month = month, day
    try:
        return date(int(found["year"]), month, day)
    except ValueError:
        raise Unreadable("notation.unreadable_date", field="date", text=text) from None
