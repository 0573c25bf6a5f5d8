"""What differs in meaning between two policies, two contracts or two specifications."""

import math
from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import partial
from pathlib import Path
from typing import Any

from guardband.checking.probes import Probe, symmetric, trials, typical
from guardband.checking.sentences import word
from guardband.checking.zones import explore
from guardband.comparing.field_changes import changed_fields
from guardband.comparing.policy_fields import policy_fields
from guardband.comparing.requirement_fields import contract_fields, specification_fields
from guardband.comparing.verdict_changes import VerdictChange, verdict_changes
from guardband.decision.case import UPPER
from guardband.decision.figures import judge
from guardband.decision.rule import Rule
from guardband.decision.working import Working
from guardband.judging.criteria import Criteria
from guardband.judging.decisions import Decision
from guardband.judging.job import Job
from guardband.judging.request import Request
from guardband.messages import Message
from guardband.policy.model import Policy
from guardband.problems import GuardbandError, refusal
from guardband.quantities.exact import ONE
from guardband.quantities.model import BELOW
from guardband.quantities.writing import print_limit, print_measurement, print_probability
from guardband.requirements.contract import read_contract
from guardband.requirements.specification import read_specification
from guardband.storage import shown_path
from guardband.wording.edges import print_edge
from guardband.workspace.catalogue import SUFFIXES, Catalogue, is_path
from guardband.workspace.editions import Edition
from guardband.workspace.kinds import identify
from guardband.yamlfiles.document import read_text

CATEGORIES = ("verdict", "risk", "wording", "metadata")


@dataclass(frozen=True)
class Change:
    """`category` is `verdict`, `risk`, `wording` or `metadata`. `witness` holds options of `decide`."""

    category: str
    text: str
    witness: Mapping[str, Any] | None = None
    before: str | None = None
    after: str | None = None
    commands: tuple[str, ...] = ()


@dataclass(frozen=True)
class Compared:
    """One side of a comparison. `texts` are its files by a short name, for showing side by side."""

    kind: str
    name: str
    path: Path
    texts: Mapping[str, str]
    edition: Edition | None = None


@dataclass(frozen=True)
class Comparison:
    """`rows` holds, where results were given, both decisions on each row whose verdict or kind changes."""

    lang: str
    exhaustive: bool
    changes: tuple[Change, ...]
    rows: tuple[tuple[Decision, Decision], ...] | None
    _sides: tuple[Compared, Compared] = field(repr=False)
    _notices: tuple[Message, ...] = field(default=(), repr=False)

    @property
    def differs(self) -> bool:
        return bool(self.changes or self.rows)

    def to_dict(self) -> dict[str, Any]:
        """The object that `diff --format json` prints."""
        changes = [
            {"class": change.category, "text": change.text}
            | ({"witness": change.witness, "before": change.before, "after": change.after} if change.witness else {})
            for change in self.changes
        ]
        rows = [
            {
                "row": old.row,
                "sample": old.sample,
                "parameter": old.parameter,
                "result": old.result,
                "before": old.verdict,
                "after": new.verdict,
                "kind_before": old.kind,
                "kind_after": new.kind,
            }
            for old, new in self.rows or ()
        ]
        return {"exhaustive": self.exhaustive, "changes": changes} | ({} if self.rows is None else {"rows": rows})


def _side(catalogue: Catalogue, reference: str) -> Compared:
    kind, path = identify(catalogue, reference)
    if kind == "policy":
        edition = catalogue.find_as_it_is(reference)
        texts = {"policy": edition.policy.document.text} | {
            f"{lang}.j2": wording.whole() for lang, wording in edition.wordings.items()
        }
        return Compared(
            kind, reference if is_path(reference) else edition.policy.reference, edition.path, texts, edition
        )
    if path is None or kind not in ("contract", "specification"):
        raise refusal("diff.kinds_differ")
    return Compared(
        kind,
        shown_path(path) if is_path(reference) else reference,
        path,
        {kind: read_text(path)} if path.suffix in SUFFIXES else {},
    )


def compare(
    catalogue: Catalogue, old: str, new: str, lang: str, results: Path | None = None, request: Request | None = None
) -> Comparison:
    """`request` says how to read `results`, and for two specifications which policy or contract to apply."""
    sides = before, after = _side(catalogue, old), _side(catalogue, new)
    if before.kind != after.kind:
        raise refusal("diff.kinds_differ")
    exhaustive = True
    if before.edition and after.edition:
        found, exhaustive = verdict_changes(before.edition.policy, after.edition.policy)
        changes = [_verdict_change(change, exhaustive, sides, lang) for change in found]
        told = [
            *_risk_changes(before.edition.policy, after.edition.policy),
            *_wording_changes(before.edition, after.edition),
        ]
        same_zones = [zone.verdict for zone in before.edition.policy.zones] == [
            zone.verdict for zone in after.edition.policy.zones
        ]
        told += changed_fields(
            policy_fields(before.edition.policy, same_zones), policy_fields(after.edition.policy, same_zones)
        )
    else:
        fields = [
            contract_fields(read_contract(side.path))
            if side.kind == "contract"
            else specification_fields(read_specification(side.path))
            for side in sides
        ]
        changes, told = [], list(changed_fields(*fields))
    changes += [Change(category, message.text(lang)) for category, message in told]
    changes.sort(key=lambda change: CATEGORIES.index(change.category))
    if results is None:
        return Comparison(lang, exhaustive, tuple(changes), None, sides)
    role = {"policy": "policy", "contract": "contract", "specification": "limits"}[before.kind]
    # Nothing decided here is issued, so an altered or loose copy may be tried.
    lenient = Catalogue(catalogue.root, trusting=True)
    chosen: list[dict[str, Any]] = [{role: str(side.path), "lang": lang} for side in sides]
    first, second = (Job(Criteria(replace(request or Request(), **each), lenient), results) for each in chosen)
    rows, unread = [], 0
    for pair in zip(first, second, strict=True):
        unread += pair[0].verdict == pair[1].verdict == "error"
        if (pair[0].verdict, pair[0].kind) != (pair[1].verdict, pair[1].kind):
            rows.append(pair)
    notices = (*first.notices, *([Message("diff.rows_unread", count=unread)] if unread else []))
    return Comparison(lang, exhaustive, tuple(changes), tuple(rows), sides, notices)


def _example(probe: Probe) -> Message:
    measurement, uncertainty = probe.measurement, probe.measurement.uncertainty
    coverage = (("k", uncertainty.k), ("dof", uncertainty.dof)) if uncertainty else ()
    more = [f"{name} = {value}" for name, value in (*coverage, *probe.settings) if value]
    sign = "" if not measurement.censored else "< " if measurement.censored == BELOW else "> "
    return Message(
        "diff.example" if uncertainty else "diff.example_without_uncertainty",
        result=lambda lang: sign + print_measurement(measurement, lang, censor=False),
        limit=lambda lang: print_limit(probe.limit, lang),
        more="".join(f", {item}" for item in more),
    )


def _verdict(found: Working) -> Message:
    verdict = Message(f"terms.verdict_{found.verdict}")
    if found.reason:
        return Message("diff.with_reason", verdict=verdict, reason=found.reason)
    return Message("terms.as_opinion", verdict=verdict) if found.kind == "opinion" else verdict


def _verdict_change(change: VerdictChange, exhaustive: bool, sides: tuple[Compared, Compared], lang: str) -> Change:
    censored = change.probe.measurement.censored
    scope = Message(
        "diff.some_results" if not censored else "diff.below_range" if censored == BELOW else "diff.above_range"
    )
    if change.tie:
        edge = print_edge(change.tie[0], change.tie[1] == UPPER, lang)
        scope = Message("diff.only_on_edge" if exhaustive else "diff.on_edge", scope=scope, edge=edge)
    before, after = _verdict(change.before), _verdict(change.after)
    text = Message("diff.verdict", scope=scope, before=before, after=after, example=_example(change.probe))
    commands = tuple(change.probe.command(side.name) for side in sides)
    return Change(
        "verdict", text.text(lang), change.probe.options(), change.before.verdict, change.after.verdict, commands
    )


def _risk_changes(old: Policy, new: Policy) -> Iterator[tuple[str, Message]]:
    """The largest change in computed risk among a few results that keep their verdict."""
    rules, largest = (Rule(old), Rule(new)), None
    for kind in (kind for kind in old.limits if kind in new.limits):
        limit, usual = typical(old, kind)
        odd = [
            replace(usual, k=ONE),
            replace(usual, dof=ONE * 4),
            symmetric(ONE * 10, relative=True),
            symmetric(ONE * 0),
        ]
        for uncertainty in (usual, *odd):
            for probe, _ in trials(rules[0], uncertainty, limit, {}) if largest is None else ():
                before, after = (judge(rule, probe.measurement, limit) for rule in rules)
                if before.verdict != after.verdict or before.risk is None or after.risk is None:
                    continue
                gap = abs(before.risk - after.risk)
                if not math.isclose(before.risk, after.risk, rel_tol=1e-9, abs_tol=1e-12) and (
                    largest is None or gap > largest[0]
                ):
                    largest = (gap, probe, before.risk, after.risk)
    if largest:
        _, probe, first, second = largest
        was, now = partial(print_probability, first), partial(print_probability, second)
        yield "risk", Message("diff.computed_risk", example=_example(probe), before=was, after=now)


def _wording_changes(old: Edition, new: Edition) -> Iterator[tuple[str, Message]]:
    """Both templates word the very same working, so that only the words can differ."""
    for lang, before in old.wordings.items():
        after = new.wordings[lang]
        if before.essence_of(before.whole()) == after.essence_of(after.whole()):
            continue
        for specimen in explore(new.policy, "").specimens.values():
            with suppress(GuardbandError):
                if (first := word(before, *specimen)) != (second := word(after, *specimen)):
                    yield "wording", Message("diff.sentence", lang=lang, before=first, after=second)
                    break
        else:
            yield "wording", Message("diff.template", lang=lang)
