"""Finding the parameters that a sample has twice, in a file of any length."""

from array import array
from bisect import bisect_left
from collections import Counter
from collections.abc import Hashable, Iterable, Sequence

_PARTS = 64


class Repeated:
    """The keys that occurred twice, kept as hashes. Two different keys as good as never share one."""

    def __init__(self, hashes: Iterable[int] = ()) -> None:
        self._hashes = array("q", hashes)

    def __bool__(self) -> bool:
        return bool(self._hashes)

    def __contains__(self, key: Hashable) -> bool:
        at = bisect_left(self._hashes, hash(key))
        return at < len(self._hashes) and self._hashes[at] == hash(key)


class KeyCounter:
    """Finds keys that occur more than once. To save memory it keeps only hashes, in parts checked one at a time."""

    def __init__(self) -> None:
        self._parts = [array("q") for _ in range(_PARTS)]

    def add(self, keys: Iterable[Hashable]) -> None:
        for each in map(hash, keys):
            self._parts[each % _PARTS].append(each)

    def repeated(self) -> Repeated:
        return Repeated(sorted(each for part in self._parts for each in _twice(part)))


class Watch:
    """A quick first look at whether any sample may have a parameter twice.

    Where samples' rows are together, only their names are tallied.
    """

    def __init__(self) -> None:
        self._samples, self._found = KeyCounter(), False
        self._last: Hashable = None
        self._keys: set[Hashable] = set()

    def see(self, samples: Sequence[Hashable], keys: Iterable[Hashable]) -> None:
        """One block of rows."""
        if self._found:
            return
        different, names = set(keys), set(samples)
        # Only the last block is remembered, so a sample must not run right through this one.
        runs_on = samples[0] == self._last
        self._found = len(different) < len(samples) or (runs_on and samples[-1] == self._last)
        self._found |= runs_on and not different.isdisjoint(self._keys)
        self._samples.add(names - {self._last} if runs_on else names)
        self._last, self._keys = samples[-1], different

    def may_repeat(self) -> bool:
        return bool(self._samples.repeated()) or self._found


def _twice(hashes: Sequence[int]) -> list[int]:
    if len(set(hashes)) == len(hashes):
        return []
    return [each for each, count in Counter(hashes).items() if count > 1]
