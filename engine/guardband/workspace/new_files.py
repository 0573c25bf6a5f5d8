"""Creating a workspace, a new policy, or a document's next edition."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from guardband.base.messages import LANGUAGES, say
from guardband.base.problems import Place, refusal
from guardband.base.storage import REGISTER, SHIPPED, shown_path, write_text
from guardband.base.yaml_document import read_document, read_text
from guardband.base.yaml_editor import with_data
from guardband.core.policy.model import Policy
from guardband.core.wording.plain_wording import SENTENCES_FILE
from guardband.core.wording.templates import collapse, wording_folder
from guardband.workspace.catalogue import Catalogue
from guardband.workspace.controlled import edition_order
from guardband.workspace.documents import newest
from guardband.workspace.editions import Edition
from guardband.workspace.launcher import write_launcher
from guardband.workspace.lookup import check_id, refuse_reserved
from guardband.workspace.seals import KINDS
from guardband.workspace.shipped_remarks import own_interpretations

FOLDERS = ("policies", "templates", "specifications", "contracts", "layouts")
_AS_THEY_ARE = f"{REGISTER}/** -text"
_STARTER = Path(__file__).with_name("starter")
_FIRST_SENTENCES = Path(__file__).with_name("first_sentences.yaml")
_SCHEMAS = ("policy", "specification", "contract", "layout", "letterhead", "sentences", "methods")


def _copy_missing(root: Path, sources: dict[Path, Path]) -> list[Path]:
    missing = {root / relative: source for relative, source in sources.items() if not (root / relative).exists()}
    for path, source in missing.items():
        write_text(path, source.read_text(encoding="utf-8"), replace=False)
    return list(missing)


def add_schemas(root: Path) -> list[Path]:
    """Editors find these through each file's first line, and offer help and completion from them."""
    paths = [Path("schemas", f"{kind}.schema.json") for kind in _SCHEMAS]
    return _copy_missing(root, {path: SHIPPED / path for path in paths})


def keep_line_ends(root: Path) -> list[Path]:
    """Git on Windows converts line ends unless it is told not to, and then no entry matches its digest."""
    path = root / ".gitattributes"
    text = read_text(path) if path.exists() else ""
    if _AS_THEY_ARE in text:
        return []
    write_text(path, f"{text.rstrip()}\n{_AS_THEY_ARE}\n".lstrip())
    return [] if text else [path]


def start_workspace(root: Path, documents: bool = False) -> list[Path]:
    """Whatever is there already is left as it is. `documents` adds copies of the documents' layouts."""
    refuse_reserved(root.name)
    try:
        for folder in FOLDERS:
            (root / folder).mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise refusal("files.cannot_write", Place(shown_path(root)), cause=error.strerror) from None
    starter = {path.relative_to(_STARTER): path for path in sorted(_STARTER.rglob("*")) if path.is_file()}
    if documents:
        starter |= {path.relative_to(SHIPPED): path for path in sorted(SHIPPED.glob("templates/reports/*/*"))}
    return _copy_missing(root, starter) + add_schemas(root) + write_launcher(root) + keep_line_ends(root)


@dataclass(frozen=True)
class NewPolicy:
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


def first_sentences(policy: Policy) -> dict[str, dict[str, str]]:
    """Sentences to start from, by language and verdict."""
    data = read_document(_FIRST_SENTENCES).data
    patterns = {lang: data["sentence"][lang] + (data["labelled"] if policy.labels else "") for lang in LANGUAGES}
    verdicts = dict.fromkeys(zone.verdict for zone in policy.zones if zone.verdict != "no_statement")
    return {
        lang: {verdict: patterns[lang].replace("TERM", _term(policy, verdict, lang)) for verdict in verdicts}
        for lang in LANGUAGES
    }


def _term(policy: Policy, verdict: str, lang: str) -> str:
    terms = [zone.term[lang] for zone in policy.zones if zone.verdict == verdict]
    if not all(terms):
        return say(f"terms.verdict_{verdict}", lang)
    return terms[0] if len(terms) == 1 else "{{ term }}"


def sentences_text(sentences: Mapping[str, Mapping[str, str]]) -> str:
    """A new `sentences.yaml`. Each sentence is a block, into which colons and quotes can be pasted as they are."""
    lines = [read_document(_FIRST_SENTENCES).data["heading"] + "format: 1"]
    for lang, by_key in sentences.items():
        lines.append(f"{lang}:")
        for key, sentence in by_key.items():
            lines += [f"  {key}: >-", "    " + collapse(sentence)]
    return "\n".join(lines) + "\n"


def _copied_data(source: Policy, same_policy: bool) -> dict[str, Any]:
    """Without what is true of the source alone."""
    dropped = ("valid_until", "changes", *(() if same_policy else ("issuer", "valid_from")))
    data = {key: value for key, value in source.document.data.items() if key not in dropped}
    data["interpretations"] = own_interpretations(data)
    if not data["interpretations"]:
        del data["interpretations"]
    return data


def draft_policy(catalogue: Catalogue, name: str, source: Edition, *, sentences: bool = False) -> NewPolicy:
    """A copy of `source` called `name`, with a wording of its own; the next edition where that is its own id.

    With `sentences`, a wording that is not plain sentences yet is replaced with some to start from.
    """
    check_id(name)
    editions = catalogue.index.get(name, {})
    if any(path.is_relative_to(SHIPPED / "policies") for paths in editions.values() for path in paths):
        raise refusal("workspace.id_shipped", name=name)
    if editions and source.policy.id != name:
        raise refusal("workspace.id_taken", name=name)
    edition = next_edition(list(editions)) if editions else "1"
    refuse_reserved(edition)
    wording = free_wording(catalogue, name, edition)
    data = _copied_data(source.policy, bool(editions)) | {"id": name, "edition": edition, "wording": wording}
    texts = {each.file_name: each.whole() for each in source.wordings.values()}
    if sentences and SENTENCES_FILE not in texts:
        texts = {SENTENCES_FILE: sentences_text(first_sentences(source.policy))}
    files = {Path("policies", name, f"{edition}.yaml"): with_data(source.policy.document.text, data, "policy")}
    files |= {wording_folder(wording) / file: text for file, text in texts.items()}
    return NewPolicy(f"{name}@{edition}", {catalogue.root / path: text for path, text in files.items()})


def _source(catalogue: Catalogue, name: str, source: str) -> Edition:
    """A next edition starts from the latest, whichever is in force."""
    return catalogue.load(catalogue.paths(name)[-1]) if source == name else catalogue.find_as_it_is(source)


def start_policy(catalogue: Catalogue, name: str, source: str, *, sentences: bool = False) -> NewPolicy:
    draft = draft_policy(catalogue, name, _source(catalogue, name, source), sentences=sentences)
    for path in draft.files:
        if path.exists():
            raise refusal("files.exists", Place(shown_path(path)))
    # The policy comes last, so that it never exists without its wording.
    for path, text in reversed(draft.files.items()):
        write_text(path, text, replace=False)
    add_schemas(catalogue.root)
    return draft


def edition_path(root: Path, kind: str, name: str, edition: str) -> Path:
    return root / KINDS[kind] / name / f"{edition}.yaml"


def start_list(catalogue: Catalogue, kind: str, name: str, source: str) -> Path:
    """A copy of a specification or a list of methods called `name`; the next edition where that is its own id."""
    check_id(name)
    copied, editions = newest(catalogue, kind, source), catalogue.index_of(kind).get(name, {})
    if copied.data is None:
        raise refusal("requirements.table_not_sealed", Place(shown_path(copied.path)))
    if editions and copied.id != name:
        raise refusal("workspace.id_taken", name=name)
    edition = next_edition(list(editions)) if editions else "1"
    refuse_reserved(edition)
    # Without its `valid_from`, the copy would take over from the earlier editions on their days too.
    data = {key: value for key, value in copied.data.items() if key != "valid_until"}
    path = edition_path(catalogue.root, kind, name, edition)
    write_text(path, with_data(read_text(copied.path), data | {"id": name, "edition": edition}, kind), replace=False)
    add_schemas(catalogue.root)
    return path
