"""Listing, starting, checking and sealing the files of a workspace."""

from pathlib import Path
from typing import TYPE_CHECKING

from guardband.api.arguments import Name, language, open_catalogue, reference_of
from guardband.workspace.editions import Seal

if TYPE_CHECKING:
    from guardband.checking.check import Findings
    from guardband.outputs.listing import Listed


def list_workspace(*, lang: str | None = None, workspace: Name | None = None) -> list["Listed"]:
    """The policies, shipped ones included, the specifications and the contracts."""
    from guardband.outputs.listing import listing

    return listing(open_catalogue(workspace), language(lang))


def init(folder: Name, *, documents: bool = False) -> list[Path]:
    """Make a workspace, and return the files written. `documents` adds the documents' layouts, to be edited."""
    from guardband.workspace.authoring import start_workspace

    return start_workspace(Path(folder).resolve(), documents)


def new(name: str, *, source: Name | None = None, sentences: bool = False, workspace: Name | None = None) -> list[Path]:
    """Copy a policy and its wording as `name`, or start the next edition of `name`. The policy's file comes first.

    `sentences` writes the wording as plain sentences, in one `sentences.yaml`.
    """
    from guardband.workspace.authoring import start_policy

    return list(start_policy(open_catalogue(workspace), name, reference_of(source) or name, sentences=sentences).files)


def check(*targets: Name, workspace: Name | None = None) -> "Findings":
    """Check policies, contracts, specifications, layouts, templates or folders; with no target, the workspace."""
    from guardband.checking import check as checking

    return checking.check(open_catalogue(workspace), [reference_of(target) or "" for target in targets])


def seal(policy: Name, *, approver: str, workspace: Name | None = None) -> Seal:
    """Seal an edition that has no errors. One that is sealed already keeps its seal."""
    from guardband.records.sealing import seal_edition

    return seal_edition(open_catalogue(workspace), reference_of(policy) or "", approver)[0]
