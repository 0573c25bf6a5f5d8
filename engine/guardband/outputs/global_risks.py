"""Global risk in words: the promise, and both risks against the guard band."""

from decimal import Decimal

from guardband.base.messages import say
from guardband.checking.populations import Trial, typical_trial
from guardband.checking.probes import on_trial
from guardband.core.formulas.formula_text import print_formula
from guardband.core.quantities.exact import Number
from guardband.core.quantities.number_text import localised, print_probability, print_share, rounded
from guardband.core.rules.rule import Rule

_MULTIPLES = tuple(map(Decimal, ("0", "0.25", "0.5", "0.75", "1")))


def promise_text(rule: Rule, lang: str) -> str:
    promise = rule.policy.global_risk
    assert promise is not None
    figure = rule.constant(promise.at_most)
    promised = print_formula(promise.at_most.tree, lang) if figure is None else print_share(figure, lang)
    text = say("risks.promise", lang, promised=promised)
    return text if promise.population else f"{text} {say('risks.any_population', lang)}"


def print_multiple(multiple: Number, lang: str) -> str:
    """A guard band in units of U: `0`, `0,25U`, `U`."""
    figure = localised(rounded(multiple, 3), lang)
    return {"0": "0", "1": "U"}.get(figure, f"{figure}U")


def _line(multiple: Number, risks: tuple[float, float], lang: str) -> str:
    accept, reject = (print_probability(risk, lang) for risk in risks)
    return say("risks.at_band", lang, band=print_multiple(multiple, lang), accept=accept, reject=reject)


def choices(trial: Trial, lang: str) -> list[str]:
    """A line for each of a few guard bands, with the rule's own among them."""
    lines: dict[Number, str] = {each: _line(each, trial.risks_at(each), lang) for each in _MULTIPLES}
    lines[trial.multiple] = say("risks.chosen", lang, text=_line(trial.multiple, trial.risks, lang))
    return [lines[multiple] for multiple in sorted(lines)]


def global_risk_items(rule: Rule, lang: str) -> list[str]:
    """For a rule's description; nothing where it makes no global promise."""
    if rule.policy.global_risk is None:
        return []
    trial = typical_trial(on_trial(rule)[1])
    example = [say("risks.for_example", lang, case=trial.case()), *choices(trial, lang)] if trial else []
    return [promise_text(rule, lang), *example]
