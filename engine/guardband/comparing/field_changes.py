"""Comparing two files field by field, by what their values mean."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from decimal import Decimal
from typing import Any, NamedTuple

from guardband.formulas.operators import write_value
from guardband.formulas.parsing import Formula, Node
from guardband.formulas.simplifying import simplify
from guardband.messages import Message
from guardband.policy.model import Policy
from guardband.quantities import units
from guardband.quantities.names import fold
from guardband.quantities.writing import plain, print_limit, write_limit, write_uncertainty
from guardband.requirements.contract import Contract, print_conditions
from guardband.requirements.specification import Entry, Specification, print_choice
from guardband.yamlfiles.values import Text

Shown = str | Message | Callable[[str], str]


class Field(NamedTuple):
    """`meaning` is what is compared, `shown` what is told."""

    category: str
    label: Shown
    meaning: object
    shown: Shown


Fields = dict[object, Field]


def changed_fields(old: Fields, new: Fields) -> Iterator[tuple[str, Message]]:
    for key in old | new:
        before, after = old.get(key), new.get(key)
        if before and after:
            if before.meaning != after.meaning:
                yield after.category, Message("diff.changed", field=after.label, before=before.shown, after=after.shown)
        elif field := before or after:
            yield (
                field.category,
                Message("diff.removed" if before else "diff.added", field=field.label, value=field.shown),
            )


def _canonical(node: Node) -> Node:
    """`1.0*U` is `U`, and `U*r` is `r*U`."""
    node = simplify(node, lambda name: Node("name", value=name))
    args = tuple(map(_canonical, node.args))
    if node.op in ("+", "*", "and", "or", "min", "max", "==", "!="):
        args = tuple(sorted(args, key=repr))
    return Node(node.op, args, node.value.normalize() if isinstance(node.value, Decimal) else node.value)


def _meaning(value: Any) -> object:
    if isinstance(value, Formula):
        return _canonical(value.tree)
    return tuple(map(_meaning, value)) if isinstance(value, tuple) else value


def _shown(value: Any, lang: str) -> str:
    if isinstance(value, tuple):
        return " ".join(_shown(item, lang) for item in value if item is not None and item != "")
    if isinstance(value, Text):
        return value[lang]
    return value.text if isinstance(value, Formula) else write_value(value)


class _Collector:
    def __init__(self) -> None:
        self.fields: Fields = {}

    def add(self, category: str, label: Shown, value: Any, key: object = None, meaning: object = None) -> None:
        if value is None or value in ((), "", Text()):
            return
        if isinstance(value, Text) and key is None:
            # Told one language at a time, or a change in the other would look like no change.
            for lang in ("pl", "en"):
                self.add(
                    category, Message("diff.in_language", field=label, lang=lang), value[lang], (repr(label), lang)
                )
            return
        shown = value if callable(value) else lambda lang: _shown(value, lang)
        self.fields[repr(label) if key is None else key] = Field(
            category, label, _meaning(value) if meaning is None else meaning, shown
        )


def _label(key: str, /, **arguments: object) -> Message:
    return Message(f"diff.field_{key}", **arguments)


def policy_fields(policy: Policy, by_position: bool) -> Fields:
    """Fields that steer verdicts count as metadata here: the search tells what they change, with a witness."""
    found, treatment = _Collector(), policy.uncertainty
    for name in ("id", "edition", "description", "issuer", "valid_from", "valid_until", "limits", "units", "scale"):
        found.add("metadata", _label(name), getattr(policy, name))
    found.add("wording", _label("title"), policy.title)
    for name in ("references", "changes", "interpretations", "assumptions"):
        for text in getattr(policy, name):
            found.add("wording" if name == "assumptions" else "metadata", _label(name), text, (name, text))
    for name, value in vars(treatment).items():
        value = write_uncertainty(value) if name == "default" and value else value
        found.add("metadata", f"uncertainty.{name}", "as_given" if name == "coverage" and value is None else value)
    if rounding := policy.rounding:
        counted = "significant" if rounding.significant else "places"
        found.add("metadata", _label("rounding"), (rounding.mode, counted, rounding.digits))
    for name, parameter in policy.parameters.items():
        allowed = (*sorted(parameter.bounds), *sorted(parameter.choices))
        found.add("metadata", _label("parameter", name=name), (parameter.type, "=", parameter.default, *allowed))
        found.add("metadata", _label("parameter_text", name=name), parameter.description, ("parameter text", name))
    for name, formula in policy.let.items():
        found.add("metadata", _label("let", name=name), formula)
    found.add("metadata", _label("opinions"), policy.opinion_when)
    for at, item in enumerate(policy.require, 1):
        parts = (item.that, item.when and ("when", item.when), f"({item.against})", "→", item.otherwise)
        found.add("metadata", _label("require", number=at), parts)
        found.add("wording", _label("require_text", number=at), item.text)
    for note in policy.notes:
        found.add("metadata", _label("note", name=note.code), (note.when, note.text))
    for at, zone in enumerate(policy.zones):
        key, name, edge = at if by_position else zone.outcome, zone.outcome, zone.until
        tie = edge and edge.formula and ("(included)" if edge.included else "(excluded)")
        until, when = edge and ("until", edge.kind, edge.formula, tie), zone.when and ("when", zone.when)
        reason = zone.reason if zone.verdict == "no_statement" else None
        found.add("metadata", _label("zone", name=name), (name, "→", zone.verdict, reason, until, when), ("zone", key))
        promises = tuple(
            (risk.bound.replace("_", " "), risk.formula, risk.when and ("when", risk.when))
            for risk in zone.declared_risks
        )
        found.add("risk", _label("declared_risk", name=name), promises, ("declared", key))
        found.add("risk", _label("risk", name=name), zone.risk, ("risk", key))
        for lang in ("pl", "en"):
            words = " / ".join(filter(None, (zone.term[lang], zone.text[lang])))
            found.add(
                "wording",
                Message("diff.in_language", field=_label("term", name=name), lang=lang),
                words,
                ("term", key, lang),
            )
    if examples := policy.document.data.get("examples"):
        found.add("metadata", _label("examples"), str(len(examples)), meaning=examples)
    return found.fields


def contract_fields(contract: Contract) -> Fields:
    found = _Collector()
    for name in ("id", "client", "reference"):
        found.add("metadata", _label(name), getattr(contract, name))
    found.add("wording", _label("language"), contract.language)
    for name in ("valid_from", "valid_until"):
        found.add("verdict", _label(name), getattr(contract, name))
    for at, period in enumerate(contract.periods):
        start = period.first if at else None

        def label(name: str, start: object = start, **arguments: object) -> Message:
            return (
                Message("diff.from_date", field=_label(name, **arguments), date=start)
                if start
                else _label(name, **arguments)
            )

        found.add("metadata", label("amendment"), period.amendment)
        found.add("verdict", label("specification"), period.specification)
        for number, rule in enumerate(period.rules, 1):
            meaning = (
                set(map(fold, rule.parameters)),
                set(rule.limits),
                {fold(header): set(map(fold, values)) for header, values in rule.columns},
            )
            found.add(
                "verdict",
                label("rule", number=number),
                lambda lang, rule=rule: f"{print_conditions(rule, lang)} → {print_choice(rule.choice)}",
                meaning=(meaning, print_choice(rule.choice)),
            )
    return found.fields


def _limit_meaning(entry: Entry) -> object:
    """50 µg/l is 0.050 mg/l, but not 0.05: the written digits matter to a rule that rounds."""
    kind, power = units.magnitude(entry.unit)
    limit = entry.limit and entry.limit.shifted(power)
    return kind, limit and write_limit(replace(limit, bare=False))


def specification_fields(specification: Specification) -> Fields:
    found = _Collector()
    for name in ("id", "edition", "description"):
        found.add("metadata", _label(name), getattr(specification, name))
    found.add("wording", _label("title"), specification.title)
    seen: dict[str, int] = {}
    for entry in specification.entries:
        name = entry.names[0]
        seen[name] = seen.get(name, 0) + 1
        name += f" [{entry.unit}]" if seen[name] > 1 else ""
        found.add(
            "verdict",
            _label("limit", name=name),
            lambda lang, entry=entry: print_limit(entry.limit, lang, entry.unit) if entry.limit else "-",
            meaning=_limit_meaning(entry),
        )
        found.add("verdict", _label("aliases", name=name), ", ".join(sorted(entry.names[1:])))
        found.add(
            "wording", _label("requirement", name=name), entry.title if entry.title != specification.title else None
        )
        found.add("verdict", _label("prescribes", name=name), entry.prescribes and print_choice(entry.prescribes))
        for field, value in {"uncertainty": entry.uncertainty, **vars(entry.range)}.items():
            if value is not None:
                text = (
                    plain(value)
                    if isinstance(value, Decimal)
                    else write_uncertainty(value) + (f" (k = {value.k})" if value.k else "")
                )
                found.add("verdict", f"{name}: {field}", text + ("" if "%" in text else f" {entry.unit}".rstrip()))
    return found.fields
