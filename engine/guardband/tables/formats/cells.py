"""The text of a workbook's cell, with what its font adds: a raised digit, a Greek letter, a strike."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date, datetime
from typing import NamedTuple

from guardband.tables.formats.grid import Struck, unclear
from guardband.tables.formats.number_formats import EPOCH, date_text, number_text, text_section

_RAISED = str.maketrans("0123456789-−–+()", "⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁻⁻⁺⁽⁾")
_LOWERED = str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")
# What the Symbol font draws for each character, where that is something else.
_SYMBOLS = str.maketrans(
    "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ£³´¸¹»×¥¢²@µ",
    "αβχδεφγηιϕκλµνοπθρστυϖωξψζΑΒΧΔΕΦΓΗΙϑΚΛΜΝΟΠΘΡΣΤΥςΩΞΨΖ≤≥×÷≠≈·∞′″≅µ",
)
# Word and Excel also keep that font's characters in Unicode's private area.
_PRIVATE_SYMBOLS = {0xF000 + code: chr(code).translate(_SYMBOLS) for code in range(0x20, 0x100)}

_PRIVATE = re.compile("[\uf020-\uf0ff]")


@dataclass(frozen=True)
class Style:
    """How a cell, or a stretch of its text, is formatted.

    `position` is 1 for raised text and −1 for lowered.
    """

    number_format: str = ""
    font: str = ""
    struck: bool = False
    position: int = 0

    @property
    def changes_meaning(self) -> bool:
        return self.struck or bool(re.search(r"[<>≤≥](?![^\[]*\])", self.number_format))

    @property
    def symbolic(self) -> bool:
        return self.font.strip("'\" ").lower().rstrip("0123456789") in ("symbol", "symbolmt", "symbol mt")


class TextRun(NamedTuple):
    """A stretch of a cell's text in one style."""

    text: str
    style: Style


class Uncalculated(NamedTuple):
    """A formula whose value the file does not hold."""

    formula: str


Value = str | bool | int | float | date | list[TextRun] | Uncalculated | None


def cell_text(value: Value, style: Style, epoch: datetime = EPOCH) -> str:
    if isinstance(value, str | list):
        return _written([TextRun(value, style)] if isinstance(value, str) else value, style.number_format)
    text = _value_text(value, style.number_format, epoch)
    return Struck(text) if style.struck and text else text


def _value_text(value: Value, number_format: str, epoch: datetime) -> str:
    if isinstance(value, Uncalculated):
        return "=" + value.formula.removeprefix("=")
    if isinstance(value, bool):
        return str(value).upper()
    if isinstance(value, int | float):
        return number_text(value, number_format, epoch)
    if isinstance(value, datetime):
        return date_text(value)
    return "" if value is None else str(value)


def _written(runs: Sequence[TextRun], number_format: str) -> str:
    struck = {run.style.struck for run in runs if run.text.strip()}
    in_part, text = len(struck) > 1, ""
    for run in runs:
        piece = _drawn(run, after=text) if len(runs) > 1 else _in_its_font(run)
        text += f"~~{piece}~~" if in_part and run.style.struck and piece.strip() else piece
    if in_part:
        # "25" struck out and "10" written in must not become 2510; and which of them holds is not ours to say.
        return unclear(text.replace("~~~~", ""), "formats.partly_struck", text=text.replace("~~~~", "")[:200])
    if struck and (pieces := text_section(number_format)):
        text = text.join(pieces)
    return Struck(text) if True in struck else text


def _in_its_font(run: TextRun) -> str:
    text = run.text.translate(_SYMBOLS) if run.style.symbolic else run.text
    return with_symbols_drawn(text)


def with_symbols_drawn(text: str) -> str:
    return _PRIVATE.sub(lambda found: found[0].translate(_PRIVATE_SYMBOLS), text) if not text.isascii() else text


def _drawn(run: TextRun, after: str) -> str:
    """A raised footnote mark or a lowered index must not become one more digit. NO₃ stays NO3."""
    text = _in_its_font(run)
    if run.style.position > 0:
        return text.translate(_RAISED)
    if run.style.position < 0 and re.fullmatch(r"[\W0-9]*[0-9]", after[-50:]):
        return text.translate(_LOWERED)
    return text
