"""The fields of a contract or a specification, for comparing."""

from dataclasses import replace
from decimal import Decimal

from guardband.comparing.field_changes import Collector, Fields, field_label
from guardband.messages import Message
from guardband.quantities import units
from guardband.quantities.names import fold
from guardband.quantities.writing import plain, print_limit, write_limit, write_uncertainty
from guardband.requirements.contract import Contract, print_conditions
from guardband.requirements.entries import Entry, print_choice
from guardband.requirements.specification import Specification


def contract_fields(contract: Contract) -> Fields:
    found = Collector()
    for name in ("id", "client", "reference"):
        found.add("metadata", field_label(name), getattr(contract, name))
    found.add("wording", field_label("language"), contract.language)
    for name in ("valid_from", "valid_until"):
        found.add("verdict", field_label(name), getattr(contract, name))
    for at, period in enumerate(contract.periods):
        start = period.first if at else None

        def label(name: str, start: object = start, **arguments: object) -> Message:
            return (
                Message("diff.from_date", field=field_label(name, **arguments), date=start)
                if start
                else field_label(name, **arguments)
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
    found = Collector()
    for name in ("id", "edition", "description"):
        found.add("metadata", field_label(name), getattr(specification, name))
    found.add("wording", field_label("title"), specification.title)
    seen: dict[str, int] = {}
    for entry in specification.entries:
        name = entry.names[0]
        seen[name] = seen.get(name, 0) + 1
        name += f" [{entry.unit}]" if seen[name] > 1 else ""
        found.add(
            "verdict",
            field_label("limit", name=name),
            lambda lang, entry=entry: print_limit(entry.limit, lang, entry.unit) if entry.limit else "-",
            meaning=_limit_meaning(entry),
        )
        found.add("verdict", field_label("aliases", name=name), ", ".join(sorted(entry.names[1:])))
        found.add(
            "wording",
            field_label("requirement", name=name),
            entry.title if entry.title != specification.title else None,
        )
        found.add("verdict", field_label("prescribes", name=name), entry.prescribes and print_choice(entry.prescribes))
        for field, value in {"uncertainty": entry.uncertainty, **vars(entry.range)}.items():
            if value is not None:
                text = (
                    plain(value)
                    if isinstance(value, Decimal)
                    else write_uncertainty(value) + (f" (k = {value.k})" if value.k else "")
                )
                found.add("verdict", f"{name}: {field}", text + ("" if "%" in text else f" {entry.unit}".rstrip()))
    return found.fields
