"""The description of a rule, and the comparison of two, as documents."""

from difflib import SequenceMatcher
from itertools import zip_longest
from typing import Any

from markupsafe import Markup

from guardband.comparing.diff import CATEGORIES, Comparison
from guardband.decision.rule import Rule
from guardband.documents.annex import document_words
from guardband.documents.diagrams import FILLS, rule_diagram
from guardband.documents.layouts import DocumentLayouts
from guardband.documents.pdf import typeset
from guardband.messages import say
from guardband.outputs.description import describe
from guardband.outputs.labels import cells, verdict_label
from guardband.requirements.contract import Contract
from guardband.version import __version__
from guardband.workspace.editions import Edition

_ROW_HEAD = ("row", "sample", "parameter", "result", "limit_short")


def _page(layouts: DocumentLayouts, lang: str) -> dict[str, Any]:
    return {
        "lang": lang,
        "words": document_words(lang),
        "letterhead": layouts.letterhead(lang),
        "fills": FILLS,
        "footer": f"guardband {__version__}",
    }


def rule_document(
    layouts: DocumentLayouts, edition: Edition, rule: Rule, lang: str, kind: str, contract: Contract | None = None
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
    return typeset(layouts, "rule.typ", content) if kind == "pdf" else layouts.render("rule.html.j2", content).encode()


def _side_by_side(old: str, new: str) -> list[dict[str, Any]]:
    left, right = old.splitlines(), new.splitlines()
    return [
        {"old": before, "new": after, "changed": step != "equal"}
        for step, start, end, new_start, new_end in SequenceMatcher(None, left, right).get_opcodes()
        for before, after in zip_longest(left[start:end], right[new_start:new_end], fillvalue="")
    ]


def comparison_content(comparison: Comparison) -> dict[str, Any]:
    """Plain data for the terminal and for pages."""
    lang, (old, new) = comparison.lang, comparison._sides
    groups = [(name, [change for change in comparison.changes if change.category == name]) for name in CATEGORIES]
    verdicts = "" if groups[0][1] else say("diff.no_verdict_changes" if comparison.changes else "diff.same", lang)
    scope = "diff.by_field" if old.edition is None else "diff.exhaustive" if comparison.exhaustive else "diff.sampled"
    rows = [
        [
            str(before.row),
            before.sample or "",
            before.parameter or "",
            *(cells(before, lang)[name] for name in ("measurement", "limit")),
            *(verdict_label(each.verdict, each.kind, lang) for each in (before, after)),
        ]
        for before, after in comparison.rows or ()
    ]
    return {
        "title": say("diff.heading", lang, old=old.name, new=new.name),
        "summary": f"{verdicts} {say(scope, lang)}".strip(),
        "groups": [
            {
                "title": say(f"diff.class_{name}", lang),
                "changes": [{"text": change.text, "commands": list(change.commands)} for change in changes],
            }
            for name, changes in groups
            if changes
        ],
        "rows_title": "" if comparison.rows is None else say("diff.rows", lang, count=len(rows)),
        "rows_head": [
            say(key, lang) for key in (*(f"terms.{name}" for name in _ROW_HEAD), "diff.before", "diff.after")
        ],
        "rows": rows,
        "notices": [notice.text(lang) for notice in comparison._notices],
    }


def comparison_sides(comparison: Comparison) -> dict[str, Any]:
    lang, (old, new) = comparison.lang, comparison._sides
    sides = []
    for side in (old, new):
        described = (
            describe(side.edition, Rule(side.edition.policy), lang)
            if side.edition
            else {"title": "", "facts": [], "zones": [], "zone_head": []}
        )
        sides.append(described | {"name": side.name})
    files = [
        {
            "title": say(
                "diff.side_by_side", lang, name=say(f"terms.{name}", lang).lower() if name == old.kind else name
            ),
            "lines": _side_by_side(text, new.texts[name]),
        }
        for name, text in old.texts.items()
        if name in new.texts and (text != new.texts[name] or name == old.kind)
    ]
    return {"sides": sides, "files": files}


def comparison_page(layouts: DocumentLayouts, comparison: Comparison) -> str:
    content = _page(layouts, comparison.lang) | comparison_content(comparison) | comparison_sides(comparison)
    return layouts.render("diff.html.j2", content, len(content["rows"]))
