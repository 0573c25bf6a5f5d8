"""The Python API for a workspace's files: listing, starting, checking, showing, comparing and sealing."""

from contextlib import nullcontext, suppress
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

from guardband.api.arguments import Name, Settings, language, make_request, open_catalogue, reference_of
from guardband.base.problems import GuardbandError, refusal
from guardband.base.storage import REGISTER, atomic
from guardband.core.rules.rule import Rule
from guardband.requirements.contract import read_contract
from guardband.workspace.catalogue import Catalogue
from guardband.workspace.lookup import identify, kind_of
from guardband.workspace.seals import KINDS, Seal

if TYPE_CHECKING:
    from guardband.audit.check.checker import Findings
    from guardband.audit.diff.comparison import Comparison
    from guardband.records.listing import Listed
    from guardband.records.verification import Progress


def list_workspace(
    *, lang: str | None = None, workspace: Name | None = None, output: Name | None = None, all: bool = False
) -> list["Listed"]:
    """Every controlled document, shipped policies included.

    `output` (.pdf or .html) gets the master list: the laboratory's own documents, or with `all` these items.
    """
    from guardband.records.listing import listing

    catalogue, lang = open_catalogue(workspace), language(lang)
    items = listing(catalogue, lang)
    if output is not None:
        from guardband.records.master_list import master_list
        from guardband.reports.output import format_of
        from guardband.reports.render.document_templates import DocumentTemplates

        listed, form = [each for each in items if all or each.own], format_of(Path(output), ("pdf", "html"))
        _write(output, master_list(DocumentTemplates(catalogue.root), listed, lang, form))
    return items


def init(folder: Name, *, documents: bool = False) -> list[Path]:
    """Make a workspace, and return the files written. `documents` adds the documents' layouts, to be edited."""
    from guardband.workspace.new_files import start_workspace

    return start_workspace(Path(folder).resolve(), documents)


def new(name: str, *, source: Name | None = None, sentences: bool = False, workspace: Name | None = None) -> list[Path]:
    """Copy a policy, a specification or a list of methods as `name`, or start the next edition of `name`.

    Returns its file, and then those of a policy's wording. `sentences` writes that as one `sentences.yaml`.
    """
    from guardband.workspace.new_files import start_list, start_policy

    catalogue, copied = open_catalogue(workspace), reference_of(source) or name
    kind, path = identify(catalogue, copied)
    if kind == "contract":
        raise refusal("control.contract_has_no_editions")
    if path and kind in ("specification", "methods"):
        return [start_list(catalogue, kind, name, str(path))]
    return list(start_policy(catalogue, name, copied, sentences=sentences).files)


def check(*targets: Name, workspace: Name | None = None) -> "Findings":
    """Check policies, contracts, specifications, layouts, templates or folders; with no target, the workspace."""
    from guardband.audit.check import checker

    catalogue = open_catalogue(workspace)
    findings = checker.check(catalogue, [reference_of(target) or "" for target in targets])
    return _with_changes_since_issue(findings, catalogue) if (catalogue.root / REGISTER).is_dir() else findings


def _with_changes_since_issue(findings: "Findings", catalogue: Catalogue) -> "Findings":
    from guardband.records.issued_under import IssuedUnder
    from guardband.workspace.documents import document_at

    issued, problems = IssuedUnder(catalogue.root), list(findings.problems)
    for path in findings.files:
        # A file that cannot be read has its errors already.
        with suppress(GuardbandError):
            problems += issued.warnings(document_at(catalogue, kind, path)) if (kind := kind_of(path)) in KINDS else []
    return replace(findings, problems=GuardbandError(*problems).problems)


def seal(policy: Name, *, approver: str, workspace: Name | None = None) -> Seal:
    """Approve a policy, a specification, a list of methods or a contract. One that is approved keeps its seal."""
    from guardband.records.approval import approve, document_named

    catalogue = open_catalogue(workspace)
    return approve(catalogue, document_named(catalogue, reference_of(policy) or ""), approver).seal


def show(
    policy: Name,
    *,
    output: Name | None = None,
    settings: Settings | None = None,
    lang: str | None = None,
    workspace: Name | None = None,
) -> str:
    """A policy or a contract in plain language. With `output` (.html or .pdf), the document to sign is written.

    A contract's is in the contract's language, unless `lang` is given.
    """
    from guardband.audit.description import describe
    from guardband.reports.content.rule_documents import agreement_document, rule_document
    from guardband.reports.output import format_of
    from guardband.reports.render.audit_text import contract_text, description_text
    from guardband.reports.render.document_templates import DocumentTemplates

    catalogue, asked, lang = open_catalogue(workspace), lang, language(lang)
    form = "" if output is None else format_of(Path(output), ("html", "pdf"))
    kind, path = identify(catalogue, reference := reference_of(policy) or "")
    if kind == "contract" and path:
        if settings:
            raise refusal("agreement.no_settings")
        if output is not None:
            _write(output, agreement_document(catalogue, path, asked, form))
        return contract_text(read_contract(path), lang)
    edition = catalogue.find(reference)
    rule = Rule(edition.policy, settings)
    if output is not None:
        _write(output, rule_document(DocumentTemplates(catalogue.root), edition, rule, lang, form))
    return description_text(describe(edition, rule, lang, every=not settings))


def diff(
    old: Name,
    new: Name,
    *,
    results: Name | None = None,
    page: Name | None = None,
    lang: str | None = None,
    workspace: Name | None = None,
    register: bool = False,
    **reading: Any,
) -> "Comparison":
    """Compare two controlled documents of one kind. `page` is a file to write: PDF if so named, else HTML.

    `reading` holds options of `evaluate`, for `results`. With `register`, the issued reports are decided again.
    """
    return diff_with_progress(
        lambda reports: nullcontext(), old, new, results, page, lang, workspace, register, **reading
    )


def diff_with_progress(
    progress: "Progress",
    old: Name,
    new: Name,
    results: Name | None = None,
    page: Name | None = None,
    lang: str | None = None,
    workspace: Name | None = None,
    register: bool = False,
    **reading: Any,
) -> "Comparison":
    from guardband.audit.diff.comparer import compare

    if register and results is not None:
        raise refusal("diff.results_or_register")
    catalogue = open_catalogue(workspace)
    table = None if results is None else Path(results)
    comparison = compare(
        catalogue, reference_of(old) or "", reference_of(new) or "", language(lang), table, make_request(**reading)
    )
    if register:
        comparison = _with_issued(comparison, catalogue, progress)
    if page is not None:
        from guardband.reports.content.rule_documents import comparison_document
        from guardband.reports.render.document_templates import DocumentTemplates

        form = "pdf" if Path(page).suffix.lower() == ".pdf" else "html"
        _write(page, comparison_document(DocumentTemplates(catalogue.root), comparison, form))
    return comparison


def _with_issued(comparison: "Comparison", catalogue: Catalogue, progress: "Progress") -> "Comparison":
    from guardband.audit.diff.comparison import ChangedRow
    from guardband.records.impact import impact

    found, rows = impact(catalogue, *comparison._sides, progress), []
    for affected in found.rows:
        rows.append(row := ChangedRow(affected.before, affected.after))
        row.number, row.client = affected.report.number, affected.report.client or None
        row._position = affected.report.position
    return replace(comparison, rows=tuple(rows), reports=found.reports, _notices=found.notices)


def _write(target: Name, content: bytes) -> None:
    with atomic(Path(target)) as file:
        file.write(content)
