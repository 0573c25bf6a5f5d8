"""Finding, among the many entries of one parameter, the few whose conditions a row may meet."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field

from guardband.base.names import fold
from guardband.requirements.specification_entry import Entry


@dataclass
class _SameHeaders:
    """The entries whose conditions ask about the same columns, and those of them that name each value in one."""

    entries: list[Entry] = field(default_factory=list)
    by_value: dict[tuple[str, str], list[Entry]] = field(default_factory=dict)


class EntryIndex:
    """Entries by the values in their conditions."""

    def __init__(self, entries: Iterable[Entry]) -> None:
        self._groups: dict[tuple[tuple[str, ...], tuple[str, ...]], _SameHeaders] = {}
        for entry in entries:
            headers = tuple(header for header, _ in entry.when), tuple(header for header, _ in entry.cells)
            group = self._groups.setdefault(headers, _SameHeaders())
            group.entries.append(entry)
            for key in {(header, fold(value)) for header, values in (*entry.when, *entry.cells) for value in values}:
                group.by_value.setdefault(key, []).append(entry)
        self.headers = list(dict.fromkeys(header for when, others in self._groups for header in (*when, *others)))

    def candidates(self, cells: Mapping[str, str]) -> list[Entry]:
        """In the file's order. Among them are all that the row meets, and all whose `when` names a column it lacks."""
        found: list[Entry] = []
        for (when, others), group in self._groups.items():
            known = [header for header in (*when, *others) if header in cells] if set(when) <= cells.keys() else []
            named = (group.by_value.get((header, fold(cells[header])), []) for header in known)
            found += min([group.entries, *named], key=len)
        return sorted(found, key=lambda entry: entry.place)
