"""The pages for contracts: listing, making, amending, correcting and printing them."""

from contextlib import suppress
from pathlib import Path
from typing import Any

from flask import Blueprint, Response, abort, request, url_for
from markupsafe import Markup

from guardband.audit.agreement import timeline
from guardband.audit.check.checker import check_file
from guardband.audit.check.requirement_checks import contract_problems
from guardband.base.messages import say, some_of
from guardband.base.problems import GuardbandError, refusal
from guardband.base.storage import write_text
from guardband.base.yaml_document import parse_document
from guardband.base.yaml_editor import with_data
from guardband.core.quantities.number_text import write_value
from guardband.core.rules.rule import Rule
from guardband.records.issued_under import IssuedUnder
from guardband.reports.content.rule_documents import agreement_document, rule_document
from guardband.reports.render.document_templates import DocumentTemplates
from guardband.requirements.contract import Contract, ContractRule, Period, build_contract, read_contract
from guardband.web.controls import by_control, typed_into_form
from guardband.web.display_names import edition_name, names_by_reference, names_of, with_bare_ids
from guardband.web.document_life import conflict, document_of
from guardband.web.forms.contract_form import rules_part, typed_rules, with_action
from guardband.web.forms.setting_fields import setting_fields
from guardband.web.pages.life_pages import life_part
from guardband.web.pages.usual_rule_page import usual_choices
from guardband.web.workbench import download, filled, free_id, page, stamp_of, swap, typed, typed_line, workbench
from guardband.workspace.lookup import files_of_kind
from guardband.workspace.new_files import add_schemas
from guardband.workspace.seals import digest_of_data

routes = Blueprint("contracts", __name__, url_prefix="/contracts")
_BLANK = "# yaml-language-server: $schema=../schemas/contract.schema.json\nformat: 1\n"
# The fields of a contract's first terms that may change once a report was issued under them, and the others.
_FREE = ("valid_from", "valid_until", "language")
_PARTIES = ("client", "reference", "deciding_date")


def _contract(name: str) -> Contract:
    return read_contract(document_of("contract", name).path)


@routes.get("/")
def index() -> str:
    return page("contracts.html", items=names_of("contract"))


@routes.get("/<name>")
def detail(name: str) -> str:
    contract, document, issued = _contract(name), document_of("contract", name), IssuedUnder(workbench().root)
    return page(
        "contract.html",
        contract=contract,
        life=life_part(document),
        timeline=_timeline(contract, issued),
        problems=[
            *issued.warnings(document),
            *map(by_control(contract.document), check_file(workbench().catalogue(), contract.path)),
        ],
    )


def _form(task: str, action: str, terms: dict[str, Any], contract: Contract | None = None, **fixed: bool) -> str:
    return page(
        "contract_form.html",
        task=task,
        action=action,
        terms=terms,
        contract=contract,
        stamp=stamp_of([contract.path]) if contract else "",
        specifications=with_bare_ids(names_of("specification")),
        rules=Markup(rules_part(terms["rules"], terms.get("specification", ""))),
        **fixed,
    )


def _what_is_fixed(contract: Contract, at: int) -> dict[str, bool]:
    """Whether reports were issued under this contract at all, and under the terms of its period `at`."""
    if at >= len(contract.periods):
        abort(404)
    issued = IssuedUnder(workbench().root)
    is_fixed = bool(issued.under_terms(contract, contract.periods[at]))
    return {"is_used": bool(issued.naming("contract", contract.id)), "is_fixed": is_fixed}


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
    fixed = _what_is_fixed(contract := _contract(name), at)
    data, task = contract.document.data, "correct_amendment" if at else "correct_contract"
    terms = data["amendments"][at - 1] | _in_force(contract, at) if at else data
    return _form(task, url_for(".correct", name=name, at=at), terms, contract, **fixed)


@routes.post("/+/rules")
def rules() -> dict[str, Any]:
    return swap(rules=rules_part(with_action(typed_rules(), typed("action")), typed("specification")))


def _write(path: Path, text: str, data: dict[str, Any], *, replace: bool = True) -> dict[str, Any]:
    if replace and not typed("confirmed") and (refused := conflict([path], "contract")):
        return refused
    text = with_data(text, filled(data), "contract")
    with typed_into_form(document := parse_document(text, path.name)):
        contract = build_contract(document, path)
        problems = contract_problems(workbench().catalogue(), contract)
        if errors := [problem for problem in problems if problem.severity == "error"]:
            raise GuardbandError(*errors)
    if replace and (refused := _touching_reports(contract, path)):
        return refused
    write_text(path, text, replace=replace)
    add_schemas(workbench().root)
    return {"go": url_for(".detail", name=contract.id)}


def _touching_reports(contract: Contract, path: Path) -> dict[str, Any] | None:
    """Terms that were issued under cannot be rewritten. Dates that move issued results need a second press."""
    issued = IssuedUnder(workbench().root)
    known = set(map(repr, issued.contract_changes(read_contract(path))))
    changes = [each for each in issued.contract_changes(contract) if repr(each) not in known]
    for change in (each for each in changes if each.code == "terms_rewritten"):
        raise refusal("web.terms_issued_under", numbers=change.arguments["numbers"])
    confirmation = digest_of_data([stamp_of([path]), repr(changes)])
    if typed("confirmed") not in ("", confirmation):
        raise refusal("web.changed_since_shown")
    if changes and not typed("confirmed"):
        return swap(alert=page("touched.html", changes=changes, confirmation=confirmation))
    return None


def _typed_rules() -> list[dict[str, Any]]:
    rules = typed_rules()
    for number in (number for number, rule in enumerate(rules[:-1], 1) if "when" not in rule):
        raise refusal("web.exception_is_empty", number=number)
    return rules


def _typed_head(data: dict[str, Any], *, is_used: bool = False, is_fixed: bool = False) -> dict[str, Any]:
    """A field that the form does not have stays as it is."""
    keys = (*_FREE, *(() if is_used else _PARTIES), *(() if is_fixed else ("specification",)))
    data = data | {key: typed_line(key) for key in keys if key in request.form}
    if "client_address" in request.form:
        data["details"] = filled(data.get("details", {}) | {"client_address": typed_line("client_address")})
    return data if is_fixed else data | {"rules": _typed_rules()}


def _typed_amendment(contract: Contract, at: int) -> dict[str, Any]:
    """It follows the period `at`."""
    specification = "" if typed("specification") == contract.periods[at].specification else typed("specification")
    fields = {"from": typed("from"), "reference": typed_line("reference"), "specification": specification}
    return filled(fields | {"rules": _typed_rules()})


@routes.post("/+")
def create() -> dict[str, Any]:
    root = workbench().root
    with workbench().saving:
        taken = {*files_of_kind(workbench().catalogue(), "contract"), *(path.stem for path in root.glob("contracts/*"))}
        name = free_id(typed_line("client"), taken, "contract")
        data = _typed_head({"format": "1", "id": name})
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
        fixed = _what_is_fixed(contract := _contract(name), at)
        data, amendments = contract.document.data, list(contract.document.data.get("amendments", ()))
        if fixed["is_fixed"] and (typed("action") == "delete" or typed_rules()):
            raise refusal("web.terms_fixed")
        if not at:
            return _write(contract.path, contract.document.text, _typed_head(data, **fixed))
        if fixed["is_fixed"]:
            amendments[at - 1] = amendments[at - 1] | {"from": typed("from")}
        else:
            amendments[at - 1 : at] = [] if typed("action") == "delete" else [_typed_amendment(contract, at - 1)]
        return _write(contract.path, contract.document.text, data | {"amendments": amendments})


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
        name = edition_name(edition, lang)
        name = name if "@" in rule.choice.policy else say("web.edition_in_force", lang, name=edition.policy.title[lang])
        row |= {"name": name, "reference": edition.policy.reference, "draft": not edition.seal}
    return row


def _timeline(contract: Contract, issued: IssuedUnder) -> list[dict[str, Any]]:
    names = names_by_reference("specification")
    return [
        shown
        | {
            "specification": names.get(period.specification, period.specification),
            "rules": [_rule(rule, period) for rule in period.rules],
            "reports": some_of([each.number for each in issued.under_terms(contract, period)]),
        }
        for period, shown in zip(contract.periods, timeline(contract, workbench().lang), strict=True)
    ]
