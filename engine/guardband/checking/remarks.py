"""Finding what a copy of a shipped policy still says of zones that it no longer has."""

from collections.abc import Iterator

from guardband.base.messages import LANGUAGES
from guardband.base.problems import Problem, warning
from guardband.base.yaml_document import Steps, Text
from guardband.workspace.editions import Edition
from guardband.workspace.models import shipped_remarks, verdicts_of


def stale_remarks(edition: Edition) -> Iterator[Problem]:
    """A sealed edition cannot be mended, so it is left in peace."""
    if edition.shipped or edition.seal:
        return
    policy = edition.policy
    remarks: dict[Steps, Text] = {("title",): policy.title, ("description",): policy.description}
    remarks |= {("interpretations", at): text for at, text in enumerate(policy.interpretations)}
    for steps, text in remarks.items():
        for lang in LANGUAGES:
            made_on = shipped_remarks().get(text[lang])
            if made_on and verdicts_of(policy.document.data) not in made_on:
                yield warning("sentences.stale_remark", policy.document.place(*steps, lang))
