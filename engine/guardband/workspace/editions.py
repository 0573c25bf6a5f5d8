"""An edition of a policy, with its wording."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from guardband.core.policy.model import Policy
from guardband.core.wording.templates import Wording, collapse
from guardband.workspace.controlled import ControlledDocument
from guardband.workspace.seals import digest_of_data


@dataclass(frozen=True, eq=False, kw_only=True)
class Edition(ControlledDocument):
    """One edition of a policy as it was found in a file, with its wording in each language."""

    policy: Policy
    wordings: Mapping[str, Wording]

    @cached_property
    def digest(self) -> str:
        """SHA-256 of every field but `examples`, and of the wording. Seals and records rest on this never changing."""
        fields = {key: value for key, value in self.policy.document.data.items() if key != "examples"}
        wordings = {lang: wording.essence() for lang, wording in self.wordings.items()}
        return digest_of_data({"policy": _without_layout(fields), "wording": wordings})


def _without_layout(data: Any) -> Any:
    if isinstance(data, dict):
        return {key: _without_layout(value) for key, value in data.items()}
    if isinstance(data, list):
        return [_without_layout(item) for item in data]
    return collapse(data) if isinstance(data, str) else data
