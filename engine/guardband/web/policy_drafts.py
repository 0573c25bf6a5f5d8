"""A policy while it is being edited: its unsaved files, their problems, and saving them."""

from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from guardband.audit.check.checker import policy_problems
from guardband.base.messages import LANGUAGES
from guardband.base.problems import GuardbandError, Problem, refusal
from guardband.base.storage import write_text
from guardband.base.yaml_document import parse_document, read_text
from guardband.base.yaml_editor import with_data
from guardband.core.wording.finder import sentences_path
from guardband.core.wording.plain_wording import PlainWording
from guardband.core.wording.templates import template_path
from guardband.web.workbench import named, workbench
from guardband.workspace.catalogue import Catalogue
from guardband.workspace.editions import Edition
from guardband.workspace.new_files import add_schemas, draft_policy, free_wording, start_policy
from guardband.workspace.seals import seal_path

PLAIN = "sentences"


def data_of(text: str) -> dict[str, Any]:
    with suppress(GuardbandError):
        if isinstance(data := parse_document(text, "").data, dict):
            return data
    return {}


@dataclass
class Draft:
    """A policy's files as they stand in the editor.

    `templates` has a text for each language, or plain sentences under `PLAIN`.

    They were loaded for the wording `loaded`, and count only while the policy still names it.
    """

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
        """Those of both forms."""
        paths = {lang: template_path(wording, lang) for lang in LANGUAGES} | {PLAIN: sentences_path(wording)}
        return {key: self.catalogue.root / path for key, path in paths.items()}

    def _is_own(self, wording: str) -> bool:
        """In the workspace, and named by no other policy or template, so that editing it alters nothing else."""
        paths = self._template_paths(wording).values()
        others = [
            path
            for pattern in ("policies/**/*.y*ml", "templates/**/*.j2")
            for path in self.catalogue.root.glob(pattern)
        ]
        return any(path.is_file() for path in paths) and not any(
            wording in read_text(path) for path in others if path.resolve() != self.path and path not in paths
        )

    def saved_templates(self, wording: str) -> dict[str, str]:
        with suppress(GuardbandError):
            if self._is_own(wording):
                return {key: read_text(path) for key, path in self._template_paths(wording).items() if path.is_file()}
            found = {lang: self.catalogue.files.wording(wording, lang) for lang in LANGUAGES}
            return {PLAIN if isinstance(each, PlainWording) else lang: each.whole() for lang, each in found.items()}
        return {}

    def watched(self) -> list[Path]:
        """The files that must not have changed on disk when this is saved."""
        wording = str(data_of(read_text(self.path)).get("wording", ""))
        return [self.path, seal_path(self.path), *(self._template_paths(wording).values() if "@" in wording else ())]

    def files(self) -> dict[Path, str]:
        """A wording that others use is copied under a new name before it is changed, as is one given another form."""
        wording, text = self.wording, self.text
        if not self.templates or wording != self.loaded or self.templates == self.saved_templates(wording):
            return {self.path: text}
        if not self._is_own(wording) or self.templates.keys() != self.saved_templates(wording).keys():
            wording = free_wording(self.catalogue, *self.reference.split("@"))
            text = with_data(text, data_of(text) | {"wording": wording}, "policy")
        paths = self._template_paths(wording)
        return {paths[key]: content for key, content in self.templates.items()} | {self.path: text}

    def tried(self, *, trusting: bool = False) -> tuple[Catalogue, Edition | None, list[Problem]]:
        catalogue, edition = self.catalogue, None
        try:
            catalogue = Catalogue(self.catalogue.root, drafts=self.files(), trusting=trusting)
            edition = catalogue.load(self.path)
            if edition.policy.reference != self.reference:
                raise refusal("web.keep_name", edition.policy.document.place("id"), reference=self.reference)
            return catalogue, edition, policy_problems(catalogue, self.path)
        except GuardbandError as error:
            return catalogue, edition, list(error.problems)

    def save(self) -> None:
        if any(problem.severity == "error" for problem in self.tried()[2]):
            raise refusal("web.has_errors")
        for path, text in self.files().items():
            write_text(path, text)


def saved_draft(reference: str) -> Draft:
    """As it is on disk."""
    catalogue = workbench().catalogue()
    path = catalogue.paths(named(reference) or "")[-1].resolve()
    draft = Draft(catalogue, reference, path, read_text(path))
    draft.loaded, draft.templates = draft.wording, draft.saved_templates(draft.wording)
    return draft


def save_as_next_edition(draft: Draft) -> str:
    """Takes what was typed into a new edition, where this one can no longer be changed. Returns its reference."""
    if any(problem.severity == "error" for problem in draft.tried(trusting=True)[2]):
        raise refusal("web.has_errors")
    name = draft.reference.partition("@")[0]
    following = saved_draft(start_policy(draft.catalogue, name, draft.reference).reference)
    own = {key: data_of(following.text)[key] for key in ("edition", "wording")}
    following.text, following.templates = with_data(draft.text, data_of(draft.text) | own, "policy"), draft.templates
    following.save()
    return following.reference


def copy_policy(catalogue: Catalogue, name: str, source: str, title: str) -> Path:
    """The copy of a shipped rule names its wording until a sentence is changed."""
    edition = catalogue.find_as_it_is(source)
    path, text = next(iter(draft_policy(catalogue, name, edition).files.items()))
    if not edition.shipped:
        start_policy(catalogue, name, source)
    wording = {"wording": edition.policy.document.data["wording"]} if edition.shipped else {}
    write_text(path, with_data(text, data_of(text) | wording | {"title": title}, "policy"), replace=not edition.shipped)
    add_schemas(catalogue.root)
    return path
