"""The layouts of documents: the workspace's own where it has them, else the shipped ones."""

import base64
from pathlib import Path
from typing import Any

from guardband.problems import Place, refusal
from guardband.storage import SHIPPED, read_bytes, shown_path
from guardband.wording.sandbox import Sandbox
from guardband.workspace.letterhead import read_letterhead
from guardband.yamlfiles.document import read_text
from guardband.yamlfiles.values import Text

# The last part is the version of what the layouts are given.
FOLDER = Path("templates", "reports", "1")
LARGEST_LOGO = 2 * 1024 * 1024
_BUDGET = 300_000_000
_IMAGES = {b"\x89PNG": "png", b"\xff\xd8\xff": "jpeg"}


class DocumentLayouts:
    def __init__(self, root: Path) -> None:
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

    def letterhead(self, lang: str) -> dict[str, Any]:
        """`logo` is a data address for HTML; `logo_file` names the same picture for Typst."""
        data = read_letterhead(self.files["letterhead.yaml"]) if "letterhead.yaml" in self.files else {}
        logo = ""
        if "logo" in data:
            content = read_bytes(self.files[data["logo"]], LARGEST_LOGO)
            kind = next((kind for mark, kind in _IMAGES.items() if content.startswith(mark)), None)
            if kind is None:
                raise refusal("report.bad_logo", Place(shown_path(self.files[data["logo"]])))
            logo = f"data:image/{kind};base64,{base64.b64encode(content).decode()}"
        lines = [Text.of(line)[lang] for line in data.get("lines", ())]
        return {
            "laboratory": Text.of(data.get("laboratory"))[lang],
            "lines": lines,
            "logo": logo,
            "logo_file": data.get("logo", ""),
        }
