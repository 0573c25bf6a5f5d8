"""Gathering, for each sample, the rows that its calculated results and limits are drawn from."""

import pickle
from collections.abc import Callable
from functools import lru_cache
from itertools import chain, groupby
from operator import attrgetter, itemgetter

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
        role_of, table = _roles(criteria), reader.table
        # Neighbours with the same cells for the sample are of one sample, so only the first is asked its name.
        named_by = itemgetter(*table.sample_columns) if table.sample_columns else lambda cells: None
        for _, neighbours in groupby(table.rows(), lambda row: named_by(row.cells)):
            first = next(neighbours)
            sample, kept = reader.labels(first)[0] or "", []
            for row in chain([first], neighbours):
                parameter = reader.typed(row, "parameter")
                if row.fault or (not parameter and reader.typed(row, "result")):
                    self._strays.add("")
                if role := role_of(parameter):
                    kept.append(_packed(row))
                    if role == "total":
                        self.samples_with_totals[sample] = None
                    elif role == "misspelt":
                        self.misspelt.add(parameter)
                    if not sample:
                        self._strays.add(parameter)
            if kept:
                self._rows.setdefault(sample, []).append(pickle.dumps(kept))

    @property
    def samples(self) -> list[str]:
        return list(self._rows)

    def may_hide(self, specification: Specification, key: str) -> bool:
        """Whether a row that is spoilt, or names no sample or no parameter, may be the member that a sample lacks."""
        if self._rows.keys() == {""}:
            return "" in self._strays
        return any(not name or specification.key(name) == key for name in self._strays)

    def of(self, sample: str) -> list[Row]:
        return [Row(*values) for packed in self._rows.get(sample, ()) for values in pickle.loads(packed)]


def _roles(criteria: Criteria) -> Callable[[str], str]:
    """Tells of a parameter whether it is a `total` that could be calculated, a `member`, a `misspelt` one, or none."""

    @lru_cache(maxsize=4096)
    def role(name: str) -> str:
        keys = [(each, each.key(name)) for each in criteria.specifications.values()]
        if any(not entry.pools_results for each, key in keys for entry in each.calculated.get(key, ())):
            return "total"
        if any(key in each.members for each, key in keys):
            return "member"
        return "misspelt" if any(each.skippable_like(name) for each, _ in keys) else ""

    return role
