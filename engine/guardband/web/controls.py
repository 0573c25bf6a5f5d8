"""The engine's messages advise options and commands. Here that advice names the workbench's controls instead."""

import re

from guardband.base.messages import Message, area, say
from guardband.base.problems import Problem
from guardband.web.forms.blanks import BLANKS, bracketed, with_brackets
from guardband.web.rewording import instead, reworded_within

_QUOTED = r'“[^”]*”|„[^”]*”|"[^"]*"'
# A quotation is the user's own text, so it neither ends a clause nor names an option; a quoted command is ours.
_CLAUSE = re.compile(rf"(?:{_QUOTED}|.)+?(?:[.;?] +|$)", re.DOTALL)
_ADVICE = re.compile(rf"[“„]guardband (?P<command>[a-z]+)[^”]*”|{_QUOTED}|(?<![\w-])--(?P<option>[a-z][a-z-]+)")
_ASIDE = re.compile(rf"({_QUOTED})| \(--[a-z][^()]*\)")


def naming_controls(text: str, lang: str) -> str:
    """A clause that names an option or a command gives way to the message `web.control_NAME`.

    Without such a message the workbench has no such control, and the advice is left out.
    """
    text, kept, controls = reworded_within(text, lang), [], []
    for at, clause in enumerate(_CLAUSE.findall(text)):
        bare = _ASIDE.sub(lambda found: found[1] or "", clause)
        controls += _advised(clause)
        if not _advised(bare):
            kept.append(bare)
        elif at == 0:
            # The first clause says what is wrong, so it stays.
            kept.append(_ADVICE.sub(lambda found: _name(found, lang), bare))
    if not controls:
        return text
    advice = [say(f"web.control_{name}", lang) for name in controls if f"control_{name}" in area("web")]
    return " ".join([re.sub(";$", ".", "".join(kept).strip()), *dict.fromkeys(advice)])


def _advised(clause: str) -> list[str]:
    names = (found["command"] or found["option"] for found in _ADVICE.finditer(clause))
    return [name.replace("-", "_") for name in names if name]


def _name(found: re.Match[str], lang: str) -> str:
    if found["command"]:
        return "guardband"
    return say("terms.quoted", lang, text=found["option"]) if found["option"] else found[0]


def message_text(message: Message, lang: str) -> str:
    return instead(message, lang) or naming_controls(message.text(lang), lang)


def problem_text(problem: Problem, lang: str) -> str:
    """The hint of a problem that has a command only points to that command."""
    text = problem.message.text(lang) if problem.command else problem.sentence(lang)
    text = reworded_within(text, lang)
    if problem.message.key.startswith("sentences."):
        text = re.sub(r"[“„](\w+)”", lambda found: bracketed(found[1], lang) if found[1] in BLANKS else found[0], text)
    return instead(problem.message, lang) or with_brackets(naming_controls(text, lang), lang)
