"""The checks of a validation: reference cases, shipped policies, workspace and register."""

import datetime
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path

from guardband.audit.check.checker import check_file
from guardband.audit.check.examples import run_examples
from guardband.base.messages import Message
from guardband.base.problems import GuardbandError, Place, Problem
from guardband.base.storage import SHIPPED
from guardband.records.register import Register
from guardband.records.register_verification import verify_register
from guardband.records.validation.reference_cases import FOLDER, CaseResult, read_cases, try_case
from guardband.workspace.catalogue import Catalogue
from guardband.workspace.lookup import files_in

# The files in `cases/`. Each has the messages `what_NAME` and `against_NAME`.
REFERENCES = ("lab-rules", "published", "notations", "population-risk")


@dataclass(frozen=True)
class Check:
    """One group of checks, with its outcome.

    `count` things were checked. `trials` are given for reference cases, and `digest` for the register.
    """

    name: str
    count: int
    problems: tuple[Problem, ...]
    trials: tuple[CaseResult, ...] = ()
    digest: str = ""


@dataclass(frozen=True)
class Validation:
    """The outcome of a whole validation."""

    date: datetime.date
    checks: tuple[Check, ...]

    @property
    def problems(self) -> list[Problem]:
        return [problem for check in self.checks for problem in check.problems]

    @property
    def ok(self) -> bool:
        return not self.problems


def validate_installation(workspace: Catalogue) -> Validation:
    # Without the workspace, whose files must not stand in for the shipped ones here.
    shipped = Catalogue(SHIPPED)
    checks = [_references(shipped, name) for name in REFERENCES]
    checks += [_shipped_policies(shipped), _own_files(workspace), _register(workspace.root)]
    return Validation(datetime.date.today(), tuple(checks))


def _errors(problems: Iterable[Problem]) -> tuple[Problem, ...]:
    return tuple({problem.text("en"): problem for problem in problems if problem.severity == "error"}.values())


def _references(shipped: Catalogue, name: str) -> Check:
    trials = tuple(try_case(shipped, case) for case in read_cases(name))
    problems = [
        Problem(Message("validation.case_fails", name=trial.name, **vars(answer)), Place(f"{name}.csv", line))
        for line, trial in enumerate(trials, 2)
        for answer in trial.differences[:1]
    ]
    if not trials:
        problems.append(Problem(Message("validation.no_cases"), Place(str(FOLDER / f"{name}.csv"))))
    return Check(name, len(trials), tuple(problems), trials)


def _shipped_policies(shipped: Catalogue) -> Check:
    problems: list[Problem] = []
    count = 0
    for reference in shipped.references():
        try:
            edition = shipped.find(reference)
        except GuardbandError as error:
            problems += error.problems
            continue
        if not edition.seal:
            problems.append(Problem(Message("validation.seal_missing", reference=reference)))
        problems += run_examples(shipped, edition)[0]
        count += len(edition.policy.document.data.get("examples", ()))
    return Check("shipped", count, _errors(problems))


def _own_files(workspace: Catalogue) -> Check:
    paths = [] if workspace.root == SHIPPED else files_in(workspace.root)
    return Check("workspace", len(paths), _errors(problem for path in paths for problem in check_file(workspace, path)))


def _register(root: Path) -> Check:
    if not Register(root).folder.is_dir():
        return Check("register", 0, ())
    found = verify_register(root)
    return Check("register", found.entries, tuple(found.problems), digest=found.digest)
