"""The statements that no policy words: on results in words, on sampling plans, and on calculations."""

from dataclasses import replace
from functools import lru_cache

from guardband.base.messages import say
from guardband.core.formulas.formula_text import print_formula
from guardband.core.formulas.parser import Node, takes_several, walk
from guardband.core.quantities.number_text import localised, print_measurement, rounded
from guardband.core.rules.working import Working
from guardband.core.wording.statements import Subject
from guardband.judging.basis import Basis
from guardband.judging.criteria import CALCULATED, FINDINGS, Criteria
from guardband.judging.samples.calculations import Derivation
from guardband.requirements.specification_entry import Entry


def finding(
    criteria: Criteria, working: Working, subject: Subject, outcome: str = "", above: int = 0, *, several: bool = False
) -> str:
    """A statement that involves no uncertainty. `outcome` and `above` are a plan's."""
    values = {"way": "plan" if outcome else "count" if working.limit else "words", "above": above}
    result = working.measurement.words or print_measurement(
        replace(working.measurement, uncertainty=None), criteria.lang
    )
    return _finding(criteria, working, subject, outcome=outcome, result=result, values=values, several=several)


def _finding(criteria: Criteria, working: Working, subject: Subject, **names: object) -> str:
    context = {**subject._asdict(), "verdict": working.verdict, "notes": working.notes, "several": False, **names}
    return criteria.wording(FINDINGS).render(context)


def finding_without_risk(criteria: Criteria, working: Working, basis: Basis, *, several: bool = False) -> str:
    """The statement on a count, a result with nothing quantified, or one with its own interval. It claims no risk."""
    lang, rule = criteria.lang, basis.applied.rule.policy.title[criteria.lang] if basis.applied else ""
    names = {
        "result": print_measurement(working.measurement, lang),
        "term": working.zone.term[lang] if working.zone else "",
    }
    return _finding(
        criteria,
        working,
        basis.subject,
        **names,
        rule=rule,
        several=several,
        values={"way": "interval" if working.measurement.uncertainty else "exact"},
    )


def either_finding(criteria: Criteria, working: Working, subject: Subject, met_by: list[str]) -> str:
    """On a requirement that one of several results may meet."""
    return _finding(criteria, working, subject, values={"way": "any_of", "met_by": met_by})


def has_calculated_limit(basis: Basis) -> bool:
    return bool(basis.requirement.calculated and basis.requirement.calculated.given)


def subject_of(basis: Basis, lang: str) -> Subject:
    """What a rule's statement is about. Of a calculated limit, the requirement gives the formula, not the figure."""
    subject = basis.subject
    if (
        not (has_calculated_limit(basis) and subject.requirement and basis.applied)
        or basis.applied.writer.wording.verbatim
    ):
        return subject
    cases = {name: getattr(subject, name) or subject.requirement for name in subject._fields if "requirement_" in name}
    return subject._replace(**cases, requirement=say("terms.calculated_under", lang, requirement=subject.requirement))


def how_limit_calculated(criteria: Criteria, basis: Basis, *, with_values: bool = True) -> str:
    lang, calculated = criteria.lang, basis.requirement.calculated
    assert basis.entry is not None and calculated is not None
    values = {
        "way": "limit",
        "formulas": {key: print_formula(formula.tree, lang) for key, formula in basis.entry.formulas.items()},
        "given": [
            f"{name} = {localised(rounded(value, 10), lang)} {unit}".strip()
            for name, (value, unit) in (calculated.given.items() if with_values else ())
        ],
    }
    return criteria.wording(CALCULATED).render({"values": values})


def how_calculated(criteria: Criteria, derivation: Derivation) -> str:
    assert derivation.tree is not None
    return _render(
        criteria,
        derivation.entry,
        derivation.tree,
        tuple(name for name, found in derivation.found.items() if found),
        len(derivation.members),
        derivation.below_loq,
        _kind_of_uncertainty(derivation),
    )


def _kind_of_uncertainty(derivation: Derivation) -> str:
    calculation, found = derivation.entry.calculation, derivation.estimate
    assert calculation is not None and found is not None
    coverages = {spread.k or 2 for each in derivation.members if (spread := each.measurement.uncertainty)}
    kinds = {
        "unquantified": derivation.is_unquantified,
        "given": derivation.entry.uncertainty,
        "interval": derivation.interval,
        "": derivation.is_count or not all(member.has_uncertainty for member in derivation.members),
        "correlated": calculation.correlated,
        "own": len(found.slopes) == 1 and 1 in found.slopes.values() and len(coverages) < 2,
    }
    return next((kind for kind, applies in kinds.items() if applies), "propagated")


@lru_cache(maxsize=256)
def _render(
    criteria: Criteria,
    entry: Entry,
    tree: Node,
    members: tuple[str, ...],
    count: int,
    below_loq: tuple[str, ...],
    uncertainty: str,
) -> str:
    """`tree` is the formula as it was applied: with its constants converted, and levels taken as exposures."""
    calculation = entry.calculation
    assert calculation is not None
    values = {
        "way": tree.op if calculation.kind != "from" else "statistic" if takes_several(tree) else "from",
        "formula": print_formula(as_applied(calculation.formula.tree, tree), criteria.lang)
        * (calculation.kind == "from"),
        "members": list(members),
        "left_out": [name for name in calculation.members if name not in members],
        "count": count,
        "below_loq": list(below_loq),
        "uncertainty": uncertainty,
        "has_mean": any(node.op in ("mean", "energy_mean") for node in walk(tree)),
    }
    return criteria.wording(CALCULATED).render({"values": values})


def as_applied(written: Node, applied: Node) -> Node:
    """The formula as it was written, with the sums and means that were taken of exposures called so."""
    on_energy = {(node.op, node.args) for node in walk(applied) if node.op.startswith("energy_")}
    if (f"energy_{written.op}", written.args) in on_energy:
        return written._replace(op=f"energy_{written.op}")
    return written._replace(args=tuple(as_applied(child, applied) for child in written.args))
