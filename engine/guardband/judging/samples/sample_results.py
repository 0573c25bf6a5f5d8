"""Looking up a sample's results by name, to calculate others from them."""

from collections.abc import Callable
from contextlib import suppress
from decimal import Decimal
from functools import lru_cache
from itertools import combinations, product

from guardband.base.problems import Unreadable
from guardband.core.formulas.parser import Formula, FormulaError, Node
from guardband.core.formulas.simplifier import in_unit
from guardband.core.quantities import units
from guardband.core.quantities.fields import Fields
from guardband.core.quantities.measurement import Measurement
from guardband.core.rules.censoring import at_range_end
from guardband.judging.basis import Basis, Carried, Known, SampleValue
from guardband.judging.calculated_limits import NoStatement
from guardband.judging.samples.calculations import Derivation, Member, calculate, measured
from guardband.judging.samples.combination import combined
from guardband.judging.samples.member_cells import Read, carried_settings, shared_fields
from guardband.judging.samples.members import MemberRows
from guardband.requirements.formula_units import refuse_percentage_points
from guardband.requirements.specification import Specification
from guardband.requirements.specification_entry import Entry, meets


class SampleResults:
    """The results of one sample that the specification may draw on.

    `basis_of` gives a calculated parameter's basis, from its fields. These may be one part of the `whole` sample:
    the rows that meet the same conditions as the `example`.
    """

    def __init__(
        self,
        specification: Specification,
        reads: list[Read],
        gathered: MemberRows,
        basis_of: Callable[[Fields, Known, Carried], Basis],
        whole: "SampleResults | None" = None,
        example: Fields | None = None,
    ) -> None:
        self.specification, self.gathered, self.basis_of = specification, gathered, basis_of
        self.whole, self.example = whole or self, example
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
            members = members_behind(self.specification, key)
            self._sources[key] = [read for member in members for read in self.reads.get(member, ())]
        return self._sources[key]

    def basis(self, key: str, known: Known = (), reads: list[Read] | None = None) -> Basis:
        """For a parameter that stands in no row. Its cells are those of the `reads`, by default its members'."""
        entries, reads = (
            self.specification.calculated.get(key) or self.specification.named(key),
            reads or self.sources(key),
        )
        # Entries of one name may differ in their units' kind; repeats and units of a plan have found theirs.
        pooled = (read.basis.entry for read in reads if read.basis and read.basis.entry in entries)
        unit = ((entries[0].pools_results and next(pooled, None)) or entries[0]).unit
        dated = [(read.basis.day, read.fields["date"]) for read in reads if read.basis and read.fields]
        members = frozenset(read.fields for read in reads if read.fields)
        fields = shared_fields(entries[0].names[0], unit, max(dated)[1] if dated else "", members, self.example)
        return self.basis_of(fields, known, ())

    def judged_basis(self, key: str, known: Known, lang: str) -> Basis:
        """The basis with the values that the members give to the policy's parameters, such as a recovery."""
        basis, reads = self.basis(key, known), [read for read in self.sources(key) if not read.withheld]
        above = _settings_above(self.specification, key)
        members = [(read, above.get(self.specification.key(read.parameter), {})) for read in reads]
        carried = carried_settings(basis, members, self.value, lang)
        return self.basis_of(basis.fields, known, carried) if carried else basis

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
        return [
            SampleResults(
                self.specification,
                reads + everywhere,
                self.gathered,
                self.basis_of,
                self,
                reads[0].fields if reads else None,
            )
            for reads in list(groups.values()) or [[]]
        ]

    def fill(self, derivation: Derivation) -> None:
        """Find the results of each member."""
        entry = derivation.entry
        by_own_entry = bool(entry.calculation and entry.calculation.kind == "from")
        for name in entry.members:
            unit = self.specification.unit_of(name) if by_own_entry else None
            # An entry without a unit takes a result in whichever it comes.
            as_it_is = unit == "" or (entry.plan and not isinstance(entry.plan.m, Decimal))
            found = self.results(name, entry, energy=derivation.is_on_energy_scale)
            if unit == "" and self.gathered.has_several_units(self.specification, self.specification.key(name)):
                raise NoStatement("member_units_differ", name)
            derivation.found[name] = (
                found if as_it_is else [self._in_unit(each, unit or entry.unit, derivation) for each in found]
            )

    def results(self, name: str, asking: Entry | None = None, *, energy: bool = False) -> list[Member]:
        """With `energy`, they will be judged on that scale."""
        key = self.specification.key(name)
        entries = self.specification.calculated.get(key)
        # A statistic takes all of a parameter's results, and not the one that its own repeats give.
        takes_rows = self._is_pooled_by(asking, key) or (
            entries and entries[0].pools_results and _takes_all(asking, name)
        )
        if entries and not (takes_rows or self.own(key)) and self.sources(key):
            return [self._calculated(name, key)]
        members, reads = [], self.reads.get(key, ())
        for read in reads:
            # Only a known count, or a single result, shows that a retest has taken a withdrawn one's place.
            if read.withheld and not _takes_all(asking, name):
                continue
            if read.withheld or read.measurement is None:
                raise NoStatement("member_missing", name)
            members.append(_member(read, energy=energy))
        has_rows = key in self.whole.reads or (entries and self.whole.sources(key))
        if not members and (has_rows or self.gathered.may_hide(self.specification, key)):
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
        derivation.note("unit_assumed")
        return member

    def _calculated(self, name: str, key: str) -> Member:
        basis = self.basis(key)
        if basis.entry is None or basis.entry.calculation is None:
            raise NoStatement("member_missing", name)
        return self.derive(derivation_for(basis))

    def derive(self, derivation: Derivation) -> Member:
        entry, calculation = derivation.entry, derivation.entry.calculation
        assert calculation is not None
        self.fill(derivation)
        if calculation.kind == "from":
            _refuse_doubtful_units(derivation, calculation.formula, self.specification.unit_of)
        calculate(derivation, _trees(self.specification, entry))
        return combined(derivation)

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

    def value(self, name: str) -> SampleValue:
        """For a limit's formula or a setting: the one uncensored result of this name, in the unit of its own entry."""
        unit = self.specification.unit_of(name)
        if not unit and self.gathered.has_several_units(self.specification, self.specification.key(name)):
            return SampleValue(name, lacks="member_units_differ")
        try:
            [member] = self.results(name)
            own = member.measurement.unit
            if unit and (own or self.gathered.has_units):
                member = member.shifted(units.places_between(own, unit), unit)
        except (NoStatement, Unreadable, ValueError):
            return SampleValue(name)
        if member.estimate is None or not member.is_quantified:
            return SampleValue(name)
        return SampleValue(name, str(member.estimate.value), unit or own)


def derivation_for(basis: Basis) -> Derivation:
    assert basis.entry is not None
    return Derivation(basis.entry, basis.applied.rule if basis.applied else None)


def _member(read: Read, *, energy: bool = False) -> Member:
    assert read.measurement is not None
    return measured(read.parameter, read.row.number, id(read), at_range_end(read.measurement)[0], energy=energy)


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
def members_behind(specification: Specification, key: str) -> tuple[str, ...]:
    """The keys of the parameters that a calculated one rests on, directly or through others."""
    members = {specification.key(name) for entry in specification.calculated.get(key, ()) for name in entry.members}
    return tuple(members.union(*(members_behind(specification, member) for member in members - {key})))


@lru_cache(maxsize=1024)
def _settings_above(specification: Specification, key: str) -> dict[str, dict[str, object]]:
    """By each member's key: what the calculated results between it and this one set. The nearest comes first."""
    found: dict[str, dict[str, object]] = {}
    between = [each for each in members_behind(specification, key) if each != key and each in specification.calculated]
    for each in sorted(between, key=lambda each: -len(members_behind(specification, each))):
        for member, entry in product(members_behind(specification, each), specification.calculated[each]):
            found.setdefault(member, {}).update(entry.settings)
    return found


@lru_cache(maxsize=1024)
def _trees(specification: Specification, entry: Entry) -> list[Node]:
    assert entry.calculation is not None
    try:
        return [
            in_unit(formula.tree, entry.unit, lambda name: specification.unit_of(name[1:-1]) or "")
            for formula in entry.calculation.formulas
        ]
    except FormulaError as error:
        raise Unreadable(error.message.key, "", **error.message.arguments) from None
