"""A policy as it stands in the editor: its unsaved files, what is wrong with them, and saving them."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from guardband.checking.check import policy_problems
from guardband.checking.examples import decide_example, differences
from guardband.judging.decisions import Decision
from guardband.messages import LANGUAGES
from guardband.problems import GuardbandError, Place, Problem, refusal
from guardband.storage import write_text
from guardband.workspace.authoring import free_wording
from guardband.workspace.catalogue import Catalogue, template_path
from guardband.workspace.editions import Edition, seal_path
from guardband.yamlfiles.document import parse_document, read_text
from guardband.yamlfiles.editing import with_data


def data_of(text: str) -> dict[str, Any]:
    with suppress(GuardbandError):
        if isinstance(data := parse_document(text, "").data, dict):
            return data
    return {}


@dataclass
class Draft:
    """`templates` were loaded for the wording `loaded`, and count only while the policy still names it."""

    catalogue: Catalogue
    reference: str
    path: Path
    text: str
    templates: dict[str, str] = field(default_factory=dict)
    loaded: str = ""

    @property
    def wording(self) -> str:
        return str(data_of(self.text).get("wording", ""))

    def _template_paths(self, wording: str) -> dict[str, Path]:
        return {lang: self.catalogue.root / template_path(wording, lang) for lang in LANGUAGES}

    def _is_own(self, wording: str) -> bool:
        """In the workspace, and named by no other policy or template, so that editing it alters nothing else."""
        paths = self._template_paths(wording).values()
        others = [
            path
            for pattern in ("policies/**/*.y*ml", "templates/**/*.j2")
            for path in self.catalogue.root.glob(pattern)
        ]
        return all(path.is_file() for path in paths) and not any(
            wording in read_text(path) for path in others if path.resolve() != self.path and path not in paths
        )

    def saved_templates(self, wording: str) -> dict[str, str]:
        with suppress(GuardbandError):
            if self._is_own(wording):
                return {lang: read_text(path) for lang, path in self._template_paths(wording).items()}
            return {lang: self.catalogue.wording(wording, lang).whole() for lang in LANGUAGES}
        return {}

    def watched(self) -> list[Path]:
        """The files that must not have changed on disk when this is saved."""
        wording = str(data_of(read_text(self.path)).get("wording", ""))
        return [self.path, seal_path(self.path), *(self._template_paths(wording).values() if "@" in wording else ())]

    def files(self) -> dict[Path, str]:
        """A wording that others use too is copied under a new name before it is changed."""
        wording, text = self.wording, self.text
        if not self.templates or wording != self.loaded or self.templates == self.saved_templates(wording):
            return {self.path: text}
        if not self._is_own(wording):
            wording = free_wording(self.catalogue, *self.reference.split("@"))
            text = with_data(text, data_of(text) | {"wording": wording}, "policy")
        return {path: self.templates[lang] for lang, path in self._template_paths(wording).items()} | {self.path: text}

    def tried(self) -> tuple[Catalogue, Edition | None, list[Problem]]:
        catalogue, edition = self.catalogue, None
        try:
            catalogue = Catalogue(self.catalogue.root, drafts=self.files())
            edition = catalogue.load(self.path)
            if edition.policy.reference != self.reference:
                raise refusal("web.keep_name", edition.policy.document.place("id"), reference=self.reference)
            return catalogue, edition, policy_problems(catalogue, self.path)
        except GuardbandError as error:
            return catalogue, edition, list(error.problems)

    def save(self) -> None:
        if seal_path(self.path).exists() or not self.path.is_relative_to(self.catalogue.root):
            raise refusal("web.sealed_not_saved", Place(self.reference))
        if any(problem.severity == "error" for problem in self.tried()[2]):
            raise refusal("web.has_errors")
        for path, text in self.files().items():
            write_text(path, text)

    def accept_examples(self) -> None:
        """Give each example that now fails the answer that the draft gives, and a name that is still true of it."""
        catalogue, edition, _ = self.tried()
        data = data_of(self.text)
        for example in data.get("examples", ()) if edition else ():
            with suppress(GuardbandError):
                decision = decide_example(catalogue, self.path, example, "en")
                if decision.verdict != "error" and any(differences(example["expect"], decision)):
                    example.update(example_of(example["given"], decision))
        self.text = with_data(self.text, data, "policy")


def example_of(given: Mapping[str, str], decision: Decision) -> dict[str, Any]:
    name = ", ".join(f"{key} {value}" for key, value in given.items())
    expect = {"verdict": decision.verdict} | ({"reason": decision.reason} if decision.reason else {})
    return {"name": name, "given": dict(given), "expect": expect}
