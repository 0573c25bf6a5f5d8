"""Everything about a row but its own figures: limit, unit, range and policy. Many rows share one setting."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from datetime import date
from decimal import Decimal

from guardband.judging.request import Applied, Terms
from guardband.problems import Unreadable
from guardband.quantities import units
from guardband.quantities.dates import read_date
from guardband.quantities.exact import shift
from guardband.quantities.model import Limit, MeasuringRange, Uncertainty
from guardband.quantities.notation import read_limit
from guardband.quantities.writing import plain, print_limit, typed, write_limit
from guardband.reading.meaning.fields import Fields, one_unit, ordered_range, same_limit
from guardband.reading.table import Table
from guardband.requirements.contract import ContractRule, Period
from guardband.requirements.specification import Requirement, Specification
from guardband.wording.sentences import Subject

_NO_RANGE = MeasuringRange()


@dataclass(slots=True, eq=False)
class Setting:
    """Figures are in `unit`. Without `applied`, `reason` says why no policy judges the row."""

    fields: Fields
    unit: str
    subject: Subject
    date: str
    specification: Specification | None
    applied: Applied | None = None
    reason: str = ""
    limit: Limit | None = None
    limit_text: str | None = None
    range: MeasuringRange | None = None
    method_uncertainty: Uncertainty | None = None
    qualifier: int | None = None
    notes: tuple[str, ...] = ()
    # Where a bare figure in the uncertainty's cell needs no conversion: whether it is relative, its k and its dof.
    plain_spread: tuple[bool, Decimal | None, Decimal | None] | None = None


def settle(terms: Terms, table: Table, fields: Fields, written_unit: str, cell: Callable[[str], str]) -> Setting:
    """`written_unit` stood in the result's own cell; `cell` gives the row's value under any header."""
    day, contract = terms.day, terms.contract
    if dated := bool(contract) and fields["date"] not in ("", "-"):
        day = read_date(fields["date"], table.date_order)
    period = contract.period_on(day) if contract else None
    unit = one_unit("" if fields["unit"] in "-–" else fields["unit"], written_unit, fields.hint("result").unit)
    subject = Subject(
        " ".join(fields["parameter"].split()),
        contract=contract.reference if contract else "",
        date=day.isoformat() if contract else "",
    )
    setting = Setting(fields, unit, subject, subject.date or fields["date"], terms.specification_in(period))
    if contract and period is None:
        setting.reason, setting.specification = "outside_contract", None
    entry = setting.specification.find(subject.parameter, unit) if setting.specification else None
    own, own_unit = fields.limit(unit)
    limit, limit_unit = (entry.limit, entry.unit) if entry else (own, own_unit)
    if not setting.reason:
        names = (subject.parameter, *(entry.names if entry else ()))
        others = setting.specification.namesakes(names) if setting.specification else ()
        kind = limit.kind if limit else ""
        _choose(terms, setting, entry, period, day, lambda rule: rule.matches(names, kind, cell, others))
        setting.reason = "" if setting.applied else "no_matching_rule" if limit else "limit_missing"
    if contract and not dated and "date" in table.columns:
        setting.notes += ("date_assumed",)
    kinds = setting.applied.rule.policy.limits if setting.applied else ()
    _set_limit(setting, limit and limit.under(kinds), limit_unit, table.has_units, terms.lang)
    if entry and own:
        own = own.under(kinds).shifted(units.places_between(own_unit, setting.unit) if own_unit else 0)
        if setting.limit is None or not same_limit(own, setting.limit):
            first, second = print_limit(own, terms.lang, setting.unit, plain), setting.subject.limit or "-"
            raise Unreadable("notation.limit_contradicts_specification", field="limit", first=first, second=second)
    _set_method(setting, entry)
    if table.name and _is_a_limit(fields["requirement"]):
        raise Unreadable("notation.requirement_is_limit", field="requirement", text=fields["requirement"])
    requirement = fields["requirement"] or (entry and entry.title[terms.lang]) or terms.request.requirement or ""
    unknown = setting.specification and not entry and not limit
    suggestion = setting.specification.suggestion(subject.parameter) if unknown and setting.specification else ""
    setting.subject = setting.subject._replace(requirement=" ".join(requirement.split()), suggestion=suggestion)
    return setting


def _is_a_limit(text: str) -> bool:
    """Some files head their limits "Requirement"."""
    with suppress(Unreadable):
        return read_limit(text)[0] is not None
    return False


def _choose(
    terms: Terms,
    setting: Setting,
    entry: Requirement | None,
    period: Period | None,
    day: date,
    matches: Callable[[ContractRule], bool],
) -> None:
    """A rule that the specification prescribes comes first (ISO/IEC 17025, 7.1.3)."""
    if entry and entry.prescribes:
        applied = terms.applied(entry.prescribes, "specification", day)
    elif terms.option:
        applied = terms.applied(terms.option, "option", day)
    elif rule := next(filter(matches, period.rules if period else ()), None):
        applied = terms.applied(rule.choice, "contract", day)
    else:
        return
    setting.applied = applied
    setting.notes = applied.notes + (() if applied.rule.policy.in_force(day) else ("edition_not_in_force",))


def _set_limit(setting: Setting, limit: Limit | None, unit: str, has_unit_column: bool, lang: str) -> None:
    if limit is None:
        return
    if not setting.unit and not units.is_none(unit):
        if has_unit_column:
            raise Unreadable("notation.unit_missing", field="unit", unit=unit)
        setting.unit = unit
        setting.notes += ("unit_assumed",)
    places = units.places_between(unit, setting.unit) if unit else 0
    setting.limit = limit.shifted(places)
    setting.limit_text = write_limit(setting.limit, plain if places else typed)
    printed = print_limit(limit, lang, unit if places else setting.unit)
    if places:
        printed += f" [{print_limit(setting.limit, lang, setting.unit, plain)}]"
        setting.notes += ("limit_converted",)
    setting.subject = setting.subject._replace(limit=printed)


def _set_method(setting: Setting, entry: Requirement | None) -> None:
    """What the row says of the range comes first; an end's uncertainty is borrowed only for the same end."""
    fields = setting.fields
    ends = fields.range(setting.unit)
    if entry and (entry.range != _NO_RANGE or entry.uncertainty):
        places = units.places_between(entry.unit, setting.unit) if entry.unit else 0
        setting.method_uncertainty = entry.uncertainty and entry.uncertainty.shifted(places)
        for name in ("loq", "ulq"):
            end, uncertainty = getattr(entry.range, name), getattr(entry.range, f"{name}_uncertainty")
            if end is not None and getattr(ends, name) in (None, end := shift(end, places)):
                own_end, own = getattr(ends, name), getattr(ends, f"{name}_uncertainty")
                borrowed = {
                    name: Decimal(plain(end)) if own_end is None else own_end,
                    f"{name}_uncertainty": own or (uncertainty and uncertainty.shifted(places)),
                }
                ends = ends._replace(**borrowed)
    setting.range = None if ends == _NO_RANGE else ordered_range(ends)
    setting.qualifier = fields.qualifier()
    spread, hint = fields.spread(), fields.hint("uncertainty")
    if not (hint.unit or hint.percent or hint.basis or fields.layout.uncertainty_kinds or fields["uncertainty_kind"]):
        setting.plain_spread = spread
