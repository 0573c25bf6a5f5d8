"""A number format's code, such as `[<0.05]"<0.05";0.00`, taken apart into its sections."""

import re
from dataclasses import dataclass, replace
from decimal import Decimal
from functools import lru_cache
from operator import eq, ge, gt, le, lt, ne

_TOKEN = re.compile(r'"[^"]*"|\\.|[_*].|\[[^\]]*\]|general|standard|am/pm|e[-+][0#]+|.', re.IGNORECASE | re.DOTALL)
_CONDITION = re.compile(r"\[ *(<=|>=|<>|<|>|=) *([-+]?(?:[0-9]+[.,]?[0-9]*|[.,][0-9]+)(?:[eE][-+]?[0-9]{1,3})?) *\]")
_COMPARISONS = {"<": lt, "<=": le, ">": gt, ">=": ge, "=": eq, "<>": ne}
# These are keywords of the file format, which are the same in every language.
_COLOUR = re.compile(r"\[(black|blue|cyan|green|magenta|red|white|yellow|color ?[0-9]+)\]", re.IGNORECASE)
_LOCALE = re.compile(r"\[(?:\$([^-\]]*)[^\]]*|(?:db|nat)num[^\]]*|~\w+)\]", re.IGNORECASE)
_ELAPSED = re.compile(r"\[(h+|m+|s+)\]", re.IGNORECASE)
_ANY_DIGITS = ("general", "standard", "@")
DIGITS = ("0", "#", "?")
_LONGEST_CODE = 1000


@dataclass(frozen=True)
class Section:
    """`kind` is `number`, `literal` (no digits of the value), `date`, `duration` or `unknown`.

    A number is written as `prefix`, the tokens of `pattern`, and `suffix`; with no pattern, it has its own digits.
    A section that is `unsigned` is for negative numbers, and writes no minus but the one in its own text.
    """

    kind: str
    prefix: str = ""
    pattern: tuple[str, ...] = ()
    suffix: str = ""
    percent: bool = False
    scientific: bool = False
    coloured: bool = False
    condition: tuple[str, Decimal] | None = None
    unsigned: bool = False

    def takes(self, value: Decimal) -> bool:
        return self.condition is None or _COMPARISONS[self.condition[0]](value, self.condition[1])


def section_for(value: Decimal, code: str) -> Section:
    return next((section for section in _number_sections(code) if section.takes(value)), Section("number"))


def shows_duration(code: str) -> bool:
    return section_for(Decimal(1), code).kind == "duration"


@lru_cache(maxsize=1024)
def text_section(code: str) -> tuple[str, ...] | None:
    """The pieces to join with a cell's text, if the format has a section for text."""
    sections = _split(code)
    if (len(sections) < 4 and "@" not in sections[-1]) or len(code) > _LONGEST_CODE:
        return None
    pieces = [""]
    for token in sections[-1]:
        if token == "@" and len(pieces) == 1:
            pieces.append("")
        else:
            pieces[-1] += literal(token)
    return None if pieces == [""] else tuple(pieces)


def literal(token: str) -> str:
    """What a token prints by itself."""
    if token[0] in '"\\':
        return token.strip('"') if token[0] == '"' else token[1:]
    if currency := _LOCALE.fullmatch(token):
        return currency[1] or ""
    return token if len(token) == 1 and token not in ".," else ""


def _split(code: str) -> list[list[str]]:
    sections: list[list[str]] = [[]]
    for token in _TOKEN.findall(code or "General"):
        if token == ";":
            sections.append([])
        else:
            sections[-1].append(token)
    return sections


@lru_cache(maxsize=1024)
def _number_sections(code: str) -> list[Section]:
    split = _split(code)
    if len(split) > 4 or len(code) > _LONGEST_CODE or not all(_is_known(token) for each in split for token in each):
        return [Section("unknown")]
    if len(split) == 4 or (len(split) > 1 and "@" in split[-1]):
        split.pop()
    sections = [replace(_section(tokens), condition=_condition(tokens)) for tokens in split]
    # Where no condition is written, the sections are for positive numbers, negative numbers and the rest.
    usual = {2: [">="], 3: [">", "<"]}.get(len(sections), [])
    for at, sign in enumerate(usual):
        sections[at] = replace(sections[at], condition=sections[at].condition or (sign, Decimal(0)))
    return [replace(each, unsigned=_only_negative(each, sections[:at])) for at, each in enumerate(sections)]


def _is_known(token: str) -> bool:
    if token[0] == "[":
        return any(form.fullmatch(token) for form in (_CONDITION, _COLOUR, _LOCALE, _ELAPSED))
    return token != '"'


def _condition(tokens: list[str]) -> tuple[str, Decimal] | None:
    found = next(filter(None, map(_CONDITION.fullmatch, tokens)), None)
    return (found[1], Decimal(found[2].replace(",", "."))) if found else None


def _only_negative(section: Section, earlier: list[Section]) -> bool:
    def beside_zero(each: Section, signs: tuple[str, ...]) -> bool:
        return each.condition is not None and each.condition[0] in signs and each.condition[1] <= 0

    return beside_zero(section, ("<", "<=", "=")) or any(beside_zero(each, (">", ">=")) for each in earlier)


def _section(tokens: list[str]) -> Section:
    if any(token.lower() in ("d", "m", "y", "h", "s") or _ELAPSED.fullmatch(token) for token in tokens):
        return Section(_kind_of_time(tokens))
    places = [at for at, token in enumerate(tokens) if token in DIGITS or token.lower() in _ANY_DIGITS]
    if not places:
        return Section("literal", "".join(map(literal, tokens)))
    first = places[0] - (tokens[places[0] - 1 : places[0]] == ["."])
    before, pattern, after = tokens[:first], "".join(tokens[first : places[-1] + 1]), tokens[places[-1] + 1 :]
    if after[:1] == [","] or ",." in pattern or tokens.count("%") > 1:
        # The number is shown in thousands, or in hundredths of a per cent, and nothing says which figure is meant.
        return Section("unknown")
    if re.fullmatch(r"[#0?\\ ]*[#?]/[#?0-9]+", "".join(tokens[first:])):
        # A fraction, such as 1/2, is read as the decimal that it stands for.
        return Section("number", "".join(map(literal, before)))
    return Section(
        kind="number",
        prefix="".join(map(literal, before)),
        pattern=() if pattern.lower() in _ANY_DIGITS else tuple(tokens[first : places[-1] + 1]),
        suffix="".join(map(literal, after)),
        percent="%" in tokens,
        scientific=any(token[:2].lower() in ("e+", "e-") for token in tokens),
        coloured=any(map(_COLOUR.fullmatch, tokens)),
    )


def _kind_of_time(tokens: list[str]) -> str:
    letters = {token.lower() for token in tokens}
    if letters & {"#", "?"} or re.search(r"(?<![.,0])0", "".join(token for token in tokens if len(token) == 1)):
        # As in `0.0 mg`, where a unit was left without its quotes.
        return "unknown"
    if any(map(_ELAPSED.fullmatch, tokens)):
        return "duration"
    return "date"
