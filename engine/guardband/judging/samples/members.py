"""Gathering, for each sample, the rows that its calculated results and limits are drawn from."""

import pickle
from collections.abc import Callable
from contextlib import suppress
from functools import lru_cache
from itertools import chain, groupby
from operator import attrgetter, itemgetter

from guardband.base.problems import Unreadable
from guardband.core.quantities import units
from guardband.judging.criteria import Criteria
from guardband.requirements.specification import Specification
from guardband.tables.read.result_reader import ResultReader
from guardband.tables.table import Row

_packed = attrgetter(*Row.__slots__)


class MemberRows:
    """The rows that calculations may need, by sample.

    One pass over the file keeps the rows that may be needed, packed, as a sample's rows need not be adjacent.
    """

    def __init__(self, criteria: Criteria, reader: ResultReader) -> None:
        self._rows: dict[str, list[bytes]] = {}
        self._strays: set[str] = set()
        self.has_units = reader.table.has_units
        self.samples_with_totals: dict[str, None] = {}
        self.misspelt: set[str] = set()
        self._reader = reader
        self._units = lru_cache(maxsize=None)(self._units_of)
        role_of, table = _roles(criteria), reader.table
        # Where results are required, every sample is looked at, and one row for each matrix tells which apply.
        requiring = [each for each in criteria.specifications if each.required]
        asked = [at for each in requiring for header in each.headers if (at := table.asked_for(header)) is not None]
        # Neighbours with the same cells for the sample are of one sample, so only the first is asked its name.
        named_by = itemgetter(*table.sample_columns) if table.sample_columns else lambda cells: None
        for _, neighbours in groupby(table.rows(), lambda row: named_by(row.cells)):
            first = next(neighbours)
            sample, kept = reader.labels(first)[0] or "", list[object]()
            conditions_seen = set[tuple[str, ...]]()
            for row in chain([first], neighbours):
                parameter = reader.typed(row, "parameter")
                if row.fault or (not parameter and reader.typed(row, "result")):
                    self._strays.add("")
                role, is_like_a_member = role_of(parameter)
                conditions = tuple(row.cells[at] for at in asked) if asked else ()
                if role or is_like_a_member or (requiring and conditions not in conditions_seen):
                    conditions_seen.add(conditions)
                    kept.append(_packed(row))
                if role == "total":
                    self.samples_with_totals[sample] = None
                if is_like_a_member:
                    self.misspelt.add(parameter)
                if (role or is_like_a_member) and not sample:
                    self._strays.add(parameter)
            if kept:
                self._rows.setdefault(sample, []).append(pickle.dumps(kept))

    @property
    def samples(self) -> list[str]:
        return list(self._rows)

    @property
    def is_one_sample(self) -> bool:
        """Whether no row names a sample."""
        return self._rows.keys() == {""}

    def may_hide(self, specification: Specification, key: str) -> bool:
        """Whether a row that is spoilt, or names no sample or no parameter, may be the member that a sample lacks."""
        if self.is_one_sample:
            return "" in self._strays
        return any(not name or specification.key(name) == key for name in self._strays)

    def has_several_units(self, specification: Specification, key: str) -> bool:
        """Whether the file gives this parameter in more than one unit, in whichever samples."""
        return len(self._units(specification, key)) > 1

    def _units_of(self, specification: Specification, key: str) -> set[object]:
        found: set[object] = set()
        for row in (row for sample in self._rows for row in self.of(sample)):
            if specification.key(self._reader.typed(row, "parameter")) == key:
                with suppress(Unreadable):
                    result = self._reader.result(row)
                    if result.cell.value is not None and not result.withheld:
                        found.add(units.magnitude(result.fields.result_unit(result.cell.unit)))
        return found

    def of(self, sample: str) -> list[Row]:
        return [Row(*values) for packed in self._rows.get(sample, ()) for values in pickle.loads(packed)]


def _roles(criteria: Criteria) -> Callable[[str], tuple[str, bool]]:
    """Tells whether a parameter is a `total` that could be calculated or a `member`, and if it is like a member."""

    @lru_cache(maxsize=4096)
    def role(name: str) -> tuple[str, bool]:
        keys = [(each, each.key(name)) for each in criteria.specifications]
        is_like = any(each.members_like(name) for each, _ in keys)
        if any(not entry.pools_results for each, key in keys for entry in each.calculated.get(key, ())):
            return "total", is_like
        return "member" * any(key in each.members for each, key in keys), is_like

    return role
