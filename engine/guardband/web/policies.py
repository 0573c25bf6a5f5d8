"""Policies: the list, the editor, sealing, and a rule's description."""

from contextlib import suppress
from typing import Any

from flask import Blueprint, Response, request, url_for
from markupsafe import Markup

import guardband
from guardband.checking.examples import decide_example
from guardband.comparing.diff import compare
from guardband.decision.rule import Rule
from guardband.documents.diagrams import rule_diagram
from guardband.documents.layouts import DocumentLayouts
from guardband.documents.pages import comparison_content, rule_document
from guardband.judging.decisions import Decision, trace_of
from guardband.messages import LANGUAGES, say
from guardband.outputs.description import describe
from guardband.outputs.labels import verdict_label
from guardband.policy.model import VERDICTS
from guardband.problems import GuardbandError, refusal
from guardband.web import own_sentences
from guardband.web.drafts import Draft, data_of, example_of
from guardband.web.policy_form import form_of, with_action, with_fields
from guardband.web.workbench import download, named, page, stamp_of, swap, typed, workbench
from guardband.workspace.catalogue import Catalogue
from guardband.workspace.editions import Edition
from guardband.yamlfiles.document import parse_document, read_text
from guardband.yamlfiles.editing import with_data
from guardband.yamlfiles.schema import validate
from guardband.yamlfiles.values import Text

routes = Blueprint("policies", __name__, url_prefix="/policies")
_TRIAL = ("result", "uncertainty", "limit", "unit")


@routes.get("/")
def index() -> str:
    return page("policies.html", items=workbench().listed("policy"))


@routes.post("/")
def create() -> dict[str, Any]:
    with workbench().saving:
        path = guardband.new(typed("id").strip(), source=named(typed("source")), workspace=workbench().root)[0]
    return {"go": url_for(".editor", reference=f"{path.parent.name}@{path.stem}")}


def _saved(reference: str) -> Draft:
    catalogue = workbench().catalogue()
    path = catalogue.paths(named(reference) or "")[-1].resolve()
    draft = Draft(catalogue, reference, path, read_text(path))
    draft.loaded, draft.templates = draft.wording, draft.saved_templates(draft.wording)
    return draft


def _posted(reference: str) -> Draft:
    """`base` is the text that the form was made from; the form's changes are applied to it afresh each time."""
    draft = _saved(reference)
    draft.loaded, draft.text = typed("loaded"), typed("yaml" if typed("tab") == "yaml" else "base")
    if typed("tab") != "yaml" and typed("has_form"):
        draft.text = with_data(draft.text, with_fields(data_of(draft.text), request.form), "policy")
    zones = data_of(draft.text).get("zones")
    outcomes = [zone.get("outcome") for zone in zones if isinstance(zone, dict)] if isinstance(zones, list) else []
    shown = typed("outcomes").split()
    # A zone renamed in the form takes its own sentence along.
    names = [*outcomes, *shown[len(outcomes) :]] if typed("tab") != "yaml" and len(outcomes) <= len(shown) else shown
    draft.templates = {
        lang: own_sentences.join(
            {str(name): typed(f"own.{lang}.{old}") for name, old in zip(names, shown, strict=True)},
            typed(f"template.{lang}"),
        )
        for lang in LANGUAGES
        if f"template.{lang}" in request.form
    }
    return draft


def _fields(draft: Draft, tab: str) -> str:
    """The form is offered for any text that fits the schema, even with a broken formula."""
    data = None
    with suppress(GuardbandError):
        document = parse_document(draft.text, "")
        validate(document, "policy")
        data = None if document.problems else document.data
    if draft.loaded != draft.wording:
        draft.loaded, draft.templates = draft.wording, draft.saved_templates(draft.wording)
    templates = {lang: own_sentences.split(text) for lang, text in draft.templates.items()}
    terms = {zone["outcome"]: Text.of(zone.get("term"))[workbench().lang] for zone in data["zones"]} if data else {}
    terms |= {outcome: "" for own, _ in templates.values() for outcome in own if outcome not in terms}
    return page(
        "policy_fields.html",
        draft=draft,
        data=data,
        form=data and form_of(data),
        tab=tab if data else "yaml",
        templates=templates,
        terms=terms,
        verdicts=VERDICTS[:-1],
        text=Text.of,
    )


def _trial(edition: Edition | None) -> dict[str, str]:
    if request.method == "POST":
        return {name: text for name in _TRIAL if (text := typed(f"trial.{name}").strip())}
    examples = edition.policy.document.data.get("examples") if edition else None
    return {name: text for name, text in (examples[0]["given"] if examples else {}).items() if name in _TRIAL}


def _decide(catalogue: Catalogue, edition: Edition, given: dict[str, str]) -> Decision | None:
    with suppress(GuardbandError):
        return (
            decide_example(catalogue, edition.path, {"given": given}, workbench().lang) if given.get("result") else None
        )
    return None


def _preview(draft: Draft) -> tuple[dict[str, str], dict[str, str]]:
    """The parts of the page that follow the typing, and the trial result."""
    (catalogue, edition, problems), lang = draft.tried(), workbench().lang
    given, diagram, caption, described, decision = _trial(edition), "", "", None, None
    with suppress(GuardbandError):
        if edition:
            rule, decision = Rule(edition.policy), _decide(catalogue, edition, given)
            found = trace.working if decision and (trace := trace_of(decision)) else None
            diagram, caption = (
                rule_diagram(rule, lang, found.measurement, found.limit)
                if found and found.zone
                else rule_diagram(rule, lang)
            )
            described = describe(edition, rule, lang)
    label = verdict_label(decision.verdict, decision.kind, lang) if decision else ""
    errors = sum(problem.severity == "error" for problem in problems)
    return {
        "count": page("policy_count.html", errors=errors, warnings=len(problems) - errors),
        "diagram": page("policy_diagram.html", diagram=Markup(diagram), caption=caption, described=described),
        "trial": page("policy_trial.html", decision=decision, label=label),
        "findings": page("policy_findings.html", problems=sorted(problems, key=lambda problem: problem.severity)),
    }, given


def _changes(draft: Draft) -> str:
    """What the saved edition changes from the one before it."""
    references = [
        each for each in draft.catalogue.references() if each.partition("@")[0] == draft.reference.partition("@")[0]
    ]
    with suppress(GuardbandError):
        if at := references.index(draft.reference):
            return page(
                "comparison.html",
                **comparison_content(compare(draft.catalogue, references[at - 1], draft.reference, workbench().lang)),
            )
    return ""


@routes.get("/<reference>")
def editor(reference: str) -> str:
    if "@" not in reference:
        reference = workbench().catalogue().find_as_it_is(named(reference) or "").policy.reference
    draft = _saved(reference)
    parts, trial = _preview(draft)
    edition = None
    with suppress(GuardbandError):
        edition = draft.catalogue.load(draft.path)
    locked = bool(edition and (edition.seal or edition.shipped))
    parts |= {"fields": _fields(draft, "rule"), "changes": _changes(draft)}
    return page(
        "policy.html",
        reference=reference,
        edition=edition,
        locked=locked,
        stamp=stamp_of(draft.watched()),
        trial=trial,
        parts={name: Markup(html) for name, html in parts.items()},
    )


@routes.post("/<reference>")
def edit(reference: str) -> dict[str, Any]:
    draft, action, lang = _posted(reference), typed("action"), workbench().lang
    if action in ("save", "overwrite", "seal"):
        with workbench().saving:
            if action != "overwrite" and typed("stamp") != stamp_of(draft.watched()):
                return swap(alert=page("policy_conflict.html", reference=reference))
            if action == "seal" and not typed("approver").strip():
                raise refusal("web.approver_missing")
            draft.save()
            if action == "seal":
                guardband.seal(reference, approver=typed("approver"), workspace=workbench().root)
                return {"go": url_for(".editor", reference=reference)}
        draft = _saved(reference)
        parts = {"fields": _fields(draft, typed("tab")), "changes": _changes(draft), "state": say("web.saved", lang)}
        return swap({"stamp": stamp_of(draft.watched())}, **_preview(draft)[0], **parts) | {"saved": True}
    if action == "accept":
        draft.accept_examples()
    elif action == "example":
        catalogue, edition, _ = draft.tried()
        if (
            edition
            and (decision := _decide(catalogue, edition, given := _trial(edition)))
            and decision.verdict != "error"
        ):
            data = data_of(draft.text)
            draft.text = with_data(
                draft.text, data | {"examples": [*data.get("examples", ()), example_of(given, decision)]}, "policy"
            )
    elif action.startswith(("add:", "remove:")):
        draft.text = with_data(draft.text, with_action(data_of(draft.text), action), "policy")
    parts = _preview(draft)[0]
    if action:
        parts["fields"] = _fields(draft, action.removeprefix("tab:") if action.startswith("tab:") else typed("tab"))
    saved = _saved(reference)
    changed = (draft.text, draft.templates) != (saved.text, saved.templates)
    return swap(**parts, state=say("web.unsaved", lang) if changed else "") | {"saved": not changed}


@routes.get("/<reference>/description.pdf")
def description(reference: str) -> Response:
    edition = workbench().catalogue().find(named(reference) or "")
    return download(
        rule_document(DocumentLayouts(workbench().root), edition, Rule(edition.policy), workbench().lang, "pdf"),
        f"{edition.policy.id}-{edition.policy.edition}.pdf",
    )
