"""Recognising rows that are totals, means or counts, and so no results."""

from collections.abc import Mapping, Sequence

from guardband.base.names import fold
from guardband.base.vocabulary import mentions, regex
from guardband.core.quantities.notation import is_blank
from guardband.tables.account import NOTICE, remark
from guardband.tables.propose.column_profiles import Profile
from guardband.tables.propose.columns import LIMIT_FIELDS, Columns, asked_for
from guardband.tables.propose.header_words import words_of
from guardband.tables.propose.margins import is_summary, label_of

# A row's or a column's label, and its figures.
Labelled = tuple[str, list[str]]


class Counts:
    """Tells a row `n`, the count among a table's statistics, from a sample of that name.

    A count stands next to another statistic, and is a whole number no greater than that of the lines.
    """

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


class Totals:
    """Recognises rows such as "Total" or "Mean". One with a limit of its own is a result all the same."""

    def __init__(self, columns: Columns) -> None:
        self.parameter, self.samples = columns.at("parameter"), columns.found.get("sample", [])
        self.limits = [at for name in LIMIT_FIELDS for at in columns.found.get(name, ())]
        self.knows, self.results = columns.expected.knows, columns.found.get("result", [])
        named = [self._labelled(cells) for cells in columns.rows] if self.samples else []
        self.counts = Counts(named)

    def _labelled(self, cells: list[str]) -> Labelled:
        return label_of([cells[at] for at in self.samples]), [cells[at] for at in self.results]

    def _has_limit(self, cells: list[str]) -> bool:
        return any(not is_blank(cells[at].strip()) for at in self.limits)

    def aside(self, cells: list[str]) -> str:
        has_parameter = self.parameter is not None and cells[self.parameter].strip()
        label = label_of([cells[at] for at in self.samples] if has_parameter else cells)
        is_count = bool(has_parameter) and self.counts.has(*self._labelled(cells))
        if not (is_count or names_summary(label)) or self._has_limit(cells):
            return ""
        return "summary" if has_parameter or not self.knows(label) else ""

    def is_result(self, cells: list[str]) -> bool:
        """Whether a row that is not left out has `Total` or the like in place of its parameter."""
        if self.parameter is None or cells[self.parameter].strip():
            return False
        label = label_of(cells)
        return names_summary(label) or bool(regex(r"@rows.total\b").match(label))


def names_summary(label: str) -> bool:
    """`Total 1` may be a sample."""
    return label[:1].isalpha() and not label[-1].isdigit() and is_summary(label)


def with_spreads_skipped(columns: Columns, profiles: Mapping[int, Profile]) -> Columns:
    """Leaves out the rows that a further column calls a standard deviation, an uncertainty or a count.

    A bare `SD` may mean anything, so it counts only in a column that also names a mean or a result.
    """
    skip = dict(columns.layout.skip)
    for at in set(columns.unused) - asked_for(columns):
        texts = {text: fold(words_of(text)) for text in profiles[at].values}
        has_means = any(mentions("rows.centre", words) for words in texts.values())
        pattern = regex(r"(?:\w+ )?@rows.spread(?: ?\(.*\))?|@rows.spread \w+" if has_means else "@rows.sure_spread")
        if spreads := tuple(text for text, words in texts.items() if pattern.fullmatch(words)):
            skip[columns.key(at)] = spreads
            columns = columns.telling(remark(NOTICE, "spreads_skipped", header=columns.key(at), values=spreads))
    return columns.with_layout(skip=skip)
