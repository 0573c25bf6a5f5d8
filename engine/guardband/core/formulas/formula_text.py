"""Printing a formula for people: `1,5U`, `U < |L|/3`."""

from decimal import Decimal

from guardband.base.messages import say
from guardband.core.formulas.operators import OF_POPULATIONS
from guardband.core.formulas.parser import Node, asked_about, takes_several
from guardband.core.quantities.exact import as_decimal, shift, tidy
from guardband.core.quantities.number_text import localised, plain, rounded

SYMBOLS = {"result": "x", "limit": "L", "half_width": "T", "conformity": "Pc", "U_plus": "U₊", "U_minus": "U₋"}
_COMPARED = {"<": " < ", "<=": " ≤ ", ">": " > ", ">=": " ≥ ", "==": " = ", "!=": " ≠ "}
_INFIX = {"+": (" + ", 5), "-": (" − ", 5), "*": ("·", 6), "/": ("/", 6), "^": ("^", 8)} | {
    op: (sign, 4) for op, sign in _COMPARED.items()
}


def print_formula(node: Node, lang: str, binding: int = 0) -> str:
    """`binding` is how tightly the surroundings hold this part, which decides on brackets."""
    text, own = _print(node, lang)
    return f"({text})" if own < binding else text


def _print(node: Node, lang: str) -> tuple[str, int]:
    op, args, value = node
    if op == "value":
        if isinstance(value, bool | str):
            return say(f"terms.{str(value).lower()}", lang) if isinstance(value, bool) else f'"{value}"', 9
        exact = as_decimal(value)
        return (
            (localised(rounded(exact, 15), lang), 9 if exact >= 0 else 6)
            if exact is not None
            else (localised(str(value), lang), 6)
        )
    if op == "name" and (asked := asked_about(str(value))):
        return say("policy.is_given", lang, name=asked), 4
    if op == "name":
        return SYMBOLS.get(str(value), str(value)), 9
    if op == "unit":
        return f"{print_formula(args[0], lang)} {value}", 6
    if op in _INFIX:
        sign, own = _INFIX[op]
        left, right = print_formula(args[0], lang, own + (op == "^")), print_formula(args[1], lang, own + 1)
        return left + (
            "" if op == "*" and args[0].op == "value" and left[-1].isdigit() and right in ("U", "u", "L") else sign
        ) + right, own
    if op in ("and", "or"):
        own = 2 if op == "and" else 1
        return f" {say(f'terms.{op}', lang)} ".join(print_formula(arg, lang, own) for arg in args), own
    if op == "if":
        test, then, otherwise = (print_formula(arg, lang, 1) for arg in args)
        return say("terms.if", lang, test=test, then=then, otherwise=otherwise), 0
    if op == "not":
        return f"{say('terms.not', lang)} {print_formula(args[0], lang, 9)}", 3
    if op == "negative":
        return "−" + print_formula(args[0], lang, 6), 6
    if op in OF_POPULATIONS:
        words = dict(zip(("first", "second", "third"), (print_formula(arg, lang, 1) for arg in args), strict=False))
        return say(f"risks.function_{op}", lang, **words), 5
    if takes_several(node) or op == "student_t":
        first, *others = (print_formula(arg, lang, 7) for arg in args)
        if op == "percentile" and isinstance(share := args[1].value, Decimal):
            others = [localised(plain(tidy(shift(share, 2))), lang) + " %"]
        return say(f"terms.function_{op}", lang, first=first.strip("[]"), second="".join(others)), 4
    inner = ("; " if lang == "pl" else ", ").join(print_formula(arg, lang) for arg in args)
    return f"|{inner}|" if op == "abs" else f"√({inner})" if op == "sqrt" else f"{op}({inner})", 9
