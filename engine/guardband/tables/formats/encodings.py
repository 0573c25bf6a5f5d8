"""Finding out which encoding a text file is in."""

import codecs
import re
from pathlib import Path

from guardband.base.messages import Message
from guardband.base.problems import Place, refusal

_BLOCK = 1 << 20
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)
# Polish letters, ±, µ, ≤ and ≥ as UTF-8 writes them.
_UTF8_SIGNS = re.compile(
    rb"\xc4[\x84-\x87\x98\x99]|\xc5[\x81-\x84\x9a\x9b\xb9-\xbc]|\xc3\xb3|\xc2[\xb1\xb5]|\xe2\x89[\xa4\xa5]"
)
# The two code pages differ in a few bytes. 0xB1 is ± in one and ą in the other, so its neighbours decide;
# a statistical detector has too little to go on in a table of numbers.
_WINDOWS_1250 = re.compile(rb"[\x80-\x9f\xa5\xb5\xb9]|(?<![A-Za-z\xa1-\xff])\xb1|\xb1 ?[0-9]")
_ISO_8859_2 = re.compile(rb"[\xa1\xa6\xac\xb6\xbc]|[A-Za-z\xa1-\xff]\xb1(?! ?[0-9])")
_EXPECTED = {*map(chr, range(128)), *"ąćęłńóśźżĄĆĘŁŃÓŚŹŻµ±°÷×·§‰–—„”’…\xa0"}

# m² and m³ in Windows-1252. In Windows-1250 these bytes would be the unit "mł", which does not exist.
_WINDOWS_1252 = re.compile(rb"(?<![A-Za-z\x80-\xff])[cdkmN]?m[\xb2\xb3](?![A-Za-z\x80-\xff])")
# The letters of Polish that Windows-1252 has as signs, within a word.
_POLISH = re.compile(rb"[\x8c\x8f\x9c\x9f\xa3\xa5\xaf\xb3\xb9\xbf][A-Za-z]|[A-Za-z]{3}[\x9c\xb3\xb9\xbf]")


def evident_encoding(head: bytes, declared: str | None = None) -> str | None:
    """What a file's first bytes show: a byte order mark, or the zeros of UTF-16."""
    encoding = next((encoding for mark, encoding in _MARKS if head.startswith(mark)), declared)
    if encoding is None and head[:400].count(0) > len(head[:400]) / 4:
        return "utf-16-le" if head[1:400:2].count(0) > head[0:400:2].count(0) else "utf-16-be"
    return encoding


def detect_encoding(path: Path, name: str, declared: str | None, notices: list[Message]) -> str:
    """The whole file is decoded once here, so that a stray byte stops the job before any verdict is written."""
    with path.open("rb") as file:
        head = file.read(_BLOCK)
    encoding = evident_encoding(head, declared)
    fault = _first_fault(path, name, encoding or "utf-8")
    if fault and encoding is None:
        with path.open("rb") as file:
            blocks = iter(lambda: file.read(_BLOCK), b"")
            counts = [
                [len(sign.findall(block)) for sign in (_UTF8_SIGNS, _WINDOWS_1250, _ISO_8859_2, _WINDOWS_1252, _POLISH)]
                for block in blocks
            ]
        utf8, windows, iso, western, polish = map(sum, zip(*counts, strict=True))
        if not utf8:
            encoding = "iso-8859-2" if iso > windows else "windows-1252" if western and not polish else "windows-1250"
            fault = _first_fault(path, name, encoding)
            if (windows and iso) or set(head.decode(encoding, "replace")) - _EXPECTED:
                notices.append(Message("formats.encoding_guessed", encoding=encoding))
    if fault:
        raise refusal("formats.bad_bytes", Place(name, fault), encoding=encoding or "utf-8")
    return encoding or "utf-8"


def _first_fault(path: Path, name: str, encoding: str) -> int:
    """The line of the first byte that does not decode, or 0."""
    try:
        b"a\x00\x00\x00".decode(encoding, "ignore")
        decoder = codecs.getincrementaldecoder(encoding)()
    except (LookupError, ValueError):
        raise refusal("formats.unknown_encoding", encoding=encoding) from None
    line = 1
    with path.open("rb") as file:
        try:
            while block := file.read(_BLOCK):
                if "\x00" in (text := decoder.decode(block)):
                    raise refusal("formats.not_a_table", Place(name), what=Message("formats.is_unknown"))
                line += text.count("\n")
            decoder.decode(b"", final=True)
        except UnicodeError as error:
            return line + block.count(b"\n", 0, getattr(error, "start", 0))
    return 0
