"""The remarks in shipped policies that a laboratory's changed copy must not keep."""

from collections.abc import Mapping
from functools import cache
from typing import Any

from guardband.base.storage import SHIPPED
from guardband.base.yaml_document import Text, read_document


def verdicts_of(data: Mapping[str, Any]) -> tuple[str, ...]:
    return tuple(zone["verdict"] for zone in data["zones"])


@cache
def shipped_remarks() -> dict[str, set[tuple[str, ...]]]:
    """Each title, description and interpretation, in either language, with the verdicts of the rules it was made on."""
    remarks: dict[str, set[tuple[str, ...]]] = {}
    for path in SHIPPED.glob("policies/*/*.yaml"):
        data = read_document(path).data
        for text in map(Text.of, (data["title"], data.get("description"), *data.get("interpretations", ()))):
            for words in filter(None, (text.pl, text.en)):
                remarks.setdefault(words, set()).add(verdicts_of(data))
    return remarks


def own_interpretations(data: Mapping[str, Any]) -> list[Any]:
    """A shipped policy's interpretations tell how its model reads someone else's document, so no copy takes them."""
    written = [(item, Text.of(item)) for item in data.get("interpretations", ())]
    return [item for item, text in written if not {text.pl, text.en} <= shipped_remarks().keys()]
