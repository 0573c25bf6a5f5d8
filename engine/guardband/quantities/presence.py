"""Results and limits in words: "absent in 25 g", "yes", or a specification's own lists."""

from dataclasses import dataclass
from decimal import Decimal

from guardband.quantities import units
from guardband.quantities.exact import shift
from guardband.quantities.names import fold
from guardband.vocabulary import regex

_OPPOSITES = {"absent": "present", "present": "absent", "yes": "no", "no": "yes"}
_PORTION = r"(?:^|\s*/\s*|(?:^|\s+)@presence.portion\s+)\(?([0-9]{1,6}(?:[.,][0-9]{1,2})?) ?([^\W\d_]{1,3}[23]?)\)?$"


@dataclass(frozen=True)
class Portion:
    """The amount that was tested, as a multiple of the base unit of its `kind`."""

    amount: Decimal
    kind: tuple[str, ...]


def split_portion(text: str) -> tuple[str, Portion | None]:
    """The folded words, and the portion that they end in."""
    folded = fold(text[:200]).strip(" .")
    if (found := regex(_PORTION).search(folded)) is None or not units.is_known(found[2]):
        return folded, None
    kind, power = units.magnitude(found[2])
    return folded[: found.start()], Portion(shift(Decimal(found[1].replace(",", ".")), power), kind)


def _meaning(words: str) -> str:
    """One of the four usual meanings, or else the words themselves."""
    return next((name for name in _OPPOSITES if regex(f"@presence.{name}").fullmatch(words)), words)


@dataclass(frozen=True)
class WordLimit:
    """`passing` and `failing` hold meanings. `text` is the limit as it was written."""

    text: str
    passing: frozenset[str]
    failing: frozenset[str]
    portion: Portion | None = None

    def judge(self, result: str, *elsewhere: str) -> tuple[str, str]:
        """The verdict, with its reason or note. The portion may be told `elsewhere`: in a unit, or in a name."""
        words, portion = split_portion(result)
        meaning = _meaning(words)
        if meaning not in self.passing | self.failing:
            return "no_statement", "words_not_listed"
        verdict = "pass" if meaning in self.passing else "fail"
        portion = portion or next(filter(None, (split_portion(text)[1] for text in elsewhere)), None)
        if self.portion is None or portion is None:
            return verdict, "portion_assumed" if self.portion else ""
        # Absence carries over to a smaller portion, and presence to a larger one.
        more, less = portion.amount > self.portion.amount, portion.amount < self.portion.amount
        if portion.kind != self.portion.kind or (less if meaning == "absent" else more):
            return "no_statement", "portion_differs"
        return verdict, ""


def read_word_limit(text: str) -> WordLimit | None:
    """None for anything but the usual words."""
    if not text[:1].isalpha():
        return None
    words, portion = split_portion(text)
    if (meaning := _meaning(words)) not in _OPPOSITES:
        return None
    return WordLimit(" ".join(text.split()), frozenset([meaning]), frozenset([_OPPOSITES[meaning]]), portion)


def listed_words(passing: list[str], failing: list[str]) -> WordLimit:
    """The first portion among the passing words is the limit's."""
    portion = next(filter(None, (split_portion(text)[1] for text in passing)), None)
    good, bad = (frozenset(_meaning(split_portion(text)[0]) for text in texts) for texts in (passing, failing))
    return WordLimit(" / ".join(passing), good, bad, portion)
