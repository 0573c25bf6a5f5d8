"""Reading a column's header: which field it names, and what it says of units, k and the side of a limit."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal
from functools import cache, lru_cache

from guardband.base.names import fold
from guardband.base.vocabulary import groups, meaning, mentions, regex
from guardband.core.quantities import units
from guardband.tables.headers import positions
from guardband.tables.layout import HeaderMeaning

_FOOTNOTE = re.compile(r"\*+\)?|[†‡]|[(\[⁽]?[⁰¹²³⁴⁵⁶⁷⁸⁹]+[)⁾]?\s*$|(?<![\w=,.])[(\[][0-9]{1,2}[)\]]")


_BRACKETS = re.compile(r"\[([^\]]*)\]|\(((?:[^()]|\([^()]*\))*)\)")


_K = re.compile(r"\bk ?= ?([0-9]{1,3}(?:[.,][0-9]{1,6})?)", re.IGNORECASE)


_SIGMA = re.compile(r"\b([123]) ?(?:σ|sigma|sd)\b", re.IGNORECASE)


_COVERAGE = re.compile(r"(?:\bp ?[=≈] ?)?(?<![0-9])([689][0-9])(?:[.,][0-9]+)? ?%", re.IGNORECASE)


_SIDES = {"lower": "@in_headers.lower|[≥>]=?", "upper": "@in_headers.upper|[≤<]=?"}


_ON_BASIS = (
    r"(?P<name>[^(\[]+?|.+[)\]]),? [(\[]?"
    r"(?P<basis>(?:@bases.expressed_as )?(?:@bases.dry|@bases.fat)|@bases.expressed_as \w+)"
    r"[)\]]?(?P<rest> [(\[].*)?"
)


_BASES = ("absolute", "relative")


@dataclass(frozen=True)
class Header(HeaderMeaning):
    """All that a header's words suggest.

    `field` is empty where the name is not known, and `likely` is its list in the vocabulary of likely headers.
    `scaled` cells are not the values themselves. `unread` is text in brackets that was not understood.
    """

    field: str = ""
    scaled: bool = False
    unread: str = ""
    likely: str = ""


def _key(name: str) -> str:
    return re.sub(r"[\s._:,;'\"-]", "", fold(name).replace("+/-", "±")).strip("±") or "±" * (
        "±" in name or "+/-" in name
    )


@cache
def _fields_by_name(section: str = "headers") -> dict[str, str]:
    return {_key(name): field for field, names in groups(section).items() for name in names}


def _says(what: str, text: str) -> bool:
    return mentions(f"in_headers.{what}", fold(text)) or {"standard": "σ", "percent": "%"}.get(what, "\x00") in text


def _side(words: str) -> str:
    """The side that these words name, and do nothing but name: not `15 min`, nor `od 2024`."""
    for side, pattern in _SIDES.items():
        if regex(f"(?:@in_headers.limit,? )*(?:{pattern})(?: @in_headers.limit,?)*").fullmatch(
            fold(words).strip(" ,;*")
        ):
            return side
    return ""


def _coverage(text: str) -> tuple[Decimal | None, str]:
    """The k that a header states, and a level of confidence that it states without one."""
    k, level = _K.search(text) or _SIGMA.search(text), _COVERAGE.search(text)
    if k:
        return Decimal(k[1].replace(",", ".")), ""
    if _says("standard", text) or (level and level[1] == "68"):
        return Decimal(1), ""
    return None, level[0] if level and level[1] != "95" else ""


def _in_brackets(text: str) -> tuple[str, str]:
    """The unit, and whatever is neither a unit nor a word that is understood."""
    unit = unread = ""
    for square, round_ in _BRACKETS.findall(text):
        inside = regex("^@in_headers.before_unit ").sub("", (square or round_).strip(" ,;±*"))
        understood = any(_says(what, inside) for what in (*_BASES, "standard"))
        if re.fullmatch("[A-Z] ?[-−–] ?[A-Z]", inside):
            continue  # The formula of a difference, as in `Deviation [M-R]`.
        if units.is_known(inside) or square in ("min", "e"):  # A balance's tolerance may be in scale intervals.
            unit = inside
        elif understood or _side(inside) or len(inside) < 2 or inside.isdigit() or _key(inside) in _fields_by_name():
            continue
        elif square or "/" in inside or inside.startswith("%"):
            unit = inside
        else:
            unread = inside
    return unit, unread


def _signed_tolerance(text: str) -> str:
    """Of `Tol +`, `-Tolerance` or `Tolerancja (+)`."""
    signs = set(re.findall(r"(?:^|(?<=[ (]))[-+−](?![0-9/])(?<!/-)|(?<=\w)[-+−](?!\w)(?!/)", text))
    if (
        len(signs) != 1
        or _fields_by_name("likely_headers").get(_key(re.sub(r"[+−]", "", _BRACKETS.sub("", text)))) != "tolerance"
    ):
        return ""
    return "plus_tolerance" if signs == {"+"} else "minus_tolerance"


def _of_quantity(name: str) -> str:
    """Of `Nominal volume` or `Temperatura wzorca`."""
    rest, count = regex("^@of_quantities.quantity | @of_quantities.quantity$").subn("", fold(name), count=1)
    said = meaning("of_quantities", rest) if count else None
    return said if said and said != "quantity" else ""


def _with_source(name: str) -> str:
    """Of `Limit according to Directive 2020/2184`."""
    own = _key(regex(" @in_headers.according_to ").split(name)[0])
    said = _fields_by_name().get(own) or _fields_by_name("likely_headers").get(own)
    return "limit" if said == "limit" and own != _key(name) else ""


def words_of(header: str) -> str:
    """`PrintOrder` and `print_order` are `Print Order` and `print order`."""
    return re.sub(r"(?<=[a-z]{2})(?=[A-Z])|_", " ", header[:200])


def _spelt_out(name: str) -> str:
    """The field of a header in a database's abbreviations, such as `resVal` or `remark_cd`."""
    words = words_of(name).split()
    key = _key(" ".join(meaning("abbreviations", word) or word for word in words))
    if key == _key(name) or _key(name) in _fields_by_name():
        return ""
    return _fields_by_name("likely_headers").get(key) or _fields_by_name().get(key, "")


def _without_basis(text: str) -> tuple[str, str]:
    """Of `Result (dry weight)` or `Result as N [mg/l]`."""
    found = regex(_ON_BASIS).fullmatch(text) if " " in text else None
    if found and _fields_by_name().get(_key(_BRACKETS.sub("", found["name"]))) == "result":
        return found["name"] + (found["rest"] or ""), found["basis"]
    return text, ""


def _with_brackets(text: str) -> str:
    """`Nitrate_mg_L`, as programs that allow no slash write it, is `Nitrate [mg/L]`."""
    found = re.fullmatch(r"(.+)_([^\W\d_]+)_([^\W_]+)", regex("_@in_headers.per[_]").sub("_", text[:200]))
    unit = f"{found[2]}/{found[3]}" if found else ""
    return f"{found[1]} [{unit}]" if found and (units.is_known(unit) or units.is_count(unit)) else text


@lru_cache(maxsize=2048)
def read_header(text: str) -> Header:
    text = _with_brackets(" ".join(text[:200].split()))
    k, level = _coverage(text)
    text = _COVERAGE.sub("", _SIGMA.sub("", _K.sub("", text)))
    text, on = _without_basis(text)
    unit, unread = _in_brackets(text)
    names = _fields_by_name()
    name = _FOOTNOTE.sub("", _BRACKETS.sub(" ", text)).strip(" ,;")
    name = re.sub(r" ?[0-9a-z]\)$", "", name) if re.search(r"[0-9]\)$| [a-z]\)$", name) else name
    bracketed = [square or round_ for square, round_ in _BRACKETS.findall(text) if square != "min"]
    side = next(filter(None, map(_side, (*bracketed, name, *re.findall(r"(?<![0-9] )(?<![^ _])[^ _]+$", name)))), "")
    trailing = regex(r"(.+?)(?:,? (?:@in_headers.before_unit )?|_|(?=%))([^ _]+)").fullmatch(name)
    likely = _fields_by_name("likely_headers")
    if _key(name) not in names and _key(name) not in likely and trailing:
        # The A of "Result A" is no ampere.
        if not units.is_known(unit) and units.is_known(trailing[2]) and not re.fullmatch("[A-Za-z]", trailing[2]):
            name, unit = trailing.groups()
        elif _side(trailing[2]) and names.get(_key(trailing[1])) == "limit":
            name = trailing[1]
    field = names.get(_key(name), "")
    return Header(
        field=side if side and field == "limit" else field,
        unit=unit,
        side=side,
        basis=next((basis for basis in _BASES if _says(basis, text)), ""),
        percent=_says("percent", text),
        k=k,
        scaled=_says("scaled", text) or bool(re.search(r"(?:^|[\s(\[])[x×·*] ?10", fold(text))),
        unread=level or ("" if _says("percent", unread) else unread),
        on=on,
        likely=_signed_tolerance(text)
        or likely.get(_key(name))
        or _of_quantity(name)
        or _with_source(name)
        or _spelt_out(name),
    )


def resembles(header: str, what: str) -> bool:
    """Whether the header has a word of that list of `like_headers`."""
    return any(mentions(f"like_headers.{what}", fold(text)) for text in {header[:200], words_of(header)})


def is_carried(header: str) -> bool:
    """Whether the header is known to be of a column that changes nothing."""
    said = read_header(header)
    return said.likely == "carried" or (not said.field and not said.likely and resembles(header, "carried"))


def name_and_unit(header: str) -> tuple[str, str]:
    """`Nitrate [mg/l]`, `Nitrate (mg/l)` or `Nitrate, mg/l`."""
    unit = read_header(header).unit
    ending = rf"[ ,_]*[(\[]?(?:\b@in_headers.before_unit )?{re.escape(unit).replace('@', '[@]')}[)\]]?\**$"
    name = regex(ending).sub("", _with_brackets(header)) if unit else header
    return (name, unit) if name != header else (header, "")


def columns_called(headers: Sequence[str], wanted: str) -> list[int]:
    """As `positions`, but a header may go on to give a unit."""
    return positions(headers, wanted) or positions([name_and_unit(header)[0] for header in headers], wanted)


def candidates(
    headers: Sequence[str], chosen: Mapping[str, Sequence[str]], ignored: Sequence[str]
) -> dict[str, list[int]]:
    """Every column that each field may be in. What the user has `chosen` comes before what a header suggests."""
    found = {field: [at for name in names for at in positions(headers, name)] for field, names in chosen.items()}
    taken = {at for columns in found.values() for at in columns} | {
        at for name in ignored for at in positions(headers, name)
    }
    for at, header in enumerate(headers):
        if header and at not in taken and (field := read_header(header).field) and field not in chosen:
            found.setdefault(field, []).append(at)
    return {field: columns for field, columns in found.items() if columns}


def meaning_of(header: str) -> HeaderMeaning:
    """What a layout keeps of a header."""
    said, (name, unit) = read_header(header), name_and_unit(header)
    is_limit = said.likely == "limit" or said.likely.endswith("tolerance")
    holds = said.likely if said.likely in ("permissible_error", "minus_tolerance") else "tolerance" * is_limit
    return HeaderMeaning(said.unit, said.basis, said.percent, said.k, said.side, said.on, holds, name if unit else "")
