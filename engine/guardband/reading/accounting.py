"""Putting what was found in a file into the terms of its account."""

from collections.abc import Mapping
from dataclasses import replace

from guardband.base.messages import Message
from guardband.reading.account import Column, Findings
from guardband.reading.layout import Layout
from guardband.reading.meaning.columns import Columns
from guardband.reading.meaning.headers import FIELDS, FURTHER_FIELDS, key_of
from guardband.reading.meaning.uses import Use
from guardband.reading.shapes.body import Body
from guardband.reading.shapes.choosing import Filter
from guardband.reading.shapes.outline import Outline
from guardband.reading.shapes.wide import Unpivot

_MOST_LISTED = 20
_EXAMPLES = 3


def columns_described(columns: Columns, unpivot: Unpivot | None, uses: Mapping[int, Use]) -> tuple[Column, ...]:
    """Those that have a header or a value."""
    roles = {
        at: ("unclear", "".join(use.fields[:1]), "") for at, use in uses.items() if use.how not in ("field", "carried")
    }
    for name in sorted(columns.found, key=lambda name: name != "result"):
        roles |= dict.fromkeys(columns.found[name], ("field", name, ""))
    for group in unpivot.groups if unpivot else ():
        roles |= {at: ("field", name, group.name) for name, at in group.partners.items()}
        roles[group.at] = ("results", "result", group.name)
    described = []
    for at, header in enumerate(columns.headers):
        examples = tuple(dict.fromkeys(columns.cells(at)))[:_EXAMPLES]
        if header or examples:
            role, field, owner = roles.get(at, ("carried", "", ""))
            described.append(Column(at, header, columns.key(at), role, field, owner, examples))
    return tuple(described)


def layout_found(outline: Outline, columns: Columns, judged: str, uses: Mapping[int, Use]) -> Layout:
    """The layout that was given, with every guess written into it. What is not understood stays unsaid."""
    heading, given, unpivot = outline.heading, outline.heading.layout, outline.unpivot
    beside = unpivot.used if unpivot else set()
    named = {name: tuple(key_of(outline.headers, at) for at in found) for name, found in columns.found.items()}
    named = {name: named[name] for name in (*FIELDS, *FURTHER_FIELDS) if named.get(name)}
    if judged in ("difference", "reading"):
        del named["result"]
    if columns.is_open("sample") and not any("sample" in use.fields for use in uses.values()):
        named["sample"] = ()
    row = heading.row if unpivot else min(outline.header_rows)
    # A crosstab's samples differ from file to file, and may be more or fewer.
    headers = [text for at, text in enumerate(heading.top.rows[row]) if given.shape != "crosstab" or at not in beside]
    return replace(
        columns.layout,
        headers=tuple(filter(None, headers)),
        header_row=row,
        columns={**given.columns, **named},
        constants=given.constants,
    )


def tell_of_rows(outline: Outline, body: Body, chosen: Filter, findings: Findings) -> None:
    """No row that may hold a result is passed over in silence."""
    is_given = outline.heading.layout.header_row and not outline.heading.guessed
    with_figures = [number for number, cells in outline.titles.items() if sum(cell[:1].isdigit() for cell in cells) > 1]
    numbering = [number for number, kind in outline.header_rows.items() if kind == "numbering"]
    used = outline.unpivot.numbers.values() if outline.unpivot else ()
    if skipped := sorted({*body.skipped, *numbering, *([] if is_given else with_figures)}.difference(used)):
        rows = [*skipped[:_MOST_LISTED], *["…"] * (len(skipped) > _MOST_LISTED)]
        findings.notices.append(Message("reading.rows_skipped", rows=rows))
    if chosen.dropped:
        findings.notices.append(Message("reading.rows_filtered", count=chosen.dropped))
