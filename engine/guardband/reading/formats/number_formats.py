"""A workbook's number as its format shows it, with any digits that the format hides."""

import math
import re
from decimal import Decimal

from guardband.formulas.operators import COMPARISONS
from guardband.quantities.exact import places_of, shift
from guardband.quantities.writing import typed
from guardband.reading.formats.grid import NumberCell

_TOKEN = re.compile(r'"[^"]*"|\\.|[_*].|\[[^\]]*\]|general|standard|e[-+]0+|.', re.IGNORECASE | re.DOTALL)
_CONDITION = re.compile(r"\[(<=|>=|<>|<|>|=)(-?[0-9]+(?:\.[0-9]+)?)\]")


def _section(value: Decimal, number_format: str) -> tuple[list[str], bool]:
    """The part of a format that applies to this value, and whether that part writes the minus itself."""
    sections: list[list[str]] = [[]]
    for token in _TOKEN.findall(number_format):
        if token == ";":
            sections.append([])
        else:
            sections[-1].append(token)
    conditions = [next(filter(None, map(_CONDITION.fullmatch, section)), None) for section in sections]
    if any(conditions):
        for section, condition in zip(sections, conditions, strict=True):
            if not condition or COMPARISONS[{"=": "==", "<>": "!="}.get(condition[1], condition[1])](
                value, Decimal(condition[2])
            ):
                return section, False
    elif value < 0 and len(sections) > 1:
        return sections[1], True
    elif not value and len(sections) > 2:
        return sections[2], False
    return sections[0], False


def shown(number: float, number_format: str) -> str:
    """0.1 as `0%` is `10%`; 0.5 as `0.00` is `0.50`; 0.05 as `"<"0.00` is `<0.05`; 0.504 as `0.0` stays `0.504`."""
    if isinstance(number, float) and not math.isfinite(number):
        return "#NUM!"
    # A spreadsheet works to 15 digits; what lies beyond is binary noise, as in 0.1 + 0.2.
    value = Decimal(format(number, ".15g") if isinstance(number, float) else number)
    tokens, writes_minus = _section(value, number_format)
    places = [
        at
        for at, token in enumerate(tokens)
        if token in ("0", "#", "?", "@") or token.lower() in ("general", "standard")
    ]
    if not places:
        return _literal(tokens) or NumberCell(typed(value))
    pattern, before, after = tokens[places[0] : places[-1] + 1], tokens[: places[0]], tokens[places[-1] + 1 :]
    if after[:1] == [","]:
        return f"#FORMAT {number_format}"
    if "%" in tokens:
        value = shift(value, 2)
    zeros = pattern[pattern.index(".") :].count("0") if "." in pattern else 0
    if any(re.fullmatch("[eE][-+]0+", token) for token in after):
        zeros -= value.adjusted()
    text = format(value, f".{max(zeros, places_of(value), 0)}f") if abs(value.adjusted()) <= 20 else typed(value)
    if not any(token in pattern for token in ".,") and value >= 0 and value == value.to_integral_value():
        text = text.zfill(pattern.count("0"))
    prefix, suffix = _literal(before), _literal(after)
    if writes_minus:
        prefix, suffix = prefix.strip("-−( "), suffix.removesuffix(")")
    return NumberCell(f"{prefix}{text}{suffix}".strip())


def _literal(tokens: list[str]) -> str:
    def text(token: str) -> str:
        if token[0] in '"\\':
            return token.strip('"') if token[0] == '"' else token[1:]
        return token if len(token) == 1 and token not in ".," else ""

    return "".join(map(text, tokens))
