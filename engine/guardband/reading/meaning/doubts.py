"""What is doubtful about a file as a whole: its headers, its remarks, and whose its rows are."""

from collections.abc import Mapping

from guardband.messages import Message
from guardband.problems import Problem
from guardband.quantities.names import fold
from guardband.reading.meaning.columns import Columns
from guardband.reading.meaning.flags import meanings
from guardband.reading.meaning.headers import Header
from guardband.reading.meaning.profiles import Profile
from guardband.vocabulary import regex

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
    """Offers the filter for rows of quality control, and for samples that are named like blanks."""
    for field in ("sample_type", "control", "sample"):
        for at in (at for at in columns.found.get(field, ()) if at in profiles):
            values = list(profiles[at].values)
            controls = [value for value in values if _is_control(value, field)]
            if controls and field == "sample":
                columns.findings.doubts.append(
                    Message("reading.not_samples", header=columns.key(at), values=controls[:10])
                )
            elif controls:
                others = [value for value in values if value not in controls][:10] + ['""'] * profiles[at].has_blanks
                key, listed = ("only", others) if others else ("skip", controls)
                message = Message(
                    "reading.control_rows", header=columns.key(at), controls=controls[:10], key=key, values=listed
                )
                columns.findings.notices.append(message)


def _is_control(value: str, field: str) -> bool:
    if field == "sample":
        return value[0].isalpha() and bool(regex(r"(?:@flags.control|@flags.lone_control)(?:\W.*)?").fullmatch(value))
    return "control" in meanings(value, field)
