"""PDF through Typst. The content goes in as JSON, so a user's text is never read as markup.

A layout may come from someone else, so Typst runs in a process of its own, with a limit on time and memory, in a
folder that holds only the layouts and this document's content.
"""

import json
import re
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any

from guardband.documents.layouts import LARGEST_LOGO, DocumentLayouts
from guardband.problems import Place, refusal
from guardband.storage import read_bytes, shown_path
from guardband.yamlfiles.document import read_text

# Typst fetches packages from the network; these are the only ways to ask it to.
_REACHES_OUT = re.compile(r'\b(?:eval|std|plugin)\b|\b(?:import|include)\b(?! "[a-z-]+\.typ"(?::|$))', re.MULTILINE)
_CONTROLS = re.compile(r"\\u00(?:0[0-9a-f]|1[0-9a-f])|(\\.)")
_COMPILE = """
import sys, typst
if sys.platform == "linux":
    import resource
    resource.setrlimit(resource.RLIMIT_DATA, (int(sys.argv[2]) << 20,) * 2)
try:
    sys.stdout.buffer.write(typst.compile(sys.argv[1], root="."))
except typst.TypstError as error:
    sys.exit(getattr(error, "diagnostic", None) or str(error))
"""


def typeset(layouts: DocumentLayouts, layout: str, content: dict[str, Any], size: int = 1) -> bytes:
    """`size` is the number of results, which the seconds and megabytes allowed grow with."""
    place = Place(shown_path(layouts.files[layout]))
    with tempfile.TemporaryDirectory(prefix="guardband-") as name:
        folder = Path(name)
        for part, path in layouts.files.items():
            if part.endswith(".typ"):
                text = read_text(path)
                if found := _REACHES_OUT.search(text):
                    line = text.count("\n", 0, found.start()) + 1
                    raise refusal("report.layout_not_allowed", Place(shown_path(path), line), word=found[0])
                (folder / part).write_text(text, encoding="utf-8")
            elif part.lower().endswith((".png", ".jpg", ".jpeg")):
                (folder / part).write_bytes(read_bytes(path, LARGEST_LOGO))
        data = _CONTROLS.sub(lambda escape: escape[1] or "\ufffd", json.dumps(content, ensure_ascii=False))
        (folder / "content.json").write_text(data, encoding="utf-8", errors="replace")
        try:
            done = subprocess.run(
                [sys.executable, "-P", "-c", _COMPILE, layout, str(1500 + size)],
                cwd=folder,
                capture_output=True,
                timeout=30 + size / 10,
                check=False,
            )
        except subprocess.TimeoutExpired:
            raise refusal("wording.too_costly", place) from None
    if done.returncode:
        raise refusal("report.layout_broken", place, detail=done.stderr.decode(errors="replace").strip()[:1000])
    return done.stdout
