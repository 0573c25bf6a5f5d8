"""A comparison as blocks, the same for the terminal, the workbench, the page and the PDF."""

from collections.abc import Iterator
from typing import Any

from guardband.audit.diff.comparison import Compared, Comparison, Move
from guardband.audit.diff.opening import capitalised
from guardband.base.messages import say
from guardband.judging.labels import approval_text, period
from guardband.reports.content.blocks import Block, block, heading
from guardband.reports.content.report_facts import check_code
from guardband.reports.content.result_table import text_table
from guardband.reports.content.rule_blocks import coloured_cell, figure, note, paragraphs
from guardband.reports.diagrams.zone_strips import change_diagram

Content = dict[str, Any]
Rows = list[list[str | Block]]
_IN_APPENDIX = ("rule", "verdict", "metadata")


def comparison_blocks(comparison: Comparison, content: Content, most_rows: int | None = None) -> Content:
    """The `blocks` that an auditor reads, and the parts of the `appendix`, each with its own."""
    lang, moves = comparison.lang, comparison._gist.moves
    tables = {each["name"]: each for each in content["tables"]}
    blocks = [
        block("conclusion", title=say("diff.what_changed", lang), text=content["what_changed"]),
        *([block("conclusion", title=say("diff.effect", lang), text=content["effect"])] if comparison.differs else []),
        *note(content["legend"]),
        _editions(comparison._sides, lang),
        *figure(change_diagram(moves, lang), say("diff.picture", lang)),
        *_examples([move for move in moves if move.probe], lang),
        *(_limits(comparison, tables.pop("limits")) if "limits" in tables else ()),
    ]
    for name, table in tables.items():
        blocks += [] if name in _IN_APPENDIX else [heading(3, table["title"]), _side_by_side(table, lang)]
    blocks += [*note(content["elsewhere"]), *_rows(comparison, content, most_rows), *note(content["scope"])]
    appendix = [
        {"name": name, "title": table["title"], "blocks": [_side_by_side(table, lang)]}
        for name, table in tables.items()
        if name in _IN_APPENDIX
    ]
    return {"blocks": blocks, "appendix": appendix, "appendix_title": say("diff.appendix", lang)}


def _sides(lang: str) -> list[str]:
    return [say("diff.before", lang), say("diff.after", lang)]


def _editions(sides: tuple[Compared, Compared], lang: str) -> Block:
    rows = []
    for when, side in zip(_sides(lang), sides, strict=True):
        document = side.document
        name = (
            say("terms.edition_of", lang, id=document.id, edition=document.edition) if document.edition else side.name
        )
        dates = period(document.valid_from, document.valid_until, lang) or say("diff.no_dates", lang)
        title = f"{side.title[lang]} ({name})" if side.title[lang] else name
        rows.append([when, title, approval_text(document, lang), dates, check_code(document.digest)])
    titles = ["", *(say(key, lang) for key in ("terms.title", "terms.status", "terms.validity", "control.check_code"))]
    return block("table", name="editions", title=say("diff.editions", lang), **text_table(titles, rows))


def _examples(moves: list[Move], lang: str) -> list[Block]:
    rows: Rows = [
        [capitalised(each.cause), each.example, coloured_cell(*each.before), coloured_cell(*each.after)]
        for each in moves
    ]
    titles = [say("diff.cause", lang), say("diff.an_example", lang), *_sides(lang)]
    return (
        [block("table", name="examples", title=say("diff.examples", lang), **text_table(titles, rows))] if rows else []
    )


def _limits(comparison: Comparison, table: Content) -> Iterator[Block]:
    lang, lines, day = comparison.lang, table["lines"], comparison._sides[1].document.valid_from
    before, after = _sides(lang)
    after = f"{after} ({period(day, None, lang)})" if day else after
    titles = [say("terms.parameter", lang), before, after, say("diff.limit_effect", lang), say("diff.an_example", lang)]
    rows = [[each["subject"], *_pair(each), each["effect"], each["example"] or "–"] for each in lines]
    yield heading(3, table["title"])
    yield block("table", name="limits", title=table["title"], **text_table(titles, rows))
    yield from note(say("diff.limit_examples", lang) if any(each["example"] for each in lines) else "")


def _pair(line: Content) -> list[Block]:
    """The old and the new. A verdict has its own colour, and a text has what differs marked."""
    cells: list[Block] = []
    for side, verdict in zip(("old", "new"), line["verdicts"] or (None, None), strict=True):
        text = "".join(piece["text"] for piece in line[side]) or line["remark"] or "–"
        marks = {"pieces": line[side], "side": side} if line["old"] and line["new"] else {}
        cells.append(coloured_cell(verdict, text) if verdict else {"text": text, **marks})
    return cells


def _side_by_side(table: Content, lang: str) -> Block:
    rows: Rows = [
        [". ".join(filter(None, (each["subject"], each["example"]))), *_pair(each)] for each in table["lines"]
    ]
    return block("table", name=table["name"], title=table["title"], **text_table(["", *_sides(lang)], rows))


def _rows(comparison: Comparison, content: Content, most: int | None) -> Iterator[Block]:
    """An issued report's number comes with its `position` in the register, for a page to link to."""
    if not content["rows_title"]:
        return
    yield heading(3, content["rows_title"])
    yield from paragraphs(*content["notices"])
    rows = []
    for row, texts in zip((comparison.rows or ())[:most], content["rows"], strict=False):
        cells = [{"text": text} for text in texts[:-2]]
        if row.number is not None:
            cells[1]["position"] = row._position
        rows.append(cells + [coloured_cell(each.verdict, text) for each, text in zip(row, texts[-2:], strict=True)])
    yield from (
        [block("table", name="rows", title=content["rows_title"], **text_table(content["rows_head"], rows))]
        if rows
        else []
    )
