"""What a rule provides, point by point. Its description, the agreement and the comparison all tell these."""

from collections import Counter
from collections.abc import Iterator
from fractions import Fraction
from typing import NamedTuple

from guardband.audit.symbols import band_names, in_words, with_names_in_words
from guardband.audit.zone_spans import bound_in_words, print_probability_formula, zone_term
from guardband.base.messages import area, say
from guardband.core.formulas.formula_text import print_formula
from guardband.core.formulas.linear_forms import straight
from guardband.core.formulas.parser import Node, walk
from guardband.core.formulas.simplifier import simplify
from guardband.core.policy.model import DECLARED, Precondition
from guardband.core.quantities.number_text import print_share, print_uncertainty
from guardband.core.rules.rule import ALWAYS, NEVER, Rule, RuleZone
from guardband.judging.labels import verdict_label

_COMPARED = {"<": "below", "<=": "at_most"}
_LIMIT = Node("name", value="limit")


class Provision(NamedTuple):
    """One point of a rule. `topic` and `name` are the same in every rule that has it.

    A comparison tells its `subject` and `value`, and a description its `sentence`. Either may be missing.
    """

    topic: str
    name: object = None
    subject: str = ""
    value: str = ""
    sentence: str = ""


def provisions(rule: Rule, lang: str, kinds: tuple[str, ...] = ()) -> list[Provision]:
    """`kinds` are those of the limits that the rule will meet, where they are known."""
    kinds = kinds or rule.policy.limits
    parts = (
        _scope(rule, kinds, lang),
        _what_is_judged(rule, lang),
        _zones(rule, lang),
        _preconditions(rule, kinds, lang),
        _treatment(rule, lang),
    )
    return [each for part in parts for each in part]


def _told(topic: str, lang: str, sentence: str, value: str = "", name: object = None) -> Provision:
    """Without a `value` of its own, the sentence is compared."""
    return Provision(topic, name, say(f"show.about_{topic}", lang), value or sentence.rstrip("."), sentence)


def covered_limits(rule: Rule, lang: str) -> list[str]:
    return [say("show.limit_value" if kind == DECLARED else f"terms.limit_{kind}", lang) for kind in rule.policy.limits]


def _scope(rule: Rule, kinds: tuple[str, ...], lang: str) -> Iterator[Provision]:
    policy = rule.policy
    yield _told("limits", lang, "", ", ".join(covered_limits(rule, lang)))
    if policy.units:
        yield _told("units", lang, "", ", ".join(policy.units))
    if kinds[1:] or kinds == ("two-sided",):
        yield Provision("mirror", sentence=say("show.mirror", lang))
    if DECLARED in policy.limits:
        yield Provision("mirror", sentence=say("show.declared_value", lang))
    else:
        yield Provision("ties", sentence=say("show.ties", lang))


def _what_is_judged(rule: Rule, lang: str) -> Iterator[Provision]:
    """The correction, the rounding, the classes and the named values."""
    policy = rule.policy
    if correction := policy.correction:
        steps = {"factor": correction.factor, "offset": correction.offset}
        told = [
            say(f"show.{key}", lang, formula=in_words(rule, rule.tree(each), lang))
            for key, each in steps.items()
            if each
        ]
        sentence = " ".join(
            [say("show.correction", lang, label=correction.label[lang]), *(f"{each}." for each in told)]
        )
        yield _told("correction", lang, sentence, "; ".join(told))
    if policy.rounding and rule.rounding:
        digits = print_formula(rule.tree(policy.rounding.digits), lang)
        key = digits if digits == "limit_places" else "significant" if policy.rounding.significant else "places"
        place, mode = say(f"show.{key}", lang, digits=digits), say(f"show.mode_{rule.rounding[0]}", lang)
        yield _told("rounding", lang, say("show.rounding", lang, place=place, mode=mode), f"{place}, {mode}")
    if policy.classes[lang]:
        yield _told("classes", lang, say("show.classes", lang, name=policy.classes[lang]), policy.classes[lang])
    for name in policy.let:
        tree, is_number = rule.named_tree(name), policy.let_types[name] == "number"
        called, value = in_words(rule, Node("name", value=name), lang), in_words(rule, tree, lang, distance=is_number)
        label = policy.labels[name].text[lang] if name in policy.labels and called == name else ""
        subject = f"{called} ({label})" if label else called
        sentence = f"{subject} = {value}"
        if name in band_names(rule) and not label:
            subject, sentence = say("show.about_band", lang, name=called), say("show.band", lang, formula=sentence)
        is_told = is_number or name in policy.labels or tree.op != "value"
        yield Provision("named", name, subject, value, sentence if is_told else "")


def declared_risk(rule: Rule, zone: RuleZone, lang: str, *, every: bool = False) -> str:
    """With `every`, the promises for other parameter values too."""
    told = []
    for risk in zone.zone.declared_risks if every else [risk for _, risk, _ in zone.declared]:
        text = say(f"terms.{risk.bound}", lang, risk=print_probability_formula(rule, rule.tree(risk.formula), lang))
        condition = (risk.when.tree if every else rule.tree(risk.when)) if risk.when else None
        is_last = condition is None or condition.op == "value"
        told.append(f"{text} ({in_words(rule, condition, lang)})" if condition and not is_last else text)
        if is_last:
            break
    return "; ".join(told)


def _zones(rule: Rule, lang: str) -> Iterator[Provision]:
    verdicts, seen = [zone.zone.verdict for zone in rule.zones], Counter[str]()
    yield _told("zones", lang, "", ", ".join(verdict_label(each, None, lang) for each in dict.fromkeys(verdicts)))
    for zone in rule.zones:
        verdict, term = zone.zone.verdict, zone_term(zone.zone, lang)
        seen[verdict] += 1
        key = verdict, seen[verdict]
        called = verdict_label(verdict, None, lang) if verdicts.count(verdict) == 1 else term
        if zone.edge:
            end = bound_in_words(rule, zone, True, rule.policy.limits != ("lower",), lang, written_out=False)
            if zone.when and zone.zone.when:
                end = say("show.only_when", lang, text=end, condition=in_words(rule, rule.tree(zone.zone.when), lang))
            yield Provision("edge", key, say("show.about_edge", lang, zone=called), end)
        if promise := declared_risk(rule, zone, lang):
            yield Provision("declared", key, say("show.about_declared", lang, zone=called), promise)
        if zone.zone.risk:
            formula = print_probability_formula(rule, rule.tree(zone.zone.risk), lang)
            sentence = say("show.risk_index", lang, zone=term, formula=formula)
            yield Provision("index", key, say("show.about_index", lang, zone=called), formula, sentence)


def _condition(rule: Rule, tree: Node, lang: str) -> str:
    """The usual one, which holds U to a share of the limit, is put in words."""
    if tree.op in _COMPARED and tree.args[0] == Node("name", value="U"):
        size = _with_size_of_limit(tree.args[1])
        form = straight(size, ["limit"], {})
        is_magnitude = sum(node == _LIMIT for node in walk(tree)) == sum(node.op == "abs" for node in walk(tree))
        if form and [name for name, _ in form] == ["limit"] and form[0][1] > 0:
            share = Fraction(form[0][1])
            words = f"1/{share.denominator}" if share.numerator == 1 < share.denominator < 10 else ""
            words = words or (print_share(share, lang) if 10**6 % share.denominator == 0 else str(share))
            told = say(f"show.uncertainty_{_COMPARED[tree.op]}", lang, share=words)
            return told if is_magnitude else f"{told} ({in_words(rule, tree, lang)})"
    return in_words(rule, tree, lang)


def _with_size_of_limit(tree: Node) -> Node:
    if tree == Node("abs", (_LIMIT,)):
        return _LIMIT
    return tree._replace(args=tuple(map(_with_size_of_limit, tree.args)))


def _where(rule: Rule, item: Precondition, two_sided: bool) -> Node:
    """When a precondition applies, under one limit or under two."""
    if item.when is None:
        return ALWAYS
    known = {"two_sided": Node("value", value=two_sided)}
    return simplify(rule.tree(item.when), lambda name: known.get(name) or rule.substitute(name))


def _preconditions(rule: Rule, kinds: tuple[str, ...], lang: str) -> Iterator[Provision]:
    items = [item for item, _, _ in rule.require if rule.tree(item.that) != ALWAYS]
    for at, item in enumerate(items):
        places = {kind == "two-sided": _where(rule, item, kind == "two-sided") for kind in kinds}
        if set(places.values()) == {NEVER}:
            continue
        condition = _condition(rule, rule.tree(item.that), lang)
        reason = with_names_in_words(rule, item.text[lang], lang) or (
            f"reason_{item.otherwise}" not in area("diff") and item.otherwise.replace("_", " ")
        )
        sentence = say("show.precondition", lang, condition=condition, reason=f" ({reason})" if reason else "")
        yield _told("precondition", lang, sentence, condition, at)
        told = []
        for has_two, where in places.items():
            key = (
                "show.checked" if len(set(places.values())) == 1 else f"show.checked_with_{'two' if has_two else 'one'}"
            )
            if where != ALWAYS:
                key += "_never" if where == NEVER else ""
                told.append(say(key, lang, condition=in_words(rule, where, lang)))
        if places.get(True, NEVER) != NEVER:
            told.append(say(f"show.against_{item.against}", lang))
        if told:
            yield _told("where", lang, " ".join(dict.fromkeys(reversed(told))), name=at)


def _treatment(rule: Rule, lang: str) -> Iterator[Provision]:
    """Of results outside the range, of uncertainty, and of values that come with a result."""
    policy, model = rule.policy, rule.model
    key = "opinions" if rule.gives_opinions else "no_opinions"
    yield _told("opinions", lang, say(f"show.{key}", lang), say(f"show.{key}_short", lang))
    if default := policy.uncertainty.default:
        figure = print_uncertainty(default, lang)
        yield _told("default", lang, say("show.default", lang, uncertainty=figure), figure)
    for name, parameter in policy.parameters.items():
        if parameter.columns:
            called, headers = in_words(rule, Node("name", value=name), lang), ", ".join(parameter.columns)
            sentence = say("show.from_row", lang, what=called, headers=headers)
            yield Provision("column", name, say("show.about_column", lang, what=called), headers, sentence)
    if model.k:
        yield _told("coverage", lang, say("show.fixed_k", lang, k=model.k))
    elif model.coverage and model.coverage[0] == model.coverage[1]:
        yield _told("coverage", lang, say("show.only_k", lang, k=model.coverage[0]))
    elif model.coverage:
        first, below, otherwise = model.coverage
        yield _told("coverage", lang, say("show.coverage", lang, first=first, below=below, otherwise=otherwise))
    keys = [
        model.distribution,
        model.student and model.distribution != "rectangular" and "student",
        model.energy and "energy",
        model.at_limit and "at_limit",
    ]
    if DECLARED not in policy.limits:
        yield _told("model", lang, " ".join(say(f"show.{key}", lang) for key in keys if key))
