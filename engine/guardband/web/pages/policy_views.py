"""The parts of the rule editor: the form, the live preview, and the review before approval."""

from contextlib import suppress
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

from flask import request
from markupsafe import Markup

from guardband.audit.check.examples import decide_example
from guardband.audit.description import describe
from guardband.audit.probes import on_trial
from guardband.base.messages import LANGUAGES, Message, say
from guardband.base.problems import GuardbandError, Problem
from guardband.base.yaml_document import parse_document
from guardband.base.yaml_schema import validate
from guardband.core.policy.model import VERDICTS
from guardband.core.rules.rule import Rule
from guardband.judging.decision import Decision, trace_of
from guardband.reports.diagrams.zone_diagrams import rule_diagram
from guardband.web.controls import control_at, steps_at
from guardband.web.forms import own_sentences
from guardband.web.forms.blanks import BLANKS, blank_meant_by, bracketed
from guardband.web.forms.policy_examples import answers_to
from guardband.web.forms.policy_form import form_of
from guardband.web.forms.sentence_form import slots_of
from guardband.web.forms.setting_fields import choice_options, with_mark, with_settings_in_words
from guardband.web.message_text import problem_text
from guardband.web.policy_drafts import PLAIN, Draft
from guardband.web.workbench import page, shown_text, typed, workbench
from guardband.workspace.catalogue import Catalogue
from guardband.workspace.editions import Edition

# Failing examples are shown apart. And no report is issued on a limit without a source, so that blank is never empty.
_NOT_LISTED = ("example_fails", "requirement_empty")
_TRIAL = ("result", "uncertainty", "limit", "unit")


def fitting(text: str, kind: str) -> dict[str, Any] | None:
    """The data of any text that fits its schema, even with a broken formula."""
    with suppress(GuardbandError):
        validate(document := parse_document(text, ""), kind)
        return None if document.problems else document.data
    return None


def _terms(data: dict[str, Any] | None) -> dict[str, str]:
    return {zone["outcome"]: shown_text(zone.get("term")) for zone in data["zones"]} if data else {}


def fields_part(draft: Draft, tab: str, parts: dict[str, str]) -> str:
    data, lang = fitting(draft.text, "policy"), workbench().lang
    if draft.loaded != draft.wording:
        draft.loaded, draft.templates = draft.wording, draft.saved_templates(draft.wording)
    templates = {each: own_sentences.split(text) for each, text in draft.templates.items() if each != PLAIN}
    terms = _terms(data)
    terms |= {outcome: "" for own, _ in templates.values() for outcome in own if outcome not in terms}
    sentences = fitting(draft.templates.get(PLAIN, ""), "sentences")
    languages = sorted(LANGUAGES, key=lambda each: each != lang)
    return page(
        "policy_fields.html",
        draft=draft,
        data=data,
        form=data and form_of(data, workbench().lang),
        tab=tab if data else "yaml",
        templates=templates,
        terms=terms,
        slots={each: slots_of(data, sentences, each, lang) for each in languages} if data and sentences else {},
        blanks=[bracketed(name, lang) for name in BLANKS],
        verdicts=VERDICTS[:-1],
        text=shown_text,
        choice_options=partial(choice_options, lang=lang),
        examples=Markup(parts["examples"]),
        unfilled=Markup(parts["unfilled"]),
    )


def trial_of(edition: Edition | None) -> dict[str, str]:
    if request.method == "POST":
        return {name: text for name in _TRIAL if (text := typed(f"trial.{name}").strip())}
    examples = edition.policy.document.data.get("examples") if edition else None
    given = examples[0]["given"] if examples else {}
    return {name: with_mark(text, workbench().lang) for name, text in given.items() if name in _TRIAL}


def trial_settings(edition: Edition) -> dict[str, str]:
    """A rule that leaves values open is tried with those of its examples, as its diagram is drawn."""
    return on_trial(Rule(edition.policy))[0]


def decide_trial(catalogue: Catalogue, edition: Edition | None) -> Decision | None:
    with suppress(GuardbandError):
        if edition and (given := trial_of(edition)).get("result"):
            example = {"given": given, "set": trial_settings(edition)}
            return decide_example(catalogue, edition.path, example, workbench().lang)
    return None


def _diagram(edition: Edition | None, decision: Decision | None) -> str:
    with suppress(GuardbandError):
        if edition:
            rule, lang = Rule(edition.policy), workbench().lang
            found = trace.working if decision and (trace := trace_of(decision)) else None
            shown = (found.measurement, found.limit) if found and found.zone else ()
            diagram, caption = rule_diagram(rule, lang, *shown)
            described = describe(edition, rule, lang)
            return page("policy_diagram.html", diagram=Markup(diagram), caption=caption, described=described)
    return page("policy_diagram.html")


class ShownFinding(NamedTuple):
    """A problem with its text. It `is_special` if only unusual settings or a very narrow tolerance bring it about."""

    problem: Problem
    text: str
    is_special: bool


def _findings(problems: list[Problem], draft: Draft, edition: Edition | None) -> list[ShownFinding]:
    """Errors first, each led by its control. A zone goes by its term."""
    lang, found, data = workbench().lang, [], fitting(draft.text, "policy")
    for problem in sorted((each for each in problems if each.code not in _NOT_LISTED), key=lambda each: each.severity):
        text = problem_text(problem, lang)
        text = with_settings_in_words(text, edition.policy, lang) if edition else text
        for outcome, term in _terms(data).items():
            text = text.replace(
                say("terms.quoted", lang, text=outcome), say("terms.quoted", lang, text=term or outcome)
            )
        if problem.severity == "error" and (control := _control(problem, draft)):
            text = f"{control.text(lang)}: {text}"
        found.append(ShownFinding(problem, text, bool(problem.message.arguments.get("is_special"))))
    return found


def _control(problem: Problem, draft: Draft) -> Message | None:
    if problem.place and Path(problem.place.file).name == draft.path.name:
        with suppress(GuardbandError):
            return control_at(steps_at(parse_document(draft.text, ""), problem.place))
    return None


def _unfilled(problems: list[Problem]) -> str:
    lang = workbench().lang
    texts = (str(each.message.arguments["text"]) for each in problems if each.code == "unfilled_blank")
    unfilled = {text: blank_meant_by(text, lang) for text in texts}
    return page("unfilled_blanks.html", unfilled=unfilled, blanks=[bracketed(name, lang) for name in BLANKS])


def preview_parts(draft: Draft) -> dict[str, str]:
    """Those that follow the typing."""
    catalogue, edition, problems = draft.tried()
    data, decision = fitting(draft.text, "policy"), decide_trial(catalogue, edition)
    answers = answers_to(data.get("examples", []) if data else [], catalogue, edition, workbench().lang)
    findings = _findings(problems, draft, edition)
    counts = {
        "errors": sum(problem.severity == "error" for problem in problems),
        "warnings": sum(each.problem.severity == "warning" and not each.is_special for each in findings),
    }
    failing = sum(answer.fails for answer in answers)
    return {
        "count": page("policy_count.html", **counts),
        "diagram": _diagram(edition, decision),
        "trial": page("policy_trial.html", decision=decision),
        "findings": page("policy_findings.html", findings=findings, failing=failing, **counts),
        "unfilled": _unfilled(problems),
        "examples": page("policy_examples.html", answers=answers, failing=failing, verdicts=VERDICTS[:-1]),
    }


def policy_review(draft: Draft) -> str:
    """One statement of each kind that the examples reach, in each language, and the warnings."""
    catalogue, edition, problems = draft.tried()
    assert edition
    data, statements = edition.policy.document.data, {}
    for lang in sorted(LANGUAGES, key=lambda each: each != workbench().lang):
        decisions = [answer.decision for answer in answers_to(data.get("examples", []), catalogue, edition, lang)]
        kinds = {(each.outcome, each.kind, each.reason): each for each in reversed(decisions) if each}
        statements[lang] = sorted(kinds.values(), key=lambda each: VERDICTS.index(each.verdict))
    return page(
        "policy_review.html",
        statements=statements,
        findings=_findings(problems, draft, edition),
    )
