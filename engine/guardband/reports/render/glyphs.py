"""Finding the characters that a document cannot print, before it depends on them."""

import re
import unicodedata
from collections.abc import Iterable, Iterator
from functools import lru_cache
from itertools import islice

_TEXT = '#set document(title: "-")\n#set text(font: "Libertinus Serif")\n#sys.inputs.text'
# The marks that turn the text after them round, or isolate it.
REVERSING = re.compile("[\u202a-\u202e\u2066-\u2069]")
# The document's own font has all of these.
_USUAL = re.compile("[\t\n\r -~\xa0-\u017f\u0391-\u03a1\u03a3-\u03a9\u03b1-\u03c9\u0410-\u044f–—‘’“”„…‰⁰⁴-⁹⁻₀-₉−≤≥]+")
# Controls, spaces and the like need no glyph.
_UNSEEN = ("Cc", "Cf", "Cs", "Zs", "Zl", "Zp")
_MOST_TRIED = 20


def unprintable(texts: Iterable[str]) -> list[str]:
    """The first few characters that no font has, or that would turn the text round."""
    unusual = list(dict.fromkeys(_USUAL.sub("", "".join(texts))))
    reversing = [each for each in unusual if REVERSING.match(each)]
    others = [each for each in unusual if unicodedata.category(each) not in _UNSEEN]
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
