"""Telling whether a PDF differs from an earlier one by anything but signatures, and where their stamps lie."""

import io
from collections.abc import Iterator
from typing import Any

from pypdf import PdfReader
from pypdf.generic import IndirectObject, RectangleObject, StreamObject

from guardband.base.messages import Message
from guardband.base.problems import Problem, warning

# What signing programs add to or change in a document's catalogue, and in a page. None of it is drawn.
_OF_SIGNING = {"/AcroForm", "/DSS", "/Perms", "/Extensions", "/Version", "/Metadata", "/StructTreeRoot", "/Tabs"}
# The share of a page that stamps may take.
_MOST_STAMPED = 0.25


def adds_only_signatures(issued: bytes, copy: bytes) -> bool:
    """The copy must begin with the issued bytes, and what follows must leave every page and attachment as it was."""
    if not copy.startswith(issued):
        return False
    try:
        before, after = (PdfReader(io.BytesIO(each)).root_object for each in (issued, copy))
        form = after.get("/AcroForm", {})
        return _same(before, after) and "/XFA" not in form
    except Exception:  # A file that is damaged, or made to harm, can make the library raise anything.
        return False


def _same(before: Any, after: Any) -> bool:
    """Follows every reference from both objects, side by side."""
    waiting, seen = [(before, after)], set()
    while waiting:
        old, new = waiting.pop()
        if isinstance(old, IndirectObject) and isinstance(new, IndirectObject):
            if (pair := (old.idnum, new.idnum)) in seen:
                continue
            seen.add(pair)
        old, new = _parts(old), _parts(new)
        if isinstance(old, dict) and isinstance(new, dict) and old.keys() == new.keys():
            waiting += [(old[key], new[key]) for key in old]
        elif isinstance(old, dict) or old != new:
            return False
    return True


def _parts(item: Any) -> Any:
    """A dictionary, a stream or an array as a plain dictionary, without what signing may change."""
    item = item.get_object() if isinstance(item, IndirectObject) else item
    if isinstance(item, list):
        return dict(enumerate(item))
    if not isinstance(item, dict):
        return repr(item)
    parts: dict[Any, Any] = dict(item.items())
    if isinstance(item, StreamObject):
        return parts | {"data": item._data}
    if parts.get("/Type") == "/Page":
        parts["/Annots"] = [each for each in _annotations(item) if not _is_signature(each.get_object())]
    is_signed_in = parts.get("/Type") in ("/Catalog", "/Page")
    return {key: value for key, value in parts.items() if not (is_signed_in and key in _OF_SIGNING)}


def _annotations(page: Any) -> list[Any]:
    return list(page["/Annots"]) if "/Annots" in page else []


def _is_signature(annotation: Any) -> bool:
    """A field that nobody has signed is none, whatever it shows."""
    field = annotation if "/FT" in annotation or "/Parent" not in annotation else annotation["/Parent"]
    is_signed = field.get("/FT") == "/Sig" and "/V" in field and "/ByteRange" in field["/V"]
    return is_signed and annotation.get("/Subtype") == "/Widget" and not {"/A", "/AA"} & annotation.keys()


def stamps_in(pdf: bytes) -> Iterator[Problem]:
    """A visible signature is a picture over the page, so it may hide or imitate a part of the report."""
    for number, page in enumerate(PdfReader(io.BytesIO(pdf)).pages, 1):
        fields = [each for each in (each.get_object() for each in _annotations(page)) if each["/Subtype"] == "/Widget"]
        share = sum(_area(RectangleObject(each["/Rect"])) for each in fields) / _area(page.cropbox)
        if share > _MOST_STAMPED or (share and not all(map(_is_signature, fields))):
            yield Problem(Message("signed.page_covered", page=number))
        elif share:
            yield warning("signed.stamp_visible", page=number)


def _area(box: RectangleObject) -> float:
    return abs(float(box.width) * float(box.height))
