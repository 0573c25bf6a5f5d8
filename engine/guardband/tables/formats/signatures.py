"""Telling a file's format from its content, since a LIMS may call nearly anything .xls."""

import re
import zipfile
from pathlib import Path

from guardband.tables.formats.encodings import evident_encoding
from guardband.tables.formats.program_rows import FIRST_LINE
from guardband.tables.formats.sheets import LARGEST_UNPACKED

_HEAD = 1 << 16
_BY_FIRST_BYTES = (
    (b"PK\x03\x04", "zip"),
    (b"\xd0\xcf\x11\xe0", "compound"),
    (FIRST_LINE, "rows"),
    (b"%PDF-", "pdf"),
    (b"{\\rtf", "document"),
    ((b"\x89PNG", b"\xff\xd8\xff", b"GIF87a", b"GIF89a", b"II*\x00", b"MM\x00*"), "picture"),
    ((b"\x1f\x8b", b"7z\xbc\xaf", b"Rar!\x1a", b"\xfd7zXZ"), "archive"),
)
_BY_MEMBER = {
    "xl/workbook.bin": "xlsb",
    "word/document.xml": "document",
    "ppt/presentation.xml": "archive",
    "decisions.jsonl": "record",
    "[Content_Types].xml": "xlsx",
}
_BY_MEDIA_TYPE = {"opendocument.spreadsheet": "ods", "opendocument.text": "document"}
_BY_STREAM = {"EncryptedPackage": "encrypted", "Workbook": "xls", "WordDocument": "document"}
# What may stand before the first element: a declaration, instructions and comments.
_PROLOGUE = r"(?:\s|<\?[^>]*>|<!--(?:(?!-->).)*-->)*+"
_HTML_TAGS = "html|head|body|meta|title|style|link|table|div|p|h[1-6]|center|font|span|br|b|form|script"
_BY_TEXT = (
    (rf"{_PROLOGUE}<(\w+:)?Workbook\s", "spreadsheetml"),
    (rf"{_PROLOGUE}<office:document\s[^>]*opendocument\.spreadsheet", "flat_ods"),
    (rf"{_PROLOGUE}<(!doctype\s+html|{_HTML_TAGS})[\s>/]", "html"),
    (r"\s*<(\?xml|!doctype|!--|[a-z][-\w:.]*(\s+[-\w:]+\s*=|/?>\s*<))", "xml"),
    (r'\s*(\[\s*)?\{\s*"[^"\n]*"\s*:', "json"),
    (r"MIME-Version:", "mhtml"),
)


def kind_of(path: Path) -> str:
    """A key of `READERS`; or `html` or `text`; or the name of something that holds no table for us."""
    with path.open("rb") as file:
        head = file.read(_HEAD)
    kind = next((kind for start, kind in _BY_FIRST_BYTES if head.startswith(start)), None)
    if kind == "zip":
        return _kind_of_zip(path)
    if kind == "compound":
        return _kind_of_compound(path)
    text = head.decode(evident_encoding(head) or "latin-1", "ignore")
    return kind or next((kind for form, kind in _BY_TEXT if re.match(form, text, re.IGNORECASE | re.DOTALL)), "text")


def _kind_of_zip(path: Path) -> str:
    try:
        with zipfile.ZipFile(path) as archive:
            members = archive.namelist()
            if _has_password(archive):
                return "encrypted"
            if "mimetype" not in members:
                return next((kind for member, kind in _BY_MEMBER.items() if member in members), "archive")
            with archive.open("mimetype") as file:
                media_type = file.read(200).decode("latin-1")
    except Exception:  # Most likely a damaged workbook, and its reader will say so.
        return "xlsx"
    return next((kind for part, kind in _BY_MEDIA_TYPE.items() if part in media_type), "archive")


def _has_password(archive: zipfile.ZipFile) -> bool:
    """The archive itself may be encrypted, or, in OpenDocument, the parts that its manifest lists."""
    if any(member.flag_bits & 1 for member in archive.infolist()):
        return True
    if "META-INF/manifest.xml" not in archive.namelist():
        return False
    with archive.open("META-INF/manifest.xml") as manifest:
        return b"encryption-data" in manifest.read(_HEAD)


def _kind_of_compound(path: Path) -> str:
    """Word, Excel and encrypted files share this container, whose streams have their names in UTF-16."""
    with path.open("rb") as file:
        content = file.read(LARGEST_UNPACKED)
    return next((kind for stream, kind in _BY_STREAM.items() if f"{stream}\0".encode("utf-16-le") in content), "xls")
