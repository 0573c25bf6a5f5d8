"""The statements that no policy words: on results in words, on sampling plans, and on calculations."""

from functools import lru_cache

from guardband.core.formulas.formula_text import print_formula
from guardband.core.formulas.parser import walk
from guardband.core.rules.working import Working
from guardband.core.wording.statements import Subject
from guardband.judging.criteria import CALCULATED, FINDINGS, Criteria
from guardband.judging.samples.calculations import Derivation
from guardband.requirements.specification_entry import Entry


def finding(criteria: Criteria, working: Working, subject: Subject, outcome: str = "", above: int = 0) -> str:
    """A statement that involves no uncertainty. `outcome` and `above` are a plan's."""
    context = {"verdict": working.verdict, "outcome": outcome, "result": working.measurement.words}
    context |= subject._asdict()
    return criteria.wording(FINDINGS).render(context | {"notes": working.notes, "values": {"above": above}})


def how_calculated(criteria: Criteria, derivation: Derivation) -> str:
    results = [member for found in derivation.found.values() for member in found]
    uncertainty = "propagated" if all(member.has_uncertainty for member in results) else ""
    return _render(
        criteria,
        derivation.entry,
        tuple(name for name, found in derivation.found.items() if found),
        len(results),
        derivation.below_loq,
        "unquantified" if derivation.is_unquantified else uncertainty,
    )


@lru_cache(maxsize=256)
def _render(
    criteria: Criteria, entry: Entry, members: tuple[str, ...], count: int, below_loq: tuple[str, ...], uncertainty: str
) -> str:
    calculation = entry.calculation
    assert calculation is not None
    values = {
        "way": calculation.repeats.take if calculation.repeats else calculation.kind,
        "formula": print_formula(calculation.formula.tree, criteria.lang),
        "members": list(members),
        "left_out": [name for name in calculation.members if name not in members],
        "count": count,
        "below_loq": list(below_loq),
        "uncertainty": "given" if entry.uncertainty else uncertainty,
        "has_mean": any(node.op == "mean" for node in walk(calculation.formula.tree)),
    }
    return criteria.wording(CALCULATED).render({"values": values})
