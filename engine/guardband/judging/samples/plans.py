"""Judging the units of a sample by a sampling plan of microbiology."""

from collections.abc import Sequence
from decimal import Decimal

from guardband.core.quantities.measurement import ABOVE, BELOW, UPPER, Limit, Measurement
from guardband.core.quantities.word_limits import WordLimit
from guardband.judging.calculated_limits import NoStatement
from guardband.judging.samples.calculations import Member, require_count
from guardband.requirements.specification_entry import Plan


def outcome_of(plan: Plan, name: str, units: Sequence[Member]) -> tuple[str, int, tuple[str, ...]]:
    """`satisfactory`, `acceptable` or `unsatisfactory`; how many units are above m; and the notes."""
    require_count(name, units, plan.n)
    if isinstance(plan.m, WordLimit):
        findings = [plan.m.judge(each.measurement.words, each.measurement.unit, each.name) for each in units]
        if reason := next((reason for verdict, reason in findings if verdict == "no_statement"), None):
            raise NoStatement(reason, name)
        above, notes = sum(verdict == "fail" for verdict, _ in findings), {note for _, note in findings if note}
    else:
        above, notes = sum(_is_above(each, plan.m) for each in units), set()
    beyond = plan.M is not None and sum(_is_above(each, plan.M) for each in units)
    return "unsatisfactory" if beyond or above > plan.c else "acceptable" if above else "satisfactory", above, (*notes,)


def _is_above(unit: Member, level: Decimal) -> bool:
    """A censored count serves where its side is certain."""
    value, censored = unit.measurement.value, unit.measurement.censored
    if value is None:
        raise NoStatement("member_missing", unit.name)
    if (censored == BELOW and value > level) or (censored == ABOVE and value < level):
        raise NoStatement("member_censored", unit.name)
    return Limit(upper=level).excludes(unit.measurement, UPPER)


def breaks_plan(plan: Plan, units: Sequence[Measurement], name: str) -> bool:
    if isinstance(m := plan.m, WordLimit):
        return sum(m.judge(each.words, each.unit, name)[0] == "fail" for each in units) > plan.c
    beyond = any(Limit(upper=plan.M).excludes(each, UPPER) for each in units)
    return beyond or sum(Limit(upper=m).excludes(each, UPPER) for each in units) > plan.c
