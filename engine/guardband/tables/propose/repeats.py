"""Finding the keys that occur twice among very many, in memory that does not grow with their number."""

import tempfile
from array import array
from bisect import bisect_left
from collections import Counter
from collections.abc import Hashable, Iterable, Sequence
from itertools import pairwise
from sys import hash_info
from typing import IO

_MOST_HELD = 50_000
_PARTS = 64
_BOUNDS = [(2 * part - _PARTS) * 2 ** (hash_info.width - 1) // _PARTS for part in range(_PARTS + 1)]
_SIZE = array("q").itemsize


class Repeated:
    """Keys by their hashes, at eight bytes each. Those of two different keys are as good as never equal."""

    def __init__(self, hashes: Iterable[int] = ()) -> None:
        self._hashes = array("q", hashes)

    def __bool__(self) -> bool:
        return bool(self._hashes)

    def __contains__(self, key: Hashable) -> bool:
        at = bisect_left(self._hashes, hash(key))
        return at < len(self._hashes) and self._hashes[at] == hash(key)


class Tally:
    """Sorted runs of hashes go to a temporary file, and are read back one range of values at a time."""

    def __init__(self) -> None:
        self._held: list[int] = []
        self._file: IO[bytes] | None = None
        self._runs: list[list[int]] = []

    def add(self, keys: Iterable[Hashable]) -> None:
        self._held += map(hash, keys)
        if len(self._held) >= _MOST_HELD:
            self._spill()

    def _spill(self) -> IO[bytes]:
        self._file = self._file or tempfile.TemporaryFile(prefix="guardband-")  # noqa: SIM115
        self._held.sort()
        start = self._file.tell()
        self._runs.append([start + _SIZE * bisect_left(self._held, bound) for bound in _BOUNDS])
        self._file.write(array("q", self._held))
        self._held.clear()
        return self._file

    def repeated(self) -> Repeated:
        if self._file is None:
            return Repeated(_twice(self._held))
        with self._spill() as file:
            return Repeated(each for part in range(_PARTS) for each in _twice(self._read(file, part)))

    def _read(self, file: IO[bytes], part: int) -> list[int]:
        hashes = array("q")
        for start, end in (list(pairwise(run))[part] for run in self._runs):
            file.seek(start)
            hashes.frombytes(file.read(end - start))
        return hashes.tolist()


class Watch:
    """Whether a sample may have a parameter twice. Where samples' rows are together, only their names are tallied."""

    def __init__(self) -> None:
        self._samples, self._found = Tally(), False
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


def _twice(hashes: list[int]) -> list[int]:
    if len(set(hashes)) == len(hashes):
        return []
    return sorted(each for each, count in Counter(hashes).items() if count > 1)
