"""Finding a controlled document of any kind, and its other editions."""

from collections.abc import Iterator
from contextlib import suppress
from datetime import date
from pathlib import Path

from guardband.base.problems import GuardbandError, Place
from guardband.base.yaml_document import Document, read_document, read_text
from guardband.workspace.catalogue import SUFFIXES, Catalogue, declared, is_path
from guardband.workspace.controlled import ControlledDocument, edition_order, succession, without_new_drafts
from guardband.workspace.lookup import files_of_kind, find_file, names_a_file


def document_at(catalogue: Catalogue, kind: str, path: Path, read: Document | None = None) -> ControlledDocument:
    """One file, whether or not its seal holds. Only a policy must be free of faults. `read` is the file, if at hand."""
    if kind == "policy":
        return catalogue.load(path)
    if path.suffix.lower() not in SUFFIXES:
        return ControlledDocument(kind=kind, id=path.stem, edition="", path=path, data=None)
    data = {}
    with suppress(GuardbandError):
        data = (read or read_document(path)).data
    data = data if data and isinstance(data, dict) else declared(path)
    name, edition = str(data.get("id") or path.stem), str(data.get("edition") or "")
    return ControlledDocument(
        kind=kind,
        id=name,
        edition=edition,
        path=path,
        data=data,
        valid_from=_day(data.get("valid_from")),
        valid_until=_day(data.get("valid_until")),
        seals=catalogue.seals_of(kind, name, edition, path),
    )


def _day(text: object) -> date | None:
    """A date that cannot be read is told when the file is used."""
    with suppress(ValueError):
        return date.fromisoformat(str(text))
    return None


def editions_of(catalogue: Catalogue, kind: str, name: str, after: str = "") -> list[ControlledDocument]:
    """Those in the workspace or shipped, or those `after` one; oldest first, without any that cannot be opened."""
    files, found = catalogue.index_of(kind).get(name, {}), []
    for edition in sorted((each for each in files if edition_order(each) > edition_order(after)), key=edition_order):
        with suppress(GuardbandError):
            found.append(document_at(catalogue, kind, files[edition][0]))
    return found


def successor_of(catalogue: Catalogue, document: ControlledDocument) -> ControlledDocument | None:
    """The later approved edition that starts first. One without a `valid_from` applies to results of any date."""
    later = editions_of(catalogue, document.kind, document.id, document.edition) if document.edition else []
    return min((each for each in later if each.approval), key=lambda each: each.valid_from or date.min, default=None)


def newest(catalogue: Catalogue, kind: str, reference: str) -> ControlledDocument:
    """The document to work on: the one named, and for a bare id its latest edition, draft or not."""
    if kind == "policy":
        return catalogue.load(Path(reference) if is_path(reference) else catalogue.paths(reference)[-1])
    return document_at(catalogue, kind, find_file(catalogue, kind, reference))


def files_meant(
    catalogue: Catalogue,
    kind: str,
    reference: str,
    place: Place | None = None,
    beside: Path | None = None,
    *,
    approved_only: bool = False,
) -> list[Path]:
    """The editions of a specification or a list of methods that a reference means on one day or another."""
    latest, files = find_file(catalogue, kind, reference, place, beside), catalogue.index_of(kind).get(reference, {})
    if names_a_file(reference) or len(files) < 2:
        return [latest]
    editions = [document_at(catalogue, kind, files[each][0]) for each in sorted(files, key=edition_order)]
    meant = succession(without_new_drafts(editions, always=approved_only), None, None)
    return [find_file(catalogue, kind, each.reference, place) for each in dict.fromkeys(each for _, each in meant)]


def named_by_others(catalogue: Catalogue, kind: str) -> dict[str, list[str]]:
    """Each reference to a document of this kind, with the contracts and specifications that hold it."""
    found: dict[str, list[str]] = {}
    for holder in ("contract", "specification") if kind in ("policy", "specification") else ():
        for name, paths in files_of_kind(catalogue, holder).items():
            data = (document_at(catalogue, holder, paths[0]).data if _mentions(paths[0], kind) else None) or {}
            for reference in dict.fromkeys(_values_under(kind, {**data, "examples": None})):
                if kind == "specification" and names_a_file(reference):
                    reference = document_at(catalogue, kind, (paths[0].parent / reference).resolve()).reference
                found.setdefault(reference, []).append(name)
    return found


def _mentions(path: Path, word: str) -> bool:
    with suppress(GuardbandError):
        return word in read_text(path)
    return False


def _values_under(key: str, data: object) -> Iterator[str]:
    """At any depth."""
    if isinstance(data, dict) and isinstance(data.get(key), str):
        yield data[key]
    for child in data.values() if isinstance(data, dict) else data if isinstance(data, list) else ():
        yield from _values_under(key, child)
