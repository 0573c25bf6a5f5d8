"""The general facts that a document gives: the rules applied, the coverage, and who signs."""

from collections.abc import Iterable

from guardband.base.messages import say, some_of
from guardband.base.names import fold
from guardband.judging.applied_rule import AppliedRule
from guardband.judging.basis import Basis
from guardband.judging.decision import Decision, trace_of
from guardband.judging.document_doubts import outside_agreement
from guardband.judging.labels import amendment_name, lacks_source, settings_in_words
from guardband.reports.content.details import label_of, with_source
from guardband.reports.report import Report
from guardband.requirements.specification import Specification
from guardband.workspace.controlled import edition_order
from guardband.workspace.editions import Edition

CHECK_CODE_DIGITS = 12


def _bases(decisions: Iterable[Decision]) -> list[Basis]:
    return list(dict.fromkeys(trace.basis for trace in map(trace_of, decisions) if trace))


def rule_key(applied: AppliedRule) -> tuple[object, ...]:
    """Equal for a rule as it was agreed, whatever values single results give its parameters."""
    return applied.edition.digest, *applied.agreed.settings.items(), applied.source


def check_code(digest: str) -> str:
    """As much of a digest as `verify --digest` needs."""
    return digest.removeprefix("sha256:")[:CHECK_CODE_DIGITS]


def _applied(decisions: Iterable[Decision]) -> list[AppliedRule]:
    used: dict[tuple[object, ...], AppliedRule] = {}
    for applied in filter(None, (basis.applied for basis in _bases(decisions))):
        used.setdefault(rule_key(applied), applied)
    return list(used.values())


def _status(edition: Edition, lang: str) -> str:
    return say(
        "report.approved" if edition.approval else "report.ready_made" if edition.seal else "report.not_approved", lang
    )


def applied_rules(decisions: Iterable[Decision], lang: str) -> list[dict[str, str]]:
    return [
        {
            "title": applied.rule.policy.title[lang],
            "id": applied.rule.policy.id,
            "edition": applied.rule.policy.edition,
            "settings": settings_in_words(applied.agreed, lang),
            "source": say(
                "report.source_option" if applied.source == "option" else f"terms.source_{applied.source}", lang
            ),
            "status": _status(applied.edition, lang),
            "digest": applied.edition.digest,
        }
        for applied in _applied(decisions)
    ]


def is_draft(report: Report) -> bool:
    return any(not applied.edition.seal for applied in _applied(report.decisions))


def title_of(report: Report) -> str:
    if report.presentation.is_report:
        return report.say("numbered", number=report.issue.number) if report.issue else report.say("title")
    key = "calibration_title" if report.is_calibration else "title"
    number = report.presentation.annex_to
    return say(f"report.{key}_to" if number else f"report.{key}", report.lang, number=number)


def page_mark(report: Report) -> str:
    """What every page must bear."""
    lang, belongs_to = report.lang, report.presentation.annex_to
    marks = [report.say("numbered", number=report.issue.number) if report.issue else say("report.working_copy", lang)]
    if belongs_to:
        marks.append(
            say("report.to_certificate" if report.is_calibration else "report.to_report", lang, number=belongs_to)
        )
    if is_draft(report):
        marks.append(say("report.draft_mark", lang))
    return " · ".join(marks)


def coverage(report: Report) -> str:
    """What the uncertainties in the tables are. A coverage is named only where the rules took it for all of them."""
    workings = [trace.working for trace in map(trace_of, report.decisions) if trace]
    uncertain = [each for each in workings if each.measurement.uncertainty]
    factors = {each.sides[0].case.k for each in uncertain if each.sides}
    spreads = filter(None, (each.measurement.uncertainty for each in uncertain))
    usual = factors == {2} and all(spread.k in (None, 2) and not spread.dof for spread in spreads)
    return say("report.expanded_95" if usual else "report.expanded", report.lang) if uncertain else ""


def without_source(report: Report) -> list[str]:
    """The first few parameters whose limits have no named source (ISO/IEC 17025 7.8.6.2 b)."""
    return some_of(list(dict.fromkeys(each.parameter or "–" for each in report.decisions if lacks_source(each))))


def _source_text(report: Report, named: list[str]) -> str:
    lacking = without_source(report)
    if not lacking:
        return "; ".join(named)
    if not named:
        return say("report.source_missing", report.lang)
    return "; ".join([*named, say("report.source_missing_for", report.lang, names=lacking)])


def _editions(specifications: list[Specification], lang: str) -> str:
    """The editions are the laboratory's, so they never stand beside the title of the law that a list follows."""
    used = sorted({each for each in specifications if each.edition}, key=lambda each: edition_order(each.edition))
    names = []
    for each in used:
        first = each.document.data.get("valid_from") if each.document and used[1:] else None
        names.append(
            say("report.list_edition_from" if first else "report.list_edition", lang, edition=each.edition, day=first)
        )
    return "; ".join(dict.fromkeys(names))


def _contract_name(report: Report, bases: list[Basis]) -> str:
    if not (contract := report.job.criteria.contract):
        return ""
    used = {id(basis.period) for basis in bases}
    amendments = [amendment_name(contract, each, report.lang) for each in contract.periods[1:] if id(each) in used]
    return "; ".join([contract.reference, *amendments])


def _departure(report: Report) -> str:
    """Which results were judged against other limits than the contract's."""
    outside = outside_agreement(report.job.criteria, report.decisions)
    names = list(dict.fromkeys(each.parameter or "–" for each in outside))
    if len(outside) == sum(bool(each.limit) for each in report.decisions):
        return say("report.limits_not_agreed", report.lang) if outside else ""
    return say("report.limits_not_agreed_for", report.lang, names=some_of(names)) if outside else ""


def _file_name(report: Report) -> str:
    """A file of several clients' samples may be named after any of them."""
    job = report.job
    if report.issue or job.criteria.request.samples or job.name == "-":
        return ""
    return job.name.replace("\\", "/").rpartition("/")[2] + (
        f" ({job.table.layout.file.sheet})" if job.table.layout.file.sheet else ""
    )


def signers(report: Report) -> tuple[str, str]:
    """Who authorises the statements and who the opinions, each with the role that the letterhead gives."""
    if not (issue := report.issue):
        return "", ""
    roles = {fold(each.name): each.role[report.lang] for each in report.layouts.laboratory.signatories}
    has_opinions = any(each.kind == "opinion" for each in report.decisions)
    by, opinions_by = (
        ", ".join(filter(None, (name, roles.get(fold(name)))))
        for name in (issue.by, issue.opinions_by or (issue.by if has_opinions else ""))
    )
    return by, opinions_by


def job_facts(report: Report) -> list[list[str]]:
    lang, issue, criteria, details = report.lang, report.issue, report.job.criteria, report.details
    bases = _bases(report.decisions)
    sources = list(dict.fromkeys(each.requirement for each in report.decisions if each.requirement and trace_of(each)))
    by, opinions_by = signers(report)

    def detail(name: str) -> dict[str, str]:
        return {label_of(report, name): with_source(report, name, details.get(name, ""))}

    def labelled(texts: dict[str, object]) -> dict[str, object]:
        return {say(key, lang): text for key, text in texts.items()}

    facts = {
        report.say("number"): issue and issue.number,
        **labelled(
            {
                "report.issued_on": issue and issue.date.isoformat(),
                "report.amends": issue and issue.amends and report.say("replaces", number=issue.amends),
                "report.reason": issue and issue.reason,
                "terms.client": (issue and issue.client) or (criteria.contract and criteria.contract.client),
            }
        ),
        **detail("client_address"),
        **labelled(
            {
                "terms.contract": _contract_name(report, bases),
                "report.limits_source": _source_text(report, sources),
                "report.list_of_limits": _editions([each.specification for each in bases if each.specification], lang),
                "report.departure": _departure(report),
                "report.source": _file_name(report),
                "report.judged_on": "" if issue and issue.date == criteria.day else criteria.day.isoformat(),
                "terms.status": is_draft(report) and say("report.draft_status", lang),
            }
        ),
        **detail("location"),
        **detail("conditions"),
        **detail("traceability"),
        **detail("reviewed_by"),
        **labelled(
            {
                "report.authorised_by" if report.presentation.is_report else "report.statements_by": by,
                "report.opinions_by": opinions_by,
                "report.accepted": issue and issue.accepted and say("report.accepted_by", lang, name=issue.by),
                "report.record": report.record and check_code(report.record),
            }
        ),
    }
    return [[label, str(text)] for label, text in facts.items() if text]
