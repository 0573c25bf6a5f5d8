"""Finding in a sentence: placeholders that can come out empty, unfilled blanks, and typed figures that can be false."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from guardband.audit.probes import Probe
from guardband.base.messages import Message
from guardband.base.problems import Place, Problem, warning
from guardband.core.quantities import units
from guardband.core.rules.rule import Rule
from guardband.core.wording.plain_wording import WHOLE_SENTENCES, PlainWording
from guardband.core.wording.sentence_file import Sentence
from guardband.core.wording.templates import Wording

_MARK = re.compile("\x02([\\w.]+)\x02")
# A result may well have no name or no unit, and a whole sentence may have nothing to say.
_MAY_BE_EMPTY = ("parameter", "unit", "labelled", *WHOLE_SENTENCES)
_SET_BY_THE_RULE = ("declared_risk", "least_conformity", "most_nonconformity", "global_risk")
_FIGURE = re.compile(r"(?<![\w.,:/-])(?P<name>\w+ ?= ?)?(?P<figure>\d+(?:[.,]\d+)?(?:\s?(?:%|ppm))?)(?![\w:/-]|[.,]\d)")
_GUARD_BAND = re.compile(r"\b[wW]\s?=\s?(?P<figure>[−-]?(?:\d+(?:[.,]\d+)?)?\s?[·×*]?\s?U)\b")
# Dots or underscores, perhaps with a hint in brackets; or plain words in [] or <>. In `1 … 5` the dots are a range.
_UNFILLED = re.compile(
    r"(?!(?:(?<=\d)|(?<=\d ))(?:…|\.{3}) ?[-−]?\d)(?:[.…]*…[.…]*|\.{3,}|_{3,})(?: ?\([^()]{1,40}\))?"
    r"|[\[<][^\W\d_]{3,}(?: [^\W\d_]+)*[\]>]"
)
_TOO_COMMON = ("0", "1", "2")


@dataclass(frozen=True)
class SentenceTrial:
    """One sentence as it was tried: the `words` that were typed, and the names that it printed."""

    rule: Rule
    probe: Probe
    names: Mapping[str, Any]
    words: str
    printed: tuple[str, ...]
    sentence: Sentence | None = None


class _Traced(str):
    """A value that behaves as itself in a template's tests, but prints as its own name."""

    name = ""

    def __str__(self) -> str:
        return f"\x02{self.name}\x02"


def _traced(name: str, value: Any) -> Any:
    if isinstance(value, dict):
        return {key: _traced(f"{name}.{key}", item) for key, item in value.items()}
    if not isinstance(value, str):
        return value
    traced = _Traced(value)
    traced.name = name
    return traced


def try_sentence(wording: Wording, rule: Rule, probe: Probe, context: Mapping[str, Any]) -> SentenceTrial:
    groups = ("parameters", "values")
    names = {**context, **{f"{group}.{key}": value for group in groups for key, value in context[group].items()}}
    if not isinstance(wording, PlainWording):
        text = wording.as_written({name: _traced(name, value) for name, value in context.items()}, rule)
        return SentenceTrial(rule, probe, names, _MARK.sub("…", text), tuple(_MARK.findall(text)))
    if (sentence := wording.sentence_for(context, rule)) is None:
        return SentenceTrial(rule, probe, names, "", ())
    words = "…".join(piece for piece in sentence.pieces if isinstance(piece, str))
    printed = [
        next((name for name in each.names if names.get(name)), each.names[-1])
        for each in sentence.placeholders
        if each.otherwise is None
    ]
    return SentenceTrial(rule, probe, names, words, tuple(printed), sentence)


def placeholder_problems(wording: Wording, trials: Sequence[SentenceTrial]) -> list[Problem]:
    """One for each spot in the wording."""
    possible: dict[str, set[str]] = {}
    for trial in trials:
        for name, figure in _settings(trial):
            possible.setdefault(name, set()).add(figure)
    problems: dict[object, Problem] = {}
    for trial in trials:
        for problem in (*_holes(wording, trial), *_false_figures(wording, trial, possible)):
            problems.setdefault((problem.place, problem.code), problem)
    return list(problems.values())


def unfilled_blanks(wording: PlainWording) -> Iterator[Problem]:
    """As a sentence has when it is pasted from a paper form. A unit in square brackets is none."""
    for sentence in wording.sentences:
        blanks = (
            found[0] for piece in sentence.pieces if isinstance(piece, str) for found in _UNFILLED.finditer(piece)
        )
        for text in (each for each in blanks if not units.is_known(each.strip("[]"))):
            yield warning("sentences.unfilled_blank", wording.place_of(sentence, text), text=text)


def _place(wording: Wording, trial: SentenceTrial, words: str) -> Place:
    if isinstance(wording, PlainWording) and trial.sentence:
        return wording.place_of(trial.sentence, words)
    for pattern in (r"{{-? *" + re.escape(words) + r"\b", re.escape(words)):
        for part, text in wording.texts.items():
            if found := re.search(pattern, text):
                return wording.sandbox.place(part, text.count("\n", 0, found.start()) + 1, found[0])
    return wording.sandbox.place(wording.reference, 1)


def _circumstance(trial: SentenceTrial) -> Message:
    if trial.probe.settings:
        return Message("sentences.with_settings", settings=[" = ".join(each) for each in trial.probe.settings])
    if trial.probe.measurement.uncertainty is None:
        return Message("sentences.without_uncertainty")
    return Message("sentences.for_outcome", outcome=trial.names["outcome"])


def _holes(wording: Wording, trial: SentenceTrial) -> Iterator[Problem]:
    for name in trial.printed:
        if name in _MAY_BE_EMPTY or trial.names.get(name) != "":
            continue
        place, hint = _place(wording, trial, name), Message("sentences.give_fallback", name=name)
        if name.startswith("requirement"):
            yield warning("sentences.requirement_empty", place, hint, name=name)
        else:
            yield warning("sentences.placeholder_empty", place, hint, name=name, when=_circumstance(trial))


def _alike(figure: str) -> str:
    """The same for `2,50 %` and `2.5%`, and for `1·U` and `U`."""
    figure = re.sub(r"[\s·×*]", "", figure).replace(",", ".").replace("−", "-")
    figure = re.sub(r"\.\d+", lambda decimals: decimals[0].rstrip("0").rstrip("."), figure)
    return re.sub(r"^(-?)1U$", r"\1U", figure)


def _settings(trial: SentenceTrial) -> Iterator[tuple[str, str]]:
    """The figures that follow from the rule and its parameters."""
    for name, value in trial.names.items():
        if isinstance(value, str) and (name in _SET_BY_THE_RULE or name.startswith("parameters.")):
            yield name, _alike(value)


def _false_figures(wording: Wording, trial: SentenceTrial, possible: Mapping[str, set[str]]) -> Iterator[Problem]:
    """A typed figure is taken for a name's if that name can have it, and the sentence does not print the name too."""
    false = [
        (found[0], "guard_band")
        for found in _GUARD_BAND.finditer(trial.words)
        if _alike(found["figure"]) != _alike(trial.names["guard_band"])
    ]
    now = dict(_settings(trial))
    for found in _FIGURE.finditer(trial.words):
        figure, named = _alike(found["figure"]), f"parameters.{(found['name'] or '').strip('= ')}"
        meant = [name for name in now if figure in possible[name] and (name == named or figure not in _TOO_COMMON)]
        if meant and not any(now[name] == figure or name in trial.printed for name in meant):
            false.append((found["figure"], meant[0]))
    for typed, name in false:
        place, hint = _place(wording, trial, typed), Message("sentences.print_the_name", name=name)
        actual = trial.names[name] or Message("terms.none")
        yield warning("sentences.typed_figure", place, hint, typed=typed, actual=actual, when=_circumstance(trial))
