"""The basis of a decision: the requirement and the rule that apply to a result. Many results share one."""

from dataclasses import dataclass
from datetime import date

from guardband.judging.applied import AppliedRule
from guardband.judging.criteria import Criteria
from guardband.quantities.dates import read_date
from guardband.reading.meaning.fields import Fields, one_unit
from guardband.reading.table import Table
from guardband.requirements.contract import Period
from guardband.requirements.requirement import Requirement, refuse_limit_as_name, requirement_for
from guardband.requirements.specification import Entry, Specification
from guardband.wording.sentences import Subject


@dataclass(frozen=True, eq=False)
class Basis:
    """Without `applied`, `reason` says why no policy judges the result. `period` is the contract's."""

    requirement: Requirement
    applied: AppliedRule | None
    reason: str
    subject: Subject
    specification: Specification | None
    period: Period | None
    notes: tuple[str, ...]


def basis_for(criteria: Criteria, table: Table, fields: Fields, written_unit: str) -> Basis:
    """`written_unit` stood in the result's own cell."""
    contract, parameter = criteria.contract, " ".join(fields["parameter"].split())
    dated = bool(contract) and fields["date"] not in ("", "-")
    day = read_date(fields["date"], table.date_order) if dated else criteria.day
    period = contract.period_on(day) if contract else None
    outside = bool(contract) and period is None
    unit = one_unit("" if fields["unit"] in "-–" else fields["unit"], written_unit, fields.hint("result").unit)
    specification = None if outside else criteria.specification_in(period)
    entry = specification.find(parameter, unit) if specification else None
    own, _ = fields.limit(unit)
    limit = entry.limit if entry else own
    applied = None if outside else _rule(criteria, fields, entry, limit.kind if limit else "", period, day)
    kinds = applied.rule.policy.limits if applied else ()
    requirement = requirement_for(
        fields, entry, unit=unit, unit_expected=table.has_units, kinds=kinds, lang=criteria.lang
    )
    if applied:
        applied = applied.for_result(fields, {}, requirement.method.unit)
    # A k that cannot be read spoils the row, even one without an uncertainty.
    _ = fields.coverage
    if table.name:
        refuse_limit_as_name(fields["requirement"])
    title = fields["requirement"] or (entry and entry.title[criteria.lang]) or criteria.request.requirement or ""
    subject = Subject(
        parameter=parameter,
        limit=requirement.printed,
        limit_kind=requirement.limit.kind if requirement.limit else "",
        unit=requirement.method.unit,
        requirement=" ".join(title.split()),
        suggestion=specification.suggestion(parameter) if specification and not entry and not limit else "",
        contract=contract.reference if contract else "",
        date=day.isoformat() if contract else "",
    )
    notes = list(applied.notes if applied else ())
    if applied and not applied.rule.policy.in_force(day):
        notes.append("edition_not_in_force")
    if contract and not dated and "date" in table.columns:
        notes.append("date_assumed")
    reason = "" if applied else "outside_contract" if outside else "no_matching_rule" if limit else "limit_missing"
    return Basis(requirement, applied, reason, subject, specification, period, (*notes, *requirement.notes))


def _rule(
    criteria: Criteria, fields: Fields, entry: Entry | None, kind: str, period: Period | None, day: date
) -> AppliedRule | None:
    """A rule that the specification prescribes comes first (ISO/IEC 17025, 7.1.3)."""
    if entry and entry.prescribes:
        return criteria.applied(entry.prescribes, "specification", day)
    if criteria.option:
        return criteria.applied(criteria.option, "option", day)
    names, specification = (fields["parameter"], *(entry.names if entry else ())), criteria.specification_in(period)
    namesakes = specification.namesakes(names) if specification else ()
    agreed = (rule for rule in (period.rules if period else ()) if rule.matches(names, kind, fields.cell, namesakes))
    return next((criteria.applied(rule.choice, "contract", day) for rule in agreed), None)
