"""Showing each changed limit with a result that the two specifications judge differently."""

import tomllib
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from decimal import Decimal
from functools import cache
from pathlib import Path
from typing import Any

from guardband.audit.diff.compared_fields import named_entries, print_entry_limit
from guardband.audit.diff.comparison import Change, Compared, Gist, Move, Outcome
from guardband.audit.ordinary_cases import round_values
from guardband.audit.probes import command_line
from guardband.base.messages import say
from guardband.base.problems import GuardbandError
from guardband.core.quantities import units
from guardband.core.quantities.exact import ONE, places_of, tidy
from guardband.core.quantities.number_text import localised, plain, typed
from guardband.judging.criteria import Criteria, Request
from guardband.judging.decider import decide_typed
from guardband.judging.labels import verdict_label
from guardband.requirements.specification import Specification
from guardband.requirements.specification_entry import Entry
from guardband.workspace.catalogue import Catalogue

DATES = ("valid_from", "valid_until")
Entries = tuple[Entry | None, Entry | None]
Witness = dict[str, Any]


def _results(entries: Entries, unit: str | None) -> list[str]:
    """Between, beyond and on the ends of both limits. Without a `unit`, each limit's figures count as written."""
    ends: set[Decimal] = set()
    words: list[str] = []
    for entry in filter(None, entries):
        words += entry.words.text.split(" / ") + sorted(entry.words.failing) if entry.words else []
        if limit := entry.limit:
            is_converted = unit and entry.unit and units.convertible(entry.unit, unit)
            limit = limit.shifted(units.places_between(entry.unit, unit or "")) if is_converted else limit
            ends |= {end for end in (limit.lower, limit.upper) if end is not None}
    between = round_values(ends, max(map(abs, ends)) / 5 or ONE * 2) if ends else []
    return [*(plain(tidy(value)) for value in (*between, *sorted(ends))), *words]


class _LimitTrials:
    """Decides made-up results under both specifications, as `decide` does."""

    def __init__(self, catalogue: Catalogue, sides: tuple[Compared, Compared], lang: str) -> None:
        self.sides, self.lang = sides, lang
        self.rules = tomllib.loads(Path(__file__).with_name("trial_rules.toml").read_text(encoding="utf-8"))
        lenient = Catalogue(catalogue.root, trusting=True)
        self._criteria = cache(lambda policy, path: Criteria(Request(policy, limits=str(path), lang="en"), lenient))

    def _ways(self, entries: Entries) -> Iterator[tuple[str, Witness]]:
        """The ways to give a result, the most usual first. Each of the rare ones has a name."""
        first = entries[0] or entries[1]
        assert first
        given: Witness = {"policy": self.rules["direct"], "parameter": first.names[0]}
        if cells := {header: values[0] for header, values in (*first.when, *first.cells)}:
            given["with"] = cells
        unit = {"unit": first.unit} if first.unit else {}
        ways = {"": given | unit, "no_unit": given, "lower_rule": given | unit | {"policy": self.rules["lower"]}}
        for name, way in ways.items():
            yield from ((name, way), (name, way | {"uncertainty": "0"}))

    def _outcomes(self, witness: Witness) -> list[Outcome]:
        texts = {name: text for name, text in witness.items() if name not in ("policy", "with")}
        found = (
            decide_typed(self._criteria(witness["policy"], side.path), texts, witness.get("with"))
            for side in self.sides
        )
        return [Outcome(each.verdict, verdict_label(each.verdict, each.kind, self.lang)) for each in found]

    def moves(self, name: str, entries: Entries) -> list[tuple[Move, Witness]]:
        """One for each direction in which verdicts change."""
        found: dict[str, tuple[Move, Witness]] = {}
        # A specification that names a rule which is not there can be compared, though it can judge nothing.
        with suppress(GuardbandError):
            for rarity, way in self._ways(entries):
                for result in _results(entries, way.get("unit")):
                    before, after = self._outcomes(witness := way | {"result": result})
                    if before.verdict != after.verdict:
                        move = Move(name, self._example(witness, rarity), before, after, is_rare=bool(rarity))
                        found.setdefault(move.direction, (move._replace(commands=self._commands(witness)), witness))
                if found:
                    break
        return list(found.values())

    def _example(self, witness: Witness, rarity: str) -> str:
        result = witness["result"]
        result = f"{localised(result, self.lang)} {witness.get('unit', '')}".strip() if result[-1].isdigit() else result
        return say(f"diff.result_{rarity}", self.lang, result=result) if rarity else result

    def _commands(self, witness: Witness) -> tuple[str, ...]:
        return tuple(command_line("decide", {"limits": side.pinned_name, **witness}) for side in self.sides)


def _told_apart(change: Change, entries: Entries, lang: str) -> Change:
    """`500` and `<=500` print alike, though a rule for lower limits reads them differently."""
    old, new = entries
    if not (old and new and old.limit and new.limit) or old.limit.bare == new.limit.bare or change._detail.old:
        return change
    before, after = (
        say("diff.without_sign", lang, limit=f"{localised(typed(each.limit.upper), lang)} {each.unit}".strip())
        if each.limit and each.limit.bare and each.limit.upper is not None
        else print_entry_limit(each, lang)
        for each in (old, new)
    )
    text = say("diff.changed", lang, field=change._detail.subject, before=before, after=after)
    return replace(change, text=text, _detail=change._detail._replace(old=before, new=after))


def _further_effect(lists: list[Specification], entries: Entries, lang: str) -> str:
    """On the parameters that are calculated from this one, where its entry comes, goes or takes another unit."""
    old, new = entries
    if old and new and units.magnitude(old.unit) == units.magnitude(new.unit):
        return ""
    own = {name for entry in filter(None, entries) for name in entry.names}
    users = [
        entry
        for listed in lists
        for entry in listed.entries
        if entry.names[0] not in own
        and set(map(listed.key, own)) & set(map(listed.key, (*entry.members, *entry.needs)))
    ]
    by_formula = [each for each in users if each.needs or (each.calculation and each.calculation.kind == "from")]
    key, users = ("diff.in_formula", by_formula) if old and new and by_formula else ("diff.used_by", users)
    return say(key, lang, names=list(dict.fromkeys(each.names[0] for each in users))) if users else ""


def _reaches_further(entries: Entries) -> bool:
    """An entry that comes or goes with a condition, or is required; or other digits, which a rule may round to."""
    old, new = entries
    if not (old and new):
        return any(each.when or each.required for each in entries if each)
    ends = (end for each in (old, new) if each.limit for end in (each.limit.lower, each.limit.upper) if end is not None)
    return len(set(map(places_of, ends))) > 1


def with_witnesses(
    changes: list[Change], lists: list[Specification], sides: tuple[Compared, Compared], catalogue: Catalogue, lang: str
) -> tuple[list[Change], Gist]:
    """The changes of two specifications or lists of methods, and their gist."""
    trials, (old, new) = _LimitTrials(catalogue, sides, lang), map(named_entries, lists)
    # The other fields of an entry that comes or goes tell nothing more.
    whole = tuple(name + mark for name in old.keys() ^ new.keys() for mark in ",:")
    told, details, moves, has_more = [], [], list[Move](), False
    caveats: set[str] = set()
    for change in changes:
        detail = change._detail
        if detail.path == "limits.limit" and isinstance(detail.key, tuple):
            name = detail.key[1]
            entries = old.get(name), new.get(name)
            change, found = _told_apart(change, entries, lang), trials.moves(name, entries)
            remark = _further_effect(lists, entries, lang)
            change = replace(change, _detail=change._detail._replace(example=remark))
            for move, witness in found[:1]:
                verdicts = move.before.verdict, move.after.verdict
                change = replace(change, witness=witness, before=verdicts[0], after=verdicts[1], commands=move.commands)
            moves += [move for move, _ in found]
            has_more |= bool(remark) or all(move.is_rare for move, _ in found) or _reaches_further(entries)
            if all(each and each.limit and each.limit.bare and not each.prescribes for each in entries):
                caveats.add("diff.taken_as_maximum")
            details.append(change._detail._replace(subject=say("diff.the_limit", lang, name=name)))
        elif change.category == "verdict" and detail.path not in DATES:
            is_of_whole = detail.subject.startswith(whole) and detail.path != "methods.method"
            details += [] if is_of_whole else [detail]
            has_more |= not is_of_whole
        told.append(change)
    return told, Gist(tuple(details), tuple(moves), has_more, caveats=tuple(caveats))
