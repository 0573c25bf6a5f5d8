"""A contract's periods, with their rules and limits by name."""

from contextlib import suppress
from typing import Any

from guardband.base.problems import GuardbandError
from guardband.core.formulas.operators import write_value
from guardband.outputs.agreements import timeline
from guardband.requirements.contract import Contract, ContractRule, Period
from guardband.web.names import edition_name, names_by_reference
from guardband.web.settings import setting_fields
from guardband.web.workbench import workbench


def _rule(rule: ContractRule, period: Period) -> dict[str, Any]:
    row: dict[str, Any] = {"rule": rule, "name": rule.choice.policy}
    with suppress(GuardbandError):
        edition, lang = workbench().catalogue().find(rule.choice.policy, period.first), workbench().lang
        given = {name: write_value(value) for name, value in rule.choice.settings}
        row["settings"] = [field for field in setting_fields(edition.policy, given, lang) if field.changed]
        row |= {"name": edition_name(edition, lang), "reference": edition.policy.reference, "draft": not edition.seal}
    return row


def timeline_of(contract: Contract) -> list[dict[str, Any]]:
    names = names_by_reference("specification")
    return [
        shown
        | {
            "specification": names.get(period.specification, period.specification),
            "rules": [_rule(rule, period) for rule in period.rules],
        }
        for period, shown in zip(contract.periods, timeline(contract, workbench().lang), strict=True)
    ]
