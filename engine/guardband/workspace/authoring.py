"""Starting a workspace, and starting a policy or its next edition."""

import re
from dataclasses import dataclass
from pathlib import Path

from guardband.messages import LANGUAGES, Message
from guardband.problems import Place, refusal
from guardband.storage import SHIPPED, shown_path, write_text
from guardband.workspace.catalogue import Catalogue, edition_order, template_path
from guardband.workspace.editions import Edition
from guardband.workspace.launcher import write_launcher
from guardband.yamlfiles.editing import with_data
from guardband.yamlfiles.schema import schema_of

FOLDERS = ("policies", "templates", "specifications", "contracts", "layouts")
_STARTER = Path(__file__).with_name("starter")
_SCHEMAS = ("policy", "specification", "contract", "layout", "letterhead")


def check_id(name: str) -> None:
    if not re.search(schema_of("policy")["$defs"]["id"]["pattern"], name):
        raise refusal("workspace.bad_id", None, Message("yaml.expects_id"), name=name)


def _copy_missing(root: Path, sources: dict[Path, Path]) -> list[Path]:
    missing = {root / relative: source for relative, source in sources.items() if not (root / relative).exists()}
    for path, source in missing.items():
        write_text(path, source.read_text(encoding="utf-8"), replace=False)
    return list(missing)


def add_schemas(root: Path) -> list[Path]:
    """Editors find these through each file's first line, and offer help and completion from them."""
    paths = [Path("schemas", f"{kind}.schema.json") for kind in _SCHEMAS]
    return _copy_missing(root, {path: SHIPPED / path for path in paths})


def start_workspace(root: Path, documents: bool = False) -> list[Path]:
    """Whatever is there already is left as it is. `documents` adds copies of the documents' layouts."""
    try:
        for folder in FOLDERS:
            (root / folder).mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise refusal("files.cannot_write", Place(shown_path(root)), cause=error.strerror) from None
    starter = {path.relative_to(_STARTER): path for path in sorted(_STARTER.rglob("*")) if path.is_file()}
    if documents:
        starter |= {path.relative_to(SHIPPED): path for path in sorted(SHIPPED.glob("templates/reports/*/*"))}
    return _copy_missing(root, starter) + add_schemas(root) + write_launcher(root)


@dataclass(frozen=True)
class Draft:
    """A policy's files before they are written. The policy's own is the first."""

    reference: str
    files: dict[Path, str]


def next_edition(editions: list[str]) -> str:
    last = max(editions, key=edition_order)
    digits = re.search("[0-9]+$", last)
    return last[: digits.start()] + str(int(digits[0]) + 1).zfill(len(digits[0])) if digits else f"{last}.2"


def free_wording(catalogue: Catalogue, name: str, edition: str) -> str:
    """A name for a policy's own wording that no other has."""
    while any((root / "templates" / name / edition).exists() for root in catalogue.roots):
        name += "-own"
    return f"{name}@{edition}"


def draft_policy(catalogue: Catalogue, name: str, source: Edition) -> Draft:
    """A copy of `source` called `name`, with a wording of its own; the next edition where that is its own id."""
    check_id(name)
    editions = catalogue.index.get(name, {})
    if any(path.is_relative_to(SHIPPED / "policies") for paths in editions.values() for path in paths):
        raise refusal("workspace.id_shipped", name=name)
    if editions and source.policy.id != name:
        raise refusal("workspace.id_taken", name=name)
    edition = next_edition(list(editions)) if editions else "1"
    wording = free_wording(catalogue, name, edition)
    dropped = ("valid_from", "valid_until", "changes", *(() if editions else ("issuer",)))
    data = {key: value for key, value in source.policy.document.data.items() if key not in dropped}
    text = with_data(source.policy.document.text, data | {"id": name, "edition": edition, "wording": wording}, "policy")
    templates = {catalogue.root / template_path(wording, lang): source.wordings[lang].whole() for lang in LANGUAGES}
    return Draft(f"{name}@{edition}", {catalogue.root / "policies" / name / f"{edition}.yaml": text, **templates})


def start_policy(catalogue: Catalogue, name: str, source: str) -> Draft:
    draft = draft_policy(catalogue, name, catalogue.find_as_it_is(source))
    for path in draft.files:
        if path.exists():
            raise refusal("files.exists", Place(shown_path(path)))
    # The policy comes last, so that it never exists without its wording.
    for path, text in reversed(draft.files.items()):
        write_text(path, text, replace=False)
    add_schemas(catalogue.root)
    return draft
