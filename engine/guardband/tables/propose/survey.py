"""One pass over a whole table, to see what its columns hold and to find its decimal mark and date order."""

import re
from collections.abc import Collection, Sequence
from dataclasses import dataclass, field, replace
from functools import cache

from guardband.base.vocabulary import groups
from guardband.core.quantities.dates import orders_proved
from guardband.core.quantities.numerals import count_marks, marks_among
from guardband.tables.layout import Layout
from guardband.tables.propose.column_profiles import Profile
from guardband.tables.read.rows import by_columns
from guardband.tables.read.table_reader import numeric_columns
from guardband.tables.table import Table

_NINES = re.compile(r"^9999+(?:[.,][09]+)?$", re.MULTILINE)
# A digit and a bracket after a space, where no bracket was opened.
_FOOTNOTE = re.compile(r"^[^(\n]*[^(\s]( [1-9][0-9]?\)) *$", re.MULTILINE)
_ROWS_WATCHED = 5000


@dataclass
class Survey:
    """What the pass over a table found.

    `profiles` are by column. `dittos` are the marks for "as above" that were met, and `ditto_columns` where they count.
    `nines` is a result such as 9999. `points` and `commas` count the numbers that prove each decimal mark, and `marked`
    has the marks that occur at all.
    """

    profiles: dict[int, Profile]
    dittos: set[str] = field(default_factory=set)
    ditto_columns: set[int] = field(default_factory=set)
    footnotes: set[str] = field(default_factory=set)
    date_orders: set[str] = field(default_factory=set)
    nines: str = ""
    points: int = 0
    commas: int = 0
    marked: set[str] = field(default_factory=set)


@cache
def _all_dittos() -> frozenset[str]:
    forms = (form for word in groups("cells")["ditto"] for form in (word, word.upper(), word.capitalize()))
    return frozenset(spaced for form in forms for spaced in (form, f" {form}", f"{form} ", f" {form} "))


def survey(table: Table, watched: Collection[int]) -> Survey:
    seen, numeric, count, has_uncounted = Survey({at: Profile() for at in watched}), numeric_columns(table), 0, False
    names = [*table.sample_columns, *(at for name, at in table.columns.items() if name == "parameter")]
    others = [at for name, at in table.columns.items() if name in ("unit", "limit", "date")]
    for columns in by_columns(table.blocks):
        count += len(columns[0])
        typed = _typed(table, [columns[at] for at in numeric])
        seen.marked.update(mark for mark in ".," if mark in typed)
        # While only one mark has been seen, one proof of it is enough.
        if len(seen.marked) > 1 or not (seen.points or seen.commas):
            points, commas = count_marks([typed])
            seen.points, seen.commas = seen.points + points, seen.commas + commas
        else:
            has_uncounted = True
        if "9999" in typed and "result" in table.columns and not seen.nines:
            seen.nines = "".join(_NINES.findall("\n".join(columns[table.columns["result"]]))[:1])
        seen.footnotes.update(_FOOTNOTE.findall(typed) if ")" in typed else ())
        if "date" in table.columns:
            seen.date_orders |= orders_proved("\n".join(set(columns[table.columns["date"]])))
        for at, profile in seen.profiles.items():
            profile.see(columns[at])
        # A ditto mark that first comes late, in a column other than the names, is an error of its row.
        for at in names if count > _ROWS_WATCHED and not seen.dittos else names + others:
            if met := _all_dittos().intersection(columns[at]):
                seen.dittos |= met
                seen.ditto_columns.update(names + others)
    if has_uncounted and len(seen.marked) > 1:
        counts = [count_marks([_typed(table, [each[at] for at in numeric])]) for each in by_columns(table.blocks)]
        seen.points, seen.commas = map(sum, zip(*counts, strict=True))
    return seen


def _typed(table: Table, columns: Sequence[Sequence[str]]) -> str:
    """A workbook's own numbers were not typed, and prove no mark."""
    if table.layout.file.sheet:
        return "\n".join([text for column in columns for text in column if type(text) is str])
    return "\n".join(map("\n".join, columns))


def with_survey(layout: Layout, seen: Survey) -> Layout:
    """The layout with the decimal mark, the order of dates and the footnote marks, where it gives none."""
    file = layout.file
    # With nothing to go on, the separator tells: beside commas the mark is a point, beside semicolons a comma.
    usual = "." if file.sheet and not seen.marked else {",": ".", ";": ","}.get(file.separator, "")
    commonest = "" if file.sheet else "." if seen.points > seen.commas else "," if seen.commas else usual
    is_declared = layout.decimal_mark and layout.thousands
    return replace(
        layout,
        decimal_mark=layout.decimal_mark or marks_among(seen.points, seen.commas, usual).decimal or None,
        thousands=bool(is_declared),
        date_order=layout.date_order or (min(seen.date_orders) if len(seen.date_orders) == 1 else ""),
        footnotes=(*layout.footnotes, *sorted(mark for mark in seen.footnotes if not mark.endswith(layout.footnotes))),
        file=replace(file, output_mark=(is_declared and layout.decimal_mark) or commonest),
    )
