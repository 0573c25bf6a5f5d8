"""The Python API for a workspace's files: listing, starting, checking, showing, comparing and sealing."""

from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

from guardband.api.arguments import Name, Settings, language, make_request, open_catalogue, reference_of
from guardband.base.problems import refusal
from guardband.base.storage import atomic
from guardband.core.rules.rule import Rule
from guardband.requirements.contract import read_contract
from guardband.workspace.catalogue import Catalogue
from guardband.workspace.editions import Seal
from guardband.workspace.lookup import identify

if TYPE_CHECKING:
    from guardband.audit.check.checker import Findings
    from guardband.audit.diff.comparison import Comparison
    from guardband.audit.listing import Listed


def list_workspace(*, lang: str | None = None, workspace: Name | None = None) -> list["Listed"]:
    """The policies, shipped ones included, the specifications and the contracts."""
    from guardband.audit.listing import listing

    return listing(open_catalogue(workspace), language(lang))


def init(folder: Name, *, documents: bool = False) -> list[Path]:
    """Make a workspace, and return the files written. `documents` adds the documents' layouts, to be edited."""
    from guardband.workspace.new_files import start_workspace

    return start_workspace(Path(folder).resolve(), documents)


def new(name: str, *, source: Name | None = None, sentences: bool = False, workspace: Name | None = None) -> list[Path]:
    """Copy a policy and its wording as `name`, or start the next edition of `name`. The policy's file comes first.

    `sentences` writes the wording as plain sentences, in one `sentences.yaml`.
    """
    from guardband.workspace.new_files import start_policy

    return list(start_policy(open_catalogue(workspace), name, reference_of(source) or name, sentences=sentences).files)


def check(*targets: Name, workspace: Name | None = None) -> "Findings":
    """Check policies, contracts, specifications, layouts, templates or folders; with no target, the workspace."""
    from guardband.audit.check import checker

    return checker.check(open_catalogue(workspace), [reference_of(target) or "" for target in targets])


def seal(policy: Name, *, approver: str, workspace: Name | None = None) -> Seal:
    """Seal an edition that has no errors. One that is sealed already keeps its seal."""
    from guardband.audit.approval import seal_edition

    return seal_edition(open_catalogue(workspace), reference_of(policy) or "", approver)[0]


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
    """Compare two policies, contracts or specifications. `page` is a file to write: PDF if so named, else HTML.

    `reading` holds options of `evaluate`, for `results`. With `register`, the issued reports are decided again.
    """
    from guardband.audit.diff.comparer import compare

    if register and results is not None:
        raise refusal("diff.results_or_register")
    catalogue = open_catalogue(workspace)
    table = None if results is None else Path(results)
    comparison = compare(
        catalogue, reference_of(old) or "", reference_of(new) or "", language(lang), table, make_request(**reading)
    )
    if register:
        comparison = _with_issued(comparison, catalogue)
    if page is not None:
        from guardband.reports.content.rule_documents import comparison_document
        from guardband.reports.render.document_templates import DocumentTemplates

        form = "pdf" if Path(page).suffix.lower() == ".pdf" else "html"
        _write(page, comparison_document(DocumentTemplates(catalogue.root), comparison, form))
    return comparison


def _with_issued(comparison: "Comparison", catalogue: Catalogue) -> "Comparison":
    from guardband.audit.diff.comparison import ChangedRow
    from guardband.records.impact import impact

    found, rows = impact(catalogue, *comparison._sides), []
    for affected in found.rows:
        rows.append(row := ChangedRow(affected.before, affected.after))
        row.number, row.client = affected.report.number, affected.report.client or None
    return replace(comparison, rows=tuple(rows), reports=found.reports, _notices=found.notices)


def _write(target: Name, content: bytes) -> None:
    with atomic(Path(target)) as file:
        file.write(content)
