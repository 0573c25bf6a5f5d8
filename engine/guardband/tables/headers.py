"""The fields that a table's columns can hold, and finding a column by its header or its letter."""

import re
from collections.abc import Sequence

from guardband.base.messages import Message
from guardband.base.names import fold
from guardband.base.problems import Place, did_you_mean, refusal
from guardband.core.quantities.fields import NUMERIC_FIELDS, POINT_FIELDS
from guardband.tables.formats.grid import column_letter

FIELDS = (
    "sample",
    "parameter",
    "unit",
    *NUMERIC_FIELDS,
    "limit_unit",
    "qualifier",
    "uncertainty_kind",
    "requirement",
    "date",
)
UNIT_FIELDS = ("uncertainty_unit", "loq_unit", "ulq_unit", "detection_limit_unit")
FLAG_FIELDS = (
    "flag", "detected", "not_detected", "over_range", "status", "valid", "withdrawn", "sample_type", "control",
    "remark",
)  # fmt: skip
FURTHER_FIELDS = ("direction", "basis", "detection_limit", *UNIT_FIELDS, *POINT_FIELDS, *FLAG_FIELDS)


def field_label(field: str) -> Message:
    return Message(f"terms.{field}" if field in FIELDS else f"account.field_{field}")


def key_of(headers: Sequence[str], at: int) -> str:
    """What a layout or `--column` calls this column: its header, or its letter where that would not tell."""
    return headers[at] if headers[at] and positions(headers, headers[at]) == [at] else f"#{column_letter(at)}"


def is_letter(name: str) -> bool:
    return bool(re.fullmatch("#[A-Z]{1,3}", name))


def positions(headers: Sequence[str], wanted: str) -> list[int]:
    """The columns with this header, or the one that `#C` names by its letter."""
    if is_letter(wanted):
        return [at for at in range(len(headers)) if column_letter(at) == wanted[1:]]
    exact = [at for at, header in enumerate(headers) if header == wanted]
    return exact or [at for at, header in enumerate(headers) if fold(header) == fold(wanted)]


def column_asked_for(headers: Sequence[str], names: Sequence[str], wanted: str, place: Place) -> int | None:
    """The column that a policy, a contract or a specification takes a value from; None if there is none.

    `names` are the headers without their units.
    """
    found = positions(headers, wanted) or positions(names, wanted)
    if found[1:]:
        raise refusal(
            "reading.header_repeated", place, header=wanted, letters=[f"#{column_letter(at)}" for at in found]
        )
    return found[0] if found else None


def position(headers: Sequence[str], wanted: str, place: Place) -> int:
    found = positions(headers, wanted)
    if not found:
        hint = did_you_mean(wanted, filter(None, headers))
        raise refusal("reading.no_such_header", place, hint, header=wanted, headers=listed(headers))
    if len(found) > 1:
        raise refusal(
            "reading.header_repeated", place, header=wanted, letters=[f"#{column_letter(at)}" for at in found]
        )
    return found[0]


def listed(headers: Sequence[str]) -> list[Message]:
    return [Message("terms.quoted", text=header[:60]) for header in headers[:60] if header]
