"""Values that files of every kind have."""

from dataclasses import dataclass
from typing import Any


@dataclass(frozen=True)
class Text:
    """Words in both languages. Where one was given, it serves for both."""

    pl: str = ""
    en: str = ""

    @classmethod
    def of(cls, data: Any) -> "Text":
        given = data if isinstance(data, dict) else {"en": data or ""}
        pl, en = (" ".join(given.get(lang, "").split()) for lang in ("pl", "en"))
        return cls(pl or en, en or pl)

    def __getitem__(self, lang: str) -> str:
        return self.pl if lang == "pl" else self.en


def as_tuple(value: str | list[str]) -> tuple[str, ...]:
    return (value,) if isinstance(value, str) else tuple(value)
