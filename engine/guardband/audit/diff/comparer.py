"""Comparing two policies, contracts or specifications, and trying both on a file of results."""

from dataclasses import replace
from pathlib import Path
from typing import Any

from guardband.audit.diff.compared_fields import contract_fields, policy_fields, specification_fields
from guardband.audit.diff.comparison import CATEGORIES, Change, ChangedRow, Compared, Comparison
from guardband.audit.diff.field_changes import Fields, changed_fields
from guardband.audit.diff.rule_changes import risk_changes, verdict_change, wording_changes
from guardband.audit.diff.verdict_changes import verdict_changes
from guardband.base.messages import Message
from guardband.base.problems import refusal
from guardband.base.storage import shown_path
from guardband.base.yaml_document import read_text
from guardband.judging.criteria import Criteria, Request
from guardband.judging.job import Job
from guardband.judging.pairs import decided_twice, verdict_changed
from guardband.requirements.contract import read_contract
from guardband.requirements.specification_loader import read_specification
from guardband.workspace.catalogue import SUFFIXES, Catalogue, is_path
from guardband.workspace.editions import Edition
from guardband.workspace.lookup import identify


def compare(
    catalogue: Catalogue, old: str, new: str, lang: str, results: Path | None = None, request: Request | None = None
) -> Comparison:
    """`request` says how to read `results`, and for two specifications which policy or contract to apply."""
    sides = before, after = _side(catalogue, old), _side(catalogue, new)
    if before.kind != after.kind:
        raise refusal("diff.kinds_differ")
    if before.edition and after.edition:
        changes, exhaustive = _policy_changes(before.edition, after.edition, (before.name, after.name), lang)
    else:
        changes, exhaustive = list(changed_fields(_fields(before, catalogue), _fields(after, catalogue), lang)), True
    changes.sort(key=lambda change: CATEGORIES.index(change.category))
    comparison = Comparison(lang, exhaustive, tuple(changes), None, sides)
    return comparison if results is None else with_results(comparison, catalogue, results, request or Request())


def _side(catalogue: Catalogue, reference: str) -> Compared:
    kind, path = identify(catalogue, reference)
    if kind == "policy":
        edition = catalogue.find_as_it_is(reference)
        texts = {"policy": edition.policy.document.text} | {
            wording.file_name: wording.whole() for wording in edition.wordings.values()
        }
        return Compared(
            kind, reference if is_path(reference) else edition.policy.reference, edition.path, texts, edition
        )
    if path is None or kind not in ("contract", "specification"):
        raise refusal("diff.kinds_differ")
    return Compared(
        kind,
        shown_path(path) if is_path(reference) else reference,
        path,
        {kind: read_text(path)} if path.suffix in SUFFIXES else {},
    )


def _fields(side: Compared, catalogue: Catalogue) -> Fields:
    if side.kind == "contract":
        return contract_fields(read_contract(side.path), catalogue)
    return specification_fields(read_specification(side.path), catalogue)


def _policy_changes(old: Edition, new: Edition, names: tuple[str, str], lang: str) -> tuple[list[Change], bool]:
    """The changes, and whether the search for those of verdicts was exhaustive."""
    found, exhaustive = verdict_changes(old.policy, new.policy)
    same_zones = [zone.verdict for zone in old.policy.zones] == [zone.verdict for zone in new.policy.zones]
    return [
        *(verdict_change(change, new.policy, exhaustive, names, lang) for change in found),
        *risk_changes(old.policy, new.policy, lang),
        *wording_changes(old, new, lang),
        *changed_fields(policy_fields(old.policy, same_zones), policy_fields(new.policy, same_zones), lang),
    ], exhaustive


_ROLES = {"policy": "policy", "contract": "contract", "specification": "limits"}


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
