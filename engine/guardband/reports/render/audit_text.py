"""Descriptions, contracts, explanations and comparisons as text for a terminal."""

from pathlib import Path
from typing import Any

from click import style

from guardband.audit.agreement import timeline
from guardband.audit.explanation import Step
from guardband.base.messages import say
from guardband.reports.render.terminal import harmless, paragraph, table
from guardband.requirements.contract import Contract


def description_text(described: dict[str, Any]) -> str:
    width = max(len(label) for label, _ in described["facts"]) + 2
    zones = [[zone[name] for name in ("span", "term", "label", "declared")] for zone in described["zones"]]
    parts = [
        "\n".join(filter(None, (paragraph(described["title"]), paragraph(described["description"])))),
        "\n".join(paragraph(text, " " * width, f"{label}:".ljust(width)) for label, text in described["facts"]),
        table(described["zone_head"], zones, bold=False) + "\n" + paragraph(described["symbols"]),
        *(
            "\n".join([section["title"], *(paragraph(item, "    ", "  - ") for item in section["items"])])
            for section in described["sections"]
        ),
    ]
    return "\n\n".join(parts)


def explanation_text(steps: list[Step]) -> str:
    lines = []
    for number, step in enumerate(steps, 1):
        lines.append(paragraph(f"{step.title}: {step.text}", "    ", f"{number:2}. "))
        if step.place:
            file = "/".join(Path(step.place.file).parts[-3:])
            lines.append(style(harmless(f"      {file}:{step.place.line}  {step.place.source.strip()}"), dim=True))
    return "\n".join(lines)


def comparison_text(content: dict[str, Any]) -> str:
    parts = [style(paragraph(content["title"]), bold=True) + "\n" + paragraph(content["summary"])]
    for group in content["groups"]:
        lines = [style(group["title"], bold=True)]
        for change in group["changes"]:
            lines += [
                paragraph(change["text"], "    ", "  - "),
                *(style(f"      {harmless(command)}", dim=True) for command in change["commands"][1:]),
            ]
        parts.append("\n".join(lines))
    if content["rows_title"]:
        parts.append(
            style(content["rows_title"], bold=True)
            + ("\n" + table(content["rows_head"], content["rows"]) if content["rows"] else "")
        )
    return "\n\n".join(parts)


def contract_text(contract: Contract, lang: str) -> str:
    parts = [paragraph(f"{contract.client}, {say('terms.contract', lang).lower()} {contract.reference}")]
    for terms in timeline(contract, lang):
        name = terms["specification"]
        specification = name and f"{say('terms.specification', lang).lower()} {name}"
        current = terms["current"] and say("terms.in_force", lang)
        heading = "; ".join(filter(None, (terms["when"], terms["amendment"], specification, current)))
        rows = [[f"{number}. {rule['conditions']}", rule["choice"]] for number, rule in enumerate(terms["rules"], 1)]
        parts.append(
            paragraph(heading[0].upper() + heading[1:])
            + "\n"
            + table([say("show.applies_to", lang), say("terms.policy", lang)], rows, bold=False)
        )
    return "\n\n".join([*parts, paragraph(say("show.contract_order", lang))])
