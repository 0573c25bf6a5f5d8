"""The further decisions on a sample: its calculated results, each judged like any other, and its sampling plans."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from decimal import ROUND_HALF_UP, Decimal
from functools import lru_cache, partial

from guardband.decision.evaluator import locate
from guardband.decision.working import Working
from guardband.judging.basis import Basis, Known
from guardband.judging.calculating import Read, SampleResults
from guardband.judging.deciding import Decider
from guardband.judging.decisions import Decision, Trace
from guardband.judging.members import MemberRows
from guardband.judging.supplements import finding, how_calculated
from guardband.messages import Message
from guardband.problems import Unreadable
from guardband.quantities import units
from guardband.quantities.exact import EXACT, ZERO, places_of, shift, significant, tidy, to_places
from guardband.quantities.model import ABOVE, BELOW, Measurement, Uncertainty
from guardband.quantities.names import fold
from guardband.quantities.writing import print_result, write_result
from guardband.reading.meaning.fields import Fields
from guardband.reading.table import Row
from guardband.requirements.calculated_limits import NoStatement
from guardband.requirements.calculated_results import Derivation, outcome_of

_LEAST_DIGITS, _MOST_DIGITS = 6, 15
_NO_RESULT = Measurement(None, words="–")


class SampleDecider:
    def __init__(self, decider: Decider) -> None:
        self.decider, self.criteria = decider, decider.criteria
        self.gathered = MemberRows(self.criteria, decider.reader)
        self._agreed = lru_cache(maxsize=4096)(self._fields_of)
        self._results = lru_cache(maxsize=64)(self._results_of)

    def _results_of(self, sample: str) -> list[SampleResults]:
        """Under each specification that applies to one of the sample's rows; mostly there is one."""
        reads = [read for read in map(self._read, self.gathered.of(sample)) if read.withheld != "quality_control"]
        used = {read.basis.specification for read in reads if read.basis}
        known = [each for each in self.criteria.specifications.values() if each in used or not used]
        return [SampleResults(each, reads, self.gathered, self._basis) for each in known]

    def _read(self, row: Row) -> Read:
        read = Read(row, self.decider.reader.typed(row, "parameter"))
        try:
            result = self.decider.reader.result(row)
            read.fields, read.withheld = result.fields, result.withheld
            read.basis = self.decider.basis(result.fields, result.cell.unit)
            read.measurement, _ = self.decider.measure(result, read.basis)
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
            texts, self.decider.reader.table.marks, cells=agreed | {"parameter": parameter}, cell_units=written
        )

    def _basis(self, parameter: str, unit: str, members: frozenset[Fields], known: Known) -> Basis:
        return self.decider.basis(self._agreed(parameter, unit, members), "", known, True)

    def known(self, sample: str, basis: Basis) -> Known:
        """The results that a calculated limit needs."""
        found = [each for each in self._results(sample) if each.specification is basis.specification]
        values = {name: found[0].value(name) if found else None for name in basis.needs}
        return tuple((name, "" if value is None else str(value)) for name, value in values.items())

    def _due(self, sample: str) -> Iterator[tuple[SampleResults, str]]:
        """Each calculated parameter of which the sample has a member, with the results that it is drawn from."""
        seen = set()
        for results in reversed(self._results(sample)):
            for key in results.specification.calculated:
                if key not in seen and results.sources(key):
                    seen.add(key)
                    yield from ((part, key) for part in results.parts(key) if part is results or part.sources(key))

    def count(self) -> int:
        return sum(not results.own(key) for sample in self.gathered.samples for results, key in self._due(sample))

    def decisions(self, sample: str) -> list[Decision]:
        return [self._decide(sample, results, key) for results, key in self._due(sample) if not results.own(key)]

    def _decide(self, sample: str, results: SampleResults, key: str) -> Decision:
        sources, name = results.sources(key), results.specification.calculated[key][0].names[0]
        try:
            basis = results.basis(key)
            if basis.needs:
                basis = results.basis(key, self.known(sample, basis))
            decision = self._judged(results, basis)
        except Unreadable as error:
            decision = self.decider.begun(None)
            cause = Message("notation.in_field", field=" / ".join(filter(None, (sample, name))), cause=error.message)
            decision.parameter, decision.reason, decision.statement = (
                name,
                error.message.code,
                cause.text(self.criteria.lang),
            )
        decision.sample = sample or None
        decision.members = tuple(sorted({read.row.number for read in sources if not read.withheld}))
        decision.extra = dict.fromkeys(self.decider.reader.labels(sources[0].row)[2], "")
        if not decision.date and "date" in self.decider.reader.table.columns:
            first, *others = {self.decider.reader.typed(read.row, "date") for read in sources}
            decision.date = None if others else first or None
        return decision

    def _judged(self, results: SampleResults, basis: Basis) -> Decision:
        entry = basis.entry
        if entry is None or not entry.members:
            return self._refused(basis, NoStatement(basis.reason or "limit_missing"), None)
        derivation = Derivation(entry)
        try:
            if entry.plan:
                return self._by_plan(results, basis, derivation)
            exact = results.derive(derivation).measurement
        except NoStatement as lack:
            return self._refused(basis, lack, derivation)
        notes = derivation.notes + (("uncertainty_from_specification",) if entry.uncertainty else ())
        working = self.decider.judge(basis, exact, notes)
        judged, working.measurement = working.measurement, _in_print(basis, working)
        statement = f"{self.decider.word(basis, working)} {how_calculated(self.criteria, derivation)}"
        decision = self.decider.decision(None, Trace(basis, working, derivation=derivation), statement)
        decision.result = _in_data(judged.value)
        if judged.uncertainty and not judged.uncertainty.relative and not entry.uncertainty:
            decision.uncertainty = _in_data(judged.uncertainty.plus)
        for name in ("acceptance_lower", "acceptance_upper"):
            if (end := getattr(decision, name)) is not None and len(end.as_tuple().digits) > _MOST_DIGITS:
                setattr(decision, name, tidy(significant(end, _MOST_DIGITS)))
        return decision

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
        decision = self.decider.decision(None, Trace(basis, working, derivation=derivation), statement)
        decision.result, decision.outcome = "; ".join(write_result(each.measurement) for each in counted), outcome
        return decision

    def _refused(self, basis: Basis, lack: NoStatement, derivation: Derivation | None) -> Decision:
        basis = replace(basis, subject=basis.subject._replace(detail=lack.detail))
        working = Working(_NO_RESULT, basis.requirement.limit, basis.notes).refused(lack.reason)
        statement = self.decider.word(basis, working)
        decision = self.decider.decision(None, Trace(basis, working, derivation=derivation), statement)
        decision.result = None
        return decision

    def disagreements(self) -> Iterator[Message]:
        """Where the file has its own row for a calculated parameter, and its members give another figure."""
        for sample in self.gathered.samples_with_totals:
            for results, key in self._due(sample):
                for read in results.own(key):
                    with suppress(NoStatement, Unreadable):
                        yield from _disagreement(results, key, read)


def _disagreement(results: SampleResults, key: str, read: Read) -> Iterator[Message]:
    entry, given = results.basis(key).entry, read.measurement
    if entry is None or entry.calculation is None or given is None or given.value is None:
        return
    try:
        value, is_whole = results.derive(Derivation(entry)).measurement.value or ZERO, True
    except NoStatement:
        if entry.calculation.kind != "sum_of":
            return
        value, is_whole = significant(results.least_sum(entry), _MOST_DIGITS), False
    if given.unit and entry.unit:
        value = shift(value, units.places_between(entry.unit, given.unit))
    slack = ZERO if given.censored else shift(Decimal(5), -1 - places_of(given.value))
    too_high = value > given.value + slack and given.censored != ABOVE
    agrees = not too_high and not (is_whole and value < given.value - slack and given.censored != BELOW)
    if not agrees:
        figures = {"given": partial(print_result, given), "calculated": tidy(significant(value, _LEAST_DIGITS))}
        yield Message("requirements.calculation_disagrees", row=read.row.number, name=read.parameter, **figures)


def _to_places(value: Decimal, places: int) -> Decimal:
    return EXACT.add(to_places(value, places, ROUND_HALF_UP), ZERO)


def _in_data(value: Decimal | None) -> str:
    assert value is not None
    short = tidy(significant(value, _MOST_DIGITS))
    return f"{short:.{max(places_of(short), _LEAST_DIGITS - 1 - short.adjusted())}f}"


def _in_print(basis: Basis, working: Working) -> Measurement:
    """U to two digits and the result to match; with more, where these would suggest another verdict or a tie."""
    exact, limit = working.measurement, working.limit
    value, spread = exact.value, exact.uncertainty
    assert value is not None
    absolute = spread is not None and not spread.relative and spread.plus == spread.minus
    width = spread.plus * (abs(value) / 100 if spread.relative else 1) if spread else Decimal(0)
    first = 1 - width.adjusted() if width else min(3 - value.adjusted(), max(places_of(value), 0))
    for places in range(first, first + _MOST_DIGITS):
        shown = Measurement(_to_places(value, places), spread, exact.unit, exact.censored)
        if spread and absolute:
            figure = _to_places(spread.plus, places)
            shown.uncertainty = Uncertainty(figure, figure, k=spread.k)
        if limit is None or basis.applied is None or working.kind is None:
            break
        seems_tied = shown.value != value and shown.value in (limit.lower, limit.upper)
        if not seems_tied and locate(basis.applied.rule, shown, limit).verdict == working.verdict:
            break
    return shown
