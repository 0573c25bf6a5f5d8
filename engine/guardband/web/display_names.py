"""The names that pages show for rules, specifications and contracts, in place of their ids."""

import re
from contextlib import suppress
from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path

from guardband.audit.listing import Listed
from guardband.base.messages import say
from guardband.base.problems import GuardbandError
from guardband.base.storage import SHIPPED
from guardband.base.yaml_document import Text
from guardband.requirements.contract import read_contract
from guardband.web.workbench import workbench
from guardband.workspace.catalogue import Catalogue
from guardband.workspace.editions import Edition

# The messages that head the groups of a list, in their order.
GROUPS = ("contracts", "own_policies", "shipped_policies", "earlier_editions", "specifications")


@dataclass(frozen=True)
class Named:
    """A rule, a specification or a contract as a list shows it.

    `name` has the edition, and marks a draft. `group` is one of `GROUPS`.
    """

    type: str
    reference: str
    name: str
    group: str
    draft: bool = False
    broken: bool = False


def edition_name(edition: Edition, lang: str) -> str:
    """Several shipped rules share a title, and differ in whose they are."""
    title, issuer = edition.policy.title[lang], Text.of(edition.policy.document.data.get("issuer"))[lang]
    title = f"{title} ({issuer})" if issuer and edition.shipped else title
    return say("terms.edition_of", lang, id=title, edition=edition.policy.edition)


def marked_name(edition: Edition, lang: str) -> str:
    """The mark comes first, where a narrow list cannot cut it off."""
    name = edition_name(edition, lang)
    return name if edition.seal else f"({say('terms.draft', lang)}) {name}"


@lru_cache(maxsize=512)
def _shipped_name(path: Path, lang: str) -> str:
    return edition_name(_shipped_catalogue().load(path), lang)


@lru_cache(maxsize=1)
def _shipped_catalogue() -> Catalogue:
    return Catalogue(SHIPPED)


def _policy(catalogue: Catalogue, reference: str, lang: str) -> Named:
    path = catalogue.paths(reference)[0]
    if path.is_relative_to(SHIPPED / "policies"):
        is_latest = path == catalogue.paths(reference.partition("@")[0])[-1]
        return Named("policy", reference, _shipped_name(path, lang), GROUPS[2] if is_latest else GROUPS[3])
    with suppress(GuardbandError):
        edition = catalogue.trusted(catalogue.load(path))
        return Named("policy", reference, marked_name(edition, lang), GROUPS[1], draft=not edition.seal)
    return Named("policy", reference, f"{reference} – {say('terms.broken', lang)}", GROUPS[1], broken=True)


def _file(item: Listed, lang: str) -> Named:
    if item.problem:
        name = f"{item.reference} – {say('terms.broken', lang)}"
    elif item.type == "contract":
        name = f"{item.title}, {read_contract(item.path).reference}"
    else:
        name = say("terms.edition_of", lang, id=item.title, edition=item.edition)
    return Named(item.type, item.reference, name, f"{item.type}s", broken=bool(item.problem))


def names_of(*kinds: str) -> list[Named]:
    """`kinds` are `policy`, `contract` and `specification`. Shipped rules go by name, the rest by id and edition."""
    catalogue, lang = workbench().catalogue(), workbench().lang
    found = [_policy(catalogue, reference, lang) for reference in catalogue.references()] if "policy" in kinds else []
    found += [_file(item, lang) for item in workbench().listed(*(kind for kind in kinds if kind != "policy"))]
    return sorted(found, key=lambda each: (GROUPS.index(each.group), each.name if each.group in GROUPS[2:4] else ""))


def names_by_reference(*kinds: str) -> dict[str, str]:
    return {each.reference: each.name for each in names_of(*kinds)}


def with_names(text: str) -> str:
    """The engine's messages name an edition as `id@edition`."""
    names = names_by_reference("policy", "specification") if "@" in text else {}
    quoted = {reference: say("terms.quoted", workbench().lang, text=name) for reference, name in names.items()}
    return re.sub(r"[“„]?([a-z0-9-]+@[\w.-]*\w)”?", lambda found: quoted.get(found[1], found[0]), text)
