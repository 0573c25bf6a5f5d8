"""What differs between two rules, and one ordinary example for each cause of a changed verdict."""

from collections.abc import Iterator
from dataclasses import replace
from decimal import Decimal

from guardband.audit.diff.comparison import Detail, Move, Outcome, direction_of
from guardband.audit.diff.rule_changes import example_in_words, verdict_in_words
from guardband.audit.diff.verdict_changes import VerdictChange
from guardband.audit.ordinary_cases import ordinary_limit, ordinary_results, ordinary_uncertainties
from guardband.audit.probes import Probe
from guardband.audit.provisions import provisions
from guardband.base.messages import say
from guardband.core.quantities.measurement import Limit, Uncertainty
from guardband.core.rules.evaluator import locate
from guardband.core.rules.rule import Rule
from guardband.core.rules.working import Working

# The reasons for no statement that have a provision of their own to blame.
_CAUSES = {
    "limit_not_covered": "limits",
    "unit_not_covered": "units",
    "censored_result": "opinions",
    "limit_outside_range": "opinions",
}


def changed_provisions(old: Rule, new: Rule, lang: str) -> list[Detail]:
    before, after = ({each[:2]: each for each in provisions(rule, lang) if each.subject} for rule in (old, new))
    details: list[Detail] = []
    for key, either in (before | after).items():
        was, now = (side[key].value if key in side else "" for side in (before, after))
        # The list of verdicts tells of a zone that comes or goes, and a condition comes with its place.
        follows = {"edge": "zones", "declared": "zones", "where": "precondition"}.get(either.topic, "")
        is_implied = not (was and now) and any(each.path == follows for each in details)
        if was != now and not is_implied:
            details.append(Detail(either.subject, was, now, path=either.topic))
    return details


def _probes(change: VerdictChange, kinds: tuple[str, ...]) -> Iterator[Probe]:
    """Like the witness in all but its figures. Ties come last."""
    measurement, own = change.probe.measurement, change.probe.limit
    policy, spread = change.rules[0].policy, measurement.uncertainty
    cases: list[tuple[Limit, Uncertainty | None, tuple[list[Decimal], list[Decimal]]]] = []
    for kind in [own.kind] if not kinds or own.kind in kinds else kinds:
        limit = ordinary_limit(policy, kind)
        limit = replace(limit, bare=own.bare) if kind == "upper" else limit
        if own.lower_strict or own.upper_strict:
            limit = replace(limit, lower_strict=limit.lower is not None, upper_strict=limit.upper is not None)
        for usual in ordinary_uncertainties(policy, limit) if spread else [None]:
            given = usual and spread and replace(usual, k=spread.k, dof=spread.dof)
            if given and spread and spread.relative:
                given = spread
            cases.append((limit, given, ordinary_results(change.rules, given, limit)))
    for is_tie in (False, True):
        for limit, given, results in cases:
            for value in sorted(results[is_tie], key=lambda value: abs(value - (limit.upper or limit.lower or 0))):
                yield Probe(replace(measurement, value=value, uncertainty=given), limit, change.probe.settings)


def _told(found: Working) -> tuple[object, ...]:
    return found.verdict, found.kind, found.reason


def ordinary_probe(change: VerdictChange, kinds: tuple[str, ...] = ()) -> Probe | None:
    """Figures that a laboratory might see, which show the same change; under these `kinds` of limit, if any are named.

    Where there are none, the witness itself must do.
    """
    wanted = [_told(change.before), _told(change.after)]
    for probe in _probes(change, kinds):
        if [_told(locate(rule, probe.measurement, probe.limit)) for rule in change.rules] == wanted:
            return probe
    return change.probe if not kinds or change.probe.limit.kind in kinds else None


def _cause(change: VerdictChange) -> str:
    """The key of its words."""
    spread, reason = change.probe.measurement.uncertainty, change.before.reason or change.after.reason
    if change.before.limit and change.after.limit and change.before.limit.kind != change.after.limit.kind:
        return "diff.cause_no_sign"
    if change.before.unmet or change.after.unmet:
        return "show.about_precondition"
    if reason in _CAUSES:
        return f"show.about_{_CAUSES[reason]}"
    if spread is None and (
        reason == "uncertainty_missing" or len({each.policy.uncertainty.default for each in change.rules}) > 1
    ):
        return "diff.cause_no_uncertainty"
    if spread and spread.k:
        return "show.about_coverage"
    return "diff.cause_tie" if change.tie else "diff.cause_edge"


def turns_with_settings(changes: list[VerdictChange], moves: list[Move]) -> bool:
    """Whether other values of the parameters make verdicts move in a direction that the `moves` do not show."""
    directions = {direction_of(each.before.verdict, each.after.verdict) for each in changes if each.probe.settings}
    return bool(directions.intersection(("stricter", "milder")) - {move.direction for move in moves})


def moves_of(changes: list[tuple[VerdictChange, Probe]], needed: int, lang: str) -> list[Move]:
    """One for each cause. Each change comes with its example, and `needed` counts the settings that a rule must have.

    Changes at the parameters' defaults come before all others. Opinions mostly change as statements do, so they
    count only where that cannot be so.
    """
    usual = [each for each in changes if len(each[1].settings) <= needed]
    changes = usual or changes
    plain = [each for each in changes if not each[1].measurement.censored]
    moves: dict[object, Move] = {}
    for change, probe in changes:
        if probe.measurement.censored and plain and len({rule.gives_opinions for rule in change.rules}) == 1:
            continue
        cause, verdicts = _cause(change), (change.before.verdict, change.after.verdict)
        direction = direction_of(*verdicts)
        before, after = (Outcome(each.verdict, verdict_in_words(each, lang)) for each in (change.before, change.after))
        example = example_in_words(probe, lang, change.rules[1].policy)
        move = Move(say(cause, lang), example, before, after, probe, change.rules, is_rare=not usual)
        moves.setdefault((cause, verdicts if direction in ("stricter", "milder") else direction), move)
    return sorted(moves.values(), key=lambda move: move.direction not in ("stricter", "milder"))
