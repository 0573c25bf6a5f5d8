"""What can be wrong with a contract whose fields are all in order."""

from collections.abc import Iterator
from datetime import date
from itertools import islice, product

from guardband.base.messages import Message
from guardband.base.names import fold
from guardband.base.problems import GuardbandError, Place, Problem, did_you_mean, warning
from guardband.core.policy.model import Policy
from guardband.core.quantities.measurement import LIMIT_KINDS
from guardband.core.rules.rule import Rule
from guardband.requirements.contract import Contract, ContractRule, Period
from guardband.requirements.entries import PolicyChoice
from guardband.requirements.specification import Specification
from guardband.requirements.specification_files import read_specification
from guardband.workspace.catalogue import Catalogue, is_path
from guardband.workspace.lookup import find_file

_ANY_OTHER = "\x00"
_MOST_COMBINATIONS = 2000


def chosen_policy(
    catalogue: Catalogue, choice: PolicyChoice, first: date | None, last: date | None, problems: list[Problem]
) -> Policy | None:
    try:
        policy = catalogue.find(choice.policy, place=choice.place).policy
        Rule(policy, dict(choice.settings), choice.place)
    except GuardbandError as error:
        problems += error.problems
        return None
    days = (first or min(date.today(), last or date.max), last or max(date.today(), first or date.min))
    if "@" not in choice.policy:
        problems.append(warning("check.not_pinned", choice.place, name=choice.policy, pinned=policy.reference))
    elif not all(map(policy.in_force, days)):
        problems.append(warning("check.not_in_force", choice.place, reference=policy.reference))
    return policy


def contract_problems(catalogue: Catalogue, contract: Contract) -> list[Problem]:
    problems: list[Problem] = []
    for period in contract.periods:
        specification = _specification(catalogue, contract, period, problems)
        for at, rule in enumerate(period.rules):
            policy = chosen_policy(catalogue, rule.choice, period.first, period.last, problems)
            problems += _rule_faults(rule, period.rules[:at], policy, specification)
    return problems


def _specification(
    catalogue: Catalogue, contract: Contract, period: Period, problems: list[Problem]
) -> Specification | None:
    if not (reference := period.specification):
        return None
    try:
        specification = read_specification(
            find_file(catalogue.root, "specification", reference, period.specification_place, contract.path.parent)
        )
    except GuardbandError as error:
        problems += error.problems
        return None
    if reference == specification.id and not is_path(reference):
        place = period.specification_place
        problems.append(warning("check.not_pinned", place, name=reference, pinned=specification.reference))
    return specification


def _rule_faults(
    rule: ContractRule, earlier: tuple[ContractRule, ...], policy: Policy | None, specification: Specification | None
) -> Iterator[Problem]:
    entries = specification.entries if specification else []
    by_name = {fold(name): entry for entry in entries for name in entry.names}
    for name in rule.parameters if specification else ():
        if fold(name) not in by_name:
            hint = did_you_mean(name, [entry.names[0] for entry in entries[:30]])
            yield warning("check.parameter_unknown", rule.place, hint, name=name)
    # Every sort of row that the rule would take: its parameter's names, its kind of limit, its other cells.
    sorts = []
    for name in rule.parameters or (_ANY_OTHER,):
        entry = by_name.get(fold(name))
        kinds = [entry.limit_kind] if entry and entry.limit_kind and not entry.when else [*LIMIT_KINDS]
        if not (entry and entry.prescribes):
            sorts += [
                (entry.names if entry else (name,), kind) for kind in kinds if not rule.limits or kind in rule.limits
            ]
    headers = [fold(header) for header, _ in rule.columns]
    cells = [
        dict(zip(headers, values, strict=True))
        for values in islice(product(*(values for _, values in rule.columns)), _MOST_COMBINATIONS)
    ]

    def is_taken(names: tuple[str, ...], kind: str, row: dict[str, str]) -> bool:
        return any(other.matches(names, kind, lambda header: row.get(fold(header), _ANY_OTHER)) for other in earlier)

    left = [kind for names, kind in sorts if not all(is_taken(names, kind, row) for row in cells)]
    if not left:
        yield warning("check.rule_shadowed" if sorts else "check.rule_never_matches", rule.place)
    elif policy and (rule.limits or all(fold(name) in by_name for name in rule.parameters or (_ANY_OTHER,))):
        bare = not rule.limits and policy.limits == ("lower",)
        covered = (*policy.limits, "upper") if bare else policy.limits
        if missing := [kind for kind in dict.fromkeys(left) if kind not in covered]:
            yield not_covered(policy, missing, rule.place)


def not_covered(policy: Policy, kinds: list[str], place: Place) -> Problem:
    names = [Message(f"terms.limit_{kind}") for kind in kinds]
    return warning("check.kind_not_covered", place, reference=policy.reference, kinds=names)
