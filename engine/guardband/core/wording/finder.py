"""Finding a policy's wording in a workspace or among the shipped files, and reading the two together."""

from collections.abc import Mapping
from functools import partial
from pathlib import Path

from guardband.base.messages import LANGUAGES
from guardband.base.problems import GuardbandError, Place, Problem, did_you_mean, refusal
from guardband.base.storage import SHIPPED, shown_path
from guardband.base.yaml_document import Document, parse_document, read_text
from guardband.core.policy.loader import build_policy
from guardband.core.policy.model import Policy
from guardband.core.wording.plain_wording import SENTENCES_FILE, PlainWording
from guardband.core.wording.statements import NAMES
from guardband.core.wording.templates import REFERENCE, Wording, template_path, wording_folder


class PolicyFiles:
    """Reads policies with their wordings from `roots`, each of which may have a folder `templates`.

    `drafts` stand in for files by their path, to try text that has not been saved.
    """

    def __init__(self, roots: list[Path], drafts: Mapping[Path, str] | None = None) -> None:
        self.roots, self.drafts = roots, dict(drafts or {})
        self._wordings: dict[tuple[str, str, Path | None], Wording] = {}

    def policy(self, path: Path) -> tuple[Policy, dict[str, Wording]]:
        """The policy in this file, and its wording by language. All their problems are raised at once."""
        document = parse_document(self._text(path), shown_path(path))
        wordings = self._wordings_of(document, path)
        policy = build_policy(document)
        misfits = {each.text("en"): each for wording in wordings.values() for each in wording.misfits(policy)}
        if misfits:
            raise GuardbandError(*misfits.values())
        return policy, wordings

    def _text(self, path: Path) -> str:
        return self.drafts[path] if path in self.drafts else read_text(path)

    def _wordings_of(self, document: Document, path: Path) -> dict[str, Wording]:
        reference = document.data.get("wording") if isinstance(document.data, dict) else None
        if not isinstance(reference, str) or not REFERENCE.fullmatch(reference):
            return {}
        # A policy from another workspace brings its wording along.
        home = next((folder.parent for folder in path.parents[:2] if folder.name == "policies"), None)
        wordings: dict[str, Wording] = {}
        problems: list[Problem] = []
        for lang in LANGUAGES:
            try:
                wordings[lang] = self.wording(
                    reference, lang, document.place("wording"), None if home in self.roots else home
                )
                problems += wordings[lang].unknown_names(NAMES)
            except GuardbandError as error:
                problems += [each for each in error.problems if each.code != "no_wording" or lang == LANGUAGES[0]]
        document.problems += {problem.text("en"): problem for problem in problems}.values()
        return wordings

    def wording(self, reference: str, lang: str, place: Place | None = None, home: Path | None = None) -> Wording:
        if (reference, lang, home) not in self._wordings:
            roots = [home, *(root for root in self.roots if root == SHIPPED)] if home else self.roots
            self._wordings[reference, lang, home] = self._read_wording(reference, lang, place, roots)
        return self._wordings[reference, lang, home]

    def _read_wording(self, reference: str, lang: str, place: Place | None, roots: list[Path]) -> Wording:
        find = partial(self.template, roots=roots)
        paths = self._found(sentences_path(reference), roots)
        if not paths:
            return Wording(reference, lang, find, place)
        document = parse_document(self._text(paths[0]), shown_path(paths[0]))
        if paths[0] not in self.drafts and (others := self._found(template_path(reference, lang), roots)):
            raise refusal("wording.two_forms", Place(document.name), reference=reference, file=shown_path(others[0]))
        return PlainWording(reference, lang, document, find)

    def _found(self, relative: Path, roots: list[Path]) -> list[Path]:
        return [root / relative for root in roots if root / relative in self.drafts or (root / relative).is_file()]

    def template(
        self, reference: str, lang: str, place: Place | None, roots: list[Path] | None = None
    ) -> tuple[str, str]:
        """A template's file name and text."""
        relative, roots = template_path(reference, lang), roots or self.roots
        paths = self._found(relative, roots)
        if not paths and any((root / relative.parent).is_dir() for root in roots):
            raise refusal("workspace.no_template", place, file=relative.as_posix())
        if not paths:
            found = (path for root in roots for path in root.glob("templates/*/*/*"))
            hint = did_you_mean(reference, sorted({f"{path.parents[1].name}@{path.parent.name}" for path in found}))
            raise refusal("workspace.no_wording", place, hint, reference=reference, file=relative.as_posix())
        texts = [self._text(path) for path in paths]
        if any(text.split() != texts[0].split() for text in texts):
            raise refusal("workspace.template_clash", Place(shown_path(paths[0]), 1), reference=reference)
        return shown_path(paths[0]), texts[0]


def sentences_path(reference: str) -> Path:
    return wording_folder(reference) / SENTENCES_FILE
