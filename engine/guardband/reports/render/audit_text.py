"""Descriptions, contracts, explanations and comparisons as text for a terminal."""

from pathlib import Path
from typing import Any

from click import style

from guardband.audit.agreement import timeline
from guardband.audit.diff.comparison import Comparison
from guardband.audit.diff.comparison_content import comparison_content
from guardband.audit.explanation import Step
from guardband.base.messages import say
from guardband.reports.content.blocks import Block, heading
from guardband.reports.content.comparison_blocks import comparison_blocks
from guardband.reports.content.rule_blocks import description_blocks
from guardband.reports.render.terminal import harmless, paragraph, table
from guardband.requirements.contract import Contract


def _block_text(block: Block) -> str:
    """A terminal shows no figures."""
    match block["kind"]:
        case "heading":
            return paragraph(block["text"])
        case "facts":
            width = max(len(label) for label, _ in block["pairs"]) + 2
            return "\n".join(paragraph(text, " " * width, f"{label}:".ljust(width)) for label, text in block["pairs"])
        case "table":
            rows = [[cell["text"] for cell in row["cells"]] for row in block["rows"]]
            return table([column["title"] for column in block["columns"]], rows, bold=False)
        case "list":
            return "\n".join(paragraph(item, "    ", "  - ") for item in block["items"])
        case "note":
            return "\n".join(map(paragraph, block["lines"]))
        case "conclusion":
            return paragraph(f"{block['title']} {block['text']}")
    return paragraph(block["text"]) if block["kind"] == "text" else ""


def blocks_text(title: str, blocks: list[Block]) -> str:
    """What follows a heading, and a note, stand right under the block before them."""
    text, is_open = paragraph(title), True
    for block in blocks:
        if told := _block_text(block):
            text += ("\n" if is_open or block["kind"] == "note" else "\n\n") + told
            is_open = block["kind"] == "heading"
    return text


def description_text(described: dict[str, Any]) -> str:
    return blocks_text(described["title"], description_blocks(described))


def explanation_text(steps: list[Step]) -> str:
    lines = []
    for number, step in enumerate(steps, 1):
        lines.append(paragraph(f"{step.title}: {step.text}", "    ", f"{number:2}. "))
        if step.place:
            file = "/".join(Path(step.place.file).parts[-3:])
            lines.append(style(harmless(f"      {file}:{step.place.line}  {step.place.source.strip()}"), dim=True))
    return "\n".join(lines)


def comparison_text(comparison: Comparison) -> str:
    """Of the appendix, only the entries that no other part tells."""
    content = comparison_content(comparison)
    outline = comparison_blocks(comparison, content | {"notices": []})
    others = [part for part in outline["appendix"] if part["name"] == "metadata"]
    blocks = outline["blocks"] + [each for part in others for each in (heading(3, part["title"]), *part["blocks"])]
    commands = [style(f"  {harmless(command)}", dim=True) for command in content["commands"]]
    shown = ["\n".join([content["captions"]["try_examples"], *commands])] if commands else []
    return "\n\n".join([blocks_text(content["title"], blocks), *shown])


def contract_text(contract: Contract, lang: str) -> str:
    parts = [paragraph(f"{contract.client}, {say('terms.contract', lang).lower()} {contract.reference}")]
    for terms in timeline(contract, lang):
        name = terms["specification"]
        specification = name and f"{say('terms.specification', lang).lower()} {name}"
        current = terms["current"] and say("terms.in_force", lang)
        title = "; ".join(filter(None, (terms["when"], terms["amendment"], specification, current)))
        rows = [[f"{number}. {rule['conditions']}", rule["choice"]] for number, rule in enumerate(terms["rules"], 1)]
        parts.append(
            paragraph(title[0].upper() + title[1:])
            + "\n"
            + table([say("show.applies_to", lang), say("terms.policy", lang)], rows, bold=False)
        )
    return "\n\n".join([*parts, paragraph(say("show.contract_order", lang))])
