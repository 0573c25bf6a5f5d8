"""A rule or a contract in plain language, and what differs between two."""

from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

from guardband.api.arguments import Name, Settings, language, make_request, open_catalogue, reference_of
from guardband.base.problems import refusal
from guardband.base.storage import atomic
from guardband.core.rules.rule import Rule
from guardband.requirements.contract import read_contract
from guardband.workspace.catalogue import Catalogue
from guardband.workspace.kinds import identify

if TYPE_CHECKING:
    from guardband.comparing.changes import Comparison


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
    from guardband.documents.layouts import DocumentLayouts
    from guardband.documents.pages import agreement_document, rule_document
    from guardband.outputs.agreements import contract_text
    from guardband.outputs.description import describe
    from guardband.outputs.plain_text import description_text
    from guardband.saving import format_of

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
        _write(output, rule_document(DocumentLayouts(catalogue.root), edition, rule, lang, form))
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
    from guardband.comparing.diff import compare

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
        from guardband.documents.layouts import DocumentLayouts
        from guardband.documents.pages import comparison_document

        form = "pdf" if Path(page).suffix.lower() == ".pdf" else "html"
        _write(page, comparison_document(DocumentLayouts(catalogue.root), comparison, form))
    return comparison


def _with_issued(comparison: "Comparison", catalogue: Catalogue) -> "Comparison":
    from guardband.comparing.changes import ChangedRow
    from guardband.records.impact import impact

    found, rows = impact(catalogue, *comparison._sides), []
    for affected in found.rows:
        rows.append(row := ChangedRow(affected.before, affected.after))
        row.number, row.client = affected.report.number, affected.report.client or None
    return replace(comparison, rows=tuple(rows), reports=found.reports, _notices=found.notices)


def _write(target: Name, content: bytes) -> None:
    with atomic(Path(target)) as file:
        file.write(content)
