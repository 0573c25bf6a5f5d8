"""A contract in plain language: which rule applies to what, and when."""

from datetime import date
from typing import Any

from guardband.base.messages import say
from guardband.outputs.labels import amendment_name, period
from guardband.outputs.terminal import paragraph, table
from guardband.requirements.contract import Contract, print_conditions
from guardband.requirements.entries import print_choice


def timeline(contract: Contract, lang: str) -> list[dict[str, Any]]:
    today = contract.period_on(date.today())
    return [
        {
            "when": period(each.first, each.last, lang) or say("terms.always", lang),
            "amendment": amendment_name(contract, each, lang),
            "specification": each.specification,
            "current": each is today,
            "rules": [
                {
                    "conditions": print_conditions(rule, lang),
                    "policy": rule.choice.policy,
                    "choice": print_choice(rule.choice),
                }
                for rule in each.rules
            ],
        }
        for each in contract.periods
    ]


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
