"""The first page: choosing a rule and limits, and giving a file or one result to judge."""

from contextlib import suppress
from typing import Any

from flask import Blueprint, redirect, request, url_for
from flask.typing import ResponseReturnValue
from markupsafe import Markup

from guardband.base.problems import GuardbandError, refusal
from guardband.judging.decider import decide_typed
from guardband.web.display_names import names_of, with_bare_ids
from guardband.web.evaluations import criteria_of, evaluate_run, policy_of, settings_of
from guardband.web.forms.setting_fields import setting_fields
from guardband.web.pages.account_page import account_part, with_corrections_of
from guardband.web.pages.laboratory_page import is_named
from guardband.web.pages.signature_pages import checked_report
from guardband.web.pages.usual_rule_page import usual_choices
from guardband.web.pages.verdict_pages import explained, results_part, verdict_filter
from guardband.web.runs import (
    Run,
    earlier_run,
    forget_runs,
    forget_typed_over,
    keep_run,
    kept_run,
    latest_key,
    leave_run,
    posted_run,
    recent_files,
)
from guardband.web.workbench import filled, named, page, swap, workbench
from guardband.workspace.lookup import files_of_kind

routes = Blueprint("evaluating", __name__)
_TYPED_FIELDS = ("parameter", "result", "uncertainty", "unit", "limit")


@routes.get("/")
def start() -> str:
    leave_run()
    return _page(Run("", b"", _first_choices() | filled({"limits": named(request.args.get("limits"))})))


def _first_choices() -> dict[str, str]:
    """The usual rule, with the limits of the last report if that was issued under it; or the only contract there is."""
    usual, catalogue = usual_choices(), workbench().catalogue()
    for last in workbench().reports()[-1:]:
        if list(catalogue.index_of("contract")) == [last.contract]:
            return {"rule": f"contract:{last.contract}"}
        if not last.contract and usual.get("parameters_of") in last.policies:
            names = {each.partition("@")[0] for each in last.specifications}
            offered = with_bare_ids(names_of("specification"), only_dated=True)
            in_use = [each for each in offered if each.offered and {each.reference.partition("@")[0]} == names]
            approved = [each.reference for each in in_use if not each.listed or each.listed.approver]
            return usual | {"limits": "".join(approved[-1:] or [each.reference for each in in_use[:1]])}
    return usual


@routes.get("/latest")
def latest() -> ResponseReturnValue:
    return redirect(url_for(".resume", key=key) if (key := latest_key()) else url_for(".start"))


@routes.get("/runs/<key>")
def resume(key: str) -> str:
    html = _page(run := kept_run(key))
    _keep(run)
    return html


def _keep(run: Run) -> str:
    return keep_run(run, judged=run.key in workbench().evaluations)


@routes.post("/runs/forget")
def forget() -> dict[str, Any]:
    forget_runs()
    return {"go": url_for(".start")}


def _page(run: Run) -> str:
    parts = _parts(run) | {"parameters": _parameters(run)}
    return page(
        "evaluate.html",
        run=run,
        typed_fields=_TYPED_FIELDS,
        items=with_bare_ids(names_of("contract", "policy", "specification"), only_dated=True),
        layouts=[(name, name) for name in files_of_kind(workbench().catalogue(), "layout")],
        parts={name: Markup(html) for name, html in parts.items()},
        recent=recent_files(),
        is_named=is_named(),
    )


@routes.post("/evaluate")
def evaluate() -> dict[str, Any]:
    run, earlier = posted_run(), earlier_run()
    run = with_corrections_of(earlier, run) if earlier and run.chosen("rule") else run
    parts = _parts(run)
    if run.chosen("parameters_of") != run.chosen("rule").partition(":")[2]:
        parts["parameters"] = _parameters(run)
    if earlier:
        forget_typed_over(earlier, run)
    key = _keep(run)
    values = {"run": key if run.name else "", "earlier": ""}
    return swap(values, **parts) | {"address": url_for(".resume", key=key, **verdict_filter())}


def _parameters(run: Run) -> str:
    fields = []
    with suppress(GuardbandError):
        if policy := policy_of(run):
            fields = setting_fields(policy, settings_of(run, policy), workbench().lang)
    return page("parameters.html", fields=fields, reference=run.chosen("rule").partition(":")[2])


def _parts(run: Run) -> dict[str, str]:
    """A fault takes the place of the verdicts, so that earlier ones never stand under a new choice."""
    parts, failed = {"reading": "", "results": "", "one": ""}, False
    if checked := checked_report(run):
        return parts | {"results": checked}
    try:
        if not run.name:
            parts["one"] = _one_result(run)
        elif not run.content.strip():
            raise refusal("web.empty_upload", name=run.name)
        elif not run.chosen("rule"):
            parts["results"] = page("waiting.html")
        else:
            parts["results"] = results_part(evaluate_run(run))
    except GuardbandError as error:
        parts["results" if run.name else "one"] = page("not_judged.html", problems=error.problems)
        failed = True
    if run.content.strip() and run.chosen("rule"):
        parts["reading"] = account_part(run, failed=failed)
    return parts


def _one_result(run: Run) -> str:
    fields = {name: text for name in _TYPED_FIELDS if (text := run.chosen(f"one.{name}").strip())}
    if "result" not in fields:
        return ""
    if not run.chosen("rule"):
        return page("waiting.html")
    return page("one_result.html", **explained(decide_typed(criteria_of(run), fields)))
