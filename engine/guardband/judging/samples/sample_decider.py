"""Deciding a sample's calculated results and sampling plans."""

from collections import Counter
from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import replace
from decimal import Decimal
from functools import lru_cache, partial
from typing import NamedTuple

from guardband.base.messages import Message, say
from guardband.base.problems import Unreadable
from guardband.core.policy.model import PASSING
from guardband.core.quantities import units
from guardband.core.quantities.dates import read_date
from guardband.core.quantities.exact import ZERO, places_of, shift, significant, tidy
from guardband.core.quantities.fields import Fields
from guardband.core.quantities.measurement import ABOVE, BELOW, Measurement
from guardband.core.quantities.number_text import plain, print_result, write_result
from guardband.core.rules.working import Working
from guardband.judging.basis import Basis, Carried, Known, SampleValue, may_apply
from guardband.judging.calculated_limits import NoStatement
from guardband.judging.decider import Origin, judge_by, measure_for
from guardband.judging.decision import Decision, Trace
from guardband.judging.row_decider import RowDecider
from guardband.judging.samples.calculated_digits import (
    LEAST_DIGITS,
    MOST_DIGITS,
    in_data,
    in_print,
    shortened,
    uncertainty_in_data,
)
from guardband.judging.samples.calculations import Derivation
from guardband.judging.samples.known_side import least_sum, side_shown
from guardband.judging.samples.member_cells import Read
from guardband.judging.samples.members import MemberRows
from guardband.judging.samples.plans import outcome_of
from guardband.judging.samples.sample_results import SampleResults, derivation_for
from guardband.judging.supplements import either_finding, finding, finding_without_risk, how_calculated
from guardband.requirements.specification import Specification
from guardband.requirements.specification_entry import Entry
from guardband.tables.table import Row

_NO_RESULT = Measurement(None, words="–")

_BEST_FIRST = ("pass", "conditional_pass", "conditional_fail", "fail")


class _Due(NamedTuple):
    """A calculated parameter of a sample, with the results that it is drawn from."""

    sample: str
    results: SampleResults
    key: str


class SampleDecider:
    """Finds the results that are to be calculated for a sample, and judges each like any other."""

    def __init__(self, decider: RowDecider) -> None:
        self.decider, self.criteria = decider, decider.criteria
        self.gathered = MemberRows(self.criteria, decider.reader)
        self._results = lru_cache(maxsize=64)(self._results_of)

    def _results_of(self, sample: str) -> list[SampleResults]:
        """Under each specification that applies to one of the sample's rows; mostly there is one."""
        reads = [read for row in self.gathered.of(sample) if (read := self._read(row)).withheld != "quality_control"]
        used = {read.basis.specification for read in reads if read.basis}
        known = [each for each in self.criteria.specifications if each in used or not used]
        return [SampleResults(each, reads + self._misspelt(each, reads), self.gathered, self._basis) for each in known]

    def _misspelt(self, specification: Specification, reads: list[Read]) -> list[Read]:
        """A row that must be meant by a member that the sample lacks counts as that member, unreadable.

        That is so where the member would else be skipped, or lists several of the sample's results.
        """
        meant = self._meant(specification, reads)
        listed = Counter(member for _, member in meant if member in specification.listing_members)
        return [
            Read(read.row, member, stands_in=True)
            for read, member in meant
            if (member in specification.skippable and not (read.basis and read.basis.entry))
            or listed[member] > 1
            or member in specification.members_listed_in(read.parameter)
        ]

    def _meant(self, specification: Specification, reads: list[Read]) -> list[tuple[Read, str]]:
        """The rows that are like a member that the sample lacks, each with that member."""
        suspects = [read for read in reads if read.parameter in self.gathered.misspelt]
        has = {specification.key(read.parameter) for read in reads if not read.stands_in} if suspects else set()
        pairs = ((read, member) for read in suspects for member in specification.members_like(read.parameter))
        return [(read, member) for read, member in pairs if specification.key(member) not in has]

    def doubtful_members(self) -> Iterator[Message]:
        """Where a calculation may lack a member only because of how its name is written."""
        samples: dict[tuple[str, str], list[str]] = {}
        for sample in self.gathered.samples if self.gathered.misspelt else ():
            for results in self._results(sample):
                reads = [read for own in results.reads.values() for read in own]
                for read, member in self._meant(results.specification, reads):
                    samples.setdefault((member, read.parameter), []).append(sample or "–")
        for (member, name), listed in samples.items():
            yield Message(
                "requirements.member_like", member=member, name=name, samples=list(dict.fromkeys(listed))[:20]
            )

    def _read(self, row: Row) -> Read:
        read = Read(row, self.decider.reader.typed(row, "parameter"))
        try:
            result = self.decider.reader.result(row)
            read.fields, read.withheld = result.fields, result.withheld
            read.basis = self.decider.basis(result.fields, result.cell.unit)
            read.measurement, _ = measure_for(result, read.basis)
        except Unreadable:
            pass
        return read

    def _basis(self, fields: Fields, known: Known, carried: Carried) -> Basis:
        return self.decider.basis(fields, "", known, carried)

    def known(self, origin: Origin, basis: Basis) -> Known:
        """The results of the sample that a calculated limit or a setting needs."""
        found = [each for each in self._results(origin.sample or "") if each.specification is basis.specification]

        def value(name: str) -> SampleValue:
            key = found[0].specification.key(name)
            reads = [*found[0].reads.get(key, ()), *found[0].sources(key)]
            return (
                found[0]
                .value(name)
                ._replace(is_of_another_day=bool(origin.date) and self._differ_in_day(reads, origin.date))
            )

        return tuple(value(name) if found else SampleValue(name) for name in basis.needs)

    def _due(self, sample: str) -> Iterator[_Due]:
        """Each calculated parameter of which the sample has a member."""
        seen = set()
        for results in reversed(self._results(sample)):
            for key in results.specification.calculated:
                if key not in seen and results.sources(key):
                    seen.add(key)
                    yield from (_Due(sample, part, key) for part in results.parts(key) if part.sources(key))

    def _to_calculate(self, samples: Iterable[str]) -> Iterator[_Due]:
        return (each for sample in samples for each in self._due(sample) if not each.results.own(each.key))

    def count(self) -> int:
        samples = self.gathered.samples
        return sum(1 for _ in self._to_calculate(samples)) + sum(len(self._lacking(sample)) for sample in samples)

    def decide(self, sample: str) -> list[Decision]:
        """The decisions on the results that are calculated for this sample, and on the required ones that it lacks."""
        calculated = [self._labelled(self._decide(due), due) for due in self._to_calculate([sample])]
        lacking = [self._refused(basis, NoStatement("result_missing"), None) for basis in self._lacking(sample)]
        for decision in lacking:
            decision.sample, decision.extra = sample or None, dict.fromkeys(self.decider.reader.other_columns, "")
        return calculated + lacking

    def _lacking(self, sample: str) -> list[Basis]:
        """The basis of each required result that the sample has no row and no member of."""
        lacking: dict[Entry, Basis] = {}
        # Rows that name no sample among others that do are no sample of their own.
        for results in self._results(sample) if sample or self.gathered.is_one_sample else ():
            reads = [read for own in results.reads.values() for read in own if read.basis]
            for key in results.specification.required:
                for read in () if key in results.reads or results.sources(key) else reads:
                    with suppress(Unreadable):
                        basis = results.basis(key, reads=[read])
                        entries = (
                            [basis.entry] if basis.entry else may_apply(results.specification.named(key), basis.fields)
                        )
                        for entry in entries if basis.specification is results.specification else ():
                            if entry.required:
                                lacking.setdefault(entry, basis)
        return list(lacking.values())

    def _decide(self, due: _Due) -> Decision:
        derivation = None
        try:
            basis = due.results.basis(due.key)
            if basis.entry is None or not basis.entry.members:
                raise NoStatement(basis.reason or "limit_missing", basis.subject.detail)
            if self._spans_editions(due):
                raise NoStatement("member_editions_differ")
            derivation = derivation_for(basis)
            if self._mixes_days(due, basis.entry):
                derivation.note("member_dates_differ")
            if basis.entry.plan:
                return self._by_plan(due.results, basis, derivation)
            if basis.entry.any_of:
                return self._by_alternatives(due, basis, derivation)
            known = self.known(Origin(sample=due.sample, date=self._date_of(due)), basis) if basis.needs else ()
            basis = due.results.judged_basis(due.key, known, self.criteria.lang)
            return self._by_rule(due.results, basis, derivation)
        except NoStatement as lack:
            if derivation:
                members = due.results.known(derivation.entry)
                derivation.side = side_shown(derivation.entry, basis.requirement.limit, members)
            return self._refused(basis, lack, derivation)
        except Unreadable as error:
            return self._error(due, error)

    def _by_rule(self, results: SampleResults, basis: Basis, derivation: Derivation) -> Decision:
        exact, entry = _on_its_limit(results.derive(derivation).measurement, derivation, basis), derivation.entry
        notes = tuple(note for note in derivation.notes if note not in basis.notes)
        working = judge_by(basis, exact, notes + (("uncertainty_from_specification",) if entry.uncertainty else ()))
        if working.verdict in PASSING and working.limit and derivation.may_hide_a_breach(working.limit):
            names = [
                name
                for name, found in derivation.found.items()
                if any(each.measurement.censored or each.unseen for each in found)
            ]
            raise NoStatement("member_loq_too_high", "; ".join(names))
        return self._worded(Trace(basis, working, derivation=derivation))

    def _by_alternatives(self, due: _Due, basis: Basis, derivation: Derivation) -> Decision:
        """The best of the alternatives' verdicts. It can fail only if every one of them has a statement."""
        if basis.reason:
            raise NoStatement(basis.reason)
        verdicts = {name: self._verdict_on(name, due) for name in derivation.entry.any_of}
        best = min((verdict for verdict in verdicts.values() if verdict), key=_BEST_FIRST.index, default="fail")
        if best not in PASSING and (open_ones := [name for name, verdict in verdicts.items() if not verdict]):
            raise NoStatement("member_missing", "; ".join(open_ones))
        working = Working(_NO_RESULT, None, (*basis.notes, *derivation.notes), verdict=best, kind="statement")
        met_by = [name for name, verdict in verdicts.items() if verdict == best]
        statement = either_finding(self.criteria, working, basis.subject, met_by)
        decision = self.decider.decision(Origin(), Trace(basis, working, derivation=derivation), statement)
        decision.result = None
        return decision

    def _verdict_on(self, name: str, due: _Due) -> str:
        """The worst statement on a parameter's results. Empty if one has none, and no other fails."""
        results, key = due.results, due.results.specification.key(name)
        if key in results.specification.calculated and not results.own(key) and results.sources(key):
            decisions = [self._decide(_Due(due.sample, part, key)) for part in results.parts(key) if part.sources(key)]
        else:
            decisions = [self.decider.decide(read.row) for read in results.reads.get(key, ()) if not read.withheld]
        stated = [each.verdict for each in decisions if each.kind == "statement"]
        is_settled = "fail" in stated or len(stated) == len(decisions)
        return max(stated, key=_BEST_FIRST.index, default="") if is_settled else ""

    def _spans_editions(self, due: _Due) -> bool:
        """Whether its members' dates fall under editions of the limits that define it differently."""
        if not (editions := self._results(due.sample))[1:]:
            return False
        sources = (read for results in editions for read in results.sources(due.key))
        used = {read.basis.specification for read in sources if read.basis and not read.withheld}
        return len({repr(each and each.definition(due.key)) for each in used}) > 1

    def _mixes_days(self, due: _Due, entry: Entry) -> bool:
        """Rows of one name and different days may be different samples. A statistic is meant to span days."""
        calculation = entry.calculation
        is_statistic = calculation and calculation.kind == "from" and calculation.several
        return not is_statistic and self._differ_in_day(due.results.sources(due.key))

    def _differ_in_day(self, reads: list[Read], other: str | None = None) -> bool:
        reader = self.decider.reader
        texts = {other or "", *(reader.typed(read.row, "date") for read in reads if not read.withheld)} - {"", "-"}
        return len(texts) > 1 and len({_day(text, reader.table.layout.date_order) for text in texts}) > 1

    def _date_of(self, due: _Due) -> str | None:
        """The date that all the members have, if there is one."""
        first, *others = {self.decider.reader.typed(read.row, "date") for read in due.results.sources(due.key)}
        return None if others else first or None

    def _worded(self, trace: Trace) -> Decision:
        basis, working, derivation = trace.basis, trace.working, trace.derivation
        assert derivation is not None
        is_given, is_exact = bool(derivation.entry.uncertainty), derivation.is_unquantified or derivation.is_count
        judged, working.measurement = working.measurement, in_print(basis, working, is_calculated=not is_given)
        if is_exact:
            _without_uncertainty(working, say("terms.not_quantified", self.criteria.lang) * (not derivation.is_count))
        elif derivation.rests_on_interval:
            # Nothing says with what probability such an interval holds the true value.
            _without_risk(working)
        if working.kind and (is_exact or derivation.rests_on_interval):
            stated = finding_without_risk(self.criteria, working, basis)
        else:
            stated = self.decider.word(basis, working)
        decision = self.decider.decision(Origin(), trace, f"{stated} {how_calculated(self.criteria, derivation)}")
        assert judged.value is not None
        decision.result = (
            plain(tidy(judged.value))
            if is_exact and judged.value == int(judged.value) and (derivation.is_count or not judged.value)
            else in_data(judged.value)
        )
        if judged.uncertainty and not (judged.uncertainty.relative or is_given or is_exact):
            decision.uncertainty = uncertainty_in_data(judged.uncertainty)
        decision.acceptance_lower = shortened(decision.acceptance_lower)
        decision.acceptance_upper = shortened(decision.acceptance_upper)
        return decision

    def _labelled(self, decision: Decision, due: _Due) -> Decision:
        reader, sources = self.decider.reader, due.results.sources(due.key)
        decision.sample = due.sample or None
        decision.members = tuple(sorted({read.row.number for read in sources if not read.withheld}))
        decision.extra = dict.fromkeys(reader.other_columns, "")
        if not decision.date and "date" in reader.table.columns:
            decision.date = self._date_of(due)
        return decision

    def _error(self, due: _Due, error: Unreadable) -> Decision:
        name = due.results.specification.calculated[due.key][0].names[0]
        cause = Message("notation.in_field", field=" / ".join(filter(None, (due.sample, name))), cause=error.message)
        return self.decider.error(Origin(), error.message.code, cause, parameter=name)

    def _by_plan(self, results: SampleResults, basis: Basis, derivation: Derivation) -> Decision:
        entry, lang = derivation.entry, self.criteria.lang
        assert entry.plan is not None
        results.fill(derivation)
        [counted] = derivation.found.values()
        outcome, above, notes = outcome_of(entry.plan, entry.names[0], counted)
        counts = Measurement(
            None, unit=entry.unit, words="; ".join(print_result(each.measurement, lang) for each in counted)
        )
        working = Working(counts, None, (*basis.notes, *derivation.notes, *notes))
        working.verdict, working.kind = "fail" if outcome == "unsatisfactory" else "pass", "statement"
        statement = finding(self.criteria, working, basis.subject, outcome, above)
        decision = self.decider.decision(Origin(), Trace(basis, working, derivation=derivation), statement)
        decision.result, decision.outcome = "; ".join(write_result(each.measurement) for each in counted), outcome
        return decision

    def _refused(self, basis: Basis, lack: NoStatement, derivation: Derivation | None) -> Decision:
        basis = replace(basis, subject=basis.subject._replace(detail=lack.detail))
        working = Working(_NO_RESULT, basis.requirement.limit, basis.notes).refused(lack.reason)
        statement = self.decider.word(basis, working)
        decision = self.decider.decision(Origin(), Trace(basis, working, derivation=derivation), statement)
        decision.result = None
        return decision

    def disagreements(self) -> Iterator[Message]:
        """Where the file has its own row for a calculated parameter, and its members give another figure."""
        for sample in self.gathered.samples_with_totals:
            for _, results, key in self._due(sample):
                for read in results.own(key):
                    with suppress(NoStatement, Unreadable):
                        yield from _disagreement(results, key, read)


def _day(text: str, order: str) -> object:
    try:
        return read_date(text, order or "day-first")
    except Unreadable:
        return text


def _without_uncertainty(working: Working, words: str) -> None:
    """A U of zero is neither a slip nor a claim. `words` are printed in place of the figure."""
    value = working.measurement.value
    working.measurement = replace(
        working.measurement, value=value and Decimal(plain(tidy(value))), uncertainty=None, words=words
    )
    _without_risk(working)


def _without_risk(working: Working) -> None:
    working.notes = tuple(note for note in working.notes if note not in ("uncertainty_zero", "declared_risk_exceeded"))
    working.risk = working.conformity = working.declared_risk = None


def _on_its_limit(measurement: Measurement, derivation: Derivation, basis: Basis) -> Measurement:
    """A result without end that exactly equals a limit without end is cut as that limit was, and so still ties."""
    calculated, limit = basis.requirement.calculated, basis.requirement.limit
    for end, exact in calculated.exact.items() if calculated and derivation.estimate else ():
        if end in ("lower", "upper") and derivation.estimate and exact == derivation.estimate.value:
            return replace(measurement, value=getattr(limit, end))
    return measurement


def _disagreement(results: SampleResults, key: str, read: Read) -> Iterator[Message]:
    basis = results.basis(key)
    entry, given = basis.entry, read.measurement
    if entry is None or entry.calculation is None or given is None or given.value is None:
        return
    try:
        value, is_whole = results.derive(derivation_for(basis)).measurement.value or ZERO, True
    except NoStatement:
        if entry.calculation.kind != "sum_of":
            return
        value, is_whole = significant(least_sum(entry, results.known(entry)), MOST_DIGITS), False
    if given.unit and entry.unit:
        value = shift(value, units.places_between(entry.unit, given.unit))
    slack = ZERO if given.censored else shift(Decimal(5), -1 - places_of(given.value))
    too_high = value > given.value + slack and given.censored != ABOVE
    agrees = not too_high and not (is_whole and value < given.value - slack and given.censored != BELOW)
    if not agrees:
        figures = {"given": partial(print_result, given), "calculated": tidy(significant(value, LEAST_DIGITS))}
        yield Message("requirements.calculation_disagrees", row=read.row.number, name=read.parameter, **figures)
