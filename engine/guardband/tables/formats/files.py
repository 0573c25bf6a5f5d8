"""Opening a file of any supported format with the reader that suits it."""

import re
from dataclasses import replace
from importlib import import_module
from pathlib import Path

from guardband.base.messages import Message
from guardband.base.problems import GuardbandError, Place, refusal
from guardband.base.storage import cannot_read
from guardband.tables.formats.delimited import text_grids
from guardband.tables.formats.encodings import detect_encoding
from guardband.tables.formats.grid import Grid
from guardband.tables.formats.sheets import LARGEST_UNPACKED, TooLarge, guarded
from guardband.tables.formats.signatures import kind_of

# The module and the function that read each kind of workbook. They are slow to import, and most runs need none.
READERS = {
    "xlsx": ("xlsx", "xlsx_grids"),
    "xls": ("xls", "xls_grids"),
    "ods": ("ods", "ods_grids"),
    "flat_ods": ("ods", "flat_ods_grids"),
    "spreadsheetml": ("spreadsheetml", "spreadsheetml_grids"),
    "rows": ("program_rows", "rows_grids"),
    "html": ("html_tables", "html_grids"),
}


def grids_of(
    path: Path, name: str, notices: list[Message], *, encoding: str | None = None, separator: str | None = None
) -> list[Grid]:
    """A grid for each sheet of a workbook, or for each separator that text may have. The file's name tells nothing."""
    try:
        kind = kind_of(path)
        if kind == "text":
            return text_grids(path, name, detect_encoding(path, name, encoding, notices), separator)
        if kind not in READERS:
            raise _not_a_table(name, kind)
        with path.open("rb") as file:
            content = file.read(LARGEST_UNPACKED + 1)
    except OSError as error:
        raise cannot_read(path, error) from None
    module, function = READERS[kind]
    read = getattr(import_module(f"{__package__}.{module}"), function)
    with guarded(name):
        if len(content) > LARGEST_UNPACKED:
            raise TooLarge
        if kind == "html":
            encoding = detect_encoding(path, name, encoding or _declared_encoding(content), notices)
            grids = [replace(grid, encoding=encoding) for grid in read(_page(content, encoding, name), name, notices)]
        else:
            grids = read(content, name)
    if any(grid.conditional for grid in grids):
        notices.append(Message("formats.conditional_formatting"))
    return grids


def _not_a_table(name: str, kind: str) -> GuardbandError:
    return refusal("formats.not_a_table", Place(name), what=Message(f"formats.is_{kind}"))


def _page(content: bytes, encoding: str, name: str) -> str:
    if not re.search(r"<table\b", text := content.decode(encoding), re.IGNORECASE):
        raise _not_a_table(name, "page")
    return text


def _declared_encoding(content: bytes) -> str | None:
    """A page's own word is taken only where the bytes are not UTF-8, since programs often declare the wrong one."""
    declared = re.search(rb"""charset\s*=\s*["']?([-\w]+)""", content[:4096], re.IGNORECASE)
    if not declared or content.decode("utf-8", "ignore").encode() == content:
        return None
    import webencodings

    # Labels mean what they do on the web, where `iso-8859-1` is Windows-1252.
    found = webencodings.lookup(declared[1].decode())
    return (
        None
        if found is None or not re.match("cp|iso|koi|mac|gb|big|euc|shift", found.codec_info.name)
        else str(found.codec_info.name)
    )
