"""A job at a terminal: a line for each result, and the totals."""

from functools import partial
from itertools import islice

from click import style

from guardband.base.messages import say
from guardband.judging.decisions import Decision
from guardband.judging.job import Job
from guardband.outputs.formats import Format, line_by_line
from guardband.outputs.labels import TOGETHER, cells, counts, note_text, verdict_label, with_side
from guardband.outputs.printed import as_printed
from guardband.outputs.streaming import Summary
from guardband.outputs.terminal import WIDTH, coloured, fit, paragraph, table_head, table_row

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

    def line(judged: Decision) -> bytes:
        decision = printed(judged)
        text = table_row(texts(decision), widths, decision.verdict if colour else None) + "\n"
        if statements or decision.verdict == "error":
            words = paragraph(decision.statement, indent)
            text += (style(words, dim=True) if colour else words) + "\n" + "\n" * statements
        return text.encode(errors="replace")

    return Format(line_by_line(line), table_head(head, widths, colour) + "\n")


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
