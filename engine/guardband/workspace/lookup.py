"""Finding a workspace's specifications, contracts and layouts, by id or by path."""

from pathlib import Path

from guardband.base.messages import Message
from guardband.base.problems import Place, did_you_mean, refusal
from guardband.base.storage import shown_path
from guardband.workspace.catalogue import declared, edition_order, is_path, yaml_files

_TABLES = (".csv", ".tsv", ".txt", ".xlsx", ".xls")


def files_of_kind(root: Path, kind: str) -> dict[str, list[Path]]:
    """The files of one kind (`specification`, `contract`, `layout`) by `id` or `id@edition`."""
    found: dict[str, list[Path]] = {}
    for path in yaml_files(root / f"{kind}s"):
        claims = declared(path)
        name = claims.get("id", path.stem)
        found.setdefault(f"{name}@{claims['edition']}" if "edition" in claims else name, []).append(path)
    return found


def names_a_file(reference: str) -> bool:
    return is_path(reference) or reference.lower().endswith(_TABLES)


def find_file(root: Path, kind: str, reference: str, place: Place | None = None, beside: Path | None = None) -> Path:
    """Without an edition, the latest. A path is taken from the folder `beside`, or else from the current one."""
    if names_a_file(reference):
        return (beside / reference if beside else Path(reference)).resolve()
    known = files_of_kind(root, kind)
    matching = [name for name in known if reference in (name, name.partition("@")[0])]
    if not matching:
        raise refusal(f"workspace.no_{kind}", place, did_you_mean(reference, known), name=reference)
    name = max(matching, key=lambda name: edition_order(name.partition("@")[2]))
    first, *others = known[name]
    if others:
        place, hint = Place(shown_path(others[0])), Message("workspace.own_name")
        raise refusal("workspace.clash", place, hint, reference=name, other=shown_path(first))
    return first
