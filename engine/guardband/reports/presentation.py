"""The options for presenting decisions in a document. They never change a decision."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, fields, replace
from typing import Any

from guardband.base.messages import LANGUAGES, say
from guardband.base.names import fold
from guardband.base.problems import Place, did_you_mean, one_of, refusal
from guardband.judging.decision import Decision, trace_of
from guardband.judging.job import Job
from guardband.tables.table import Table
from guardband.workspace.letterhead import letterhead_of

FORMS = ("annex", "report")
# What a test report tells beside its results: of the whole job, and of each item.
JOB_DETAILS = ("client_address", "location", "conditions", "traceability", "reviewed_by")
ITEM_DETAILS = (
    "description", "place", "condition", "sampled_on", "sampled_by", "sampling_method", "received_on", "tested_on",
    "deviations", "remarks",
)  # fmt: skip
# `method` serves for the results that have none, and `from_client` lists the details that the client gave.
DETAILS = (*JOB_DETAILS, *ITEM_DETAILS, "method", "from_client")
ITEMS = ("sample", "point", "instrument")
# The fields of a calibration table that are printed beside the error.
INPUTS = ("range", "nominal", "reading")


@dataclass(frozen=True)
class Presentation:
    """How a document presents its results.

    `show` holds headers of input columns. `item` is one of `ITEMS`. With `round`, U gets two significant digits.
    `form` is one of `FORMS`, and `annex_to` the number of the report that an annex belongs to. `details` has texts by
    the names in `DETAILS`.

    What is left empty is settled by the file and the letterhead.
    """

    show: tuple[str, ...] = ()
    item: str | None = None
    round: bool | None = None
    form: str | None = None
    annex_to: str | None = None
    side_by_side: bool = False
    details: Mapping[str, str] = field(default_factory=dict)

    @property
    def is_report(self) -> bool:
        """Whether the document is a whole test report or certificate, and no annex to one."""
        return self.form == "report"


def presentation_from(options: dict[str, Any]) -> Presentation:
    """Takes its own out of a command's or a function's `options`."""
    given = {each.name: value for each in fields(Presentation) if (value := options.pop(each.name, None)) is not None}
    show = given.get("show", ())
    given["show"] = (show,) if isinstance(show, str) else tuple(show)
    given["details"] = {name: " ".join(str(text).split()) for name, text in given.get("details", {}).items()}
    return Presentation(**given)


def refuse_contradictions(asked: Presentation) -> None:
    one_of("form", asked.form or "annex", FORMS)
    if asked.annex_to is not None and (asked.is_report or not asked.annex_to.strip()):
        raise refusal("report.annex_to_needs_annex")
    for name in (*asked.details, *asked.details.get("from_client", "").replace(",", " ").split()):
        if name not in DETAILS:
            raise refusal("details.no_such_detail", None, did_you_mean(name, DETAILS), name=name)


def settled(asked: Presentation, job: Job, decisions: Sequence[Decision] = ()) -> Presentation:
    """With nothing left open, and each header as the file spells it."""
    refuse_contradictions(asked)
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
    if asked.is_report:
        own |= set(job.table.layout.describes.values())
    return replace(
        asked,
        show=tuple(header for header in found if header not in own),
        item=asked.item or _item_of(job, decisions) or usual.get("item", "sample"),
        round=usual.get("round", False) if asked.round is None else asked.round,
    )


def columns_printed(presentation: Presentation, job: Job) -> list[str]:
    """The headers of the further columns that a document prints: those shown, and a calibration's own."""
    table = job.table
    own = (table.headers[table.columns[name]] for name in INPUTS if name in table.columns)
    described = [header for what, header in table.layout.describes.items() if presentation.is_report]
    return [*presentation.show, *(header for header in (*own, *described) if header in table.other_columns)]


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
