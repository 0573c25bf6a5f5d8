"""Finding the columns that hold flags, statuses, signs, directions of limits and remarks."""

import re

from guardband.base.names import fold
from guardband.base.vocabulary import mentions, regex
from guardband.tables.headers import is_carried, read_header, resembles
from guardband.tables.propose.columns import CARRIED, Columns, Seen, Use, may_take
from guardband.tables.propose.first_rows import is_date, is_figure, is_unit
from guardband.tables.read.directions import direction_of
from guardband.tables.read.flags import FLAG_FIELDS, meanings

_SIGN = r"'?(?:[<>≤≥]=?|@signs.below|@signs.above)"
_ALARMING = r"(?<!\w)(?:@flags.withdrawn|@flags.alarming)(?!\w)"
_SHARE = r"%|\b(?:ppm|@in_headers.percent|@in_headers.relative)\b"
_OBSERVED = "@directions.observed|(?:@directions.over|@directions.under)(?: @directions.filler)+"
_QUESTIONS = {
    "not_detected": "(?:<|@signs.below) ?(?:@flags.filler )?@flags.lower_end|@flags.asks_not_detected",
    "over_range": "(?:>|@signs.above) ?(?:@flags.filler )?@flags.upper_end|@flags.asks_over_range",
    "withdrawn": "@flags.withdrawn",
    "valid": "@flags.asks_valid",
    "detected": "@flags.asks_detected",
    "control": "@flags.control",
}
_WITHHOLDING = frozenset(("withdrawn", "control"))
_CHANGING = _WITHHOLDING | {"below", "above"}


def _saying(seen: Seen, field: str, what: frozenset[str]) -> tuple[str, ...]:
    return tuple(value for value in seen.values if meanings(value, field) & what)


def _is_beside(at: int, field: str, columns: Columns) -> bool:
    return columns.at(field) in (at - 1, at + 1)


def as_failed_check(seen: Seen, columns: Columns) -> Use | None:
    """`Failed` under `QC status` may be the laboratory's own verdict, or may void the result."""
    failed = tuple(filter(regex("@flags.failed").fullmatch, seen.values))
    is_check = mentions("flags.checks", fold(seen.header)) and not _saying(seen, "status", _CHANGING)
    return Use("errors", ("valid",), failed) if failed and is_check and may_take("valid", columns) else None


def as_kinds_of_sample(seen: Seen, columns: Columns) -> Use | None:
    """Beside `Sample` or `Unknown`, `Standard` or `MS` marks quality control, even under a bare `Type`."""
    is_kind = not seen.likely and regex(r"@like_headers.kind\b").search(seen.header) and not is_carried(seen.header)
    if not (is_kind or seen.likely == "sample_type") or not may_take("sample_type", columns):
        return None
    if any(mentions("flags.monitoring", value) for value in seen.values):
        controls = _saying(seen, "sample_type", _WITHHOLDING)
        return CARRIED if all(mentions("flags.check_monitoring", value) for value in controls) else None
    standards = tuple(filter(regex("@flags.standard").fullmatch, seen.values))
    name = "control" if standards else "sample_type"
    if any(map(regex("@flags.ordinary").fullmatch, seen.values)) and may_take(name, columns):
        return Use("field", (name,), said) if (said := _saying(seen, name, _WITHHOLDING)) else None
    is_alone = standards and seen.values[1:] and not _saying(seen, "sample_type", _WITHHOLDING)
    return Use("doubt", ("control",)) if is_alone and seen.likely == "sample_type" else None


def as_signed_copy(seen: Seen, columns: Columns) -> Use | None:
    """The results once more, as they are reported: only here is 20 written `<20`."""
    result = columns.at("result")
    if result is None or seen.likely == "detection_limit" or resembles(seen.header, "limit"):
        return None
    pairs = [(cells[seen.at], cells[result]) for cells in columns.rows if cells[seen.at] and is_figure(cells[result])]
    signed = [(copy, own) for copy, own in pairs if copy[0] in "<>" and own[0] not in "<>"]
    if not signed or any(_digits(copy) != _digits(own) for copy, own in signed):
        return None
    if any(map(columns.has, ("qualifier", *FLAG_FIELDS))):
        return None
    return Use("errors", ("result",), tuple(value for value in seen.values if value[0] in "<>"))


def _digits(text: str) -> str:
    return re.sub("[^0-9]", "", text).strip("0")


def as_flags(seen: Seen, columns: Columns) -> Use | None:
    """A column that is headed as flags, a status or the like. In it, no value may stay unknown."""
    is_loose = not seen.likely and resembles(seen.header, "flag") and not is_carried(seen.header)
    is_loose = is_loose and not all(is_figure(value) or is_unit(value) for value in seen.values)
    name = seen.likely
    if is_loose:
        name = "status" if resembles(seen.header, "status") else "flag"
    if seen.likely in ("", "flag") and (asked := _question(seen)):
        name, is_loose = asked, False
    if name not in FLAG_FIELDS or name == "remark" or any(map(is_date, seen.values)):
        return None
    if not may_take(name, columns):
        return CARRIED
    if changing := _saying(seen, name, _CHANGING):
        return Use("field", (name,), changing)
    given = columns.layout.qualifiers.keys() & set(seen.values)
    unknown = [value for value in seen.values if None in meanings(value, name) and value not in given]
    if unknown and (is_loose or _is_something_else(seen, unknown, name)):
        return Use("doubt", (), tuple(seen.values))
    return CARRIED if name in ("sample_type", "control") and not given else Use("field", (name,))


def _are_answers(seen: Seen) -> bool:
    return all(map(regex("@flags.yes|@flags.no").fullmatch, seen.values))


def _question(seen: Seen) -> str:
    """The field of a column of yes and no, by the words in its header: `IsBelowDetectionLimit`, `Czy wynik ważny`."""
    if not _are_answers(seen):
        return ""
    words = fold(re.sub(r"(?<=[a-z])(?=[A-Z])|_", " ", seen.header))
    return next(
        (name for name, pattern in _QUESTIONS.items() if regex(rf"(?<!\w)(?:{pattern})(?!\w)").search(words)), ""
    )


def _is_something_else(seen: Seen, unknown: list[str], field: str) -> bool:
    """Figures, or unknown words in every row, are more likely the stages of some work than marks on single results."""
    are_words = len(unknown) == len(seen.values) and not seen.has_blanks and min(map(len, unknown)) > 3
    return are_words or (field not in ("valid", "flag") and all(map(is_figure, unknown)))


def _is_filled_like_limit(at: int, columns: Columns) -> bool:
    limit = columns.at("limit")
    return limit is not None and all(cells[at] not in ("", "=") for cells in columns.rows if is_figure(cells[limit]))


def _whose_sign(at: int, values: list[str], columns: Columns) -> str:
    """`flag` for the result's, `direction` for the limit's, and nothing where neither place nor signs tell."""
    by_result = _is_beside(at, "result", columns)
    by_limit = _is_beside(at, "limit", columns) and all(map(direction_of, values))
    # Every limit has its sign, but only some results do; and no result has ≤ or ≥.
    on_every_row = _is_filled_like_limit(at, columns)
    if by_limit and any(direction_of(value) in ("lower", "upper") for value in values):
        return "direction"
    if by_limit and on_every_row:
        return "" if by_result else "direction"
    return "flag" if columns.at("result") == at + 1 or (not by_limit and (by_result or not on_every_row)) else ""


def reconsider_sign(columns: Columns) -> int | None:
    """A column called "Sign" is the result's, unless it plainly is the limit's. Returns it if so."""
    at = columns.at("qualifier")
    if at is None or "qualifier" in columns.layout.columns or not columns.is_open("direction"):
        return None
    values = list(dict.fromkeys(columns.cells(at)))
    if not values or read_header(columns.headers[at]).likely != "sign":
        return None
    if columns.expected.anchor == "result" and _whose_sign(at, values, columns) != "direction":
        return None
    columns.found["direction"] = columns.found.pop("qualifier")
    return at


def _heads_sides(seen: Seen) -> bool:
    return seen.likely == "direction" or (resembles(seen.header, "limit") and resembles(seen.header, "kind"))


def _as_side(seen: Seen, columns: Columns, values: tuple[str, ...]) -> Use:
    """Words that tell where each result lies would, as the sides of its limit, let every result pass."""
    if columns.expected.anchor != "result" or _heads_sides(seen):
        return Use("field", ("direction",), values)
    if is_carried(seen.header):
        return CARRIED
    if _differs_for_one_limit(seen.at, columns):
        return Use("doubt", ("direction",))
    are_strict = all(direction_of(value) in ("over", "under") for value in values)
    are_observed = all(regex(_OBSERVED).fullmatch(fold(value)) for value in values)
    if are_observed or (are_strict and resembles(seen.header, "outcome")):
        minima = tuple(value for value in values if direction_of(value) in ("lower", "over"))
        return Use("errors", ("direction",), minima) if minima else CARRIED
    return Use("field", ("direction",), values)


def _differs_for_one_limit(at: int, columns: Columns) -> bool:
    """One limit of one parameter is not a minimum here and a maximum there."""
    parameter, limit = columns.at("parameter"), columns.at("limit")
    if parameter is None or limit is None:
        return False
    sides = {(cells[parameter], cells[limit], direction_of(cells[at])) for cells in columns.rows if cells[limit]}
    minima = {side[:2] for side in sides if side[2] in ("lower", "over")}
    return any(side[:2] in minima for side in sides if side[2] in ("upper", "under"))


def as_signs(seen: Seen, columns: Columns) -> Use | None:
    signs = tuple(value for value in seen.values if regex(_SIGN).fullmatch(fold(value)))
    if not signs or seen.likely == "direction" or (is_carried(seen.header) and signs[0].isalpha()):
        return None
    of_limits = columns.expected.anchor != "result" or (resembles(seen.header, "limit") and columns.has("limit"))
    name = "direction" if of_limits else _whose_sign(seen.at, seen.values, columns)
    if name and may_take(name, columns):
        return _as_side(seen, columns, signs) if name == "direction" else Use("field", (name,), signs)
    choices = tuple(each for each in ("flag", "direction") if may_take(each, columns))
    return Use("errors", choices, signs) if "flag" in choices else CARRIED


def as_direction(seen: Seen, columns: Columns) -> Use | None:
    if not columns.has("limit") or not may_take("direction", columns) or is_carried(seen.header):
        return None
    if read_header(seen.header).side == "lower" and _are_answers(seen):
        return Use("errors", ("direction",), tuple(filter(regex("@flags.yes").fullmatch, seen.values)))
    known = tuple(value for value in seen.values[:50] if direction_of(value))
    is_headed = _heads_sides(seen)
    if is_headed and columns.has("nominal") and (shares := tuple(filter(regex(_SHARE).search, seen.values))):
        return Use("errors", ("limit_unit",), shares)
    if not known:
        return Use("doubt", ("direction",)) if is_headed else None
    if is_headed:
        return Use("field", ("direction",), known)
    if resembles(seen.header, "limit"):
        return _as_side(seen, columns, known)
    # Under an unknown header, "low" and "high" may speak of anything.
    plain = [value for value in known if not regex("@directions.vague").fullmatch(fold(value))]
    # With no "max" in sight, "min" may be minutes.
    may_be_minutes = bool(plain) and all(map(regex("@directions.minutes").fullmatch, plain))
    if may_be_minutes and (resembles(seen.header, "unit") or resembles(seen.header, "time")):
        return None
    if columns.expected.anchor != "result" and len(plain) == len(seen.values):
        return Use("field", ("direction",), known)
    names_kind = resembles(seen.header, "kind") or seen.likely == "sign"
    if may_be_minutes and not names_kind:
        return Use("errors", ("direction",), tuple(plain))
    is_near = _is_beside(seen.at, "limit", columns) or names_kind
    if is_near and seen.likely != "remark" and plain and 2 * len(plain) >= len(seen.values):
        return _as_side(seen, columns, known)
    lower = tuple(value for value in plain if direction_of(value) == "lower" and len(value) > 2)
    return Use("errors", ("direction",), lower) if lower else None


def as_remarks(seen: Seen, columns: Columns) -> Use | None:
    """Words that mean the same under any header. Among figures, "not detected" is only another result."""
    if is_carried(seen.header) or resembles(seen.header, "limit") or not may_take("remark", columns):
        return None
    texts = [value for value in seen.values if not is_figure(value) and not is_date(value)]
    is_free_text = seen.likely == "remark"
    blanks = tuple(value for value in texts if regex("@flags.lone_control").fullmatch(value))
    if blanks and not is_free_text and may_take("sample_type", columns):
        return Use("field", ("sample_type",), blanks)
    has_figures = len(texts) < len(seen.values) and not is_free_text
    if said := _saying(seen._replace(values=texts), "remark", _WITHHOLDING if has_figures else _CHANGING):
        return Use("field", ("remark",), said)
    short = tuple(value for value in texts if regex("@flags.lone_below").fullmatch(value))
    if short and not has_figures and may_take("flag", columns):
        return Use("errors", ("flag",), short)
    mentioned = tuple(value for value in texts if len(value) > 7 and regex(_ALARMING).search(value[:300]))
    return Use("doubt", (), mentioned) if mentioned else None


def as_codes(seen: Seen, columns: Columns) -> Use | None:
    """A letter or two on some results, under an unknown header, is how flags look."""
    if seen.likely or is_carried(seen.header):
        return None
    refused = tuple(filter(regex("@flags.no").fullmatch, seen.values))
    if refused and mentions("flags.asks_approved", fold(seen.header)) and may_take("valid", columns):
        return Use("errors", ("valid",), refused)
    are_codes = all(re.fullmatch(r"[A-Za-z]{1,2}[-+]?", value) for value in seen.values)
    is_near = _is_beside(seen.at, "result", columns)
    if not are_codes or not may_take("flag", columns):
        return None
    flags = _saying(seen, "flag", _CHANGING)
    if flags and is_near:
        return Use("errors", ("flag",), flags)
    return Use("doubt", (), tuple(seen.values)) if seen.has_blanks and (flags or is_near) else None
