"""The names that pages show for controlled documents in place of their ids, and the groups that lists put them in."""

import re
from dataclasses import dataclass, replace
from functools import lru_cache
from pathlib import Path

from guardband.base.messages import WORKBENCH, say
from guardband.base.storage import SHIPPED
from guardband.base.yaml_document import Text
from guardband.records.listing import Listed, listing
from guardband.requirements.contract import read_contract
from guardband.web.workbench import workbench
from guardband.workspace.catalogue import Catalogue
from guardband.workspace.controlled import DRAFT
from guardband.workspace.editions import Edition

# The messages that head the groups of a list, in their order.
_IN_USE = {"contract": "contracts", "policy": "own_policies", "specification": "specifications", "methods": "methods"}
_SHIPPED, _EARLIER, _SUPERSEDED = "shipped_policies", "earlier_editions", "superseded"
_GROUPS = (*_IN_USE.values(), _SHIPPED, _EARLIER, _SUPERSEDED)


@dataclass(frozen=True)
class Named:
    """A document as a list shows it. `name` has the edition. One that is not `offered` shows after a further click.

    `listed` is None for a shipped rule that the laboratory does not use, and for a bare id.
    """

    type: str
    reference: str
    name: str
    group: str
    offered: bool = True
    listed: Listed | None = None

    @property
    def label(self) -> str:
        return _marked(self.name, bool(self.listed and self.listed.state == DRAFT))


def _marked(name: str, is_draft: bool) -> str:
    """The mark comes first, where a narrow list cannot cut it off."""
    return f"({say('terms.draft', workbench().lang)}) {name}" if is_draft else name


def _title(edition: Edition, lang: str) -> str:
    """Several shipped rules share a title, and differ in whose they are."""
    title, issuer = edition.policy.title[lang], Text.of(edition.policy.document.data.get("issuer"))[lang]
    return f"{title} ({issuer})" if issuer and edition.shipped else title


def edition_name(edition: Edition, lang: str) -> str:
    return say("terms.edition_of", lang, id=_title(edition, lang), edition=edition.edition)


def marked_name(edition: Edition, lang: str) -> str:
    return _marked(edition_name(edition, lang), not edition.seal)


@lru_cache(maxsize=512)
def _shipped_title(path: Path, lang: str) -> str:
    return _title(_shipped_catalogue().load(path), lang)


@lru_cache(maxsize=1)
def _shipped_catalogue() -> Catalogue:
    return Catalogue(SHIPPED)


def _title_of(item: Listed, lang: str) -> str:
    return _shipped_title(item.path, lang) if item.shipped else item.title or say(f"terms.{item.type}", lang)


def _own(item: Listed, lang: str) -> Named:
    if item.problem:
        name = f"{item.reference} – {say('terms.broken', lang)}"
    elif item.type == "contract":
        name = f"{item.title}, {read_contract(item.path).reference}"
    else:
        name = say("terms.edition_of", lang, id=_title_of(item, lang), edition=item.edition)
    name = name if item.edition or item.type == "contract" else item.path.name
    return Named(item.type, item.reference, name, _IN_USE[item.type] if item.in_use else _SUPERSEDED, item.in_use, item)


def _other_shipped(catalogue: Catalogue, own: list[Named], lang: str) -> list[Named]:
    """A laboratory that has no rule yet is offered the latest edition of each."""
    known, found = {each.reference for each in own if each.type == "policy"}, []
    has_rule = any(each.offered and each.type == "policy" for each in own)
    for reference in (each for each in catalogue.references() if each not in known):
        name, _, edition = reference.partition("@")
        title, is_latest = (
            _shipped_title(catalogue.paths(reference)[0], lang),
            reference == catalogue.references(name)[-1],
        )
        shown = say("terms.edition_of", lang, id=title, edition=edition)
        found.append(Named("policy", reference, shown, _SHIPPED if is_latest else _EARLIER, is_latest and not has_rule))
    return sorted(found, key=lambda each: each.name)


def names_of(*kinds: str) -> list[Named]:
    """Group by group."""
    catalogue, lang = workbench().catalogue(), workbench().lang
    found = [_own(item, lang) for item in listing(catalogue, lang, kinds, WORKBENCH, only_own=True)]
    found += _other_shipped(catalogue, found, lang) if "policy" in kinds else []
    return sorted(found, key=lambda each: _GROUPS.index(each.group))


def with_bare_ids(items: list[Named], *, only_dated: bool = False) -> list[Named]:
    """With a further choice for each document in use: to follow whichever of its editions is in force."""
    found, lang = list(items), workbench().lang
    for each in reversed(items):
        item = each.listed
        if (
            item
            and each.offered
            and item.edition
            and not item.problem
            and all(one.reference != item.id for one in found)
        ):
            is_dated = any(one.listed and one.listed.id == item.id and one.listed.superseded_from for one in items)
            if is_dated or not only_dated:
                name = say("web.edition_in_force", lang, name=_title_of(item, lang))
                found.insert(found.index(each) + 1, replace(each, reference=item.id, name=name, listed=None))
    return found


def names_by_reference(*kinds: str) -> dict[str, str]:
    return {each.reference: each.name for each in with_bare_ids(names_of(*kinds))}


def with_names(text: str) -> str:
    """The engine's messages name an edition as `id@edition`."""
    names = names_by_reference("policy", "specification", "methods") if "@" in text else {}
    quoted = {reference: say("terms.quoted", workbench().lang, text=name) for reference, name in names.items()}
    return re.sub(r"[“„]?([a-z0-9-]+@[\w.-]*\w)”?", lambda found: quoted.get(found[1], found[0]), text)
