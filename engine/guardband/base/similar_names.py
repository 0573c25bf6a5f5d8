"""The nearest spelling in a long list of names, without comparing a name with each of them."""

from collections import Counter
from collections.abc import Container, Iterable

from guardband.base.problems import nearest

_COMPARED, _COUNTED = 100, 2000


def _triples(name: str) -> list[str]:
    padded = f" {name.casefold()[:200]} "
    return list(dict.fromkeys(padded[at : at + 3] for at in range(len(padded) - 2)))


class SimilarNames:
    """Names by every three letters in a row that they have."""

    def __init__(self, names: Iterable[str]) -> None:
        self._names = list(dict.fromkeys(names))
        self._having: dict[str, list[str]] = {}
        for name in self._names if len(self._names) > _COMPARED else ():
            for triple in _triples(name):
                self._having.setdefault(triple, []).append(name)

    def nearest(self, name: str, other_than: Container[str] = ()) -> str | None:
        return nearest(name, (each for each in self._worth_comparing(name) if each not in other_than))

    def _worth_comparing(self, name: str) -> list[str]:
        """In a long list, those that share most of its rarest letters."""
        if not self._having:
            return self._names
        shared: Counter[str] = Counter()
        for names in sorted((self._having.get(triple, []) for triple in _triples(name)), key=len):
            if len(shared) < _COUNTED:
                shared.update(names[:_COUNTED])
        return [each for each, _ in shared.most_common(_COMPARED)]
