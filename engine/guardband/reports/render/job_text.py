"""A job's decisions and totals as text for a terminal."""

import re
from collections.abc import Iterator
from functools import partial
from itertools import islice
from typing import Any

from click import style

from guardband.base.messages import say
from guardband.judging.decision import Decision
from guardband.judging.job import Job
from guardband.judging.labels import TOGETHER, cells, counts, note_text, verdict_label, with_side
from guardband.reports.printed_figures import as_printed
from guardband.reports.render.terminal import WIDTH, coloured, fit, paragraph, table_head, table_row
from guardband.reports.stream import Format, Summary

_ROWS_MEASURED = 300


def table_format(job: Job, colour: bool, statements: bool = True, *, two_digits: bool = False) -> Format:
    """A line for each result. The first rows set the columns' widths, so that the rest can stream."""
    lang, printed = job.lang, partial(as_printed, table=job.table, two_digits=two_digits)

    def texts(decision: Decision) -> list[str]:
        shown = cells(decision, lang)
        kind = TOGETHER if decision.reason == TOGETHER else decision.kind
        names = (str(decision.row or ""), decision.sample or "", decision.parameter or "")
        return [
            *names,
            shown["measurement"],
            shown["limit"],
            with_side(verdict_label(decision.verdict, kind, lang), decision, lang),
        ]

    head = [say(f"terms.{name}", lang) for name in ("row", "sample", "parameter", "result", "limit_short", "verdict")]
    head[1:3] = [
        title if field in job.table.columns or field in job.table.layout.constants else ""
        for title, field in zip(head[1:3], ("sample", "parameter"), strict=True)
    ]
    widest_verdict = verdict_label("conditional_fail", None, lang) if job.table.count > _ROWS_MEASURED else ""
    last = [str(job.table.count + 1000), "", "", "", "", widest_verdict]
    widths = fit([head, last, *map(texts, map(printed, islice(job, _ROWS_MEASURED)))])
    indent = " " * (widths[0] + 2)

    def line(judged: Decision) -> str:
        decision = printed(judged)
        text = table_row(texts(decision), widths, decision.verdict if colour else None) + "\n"
        if statements or decision.verdict == "error":
            words = paragraph(decision.statement, indent)
            text += (style(words, dim=True) if colour else words) + "\n" + "\n" * statements
        return text

    return Format(lambda decisions: [line(each) for each in decisions], table_head(head, widths, colour) + "\n")


def summary_text(job: Job, summary: Summary) -> str:
    lang = job.lang
    policies = [each.rule.policy for each in job.criteria.rules]
    lines = []
    for code, number in summary.notes.most_common():
        policy = next((each for each in policies if any(note.code == code for note in each.notes)), None)
        lines.append(paragraph(say("cli.note_count", lang, count=number, note=note_text(code, policy, lang)), "  ", ""))
    line = say("cli.total", lang, count=summary.verdicts.total())
    length = len(line)
    for verdict, _, label, number in counts(summary.verdicts, lang):
        item = f"{label}: {number}"
        line, length = (line + "\n", 0) if length + len(item) + 3 > WIDTH else (line, length)
        line, length = f"{line}   {coloured(item, verdict)}", length + len(item) + 3
    return "\n".join([*lines, line])


Block = dict[str, Any]
_SECTIONS = ("samples", "statements", "opinions", "rules")
_MARK = re.compile(r"^([0-9]+|[a-z]{1,3})\)")
_JOINED = ("uncertainty", "diagram")


def _texts(row: Block) -> list[str]:
    """A result has its uncertainty in the same cell, which saves a narrow screen a column."""
    texts = [row["row"]]
    for cell in row["cells"]:
        text = cell["text"] + (f" [{cell['marks']}]" if cell["marks"] else "")
        if cell["name"] in _JOINED:
            texts[-1] = f"{texts[-1]} {text}".strip()
        else:
            texts.append(text)
    return texts


def _head(table: Block, words: dict[str, str]) -> list[str]:
    titles = (
        words["limit_short"] if column["title"] == words["limit"] else column["title"]
        for column in table["columns"]
        if column["name"] not in _JOINED
    )
    return [words["row"], *titles]


def _table(table: Block, head: list[str], widths: list[int], colour: bool) -> str:
    rows = (table_row(_texts(row), widths, row["cells"][-1]["fill"] if colour else None) for row in table["rows"])
    return "\n".join([table_head(head, widths, colour), *rows])


def annex_text(content: dict[str, Any], colour: bool, mark: str = "") -> Iterator[str]:
    """A block at a time, each with its line end. The content must have no diagrams."""
    blocks = [block for block in content["blocks"] if block["section"] in _SECTIONS]
    tables = [block for block in blocks if block["kind"] == "table"]
    head = _head(tables[0], content["words"])
    widths = fit([head, *(_texts(row) for table in tables for row in table["rows"])])

    def strong(text: str) -> str:
        return style(text, bold=True) if colour else text

    if mark:
        yield strong(paragraph(mark)) + "\n\n"
    for at, block in enumerate(blocks):
        match block["kind"]:
            case "heading":
                title = paragraph("   ".join(filter(None, (block["text"], block["detail"]))))
                yield "\n" * bool(at) + "\n" * bool(at and block["level"] == 2) + strong(title) + "\n"
            case "table":
                yield _table(block, head, widths, colour) + "\n"
            case "note":
                yield "".join(paragraph(_MARK.sub(r"[\1]", line), "    ", "") + "\n" for line in block["lines"])
            case "list":
                yield "".join(paragraph(_MARK.sub(r"[\1]", item), "    ", "") + "\n" for item in block["items"])
            case "text":
                yield paragraph(block["text"]) + "\n"
            case "conclusion":
                yield strong(paragraph(f"{block['title']} {block['text']}")) + "\n\n"
    yield "\n"
