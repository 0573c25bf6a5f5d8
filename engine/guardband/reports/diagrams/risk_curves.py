"""The plot of false acceptance and false rejection against the guard band."""

from decimal import Decimal

from guardband.audit.description import print_multiple
from guardband.audit.populations import PopulationTrial
from guardband.base.messages import say
from guardband.core.quantities.number_text import print_probability, print_share
from guardband.reports.diagrams.svg import DASHED, Axis, svg_line, svg_text

PANEL_HEIGHT = 190
_STEPS = 40
_SCALES = tuple(digit * 10.0**power for power in range(-9, 1) for digit in (1, 2, 4, 6, 8))
# Each risk has its own scale, as false rejection is mostly many times the larger: name, place of the axis, look.
_CURVES = (
    ("false_accept", "end", 'stroke="#123c66" stroke-width="2.2"'),
    ("false_reject", "start", 'stroke="#a3401f" stroke-width="1.8" stroke-dasharray="7 3"'),
)


def risk_curves(trial: PopulationTrial, start: float, lang: str) -> list[str]:
    """The parts of a panel that begins this far down its picture."""
    chosen, top, bottom = float(trial.multiple), start + 30, start + 150
    axis = Axis(min(0, chosen), max(1, chosen), 52, 540)
    multiples = [axis.low + (axis.high - axis.low) * step / _STEPS for step in range(_STEPS + 1)]
    risks = [trial.risks_at(Decimal(repr(multiple))) for multiple in multiples]
    parts = []
    for step in range(5):
        y, multiple = bottom - (bottom - top) * step / 4, multiples[step * _STEPS // 4]
        parts.append(svg_line(axis.left, y, axis.right, y, 0.5, 'stroke="#ccc"'))
        label = print_multiple(Decimal(repr(multiple)), lang)
        parts.append(svg_text(axis(multiple), bottom + 15, label, 11))
    for at in range(len(_CURVES)):
        points = [(multiple, pair[at]) for multiple, pair in zip(multiples, risks, strict=True)]
        parts += _curve(at, points, (chosen, trial.risks[at]), axis, (top, bottom), lang)
    parts.append(svg_line(axis(chosen), top, axis(chosen), bottom, 1, DASHED))
    return [*parts, svg_text((axis.left + axis.right) / 2, bottom + 31, say("risks.guard_band", lang), 11.5)]


def _curve(
    at: int,
    points: list[tuple[float, float]],
    chosen: tuple[float, float],
    axis: Axis,
    height: tuple[float, float],
    lang: str,
) -> list[str]:
    """One risk with its scale, its mark at the rule's guard band, and its key above the panel."""
    (name, anchor, look), (top, bottom) = _CURVES[at], height
    scale = next(each for each in _SCALES if each >= max(risk for _, risk in (*points, chosen)))

    def level(risk: float) -> float:
        return round(bottom - (bottom - top) * risk / scale, 1)

    line = " ".join(f"{axis(multiple)},{level(risk)}" for multiple, risk in points)
    x, key = (axis.right + 6, 310) if at else (axis.left - 6, axis.left)
    ticks = [scale * step / 4 for step in range(5)]
    return [
        f'<polyline points="{line}" fill="none" {look}/>',
        f'<circle cx="{axis(chosen[0])}" cy="{level(chosen[1])}" r="3.2" fill="#111"/>',
        f'<polyline points="{key},{top - 16} {key + 24},{top - 16}" {look}/>',
        svg_text(key + 30, top - 12, say(f"risks.{name}", lang, risk=print_probability(chosen[1], lang)), 11, "start"),
        *(svg_text(x, level(tick) + 4, print_share(Decimal(f"{tick:.3g}"), lang), 11, anchor) for tick in ticks),
    ]
