"""Explaining one decision step by step, from the evaluator's own working."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from typing import Any

from guardband.audit.description import choices, promise_text
from guardband.audit.populations import trial_of
from guardband.base.messages import say
from guardband.base.problems import Place
from guardband.core.formulas.compiler import CalculationFailed, ValueMissing
from guardband.core.formulas.formula_text import print_formula
from guardband.core.formulas.gauge import Population
from guardband.core.formulas.operators import COMPARISONS, GAUGE
from guardband.core.formulas.parser import Formula, Node, names_in
from guardband.core.policy.model import DECLARED, PASSING
from guardband.core.quantities.exact import TWO, Number, magnitude, multiply
from guardband.core.quantities.measurement import UPPER
from guardband.core.quantities.number_text import localised, plain, print_measurement, print_share, rounded
from guardband.core.rules.case import ROW_VALUES, Side, UncertaintyMissing
from guardband.core.rules.edges import edge_at
from guardband.core.rules.rule import ALWAYS, Rule
from guardband.core.rules.working import Working
from guardband.core.wording.figures import FIGURES, edge_in_print
from guardband.core.wording.guard_bands import print_edge
from guardband.judging.basis import Basis
from guardband.judging.decision import Decision, Trace, language_of, trace_of
from guardband.judging.labels import note_texts, settings_text, verdict_label
from guardband.judging.samples.calculations import Derivation
from guardband.judging.samples.combination import Combination
from guardband.judging.samples.propagation import Estimate
from guardband.judging.supplements import as_applied
from guardband.requirements.specification_entry import print_when


@dataclass(frozen=True)
class Step:
    """One step of an explanation.

    `place` is the line of the policy that the step comes from.
    """

    title: str
    text: str
    place: Place | None = None


def explain_decision(decision: Decision) -> list[Step]:
    trace, lang = trace_of(decision), language_of(decision)
    steps = [Step(*step) for step in derivation_steps(trace, lang)] if trace else []
    steps += _Explainer(trace.basis, trace.working, lang).steps() if trace else []
    steps += [Step(say("terms.notes", lang), text) for text in note_texts(decision, lang)]
    label = verdict_label(decision.verdict, decision.kind, lang) + (f" ({decision.reason})" if decision.reason else "")
    return [*steps, Step(say("terms.verdict", lang), label), Step(say("terms.statement", lang), decision.statement)]


class _Explainer:
    """Writes the steps for one decision."""

    def __init__(self, basis: Basis, working: Working, lang: str) -> None:
        self.basis, self.working, self.lang = basis, working, lang

    def step(self, title: str, key: str, place: Place | None = None, /, **arguments: object) -> Step:
        return Step(say(f"explain.{title}", self.lang), say(f"explain.{key}", self.lang, **arguments), place)

    def number(self, value: Any) -> str:
        if isinstance(value, Population):
            figures = {"mean": self.number(value.mean), "sd": localised(rounded(value.sd), self.lang)}
            return say(f"risks.{value.shape}", self.lang, **figures)
        if isinstance(value, bool | str):
            return print_formula(Node("value", value=value), self.lang)
        return localised(rounded(value, 10 if isinstance(value, Fraction) or len(str(value)) > 16 else 16), self.lang)

    def edge(self, at: Decimal | None, side: Side) -> str:
        return (
            "?" if at is None else localised(plain(edge_in_print(at, side.limit, side.sign, [side.result])), self.lang)
        )

    def steps(self) -> Iterator[Step]:
        working, lang, applied = self.working, self.lang, self.basis.applied
        limit = self.basis.subject.limit or say("terms.none", lang)
        yield self.step("input", "input_text", result=print_measurement(working.measurement, lang), limit=limit)
        if applied is None or (working.kind and working.zone is None):
            return
        rule, policy = applied.rule, applied.rule.policy
        source, settings = say(f"terms.source_{applied.source}", lang), settings_text(rule.settings, lang)
        chosen, place = "; ".join(filter(None, (source, settings))), policy.document.place("id")
        yield self.step(
            "policy", "policy_text", place, title=policy.title[lang], reference=policy.reference, chosen=chosen
        )
        if working.measurement.censored:
            key, bound = "opinions" if rule.gives_opinions else "no_opinions", FIGURES["bound"](working, lang)
            yield self.step("range", key, policy.opinion_when.place if policy.opinion_when else None, bound=bound)
        if field := {"limit_not_covered": "limits", "unit_not_covered": "units"}.get(working.reason or ""):
            yield self.step("scope", "scope_text", policy.document.place(field), covered=getattr(policy, field))
        yield from self.correction(rule)
        for precondition, side, met in (each for each in working.checks if rule.tree(each[0].that) != ALWAYS):
            that, key = precondition.that, "met" if met else "not_met"
            formula, figures = print_formula(rule.tree(that), lang), self.figures(rule, that, side)
            yield self.step("precondition", key, that.place, formula=formula, figures=figures)
        if working.zone:
            # What is the same at both limits is told once.
            yield from dict.fromkeys(step for side in working.sides for step in self.side(rule, side))
            place = policy.document.place("zones", policy.zones.index(working.zone), "outcome")
            yield self.step(
                "zone",
                "worse_zone" if working.sides[1:] else "zone_text",
                place,
                zone=self.name(working.zone_index, rule),
            )
            yield from self.risks(rule)

    def correction(self, rule: Rule) -> Iterator[Step]:
        correction, working = rule.policy.correction, self.working
        if correction is None or not working.sides:
            return
        place = rule.policy.document.place("correction", key=True)
        if rule.correction is None or working.judged is None:
            yield self.step("correction", "not_corrected", place)
            return
        factor, offset = rule.correction_at(working.sides[0].case.limit)
        sum_ = f"{self.number(working.measurement.value)} × {self.number(factor)}"
        sum_ += f" {'+' if offset > 0 else '−'} {self.number(magnitude(offset))}" if offset else ""
        figures = {"sum": sum_, "value": self.number(working.judged.value), "label": correction.label[self.lang]}
        yield self.step("correction", "corrected", place, **figures)

    def name(self, index: int, rule: Rule) -> str:
        zone = rule.zones[index].zone
        return (
            f"{zone.term[self.lang]} ({zone.outcome})"
            if zone.term[self.lang] not in ("", zone.outcome)
            else zone.outcome
        )

    def value(self, rule: Rule, formula: Formula, tree: Node, side: Side) -> str:
        try:
            return self.number(rule.compile(formula, tree)(side))
        except (ValueMissing, CalculationFailed):
            return "?"

    def figures(self, rule: Rule, formula: Formula, side: Side) -> str:
        tree = rule.tree(formula)
        parts = (
            [arg for arg in tree.args if arg.op not in ("value", "unit")]
            if tree.op in COMPARISONS
            else [Node("name", value=name) for name in sorted(names_in(tree) - {GAUGE})]
        )
        return "; ".join(
            f"{print_formula(part, self.lang)} = {self.value(rule, formula, part, side)}" for part in parts
        )

    def side(self, rule: Rule, side: Side) -> Iterator[Step]:
        lang, policy, upper, case = self.lang, rule.policy, side.sign == UPPER, side.case
        text = f"L = {localised(plain(side.limit), lang)}"
        with suppress(UncertaintyMissing, ValueError):
            text += "".join(
                f"; {name} = {self.number(ROW_VALUES[name](side))}"
                for name in (("U",) if case.model.energy else ("U", "k", "u"))
            )
        title = "terms.upper" if upper else "terms.lower"
        if case.limit.kind == DECLARED:
            title = "explain.above_declared" if upper else "explain.below_declared"
        yield Step(say(title, lang), text)
        if policy.rounding and rule.rounding:
            figures = {
                "raw": self.number(case.x) if rule.correction else case.x,
                "rounded": side.result,
                "mode": rule.rounding[0],
            }
            yield self.step("rounding", "rounding_text", policy.rounding.digits.place, **figures)
        for name, formula in policy.let.items():
            value = self.value(rule, formula, rule.tree(formula), side)
            tree = rule.tree(formula) if policy.let_types[name] == "population" else formula.tree
            name += f" ({policy.labels[name].text[lang]})" if name in policy.labels else ""
            yield self.step(
                "value", "value_text", formula.place, name=name, formula=print_formula(tree, lang), value=value
            )
        for index, (zone, position) in enumerate(zip(rule.zones, side.edges, strict=False)):
            edge, place = zone.zone.until, policy.document.place("zones", policy.zones.index(zone.zone), "until")
            if position is None or edge is None:
                yield self.step(
                    "edge",
                    "zone_absent",
                    zone.zone.when.place if zone.zone.when else place,
                    zone=self.name(index, rule),
                )
                continue
            at = edge_at(rule, side, index)
            if zone.edge == "conformity":
                where = f"Pc = {print_share(position, lang)}" + ("" if at is None else f" (x = {self.edge(at, side)})")
            else:
                where = f"{print_edge(edge, upper, lang)} = {self.edge(at, side)}"
            on_limit = zone.edge != "conformity" and not position and case.limit.kind != DECLARED
            included = zone.includes_edge(on_limit=on_limit, tie_conforms=case.conforms_on(side.limit, side.sign))
            state = "beyond" if index < side.zone else "within" if index == side.zone else "further"
            tie = say("explain.included" if included else "explain.excluded", lang)
            yield self.step("edge", f"edge_{state}", place, zone=self.name(index, rule), edge=where, tie=tie)

    def risks(self, rule: Rule) -> Iterator[Step]:
        working, lang, zone = self.working, self.lang, self.working.zone
        assert zone is not None
        if working.conformity is not None:
            yield Step(say("terms.conformity", lang), f"Pc = {FIGURES['conformity'](working, lang)}")
        risk = FIGURES["risk"](working, lang)
        if risk and zone.risk:
            formula = print_formula(zone.risk.tree, lang)
            yield self.step(
                "risk", "risk_formula", zone.risk.place, formula=formula, risk=risk if working.risk else "0"
            )
        elif risk:
            yield self.step("risk", "risk_outside" if working.verdict in PASSING else "risk_inside", risk=risk)
        if working.declared_risk is not None:
            place = rule.policy.document.place("zones", rule.policy.zones.index(zone), "declared_risk", key=True)
            promise = say(f"terms.{working.declared_bound}", lang, risk=print_share(working.declared_risk, lang))
            yield Step(say("terms.declared_risk", lang), promise, place)
        if rule.policy.classes[lang] and (probability := FIGURES["class_probability"](working, lang)):
            yield self.step("class", "class_text", probability=probability)
        if trial := trial_of(rule, working):
            title, place = say("risks.title", lang), rule.policy.document.place("global_risk", key=True)
            yield Step(title, promise_text(rule, lang), place)
            yield from (Step(title, line) for line in choices(trial, lang))


# A title, a text, and the line of the specification.
StepParts = tuple[str, str, Place | None]


def derivation_steps(trace: Trace, lang: str) -> list[StepParts]:
    steps = [*_entry_steps(trace, lang), *(_result_steps(trace.derivation, lang) if trace.derivation else ())]
    return [(say(f"requirements.step_{title}", lang), text, place) for title, text, place in steps]


def _figure(value: Number, unit: str, lang: str) -> str:
    return f"{localised(rounded(value, 10), lang)} {unit}".strip()


def _entry_steps(trace: Trace, lang: str) -> Iterator[StepParts]:
    entry, calculated = trace.basis.entry, trace.basis.requirement.calculated
    if entry and entry.when:
        yield "conditions", print_when(entry.when), entry.place
    if entry and calculated:
        given = [f"[{name}] = {_figure(value, unit, lang)}" for name, (value, unit) in calculated.given.items()]
        formulas = {key: print_formula(formula.tree, lang) for key, formula in entry.formulas.items()}
        texts = [say(f"requirements.formula_{key}", lang, formula=text) for key, text in formulas.items()]
        yield "limit", "; ".join([*texts, *given]), next(iter(entry.formulas.values())).place


def _result_steps(derivation: Derivation, lang: str) -> Iterator[StepParts]:
    entry, found = derivation.entry, derivation.estimate
    for name, members in derivation.found.items():
        for member in members:
            rows = ", ".join(map(str, member.rows))
            shown = member.measurement
            text = (
                print_measurement(shown, lang)
                if len(member.rows) == 1 or shown.value is None
                else _figure(shown.value, shown.unit, lang)
            )
            yield "member", f"{name} = {text} ({say('report.row', lang, row=rows)})", None
    if entry.any_of:
        yield "alternatives", f" {say('terms.or', lang)} ".join(entry.any_of), entry.place
    if entry.calculation is None or found is None or derivation.tree is None:
        return
    formula, is_sum = entry.calculation.formula, entry.calculation.kind == "sum_of"
    written = formula.text if is_sum else print_formula(as_applied(formula.tree, derivation.tree), lang)
    if is_sum and derivation.tree.op == "energy_sum":
        written = say("terms.function_energy_sum", lang, first="; ".join(entry.members))
    if entry.calculation.below_loq:
        written += f" (below_loq: {entry.calculation.below_loq})"
    yield "result", f"{written} = {_figure(found.value, entry.unit, lang)}", formula.place
    for end, value in zip(entry.calculation.interval, derivation.interval, strict=True):
        yield "interval", f"{print_formula(end.tree, lang)} = {_figure(value, entry.unit, lang)}", end.place
    combination = Combination(derivation)
    if combination.is_propagated and combination.has_uncertainty:
        yield "propagation", "; ".join(_propagation(found, combination.k or TWO, entry.unit, lang)), None


def _propagation(found: Estimate, k: Decimal, unit: str, lang: str) -> Iterator[str]:
    is_symmetric = found.parts(upward=True) == found.parts(upward=False)
    for sign, upward in (("", True),) if is_symmetric else (("₊", True), ("₋", False)):
        parts = " + ".join(f"{localised(rounded(part, 4), lang)}²" for part in found.parts(upward=upward)) or "0"
        standard = found.standard(upward=upward)
        u, factor, expanded = (localised(rounded(each), lang) for each in (standard, k, multiply(k, standard)))
        yield f"u{sign} = √({parts}) = {u}; U{sign} = {factor}u{sign} = {expanded} {unit}".strip()
    if found.dof:
        yield f"ν = {localised(rounded(found.dof, 3), lang)}"
