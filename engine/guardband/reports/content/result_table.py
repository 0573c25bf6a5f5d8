"""The columns and cells of a document's tables of results."""

from collections.abc import Sequence
from typing import Any, NamedTuple

from guardband.base.messages import say
from guardband.judging.decision import Decision, trace_of
from guardband.judging.labels import TOGETHER, beyond_limit, verdict_label, with_side
from guardband.reports.diagrams.zone_diagrams import FILLS

Data = dict[str, Any]

# In characters: the width of A4, a cell's margins, and a word so long that it may as well be broken.
_PAGE, _MARGINS, _LONGEST_WORD = 132, 2, 20
_BOLD, _SMALL = 1.15, 0.95
# One long text in so many may break, rather than take room from all the others.
_RARE = 10
_DIAGRAM = (17, 23)


class TableColumn(NamedTuple):
    """One column of a table of results.

    `name` is the key of a result's text; a shown input column is `shown`, with its place `at` among those.
    """

    name: str
    title: str
    at: int = 0

    def text(self, result: Data) -> str:
        text: str = result["shown"][self.at] if self.name == "shown" else result.get(self.name, "")
        return text


def _usual_length(texts: list[str]) -> int:
    lengths = sorted(map(len, texts), reverse=True)
    return lengths[len(lengths) // _RARE] if lengths else 0


def _widths(column: TableColumn, results: list[Data]) -> tuple[float, float]:
    """The least width, at which no word breaks, and the width at which hardly any text does."""
    if column.name == "diagram":
        return _DIAGRAM
    texts = [column.text(each) for each in results if not (each["in_words"] and column.name == "result")]
    weight = {"label": _BOLD, "method": _SMALL}.get(column.name, 1)
    word = max((len(word) for text in set(texts) for word in text.split()), default=0) * weight + 1.5 * (
        column.name == "label"
    )
    whole = _usual_length([text for text in texts if text]) * weight + {"parameter": 6}.get(column.name, 0)
    title = max(map(len, column.title.split()), default=0) * _BOLD
    least = min(_LONGEST_WORD, max(word, title, min(whole, 9)))
    return least + _MARGINS, max(least, min(whole, 3 * _LONGEST_WORD)) + _MARGINS


def fitted(columns: list[TableColumn], results: list[Data]) -> list[Data]:
    """Empty columns go, and so do the diagrams where a result would not fit one line beside them.

    `width` is a percentage, and `most` the length of the longest word that fits. `range` is for other pages.
    """
    always = ("shown", "result", "uncertainty")
    used = [each for each in columns if each.name in always or any(map(each.text, results))]
    widths = {column: _widths(column, results) for column in used}
    spanned = [column for column in used if column.name in ("result", "uncertainty")]
    longest = min(2 * _LONGEST_WORD, _usual_length([each["result"] for each in results if each["in_words"]]))
    if spanned and (lacking := longest + _MARGINS - sum(widths[each][1] for each in spanned)) > 0:
        widths[spanned[0]] = widths[spanned[0]][0], widths[spanned[0]][1] + lacking
    if sum(pair[column.name != "diagram"] for column, pair in widths.items()) > _PAGE:
        widths = {column: pair for column, pair in widths.items() if column.name != "diagram"}
    return [
        column._asdict() | {"range": pair, "width": round(100 * share, 1), "most": max(4, int(share * _PAGE))}
        for (column, pair), share in zip(widths.items(), shares(list(widths.values()), _PAGE), strict=True)
    ]


def shares(ranges: list[tuple[float, float]], room: float) -> list[float]:
    """Each column gets its least width, and the rest of the `room` goes to those whose text would break."""
    needed, wanted = map(sum, zip(*ranges, strict=True))
    granted = min(1, max(0, (room - needed) / (wanted - needed))) if wanted > needed else 0
    sizes = [least + granted * (most - least) for least, most in ranges]
    return [size / sum(sizes) for size in sizes]


def row_of(result: Data, columns: list[Data]) -> Data:
    """A result in words takes the uncertainty's cell too."""
    cells: list[Data] = []
    ground = "changed" if result["changed"] else ""
    for at, column in enumerate(columns):
        name = column["name"]
        if name == "uncertainty" and result["in_words"]:
            cells[-1] |= {"name": "words", "span": 2, "most": cells[-1]["most"] + column["most"]}
            continue
        cells.append(
            {
                "name": name,
                "text": TableColumn(name, "", column["at"]).text(result),
                "span": 1,
                "fill": result["verdict"] if name == "label" else ground,
                "marks": result["letter"] if name == "label" else "" if at else result["marks"],
                "most": column["most"],
            }
        )
    return {"row": result["row"], "cells": cells}


def text_table(titles: list[str], rows: Sequence[Sequence[str | Data]]) -> Data:
    """The columns and rows of a table of texts. A cell that is more than its `text` may have a `fill` and `marks`."""
    cells = [[{"text": cell} if isinstance(cell, str) else cell for cell in row] for row in rows]
    texts = [{"shown": [cell["text"] for cell in row], "in_words": False} for row in cells]
    columns = fitted([TableColumn("shown", title, at) for at, title in enumerate(titles)], texts)
    usual = {"name": "shown", "span": 1, "fill": "", "marks": ""}
    return {
        "columns": columns,
        "rows": [
            {
                "row": "",
                "cells": [usual | {"most": column["most"]} | cell for column, cell in zip(columns, row, strict=True)],
            }
            for row in cells
        ],
    }


# A result outside its limit that has no statement must stand out, without taking a verdict's colour.
CELL_FILLS = FILLS | {"none": "#ffffff", "beyond": "#f9dedc", "changed": "#dde9f8"}


def verdict_cell(decision: Decision, lang: str) -> tuple[str, str]:
    """The key of its fill, and its words. A verdict has the same name everywhere; only a class has its own."""
    if decision.reason == TOGETHER:
        return "none", say("report.together", lang)
    label, trace = verdict_label(decision.verdict, decision.kind, lang), trace_of(decision)
    if decision.kind == "statement":
        zone, applied = (trace.working.zone, trace.basis.applied) if trace else (None, None)
        return decision.verdict, (zone and applied and applied.rule.policy.classes[lang] and zone.term[lang]) or label
    fill = "beyond" if beyond_limit(decision) else "none" if decision.kind else decision.verdict
    return fill, with_side(label, decision, lang)
