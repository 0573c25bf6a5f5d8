"""What one document is made from: the decisions, their presentation, and the facts of its issue."""

import datetime
import json
from collections.abc import Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from operator import itemgetter
from typing import Any

from guardband.base.messages import DOCUMENT, say
from guardband.judging.decision import Decision, trace_of
from guardband.judging.job import Job
from guardband.judging.pairs import paired
from guardband.reports.presentation import Presentation
from guardband.reports.printed_figures import as_printed
from guardband.reports.render.document_templates import DocumentTemplates

# A decision as `Decision.to_dict` gives it, and as a record keeps it.
Stored = Mapping[str, Any]
# What a client reads of a decision. Its row is not among them, so sorting the file changes nothing.
_READ = (
    "result", "uncertainty", "k", "unit", "limit", "requirement", "verdict", "kind", "outcome", "reason", "date",
    "policy", "edition", "settings",
)  # fmt: skip
_MOST_RESULTS = 0.8


@dataclass(frozen=True)
class AmendedResult:
    """One result that an amendment changed, added or took out (ISO/IEC 17025 7.8.8).

    `position` counts the new report's decisions from 0, and is None for a result that was taken out.

    `before` is the original's decision, and is None for a result that was added.
    """

    position: int | None
    before: Stored | None


@dataclass(frozen=True)
class Issue:
    """The facts that make a document an issued report: its number, date and signers (ISO/IEC 17025 7.8.2.1).

    `by` authorises the statements. `amends` is the original's number. `accepted` holds the codes of doubts.
    `renamed` has the old and the new name of each sample that an amendment names otherwise, and
    `changed_details` the key, the old text and the new of each detail that it changes. Where the original
    `was_for_another_client`, nothing that it said to that client is printed.
    """

    number: str
    date: datetime.date
    by: str
    opinions_by: str = ""
    client: str = ""
    amends: str = ""
    reason: str = ""
    changed: tuple[AmendedResult, ...] = ()
    client_changed: bool = False
    accepted: tuple[str, ...] = ()
    renamed: tuple[tuple[str, str], ...] = ()
    was_for_another_client: bool = False
    changed_details: tuple[tuple[str, str, str], ...] = ()


def renamed_samples(original: Iterable[Stored], amended: Iterable[Stored]) -> dict[str, str]:
    """New names by old: where one sample went and one came, and most of their results are the same."""

    def by_sample(decisions: Iterable[Stored]) -> dict[str, set[tuple[str, str]]]:
        found: dict[str, set[tuple[str, str]]] = {}
        for each in (each for each in decisions if each["sample"]):
            found.setdefault(each["sample"], set()).add((each["parameter"], each["result"]))
        return found

    before, after, renamed = by_sample(original), by_sample(amended), dict[str, str]()
    pairs = [
        (len(before[old] & after[new]) / len(before[old] | after[new]), old, new)
        for old in before.keys() - after.keys()
        for new in after.keys() - before.keys()
    ]
    for share, old, new in sorted(pairs, key=lambda pair: (-pair[0], pair[1:])):
        if share > _MOST_RESULTS and old not in renamed and new not in renamed.values():
            renamed[old] = new
    return renamed


def changes_between(
    original: Iterable[Stored], amended: Iterable[Stored], shown: Sequence[str] = ()
) -> tuple[AmendedResult, ...]:
    """Results are paired by sample and parameter: the unchanged ones first, then the rest in order.

    `shown` are the headers of the further columns that the report prints.
    """

    def result(numbered: tuple[int, Stored]) -> Hashable:
        return numbered[1]["sample"], numbered[1]["parameter"]

    def as_read(numbered: tuple[int, Stored]) -> Hashable:
        each = numbered[1]
        cells = [each.get("extra", {}).get(header, "").strip() for header in shown]
        return result(numbered), json.dumps([*map(each.get, _READ), *cells], sort_keys=True)

    left = [pair for pair in paired(enumerate(original), enumerate(amended), as_read) if not all(pair)]
    before, after = (sorted(filter(None, (pair[side] for pair in left)), key=itemgetter(0)) for side in (0, 1))
    changes = [
        AmendedResult(new[0] if new else None, old[1] if old else None) for old, new in paired(before, after, result)
    ]
    return tuple(sorted(changes, key=lambda change: (change.position is None, change.position or 0)))


@dataclass(frozen=True)
class Report:
    """The decisions that one document reports, as they are to be printed.

    `judged` are all the job's decisions, unrounded. `record` is the record's digest.
    """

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
    def layouts(self) -> DocumentTemplates:
        return DocumentTemplates(self.job.criteria.catalogue.root)

    @cached_property
    def details(self) -> dict[str, str]:
        """Those that do not come from the file's columns. An annex has none."""
        if not self.presentation.is_report:
            return {}
        usual = {name: text[self.lang] for name, text in self.layouts.laboratory.details.items()}
        contract = self.job.criteria.contract
        return usual | (contract.details if contract else {}) | dict(self.presentation.details)

    def say(self, key: str, **arguments: object) -> str:
        """A text of `report` that calls the document by its name: an annex, a report or a certificate."""
        name = ("certificate" if self.is_calibration else "report") if self.presentation.is_report else "annex"
        return say(f"report.{name}_{key}", self.lang, **arguments)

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
        """They may quote any row of the file, so a document that is for one client has none."""
        if self.issue or self.job.criteria.request.samples:
            return []
        return [notice.text(self.lang, DOCUMENT) for notice in self.job.notices]

    @cached_property
    def originals(self) -> dict[int, Stored | None]:
        """By the id of each decision that an amendment changed: the original's, or None for one that it added."""
        changes = self.issue.changed if self.issue and not self.issue.was_for_another_client else ()
        return {id(self.printed[each.position]): each.before for each in changes if each.position is not None}
