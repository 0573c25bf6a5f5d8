"""Finding a policy by its id and edition: in the workspace first, then among the shipped ones."""

import re
from collections.abc import Iterable, Mapping
from contextlib import suppress
from datetime import date
from pathlib import Path
from typing import Any

from guardband.base.messages import Message
from guardband.base.problems import GuardbandError, Place, did_you_mean, refusal
from guardband.base.storage import SHIPPED, read_bytes
from guardband.base.yaml_document import LARGEST_FILE, read_document
from guardband.core.wording.finder import PolicyFiles
from guardband.core.wording.templates import Wording
from guardband.workspace.editions import Edition, Seal, read_seal, seal_path

SUFFIXES = (".yaml", ".yml")


def edition_order(edition: str) -> list[tuple[int, int, str]]:
    """Digit groups compare as numbers, so 1.10 comes after 1.9."""
    return [(1, int(part), "") if part.isdigit() else (0, 0, part) for part in re.findall("[0-9]+|[A-Za-z]+", edition)]


def is_path(reference: str) -> bool:
    return reference.lower().endswith(SUFFIXES) or "/" in reference or "\\" in reference


def yaml_files(folder: Path) -> list[Path]:
    return sorted(
        path for path in folder.rglob("*") if path.suffix.lower() in SUFFIXES and not path.name.startswith(".")
    )


def declared(path: Path) -> dict[str, str]:
    """The id and edition that a file claims, read leniently, so that a broken file is still found and reported."""
    text = ""
    with suppress(GuardbandError):
        text = read_bytes(path, LARGEST_FILE).decode("utf-8-sig", "replace")
        data: Any = read_document(path).data
        if isinstance(data, dict):
            return {key: data[key] for key in ("id", "edition") if isinstance(data.get(key), str)}
    return dict(re.findall(r"""^(id|edition): *["']?([\w.-]+)""", text, re.MULTILINE))


class Catalogue:
    """The policies of one workspace, with the shipped ones behind them.

    What it has read it keeps, so make a new one to see changes on disk.

    `drafts` stand in for files by their path, to try text that has not been saved. A `trusting` catalogue overlooks
    broken seals and clashes.
    """

    def __init__(
        self, root: Path, *, shipped: bool = True, trusting: bool = False, drafts: Mapping[Path, str] | None = None
    ) -> None:
        self.root = root.resolve()
        self.roots = list(dict.fromkeys([self.root, SHIPPED] if shipped else [self.root]))
        self.trusting = trusting
        self.files = PolicyFiles(self.roots, drafts)
        self._index: dict[str, dict[str, list[Path]]] | None = None
        self._seals: dict[str, Seal] | None = None
        self._editions: dict[Path, Edition] = {}

    @property
    def index(self) -> dict[str, dict[str, list[Path]]]:
        """The files of each policy by id and edition."""
        if self._index is None:
            self._index = {}
            for root in self.roots:
                for path in yaml_files(root / "policies"):
                    claims = {} if root == SHIPPED else declared(path)
                    name = claims.get("id", path.stem if path.parent.name == "policies" else path.parent.name)
                    self._index.setdefault(name, {}).setdefault(claims.get("edition", path.stem), []).append(path)
        return self._index

    def references(self) -> list[str]:
        return [
            f"{name}@{edition}"
            for name in sorted(self.index)
            for edition in sorted(self.index[name], key=edition_order)
        ]

    def candidates(self, reference: str, place: Place | None = None) -> list[Edition]:
        """Every edition that a reference may mean, oldest first, each unaltered and without a clash."""
        if is_path(reference):
            return [self.trusted(self.load(Path(reference)))]
        paths = self.paths(reference, place)
        if self._has_one_meaning(reference):
            # The editions that it replaced can never be chosen, so they are not read.
            paths = paths[-1:]
        return [self.trusted(self.load(path)) for path in paths]

    def _has_one_meaning(self, reference: str) -> bool:
        """Whether this is the bare id of a policy with shipped editions alone, the latest in force on any day."""
        files = [path for paths in self.index.get(reference, {}).values() for path in paths]
        if not files or not all(path.is_relative_to(SHIPPED / "policies") for path in files):
            return False
        latest = self.load(self.paths(reference)[-1]).policy
        return latest.valid_from is None and latest.valid_until is None

    def paths(self, reference: str, place: Place | None = None) -> list[Path]:
        name, pinned, edition = reference.partition("@")
        if name not in self.index:
            raise refusal("workspace.no_policy", place, did_you_mean(name, sorted(self.index)), name=name)
        editions = sorted(self.index[name], key=edition_order)
        if pinned and edition not in editions:
            raise refusal(
                "workspace.no_edition", place, Message("terms.choose_from", names=editions), name=name, edition=edition
            )
        return [self.index[name][each][0] for each in ([edition] if pinned else editions)]

    def find(self, reference: str, day: date | None = None, place: Place | None = None) -> Edition:
        """`id` (the edition in force, else the latest), `id@edition`, or a file's path."""
        return in_force(self.candidates(reference, place), day or date.today())

    def find_as_it_is(self, reference: str) -> Edition:
        """Like `find`, for looking at an edition even if it was altered."""
        paths = [Path(reference)] if is_path(reference) else self.paths(reference)
        return in_force([self.load(path) for path in paths], date.today())

    def trusted(self, edition: Edition) -> Edition:
        policy = edition.policy
        if self.trusting:
            return edition
        twins = [
            self.load(path)
            for path in self.index.get(policy.id, {}).get(policy.edition, ())
            if path.resolve() != edition.path
        ]
        for twin in twins:
            # A loose copy may differ from a draft, but may not pass for a sealed edition.
            catalogued = len(twins) < len(self.index[policy.id][policy.edition])
            if twin.digest != edition.digest and (catalogued or twin.seal):
                own, other = (twin, edition) if edition.shipped else (edition, twin)
                place, hint = own.policy.document.place("id"), Message("workspace.own_name")
                raise refusal(
                    "workspace.clash", place, hint, reference=policy.reference, other=other.policy.document.name
                )
        if edition.seal and edition.seal.digest != edition.digest:
            hint = Message("workspace.start_next", id=policy.id, reference=policy.reference)
            raise refusal("workspace.altered", Place(policy.document.name), hint, **vars(edition.seal))
        return edition

    def load(self, path: Path) -> Edition:
        """One file, whether or not its seal holds."""
        path = path.resolve()
        if path not in self._editions:
            policy, wordings = self.files.policy(path)
            seal = self._seal_of(policy.reference, path)
            self._editions[path] = Edition(policy, wordings, path, path.is_relative_to(SHIPPED / "policies"), seal)
        return self._editions[path]

    def _seal_of(self, reference: str, path: Path) -> Seal | None:
        """By what a seal says, so that renaming or moving the policy's file does not shed it."""
        if seal_path(path).exists() and (beside := read_seal(seal_path(path))).reference == reference:
            return beside
        if self._seals is None:
            self._seals = {}
            for other in sorted((self.root / "policies").rglob("*.seal")):
                with suppress(GuardbandError):
                    self._seals.setdefault((seal := read_seal(other)).reference, seal)
        return self._seals.get(reference)

    def wording(self, reference: str, lang: str) -> Wording:
        return self.files.wording(reference, lang)


def in_force(editions: Iterable[Edition], day: date) -> Edition:
    """The latest edition in force on that day, else the latest."""
    return max(editions, key=lambda edition: (edition.policy.in_force(day), edition_order(edition.policy.edition)))
