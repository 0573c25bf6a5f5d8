"""The cell of a table that gives a result's verdict."""

from guardband.base.messages import say
from guardband.documents.diagrams import FILLS
from guardband.judging.decisions import Decision, trace_of
from guardband.outputs.labels import TOGETHER, beyond_limit, verdict_label, with_side

# A result outside its limit that has no statement must stand out, without taking a verdict's colour.
CELL_FILLS = FILLS | {"none": "#ffffff", "beyond": "#f9dedc", "changed": "#dde9f8"}


def verdict_cell(decision: Decision, lang: str, *, own_terms: bool) -> tuple[str, str]:
    """The key of its fill, and its words.

    With `own_terms` a statement has its zone's term, and an opinion is only pointed to, since it is given apart.
    A class is always named.
    """
    if decision.reason == TOGETHER:
        return "none", say("report.together", lang)
    fill, label = decision.verdict, verdict_label(decision.verdict, decision.kind, lang)
    if decision.kind == "statement":
        trace = trace_of(decision)
        zone, applied = (trace.working.zone, trace.basis.applied) if trace else (None, None)
        has_term = zone and applied and (own_terms or applied.rule.policy.classes[lang])
        return fill, (has_term and zone and zone.term[lang]) or label
    if own_terms:
        fill, label = "none", say("report.see_opinions", lang) if decision.kind else label
    return "beyond" if beyond_limit(decision) else fill, with_side(label, decision, lang)
