"""A specification: limits by parameter, and finding the entry that applies to a result."""

import re
from collections.abc import Callable, Container, Iterable, Mapping
from dataclasses import dataclass, field
from difflib import get_close_matches
from functools import cache, cached_property, lru_cache
from pathlib import Path

from guardband.base.messages import Message
from guardband.base.names import fold
from guardband.base.problems import Unreadable
from guardband.base.similar_names import SimilarNames
from guardband.base.vocabulary import groups
from guardband.base.yaml_document import Document, Text
from guardband.core.quantities import units
from guardband.requirements.entry_index import EntryIndex
from guardband.requirements.specification_entry import Entry, meets, name_key, references

_LIKENESS = 0.85


@cache
def _between_names(*more: str) -> re.Pattern[str]:
    """What stands between several names that are written as one. Case counts, as `I` may be a numeral."""
    words = [f" {word} " for word in ("&", *groups("requirements")["joining"])]
    return re.compile("|".join([" ?[+;] ?", *map(re.escape, (*more, *words))]))


@dataclass(eq=False)
class Specification:
    """A list of limits, from a YAML file or a plain table.

    `document` is None for a plain table. The properties are for use once every entry has been added.
    """

    id: str
    path: Path
    edition: str = ""
    title: Text = field(default_factory=Text)
    description: Text = field(default_factory=Text)
    document: Document | None = None
    entries: list[Entry] = field(default_factory=list)
    notices: list[Message] = field(default_factory=list)
    doubts: list[Message] = field(default_factory=list)
    _by_name: dict[str, list[Entry]] = field(default_factory=dict)
    _without_when: dict[str, list[Entry]] = field(default_factory=dict)

    @property
    def reference(self) -> str:
        return f"{self.id}@{self.edition}" if self.edition else self.id

    def add(self, entry: Entry) -> None:
        """A name may repeat only under conditions, in a unit of another kind, or in another case, as Co and CO do."""
        for name in entry.names:
            for rival in self._without_when.get(fold(name), ()):
                if rival is not entry and not _apart(rival, entry) and (name in rival.names or len(name) > 3):
                    line = rival.place.line
                    raise Unreadable("requirements.parameter_repeated", field="parameter", name=name, line=line)
            for known in (self._by_name, *([] if entry.when else [self._without_when])):
                if (same := known.setdefault(fold(name), []))[-1:] != [entry]:
                    same.append(entry)
        self.entries.append(entry)

    @cached_property
    def named(self) -> Callable[[str], list[Entry]]:
        """Gives every entry of a parameter. An alias in one of them serves for all."""
        return lru_cache(maxsize=4096)(self._named)

    @cached_property
    def index_of(self) -> Callable[[str, str], EntryIndex]:
        """Gives the entries of a parameter that suit a unit, or all of them if none does."""
        return lru_cache(maxsize=4096)(self._index_of)

    def _index_of(self, name: str, unit: str) -> EntryIndex:
        found = self.named(name)
        return EntryIndex([entry for entry in found if len(found) > 1 and units.convertible(entry.unit, unit)] or found)

    def _named(self, name: str) -> list[Entry]:
        found = self._by_name.get(fold(name), [])
        exact = [entry for entry in found if name.strip() in entry.names]
        alike = exact or [entry for entry in found if name_key(name) in map(name_key, entry.names)]
        if not alike and len({entry.names[0] for entry in found}) > 1:
            raise _ambiguous(name, found)
        own = {entry.names[0] for entry in alike}
        kin = (entry for each in own for entry in self._by_name[fold(each)] if entry.names[0] in own and entry.when)
        return sorted({*alike, *kin}, key=lambda entry: entry.place)

    def knows(self, name: str) -> bool:
        """Whether this is the name of an entry, or of a member that has none."""
        return fold(name) in self._by_name or self.key(name) in self.members

    def find(self, name: str, unit: str, cells: Mapping[str, str]) -> Entry | None:
        """The first entry whose conditions the row's `cells` meet; none if a column that it asks about is absent."""
        found = self.index_of(name, unit).candidates(cells)
        found = [
            each for each in found if meets(tuple(pair for pair in each.cells if pair[0] in cells), cells.__getitem__)
        ]
        for entry in (entry for entry in found if entry.when):
            if any(header not in cells for header, _ in entry.when):
                return None
            if meets(entry.when, cells.__getitem__):
                return entry
        found = [entry for entry in found if not entry.when]
        if found[1:]:
            raise _ambiguous(name, found)
        return found[0] if found else None

    @cached_property
    def key(self) -> Callable[[str], str]:
        """Gives the same for every name and alias of one parameter."""
        return lru_cache(maxsize=4096)(self._key)

    def _key(self, name: str) -> str:
        found = self._by_name.get(fold(name), ())
        return name_key(next((each.names[0] for each in found if name_key(name) in map(name_key, each.names)), name))

    def unit_of(self, name: str) -> str | None:
        """The unit of a parameter's first entry, if it has one."""
        return self._units.get(self.key(name))

    @cached_property
    def _units(self) -> dict[str, str]:
        return {self.key(entry.names[0]): entry.unit for entry in reversed(self.entries)}

    @cached_property
    def members(self) -> frozenset[str]:
        """The keys of the parameters whose rows a further decision, a calculated limit or a setting may depend on."""
        names = (name for entry in self.entries for name in (*entry.members, *entry.needs))
        return frozenset(map(self.key, names)).union(self.required)

    @cached_property
    def required(self) -> tuple[str, ...]:
        """The keys of the parameters that a sample may have to be tested for."""
        return tuple(dict.fromkeys(self.key(entry.names[0]) for entry in self.entries if entry.required))

    @cached_property
    def informative(self) -> frozenset[str]:
        """The keys of the parameters that are never judged, under any of their entries."""
        keys = {
            is_informative: {self.key(each.names[0]) for each in self.entries if each.informative == is_informative}
            for is_informative in (True, False)
        }
        return frozenset(keys[True] - keys[False])

    @cached_property
    def has_results_aside(self) -> bool:
        """Whether some results may not count in a conclusion."""
        return any(each.informative or each.any_of for each in self.entries)

    def members_listed_in(self, name: str) -> list[str]:
        """The members that a sum would skip, though a result named `A + B` reports them together."""
        keys = (
            [self.key(part) for part in _between_names().split(name)] if self.key(name) not in self.calculated else []
        )
        return [member for member in sorted(self.skippable) if keys[1:] and self.key(member) in keys]

    @cached_property
    def drawn_on(self) -> frozenset[str]:
        """The members that some other parameter's result or limit is drawn from."""
        others = (entry for entry in self.entries if not entry.pools_results)
        return frozenset(self.key(name) for each in others for name in (*each.members, *each.needs))

    @cached_property
    def repeated(self) -> frozenset[str]:
        """The keys of the parameters of which a sample may rightly have several results."""
        several = [name for entry in self.entries if entry.calculation for name in entry.calculation.several]
        return frozenset(map(self.key, [*several, *(each.names[0] for each in self.entries if each.plan or each.when)]))

    @cached_property
    def calculated(self) -> dict[str, list[Entry]]:
        """The entries that give a further decision on a sample, by their parameters' keys."""
        found: dict[str, list[Entry]] = {}
        for entry in self.entries:
            if entry.members:
                found.setdefault(self.key(entry.names[0]), []).append(entry)
        return found

    @cached_property
    def headers(self) -> list[str]:
        """The columns of the results that an entry may ask about."""
        conditions = [header for entry in self.entries for header, _ in (*entry.when, *entry.cells)]
        formulas = (formula for entry in self.entries for formula in entry.formulas.values())
        return [header for header in dict.fromkeys([*conditions, *references(*formulas)]) if header != "result"]

    def definition(self, key: str) -> list[object]:
        """A calculated parameter's entries as they are written, with those of its calculated members."""
        items = self.document.data["limits"] if self.document and key in self.calculated else []
        own = [{**item, "aliases": None} for item in items if self.key(item["parameter"]) == key]
        members = {self.key(name) for entry in self.calculated.get(key, ()) for name in entry.members} - {key}
        return [*own, *(self.definition(member) for member in sorted(members))]

    def namesakes(self, names: tuple[str, ...]) -> tuple[str, ...]:
        """The other parameters' names that differ from these only in case."""
        entries = (entry for name in names for entry in self._by_name.get(fold(name), ()))
        return tuple(known for entry in entries for known in entry.names if known not in names)

    def members_like(self, name: str) -> list[str]:
        """The members without a row of their own that a result of this name may be meant by.

        Such a member lists this name among several, as `A + B` does, or is spelt nearly like it.
        """
        listing = [member for member, parts in self.listing_members.items() if self.key(name) in map(self.key, parts)]
        listing += self.members_listed_in(name)
        if self.key(name) in self.members:
            return listing
        # PCB 118 is no misspelling of PCB 138.
        alike = [each for each in self._spellings if re.findall("[0-9]+", each) == re.findall("[0-9]+", name)]
        close = [self._spellings[each] for each in get_close_matches(fold(name[:200]), alike, 1, _LIKENESS)]
        # A known parameter is no misspelling of another known one.
        return listing + [each for each in close if fold(name) not in self._by_name or fold(each) not in self._by_name]

    @cached_property
    def listing_members(self) -> dict[str, list[str]]:
        """The members that have no entry and look like several names, each with those names."""
        unknown = (name for entry in self.entries for name in entry.members if fold(name) not in self._by_name)
        return {name: parts for name in unknown if (parts := _between_names(", ").split(name))[1:]}

    @cached_property
    def skippable(self) -> frozenset[str]:
        """The members of sums with `missing: skip`."""
        sums = (entry for entry in self.entries if entry.calculation and entry.calculation.skip_missing)
        return frozenset(member for entry in sums for member in entry.members)

    @cached_property
    def _spellings(self) -> dict[str, str]:
        """Each member of a calculation, by its folded names and aliases."""
        calculated = (entry for entry in self.entries if entry.calculation and not entry.pools_results)
        return {
            fold(name): member
            for member in (member for entry in calculated for member in entry.members)
            for name in (member, *(name for entry in self._by_name.get(fold(member), ()) for name in entry.names))
        }

    def suggestion(self, name: str, other_than: Container[str] = ()) -> str:
        return self._names.nearest(name, other_than) or ""

    @cached_property
    def _names(self) -> SimilarNames:
        return SimilarNames(known for entry in self.entries for known in entry.names)


def _apart(earlier: Entry, later: Entry) -> bool:
    if earlier.unit and later.unit and not units.convertible(earlier.unit, later.unit):
        return True
    return earlier.cells != later.cells or fold(earlier.method) != fold(later.method)


def _ambiguous(name: str, entries: Iterable[Entry]) -> Unreadable:
    rivals = [
        " ".join([f"{each.names[0]} [{each.unit}]", *(values[0] for _, values in each.cells)]) for each in entries
    ]
    return Unreadable("notation.ambiguous_parameter", field="parameter", text=name, rivals=rivals)
