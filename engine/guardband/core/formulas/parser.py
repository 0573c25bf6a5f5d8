"""Parsing a formula into a small tree, and checking its names and types. Nothing is passed to `eval`."""

import ast
import re
import warnings
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from decimal import Decimal
from typing import NamedTuple

from guardband.base.messages import Message
from guardband.base.problems import Place, Unreadable, did_you_mean
from guardband.core.formulas.operators import FUNCTIONS, GAUGE, OF_POPULATIONS, OPERATORS, Value
from guardband.core.quantities.exact import (
    shift,
)
from guardband.core.quantities.numerals import to_decimal

LONGEST_FORMULA = 500
DEEPEST_FORMULA = 20


class Node(NamedTuple):
    """One node of a formula's tree.

    `op` is `value`, `name`, `unit`, `if`, `and`, `or`, or an entry of `OPERATORS`.

    A `unit` node is a constant such as `100 nA`: its one argument is the number, and its `value` the unit.
    """

    op: str
    args: tuple["Node", ...] = ()
    value: Value = False


@dataclass(frozen=True)
class Formula:
    """A formula as it was typed, with its tree and its place in the file."""

    text: str
    tree: Node
    place: Place


class FormulaError(Exception):
    """A formula cannot be read or makes no sense.

    `word` is the piece of the formula to point at.
    """

    def __init__(self, message: Message, word: str = "", hint: Message | None = None) -> None:
        self.message, self.word, self.hint = message, word, hint
        super().__init__(message.key)


_SIGNS = str.maketrans(
    {
        "−": "-",
        "×": "*",
        "·": "*",
        "÷": "/",
        "≤": "<=",
        "≥": ">=",
        "≠": "!=",
        "^": "**",
        "\n": " ",
        "₊": "_plus",
        "₋": "_minus",
    }
)
_QUOTED = r"""\"[^"\\]*"|'[^'\\]*'"""
_BRACKETED = r"\[[^\[\]]*[^\[\]\s][^\[\]]*\]"
_NUMBER = r"(?<![\w.])(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?"
_UNIT = r"(?!(?:if|else|and|or|not)\b)(?:[^\W\d]|[°‰])\w*(?:\([A-Z]\))?(?:/[^\W\d]\w*)*"
_TOKEN = re.compile(
    rf"(?P<text>{_QUOTED})|(?P<name>{_BRACKETED})"
    rf"|(?P<number>{_NUMBER})(?:(?P<share> ?%| ?ppm\b)| (?P<unit>{_UNIT}|{_QUOTED}))?"
)
_AST_OPERATORS: dict[type, str] = {
    ast.Add: "+", ast.Sub: "-", ast.Mult: "*", ast.Div: "/", ast.Pow: "^", ast.USub: "negative", ast.Not: "not",
    ast.Lt: "<", ast.LtE: "<=", ast.Gt: ">", ast.GtE: ">=", ast.Eq: "==", ast.NotEq: "!=", ast.And: "and", ast.Or: "or",
}  # fmt: skip


def read_share(text: str) -> Decimal:
    """A policy's number: `0.025`, `2.5%` or `1 ppm`."""
    places = -2 if text.endswith("%") else -6 if text.endswith("ppm") else 0
    return shift(to_decimal(text.removesuffix("%").removesuffix("ppm").strip()), places)


def parse(text: str) -> Node:
    if len(text) > LONGEST_FORMULA:
        raise FormulaError(Message("policy.formula_too_long", most=LONGEST_FORMULA, depth=DEEPEST_FORMULA))
    literals: dict[str, Node] = {}

    def set_aside(token: re.Match[str]) -> str:
        # Python would read 0.1 as a float and refuse 050, so literals travel through `ast` as names.
        name = f"_{len(literals)}_"
        literals[name] = _literal(token)
        return f" {name} "

    code = re.sub(rf"{_BRACKETED}|\"[^\"]*\"|'[^']*'", "''", text)
    if comma := re.search(r"(?<!\w)[0-9]+,[0-9]+", code):
        raise FormulaError(Message("yaml.decimal_comma", right=comma[0].replace(",", "."), wrong=comma[0]), comma[0])
    if "#" in code or re.search(r"(?<!\w)_", code):
        raise FormulaError(Message("policy.formula_broken", formula=text))
    try:
        with warnings.catch_warnings(action="ignore"):
            tree = ast.parse(_TOKEN.sub(set_aside, text).translate(_SIGNS).strip(), mode="eval")
    except Unreadable as error:
        raise FormulaError(error.message) from None
    except (SyntaxError, ValueError, MemoryError, RecursionError):
        raise FormulaError(Message("policy.formula_broken", formula=text), hint=_syntax_hint(code)) from None
    return _convert(tree.body, literals, text, 0)


def _literal(token: re.Match[str]) -> Node:
    if token["text"]:
        return Node("value", value=token["text"][1:-1])
    if token["name"]:
        return Node("name", value=f"[{token['name'][1:-1].strip()}]")
    number = Node("value", value=read_share(token["number"] + (token["share"] or "")))
    return Node("unit", (number,), token["unit"].strip("\"'")) if token["unit"] else number


def _syntax_hint(code: str) -> Message | None:
    if re.search(r"\w [xX] \w", code):
        return Message("policy.write_star")
    if product := re.search(r"(?<!\w)([0-9][0-9.]*) ?((?!if|else|and|or|ppm)[A-Za-z]\w*)", code):
        return Message("policy.write_product", number=product[1], name=product[2])
    if re.search(r"(?<![<>=!])=(?!=)", code):
        return Message("policy.write_equals")
    return Message("policy.count_brackets") if code.count("(") != code.count(")") else None


def _convert(node: ast.expr, literals: dict[str, Node], text: str, depth: int) -> Node:
    if depth > DEEPEST_FORMULA:
        raise FormulaError(Message("policy.formula_too_long", most=LONGEST_FORMULA, depth=DEEPEST_FORMULA))

    def each(*nodes: ast.expr) -> tuple[Node, ...]:
        return tuple(_convert(child, literals, text, depth + 1) for child in nodes)

    match node:
        case ast.Name(name) if name in literals:
            return literals[name]
        case ast.Name("true" | "false" as word):
            return Node("value", value=word == "true")
        case ast.Constant(bool(truth)):
            return Node("value", value=truth)
        case ast.Name(name):
            return Node("name", value=name)
        case ast.UnaryOp(ast.UAdd(), operand):
            return each(operand)[0]
        case ast.UnaryOp(op, operand) if type(op) in _AST_OPERATORS:
            return Node(_AST_OPERATORS[type(op)], each(operand))
        case ast.BinOp(left, op, right) if type(op) in _AST_OPERATORS:
            return Node(_AST_OPERATORS[type(op)], each(left, right))
        case ast.BoolOp(op, operands):
            return Node(_AST_OPERATORS[type(op)], each(*operands))
        case ast.Compare(left, ops, rest) if all(type(op) in _AST_OPERATORS for op in ops):
            terms = each(left, *rest)
            if len(ops) > 1 and any(part.op in ("and", "if") for term in terms for part in walk(term)):
                raise FormulaError(Message("policy.formula_broken", formula=text))
            pairs = tuple(Node(_AST_OPERATORS[type(op)], terms[at : at + 2]) for at, op in enumerate(ops))
            return pairs[0] if len(pairs) == 1 else Node("and", pairs)
        case ast.IfExp(test, body, otherwise):
            return Node("if", each(test, body, otherwise))
        case ast.Call(ast.Name(name), arguments, []) if name not in literals:
            if name == "given" and [part.op for part in each(*arguments)] == ["name"]:
                return Node("name", value=f"given({each(*arguments)[0].value})")
            if name not in FUNCTIONS:
                raise FormulaError(Message("policy.unknown_function", name=name), name, did_you_mean(name, FUNCTIONS))
            return Node(name, each(*arguments) + ((Node("name", value=GAUGE),) if name in OF_POPULATIONS else ()))
    raise FormulaError(Message("policy.formula_broken", formula=text))


def walk(node: Node) -> Iterator[Node]:
    yield node
    for child in node.args:
        yield from walk(child)


def asked_about(name: str) -> str:
    """`given(r)` is a name too, for whether `r` has been set. This gives its `r`; for any other name, nothing."""
    return name[len("given(") : -1] if name.startswith("given(") else ""


def names_in(node: Node) -> set[str]:
    return {str(part.value) for part in walk(node) if part.op == "name"}


def type_of(node: Node, type_of_name: Callable[[str], str]) -> str:
    """`number`, `boolean`, `text` or `population`; a name may also stand for several `numbers`."""
    if node.op == "value":
        return "boolean" if isinstance(node.value, bool) else "text" if isinstance(node.value, str) else "number"
    if node.op == "name":
        return type_of_name(str(node.value))
    given = [type_of(child, type_of_name) for child in node.args]
    if node.op == "unit" or (node.op in ("min", "max") and given == ["numbers"]):
        return "number"
    if node.op == "if":
        takes, gives = ["boolean", given[1], given[1]], given[1]
    elif node.op in ("and", "or"):
        takes, gives = ["boolean"] * len(given), "boolean"
    elif node.op in ("==", "!="):
        takes, gives = [given[0]] * 2, "boolean"
    else:
        operator = OPERATORS[node.op]
        takes, gives = list(operator.takes), operator.gives
        if node.op in OF_POPULATIONS:
            given.pop()
        if node.op in ("min", "max"):
            takes += ["number"] * (len(given) - 2)
        if len(given) != len(takes):
            raise FormulaError(Message("policy.argument_count", name=node.op, count=len(takes)), node.op)
    for wanted, found in zip(takes, given, strict=True):
        if wanted != found:
            raise wrong_type(wanted, found)
    return gives


def wrong_type(wanted: str, found: str) -> FormulaError:
    return FormulaError(
        Message("policy.wrong_type", wanted=Message(f"policy.a_{wanted}"), found=Message(f"policy.a_{found}"))
    )


_OF_SEVERAL = frozenset(name for name, function in FUNCTIONS.items() if "numbers" in function.takes)


def takes_several(node: Node) -> bool:
    return node.op in _OF_SEVERAL or (node.op in ("min", "max") and len(node.args) == 1)


def taken_together(tree: Node) -> frozenset[str]:
    """The names of which a formula takes all the results at once."""
    calls = filter(takes_several, walk(tree))
    return frozenset(str(call.args[0].value) for call in calls if call.args and call.args[0].op == "name")
