"""Showing parameters that a specification lacks, and adding one as another name of a known one."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from flask import Blueprint, url_for

from guardband.base.names import fold
from guardband.base.problems import refusal
from guardband.judging.decision import Decision, trace_of
from guardband.requirements.specification import Specification
from guardband.web import list_files
from guardband.web.document_life import address_of, document_of, is_locked, next_draft
from guardband.web.runs import keep_run, kept_run
from guardband.web.workbench import typed, typed_line, workbench

routes = Blueprint("matching", __name__)
_MOST_OFFERED = 30


@dataclass(frozen=True)
class Unknown:
    """A parameter in the file that the specification does not know.

    `known` are the parameters that it may be, and `suggestion` is the nearest of them in spelling.
    """

    name: str
    specification: str
    known: list[str]
    suggestion: str


def unknown_parameters(decisions: list[Decision]) -> list[Unknown]:
    """A parameter that has results under its own name is not suggested: nitrite is no spelling of nitrate."""
    unknown: dict[str, Specification] = {}
    for decision in decisions:
        trace = trace_of(decision) if decision.reason == "limit_missing" else None
        if trace and decision.parameter and (specification := trace.basis.specification) and specification.edition:
            unknown.setdefault(decision.parameter, specification)
    present = {fold(decision.parameter or "") for decision in decisions}
    found = (_unknown(name, specification, present) for name, specification in list(unknown.items())[:_MOST_OFFERED])
    return [each for each in found if each]


def _unknown(name: str, specification: Specification, present: set[str]) -> Unknown | None:
    entries = specification.entries
    if any(fold(name) in map(fold, (*entry.names, *entry.members)) for entry in entries):
        return None
    nearest = specification.suggestion(name)
    close = [each.names[0] for each in entries if nearest in each.names and present.isdisjoint(map(fold, each.names))]
    known = list(dict.fromkeys(entry.names[0] for entry in entries))
    return Unknown(name, specification.reference, known, close[0] if close else "")


@routes.post("/runs/<key>/match")
def match(key: str) -> dict[str, Any]:
    """An edition that may no longer change leaves the name to the next draft.

    The results are judged by that draft only if it is otherwise the same, as a later one may have other limits.
    """
    run, name, known = kept_run(key), typed_line("name"), typed_line("known")
    with workbench().saving:
        used = document_of("specification", typed("specification"))
        if not name or not _entries_of(known, list_files.saved("specification", used.path)[1]):
            raise refusal("web.choose_known")
        draft = next_draft(used) if is_locked(used.kind, used.reference, used.path) else used
        text, data = list_files.saved("specification", draft.path)
        is_alike = _without_names(data) == _without_names(used.data or {})
        for item in _entries_of(known, data):
            item["aliases"] = list(dict.fromkeys([*item.get("aliases", ()), name]))
        list_files.write("specification", draft.path, text, data)
    if not is_alike:
        return {"go": address_of("specification", draft.reference, matched=name)}
    run = run if draft is used else run.with_choices(limits=draft.reference)
    return {"go": url_for("evaluating.resume", key=keep_run(run))}


def _entries_of(parameter: str, data: Mapping[str, Any]) -> list[dict[str, Any]]:
    return [item for item in data["limits"] if " ".join(item["parameter"].split()) == parameter]


def _without_names(data: Mapping[str, Any]) -> dict[str, Any]:
    """Without its edition, its last day and its aliases."""
    return {**data, "edition": "", "valid_until": "", "limits": [item | {"aliases": ()} for item in data["limits"]]}
