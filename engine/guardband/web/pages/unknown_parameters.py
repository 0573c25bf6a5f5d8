"""Showing parameters that a specification lacks, and adding one as another name of a known one."""

from dataclasses import dataclass
from typing import Any

from flask import Blueprint, url_for

from guardband.base.names import fold
from guardband.base.problems import refusal
from guardband.judging.decision import Decision, trace_of
from guardband.requirements.specification import Specification
from guardband.web import specification_files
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
    """An edition that may no longer change gets a successor, and the results are judged by that."""
    run, name, known = kept_run(key), typed_line("name"), typed_line("known")
    with workbench().saving:
        text, data = specification_files.saved(path := specification_files.path_of(typed("specification")))
        entries = [item for item in data["limits"] if " ".join(item["parameter"].split()) == known]
        if not entries or not name:
            raise refusal("web.choose_known")
        for item in entries:
            item["aliases"] = [*item.get("aliases", ()), name]
        if locked := specification_files.why_locked(path, data):
            data = specification_files.as_next_edition(data)
            path = specification_files.new_path(data)
            run = run.with_choices(limits=specification_files.reference_of(data))
        specification_files.write(path, text, data, replace=not locked)
    return {"go": url_for("evaluating.resume", key=keep_run(run))}
