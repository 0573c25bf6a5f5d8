"""Checks of contracts and specifications that go beyond their schemas."""

import csv
import io
from collections.abc import Iterator
from datetime import date
from itertools import islice, product
from typing import Any

from guardband.base.messages import Message
from guardband.base.names import fold
from guardband.base.problems import GuardbandError, Place, Problem, did_you_mean, warning
from guardband.core.policy.model import Policy
from guardband.core.policy.parameters import values_for
from guardband.core.quantities.measurement import LIMIT_KINDS
from guardband.core.rules.rule import Rule
from guardband.judging.criteria import Criteria, Request
from guardband.judging.job import Job
from guardband.judging.samples.conclusions import samples_of
from guardband.requirements.contract import Contract, ContractRule, Period, names_listed_in
from guardband.requirements.formula_units import unit_warnings
from guardband.requirements.specification import Specification
from guardband.requirements.specification_entry import REFERENCE_IN_SETTING, Entry, PolicyChoice, meets
from guardband.requirements.specification_loader import read_specification
from guardband.workspace.catalogue import Catalogue
from guardband.workspace.controlled import SUPERSEDED, ControlledDocument, in_force, state_of
from guardband.workspace.documents import document_at, files_meant, successor_of

_ANY_OTHER = "\x00"
_MOST_COMBINATIONS = 2000


def chosen_policy(
    catalogue: Catalogue,
    choice: PolicyChoice,
    period: Period | None,
    problems: list[Problem],
    *,
    approved: bool = False,
) -> Policy | None:
    """`period` is that of the contract that chooses it, which may be `approved`."""
    try:
        edition = in_force(catalogue.candidates(choice.policy, choice.place, approved_only=approved), date.today())
        Rule(edition.policy, dict(choice.settings), choice.place)
    except GuardbandError as error:
        problems += error.problems
        return None
    problems += _edition_warnings(catalogue, edition, choice.policy, choice.place, period, approved)
    return edition.policy


def _edition_warnings(
    catalogue: Catalogue,
    edition: ControlledDocument,
    name: str,
    place: Place | None,
    period: Period | None,
    approved: bool,
) -> Iterator[Problem]:
    """`name` is the reference that chose it. Only an approved contract is sure to follow no draft."""
    first, last = (period.first, period.last) if period else (None, None)
    days = (first or min(date.today(), last or date.max), last or max(date.today(), first or date.min))
    successor = successor_of(catalogue, edition)
    if name == edition.id:
        if not approved:
            yield warning("check.not_pinned", place, name=name, pinned=edition.reference)
    elif not all(map(edition.covers, days)):
        yield warning("check.not_in_force", place, reference=edition.reference)
    elif period and successor and state_of(edition, successor, last or date.max) == SUPERSEDED:
        yield warning("control.pinned_superseded", place, reference=edition.reference, other=successor.reference)


def contract_problems(catalogue: Catalogue, contract: Contract) -> list[Problem]:
    problems: list[Problem] = []
    approved = bool(document_at(catalogue, "contract", contract.path, contract.document).seals)
    for period in contract.periods:
        specification = _specification(catalogue, contract, period, problems, approved)
        for at, rule in enumerate(period.rules):
            policy = chosen_policy(catalogue, rule.choice, period, problems, approved=approved)
            problems += _rule_faults(rule, period.rules[:at], policy, specification)
    return problems


def _specification(
    catalogue: Catalogue, contract: Contract, period: Period, problems: list[Problem], approved: bool
) -> Specification | None:
    reference, place = period.specification, period.specification_place
    if not reference:
        return None
    try:
        paths = files_meant(catalogue, "specification", reference, place, contract.path.parent, approved_only=approved)
        specification = read_specification(paths[-1])
    except GuardbandError as error:
        problems += error.problems
        return None
    edition = document_at(catalogue, "specification", paths[-1], specification.document)
    problems += _edition_warnings(catalogue, edition, reference, place, period, approved)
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
    for name in () if specification else rule.parameters:
        if (parts := names_listed_in(name))[1:]:
            yield warning("control.name_lists_several", rule.place, name=name, parts=f"[{', '.join(parts)}]")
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


def specification_problems(catalogue: Catalogue, specification: Specification) -> list[Problem]:
    problems: list[Problem] = []
    choices = dict.fromkeys(entry.prescribes for entry in specification.entries)
    policies = {choice: chosen_policy(catalogue, choice, None, problems) for choice in choices if choice}
    for entry in specification.entries:
        if policy := policies[entry.prescribes] if entry.prescribes else None:
            kind = entry.limit.under(policy.limits).kind if entry.limit else entry.limit_kind
            problems += [not_covered(policy, [kind], entry.place)] if kind and kind not in policy.limits else []
            try:
                fixed = {
                    name: value for name, value in entry.settings.items() if not REFERENCE_IN_SETTING.search(str(value))
                }
                values_for(policy, fixed, entry.place)
            except GuardbandError as error:
                problems += error.problems
        problems += [*_member_problems(specification, entry), *unit_warnings(specification, entry)]
        if entry.when and _never_stands(specification, entry):
            problems.append(warning("requirements.entry_shadowed", entry.place))
    if not any(problem.severity == "error" for problem in problems):
        problems += _example_problems(catalogue, specification)
    return problems


def _member_problems(specification: Specification, entry: Entry) -> Iterator[Problem]:
    """A member of a sum needs no entry, and a name in a limit may be a column; either may still be misspelt."""
    calculation = entry.calculation
    for name in (*entry.members, *entry.needs):
        is_loose = name in entry.needs or (calculation and calculation.kind == "from")
        has_unit = specification.unit_of(name) or "within" in entry.formulas
        is_calculated = specification.key(name) in specification.calculated
        if is_loose and not (has_unit or is_calculated) and (specification.named(name) or name in entry.needs):
            yield warning("requirements.member_without_unit", entry.place, name=name)
        if specification.named(name):
            continue
        close = specification.suggestion(name, other_than=entry.names)
        if parts := specification.listing_members.get(name):
            yield warning("requirements.member_lists_several", entry.place, name=name, parts=f"[{', '.join(parts)}]")
        elif calculation and calculation.kind == "from" and name in calculation.members:
            message = Message("requirements.member_unknown", name=name)
            yield Problem(message, calculation.formula.place, did_you_mean(name, [close] if close else []))
        elif close and _is_a_slip(name, close):
            yield warning("requirements.member_misspelt", entry.place, did_you_mean(name, [close]), name=name)


def _is_a_slip(name: str, close: str) -> bool:
    """Related substances have like names, so only a difference of one letter is told."""
    first, second = sorted((fold(name), fold(close)), key=len)
    shortened = [
        {text[:at] + text[at + 1 :] for at in range(len(text)) if text[at].isalpha()} for text in (first, second)
    ]
    return len(first) > 4 and (first in shortened[1] or bool(shortened[0] & shortened[1]))


def _never_stands(specification: Specification, entry: Entry) -> bool:
    """Whether earlier entries take every row that this one would."""
    index, headers = specification.index_of(entry.names[0], entry.unit), [fold(header) for header, _ in entry.when]
    for count, values in enumerate(product(*(values for _, values in entry.when))):
        given = dict(zip(headers, values, strict=True))
        row = {header: given.get(fold(header), "\x00") for header in index.headers}
        earlier = (each for each in index.candidates(row) if each.when and each.place < entry.place)
        if count > _MOST_COMBINATIONS or not any(meets(each.when, row.__getitem__) for each in earlier):
            return False
    return True


def _example_problems(catalogue: Catalogue, specification: Specification) -> Iterator[Problem]:
    document = specification.document
    for at, example in enumerate(document.data.get("examples", ())) if document else ():
        assert document is not None
        try:
            request = Request(policy=example.get("policy"), limits=str(specification.path), lang="en")
            [sample] = samples_of(Job(Criteria(request, catalogue), _as_file(example["results"]), document.name))
        except GuardbandError as error:
            yield from (Problem(each.message, document.place("examples", at), each.hint) for each in error.problems)
            continue
        # A calculated result comes last, and so stands for its repeats.
        verdicts = {specification.key(each.parameter or ""): each.verdict for each in sample.decisions}
        tried = {
            ("expect", name): (wanted, verdicts.get(specification.key(name)))
            for name, wanted in example.get("expect", {}).items()
        }
        tried["conclusion", ""] = (example.get("conclusion", sample.verdict), sample.verdict)
        for (key, name), (expected, actual) in tried.items():
            if expected != actual:
                message = Message(
                    "check.example_fails", field=name or key, expected=expected, actual=actual or Message("terms.none")
                )
                yield Problem(message, document.place("examples", at, key, name), Message("check.update_example"))


def _as_file(rows: list[dict[str, Any]]) -> io.BytesIO:
    text = io.StringIO()
    writer = csv.DictWriter(text, list(dict.fromkeys(["sample", *(key for row in rows for key in row)])))
    writer.writeheader()
    writer.writerows(row | {"sample": "example"} for row in rows)
    return io.BytesIO(text.getvalue().encode())
