"""What the formats written in XML share."""

import io
from collections.abc import Iterator
from xml.etree.ElementTree import Element

from defusedxml.ElementTree import iterparse  # type: ignore[import-untyped]

from guardband.reading.formats.sheets import MOST_CELLS, TooLarge


def elements(content: bytes) -> Iterator[tuple[str, Element]]:
    """Each element at its `start` and at its `end`, with no namespace in its names. Entities are refused."""
    for count, (event, element) in enumerate(iterparse(io.BytesIO(content), events=("start", "end"))):
        if count > 4 * MOST_CELLS:
            raise TooLarge
        if event == "start":
            element.tag = _local(element.tag)
            element.attrib = {_local(name): value for name, value in element.attrib.items()}
        yield event, element


def _local(name: str) -> str:
    return name.rpartition("}")[2]


def count_in(element: Element, attribute: str, default: int = 1) -> int:
    count = int(element.get(attribute, default))
    if count < 0:
        raise ValueError(f"{attribute}={count}")
    return count
