"""The options for presenting decisions in a document. They never change a decision."""

from collections.abc import Sequence
from dataclasses import dataclass

from guardband.base.messages import LANGUAGES, say
from guardband.base.names import fold
from guardband.base.problems import Place, did_you_mean, refusal
from guardband.judging.decision import Decision, trace_of
from guardband.judging.job import Job
from guardband.tables.table import Table
from guardband.workspace.letterhead import letterhead_of

ITEMS = ("sample", "point", "instrument")
# The fields of a calibration table that are printed beside the error.
INPUTS = ("range", "nominal", "reading")


@dataclass(frozen=True)
class Presentation:
    """How a document presents its results.

    `show` holds headers of input columns. `item` is one of `ITEMS`. With `round`, U gets two significant digits.

    What is left empty is settled by the file and the letterhead.
    """

    show: tuple[str, ...] = ()
    item: str | None = None
    round: bool | None = None


def settled(asked: Presentation, job: Job, decisions: Sequence[Decision] = ()) -> Presentation:
    """With nothing left open, and each header as the file spells it."""
    usual = letterhead_of(job.criteria.catalogue.root).annex
    offered = {fold(header): header for header in job.table.other_columns}
    for header in asked.show:
        if fold(header) not in offered:
            hint = did_you_mean(header, offered.values())
            raise refusal("report.no_such_column", Place(job.name), hint, header=header)
    if asked.item not in (None, *ITEMS):
        raise refusal("report.no_such_item", None, did_you_mean(str(asked.item), ITEMS), item=asked.item)
    # A column that chose a limit or a rule is needed to understand the verdict. A calibration prints its own.
    wanted = map(fold, (*(asked.show or usual.get("show", ())), *job.criteria.headers))
    own = {job.table.headers[at] for at in job.table.columns.values()} if job.table.calibration else set()
    found = dict.fromkeys(offered[header] for header in wanted if header in offered)
    return Presentation(
        show=tuple(header for header in found if header not in own),
        item=asked.item or _item_of(job, decisions) or usual.get("item", "sample"),
        round=usual.get("round", False) if asked.round is None else asked.round,
    )


def columns_printed(presentation: Presentation, job: Job) -> list[str]:
    """The headers of the further columns that a document prints: those shown, and a calibration's own."""
    table = job.table
    own = (table.headers[table.columns[name]] for name in INPUTS if name in table.columns)
    return [*presentation.show, *(header for header in own if header in table.other_columns)]


def names_points(header: str) -> bool:
    """Whether a header has the word by which documents, in any language, call a point."""
    return any(fold(say("report.point", lang)) in map(fold, header.split()) for lang in LANGUAGES)


def samples_are_points(table: Table) -> bool:
    return any(names_points(table.headers[at]) for at in table.sample_columns)


def _item_of(job: Job, decisions: Sequence[Decision]) -> str:
    """A sample with a tolerance around its declared content is no instrument, so that alone does not make one."""
    table, traces = job.table, list(filter(None, map(trace_of, decisions)))
    headers = {fold(table.headers[at]) for at in table.sample_columns}
    of_points = any(fold(say("report.item_point", lang)) in headers for lang in LANGUAGES)
    around_nominal = traces and all(trace.basis.requirement.nominal is not None for trace in traces)
    if table.calibration or (around_nominal and (of_points or not headers)):
        return "instrument"
    return "point" if of_points else ""
