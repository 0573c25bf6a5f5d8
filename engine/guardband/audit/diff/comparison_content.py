"""The content of a comparison's page: each change side by side, with the differing words marked."""

import re
from collections.abc import Iterator
from difflib import SequenceMatcher
from itertools import zip_longest
from typing import Any

from guardband.audit.agreed_rules import largest_risks
from guardband.audit.description import describe
from guardband.audit.diff.comparison import CATEGORIES, ChangedRow, Comparison, Detail
from guardband.audit.symbols import named_values
from guardband.base.messages import say
from guardband.core.quantities.number_text import print_probability
from guardband.core.rules.rule import Rule
from guardband.judging.labels import approval_text, cells, verdict_label
from guardband.workspace.editions import Edition

_ROW_HEAD = ("terms.row", "terms.sample", "terms.parameter", "terms.result", "terms.limit_short")
# A figure is one piece, so that 0.8 and 1.2 are marked whole.
_PIECES = re.compile(r"[0-9]+(?:[.,-][0-9]+)*|\w+|\s+|.")
_LONGEST_MARKED = 2000


def marked(old: str, new: str) -> tuple[list[dict[str, Any]], list[dict[str, Any]]]:
    """Both texts in stretches, each `marked` where the other text lacks it."""
    pieces = _PIECES.findall(old), _PIECES.findall(new)
    if max(map(len, pieces)) > _LONGEST_MARKED:
        pieces = [old], [new]
    sides: tuple[list[dict[str, Any]], list[dict[str, Any]]] = [], []
    steps = SequenceMatcher(None, *pieces, autojunk=False).get_opcodes()
    for at, (step, *ends) in enumerate(steps):
        texts = "".join(pieces[0][ends[0] : ends[1]]), "".join(pieces[1][ends[2] : ends[3]])
        # A space or a short word between two changes would only break them up.
        differs = step != "equal" or (0 < at < len(steps) - 1 and len(texts[0].strip()) < 3)
        for side, text in zip(sides, texts, strict=True):
            if side and side[-1]["marked"] == differs:
                side[-1]["text"] += text
            elif text:
                side.append({"text": text, "marked": differs})
    return sides


def _line(detail: Detail, lang: str, *, whole: bool = False) -> dict[str, Any]:
    """`whole` is for verdicts, where "pass" inside "conditional pass" is not something that stayed."""
    old, new = marked(detail.old, detail.new)
    if whole:
        old, new = ([{"text": text, "marked": True}] for text in (detail.old, detail.new))
    return {
        "subject": detail.subject.removesuffix(f" ({lang})"),
        "example": detail.example and say("diff.for_example", lang, example=detail.example),
        "old": old,
        "new": new,
        "remark": "" if detail.old or detail.new else say("diff.content", lang),
    }


def described(edition: Edition, lang: str) -> dict[str, Any]:
    """A policy's description, with each zone's edges worked out: two tables that both say `L − w` tell nothing."""
    rule = Rule(edition.policy)
    description, values = describe(edition, rule, lang), named_values(rule, lang)
    largest = largest_risks(rule)
    for zone, own in zip(description["zones"], rule.zones, strict=True):
        zone["largest"] = print_probability(largest[own.zone], lang) if own.zone in largest else ""
        if used := [f"{name} = {value}" for name, value in values.items() if re.search(rf"\b{name}\b", zone["span"])]:
            zone["span"] = say("diff.where", lang, span=zone["span"], values=used)
    return description


def _zone_details(old: dict[str, Any], new: dict[str, Any], lang: str) -> Iterator[Detail]:
    def by_verdict(description: dict[str, Any]) -> dict[str, str]:
        found: dict[str, list[str]] = {}
        for zone in description["zones"]:
            risks = {"diff.zone_risk": zone["declared"].strip("–"), "diff.zone_largest": zone["largest"]}
            told = ", ".join(say(key, lang, risk=risk) for key, risk in risks.items() if risk)
            found.setdefault(zone["label"], []).extend(
                filter(None, (zone["span"], told and say("diff.zone_risks", lang, risks=told)))
            )
        return {label: "\n".join(spans) for label, spans in found.items()}

    before, after = by_verdict(old), by_verdict(new)
    for label in before | after:
        if before.get(label) != after.get(label):
            yield Detail(label.capitalize(), before.get(label, ""), after.get(label, ""))


def _rule_details(descriptions: list[dict[str, Any]], lang: str) -> Iterator[Detail]:
    """What the two descriptions say differently about judging a result."""
    yield from _zone_details(descriptions[0], descriptions[1], lang)
    told = " ".join(zone["span"] for each in descriptions for zone in each["zones"])
    for name in ("how", "global_risk"):
        before, after = (
            [item for section in each["sections"] if section["name"] == name for item in section["items"]]
            for each in descriptions
        )
        removed = [item for item in before if item not in after and item not in told]
        added = [item for item in after if item not in before and item not in told]
        if removed or added:
            yield Detail(say(f"show.section_{name}", lang), "\n".join(removed), "\n".join(added))


def _tables(comparison: Comparison, sides: list[dict[str, Any]]) -> Iterator[dict[str, Any]]:
    lang, (old, new) = comparison.lang, comparison._sides
    parts: dict[str, list[dict[str, Any]]] = {"rule": []}
    if old.edition and new.edition and comparison.changes:
        parts["rule"] = [_line(detail, lang) for detail in _rule_details(sides, lang)]
    for change in comparison.changes:
        if change._detail.language in ("", lang):
            name = "requirements" if change.category == "verdict" and not old.edition else change.category
            parts.setdefault(name, []).append(_line(change._detail, lang, whole=bool(change.witness)))
    return (
        {"name": name, "title": say(f"diff.part_{name}", lang), "lines": lines}
        for name, lines in parts.items()
        if lines
    )


def _elsewhere(comparison: Comparison) -> str:
    """Texts in the other language are only named, so that the document stays in one."""
    details = [change._detail for change in comparison.changes if change._detail.language not in ("", comparison.lang)]
    if not details:
        return ""
    language = details[0].language
    fields = dict.fromkeys(detail.subject.removesuffix(f" ({language})") for detail in details)
    return say(f"diff.changed_in_{language}", comparison.lang, fields="; ".join(fields))


def _headline(comparison: Comparison, sides: list[dict[str, Any]]) -> str:
    categories = {change.category for change in comparison.changes}
    before, after = ([zone["largest"] for zone in side["zones"]] for side in sides)
    categories |= {"risk"} if categories and before != after else set()
    if "verdict" in categories:
        first = "verdicts_change" if comparison._sides[0].edition else "verdicts_may_change"
    else:
        first = "no_verdict_changes" if categories else "same"
    keys = [first, *(f"also_{name}" for name in ("risk", "wording") if name in categories)]
    return " ".join(say(f"diff.{key}", comparison.lang) for key in keys)


def _row(row: ChangedRow, lang: str) -> list[str]:
    printed = cells(row.before if row.before.limit or not row.after.limit else row.after, lang)
    limits = dict.fromkeys(filter(None, (cells(each, lang)["limit"] for each in row)))
    return [
        *([] if row.number is None else [row.client or "–", row.number]),
        str(row.before.row or "–"),
        row.before.sample or "",
        row.before.parameter or "",
        printed["measurement"],
        " → ".join(limits),
        *(verdict_label(each.verdict, each.kind, lang) for each in row),
    ]


def _rows(comparison: Comparison, shown_in: str) -> dict[str, Any]:
    lang, issued = comparison.lang, comparison.reports is not None
    rows = [_row(row, lang) for row in comparison.rows or ()]
    title = say("diff.issued_rows" if issued else "diff.rows", lang, count=len(rows), reports=comparison.reports)
    head = (*(("terms.client", "diff.report") if issued else ()), *_ROW_HEAD, "diff.before", "diff.after")
    return {
        "rows_title": "" if comparison.rows is None else title,
        "rows_head": [say(key, lang) for key in head],
        "rows": rows,
        "notices": [notice.text(lang, shown_in) for notice in comparison._notices],
    }


def comparison_content(comparison: Comparison, shown_in: str = "") -> dict[str, Any]:
    """The changes as sentences, for the terminal and for pages."""
    lang, (old, new) = comparison.lang, comparison._sides
    groups = [(name, [change for change in comparison.changes if change.category == name]) for name in CATEGORIES]
    verdicts = "" if groups[0][1] else say("diff.no_verdict_changes" if comparison.changes else "diff.same", lang)
    search = "diff.exhaustive" if comparison.exhaustive else "diff.sampled"
    scope = say(search if old.edition else "diff.by_field", lang)
    return _rows(comparison, shown_in) | {
        "title": say("diff.heading", lang, old=old.name, new=new.name),
        "summary": f"{verdicts} {scope}".strip(),
        "scope": scope,
        "groups": [
            {
                "title": say(f"diff.class_{name}", lang),
                "changes": [{"text": change.text, "commands": list(change.commands)} for change in changes],
            }
            for name, changes in groups
            if changes
        ],
    }


def comparison_sides(comparison: Comparison) -> dict[str, Any]:
    """The changes side by side in `tables`; both `sides` whole; and the lines of the `files`."""
    lang, (old, new) = comparison.lang, comparison._sides
    undescribed: dict[str, Any] = {"title": "", "facts": [], "zones": [], "zone_head": []}
    sides = [
        (described(side.edition, lang) if side.edition else undescribed)
        | {"name": side.name, "identity": _identity(side.edition, lang)}
        for side in (old, new)
    ]
    files = [
        {
            "title": say(
                "diff.side_by_side", lang, name=say(f"terms.{name}", lang).lower() if name == old.kind else name
            ),
            "lines": _side_by_side(text, new.texts[name]),
        }
        for name, text in old.texts.items()
        if name in new.texts and (text != new.texts[name] or name == old.kind)
    ]
    return {
        "headline": _headline(comparison, sides),
        "tables": list(_tables(comparison, sides)),
        "elsewhere": _elsewhere(comparison),
        "captions": {name: say(f"diff.{name}", lang) for name in ("before", "after", "legend", "try_examples")},
        "commands": [command for change in comparison.changes for command in change.commands],
        "sides": sides,
        "symbols": max((each.get("symbols", "") for each in sides), key=len),
        "files": files,
    }


def _identity(edition: Edition | None, lang: str) -> list[str]:
    """What tells an assessor which edition this is."""
    if edition is None:
        return []
    policy, status = edition.policy, approval_text(edition, lang)
    return [f"{say('terms.edition_of', lang, id=policy.id, edition=policy.edition)}; {status}", edition.digest]


def _side_by_side(old: str, new: str) -> list[dict[str, Any]]:
    left, right = old.splitlines(), new.splitlines()
    return [
        {"old": before, "new": after, "changed": step != "equal"}
        for step, start, end, new_start, new_end in SequenceMatcher(None, left, right).get_opcodes()
        for before, after in zip_longest(left[start:end], right[new_start:new_end], fillvalue="")
    ]
