"""Finding and rendering the HTML and Typst templates of documents."""

import base64
from functools import cached_property
from pathlib import Path
from typing import Any

from guardband.base.storage import SHIPPED, read_bytes, shown_path
from guardband.base.yaml_document import read_text
from guardband.core.wording.sandbox import Sandbox
from guardband.reports.render.glyphs import REVERSING
from guardband.workspace.letterhead import FOLDER, Letterhead, letterhead_of
from guardband.workspace.logo import LARGEST_LOGO, logo_as_png

_BUDGET = 300_000_000
LOGO_FILE = "_logo.png"


class DocumentTemplates:
    """The templates of documents: the workspace's own where it has them, else the shipped ones."""

    def __init__(self, root: Path) -> None:
        self.root = root
        self.files = {
            path.name: path for top in (SHIPPED, root) for path in sorted((top / FOLDER).glob("*")) if path.is_file()
        }
        self._sandboxes: dict[bool, Sandbox] = {}

    def render(self, name: str, context: dict[str, Any], size: int = 1) -> str:
        """`size` is the number of results, which the template's budget grows with."""
        html = name.endswith(".html.j2")
        if html not in self._sandboxes:
            self._sandboxes[html] = sandbox = Sandbox(html=html)
            for part, path in self.files.items():
                if part.endswith(".j2") and part.endswith((".html.j2", ".css.j2")) == html:
                    sandbox.parse(part, shown_path(path), read_text(path))
        return self._sandboxes[html].render(name, context, min(_BUDGET, 20_000_000 + 40_000 * size))

    def page(self, name: str, content: dict[str, Any], size: int = 1) -> str:
        """HTML that bears the content's `mark` on the screen and on every printed page, whatever the layout."""
        html = REVERSING.sub("\ufffd", self.render(name, content, size))
        mark = "".join(sign if sign.isalnum() else f"\\{ord(sign):06x}" for sign in content.get("mark", ""))
        look = f'content: "{mark}"; font: bold 8pt sans-serif;'
        on_screen = f"@media screen {{ body::before {{ {look} display: block; text-align: center; }} }}"
        style = f"<style>@page {{ @top-center {{ {look} }} }} {on_screen}</style>"
        return html.replace("</head>", f"{style}\n</head>", 1) if mark else html

    @cached_property
    def laboratory(self) -> Letterhead:
        return letterhead_of(self.root)

    def logo(self) -> bytes | None:
        """As PNG."""
        if not self.laboratory.logo:
            return None
        path = self.files[self.laboratory.logo]
        return logo_as_png(read_bytes(path, LARGEST_LOGO), shown_path(path))

    def letterhead(self, lang: str) -> dict[str, Any]:
        """`logo` is a data address for HTML; `logo_file` names the same picture for Typst."""
        laboratory, logo = self.laboratory, self.logo()
        return {
            "laboratory": laboratory.laboratory[lang],
            "lines": [line[lang] for line in laboratory.lines],
            "logo": f"data:image/png;base64,{base64.b64encode(logo).decode()}" if logo else "",
            "logo_file": LOGO_FILE if logo else "",
        }
