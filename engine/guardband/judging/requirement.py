"""The limit that one result must meet, from its row or its specification, in the result's unit."""

from contextlib import suppress
from dataclasses import dataclass, replace
from decimal import Decimal

from guardband.base.messages import say
from guardband.base.problems import Unreadable
from guardband.core.quantities import units
from guardband.core.quantities.exact import shift
from guardband.core.quantities.fields import Fields, ordered_range, same_limit
from guardband.core.quantities.measurement import Limit, MeasuringRange, Method
from guardband.core.quantities.notation import read_limit
from guardband.core.quantities.number_text import converted_limit, localised, plain, print_limit, typed, write_limit
from guardband.core.quantities.word_limits import WordLimit, read_word_limit
from guardband.judging.calculated_limits import CalculatedLimit
from guardband.requirements.specification_entry import Entry, Plan


@dataclass(frozen=True)
class Requirement:
    """What one result must meet.

    `limit` is in the method's unit, as is `written`, its text for data. `printed` has the requirement's own too.

    In place of a limit there may be `words`, a `plan`, or both. `calculated` tells how a limit came of its formulas.
    """

    method: Method
    limit: Limit | None = None
    written: str | None = None
    printed: str = ""
    notes: tuple[str, ...] = ()
    words: WordLimit | None = None
    plan: Plan | None = None
    calculated: CalculatedLimit | None = None
    nominal: Decimal | None = None
    counts: bool = False


def own_limit(fields: Fields, unit: str) -> tuple[Limit | WordLimit | None, str]:
    """The limit that the row itself gives, and its unit."""
    words = read_word_limit(fields["limit"], fields["limit_unit"])
    return (words, "") if words else fields.limit(unit)


def requirement_for(
    fields: Fields,
    entry: Entry | None,
    listed: Entry | None,
    calculated: CalculatedLimit | None,
    *,
    unit: str,
    unit_expected: bool,
    kinds: tuple[str, ...],
    lang: str,
) -> Requirement:
    """`unit` is the result's, which may be missing unless `unit_expected`. The policy covers `kinds` of limit."""
    own, own_unit = own_limit(fields, unit)
    given, given_unit = (entry.limit or entry.words, entry.unit) if entry else (own, own_unit)
    if calculated:
        given, given_unit = calculated.limit, calculated.unit
    notes: tuple[str, ...] = ()
    if not unit and not units.is_none(given_unit) and (isinstance(given, Limit) or (entry and entry.plan)):
        if unit_expected:
            raise Unreadable("notation.unit_missing", field="unit", unit=given_unit)
        unit, notes = given_unit, ("unit_assumed",)
    sources = [each for each in (entry, listed) if each]
    counts = any(each.counts for each in sources)
    found = Requirement(_method(fields, sources, unit), notes=notes, calculated=calculated, counts=counts)
    if isinstance(given, Limit):
        found = _with_limit(found, (fields.as_tolerance(given) if entry else given).under(kinds), given_unit, lang)
    elif given:
        found = replace(found, words=given, written=given.text, printed=given.text)
    elif entry and entry.any_of:
        either = f" {say('terms.or', lang)} ".join(entry.any_of)
        found = replace(found, written=" | ".join(entry.any_of), printed=either)
    elif entry and entry.plan:
        found = replace(
            found,
            words=entry.plan.m if isinstance(entry.plan.m, WordLimit) else None,
            plan=entry.plan,
            written=print_plan(entry.plan, "en"),
            printed=print_plan(entry.plan, lang, entry.unit),
        )
    if isinstance(own, Limit):
        own = own.under(kinds).shifted(_places(own_unit, unit))
    # Where a limit's formula lacks a member, there is nothing to contradict.
    if entry and own and not _agrees(own, found) and (calculated or not entry.formulas):
        first = print_limit(own, lang, unit, plain) if isinstance(own, Limit) else own.text
        raise Unreadable(
            "notation.limit_contradicts_specification", field="limit", first=first, second=found.printed or "-"
        )
    return found


def _with_limit(found: Requirement, given: Limit, given_unit: str, lang: str) -> Requirement:
    limit, places, printed = converted_limit(given, given_unit, found.method.unit, lang)
    nominal = found.calculated.nominal if found.calculated else None
    return replace(
        found,
        limit=limit,
        written=write_limit(limit, plain if places else typed),
        printed=printed,
        notes=(*found.notes, "limit_converted") if places else found.notes,
        nominal=None if nominal is None else shift(nominal, places),
    )


def _agrees(own: Limit | WordLimit, found: Requirement) -> bool:
    if isinstance(own, Limit):
        return found.limit is not None and same_limit(own, found.limit)
    words = found.words
    return words is not None and own.passing <= words.passing and own.portion in (None, words.portion)


def print_plan(plan: Plan, lang: str, unit: str = "") -> str:
    figures = {"m": plan.m, "M": plan.M}
    parts = [f"n = {plan.n}", f"c = {plan.c}"]
    for name, figure in figures.items():
        if isinstance(figure, WordLimit):
            parts.append(f"{name}: {figure.text}")
        elif figure is not None:
            parts.append(f"{name} = {localised(typed(figure), lang)} {unit}".strip())
    return "; ".join(parts)


def _places(source: str, target: str) -> int:
    """A figure without a unit is in the result's."""
    return units.places_between(source, target) if source else 0


def _method(fields: Fields, sources: list[Entry], unit: str) -> Method:
    """The row comes first, then each source in turn. An end's uncertainty is borrowed only for the same end."""
    ends, usual = fields.range(unit), None
    for entry in (each for each in sources if each.range != MeasuringRange() or each.uncertainty):
        places = _places(entry.unit, unit)
        usual = usual or (entry.uncertainty and entry.uncertainty.shifted(places))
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
