"""Parsing a web page as a browser does, with the styles that change what its text means or hide it."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, field
from operator import itemgetter
from typing import Any

import cssselect2
import tinycss2
import tinyhtml5

from guardband.base.messages import Message
from guardband.base.problems import Place, refusal
from guardband.tables.formats.cells import Style
from guardband.tables.formats.sheets import Allowance, TooLarge

_UNSEEN = {"head", "title", "script", "style", "xml", "template", "select", "noframes", "datalist"}
_TAG_STYLES = {
    **dict.fromkeys(("s", "strike", "del"), ("text-decoration", "line-through")),
    "sup": ("vertical-align", "super"),
    "sub": ("vertical-align", "sub"),
}
_FOLLOWED = ("display", "visibility", "text-decoration", "font-family", "vertical-align")
# Declarations that may hide, strike or add text in a way that is not worked out.
_NOT_FOLLOWED = re.compile(
    r"(?:opacity|font-size):(?:0*[.]?0+[a-z%]*)$|color:transparent|text-indent:-[0-9]{3}|clip(?:-path)?:(?!auto|none)"
    r"""|content:(?!none|normal|""|'')|transform:scale[xy]?\(0\)|(?:display|visibility|text-decoration):.*var\("""
)
_HIDES_OR_STRIKES = re.compile("display:none|visibility:(?:hidden|collapse)|text-decoration:.*line-through")
# In `<td><LOQ</td>` the second < was meant as text, though a browser would lose it.
_BARE_SIGN = re.compile(r"""<(?![!?/])(?=[^<>"'=]*<)""")
_TAG = re.compile(r"<(/?)([a-zA-Z][-\w:]*)")
_MAY_STAY_OPEN = {"br", "hr", "img", "meta", "link", "col", "input", "wbr", "p", "li", "option", "dd", "dt", "tr"}
_DEEPEST = 200
# A property and its value, in lower case; and whether it is marked important.
Declaration = tuple[str, str, bool]


@dataclass(slots=True)
class Element:
    """An element of a web page, with its style and its children.

    One that is `hidden` takes no room, and the text of an `invisible` one is not drawn. `unknown_style` is a
    declaration that may hide or strike it.
    """

    tag: str
    attributes: dict[str, str]
    style: Style
    hidden: bool = False
    invisible: bool = False
    unknown_style: str = ""
    children: list["Element | str"] = field(default_factory=list)


def page_tree(text: str, name: str, notices: list[Message]) -> Element:
    text = _BARE_SIGN.sub("&lt;", text)
    _check_tags(text, name)
    root = cssselect2.ElementWrapper.from_html_root(tinyhtml5.parse(text, namespace_html_elements=False))
    sheet = cssselect2.Matcher()
    for style in root.etree_element.iter("style"):
        _add_rules(sheet, tinycss2.parse_stylesheet(style.text or "", True, True), style.get("media", ""), name)
    if any("stylesheet" in link.get("rel", "").lower() for link in root.etree_element.iter("link")):
        notices.append(Message("formats.outside_styles"))
    return _element(root, sheet, Element("", {}, Style()))


def _check_tags(text: str, name: str) -> None:
    """Before parsing, whose time grows with the square of the depth. A page may also stop in the middle of a row."""
    allowance, depths, in_row = Allowance(), [0], False
    for closes, tag in _TAG.findall(text.lower()):
        allowance.spend(not closes)
        in_row = (in_row or tag in ("tr", "td", "th")) and not (closes and tag in ("tr", "table", "body", "html"))
        if tag == "table":
            depths = (depths[:-1] or [0]) if closes else [*depths, 0]
        elif tag in ("td", "th"):
            depths[-1] = 0
        elif tag not in _MAY_STAY_OPEN:
            depths[-1] = max(0, depths[-1] + (-1 if closes else 1))
        if sum(depths) + 4 * len(depths) > _DEEPEST:
            raise TooLarge
    if in_row:
        raise refusal("formats.cut_off", Place(name))


def _declarations(content: Any) -> list[Declaration]:
    """Those that bear on the meaning of text."""
    found = []
    for each in tinycss2.parse_blocks_contents(content, True, True):
        if each.type == "declaration":
            name, value = each.lower_name.removesuffix("-line"), tinycss2.serialize(each.value).strip().lower()
            if name in _FOLLOWED or _NOT_FOLLOWED.match(f"{name}:{value}"):
                found.append((name, value, each.important))
    return found


def _add_rules(sheet: Any, rules: Iterable[Any], condition: str, name: str) -> None:
    """Rules for print are passed over. Under any other `condition`, it is not known whether a rule applies."""
    if condition.strip().lower() == "print":
        return
    is_sure = condition.strip().lower() in ("", "all", "screen")
    for rule in rules:
        if (
            rule.type == "at-rule"
            and rule.content
            and rule.lower_at_keyword in ("media", "supports", "layer", "container")
        ):
            inner = tinycss2.serialize(rule.prelude) if rule.lower_at_keyword == "media" and is_sure else "?"
            _add_rules(sheet, tinycss2.parse_rule_list(rule.content, True, True), inner, name)
        elif rule.type == "qualified-rule" and (declarations := _declarations(rule.content)):
            try:
                for selector in cssselect2.compile_selector_list(rule.prelude):
                    sheet.add_selector(selector, (declarations, is_sure))
            except cssselect2.SelectorError:
                if style := _risky(declarations, is_sure=False):
                    selector = tinycss2.serialize(rule.prelude).strip()[:100]
                    raise refusal("formats.unknown_selector", Place(name), selector=selector, style=style) from None


def _risky(declarations: Iterable[Declaration], *, is_sure: bool) -> str:
    """The first declaration whose effect on the text is not known."""
    texts = (f"{name}:{value}" for name, value, _ in declarations)
    return next(
        (text for text in texts if _NOT_FOLLOWED.match(text) or (not is_sure and _HIDES_OR_STRIKES.match(text))), ""
    )


def _element(source: Any, sheet: Any, parent: Element) -> Element:
    node = source.etree_element
    declared: list[Declaration] = [(*_TAG_STYLES[node.tag], False)] if node.tag in _TAG_STYLES else []
    declared += [("display", "none", False)] * ("hidden" in node.attrib)
    declared += [("font-family", node.get("face"), False)] * ("face" in node.attrib)
    unknown = parent.unknown_style
    for _, _, pseudo_element, (declarations, is_sure) in sheet.match(source):
        unknown = unknown or _risky(declarations, is_sure=is_sure or bool(pseudo_element))
        declared += declarations if is_sure and not pseudo_element else []
    own = _declarations(node.get("style")) if "style" in node.attrib else []
    css = {name: value for name, value, _ in sorted([*declared, *own], key=itemgetter(2))}
    style = Style(
        font=css.get("font-family", "").partition(",")[0] or parent.style.font,
        struck=parent.style.struck or "line-through" in css.get("text-decoration", ""),
        position={"super": 1, "sub": -1}.get(css.get("vertical-align", ""), parent.style.position),
    )
    element = Element(
        node.tag,
        dict(node.attrib),
        style,
        hidden=css.get("display") == "none",
        invisible=css.get("visibility", "hidden" if parent.invisible else "") in ("hidden", "collapse"),
        unknown_style=unknown or _risky(own, is_sure=True),
    )
    children = source.iter_children()
    element.children += [node.text] if node.text else []
    for child in node:
        # A comment is a child too, but has no tag.
        wrapped = next(children) if isinstance(child.tag, str) else None
        element.children += [_element(wrapped, sheet, element)] if wrapped and child.tag not in _UNSEEN else []
        element.children += [child.tail] if child.tail else []
    return element
