"""What can be wrong with plain sentences alone: those never printed, and those that leave out what decided."""

from collections.abc import Iterator, Sequence
from pathlib import Path

from guardband.base.messages import LANGUAGES, Message
from guardband.base.problems import Problem, did_you_mean, warning
from guardband.base.yaml_document import read_document
from guardband.checking.placeholders import Trial
from guardband.core.policy.model import FAILING, PASSING, Policy
from guardband.core.rules.working import Working
from guardband.core.wording.plain_wording import PlainWording
from guardband.core.wording.statements import NAMES
from guardband.workspace.catalogue import Catalogue

# Each tells the reader that the rule draws its line elsewhere than at the limit.
_EXPLAINING = (
    "acceptance", "guard_band", "guard_band_value", "labelled", "rule_sentence", "least_conformity",
    "most_nonconformity", "values",
)  # fmt: skip


def sentence_file_problems(catalogue: Catalogue, path: Path) -> list[Problem]:
    """The file alone. Whether it suits a policy is checked with that policy."""
    document = read_document(path)
    wordings = [PlainWording("this-file@0", lang, document, catalogue.template) for lang in LANGUAGES]
    return [problem for wording in wordings for problem in wording.unknown_names(NAMES)]


def unused_sentences(wording: PlainWording, policy: Policy) -> Iterator[Problem]:
    deciding = [zone.outcome for zone in policy.zones if zone.verdict != "no_statement"]
    refusing = ["no_statement", *(zone.outcome for zone in policy.zones if zone.outcome not in deciding)]
    known = [*deciding, *PASSING, *FAILING]
    closed = set()
    for sentence in wording.sentences:
        steps = sentence.steps[: 3 if sentence.kind == "opinion" else 2]
        place = wording.document.place(*steps, key=True)
        if sentence.key in refusing:
            yield warning("sentences.refusal_supplied", place, key=sentence.key)
        elif sentence.key not in known:
            yield warning("sentences.unknown_outcome", place, did_you_mean(sentence.key, known), key=sentence.key)
        elif steps in closed:
            yield warning("sentences.never_chosen", wording.place_of(sentence))
        if not sentence.when:
            closed.add(steps)


def uncorrected_results(wording: PlainWording, policy: Policy) -> Iterator[Problem]:
    for sentence in wording.sentences if policy.correction else ():
        names = set(sentence.names)
        if names & {"value", "reported"} and not names & {"result", "judged"}:
            yield warning("sentences.correction_unsaid", wording.place_of(sentence))


def accepts_beyond_the_limit(working: Working) -> bool:
    limit = working.limit
    pairs = ((limit.upper, working.acceptance_upper), (working.acceptance_lower, limit.lower)) if limit else ()
    return working.verdict == "pass" and any(low is not None and high is not None and low < high for low, high in pairs)


def unexplained_passes(wording: PlainWording, trials: Sequence[Trial]) -> Iterator[Problem]:
    """`trials` are of passes by a rule that accepts results beyond the limit."""
    for sentence in (trial.sentence for trial in trials if trial.sentence):
        if not any(name.partition(".")[0] in _EXPLAINING for name in sentence.names):
            yield warning("sentences.pass_unexplained", wording.place_of(sentence), Message("sentences.add_acceptance"))
