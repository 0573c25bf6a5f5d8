"""Rewriting a formula as sums of names with constant factors, so that rules can be compared exactly."""

from collections.abc import Iterable, Mapping
from fractions import Fraction
from itertools import combinations, product

from guardband.core.formulas.operators import COMPARISONS
from guardband.core.formulas.parser import Node

# Coefficients by variable, sorted, without zeros; the constant term is under "".
Form = tuple[tuple[str, Fraction], ...]
_MOST_PIECES = 32


class NotLinear(Exception):
    """The formula curves, or has too many pieces."""


def variable(name: str) -> Form:
    return ((name, Fraction(1)),)


def combine(*terms: tuple[Fraction | int, Form]) -> Form:
    total: dict[str, Fraction] = {}
    for factor, form in terms:
        for name, coefficient in form:
            total[name] = total.get(name, Fraction(0)) + factor * coefficient
    return tuple(sorted((name, coefficient) for name, coefficient in total.items() if coefficient))


def _constant(form: Form) -> Fraction:
    if any(name for name, _ in form):
        raise NotLinear
    return form[0][1] if form else Fraction(0)


class Linearizer:
    """Finds the linear forms that a formula may equal. `breaks` gathers those at whose zero it switches."""

    def __init__(self, trees: Mapping[str, Node], meanings: Mapping[str, set[Form]]) -> None:
        """A name has its `meanings`, or stands for one of the `trees`."""
        self.trees = trees
        self.known = dict(meanings)
        self.breaks: set[Form] = set()

    def pieces(self, node: Node) -> set[Form]:
        if node.op == "value":
            return {()} if isinstance(node.value, bool | str) else {combine((Fraction(node.value), variable("")))}
        if node.op == "name":
            name = str(node.value)
            if name not in self.known:
                if name not in self.trees:
                    raise NotLinear
                self.known[name] = self.pieces(self.trees[name])
            return self.known[name]
        forms = self._operation(node.op, [self.pieces(child) for child in node.args])
        if len(forms) > _MOST_PIECES:
            raise NotLinear
        return forms

    def _operation(self, op: str, args: list[set[Form]]) -> set[Form]:
        if op in ("and", "or", "not"):
            return {()}
        if op == "if":
            return args[1] | args[2]
        if op in ("negative", "abs"):
            negated = {combine((-1, form)) for form in args[0]}
            self.breaks |= args[0] if op == "abs" else set()
            return negated | args[0] if op == "abs" else negated
        if op in COMPARISONS or op in ("min", "max"):
            pairs = (pair for first, second in combinations(args, 2) for pair in product(first, second))
            self.breaks |= {combine((1, left), (-1, right)) for left, right in pairs}
            return {()} if op in COMPARISONS else set().union(*args)
        if op in ("+", "-", "*", "/"):
            return {_arithmetic(op, left, right) for left, right in product(*args)}
        raise NotLinear


def _arithmetic(op: str, left: Form, right: Form) -> Form:
    if op in "+-":
        return combine((1, left), (1 if op == "+" else -1, right))
    if op == "/":
        if not _constant(right):
            raise NotLinear
        return combine((1 / _constant(right), left))
    if any(name for name, _ in left):
        left, right = right, left
    return combine((_constant(left), right))


def straight(node: Node, variables: Iterable[str], trees: Mapping[str, Node]) -> Form | None:
    """The formula as one form in these variables, if it is one."""
    linearizer = Linearizer(trees, {name: {variable(name)} for name in variables})
    try:
        forms = linearizer.pieces(node)
    except NotLinear:
        return None
    return next(iter(forms)) if len(forms) == 1 and not linearizer.breaks else None
