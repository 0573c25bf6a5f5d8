"""The symbols that a rule's description uses, each with its meaning."""

import re

from guardband.base.messages import area, say
from guardband.core.policy.parameters import SHARES
from guardband.core.rules.rule import Rule
from guardband.core.wording.figures import print_value
from guardband.core.wording.guard_bands import print_distance
from guardband.judging.labels import first_clause, share_in_print

_LONGEST_IN_HEADING = 16


def named_values(rule: Rule, lang: str) -> dict[str, str]:
    """The policy's own named values, with its parameters filled in."""
    return {name: print_distance(rule, rule.named_tree(name), lang) for name in rule.policy.let}


def guard_bands(rule: Rule, lang: str) -> list[str]:
    """Such as `w = 1.5U`: those short enough to tell two rules of one policy apart in a heading."""
    bands = (f"{name} = {value}" for name, value in named_values(rule, lang).items() if name in _band_names(rule))
    return [band for band in bands if len(band) <= _LONGEST_IN_HEADING and not band.endswith("= 0")]


def _band_names(rule: Rule) -> set[object]:
    edges = [zone.until for zone in rule.policy.zones if zone.until and zone.until.kind in ("inside", "outside")]
    return {edge.formula.tree.value for edge in edges if edge.formula and edge.formula.tree.op == "name"}


def symbols_in(formulas: list[str], prose: list[str], rule: Rule, lang: str) -> list[tuple[str, str]]:
    """Every symbol that the texts use, and those that its definition uses.

    Names of one small letter are looked for only in `formulas`, since w and u are also Polish words.
    """
    own, printed = _own_symbols(rule, lang), " ".join(formulas)
    printed += "".join(f" {name}" for name in own if len(name) > 1 and _mentions(" ".join(prose), name))
    used: list[str] = []
    while found := [name for name in own if name not in used and _mentions(printed, name)]:
        used += found
        printed += " " + " ".join(own[name][0] for name in found)
    general = [code.removeprefix("symbol_") for code in area("agreement") if code.startswith("symbol_")]
    general = [name for name in general if name not in own]
    everything = " ".join([printed, *prose])
    return [
        *(
            (name, say(f"agreement.symbol_{name}", lang))
            for name in general
            if _mentions(everything if name.istitle() or name == "k" or "_" in name else printed, name)
        ),
        *((name, own[name][1]) for name in own if name in used),
    ]


def _mentions(text: str, name: str) -> bool:
    """A figure may stand right before a symbol, as in 1.5U."""
    return bool(re.search(rf"(?<![^\W\d]){re.escape(name)}(?![\w₊₋])", text))


def _own_symbols(rule: Rule, lang: str) -> dict[str, tuple[str, str]]:
    """For each name, its formula and its definition."""
    policy = rule.policy
    own = {name: ("", parameter_in_words(rule, name, lang)) for name in policy.parameters}
    for name, value in named_values(rule, lang).items():
        label = say("agreement.guard_band" if name in _band_names(rule) else "agreement.named_value", lang)
        label = policy.labels[name].text[lang] if name in policy.labels else label
        own[name] = (value, f"{label}: {name} = {value}")
    return own


def parameter_in_words(rule: Rule, name: str, lang: str) -> str:
    parameter, value = rule.policy.parameters[name], print_value(rule.values[name], lang)
    if isinstance(value, bool):
        value = say(f"terms.{str(value).lower()}", lang)
    what = first_clause(parameter.description[lang]) or parameter.label[lang] or name
    if rule.values[name] is None:
        return say("agreement.given_per_result", lang, what=what)
    value = share_in_print(rule, parameter, lang) or value
    return f"{what}: {value} {parameter.unit if parameter.unit not in SHARES else ''}".strip()
