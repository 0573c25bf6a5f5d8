"""Reading the data that is attached to a PDF, and making its decisions again. All of it is untrusted."""

import io
import json
import logging
import tempfile
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import lru_cache, partial
from pathlib import Path
from typing import Any

from jsonschema import Draft202012Validator
from pypdf import PdfReader

from guardband.base.messages import Message
from guardband.base.problems import GuardbandError, Place, Problem, Unreadable, refusal, warning
from guardband.base.storage import SHIPPED, confined
from guardband.base.version import __version__
from guardband.base.yaml_schema import schema_of
from guardband.core.quantities.exact import EXACT, ONE, ZERO, places_of, shift
from guardband.core.quantities.fields import Fields
from guardband.core.quantities.measurement import Measurement, MeasuringRange, Uncertainty
from guardband.core.quantities.notation import read_number, read_result, read_uncertainty
from guardband.core.quantities.numerals import Marks
from guardband.core.quantities.word_limits import Portion, WordLimit
from guardband.judging.basis import Source
from guardband.judging.criteria import Criteria, Request
from guardband.judging.decider import Decider, Origin, judge_by
from guardband.judging.decision import Trace
from guardband.judging.samples.calculated_digits import MOST_DIGITS
from guardband.records.differences import Stored, differing, row_of, told
from guardband.records.record import place_for
from guardband.reports.attached_data import ATTACHMENT, BY_COUNT, BY_OTHERS, BY_WORDS, FORMAT
from guardband.workspace.catalogue import Catalogue

# A damaged file gets our message, and not the library's on top of it.
logging.getLogger("pypdf").addHandler(logging.NullHandler())
Deciders = Callable[[str, tuple[tuple[str, str], ...]], Decider]
_POINT = Marks(".")
_VERDICT = ("verdict", "kind", "outcome", "policy_digest")
_FIGURES = ("acceptance_lower", "acceptance_upper", "probability_of_conformity", "risk", "declared_risk")


def attached_to(pdf: bytes, place: Place | None) -> dict[str, Any] | None:
    """None for a PDF without such data. pypdf limits what a stream may unpack to."""
    try:
        files = PdfReader(io.BytesIO(pdf)).attachments
        if ATTACHMENT not in files:
            return None
        (content,) = files[ATTACHMENT]
        data = json.loads(content)
    except Exception:  # A file that is damaged, or made to harm, can make the library raise anything.
        raise refusal("signed.unreadable", place) from None
    if isinstance(data, dict) and isinstance(data.get("format"), int) and data["format"] > FORMAT:
        raise refusal("yaml.later_format", place, version=data["format"])
    whole, decision = (Draft202012Validator(schema_of(name)) for name in ("attachment", "decision"))
    if not (whole.is_valid(data) and all(map(decision.is_valid, data["decisions"]))):
        raise refusal("signed.unreadable", place)
    return dict(data)


def is_repeatable(decision: Stored) -> bool:
    return bool(decision["grounds"]) and decision["grounds"]["by"] != BY_OTHERS


def faults_in(data: Stored) -> list[Problem]:
    """A verdict that does not follow is an error. So is a figure, unless another release calculated it."""
    with tempfile.TemporaryDirectory(prefix="guardband-") as name, confined(folder := Path(name).resolve()):
        for member, text in data["rules"].items():
            (path := place_for(member, folder)).parent.mkdir(parents=True, exist_ok=True)
            path.write_bytes(text.encode())
        catalogue = Catalogue(folder, shipped=False)
        deciders = lru_cache(maxsize=256)(partial(_decider, catalogue))
        found = [_fault(each, deciders, data["version"] == __version__) for each in data["decisions"]]
        return [*filter(None, found), *_namesakes(catalogue)]


def _decider(catalogue: Catalogue, reference: str, settings: tuple[tuple[str, str], ...]) -> Decider:
    if reference not in catalogue.references():
        # Any other name might be taken for a path.
        raise refusal("workspace.no_policy", name=reference)
    return Decider(Criteria(Request(reference, settings=dict(settings), lang="en"), catalogue), Source())


def _namesakes(catalogue: Catalogue) -> Iterator[Problem]:
    """A rule must not pass for a ready-made one that it differs from."""
    shipped = Catalogue(SHIPPED)
    for reference in sorted(set(catalogue.references()) & set(shipped.references())):
        if catalogue.find(reference).digest != shipped.find(reference).digest:
            yield Problem(Message("signed.not_the_shipped_rule", reference=reference))


def _fault(stated: Stored, deciders: Deciders, is_of_this_release: bool) -> Problem | None:
    unsound = Problem(Message("record.row_unsound", row=row_of(stated)))
    if bool(stated["grounds"]) == (stated["verdict"] in ("no_statement", "error")):
        return unsound
    if not is_repeatable(stated):
        return None
    try:
        tried = list(_made_again(stated, deciders))
    except (Unreadable, GuardbandError):
        return unsound
    again = next((each for each in tried if not differing(stated, each, _VERDICT)), tried[0])
    if names := differing(stated, again, _VERDICT):
        return Problem(told("record.row_differs", stated, again, names))
    # The digits of a calculated result are cut, so its risk comes out only nearly the same.
    if not stated.get("members") and (names := differing(stated, again, _FIGURES)):
        problem = Problem(told("record.row_differs", stated, again, names))
        return problem if is_of_this_release else warning("signed.figures_corrected", cause=problem.message)
    return None


def _made_again(stated: Stored, deciders: Deciders) -> Iterator[Stored]:
    grounds, unit = stated["grounds"], stated["unit"] or ""
    if grounds["by"] == BY_WORDS:
        amount, *kind = grounds["portion"] or [None]
        portion = Portion(read_number(amount), tuple(kind)) if amount else None
        limit = WordLimit("", frozenset(grounds["passing"]), frozenset(grounds["failing"]), portion)
        verdict, _ = limit.judge(stated["result"] or "", unit, stated["parameter"] or "")
        yield {**stated, "verdict": verdict, "kind": "statement"}
        return
    decider = deciders(f"{stated['policy']}@{stated['edition']}", tuple(stated["settings"].items()))
    basis = decider.basis(Fields({"limit": stated["limit"] or "", "unit": unit}, _POINT), "")
    basis = replace(basis, requirement=replace(basis.requirement, counts=grounds["by"] == BY_COUNT))
    for measurement in _measurements(stated):
        again = decider.decision(Origin(), Trace(basis, judge_by(basis, measurement, ())), "").to_dict()
        yield {**stated, **{name: again[name] for name in (*_VERDICT, *_FIGURES)}}


def _measurements(stated: Stored) -> Iterator[Measurement]:
    """The stated one. A calculated result was cut, so the last of its digits may hide the side of a tie."""
    given = {"k": stated["k"], **{name: stated["grounds"].get(name) for name in ("dof", "loq", "ulq")}}
    k, dof, loq, ulq = (None if text is None else read_number(text, _POINT) for text in given.values())
    text, unit = stated["result"] or "", stated["unit"] or ""
    cell, (spread, _) = read_result(text, _POINT), read_uncertainty(stated["uncertainty"] or "", _POINT)
    spread = spread and replace(spread, k=k, dof=dof)
    measurement = Measurement(cell.value, spread, unit, cell.censored, MeasuringRange(loq, ulq))
    yield replace(measurement, words=text) if cell.value is None else measurement
    if stated.get("members") and not spread:
        yield replace(measurement, uncertainty=Uncertainty(ZERO, ZERO))
    if stated.get("members") and cell.value and len(cell.value.as_tuple().digits) >= MOST_DIGITS:
        step = shift(ONE, -places_of(cell.value))
        yield from (replace(measurement, value=EXACT.add(cell.value, each)) for each in (step, step.copy_negate()))
