"""The figures of a calibration's table: each point's error, tolerance and uncertainty ratio."""

from collections import Counter
from dataclasses import dataclass, replace
from decimal import ROUND_FLOOR, Decimal

from guardband.base.messages import say
from guardband.base.problems import Unreadable
from guardband.core.quantities.exact import EXACT, TWO, divide, multiply, places_of, significant, tidy, to_places
from guardband.core.quantities.measurement import Limit, Measurement
from guardband.core.quantities.number_text import localised, plain, print_limit
from guardband.judging.decision import Decision, Trace, trace_of
from guardband.judging.labels import cells
from guardband.judging.samples.conclusions import Sample
from guardband.reports.content.sample_conclusions import place_of
from guardband.reports.presentation import INPUTS, names_points, samples_are_points
from guardband.reports.printed_figures import cell_as_shown
from guardband.reports.report import Report


@dataclass(frozen=True)
class CalibrationPoint:
    """One point of a calibration: its error against its tolerance.

    All in one unit. `below` and `above` are U on each side. `nominal` is given where a reading was judged.
    """

    error: Decimal
    tolerance: Limit | None
    below: Decimal | None
    above: Decimal | None
    unit: str
    nominal: Decimal | None

    @property
    def half_width(self) -> Decimal | None:
        if not self.tolerance or self.tolerance.lower is None or self.tolerance.upper is None:
            return None
        return EXACT.divide(EXACT.subtract(self.tolerance.upper, self.tolerance.lower), TWO)

    @property
    def ratio(self) -> Decimal | None:
        """The test uncertainty ratio (ANSI/NCSL Z540.3, 3.11). It is rounded down, so 3.96 never reads as 4."""
        if not self.half_width or not self.above or self.below is None:
            return None
        ratio = divide(multiply(TWO, self.half_width), EXACT.add(self.below, self.above))
        return to_places(ratio, 1, ROUND_FLOOR) if ratio >= 1 else significant(ratio, 2, ROUND_FLOOR)


def point_of(report: Report, decision: Decision) -> CalibrationPoint | None:
    """None for a row whose error is not known. A reading judged around a nominal value is turned into its error."""
    trace = trace_of(decision)
    if not trace or trace.working.measurement.value is None or trace.working.measurement.censored:
        return None
    measurement, limit, error = trace.working.measurement, trace.working.limit, trace.working.measurement.value
    nominal = None
    if not _are_errors(report):
        if (nominal := _nominal(report, trace)) is None:
            return None
        error = EXACT.subtract(error, tidy(nominal))
        limit = limit and replace(limit, lower=_from(nominal, limit.lower), upper=_from(nominal, limit.upper))
    return CalibrationPoint(error, limit, *_reach(measurement), measurement.unit, nominal)


def _are_errors(report: Report) -> bool:
    """Whether the results that were judged are errors, rather than readings."""
    return report.job.table.judges_errors


def _nominal(report: Report, trace: Trace) -> Decimal | None:
    """The specification's, or else the row's."""
    if trace.basis.requirement.nominal is not None or trace.row is None:
        return trace.basis.requirement.nominal
    try:
        return report.job.decider.reader.result(trace.row).fields.figure("nominal", trace.working.measurement.unit)
    except Unreadable:
        return None


def _from(nominal: Decimal, end: Decimal | None) -> Decimal | None:
    return None if end is None else tidy(EXACT.subtract(end, nominal))


def _reach(measurement: Measurement) -> tuple[Decimal | None, Decimal | None]:
    spread = measurement.uncertainty
    if spread is None or measurement.value is None:
        return None, None
    scale = EXACT.scaleb(measurement.value.copy_abs(), -2) if spread.relative else Decimal(1)
    return None if spread.minus is None else EXACT.multiply(spread.minus, scale), EXACT.multiply(spread.plus, scale)


def print_tolerance(tolerance: Limit, lang: str) -> str:
    lower, upper = tolerance.lower, tolerance.upper
    if lower is None or upper is None or tolerance.lower_strict or tolerance.upper_strict:
        return print_limit(tolerance, lang, number=plain)
    if lower == upper.copy_negate():
        return f"± {localised(plain(upper), lang)}"
    return localised(" … ".join("+" * (end > 0) + plain(end) for end in (lower, upper)), lang)


def point_cells(report: Report, decision: Decision) -> dict[str, str]:
    """What a calibration's table has in place of a result and its limit, and beside them."""
    lang, point = report.lang, point_of(report, decision)
    places = places_of(point.error) if point else 0
    found = {name: _input(report, decision, name, places) for name in INPUTS}
    if not _are_errors(report):
        found |= {"reading": cells(decision, lang)["result"], "result": ""}
    elif report.job.table.layout.judged == "difference" and not trace_of(decision):
        found["result"] = ""
    if point is None:
        return found
    if point.nominal is not None:
        found["nominal"] = found["nominal"] or localised(plain(tidy(point.nominal)), lang)
    return found | {
        "result": localised("+" * (point.error > 0) + plain(point.error), lang),
        "limit": print_tolerance(point.tolerance, lang) if point.tolerance else "",
        "ratio": "" if point.ratio is None else localised(plain(point.ratio), lang),
    }


def _input(report: Report, decision: Decision, field: str, places: int) -> str:
    table, trace = report.job.table, trace_of(decision)
    if (at := table.columns.get(field)) is None:
        return ""
    cell = trace.row.cells[at] if trace and trace.row else decision.extra.get(table.headers[at], "")
    return cell_as_shown(cell, table, report.lang, places)


def input_title(report: Report, field: str) -> str:
    """The file's own header says whether a value is nominal or a reference's, and may give its unit."""
    at = report.job.table.columns.get(field)
    return say(f"report.{field}", report.lang) if at is None else report.job.table.headers[at]


def instruments(report: Report, samples: list[Sample]) -> list[Sample]:
    """Each sample is an instrument, unless the file calls its samples points: then they are all one instrument's."""
    if not samples_are_points(report.job.table):
        return samples
    return [Sample("", report.decisions, [each for each in report.printed if not report.shows(each)])]


def point_labels(report: Report, decisions: list[Decision]) -> dict[int, str]:
    """By each decision's `id`: the point's name in the file, or else its number."""
    header = next(filter(names_points, report.job.table.other_columns), "")
    named = samples_are_points(report.job.table)
    return {
        id(each): (each.sample if named else each.extra.get(header, "").strip()) or str(number)
        for number, each in enumerate(decisions, 1)
    }


def point_names(decisions: list[Decision], labels: dict[int, str], lang: str) -> dict[int, str]:
    """By each decision's `id`, a name that no other point of the instrument has."""
    several = len({each.parameter for each in decisions}) > 1
    names = {}
    for decision in decisions:
        point = say("report.at_point", lang, point=labels[id(decision)])
        names[id(decision)] = f"{decision.parameter} ({point})" if several and decision.parameter else point
    used = Counter(names.values())
    for decision in decisions:
        if used[names[id(decision)]] > 1:
            names[id(decision)] += f" ({place_of(decision, lang)})"
    return names
