"""Reading one entry of a specification: its limit, and any calculation, list of words or plan."""

from dataclasses import replace
from decimal import Decimal
from graphlib import CycleError, TopologicalSorter
from typing import Any

from guardband.base.messages import Message
from guardband.base.problems import Place, Problem, Unreadable, did_you_mean
from guardband.base.yaml_document import Document
from guardband.core.formulas.parser import Formula, FormulaError, Node, parse, taken_together, type_of, wrong_type
from guardband.core.quantities import units
from guardband.core.quantities.fields import Fields, in_field
from guardband.core.quantities.notation import read_number
from guardband.core.quantities.word_limits import listed_words, read_word_limit
from guardband.requirements.specification import Specification
from guardband.requirements.specification_entry import (
    Calculation,
    Entry,
    Plan,
    Repeats,
    name_key,
    references,
)


def entry_from(fields: Fields, aliases: list[str], place: Place) -> Entry:
    """What a row of a table and an entry in YAML can both say."""
    words = read_word_limit(fields["limit"], fields["unit"], fields["parameter"])
    limit, unit = (None, "") if words else fields.limit(fields["unit"])
    if unit and fields["unit"] and limit:
        with in_field("limit"):
            limit = limit.shifted(units.places_between(unit, fields["unit"]))
    unit = fields["unit"] or unit
    return Entry(
        names=tuple(" ".join(name.split()) for name in (fields["parameter"], *aliases) if name.strip()),
        place=place,
        unit=unit,
        limit=limit,
        words=words,
        uncertainty=fields.uncertainty("uncertainty", fields["uncertainty"], unit),
        range=fields.range(unit),
    )


_LIMIT_FORMS = ({"upper"}, {"lower"}, {"lower", "upper"}, {"within", "of"}, {"within"}, {"pass"}, {"pass", "fail"})
_WAYS = ("from", "sum_of", "repeats", "plan", "any_of")

_ENDS = ("lower", "upper")
_CALCULATED = ("from", "sum_of", "repeats")
# The keys that mean something only beside one of some others.
_ONLY_WITH = {
    **dict.fromkeys(("below_loq", "interval", "correlated", "scale"), _CALCULATED),
    "missing": ("sum_of",),
    "at_least": ("from",),
}
_NOT_TOGETHER = (
    ("plan", "limit"),
    ("any_of", "limit"),
    ("interval", "uncertainty"),
    ("correlated", "uncertainty"),
    ("interval", "correlated"),
)
LONGEST_CHAIN = 10


class EntryForms:
    """Reads the parts of an entry that only YAML can give: formulas, sums, repeats, words and plans.

    A fault raises `Unreadable`, with the key that it lies under.
    """

    def __init__(self, document: Document, at: int, fields: Fields) -> None:
        self.document, self.at, self.fields = document, at, fields
        self.item: dict[str, Any] = document.data["limits"][at]

    def added_to(self, entry: Entry) -> Entry:
        item, ways = self.item, [way for way in _WAYS if way in self.item]
        entry = replace(entry, **{key: item.get(key, False) for key in ("required", "informative", "counts")})
        if ways[1:]:
            raise Unreadable("policy.one_of", field=ways[1], keys=_WAYS)
        for first, second in (pair for pair in _NOT_TOGETHER if all(item.get(key) for key in pair)):
            raise Unreadable("policy.one_of", field=second, keys=(second, first))
        if not (entry.informative or item.keys() & {"limit", "plan", "any_of"}):
            raise Unreadable("yaml.missing_key", key="limit")
        for key, needs in _ONLY_WITH.items():
            if key in item and not item.keys() & needs:
                raise Unreadable("requirements.only_with", field=key, key=key, keys=needs)
        if "plan" in item:
            return replace(entry, plan=self._plan(item["plan"]))
        if "any_of" in item:
            return replace(entry, any_of=tuple(" ".join(name.split()) for name in item["any_of"]))
        if isinstance(item.get("limit"), dict):
            entry = self._with_limit(entry, item["limit"])
        if ways and entry.words:
            raise Unreadable("requirements.words_not_calculated", field="limit")
        return replace(entry, calculation=self._calculation(ways[0], entry.names[0])) if ways else entry

    def _with_limit(self, entry: Entry, limit: dict[str, Any]) -> Entry:
        if set(limit) not in _LIMIT_FORMS:
            raise Unreadable("requirements.limit_form", field="limit")
        if "pass" not in limit:
            texts = {"of": "0", **limit} if "within" in limit else limit
            return replace(entry, formulas={key: self._formula(text, "limit", key) for key, text in texts.items()})
        as_text = {key: [str(word) for word in limit.get(key, ())] for key in ("pass", "fail")}
        words = listed_words(as_text["pass"], as_text["fail"], entry.unit, entry.names[0])
        if words.passing & words.failing:
            raise Unreadable("requirements.word_in_both", field="limit")
        return replace(entry, words=words)

    def _formula(self, text: str, *steps: str) -> Formula:
        place = self.document.place("limits", self.at, *steps)
        try:
            tree = parse(text)
            several = taken_together(tree) if steps[0] in ("from", "interval") else frozenset()
            if (found := type_of(tree, lambda name: _type_of_name(name, several))) != "number":
                raise wrong_type("number", found)
        except FormulaError as error:
            self.document.problems.append(Problem(error.message, place, error.hint))
            tree = Node("value", value=Decimal(0))
        return Formula(text, tree, place)

    def _calculation(self, way: str, own_name: str) -> Calculation:
        given, place, repeats = self.item[way], self.document.place("limits", self.at, way), None
        if way == "from":
            formula = self._formula(given, way)
            members = references(formula)
        elif way == "sum_of":
            members = tuple(" ".join(name.split()) for name in given)
            formula = Formula(
                " + ".join(f"[{name}]" for name in members), Node("sum", tuple(map(_name, members))), place
            )
        else:
            members, repeats = (own_name,), self._repeats(given)
            formula = Formula(f"{repeats.take}([{own_name}])", Node(repeats.take, (_name(own_name),)), place)
        if not members and not self.document.problems:
            raise Unreadable("requirements.no_members", field=way)
        interval = tuple(
            self._formula(self.item["interval"][end], "interval", end) for end in _ENDS if "interval" in self.item
        )
        trees = [each.tree for each in (*interval, *[formula] * (way != "sum_of"))]
        several = frozenset(name[1:-1] for tree in trees for name in taken_together(tree))
        if "at_least" in self.item and not several and not self.document.problems:
            raise Unreadable("requirements.at_least_without_statistic", field="at_least")
        if strangers := [name for name in references(*interval) if name not in members]:
            raise Unreadable("requirements.interval_of_others", field="interval", names=strangers)
        return Calculation(
            kind=way,
            formula=formula,
            members=members,
            several=several,
            below_loq=self.item.get("below_loq", ""),
            skip_missing=self.item.get("missing") == "skip",
            repeats=repeats,
            at_least=int(self.item.get("at_least", 0)),
            interval=interval,
            correlated=self.item.get("correlated", False),
            scale=self.item.get("scale", ""),
        )

    def _number(self, text: str, key: str) -> Decimal:
        with in_field(key):
            return read_number(text, self.fields.marks)

    def _repeats(self, given: dict[str, str]) -> Repeats:
        text = given.get("differ_at_most", "").strip()
        spread = self._number(text.removesuffix("%"), "repeats") if text else None
        return Repeats(int(given["count"]), given.get("take", "mean"), spread, text.endswith("%"))

    def _plan(self, given: dict[str, str]) -> Plan:
        n, c, m = (
            int(given["n"]),
            int(given["c"]),
            read_word_limit(given["m"], self.fields["unit"], self.fields["parameter"])
            or self._number(given["m"], "plan"),
        )
        most = self._number(given["M"], "plan") if "M" in given else None
        if c > n or (most is not None and not (isinstance(m, Decimal) and m <= most)):
            raise Unreadable("requirements.plan_impossible", field="plan")
        return Plan(n, c, m, most)


def _name(name: str) -> Node:
    return Node("name", value=f"[{name}]")


def _type_of_name(name: str, several: frozenset[str]) -> str:
    if not name.startswith("["):
        raise FormulaError(Message("requirements.needs_brackets", name=name))
    return "numbers" if name in several else "number"


def refuse_circles(specification: Specification, document: Document) -> None:
    """A calculated result may be a member of another, but not of itself, and may not count one member twice."""
    key = specification.key
    drawn_from: dict[str, set[str]] = {}
    calculated = [entry for entry in specification.entries if entry.calculation or entry.any_of]
    for entry in calculated:
        own, members = key(entry.names[0]), list(map(key, entry.members))
        if entry.calculation and entry.calculation.kind == "sum_of" and len(set(members)) < len(members):
            document.problems.append(Problem(Message("yaml.repeated_item", name="sum_of"), entry.place))
        drawn_from.setdefault(own, set()).update(set(members) - ({own} if entry.pools_results else set()))
    try:
        depths: dict[str, int] = {}
        for name in TopologicalSorter(drawn_from).static_order():
            depths[name] = 1 + max((depths[member] for member in drawn_from.get(name, ())), default=-1)
    except CycleError as error:
        circle = [next(each for each in calculated if name_key(each.names[0]) == name) for name in error.args[1]]
        names = " → ".join(entry.names[0] for entry in reversed(circle))
        document.problems.append(Problem(Message("policy.circular", names=names), circle[0].place))
    if max(depths.values(), default=0) > LONGEST_CHAIN:
        document.complain(("limits",), "policy.chain_too_long", most=LONGEST_CHAIN)


def refuse_unknown_alternatives(specification: Specification, document: Document) -> None:
    """Each of `any_of` must be an entry that can be met."""
    for entry in specification.entries:
        for name in entry.any_of:
            if not any(each.has_limit and not each.informative for each in specification.named(name)):
                known = [each.names[0] for each in specification.entries if each.has_limit and each is not entry]
                message = Message("requirements.alternative_unknown", name=name)
                document.problems.append(Problem(message, entry.place, did_you_mean(name, known[:30])))
