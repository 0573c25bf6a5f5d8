"""The engine's messages as the workbench's pages show them."""

import re

from guardband.base.messages import WORKBENCH
from guardband.base.problems import Problem
from guardband.judging.decision import Decision, error_of, language_of
from guardband.web.forms.blanks import BLANKS, bracketed, with_brackets


def problem_text(problem: Problem, lang: str) -> str:
    """The hint of a problem that has a command only points to that command, so it is left out."""
    text = (problem.message if problem.command else problem.with_hint).text(lang, WORKBENCH)
    if problem.message.key.startswith("sentences."):
        text = re.sub(r"[“„](\w+)”", lambda found: bracketed(found[1], lang) if found[1] in BLANKS else found[0], text)
    return with_brackets(text, lang)


def statement_text(decision: Decision) -> str:
    """The statement, or why the result cannot be read."""
    error = error_of(decision)
    return error.text(language_of(decision), WORKBENCH) if error else decision.statement
