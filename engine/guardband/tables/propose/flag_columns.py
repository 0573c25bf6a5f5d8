"""Whether a column holds flags, statuses, types of sample or remarks on the results."""

import re

from guardband.base.names import fold
from guardband.base.vocabulary import mentions, regex
from guardband.tables.headers import FLAG_FIELDS
from guardband.tables.propose.columns import LIKELY_HEADER, SOME_VALUES, Columns, Guess, Seen
from guardband.tables.propose.first_rows import is_date, is_figure, is_unit
from guardband.tables.propose.header_words import is_carried, resembles
from guardband.tables.propose.value_words import meanings

_ALARMING = r"(?<!\w)(?:@flags.withdrawn|@flags.alarming)(?!\w)"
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


def as_flags(seen: Seen, columns: Columns) -> Guess | None:
    """By the header if that says so, and else by values that can only be flags."""
    by_header = _failed_checks(seen, columns) or _types_of_sample(seen, columns) or headed_flags(seen, columns)
    return by_header or _remarks(seen, columns) or _signed_copies(seen, columns) or _codes(seen, columns)


def _saying(seen: Seen, field: str, what: frozenset[str]) -> tuple[str, ...]:
    return tuple(value for value in seen.values if meanings(value, field) & what)


def _failed_checks(seen: Seen, columns: Columns) -> Guess | None:
    """`Failed` under `QC status` may be the laboratory's own verdict, or may void the result."""
    failed = tuple(filter(regex("@flags.failed").fullmatch, seen.values))
    is_check = mentions("flags.checks", fold(seen.header)) and not _saying(seen, "status", _CHANGING)
    return (
        Guess("errors", LIKELY_HEADER, ("valid",), failed)
        if failed and is_check and columns.may_take("valid")
        else None
    )


def _types_of_sample(seen: Seen, columns: Columns) -> Guess | None:
    """Beside `Sample` or `Unknown`, `Standard` or `MS` marks quality control, even under a bare `Type`."""
    is_kind = not seen.likely and regex(r"@like_headers.kind\b").search(seen.header) and not is_carried(seen.header)
    if not (is_kind or seen.likely == "sample_type") or not columns.may_take("sample_type"):
        return None
    if any(mentions("flags.monitoring", value) for value in seen.values):
        controls = _saying(seen, "sample_type", _WITHHOLDING)
        return (
            Guess("carried", LIKELY_HEADER)
            if all(mentions("flags.check_monitoring", value) for value in controls)
            else None
        )
    standards = tuple(filter(regex("@flags.standard").fullmatch, seen.values))
    name = "control" if standards else "sample_type"
    if any(map(regex("@flags.ordinary").fullmatch, seen.values)) and columns.may_take(name):
        return Guess("field", LIKELY_HEADER, (name,), said) if (said := _saying(seen, name, _WITHHOLDING)) else None
    is_alone = standards and seen.values[1:] and not _saying(seen, "sample_type", _WITHHOLDING)
    return Guess("doubt", LIKELY_HEADER, ("control",)) if is_alone and seen.likely == "sample_type" else None


def _signed_copies(seen: Seen, columns: Columns) -> Guess | None:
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
    return Guess("errors", SOME_VALUES, ("result",), tuple(value for value in seen.values if value[0] in "<>"))


def _digits(text: str) -> str:
    return re.sub("[^0-9]", "", text).strip("0")


def headed_flags(seen: Seen, columns: Columns) -> Guess | None:
    """A column that is headed as flags, a status or the like. In it, no value may stay unknown."""
    is_loose = not seen.likely and resembles(seen.header, "flag") and not is_carried(seen.header)
    is_loose = is_loose and not all(is_figure(value) or is_unit(value) for value in seen.values)
    name = seen.likely
    if is_loose:
        name = "status" if resembles(seen.header, "status") else "flag"
    if seen.likely in ("", "flag") and (asked := _question(seen)):
        name, is_loose = asked, False
    if name == "sample_type" and any(map(regex("@flags.range_end").fullmatch, seen.values)):
        name = "flag"
    if name not in FLAG_FIELDS or name == "remark" or any(map(is_date, seen.values)):
        return None
    if not columns.may_take(name):
        return Guess("carried", LIKELY_HEADER)
    if changing := _saying(seen, name, _CHANGING):
        return Guess("field", LIKELY_HEADER, (name,), changing)
    given = columns.layout.qualifiers.keys() & set(seen.values)
    unknown = [value for value in seen.values if None in meanings(value, name) and value not in given]
    if unknown and (is_loose or _is_something_else(seen, unknown, name)):
        return Guess("doubt", LIKELY_HEADER, (), tuple(seen.values))
    return Guess("field", LIKELY_HEADER, (name,))


def are_answers(seen: Seen) -> bool:
    return all(map(regex("@flags.yes|@flags.no").fullmatch, seen.values))


def _question(seen: Seen) -> str:
    """The field of a column of yes and no, by the words in its header: `IsBelowDetectionLimit`, `Czy wynik ważny`."""
    if not are_answers(seen):
        return ""
    words = fold(re.sub(r"(?<=[a-z])(?=[A-Z])|_", " ", seen.header))
    return next(
        (name for name, pattern in _QUESTIONS.items() if regex(rf"(?<!\w)(?:{pattern})(?!\w)").search(words)), ""
    )


def _is_something_else(seen: Seen, unknown: list[str], field: str) -> bool:
    """Figures, or unknown words in every row, are more likely the stages of some work than marks on single results."""
    are_words = len(unknown) == len(seen.values) and not seen.has_blanks and min(map(len, unknown)) > 3
    return are_words or (field not in ("valid", "flag") and all(map(is_figure, unknown)))


def _remarks(seen: Seen, columns: Columns) -> Guess | None:
    """Words that mean the same under any header. Among figures, "not detected" is only another result."""
    if is_carried(seen.header) or resembles(seen.header, "limit") or not columns.may_take("remark"):
        return None
    texts = [value for value in seen.values if not is_figure(value) and not is_date(value)]
    is_free_text = seen.likely == "remark"
    blanks = tuple(value for value in texts if regex("@flags.lone_control").fullmatch(value))
    if blanks and not is_free_text and columns.may_take("sample_type"):
        return Guess("field", SOME_VALUES, ("sample_type",), blanks)
    has_figures = len(texts) < len(seen.values) and not is_free_text
    if said := _saying(seen._replace(values=texts), "remark", _WITHHOLDING if has_figures else _CHANGING):
        return Guess("field", SOME_VALUES, ("remark",), said)
    short = tuple(value for value in texts if regex("@flags.lone_below").fullmatch(value))
    if short and not has_figures and columns.may_take("flag"):
        return Guess("errors", SOME_VALUES, ("flag",), short)
    mentioned = tuple(filter(is_alarming, texts))
    return Guess("doubt", SOME_VALUES, (), mentioned) if mentioned else None


def _codes(seen: Seen, columns: Columns) -> Guess | None:
    """A letter or two on some results, under an unknown header, is how flags look."""
    if seen.likely or is_carried(seen.header):
        return None
    refused = tuple(filter(regex("@flags.no").fullmatch, seen.values))
    if refused and mentions("flags.asks_approved", fold(seen.header)) and columns.may_take("valid"):
        return Guess("errors", SOME_VALUES, ("valid",), refused)
    are_codes = all(re.fullmatch(r"[A-Za-z]{1,2}[-+]?", value) for value in seen.values)
    is_near = columns.is_beside(seen.at, "result")
    if not are_codes or not columns.may_take("flag"):
        return None
    flags = _saying(seen, "flag", _CHANGING)
    if flags and is_near:
        return Guess("errors", SOME_VALUES, ("flag",), flags)
    return Guess("doubt", SOME_VALUES, (), tuple(seen.values)) if seen.has_blanks and (flags or is_near) else None


def is_alarming(text: str) -> bool:
    """Whether a remark has a word that may void its result, though not as its opening words."""
    return len(text) > 7 and bool(regex(_ALARMING).search(text[:300]))
