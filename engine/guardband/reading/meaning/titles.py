"""The unit that a title or a footnote gives for a table that has none of its own."""

import re
from collections.abc import Iterable
from dataclasses import replace

from guardband.base.messages import Message
from guardband.base.vocabulary import mentions, regex
from guardband.core.quantities import units
from guardband.reading.meaning.columns import Columns
from guardband.reading.meaning.headers import read_header, resembles

_NAMED = r"(?:\b@in_headers.before_unit |[(\[]|[:,] )([^\s()\[\]/]+/[^()\[\],;]+)"


def find_unit(columns: Columns, lines: Iterable[list[str]]) -> None:
    """Otherwise the specification's unit would be assumed, though the file says `All results in mg/l`."""
    result = columns.at("result")
    has_own = result is not None and read_header(columns.headers[result]).unit
    if has_own or not columns.is_open("unit") or not columns.expected.parameters or columns.expected.anchor != "result":
        return
    texts = [text for cells in lines if any(_units_in(text := " ".join(" ".join(cells).split())[:1000]))]
    named = list(dict.fromkeys(unit for text in texts for unit in _units_in(text)))
    if named[1:] or any(_may_be_of_a_part(text, columns) for text in texts):
        columns.findings.doubts.append(Message("reading.units_in_titles", units=named))
    elif named:
        columns.layout = replace(columns.layout, constants={**columns.layout.constants, "unit": named[0]})
        told = columns.findings.notices if columns.layout.headers else columns.findings.doubts
        told.append(Message("reading.unit_in_title", unit=named[0]))


def _may_be_of_a_part(text: str, columns: Columns) -> bool:
    """`Lead in mg/l` and `LOQ in µg/l` do not speak of all the results."""
    words = re.findall(r"\w{2,}", text)
    is_other = resembles(text, "limit") or resembles(text, "uncertainty") or mentions("flags.lower_end", text)
    return is_other or any(map(columns.expected.knows, words))


def _units_in(text: str) -> Iterable[str]:
    """Each with the words after it that are a part of it, as in `mg/kg dry weight`."""
    for found in regex(_NAMED).findall(text):
        unit, _, rest = found.partition(" ")
        basis = regex(r"(?:@bases.dry|@bases.fat|@bases.expressed_as \w+)(?!\w)").match(rest)
        if units.is_known(unit := unit.rstrip(".")) and units.is_amount(unit):
            yield f"{unit} {basis[0]}" if basis else unit
