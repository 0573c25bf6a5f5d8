"""Judging the remaining columns by their headers and their values together.

A column whose meaning is plain gets its field. One that may change a verdict makes errors of the rows concerned, or
stops the job if that is all of them. One that only might is a doubt. A layout's `ignore` leaves a column alone.
"""

import re
from collections.abc import Callable, Mapping
from typing import NamedTuple

from guardband.messages import Message
from guardband.problems import Problem
from guardband.quantities import units
from guardband.quantities.names import fold
from guardband.reading.formats.grid import column_letter
from guardband.reading.meaning.columns import LIMIT_FIELDS, Columns, asked_for
from guardband.reading.meaning.flags import FLAG_FIELDS, meanings
from guardband.reading.meaning.headers import is_carried, read_header, resembles
from guardband.reading.meaning.limits import basis_of, direction_of
from guardband.reading.meaning.profiles import Profile
from guardband.reading.shapes.margins import is_summary
from guardband.reading.shapes.top import is_date, is_figure, is_unit
from guardband.vocabulary import mentions, regex

_SIGN = r"'?(?:[<>≤≥]=?|=|@signs.below|@signs.above)"
_UNCERTAINTY_KIND = (
    r"u ?[123]|u95|k ?= ?[123]|[123] ?(?:σ|s|sd)|@in_headers.standard|@in_headers.absolute\.?|@in_headers.relative\.?"
)
_OWNERS = ("uncertainty", "loq", "ulq", "detection_limit", "limit")
_ALIKE = ("uncertainty", "unit", "sample", "parameter")
_CHANGING = frozenset(("below", "above", "withdrawn", "control"))


class Seen(NamedTuple):
    """One column: the list of likely headers that its own is in, and its different values."""

    at: int
    header: str
    likely: str
    values: list[str]
    has_blanks: bool


class Use(NamedTuple):
    """`how` is `field`, `carried`, `doubt`, `figures`, `errors` (in rows with these `values`) or a refusal's key."""

    how: str
    fields: tuple[str, ...] = ()
    values: tuple[str, ...] = ()


def _field(name: str) -> Use:
    return Use("field", (name,))


def judge_contents(columns: Columns, profiles: Mapping[int, Profile]) -> dict[int, Use]:
    """What each free column is. Those that turn out to be fields are taken."""
    _reconsider_sign(columns)
    asked, uses = asked_for(columns), {}
    tests = _OF_RESULTS if columns.expected.anchor == "result" else _OF_LIMITS
    for at in columns.free:
        header, profile = columns.headers[at], profiles[at]
        likely = read_header(header).likely or "flag" * (read_header(header).field == "qualifier")
        seen = Seen(at, header, likely, list(profile.values), profile.has_blanks)
        found = (test(seen, columns) for test in ((_flags,) if at in asked else tests))
        use = next(filter(None, found), None) if seen.values else None
        use = use or _alike(seen, columns) or _figures(seen, columns)
        if use is None or (at in asked and use.how != "field"):
            use = Use("carried")
        uses[at] = use = _for_one_result(use, columns)
        if use.how == "field":
            columns.take(use.fields[0], at)
        _tell(seen, use, columns)
    _find_detection_limit(columns)
    return uses


def _for_one_result(use: Use, columns: Columns) -> Use:
    """In a row of several results, a flag that stands beside none of them may be meant for any."""
    name = use.fields[0] if use.how == "field" else ""
    if name not in FLAG_FIELDS or not columns.layout.wide or not columns.layout.wide.grouped:
        return use
    sided = tuple(value for value in use.values if meanings(value, name) & {"below", "above"})
    return Use("errors", (name,), use.values) if sided else use


def _tell(seen: Seen, use: Use, columns: Columns) -> None:
    findings, letter, key = columns.findings, column_letter(seen.at), columns.key(seen.at)
    name = use.fields[0] if use.fields else ""
    if use.how == "field" and use.values:
        findings.notices.append(Message("reading.column_used", header=key, meaning=Message(f"account.means_{name}")))
    elif use.how in ("doubt", "errors") and name:
        findings.doubts.append(Message("reading.column_unused", header=key, field=name))
    elif use.how == "figures":
        findings.doubts.append(Message("reading.figures_unjudged", header=key))
    elif use.how == "doubt":
        findings.doubts.append(
            Message("reading.column_unclear", header=key, values=list(use.values or seen.values)[:4])
        )
    elif use.how not in ("field", "carried"):
        remedy = Message("reading.name_or_dismiss", field=name, letter=letter)
        findings.problems.append(
            Problem(Message(f"reading.{use.how}", header=seen.header, letter=letter), columns.place, remedy)
        )


def _may_take(name: str, columns: Columns) -> bool:
    dismissed = columns.layout.columns.get("qualifier" if name == "flag" else name) == ()
    return not dismissed and columns.layout.columns.get(name) != () and (name in FLAG_FIELDS or columns.is_open(name))


def _saying(seen: Seen, field: str, what: frozenset[str]) -> tuple[str, ...]:
    return tuple(value for value in seen.values if meanings(value, field) & what)


def _flags(seen: Seen, columns: Columns) -> Use | None:
    """A column that is headed as flags, a status or the like. In it, no value may stay unknown."""
    is_loose = not seen.likely and resembles(seen.header, "flag") and not is_carried(seen.header)
    name = ("status" if "status" in fold(seen.header) else "flag") if is_loose else seen.likely
    if name not in FLAG_FIELDS or name == "remark" or any(map(is_date, seen.values)):
        return None
    if not _may_take(name, columns):
        return Use("carried")
    changing = _saying(seen, name, _CHANGING)
    unknown = [
        value for value in seen.values if None in meanings(value, name) and value not in columns.layout.qualifiers
    ]
    # Words in every row, none of them known, are more likely the stages of some work than marks on single results.
    is_other = len(unknown) == len(seen.values) and not seen.has_blanks and min(map(len, unknown)) > 3
    if (
        unknown
        and not changing
        and (is_loose or is_other or (all(map(is_figure, unknown)) and name != "valid" and name != "flag"))
    ):
        return Use("doubt")
    if name in ("sample_type", "control") and not changing and not columns.layout.qualifiers.keys() & set(seen.values):
        return Use("carried")
    return Use("field", (name,), changing)


def _stands_before_limit(at: int, columns: Columns) -> bool:
    return columns.at("limit") == at + 1


def _is_filled_like_limit(at: int, columns: Columns) -> bool:
    limit = columns.at("limit")
    return limit is not None and all(cells[at] not in ("", "=") for cells in columns.rows if is_figure(cells[limit]))


def _whose_sign(at: int, values: list[str], columns: Columns) -> str:
    """`flag` for the result's, `direction` for the limit's, and nothing where the place does not tell."""
    by_result = columns.at("result") in (at - 1, at + 1)
    by_limit = columns.at("limit") in (at - 1, at + 1) and all(map(direction_of, values))
    only_of_limits = any(direction_of(value) in ("lower", "upper") for value in values)
    if by_limit and (only_of_limits or _is_filled_like_limit(at, columns)):
        is_both = by_result and not only_of_limits and columns.at("result") == at + 1
        return "" if is_both or (by_result and not only_of_limits) else "direction"
    if columns.at("result") == at + 1 or (by_result and not by_limit) or not columns.has("limit"):
        return "flag"
    return "flag" if not _is_filled_like_limit(at, columns) and not by_limit else ""


def _reconsider_sign(columns: Columns) -> None:
    """A column called "Sign" is the result's, unless it plainly is the limit's."""
    at = columns.at("qualifier")
    if at is None or "qualifier" in columns.layout.columns or not columns.is_open("direction"):
        return
    values = list(dict.fromkeys(columns.cells(at)))
    is_neutral = read_header(columns.headers[at]).likely == "sign"
    if values and is_neutral and _stands_before_limit(at, columns) and _whose_sign(at, values, columns) == "direction":
        columns.found["direction"] = columns.found.pop("qualifier")
        columns.findings.notices.append(
            Message("reading.column_used", header=columns.key(at), meaning=Message("account.means_direction"))
        )


def _signs(seen: Seen, columns: Columns) -> Use | None:
    signs = tuple(value for value in seen.values if regex(_SIGN).fullmatch(fold(value)) and value != "=")
    if not signs or seen.likely == "direction" or (is_carried(seen.header) and signs[0].isalpha()):
        return None
    name = _whose_sign(seen.at, seen.values, columns) if columns.expected.anchor == "result" else "direction"
    if resembles(seen.header, "limit") and columns.has("limit"):
        name = "direction"
    if name and _may_take(name, columns):
        return Use("field", (name,), signs)
    choices = tuple(each for each in ("flag", "direction") if _may_take(each, columns))
    return (
        Use("errors", choices, signs) if choices and columns.layout.columns.get("qualifier") != () else Use("carried")
    )


def _direction(seen: Seen, columns: Columns) -> Use | None:
    if not columns.has("limit") or not _may_take("direction", columns) or is_carried(seen.header):
        return None
    known = tuple(value for value in seen.values[:50] if direction_of(value))
    is_headed = seen.likely == "direction" or (resembles(seen.header, "limit") and resembles(seen.header, "kind"))
    if not known:
        return Use("doubt", ("direction",)) if is_headed else None
    sided = tuple(value for value in known if regex("@in_headers.lower|@in_headers.upper").fullmatch(fold(value)))
    is_near = columns.at("limit") in (seen.at - 1, seen.at + 1) or resembles(seen.header, "kind")
    if is_headed or resembles(seen.header, "limit") or (sided and is_near):
        return Use("field", ("direction",), known)
    lower = tuple(value for value in sided if direction_of(value) == "lower")
    return Use("errors", ("direction",), lower) if lower and 2 * len(known) >= len(seen.values) else None


def _basis(seen: Seen, columns: Columns) -> Use | None:
    """A limit in the result's own row and unit is on its basis too."""
    is_headed = seen.likely == "basis"
    kinds = {value: basis_of(value, headed=is_headed) for value in seen.values[:50]}
    said = tuple(value for value, kind in kinds.items() if kind not in (None, "fresh"))
    is_plain = any(" " in value or "." in value for value in said) and all(kinds.values())
    if not (is_headed or is_plain) or not _may_take("basis", columns):
        return None
    if not columns.expected.parameters and not columns.has("limit_unit"):
        return Use("carried")
    if not any(kinds.values()):
        return Use("doubt", ("basis",))
    return Use("field", ("basis",), said)


def _uncertainty_kind(seen: Seen, columns: Columns) -> Use | None:
    is_headed = seen.likely == "uncertainty_kind"
    if not columns.has("uncertainty") or not (is_headed or columns.at("uncertainty") == seen.at - 1):
        return None
    if not columns.is_open("uncertainty_kind") or not columns.is_open("uncertainty_unit"):
        return None
    if all(
        is_unit(value) or regex(r"(?:@in_headers.absolute|@in_headers.relative)\.?(?: ?%)?").fullmatch(fold(value))
        for value in seen.values
    ):
        return Use("field", ("uncertainty_unit",), tuple(seen.values)) if is_headed or columns.has("unit") else None
    is_kind = any(regex(_UNCERTAINTY_KIND).fullmatch(fold(value)) for value in seen.values)
    return Use("field", ("uncertainty_kind",), tuple(seen.values)) if is_headed or is_kind else None


def _unit_owner(seen: Seen, columns: Columns) -> int | None:
    """The column that `LOQ unit` is named after, or else the figures that it follows."""
    name = fold(
        " ".join(regex(r"(?<![^\W\d_])(?:units?|@like_headers.unit)\b").sub("", seen.header.replace("_", " ")).split())
    )
    said = read_header(name)
    for at, header in enumerate(columns.headers):
        own = read_header(header)
        if (
            name
            and at != seen.at
            and (fold(header.replace("_", " ")) == name or (said.field and said.field == own.field))
        ):
            return at
    if resembles(seen.header, "uncertainty"):
        return columns.at("uncertainty")
    before = seen.at - 1
    follows = before >= 0 and columns.has("unit") and not resembles(seen.header, "limit")
    is_figures = follows and before != columns.at("limit") and any(map(is_figure, columns.cells(before)))
    return before if is_figures and before != columns.at("result") else None


def _units(seen: Seen, columns: Columns) -> Use | None:
    # Single letters are more likely flags than metres or amperes, and a column may hold opaque units too.
    if 2 * sum(is_unit(value) and not value[0].isdigit() for value in seen.values) < len(seen.values):
        return None
    if (owner := _unit_owner(seen, columns)) is not None and owner != columns.at("result"):
        name = next((f"{name}_unit" for name in _OWNERS if columns.at(name) == owner), "")
        return Use("field", (name,), tuple(seen.values)) if name and columns.is_open(name) else Use("carried")
    unit = columns.at("unit")
    if unit is None:
        others = [
            at for at in columns.free if at != seen.at and columns.cells(at) and all(map(is_unit, columns.cells(at)))
        ]
        if not columns.is_open("unit"):
            return Use("carried")
        return Use("units_unread" if others and seen.at < min(others) else "doubt", ("unit",), tuple(seen.values))
    differ = any(is_unit(cells[seen.at]) and not units.same(cells[unit], cells[seen.at]) for cells in columns.rows)
    if not differ or not columns.is_open("limit_unit"):
        return Use("carried")
    return Use("units_unread", ("limit_unit",)) if columns.found.keys() & LIMIT_FIELDS else Use("doubt")


def _remarks(seen: Seen, columns: Columns) -> Use | None:
    """Words that mean the same under any header. Among figures, "not detected" is only another result."""
    if is_carried(seen.header) or resembles(seen.header, "limit") or not _may_take("remark", columns):
        return None
    texts = [value for value in seen.values if not is_figure(value) and not is_date(value)]
    has_figures = len(texts) < len(seen.values) and seen.likely != "remark"
    said = _saying(seen._replace(values=texts), "remark", _CHANGING - {"below", "above"} if has_figures else _CHANGING)
    if said or (
        not has_figures and any(meanings(value, "flag") - {None} for value in texts if value in ("ND", "<LOQ"))
    ):
        return Use("field", ("remark",), said) if said else Use("errors", ("flag",), ("ND",))
    mentioned = tuple(value for value in texts if len(value) > 12 and mentions("flags.withdrawn", fold(value[:300])))
    return Use("doubt", (), mentioned) if mentioned else None


def _codes(seen: Seen, columns: Columns) -> Use | None:
    """A letter or two on some results, under an unknown header, is how flags look."""
    if seen.likely or is_carried(seen.header):
        return None
    are_codes = all(re.fullmatch(r"[A-Za-z]{1,2}[-+]?", value) for value in seen.values)
    is_near = columns.at("result") in (seen.at - 1, seen.at + 1)
    if not are_codes or not _may_take("flag", columns):
        return None
    flags = _saying(seen, "flag", _CHANGING)
    if flags and is_near:
        return Use("errors", ("flag",), flags)
    return Use("doubt") if seen.has_blanks and (flags or is_near) else None


def _alike(seen: Seen, columns: Columns) -> Use | None:
    """A header that resembles that of a field which has no column."""
    side = read_header(seen.header).side
    if side and columns.is_open(side) and columns.found.keys() & {"lower", "upper"}:
        return Use("limit_unread", (side,))
    if resembles(seen.header, "date"):
        return Use("dates_unread", ("date",)) if columns.expected.dated and columns.is_open("date") else None
    name = next((name for name in _ALIKE if resembles(seen.header, name) or seen.likely == name), "")
    name = name or {"error": "uncertainty", "place": "sample"}.get(seen.likely, "")
    is_needed = columns.expected.anchor == "result" or name != "sample"
    return (
        Use("doubt", (name,))
        if name and is_needed and columns.is_open(name) and seen.likely not in FLAG_FIELDS
        else None
    )


def _figures(seen: Seen, columns: Columns) -> Use | None:
    """Where results run across the page, figures that were not taken for results may be some."""
    wide = columns.layout.wide
    if not wide or not wide.grouped or columns.layout.path or seen.likely or is_carried(seen.header):
        return None
    is_other = resembles(seen.header, "limit") or is_summary(seen.header)
    return Use("figures") if seen.values and all(map(is_figure, seen.values)) and not is_other else None


def _find_detection_limit(columns: Columns) -> None:
    """It serves only as the bound of a flagged result that has none of its own; the highest is the safe one."""
    found = columns.likely("detection_limit")
    is_flagged = any(map(columns.has, ("qualifier", *FLAG_FIELDS)))
    if len(found) == 1 and is_flagged and columns.is_open("detection_limit"):
        columns.take("detection_limit", found[0])
        after = [at for at in columns.free if at == found[0] + 1 and any(map(is_unit, columns.cells(at)))]
        columns.take_one("detection_limit_unit", after if columns.has("unit") else [])


_Test = Callable[[Seen, Columns], Use | None]
_OF_RESULTS: tuple[_Test, ...] = (_flags, _signs, _direction, _uncertainty_kind, _units, _basis, _remarks, _codes)
_OF_LIMITS: tuple[_Test, ...] = (_signs, _direction, _units)
