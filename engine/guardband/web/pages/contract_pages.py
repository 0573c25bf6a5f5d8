"""The pages for contracts: listing, making, amending, correcting, deleting and printing them."""

from contextlib import suppress
from pathlib import Path
from typing import Any

from flask import Blueprint, Response, abort, url_for
from markupsafe import Markup

from guardband.audit.agreement import timeline
from guardband.audit.check.checker import check_file
from guardband.audit.check.requirement_checks import contract_problems
from guardband.base.problems import GuardbandError, refusal
from guardband.base.storage import permitted, write_text
from guardband.base.yaml_document import parse_document
from guardband.base.yaml_editor import with_data
from guardband.core.quantities.number_text import write_value
from guardband.core.rules.rule import Rule
from guardband.reports.content.rule_documents import agreement_document, rule_document
from guardband.reports.render.document_templates import DocumentTemplates
from guardband.requirements.contract import Contract, ContractRule, Period, build_contract, read_contract
from guardband.web.display_names import edition_name, names_by_reference, names_of
from guardband.web.forms.contract_form import rules_part, typed_rules, with_action
from guardband.web.forms.setting_fields import setting_fields
from guardband.web.pages.usual_rule_page import usual_choices
from guardband.web.workbench import download, filled, free_id, named, page, stamp_of, swap, typed, typed_line, workbench
from guardband.workspace.lookup import files_of_kind, find_file
from guardband.workspace.new_files import add_schemas

routes = Blueprint("contracts", __name__, url_prefix="/contracts")
_BLANK = "# yaml-language-server: $schema=../schemas/contract.schema.json\nformat: 1\n"
_HEAD = ("client", "reference", "valid_from", "valid_until", "language", "specification")


def _contract(name: str) -> Contract:
    return read_contract(find_file(workbench().root, "contract", named(name) or ""))


def _issued_under(contract: Contract) -> int:
    return sum(report.contract == contract.id for report in workbench().reports())


def _unused(name: str) -> Contract:
    if _issued_under(contract := _contract(name)):
        raise refusal("web.contract_in_use")
    return contract


@routes.get("/")
def index() -> str:
    items = workbench().listed("contract")
    contracts = {item.id: _contract(item.id) for item in items if not item.problem}
    timelines = {name: timeline_of(contract) for name, contract in contracts.items()}
    return page("contracts.html", items=items, contracts=contracts, timelines=timelines)


@routes.get("/<name>")
def detail(name: str) -> str:
    contract = _contract(name)
    return page(
        "contract.html",
        contract=contract,
        timeline=timeline_of(contract),
        problems=check_file(workbench().catalogue(), contract.path),
        issued=_issued_under(contract),
        stamp=stamp_of([contract.path]),
    )


def _form(task: str, action: str, terms: dict[str, Any], contract: Contract | None = None) -> str:
    return page(
        "contract_form.html",
        task=task,
        action=action,
        terms=terms,
        contract=contract,
        stamp=stamp_of([contract.path]) if contract else "",
        specifications=names_of("specification"),
        rules=Markup(rules_part(terms["rules"], terms.get("specification", ""))),
    )


def _in_force(contract: Contract, at: int) -> dict[str, Any]:
    """What an amendment leaves out stays as it was."""
    data = contract.document.data
    terms = {key: data[key] for key in ("specification", "rules") if key in data}
    for amendment in data.get("amendments", [])[:at]:
        terms |= {key: amendment[key] for key in ("specification", "rules") if key in amendment}
    return terms


@routes.get("/+")
def blank() -> str:
    usual = usual_choices()
    settings = {key.removeprefix("set:"): value for key, value in usual.items() if key.startswith("set:")}
    rule = {"policy": usual.get("parameters_of", ""), "set": settings}
    return _form("new_contract", url_for(".create"), {"language": workbench().lang, "rules": [rule]})


@routes.get("/<name>/amendment")
def blank_amendment(name: str) -> str:
    contract = _contract(name)
    return _form("amend", url_for(".amend", name=name), _in_force(contract, len(contract.periods)), contract)


@routes.get("/<name>/terms/<int:at>")
def correction(name: str, at: int) -> str:
    contract = _unused(name)
    if at >= len(contract.periods):
        abort(404)
    data, task = contract.document.data, "correct_amendment" if at else "correct_contract"
    terms = data["amendments"][at - 1] | _in_force(contract, at) if at else data
    return _form(task, url_for(".correct", name=name, at=at), terms, contract)


@routes.post("/+/rules")
def rules() -> dict[str, Any]:
    return swap(rules=rules_part(with_action(typed_rules(), typed("action")), typed("specification")))


def _write(path: Path, text: str, data: dict[str, Any], *, replace: bool = True) -> dict[str, Any]:
    if replace and typed("stamp") != (stamp := stamp_of([path])):
        return swap({"stamp": stamp}, alert=page("conflict.html"))
    text = with_data(text, filled(data), "contract")
    contract = build_contract(parse_document(text, path.name), path)
    problems = contract_problems(workbench().catalogue(), contract)
    if errors := [problem for problem in problems if problem.severity == "error"]:
        raise GuardbandError(*errors)
    write_text(path, text, replace=replace)
    add_schemas(workbench().root)
    return {"go": url_for(".detail", name=contract.id)}


def _typed_head() -> dict[str, Any]:
    return {key: typed_line(key) for key in _HEAD} | {"rules": typed_rules()}


def _typed_amendment(contract: Contract, at: int) -> dict[str, Any]:
    """It follows the period `at`."""
    specification = "" if typed("specification") == contract.periods[at].specification else typed("specification")
    fields = {"from": typed("from"), "reference": typed_line("reference"), "specification": specification}
    return filled(fields | {"rules": typed_rules()})


@routes.post("/+")
def create() -> dict[str, Any]:
    root = workbench().root
    with workbench().saving:
        taken = {*files_of_kind(root, "contract"), *(path.stem for path in root.glob("contracts/*"))}
        name = free_id(typed_line("client"), taken, "contract")
        data = {"format": "1", "id": name, **_typed_head()}
        return _write(root / "contracts" / f"{name}.yaml", _BLANK, data, replace=False)


@routes.post("/<name>")
def amend(name: str) -> dict[str, Any]:
    with workbench().saving:
        contract = _contract(name)
        data = contract.document.data
        amendments = [*data.get("amendments", ()), _typed_amendment(contract, -1)]
        return _write(contract.path, contract.document.text, data | {"amendments": amendments})


@routes.post("/<name>/terms/<int:at>")
def correct(name: str, at: int) -> dict[str, Any]:
    with workbench().saving:
        contract = _unused(name)
        if at >= len(contract.periods):
            abort(404)
        data, amendments = contract.document.data, list(contract.document.data.get("amendments", ()))
        if at:
            amendments[at - 1 : at] = [] if typed("action") == "delete" else [_typed_amendment(contract, at - 1)]
        return _write(
            contract.path, contract.document.text, data | ({"amendments": amendments} if at else _typed_head())
        )


@routes.post("/<name>/delete")
def delete(name: str) -> dict[str, Any]:
    with workbench().saving:
        contract = _unused(name)
        if typed("stamp") != stamp_of([contract.path]):
            raise refusal("web.changed_since_shown")
        permitted(contract.path, writing=True).unlink()
    return {"go": url_for(".index")}


@routes.get("/<name>/agreement.pdf")
def agreement(name: str) -> Response:
    contract = _contract(name)
    content = agreement_document(workbench().catalogue(), contract.path, contract.language or workbench().lang, "pdf")
    return download(content, f"{contract.id}.pdf")


@routes.get("/<name>/<int:at>/<int:number>.pdf")
def description(name: str, at: int, number: int) -> Response:
    contract = _contract(name)
    if at >= len(contract.periods) or number >= len(contract.periods[at].rules):
        abort(404)
    choice = contract.periods[at].rules[number].choice
    edition = workbench().catalogue().find(choice.policy, contract.periods[at].first)
    rule = Rule(edition.policy, dict(choice.settings), choice.place)
    content = rule_document(
        DocumentTemplates(workbench().root), edition, rule, contract.language or workbench().lang, "pdf", contract
    )
    return download(content, f"{contract.id}-{edition.policy.id}.pdf")


def _rule(rule: ContractRule, period: Period) -> dict[str, Any]:
    row: dict[str, Any] = {"rule": rule, "name": rule.choice.policy}
    with suppress(GuardbandError):
        edition, lang = workbench().catalogue().find(rule.choice.policy, period.first), workbench().lang
        given = {name: write_value(value) for name, value in rule.choice.settings}
        row["settings"] = [field for field in setting_fields(edition.policy, given, lang) if field.changed]
        row |= {"name": edition_name(edition, lang), "reference": edition.policy.reference, "draft": not edition.seal}
    return row


def timeline_of(contract: Contract) -> list[dict[str, Any]]:
    names = names_by_reference("specification")
    return [
        shown
        | {
            "specification": names.get(period.specification, period.specification),
            "rules": [_rule(rule, period) for rule in period.rules],
        }
        for period, shown in zip(contract.periods, timeline(contract, workbench().lang), strict=True)
    ]
