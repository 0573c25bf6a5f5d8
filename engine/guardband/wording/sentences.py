"""What a template is given, and the sentence that comes of it.

Rows of one kind differ only in their figures. So the template is rendered once for each kind, with markers in
place of the figures, unless it does more with a figure than print it.
"""

import re
from collections.abc import Callable
from decimal import Decimal
from typing import Any, NamedTuple

from guardband.decision.judgement import Judgement
from guardband.decision.rule import Rule
from guardband.formulas.operators import Value
from guardband.formulas.printing import print_formula
from guardband.problems import GuardbandError, Place, refusal
from guardband.quantities.exact import ONE, subtract
from guardband.quantities.model import BELOW, Limit
from guardband.quantities.writing import (
    localised,
    print_limit,
    print_measurement,
    print_probability,
    print_result,
    print_share,
    print_uncertainty,
    rounded,
    typed,
)
from guardband.wording.edges import print_distance
from guardband.wording.templates import Wording

_MOST_KEPT = 5000
_MARKER = re.compile("\x00([a-z_]+)\x00")


class Subject(NamedTuple):
    """What a sentence is about, beside the figures. `limit` is in print, as the requirement writes it."""

    parameter: str = ""
    limit: str = ""
    requirement: str = ""
    suggestion: str = ""
    contract: str = ""
    date: str = ""


def _acceptance(found: Judgement, lang: str) -> str:
    if found.acceptance_lower is None and found.acceptance_upper is None:
        return ""
    return print_limit(
        Limit(found.acceptance_lower, found.acceptance_upper), lang, found.measurement.unit, lambda end: rounded(end, 8)
    )


def _guard_band(found: Judgement, lang: str) -> str:
    return (
        ""
        if found.guard_band is None
        else f"{localised(rounded(found.guard_band), lang)} {found.measurement.unit}".strip()
    )


def _rounded_result(found: Judgement, lang: str) -> str:
    return f"{localised(typed(found.sides[0].result), lang)} {found.measurement.unit}".strip() if found.sides else ""


def _nonconformity(found: Judgement, lang: str) -> str:
    if found.conformity is None:
        return ""
    return print_probability(
        found.sides[0].row.chances()[1], lang, None if found.threshold is None else subtract(ONE, found.threshold)
    )


FIGURES: dict[str, Callable[[Judgement, str], str]] = {
    "result": lambda found, lang: print_measurement(found.measurement, lang),
    "bound": lambda found, lang: print_measurement(found.measurement, lang, censor=False),
    "value": lambda found, lang: print_result(found.measurement, lang),
    "uncertainty": lambda found, lang: (
        print_uncertainty(found.measurement.uncertainty, lang, found.measurement.unit)
        if found.measurement.uncertainty
        else ""
    ),
    "rounded": _rounded_result,
    "guard_band_value": _guard_band,
    "acceptance": _acceptance,
    "risk": lambda found, lang: "" if found.risk is None else print_probability(found.risk, lang),
    "conformity": lambda found, lang: (
        "" if found.conformity is None else print_probability(found.conformity, lang, found.threshold)
    ),
    "nonconformity": _nonconformity,
}

# Every name that a template may use. The policy reference describes each.
NAMES = (
    *FIGURES, *Subject._fields, "values", "policy", "edition", "rule", "guard_band", "least_conformity",
    "most_nonconformity", "rounding", "distribution", "scale", "assumptions", "parameters", "several", "verdict",
    "kind", "outcome", "term", "reason", "reason_text", "condition", "notes", "unit", "limit_kind", "numeric",
    "censored", "has_uncertainty", "k", "rescaled_k", "dof", "declared_risk", "declared_bound", "risk_is_zero",
)  # fmt: skip


def _in_print(value: Value | None, lang: str) -> str | bool:
    return "" if value is None else value if isinstance(value, bool | str) else localised(rounded(value), lang)


class Writer:
    """Words the judgements of one rule in one language. Without a rule, it words only why none applied."""

    def __init__(self, wording: Wording, rule: Rule | None) -> None:
        self.wording, self.rule, self.lang = wording, rule, wording.lang
        self._fixed = self._about_rule()
        self._direct = bool(wording.computed & {"*", "values", *FIGURES})
        self._kept: dict[tuple[Any, ...], tuple[str, list[tuple[Callable[[Judgement, str], str], str]]]] = {}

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

    def _about_kind(self, found: Judgement, subject: Subject) -> dict[str, Any]:
        """Everything but the figures. Whatever this reads of the judgement must be in `kind_of`."""
        lang, measurement, zone, unmet = self.lang, found.measurement, found.zone, found.unmet
        row = found.sides[0].row if found.sides and measurement.uncertainty else None
        dof = (
            row.uncertainty.dof
            if row and row.uncertainty and row.model.student and "dof_ignored" not in found.notes
            else None
        )
        return {
            **self._fixed,
            **subject._asdict(),
            "several": False,
            "verdict": found.verdict,
            "kind": found.kind or "",
            "outcome": zone.outcome if zone else "",
            "term": zone.term[lang] if zone else "",
            "reason": found.reason or "",
            "reason_text": unmet.text[lang] if unmet else zone.text[lang] if zone else "",
            "condition": print_formula(self.rule.tree(unmet.that), lang) if unmet and self.rule else "",
            "notes": list(found.notes),
            "unit": measurement.unit,
            "limit_kind": found.limit.kind if found.limit else "",
            "numeric": measurement.value is not None,
            "censored": "" if not measurement.censored else "below" if measurement.censored == BELOW else "above",
            "has_uncertainty": measurement.uncertainty is not None,
            "k": localised(typed(row.k), lang) if row else "",
            "rescaled_k": localised(typed(row.rescaled_k), lang) if row and row.rescaled_k else "",
            "dof": localised(typed(dof), lang) if dof else "",
            "declared_risk": "" if found.declared_risk is None else print_share(found.declared_risk, lang),
            "declared_bound": found.declared_bound,
            "risk_is_zero": found.risk == 0,
        }

    def _render(self, context: dict[str, Any]) -> str:
        if not (text := self.wording.render(context)):
            file = self.wording.sandbox.sources[self.wording.reference][0]
            raise refusal("wording.says_nothing", Place(file, 1), case=context["reason"] or context["outcome"])
        return text

    @staticmethod
    def kind_of(found: Judgement, subject: Subject) -> tuple[Any, ...]:
        """Rows for which this is equal differ only in their figures."""
        value, uncertainty, unit, censored, _, _ = found.measurement
        return (
            subject, found.zone_index, found.reason, found.notes, found.declared_risk, found.declared_bound,
            found.risk == 0, unit, censored, value is None,
            uncertainty and (str(uncertainty[3:]) if uncertainty.k or uncertainty.dof else ""),
            found.limit and found.limit.kind, found.checks and id(found.unmet), bool(found.sides),
        )  # fmt: skip

    def sentence(self, found: Judgement, subject: Subject) -> str:
        lang, key = self.lang, self.kind_of(found, subject)
        if (kept := self._kept.get(key)) is None:
            if self._direct or "\x00" in "".join((*subject, found.measurement.unit)):
                figures = {name: figure(found, lang) for name, figure in FIGURES.items()}
                values = dict.fromkeys(self.rule.policy.let if self.rule else (), "") | {
                    name: _in_print(value, lang) for name, value in found.values
                }
                return self._render({**self._about_kind(found, subject), **figures, "values": values})
            if len(self._kept) >= _MOST_KEPT:
                self._kept.clear()
            parts = _MARKER.split(
                self._render(self._about_kind(found, subject) | {name: f"\x00{name}\x00" for name in FIGURES})
            )
            kept = self._kept[key] = (
                parts[0],
                [(FIGURES[name], after) for name, after in zip(parts[1::2], parts[2::2], strict=True)],
            )
        text, figures_and_words = kept
        for figure, words in figures_and_words:
            text = f"{text}{figure(found, lang)}{words}"
        return text

    def shared_sentence(self, found: Judgement, subject: Subject) -> str | None:
        """One sentence for several results, named in `subject.parameter`; None where it needs a row's own figures."""
        context = self._about_kind(found, subject) | {"several": True}
        del context["limit"], context["unit"]
        try:
            text = self._render(context)
        except GuardbandError:
            return None
        return text if subject.parameter in text else None
