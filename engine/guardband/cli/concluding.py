"""What `evaluate --conclusions` writes."""

import json
from collections.abc import Iterator
from dataclasses import fields
from pathlib import Path

import click

from guardband.base.messages import say
from guardband.base.storage import atomic
from guardband.documents.conclusions import Conclusion, conclusions_of
from guardband.judging.job import Job
from guardband.outputs.csv_lines import csv_line
from guardband.outputs.labels import verdict_label
from guardband.outputs.streaming import Summary
from guardband.outputs.terminal import coloured, harmless, paragraph
from guardband.saving import format_of, protect


def write_conclusions(job: Job, form: str | None, output: Path | None, item: str | None) -> Summary:
    summary = Summary()
    conclusions = conclusions_of(job, lambda decisions: summary.add(Summary.of(decisions)), item)
    if output is None:
        for text in _texts(job, conclusions, form or "table"):
            click.echo(text, nl=False)
        return summary
    form = format_of(output, ("csv", "json", "jsonl"))
    protect(output, job.source, *(each.path for each in job.criteria.specifications.values()))
    with atomic(output) as file:
        file.write("\ufeff".encode() if form == "csv" else b"")
        file.writelines(text.encode(errors="replace") for text in _texts(job, conclusions, form))
    return summary


def _texts(job: Job, conclusions: Iterator[Conclusion], form: str) -> Iterator[str]:
    lang = job.lang
    if form == "table":
        for each in conclusions:
            name, label = (
                harmless(each.sample or say("report.no_sample", lang)),
                verdict_label(each.verdict, None, lang),
            )
            yield f"{name}: {coloured(label, each.verdict)}\n{paragraph(each.statement, '  ')}\n\n"
    elif form == "csv":
        yield csv_line(job.table, lang, [field.name for field in fields(Conclusion)])
        yield from (csv_line(job.table, lang, each.to_dict().values()) for each in conclusions)
    elif form == "jsonl":
        yield from (json.dumps(each.to_dict()) + "\n" for each in conclusions)
    else:
        for at, each in enumerate(conclusions):
            yield ("[\n" if not at else ",\n") + json.dumps(each.to_dict(), ensure_ascii=False)
        yield "\n]\n"
