"""Zones drawn as strips: a rule's with example results, and an old rule's above a new one's."""

from collections.abc import Callable, Iterable, Sequence
from decimal import Decimal
from itertools import groupby, pairwise

from guardband.audit.agreed_rules import WorkedExample
from guardband.audit.diff.comparison import Move
from guardband.audit.probes import cuts
from guardband.base.messages import say
from guardband.core.quantities.measurement import Limit, Measurement
from guardband.core.quantities.number_text import print_limit, print_result, print_uncertainty
from guardband.core.rules.rule import Rule
from guardband.core.rules.working import Working
from guardband.judging.labels import verdict_label
from guardband.reports.diagrams.svg import DASHED, Axis, svg_label, svg_line, svg_picture, svg_text
from guardband.reports.diagrams.zone_diagrams import Stretch, bands, edge_figures, zone_fills, zone_name

_WIDTH, _STRIP, _GAP, _PANEL = 700, 24, 11, 100
_MOST_PANELS = 2
_CHANGED = "#123c66"


def _stretches(rule: Rule, case: Measurement, limit: Limit, axis: Axis) -> list[Stretch]:
    return bands(rule, case, limit, [float(cut) for cut in cuts(rule, case, limit)], axis.low, axis.high)


def _strip(stretches: list[Stretch], axis: Axis, top: float, name: Callable[[Working], str]) -> list[str]:
    parts = zone_fills(stretches, axis, top, _STRIP)
    for start, end, found in stretches:
        parts += svg_label(name(found), (axis(start) + axis(end)) / 2, top + 16, axis(end) - axis(start))
    return parts


def _edges(
    stretches: Iterable[list[Stretch]],
    points: Iterable[Decimal],
    limit: Limit,
    axis: Axis,
    span: tuple[float, float],
    lang: str,
) -> list[str]:
    """The limits, and those of the `points` at which a zone ends, as lines with their figures below."""
    ends, borders = {limit.lower, limit.upper}, {axis(start) for each in stretches for start, _, _ in each[1:]}
    edges = [point for point in sorted(set(points)) if point in ends or axis(point) in borders]
    lines = [
        svg_line(axis(edge), span[0], axis(edge), span[1], *((1.6, 'stroke="#111"') if edge in ends else (0.6, DASHED)))
        for edge in edges
    ]
    return lines + edge_figures(edges, limit, [], axis, span[1] + 12, lang)


def _dot(x: float, y: float, fill: str) -> str:
    return f'<circle cx="{x}" cy="{y}" r="3" fill="{fill}" stroke="#111"/>'


def example_diagram(example: WorkedExample, lang: str) -> str:
    """Each result stands above the zones, with its uncertainty where that is the same on both sides."""
    rule, limit, results = example.rule, example.limit, sorted(example.results.values(), key=_value)
    points, spread = cuts(rule, results[0], limit), results[0].uncertainty
    is_even = spread and spread.plus == spread.minus and not spread.relative
    reach = float(spread.plus) if spread and is_even else 0
    around = [_value(each) + side * reach for each in results for side in (-1, 1)]
    axis, top = Axis.around([*map(float, points), *around], 2, _WIDTH - 2, 0.05), 50
    stretches = _stretches(rule, results[0], limit, axis)
    parts = _strip(stretches, axis, top, lambda found: zone_name(found, lang))
    parts += _edges([stretches], points, limit, axis, (2, top + _STRIP + 3), lang)
    for at, each in enumerate(results):
        x, y = _value(each), 18 + 22 * (at % 2)
        parts += [svg_line(axis(x - reach), y, axis(x + reach), y, 1.2), _dot(axis(x), y, "#111")]
        parts += [svg_line(axis(end), y - 3, axis(end), y + 3, 1.2) for end in (x - reach, x + reach)]
        parts.append(svg_text(axis(x), y - 6, print_result(each, lang), 11))
    return svg_picture(_WIDTH, top + _STRIP + 30, say("agreement.picture", lang), parts)


def _value(measurement: Measurement) -> float:
    return float(measurement.value or 0)


def _changed(old: list[Stretch], new: list[Stretch]) -> list[tuple[float, float]]:
    """The stretches in which the verdicts differ."""

    def differs(span: tuple[float, float]) -> bool:
        middle = sum(span) / 2
        return len({next(found.verdict for _, end, found in each if middle <= end) for each in (old, new)}) > 1

    points = sorted({point for start, end, _ in (*old, *new) for point in (start, end)})
    runs = (list(run) for is_changed, run in groupby(pairwise(points), differs) if is_changed)
    return [(run[0][0], run[-1][1]) for run in runs]


def _panel(moves: Sequence[Move], top: float, lang: str) -> list[str]:
    """For moves whose examples have one limit and one uncertainty."""
    rules, probe = moves[0].rules, moves[0].probe
    assert rules and probe
    case, limit, spread = probe.measurement, probe.limit, probe.measurement.uncertainty
    points = [cut for rule in rules for cut in cuts(rule, case, limit)]
    results = [_value(move.probe.measurement) for move in moves if move.probe]
    axis = Axis.around([*map(float, points), *results], 48, _WIDTH - 2, 0.35)
    old, new = (_stretches(rule, case, limit, axis) for rule in rules)
    uncertainty = (
        f"U = {print_uncertainty(spread, lang).lstrip('± ')}"
        if spread
        else say("diff.reason_uncertainty_missing", lang)
    )
    title = say("diff.panel", lang, limit=print_limit(limit, lang), uncertainty=uncertainty)
    parts, first, between = [svg_text(axis.left, top + 10, title, 11, "start")], top + 15, top + 15 + _STRIP
    for key, stretches, y in (("diff.before", old, first), ("diff.after", new, between + _GAP)):
        parts.append(svg_text(axis.left - 5, y + 16, say(key, lang), 11.5, "end"))
        parts += _strip(stretches, axis, y, lambda found: verdict_label(found.verdict, None, lang))
    for start, end in _changed(old, new):
        box = f'x="{axis(start)}" y="{between + 1}" width="{round(axis(end) - axis(start), 2)}" height="{_GAP - 2}"'
        parts.append(f'<rect class="changed" {box} fill="{_CHANGED}"/>')
    bottom = between + _GAP + _STRIP
    parts += _edges([old, new], points, limit, axis, (bottom, bottom + 4), lang)
    return parts + [_dot(axis(x), between + _GAP / 2, "#fff") for x in results]


def change_diagram(moves: Sequence[Move], lang: str) -> str:
    """The old zones above the new, for the first few cases among the examples. Empty where none can be drawn."""
    cases: dict[object, list[Move]] = {}
    for move in moves:
        if move.probe and not move.probe.measurement.censored and move.rules == moves[0].rules:
            measurement = move.probe.measurement
            cases.setdefault((move.probe.limit, measurement.uncertainty, measurement.unit), []).append(move)
    panels = [_panel(each, at * _PANEL, lang) for at, each in enumerate(list(cases.values())[:_MOST_PANELS])]
    parts = [part for panel in panels for part in panel]
    return svg_picture(_WIDTH, _PANEL * len(panels) + 4, say("diff.picture", lang), parts) if panels else ""
