"""Finding reasons to doubt a table as a whole: odd headers, remarks, and rows that may be controls."""

import json
from collections.abc import Collection, Mapping

from guardband.base.messages import Message
from guardband.base.names import fold
from guardband.base.problems import Problem
from guardband.base.vocabulary import regex
from guardband.tables.headers import Header
from guardband.tables.propose.column_profiles import Profile
from guardband.tables.propose.columns import Columns, flag_columns
from guardband.tables.read.flags import meanings

_MOST_LISTED = 10
_NAMED_LIKE_CONTROL = r"(?:@flags.control|@flags.lone_control)(?:\W.*)?"
_NAMED_LIKE_PERCENTILE = r"@rows.percentiles(?:[.,][0-9]+)?"
_NAMED_WITHDRAWN = r" [(\[]?@flags.withdrawn[)\]]?$"
_SPEAKS_OF_UNCERTAINTY = (
    r"@like_headers.uncertainty.*\b(?:@in_headers.relative|@in_headers.absolute|@in_headers.standard"
    r"|@in_headers.percent|@in_headers.before_unit %)|\bk ?= ?(?!2(?![.,]?[0-9]))"
)


def doubt_headers(columns: Columns, hints: Mapping[str, Header]) -> None:
    """Naming a column in a layout that was saved for these headers settles what only was not understood in them."""
    doubts = [] if columns.layout.headers else columns.findings.doubts
    for field, hint in hints.items():
        header = columns.headers[columns.found[field][0]] if field in columns.found else field
        if hint.scaled:
            columns.findings.problems.append(Problem(Message("reading.header_scaled", header=header), columns.place))
        elif hint.unread:
            doubts.append(Message("reading.header_unread", header=header, text=hint.unread))
        if field == "uncertainty" and header == "u" and columns.is_open("k"):
            doubts.append(Message("reading.small_u"))


def doubt_remarks(columns: Columns, lines: Mapping[int, list[str]]) -> None:
    """Titles and footnotes that say the uncertainty is not what it is taken for."""
    for number, cells in lines.items():
        text = " ".join(" ".join(cells).split())
        if regex(_SPEAKS_OF_UNCERTAINTY).search(fold(text[:1000])):
            columns.findings.doubts.append(Message("reading.remark_unread", row=number, text=text[:200]))


def doubt_controls(columns: Columns, profiles: Mapping[int, Profile]) -> None:
    """Offers the filter for rows of quality control."""
    is_marked = False
    for field, at in [flag for flag in flag_columns(columns) if flag[0] in ("sample_type", "control")]:
        values = list(profiles[at].values)
        if controls := [value for value in values if "control" in meanings(value, field)]:
            others = [value for value in values if value not in controls] + [""] * profiles[at].has_blanks
            key, chosen = ("only", others) if 0 < len(others) <= _MOST_LISTED else ("skip", controls)
            line = _filter(key, columns.key(at), chosen)
            message = Message(
                "reading.control_rows", header=columns.key(at), controls=controls[:_MOST_LISTED], line=line
            )
            columns.findings.notices.append(message)
            is_marked = True
    for at in () if is_marked else columns.found.get("sample", ()):
        doubt_names(columns, columns.key(at), profiles[at].values)


def doubt_names(columns: Columns, header: str, samples: Collection[str]) -> None:
    """Samples that are named like blanks, spikes or percentiles, or as withdrawn."""
    controls = [name for name in samples if name[:1].isalpha() and regex(_NAMED_LIKE_CONTROL).fullmatch(name)]
    suspects = {
        "not_samples": controls + _percentiles(samples),
        "named_withdrawn": [name for name in samples if " " in name and regex(_NAMED_WITHDRAWN).search(name)],
    }
    for key, found in suspects.items():
        if names := [name for name in found if fold(name) not in map(fold, columns.layout.skip.get(header, ()))]:
            line = _filter("skip", header, names[:_MOST_LISTED])
            columns.findings.doubts.append(Message(f"reading.{key}", values=names[:_MOST_LISTED], line=line))


def _percentiles(samples: Collection[str]) -> list[str]:
    """Beside a `P12`, `P95` is one more sampling point."""
    series = [name for name in samples if regex(r"@rows.percentile_letter\d").match(name)]
    return series if all(regex(_NAMED_LIKE_PERCENTILE).fullmatch(name) for name in series) else []


def _filter(key: str, header: str, values: list[str]) -> str:
    """As a line of a layout."""
    return f"{key}: {json.dumps({header: values}, ensure_ascii=False)}"
