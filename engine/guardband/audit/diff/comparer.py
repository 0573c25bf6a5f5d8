"""Comparing two policies, contracts, specifications or lists of methods, and trying both on a file of results."""

from dataclasses import replace
from pathlib import Path
from typing import Any

from guardband.audit.diff.causes import changed_provisions, moves_of, ordinary_probe, turns_with_settings
from guardband.audit.diff.compared_fields import contract_fields, list_fields, policy_fields
from guardband.audit.diff.comparison import CATEGORIES, Change, ChangedRow, Compared, Comparison, Detail, Gist
from guardband.audit.diff.contract_changes import contract_gist
from guardband.audit.diff.field_changes import Field, changed_fields
from guardband.audit.diff.field_classes import SEARCHED
from guardband.audit.diff.limit_changes import with_witnesses
from guardband.audit.diff.rule_changes import risk_changes, verdict_change, wording_changes
from guardband.audit.diff.verdict_changes import verdict_changes
from guardband.audit.probes import on_trial
from guardband.base.messages import Message
from guardband.base.problems import refusal
from guardband.base.storage import shown_path
from guardband.base.yaml_document import Text, read_text
from guardband.core.rules.rule import Rule
from guardband.judging.criteria import Criteria, Request
from guardband.judging.job import Job
from guardband.judging.pairs import decided_twice, verdict_changed
from guardband.requirements.contract import read_contract
from guardband.requirements.methods import read_methods
from guardband.requirements.specification_loader import read_specification
from guardband.workspace.catalogue import SUFFIXES, Catalogue, is_path
from guardband.workspace.documents import document_at
from guardband.workspace.editions import Edition
from guardband.workspace.lookup import identify

# The option of a request that names a document of each kind.
_ROLES = {"policy": "policy", "contract": "contract", "specification": "limits", "methods": "methods"}
_PARAMETER = "parameters.*.default"


def compare(
    catalogue: Catalogue, old: str, new: str, lang: str, results: Path | None = None, request: Request | None = None
) -> Comparison:
    """`request` says how to read `results`, and for two lists which policy or contract to apply."""
    sides = before, after = _side(catalogue, old), _side(catalogue, new)
    if before.kind != after.kind:
        raise refusal("diff.kinds_differ")
    exhaustive = True
    if before.edition and after.edition:
        changes, gist, exhaustive = _policy_changes(before.edition, after.edition, (before.name, after.name), lang)
    elif before.kind == "contract":
        contracts = read_contract(before.path), read_contract(after.path)
        fields = [contract_fields(each, catalogue) for each in contracts]
        changes = list(changed_fields(fields[0], fields[1], lang))
        gist = contract_gist(contracts, changes, catalogue, lang)
    else:
        lists = [(read_methods if side.kind == "methods" else read_specification)(side.path) for side in sides]
        fields = [list_fields(each, before.kind, catalogue) for each in lists]
        changes, gist = with_witnesses(list(changed_fields(fields[0], fields[1], lang)), lists, sides, catalogue, lang)
    changes.sort(key=lambda change: CATEGORIES.index(change.category))
    comparison = Comparison(lang, exhaustive, tuple(changes), None, sides, _gist=gist)
    return comparison if results is None else with_results(comparison, catalogue, results, request or Request())


def _side(catalogue: Catalogue, reference: str) -> Compared:
    kind, path = identify(catalogue, reference)
    if kind == "policy":
        edition = catalogue.find_as_it_is(reference)
        texts = {"policy": edition.policy.document.text} | {
            wording.file_name: wording.whole() for wording in edition.wordings.values()
        }
        name = reference if is_path(reference) else edition.policy.reference
        return Compared(kind, name, edition.path, texts, edition, edition.policy.title)
    if path is None or kind not in _ROLES:
        raise refusal("diff.kinds_differ")
    texts, document = {kind: read_text(path)} if path.suffix in SUFFIXES else {}, document_at(catalogue, kind, path)
    # Each is read in full before its title is used, so a faulty one has none.
    title = (document.data or {}).get("client" if kind == "contract" else "title")
    is_text = all(isinstance(each, str) for each in (title.values() if isinstance(title, dict) else [title]))
    name = shown_path(path) if is_path(reference) else reference
    return Compared(kind, name, path, texts, document, Text.of(title) if is_text else Text())


def _policy_changes(old: Edition, new: Edition, names: tuple[str, str], lang: str) -> tuple[list[Change], Gist, bool]:
    """The changes, their gist, and whether the search for those of verdicts left nothing out."""
    found, exhaustive = verdict_changes(old.policy, new.policy)

    def is_open(before: Field | None, after: Field | None) -> bool:
        """The search sets no parameter that only one has, and does not try what values either allows."""
        field = before or after
        assert field
        if before and after and before.untried != after.untried:
            return True
        is_lone = field.path == _PARAMETER and not (before and after)
        return field.path in SEARCHED and not found and (is_lone or not exhaustive)

    same_zones = [zone.verdict for zone in old.policy.zones] == [zone.verdict for zone in new.policy.zones]
    before, after = (policy_fields(each.policy, same_zones) for each in (old, new))
    fields = list(changed_fields(before, after, lang, is_open))
    unsettled = [each._detail for each in fields if each.category == "verdict"]
    examples = [(each, ordinary_probe(each) or each.probe) for each in found]
    moves = moves_of(examples, len(on_trial(Rule(old.policy))[0]), lang)
    details = changed_provisions(Rule(old.policy), Rule(new.policy), lang) if fields else []
    details += [each for each in unsettled if each.path == _PARAMETER]
    details = details or [each._detail for each in fields if found and each._detail.path in SEARCHED]
    commands = [tuple(map(move.probe.command, names)) if move.probe else () for move in moves]
    moves = [move._replace(commands=own) for move, own in zip(moves, commands, strict=True)]
    changes = [
        *(verdict_change(change, ordinary, exhaustive, names, lang) for change, ordinary in examples),
        *risk_changes(old.policy, new.policy, lang),
        *wording_changes(old, new, lang),
        *fields,
    ]
    gist = Gist(tuple(details), tuple(moves), bool(unsettled), exhaustive and _are_of_parameters(unsettled))
    gist = gist._replace(caveats=("diff.other_settings",) * turns_with_settings(found, moves))
    return changes, gist, exhaustive and not unsettled


def _are_of_parameters(details: list[Detail]) -> bool:
    return bool(details) and all(each.path.startswith("parameters.") for each in details)


def with_results(comparison: Comparison, catalogue: Catalogue, results: Path, request: Request) -> Comparison:
    # Nothing decided here is issued, so an altered or loose copy may be tried.
    lenient = Catalogue(catalogue.root, trusting=True)
    chosen: list[dict[str, Any]] = [{_ROLES[side.kind]: str(side.path)} for side in comparison._sides]
    first, second = (Job(Criteria(replace(request, lang=comparison.lang, **each), lenient), results) for each in chosen)
    rows, unread = [], 0
    for before, after in decided_twice(first, second):
        unread += before.verdict == after.verdict == "error"
        if verdict_changed(before, after):
            rows.append(ChangedRow(before, after))
    notices = (*first.notices, *([Message("diff.rows_unread", count=unread)] if unread else []))
    return replace(comparison, rows=tuple(rows), _notices=notices)
