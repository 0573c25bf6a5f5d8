"""The remarks in shipped policies that a laboratory's changed copy must not keep."""

import json
import re
from collections.abc import Mapping
from functools import cache
from typing import Any

from guardband.base.storage import SHIPPED
from guardband.base.yaml_document import Text, read_document

_FIGURE_OR_SYMBOL = re.compile(r"[0-9]|\b[A-Z]{2}|(?<=. )[A-Z]\b")


def verdicts_of(data: Mapping[str, Any]) -> tuple[str, ...]:
    return tuple(zone["verdict"] for zone in data["zones"])


@cache
def _shipped() -> list[Mapping[str, Any]]:
    return [read_document(path).data for path in SHIPPED.glob("policies/*/*.yaml")]


@cache
def shipped_remarks() -> dict[str, set[tuple[str, ...]]]:
    """Each title, description and interpretation, in either language, with the verdicts of the rules it was made on."""
    remarks: dict[str, set[tuple[str, ...]]] = {}
    for data in _shipped():
        for text in map(Text.of, (data["title"], data.get("description"), *data.get("interpretations", ()))):
            for words in filter(None, (text.pl, text.en)):
                remarks.setdefault(words, set()).add(verdicts_of(data))
    return remarks


def is_stale_description(data: Mapping[str, Any], text: str) -> bool:
    """Whether this is a shipped rule's description, on a policy that decides otherwise than that rule."""
    sources = [each for each in _shipped() if text and text in vars(Text.of(each.get("description"))).values()]
    is_exact = bool(_FIGURE_OR_SYMBOL.search(text))
    return bool(sources) and _substance(data, is_exact) not in [_substance(each, is_exact) for each in sources]


def _substance(data: Mapping[str, Any], is_exact: bool) -> str:
    """What a description may speak of. Only one that `is_exact`, having figures or symbols, gives a band's width."""
    ends = [zone.get("until", {}) for zone in data["zones"]]
    edges = [end if isinstance(end, str) or is_exact else sorted(end.keys() - {"edge"}) for end in ends]
    conditions = [item["that"] for item in data.get("require", ())]
    steps = [data.get("rounding"), data.get("correction")]
    if is_exact:
        numbers = [each for each in data.get("parameters", {}).values() if each["type"] == "number"]
        steps += [data.get("let"), [each.get("default") for each in numbers]]
    default = data.get("uncertainty", {}).get("default")
    substance = [verdicts_of(data), edges, conditions, sorted(data["limits"]), default, steps]
    return "".join(json.dumps(substance, sort_keys=True, default=str).split())


def own_interpretations(data: Mapping[str, Any]) -> list[Any]:
    """A shipped policy's interpretations tell how its model reads someone else's document, so no copy takes them."""
    written = [(item, Text.of(item)) for item in data.get("interpretations", ())]
    return [item for item, text in written if not {text.pl, text.en} <= shipped_remarks().keys()]
