"""The Python API: whatever the commands do. Heavier parts are imported when they are first used."""

import datetime
import os
from collections.abc import Iterator, Mapping
from decimal import Decimal
from pathlib import Path
from typing import TYPE_CHECKING, Any, BinaryIO

from guardband.decision.rule import Rule
from guardband.formulas.operators import write_value
from guardband.judging.criteria import Criteria
from guardband.judging.deciding import decide_one
from guardband.judging.decisions import Decision
from guardband.judging.job import Job
from guardband.judging.request import Request
from guardband.messages import LANGUAGES, default_language
from guardband.problems import GuardbandError, Place, Problem, Unreadable, did_you_mean, refusal
from guardband.quantities.dates import read_date
from guardband.quantities.numerals import settled
from guardband.reading.layout import DECIMAL_MARKS
from guardband.requirements.contract import read_contract
from guardband.storage import atomic
from guardband.workspace.catalogue import Catalogue
from guardband.workspace.editions import Seal
from guardband.workspace.kinds import identify

if TYPE_CHECKING:
    from guardband.checking.check import Findings
    from guardband.comparing.diff import Comparison
    from guardband.outputs.explanation import Step
    from guardband.outputs.listing import Listed
    from guardband.records.verification import Verification

Name = str | os.PathLike[str]
Figure = str | int | float | Decimal
Settings = Mapping[str, Figure | bool]


def open_catalogue(workspace: Name | None) -> Catalogue:
    if not (root := Path(workspace or ".")).is_dir():
        raise refusal("workspace.no_folder", Place(str(root)))
    return Catalogue(root)


def _one_of(name: str, value: str | None, allowed: tuple[str, ...]) -> str | None:
    if value is not None and value not in allowed:
        raise refusal("yaml.bad_value", None, did_you_mean(value, allowed), name=name, value=value)
    return value


def _language(lang: str | None) -> str:
    return _one_of("lang", lang, LANGUAGES) or default_language()


def _name(reference: Name | None) -> str | None:
    """A Path is always a file, even one whose name looks like an id."""
    return reference if reference is None or isinstance(reference, str) else os.path.join(".", reference)


def _text(typed: str) -> str:
    """A byte of a command line that was not valid text cannot be written to any file as it is."""
    return typed.encode(errors="replace").decode()


def make_request(
    *,
    settings: Settings | None = None,
    columns: Mapping[str, str] | None = None,
    date: datetime.date | str | None = None,
    **options: Any,
) -> Request:
    try:
        day = None if date is None else read_date(str(date))
    except Unreadable as error:
        raise GuardbandError(Problem(error.message)) from None
    _one_of("lang", options.get("lang"), LANGUAGES)
    _one_of("decimal_mark", options.get("decimal_mark"), tuple(DECIMAL_MARKS))
    names = {key: _name(options.pop(key, None)) for key in ("policy", "contract", "limits", "layout")}
    texts = {name: _text(write_value(value)) for name, value in (settings or {}).items()}
    options["requirement"] = options.get("requirement") and _text(options["requirement"])
    return Request(settings=texts, columns=dict(columns or {}), day=day, **(names | options))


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
    """The decisions on a file, worked out as they are iterated over, in the file's order."""

    def __init__(self, job: Job) -> None:
        self._job = job

    def __iter__(self) -> Iterator[Decision]:
        return iter(self._job)

    def __len__(self) -> int:
        return self._job.table.count

    @property
    def notices(self) -> list[str]:
        """Whatever was passed over or guessed in reading the file. Show these to the user."""
        return [notice.text(self._job.lang) for notice in self._job.notices]

    def save(self, output: Name | None = None, *, record: Name | None = None) -> str | None:
        """Write an output, whose extension gives its format, a record, or both. Returns the record's digest."""
        from guardband.saving import Output

        writer, record_path = Output(self._job), None if record is None else Path(record)
        if output is None:
            with writer.recording(record_path):
                pass
        else:
            writer.save(Path(output), record_path)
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
) -> Evaluation:
    """Open a file of results. A fault of the whole file raises here; an unreadable row gets the verdict `error`."""
    request = make_request(
        policy=policy, contract=contract, limits=limits, layout=layout, columns=columns, settings=settings, date=date,
        requirement=requirement, sheet=sheet, encoding=encoding, decimal_mark=decimal_mark, lang=lang,
    )  # fmt: skip
    return Evaluation(
        Job(Criteria(request, open_catalogue(workspace)), Path(file) if isinstance(file, str | os.PathLike) else file)
    )


def explain(decision: Decision) -> list["Step"]:
    """A decision step by step, in its own language."""
    from guardband.outputs.explanation import explain_decision

    return explain_decision(decision)


def list_workspace(*, lang: str | None = None, workspace: Name | None = None) -> list["Listed"]:
    """The policies, shipped ones included, the specifications and the contracts."""
    from guardband.outputs.listing import listing

    return listing(open_catalogue(workspace), _language(lang))


def show(
    policy: Name,
    *,
    output: Name | None = None,
    settings: Settings | None = None,
    lang: str | None = None,
    workspace: Name | None = None,
) -> str:
    """A policy or a contract in plain language. With `output` (.html or .pdf), a policy's page to sign is written."""
    from guardband.documents.layouts import DocumentLayouts
    from guardband.documents.pages import rule_document
    from guardband.outputs.agreements import contract_text
    from guardband.outputs.description import describe
    from guardband.outputs.plain_text import description_text
    from guardband.saving import format_of

    catalogue, lang = open_catalogue(workspace), _language(lang)
    kind, path = identify(catalogue, reference := _name(policy) or "")
    if kind == "contract" and path:
        if output is not None or settings:
            raise refusal("show.contract_has_no_page")
        return contract_text(read_contract(path), lang)
    edition = catalogue.find(reference)
    rule = Rule(edition.policy, settings)
    if output is not None:
        content = rule_document(
            DocumentLayouts(catalogue.root), edition, rule, lang, format_of(Path(output), ("html", "pdf"))
        )
        with atomic(Path(output)) as file:
            file.write(content)
    return description_text(describe(edition, rule, lang, every=not settings))


def init(folder: Name, *, documents: bool = False) -> list[Path]:
    """Make a workspace, and return the files written. `documents` adds the documents' layouts, to be edited."""
    from guardband.workspace.authoring import start_workspace

    return start_workspace(Path(folder).resolve(), documents)


def new(name: str, *, source: Name | None = None, workspace: Name | None = None) -> list[Path]:
    """Copy a policy and its wording as `name`, or start the next edition of `name`. The policy's file comes first."""
    from guardband.workspace.authoring import start_policy

    return list(start_policy(open_catalogue(workspace), name, _name(source) or name).files)


def check(*targets: Name, workspace: Name | None = None) -> "Findings":
    """Check policies, contracts, specifications, layouts, templates or folders; with no target, the workspace."""
    from guardband.checking import check as checking

    return checking.check(open_catalogue(workspace), [_name(target) or "" for target in targets])


def diff(
    old: Name,
    new: Name,
    *,
    results: Name | None = None,
    page: Name | None = None,
    lang: str | None = None,
    workspace: Name | None = None,
    **reading: Any,
) -> "Comparison":
    """Compare two policies, contracts or specifications. `page` is an HTML file to write.

    `reading` holds options of `evaluate`, for `results`.
    """
    from guardband.comparing.diff import compare

    catalogue = open_catalogue(workspace)
    table = None if results is None else Path(results)
    comparison = compare(catalogue, _name(old) or "", _name(new) or "", _language(lang), table, make_request(**reading))
    if page is not None:
        from guardband.documents.layouts import DocumentLayouts
        from guardband.documents.pages import comparison_page

        with atomic(Path(page)) as file:
            file.write(comparison_page(DocumentLayouts(catalogue.root), comparison).encode())
    return comparison


def seal(policy: Name, *, approver: str, workspace: Name | None = None) -> Seal:
    """Seal an edition that has no errors. One that is sealed already keeps its seal."""
    from guardband.records.sealing import seal_edition

    return seal_edition(open_catalogue(workspace), _name(policy) or "", approver)[0]


def verify(record: Name, *, digest: str | None = None) -> "Verification":
    """Check a record's digests and decide its results again. `digest` is the one noted when it was written."""
    from guardband.records.verification import verify_record

    return verify_record(Path(record), digest)
