"""The Python API for a file of results: `evaluate` and `inspect`."""

import datetime
import os
import shutil
import tempfile
from collections.abc import Iterable, Iterator, Mapping
from contextlib import nullcontext
from pathlib import Path
from typing import TYPE_CHECKING, Any, BinaryIO

from guardband.api.arguments import Name, Settings, language, make_request, open_catalogue
from guardband.api.rows_in_memory import Results, opened
from guardband.base.decimal_context import each_isolated, isolated
from guardband.base.problems import GuardbandError
from guardband.base.storage import cannot_read, shown_path
from guardband.judging.criteria import Criteria
from guardband.judging.decision import Decision
from guardband.judging.inspection import Inspection, inspect_table
from guardband.judging.job import Job, expected_by, read_as_asked
from guardband.reports.render.account_text import left_to_complete
from guardband.requirements.specification_loader import read_specification
from guardband.tables.layout_file import layout_data
from guardband.workspace.lookup import find_file
from guardband.workspace.saved_layouts import layout_path, save_layout

if TYPE_CHECKING:
    from guardband.reports.content.sample_conclusions import Conclusion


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
        return [notice.text(self._job.lang) for notice in (*self._job.notices, *self._job.strict_doubts)]

    @isolated
    def conclusions(self) -> list["Conclusion"]:
        """The conclusion on each sample, in the order of their first rows."""
        from guardband.reports.content.sample_conclusions import conclusions_of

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
        form: str | None = None,
        annex_to: str | None = None,
        side_by_side: bool = False,
        details: Mapping[str, str] | None = None,
    ) -> str | None:
        """Write an output, whose extension gives its format, a record, or both. Returns the record's digest.

        The other arguments present a document as the options of those names do. What is amiss with the document is
        then in `warnings`.
        """
        from guardband.records.saved_output import recording, save_output
        from guardband.reports.output import Output
        from guardband.reports.presentation import presentation_from

        asked = {
            "show": show,
            "item": item,
            "round": round,
            "form": form,
            "annex_to": annex_to,
            "side_by_side": side_by_side,
            "details": details,
        }
        writer = Output(self._job, presentation=presentation_from(asked))
        record_path = None if record is None else Path(record)
        if output is None:
            with recording(writer, record_path):
                pass
        else:
            save_output(writer, Path(output), record_path)
        self.warnings = [warning.text(self._job.lang) for warning in writer.warnings]
        return writer.record_digest


def evaluate(
    file: Results,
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
    methods: Name | None = None,
) -> Evaluation:
    """Open a file of results, or take rows that map fields to values.

    A fault of the whole file raises here; an unreadable row gets the verdict `error`.
    """
    request = make_request(
        policy=policy, contract=contract, limits=limits, layout=layout, columns=columns, settings=settings, date=date,
        requirement=requirement, sheet=sheet, encoding=encoding, decimal_mark=decimal_mark, lang=lang,
        samples=samples, methods=methods,
    )  # fmt: skip
    with opened(file, request) as (source, request):
        return Evaluation(Job(Criteria(request, open_catalogue(workspace)), source))


def inspect(
    file: Name | BinaryIO,
    *,
    limits: Name | None = None,
    layout: Name | None = None,
    columns: Mapping[str, str] | None = None,
    sheet: str | None = None,
    encoding: str | None = None,
    decimal_mark: str | None = None,
    save: str | None = None,
    lang: str | None = None,
    workspace: Name | None = None,
) -> dict[str, Any]:
    """The account of a file: its shape, what each column is, the rows that are no results, and the first results.

    What would stop `evaluate` is listed under `problems`. `save` writes the account as the layout of that name.
    """
    request = make_request(
        limits=limits, layout=layout, columns=columns, sheet=sheet, encoding=encoding, decimal_mark=decimal_mark
    )
    catalogue = open_catalogue(workspace)
    root = catalogue.root
    specifications = (
        [read_specification(find_file(catalogue, "specification", request.limits))] if request.limits else []
    )
    layouts = find_file(catalogue, "layout", request.layout) if request.layout else root / "layouts"
    with tempfile.TemporaryDirectory(prefix="guardband-") as folder:
        name = _copy(file, path := Path(folder, "results"))
        inspection = inspect_table(
            read_as_asked(path, name, request, expected_by(specifications), layouts), language(lang)
        )
    data = inspection.to_dict() | {"saved": None, "complete": not left_to_complete(inspection)}
    return data | {"saved": shown_path(_save(inspection, root, save))} if save else data


def _copy(file: Name | BinaryIO, path: Path) -> str:
    """A pipe can be read only once. Returns the file's name."""
    source = Path(file) if isinstance(file, str | os.PathLike) else file
    name = shown_path(source) if isinstance(source, Path) else "-"
    try:
        with (
            path.open("wb") as copy,
            source.open("rb") if isinstance(source, Path) else nullcontext(source) as original,
        ):
            shutil.copyfileobj(original, copy)
    except OSError as error:
        raise cannot_read(Path(name), error) from None
    return name


def _save(inspection: Inspection, root: Path, name: str) -> Path:
    """A layout is replaced only by an account that was made with it, and so has all that it said."""
    account = inspection.account
    if stopping := [problem for problem in account.problems if problem.code not in ("no_limits", "no_rows")]:
        raise GuardbandError(*stopping)
    used = inspection.table.layout.path
    is_update = used is not None and used.resolve() == layout_path(root, name).resolve()
    return save_layout(root, name, layout_data(account.layout), replace=is_update, ending=left_to_complete(inspection))
