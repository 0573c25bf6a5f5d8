"""Whether a recorded verdict and sentence are those that release 1.0.0 gave on the recorded figures."""

import re
from collections.abc import Iterator
from dataclasses import replace
from decimal import Decimal

from guardband.base.problems import Unreadable
from guardband.core.quantities.measurement import Measurement
from guardband.core.rules.working import Working
from guardband.judging.basis import Basis, Source
from guardband.judging.criteria import Criteria, Request
from guardband.judging.decider import Decider, Origin, decide_typed, judge_by
from guardband.judging.decision import Decision, Trace, trace_of
from guardband.records.differences import Stored, differing
from guardband.records.record import Record

_FIGURES = ("result", "uncertainty", "k", "limit", "unit", "parameter")
_JUDGED = (
    "result", "uncertainty", "limit", "verdict", "outcome", "kind", "reason", "acceptance_lower", "acceptance_upper",
    "probability_of_conformity", "risk", "declared_risk", "values", "policy_digest",
)  # fmt: skip
_NUMBER = re.compile(r"-?[0-9]+(?:\.[0-9]+)?")
_ANYTHING = "\ue000"


def first_sentence(criteria: Criteria, basis: Basis, working: Working) -> str:
    writer = basis.applied.writer if basis.applied else criteria.refusals
    return writer.as_first_released.sentence(working, basis.subject)


class RecordedFigures:
    """Decides from what a decision says was read, where the file is now read otherwise."""

    def __init__(self, record: Record, criteria: Criteria) -> None:
        self.criteria, self._catalogue = criteria, record.catalogue()

    def give(self, recorded: Stored, again: Decision | None) -> bool:
        """`again` is the same row's decision now. It lends what a record does not print, such as a measuring range."""
        if recorded["policy"] is None:
            return recorded["verdict"] == "no_statement" and recorded["kind"] is None
        reference = f"{recorded['policy']}@{recorded['edition']}"
        request = Request(reference, settings=recorded["settings"], lang=self.criteria.lang, decimal_mark="point")
        fields = {name: recorded[name] for name in _FIGURES if recorded[name]}
        # Such a number as -999 is no longer read, so it is put in afterwards.
        fields |= {"result": "1"} if _NUMBER.fullmatch(recorded["result"]) else {}
        decider = Decider(Criteria(request, self._catalogue), Source())
        own = trace_of(decide_typed(decider.criteria, fields))
        return own is not None and any(
            self._gives(decider, own.basis, measurement, recorded)
            for measurement in _measurements(own, recorded, again)
        )

    def _gives(self, decider: Decider, basis: Basis, measurement: Measurement, recorded: Stored) -> bool:
        contract = self.criteria.contract
        subject = basis.subject._replace(
            requirement=recorded["requirement"] or "",
            contract=contract.reference if contract else "",
            date=recorded["date"] if contract else "",
            # A record holds neither a limit as it was before its conversion, nor the name that was suggested.
            limit=_ANYTHING if "limit_converted" in recorded["notes"] else basis.subject.limit,
        )
        try:
            working = judge_by(basis, measurement, ())
        except Unreadable:
            return False
        working.notes = tuple(recorded["notes"])
        if differing(recorded, decider.decision(Origin(), Trace(basis, working), "").to_dict(), _JUDGED):
            return False
        subjects = [subject, *([subject._replace(suggestion=_ANYTHING)] if recorded["limit"] is None else [])]
        sentences = (first_sentence(decider.criteria, replace(basis, subject=each), working) for each in subjects)
        patterns = (".+".join(map(re.escape, sentence.split(_ANYTHING))) for sentence in sentences)
        return any(re.fullmatch(pattern, recorded["statement"]) for pattern in patterns)


def _measurements(own: Trace, recorded: Stored, again: Decision | None) -> Iterator[Measurement]:
    measurement = own.working.measurement
    yield (
        replace(measurement, value=Decimal(recorded["result"]))
        if _NUMBER.fullmatch(recorded["result"])
        else measurement
    )
    if again and (trace := trace_of(again)):
        yield trace.working.measurement
    if recorded["reason"] == "not_numeric":
        yield Measurement(None, unit=recorded["unit"] or "", words=recorded["result"])
