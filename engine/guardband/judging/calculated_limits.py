"""Calculating a limit from a specification's formula, such as one that depends on hardness."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from decimal import ROUND_CEILING, ROUND_FLOOR, Decimal

from guardband.base.problems import Unreadable
from guardband.core.formulas.parser import FormulaError
from guardband.core.formulas.simplifier import in_unit
from guardband.core.quantities import units
from guardband.core.quantities.exact import EXACT, Number, as_decimal, places_of, shift, significant, tidy
from guardband.core.quantities.fields import Fields
from guardband.core.quantities.measurement import Limit
from guardband.core.quantities.notation import in_order, is_blank, read_result
from guardband.core.quantities.number_text import plain
from guardband.judging.samples.propagation import Estimate, estimate
from guardband.requirements.formula_units import refuse_percentage_points
from guardband.requirements.specification import Specification
from guardband.requirements.specification_entry import Entry, references

_MOST_DIGITS, _DIGITS_OF_ENDLESS = 15, 8


class NoStatement(Exception):
    """A calculation lacks what it needs. `detail` names the members at fault."""

    def __init__(self, reason: str, detail: str = "") -> None:
        self.reason, self.detail = reason, detail
        super().__init__(reason)


@dataclass(frozen=True)
class CalculatedLimit:
    """A limit that came of a formula, with the values that went into it.

    `nominal` is the centre of a tolerance; `given` are the values that went in, with their units.
    `exact` has each formula's value before it was cut.
    """

    limit: Limit
    unit: str
    nominal: Decimal | None
    given: Mapping[str, tuple[Number, str]]
    exact: Mapping[str, Number]


def needed_from_sample(entry: Entry, fields: Fields) -> tuple[str, ...]:
    """The names in a limit's formulas and in settings that are no columns of the row."""
    return tuple(name for name in entry.needs if name not in fields.cells)


def calculated_limit(
    specification: Specification,
    entry: Entry,
    fields: Fields,
    unit: str,
    in_sample: Callable[[str], tuple[Number, str]],
    *,
    keeps_places: bool = False,
) -> CalculatedLimit:
    """`unit` is the result's, which serves where the entry has none.

    For a rule that rounds to the limit's last digit, it `keeps_places`: those that its factors give it, whatever zeros
    the values that go in were typed with.
    """
    own = entry.unit or unit
    given: dict[str, tuple[Number, str]] = {}
    for name in references(*entry.formulas.values()):
        wanted = own if "within" in entry.formulas else ""
        wanted = specification.unit_of(name) or wanted
        if name in fields.cells:
            given[name] = _in_column(fields, name, wanted, unit if "within" in entry.formulas else "")
        else:
            given[name] = in_sample(name)
    values, exact = {}, {}
    for key, formula in entry.formulas.items():
        refuse_percentage_points(formula, [own, *(unit for _, unit in given.values())])
        typed = formula.tree.op in ("value", "unit", "name", "if")
        members = {
            f"[{name}]": [Estimate(_bare(value) if keeps_places and formula.tree.op != "name" else value)]
            for name, (value, _) in given.items()
        }
        try:
            exact[key] = value = estimate(in_unit(formula.tree, own, lambda name: given[name[1:-1]][1]), members).value
        except FormulaError as error:
            raise Unreadable(error.message.key, "unit", **error.message.arguments) from None
        except (ArithmeticError, ValueError):
            raise Unreadable("notation.calculation_failed", formula=formula.text, place=formula.place) from None
        values[key] = _with_an_end(value, ROUND_CEILING if key == "lower" else ROUND_FLOOR, typed=typed or keeps_places)
    if "within" in values:
        nominal, width = values["of"], values["within"]
        limit = Limit(EXACT.subtract(nominal, width), EXACT.add(nominal, width))
        return CalculatedLimit(in_order(limit), own, nominal, given, exact)
    return CalculatedLimit(in_order(Limit(values.get("lower"), values.get("upper"))), own, None, given, exact)


def _in_column(fields: Fields, header: str, wanted: str, assumed: str) -> tuple[Decimal, str]:
    """A figure without a unit of its own is in the `assumed` one, if any, and else taken as it stands."""
    if is_blank(text := fields.cells[header]):
        raise NoStatement("member_missing", header)
    cell = read_result(text, fields.marks, assumed)
    if cell.value is None or cell.censored:
        raise NoStatement("member_missing", header)
    written, wanted = cell.unit or fields.cell_units.get(header) or assumed, wanted or fields.cell_units.get(header, "")
    if not (written and wanted) or (written != assumed and assumed and not units.convertible(written, wanted)):
        return cell.value, written or wanted
    return shift(cell.value, units.places_between(written, wanted)), wanted


def _bare(value: Number) -> Number:
    return Decimal(plain(tidy(value))) if isinstance(value, Decimal) else value


def _with_an_end(value: Number, inward: str, *, typed: bool) -> Decimal:
    """A figure without end is cut towards the safe side. One that was `typed` keeps its zeros."""
    exact = as_decimal(value)
    if exact is None or len(tidy(exact).as_tuple().digits) > _MOST_DIGITS:
        return tidy(significant(value, _DIGITS_OF_ENDLESS, inward))
    return exact if typed and places_of(exact) >= 0 else tidy(exact)
