"""What one result is required to meet, from its row and its specification's entry."""

from contextlib import suppress
from dataclasses import dataclass, replace
from decimal import Decimal

from guardband.problems import Unreadable
from guardband.quantities import units
from guardband.quantities.exact import shift
from guardband.quantities.model import Limit, MeasuringRange, Method
from guardband.quantities.notation import read_limit
from guardband.quantities.writing import plain, print_limit, typed, write_limit
from guardband.reading.meaning.fields import Fields, ordered_range, same_limit
from guardband.requirements.specification import Entry


@dataclass(frozen=True)
class Requirement:
    """`limit` is in the method's unit, as is `written`, its text for data. `printed` has the requirement's own too."""

    method: Method
    limit: Limit | None = None
    written: str | None = None
    printed: str = ""
    notes: tuple[str, ...] = ()


def requirement_for(
    fields: Fields, entry: Entry | None, *, unit: str, unit_expected: bool, kinds: tuple[str, ...], lang: str
) -> Requirement:
    """`unit` is the result's, which may be missing unless `unit_expected`. The policy covers `kinds` of limit."""
    own, own_unit = fields.limit(unit)
    given, given_unit = (entry.limit, entry.unit) if entry else (own, own_unit)
    limit, written, printed, notes = None, None, "", []
    if given:
        if not unit and not units.is_none(given_unit):
            if unit_expected:
                raise Unreadable("notation.unit_missing", field="unit", unit=given_unit)
            unit, notes = given_unit, ["unit_assumed"]
        given, places = given.under(kinds), _places(given_unit, unit)
        limit = given.shifted(places)
        written = write_limit(limit, plain if places else typed)
        printed = print_limit(given, lang, given_unit if places else unit)
        if places:
            printed += f" [{print_limit(limit, lang, unit, plain)}]"
            notes.append("limit_converted")
    if entry and own:
        own = own.under(kinds).shifted(_places(own_unit, unit))
        if limit is None or not same_limit(own, limit):
            first, second = print_limit(own, lang, unit, plain), printed or "-"
            raise Unreadable("notation.limit_contradicts_specification", field="limit", first=first, second=second)
    return Requirement(_method(fields, entry, unit), limit, written, printed, tuple(notes))


def _places(source: str, target: str) -> int:
    """A figure without a unit is in the result's."""
    return units.places_between(source, target) if source else 0


def _method(fields: Fields, entry: Entry | None, unit: str) -> Method:
    """What the row says of the range comes first; an end's uncertainty is borrowed only for the same end."""
    ends, usual = fields.range(unit), None
    if entry and (entry.range != MeasuringRange() or entry.uncertainty):
        places = _places(entry.unit, unit)
        usual = entry.uncertainty and entry.uncertainty.shifted(places)
        for name in ("loq", "ulq"):
            end, uncertainty = getattr(entry.range, name), getattr(entry.range, f"{name}_uncertainty")
            own_end, own = getattr(ends, name), getattr(ends, f"{name}_uncertainty")
            if end is not None and own_end in (None, end := shift(end, places)):
                borrowed = {
                    name: Decimal(plain(end)) if own_end is None else own_end,
                    f"{name}_uncertainty": own or (uncertainty and uncertainty.shifted(places)),
                }
                ends = replace(ends, **borrowed)
    return Method(unit, None if ends == MeasuringRange() else ordered_range(ends), usual)


def refuse_limit_as_name(text: str) -> None:
    """Some files head their limits "Requirement"."""
    limit = None
    with suppress(Unreadable):
        limit, _ = read_limit(text)
    if limit:
        raise Unreadable("notation.requirement_is_limit", field="requirement", text=text)
