"""Choosing, among a parameter's name and aliases, the one to print in a language."""

import re

from guardband.base.messages import LANGUAGES, say
from guardband.requirements.specification_entry import Entry

# A symbol or an abbreviation, such as Fe, NO3 or THM, is in no language.
_WORD = re.compile(r"[^\W\d_]{4}|^[^\W\d_][a-z]{2}$")


def name_in(entry: Entry, lang: str) -> str:
    """Aliases do not say their language, so their spelling chooses. Any of them is a true name of the parameter."""

    def likeness(name: str) -> int:
        hits = {each: len(re.findall(say("agreement.spelling", each), name.lower())) for each in LANGUAGES}
        return 2 * hits[lang] - sum(hits.values())

    own, *aliases = entry.names
    return max([own, *(name for name in aliases if _WORD.search(name) and "." not in name)], key=likeness)
