"""A rule as it applies to a result, with any parameters that the row or the specification sets."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from difflib import get_close_matches
from functools import lru_cache

from guardband.base.problems import GuardbandError, Unreadable
from guardband.core.formulas.dimensions import MEASURED
from guardband.core.policy.model import Parameter, Policy
from guardband.core.policy.parameters import SHARES, number_and_unit, read_value
from guardband.core.policy.unit_checks import power_of_parameter
from guardband.core.quantities import units
from guardband.core.quantities.fields import Fields
from guardband.core.quantities.notation import is_blank
from guardband.core.quantities.number_text import typed, write_value
from guardband.core.rules.rule import Rule
from guardband.core.wording.statements import StatementWriter
from guardband.workspace.editions import Edition

_PLAIN = re.compile(r"[-0-9.]+ ?%?")


@dataclass(frozen=True)
class AppliedRule:
    """An edition of a policy with its parameters set, ready to judge and to word statements.

    `source` is `option`, `contract` or `specification`.
    """

    edition: Edition
    rule: Rule
    writer: StatementWriter
    source: str
    notes: tuple[str, ...]
    _agreed: Rule | None = field(default=None, compare=False)

    @property
    def agreed(self) -> Rule:
        """The rule as its source set it, without what one result's row or specification adds."""
        return self._agreed or self.rule

    @property
    def headers(self) -> tuple[str, ...]:
        """The columns that the policy takes parameters from."""
        return tuple(header for each in self.rule.policy.parameters.values() for header in each.columns)

    def for_result(self, fields: Fields, settings: Mapping[str, object], unit: str) -> "AppliedRule":
        """With the parameters that the row and the specification's `settings` give, for results in `unit`.

        The row's come first. A specification serves many policies, so a name that this one lacks is passed over.
        """
        policy = self.rule.policy
        own = {name: write_value(value) for name, value in settings.items() if name in policy.parameters}
        own |= {name: text for name, each in policy.parameters.items() if (text := setting_in_row(each, fields))}
        unset = policy.parameters.keys() - settings.keys()
        misspelt = any(get_close_matches(name, unset) for name in settings if name not in policy.parameters)
        if not (own or misspelt or self.rule.unit):
            return self
        unit = self.rule.unit_for(unit)
        texts = tuple((name, _without_doubt(policy, name, text, unit)) for name, text in own.items())
        if not self.rule.mentions_units and all(_PLAIN.fullmatch(text) for _, text in texts):
            # Nothing is to be converted, so results in any unit can share one rule.
            unit = ""
        return _refined(self, texts, unit, ("setting_unused",) if misspelt else ())


@lru_cache(maxsize=1024)
def _refined(applied: AppliedRule, own: tuple[tuple[str, str], ...], unit: str, notes: tuple[str, ...]) -> AppliedRule:
    try:
        rule = Rule(applied.rule.policy, applied.rule.settings | dict(own), unit=unit)
    except GuardbandError as error:
        message = error.problems[0].message
        raise Unreadable(message.key, "", **message.arguments) from None
    writer = StatementWriter(applied.writer.wording, rule)
    return replace(applied, rule=rule, writer=writer, notes=applied.notes + notes, _agreed=applied.rule)


def _without_doubt(policy: Policy, name: str, text: str, unit: str) -> str:
    """`0.3 %` beside a result is 0.3 of the result's own unit, never the bare number 0.003."""
    number, share = number_and_unit(text)
    if number is None or share not in SHARES or power_of_parameter(policy, name) != MEASURED:
        return text
    if not units.same(unit, share):
        raise Unreadable("policy.share_of_what", name=name, text=text)
    return f'{typed(number)} "{share}"'


def setting_in_row(parameter: Parameter, fields: Fields) -> str:
    """The value as `--set` takes it; empty where the row gives none."""
    texts = {}
    for header in parameter.columns:
        if not is_blank(cell := fields.cells.get(header, "")):
            try:
                texts[header] = _from_cell(parameter, cell, fields, fields.hint(header).unit)
            except Unreadable as error:
                raise Unreadable("policy.in_column", header=header, cause=error.message) from None
    if len(set(texts.values())) > 1:
        raise Unreadable("policy.columns_differ", name=parameter.name, headers=list(texts))
    return next(iter(texts.values()), "")


def _from_cell(parameter: Parameter, cell: str, fields: Fields, unit_in_header: str) -> str:
    """A cell holds a number with its unit, never a formula."""
    if parameter.type == "number":
        number, unit = number_and_unit(cell, fields.marks)
        unit = unit or unit_in_header
        if number is None or (
            unit not in ("", *SHARES) and not units.is_known(unit) and unit not in (unit_in_header, parameter.unit)
        ):
            raise Unreadable("policy.needs_number", name=parameter.name, text=cell[:60])
        cell = f"{typed(number)} {unit}".strip()
    read_value(parameter, cell)
    return cell
