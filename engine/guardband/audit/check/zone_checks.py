"""Trying a policy on many inputs, to find zones that are out of order or never reached."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace

from guardband.audit.check.promises import cases, variants
from guardband.audit.probes import Probe, on_trial, symmetric, trials, typical
from guardband.base.messages import LANGUAGES, Message
from guardband.base.problems import Problem, warning
from guardband.base.yaml_document import Steps, Text
from guardband.core.policy.model import Policy
from guardband.core.policy.unit_checks import bare_constants
from guardband.core.quantities.exact import ONE, ZERO, Number
from guardband.core.quantities.measurement import ABOVE, BELOW, LIMIT_KINDS, Measurement
from guardband.core.rules.evaluator import judge
from guardband.core.rules.rule import Rule
from guardband.core.rules.working import Working
from guardband.workspace.editions import Edition
from guardband.workspace.shipped_remarks import is_stale_description, shipped_remarks, verdicts_of


@dataclass
class Exploration:
    """What came of trying a policy on many inputs.

    `specimens` holds one full working of every sort met, for trying the wording on.
    """

    specimens: dict[tuple[object, ...], tuple[Rule, Probe, Working]] = field(default_factory=dict)
    problems: dict[object, Problem] = field(default_factory=dict)

    @property
    def outcomes(self) -> set[str]:
        return {working.zone.outcome for _, _, working in self.specimens.values() if working.zone}

    def take(self, rule: Rule, probe: Probe, located: Working | None, reference: str) -> None:
        measurement = probe.measurement
        where = located and (located.zone_index, located.reason)
        sort = (where, measurement.censored, measurement.uncertainty is None, probe.settings)
        if located and (*sort, probe.limit.kind) in self.specimens:
            return
        working = judge(rule, measurement, probe.limit)
        if working.failed:
            message = Message("check.formula_fails", formula=working.failed.text)
            self.problems.setdefault(working.failed.place, probe.shows(message, working.failed.place, reference))
        else:
            self.specimens[
                (*sort, probe.limit.kind) if located else (working.reason, working.zone_index, working.notes, *sort)
            ] = (rule, probe, working)


def explore(policy: Policy, reference: str) -> Exploration:
    exploration = Exploration()
    for settings, rule in variants(policy):
        for limit, uncertainty in (*cases(rule, False), *cases(rule, True)):
            for probe, working in trials(rule, uncertainty, limit, settings):
                exploration.take(rule, probe, working, reference)
            _check_order(rule, probe, working, exploration, reference)
        for kind in dict.fromkeys((*LIMIT_KINDS, *policy.limits)):
            limit, usual = typical(policy, kind)
            end = limit.upper or limit.lower
            assert end is not None
            odd = [
                Measurement(None, words="n.d."),
                Measurement(end, usual, "?"),
                Measurement(end / 2),
                Measurement(end * 2),
                Measurement(-end, usual),
                Measurement(end, symmetric(ZERO)),
                Measurement(end, replace(usual, k=ONE)),
                *(
                    Measurement(value, given, "", side)
                    for value in (end / 10, end * 10)
                    for side in (BELOW, ABOVE)
                    for given in (usual, None)
                ),
            ]
            for measurement in odd:
                exploration.take(rule, Probe(measurement, limit, tuple(settings.items())), None, reference)
    return exploration


def _check_order(rule: Rule, probe: Probe, working: Working, exploration: Exploration, reference: str) -> None:
    """Edges of one sort must move outwards, or to lower probabilities, from one zone to the next."""
    for side in working.sides[:1]:
        last: dict[bool, tuple[str, Number]] = {}
        for zone, position in zip(rule.zones, side.edges, strict=False):
            if position is None:
                continue
            sort = zone.edge == "conformity"
            if sort in last and position > last[sort][1]:
                place = rule.policy.document.place("zones", rule.policy.zones.index(zone.zone), "until")
                message = Message("check.edges_out_of_order", outcome=zone.zone.outcome, earlier=last[sort][0])
                exploration.problems.setdefault(zone.zone.outcome, probe.shows(message, place, reference, "explain"))
            last[sort] = (zone.zone.outcome, position)


def zone_problems(policy: Policy, exploration: Exploration, by_examples: set[str]) -> list[Problem]:
    problems, rule = list(exploration.problems.values()), on_trial(Rule(policy))[1]
    if rule.missing:
        return [
            *problems,
            warning(
                "policy.no_trial_values",
                policy.document.place("parameters", rule.missing[0], key=True),
                names=rule.missing,
            ),
        ]
    bare = bare_constants(policy, Rule(policy).values)
    for at, zone in enumerate(policy.zones):
        place = policy.document.place("zones", at, "outcome")
        distance = zone.until.formula if zone.until and zone.until.kind != "conformity" else None
        if distance and (formula := policy.let.get(distance.text, distance)).tree.op == "value" and "%" in formula.text:
            problems.append(
                warning("check.bare_percentage", formula.place, formula=formula.text, value=formula.tree.value)
            )
            bare = [each for each in bare if each is not distance]
        if zone.outcome not in exploration.outcomes | by_examples:
            message = Message("check.zone_unreachable", outcome=zone.outcome)
            problems.append(Problem(message, place, Message("check.see_edges")))
        elif zone.outcome not in by_examples:
            problems.append(warning("check.zone_without_example", place, outcome=zone.outcome))
    hint = Message("policy.give_unit")
    return problems + [warning("policy.constant_without_unit", each.place, hint, formula=each.text) for each in bare]


def stale_remarks(edition: Edition) -> Iterator[Problem]:
    """A sealed edition cannot be mended, so it is left in peace."""
    if edition.shipped or edition.seal:
        return
    policy = edition.policy
    remarks: dict[Steps, Text] = {("title",): policy.title, ("description",): policy.description}
    remarks |= {("interpretations", at): text for at, text in enumerate(policy.interpretations)}
    for steps, text in remarks.items():
        for lang in LANGUAGES:
            made_on = shipped_remarks().get(text[lang])
            if made_on and verdicts_of(policy.document.data) not in made_on:
                yield warning("sentences.stale_remark", policy.document.place(*steps, lang))
            elif steps == ("description",) and is_stale_description(policy.document.data, text[lang]):
                yield warning("show.stale_description", policy.document.place(*steps, lang))
