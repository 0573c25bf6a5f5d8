"""Choosing the requirement and the rule for a result, from its row, the specification and the contract."""

import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from fractions import Fraction
from typing import NamedTuple

from guardband.base.problems import Unreadable
from guardband.core.quantities import units
from guardband.core.quantities.dates import other_days, read_date
from guardband.core.quantities.exact import Number, shift, significant
from guardband.core.quantities.fields import Fields
from guardband.core.quantities.measurement import Limit
from guardband.core.quantities.number_text import plain
from guardband.core.wording.statements import Subject
from guardband.judging.applied_rule import AppliedRule
from guardband.judging.calculated_limits import CalculatedLimit, NoStatement, calculated_limit, needed_from_sample
from guardband.judging.criteria import Criteria
from guardband.judging.requirement import Requirement, own_limit, refuse_limit_as_name, requirement_for
from guardband.requirements.contract import Period
from guardband.requirements.methods import method_for
from guardband.requirements.specification import Specification
from guardband.requirements.specification_entry import REFERENCE_IN_SETTING, Entry, meets


class SampleValue(NamedTuple):
    """Another result of the same sample, as text, since 5 and 5.0 print differently; or the reason that it `lacks`."""

    name: str
    text: str = ""
    unit: str = ""
    lacks: str = "member_missing"
    is_of_another_day: bool = False

    @property
    def number(self) -> Number:
        if not self.text:
            raise NoStatement(self.lacks, self.name)
        return Fraction(self.text) if "/" in self.text else Decimal(self.text)


Known = tuple[SampleValue, ...]
# The values that a calculated result's members give to the policy's parameters. None for a result in a row.
Carried = tuple[tuple[str, str], ...] | None


@dataclass(frozen=True)
class Source:
    """What judging needs to know of where the results stand. The defaults are those of one typed result.

    `result_header` is the header of the results' column; it is empty where each stands under its parameter's name.
    """

    is_file: bool = False
    has_units: bool = False
    has_dates: bool = False
    date_order: str = ""
    result_header: str = "result"


@dataclass(frozen=True, eq=False)
class Basis:
    """The requirement and the rule that apply to a result. Many results share one basis.

    `reason` says why the result gets no statement, whatever it is. `day` chose the editions and the
    contract's `period`. `listed` is the entry in the list of `methods`.

    Until the sample's results that a limit `needs` are known, they count as missing.
    """

    fields: Fields
    requirement: Requirement
    applied: AppliedRule | None
    reason: str
    subject: Subject
    specification: Specification | None
    entry: Entry | None
    period: Period | None
    notes: tuple[str, ...]
    needs: tuple[str, ...]
    may_repeat: bool
    day: date
    methods: Specification | None
    listed: Entry | None


def basis_for(
    criteria: Criteria, source: Source, fields: Fields, written_unit: str, known: Known = (), carried: Carried = None
) -> Basis:
    """`written_unit` stood in the result's own cell. A calculated result stands in no row, and has `carried` values."""
    calculated, in_sample = carried is not None, {each.name: each for each in known}
    contract, parameter = criteria.contract, " ".join(fields["parameter"].split())
    dated = _own_day(criteria, fields["date"], source.date_order)
    day = dated or criteria.day
    period = contract.period_on(day) if contract else None
    outside = bool(contract) and period is None
    unit = fields.result_unit(written_unit)
    specification = None if outside else criteria.specification_on(day, period)
    # An entry's conditions can ask about any further cell, and about the header that the result stands under.
    cells = {**fields.cells, **fields.conditions, "result": source.result_header or fields["parameter"]}
    entry = specification.find(parameter, unit, cells) if specification else None
    unit = entry.unit if entry and calculated else unit
    own, _ = own_limit(fields, unit)
    kind = entry.limit_kind if entry else own.kind if isinstance(own, Limit) else ""
    applied = None if outside else _rule(criteria, fields, specification, entry, kind, period, day)
    limit, lack = _limit_of_formulas(specification, entry, fields, unit, in_sample, applied)
    kinds, expected = applied.rule.policy.limits if applied else (), source.has_units
    names, methods = (parameter, *(entry.names if entry else ())), criteria.methods_on(day)
    listed, of_method = method_for(methods, names, fields["method"], unit, cells) if methods else (None, "")
    requirement = requirement_for(
        fields, entry, listed, limit, unit=unit, unit_expected=expected, kinds=kinds, lang=criteria.lang
    )
    if applied:
        settings, lacking = _settings(entry, applied, in_sample, requirement.method.unit)
        applied, lack = (
            applied.for_result(fields, settings | dict(carried or ()), requirement.method.unit),
            lack or lacking,
        )
    # A k that cannot be read spoils the row, even one without an uncertainty.
    _ = fields.coverage
    if source.is_file:
        refuse_limit_as_name(fields["requirement"])
    if outside:
        lack = NoStatement("outside_contract")
    elif (entry and entry.pools_results and not calculated) or (
        specification and not own and _is_only_a_member(specification, parameter)
    ):
        lack = NoStatement("judged_together")
    elif entry and entry.informative:
        lack = NoStatement("informative")
    elif not (entry or own) and specification and specification.named(parameter):
        asked = [header for each in specification.named(parameter) for header, _ in (*each.when, *each.cells)]
        lack = NoStatement(
            "conditions_unmet", "; ".join(f"{each} = {fields.cells.get(each) or '–'}" for each in dict.fromkeys(asked))
        )
    elif not (lack or applied or requirement.words or requirement.plan or (entry and entry.any_of)):
        lack = NoStatement("limit_missing" if not kind else "no_matching_rule" if contract else "policy_missing")
    unknown = not own and not (specification and specification.named(parameter))
    subject = Subject(
        parameter=parameter,
        limit=requirement.printed,
        limit_kind=requirement.limit.kind if requirement.limit else "",
        unit=requirement.method.unit,
        suggestion=specification.suggestion(parameter) if specification and unknown else "",
        contract=contract.reference if contract else "",
        date=day.isoformat() if contract else "",
        detail=lack.detail if lack else "",
        **_titles(criteria, fields, entry),
    )
    notes = [*(applied.notes if applied else ()), *filter(None, [of_method])]
    if applied and not applied.edition.covers(day):
        notes.append("edition_not_in_force")
    if any(not criteria.is_list_in_force(each, day) for each in (specification, methods) if each):
        notes.append("list_not_in_force")
    if specification and entry and _fell_through(specification.named(parameter), entry, fields):
        notes.append("condition_empty")
    if applied and "limit_converted" in requirement.notes and applied.rule.has_bare_constant:
        notes.append("constant_without_unit")
    if any(each.is_of_another_day for each in known):
        notes.append("member_dates_differ")
    if not dated and _needs_date(criteria, source):
        notes.append("date_assumed")
    if dated and any(criteria.terms_on(other) != criteria.terms_on(day) for other in other_days(fields["date"], day)):
        notes.append("date_has_offset")
    return Basis(
        fields=fields,
        requirement=requirement,
        applied=applied,
        reason=lack.reason if lack else "",
        subject=subject,
        specification=specification,
        entry=entry,
        period=period,
        notes=(*notes, *requirement.notes),
        needs=needed_from_sample(entry, fields) if entry else (),
        may_repeat=bool(specification and specification.key(parameter) in specification.repeated),
        day=day,
        methods=methods,
        listed=listed,
    )


def _own_day(criteria: Criteria, text: str, order: str) -> date | None:
    try:
        return read_date(text, order) if criteria.is_dated and text not in ("", "-") else None
    except Unreadable:
        if criteria.needs_dates:
            raise
        return None


def _needs_date(criteria: Criteria, source: Source) -> bool:
    """A file with no dates at all needs none if the user gave one, or if every day has the same terms."""
    if source.has_dates:
        return criteria.is_dated
    is_asked_for = criteria.dates_choose or bool(criteria.contract and criteria.contract.deciding_date)
    return source.is_file and criteria.date_assumed and is_asked_for


def _is_only_a_member(specification: Specification, parameter: str) -> bool:
    has_limit = any(each.has_limit or each.informative for each in specification.named(parameter))
    return not has_limit and specification.key(parameter) in specification.drawn_on


def may_apply(entries: list[Entry], fields: Fields) -> list[Entry]:
    """The entries that might have applied, had one of the row's cells not been empty."""
    found = []
    for entry in entries:
        filled = tuple(pair for pair in entry.when if fields.conditions.get(pair[0], fields.cells.get(pair[0])) != "")
        if filled != entry.when and meets(filled, lambda header: fields.cells.get(header, "")):
            found.append(entry)
    return found


def _fell_through(entries: list[Entry], chosen: Entry, fields: Fields) -> bool:
    has_empty_cell = "" in (*fields.conditions.values(), *fields.cells.values())
    return has_empty_cell and bool(may_apply(entries[: entries.index(chosen)], fields))


def _limit_of_formulas(
    specification: Specification | None,
    entry: Entry | None,
    fields: Fields,
    unit: str,
    known: Mapping[str, SampleValue],
    applied: AppliedRule | None,
) -> tuple[CalculatedLimit | None, NoStatement | None]:
    def in_sample(name: str) -> tuple[Number, str]:
        value = known.get(name, SampleValue(name))
        return value.number, value.unit

    if specification is None or entry is None or not entry.formulas:
        return None, None
    keeps_places = applied is not None and applied.rule.policy.rounding is not None
    try:
        return calculated_limit(specification, entry, fields, unit, in_sample, keeps_places=keeps_places), None
    except NoStatement as lack:
        return None, lack


def with_results(setting: str, value_of: Callable[[str], SampleValue], unit: str) -> str:
    """A parameter's value with the sample's results, in this unit where they can be, in place of their names."""

    def figure(reference: re.Match[str]) -> str:
        other = value_of(reference[1])
        places = units.places_between(other.unit, unit) if units.convertible(other.unit, unit) else 0
        text = plain(shift(significant(other.number, 30), places))
        return text if reference[0] == setting.strip() else f"({text})"

    return REFERENCE_IN_SETTING.sub(figure, setting)


def _settings(
    entry: Entry | None, applied: AppliedRule, known: Mapping[str, SampleValue], unit: str
) -> tuple[dict[str, object], NoStatement | None]:
    """The entry's values for the policy's parameters."""
    settings: dict[str, object] = {}
    for name, value in entry.settings.items() if entry else ():
        try:
            is_used = isinstance(value, str) and name in applied.rule.policy.parameters
            settings[name] = (
                with_results(str(value), lambda other: known.get(other, SampleValue(other)), unit) if is_used else value
            )
        except NoStatement as lack:
            return settings, lack
    return settings, None


def _titles(criteria: Criteria, fields: Fields, entry: Entry | None) -> dict[str, str]:
    """The requirement's name, and the grammatical cases of it that the specification gives."""
    given = entry.title[criteria.lang] if entry else ""
    titles = {"requirement": " ".join((fields["requirement"] or given or criteria.request.requirement or "").split())}
    inflected = entry.inflected if entry and not fields["requirement"] else {}
    return titles | {f"requirement_{case}": text for case, text in inflected.items()}


def _rule(
    criteria: Criteria,
    fields: Fields,
    specification: Specification | None,
    entry: Entry | None,
    kind: str,
    period: Period | None,
    day: date,
) -> AppliedRule | None:
    """A rule that the specification prescribes comes first (ISO/IEC 17025, 7.1.3)."""
    if entry and entry.prescribes:
        return criteria.applied(entry.prescribes, "specification", day)
    if criteria.option:
        return criteria.applied(criteria.option, "option", day)
    names = (fields["parameter"], *(entry.names if entry else ()))
    namesakes = specification.namesakes(names) if specification else ()
    agreed = (rule for rule in (period.rules if period else ()) if rule.matches(names, kind, fields.cell, namesakes))
    return next((criteria.applied(rule.choice, "contract", day) for rule in agreed), None)
