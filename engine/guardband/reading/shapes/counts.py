"""Telling `n`, the count among a table's statistics, from a sample of that name."""

from collections.abc import Sequence

from guardband.base.vocabulary import regex
from guardband.reading.shapes.margins import is_summary

# A row's or a column's label, and its figures.
Labelled = tuple[str, list[str]]


class Counts:
    """A count stands next to another statistic, and is a whole number no greater than that of the lines."""

    def __init__(self, lines: Sequence[Labelled]) -> None:
        named = [at for at, (label, _) in enumerate(lines) if _is_named(label)]
        self._is_sample = not all(_are_whole(lines[at][1]) and _is_among_statistics(lines, at) for at in named)

    def has(self, label: str, figures: list[str]) -> bool:
        """Also of a line further down than those that were seen, unless they have a sample of that name."""
        return not self._is_sample and _is_named(label) and _are_whole(figures)


def _is_named(label: str) -> bool:
    return len(label) < 4 and bool(regex("@rows.count").fullmatch(label))


def _are_whole(figures: list[str]) -> bool:
    return all(figure.strip().isdecimal() for figure in figures if figure.strip())


def _is_among_statistics(lines: Sequence[Labelled], at: int) -> bool:
    around = (label for label, _ in lines[max(at - 1, 0) : at + 2])
    others = sum(not is_summary(label) for label, _ in lines) - 1
    return any(map(is_summary, around)) and all(float(figure) <= others for figure in lines[at][1] if figure.strip())
