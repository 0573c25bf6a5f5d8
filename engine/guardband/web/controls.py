"""Telling a fault in what was typed by the control that it is in, and never by a file and a line."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import replace

from guardband.base.messages import Message, area
from guardband.base.problems import GuardbandError, Place, Problem
from guardband.base.yaml_document import Document, Steps

# For each key of a file, the message that labels its control. A numbered part's label has a blank for the number.
_LABELS = {
    "title": "terms.title", "description": "web.description", "limits": "web.limits_covered",
    "valid_from": "web.valid_from", "valid_until": "web.valid_until", "let": "web.band_and_parameters",
    "parameters": "web.band_and_parameters", "zones": "web.zone_number", "require": "web.precondition_number",
    "examples": "web.example_number", "interpretations": "web.remark_number", "client": "terms.client",
    "reference": "web.agreement_number", "specification": "web.limits", "rules": "web.rule_number",
    "from": "web.amend_from", "client_address": "details.client_address", "laboratory": "web.laboratory_name",
    "lines": "web.address", "signatories": "web.signatories", "numbering": "web.numbering",
    "show": "web.shown_columns", "inflected": "web.inflected",
}  # fmt: skip


def steps_at(document: Document, place: Place | None) -> Steps:
    """The keys and positions that lead to the value or key at this place, or to the last one before it."""
    spot = (place.line - 1, place.column - 1) if place else (-1, 0)
    before = [
        (at, len(steps), steps)
        for known in (document.values, document.keys)
        for steps, at in known.items()
        if at <= spot
    ]
    return max(before, key=lambda each: each[:2], default=(spot, 0, ()))[2]


def control_at(steps: Steps) -> Message | None:
    """The outermost that has a label."""
    for at, step in enumerate(steps):
        if key := _LABELS.get(str(step)):
            position = next((each for each in steps[at + 1 : at + 2] if isinstance(each, int)), None)
            group, _, name = key.partition(".")
            is_numbered = "{number}" in area(group)[name]["en"]
            return None if is_numbered and position is None else Message(key, number=(position or 0) + 1)
    return None


def by_control(document: Document) -> Callable[[Problem], Problem]:
    """For the problems of a text that was made from a form. Those of any other file stay as they are."""

    def told(problem: Problem) -> Problem:
        if problem.place is None or problem.place.file != document.name:
            return problem
        control = control_at(steps_at(document, problem.place))
        message = Message("notation.in_field", field=control, cause=problem.message) if control else problem.message
        return replace(problem, message=message, place=None)

    return told


@contextmanager
def typed_into_form(document: Document) -> Iterator[None]:
    try:
        yield
    except GuardbandError as error:
        raise GuardbandError(*map(by_control(document), error.problems)) from None
