"""A long PDF in parts. Typst holds all that it has set in memory, so it is given a few dozen pages at a time."""

import io
from collections.abc import Iterator
from typing import Any

Block = dict[str, Any]

# A part's size is counted in characters of running text. A table's cell costs as much as so many.
PART, _CELL = 330_000, 45
_SPLIT = {"table": "rows", "list": "items", "note": "lines"}


def _weight(item: Any) -> int:
    return _CELL * len(item["cells"]) if isinstance(item, dict) else _CELL + len(item)


def _pieces(block: Block) -> Iterator[tuple[Block, int]]:
    """A block with its size; one that is larger than a part is cut, between rows or items."""
    if (key := _SPLIT.get(block["kind"])) is None:
        yield block, _weight(block.get("text", ""))
        return
    items: list[Any] = []
    size = 0
    for item in block[key]:
        if size >= PART:
            yield block | {key: items, "keep": False}, size
            items, size = [], 0
        items.append(item)
        size += _weight(item)
    yield block | {key: items}, size


def split(blocks: list[Block]) -> list[list[Block]]:
    """A part starts on a new page, so it starts with a sample unless that would make the one before far too large."""
    parts: list[list[Block]] = [[]]
    size = 0
    for block, weight in (piece for whole in blocks for piece in _pieces(whole)):
        starts_sample = block["kind"] == "heading" and block["level"] == 2 and block["section"] != "closing"
        if size > PART / 4 and size + weight > PART * (1 if starts_sample else 1.3):
            carried: list[Block] = []
            while parts[-1][1:] and parts[-1][-1]["keep"]:
                carried.insert(0, parts[-1].pop())
            parts.append(carried)
            size = 0
        parts[-1].append(block)
        size += weight
    return parts


def count_pages(parts: list[bytes]) -> int:
    from pypdf import PdfReader

    return sum(len(PdfReader(io.BytesIO(part)).pages) for part in parts)


def join(parts: list[bytes], frames: bytes) -> bytes:
    """`frames` has every page with its footer alone. Its metadata, which make the file PDF/A, are kept."""
    from pypdf import PdfReader, PdfWriter

    reader = PdfReader(io.BytesIO(frames))
    writer = PdfWriter(clone_from=reader, keep_initial_header=True)
    for _ in reader.pages:
        writer.remove_page(0)
    for part in parts:
        writer.append(io.BytesIO(part))
    for page, frame in zip(writer.pages, reader.pages, strict=True):
        page.merge_page(frame)
        page.compress_content_streams()
    writer.compress_identical_objects(remove_duplicates=False)
    writer.write(joined := io.BytesIO())
    return joined.getvalue()
