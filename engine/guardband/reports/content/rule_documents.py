"""Making the documents about rules: a description, a client's agreement, and a comparison."""

from pathlib import Path
from typing import Any

from markupsafe import Markup

from guardband.audit.agreed_rules import AgreedRule, agreed_rule, worked_example
from guardband.audit.agreement import agreement_content
from guardband.audit.description import describe
from guardband.audit.diff.comparison import Comparison
from guardband.audit.diff.comparison_content import compared_files, comparison_content, for_released_layouts
from guardband.base.messages import say
from guardband.base.version import __version__
from guardband.core.rules.rule import Rule
from guardband.judging.criteria import Criteria, Request
from guardband.reports.content.annex import document_words
from guardband.reports.content.blocks import Block
from guardband.reports.content.comparison_blocks import comparison_blocks
from guardband.reports.content.report_facts import check_code
from guardband.reports.content.result_table import CELL_FILLS
from guardband.reports.content.rule_blocks import agreement_blocks, description_blocks
from guardband.reports.diagrams.zone_diagrams import rule_diagram
from guardband.reports.diagrams.zone_strips import example_diagram
from guardband.reports.render.document_templates import DocumentTemplates
from guardband.reports.render.pdf import typeset
from guardband.requirements.contract import Contract
from guardband.workspace.catalogue import Catalogue
from guardband.workspace.editions import Edition


def _page(layouts: DocumentTemplates, lang: str) -> dict[str, Any]:
    return {
        "lang": lang,
        "words": document_words(lang),
        "letterhead": layouts.letterhead(lang),
        "fills": CELL_FILLS,
        "footer": f"guardband {__version__}",
    }


def _document(layouts: DocumentTemplates, name: str, content: dict[str, Any], kind: str, size: int = 1) -> bytes:
    if kind == "pdf":
        return typeset(layouts, f"{name}.typ", content, size)
    return layouts.page(f"{name}.html.j2", content, size).encode()


def block_document(layouts: DocumentTemplates, title: str, blocks: list[Block], lang: str, kind: str) -> bytes:
    """`kind` is `html` or `pdf`."""
    content = _page(layouts, lang) | {"title": title, "blocks": blocks}
    return _document(layouts, "document", content, kind, sum(len(each.get("rows", ".")) for each in blocks))


def rule_document(
    layouts: DocumentTemplates, edition: Edition, rule: Rule, lang: str, kind: str, contract: Contract | None = None
) -> bytes:
    """`kind` is `html` or `pdf`."""
    diagram, caption = rule_diagram(rule, lang)
    content: dict[str, Any] = (
        _page(layouts, lang) | describe(edition, rule, lang) | {"diagram": Markup(diagram), "caption": caption}
    )
    if contract:
        content["facts"][:0] = [
            [say("terms.client", lang), contract.client],
            [say("terms.contract", lang), contract.reference],
        ]
    content["mark"] = "" if edition.seal else say("report.draft_mark", lang)
    content["blocks"] = description_blocks(content, diagram, caption)
    return _document(layouts, "rule", content, kind)


def _agreed_rule(agreed: AgreedRule, lang: str) -> dict[str, Any]:
    example = worked_example(agreed, lang)
    content = agreed_rule(agreed, example, lang)
    content["facts"].append([say("control.check_code", lang), check_code(agreed.applied.edition.digest)])
    return content | {"diagram": example_diagram(example, lang) if example else ""}


def agreement_document(catalogue: Catalogue, path: Path, lang: str | None, kind: str) -> bytes:
    """For the contract at `path`; in the contract's own language unless `lang` is given."""
    criteria, layouts = Criteria(Request(contract=str(path), lang=lang), catalogue), DocumentTemplates(catalogue.root)
    assert criteria.contract
    page = _page(layouts, criteria.lang)
    terms, rules = agreement_content(criteria, criteria.contract, page["letterhead"]["laboratory"])
    content: dict[str, Any] = page | terms | {"rules": [_agreed_rule(each, criteria.lang) for each in rules]}
    content["blocks"] = agreement_blocks(content, criteria.lang)
    # A signature on the last page must be tied to the pages before it.
    content["footer"] = " · ".join([content["title"], criteria.contract.reference, page["footer"]])
    return _document(layouts, "agreement", content, kind, len(content["rules"]))


def comparison_document(layouts: DocumentTemplates, comparison: Comparison, kind: str) -> bytes:
    content = _page(layouts, comparison.lang) | comparison_content(comparison)
    content |= comparison_blocks(comparison, content) | for_released_layouts(comparison, content)
    content["files"] = compared_files(comparison) if kind == "html" else []
    return _document(layouts, "diff", content, kind, len(content["rows"]) + len(comparison.changes))


def comparison_page(layouts: DocumentTemplates, comparison: Comparison) -> str:
    return comparison_document(layouts, comparison, "html").decode()
