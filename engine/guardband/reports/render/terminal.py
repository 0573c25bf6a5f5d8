"""Paragraphs, tables and one decision for a terminal, at most 100 columns wide."""

import re
import textwrap
from collections.abc import Sequence
from itertools import zip_longest

from click import style

from guardband.base.messages import say
from guardband.core.wording.figures import FIGURES
from guardband.judging.decision import Decision, trace_of
from guardband.judging.labels import note_texts, verdict_label

WIDTH = 100
_COLOURS = {
    "pass": "green",
    "conditional_pass": "yellow",
    "conditional_fail": "bright_red",
    "fail": "red",
    "no_statement": "cyan",
    "error": "magenta",
    "beyond": "red",
    "none": "cyan",
}
_CONTROLS = re.compile("[\x00-\x08\x0b-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069]")
_LONGEST_WORD = 20


def harmless(text: str) -> str:
    """A cell must not be able to move the cursor or recolour the screen."""
    return _CONTROLS.sub("\ufffd", text)


def paragraph(text: str, indent: str = "", first: str | None = None) -> str:
    lead = indent if first is None else first
    return textwrap.fill(harmless(text), WIDTH, initial_indent=lead, subsequent_indent=indent, break_on_hyphens=False)


def coloured(text: str, verdict: str) -> str:
    return style(text, fg=_COLOURS[verdict], bold=True)


def fit(rows: Sequence[Sequence[str]], width: int = WIDTH) -> list[int]:
    """Column widths. The widest gives way first, and a word is broken only when nothing else will do."""
    columns = list(zip(*rows, strict=True))
    widths = [min(width, max(map(len, column))) for column in columns]
    words = [max((len(word) for text in set(column) for word in text.split()), default=0) for column in columns]
    while sum(widths) + 2 * (sum(map(bool, widths)) - 1) > width:
        spare = [at for at, word in enumerate(words) if widths[at] > min(word, _LONGEST_WORD)]
        widths[max(spare or range(len(widths)), key=widths.__getitem__)] -= 1
    return widths


def table_row(texts: Sequence[str], widths: Sequence[int], verdict: str | None = None) -> str:
    """Long cells wrap; nothing is cut. The last cell takes the verdict's colour."""
    shown = [(harmless(text), width) for text, width in zip(texts, widths, strict=True) if width]
    wrapped = [
        [text] if len(text) <= width and "\n" not in text else textwrap.wrap(text, width) for text, width in shown
    ]
    lines = []
    for parts in zip_longest(*wrapped, fillvalue=""):
        padded = [part.ljust(width) for part, (_, width) in zip(parts, shown, strict=True)]
        if verdict and parts[-1]:
            padded[-1] = coloured(parts[-1], verdict) + padded[-1][len(parts[-1]) :]
        lines.append("  ".join(padded).rstrip())
    return "\n".join(lines)


def table_head(texts: Sequence[str], widths: Sequence[int], bold: bool) -> str:
    titles = table_row(texts, widths)
    return (style(titles, bold=True) if bold else titles) + "\n" + table_row(["─" * width for width in widths], widths)


def table(head: Sequence[str], rows: Sequence[Sequence[str]], bold: bool = True) -> str:
    widths = fit([head, *rows])
    return "\n".join([table_head(head, widths, bold), *(table_row(row, widths) for row in rows)])


def decision_text(decision: Decision, lang: str, wrapped: bool) -> str:
    """Unless `wrapped`, the statement stays on one line, for a program to take whole."""
    lines = [
        coloured(verdict_label(decision.verdict, decision.kind, lang), decision.verdict),
        (paragraph if wrapped else harmless)(decision.statement),
    ]
    trace, facts = trace_of(decision), {}
    if trace and trace.working.zone:
        facts = {name: FIGURES[name](trace.working, lang) for name in ("acceptance", "conformity", "risk")}
        if not trace.working.zone.risk:
            facts["computed_risk"] = facts.pop("risk")
        elif decision.risk == 0:
            facts["risk"] = "0"
    details = [f"{say(f'terms.{name}', lang)}: {harmless(text)}" for name, text in facts.items() if text]
    details += [paragraph(note, "  ", "! ") for note in note_texts(decision, lang)]
    return "\n".join([*lines, *([""] if details else []), *details])
