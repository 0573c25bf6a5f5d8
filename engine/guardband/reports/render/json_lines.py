"""A decision as one line of JSON, for records and for output."""

import json
from functools import lru_cache
from json.encoder import encode_basestring as _quoted
from operator import attrgetter
from typing import Any

from guardband.core.quantities.number_text import plain
from guardband.judging.decision import OUTPUT_FIELDS, Decision

_encode = json.JSONEncoder(ensure_ascii=False, allow_nan=False, check_circular=False).encode
# In the order of the output. The other fields repeat from row to row, and are encoded once.
_OWN = (
    "row", "sample", "result", "uncertainty", "acceptance_lower", "acceptance_upper", "probability_of_conformity",
    "risk", "values", "statement", "members", "extra",
)  # fmt: skip
_REPEATING = tuple(name for name in OUTPUT_FIELDS if name not in (*_OWN, "settings"))
_repeating = attrgetter(*_REPEATING)


def _utf8(text: str) -> bytes:
    # Some readers of JSON Lines would take these for line ends.
    if not text.isascii() and ("\u2028" in text or "\u2029" in text or "\x85" in text):
        text = text.replace("\u2028", "\\u2028").replace("\u2029", "\\u2029").replace("\x85", "\\u0085")
    return text.encode("utf-8", "replace")


@lru_cache(maxsize=4096)
def _frame(repeating: tuple[Any, ...], *settings: tuple[str, str]) -> bytes:
    """The line with `%b` for each of the row's own fields. Bytes are filled in faster than text."""
    given = dict(zip(_REPEATING, repeating, strict=True), settings=dict(settings))
    texts = {name: _encode(value).replace("%", "%%") for name, value in given.items()}
    return _utf8("{" + ", ".join(f'"{name}": {texts.get(name, "%b")}' for name in OUTPUT_FIELDS) + "}")


def json_object(row: Decision) -> bytes:
    """The same as encoding `to_dict()`, in well under half the time."""
    lower, upper, inside, risk = row.acceptance_lower, row.acceptance_upper, row.probability_of_conformity, row.risk
    return _frame(_repeating(row), *row.settings.items()) % (
        b"null" if row.row is None else b"%d" % row.row,
        b"null" if row.sample is None else _utf8(_quoted(row.sample)),
        b"null" if row.result is None else _utf8(_quoted(row.result)),
        b"null" if row.uncertainty is None else _utf8(_quoted(row.uncertainty)),
        b"null" if lower is None else f'"{plain(lower)}"'.encode(),
        b"null" if upper is None else f'"{plain(upper)}"'.encode(),
        b"null" if inside is None else repr(inside).encode(),
        b"null" if risk is None else repr(risk).encode(),
        _utf8(_encode(row.values)) if row.values else b"{}",
        _utf8(_quoted(row.statement)),
        _encode(row.members).encode() if row.members else b"[]",
        _utf8(_encode(dict(row.extra))) if row.extra else b"{}",
    )


def json_line(row: Decision) -> bytes:
    return json_object(row) + b"\n"
