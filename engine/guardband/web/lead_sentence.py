"""The one plain sentence that an explanation opens with."""

from guardband.base.messages import say
from guardband.core.wording.figures import FIGURES
from guardband.judging.decision import Decision, trace_of
from guardband.judging.labels import beyond_limit, cells, corrected, verdict_label
from guardband.web.workbench import workbench


def lead_sentence(decision: Decision) -> str:
    """Where the result lies against its limit, and against the acceptance limit if the rule draws another line."""
    lang, trace = workbench().lang, trace_of(decision)
    if trace is None or not decision.kind:
        return say("web.lead_error" if trace is None else "web.lead_no_statement", lang)
    working, shown, (label, value) = trace.working, cells(decision, lang), corrected(decision, lang)
    result = f"{shown['measurement']} ({label.lower()}: {value})" if value else shown["measurement"]
    names = {"result": result, "limit": shown["limit"], "verdict": verdict_label(decision.verdict, decision.kind, lang)}
    if working.limit is None or working.zone is None or working.measurement.censored:
        return say("web.lead_plain", lang, **names)
    side, limit = beyond_limit(decision) or "within", working.limit
    place = say(f"web.lead_{side}", lang, **names)
    if decision.verdict == ("pass" if side == "within" else "fail"):
        return say("web.lead_so", lang, place=place, **names)
    is_own_line = (working.acceptance_lower, working.acceptance_upper) != (limit.lower, limit.upper)
    if is_own_line and (acceptance := FIGURES["acceptance"](working, lang)):
        return say("web.lead_but_line", lang, place=place, acceptance=acceptance, **names)
    return say("web.lead_but", lang, place=place, **names)
