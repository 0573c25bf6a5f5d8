"""Looking up a sample's results by name, to calculate others from them."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from decimal import Decimal
from functools import lru_cache
from itertools import combinations

from guardband.base.problems import Unreadable
from guardband.core.formulas.parser import Formula, FormulaError, Node
from guardband.core.formulas.simplifier import in_unit
from guardband.core.quantities import units
from guardband.core.quantities.exact import (
    TWO,
    Number,
    add,
    as_decimal,
    magnitude,
    multiply,
    shift,
    significant,
    subtract,
)
from guardband.core.quantities.fields import Fields
from guardband.core.quantities.measurement import Measurement, Uncertainty
from guardband.core.rules.censoring import at_range_end
from guardband.judging.basis import Basis, Known
from guardband.judging.calculated_limits import NoStatement
from guardband.judging.samples.calculations import Derivation, Member, calculate, measured, parts_of
from guardband.judging.samples.members import MemberRows
from guardband.judging.samples.propagation import Estimate
from guardband.requirements.formula_units import refuse_percentage_points
from guardband.requirements.specification import Specification
from guardband.requirements.specification_entry import Entry, meets
from guardband.tables.table import Row

# A figure without end is carried to this many digits, far more than any limit has.
_DIGITS = 50


@dataclass(slots=True)
class Read:
    """One row of a sample. Without a `measurement` it could not be read. `withheld` is why the file rules it out."""

    row: Row
    parameter: str
    fields: Fields | None = None
    basis: Basis | None = None
    measurement: Measurement | None = None
    withheld: str = ""


class SampleResults:
    """The results of one sample that the specification may draw on.

    `basis_of` gives a calculated parameter's basis, from its name, its unit and the fields of its members' rows.
    """

    def __init__(
        self,
        specification: Specification,
        reads: list[Read],
        gathered: MemberRows,
        basis_of: Callable[[str, str, frozenset[Fields], Known], Basis],
    ) -> None:
        self.specification, self.gathered, self.basis_of = specification, gathered, basis_of
        self.reads: dict[str, list[Read]] = {}
        self._sources: dict[str, list[Read]] = {}
        for read in reads:
            self.reads.setdefault(specification.key(read.parameter), []).append(read)

    def own(self, key: str) -> list[Read]:
        """The file's own rows for a calculated parameter, which stand in place of the calculation."""
        pooled = self.specification.calculated[key][0].pools_results
        return [] if pooled else [read for read in self.reads.get(key, ()) if not read.withheld]

    def sources(self, key: str) -> list[Read]:
        """The rows that a calculated parameter rests on, directly or through other calculated ones."""
        if key not in self._sources:
            members = _leaves(self.specification, key)
            self._sources[key] = [read for member in members for read in self.reads.get(member, ())]
        return self._sources[key]

    def basis(self, key: str, known: Known = ()) -> Basis:
        entries, reads = self.specification.calculated[key], self.sources(key)
        # Entries of one name may differ in their units' kind; repeats and units of a plan have found theirs.
        pooled = (read.basis.entry for read in reads if read.basis and read.basis.entry in entries)
        unit = ((entries[0].pools_results and next(pooled, None)) or entries[0]).unit
        return self.basis_of(entries[0].names[0], unit, frozenset(read.fields for read in reads if read.fields), known)

    def parts(self, key: str) -> list["SampleResults"]:
        """Apart for each of the parameter's entries that the rows fall under, as for a shift and a short peak.

        A row that falls under none is left out if it is judged by itself.
        """
        entries = self.specification.calculated[key]
        if not entries[0].pools_results and not any(entry.when for entry in entries):
            return [self]
        groups: dict[Entry | None, list[Read]] = {}
        everywhere = []
        for read in (*self.sources(key), *self.own(key)):
            if read.basis is None or read.fields is None:
                everywhere.append(read)
            elif entries[0].pools_results:
                if read.basis.entry in entries:
                    groups.setdefault(read.basis.entry, []).append(read)
            elif not all(read.fields.cells.get(header) for entry in entries for header, _ in entry.when):
                everywhere.append(read)
            else:
                entry = next((each for each in entries if meets(each.when, read.fields.cell)), None)
                if entry or read.basis.reason == "judged_together":
                    groups.setdefault(entry, []).append(read)
        parts = [reads + everywhere for reads in groups.values()] or [everywhere]
        return [SampleResults(self.specification, reads, self.gathered, self.basis_of) for reads in parts]

    def fill(self, derivation: Derivation) -> None:
        """Find the results of each member."""
        entry = derivation.entry
        by_own_entry = bool(entry.calculation and entry.calculation.kind == "from")
        for name in entry.members:
            unit = self.specification.unit_of(name) if by_own_entry else None
            # An entry without a unit takes a result in whichever it comes.
            as_it_is = unit == "" or (entry.plan and not isinstance(entry.plan.m, Decimal))
            found = self.results(name, entry)
            derivation.found[name] = (
                found if as_it_is else [self._in_unit(each, unit or entry.unit, derivation) for each in found]
            )

    def results(self, name: str, asking: Entry | None = None) -> list[Member]:
        key = self.specification.key(name)
        if (
            key in self.specification.calculated
            and not self._is_pooled_by(asking, key)
            and not self.own(key)
            and self.sources(key)
        ):
            return [self._calculated(name, key)]
        members, reads = [], self.reads.get(key, ())
        for read in reads:
            # Only a known count, or a single result, shows that a retest has taken a withdrawn one's place.
            if read.withheld and not _takes_all(asking, name):
                continue
            if read.withheld or read.measurement is None:
                raise NoStatement("member_missing", name)
            members.append(_member(read))
        if not members and (reads or self.gathered.may_hide(self.specification, key)):
            raise NoStatement("member_missing", name)
        return members

    def _is_pooled_by(self, entry: Entry | None, key: str) -> bool:
        return entry is not None and entry.pools_results and key == self.specification.key(entry.names[0])

    def _in_unit(self, member: Member, unit: str, derivation: Derivation) -> Member:
        """A result without a unit is taken to be in this one only where the file gives no units at all."""
        own = member.measurement.unit
        if own == unit or member.estimate is None:
            return member
        if own or units.is_none(unit):
            return member.shifted(units.places_between(own, unit), unit)
        if self.gathered.has_units:
            raise Unreadable("notation.unit_missing", unit=unit)
        derivation.notes += () if "unit_assumed" in derivation.notes else ("unit_assumed",)
        return member

    def _calculated(self, name: str, key: str) -> Member:
        entry = self.basis(key).entry
        if entry is None or entry.calculation is None:
            raise NoStatement("member_missing", name)
        return self.derive(Derivation(entry))

    def derive(self, derivation: Derivation) -> Member:
        entry, calculation = derivation.entry, derivation.entry.calculation
        assert calculation is not None
        self.fill(derivation)
        if calculation.kind == "from":
            _refuse_doubtful_units(derivation, calculation.formula, self.specification.unit_of)
        found = derivation.estimate = calculate(calculation, _tree(self.specification, entry), derivation.found)
        members = [member for results in derivation.found.values() for member in results]
        rows = tuple(sorted({row for member in members for row in member.rows}))
        counted = {way for member in members for way in member.below_loq}
        counted.update(calculation.below_loq for member in members if member.measurement.censored)
        if entry.uncertainty is None and all(member.has_uncertainty for member in members):
            measurement, certain = (
                _as_measurement(found.value, multiply(TWO, found.standard_uncertainty), entry.unit),
                True,
            )
        else:
            measurement = _as_measurement(found.value, None, entry.unit, entry.uncertainty)
            found, certain = Estimate(found.value, parts_of(measurement, entry)), entry.uncertainty is not None
        derivation.below_loq = tuple(sorted(counted))
        return Member(entry.names[0], rows, measurement, found, certain, derivation.below_loq)

    def known(self, entry: Entry) -> list[Measurement]:
        """The results of its members that can be read, in its unit. A sum has one of each."""
        found = []
        for name in entry.members:
            reads = [read for read in self.reads.get(self.specification.key(name), ()) if not read.withheld]
            with suppress(NoStatement, Unreadable):
                members = [_member(read) for read in reads if read.measurement] if reads else self.results(name, entry)
                members = members if entry.pools_results else members[:1]
                found += [self._in_unit(each, entry.unit, Derivation(entry)).measurement for each in members]
        return found

    def value(self, name: str) -> Number | None:
        """For a limit's formula: the one uncensored result of this name, in the unit of its own entry."""
        try:
            [member] = self.results(name)
            unit, own = self.specification.unit_of(name), member.measurement.unit
            if unit and (own or self.gathered.has_units):
                member = member.shifted(units.places_between(own, unit), unit)
        except (NoStatement, Unreadable, ValueError):
            return None
        return member.estimate.value if member.estimate and not member.measurement.censored else None


def _member(read: Read) -> Member:
    assert read.measurement is not None
    return measured(read.parameter, read.row.number, id(read), at_range_end(read.measurement)[0])


def _takes_all(entry: Entry | None, name: str) -> bool:
    calculation = entry.calculation if entry else None
    return calculation is not None and calculation.kind == "from" and name in calculation.several


def _refuse_doubtful_units(derivation: Derivation, formula: Formula, unit_of: Callable[[str], str | None]) -> None:
    """Members whose entries give no unit come as they are, so theirs must not differ by a factor."""
    used = [each.measurement.unit for results in derivation.found.values() for each in results]
    refuse_percentage_points(formula, used)
    loose = [each.measurement.unit for name, found in derivation.found.items() if unit_of(name) == "" for each in found]
    for first, second in combinations(dict.fromkeys(filter(None, (*loose, derivation.entry.unit if loose else ""))), 2):
        if units.convertible(first, second) and not units.same(first, second):
            raise Unreadable("requirements.units_not_added", first=first, second=second)


@lru_cache(maxsize=1024)
def _leaves(specification: Specification, key: str) -> tuple[str, ...]:
    members = {specification.key(name) for entry in specification.calculated.get(key, ()) for name in entry.members}
    return tuple(members.union(*(_leaves(specification, member) for member in members - {key})))


@lru_cache(maxsize=1024)
def _tree(specification: Specification, entry: Entry) -> Node:
    assert entry.calculation is not None
    try:
        return in_unit(entry.calculation.formula.tree, entry.unit, lambda name: specification.unit_of(name[1:-1]) or "")
    except FormulaError as error:
        raise Unreadable(error.message.key, "", **error.message.arguments) from None


def _as_measurement(value: Number, expanded: Number | None, unit: str, given: Uncertainty | None = None) -> Measurement:
    """Where a result has no end but lies exactly U from a number that has one, it still does so as a decimal."""
    carried = significant(value, _DIGITS)
    if carried != value and given and given.relative and given.plus == given.minus:
        width = multiply(shift(given.plus, -2), magnitude(value))
        expanded = (
            width
            if as_decimal(add(value, width)) is not None or as_decimal(subtract(value, width)) is not None
            else None
        )
    if expanded is None:
        return Measurement(carried, given, unit)
    for move in (add, subtract) if carried != value else ():
        if (end := as_decimal(move(value, expanded))) is not None:
            expanded = magnitude(subtract(end, carried))
            break
    figure = significant(expanded, 2 * _DIGITS)
    return Measurement(carried, Uncertainty(figure, figure, k=given.k if given else None), unit)
