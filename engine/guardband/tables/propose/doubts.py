"""Finding reasons to doubt a table as a whole: odd headers, remarks, and rows that may be controls."""

import json
from collections.abc import Collection, Iterator, Mapping

from guardband.base.messages import Message
from guardband.base.names import fold
from guardband.base.vocabulary import regex
from guardband.core.quantities import units
from guardband.tables.account import DOUBT, NOTICE, PROBLEM, STRICT_DOUBT, Remark, remark
from guardband.tables.headers import positions
from guardband.tables.propose.column_profiles import Profile
from guardband.tables.propose.columns import HEADER, LAYOUT, LIMIT_FIELDS, POSITION, Columns, Guess, asked_for
from guardband.tables.propose.flag_columns import is_alarming
from guardband.tables.propose.header_words import is_carried, read_header
from guardband.tables.propose.margins import said_by
from guardband.tables.propose.value_words import meanings

_MOST_LISTED = 10
_NAMED_LIKE_CONTROL = r"(?:@flags.control|@flags.lone_control)(?:\W.*)?"
_NAMED_LIKE_PERCENTILE = r"@rows.percentiles(?:[.,][0-9]+)?"
_NAMED_WITHDRAWN = r" [(\[]?@flags.withdrawn[)\]]?$"
_SPEAKS_OF_UNCERTAINTY = (
    r"@like_headers.uncertainty.*\b(?:@in_headers.relative|@in_headers.absolute|@in_headers.standard"
    r"|@in_headers.percent|@in_headers.before_unit %)|\bk ?= ?(?!2(?![.,]?[0-9]))"
)


def header_doubts(columns: Columns, headers: Mapping[str, str]) -> Iterator[Remark]:
    """`headers` are by field. A layout that was saved for them settles what only was not understood in them."""
    for name, header in headers.items():
        said, is_settled = read_header(header), bool(columns.layout.headers)
        if said.scaled:
            yield remark(PROBLEM, "header_scaled", header=header)
        elif said.unread and not is_settled:
            yield remark(DOUBT, "header_unread", header=header, text=said.unread)
        if name == "uncertainty" and header == "u" and columns.is_open("k") and not is_settled:
            yield remark(DOUBT, "small_u")


def title_doubts(lines: Mapping[int, list[str]]) -> Iterator[Remark]:
    """Titles and footnotes that say the uncertainty is not what it is taken for."""
    for number, cells in lines.items():
        text = " ".join(" ".join(cells).split())
        if regex(_SPEAKS_OF_UNCERTAINTY).search(fold(text[:1000])):
            yield remark(DOUBT, "remark_unread", row=number, text=text[:200])


def remark_doubts(columns: Columns, profiles: Mapping[int, Profile]) -> Iterator[Remark]:
    """Alarming words in a column of remarks that changed nothing."""
    for at in columns.found.get("remark", ()):
        unread = [text for text in profiles[at].values if text not in columns.layout.values.get("remark", ())]
        if alarming := [text for text in unread if is_alarming(text) and text not in columns.layout.qualifiers]:
            yield remark(STRICT_DOUBT, "remarks_alarming", header=columns.key(at), values=alarming[:4])


def control_remarks(columns: Columns, profiles: Mapping[int, Profile]) -> Iterator[Remark]:
    """Offers the filter for rows of quality control."""
    is_marked = False
    for name, at in (each[:2] for each in columns.taken if each.field in ("sample_type", "control")):
        values = list(profiles[at].values)
        if controls := [value for value in values if "control" in meanings(value, name)]:
            others = [value for value in values if value not in controls] + [""] * profiles[at].has_blanks
            key, chosen = ("only", others) if 0 < len(others) <= _MOST_LISTED else ("skip", controls)
            line, is_marked = _filter(key, columns.key(at), chosen), True
            yield remark(NOTICE, "control_rows", header=columns.key(at), controls=controls[:_MOST_LISTED], line=line)
    for at in () if is_marked else columns.found.get("sample", ()):
        yield from name_doubts(columns, columns.key(at), profiles[at].values)


def name_doubts(columns: Columns, header: str, samples: Collection[str]) -> Iterator[Remark]:
    """Samples that are named like blanks, spikes or percentiles, or as withdrawn."""
    controls = [name for name in samples if name[:1].isalpha() and regex(_NAMED_LIKE_CONTROL).fullmatch(name)]
    suspects = {
        "not_samples": controls + _percentiles(samples),
        "named_withdrawn": [name for name in samples if " " in name and regex(_NAMED_WITHDRAWN).search(name)],
    }
    for key, found in suspects.items():
        if names := [name for name in found if fold(name) not in map(fold, columns.layout.skip.get(header, ()))]:
            line = _filter("skip", header, names[:_MOST_LISTED])
            yield remark(DOUBT, key, values=names[:_MOST_LISTED], line=line)


def total_doubts(columns: Columns, profiles: Mapping[int, Profile]) -> Iterator[Remark]:
    """A row named just `Total` may be a spreadsheet's sum of every column, and then its limit is such a sum too."""
    at = columns.at("parameter")
    if at is not None and columns.of_results and columns.found.keys() & LIMIT_FIELDS:
        names = [name for name in profiles[at].values if regex("@rows.total:?").fullmatch(name.strip())]
        if names := [name for name in names if not columns.expected.knows(name)]:
            yield remark(STRICT_DOUBT, "total_judged", names=names)


def _percentiles(samples: Collection[str]) -> list[str]:
    """Beside a `P12`, `P95` is one more sampling point."""
    series = [name for name in samples if regex(r"@rows.percentile_letter\d").match(name)]
    return series if all(regex(_NAMED_LIKE_PERCENTILE).fullmatch(name) for name in series) else []


def _filter(key: str, header: str, values: list[str]) -> str:
    """As a line of a layout."""
    return f"{key}: {json.dumps({header: values}, ensure_ascii=False)}"


def unlisted_doubts(
    columns: Columns, guesses: Mapping[int, Guess], profiles: Mapping[int, Profile]
) -> Iterator[Remark]:
    """Columns with values that nothing accounts for. A layout must list them; without one, a known header will do."""
    layout, asked = columns.layout, asked_for(columns)
    excepted = {at for name in (layout.wide.excepted if layout.wide else ()) for at in positions(columns.headers, name)}
    unlisted = [
        at
        for at in columns.free
        if profiles[at].values
        and guesses[at].how == "carried"
        and (layout.headers or not layout.path or at not in excepted)
    ]
    if layout.path:
        unlisted += [
            each.at
            for each in columns.taken
            if each.rests_on not in (LAYOUT, HEADER, POSITION) and each.field != "result"
        ]
    elif not layout.wide:
        # A sample's condition may say that it was rejected.
        described = {header for what, header in layout.describes.items() if what != "condition"}
        unlisted = [
            at
            for at in unlisted
            if not (said_by(header := columns.headers[at]) or is_carried(header) or header in described)
        ]
    named = [
        Message(
            "reading.column_with_values",
            header=columns.key(at),
            values=[text[:40] for text in _first_values(columns, at, profiles)],
        )
        for at in sorted(set(unlisted) - asked)
    ]
    if named:
        yield remark(STRICT_DOUBT, "columns_unlisted" if layout.path else "columns_unknown", columns=named[:100])


def _first_values(columns: Columns, at: int, profiles: Mapping[int, Profile]) -> list[str]:
    return list(profiles[at].values if at in profiles else dict.fromkeys(columns.cells(at)))[:3]


def minutes_doubts(columns: Columns) -> Iterator[Remark]:
    """Beside results in minutes, `Limit (min)` may give the unit and not the side."""
    unit, limits = columns.at("unit"), [at for name in ("limit", "lower") for at in columns.found.get(name, ())]
    for at in limits if unit is not None and any(map(units.is_minutes, columns.cells(unit))) else ():
        if regex(r"\(@directions.minutes\)").search(columns.headers[at]) and not columns.layout.headers:
            yield remark(STRICT_DOUBT, "minimum_or_minutes", header=columns.key(at))
