"""The fields of a policy, a contract, a specification and a list of methods that are compared."""

from collections.abc import Iterable
from contextlib import suppress
from dataclasses import replace
from decimal import Decimal
from functools import cache, partial

from guardband.audit.diff.field_changes import Collector, Fields, field_label
from guardband.audit.diff.glossary import choice_in_words, glossary_of
from guardband.base.messages import Message, say
from guardband.base.names import fold
from guardband.base.problems import GuardbandError
from guardband.base.yaml_document import Text
from guardband.core.policy.model import Policy, Zone
from guardband.core.quantities import units
from guardband.core.quantities.number_text import localised, print_limit, typed, write_limit, write_uncertainty
from guardband.core.quantities.word_limits import read_word_limit
from guardband.judging.requirement import print_plan
from guardband.requirements.contract import Contract, ContractRule, Period, print_conditions
from guardband.requirements.specification import Specification
from guardband.requirements.specification_entry import Conditions, Entry, name_key, print_choice, print_when
from guardband.requirements.specification_loader import read_specification
from guardband.workspace.catalogue import Catalogue
from guardband.workspace.lookup import identify, names_a_file


def _zone_name(zone: Zone, lang: str) -> str:
    """An outcome's own name is English, so Polish takes the laboratory's term."""
    return zone.term[lang] if lang == "pl" and zone.term[lang] else zone.outcome


def policy_fields(policy: Policy, by_position: bool) -> Fields:
    """Zones are paired `by_position`, or else by their outcomes."""
    found, treatment = Collector("policy", policy.document.data, partial(glossary_of, policy)), policy.uncertainty
    for name in ("id", "edition", "description", "issuer", "valid_from", "valid_until", "limits", "units", "scale"):
        found.add(name, field_label(name), getattr(policy, name))
    found.add("title", field_label("title"), policy.title)
    for name in ("references", "changes", "interpretations", "assumptions"):
        for text in getattr(policy, name):
            found.add(name, field_label(name), text, (name, text))
    for name, value in vars(treatment).items():
        value = write_uncertainty(value) if name == "default" and value else value
        found.add(
            f"uncertainty.{name}", f"uncertainty.{name}", "as_given" if name == "coverage" and value is None else value
        )
    if rounding := policy.rounding:
        counted = "significant" if rounding.significant else "places"
        found.add("rounding.mode", field_label("rounding"), (rounding.mode, counted, rounding.digits))
    for name, parameter in policy.parameters.items():
        allowed = (*sorted(parameter.bounds), *sorted(parameter.choices))
        default = () if parameter.default is None else ("=", parameter.default)
        told, untried = (parameter.type, parameter.unit, *default, *allowed), (parameter.type, parameter.unit, allowed)
        found.add("parameters.*.default", field_label("parameter", name=name), told, untried=untried)
        found.add("parameters.*.column", Message("policy.field_columns", name=name), parameter.columns)
        found.add("parameters.*.label", Message("policy.field_label", name=name), parameter.label)
        found.add(
            "parameters.*.description",
            field_label("parameter_text", name=name),
            parameter.description,
            ("parameter text", name),
        )
    for name, formula in policy.let.items():
        found.add("let.*", field_label("let", name=name), formula)
    for name, label in policy.labels.items():
        text = Text(*(f"{label.text[lang]} [%]" for lang in ("pl", "en"))) if label.percent else label.text
        found.add("let.*.label", Message("policy.field_label", name=name), text)
    if correction := policy.correction:
        steps = (correction.factor and ("×", correction.factor), correction.offset and ("+", correction.offset))
        found.add("correction.factor", Message("policy.field_correction"), steps)
        found.add("correction.label", Message("policy.field_correction_label"), correction.label)
    found.add("classes", Message("policy.field_classes"), policy.classes)
    if promise := policy.global_risk:
        found.add("global_risk.at_most", Message("risks.title"), ("≤", promise.at_most, promise.population))
    found.add("censored.opinion_when", field_label("opinions"), policy.opinion_when)
    for at, item in enumerate(policy.require, 1):
        parts = (item.that, item.when and ("when", item.when), f"({item.against})", "→", item.otherwise)
        found.add("require.that", field_label("require", number=at), parts)
        found.add("require.text", field_label("require_text", number=at), item.text)
    for note in policy.notes:
        found.add("notes", field_label("note", name=note.code), (note.when, note.text))
    for at, zone in enumerate(policy.zones):
        key, called, edge = at if by_position else zone.outcome, partial(_zone_name, zone), zone.until
        tie = edge and edge.formula and ("(included)" if edge.included else "(excluded)")
        until, when = edge and ("until", edge.kind, edge.formula, tie), zone.when and ("when", zone.when)
        reason = zone.reason if zone.verdict == "no_statement" else None
        found.add(
            "zones.until",
            field_label("zone", name=called),
            (zone.outcome, "→", zone.verdict, reason, until, when),
            ("zone", key),
        )
        promises = tuple(
            (risk.bound.replace("_", " "), risk.formula, risk.when and ("when", risk.when))
            for risk in zone.declared_risks
        )
        found.add("zones.declared_risk", field_label("declared_risk", name=called), promises, ("declared", key))
        found.add("zones.risk", field_label("risk", name=called), zone.risk, ("risk", key))
        for lang in ("pl", "en"):
            words = " / ".join(filter(None, (zone.term[lang], zone.text[lang])))
            found.add(
                "zones.term",
                Message("diff.in_language", field=field_label("term", name=called), lang=lang),
                words,
                ("term", key, lang),
            )
    if not by_position:
        # Each zone starts where the one before it ends, so their order counts.
        found.add("zones.verdict", field_label("zones"), tuple(zone.verdict for zone in policy.zones))
    if examples := policy.document.data.get("examples"):
        found.add("examples", field_label("examples"), str(len(examples)), meaning=examples)
    return found.fields


def contract_fields(contract: Contract, catalogue: Catalogue) -> Fields:
    found = Collector("contract", contract.document.data)
    for name in ("id", "client", "reference"):
        found.add(name, field_label(name), getattr(contract, name))
    for name, text in contract.details.items():
        found.add("details", Message(f"details.{name}") if name != "from_client" else name, text)
    for name in ("language", "valid_from", "valid_until"):
        found.add(name, field_label(name), getattr(contract, name))
    if detail := contract.deciding_date:
        found.add("deciding_date", Message("control.deciding_date"), partial(say, f"details.{detail}"), meaning=detail)
    for at, period in enumerate(contract.periods):
        start = period.first if at else None

        def label(name: str, start: object = start, **arguments: object) -> Message:
            return (
                Message("diff.from_date", field=field_label(name, **arguments), date=start)
                if start
                else field_label(name, **arguments)
            )

        found.add("amendments.reference", label("amendment"), period.amendment)
        found.add(
            "specification",
            label("specification"),
            period.specification,
            meaning=limits_meant(contract, period),
            words=partial(specification_name, period.specification, catalogue),
        )
        for number, rule in enumerate(period.rules, 1):
            found.add(
                "rules.policy",
                label("rule", number=number),
                lambda lang, rule=rule: f"{print_conditions(rule, lang)} → {print_choice(rule.choice)}",
                meaning=(results_meant(rule), print_choice(rule.choice)),
                words=partial(_rule_in_words, rule, catalogue),
            )
    return found.fields


def limits_meant(contract: Contract, period: Period) -> object:
    """A path starts at the contract's own folder, so one path in two contracts may mean two files."""
    name = period.specification
    return (contract.path.parent / name).resolve() if names_a_file(name) else name


def results_meant(rule: ContractRule) -> object:
    """Equal for two rules that match the same results."""
    columns = {(header, frozenset(map(fold, values))) for header, values in rule.columns}
    return set(map(name_key, rule.parameters)), set(rule.limits), columns


def _rule_in_words(rule: ContractRule, catalogue: Catalogue, lang: str) -> str:
    return f"{print_conditions(rule, lang)} → {choice_in_words(rule.choice, catalogue, lang)}"


def specification_name(reference: str | None, catalogue: Catalogue, lang: str) -> str:
    with suppress(GuardbandError):
        kind, path = identify(catalogue, reference or "")
        if path and kind == "specification" and (found := read_specification(path)).title[lang]:
            title = found.title[lang]
            is_bare = reference == found.id
            return title if is_bare else say("terms.edition_of", lang, id=title, edition=found.edition)
    return reference or ""


def _limit_meaning(entry: Entry) -> object:
    """Even 50 µg/l is not 0.050 mg/l: formulas, and results that give no unit, take the entry's."""
    limit = entry.limit and (write_limit(entry.limit), entry.limit.bare)
    return units.magnitude(entry.unit), limit, entry.plan, entry.words and replace(entry.words, text="")


def _quoted(names: Iterable[str], separator: str) -> list[str]:
    """So that one name with the separator in it does not read like two."""
    return [f"“{name}”" if separator in name else name for name in names]


def _joined(names: Iterable[str], separator: str) -> str:
    return separator.join(_quoted(sorted(names), separator))


def _quoted_conditions(entry: Entry) -> Conditions:
    pairs = sorted((*entry.when, *entry.cells))
    return tuple((header, tuple(_quoted(_quoted(values, " / "), "; "))) for header, values in pairs)


def named_entries(listed: Specification) -> dict[str, Entry]:
    """Each entry under a name that tells it from the others of its parameter."""
    named: dict[str, Entry] = {}
    for entry in listed.entries:
        rivals = listed.named(entry.names[0])
        method = entry.method if entry.method and any(each.method != entry.method for each in rivals) else ""
        conditions = print_when(_quoted_conditions(entry)) if entry.when or len(rivals) > 1 else ""
        name = " ".join([entry.names[0], *(f"({each})" for each in (method, conditions) if each)])
        while name in named:
            name += f" [{entry.unit}]"
        named[name] = entry
    return named


def list_fields(listed: Specification, kind: str, catalogue: Catalogue) -> Fields:
    """Of a specification, or of a list of methods."""
    data = listed.document.data if listed.document else {}
    found, key = Collector(kind, data), "methods" if kind == "methods" else "limits"
    for name in ("id", "edition"):
        found.add(name, field_label(name), getattr(listed, name))
    found.add("description", field_label("description"), Text.of(data.get("description")))
    for name in ("valid_from", "valid_until"):
        found.add(name, field_label(name), data.get(name))
    found.add("title", field_label("title"), listed.title)
    for case, text in data.get("inflected", {}).items():
        found.add(f"inflected.{case}", f"inflected.{case}", text)

    @cache
    def order_of(parameter: str) -> dict[Entry, int]:
        return {each: at for at, each in enumerate((each for each in listed.named(parameter) if each.when), 1)}

    for name, entry in named_entries(listed).items():
        if kind == "methods":
            _add_method(found, name, entry)
        else:
            _add_limit(found, name, entry, catalogue)
            title = entry.title if entry.title != listed.title else None
            found.add("limits.requirement", field_label("requirement", name=name), title)
            for case, text in entry.inflected.items() if title else ():
                found.add(f"limits.inflected.{case}", f"{name}: inflected.{case}", text)
        found.add(f"{key}.aliases", field_label("aliases", name=name), _joined(entry.names[1:], ", "))
        for field, value in _figures(entry).items():
            found.add(f"{key}.{field}", f"{name}: {field}", value)
        if entry.when and len(places := order_of(entry.names[0])) > 1:
            found.add(f"{key}.when.*", Message("requirements.order_of", name=name), str(places[entry]))
    return found.fields


def _add_method(found: Collector, name: str, entry: Entry) -> None:
    told = f"{entry.method or '–'} [{entry.unit}]".removesuffix(" []")
    found.add("methods.method", field_label("method", name=name), told)
    found.add("methods.accredited", f"{name}: accredited", entry.accredited)
    found.add("methods.subcontracted", f"{name}: subcontracted", entry.subcontracted or None)


def _add_limit(found: Collector, name: str, entry: Entry, catalogue: Catalogue) -> None:
    label, printed = field_label("limit", name=name), partial(print_entry_limit, entry)
    found.add("limits.limit", label, printed, ("limit", name), _limit_meaning(entry))
    if choice := entry.prescribes:
        words = partial(choice_in_words, choice, catalogue)
        found.add("limits.prescribes.policy", field_label("prescribes", name=name), print_choice(choice), words=words)
    for key, formula in entry.formulas.items():
        # Under a rule that rounds, the digits of a calculated limit count.
        found.add(f"limits.limit.{key}", f"{name}: limit.{key}", formula, meaning=repr(formula.tree))
    for header, values in entry.cells:
        found.add("limits.when.*", f"{name}: {header}", values[0], ("cell", name, header))


def _figures(entry: Entry) -> dict[str, object]:
    """The rest of an entry, by the file's own keys."""
    figures: dict[str, object] = {}
    for field, value in {"uncertainty": entry.uncertainty, **vars(entry.range)}.items():
        if value is not None:
            k = "" if isinstance(value, Decimal) or not value.k else f" (k = {value.k})"
            text = typed(value) if isinstance(value, Decimal) else write_uncertainty(value) + k
            figures[field] = partial(_with_unit, text, "" if "%" in text else entry.unit)
    figures |= {f"set.{key}": value for key, value in entry.settings.items()}
    figures |= {"required": entry.required or None, "informative": entry.informative or None}
    figures |= {"counts": entry.counts or None, "any_of": _joined(entry.any_of, "; ")}
    if calculation := entry.calculation:
        figures |= {"below_loq": calculation.below_loq, "missing": "skip" * calculation.skip_missing}
        figures |= {"at_least": calculation.at_least or None, "correlated": calculation.correlated or None}
        figures |= {
            "scale": calculation.scale,
            **dict(zip(("interval.lower", "interval.upper"), calculation.interval, strict=False)),
        }
        if calculation.repeats:
            figures |= {f"repeats.{key}": value for key, value in vars(calculation.repeats).items()}
        else:
            is_sum = calculation.kind == "sum_of"
            figures[calculation.kind] = _joined(calculation.members, "; ") if is_sum else calculation.formula
    return figures


def _with_unit(figure: str, unit: str, lang: str) -> str:
    return f"{figure if lang == 'en' else localised(figure, lang)} {unit}".rstrip()


def print_entry_limit(entry: Entry, lang: str) -> str:
    if entry.plan:
        return print_plan(entry.plan, lang, entry.unit)
    if entry.words:
        usual = read_word_limit(entry.words.text)
        if usual and usual.failing == entry.words.failing:
            return entry.words.text
        return f"{entry.words.text} (≠ {' / '.join(sorted(entry.words.failing))})"
    return print_limit(entry.limit, lang, entry.unit) if entry.limit else f"- {entry.unit}".strip()
