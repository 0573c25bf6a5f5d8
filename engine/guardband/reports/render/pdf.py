"""Making PDF/A with Typst. Content goes in as JSON, so a user's text is never read as markup.

A layout may come from someone else, so Typst runs in a process of its own, with a limit on time and memory, in a
folder that holds only the layouts and this document's content.
"""

import io
import json
import re
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path
from typing import Any, NamedTuple

from guardband.base.messages import Message
from guardband.base.problems import Place, refusal
from guardband.base.storage import read_bytes, shown_path
from guardband.base.yaml_document import read_text
from guardband.reports.render.document_templates import LOGO_FILE, DocumentTemplates
from guardband.reports.render.glyphs import REVERSING
from guardband.workspace.logo import LARGEST_LOGO

# Typst fetches packages from the network; these are the only ways to ask it to.
_REACHES_OUT = re.compile(r'\b(?:eval|std|plugin)\b|\b(?:import|include)\b(?! "[a-z-]+\.typ"(?::|$))', re.MULTILINE)
Block = dict[str, Any]
_CONTROLS = re.compile(r"\\u00(?:0[0-9a-f]|1[0-9a-f])|(\\.)")
# Prints the PDF. Where it cannot be PDF/A, as for a character that no font has, it also says why on stderr.
_COMPILE = """
import sys, typst
if sys.platform == "linux":
    import resource
    resource.setrlimit(resource.RLIMIT_DATA, (int(sys.argv[1]) << 20,) * 2)
def compile(*standards):
    return typst.compile("_main.typ", root=".", pdf_standards=list(standards), pdf_tags=sys.argv[2] == "True")
try:
    try:
        sys.stdout.buffer.write(compile(*sys.argv[3:]))
    except typst.TypstError as error:
        sys.stdout.buffer.write(compile())
        sys.stderr.buffer.write(str(error).encode())
except typst.TypstError as error:
    sys.exit(getattr(error, "diagnostic", None) or str(error))
"""
# The mark is set around the layout, so that no layout can lose it.
_MARKED = """
#let mark = json("content.json").at("mark", default: "")
#set page(foreground: if mark != "" {
  place(top + center, dy: 6mm, block(width: 90%, align(center, text(size: 8.5pt, weight: "bold", mark))))
})
"""
_FRAMES = """
#import "page.typ": *
#show: document-page
#for _ in range(content.pages - 1) { pagebreak() }
"""
_NO_LETTERHEAD = {"laboratory": "", "lines": [], "logo": "", "logo_file": ""}
_ATTACHED = """
#pdf.attach({name}, relationship: "data", mime-type: "application/json", description: {description})
"""


class Attachment(NamedTuple):
    """A JSON file that a document carries, which makes it PDF/A-3."""

    name: str
    description: str
    content: bytes


class _Typesetter:
    """Runs Typst on one document. A long one is set in parts, as Typst holds all its pages in memory."""

    def __init__(self, layouts: DocumentTemplates, folder: Path, layout: str, size: int) -> None:
        self.folder, self.size, self.place = folder, size, Place(shown_path(layouts.files[layout]))
        self.standard, self.attaching = "a-2b", ""
        self.faults: list[str] = []
        self.sources: dict[str, str] = {}
        for name, path in layouts.files.items():
            if name.endswith(".typ"):
                self.sources[name] = text = read_text(path)
                if found := _REACHES_OUT.search(text):
                    line = text.count("\n", 0, found.start()) + 1
                    raise refusal("report.layout_not_allowed", Place(shown_path(path), line), word=found[0])
                (folder / name).write_text(text, encoding="utf-8")
            elif name.lower().endswith((".png", ".jpg", ".jpeg")):
                (folder / name).write_bytes(read_bytes(path, LARGEST_LOGO))
        if logo := layouts.logo():
            (folder / LOGO_FILE).write_bytes(logo)

    def attach(self, attachment: Attachment) -> None:
        (self.folder / attachment.name).write_bytes(attachment.content)
        name, description = (json.dumps(text, ensure_ascii=False) for text in attachment[:2])
        self.standard, self.attaching = "a-3b", _ATTACHED.format(name=name, description=description)

    def compile(self, main: str, content: dict[str, Any], *, tagged: bool) -> bytes:
        data = _CONTROLS.sub(lambda escape: escape[1] or "\ufffd", json.dumps(content, ensure_ascii=False))
        (self.folder / "content.json").write_text(REVERSING.sub("\ufffd", data), encoding="utf-8", errors="replace")
        (self.folder / "_main.typ").write_text(main, encoding="utf-8")
        # Once one part is not PDF/A, the whole must not claim to be.
        standards = [] if self.faults else [self.standard]
        try:
            done = subprocess.run(
                [sys.executable, "-P", "-c", _COMPILE, str(1500 + self.size), str(tagged), *standards],
                cwd=self.folder,
                capture_output=True,
                timeout=30 + self.size / 10,
                check=False,
            )
        except subprocess.TimeoutExpired:
            raise refusal("wording.too_costly", self.place) from None
        detail = done.stderr.decode(errors="replace").strip()[:1000]
        if done.returncode:
            raise refusal("report.layout_broken", self.place, detail=detail)
        if b"pdfaid" not in done.stdout:
            self.faults.append(detail)
        return done.stdout

    def in_parts(self, main: str, content: dict[str, Any], pieces: list[list[Block]]) -> bytes:
        """The footers are set last, when the number of pages is known. Joining keeps only their attachment."""
        common: dict[str, Any] = content | {"samples": [], "blocks": []}
        later = common | {"letterhead": _NO_LETTERHEAD}
        done = [
            self.compile(main, (later if at else common) | {"blocks": blocks, "part": at + 1}, tagged=False)
            for at, blocks in enumerate(pieces)
        ]
        frames = self.compile(self.attaching + _FRAMES, later | {"pages": count_pages(done)}, tagged=False)
        return join_parts(done, frames)


def typeset(
    layouts: DocumentTemplates,
    layout: str,
    content: dict[str, Any],
    size: int = 1,
    warnings: list[Message] | None = None,
    attachment: Attachment | None = None,
) -> bytes:
    """`size` is the number of results, which the seconds and megabytes allowed grow with.

    A long document is set in parts where the layout and its page both know of them.
    """
    main = f'{_MARKED}#include "{layout}"'
    with tempfile.TemporaryDirectory(prefix="guardband-") as name:
        typesetter = _Typesetter(layouts, Path(name), layout, size)
        if attachment:
            typesetter.attach(attachment)
        knows_parts = all('"part"' in typesetter.sources[each] for each in (layout, "page.typ"))
        pieces = split_into_parts(content.get("blocks", [])) if knows_parts else []
        if pieces[1:]:
            pdf = typesetter.in_parts(main, content, pieces)
        else:
            pdf = typesetter.compile(typesetter.attaching + main, content, tagged=True)
    if typesetter.faults and warnings is not None:
        warnings.append(Message("report.not_archival", detail=typesetter.faults[0].partition("\n")[0]))
    # Typst ends no line after %%EOF. A signature that was appended to that line would end the file's being PDF/A.
    return pdf if pdf.endswith(b"\n") else pdf + b"\n"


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


def split_into_parts(blocks: list[Block]) -> list[list[Block]]:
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


def join_parts(parts: list[bytes], frames: bytes) -> bytes:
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
