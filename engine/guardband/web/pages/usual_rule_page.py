"""The pages that help to choose the laboratory's usual rule, by the questions in `questions.toml`."""

import tomllib
from functools import cache
from pathlib import Path
from typing import Any

from flask import Blueprint, abort, request
from markupsafe import Markup

from guardband.audit.description import describe
from guardband.core.rules.rule import Rule
from guardband.reports.diagrams.zone_diagrams import rule_diagram
from guardband.web.display_names import marked_name
from guardband.web.forms.setting_fields import changed_settings, prefixed, setting_fields
from guardband.web.runs import address_with
from guardband.web.workbench import named, page, swap, typed, workbench
from guardband.workspace.editions import Edition
from guardband.workspace.usual_rule import save_usual_rule, usual_rule

routes = Blueprint("choosing", __name__, url_prefix="/choose")


@cache
def questions() -> dict[str, Any]:
    return tomllib.loads(Path(__file__).with_name("questions.toml").read_text(encoding="utf-8"))


def usual_choices() -> dict[str, str]:
    """The fields of the first page that choose the usual rule. Empty until there is one."""
    reference, usual = usual_rule(workbench().root)
    if reference not in workbench().catalogue().references():
        return {}
    settings = {f"set:{name}": value for name, value in usual.items()}
    return {"rule": f"policy:{reference}", "parameters_of": reference, **settings}


@routes.get("/")
@routes.get("/questions/<name>")
def question(name: str = "") -> str:
    if name and name not in questions():
        abort(404)
    earlier = (key for key, each in questions().items() for answer in each["answers"] if answer.get("next") == name)
    return page("question.html", question=questions()[name or next(iter(questions()))], earlier=next(earlier, None))


def _picture(edition: Edition, settings: dict[str, str]) -> str:
    rule, lang = Rule(edition.policy, settings), workbench().lang
    diagram, caption = rule_diagram(rule, lang)
    return page(
        "policy_diagram.html", diagram=Markup(diagram), caption=caption, described=describe(edition, rule, lang)
    )


@routes.get("/rules/<reference>")
def suggestion(reference: str) -> str:
    edition, lang = workbench().catalogue().find(named(reference) or ""), workbench().lang
    return page(
        "suggestion.html",
        policy=edition.policy,
        name=marked_name(edition, lang),
        fields=setting_fields(edition.policy, {}, lang),
        picture=Markup(_picture(edition, {})),
    )


@routes.post("/rules/<reference>")
def choose(reference: str) -> dict[str, Any]:
    edition = workbench().catalogue().find(named(reference) or "")
    settings = changed_settings(edition.policy, prefixed(request.form, "set:"))
    picture = _picture(edition, settings)
    if typed("action") != "use":
        return swap(diagram=picture)
    save_usual_rule(workbench().root, edition.reference, settings)
    defaults = {f"set:{each.name}": each.value for each in setting_fields(edition.policy, settings, "en")}
    return {"go": address_with(**usual_choices() | defaults)}
