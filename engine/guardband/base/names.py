"""Comparing names whatever their case, diacritics and spacing."""

import unicodedata
from functools import lru_cache


@lru_cache(maxsize=4096)
def fold(name: str) -> str:
    """`  Ołów ` and `OLOW` fold to the same text."""
    letters = unicodedata.normalize("NFKD", name.casefold().replace("ł", "l"))
    return " ".join("".join(char for char in letters if unicodedata.category(char) not in ("Mn", "Cf")).split())
