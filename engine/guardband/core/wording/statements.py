"""Writing the statement on a result: the values that a template is given, and rendering it.

Decisions with the same facts differ only in their figures. So the template is rendered once for them all, with
markers in place of the figures, unless it does more with a figure than print it.
"""

import re
from decimal import Decimal
from functools import lru_cache
from typing import Any, NamedTuple

from guardband.base.messages import area, say
from guardband.base.problems import GuardbandError, Place, refusal
from guardband.core.formulas.formula_text import print_formula
from guardband.core.formulas.operators import GAUGE
from guardband.core.policy.model import PASSING, Precondition, Zone
from guardband.core.quantities.exact import ONE, TWO, Number, subtract
from guardband.core.quantities.measurement import BELOW
from guardband.core.quantities.number_text import localised, print_share, typed
from guardband.core.rules.rule import Rule
from guardband.core.rules.working import Working
from guardband.core.wording.figures import (
    FIGURES,
    Figure,
    LabelledValues,
    print_as_share,
    print_missing,
    print_value,
)
from guardband.core.wording.guard_bands import print_distance, print_guard_band
from guardband.core.wording.templates import Wording, collapse

_CASES = ("requirement_genitive", "requirement_instrumental", "requirement_locative")
_MARKER = re.compile("\x00([a-z_]+)\x00")


class Subject(NamedTuple):
    """What a sentence is about, beside the figures. `limit` is as printed, such as `≤ 50 µg/l [≤ 0.050 mg/l]`.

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
    requirement_genitive: str = ""
    requirement_instrumental: str = ""
    requirement_locative: str = ""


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
    beyond_limit: bool
    has_acceptance: bool


def facts_of(working: Working, subject: Subject) -> Facts:
    measurement = working.measurement
    return Facts(
        subject=subject,
        verdict=working.verdict,
        kind=working.kind,
        zone=working.zone,
        reason=working.reason,
        unmet=working.unmet,
        notes=working.notes,
        censored=None if measurement.value is None else measurement.censored,
        has_uncertainty=measurement.uncertainty is not None,
        coverage=_coverage(working),
        declared_risk=working.declared_risk,
        declared_bound=working.declared_bound,
        risk_is_zero=working.risk == 0,
        beyond_limit=working.is_beyond_limit(),
        has_acceptance=working.acceptance_upper is not None or working.acceptance_lower is not None,
    )


def _coverage(working: Working) -> tuple[str, str, str]:
    """k, the k that it was rescaled to, and the degrees of freedom; as text, since 2 and 2.0 print differently."""
    if not working.sides or not (uncertainty := working.measurement.uncertainty):
        return "", "", ""
    case = working.sides[0].case
    if case.k is TWO and not (uncertainty.dof or case.rescaled_k):
        return "2", "", ""
    dof = uncertainty.dof if case.model.student and "dof_ignored" not in working.notes else None
    return typed(case.k), typed(case.rescaled_k) if case.rescaled_k else "", typed(dof) if dof else ""


# Every name that a template may use. The policy reference describes each.
NAMES = (
    *FIGURES, *Subject._fields, "values", "policy", "edition", "rule", "guard_band", "least_conformity",
    "most_nonconformity", "rounding", "distribution", "scale", "assumptions", "parameters", "several", "verdict",
    "kind", "outcome", "term", "reason", "reason_text", "condition", "notes", "numeric",
    "censored", "has_uncertainty", "k", "rescaled_k", "dof", "declared_risk", "declared_bound", "risk_is_zero",
    "beyond_limit", "has_acceptance", "labelled", "corrected", "classes", "global_risk", "shares",
)  # fmt: skip


class StatementWriter:
    """Words the decisions of one rule in one language. Without a rule, it words only why none applied.

    Where it `completes` a statement, it may add sentences after those of the wording.
    """

    def __init__(self, wording: Wording, rule: Rule | None) -> None:
        self.wording, self.rule, self.lang = wording, rule, wording.lang
        self._figures: dict[str, Figure] = {**FIGURES, "labelled": LabelledValues(rule) if rule else lambda *_: ""}
        self._fixed = self._about_rule()
        self._direct = bool(wording.computed & {"*", "values", *self._figures})
        self._pattern = lru_cache(maxsize=4096)(self._with_markers)
        self._hides_edge = self._edge_is_hidden()
        self.completes = bool(rule and (rule.policy.labels or self._hides_edge)) and not wording.verbatim

    def _guard_band(self) -> str:
        rule = self.rule
        edge = rule.zones[rule.accepting] if rule and rule.accepting >= 0 else None
        if not (rule and edge and edge.zone.until) or edge.zone.until.kind in ("conformity", "at"):
            return ""
        if GAUGE in rule.names_behind([edge.tree]):
            # One that is solved for a population has no formula that a client could read.
            return ""
        return print_guard_band(rule, edge.tree, self.lang)

    def _edge_is_hidden(self) -> bool:
        """Whether the printed guard band leaves the reader unable to tell where acceptance ends."""
        if (rule := self.rule) is None or rule.accepting < 0 or (edge := rule.zones[rule.accepting]).edge != "distance":
            return False
        if edge.zone.until and edge.zone.until.kind == "at":
            return True
        return "guard_band" in self.wording.computed and self._fixed["guard_band"] != print_distance(
            rule, edge.tree, self.lang
        )

    def _about_rule(self) -> dict[str, Any]:
        rule, lang = self.rule, self.lang
        if rule is None:
            return {}
        policy, edge = rule.policy, rule.zones[rule.accepting] if rule.accepting >= 0 else None
        threshold = edge.tree.value if edge and edge.edge == "conformity" and edge.tree.op == "value" else None
        promised = rule.constant(policy.global_risk.at_most) if policy.global_risk else None
        return {
            "policy": policy.id,
            "edition": policy.edition,
            "rule": policy.title[lang],
            "guard_band": self._guard_band(),
            "least_conformity": print_share(threshold, lang) if isinstance(threshold, Decimal) else "",
            "most_nonconformity": print_share(subtract(ONE, threshold), lang) if isinstance(threshold, Decimal) else "",
            "rounding": rule.rounding[0] if rule.rounding else "",
            "distribution": rule.model.distribution,
            "scale": policy.scale,
            "assumptions": [text[lang] for text in policy.assumptions],
            "parameters": {name: print_value(value, lang, 15) for name, value in rule.values.items()},
            "corrected": rule.correction is not None,
            "classes": policy.classes[lang][:1].upper() + policy.classes[lang][1:],
            "shares": {name: print_as_share(value, lang) for name, value in rule.values.items()},
            "global_risk": "" if promised is None else print_share(promised, lang),
        }

    def _context(self, facts: Facts) -> dict[str, Any]:
        lang, zone, unmet = self.lang, facts.zone, facts.unmet
        return {
            **self._fixed,
            **facts.subject._asdict(),
            **{case: getattr(facts.subject, case) or facts.subject.requirement for case in _CASES},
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
            "beyond_limit": facts.beyond_limit,
            "has_acceptance": facts.has_acceptance,
        }

    def _reason_text(self, facts: Facts) -> str:
        if not facts.reason or facts.reason not in area("reasons"):
            return ""
        lacking = self.rule and facts.reason == self.rule.lacks and print_missing(self.rule, self.lang)
        return say(f"reasons.{facts.reason}", self.lang, detail=lacking or facts.subject.detail)

    def _render(self, context: dict[str, Any]) -> str:
        if not (text := self.wording.render(context, self.rule)):
            file = self.wording.sandbox.sources[self.wording.reference][0]
            raise refusal("wording.says_nothing", Place(file, 1), case=context["reason"] or context["outcome"])
        return text

    def _with_markers(self, facts: Facts) -> tuple[str, list[tuple[Figure, str]]] | None:
        """The opening words, then each figure with the words after it; None where markers will not do."""
        if self._direct or "\x00" in "".join(facts.subject):
            return None
        opening, *rest = _MARKER.split(
            self._render(self._context(facts) | {name: f"\x00{name}\x00" for name in self._figures})
        )
        return opening, [(self._figures[name], words) for name, words in zip(rest[::2], rest[1::2], strict=True)]

    def names(self, working: Working, subject: Subject) -> dict[str, Any]:
        """All that a template is given, with the figures in print."""
        values = dict.fromkeys(self.rule.policy.let if self.rule else ()) | dict(working.values)
        printed: dict[str, Any] = {name: figure(working, self.lang) for name, figure in self._figures.items()}
        printed["values"] = {name: print_value(value, self.lang) for name, value in values.items()}
        return self._context(facts_of(working, subject)) | printed

    def sentence(self, working: Working, subject: Subject) -> str:
        if pattern := self._pattern(facts_of(working, subject)):
            lang, (text, figures) = self.lang, pattern
            for figure, words in figures:
                text = f"{text}{figure(working, lang)}{words}"
        else:
            text = self._render(self.names(working, subject))
        return self._completed(text, working) if self.completes and working.kind else text

    def _completed(self, text: str, working: Working) -> str:
        """With what a general wording cannot know: the labelled values, and an edge that overruled the limit."""
        labelled, acceptance = (self._figures[name](working, self.lang) for name in ("labelled", "acceptance"))
        if labelled not in text and "values" not in self.wording.computed:
            text = f"{text} {labelled}"
        overruled = self._hides_edge and working.is_beyond_limit() == (working.verdict in PASSING)
        if overruled and acceptance not in text and f": {acceptance.lstrip('≤≥<> ')}." not in labelled:
            text = f"{text} {say('policy.acceptance_interval', self.lang, interval=acceptance)}"
        return collapse(text)

    def shared_sentence(self, facts: Facts) -> str | None:
        """One sentence for several results, named as the parameter; None where it needs a row's own figures."""
        if self.completes or (self.rule and self.rule.policy.correction):
            return None
        context = self._context(facts) | {"several": True}
        del context["limit"], context["unit"]
        try:
            text = self._render(context)
        except GuardbandError:
            return None
        return text if facts.subject.parameter in text else None
