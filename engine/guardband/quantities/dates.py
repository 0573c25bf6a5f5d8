"""Dates in the usual Polish and ISO spellings."""

import re
from datetime import date

from guardband.problems import Unreadable
from guardband.quantities.names import fold

_MONTH_NAMES = (
    "sty lut mar kwi maj cze lip sie wrz paz lis gru",
    "jan feb mar apr may jun jul aug sep oct nov dec",
    "i ii iii iv v vi vii viii ix x xi xii",
)
_MONTHS = {name: number for names in _MONTH_NAMES for number, name in enumerate(names.split(), 1)}
_TAIL = r"(?: ?r\.?| roku)?(?:(?:t|,? )(?:godz\. ?)?[0-9]{1,2}:[0-9]{2}.*)?"
_FORMS = (
    r"(?P<year>[0-9]{4})[-./](?P<month>[0-9]{1,2})[-./](?P<day>[0-9]{1,2})",
    r"(?P<year>[0-9]{4})(?P<month>[0-9]{2})(?P<day>[0-9]{2})",
    r"(?P<day>[0-9]{1,2})(?P<mark>[-./])(?P<month>[0-9]{1,2})(?P=mark)(?P<year>[0-9]{4})",
    r"(?P<day>[0-9]{1,2})[-. ]+(?P<month>[a-z]+)[-., ]+(?P<year>[0-9]{4})",
    r"(?P<month>[a-z]+)\.? (?P<day>[0-9]{1,2}),? (?P<year>[0-9]{4})",
)
_SLASHED = re.compile(r"^\s*([0-9]{1,2})/([0-9]{1,2})/[0-9]{4}", re.MULTILINE)


def orders_proved(text: str) -> set[str]:
    """The orders that dates such as 28/05/2026, one a line, leave no doubt about."""
    pairs = [(int(first), int(second)) for first, second in _SLASHED.findall(text)]
    return {"day-first" if first > 12 else "month-first" for first, second in pairs if max(first, second) > 12}


def read_date(text: str, order: str = "") -> date:
    """`order` (`day-first`, `month-first`) settles 01/02/2026, which is an error without it."""
    typed = fold(text[:100])
    found = next(filter(None, (re.fullmatch(form + _TAIL, typed) for form in _FORMS)), None)
    if found is None:
        raise Unreadable("notation.unreadable_date", field="date", text=text)
    day = int(found["day"])
    month = (
        int(found["month"])
        if found["month"].isdigit()
        else _MONTHS.get(found["month"] if set(found["month"]) <= set("ivx") else found["month"][:3], 0)
    )
    if found.groupdict().get("mark") == "/":
        if not order and day != month and max(day, month) <= 12:
            raise Unreadable("notation.ambiguous_date", field="date", text=text)
        if order == "month-first" or (not order and month > 12):
            day, month = month, day
    try:
        return date(int(found["year"]), month, day)
    except ValueError:
        raise Unreadable("notation.unreadable_date", field="date", text=text) from None
