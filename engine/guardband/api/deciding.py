"""Deciding one result, or a file of them."""

import datetime
import os
from collections.abc import Iterable, Iterator, Mapping
from pathlib import Path
from typing import TYPE_CHECKING, BinaryIO

from guardband.api.arguments import Figure, Name, Settings, make_request, open_catalogue
from guardband.base.decimal_context import each_isolated, isolated
from guardband.core.formulas.operators import write_value
from guardband.core.quantities.numerals import settled
from guardband.judging.criteria import Criteria
from guardband.judging.deciding import decide_one
from guardband.judging.decisions import Decision
from guardband.judging.job import Job

if TYPE_CHECKING:
    from guardband.documents.conclusions import Conclusion
    from guardband.outputs.explanation import Step


def decide(
    *,
    result: Figure,
    policy: Name | None = None,
    uncertainty: Figure | None = None,
    limit: Figure | None = None,
    k: Figure | None = None,
    dof: Figure | None = None,
    unit: str | None = None,
    limit_unit: str | None = None,
    loq: Figure | None = None,
    ulq: Figure | None = None,
    loq_uncertainty: Figure | None = None,
    ulq_uncertainty: Figure | None = None,
    parameter: str | None = None,
    sample: str | None = None,
    requirement: str | None = None,
    extra: Mapping[str, str] | None = None,
    contract: Name | None = None,
    limits: Name | None = None,
    date: datetime.date | str | None = None,
    settings: Settings | None = None,
    decimal_mark: str | None = None,
    lang: str | None = None,
    workspace: Name | None = None,
) -> Decision:
    """Decide one result. A value that cannot be read gives the verdict `error`; `extra` holds further columns."""
    request = make_request(
        policy=policy,
        contract=contract,
        limits=limits,
        date=date,
        settings=settings,
        decimal_mark=decimal_mark,
        lang=lang,
    )
    given = {
        "result": "" if result is None else result, "uncertainty": uncertainty, "limit": limit, "k": k, "dof": dof,
        "unit": unit, "limit_unit": limit_unit, "loq": loq, "ulq": ulq, "loq_uncertainty": loq_uncertainty,
        "ulq_uncertainty": ulq_uncertainty, "parameter": parameter, "sample": sample, "requirement": requirement,
    }  # fmt: skip
    fields = {
        name: value if isinstance(value, str) else settled(write_value(value))
        for name, value in given.items()
        if value is not None
    }
    return decide_one(Criteria(request, open_catalogue(workspace)), fields, extra)


class Evaluation:
    """The decisions on a file, worked out as they are iterated over, in the file's order; calculated results last."""

    def __init__(self, job: Job) -> None:
        self._job = job
        self.warnings: list[str] = []

    def __iter__(self) -> Iterator[Decision]:
        return each_isolated(self._job)

    @isolated
    def __len__(self) -> int:
        return self._job.count()

    @property
    @isolated
    def notices(self) -> list[str]:
        """Whatever was passed over or guessed in reading the file. Show these to the user."""
        return [notice.text(self._job.lang) for notice in self._job.notices]

    @isolated
    def conclusions(self) -> list["Conclusion"]:
        """The conclusion on each sample, in the order of their first rows."""
        from guardband.documents.conclusions import conclusions_of

        return list(conclusions_of(self._job))

    @isolated
    def save(
        self,
        output: Name | None = None,
        *,
        record: Name | None = None,
        show: Iterable[str] = (),
        item: str | None = None,
        round: bool | None = None,
    ) -> str | None:
        """Write an output, whose extension gives its format, a record, or both. Returns the record's digest.

        `show`, `item` and `round` present a document as the options of those names do. What is amiss with the
        document is then in `warnings`.
        """
        from guardband.outputs.presentation import Presentation
        from guardband.saving import Output

        headers = (show,) if isinstance(show, str) else tuple(show)
        writer = Output(self._job, presentation=Presentation(headers, item, round))
        record_path = None if record is None else Path(record)
        if output is None:
            with writer.recording(record_path):
                pass
        else:
            writer.save(Path(output), record_path)
        self.warnings = [warning.text(self._job.lang) for warning in writer.warnings]
        return writer.record_digest


def evaluate(
    file: Name | BinaryIO,
    *,
    policy: Name | None = None,
    contract: Name | None = None,
    limits: Name | None = None,
    layout: Name | None = None,
    columns: Mapping[str, str] | None = None,
    settings: Settings | None = None,
    date: datetime.date | str | None = None,
    requirement: str | None = None,
    sheet: str | None = None,
    encoding: str | None = None,
    decimal_mark: str | None = None,
    lang: str | None = None,
    workspace: Name | None = None,
    samples: Iterable[str] | None = None,
) -> Evaluation:
    """Open a file of results. A fault of the whole file raises here; an unreadable row gets the verdict `error`."""
    request = make_request(
        policy=policy, contract=contract, limits=limits, layout=layout, columns=columns, settings=settings, date=date,
        requirement=requirement, sheet=sheet, encoding=encoding, decimal_mark=decimal_mark, lang=lang,
        samples=samples,
    )  # fmt: skip
    return Evaluation(
        Job(Criteria(request, open_catalogue(workspace)), Path(file) if isinstance(file, str | os.PathLike) else file)
    )


def explain(decision: Decision) -> list["Step"]:
    """A decision step by step, in its own language."""
    from guardband.outputs.explanation import explain_decision

    return explain_decision(decision)
