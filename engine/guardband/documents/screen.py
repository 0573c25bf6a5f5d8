"""The annex at a terminal: each sample's table, statements and conclusion, and then the opinions."""

import re
from collections.abc import Iterator
from typing import Any

from click import style

from guardband.outputs.terminal import fit, paragraph, table_head, table_row

Block = dict[str, Any]
_SECTIONS = ("samples", "opinions")
_NOTE = re.compile(r"^([0-9]+)\)")
_JOINED = ("uncertainty", "diagram")


def _texts(row: Block) -> list[str]:
    """A result has its uncertainty in the same cell, which saves a narrow screen a column."""
    texts = [row["row"]]
    for cell in row["cells"]:
        text = cell["text"] + (f" [{cell['marks']}]" if cell["marks"] else "")
        if cell["name"] in _JOINED:
            texts[-1] = f"{texts[-1]} {text}".strip()
        else:
            texts.append(text)
    return texts


def _head(table: Block, words: dict[str, str]) -> list[str]:
    titles = (
        words["limit_short"] if column["title"] == words["limit"] else column["title"]
        for column in table["columns"]
        if column["name"] not in _JOINED
    )
    return [words["row"], *titles]


def _table(table: Block, head: list[str], widths: list[int], colour: bool) -> str:
    rows = (table_row(_texts(row), widths, row["cells"][-1]["fill"] if colour else None) for row in table["rows"])
    return "\n".join([table_head(head, widths, colour), *rows])


def annex_text(content: dict[str, Any], colour: bool) -> Iterator[str]:
    """A block at a time, each with its line end. The content must have no diagrams."""
    blocks = [block for block in content["blocks"] if block["section"] in _SECTIONS]
    tables = [block for block in blocks if block["kind"] == "table"]
    head = _head(tables[0], content["words"])
    widths = fit([head, *(_texts(row) for table in tables for row in table["rows"])])

    def strong(text: str) -> str:
        return style(text, bold=True) if colour else text

    if content["mark"]:
        yield strong(paragraph(content["mark"])) + "\n\n"
    for at, block in enumerate(blocks):
        match block["kind"]:
            case "heading":
                title = paragraph("   ".join(filter(None, (block["text"], block["detail"]))))
                yield "\n" * bool(at) + "\n" * bool(at and block["level"] == 2) + strong(title) + "\n"
            case "table":
                yield _table(block, head, widths, colour) + "\n"
            case "note":
                yield "".join(paragraph(_NOTE.sub(r"[\1]", line), "    ", "") + "\n" for line in block["lines"])
            case "list":
                yield "".join(paragraph(item, "  ", "- ") + "\n" for item in block["items"])
            case "text":
                yield paragraph(block["text"]) + "\n"
            case "conclusion":
                yield "\n" + strong(paragraph(f"{block['title']} {block['text']}")) + "\n"
    yield "\n"
