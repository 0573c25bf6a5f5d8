"""The plot of an instrument's errors against its tolerance band."""

import math
from dataclasses import dataclass
from decimal import Decimal
from html import escape

from markupsafe import Markup

from guardband.base.messages import say
from guardband.core.quantities.exact import divide, from_float
from guardband.core.quantities.number_text import localised, rounded
from guardband.judging.decision import Decision
from guardband.reports.content.calibration import CalibrationPoint, point_of
from guardband.reports.diagrams.zone_diagrams import FILLS
from guardband.reports.report import Report

MOST_POINTS = 50
_WIDTH, _HEIGHT = 640, 215
_LEFT, _RIGHT, _TOP, _BOTTOM = 62, 634, 24, 178
# Tolerances that differ by more than this are drawn as percentages, or the small ones could not be seen.
_MOST_SPREAD = 5
# An error further out than so many tolerances is drawn at the edge, or the band could not be seen.
_FURTHEST = 4
_LETTER = 5.6


@dataclass(frozen=True)
class _Mark:
    """One point, in the plot's unit."""

    label: str
    error: float
    low: float
    high: float
    lower: float
    upper: float
    passes: bool


def error_plots(report: Report, decisions: list[Decision], labels: dict[int, str]) -> list[dict[str, str]]:
    """Each with its `svg` and its caption `text`. Only a point with a two-sided tolerance is drawn."""
    points = [(each, point) for each in decisions if (point := point_of(report, each)) and point.half_width]
    return [_plot(points[at : at + MOST_POINTS], labels, report.lang) for at in range(0, len(points), MOST_POINTS)]


def _plot(points: list[tuple[Decision, CalibrationPoint]], labels: dict[int, str], lang: str) -> dict[str, str]:
    widths = [point.half_width or Decimal(1) for _, point in points]
    units = {point.unit for _, point in points}
    alike = len(units) == 1 and max(widths) <= _MOST_SPREAD * min(widths) and 1e-6 < max(widths) < 1e6
    marks = [
        _mark(labels[id(decision)], decision, point, Decimal(1) if alike else width.scaleb(-2))
        for (decision, point), width in zip(points, widths, strict=True)
    ]
    title = say("report.indication_error", lang) + "".join(f" [{unit}]" for unit in units if unit)
    caption = say("report.plot_key", lang)
    parts = _drawing(marks, title if alike else say("report.error_share", lang), lang)
    root = f'xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {_WIDTH} {_HEIGHT}" role="img"'
    font = 'font-family="Libertinus Serif, Georgia, serif" font-size="11" fill="#111"'
    return {"svg": Markup(f'<svg {root} {font} aria-label="{escape(caption)}">{"".join(parts)}</svg>'), "text": caption}


def _mark(label: str, decision: Decision, point: CalibrationPoint, step: Decimal) -> _Mark:
    def scaled(value: Decimal | None) -> float:
        return float(max(-(10**12), min(divide(value or Decimal(0), step), 10**12)))

    assert point.tolerance
    error, passes = scaled(point.error), (decision.verdict, decision.kind) == ("pass", "statement")
    low, high = error - scaled(point.below), error + scaled(point.above)
    return _Mark(label, error, low, high, scaled(point.tolerance.lower), scaled(point.tolerance.upper), passes)


def _ticks(marks: list[_Mark]) -> list[float]:
    """Round figures that span the bands, and the errors that are not far outside them."""
    lowest, highest = min(mark.lower for mark in marks), max(mark.upper for mark in marks)
    span = highest - lowest or abs(highest) or 1
    low = max(min(lowest, *(mark.low for mark in marks)), lowest - span * (_FURTHEST - 1) / 2) - span / 20
    high = min(max(highest, *(mark.high for mark in marks)), highest + span * (_FURTHEST - 1) / 2) + span / 20
    power = 10.0 ** math.floor(math.log10((high - low) / 7))
    step = next(power * factor for factor in (1, 2, 5, 10, 20) if (high - low) / (power * factor) <= 7)
    return [number * step for number in range(math.floor(low / step), math.ceil(high / step) + 1)]


def _text(x: float, y: float, text: str, anchor: str = "middle") -> str:
    printable = "".join(sign if sign.isprintable() else " " for sign in text)
    return f'<text x="{x:.1f}" y="{y:.1f}" text-anchor="{anchor}">{escape(printable)}</text>'


def _path(steps: str, stroke: str = "#111", width: float = 1.1, fill: str = "none") -> str:
    return f'<path d="{steps}" stroke="{stroke}" stroke-width="{width}" fill="{fill}"/>'


def _drawing(marks: list[_Mark], title: str, lang: str) -> list[str]:
    ticks, slot = _ticks(marks), (_RIGHT - _LEFT) / len(marks)

    def y(value: float) -> float:
        return round(_BOTTOM - (_BOTTOM - _TOP) * min(1, max(0, (value - ticks[0]) / (ticks[-1] - ticks[0]))), 1)

    bands, lines, dots = [], [], []
    for tick in ticks:
        lines.append(_path(f"M{_LEFT} {y(tick)}H{_RIGHT}", "#777" if tick == 0 else "#ccc", 0.5))
        lines.append(_text(_LEFT - 6, y(tick) + 3.5, localised(rounded(from_float(tick)), lang), "end"))
    every = math.ceil(_LETTER * (min(12, max(len(mark.label) for mark in marks)) + 1) / slot)
    for at, mark in enumerate(marks):
        left, x = round(_LEFT + at * slot, 1), round(_LEFT + (at + 0.5) * slot, 1)
        right, upper, lower = round(left + slot, 1), y(mark.upper), y(mark.lower)
        bands.append(_path(f"M{left} {upper}H{right}V{lower}H{left}z", FILLS["pass"], 0.3, FILLS["pass"]))
        lines.append(_path(f"M{left} {upper}H{right}M{left} {lower}H{right}", width=1.8))
        dots.append(_path(f"M{x} {y(mark.low)}V{y(mark.high)}M{x - 3} {y(mark.low)}h6M{x - 3} {y(mark.high)}h6"))
        dots.append(_dot(mark, x, y(mark.error), ticks))
        if at % every == 0:
            room = int(slot * every / _LETTER)
            dots.append(_text(x, _BOTTOM + 15, mark.label if len(mark.label) <= room else mark.label[: room - 1] + "…"))
    axes = [_text(4, 12, title, "start"), _text((_LEFT + _RIGHT) / 2, _HEIGHT - 5, say("report.point", lang))]
    return [*bands, *lines, *dots, *axes]


def _dot(mark: _Mark, x: float, y: float, ticks: list[float]) -> str:
    """A shape, and not a colour, tells the points apart: a document may be printed in grey."""
    if not ticks[0] <= mark.error <= ticks[-1]:
        return _path(f"M{x} {y}l-4.5 {9 if mark.error > ticks[-1] else -9}h9z", fill="#fff")
    if mark.passes:
        return f'<circle cx="{x}" cy="{y}" r="3"/>'
    return f'<rect x="{x - 3.2:.1f}" y="{y - 3.2:.1f}" width="6.4" height="6.4" fill="#fff" stroke="#111"/>'
