"""How a calculated result or limit came about, step by step."""

from collections.abc import Iterator

from guardband.base.messages import say
from guardband.base.problems import Place
from guardband.core.formulas.formula_text import print_formula
from guardband.core.quantities.exact import TWO, Number, magnitude, multiply
from guardband.core.quantities.number_text import localised, print_measurement, rounded
from guardband.judging.decisions import Trace
from guardband.requirements.calculated_results import Derivation
from guardband.requirements.entries import print_when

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
    if entry.calculation is None or found is None:
        return
    formula = entry.calculation.formula
    written = formula.text if entry.calculation.kind == "sum_of" else print_formula(formula.tree, lang)
    if entry.calculation.below_loq:
        written += f" (below_loq: {entry.calculation.below_loq})"
    yield "result", f"{written} = {_figure(found.value, entry.unit, lang)}", formula.place
    if not entry.uncertainty and all(each.has_uncertainty for members in derivation.found.values() for each in members):
        parts = " + ".join(f"{localised(rounded(magnitude(part), 4), lang)}²" for part in found.parts.values()) or "0"
        standard = found.standard_uncertainty
        u, expanded = (localised(rounded(each), lang) for each in (standard, multiply(TWO, standard)))
        yield "propagation", f"u = √({parts}) = {u}; U = 2u = {expanded} {entry.unit}".strip(), None
