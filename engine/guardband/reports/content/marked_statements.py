"""A document's statements, each kind once, and tied to its results by a letter.

Shipped sentences are taken apart, so that what they say of the rule stands once. A laboratory's own stay whole.
"""

import re
from collections import Counter
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from functools import lru_cache

from guardband.base.storage import SHIPPED
from guardband.base.yaml_document import read_text
from guardband.core.wording.figures import FIGURES
from guardband.core.wording.statements import StatementWriter, facts_of
from guardband.core.wording.templates import Wording
from guardband.judging.applied_rule import AppliedRule
from guardband.judging.criteria import Criteria
from guardband.judging.decision import Decision, Trace, trace_of
from guardband.judging.labels import TOGETHER
from guardband.judging.supplements import (
    finding,
    finding_without_risk,
    has_calculated_limit,
    how_calculated,
    how_limit_calculated,
    subject_of,
)
from guardband.tables.formats.grid import column_letter

# Stands for the names of several results, and for a full stop that ends no sentence.
_NAMES, _STOP = "\ue000", "\ue001"
_BETWEEN_SENTENCES = re.compile(r"(?<=\.) (?=[\ue000A-ZĆŁŃÓŚŹŻ])")
_SHIPPED_REFUSALS = "refusals@1.1"


@dataclass(eq=False)
class Statement:
    """One kind of statement, opinion or refusal, with the decisions that it is made on.

    `shared` words them all at once, with a blank for their names. `text` is as printed, without the sentences that
    were moved to the rule.
    """

    decisions: list[Decision]
    shared: str | None
    mark: str = ""
    text: str = ""
    of_rule: list[str] = field(default_factory=list)

    @property
    def kind(self) -> str | None:
        return self.decisions[0].kind

    @property
    def applied(self) -> AppliedRule | None:
        """None where no rule was needed, as for a result in words."""
        trace = trace_of(self.decisions[0])
        return trace.basis.applied if trace and (trace.working.zone or not self.kind) else None


def statements_on(criteria: Criteria, decisions: Iterable[Decision], names: Mapping[int, str]) -> list[Statement]:
    """`names` are by the id of each decision. Statements come first, then refusals, then opinions."""
    groups: dict[object, Statement] = {}
    known: dict[object, str | None] = {}
    for decision in (each for each in decisions if each.reason != TOGETHER):
        shared = _shared(criteria, decision, known)
        key = (shared, decision.policy_digest, *decision.settings.items()) if shared else id(decision)
        groups.setdefault(key, Statement([], shared)).decisions.append(decision)
    found = sorted(groups.values(), key=lambda each: ("statement", None, "opinion").index(each.kind))
    for at, statement in enumerate(found):
        statement.mark, statement.text = column_letter(at).lower(), _text(criteria, statement, names)
    _move_to_rules(criteria, found)
    return found


def whole_texts(statement: Statement, decisions: list[Decision], names: Mapping[int, str]) -> list[str]:
    """What it says of some of its decisions, with nothing left out: for a layout that knows no marks."""
    if statement.shared and _NAMES in statement.shared and decisions[1:]:
        return [statement.shared.replace(_NAMES, "; ".join(names[id(each)] for each in decisions))]
    return [_named(each, each.statement, names) for each in decisions]


def figures_left_out(statement: Statement, decision: Decision, lang: str) -> dict[str, str]:
    """The `acceptance` limit and the probability of `conformity`, where only its own statement gives such figures."""
    trace = trace_of(decision)
    if not (trace and trace.working.zone and decision.kind and statement.decisions[1:]):
        return {}
    own = decision.statement.replace(trace.basis.subject.limit, "", 1)
    figures = {
        name: FIGURES[name](trace.working, lang) for name in ("acceptance", "conformity", "nonconformity", "risk")
    }
    lost = {name for name, text in figures.items() if text and text in own and text not in (statement.shared or "")}
    return {
        "acceptance": figures["acceptance"].removesuffix(trace.basis.subject.unit).strip() * ("acceptance" in lost),
        "conformity": figures["conformity"] * bool(lost - {"acceptance"}),
    }


def how_it_came_about(criteria: Criteria, decision: Decision, *, with_values: bool = False) -> list[str]:
    """What follows the rule's statement on a calculated result, or under a calculated limit."""
    trace = trace_of(decision)
    if trace is None or not decision.kind:
        return []
    by_rule = trace.working.zone and has_calculated_limit(trace.basis)
    found = [how_limit_calculated(criteria, trace.basis, with_values=with_values)] if by_rule else []
    return found + ([how_calculated(criteria, trace.derivation)] if trace.derivation and trace.derivation.tree else [])


def _stated(criteria: Criteria, decision: Decision) -> str:
    """Its statement without what goes into the table's notes."""
    text = decision.statement
    for ending in reversed(how_it_came_about(criteria, decision, with_values=True)):
        text = text.removesuffix(f" {ending}")
    return text


@lru_cache(maxsize=64)
def _is_shipped(wording: Wording) -> bool:
    files = ((SHIPPED / name, text) for name, text in wording.files.items())
    return not wording.verbatim and all(path.is_file() and read_text(path) == text for path, text in files)


def _has_our_words(criteria: Criteria, decision: Decision) -> bool:
    if (trace := trace_of(decision)) is None:
        return False
    applied, working = trace.basis.applied, trace.working
    if applied is None or _is_shipped(applied.writer.wording):
        return True
    if decision.kind:
        return not working.zone
    ours = StatementWriter(criteria.wording(_SHIPPED_REFUSALS), applied.rule)
    return ours.sentence(working, trace.basis.subject) == decision.statement


def _shared(criteria: Criteria, decision: Decision, known: dict[object, str | None]) -> str | None:
    """None where the statement needs the result's own figures."""
    if (trace := trace_of(decision)) is None:
        return None
    working, basis = trace.working, trace.basis
    if not decision.kind:
        # The first sentence of a refusal only repeats the table.
        return " ".join(_sentences(decision.statement, trace)[1:]) if _has_our_words(criteria, decision) else None
    if not (working.zone and basis.applied):
        return (
            None
            if trace.derivation
            else finding(criteria, working, basis.subject._replace(parameter=_NAMES), several=True)
        )
    writer, subject = basis.applied.writer, subject_of(basis, criteria.lang)
    if writer.sentence(working, subject) != (stated := _stated(criteria, decision)):
        unnamed = replace(basis, subject=subject._replace(parameter=_NAMES))
        is_finding = stated == finding_without_risk(criteria, working, basis)
        return finding_without_risk(criteria, working, unnamed, several=True) if is_finding else None
    facts = facts_of(working, subject._replace(parameter=_NAMES, limit="", unit=""))
    if (writer, facts) not in known:
        known[writer, facts] = writer.shared_sentence(facts)
    return known[writer, facts]


def _text(criteria: Criteria, statement: Statement, names: Mapping[int, str]) -> str:
    first, *others = statement.decisions
    if not (others and statement.shared):
        return _named(first, _stated(criteria, first), names)
    text = statement.shared
    if _has_our_words(criteria, first):
        text = re.sub(rf"{_NAMES}: (\w)", lambda opening: opening[1].upper(), text)
    return text.replace(_NAMES, "; ".join(dict.fromkeys(names[id(each)] for each in statement.decisions)))


def _named(decision: Decision, text: str, names: Mapping[int, str]) -> str:
    """A statement that does not tell which result it is about is told so, in a sentence of its own."""
    name, parameter = names[id(decision)], decision.parameter
    if parameter and parameter in text and name.startswith(parameter):
        name = name.removeprefix(parameter).strip(" ()")
    # A point or a row gets a capital. A parameter, such as pH, never does.
    opening = name if parameter and name.startswith(parameter) else name[:1].upper() + name[1:]
    return f"{opening.rstrip('.')}. {text}" if name else text


def _sentences(text: str, trace: Trace) -> list[str]:
    """A full stop in a name or a title, as in `E. Coli`, ends none."""
    subject, applied = trace.basis.subject, trace.basis.applied
    titles = vars(applied.rule.policy.title).values() if applied else ()
    for name in (*subject, *titles, trace.working.measurement.words):
        text = text.replace(name, name.replace(". ", f"{_STOP} ").removesuffix(".") + _STOP * name.endswith("."))
    return [each.replace(_STOP, ".") for each in _BETWEEN_SENTENCES.split(text)]


def _move_to_rules(criteria: Criteria, statements: list[Statement]) -> None:
    """From the sentence that names the rule onwards, whatever holds for more than one result is said of the rule."""
    endings: dict[Statement, tuple[list[str], list[str]]] = {}
    for statement in statements:
        first, applied = statement.decisions[0], statement.applied
        if applied and (trace := trace_of(first)) and _has_our_words(criteria, first):
            policy = applied.rule.policy
            reference = re.compile(rf" \({re.escape(policy.id)}, \S+ {re.escape(policy.edition)}\)")
            sentences = _sentences(statement.text, trace)
            at = next((at for at, each in enumerate(sentences) if at and reference.search(each)), len(sentences))
            sentences = [reference.sub("", each) for each in sentences]
            endings[statement] = sentences[:at], sentences[at:]
    used = Counter(each for _, ending in endings.values() for each in ending)
    for statement, (opening, ending) in endings.items():
        is_general = bool(statement.decisions[1:])
        statement.of_rule = [each for at, each in enumerate(ending) if is_general or not at or used[each] > 1]
        statement.text = " ".join([*opening, *(each for each in ending if each not in statement.of_rule)])


def rule_sentences(statements: list[Statement], title: str) -> list[str]:
    """What these statements say of their one rule. A sentence that only some of them have ends in their marks."""
    marks: dict[str, list[str]] = {}
    for statement in statements:
        for sentence in statement.of_rule:
            marks.setdefault(sentence, []).append(statement.mark)
    stated = [each.mark for each in statements if each.kind]
    return [
        sentence if set(stated) <= set(own) else f"{sentence.removesuffix('.')} [{', '.join(own)}]."
        for sentence, own in marks.items()
        if not sentence.endswith(f": {title}.")
    ]
