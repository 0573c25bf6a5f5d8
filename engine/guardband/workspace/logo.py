"""The letterhead's logo: trying that it opens, and converting it to what every format takes."""

import tempfile
from functools import lru_cache
from pathlib import Path

from guardband.base.problems import Place, refusal

LARGEST_LOGO = 2 * 1024 * 1024
_PNG, _JPEG = b"\x89PNG\r\n\x1a\n", b"\xff\xd8\xff"


_PICTURE = '#set page(width: auto, height: auto, margin: 0pt)\n#image("logo.%s", height: 15mm)'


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
