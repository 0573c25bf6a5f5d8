"""A rule's description and a client's agreement as blocks, the same for the terminal, the page and the PDF."""

from collections.abc import Iterator
from typing import Any

from markupsafe import Markup

from guardband.audit.symbols import legend
from guardband.base.messages import say
from guardband.reports.content.blocks import Block, block, heading
from guardband.reports.content.result_table import text_table

Content = dict[str, Any]


def note(*lines: str, keep: bool = False) -> list[Block]:
    told = list(filter(None, lines))
    return [block("note", lines=told, keys=[], keep=keep)] if told else []


def paragraphs(*texts: str, keep: bool = False) -> list[Block]:
    return [block("text", text=text, keep=keep) for text in texts if text]


def figure(svg: str, caption: str, **more: Any) -> list[Block]:
    return [block("figure", svg=Markup(svg), text=caption, **more)] if svg else []


def coloured_cell(verdict: str, label: str) -> Block:
    return {"name": "label", "text": label, "fill": verdict}


def _bullets(items: list[str]) -> Block:
    return block("list", items=items, bullets=True)


def description_blocks(described: Content, diagram: str = "", caption: str = "") -> list[Block]:
    """The sections are `details`, which a layout may set smaller so that the page holds them."""
    zones = [
        [each["span"], each["term"], coloured_cell(each["verdict"], each["label"]), each["declared"]]
        for each in described["zones"]
    ]
    main = [
        *paragraphs(described["description"]),
        block("facts", pairs=described["facts"], in_one_column=True),
        block("table", **text_table(described["zone_head"], zones)),
        *note(described["symbols"]),
        *figure(diagram, caption, share=86),
    ]
    details = [part for each in described["sections"] for part in (heading(3, each["title"]), _bullets(each["items"]))]
    return [each | {"section": name} for name, own in (("main", main), ("details", details)) for each in own]


def agreement_blocks(content: Content, lang: str) -> list[Block]:
    captions = content["captions"]
    blocks = [block("facts", pairs=content["facts"]), *paragraphs(captions["opening"]), heading(2, captions["scope"])]
    for period in content["periods"]:
        blocks += [heading(3, period["heading"])] if period["heading"] else []
        blocks += paragraphs(period["requirements"], keep=True)
        blocks += [block("table", **text_table(content["scope_head"], period["lines"]))]
        blocks += paragraphs(" ".join(period["remarks"]))
    blocks += paragraphs(*content["remarks"], captions["risks"])
    for rule in content["rules"]:
        # A rule stays on one page, and the last keeps the signatures from standing on a page of their own.
        *first, last = _agreed_rule(rule, lang)
        blocks += [*(each | {"keep": True} for each in first), last | {"keep": rule is content["rules"][-1]}]
    return [*blocks, *paragraphs(captions["closing"], keep=True)]


def _agreed_rule(rule: Content, lang: str) -> Iterator[Block]:
    sections = {each["name"]: each["items"] for each in rule["sections"]}
    yield heading(2, rule["heading"])
    yield from paragraphs(rule["description"])
    yield from [_bullets(sections["how"])] if "how" in sections else []
    yield from paragraphs(rule["example"])
    yield from figure(rule["diagram"], say("agreement.picture", lang))
    yield _zone_table(rule, lang)
    yield from paragraphs(" ".join(sections.get("risks", ())))
    identity = " ".join(f"{label}: {text}." for label, text in rule["facts"])
    yield from note(" ".join(filter(None, (legend(rule["symbols"], lang), *sections.get("fine_print", ())))), identity)


def _zone_table(rule: Content, lang: str) -> Block:
    """Without the columns that say nothing of any zone."""
    zones, (where, outcome, verdict, kind, declared, largest) = rule["zones"], rule["zone_head"]
    columns: dict[str, list[str | Block]] = {
        where: [each["span"] for each in zones],
        say("agreement.in_example", lang): [each["example"] for each in zones],
        outcome: [each["term"] if each["term"] != each["label"] else "–" for each in zones],
        verdict: [coloured_cell(each["verdict"], each["label"]) for each in zones],
        kind: [each["risk_kind"] for each in zones],
        largest: [each["largest"] for each in zones],
        declared: [each["declared"] for each in zones],
    }
    idle = ("–", say("agreement.not_declared", lang))
    used = {title: cells for title, cells in columns.items() if any(cell not in idle for cell in cells)}
    if outcome in used:
        used[outcome] = [each["term"] for each in zones]
    return block("table", **text_table(list(used), list(zip(*used.values(), strict=True))))
