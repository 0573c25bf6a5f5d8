"""Choosing the inputs to compare two rules on: every case if their formulas are linear, else a sample."""

from collections.abc import Iterator
from decimal import Decimal
from fractions import Fraction
from itertools import product

from guardband.audit.diff.arrangement import TooManyCells, cells
from guardband.audit.probes import results_around, symmetric, typical
from guardband.core.formulas.linear_forms import Form, Linearizer, NotLinear, combine, variable
from guardband.core.formulas.parser import Node
from guardband.core.policy.model import DECLARED
from guardband.core.quantities.exact import ONE, TWO, ZERO, as_decimal, places_of, shift, tidy
from guardband.core.quantities.measurement import LOWER, UPPER, Limit, Measurement, Uncertainty
from guardband.core.rules.rule import Rule

MOST_CELLS = 20_000
_ENDS = {"upper": {"upper": UPPER}, "lower": {"lower": LOWER}, "two-sided": {"upper": UPPER, "lower": LOWER}}
_EACH_SIDE = {"U_plus", "U_minus"}
_X, _U = variable("x"), variable("U")
_SAMPLE_LIMITS: dict[str, list[tuple[str | None, str | None]]] = {
    "upper": [(None, "100"), (None, "0.50"), (None, "-5.4"), (None, "0"), (None, "2500")],
    "lower": [("100", None), ("0.50", None), ("-5.4", None), ("0", None), ("2500", None)],
    "two-sided": [("100", "300"), ("6.5", "9.5"), ("-1", "1"), ("0", "100")],
}
_SAMPLE_SHARES = tuple(map(Decimal, ("0.1", "0.01", "0.2", "0.3", "0.5", "0.9", "1", "2", "0")))


def deciding_trees(rule: Rule) -> list[Node]:
    """Every formula that has a say in the verdict."""
    policy = rule.policy
    formulas = [zone.zone.when for zone in rule.zones] + [
        each for item, _, _ in rule.require for each in (item.when, item.that)
    ]
    formulas.append(policy.rounding.digits if policy.rounding else None)
    trees = [zone.tree for zone in rule.zones] + [rule.tree(formula) for formula in formulas if formula]
    return [rule.plain(tree) for tree in trees]


def _named_trees(rule: Rule) -> dict[str, Node]:
    return {name: rule.plain(tree) for name, tree in rule.trees.items()}


def deciding_names(rule: Rule) -> set[str]:
    """The row's names and the named values that the verdict depends on."""
    return rule.names_behind(deciding_trees(rule))


def fallible_trees(rule: Rule) -> tuple[object, ...]:
    """The formulas for risks and notes that depend on the row. Where one fails, the verdict becomes an error."""
    formulas = [zone.zone.risk for zone in rule.zones] + [note.when for note, _ in rule.notes]
    formulas += [each for zone in rule.zones for _, risk, _ in zone.declared for each in (risk.when, risk.formula)]
    trees = [tree for formula in formulas if formula and (tree := rule.tree(formula)).op != "value"]
    return (*trees, *(rule.trees[name] for name in rule.policy.let if trees))


def _correction(rule: Rule) -> tuple[object, ...] | None:
    """An offset that depends on the limit is compiled, so its formulas stand for it."""
    written = rule.policy.correction
    if rule.correction and callable(rule.correction[1]) and written and written.offset:
        return rule.correction[0], *map(rule.plain, rule.behind([rule.tree(written.offset)]))
    return rule.correction


def logic(rule: Rule) -> tuple[object, ...]:
    """Two rules for which this is equal give the same verdict on every input."""
    policy = rule.policy
    return (
        policy.limits,
        policy.units,
        policy.uncertainty.default,
        rule.model,
        rule.lacks,
        rule.unit,
        _correction(rule),
        rule.gives_opinions,
        rule.rounding and rule.rounding[::2],
        tuple((zone.zone.verdict, zone.edge, zone.included, bool(zone.zone.when)) for zone in rule.zones),
        tuple((item.against, bool(item.when)) for item, _, _ in rule.require),
        tuple(deciding_trees(rule)),
        fallible_trees(rule),
        tuple((name, rule.plain(rule.trees[name])) for name in sorted(deciding_names(rule) & policy.let.keys())),
    )


def _planes(rule: Rule, kind: str, k: Decimal | None, has_uncertainty: bool) -> set[Form]:
    if kind not in rule.policy.limits or rule.lacks:
        return set()
    if rule.rounding or rule.correction or any(zone.edge == "conformity" for zone in rule.zones):
        raise NotLinear
    model, default, planes = rule.model, rule.policy.uncertainty.default, set()
    k = model.k or k or TWO
    divisor = Fraction(k)
    factor = divisor if model.k or model.coverage is None or model.covers(k) else Fraction(model.coverage[2])
    for end, sign in _ENDS[kind].items():
        limit = variable(end)
        given = {_U if has_uncertainty else ()}
        if default and not has_uncertainty:
            if model.energy:
                raise NotLinear
            base = (limit if model.at_limit else _X) if default.relative else variable("")
            shares = [
                Fraction(figure) / (100 if default.relative else 1)
                for figure in (default.plus, default.minus)
                if figure is not None
            ]
            given = {combine((side * share, base)) for share in shares for side in (1, -1)}
            planes.add(base)
        meanings: dict[str, set[Form]] = {
            "result": {_X},
            "limit": {limit},
            "U": {combine((factor / divisor, form)) for form in given},
            **{name: {combine((factor / divisor, form)) for form in given} for name in _EACH_SIDE},
            "u": {combine((1 / divisor, form)) for form in given},
            "k": {combine((factor, variable("")))},
            **{name: {variable(name) if name in _ENDS[kind] else ()} for name in ("lower", "upper")},
            "half_width": {
                combine((Fraction(1, 2), variable("upper")), (Fraction(-1, 2), variable("lower")))
                if kind == "two-sided"
                else ()
            },
            "has_uncertainty": {()},
            "two_sided": {()},
            "at_upper": {()},
        }
        linearizer = Linearizer(
            _named_trees(rule), {name: meanings[name] for name in meanings.keys() - rule.trees.keys()}
        )
        pieces = [linearizer.pieces(tree) for tree in deciding_trees(rule)]
        margin = combine((sign, limit), (-sign, _X))
        planes |= (
            {margin}
            | {combine((1, margin), (-1, piece)) for edge in pieces[: len(rule.zones)] for piece in edge}
            | linearizer.breaks
        )
        planes |= {limit} if rule.require else set()
    if kind == "two-sided" and rule.require:
        ends = combine((1, variable("upper")), (1, variable("lower")))
        planes |= {ends, combine((1, ends), (-2, _X))}
    return planes


class InputSearch:
    """Gives the inputs on which two rules are compared.

    `exhaustive` is true until the inputs given have left some case out.
    """

    def __init__(self, old: Rule, new: Rule) -> None:
        self.rules = [old, new]
        self.fallible = fallible_trees(old) != fallible_trees(new)
        # Preconditions may see two limits through different sides of an asymmetric uncertainty.
        sides = [{item.against for item, _, _ in rule.require} for rule in self.rules]
        self.lopsided = all(sides) and len(sides[0] | sides[1]) > 1
        self.lopsided |= any(deciding_names(rule) & (_EACH_SIDE - rule.trees.keys()) for rule in self.rules)
        self.exhaustive = not (self.fallible or self.lopsided)

    def _factors(self) -> list[Decimal | None]:
        """k only scales U, so it matters where the two treat it differently, or use it by itself."""
        old, new = (rule.model for rule in self.rules)
        by_itself = any(
            deciding_names(rule) & {"u", "k"} or any(zone.edge == "conformity" for zone in rule.zones)
            for rule in self.rules
        )
        self.exhaustive = self.exhaustive and not by_itself
        if not by_itself and (old.coverage, old.k) == (new.coverage, new.k):
            return [None]
        ends = {end for model in (old, new) if model.coverage for end in model.coverage[:2]}
        return [None, *sorted({ONE, Decimal(4), *ends, *(end * Decimal("0.99") for end in ends)})]

    def inputs(self) -> Iterator[tuple[Measurement, Limit]]:
        old, new = (rule.model for rule in self.rules)
        if (old.energy, old.at_limit) != (new.energy, new.at_limit):
            self.exhaustive = False
        factors = self._factors()
        if any(DECLARED in rule.policy.limits for rule in self.rules):
            self.exhaustive = False
            yield from self._sample(DECLARED, factors)
        for kind in _ENDS:
            if not any(kind in rule.policy.limits for rule in self.rules):
                continue
            for k, has_uncertainty in [*((k, True) for k in factors), (None, False)]:
                try:
                    yield from self._every_case(kind, k, has_uncertainty)
                except (NotLinear, TooManyCells):
                    self.exhaustive = False
            if not self.exhaustive:
                yield from self._sample(kind, factors)

    def _every_case(self, kind: str, k: Decimal | None, has_uncertainty: bool) -> Iterator[tuple[Measurement, Limit]]:
        planes = set().union(*(_planes(rule, kind, k, has_uncertainty) for rule in self.rules))
        # A cut at zero costs little with one limit, and gives witnesses a positive result where there is one.
        is_cut = kind != "two-sided" or any(rule.model.distribution == "lognormal" for rule in self.rules)
        planes |= {_X} if is_cut else set()
        floors: dict[str, Form] = ({"U": ()} if has_uncertainty else {}) | (
            {"upper": variable("lower")} if kind == "two-sided" else {}
        )
        variables = ["x", *(["U"] if has_uncertainty else []), *_ENDS[kind]]
        for count, point in enumerate(cells(planes, variables, floors, once=kind == "two-sided")):
            if count > MOST_CELLS:
                raise TooManyCells
            typed = {name: as_decimal(value) for name, value in point.items()}
            if any(value is None or len(str(value)) > 30 for value in typed.values()):
                self.exhaustive = False
                continue
            figure, limit = typed.get("U"), Limit(typed.get("lower"), typed.get("upper"))
            yield Measurement(typed["x"], None if figure is None else symmetric(figure, k)), limit
            for pair in ((figure, ZERO), (ZERO, figure)) if figure and self.lopsided else ():
                yield Measurement(typed["x"], Uncertainty(*pair, k=k)), limit

    def _sample(self, kind: str, factors: list[Decimal | None]) -> Iterator[tuple[Measurement, Limit]]:
        limits = [typical(rule.policy, kind)[0] for rule in self.rules]
        limits += [
            Limit(Decimal(low) if low else None, Decimal(high) if high else None)
            for low, high in _SAMPLE_LIMITS.get(kind, ())
        ]
        for at, limit in enumerate(dict.fromkeys(limits)):
            ends = [end for end in (limit.lower, limit.upper) if end is not None]
            size = (ends[1] - ends[0]) / 2 if limit.kind == "two-sided" else abs(ends[0]) or ONE
            figure = tidy(size / 50)
            spreads: list[Uncertainty | None] = [symmetric(tidy(size * share)) for share in _SAMPLE_SHARES]
            spreads += [None, symmetric(Decimal(10), relative=True)]
            if not at:
                spreads += [symmetric(figure, k) for k in factors] + [symmetric(figure, dof=Decimal(4))]
                spreads += [Uncertainty(figure, figure * 2), Uncertainty(figure, None)]
            steps = (
                [shift(ONE, -places_of(end) + wider) for end in ends for wider in (0, -1, 1)]
                if any(rule.rounding for rule in self.rules)
                else []
            )
            near = [
                tidy(end + step * Decimal(share))
                for end, step in product(ends, steps)
                for share in ("0.5", "-0.5", "0.1", "-0.1", "0.9", "-0.9")
            ]
            for uncertainty in spreads:
                for result in dict.fromkeys(results_around(self.rules, uncertainty, limit) + near):
                    yield Measurement(result, uncertainty), limit

    def units(self) -> list[str]:
        """Where the two cover different units: one of each that either names, and one that neither does."""
        patterns = [rule.policy.units for rule in self.rules]
        named = [pattern.replace("*", end) for each in patterns for pattern in each for end in ("", "x")]
        return [] if patterns[0] == patterns[1] else list(dict.fromkeys([*named, "mg/l", "other-unit"]))
