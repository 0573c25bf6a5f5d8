"""What one document reports: the decisions that its reader may see, and how they are to be shown."""

import re
from dataclasses import dataclass
from functools import cached_property

from guardband.documents.issue import Issue, Stored
from guardband.documents.layouts import DocumentLayouts
from guardband.judging.decisions import Decision, trace_of
from guardband.judging.job import Job
from guardband.outputs.presentation import Presentation
from guardband.outputs.printed import as_printed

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
