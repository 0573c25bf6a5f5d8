"""The engine on its own: one policy file judges one result against one limit."""

import os
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from decimal import Decimal
from functools import lru_cache
from pathlib import Path

from guardband.base.decimal_context import isolated
from guardband.base.messages import LANGUAGES
from guardband.base.problems import Unreadable, one_of
from guardband.base.storage import SHIPPED
from guardband.core.policy.model import Policy
from guardband.core.quantities import units
from guardband.core.quantities.measurement import Method
from guardband.core.quantities.number_text import converted_limit, write_value
from guardband.core.quantities.numerals import DECIMAL_MARKS
from guardband.core.quantities.result import (
    Result,
    in_typed_field,
    measure_or_words,
    typed_result,
    typed_texts,
)
from guardband.core.rules.evaluator import judge_or_raise
from guardband.core.rules.rule import Rule
from guardband.core.wording.finder import PolicyFiles
from guardband.core.wording.statements import StatementWriter, Subject
from guardband.core.wording.templates import Wording

Figure = str | int | float | Decimal


@dataclass(frozen=True)
class Judgement:
    """A policy's verdict on one result. The fields mean what they do in a decision; see `docs/interface.md`.

    A value that cannot be read gives the verdict `error`, and the statement then says why.
    """

    verdict: str
    _words: Callable[[str], str] = field(repr=False, compare=False)
    outcome: str | None = None
    kind: str | None = None
    reason: str | None = None
    acceptance_lower: Decimal | None = None
    acceptance_upper: Decimal | None = None
    probability_of_conformity: float | None = None
    risk: float | None = None
    notes: tuple[str, ...] = ()

    @isolated
    def statement(self, lang: str = "en") -> str:
        """The statement in the policy's own wording, in `en` or `pl`."""
        return self._words(one_of("lang", lang, LANGUAGES))


class LoadedPolicy:
    """A policy with its wording, ready to judge. `load_policy` makes one."""

    def __init__(self, policy: Policy, wordings: Mapping[str, Wording]) -> None:
        self.id, self.edition = policy.id, policy.edition
        self._policy, self._wordings = policy, wordings
        self._rule = lru_cache(maxsize=256)(self._make_rule)
        self._writer = lru_cache(maxsize=256)(lambda rule, lang: StatementWriter(wordings[lang], rule))

    def _make_rule(self, settings: tuple[tuple[str, str], ...], unit: str | None) -> Rule:
        return Rule(self._policy, dict(settings), unit=unit)

    @isolated
    def judge(
        self,
        *,
        result: Figure,
        uncertainty: Figure | None = None,
        limit: Figure | None = None,
        unit: str | None = None,
        k: Figure | None = None,
        settings: Mapping[str, Figure | bool] | None = None,
        parameter: str | None = None,
        decimal_mark: str | None = None,
    ) -> Judgement:
        """Judge a result, written as a laboratory writes it: `"0,21"`, `"<0.05"`, `"10%"`, `"6.5-9.5"`, `"50 µg/l"`.

        `settings` set the policy's parameters; a wrong one raises `GuardbandError`. `parameter` names what was tested.
        `decimal_mark` is `point` or `comma`, for a number such as `1,200`.
        """
        texts = {"result": result, "uncertainty": uncertainty, "limit": limit, "unit": unit, "k": k}
        mark = decimal_mark and DECIMAL_MARKS[one_of("decimal_mark", decimal_mark, DECIMAL_MARKS)]
        given = typed_result(typed_texts(texts | {"parameter": parameter}), mark, "en")
        chosen = tuple((name, write_value(value)) for name, value in (settings or {}).items())
        try:
            return self._judged(given, chosen)
        except Unreadable as error:
            return Judgement("error", in_typed_field(error).text, reason=error.message.code)

    def _judged(self, result: Result, settings: tuple[tuple[str, str], ...]) -> Judgement:
        rule, fields = self._rule(settings, None), result.fields
        unit = fields.result_unit(result.cell.unit)
        written, limit_unit = fields.limit(unit)
        written = written and written.under(self._policy.limits)
        notes: tuple[str, ...] = ()
        if written and not unit and not units.is_none(limit_unit):
            unit, notes = limit_unit, ("unit_assumed",)
        limit, places, _ = converted_limit(written, limit_unit, unit, "en") if written else (None, 0, "")
        if rule.unit:
            rule = self._rule(settings, rule.unit_for(unit))
        if places:
            notes = (*(["constant_without_unit"] if rule.has_bare_constant else []), *notes, "limit_converted")
        _ = fields.coverage  # A k that cannot be read is an error, even without an uncertainty.
        measurement, own_notes = measure_or_words(result, Method(unit), limit)
        working = judge_or_raise(rule, measurement, limit)
        working.notes += notes + own_notes

        def words(lang: str) -> str:
            subject = Subject(
                parameter=" ".join(fields["parameter"].split()),
                limit=converted_limit(written, limit_unit, unit, lang)[2] if written else "",
                limit_kind=limit.kind if limit else "",
                unit=unit,
            )
            return self._writer(rule, lang).sentence(working, subject)

        return Judgement(
            working.verdict,
            words,
            outcome=working.zone.outcome if working.zone else None,
            kind=working.kind,
            reason=working.reason,
            acceptance_lower=working.acceptance_lower,
            acceptance_upper=working.acceptance_upper,
            probability_of_conformity=working.conformity,
            risk=working.risk,
            notes=working.notes,
        )


@isolated
def load_policy(path: str | os.PathLike[str]) -> LoadedPolicy:
    """Read a policy's file. Its wording is looked for in the workspace that holds it, then among the shipped files.

    For a file that is in no folder `policies`, the workspace is the current folder.
    The file is used as it is: seals and dates of validity belong to a workspace, and are not looked at.
    """
    roots = list(dict.fromkeys([Path.cwd().resolve(), SHIPPED]))
    return LoadedPolicy(*PolicyFiles(roots).policy(Path(path).resolve()))
