"""The list of controlled documents as text, and as the master list that ISO/IEC 17025, 8.3 asks for."""

from datetime import date

from guardband.base.messages import say
from guardband.judging.labels import period
from guardband.records.listing import Listed
from guardband.reports.content.blocks import Block, block, heading
from guardband.reports.content.report_facts import check_code
from guardband.reports.content.result_table import text_table
from guardband.reports.content.rule_documents import block_document
from guardband.reports.render.document_templates import DocumentTemplates
from guardband.reports.render.terminal import table
from guardband.workspace.controlled import SUPERSEDED
from guardband.workspace.seals import KINDS


def state_text(item: Listed, lang: str) -> str:
    return say(f"control.state_{item.state}" if item.state else "terms.broken", lang)


def dates_text(item: Listed, lang: str) -> str:
    """With the edition that takes over, if one has been approved."""
    key = "control.replaced_from" if item.superseded_from else "control.replaced"
    edition = item.superseded_by.partition("@")[2]
    is_told = item.superseded_from or item.state == SUPERSEDED
    ending = say(key, lang, edition=edition, day=item.superseded_from) if is_told else ""
    return "; ".join(filter(None, (period(item.valid_from, item.valid_until, lang), ending)))


def approver_text(item: Listed) -> str:
    return f"{item.approver}, {item.approved_on}" if item.approver else ""


def _head(kind: str, lang: str) -> list[str]:
    title = "terms.client" if kind == "contract" else "terms.title"
    return [say(key, lang) for key in (f"terms.{kind}", title, "terms.status", "terms.validity", "control.approved_by")]


def _row(item: Listed, lang: str) -> list[str]:
    return [item.reference, item.title, state_text(item, lang), dates_text(item, lang), approver_text(item)]


def _by_kind(items: list[Listed]) -> dict[str, list[Listed]]:
    return {kind: own for kind in KINDS if (own := [item for item in items if item.type == kind])}


def listing_text(items: list[Listed], lang: str) -> str:
    return "\n\n".join(
        table(_head(kind, lang), [_row(each, lang) for each in own]) for kind, own in _by_kind(items).items()
    )


def master_list(layouts: DocumentTemplates, items: list[Listed], lang: str, form: str) -> bytes:
    """`form` is `pdf` or `html`."""
    blocks: list[Block] = [block("text", text=say("control.master_list_intro", lang, day=date.today()))]
    for kind, own in _by_kind(items).items():
        rows = [[*_row(each, lang), check_code(each.digest)] for each in own]
        titles = [*_head(kind, lang), say("control.check_code", lang)]
        blocks += [heading(2, say(f"control.all_{kind}", lang)), block("table", **text_table(titles, rows))]
    blocks.append(block("signature", text=say("control.list_reviewed_by", lang)))
    return block_document(layouts, say("control.master_list", lang), blocks, lang, form)
