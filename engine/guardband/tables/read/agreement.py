"""Where two cells say one thing they must agree, and where one is at fault it must be named."""

from dataclasses import replace

from guardband.base.problems import Unreadable
from guardband.core.quantities import units
from guardband.core.quantities.measurement import Limit


class in_field:
    """Whatever cannot be read inside is this field's fault, unless it is plainly another's."""

    def __init__(self, name: str) -> None:
        self.name = name

    def __enter__(self) -> None:
        pass

    def __exit__(self, kind: object, error: object, traceback: object) -> None:
        if isinstance(error, Unreadable) and error.field in ("", "unit"):
            error.field = self.name


def one_unit(*given: str) -> str:
    """The unit that all who name one agree on."""
    named = [unit for unit in given if unit]
    for other in named[1:]:
        if not units.same(named[0], other):
            raise Unreadable("notation.units_differ", field="unit", first=named[0], second=other)
    return named[0] if named else ""


def same_limit(first: Limit, second: Limit) -> bool:
    return replace(first, bare=False) == replace(second, bare=False)
