"""What would be amiss with a document, found before it is made."""

from collections.abc import Iterator
from functools import partial
from typing import NamedTuple

from guardband.audit.check.conclusion_checks import confused_verdicts
from guardband.base.messages import Message
from guardband.base.storage import shown_path
from guardband.judging.samples.conclusions import samples_of
from guardband.reports.content.details import missing_details, unused_details
from guardband.reports.presentation import columns_printed
from guardband.reports.render.glyphs import unprintable
from guardband.reports.report import Report

_MOST_QUOTED = 5


class DocumentFault(NamedTuple):
    """One fault. It `is_false` if the document would say what is not so."""

    message: Message
    hint: Message | None = None
    is_false: bool = False


def document_faults(report: Report, client: str, *typed: str) -> Iterator[DocumentFault]:
    """`typed` are the further texts that the document will print, such as its signers' names."""
    name = f"conclusion.{report.lang}.j2"
    verdicts = {each for sample in samples_of(report.printed) for each in (sample.verdict, f"opinion_{sample.opinion}")}
    for verdict, message in confused_verdicts(partial(report.layouts.render, name)):
        yield DocumentFault(
            message, Message("report.in_file", file=shown_path(report.layouts.files[name])), verdict in verdicts
        )
    if report.presentation.is_report and (missing := missing_details(report, client)):
        yield DocumentFault(Message("details.details_missing", names=missing), Message("details.how_to_give"))
    if unused := unused_details(report):
        yield DocumentFault(Message("details.details_unused", names=unused))
    texts = [*_printed_texts(report), client, *typed]
    if characters := unprintable(texts):
        quoted = [_with_boxes(text, characters) for text in texts if not set(text).isdisjoint(characters)][
            :_MOST_QUOTED
        ]
        yield DocumentFault(
            Message("report.unprintable", characters=[f"U+{ord(each):04X}" for each in characters], texts=quoted)
        )


def _with_boxes(text: str, characters: list[str]) -> str:
    return "".join("□" if each in characters else each for each in text[:80])


def _printed_texts(report: Report) -> list[str]:
    headers, head = columns_printed(report.presentation, report.job), report.layouts.letterhead(report.lang)
    texts = [head["laboratory"], *head["lines"], *report.details.values(), report.presentation.annex_to, *headers]
    for each in report.decisions:
        texts += [
            each.sample,
            each.parameter,
            each.result,
            each.unit,
            each.limit,
            each.requirement,
            *map(each.extra.get, headers),
        ]
    return list(dict.fromkeys(filter(None, texts)))
