"""The fields of a policy, a contract and a specification that are compared."""

from collections import Counter
from contextlib import suppress
from dataclasses import replace
from decimal import Decimal
from functools import partial

from guardband.audit.diff.field_changes import Collector, Fields, field_label
from guardband.audit.diff.glossary import choice_in_words, glossary_of
from guardband.base.messages import Message, say
from guardband.base.names import fold
from guardband.base.problems import GuardbandError
from guardband.base.yaml_document import Text
from guardband.core.policy.model import Policy, Zone
from guardband.core.quantities import units
from guardband.core.quantities.number_text import plain, print_limit, write_limit, write_uncertainty
from guardband.core.quantities.word_limits import read_word_limit
from guardband.judging.requirement import print_plan
from guardband.requirements.contract import Contract, ContractRule, print_conditions
from guardband.requirements.specification import Specification
from guardband.requirements.specification_entry import Entry, print_choice, print_when
from guardband.requirements.specification_loader import read_specification
from guardband.workspace.catalogue import Catalogue
from guardband.workspace.lookup import identify


def _zone_name(zone: Zone, lang: str) -> str:
    """An outcome's own name is English, so Polish takes the laboratory's term."""
    return zone.term[lang] if lang == "pl" and zone.term[lang] else zone.outcome


def policy_fields(policy: Policy, by_position: bool) -> Fields:
    """Fields that steer verdicts count as metadata here: the search tells what they change, with a witness."""
    found, treatment = Collector(partial(glossary_of, policy)), policy.uncertainty
    for name in ("id", "edition", "description", "issuer", "valid_from", "valid_until", "limits", "units", "scale"):
        found.add("metadata", field_label(name), getattr(policy, name))
    found.add("wording", field_label("title"), policy.title)
    for name in ("references", "changes", "interpretations", "assumptions"):
        for text in getattr(policy, name):
            found.add("wording" if name == "assumptions" else "metadata", field_label(name), text, (name, text))
    for name, value in vars(treatment).items():
        value = write_uncertainty(value) if name == "default" and value else value
        found.add("metadata", f"uncertainty.{name}", "as_given" if name == "coverage" and value is None else value)
    if rounding := policy.rounding:
        counted = "significant" if rounding.significant else "places"
        found.add("metadata", field_label("rounding"), (rounding.mode, counted, rounding.digits))
    for name, parameter in policy.parameters.items():
        allowed = (*sorted(parameter.bounds), *sorted(parameter.choices))
        default = () if parameter.default is None else ("=", parameter.default)
        found.add("metadata", field_label("parameter", name=name), (parameter.type, parameter.unit, *default, *allowed))
        found.add("metadata", Message("policy.field_columns", name=name), parameter.columns)
        found.add("wording", Message("policy.field_label", name=name), parameter.label)
        found.add("metadata", field_label("parameter_text", name=name), parameter.description, ("parameter text", name))
    for name, formula in policy.let.items():
        found.add("metadata", field_label("let", name=name), formula)
    for name, label in policy.labels.items():
        text = Text(*(f"{label.text[lang]} [%]" for lang in ("pl", "en"))) if label.percent else label.text
        found.add("wording", Message("policy.field_label", name=name), text)
    if correction := policy.correction:
        steps = (correction.factor and ("×", correction.factor), correction.offset and ("+", correction.offset))
        found.add("metadata", Message("policy.field_correction"), steps)
        found.add("wording", Message("policy.field_correction_label"), correction.label)
    found.add("wording", Message("policy.field_classes"), policy.classes)
    if promise := policy.global_risk:
        found.add("risk", Message("risks.title"), ("≤", promise.at_most, promise.population))
    found.add("metadata", field_label("opinions"), policy.opinion_when)
    for at, item in enumerate(policy.require, 1):
        parts = (item.that, item.when and ("when", item.when), f"({item.against})", "→", item.otherwise)
        found.add("metadata", field_label("require", number=at), parts)
        found.add("wording", field_label("require_text", number=at), item.text)
    for note in policy.notes:
        found.add("metadata", field_label("note", name=note.code), (note.when, note.text))
    for at, zone in enumerate(policy.zones):
        key, called, edge = at if by_position else zone.outcome, partial(_zone_name, zone), zone.until
        tie = edge and edge.formula and ("(included)" if edge.included else "(excluded)")
        until, when = edge and ("until", edge.kind, edge.formula, tie), zone.when and ("when", zone.when)
        reason = zone.reason if zone.verdict == "no_statement" else None
        found.add(
            "metadata",
            field_label("zone", name=called),
            (zone.outcome, "→", zone.verdict, reason, until, when),
            ("zone", key),
        )
        promises = tuple(
            (risk.bound.replace("_", " "), risk.formula, risk.when and ("when", risk.when))
            for risk in zone.declared_risks
        )
        found.add("risk", field_label("declared_risk", name=called), promises, ("declared", key))
        found.add("risk", field_label("risk", name=called), zone.risk, ("risk", key))
        for lang in ("pl", "en"):
            words = " / ".join(filter(None, (zone.term[lang], zone.text[lang])))
            found.add(
                "wording",
                Message("diff.in_language", field=field_label("term", name=called), lang=lang),
                words,
                ("term", key, lang),
            )
    if examples := policy.document.data.get("examples"):
        found.add("metadata", field_label("examples"), str(len(examples)), meaning=examples)
    return found.fields


def contract_fields(contract: Contract, catalogue: Catalogue) -> Fields:
    found = Collector()
    for name in ("id", "client", "reference"):
        found.add("metadata", field_label(name), getattr(contract, name))
    for name, text in contract.details.items():
        found.add("metadata", Message(f"details.{name}") if name != "from_client" else name, text)
    found.add("wording", field_label("language"), contract.language)
    for name in ("valid_from", "valid_until"):
        found.add("verdict", field_label(name), getattr(contract, name))
    if detail := contract.deciding_date:
        found.add("verdict", Message("control.deciding_date"), partial(say, f"details.{detail}"), meaning=detail)
    for at, period in enumerate(contract.periods):
        start = period.first if at else None

        def label(name: str, start: object = start, **arguments: object) -> Message:
            return (
                Message("diff.from_date", field=field_label(name, **arguments), date=start)
                if start
                else field_label(name, **arguments)
            )

        found.add("metadata", label("amendment"), period.amendment)
        found.add(
            "verdict",
            label("specification"),
            period.specification,
            words=partial(_specification_name, period.specification, catalogue),
        )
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
                words=partial(_rule_in_words, rule, catalogue),
            )
    return found.fields


def _rule_in_words(rule: ContractRule, catalogue: Catalogue, lang: str) -> str:
    return f"{print_conditions(rule, lang)} → {choice_in_words(rule.choice, catalogue, lang)}"


def _specification_name(reference: str | None, catalogue: Catalogue, lang: str) -> str:
    with suppress(GuardbandError):
        kind, path = identify(catalogue, reference or "")
        if path and kind == "specification" and (found := read_specification(path)).title[lang]:
            return say("terms.edition_of", lang, id=found.title[lang], edition=found.edition)
    return reference or ""


def _limit_meaning(entry: Entry) -> object:
    """50 µg/l is 0.050 mg/l, but not 0.05: the written digits matter to a rule that rounds."""
    kind, power = units.magnitude(entry.unit)
    limit = entry.limit and entry.limit.shifted(power)
    if limit:
        return kind, write_limit(replace(limit, bare=False)), entry.calculation and power
    return kind, power, entry.plan, entry.words and replace(entry.words, text="")


def specification_fields(specification: Specification, catalogue: Catalogue) -> Fields:
    found = Collector()
    for name in ("id", "edition", "description"):
        found.add("metadata", field_label(name), getattr(specification, name))
    for name in ("valid_from", "valid_until"):
        found.add("verdict", field_label(name), specification.document and specification.document.data.get(name))
    found.add("wording", field_label("title"), specification.title)
    for case, text in (specification.document.data.get("inflected", {}) if specification.document else {}).items():
        found.add("wording", f"inflected.{case}", text)
    seen: Counter[str] = Counter()
    for entry in specification.entries:
        conditions = print_when(tuple(sorted((*entry.when, *entry.cells))))
        name = entry.names[0] + (
            f" ({conditions})" if entry.when or (len(specification.named(entry.names[0])) > 1 and conditions) else ""
        )
        seen[name] += 1
        name += f" [{entry.unit}]" if seen[name] > 1 else ""
        _add_entry(found, name, entry, catalogue)
        found.add(
            "wording",
            field_label("requirement", name=name),
            entry.title if entry.title != specification.title else None,
        )
        rivals = [each for each in specification.named(entry.names[0]) if each.when]
        if entry.when and rivals[1:]:
            found.add("verdict", Message("requirements.order_of", name=name), str(rivals.index(entry) + 1))
    return found.fields


def _add_entry(found: Collector, name: str, entry: Entry, catalogue: Catalogue) -> None:
    found.add("verdict", field_label("limit", name=name), partial(_print_limit, entry), meaning=_limit_meaning(entry))
    found.add("verdict", field_label("aliases", name=name), ", ".join(sorted(entry.names[1:])))
    if choice := entry.prescribes:
        words = partial(choice_in_words, choice, catalogue)
        found.add("verdict", field_label("prescribes", name=name), print_choice(choice), words=words)
    for field, value in {"uncertainty": entry.uncertainty, **vars(entry.range)}.items():
        if value is not None:
            k = "" if isinstance(value, Decimal) or not value.k else f" (k = {value.k})"
            text = plain(value) if isinstance(value, Decimal) else write_uncertainty(value) + k
            found.add("verdict", f"{name}: {field}", text + ("" if "%" in text else f" {entry.unit}".rstrip()))
    others: dict[str, object] = {f"limit.{key}": formula for key, formula in entry.formulas.items()}
    others |= {f"set.{key}": value for key, value in entry.settings.items()}
    others |= {header: values[0] for header, values in entry.cells}
    others |= {"required": entry.required or None, "informative": entry.informative or None}
    others["counts"] = entry.counts or None
    others["any_of"] = "; ".join(sorted(entry.any_of))
    if calculation := entry.calculation:
        others |= {"below_loq": calculation.below_loq, "missing": "skip" * calculation.skip_missing}
        others |= {"at_least": calculation.at_least or None, "correlated": calculation.correlated or None}
        others |= {
            "scale": calculation.scale,
            **dict(zip(("interval.lower", "interval.upper"), calculation.interval, strict=False)),
        }
        if calculation.repeats:
            others |= {f"repeats.{key}": value for key, value in vars(calculation.repeats).items()}
        else:
            is_sum = calculation.kind == "sum_of"
            others[calculation.kind] = "; ".join(sorted(calculation.members)) if is_sum else calculation.formula
    for key, value in others.items():
        found.add("verdict", f"{name}: {key}", value)


def _print_limit(entry: Entry, lang: str) -> str:
    if entry.plan:
        return print_plan(entry.plan, lang, entry.unit)
    if entry.words:
        usual = read_word_limit(entry.words.text)
        if usual and usual.failing == entry.words.failing:
            return entry.words.text
        return f"{entry.words.text} (≠ {' / '.join(sorted(entry.words.failing))})"
    return print_limit(entry.limit, lang, entry.unit) if entry.limit else f"- {entry.unit}".strip()
