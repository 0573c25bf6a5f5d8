"""The notice that tells a client that a report no longer stands."""

from pathlib import Path

from guardband.base.messages import say
from guardband.base.version import __version__
from guardband.records.register_entry import RegisterEntry
from guardband.reports.content.annex import document_words
from guardband.reports.render.document_templates import DocumentTemplates
from guardband.reports.render.pdf import typeset


def withdrawal_notice(root: Path, report: RegisterEntry, withdrawal: RegisterEntry, lang: str) -> bytes:
    layouts = DocumentTemplates(root)
    facts = {
        "terms.client": report.client,
        "report.withdrawn_document": say(
            "report.withdrawn_issued", lang, number=report.number, date=report.date.isoformat()
        ),
        "report.withdrawn_samples": "; ".join(report.samples),
        "report.withdrawn_on": withdrawal.date.isoformat(),
        "report.withdrawn_why": withdrawal.reason,
    }
    content = {
        "lang": lang,
        "words": document_words(lang),
        "title": say("report.withdrawal_title", lang),
        "letterhead": layouts.letterhead(lang),
        "facts": [[say(key, lang), text] for key, text in facts.items() if text],
        "by": withdrawal.by,
        "footer": f"guardband {__version__}",
    }
    return typeset(layouts, "withdrawal.typ", content)
