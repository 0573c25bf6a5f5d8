"""A rule's formula as people write it, `U < |L|/3`, and as its file does, `U < abs(limit)/3`."""

import re
from collections.abc import Callable, Container

from guardband.core.formulas.formula_text import SYMBOLS
from guardband.web.forms.setting_fields import with_decimal_points, with_mark

_QUOTED = r"""("[^"]*"|'[^']*')"""
# `5 U/l` is a figure with its unit.
_MULTIPLE = re.compile(r"(?<![\w.])([0-9]+(?:\.[0-9]+)?) ?([UuLT])(?![\w(]|/[^\W\d])")


def _symbols(own_names: Container[str]) -> dict[str, str]:
    """A rule may give one of these letters a meaning of its own."""
    return {name: symbol for name, symbol in SYMBOLS.items() if symbol not in own_names}


def _outside_quotes(text: str, change: Callable[[str], str]) -> str:
    return "".join(part if at % 2 else change(part) for at, part in enumerate(re.split(_QUOTED, text)))


def _renamed(text: str, names: dict[str, str]) -> str:
    """A figure's unit, as in `5 mg/L`, stays as it is."""
    return re.sub(r"[0-9] [^\W\d]\w*(?:/[^\W\d]\w*)*|[^\W\d]\w*[₊₋]?", lambda word: names.get(word[0], word[0]), text)


def as_typed(formula: str, own_names: Container[str], lang: str) -> str:
    def change(text: str) -> str:
        text = re.sub(r"\babs\(([^(),|]*)\)", r"|\1|", _renamed(text, _symbols(own_names)))
        text = re.sub(r"(?<![\w./^] )(?<![\w./^])([0-9]+(?:\.[0-9]+)?) \* ([Uu])\b(?!/)", r"\1 \2", text)
        return with_mark(text.replace("<=", "≤").replace(">=", "≥"), lang)

    return _outside_quotes(formula, change)


def as_written(typed: str, own_names: Container[str] = ()) -> str | bool:
    def change(text: str) -> str:
        text = _MULTIPLE.sub(r"\1 * \2", with_decimal_points(text))
        text = _renamed(text, {symbol: name for name, symbol in _symbols(own_names).items()})
        text = re.sub(r"\|([^|]+)\|", r"abs(\1)", text).replace("√", "sqrt").replace(";", ",")
        return re.sub(r"(?<![<>=!])=(?!=)", "==", text).replace("≤", "<=").replace("≥", ">=")

    return {"true": True, "false": False}.get(typed, _outside_quotes(typed, change))
