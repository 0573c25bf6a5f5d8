"""What a test report tells beside its results (ISO/IEC 17025 7.8.2 to 7.8.5), and where each detail comes from.

The file's columns come first, then what was given for this report, then the contract, then the letterhead.
"""

from collections.abc import Sequence
from functools import lru_cache

from guardband.base.descriptions import ResultStatus, status_in
from guardband.base.messages import Message, area, say
from guardband.base.names import fold
from guardband.base.vocabulary import meaning
from guardband.judging.decision import Decision, trace_of
from guardband.judging.job import Job
from guardband.judging.samples.conclusions import samples_of
from guardband.judging.samples.sample_results import members_behind
from guardband.reports.presentation import ITEM_DETAILS
from guardband.reports.report import Report
from guardband.requirements.specification import Specification
from guardband.tables.table import Table

# Where they differ within a sample, these are notes on single results.
_OF_A_RESULT = ("deviations", "remarks")
_NEEDED = ("client_address", "reviewed_by", "description", "condition", "tested_on")
_NEEDED_FOR_TESTS = ("place", "sampled_on", "sampled_by", "sampling_method", "received_on")
_NEEDED_FOR_CALIBRATIONS = ("conditions", "traceability")


def described_cells(table: Table, decision: Decision) -> dict[str, str]:
    """The cells of its row that describe a result or its sample, by what each tells."""
    trace = trace_of(decision)
    cells = {
        what: trace.row.cells[at] if trace and trace.row else decision.extra.get(table.headers[at], "")
        for what, at in table.described.items()
    }
    texts = {what: " ".join((getattr(cell, "shown", "") or cell).split()) for what, cell in cells.items()}
    return {what: text for what, text in texts.items() if text.strip("-")}


def status_of(job: Job, decision: Decision, sample: Sequence[Decision]) -> ResultStatus:
    """The row's word comes before the list of methods'. A calculated result takes on the marks of its members."""
    trace, own = trace_of(decision), status_in(described_cells(job.table, decision))
    found = [own]
    if trace and (listed := trace.basis.listed):
        is_open = own.accredited is None and not own.unknown
        found.append(ResultStatus(listed.accredited if is_open else None, listed.subcontracted))
    if trace and decision.members and (specification := trace.basis.specification):
        keys = members_behind(specification, specification.key(decision.parameter or ""))
        members = (each for each in sample if each.row in decision.members)
        found += [status_of(job, each, ()) for each in members if specification.key(each.parameter or "") in keys]
    accredited = min((each.accredited for each in found if each.accredited is not None), default=None)
    is_untold = accredited is None and not own.unknown and trace is not None and decision.row is not None
    return ResultStatus(
        accredited=accredited,
        is_unlisted=(is_untold and _tells_accreditation(trace and trace.basis.methods))
        or any(each.is_unlisted for each in found),
        subcontracted=any(each.subcontracted for each in found),
        from_client=any(each.from_client for each in found),
        unknown=own.unknown,
    )


@lru_cache(maxsize=8)
def _tells_accreditation(methods: Specification | None) -> bool:
    return methods is not None and any(each.accredited is not None for each in methods.entries)


def status_notes(status: ResultStatus, lang: str) -> list[str]:
    applies = {
        "not_accredited": status.accredited is False,
        "unlisted": status.is_unlisted and status.accredited is not False,
        "subcontracted": status.subcontracted,
        "from_client": status.from_client,
        "unknown_status": status.unknown,
    }
    return [say(f"details.{name}", lang, text=status.unknown) for name in applies if applies[name]]


def method_of(report: Report, decision: Decision) -> str:
    trace = trace_of(decision)
    listed = trace.basis.listed.method if trace and trace.basis.listed else ""
    usual = say("details.calculated", report.lang) if decision.members else report.details.get("method", "")
    return described_cells(report.job.table, decision).get("method") or listed or usual


def label_of(report: Report, name: str) -> str:
    is_own = report.is_calibration and f"calibration_{name}" in area("details")
    return say(f"details.calibration_{name}" if is_own else f"details.{name}", report.lang)


def _from_client(report: Report) -> list[str]:
    return report.details.get("from_client", "").replace(",", " ").split()


def with_source(report: Report, name: str, text: str) -> str:
    """Marked where the client gave it (7.8.2.2)."""
    return say("details.supplied", report.lang, text=text) if text and name in _from_client(report) else text


def item_details(report: Report, decisions: Sequence[Decision]) -> dict[str, str]:
    """One sample's details by their names. Those that differ from row to row are joined, or are left to the rows."""
    rows = [described_cells(report.job.table, each) for each in decisions if each.row]
    found = {}
    for name in ITEM_DETAILS:
        texts = list(dict.fromkeys(cells.get(name, "") for cells in rows))
        joined = "" if texts[1:] and name in _OF_A_RESULT else ", ".join(filter(None, texts))
        given = report.details.get(name, "")
        found[name] = "; ".join(filter(None, (joined, given))) if name in _OF_A_RESULT else joined or given
    return {name: text for name, text in found.items() if text}


def row_remarks(report: Report, decision: Decision, of_item: dict[str, str]) -> list[str]:
    """The deviations and remarks in its row that do not hold for the whole sample."""
    cells = described_cells(report.job.table, decision)
    own = (name for name in _OF_A_RESULT if name in cells and not f"{of_item.get(name)};".startswith(f"{cells[name]};"))
    return [f"{label_of(report, name)}: {cells[name]}" for name in own]


def standing_notices(report: Report, items: Sequence[dict[str, str]]) -> list[str]:
    """What every report must say of its scope, and the laboratory's own notices."""
    by_client = any(meaning("result_status", fold(each.get("sampled_by", ""))) == "from_client" for each in items)
    keys = {
        "report.only_calibrated" if report.is_calibration else "report.only_tested": True,
        "details.as_received": by_client,
        "details.supplied_notice": _from_client(report),
    }
    own = (notice[report.lang] for notice in report.layouts.laboratory.notices if report.presentation.is_report)
    return [*(say(key, report.lang) for key in keys if keys[key]), *own]


def missing_details(report: Report, client: str) -> list[Message]:
    """What a whole report must tell, and this one cannot: for the job, or for any of its samples."""
    laboratory = report.layouts.laboratory
    samples = [report.decisions] if report.is_calibration else [each.decisions for each in samples_of(report.decisions)]
    items = [item_details(report, each) for each in samples]
    needed = (*_NEEDED, *(_NEEDED_FOR_CALIBRATIONS if report.is_calibration else _NEEDED_FOR_TESTS))
    given = {
        "laboratory": laboratory.laboratory[report.lang] and laboratory.lines,
        "client": client,
        **{name: report.details.get(name) or all(name in each for each in items) for name in needed},
        "method": all(method_of(report, each) for each in report.decisions if each.row),
    }
    return [Message("details.named", label=Message(f"details.{name}"), name=name) for name in given if not given[name]]


def unused_details(report: Report) -> list[Message]:
    """Those that were given for this document, and that it does not print."""
    items = [item_details(report, each.decisions) for each in samples_of(report.decisions)]
    return [
        Message(f"details.{name}")
        for name, text in report.presentation.details.items()
        if name != "from_client"
        and (
            not report.presentation.is_report
            or (name in ITEM_DETAILS and not any(text in each.get(name, "") for each in items))
        )
    ]


def printed_details(report: Report) -> dict[str, str]:
    """What the document prints from elsewhere than the file of results, for an amendment to compare with.

    The keys are the names of details, and `method:PARAMETER` for what the list of methods says.
    """
    found = {name: text for name, text in report.details.items() if name != "reviewed_by"}
    found["annex_to"] = report.presentation.annex_to or ""
    for each in (each for each in report.decisions if each.row and report.job.criteria.methods):
        method = method_of(report, each) if report.presentation.is_report else ""
        said = [method, *status_notes(status_of(report.job, each, ()), report.lang)]
        found.setdefault(f"method:{each.parameter}", "; ".join(filter(None, said)) or "–")
    return {name: text for name, text in found.items() if text}


def printed_label(report: Report, key: str) -> str:
    """For a key of `printed_details`."""
    if key.startswith("method:"):
        return say("details.method_of", report.lang, parameter=key.removeprefix("method:"))
    return label_of(report, "from_client_list" if key == "from_client" else key)
