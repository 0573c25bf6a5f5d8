"""A workspace's files by kind, id and edition, with their seals. The shipped policies stand behind its own."""

import glob
import os
import re
from collections.abc import Mapping
from contextlib import suppress
from datetime import date
from pathlib import Path
from typing import Any

from guardband.base.messages import Message
from guardband.base.problems import GuardbandError, Place, did_you_mean, refusal
from guardband.base.storage import SHIPPED, read_bytes
from guardband.base.yaml_document import LARGEST_FILE, leading_texts, read_document, read_text
from guardband.core.wording.finder import PolicyFiles
from guardband.core.wording.templates import Wording
from guardband.workspace.controlled import edition_order, in_force, without_new_drafts
from guardband.workspace.editions import Edition
from guardband.workspace.seals import KINDS, PROJECT, Seal, approval_path, read_seal, seal_path

SUFFIXES = (".yaml", ".yml")
FOLDERS = KINDS | {"layout": "layouts"}
_CLAIMS = ("id", "edition", "valid_from", "valid_until")
# The files of each id, by edition. Contracts and layouts have the edition "".
Index = dict[str, dict[str, list[Path]]]


def is_path(reference: str) -> bool:
    return reference.lower().endswith(SUFFIXES) or "/" in reference or "\\" in reference


def yaml_files(folder: Path) -> list[Path]:
    found = (Path(parent, name) for parent, _, names in os.walk(folder) for name in names if _is_yaml(name))
    return sorted(found)


def _is_yaml(name: str) -> bool:
    return name.lower().endswith(SUFFIXES) and not name.startswith(".")


def declared(path: Path) -> dict[str, str]:
    """The id, edition and dates that a file claims, read leniently, so that a broken file is still found."""
    text = ""
    with suppress(GuardbandError):
        text = read_bytes(path, LARGEST_FILE).decode("utf-8-sig", "replace")
        data: Any = read_document(path).data
        if isinstance(data, dict):
            return {key: data[key] for key in _CLAIMS if isinstance(data.get(key), str)}
    return dict(re.findall(rf"""^({"|".join(_CLAIMS)}): *["']?([\w.-]+)""", text, re.MULTILINE))


def _claimed(kind: str, path: Path) -> dict[str, str]:
    """Its id and edition, which nearly every file begins with."""
    with suppress(GuardbandError):
        if found := leading_texts(read_text(path), ("id",) if kind == "contract" else ("id", "edition")):
            return found
    return declared(path)


class Catalogue:
    """The files of one workspace, with the shipped policies behind them.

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
        self._indexes: dict[str, Index] = {}
        self._seals: dict[str, dict[str, list[Seal]]] = {}
        self._editions: dict[Path, Edition] = {}

    @property
    def index(self) -> Index:
        return self.index_of("policy")

    def index_of(self, kind: str) -> Index:
        if kind not in self._indexes:
            index: Index = {}
            for root in self.roots if kind == "policy" else [self.root]:
                for path in yaml_files(root / FOLDERS[kind]):
                    name, edition = _name_of(
                        kind, path, {} if root == SHIPPED and kind == "policy" else _claimed(kind, path)
                    )
                    index.setdefault(name, {}).setdefault(edition, []).append(path)
            self._indexes[kind] = index
        return self._indexes[kind]

    def references(self, only: str = "") -> list[str]:
        """Of every policy, or of `only` one; each one's oldest edition first."""
        names = [only] if only else sorted(self.index)
        return [f"{name}@{edition}" for name in names for edition in sorted(self.index[name], key=edition_order)]

    def candidates(self, reference: str, place: Place | None = None, *, approved_only: bool = False) -> list[Edition]:
        """Every edition of a policy that a reference may mean, oldest first, each unaltered and without a clash."""
        if is_path(reference):
            return [self.trusted(self.load(Path(reference)))]
        paths = self.paths(reference, place)
        if not approved_only and self._has_one_meaning(reference):
            # The editions that it replaced can never be chosen, so they are not read.
            paths = paths[-1:]
        return without_new_drafts([self.trusted(self.load(path)) for path in paths], always=approved_only)

    def _has_one_meaning(self, reference: str) -> bool:
        """Whether this is the bare id of a policy with shipped editions alone, the latest in force on any day."""
        files = [path for paths in self.index.get(reference, {}).values() for path in paths]
        if not files or not all(path.is_relative_to(SHIPPED / "policies") for path in files):
            return False
        return not self.load(self.paths(reference)[-1]).is_dated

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
        edition.refuse_altered()
        return edition

    def load(self, path: Path) -> Edition:
        """One file, whether or not its seal holds."""
        path = path.resolve()
        if path not in self._editions:
            policy, wordings = self.files.policy(path)
            self._editions[path] = Edition(
                kind="policy",
                id=policy.id,
                edition=policy.edition,
                path=path,
                data=policy.document.data,
                valid_from=policy.valid_from,
                valid_until=policy.valid_until,
                seals=self.seals_of("policy", policy.id, policy.edition, path),
                shipped=path.is_relative_to(SHIPPED / "policies"),
                policy=policy,
                wordings=wordings,
            )
        return self._editions[path]

    def seals_of(self, kind: str, name: str, edition: str, path: Path) -> tuple[Seal, ...]:
        """By what a seal says, so that renaming or moving the sealed file does not shed it. Oldest first."""
        reference = f"{name}@{edition}" if edition else name
        near = [seal_path(path), *([approval_path(self.root, name, edition)] if kind == "policy" else [])]
        near += path.parent.glob(f"{glob.escape(path.stem)}.[0-9]*.seal") if kind == "contract" else []
        seals = [read_seal(each) for each in near if each.exists()]
        seals = [seal for seal in seals if (seal.kind, seal.reference) == (kind, reference)]
        if kind == "contract" or not seals:
            seals += [seal for seal in self._all_seals(kind).get(reference, ()) if seal not in seals]
        return tuple(sorted(seals, key=lambda seal: (seal.approver != PROJECT, edition_order(seal.edition))))

    def _all_seals(self, kind: str) -> dict[str, list[Seal]]:
        if kind not in self._seals:
            self._seals[kind] = {}
            for path in sorted((self.root / KINDS[kind]).rglob("*.seal")):
                with suppress(GuardbandError):
                    if (seal := read_seal(path)).kind == kind:
                        self._seals[kind].setdefault(seal.reference, []).append(seal)
        return self._seals[kind]

    def wording(self, reference: str, lang: str) -> Wording:
        return self.files.wording(reference, lang)


def _name_of(kind: str, path: Path, claims: Mapping[str, str]) -> tuple[str, str]:
    """The id and the edition. A policy that claims none goes by its path, as in `ours/1.yaml`."""
    if kind != "policy":
        return claims.get("id", path.stem), claims.get("edition", "")
    name = path.stem if path.parent.name == "policies" else path.parent.name
    return claims.get("id", name), claims.get("edition", path.stem)
