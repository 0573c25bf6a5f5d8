"""Trying a logo, and a text's characters, with the typesetter before a document depends on them."""

import re
import tempfile
from collections.abc import Iterable, Iterator
from functools import lru_cache
from itertools import islice
from pathlib import Path

from guardband.base.problems import Place, refusal

_PNG, _JPEG = b"\x89PNG\r\n\x1a\n", b"\xff\xd8\xff"
_PICTURE = '#set page(width: auto, height: auto, margin: 0pt)\n#image("logo.%s", height: 15mm)'
_TEXT = '#set document(title: "-")\n#set text(font: "Libertinus Serif")\n#sys.inputs.text'
# The marks that turn the text after them round, or isolate it.
REVERSING = re.compile("[\u202a-\u202e\u2066-\u2069]")
# The document's own font has all of these.
_USUAL = re.compile("[\t\n\r -~\xa0-\u017f\u0391-\u03a1\u03a3-\u03a9\u03b1-\u03c9\u0410-\u044f–—‘’“”„…‰⁰⁴-⁹⁻₀-₉−≤≥]+")
_MOST_TRIED = 20


@lru_cache(maxsize=4)
def logo_as_png(content: bytes, name: str) -> bytes:
    """Any JPEG is converted, as one in CMYK suits neither PDF/A nor Word. A picture that is cut off is refused."""
    import typst

    if not content.startswith((_PNG, _JPEG)):
        raise refusal("report.bad_logo", Place(name))
    with tempfile.TemporaryDirectory(prefix="guardband-") as folder:
        kind = "png" if content.startswith(_PNG) else "jpg"
        Path(folder, f"logo.{kind}").write_bytes(content)
        (main := Path(folder, "logo.typ")).write_text(_PICTURE % kind, encoding="utf-8")
        try:
            picture = typst.compile(str(main), format="png", ppi=600, ignore_system_fonts=True)
        except typst.TypstError:
            picture = None
    if (
        not isinstance(picture, bytes)
        or (b"IEND" if kind == "png" else b"\xff\xd9") not in content[len(content) // 2 :]
    ):
        raise refusal("report.logo_unreadable", Place(name))
    return content if kind == "png" else picture


def unprintable(texts: Iterable[str]) -> list[str]:
    """The first few characters that no font has, or that would turn the text round."""
    unusual = list(dict.fromkeys(_USUAL.sub("", "".join(texts))))
    reversing = [each for each in unusual if REVERSING.match(each)]
    others = [each for each in unusual if each.isprintable()]
    return reversing + list(islice(_lacking("".join(others)), _MOST_TRIED))


def _lacking(characters: str) -> Iterator[str]:
    if len(characters) > 1 and not _has_glyphs(characters):
        yield from _lacking(characters[: len(characters) // 2])
        yield from _lacking(characters[len(characters) // 2 :])
    elif characters and not _has_glyphs(characters):
        yield characters


@lru_cache(maxsize=256)
def _has_glyphs(characters: str) -> bool:
    """PDF/A allows no character without a glyph."""
    import typst

    try:
        typst.compile(_TEXT.encode(), pdf_standards=["a-2b"], sys_inputs={"text": " ".join(characters)})
    except typst.TypstError:
        return False
    return True
