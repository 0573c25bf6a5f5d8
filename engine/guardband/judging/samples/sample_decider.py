"""Deciding a sample's calculated results and sampling plans."""

from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import replace
from decimal import Decimal
from functools import lru_cache, partial
from typing import NamedTuple

from guardband.base.messages import Message
from guardband.base.names import fold
from guardband.base.problems import Unreadable
from guardband.core.quantities import units
from guardband.core.quantities.dates import read_date
from guardband.core.quantities.exact import ZERO, places_of, shift, significant, tidy
from guardband.core.quantities.fields import Fields
from guardband.core.quantities.measurement import ABOVE, BELOW, Measurement
from guardband.core.quantities.number_text import print_result, write_result
from guardband.core.rules.working import Working
from guardband.judging.basis import Basis, Known
from guardband.judging.calculated_limits import NoStatement
from guardband.judging.decider import Origin, judge_by, measure_for
from guardband.judging.decision import Decision, Trace
from guardband.judging.row_decider import RowDecider
from guardband.judging.samples.calculated_digits import LEAST_DIGITS, MOST_DIGITS, in_data, in_print, shortened
from guardband.judging.samples.calculations import Derivation, least_sum, outcome_of, side_shown
from guardband.judging.samples.members import MemberRows
from guardband.judging.samples.sample_results import Read, SampleResults
from guardband.judging.supplements import finding, how_calculated
from guardband.requirements.specification import Specification
from guardband.requirements.specification_entry import Entry
from guardband.tables.table import Row

_NO_RESULT = Measurement(None, words="–")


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
        self._agreed = lru_cache(maxsize=4096)(self._fields_of)
        self._results = lru_cache(maxsize=64)(self._results_of)

    def _results_of(self, sample: str) -> list[SampleResults]:
        """Under each specification that applies to one of the sample's rows; mostly there is one."""
        reads = [read for row in self.gathered.of(sample) if (read := self._read(row)).withheld != "quality_control"]
        used = {read.basis.specification for read in reads if read.basis}
        known = [each for each in self.criteria.specifications.values() if each in used or not used]
        return [SampleResults(each, reads + self._misspelt(each, reads), self.gathered, self._basis) for each in known]

    def _misspelt(self, specification: Specification, reads: list[Read]) -> list[Read]:
        """A row that may be a member that the sample lacks counts as that member, unreadable."""
        if not self.gathered.misspelt:
            return []
        suspects = (read for read in reads if read.parameter in self.gathered.misspelt)
        meant = [Read(read.row, specification.skippable_like(read.parameter)) for read in suspects]
        has = {specification.key(read.parameter) for read in reads}
        return [read for read in meant if read.parameter and specification.key(read.parameter) not in has]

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

    def _fields_of(self, parameter: str, unit: str, members: frozenset[Fields]) -> Fields:
        """The cells on which the members agree (others are empty), and their latest date."""
        cells: dict[str, set[str]] = {}
        dates = {}
        for fields in members:
            for header, text in fields.cells.items():
                cells.setdefault(header, set()).add(text)
            with suppress(Unreadable):
                dates[self.decider.basis(fields, "").subject.date] = fields["date"]
        agreed = {header: min(texts) if len(set(map(fold, texts))) == 1 else "" for header, texts in cells.items()}
        texts = {"parameter": parameter, "unit": unit, "date": dates[max(dates)] if dates else ""}
        written = {header: unit for fields in members for header, unit in fields.cell_units.items()}
        return Fields(
            texts, self.decider.reader.table.layout.marks, cells=agreed | {"parameter": parameter}, cell_units=written
        )

    def _basis(self, parameter: str, unit: str, members: frozenset[Fields], known: Known) -> Basis:
        return self.decider.basis(self._agreed(parameter, unit, members), "", known, True)

    def known(self, sample: str, basis: Basis) -> Known:
        """The results that a calculated limit needs."""
        found = [each for each in self._results(sample) if each.specification is basis.specification]
        values = {name: found[0].value(name) if found else None for name in basis.needs}
        return tuple((name, "" if value is None else str(value)) for name, value in values.items())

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
        return sum(1 for _ in self._to_calculate(self.gathered.samples))

    def decide(self, sample: str) -> list[Decision]:
        """The decisions on the results that are calculated for this sample."""
        return [self._labelled(self._decide(due), due) for due in self._to_calculate([sample])]

    def _decide(self, due: _Due) -> Decision:
        derivation = None
        try:
            basis = due.results.basis(due.key)
            if basis.needs:
                basis = due.results.basis(due.key, self.known(due.sample, basis))
            if basis.entry is None or not basis.entry.members:
                raise NoStatement(basis.reason or "limit_missing")
            derivation = Derivation(basis.entry, notes=("member_dates_differ",) * self._mixes_days(due, basis.entry))
            if basis.entry.plan:
                return self._by_plan(due.results, basis, derivation)
            exact = due.results.derive(derivation).measurement
            notes = derivation.notes + (("uncertainty_from_specification",) if basis.entry.uncertainty else ())
            return self._worded(Trace(basis, judge_by(basis, exact, notes), derivation=derivation))
        except NoStatement as lack:
            if derivation:
                known = due.results.known(derivation.entry)
                derivation.side = side_shown(derivation.entry, basis.requirement.limit, known)
            return self._refused(basis, lack, derivation)
        except Unreadable as error:
            return self._error(due, error)

    def _mixes_days(self, due: _Due, entry: Entry) -> bool:
        """Rows of one name and different days may be different samples. A statistic is meant to span days."""
        reader, calculation = self.decider.reader, entry.calculation
        if "date" not in reader.table.columns or (calculation and calculation.kind == "from" and calculation.several):
            return False
        texts = {reader.typed(read.row, "date") for read in due.results.sources(due.key) if not read.withheld}
        texts -= {"", "-"}
        return len(texts) > 1 and len({_day(text, reader.table.layout.date_order) for text in texts}) > 1

    def _worded(self, trace: Trace) -> Decision:
        basis, working, derivation = trace.basis, trace.working, trace.derivation
        assert derivation is not None
        judged, working.measurement = working.measurement, in_print(basis, working)
        if derivation.is_unquantified:
            _drop_uncertainty(basis, working)
        statement = f"{self.decider.word(basis, working)} {how_calculated(self.criteria, derivation)}"
        decision = self.decider.decision(Origin(), trace, statement)
        decision.result = in_data(judged.value)
        if judged.uncertainty and not judged.uncertainty.relative and not derivation.entry.uncertainty:
            decision.uncertainty = in_data(judged.uncertainty.plus)
        decision.acceptance_lower = shortened(decision.acceptance_lower)
        decision.acceptance_upper = shortened(decision.acceptance_upper)
        return decision

    def _labelled(self, decision: Decision, due: _Due) -> Decision:
        reader, sources = self.decider.reader, due.results.sources(due.key)
        decision.sample = due.sample or None
        decision.members = tuple(sorted({read.row.number for read in sources if not read.withheld}))
        decision.extra = dict.fromkeys(reader.other_columns, "")
        if not decision.date and "date" in reader.table.columns:
            first, *others = {reader.typed(read.row, "date") for read in sources}
            decision.date = None if others else first or None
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


def _drop_uncertainty(basis: Basis, working: Working) -> None:
    """Its U of zero is neither a slip nor a claim. A laboratory's own sentences may need the figures, and keep them."""
    working.notes = tuple(note for note in working.notes if note != "uncertainty_zero")
    if basis.applied and not basis.applied.writer.wording.verbatim:
        working.measurement = replace(working.measurement, uncertainty=None)
        working.risk = working.conformity = working.declared_risk = None


def _day(text: str, order: str) -> object:
    try:
        return read_date(text, order or "day-first")
    except Unreadable:
        return text


def _disagreement(results: SampleResults, key: str, read: Read) -> Iterator[Message]:
    entry, given = results.basis(key).entry, read.measurement
    if entry is None or entry.calculation is None or given is None or given.value is None:
        return
    try:
        value, is_whole = results.derive(Derivation(entry)).measurement.value or ZERO, True
    except NoStatement:
        if entry.calculation.kind != "sum_of":
            return
        value, is_whole = significant(least_sum(results.known(entry)), MOST_DIGITS), False
    if given.unit and entry.unit:
        value = shift(value, units.places_between(entry.unit, given.unit))
    slack = ZERO if given.censored else shift(Decimal(5), -1 - places_of(given.value))
    too_high = value > given.value + slack and given.censored != ABOVE
    agrees = not too_high and not (is_whole and value < given.value - slack and given.censored != BELOW)
    if not agrees:
        figures = {"given": partial(print_result, given), "calculated": tidy(significant(value, LEAST_DIGITS))}
        yield Message("requirements.calculation_disagrees", row=read.row.number, name=read.parameter, **figures)
