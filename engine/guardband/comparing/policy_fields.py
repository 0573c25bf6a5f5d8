"""The fields of a policy, for comparing."""

from functools import partial

from guardband.base.messages import Message
from guardband.base.yaml_document import Text
from guardband.comparing.field_changes import Collector, Fields, field_label
from guardband.comparing.glossary import glossary_of
from guardband.core.policy.model import Policy, Zone
from guardband.core.quantities.number_text import write_uncertainty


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
