"""Deciding the reference cases that ship with the product, and comparing each with its known answer."""

import csv
import io
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from decimal import Decimal
from pathlib import Path

from guardband.base.problems import GuardbandError
from guardband.judging.criteria import Criteria, Request
from guardband.judging.decider import decide_typed
from guardband.judging.decision import Decision
from guardband.judging.job import Job
from guardband.workspace.catalogue import Catalogue

FOLDER = Path(__file__).with_name("cases")
_GIVEN = ("result", "uncertainty", "k", "dof", "limit")
_CODES = ("verdict", "kind", "reason", "outcome")
# Every other column of a case is a figure that the decision must give.
_NO_FIGURES = ("source", "policy", "set", "field", "printed", "expected", "within", *_GIVEN, *_CODES)
_NEARLY_HALF = Decimal("0.51")

Case = dict[str, str]


@dataclass(frozen=True)
class Answer:
    """One field of a decision, as it should be and as it came out."""

    field: str
    expected: str
    obtained: str
    agrees: bool


@dataclass(frozen=True)
class CaseResult:
    """One reference case, with each answer as it should be and as it came out."""

    name: str
    answers: tuple[Answer, ...]

    @property
    def differences(self) -> list[Answer]:
        return [answer for answer in self.answers if not answer.agrees]


def read_cases(name: str) -> list[Case]:
    """`name` is a file in `cases/`, without its extension."""
    with (FOLDER / f"{name}.csv").open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))


def try_case(catalogue: Catalogue, case: Case) -> CaseResult:
    """A case is decided twice: as typed by hand, and as a row of a file."""
    given = {name: case[name] for name in _GIVEN if case.get(name)}
    inputs = "; ".join(f"{name} {text}" for name, text in given.items())
    name = " ".join(filter(None, (case.get("source") or f"{case['policy']} {case['set']}".strip(), f"({inputs})")))
    settings = dict(pair.split("=") for pair in case["set"].split())
    try:
        criteria = Criteria(Request(case["policy"], settings=settings, lang="en"), catalogue)
        answers = [answer for way in _WAYS for answer in _answers(case, way(criteria, given))]
    except GuardbandError as error:
        answers = [Answer("verdict", case.get("verdict", ""), error.text(), agrees=False)]
    return CaseResult(name, tuple(dict.fromkeys(answers)))


def _from_file(criteria: Criteria, given: Case) -> Decision:
    text = io.StringIO()
    cells = {"limit": ""} | given
    csv.writer(text, delimiter=";").writerows((cells, cells.values()))
    return next(iter(Job(criteria, io.BytesIO(text.getvalue().encode()))))


_WAYS: tuple[Callable[[Criteria, Case], Decision], ...] = (decide_typed, _from_file)


def _answers(case: Case, decision: Decision) -> Iterator[Answer]:
    """An empty cell is not checked, but for `kind` and `reason` where a case has both."""
    for field in _CODES:
        if case.get(field) or (field in ("kind", "reason") and "kind" in case):
            obtained = getattr(decision, field) or ""
            yield Answer(field, case[field], obtained, obtained == case[field])
    figures = {name: text for name, text in case.items() if text and name not in _NO_FIGURES}
    if case.get("field"):
        figures[case["field"]] = case["expected"]
    for field, expected in figures.items():
        yield _figure(
            field, Decimal(expected), getattr(decision, field, decision.values.get(field)), case.get("within")
        )


def _figure(field: str, expected: Decimal, value: object, within: str | None) -> Answer:
    """It must agree to the last digit that is expected, unless the case says how near."""
    if not isinstance(value, float | Decimal):
        return Answer(field, str(expected), str(value), agrees=False)
    last_digit = Decimal(1).scaleb(int(expected.as_tuple().exponent))
    allowed = Decimal(within) if within else last_digit * _NEARLY_HALF
    obtained = Decimal(value)
    return Answer(field, str(expected), str(obtained.quantize(last_digit)), abs(obtained - expected) <= allowed)
