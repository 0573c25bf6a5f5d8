"""Contracts: who has which rule and when, a new contract, an amendment, and a rule's description for the client."""

import re
from pathlib import Path
from typing import Any

from flask import Blueprint, Response, abort, request, url_for

from guardband.checking.check import check_file
from guardband.checking.contracts import contract_problems
from guardband.decision.rule import Rule
from guardband.documents.layouts import DocumentLayouts
from guardband.documents.pages import rule_document
from guardband.formulas.operators import write_value
from guardband.outputs.agreements import timeline
from guardband.outputs.labels import settings_text
from guardband.problems import GuardbandError, refusal
from guardband.quantities.names import fold
from guardband.requirements.contract import Contract, ContractRule, build_contract, read_contract
from guardband.storage import write_text
from guardband.web.workbench import download, named, page, require_unchanged, stamp_of, swap, typed, workbench
from guardband.workspace.authoring import add_schemas
from guardband.workspace.lookup import files_of_kind, find_file
from guardband.yamlfiles.document import parse_document
from guardband.yamlfiles.editing import with_data

routes = Blueprint("contracts", __name__, url_prefix="/contracts")
_BLANK = "# yaml-language-server: $schema=../schemas/contract.schema.json\nformat: 1\n"


def _contract(name: str) -> Contract:
    path = find_file(workbench().root, "contract", named(name) or "")
    return read_contract(path)


@routes.get("/")
def index() -> str:
    items = workbench().listed("contract")
    return page(
        "contracts.html",
        items=items,
        timelines={item.id: timeline(_contract(item.id), workbench().lang) for item in items if not item.problem},
    )


def _choices() -> dict[str, Any]:
    catalogue, lang = workbench().catalogue(), workbench().lang
    policies = [item for item in workbench().listed("policy") if not item.problem]
    defaults = {
        item.reference: settings_text(Rule(catalogue.load(item.path).policy).settings, lang) for item in policies
    }
    return {"policies": policies, "defaults": defaults, "specifications": workbench().listed("specification")}


def _row(rule: ContractRule) -> dict[str, Any]:
    return {
        "parameter": "; ".join(rule.parameters),
        "limit": " ".join(rule.limits),
        "columns": "; ".join(f"{header} = {' | '.join(values)}" for header, values in rule.columns),
        "policy": rule.choice.policy,
        "settings": "; ".join(f"{name} = {write_value(value)}" for name, value in rule.choice.settings),
    }


@routes.get("/+")
def blank() -> str:
    return page("contract_new.html", rows=[{}], **_choices())


@routes.get("/<name>")
def detail(name: str) -> str:
    contract = _contract(name)
    last = contract.periods[-1]
    problems = check_file(workbench().catalogue(), contract.path)
    return page(
        "contract.html",
        contract=contract,
        timeline=timeline(contract, workbench().lang),
        problems=problems,
        stamp=stamp_of([contract.path]),
        rows=list(map(_row, last.rules)),
        specification=last.specification,
        **_choices(),
    )


def _pairs(text: str) -> dict[str, str]:
    pairs = [part.partition("=") for part in text.split(";") if part.strip()]
    if any(not name.strip() or not equals for name, equals, _ in pairs):
        raise refusal("web.needs_pairs", text=text)
    return {name.strip(): value.strip() for name, _, value in pairs}


def _one_or_more(texts: list[str]) -> str | list[str]:
    given = [text.strip() for text in texts if text.strip()]
    return given[0] if len(given) == 1 else given


def _rules() -> list[dict[str, Any]]:
    rules = []
    for parameter, limit, columns, policy, settings in zip(
        *map(request.form.getlist, ("parameter", "limit", "columns", "policy", "settings")), strict=True
    ):
        matched = {header: _one_or_more(values.split("|")) for header, values in _pairs(columns).items()}
        when = {
            "parameter": _one_or_more(parameter.split(";")),
            "limit": _one_or_more(limit.split()),
            "columns": matched,
        }
        values = {
            name: {"true": True, "false": False}.get(value, re.sub(r"^(-?[0-9]+),([0-9]+)$", r"\1.\2", value))
            for name, value in _pairs(settings).items()
        }
        rules.append(_filled({"when": _filled(when), "policy": policy, "set": values}))
    return rules


def _filled(fields: dict[str, Any]) -> dict[str, Any]:
    return {key: value for key, value in fields.items() if value}


def _write(path: Path, text: str, data: dict[str, Any], replace: bool) -> dict[str, Any]:
    text = with_data(text, data, "contract")
    contract = build_contract(parse_document(text, path.name), path)
    if errors := [
        problem for problem in contract_problems(workbench().catalogue(), contract) if problem.severity == "error"
    ]:
        raise GuardbandError(*errors)
    write_text(path, text, replace=replace)
    add_schemas(workbench().root)
    return {"go": url_for(".detail", name=contract.id)}


@routes.post("/+")
def create() -> dict[str, Any]:
    fields = {
        key: typed(key).strip()
        for key in ("client", "reference", "valid_from", "valid_until", "language", "specification")
    }
    with workbench().saving:
        stem = "-".join(re.findall("[a-z0-9]+", fold(fields["client"])))[:50] or "contract"
        taken = {
            *files_of_kind(workbench().root, "contract"),
            *(path.stem for path in workbench().root.glob("contracts/*")),
        }
        name = next(
            name for name in (stem, *(f"{stem}-{number}" for number in range(2, len(taken) + 3))) if name not in taken
        )
        data = _filled({"format": "1", "id": name, **fields, "rules": _rules()})
        return _write(workbench().root / "contracts" / f"{name}.yaml", _BLANK, data, replace=False)


@routes.post("/<name>")
def amend(name: str) -> dict[str, Any]:
    with workbench().saving:
        contract = _contract(name)
        try:
            require_unchanged([contract.path])
        except GuardbandError as error:
            # The page now shows the contract as it is, so a second try knowingly builds on that.
            parts = {
                "alert": page("problems.html", problems=error.problems),
                "timeline": page("timeline.html", name=name, timeline=timeline(contract, workbench().lang)),
            }
            return swap({"stamp": stamp_of([contract.path])}, **parts)
        specification = "" if typed("specification") == contract.periods[-1].specification else typed("specification")
        amendment = {"from": typed("from"), "reference": typed("reference").strip(), "specification": specification}
        data = contract.document.data
        amendments = [*data.get("amendments", ()), _filled(amendment | {"rules": _rules()})]
        return _write(contract.path, contract.document.text, data | {"amendments": amendments}, replace=True)


@routes.get("/<name>/<int:at>/<int:number>.pdf")
def description(name: str, at: int, number: int) -> Response:
    contract = _contract(name)
    if at >= len(contract.periods) or number >= len(contract.periods[at].rules):
        abort(404)
    choice = contract.periods[at].rules[number].choice
    edition = workbench().catalogue().find(choice.policy, contract.periods[at].first)
    rule = Rule(edition.policy, dict(choice.settings), choice.place)
    content = rule_document(
        DocumentLayouts(workbench().root), edition, rule, contract.language or workbench().lang, "pdf", contract
    )
    return download(content, f"{contract.id}-{edition.policy.id}.pdf")
