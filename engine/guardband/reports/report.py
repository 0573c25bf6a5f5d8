"""What makes a document an issued report (ISO/IEC 17025 7.8.2.1), and what an amendment changed (7.8.8)."""

import datetime
import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from guardband.judging.decision import Decision, trace_of
from guardband.judging.job import Job
from guardband.reports.presentation import Presentation
from guardband.reports.printed_figures import as_printed
from guardband.reports.render.document_templates import DocumentLayouts

# A decision as `Decision.to_dict` gives it, and as a record keeps it.
Stored = Mapping[str, Any]
# What a client reads of a decision. Its row is not among them, so sorting the file changes nothing.
_READ = (
    "result", "uncertainty", "k", "unit", "limit", "requirement", "verdict", "kind", "outcome", "reason", "date",
    "policy", "edition", "settings",
)  # fmt: skip


@dataclass(frozen=True)
class Change:
    """`position` counts the new report's decisions from 0, and is None for a result that was taken out.

    `before` is the original's decision, and is None for a result that was added.
    """

    position: int | None
    before: Stored | None


@dataclass(frozen=True)
class Issue:
    """`by` authorises the statements. `amends` is the original's number. `accepted` holds the codes of doubts."""

    number: str
    date: datetime.date
    by: str
    opinions_by: str = ""
    client: str = ""
    amends: str = ""
    reason: str = ""
    changed: tuple[Change, ...] = ()
    client_changed: bool = False
    accepted: tuple[str, ...] = ()


def changes_between(
    original: Iterable[Stored], amended: Iterable[Stored], shown: Sequence[str] = ()
) -> tuple[Change, ...]:
    """Results are paired by sample and parameter: the unchanged ones first, then the rest in order.

    `shown` are the headers of the further columns that the report prints.
    """

    def read(each: Stored) -> list[object]:
        return [*map(each.get, _READ), *(each.get("extra", {}).get(header, "").strip() for header in shown)]

    unpaired: dict[object, list[Stored]] = {}
    for old in original:
        unpaired.setdefault((old["sample"], old["parameter"]), []).append(old)
    differing = []
    for position, new in enumerate(amended):
        namesakes, now = unpaired.get((new["sample"], new["parameter"]), []), read(new)
        same = next((old for old in namesakes if read(old) == now), None)
        if same is None:
            differing.append((position, namesakes))
        else:
            namesakes.remove(same)
    changes = [Change(position, namesakes.pop(0) if namesakes else None) for position, namesakes in differing]
    return (*changes, *(Change(None, old) for namesakes in unpaired.values() for old in namesakes))


_SENTENCE_END = re.compile(r"(?<=\.) ")
# An option, or a key of a layout.
_OPTION = re.compile(r"(?:^|[ (])--[a-z]|[“„](?:ignore|words)”|\b(?:only|skip): \{")


@dataclass(frozen=True)
class Report:
    """`judged` are all the job's decisions, unrounded. `record` is the record's digest."""

    job: Job
    judged: list[Decision]
    presentation: Presentation
    issue: Issue | None = None
    record: str | None = None

    @property
    def lang(self) -> str:
        return self.job.lang

    @cached_property
    def is_calibration(self) -> bool:
        """Whether its results are an instrument's errors, or readings that are judged around nominal values."""
        nominals = (trace.basis.requirement.nominal for trace in map(trace_of, self.judged) if trace)
        has_errors = self.job.table.calibration or any(nominal is not None for nominal in nominals)
        return self.presentation.item == "instrument" and has_errors

    @cached_property
    def layouts(self) -> DocumentLayouts:
        return DocumentLayouts(self.job.criteria.catalogue.root)

    @cached_property
    def printed(self) -> list[Decision]:
        """`judged`, with their figures as they are printed."""
        table, two_digits = self.job.table, bool(self.presentation.round)
        return [as_printed(decision, table, two_digits=two_digits) for decision in self.judged]

    def shows(self, decision: Decision) -> bool:
        """Where samples were chosen, a row that may belong to them holds back their conclusions, but is not shown."""
        chosen = self.job.criteria.request.samples
        return not chosen or decision.sample in chosen

    @cached_property
    def decisions(self) -> list[Decision]:
        return list(filter(self.shows, self.printed))

    @property
    def notices(self) -> list[str]:
        """They may quote any row of the file. Their advice on options is for the terminal alone."""
        if self.issue or self.job.criteria.request.samples:
            return []
        texts = (_SENTENCE_END.split(notice.text(self.lang)) for notice in self.job.notices)
        return [" ".join([first, *(each for each in rest if not _OPTION.search(each))]) for first, *rest in texts]

    @cached_property
    def originals(self) -> dict[int, Stored | None]:
        """By the id of each decision that an amendment changed: the original's, or None for one that it added."""
        changes = self.issue.changed if self.issue else ()
        return {id(self.printed[each.position]): each.before for each in changes if each.position is not None}
