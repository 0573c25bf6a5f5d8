"""A rule or a contract in plain language, and what differs between two."""

from pathlib import Path
from typing import TYPE_CHECKING, Any

from guardband.api.arguments import Name, Settings, language, make_request, open_catalogue, reference_of
from guardband.decision.rule import Rule
from guardband.problems import refusal
from guardband.requirements.contract import read_contract
from guardband.storage import atomic
from guardband.workspace.kinds import identify

if TYPE_CHECKING:
    from guardband.comparing.diff import Comparison


def show(
    policy: Name,
    *,
    output: Name | None = None,
    settings: Settings | None = None,
    lang: str | None = None,
    workspace: Name | None = None,
) -> str:
    """A policy or a contract in plain language. With `output` (.html or .pdf), a policy's page to sign is written."""
    from guardband.documents.layouts import DocumentLayouts
    from guardband.documents.pages import rule_document
    from guardband.outputs.agreements import contract_text
    from guardband.outputs.description import describe
    from guardband.outputs.plain_text import description_text
    from guardband.saving import format_of

    catalogue, lang = open_catalogue(workspace), language(lang)
    kind, path = identify(catalogue, reference := reference_of(policy) or "")
    if kind == "contract" and path:
        if output is not None or settings:
            raise refusal("show.contract_has_no_page")
        return contract_text(read_contract(path), lang)
    edition = catalogue.find(reference)
    rule = Rule(edition.policy, settings)
    if output is not None:
        content = rule_document(
            DocumentLayouts(catalogue.root), edition, rule, lang, format_of(Path(output), ("html", "pdf"))
        )
        with atomic(Path(output)) as file:
            file.write(content)
    return description_text(describe(edition, rule, lang, every=not settings))


def diff(
    old: Name,
    new: Name,
    *,
    results: Name | None = None,
    page: Name | None = None,
    lang: str | None = None,
    workspace: Name | None = None,
    **reading: Any,
) -> "Comparison":
    """Compare two policies, contracts or specifications. `page` is an HTML file to write.

    `reading` holds options of `evaluate`, for `results`.
    """
    from guardband.comparing.diff import compare

    catalogue = open_catalogue(workspace)
    table = None if results is None else Path(results)
    comparison = compare(
        catalogue, reference_of(old) or "", reference_of(new) or "", language(lang), table, make_request(**reading)
    )
    if page is not None:
        from guardband.documents.layouts import DocumentLayouts
        from guardband.documents.pages import comparison_page

        with atomic(Path(page)) as file:
            file.write(comparison_page(DocumentLayouts(catalogue.root), comparison).encode())
    return comparison
