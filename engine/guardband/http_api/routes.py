"""The routes of the HTTP API, as one table that both the server and its OpenAPI document are made from."""

import json
import re
import threading
from collections.abc import Callable
from dataclasses import asdict, dataclass
from functools import partial
from io import BytesIO
from pathlib import Path
from typing import Any

from flask import g, request

from guardband.api.arguments import language, open_catalogue
from guardband.api.file_functions import evaluate
from guardband.api.register_functions import issue_as_ordered
from guardband.api.workspace_functions import diff
from guardband.base.problems import GuardbandError, Problem, did_you_mean, refusal
from guardband.base.yaml_schema import schema_of
from guardband.core.quantities.result import typed_texts
from guardband.http_api.bodies import Arguments, refused
from guardband.http_api.loaded_criteria import criteria_for
from guardband.judging.decider import decide_typed
from guardband.judging.decision import error_of
from guardband.records.amendment import as_issued
from guardband.records.issue import Order
from guardband.records.issued_reports import (
    IssuedReport,
    ReportFilter,
    latest_signed,
    report_keyed,
    reports_in,
    stored_bytes,
)
from guardband.records.listing import listing
from guardband.records.register import Register
from guardband.workspace.lookup import files_of_kind
from guardband.workspace.seals import KINDS, digest_of

IDEMPOTENCY_KEY = "[!-~]{1,200}"
_RULE = "policy contract limits methods date decimal_mark lang"
_RESULT = "uncertainty limit k dof unit limit_unit loq ulq loq_uncertainty ulq_uncertainty parameter sample requirement"
_TABLE = f"{_RULE} settings requirement samples layout columns"
_ORDER = "opinions_by number client accept amends reason"
_ISSUE = f"{_TABLE} {_ORDER} form annex_to details show item round side_by_side"
# Issuing is safe without its lock, but the loser of a race for the next number has to set its document again.
_deciding, _issuing = threading.Lock(), threading.Lock()


@dataclass(frozen=True)
class Route:
    """One operation. `answer` is given the workspace and the arguments, and `gives` names its schema, or is `pdf`.

    A POST takes its `arguments` as JSON, and those of an `upload` as a form. A GET takes them from the address.
    """

    method: str
    path: str
    summary: str
    answer: Callable[..., Any]
    gives: str
    arguments: Arguments
    upload: Arguments | None = None
    issues: bool = False


def _decide(root: Path, settings: dict[str, Any] | None = None, extra: Any = None, **given: Any) -> dict[str, Any]:
    options = {name: given.pop(name) for name in _RULE.split() if name in given}
    with _deciding:
        decision = decide_typed(criteria_for(root, options, settings or {}), typed_texts(given), extra)
    if error := error_of(decision):
        raise GuardbandError(Problem(error))
    return decision.to_dict()


def _evaluate(root: Path, results: Any, **options: Any) -> dict[str, Any]:
    evaluation, most = evaluate(results, workspace=root, **options), schema_of("arguments")["properties"]["results"]
    if len(evaluation) > most["maxItems"]:
        raise refusal("service.too_many_results", most=most["maxItems"], count=len(evaluation))
    return {
        "decisions": [each.to_dict() for each in evaluation],
        "conclusions": [each.to_dict() for each in evaluation.conclusions()],
        "notices": evaluation.notices,
    }


def _issue(root: Path, results: Any, **options: Any) -> dict[str, Any]:
    """Each key has Idempotency-Keys of its own. A request that was refused does not use one up."""
    if not re.fullmatch(IDEMPOTENCY_KEY, repeated := request.headers.get("Idempotency-Key", "")):
        raise refused(400, "service.idempotency_key_needed")
    content = digest_of(results.getvalue()) if isinstance(results, BytesIO) else results
    asked = digest_of(json.dumps([content, options], sort_keys=True, default=str).encode())
    said = {name: options.pop(name) for name in f"by {_ORDER}".split() if name in options}
    said["accept"] = tuple(said.get("accept", ()))
    order = Order(**said, strict=True, key=f"api:{g.key.name}:{repeated}", request=asked, api_key=g.key.name)
    with _issuing:
        report = report_keyed(Register(root).entries(), order.key) or issue_as_ordered(results, order, root, options)
    if report.request != asked:
        raise refusal("service.idempotency_key_used", number=report.number)
    return _as_data(report)


def _as_data(report: IssuedReport) -> dict[str, Any]:
    address = f"{request.script_root}/v1/reports/{report.position}/pdf"
    return report.to_dict() | {"entry": report.position, "document": address, "notices": report.notices}


def _last_entry(report: IssuedReport) -> int:
    return max(each.position for each in (report, report.withdrawal, *report.signed_copies) if each)


def _reports(root: Path, count: int = 100, **search: Any) -> dict[str, Any]:
    """A report that is withdrawn or signed moves to the end, so that a client who goes on from `next` learns of it."""
    first = search.pop("from", 1)
    found = sorted(reports_in(Register(root).entries(), ReportFilter(**search)), key=_last_entry)
    found = [each for each in found if _last_entry(each) >= first]
    page = found[: int(count)]
    following = _last_entry(page[-1]) + 1 if page else int(first)
    return {"reports": list(map(_as_data, page)), "next": following, "more": len(found) > len(page)}


def _report_at(root: Path, entry: int) -> IssuedReport:
    for report in reports_in(Register(root).entries(), ReportFilter()):
        if report.position == entry:
            return report
    raise refused(404, "service.not_found")


def _report(root: Path, entry: int) -> dict[str, Any]:
    report = _report_at(root, entry)
    return _as_data(report) | {"decisions": as_issued(Register(root), report)[1]}


def _pdf(root: Path, entry: int, signed_copy: bool = False) -> bytes:
    report = _report_at(root, entry)
    kept = latest_signed(report) if signed_copy else report
    return stored_bytes(Register(root), kept, kept.document)


def _listed(kind: str, root: Path, lang: str | None = None) -> list[dict[str, Any]]:
    items = listing(open_catalogue(root), language(lang), [kind])
    return [{name: None if value == "" else value for name, value in asdict(item).items()} for item in items]


def _diff(root: Path, old: str, new: str, lang: str | None = None) -> dict[str, Any]:
    """To `diff`, a name that is no id may be a file's."""
    catalogue = open_catalogue(root)
    known = {name.partition("@")[0] for kind in KINDS for name in files_of_kind(catalogue, kind)}
    for name in (old, new):
        if name.partition("@")[0] not in known:
            raise refusal("workspace.no_policy", None, did_you_mean(name, sorted(known)), name=name)
    return diff(old, new, lang=lang, workspace=root).to_dict()


_in_texts = partial(Arguments, as_texts=True)
ROUTES = (
    Route(
        "POST", "/decide", "Decide one result", _decide, "decision",
        Arguments(f"{_RESULT} extra {_RULE} settings", "result"),
    ),
    Route(
        "POST", "/evaluate", "Decide many results, and conclude on each sample", _evaluate, "evaluation",
        Arguments(_TABLE, "results"), _in_texts(f"{_TABLE} sheet encoding", "file"),
    ),
    Route(
        "POST", "/reports", "Issue a report, strictly", _issue, "report",
        Arguments(_ISSUE, "results by"), _in_texts(f"{_ISSUE} sheet encoding", "file by"), issues=True,
    ),
    Route("GET", "/reports", "List the reports", _reports, "reports", _in_texts("from count number client")),
    Route("GET", "/reports/{entry}", "Get a report with its decisions", _report, "report", _in_texts()),
    Route("GET", "/reports/{entry}/pdf", "Get a report's PDF", _pdf, "pdf", _in_texts("signed_copy")),
    *(
        Route("GET", f"/{folder}", f"List the {folder}", partial(_listed, kind), "list", _in_texts("lang"))
        for kind, folder in KINDS.items()
    ),
    Route("POST", "/diff", "Compare two editions or contracts", _diff, "diff", Arguments("lang", "old new")),
)  # fmt: skip
