"""Results and limits that are words, not numbers: "absent in 25 g", "acceptable"."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from decimal import Decimal

from guardband.base.names import fold
from guardband.base.vocabulary import regex
from guardband.core.quantities import units
from guardband.core.quantities.exact import shift

_OPPOSITES = {"absent": "present", "present": "absent", "yes": "no", "no": "yes"}
_LEAD = r"(?:\s*/\s*|(?:^|\s+)@presence.portion\s+|^(?=[0-9]))"
_AMOUNT = r"(?P<amount>[0-9]{1,6}(?:[.,][0-9]{1,2})?)? ?(?:(?P<grams>@presence.grams)|(?P<unit>[^\W\d_]{1,3}[23]?))"
_COUNT = re.compile(r"(?P<more>> ?)?(?P<digits>[0-9][0-9 .,]*)(?:(?:e|[x×·] ?10\^?)\+?[0-9]{1,2})?")
_PORTION = rf"{_LEAD}{_AMOUNT}(?: @presence.of_sample)?\)?$"


@dataclass(frozen=True)
class Portion:
    """The amount that was tested, as a multiple of the base unit of its `kind`."""

    amount: Decimal
    kind: tuple[str, ...]


def split_portion(text: str) -> tuple[str, Portion | None]:
    """The folded words, and the portion that they end in."""
    folded = fold(text[:200]).strip(" .")
    found = regex(_PORTION).search(folded)
    if found is None or not units.is_known(unit := found["unit"] or "g"):
        return folded, None
    kind, power = units.magnitude(unit)
    return folded[: found.start()], Portion(shift(Decimal((found["amount"] or "1").replace(",", ".")), power), kind)


def _portion_in(texts: Iterable[str]) -> Portion | None:
    return next(filter(None, (split_portion(text)[1] for text in texts)), None)


def _meaning(words: str) -> str:
    """One of the four usual meanings, or else the words themselves."""
    return next((name for name in _OPPOSITES if regex(f"@presence.{name}").fullmatch(words)), words)


def _presence_counted(words: str, unit: str) -> str:
    """`absent` for a count of 0, and `present` for more. Empty for anything that is no count."""
    found = _COUNT.fullmatch(words)
    if found is None or not (units.is_count(unit) or units.is_none(unit)):
        return ""
    return "present" if found["more"] or found["digits"].strip("0 .,") else "absent"


def tells_presence(text: str) -> bool:
    """Whether it is a word for absent or for present, with or without the amount tested."""
    return _meaning(split_portion(text)[0]) in ("absent", "present")


@dataclass(frozen=True)
class WordLimit:
    """A limit in words, such as "absent in 25 g".

    `passing` and `failing` hold meanings. `text` is the limit as it was written.
    """

    text: str
    passing: frozenset[str]
    failing: frozenset[str]
    portion: Portion | None = None

    def judge(self, result: str, unit: str, name: str) -> tuple[str, str]:
        """The verdict, with its reason or note. The portion may be told in the unit, or in the parameter's name."""
        words, portion = split_portion(result)
        meaning = _meaning(words)
        if meaning not in self.passing | self.failing and self.passing == {"absent"}:
            meaning = _presence_counted(words, unit)
        if meaning not in self.passing | self.failing:
            return "no_statement", "words_not_listed"
        verdict = "pass" if meaning in self.passing else "fail"
        portion = portion or _portion_in([unit])
        if self.portion and not portion and re.search("[0-9/]", unit):
            return "no_statement", "portion_differs"
        portion = portion or _portion_in([name])
        if self.portion is None or portion is None:
            return verdict, "portion_assumed" if self.portion else ""
        # Absence carries over to a smaller portion, and presence to a larger one.
        more, less = portion.amount > self.portion.amount, portion.amount < self.portion.amount
        if portion.kind != self.portion.kind or (less if meaning == "absent" else more):
            return "no_statement", "portion_differs"
        return verdict, ""


def read_word_limit(text: str, *elsewhere: str) -> WordLimit | None:
    """None for anything but the usual words. The portion may be told `elsewhere`: in a unit, or in a name."""
    if not text[:1].isalpha():
        return None
    words, portion = split_portion(text)
    if (meaning := _meaning(words)) not in _OPPOSITES:
        return None
    return WordLimit(
        " ".join(text.split()),
        frozenset([meaning]),
        frozenset([_OPPOSITES[meaning]]),
        portion or _portion_in(elsewhere),
    )


def names_portion(text: str) -> bool:
    """Whether it is one of the usual words, with the amount that was tested."""
    return bool((found := read_word_limit(text)) and found.portion)


def listed_words(passing: list[str], failing: list[str], *elsewhere: str) -> WordLimit:
    """The first portion among the passing words, or else `elsewhere`, is the limit's."""
    portion = _portion_in([*passing, *elsewhere])
    good, bad = (frozenset(_meaning(split_portion(text)[0]) for text in texts) for texts in (passing, failing))
    return WordLimit(" / ".join(passing), good, bad, portion)
