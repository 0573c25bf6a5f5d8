"""What an amended report changed, in words (ISO/IEC 17025 7.8.8.1)."""

import re
from decimal import ROUND_HALF_UP, Decimal

from guardband.base.messages import say
from guardband.core.quantities.exact import to_places
from guardband.core.quantities.number_text import localised, plain, rounded
from guardband.judging.decision import Decision
from guardband.judging.labels import verdict_label
from guardband.reports.content.details import printed_label
from guardband.reports.presentation import columns_printed
from guardband.reports.report import Report, Stored

_FIGURES = re.compile(r"[-+<>=./%0-9e]*[0-9][%]?")
_CALCULATED = re.compile(r"[0-9]+\.[0-9]{12,}")
_PLAIN = re.compile(r"-?[0-9]+(?:\.[0-9]+)?")
_SIGNS = {"<=": "≤ ", ">=": "≥ ", "<": "< ", ">": "> ", "..": " … ", "%": " %"}
_SIGN = re.compile("|".join(map(re.escape, _SIGNS)))


def _in_print(data: str, lang: str) -> str:
    """A stored result, uncertainty or limit. One in words stays as it is."""
    if not _FIGURES.fullmatch(data):
        return data
    short = _CALCULATED.sub(lambda number: rounded(Decimal(number[0]), 8), data)
    return localised(_SIGN.sub(lambda sign: _SIGNS[sign[0]], short), lang)


def _as_calculated(before: Stored) -> Stored:
    """A calculated result is stored with many digits, but was printed with U to two, and the result to match."""
    result, spread = before.get("result") or "", before.get("uncertainty") or ""
    if before.get("row") is not None or not (_PLAIN.fullmatch(result) and _PLAIN.fullmatch(spread)):
        return before
    if not Decimal(spread):
        return {**before, "result": rounded(Decimal(result), 4), "uncertainty": None}
    places = 1 - Decimal(spread).adjusted()
    result, spread = (plain(to_places(Decimal(text), places, ROUND_HALF_UP)) for text in (result, spread))
    return {**before, "result": result, "uncertainty": spread}


def _said(before: Stored, now: Stored | None, report: Report) -> str:
    """The result, limit and verdict of the one, and whatever else it does not share with the other."""
    before, lang = _as_calculated(before), report.lang
    result, spread, limit = (_in_print(before.get(name) or "", lang) for name in ("result", "uncertainty", "limit"))
    spread = f"± {spread}" if spread[:1].isdigit() else spread
    parts = {
        "result": " ".join(filter(None, (result, spread, before.get("unit")))),
        "limit": f"≤ {limit}" if limit[:1].isdigit() and "…" not in limit else limit,
    }
    for name in ("k", "requirement", "date", "edition") if now else ():
        if now and before.get(name) != now.get(name):
            parts[name] = before.get(name) or say("terms.none", lang)
    labels = {name: say(f"terms.{name}", lang) for name in parts}
    said = [f"{labels[name][:1].lower()}{labels[name][1:]} {text}" for name, text in parts.items() if text]
    for header in columns_printed(report.presentation, report.job):
        if (
            now
            and (cell := before.get("extra", {}).get(header, "").strip())
            != now.get("extra", {}).get(header, "").strip()
        ):
            said.append(f"{header}: {cell or say('terms.none', lang)}")
    said.append(verdict_label(before["verdict"], before.get("kind"), lang))
    if now and before.get("policy") != now.get("policy"):
        said.append(say("report.other_rule", lang))
    elif now and before.get("settings", {}) != now.get("settings", {}):
        said.append(say("report.other_settings", lang))
    return "; ".join(said)


def change_text(report: Report, decision: Decision) -> str:
    """Empty for a result that is as the original gave it."""
    if id(decision) not in report.originals:
        return ""
    before, lang = report.originals[id(decision)], report.lang
    return (
        say("report.changed", lang, before=_said(before, decision.to_dict(), report))
        if before
        else say("report.added", lang)
    )


def changed_rows(report: Report) -> tuple[list[list[str]], list[str]]:
    """An amendment's changes as rows of a name, the old and the new; and the sentences on what else changed.

    A sample that is no longer reported is named, without its results.
    """
    issue, lang = report.issue, report.lang
    if not issue or not issue.amends:
        return [], []
    if issue.was_for_another_client:
        return [], [
            say("report.client_changed", lang),
            say("report.changes_withheld" if issue.changed or issue.renamed else "report.no_result_changed", lang),
        ]
    rows = [[say(f"report.item_{report.presentation.item}", lang), old, new] for old, new in issue.renamed]
    for each in (each for each in report.decisions if id(each) in report.originals):
        before, now = report.originals[id(each)], each.to_dict()
        said = (
            (_said(before, now, report), _said(now, before, report))
            if before
            else (say("report.absent", lang), _said(now, None, report))
        )
        rows.append([_name(each.sample, each.parameter), *said])
    reported = {each.sample for each in report.decisions}
    for gone in (each.before for each in issue.changed if each.position is None and each.before):
        if gone["sample"] in reported:
            rows.append(
                [_name(gone["sample"], gone["parameter"]), _said(gone, None, report), say("report.removed", lang)]
            )
        elif (
            row := [_name(gone["sample"], None), say("report.reported", lang), say("report.sample_removed", lang)]
        ) not in rows:
            rows.append(row)
    absent = say("report.absent", lang)
    rows += [[printed_label(report, key), old or absent, new or absent] for key, old, new in issue.changed_details]
    # The other name is left out, as it may be another client's.
    applies = {
        "client_changed": issue.client_changed,
        "no_result_changed": not issue.changed,
    }
    return rows, [say(f"report.{key}", lang) for key in applies if applies[key]]


def changes(report: Report) -> list[str]:
    """The same as sentences. Empty unless the report is an amendment."""
    rows, others = changed_rows(report)
    return [*others, *(say("report.change", report.lang, name=name, before=old, now=new) for name, old, new in rows)]


def _name(sample: str | None, parameter: str | None) -> str:
    return ", ".join(filter(None, (sample, parameter))) or "–"
