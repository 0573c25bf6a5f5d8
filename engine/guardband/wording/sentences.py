"""What a template is given, and the sentence that comes of it.

Decisions with the same facts differ only in their figures. So the template is rendered once for them all, with
markers in place of the figures, unless it does more with a figure than print it.
"""

import re
from decimal import Decimal
from functools import lru_cache
from typing import Any, NamedTuple

from guardband.decision.rule import Rule
from guardband.decision.working import Working
from guardband.formulas.operators import Value
from guardband.formulas.printing import print_formula
from guardband.messages import area, say
from guardband.policy.model import Precondition, Zone
from guardband.problems import GuardbandError, Place, refusal
from guardband.quantities.exact import ONE, Number, subtract
from guardband.quantities.model import BELOW
from guardband.quantities.writing import localised, print_share, rounded, typed
from guardband.wording.edges import print_distance
from guardband.wording.figures import FIGURES, Figure
from guardband.wording.templates import Wording

_MARKER = re.compile("\x00([a-z_]+)\x00")


class Subject(NamedTuple):
    """What a sentence is about, beside the figures. `limit` is in print, as the requirement writes it.

    `detail` goes into the reason for a refusal, such as the members that a sum lacks.
    """

    parameter: str = ""
    limit: str = ""
    requirement: str = ""
    suggestion: str = ""
    contract: str = ""
    date: str = ""
    unit: str = ""
    limit_kind: str = ""
    detail: str = ""


class Facts(NamedTuple):
    """All that a template learns of a decision, but for the figures. `censored` is None for a result in words."""

    subject: Subject
    verdict: str
    kind: str | None
    zone: Zone | None
    reason: str | None
    unmet: Precondition | None
    notes: tuple[str, ...]
    censored: int | None
    has_uncertainty: bool
    coverage: tuple[str, str, str]
    declared_risk: Number | None
    declared_bound: str
    risk_is_zero: bool


def facts_of(working: Working, subject: Subject) -> Facts:
    measurement = working.measurement
    return Facts(
        subject,
        working.verdict,
        working.kind,
        working.zone,
        working.reason,
        working.unmet,
        working.notes,
        None if measurement.value is None else measurement.censored,
        measurement.uncertainty is not None,
        _coverage(working),
        working.declared_risk,
        working.declared_bound,
        working.risk == 0,
    )


def _coverage(working: Working) -> tuple[str, str, str]:
    """k, the k that it was rescaled to, and the degrees of freedom; as text, since 2 and 2.0 print differently."""
    if not working.sides or not (uncertainty := working.measurement.uncertainty):
        return "", "", ""
    case = working.sides[0].case
    dof = uncertainty.dof if case.model.student and "dof_ignored" not in working.notes else None
    return typed(case.k), typed(case.rescaled_k) if case.rescaled_k else "", typed(dof) if dof else ""


# Every name that a template may use. The policy reference describes each.
NAMES = (
    *FIGURES, *Subject._fields, "values", "policy", "edition", "rule", "guard_band", "least_conformity",
    "most_nonconformity", "rounding", "distribution", "scale", "assumptions", "parameters", "several", "verdict",
    "kind", "outcome", "term", "reason", "reason_text", "condition", "notes", "numeric",
    "censored", "has_uncertainty", "k", "rescaled_k", "dof", "declared_risk", "declared_bound", "risk_is_zero",
)  # fmt: skip


def _in_print(value: Value | None, lang: str) -> str | bool:
    return "" if value is None else value if isinstance(value, bool | str) else localised(rounded(value), lang)


class StatementWriter:
    """Words the decisions of one rule in one language. Without a rule, it words only why none applied."""

    def __init__(self, wording: Wording, rule: Rule | None) -> None:
        self.wording, self.rule, self.lang = wording, rule, wording.lang
        self._fixed = self._about_rule()
        self._direct = bool(wording.computed & {"*", "values", *FIGURES})
        self._pattern = lru_cache(maxsize=4096)(self._with_markers)

    def _about_rule(self) -> dict[str, Any]:
        rule, lang = self.rule, self.lang
        if rule is None:
            return {}
        policy, edge = rule.policy, rule.zones[rule.accepting] if rule.accepting >= 0 else None
        threshold = edge.tree.value if edge and edge.edge == "conformity" and edge.tree.op == "value" else None
        return {
            "policy": policy.id,
            "edition": policy.edition,
            "rule": policy.title[lang],
            "guard_band": print_distance(rule, edge.tree, lang) if edge and edge.edge != "conformity" else "",
            "least_conformity": print_share(threshold, lang) if isinstance(threshold, Decimal) else "",
            "most_nonconformity": print_share(subtract(ONE, threshold), lang) if isinstance(threshold, Decimal) else "",
            "rounding": rule.rounding[0] if rule.rounding else "",
            "distribution": rule.model.distribution,
            "scale": policy.scale,
            "assumptions": [text[lang] for text in policy.assumptions],
            "parameters": {name: _in_print(value, lang) for name, value in rule.values.items()},
        }

    def _context(self, facts: Facts) -> dict[str, Any]:
        lang, zone, unmet = self.lang, facts.zone, facts.unmet
        return {
            **self._fixed,
            **facts.subject._asdict(),
            **{
                name: localised(text, lang)
                for name, text in zip(("k", "rescaled_k", "dof"), facts.coverage, strict=True)
            },
            "several": False,
            "verdict": facts.verdict,
            "kind": facts.kind or "",
            "outcome": zone.outcome if zone else "",
            "term": zone.term[lang] if zone else "",
            "reason": facts.reason or "",
            "reason_text": unmet.text[lang] if unmet else zone.text[lang] if zone else self._reason_text(facts),
            "condition": print_formula(self.rule.tree(unmet.that), lang) if unmet and self.rule else "",
            "notes": list(facts.notes),
            "numeric": facts.censored is not None,
            "censored": "" if not facts.censored else "below" if facts.censored == BELOW else "above",
            "has_uncertainty": facts.has_uncertainty,
            "declared_risk": "" if facts.declared_risk is None else print_share(facts.declared_risk, lang),
            "declared_bound": facts.declared_bound,
            "risk_is_zero": facts.risk_is_zero,
        }

    def _reason_text(self, facts: Facts) -> str:
        if not facts.reason or facts.reason not in area("reasons"):
            return ""
        return say(f"reasons.{facts.reason}", self.lang, detail=facts.subject.detail)

    def _render(self, context: dict[str, Any]) -> str:
        if not (text := self.wording.render(context)):
            file = self.wording.sandbox.sources[self.wording.reference][0]
            raise refusal("wording.says_nothing", Place(file, 1), case=context["reason"] or context["outcome"])
        return text

    def _with_markers(self, facts: Facts) -> tuple[str, list[tuple[Figure, str]]] | None:
        """The opening words, then each figure with the words after it; None where markers will not do."""
        if self._direct or "\x00" in "".join(facts.subject):
            return None
        opening, *rest = _MARKER.split(
            self._render(self._context(facts) | {name: f"\x00{name}\x00" for name in FIGURES})
        )
        return opening, [(FIGURES[name], words) for name, words in zip(rest[::2], rest[1::2], strict=True)]

    def sentence(self, working: Working, subject: Subject) -> str:
        lang, facts = self.lang, facts_of(working, subject)
        if pattern := self._pattern(facts):
            text, figures = pattern
            for figure, words in figures:
                text = f"{text}{figure(working, lang)}{words}"
            return text
        values = dict.fromkeys(self.rule.policy.let if self.rule else ()) | dict(working.values)
        printed: dict[str, Any] = {name: figure(working, lang) for name, figure in FIGURES.items()}
        printed["values"] = {name: _in_print(value, lang) for name, value in values.items()}
        return self._render(self._context(facts) | printed)

    def shared_sentence(self, facts: Facts) -> str | None:
        """One sentence for several results, named as the parameter; None where it needs a row's own figures."""
        context = self._context(facts) | {"several": True}
        del context["limit"], context["unit"]
        try:
            text = self._render(context)
        except GuardbandError:
            return None
        return text if facts.subject.parameter in text else None
