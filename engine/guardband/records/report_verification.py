"""Verifying an issued PDF by itself: its signatures, and the decisions that are attached to it."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

from pypdf.errors import PyPdfError

from guardband.base.messages import Message, say
from guardband.base.problems import GuardbandError, Place, Problem, refusal
from guardband.records.attached_decisions import attached_to, faults_in, is_repeatable
from guardband.records.pdf_changes import stamps_in
from guardband.records.pdf_signatures import Signature, signatures_in
from guardband.records.record import DAMAGE
from guardband.records.verification import Verification, matches
from guardband.reports.content.report_facts import check_code


@dataclass
class ReportVerification(Verification):
    """What verifying a PDF found. `report` and `verdicts` are as attached; `decisions` counts those made again."""

    report: dict[str, Any] = field(default_factory=dict)
    verdicts: list[dict[str, Any]] = field(default_factory=list)
    signatures: list[Signature] = field(default_factory=list)


def verify_pdf(
    pdf: bytes, place: Place, expected: str | None = None, trusted: Sequence[Any] = ()
) -> ReportVerification:
    """`expected` is a check code noted elsewhere. If certificates are `trusted`, one of them must stand behind it."""
    signatures, found = signatures_in(pdf, trusted)
    result = ReportVerification(signatures=signatures)
    try:
        data = attached_to(pdf, place)
        if data:
            result.report, result.verdicts, result.version = data["report"], data["decisions"], data["version"]
            result.digest, result.decisions = data["report"]["digest"], sum(map(is_repeatable, result.verdicts))
            found += faults_in(data)
        found += stamps_in(pdf)
    except GuardbandError as error:
        if error.problems[0].code == "later_format":
            raise
        found += [Problem(each.message) for each in error.problems]
    except (*DAMAGE, PyPdfError):
        found.append(Problem(Message("signed.unreadable")))
    if not (result.report or signatures or found):
        raise refusal("signed.nothing_attached", place)
    if not result.report and not any(each.severity == "error" for each in found):
        found.append(Problem(Message("signed.nothing_attached")))
    if expected is not None and not matches(result.digest, expected):
        found.append(Problem(Message("record.other_digest", digest=result.digest or "–")))
    if trusted and not any(each.trusted for each in signatures):
        found.append(Problem(Message("signed.none_trusted")))
    for problem in found:
        result._add(problem)
    return result


def facts_told(found: ReportVerification, lang: str) -> list[str]:
    """Which report this is, and who signed it."""
    report = {name: found.report.get(name) or "–" for name in ("number", "date", "client", "by")}
    lines = [say("signed.report", lang, **report, code=check_code(found.digest))] if found.report else []
    for each in (each for each in found.signatures if each.intact):
        time = f"{each.time:%Y-%m-%d %H:%M %z}" if each.time else "–"
        facts = {"signer": each.signer, "issuer": each.issuer, "fingerprint": each.fingerprint, "time": time}
        trust = say("signed.trusted" if each.trusted else "signed.not_trusted", lang)
        lines.append(f"{say('signed.signed_by', lang, **facts)} {trust}")
    return lines


def proof_told(found: ReportVerification, lang: str, shown_in: str = "") -> list[str]:
    """What a verification without errors proves, and what it does not."""
    messages = [Message("signed.decided_again", count=found.decisions, version=found.version)]
    if stated := sum(bool(each["grounds"]) for each in found.verdicts) - found.decisions:
        messages.append(Message("signed.not_decided_again", count=stated))
    if not found.signatures:
        messages.append(Message("signed.proof_unsigned"))
    else:
        is_trusted = any(each.trusted for each in found.signatures)
        messages += [Message(f"signed.proof_{'trusted' if is_trusted else 'untrusted'}"), Message("signed.not_checked")]
    return [each.text(lang, shown_in) for each in messages]
