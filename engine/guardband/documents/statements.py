"""A sample's statements as a document lists them: a sentence that several results share is given once."""

from guardband.core.wording.statements import facts_of
from guardband.judging.decisions import Decision, trace_of

_NAMES = "\ue000"


def grouped(decisions: list[Decision], names: dict[int, str]) -> list[str]:
    """`names` are by the id of each decision."""
    groups: dict[object, list[Decision]] = {}
    shared: dict[object, str | None] = {}
    for decision in decisions:
        groups.setdefault(_shared(decision, shared) or id(decision), []).append(decision)
    return [
        sentence.replace(_NAMES, "; ".join(names[id(decision)] for decision in group))
        if isinstance(sentence, str) and len(group) > 1
        else own(group[0], names)
        for sentence, group in groups.items()
    ]


def _shared(decision: Decision, known: dict[object, str | None]) -> str | None:
    """The sentence with a blank for the names. None where no zone gave it, or it says more than the wording."""
    trace = trace_of(decision)
    if not trace or trace.derivation or not trace.basis.applied or not trace.working.zone:
        return None
    writer, subject = trace.basis.applied.writer, trace.basis.subject
    if writer.sentence(trace.working, subject) != decision.statement:
        return None
    facts = facts_of(trace.working, subject._replace(parameter=_NAMES, limit="", unit=""))
    if (writer, facts) not in known:
        known[writer, facts] = writer.shared_sentence(facts)
    return known[writer, facts]


def own(decision: Decision, names: dict[int, str]) -> str:
    """A statement that does not tell which result it is about is told so."""
    name, parameter, text = names[id(decision)], decision.parameter, decision.statement
    if parameter and parameter in text and name.startswith(parameter):
        place = name.removeprefix(parameter).strip(" ()")
        return f"{place[0].upper()}{place[1:]} – {text}" if place else text
    return f"{name} – {text}"
