"""Where each of a rule's zones starts and ends, in symbols and in words."""

from guardband.audit.symbols import LONGEST_INLINE, in_words
from guardband.base.messages import say
from guardband.core.formulas.parser import Node
from guardband.core.policy.model import DECLARED, Zone
from guardband.core.quantities.number_text import print_share
from guardband.core.rules.rule import Rule, RuleZone
from guardband.core.wording.guard_bands import print_edge

_NAMES = {"<": "below", "≤": "at_most", ">": "above", "≥": "at_least"}


def zone_term(zone: Zone, lang: str) -> str:
    return zone.term[lang] or zone.outcome.replace("_", " ")


def print_probability_formula(rule: Rule, tree: Node, lang: str) -> str:
    """As a percentage, where it is a figure."""
    if tree.op == "value" and not isinstance(tree.value, bool | str):
        return print_share(tree.value, lang)
    return in_words(rule, tree, lang)


def _is_on_limit(zone: RuleZone) -> bool:
    return zone.edge != "conformity" and zone.tree.op == "value" and not zone.tree.value


def _sign(zone: RuleZone, ends_here: bool, upper: bool) -> str:
    """Where a zone ends, or else where the next one starts."""
    is_closed = zone.includes_edge(on_limit=_is_on_limit(zone)) == ends_here
    return ("<≤" if ends_here == (upper and zone.edge != "conformity") else ">≥")[is_closed]


def _bound(rule: Rule, zone: RuleZone, ends_here: bool, upper: bool, lang: str) -> tuple[str, str, str]:
    """The variable, the sign and the edge."""
    assert zone.zone.until is not None
    sign = _sign(zone, ends_here, upper)
    if zone.edge == "conformity":
        return "Pc", sign, print_probability_formula(rule, zone.tree, lang)
    return "x", sign, "L" if _is_on_limit(zone) else print_edge(zone.zone.until, upper, lang)


def span(rule: Rule, index: int, lang: str) -> str:
    """`L − w < x ≤ L`."""
    upper, zone = rule.policy.limits != ("lower",), rule.zones[index]
    start = _bound(rule, rule.zones[index - 1], False, upper, lang) if index else None
    end = _bound(rule, zone, True, upper, lang) if zone.edge else None
    if start and end and start[0] == end[0]:
        turned = start[1].translate(str.maketrans("<≤>≥", ">≥<≤"))
        text = (
            f"{end[0]} = {end[2]}"
            if start[2] == end[2] and {start[1], end[1]} == {"≤", "≥"}
            else f"{start[2]} {turned} {' '.join(end)}"
        )
    else:
        text = f" {say('terms.and', lang)} ".join(" ".join(bound) for bound in (start, end) if bound)
    return _with_conditions(rule, index, text, lang)


def _with_conditions(rule: Rule, index: int, text: str, lang: str) -> str:
    zone = rule.zones[index]
    if zone.when and zone.zone.when:
        text = say("show.only_when", lang, text=text, condition=in_words(rule, rule.tree(zone.zone.when), lang))
    return say("show.or_otherwise", lang, text=text) if index and rule.zones[index - 1].when else text


def _edge_in_words(rule: Rule, zone: RuleZone, upper: bool, lang: str, written_out: bool) -> str:
    edge, limit = zone.zone.until, "show.the_value" if DECLARED in rule.policy.limits else "show.the_limit"
    if edge is None or edge.formula is None or _is_on_limit(zone):
        return say(limit, lang)
    tree, written = rule.tree(edge.formula), edge.formula.tree
    figure = in_words(rule, tree, lang, distance=True)
    if written.op == "name" and written.value in rule.policy.let:
        tree = rule.named_tree(str(written.value))
        if not written_out or len(figure) > LONGEST_INLINE:
            tree, figure = written, in_words(rule, written, lang)
    if edge.kind != "at" and tree.op in ("+", "-", "if") and " " in figure:
        figure = f"({figure})"
    if edge.kind == "at":
        return figure
    return say(
        f"show.{'less' if (edge.kind == 'inside') == upper else 'plus'}", lang, limit=say(limit, lang), by=figure
    )


def bound_in_words(rule: Rule, zone: RuleZone, ends_here: bool, upper: bool, lang: str, *, written_out: bool) -> str:
    """With `written_out`, a short guard band is given by its value, and not by its name."""
    name = _NAMES[_sign(zone, ends_here, upper)]
    if zone.edge == "conformity":
        return say(f"show.likely_{name}", lang, share=print_probability_formula(rule, zone.tree, lang))
    return say(f"show.lies_{name}", lang, edge=_edge_in_words(rule, zone, upper, lang, written_out))


def span_in_words(rule: Rule, index: int, upper: bool, lang: str) -> str:
    """`above the limit less U, up to and including the limit`, at an `upper` limit or else at a lower one."""
    ends = [(rule.zones[index - 1], False)] if index else []
    ends += [(rule.zones[index], True)] if rule.zones[index].edge else []
    if ends[1:] and all(_is_on_limit(zone) and _sign(zone, here, upper) in "≤≥" for zone, here in ends):
        return _with_conditions(rule, index, say("show.on_the_limit", lang), lang)
    words = [bound_in_words(rule, zone, here, upper, lang, written_out=True) for zone, here in ends]
    return _with_conditions(rule, index, ", ".join(words) or say("diff.every_result", lang), lang)
