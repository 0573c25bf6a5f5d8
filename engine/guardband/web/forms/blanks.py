"""Showing a sentence's placeholders as words in brackets, and reading them back."""

import re

from guardband.base.messages import LANGUAGES, area, say
from guardband.base.names import fold
from guardband.core.wording.plain_wording import PLACEHOLDERS

BLANKS = (
    *PLACEHOLDERS,
    "acceptance",
    "rule",
    "requirement_genitive",
    "requirement_instrumental",
    "requirement_locative",
)


def bracketed(name: str, lang: str) -> str:
    return f"[{say(f'web.blank_{name}', lang)}]"


def with_brackets(text: str, lang: str) -> str:
    """A placeholder that has no word stays as it is."""
    return re.sub(r"{{ ?(\w+) ?}}", lambda found: bracketed(found[1], lang) if found[1] in BLANKS else found[0], text)


def with_placeholders(text: str) -> str:
    names = {bracketed(name, lang).lower(): f"{{{{ {name} }}}}" for name in BLANKS for lang in LANGUAGES}
    return re.sub(r"\[[^\[\]]+\]", lambda found: names.get(found[0].lower(), found[0]), text)


def blank_meant_by(unfilled: str, lang: str) -> str:
    """The blank that a hint such as `…… (standard)` or `[standard]` asks for. Empty where it does not tell."""
    hint = fold(" ".join(re.findall(r"[^\W_]+", unfilled)))
    for name in BLANKS:
        words = [say(f"web.blank_{name}", each) for each in LANGUAGES]
        words += [word for text in area("web").get(f"blank_also_{name}", {}).values() for word in text.split(", ")]
        if hint in map(fold, words):
            return bracketed(name, lang)
    return ""
