"""A wording made of Jinja2 templates, and the check that it never words a refusal like a verdict."""

import re
import textwrap
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping
from contextlib import suppress
from functools import cache, lru_cache
from pathlib import Path
from typing import Any

from jinja2 import nodes

from guardband.base.messages import Message, area, kept_text
from guardband.base.problems import GuardbandError, Place, Problem, did_you_mean, refusal
from guardband.base.storage import SHIPPED
from guardband.base.yaml_document import read_text
from guardband.core.policy.model import Policy
from guardband.core.rules.rule import Rule
from guardband.core.wording.sandbox import LARGEST_TEMPLATE, Sandbox, without_comments

BUDGET = 2_000_000
MOST_PARTS = 30
STAND_IN = "refusals@1.1"
REFERENCE = re.compile(r"[a-z0-9][a-z0-9-]*@[A-Za-z0-9][A-Za-z0-9.-]*")
_INCLUDE = re.compile(
    r'^(?P<indent> *){% include "(?P<alone>[^"]+)" %}$|{% include "(?P<inline>[^"]+)" %}', re.MULTILINE
)

# Given `family@edition`, a language, and the place that asks for it: the file's name and text.
Finder = Callable[[str, str, Place | None], tuple[str, str]]


def collapse(text: str) -> str:
    """A statement is one paragraph, however its template is laid out."""
    return re.sub(r"[ \t\r\n]+", " ", text).strip(" ")


def wording_folder(reference: str) -> Path:
    return Path("templates", *reference.split("@"))


def template_path(reference: str, lang: str) -> Path:
    return wording_folder(reference) / f"{lang}.j2"


class Wording:
    """One edition of a wording in one language: its template, and the parts that it includes.

    `computed` holds the names that the templates do more with than print. Nothing is added to a `verbatim` one.
    """

    verbatim = False

    def __init__(self, reference: str, lang: str, find: Finder, place: Place | None = None) -> None:
        self.reference, self.lang = reference, lang
        self.sandbox = Sandbox()
        self.computed: set[str] = set()
        self._read: dict[str, tuple[str, int]] = {}
        self._assigned = {"loop"}
        self._add(reference, find, place, ())

    def unknown_names(self, known: Collection[str]) -> list[Problem]:
        """Misspelt names, even in branches that no trial reaches."""
        return [
            Problem(
                Message("wording.undefined", name=name), self.sandbox.place(part, line, name), did_you_mean(name, known)
            )
            for name, (part, line) in self._read.items()
            if name not in known and name not in self._assigned
        ]

    def misfits(self, policy: Policy) -> Iterable[Problem]:
        """What keeps this from wording that policy, as far as can be told without trying."""
        return ()

    def _add(self, reference: str, find: Finder, place: Place | None, including: tuple[str, ...]) -> None:
        if reference in including or len(self.sandbox.sources) > MOST_PARTS:
            raise refusal("wording.includes_itself", place, name=reference, most=MOST_PARTS)
        if reference in self.sandbox.sources:
            return
        if not REFERENCE.fullmatch(reference):
            raise refusal("wording.bad_include", place)
        found = self.sandbox.parse(reference, *find(reference, self.lang, place))
        printed = {id(child) for node in found if isinstance(node, nodes.Output) for child in node.nodes}
        for node in found:
            if isinstance(node, nodes.Name):
                self.computed |= set() if id(node) in printed and node.name != "values" else {node.name}
                if node.ctx == "load":
                    self._read.setdefault(node.name, (reference, node.lineno))
                else:
                    self._assigned.add(node.name)
            elif isinstance(node, nodes.AssignBlock | nodes.Macro):
                # Text that is captured can be worked on afterwards, so nothing counts as merely printed.
                self.computed.add("*")
                self._assigned.add(getattr(node, "name", ""))
            elif isinstance(node, nodes.Include):
                part = str(getattr(node.template, "value", ""))
                self._add(part, find, self.sandbox.place(reference, node.lineno, part), (*including, reference))

    @property
    def texts(self) -> dict[str, str]:
        return {reference: text for reference, (_, text) in self.sandbox.sources.items()}

    @property
    def files(self) -> dict[str, str]:
        """Every file that was read, by its path in a workspace."""
        return {template_path(reference, self.lang).as_posix(): text for reference, text in self.texts.items()}

    @property
    def file_name(self) -> str:
        """The name of the file that `whole` gives."""
        return f"{self.lang}.j2"

    def essence(self) -> dict[str, str]:
        """Each part without its comments and layout. Digests rest on this, so it must never change."""
        return {reference: collapse(without_comments(text)) for reference, text in self.texts.items()}

    def whole(self, reference: str | None = None) -> str:
        """The template with its parts written out in place, for a user to edit as one file."""

        def written_out(include: re.Match[str]) -> str:
            indent, part = include["indent"], include["alone"] or include["inline"]
            if part not in self.texts:
                return include[0]
            if indent is None:
                return collapse(without_comments(self.whole(part)))
            return textwrap.indent(self.whole(part).rstrip("\n"), indent)

        text = _INCLUDE.sub(written_out, self.texts[reference or self.reference])
        if len(text) > LARGEST_TEMPLATE:
            raise refusal("wording.too_costly", self.sandbox.place(self.reference, 1))
        return text

    def render(self, context: Mapping[str, Any], rule: Rule | None = None) -> str:
        """The shipped refusal stands in for one that reads like a verdict, or whose reason the template cannot word."""
        if rule is None or context["verdict"] != "no_statement":
            return self.as_written(context, rule)
        later_reason = context["reason"] in area("reasons")
        try:
            text = self.as_written(context, rule)
        except GuardbandError:
            if not later_reason:
                raise
            text = ""
        unfit = reads_like_a_verdict(text, context, self.as_written, rule.policy) if text else later_reason
        if not unfit:
            return text
        return _stand_in(kept_text(STAND_IN, self.lang) or stand_in_text(self.lang), self.lang).as_written(context)

    def as_written(self, context: Mapping[str, Any], rule: Rule | None = None) -> str:
        return self._part(self.reference, context)

    def _part(self, reference: str, context: Mapping[str, Any]) -> str:
        return collapse(self.sandbox.render(reference, context, BUDGET))


@cache
def stand_in_text(lang: str) -> str:
    """It is the product's own, so it is in no policy's digest. A record keeps it among its texts."""
    return read_text(SHIPPED / template_path(STAND_IN, lang))


@lru_cache(maxsize=8)
def _stand_in(text: str, lang: str) -> Wording:
    return Wording(STAND_IN, lang, lambda *_: (template_path(STAND_IN, lang).as_posix(), text))


Render = Callable[[Mapping[str, Any]], str]
# Stands for a twin's term, which is there to be tested for but must not set the twin apart.
_UNSEEN = "\x01"
_BREAK = re.compile(r"[.:;,!?()\[\]„“”\"–—]|\s-\s")
_EXPLANATIONS = ("reason_text", "condition", "reason")


def reads_like_a_verdict(text: str, context: Mapping[str, Any], render: Render, policy: Policy) -> bool:
    """True where `text` is a twin, or says all that a twin says, including what sets that verdict apart."""
    said = _clauses(text, [context[name] for name in _EXPLANATIONS])
    for kind in ("statement", "opinion") if context["censored"] else ("statement",):
        twins = [_clauses(twin, []) for twin in _twins({**context, "kind": kind}, render, policy)]
        if _clauses(text, []) in twins:
            return True
        if any(twin <= said and not all(twin <= other for other in twins) for twin in twins):
            return True
    return False


def _twins(context: Mapping[str, Any], render: Render, policy: Policy) -> Iterator[str]:
    unexplained = {**context, **dict.fromkeys(_EXPLANATIONS, ""), "term": context["term"] or _UNSEEN}
    for zone in policy.zones:
        if zone.verdict != "no_statement":
            with suppress(GuardbandError):
                yield render(unexplained | {"verdict": zone.verdict, "outcome": zone.outcome}).replace(_UNSEEN, "")


def _clauses(text: str, explanations: list[str]) -> set[str]:
    for explanation in filter(None, explanations):
        text = text.replace(explanation, ".")
    return {" ".join(clause.split()) for clause in _BREAK.split(text)} - {""}
