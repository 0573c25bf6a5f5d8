"""The lines, texts and axes that diagrams are drawn with."""

from collections.abc import Iterable
from dataclasses import dataclass
from decimal import Decimal
from html import escape

DASHED = 'stroke="#111" stroke-dasharray="2 3"'
_FONT = 'font-family="Libertinus Serif, Georgia, serif"'


@dataclass(frozen=True)
class Axis:
    """Maps values from `low` to `high` onto positions from `left` to `right`."""

    low: float
    high: float
    left: float
    right: float

    @classmethod
    def around(cls, points: Iterable[float], left: float, right: float, margin: float) -> "Axis":
        low, high = min(values := list(points)), max(values)
        pad = (high - low) * margin or abs(high) * margin or 1
        return cls(low - pad, high + pad, left, right)

    def __call__(self, value: float | Decimal) -> float:
        share = (float(value) - self.low) / (self.high - self.low)
        return round(self.left + min(1, max(0, share)) * (self.right - self.left), 2)


def svg_line(x1: float, y1: float, x2: float, y2: float, width: float, more: str = 'stroke="#111"') -> str:
    return f'<line x1="{x1}" y1="{y1}" x2="{x2}" y2="{y2}" stroke-width="{width}" {more}/>'


def svg_text(x: float, y: float, text: str, size: float, anchor: str = "middle") -> str:
    return f'<text x="{x}" y="{y}" font-size="{size}" text-anchor="{anchor}" fill="#111">{escape(text)}</text>'


def svg_picture(width: int, height: int, label: str, parts: list[str]) -> str:
    root = f'xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {width} {height}" role="img" {_FONT}'
    return f'<svg {root} aria-label="{escape(label)}">{"".join(parts)}</svg>'


def svg_label(term: str, x: float, y: float, room: float) -> list[str]:
    """On one line or two, or not at all where the band is too narrow."""
    if len(term) * 6.3 < room:
        return [svg_text(x, y, term, 11.5)]
    words = term.split()
    halves = min(
        ((" ".join(words[:at]), " ".join(words[at:])) for at in range(len(words))), key=lambda pair: max(map(len, pair))
    )
    return (
        [svg_text(x, y - 5.5, halves[0], 9.5), svg_text(x, y + 4.5, halves[1], 9.5)]
        if max(map(len, halves)) * 5.1 < room
        else []
    )
