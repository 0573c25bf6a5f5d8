"""What the user can do about a result that got no statement, where a control would change that."""

from guardband.base.messages import say
from guardband.core.formulas.parser import names_in
from guardband.judging.decisions import Decision, trace_of
from guardband.web.settings import setting_fields


def remedy_for(decision: Decision, lang: str, *, under_contract: bool) -> str:
    trace = trace_of(decision)
    if trace is None or decision.kind:
        return ""
    entry, applied = trace.basis.entry, trace.basis.applied
    if decision.reason == "limit_missing" and entry and trace.working.measurement.value is None:
        return say("web.remedy_words", lang)
    if decision.reason == "censored_result" and applied and not under_contract:
        policy = applied.rule.policy
        switches = names_in(policy.opinion_when.tree) if policy.opinion_when and not applied.rule.gives_opinions else ()
        labels = [each.label for each in setting_fields(policy, {}, lang) if each.name in switches]
        return say("web.remedy_opinions", lang, setting=labels[0]) if labels else ""
    return ""
