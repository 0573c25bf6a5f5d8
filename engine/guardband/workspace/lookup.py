"""Finding a workspace's files by id or path, telling their kind, and checking that a name can be an id."""

import re
from contextlib import suppress
from pathlib import Path

from guardband.base.messages import Message
from guardband.base.problems import GuardbandError, Place, did_you_mean, refusal
from guardband.base.storage import is_device_name, read_bytes, shown_path
from guardband.base.yaml_document import LARGEST_FILE
from guardband.base.yaml_schema import schema_of
from guardband.core.wording.plain_wording import SENTENCES_FILE
from guardband.workspace.catalogue import FOLDERS, SUFFIXES, Catalogue, is_path
from guardband.workspace.controlled import edition_order

_FOLDERS = {folder: kind for kind, folder in FOLDERS.items()} | {"templates": "template"}
_TABLES = (".csv", ".tsv", ".xlsx", ".xls")
_TELLTALES = (
    ("policy", {"zones", "wording"}),
    ("contract", {"client", "rules"}),
    ("methods", {"methods"}),
    ("specification", {"limits"}),
    (
        "layout",
        {"columns", "wide", "header_row", "separator", "decimal_mark", "qualifiers", "words", "less_than", "constants"},
    ),
)


def kind_of(path: Path) -> str:
    """By its name, then by its fields (read leniently, as it may be broken), then by its folder."""
    if path.name == SENTENCES_FILE and path.parent.parent.parent.name == "templates":
        return "sentences"
    if path.suffix.lower() in _TABLES and path.parent.name == "methods":
        return "methods"
    by_name = {".j2": "template", ".seal": "seal", **dict.fromkeys(_TABLES, "specification")}.get(path.suffix.lower())
    if by_name or path.stem == "letterhead":
        return by_name or "letterhead"
    keys: set[str] = set()
    with suppress(GuardbandError):
        keys = set(re.findall(r"^(\w+):", read_bytes(path, LARGEST_FILE).decode("utf-8-sig", "replace"), re.MULTILINE))
    by_folder = next(
        (_FOLDERS[folder.name] for folder in path.parents[:2] if folder.name in _FOLDERS.keys() - {"templates"}), None
    )
    by_fields = next((kind for kind, telltales in _TELLTALES if keys & telltales), None)
    return (by_folder if by_fields in (None, "specification") else None) or by_fields or "policy"


def identify(catalogue: Catalogue, reference: str) -> tuple[str, Path | None]:
    """What a name or a path stands for, with its file. An unknown name is taken for a policy's, which has none."""
    if reference.partition("@")[0] in catalogue.index:
        return "policy", None
    if is_path(reference) or Path(reference).is_file():
        return kind_of(path := Path(reference).resolve()), path
    for kind in ("contract", "specification", "methods", "layout"):
        if any(reference in (name, name.partition("@")[0]) for name in files_of_kind(catalogue, kind)):
            return kind, find_file(catalogue, kind, reference)
    return "policy", None


def files_in(folder: Path, *, anywhere: bool = False) -> list[Path]:
    """A workspace's own files. With `anywhere`, a folder that is no workspace gives all that it holds."""
    tops = [folder / name for name in _FOLDERS if (folder / name).is_dir()] or ([folder] if anywhere else [])
    return [
        path
        for top in tops
        for path in sorted(top.rglob("*"))
        if path.is_file()
        and not any(part.startswith((".", "~$")) for part in path.relative_to(top).parts)
        and path.suffix.lower()
        in (*SUFFIXES, ".j2", ".seal", *(_TABLES if top.name in ("specifications", "methods") else ()))
    ]


_TABLE_SUFFIXES = (".csv", ".tsv", ".txt", ".xlsx", ".xls")


def files_of_kind(catalogue: Catalogue, kind: str) -> dict[str, list[Path]]:
    """The files of one kind by `id`, or `id@edition` where they have editions. Editions are oldest first."""
    return {
        f"{name}@{edition}" if edition else name: editions[edition]
        for name, editions in sorted(catalogue.index_of(kind).items())
        for edition in sorted(editions, key=edition_order)
    }


def tables_of_methods(catalogue: Catalogue) -> list[Path]:
    paths = sorted((catalogue.root / FOLDERS["methods"]).glob("*"))
    return [path for path in paths if path.suffix.lower() in _TABLES and path.name[0] not in ".~"]


def lists_of_methods(catalogue: Catalogue) -> list[str]:
    """What names each of the workspace's lists: its id, or a table's path."""
    return sorted({*catalogue.index_of("methods"), *map(str, tables_of_methods(catalogue))})


def names_a_file(reference: str) -> bool:
    return is_path(reference) or reference.lower().endswith(_TABLE_SUFFIXES)


def find_file(
    catalogue: Catalogue, kind: str, reference: str, place: Place | None = None, beside: Path | None = None
) -> Path:
    """Without an edition, the latest. A path is taken from the folder `beside`, or else from the current one."""
    if names_a_file(reference):
        return (beside / reference if beside else Path(reference)).resolve()
    known = files_of_kind(catalogue, kind)
    matching = [name for name in known if reference in (name, name.partition("@")[0])]
    if not matching:
        raise refusal(f"workspace.no_{kind}", place, did_you_mean(reference, known), name=reference)
    name = matching[-1]
    first, *others = known[name]
    if others:
        place, hint = Place(shown_path(others[0])), Message("workspace.own_name")
        raise refusal("workspace.clash", place, hint, reference=name, other=shown_path(first))
    return first


def refuse_reserved(name: str) -> None:
    """On every system, since a workspace made on one is opened on another."""
    if is_device_name(name):
        raise refusal("workspace.reserved_name", name=name)


def check_id(name: str) -> None:
    if not re.search(schema_of("policy")["$defs"]["id"]["pattern"], name):
        raise refusal("workspace.bad_id", None, Message("yaml.expects_id"), name=name)
    refuse_reserved(name)
