"""A web page as a tree of elements, each with its style. End tags may be missing, as browsers allow."""

import re
from dataclasses import dataclass, field, replace
from html.parser import HTMLParser

from guardband.base.problems import Place, refusal
from guardband.reading.formats.cells import Style
from guardband.reading.formats.sheets import Allowance, TooLarge

_EMPTY = {"br", "hr", "img", "meta", "link", "col", "input", "wbr", "base", "area", "frame"}
# A start tag ends these elements, if they are open in the same table.
_ENDS = {
    **dict.fromkeys(("td", "th"), ("td", "th")),
    **dict.fromkeys(("tr", "thead", "tbody", "tfoot"), ("tr", "td", "th", "caption")),
    "body": ("head",),
    "p": ("p",),
    "li": ("li",),
}
_TAG_STYLES = {
    **dict.fromkeys(("s", "strike", "del"), "text-decoration:line-through"),
    "sup": "vertical-align:super",
    "sub": "vertical-align:sub",
}
# In `<td><LOQ</td>` the second < was meant as text, though a browser would lose it.
_BARE_SIGN = re.compile(r"""<(?![!?/])(?=[^<>"'=]*<)""")
_DEEPEST = 200


@dataclass(slots=True)
class Node:
    tag: str
    attributes: dict[str, str]
    style: Style
    children: list["Node | str"] = field(default_factory=list)


class _Builder(HTMLParser):
    def __init__(self) -> None:
        super().__init__()
        self.open = [Node("", {}, Style())]
        self._rules: dict[str, str] = {}
        self._allowance = Allowance()

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        self._end(_ENDS.get(tag, ()))
        around = next((node.tag for node in reversed(self.open) if node.tag in ("table", "tr")), "")
        if tag in ("td", "th") and around == "table":
            self.handle_starttag("tr", [])
        self._allowance.spend(1)
        attributes = {name: value or "" for name, value in attrs}
        node = Node(tag, attributes, self._style(tag, attributes))
        self.open[-1].children.append(node)
        if tag not in _EMPTY:
            self.open.append(node)
        if len(self.open) > _DEEPEST:
            raise TooLarge

    def handle_endtag(self, tag: str) -> None:
        tags = [node.tag for node in self.open]
        if tag in tags:
            at = len(tags) - 1 - tags[::-1].index(tag)
            if tag in ("table", "body", "html") or "table" not in tags[at:]:
                del self.open[at:]

    def handle_data(self, data: str) -> None:
        if self.open[-1].tag != "style":
            self.open[-1].children.append(data)
            return
        for rule in re.sub(r"<!--|-->", "", data).split("}"):
            selectors, _, declarations = rule.rpartition("{")
            for selector in selectors.split(","):
                last = "".join(selector.split()[-1:]).lower()
                self._rules[last] = self._rules.get(last, "")[-2000:] + ";" + declarations

    def _end(self, tags: tuple[str, ...]) -> None:
        for at in range(len(self.open) - 1, 0, -1) if tags else ():
            if self.open[at].tag == "table":
                break
            if self.open[at].tag in tags:
                del self.open[at:]

    def _style(self, tag: str, attributes: dict[str, str]) -> Style:
        """Of a style sheet's selectors, those by tag, class and id are followed."""
        names = [f".{name}" for name in attributes.get("class", "").lower().split()]
        names += [f"#{attributes['id'].lower()}"] if "id" in attributes else []
        rules = [self._rules.get(selector, "") for name in ("", *names) for selector in (name or tag, tag + name)]
        css = ";".join([_TAG_STYLES.get(tag, ""), *rules, attributes.get("style", "")]).lower()
        style = self.open[-1].style
        if fonts := re.findall(r"font-family\s*:([^;,]*)", css) or attributes.get("face", "").split(",")[:1]:
            style = replace(style, font=fonts[-1] or style.font)
        if re.search(r"text-decoration[-\w]*\s*:[^;]{0,50}line-through", css):
            style = replace(style, struck=True)
        if position := re.search(r"vertical-align\s*:\s*(super|sub)", css):
            style = replace(style, position=1 if position[1] == "super" else -1)
        return style


def page_tree(text: str, name: str) -> Node:
    builder = _Builder()
    builder.feed(_BARE_SIGN.sub("&lt;", text))
    builder.close()
    if any(node.tag == "tr" for node in builder.open):
        raise refusal("formats.cut_off", Place(name))
    return builder.open[0]
