"""The diagrams of a result among its zones, and of a rule's risk.

The zones' fills step down in lightness, so that they can be told apart in greyscale.
"""

from contextlib import suppress
from dataclasses import replace
from decimal import Decimal
from itertools import groupby, pairwise

from markupsafe import Markup

from guardband.audit.largest_risks import chance_of_error
from guardband.audit.populations import trial_of, typical_trial
from guardband.audit.probes import cuts, on_trial, typical
from guardband.audit.zone_spans import zone_term
from guardband.base.messages import say
from guardband.core.formulas.compiler import CalculationFailed
from guardband.core.policy.model import DECLARED
from guardband.core.quantities.exact import from_float
from guardband.core.quantities.measurement import BELOW, LOWER, UPPER, Limit, Measurement
from guardband.core.quantities.number_text import localised, plain, print_limit, print_uncertainty
from guardband.core.rules.case import Case
from guardband.core.rules.evaluator import add_risks, locate
from guardband.core.rules.rule import Rule
from guardband.core.rules.working import Working
from guardband.core.wording.figures import edge_in_print
from guardband.judging.decision import Decision, trace_of
from guardband.judging.labels import settings_in_words
from guardband.reports.diagrams.risk_curves import PANEL_HEIGHT, risk_curves
from guardband.reports.diagrams.svg import DASHED, Axis, svg_label, svg_line, svg_picture, svg_text

FILLS = {
    "pass": "#ebf7ed",
    "conditional_pass": "#f4df97",
    "conditional_fail": "#ebb277",
    "fail": "#d68780",
    "no_statement": "#cfd6de",
    "error": "#ffffff",
}
_HEIGHT = 190
# A part of the axis that lies in one zone: its start, its end, and the working on a result in it.
Stretch = tuple[float, float, Working]


def bands(
    rule: Rule, measurement: Measurement, limit: Limit, edges: list[float], low: float, high: float
) -> list[Stretch]:
    """The stretches of the axis that lie in one zone each."""

    def at(x: float) -> Working:
        return locate(rule, replace(measurement, value=from_float(x)), limit)

    points = [low, *(edge for edge in edges if low < edge < high), high]
    found = [(start, end, at((start + end) / 2)) for start, end in pairwise(points)]
    if rule.rounding:
        found[-1], found[0] = (*found[-1][:2], at(high)), (*found[0][:2], at(low))
    for index in range(1, len(found)) if rule.rounding else ():
        # Rounding moves a boundary off its edge.
        (start, cut, before), (_, end, after) = found[index - 1 : index + 1]
        near, far = low if index == 1 else (start + cut) / 2, high if index == len(found) - 1 else (cut + end) / 2
        for _ in range(16):
            middle = (near + far) / 2
            near, far = (middle, far) if at(middle).zone is before.zone else (near, middle)
        found[index - 1 : index + 1] = [(start, far, before), (far, end, after)]
    runs = (list(run) for _, run in groupby(found, lambda band: (band[2].zone_index, band[2].verdict)))
    return [(run[0][0], run[-1][1], run[0][2]) for run in runs]


def zone_fills(stretches: list[Stretch], axis: Axis, top: float, height: float) -> list[str]:
    return [_band(found.verdict, axis(start), axis(end), top, height) for start, end, found in stretches]


def zone_name(found: Working, lang: str) -> str:
    return zone_term(found.zone, lang) if found.zone else say(f"terms.verdict_{found.verdict}", lang)


def _band(verdict: str, left: float, right: float, top: float, height: float) -> str:
    box = f'x="{left}" y="{top}" width="{round(right - left, 2)}" height="{height}"'
    return f'<rect class="{verdict}" {box} fill="{FILLS.get(verdict, "#fff")}" stroke="#666" stroke-width="0.4"/>'


def _reach(rule: Rule, found: Working) -> tuple[float, float]:
    """The uncertainty below and above the result, at the policy's coverage."""
    measurement = found.judged or found.measurement
    value, uncertainty = measurement.value, measurement.uncertainty
    if value is None or uncertainty is None or found.limit is None:
        return 0, 0
    case = Case(rule.model, value, 0, uncertainty, found.limit)
    end = found.sides[0].limit if found.sides else value
    above = float(case.given(end, True))
    try:
        below = float(case.given(end, False))
    except ValueError:  # In exposure the interval reaches zero, which in decibels is endless.
        below = 4 * above
    scale = float(case.rescaled_k / case.k) if case.rescaled_k else 1
    return below * scale, above * scale


def _ends(limit: Limit) -> list[Decimal]:
    return list(dict.fromkeys(end for end in (limit.lower, limit.upper) if end is not None))


def decision_diagram(decision: Decision, lang: str) -> Markup:
    """Empty for a row that no policy judged."""
    trace = trace_of(decision)
    return Markup(
        result_diagram(trace.basis.applied.rule, trace.working, lang) if trace and trace.basis.applied else ""
    )


def result_diagram(rule: Rule, found: Working, lang: str) -> str:
    """The result's interval against the limits; and against the zones, for its own U, where it was placed in one."""
    rule, measurement, limit = rule.uncorrected, found.judged or found.measurement, found.limit
    if measurement.value is None or limit is None:
        return ""
    x, (below, above) = float(measurement.value), _reach(rule, found)
    ends = _ends(limit)
    # A sum of unquantified members is printed without the U of zero that it was judged with.
    judged_with = measurement.uncertainty or (found.sides[0].case.uncertainty if found.sides else None)
    uncensored = replace(measurement, uncertainty=judged_with, censored=0, range=None)
    edges = [float(cut) for cut in cuts(rule, uncensored, limit)] if found.zone else []
    spread = uncensored.uncertainty
    if (
        spread
        and spread.relative
        and not (rule.model.energy or rule.model.at_limit or any(zone.edge == "conformity" for zone in rule.zones))
    ):
        share = abs(measurement.value) / 100
        uncensored = replace(
            uncensored,
            uncertainty=replace(
                spread, plus=spread.plus * share, minus=spread.minus and spread.minus * share, relative=False
            ),
        )
    axis = Axis.around([x - below, x + above, *map(float, ends), *edges], 1, 159, 0.22)
    if not axis.low < axis.high:
        return ""
    parts = (
        zone_fills(bands(rule, uncensored, limit, edges, axis.low, axis.high), axis, 3, 16)
        if found.zone
        else [_band("none", axis.left, axis.right, 3, 16)]
    )
    labels = [localised(plain(end) if len(plain(end)) <= 11 else f"{end:g}".lower(), lang) for end in ends]
    places = [axis(end) for end in ends]
    parts += [svg_line(place, 0, place, 21, 1.6) for place in places]
    if len(ends) == 2 and places[1] - places[0] < 3 * len("".join(labels)) + 6:
        labels, places = [" … ".join(labels)], [(places[0] + places[1]) / 2]
    for place, label in zip(places, labels, strict=True):
        half = min(80, 3 * len(label))
        parts.append(svg_text(min(max(place, half), 160 - half), 30.5, label, min(10.5, 280 / len(label))))
    if below or above:
        parts += [
            svg_line(axis(x - below), 11, axis(x + above), 11, 1.2),
            *(svg_line(axis(end), 7, axis(end), 15, 1.2) for end in (x - below, x + above)),
        ]
    if measurement.censored:
        way = -1 if measurement.censored == BELOW else 1
        tip = axis(x - below if way < 0 else x + above) + way * 17
        parts += [
            svg_line(axis(x), 11, tip - way * 5, 11, 1, 'stroke="#111" stroke-dasharray="2 1.5"'),
            f'<path d="M{tip} 11l{-way * 6} -3.5v7z" fill="#111"/>',
        ]
    parts.append(
        f'<circle cx="{axis(x)}" cy="11" r="2.7" fill="{"#fff" if measurement.censored else "#111"}" stroke="#111"/>'
    )
    return svg_picture(160, 33, say("report.diagram", lang), parts)


def rule_diagram(
    rule: Rule, lang: str, measurement: Measurement | None = None, limit: Limit | None = None
) -> tuple[str, str]:
    """The zones with the curve of risk above them, and a caption; for a typical case unless one is given.

    Under a global promise, both global risks are drawn below, against the guard band.
    """
    (borrowed, rule), marked = on_trial(rule), None
    if measurement and limit:
        found = locate(rule, measurement, limit)
        measurement, trial = found.judged or measurement, trial_of(rule, found)
        marked, spread = measurement.value, measurement.uncertainty
    elif trial := typical_trial(rule):
        limit, spread = trial.probe.limit, trial.probe.measurement.uncertainty
    else:
        limit, spread = typical(rule.policy, rule.policy.limits[0])
        if limit.kind == "two-sided":
            spread = replace(spread, plus=spread.plus * 3, minus=spread.plus * 3)
    parts = _zones(
        rule.uncorrected, Measurement(_ends(limit)[0] if marked is None else marked, spread), limit, marked, lang
    )
    key = "caption_declared" if limit.kind == DECLARED else "caption"
    caption = say(
        f"show.{key}" if spread else "show.caption_without_uncertainty",
        lang,
        limit=print_limit(limit, lang),
        uncertainty=print_uncertainty(spread, lang) if spread else "",
    )
    if borrowed:
        caption += " " + say("show.caption_borrowed", lang, values=settings_in_words(rule, lang, only=borrowed))
    if trial is None:
        return svg_picture(600, _HEIGHT, caption, parts), caption
    caption += " " + say("risks.caption", lang, case=trial.case())
    return svg_picture(600, _HEIGHT + PANEL_HEIGHT, caption, parts + risk_curves(trial, _HEIGHT, lang)), caption


def _zones(rule: Rule, case: Measurement, limit: Limit, marked: Decimal | None, lang: str) -> list[str]:
    ends, edges, spread = _ends(limit), cuts(rule, case, limit), case.uncertainty
    width = 0 if spread is None else float(spread.plus) * (abs(float(ends[0])) / 100 if spread.relative else 1)
    axis = Axis.around(
        [float(edges[0]) - width, float(edges[-1]) + width, *([] if marked is None else [float(marked)])], 52, 592, 0.12
    )
    top, bottom = 10, 130
    stretches = bands(rule, case, limit, [float(edge) for edge in edges], axis.low, axis.high)
    parts = zone_fills(stretches, axis, bottom + 6, 24)
    for share in (0, 25, 50, 75, 100):
        y = bottom - (bottom - top) * share / 100
        parts += [
            svg_line(axis.left, y, axis.right, y, 0.5, 'stroke="#ccc"'),
            svg_text(axis.left - 6, y + 4, f"{share} %", 11, "end"),
        ]
    for start, end, found in stretches:
        parts += svg_label(zone_name(found, lang), (axis(start) + axis(end)) / 2, bottom + 22, axis(end) - axis(start))
        parts += _curves(rule, case, limit, (start, end), axis, (top, bottom))
    for edge in edges:
        look = (1.6, 'stroke="#111"') if edge in ends else (0.6, DASHED)
        parts.append(svg_line(axis(edge), top, axis(edge), bottom + 6, *look))
    parts += edge_figures(edges, limit, [] if marked is None else [marked], axis, bottom + 44, lang)
    if marked is not None:
        parts.append(f'<path d="M{axis(marked)} {bottom + 7}l-6 -11h12z" fill="#111" stroke="#fff"/>')
    return parts


def edge_figures(
    edges: list[Decimal], limit: Limit, apart: list[Decimal], axis: Axis, y: float, lang: str
) -> list[str]:
    """The limits first; then each edge that has room, on the line below where it has none beside them."""
    ends, parts = _ends(limit), []
    labels = [(end, f"L = {localised(plain(end), lang)}") for end in ends]
    for edge in (edge for edge in edges if edge not in ends):
        end = min(ends, key=lambda each: abs(each - edge))
        sign = UPPER if end == limit.upper and (end != limit.lower or edge > end) else LOWER
        labels.append((edge, localised(plain(edge_in_print(edge, end, sign, apart)), lang)))
    taken: dict[float, list[tuple[float, float]]] = {y: [], y + 12: []}
    for value, label in labels:
        half = 2.9 * len(label) + 2
        at = min(axis(value), axis.right + 8 - half)
        for line, spans in taken.items():
            if all(abs(at - middle) >= half + reach for middle, reach in spans):
                spans.append((at, half))
                parts.append(svg_text(at, line, label, 11))
                break
    return parts


def _curves(
    rule: Rule, case: Measurement, limit: Limit, span: tuple[float, float], axis: Axis, height: tuple[int, int]
) -> list[str]:
    """Within one zone: the computed risk as a full line, the declared one dashed."""
    (start, end), (top, bottom) = span, height
    computed: list[str] = []
    declared: list[str] = []
    for step in range(41):
        x = start + (end - start) * min(max(step / 40, 1e-4), 1 - 1e-4)
        found = locate(rule, replace(case, value=from_float(x)), limit)
        with suppress(CalculationFailed):
            if found.zone:
                add_risks(rule, found)
        # A declared value has no probability, so there the rule's own figure is all that can be drawn.
        chance = found.risk if limit.kind == DECLARED else chance_of_error(found)
        for points, risk in ((computed, chance), (declared, found.declared_risk)):
            if risk is not None:
                points.append(f"{axis(x)},{bottom - (bottom - top) * float(risk):.1f}")
    styles = (
        (declared, 'stroke="#555" stroke-width="1.2" stroke-dasharray="6 3"'),
        (computed, 'stroke="#123c66" stroke-width="2.2"'),
    )
    return [f'<polyline points="{" ".join(points)}" fill="none" {look}/>' for points, look in styles if points]
