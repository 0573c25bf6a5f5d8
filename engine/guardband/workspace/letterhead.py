"""The letterhead file: the laboratory's name and logo, the people who sign, and report numbering."""

from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from guardband.base.yaml_document import Text, read_document
from guardband.base.yaml_schema import valid_data

# The last part is the version of what the layouts are given.
FOLDER = Path("templates", "reports", "1")
LETTERHEAD = FOLDER / "letterhead.yaml"


@dataclass(frozen=True)
class Signatory:
    """A person who may authorise `statements`, `opinions`, or both."""

    name: str
    role: Text
    statements: bool
    opinions: bool


@dataclass(frozen=True)
class Letterhead:
    """The laboratory as its documents show it.

    `logo` and `word_file` name files in the same folder. `annex` says how the annex is presented. `details`
    and the standing `notices` go into test reports.
    """

    laboratory: Text = field(default_factory=Text)
    lines: tuple[Text, ...] = ()
    logo: str = ""
    word_file: str = ""
    signatories: tuple[Signatory, ...] = ()
    numbering: str = ""
    strict: bool = False
    annex: dict[str, Any] = field(default_factory=dict)
    details: dict[str, Text] = field(default_factory=dict)
    notices: tuple[Text, ...] = ()


def read_letterhead(path: Path) -> dict[str, Any]:
    data: dict[str, Any] = valid_data(document := read_document(path), "letterhead")
    for key in ("logo", "word_file"):
        if key in data and not (path.parent / data[key]).is_file():
            document.complain((key,), "files.not_found")
    document.raise_problems()
    return data


def letterhead_of(root: Path) -> Letterhead:
    """Empty for a workspace that has none."""
    data = read_letterhead(root / LETTERHEAD) if (root / LETTERHEAD).is_file() else {}
    return Letterhead(
        laboratory=Text.of(data.get("laboratory")),
        lines=tuple(map(Text.of, data.get("lines", ()))),
        logo=data.get("logo", ""),
        word_file=data.get("word_file", ""),
        signatories=tuple(map(_signatory, data.get("signatories", ()))),
        numbering=data.get("numbering", ""),
        strict=data.get("strict", False),
        annex=data.get("annex", {}),
        details={name: Text.of(text) for name, text in data.get("details", {}).items()},
        notices=tuple(map(Text.of, data.get("notices", ()))),
    )


def _signatory(data: dict[str, Any]) -> Signatory:
    return Signatory(data["name"], Text.of(data.get("role")), data.get("statements", True), data.get("opinions", False))
