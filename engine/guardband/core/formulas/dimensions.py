"""Finding where a formula adds or compares unlike quantities, such as a result and a bare number."""

from collections.abc import Callable
from fractions import Fraction

from guardband.core.formulas.operators import COMPARISONS
from guardband.core.formulas.parser import Node

# None suits any power: zero, or a value that is not known yet.
Power = Fraction | None
PURE, MEASURED = Fraction(0), Fraction(1)
_ALIKE = ("+", "-", "min", "max", "negative", "abs")
_AS_FIRST = ("round", "round_up", "round_down", "significant", "significant_up", "significant_down")
# The arguments that are in the result's unit.
_MEASURED_ARGUMENTS = {"population": (1, 2), "global_false_accept": (0,), "global_false_reject": (0,)}


class Dimensions:
    """Works out which power of the result's unit each part of a formula is in.

    `mixed` counts the places met so far where unlike powers are added or compared.
    """

    def __init__(self, power_of_name: Callable[[str], Power]) -> None:
        self.power_of_name = power_of_name
        self.mixed = 0

    def alike(self, *powers: Power) -> Power:
        known = {power for power in powers if power is not None}
        self.mixed += len(known) > 1
        return max(known, default=None)

    def power(self, node: Node) -> Power:
        if node.op == "value":
            return PURE if node.value else None
        if node.op == "unit":
            return MEASURED
        if node.op == "name":
            return self.power_of_name(str(node.value))
        return self._of_operation(node, [self.power(child) for child in node.args])

    def _of_operation(self, node: Node, powers: list[Power]) -> Power:
        op, first, last = node.op, powers[0], powers[-1]
        if op in _ALIKE or op == "if":
            return self.alike(*powers[op == "if" :])
        if op in _AS_FIRST:
            return first
        if op in ("*", "/"):
            return None if first is None or last is None else first + (last if op == "*" else -last)
        if op in ("sqrt", "^"):
            return _raised(first, node)
        if op in ("ln", "log10") and first != PURE:
            return None
        if op in COMPARISONS:
            self.alike(*powers)
        for at in _MEASURED_ARGUMENTS.get(op, ()):
            self.alike(powers[at], MEASURED)
        return MEASURED if op == "global_guard_band" else PURE


def _raised(base: Power, node: Node) -> Power:
    if not base:
        return base
    if node.op == "sqrt":
        return base / 2
    exponent = node.args[1]
    return base * Fraction(exponent.value) if exponent.op == "value" else None
