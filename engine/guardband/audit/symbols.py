"""A rule's formulas for a reader who never sees its file, and the meaning of the symbols in them."""

import re
from collections.abc import Iterable

from guardband.audit.diff.glossary import glossary_of
from guardband.base.messages import area, say
from guardband.core.formulas.formula_text import print_formula
from guardband.core.formulas.parser import Node, names_in
from guardband.core.rules.rule import Rule
from guardband.core.wording.guard_bands import print_distance

LONGEST_INLINE = 16


def in_words(rule: Rule, tree: Node, lang: str, *, distance: bool = False) -> str:
    """With words for the names that are no symbols. A `distance` is a plain multiple of U where it can be."""
    names = glossary_of(rule.policy, lang)
    for name in names_in(tree) - rule.policy.let.keys() - rule.policy.parameters.keys():
        names |= {name: say(f"show.name_{name}", lang)} if f"name_{name}" in area("show") else {}
    used = {word for name in rule.names_behind([tree]) for word in re.findall(r"\w+", name)}
    text = print_distance(rule, tree, lang) if distance else print_formula(tree, lang)
    return re.sub(r"\w+", lambda found: names.get(found[0], found[0]) if found[0] in used else found[0], text)


def with_names_in_words(rule: Rule, prose: str, lang: str) -> str:
    """A policy's own text may speak of a parameter as its file does. Only such a name has an underscore."""
    names = glossary_of(rule.policy, lang)
    return re.sub(r"\w+_\w+", lambda found: names.get(found[0], found[0]), prose)


def band_names(rule: Rule) -> list[str]:
    """The named values that are guard bands."""
    edges = [zone.until for zone in rule.policy.zones if zone.until and zone.until.kind in ("inside", "outside")]
    trees = [edge.formula.tree for edge in edges if edge.formula]
    return [name for name in rule.policy.let if Node("name", value=name) in trees]


def guard_bands(rule: Rule, lang: str) -> list[str]:
    """Such as `w = 1.5U`: those short enough to stand in a heading."""
    bands = (f"{name} = {in_words(rule, rule.named_tree(name), lang, distance=True)}" for name in band_names(rule))
    return [band for band in bands if len(band) <= LONGEST_INLINE and not band.endswith("= 0")]


def symbols_in(texts: Iterable[str], lang: str) -> list[tuple[str, str]]:
    """Each general symbol that the texts use, with its meaning. A figure may stand right before one, as in 1.5U."""
    printed = " ".join(texts)
    names = [code.removeprefix("symbol_") for code in area("show") if code.startswith("symbol_")]
    used = [name for name in names if re.search(rf"(?<![^\W\d]){name}(?![\w₊₋])", printed)]
    return [(name, say(f"show.symbol_{name}", lang)) for name in used]


def legend(symbols: list[tuple[str, str]], lang: str) -> str:
    told = "; ".join(say("show.means", lang, name=name, meaning=meaning) for name, meaning in symbols)
    return told and f"{told}."
