"""The content of a comparison: each change side by side, with the differing words marked."""

import re
from collections.abc import Iterator
from difflib import SequenceMatcher
from itertools import zip_longest
from typing import Any

from guardband.audit.description import describe
from guardband.audit.diff.causes import changed_provisions
from guardband.audit.diff.comparison import CATEGORIES, Change, ChangedRow, Compared, Comparison, Detail
from guardband.audit.diff.limit_changes import DATES
from guardband.audit.diff.opening import capitalised, in_whose_favour, what_changed
from guardband.audit.largest_risks import largest_risks
from guardband.audit.provisions import declared_risk
from guardband.audit.symbols import legend, symbols_in
from guardband.base.messages import say
from guardband.core.quantities.number_text import print_probability
from guardband.core.rules.rule import Rule
from guardband.judging.labels import approval_text, cells, verdict_label

_ROW_HEAD = ("terms.row", "terms.sample", "terms.parameter", "terms.result", "terms.limit_short")
# A figure is one piece, so that 0.8 and 1.2 are marked whole.
_PIECES = re.compile(r"[0-9]+(?:[.,-][0-9]+)*|\w+|\s+|.")
_LONGEST_MARKED = 2000
_PARTS = ("limits", "requirements", "risk", "wording", "rule", "verdict", "metadata")
_LIMIT = "limits.limit"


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


def _line(detail: Detail, lang: str, verdicts: tuple[str | None, ...] = ()) -> dict[str, Any]:
    """`verdicts` have colours of their own, so nothing in them is marked."""
    old, new = marked(detail.old, detail.new)
    if verdicts:
        old, new = ([{"text": text, "marked": False}] for text in (detail.old, detail.new))
    return {
        "subject": capitalised(detail.subject.removesuffix(f" ({lang})")),
        "example": detail.example and say("diff.for_example", lang, example=detail.example),
        "old": old,
        "new": new,
        "verdicts": list(verdicts),
        "remark": "" if detail.old or detail.new else say("diff.content", lang),
    }


def _risks(rule: Rule, lang: str) -> dict[str, str]:
    """By verdict: the largest probability that it is wrong, and the risk that is declared for it."""
    largest, found = largest_risks(rule), dict[str, list[str]]()
    for zone in rule.zones:
        risk = print_probability(largest[zone.zone], lang) if zone.zone in largest else ""
        figures = {"diff.zone_largest": risk, "diff.zone_risk": declared_risk(rule, zone, lang)}
        told = ", ".join(say(key, lang, risk=figure) for key, figure in figures.items() if figure)
        found.setdefault(verdict_label(zone.zone.verdict, None, lang), []).extend(filter(None, [told]))
    return {label: "; ".join(told) for label, told in found.items()}


def _of_rules(old: Rule, new: Rule, lang: str) -> dict[str, list[Detail]]:
    before, after = _risks(old, lang), _risks(new, lang)
    risks = [
        Detail(say("diff.risk_of", lang, verdict=label), before.get(label, ""), after.get(label, ""))
        for label in before | after
        if before.get(label, "") != after.get(label, "")
    ]
    return {"rule": changed_provisions(old, new, lang), "risk": risks}


def _part_of(change: Change, kind: str) -> str:
    """The name of the table that a change stands in."""
    if change.category == "verdict" and kind == "policy" and change.witness:
        return "verdict"
    if change.category == "verdict":
        # The opening tells the rest in words of its own.
        return (
            "requirements" if kind in ("specification", "methods") and change._detail.path not in DATES else "metadata"
        )
    return "metadata" if change.category == "risk" and change._detail.path else change.category


def _tables(comparison: Comparison) -> Iterator[dict[str, Any]]:
    lang, (old, new) = comparison.lang, comparison._sides
    parts: dict[str, list[dict[str, Any]]] = {name: [] for name in _PARTS}
    if old.edition and new.edition and comparison.changes:
        for name, details in _of_rules(Rule(old.edition.policy), Rule(new.edition.policy), lang).items():
            parts[name] = [_line(detail, lang) for detail in details]
    for change in comparison.changes:
        if change._detail.path == _LIMIT:
            parts["limits"].append(_limit_line(change._detail, comparison))
        elif change._detail.language in ("", lang):
            verdicts = (change.before, change.after) if change.witness else ()
            parts[_part_of(change, old.kind)].append(_line(change._detail, lang, verdicts))
    return (
        {"name": name, "title": say(f"diff.part_{name}", lang), "lines": lines}
        for name, lines in parts.items()
        if lines
    )


def _limit_line(detail: Detail, comparison: Comparison) -> dict[str, Any]:
    """With the `effect` of the change, and its examples."""
    assert isinstance(detail.key, tuple)
    lang, name = comparison.lang, detail.key[1]
    moves = [move for move in comparison._gist.moves if move.cause == name]
    sides = {move.direction for move in moves if not move.is_rare} & {"stricter", "milder"}
    effect = "both" if len(sides) > 1 else next(iter(sides), "other")
    effect = effect if bool(detail.old) == bool(detail.new) else "added" if detail.new else "removed"
    examples = (
        say("diff.move", lang, example=each.example, before=each.before.label, after=each.after.label) for each in moves
    )
    return _line(detail, lang) | {
        "subject": name,
        "effect": "; ".join(filter(None, (say(f"diff.limit_{effect}", lang), detail.example))),
        "example": "; ".join(examples),
    }


def _elsewhere(comparison: Comparison) -> str:
    """Texts in the other language are only named, so that the document stays in one."""
    details = [change._detail for change in comparison.changes if change._detail.language not in ("", comparison.lang)]
    if not details:
        return ""
    language = details[0].language
    fields = dict.fromkeys(detail.subject.removesuffix(f" ({language})") for detail in details)
    return say(f"diff.changed_in_{language}", comparison.lang, fields="; ".join(fields))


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


def _title(old: Compared, new: Compared, lang: str) -> str:
    titles = dict.fromkeys(side.title[lang] or side.name for side in (old, new))
    return say("diff.heading", lang, titles=" → ".join(titles))


def _scope(comparison: Comparison) -> str:
    """How far the changes of verdicts were searched for."""
    if not comparison._sides[0].edition:
        return "diff.by_field"
    return "diff.exhaustive" if comparison.exhaustive else "diff.sampled"


def comparison_content(comparison: Comparison, shown_in: str = "") -> dict[str, Any]:
    """The opening sentences, the changes side by side in `tables`, and the `rows` whose verdict changes."""
    lang, (old, new) = comparison.lang, comparison._sides
    changed, effect = what_changed(comparison), in_whose_favour(comparison)
    return _rows(comparison, shown_in) | {
        "title": _title(old, new, lang),
        "what_changed": changed,
        "effect": effect,
        "legend": legend(symbols_in([changed], lang), lang) if old.kind in ("policy", "contract") else "",
        "tables": list(_tables(comparison)),
        "elsewhere": _elsewhere(comparison),
        "commands": [command for move in comparison._gist.moves for command in move.commands],
        "scope": say(_scope(comparison), lang),
        "captions": {name: say(f"diff.{name}", lang) for name in ("before", "after", "legend", "try_examples")},
    }


def compared_files(comparison: Comparison) -> list[dict[str, Any]]:
    """The files of both sides, line by line."""
    lang, (old, new) = comparison.lang, comparison._sides
    return [
        {
            "title": say(
                "diff.side_by_side", lang, name=say(f"terms.{name}", lang).lower() if name == old.kind else name
            ),
            "lines": _side_by_side(text, new.texts[name]),
        }
        for name, text in old.texts.items()
        if name in new.texts and (text != new.texts[name] or name == old.kind)
    ]


def for_released_layouts(comparison: Comparison, content: dict[str, Any]) -> dict[str, Any]:
    """The further names that the layouts of releases 1.0 and 1.1 ask for, which laboratories may have copied."""
    lang, opening = comparison.lang, f"{content['what_changed']} {content['effect']}"
    groups = [(name, [change for change in comparison.changes if change.category == name]) for name in CATEGORIES]
    return {
        "headline": opening,
        "summary": f"{opening} {content['scope']}",
        "symbols": content["legend"],
        "sides": [_described(side, lang) for side in comparison._sides],
        "groups": [
            {
                "title": say(f"diff.class_{name}", lang),
                "changes": [{"text": change.text, "commands": list(change.commands)} for change in changes],
            }
            for name, changes in groups
            if changes
        ],
    }


def _described(side: Compared, lang: str) -> dict[str, Any]:
    edition, document = side.edition, side.document
    described = (
        describe(edition, Rule(edition.policy), lang) if edition else {"facts": [], "zones": [], "zone_head": []}
    )
    identity = [approval_text(document, lang), document.digest]
    return described | {"name": side.name, "title": side.title[lang], "identity": identity}


def _side_by_side(old: str, new: str) -> list[dict[str, Any]]:
    left, right = old.splitlines(), new.splitlines()
    return [
        {"old": before, "new": after, "changed": step != "equal"}
        for step, start, end, new_start, new_end in SequenceMatcher(None, left, right).get_opcodes()
        for before, after in zip_longest(left[start:end], right[new_start:new_end], fillvalue="")
    ]
