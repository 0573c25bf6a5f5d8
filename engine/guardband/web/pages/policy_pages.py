"""The pages for rules: the list, the editor, approval, and a rule's description."""

from contextlib import suppress
from typing import Any

from flask import Blueprint, Response, request, url_for
from flask.typing import ResponseReturnValue
from markupsafe import Markup

import guardband
from guardband.base.messages import LANGUAGES, say
from guardband.base.problems import GuardbandError, refusal
from guardband.base.yaml_editor import with_data
from guardband.core.rules.rule import Rule
from guardband.reports.content.rule_documents import rule_document
from guardband.reports.render.document_templates import DocumentTemplates
from guardband.web.display_names import edition_name, names_of
from guardband.web.document_life import conflict, document_of, is_locked, locked_meanwhile, next_draft
from guardband.web.forms import own_sentences
from guardband.web.forms.policy_examples import accept_answers, example_of
from guardband.web.forms.policy_form import with_action, with_fields
from guardband.web.forms.sentence_form import with_sentences, with_variant
from guardband.web.pages.life_pages import approve_as_typed, life_part, review_part
from guardband.web.pages.policy_views import decide_trial, fields_part, fitting, preview_parts, trial_of, trial_settings
from guardband.web.policy_drafts import PLAIN, Draft, copy_policy, data_of, save_as_next_edition, saved_draft
from guardband.web.workbench import download, filled, free_id, named, page, stamp_of, swap, typed, typed_line, workbench
from guardband.workspace.editions import Edition
from guardband.workspace.new_files import first_sentences, sentences_text

routes = Blueprint("policies", __name__, url_prefix="/policies")


@routes.get("/")
def index() -> str:
    return page("policies.html", items=names_of("policy"))


@routes.post("/")
def create() -> dict[str, Any]:
    """With a `title`, a copy under that name; with the `id` of the source, its next edition."""
    catalogue, source = workbench().catalogue(), named(typed("source"))
    with workbench().saving:
        if title := typed_line("title"):
            path = copy_policy(catalogue, free_id(title, catalogue.index, "rule"), source or "", title)
        elif (source or "").partition("@")[0] == typed_line("id"):
            path = next_draft(document_of("policy", source or "")).path
        else:
            path = guardband.new(typed_line("id"), source=source, workspace=workbench().root)[0]
    return {"go": url_for(".editor", reference=workbench().catalogue().load(path).reference)}


def _posted(reference: str) -> Draft:
    """`base` is the text that the form was made from; the form's changes are applied to it afresh each time."""
    draft, as_text = saved_draft(reference), typed("tab") == "yaml"
    draft.loaded, draft.text = typed("loaded"), typed("yaml" if as_text else "base")
    if not as_text and typed("has_form"):
        draft.text = with_data(draft.text, with_fields(data_of(draft.text), request.form, workbench().lang), "policy")
    if f"template.{PLAIN}" not in request.form:
        draft.templates = _posted_templates(draft, as_text)
        return draft
    text = typed(f"template.{PLAIN}")
    if not as_text and (sentences := fitting(text, "sentences")):
        text = with_data(text, with_sentences(sentences, request.form), "sentences")
    draft.templates = {PLAIN: text}
    return draft


def _posted_templates(draft: Draft, as_text: bool) -> dict[str, str]:
    zones = data_of(draft.text).get("zones")
    outcomes = [zone.get("outcome") for zone in zones if isinstance(zone, dict)] if isinstance(zones, list) else []
    shown = typed("outcomes").split()
    # A zone renamed in the form takes its own sentence along.
    names = [*outcomes, *shown[len(outcomes) :]] if not as_text and len(outcomes) <= len(shown) else shown
    return {
        lang: own_sentences.join(
            {str(name): typed(f"own.{lang}.{old}") for name, old in zip(names, shown, strict=True)},
            typed(f"template.{lang}"),
        )
        for lang in LANGUAGES
        if f"template.{lang}" in request.form
    }


def _earlier_edition(draft: Draft) -> str:
    name = draft.reference.partition("@")[0]
    references = [each for each in draft.catalogue.references() if each.partition("@")[0] == name]
    return dict(zip(references[1:], references, strict=False)).get(draft.reference, "")


@routes.get("/<reference>")
def editor(reference: str) -> str:
    if "@" not in reference:
        reference = workbench().catalogue().find_as_it_is(named(reference) or "").policy.reference
    draft, edition = saved_draft(reference), None
    with suppress(GuardbandError):
        edition = draft.catalogue.load(draft.path)
    parts = preview_parts(draft)
    parts["fields"] = fields_part(draft, "rule", parts)
    return page(
        "policy.html",
        reference=reference,
        name=edition_name(edition, workbench().lang) if edition else reference,
        edition=edition,
        earlier=_earlier_edition(draft),
        locked=bool(edition) and is_locked("policy", reference, draft.path),
        life=life_part(edition) if edition else "",
        stamp=stamp_of(draft.watched()),
        trial=trial_of(edition),
        parts={name: Markup(html) for name, html in parts.items()},
    )


@routes.post("/<reference>")
def edit(reference: str) -> ResponseReturnValue:
    draft, action = _posted(reference), "save" if typed("overwrite") else typed("action")
    if action in ("save", "overwrite", "review", "seal"):
        with workbench().saving:
            return _save(draft, action)
    if action == "save_as_next":
        with workbench().saving:
            return {"go": url_for(".editor", reference=save_as_next_edition(draft))}
    if action == "pdf":
        return _description_as_shown(draft)
    verb, _, argument = action.partition(":")
    if verb in _ACTIONS:
        _ACTIONS[verb](draft, argument)
    parts = preview_parts(draft)
    if action:
        parts["fields"] = fields_part(draft, argument if verb == "tab" else typed("tab"), parts)
    saved = saved_draft(reference)
    changed = (draft.text, draft.templates) != (saved.text, saved.templates)
    return swap(**parts, state=say("web.unsaved", workbench().lang) if changed else "") | {"saved": not changed}


def _save(draft: Draft, action: str) -> ResponseReturnValue:
    if locked := locked_meanwhile("policy", draft.reference, draft.path, "policy"):
        return locked
    if action != "overwrite" and (refused := conflict(draft.watched(), "policy")):
        return refused
    if action == "seal" and not typed_line("approver"):
        raise refusal("workspace.approver_missing")
    draft.save()
    if action == "seal":
        approve_as_typed(document_of("policy", draft.reference))
        return {"go": url_for(".editor", reference=draft.reference)}
    draft = saved_draft(draft.reference)
    parts = preview_parts(draft) | {"state": say("web.saved", workbench().lang)}
    parts["fields"] = fields_part(draft, typed("tab"), parts)
    parts["life"] = life_part(document_of("policy", draft.reference))
    if action == "review":
        parts["dialog"] = review_part(document_of("policy", draft.reference))
    return swap({"stamp": stamp_of(draft.watched())}, **parts) | {"saved": True}


def _accept(draft: Draft, position: str) -> None:
    accept_answers(draft, [int(position)] if position else None)


def _keep_trial(draft: Draft, _: str) -> None:
    catalogue, edition, _problems = draft.tried()
    if edition and (decision := decide_trial(catalogue, edition)) and decision.verdict != "error":
        data = data_of(draft.text)
        example = filled({"set": trial_settings(edition)}) | example_of(trial_of(edition), decision)
        examples = [*data.get("examples", ()), example]
        draft.text = with_data(draft.text, data | {"examples": examples}, "policy")


def _change_rows(draft: Draft, _: str) -> None:
    draft.text = with_data(draft.text, with_action(data_of(draft.text), typed("action")), "policy")


def _start_sentences(draft: Draft, _: str) -> None:
    """Sentences that were typed over a template are kept."""
    if (edition := draft.tried()[1]) is None:
        raise refusal("web.mend_first")
    sentences = first_sentences(edition.policy)
    for lang in sentences.keys() & draft.templates.keys():
        sentences[lang] |= own_sentences.split(draft.templates[lang])[0]
    draft.templates = {PLAIN: sentences_text(sentences)}


def _add_variant(draft: Draft, argument: str) -> None:
    slot, _, name = argument.rpartition(":")
    text, default = draft.templates[PLAIN], data_of(draft.text)["parameters"][name]["default"]
    draft.templates[PLAIN] = with_data(text, with_variant(data_of(text), slot, name, default), "sentences")


_ACTIONS = {
    "accept": _accept,
    "example": _keep_trial,
    "add": _change_rows,
    "remove": _change_rows,
    "sentences": _start_sentences,
    "variant": _add_variant,
}


@routes.get("/<reference>/description.pdf")
def description(reference: str) -> Response:
    return _description(workbench().catalogue().find(named(reference) or ""))


def _description_as_shown(draft: Draft) -> Response:
    """With the changes that are not saved yet."""
    if (edition := draft.tried()[1]) is None:
        raise refusal("web.mend_first")
    return _description(edition)


def _description(edition: Edition) -> Response:
    return download(
        rule_document(DocumentTemplates(workbench().root), edition, Rule(edition.policy), workbench().lang, "pdf"),
        f"{edition.policy.id}-{edition.policy.edition}.pdf",
    )
