"""How decisions are presented to people. None of it changes a decision, or reaches data outputs and records."""

from dataclasses import dataclass

from guardband.judging.job import Job
from guardband.messages import LANGUAGES, say
from guardband.problems import Place, did_you_mean, refusal
from guardband.quantities.names import fold
from guardband.workspace.letterhead import letterhead_of

ITEMS = ("sample", "point", "instrument")


@dataclass(frozen=True)
class Presentation:
    """`show` holds headers of input columns. `item` is one of `ITEMS`. With `round`, U gets two significant digits.

    What is left empty is settled by the letterhead, and then by the file.
    """

    show: tuple[str, ...] = ()
    item: str | None = None
    round: bool | None = None


def settled(asked: Presentation, job: Job) -> Presentation:
    """With nothing left open, and each header as the file spells it."""
    usual = letterhead_of(job.criteria.catalogue.root).annex
    offered = {fold(header): header for header in job.table.other_columns}
    for header in asked.show:
        if fold(header) not in offered:
            hint = did_you_mean(header, offered.values())
            raise refusal("report.no_such_column", Place(job.name), hint, header=header)
    if asked.item not in (None, *ITEMS):
        raise refusal("report.no_such_item", None, did_you_mean(str(asked.item), ITEMS), item=asked.item)
    wanted = map(fold, asked.show or usual.get("show", ()))
    return Presentation(
        show=tuple(dict.fromkeys(offered[header] for header in wanted if header in offered)),
        item=asked.item or _item_of(job) or usual.get("item", "sample"),
        round=usual.get("round", False) if asked.round is None else asked.round,
    )


def _item_of(job: Job) -> str:
    """A file that heads its samples "Measuring point" has said what they are."""
    headers = {fold(job.table.headers[at]) for at in job.table.sample_columns}
    return "point" if any(fold(say("report.item_point", lang)) in headers for lang in LANGUAGES) else ""
