"""The styles of an ODS file, with its number formats written as the codes that other workbooks use."""

import re
from dataclasses import replace
from xml.etree.ElementTree import Element

from guardband.reading.formats.cells import Style
from guardband.reading.formats.markup import count_in

_DATA_STYLES = {f"{kind}-style" for kind in ("number", "percentage", "currency", "text", "date", "time", "boolean")}
_NOT_UNDERSTOOD = "[?]"
_MOST_PARENTS = 20


class Styles:
    def __init__(self) -> None:
        self._named: dict[tuple[str, str], Element] = {}
        self._known: dict[tuple[str, str, Style], Style] = {}

    def note(self, element: Element) -> None:
        """Keep the element, if it defines a style or a font."""
        if element.tag in ("style", "font-face") or element.tag in _DATA_STYLES:
            family = "data" if element.tag in _DATA_STYLES else element.get("family", element.tag)
            self._named[family, element.get("name", "")] = element

    @property
    def conditional(self) -> bool:
        """Whether a cell may take, under some condition, a style that changes its meaning."""
        styles = [element for (family, _), element in self._named.items() if family == "table-cell"]
        names = {link.get("apply-style-name", "") for style in styles for link in style.iterfind("map")}
        return any(self.applied("table-cell", name, Style()).changes_meaning for name in names)

    def hides_sheet(self, name: str) -> bool:
        return any(style.find("table-properties[@display='false']") is not None for style in self._line("table", name))

    def applied(self, family: str, name: str, base: Style) -> Style:
        """`base` with whatever the named style sets."""
        if (family, name, base) not in self._known:
            style = base
            for element in reversed(self._line(family, name)):
                style = self._with_own(element, style)
            self._known[family, name, base] = style
        return self._known[family, name, base]

    def _line(self, family: str, name: str) -> list[Element]:
        """A style, then its parents."""
        line: list[Element] = []
        while (element := self._named.get((family, name))) is not None and len(line) < _MOST_PARENTS:
            line.append(element)
            name = element.get("parent-style-name", "")
        return line

    def _with_own(self, element: Element, style: Style) -> Style:
        if name := element.get("data-style-name"):
            style = replace(style, number_format=self._code(name))
        text = next((each.attrib for each in element.iterfind("text-properties")), {})
        if font := text.get("font-family") or text.get("font-name"):
            face = self._named.get(("font-face", font))
            style = replace(style, font=font if face is None else face.get("font-family", font))
        if line := text.get("text-line-through-style") or text.get("text-line-through-type"):
            style = replace(style, struck=line != "none")
        if position := text.get("text-position"):
            style = replace(style, position=_position(position))
        return style

    def _code(self, name: str) -> str:
        """A data style names other styles for its conditions, and is itself the last section."""
        own = self._named.get(("data", name))
        if own is None:
            return ""
        sections = []
        for link in own.iterfind("map"):
            condition = link.get("condition", "").removeprefix("value()").replace("!=", "<>")
            other = self._named.get(("data", link.get("apply-style-name", "")))
            sections.append(_NOT_UNDERSTOOD if other is None else f"[{condition}]{_section(other)}")
        return ";".join([*sections, _section(own)])


def _position(text: str) -> int:
    if text.startswith(("sub", "-")):
        return -1
    return 0 if re.match(r"0+(\.0*)?%", text) else 1


def _section(style: Element) -> str:
    if style.tag in ("date-style", "time-style"):
        return "[h]" if style.get("truncate-on-overflow") == "false" else "d"
    return "".join(_part(part, percent=style.tag == "percentage-style") for part in style)


def _part(part: Element, percent: bool) -> str:
    if part.tag in ("text", "currency-symbol"):
        return "".join(char if percent and char == "%" else f"\\{char}" for char in part.text or "")
    if part.tag in ("number", "scientific-number"):
        return _digits(part) + ("E+00" if part.tag == "scientific-number" else "")
    if part.tag == "text-properties":
        return "[Red]" if "color" in part.attrib else ""
    others = {"text-content": "@", "fraction": "General", "boolean": "General", "map": "", "fill-character": ""}
    return others.get(part.tag, _NOT_UNDERSTOOD)


def _digits(number: Element) -> str:
    if float(number.get("display-factor", 1)) != 1:
        return _NOT_UNDERSTOOD
    if "decimal-places" not in number.attrib:
        return "General"
    most = min(count_in(number, "decimal-places"), 30)
    least = min(count_in(number, "min-decimal-places", most), most)
    whole = ["0"] * min(count_in(number, "min-integer-digits"), 30) or ["#"]
    inserts = {count_in(each, "position"): each.text or "" for each in number.iterfind("embedded-text")}
    for position, text in sorted(inserts.items(), reverse=True):
        whole = ["#"] * (min(position, 30) + 1 - len(whole)) + whole
        whole[-min(position, 30) - 1] += "".join(f"\\{char}" for char in text)
    return "".join(whole) + ("." + "0" * least + "#" * (most - least) if most else "")
