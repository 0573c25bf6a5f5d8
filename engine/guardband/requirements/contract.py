"""A contract: the decision rules agreed with one client. `schemas/contract.schema.json` has its fields."""

import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from datetime import date
from pathlib import Path
from typing import Any

from guardband.base.messages import Message
from guardband.base.problems import Place
from guardband.base.yaml_document import Document, Steps, as_tuple, read_document
from guardband.base.yaml_schema import date_at, period_at, valid_data
from guardband.requirements.specification_entry import (
    Conditions,
    PolicyChoice,
    choice_at,
    meets,
    name_key,
    print_choice,
    print_when,
)

# A comma inside a name has a digit or a single letter beside it, as in 1,2-dichloroethane and p,p'-DDT.
_BETWEEN_NAMES = re.compile(r";|,\s|(?<=[^\W\d]{2}),(?=[^\W\d]{2})")


def names_listed_in(text: str) -> list[str]:
    """`iron,manganese` lists two."""
    return [name.strip() for name in _BETWEEN_NAMES.split(text) if name.strip()]


@dataclass(frozen=True)
class ContractRule:
    """One line of a contract: the policy for results that meet its conditions. An empty tuple sets none."""

    parameters: tuple[str, ...]
    limits: tuple[str, ...]
    columns: Conditions
    choice: PolicyChoice
    place: Place

    @property
    def takes_all(self) -> bool:
        return not (self.parameters or self.limits or self.columns)

    def matches(self, names: Iterable[str], kind: str, cell: Callable[[str], str], others: Iterable[str] = ()) -> bool:
        """`names` are the parameter's, and `others` its namesakes', as CO is Co's. `cell` gives a value by header."""
        wanted = {name_key(name) for name in self.parameters if name not in others}
        return (
            (not self.parameters or not wanted.isdisjoint(map(name_key, names)))
            and (not self.limits or kind in self.limits)
            and meets(self.columns, cell)
        )


@dataclass(frozen=True, eq=False)
class Period:
    """The terms from the contract's start, or from one amendment, until the next."""

    first: date | None
    last: date | None
    amendment: str
    specification: str
    specification_place: Place
    rules: tuple[ContractRule, ...]


@dataclass(frozen=True)
class Contract:
    """The rules and limits agreed with one client, period by period."""

    id: str
    client: str
    reference: str
    valid_from: date | None
    valid_until: date | None
    language: str | None
    periods: tuple[Period, ...]
    path: Path
    document: Document

    @property
    def details(self) -> dict[str, str]:
        """What its client's test reports tell beside their results, such as the client's address."""
        return dict(self.document.data.get("details", {}))

    @property
    def deciding_date(self) -> str:
        """The detail whose column chooses the terms, such as `received_on`. Empty for the results' usual date."""
        return str(self.document.data.get("deciding_date", ""))

    def terms(self, period: Period) -> object:
        """All that a report issued in this period rests on, as plain data."""
        rules = [[each.parameters, each.limits, each.columns, print_choice(each.choice)] for each in period.rules]
        return [self.client, self.reference, self.deciding_date, period.amendment, period.specification, rules]

    def period_on(self, day: date) -> Period | None:
        return next(
            (period for period in self.periods if (period.first or date.min) <= day <= (period.last or date.max)), None
        )


def _rules(document: Document, items: list[dict[str, Any]], steps: Steps) -> tuple[ContractRule, ...]:
    rules = []
    for at, item in enumerate(items):
        when = item.get("when", {})
        columns = tuple((header, as_tuple(values)) for header, values in when.get("columns", {}).items())
        choice, place = choice_at(document, item, *steps, at), document.place(*steps, at)
        rules.append(
            ContractRule(as_tuple(when.get("parameter", [])), as_tuple(when.get("limit", [])), columns, choice, place)
        )
    return tuple(rules)


def read_contract(path: Path) -> Contract:
    return build_contract(read_document(path), path)


def build_contract(document: Document, path: Path) -> Contract:
    data = valid_data(document, "contract")
    first, last = period_at(document)
    rules = _rules(document, data["rules"], ("rules",))
    periods = [Period(first, last, "", data.get("specification", ""), document.place("specification"), rules)]
    for at, item in enumerate(data.get("amendments", ())):
        steps, before = ("amendments", at), periods[-1]
        if (start := date_at(document, item, *steps, "from")) is None:
            continue
        if not (before.first or date.min) < start <= (last or date.max):
            document.complain((*steps, "from"), "requirements.amendment_date")
            continue
        period = replace(before, first=start, amendment=item.get("reference", ""))
        if "specification" in item:
            period = replace(
                period, specification=item["specification"], specification_place=document.place(*steps, "specification")
            )
        if "rules" in item:
            period = replace(period, rules=_rules(document, item["rules"], (*steps, "rules")))
        periods[-1:] = [replace(before, last=date.fromordinal(start.toordinal() - 1)), period]
    document.raise_problems()
    return Contract(
        data["id"], data["client"], data["reference"], first, last, data.get("language"), tuple(periods), path, document
    )


def print_conditions(rule: ContractRule, lang: str) -> str:
    parts = [", ".join(rule.parameters), ", ".join(Message(f"terms.limit_{kind}").text(lang) for kind in rule.limits)]
    parts.append(print_when(rule.columns))
    return "; ".join(filter(None, parts)) or Message("diff.every_result").text(lang)
