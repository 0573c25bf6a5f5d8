"""The two sentences that a comparison opens with: what changed, and in whose favour."""

from collections.abc import Sequence

from guardband.audit.diff.comparison import Comparison, Detail, Move
from guardband.audit.diff.limit_changes import DATES
from guardband.base.messages import say
from guardband.judging.labels import verdict_label

_MOST_CLAUSES = 6
_LONGEST_VALUE = 150
_TO_CONDITIONAL = {("pass", "conditional_pass"), ("fail", "conditional_fail")}
_TOLD_BY_THE_HEADING = ("id", "edition")


def capitalised(text: str) -> str:
    """Only the first letter, and not that of a symbol or of a name such as pH."""
    return text[:1].upper() + text[1:] if text.split(" ")[0].islower() and text[1:2].isalpha() else text


def _value(text: str, lang: str) -> str:
    """Words are quoted, and a short figure or formula is not."""
    return say("terms.quoted", lang, text=text) if text.count(" ") > 2 or (text[2:] and text[:3].isalpha()) else text


def _clause(detail: Detail, lang: str) -> str:
    old, new = _value(detail.old, lang), _value(detail.new, lang)
    if not (old or new) or max(len(old), len(new)) > _LONGEST_VALUE:
        return detail.subject
    key = "diff.clause_changed" if old and new else "diff.clause_added" if new else "diff.clause_removed"
    clause = say(key, lang, subject=detail.subject, old=old, new=new)
    return f"{clause} ({detail.example})" if detail.example else clause


def _listed(clauses: Sequence[str], lang: str) -> str:
    more = [say("diff.more_clauses", lang, count=len(clauses) - _MOST_CLAUSES)] if clauses[_MOST_CLAUSES:] else []
    return "; ".join([*clauses[:_MOST_CLAUSES], *more])


def _subjects(comparison: Comparison, category: str) -> list[str]:
    details = (each._detail for each in comparison.changes if each.category == category)
    told = (
        each.subject.removesuffix(f" ({each.language})") for each in details if each.path not in _TOLD_BY_THE_HEADING
    )
    return list(dict.fromkeys(told))


def _dates(comparison: Comparison) -> list[Detail]:
    """They choose among editions, even where they change nothing within one."""
    return [each._detail for each in comparison.changes if each._detail.path in DATES]


def what_changed(comparison: Comparison) -> str:
    lang, new, changes = comparison.lang, comparison._sides[1], comparison.changes
    if not changes:
        return say("diff.same", lang)
    details = list(comparison._gist.details) or [
        each._detail for each in changes if each.category in ("verdict", "risk") or each._detail.path in DATES
    ]
    if details:
        told = [capitalised(_listed([_clause(each, lang) for each in details], lang)) + "."]
        told += [say("diff.also_wording", lang)] if _subjects(comparison, "wording") else []
    elif subjects := _subjects(comparison, "wording"):
        told = [say("diff.only_wording", lang, fields=_listed(subjects, lang))]
    elif subjects := _subjects(comparison, "metadata"):
        told = [say("diff.only_entries", lang, fields=_listed(subjects, lang))]
    else:
        told = [say("diff.only_name", lang)]
    if new.kind != "contract" and new.document.valid_from:
        told.append(say("diff.applies_from", lang, day=new.document.valid_from))
    return " ".join(told)


def _favour(moves: Sequence[Move], lang: str) -> str:
    directions = {move.direction for move in moves}
    sides = sorted(directions & {"stricter", "milder"})
    verdicts = [(move.before.verdict, move.after.verdict) for move in moves if move.direction in sides]
    steps = [
        say("diff.step", lang, before=verdict_label(before, None, lang), after=verdict_label(after, None, lang))
        for before, after in dict.fromkeys(verdicts)
    ]
    effects = [say("diff.steps", lang, steps=steps)] if steps else []
    effects += [say(f"diff.some_{name}", lang) for name in ("withheld", "granted") if name in directions]
    key = "both" if sides[1:] else sides[0] if sides else "neither"
    if key == "both" and (set(verdicts) == _TO_CONDITIONAL or {each[::-1] for each in verdicts} == _TO_CONDITIONAL):
        key = "cautious" if set(verdicts) == _TO_CONDITIONAL else "bolder"
    return say(f"diff.favour_{key}", lang, effects="; ".join(effects))


def in_whose_favour(comparison: Comparison) -> str:
    """It says that no verdict changes only where no change is classed as one of verdict."""
    lang, gist = comparison.lang, comparison._gist
    deciding = [each._detail.path for each in comparison.changes if each.category == "verdict"]
    if usual := [move for move in gist.moves if not move.is_rare]:
        caveats = (*gist.caveats, *["diff.further_changes"] * gist.has_more)
        return " ".join([_favour(usual, lang), *(say(key, lang) for key in caveats)])
    if gist.moves and gist.moves[0].rules:
        return f"{say('diff.not_by_default', lang)} {_favour(gist.moves, lang)}"
    if deciding and not gist.has_more and set(deciding) <= set(DATES):
        return say("diff.only_dates", lang)
    if gist.needs_settings:
        return say("diff.may_change_by_settings", lang)
    if deciding or comparison.rows:
        return say("diff.verdicts_may_change", lang)
    return say("diff.only_dates" if _dates(comparison) else "diff.no_verdict_changes", lang)
