"""Checking any file of a workspace, and reporting all of its problems at once."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

from guardband.audit.check.conclusion_checks import conclusion_problems
from guardband.audit.check.examples import run_examples
from guardband.audit.check.promises import promise_problems
from guardband.audit.check.requirement_checks import contract_problems, specification_problems
from guardband.audit.check.wording_checks import sentence_file_problems, wording_problems
from guardband.audit.check.zone_checks import explore, zone_problems
from guardband.base.messages import Message
from guardband.base.problems import GuardbandError, Place, Problem, refusal, warning
from guardband.base.storage import SHIPPED, read_bytes, shown_path
from guardband.base.yaml_document import read_document, read_text
from guardband.core.policy.model import Policy
from guardband.core.wording.sandbox import Sandbox
from guardband.core.wording.statements import NAMES
from guardband.core.wording.templates import Wording
from guardband.requirements.contract import read_contract
from guardband.requirements.methods import read_methods
from guardband.requirements.specification_loader import read_specification
from guardband.tables.layout_file import build_layout
from guardband.workspace.catalogue import Catalogue
from guardband.workspace.documents import document_at
from guardband.workspace.letterhead import read_letterhead
from guardband.workspace.logo import LARGEST_LOGO, logo_as_png
from guardband.workspace.lookup import files_in, files_of_kind, find_file, identify, kind_of
from guardband.workspace.seals import read_seal, seal_path


@dataclass(frozen=True)
class Findings:
    """The files that were checked, and their problems in order of place."""

    files: tuple[Path, ...]
    problems: tuple[Problem, ...]

    @property
    def errors(self) -> tuple[Problem, ...]:
        return tuple(problem for problem in self.problems if problem.severity == "error")

    @property
    def warnings(self) -> tuple[Problem, ...]:
        return tuple(problem for problem in self.problems if problem.severity == "warning")


def check(catalogue: Catalogue, targets: Sequence[str]) -> Findings:
    """With no target, the workspace; outside any workspace, the shipped policies."""
    paths = [path for target in targets for path in _files(catalogue, target)] if targets else files_in(catalogue.root)
    paths = list(dict.fromkeys(path.resolve() for path in paths or ([] if targets else files_in(SHIPPED))))
    problems = {problem.text("en"): problem for path in paths for problem in check_file(catalogue, path)}
    return Findings(tuple(paths), GuardbandError(*problems.values()).problems)


def _files(catalogue: Catalogue, target: str) -> list[Path]:
    if target not in catalogue.index and Path(target).is_dir():
        if not (found := files_in(Path(target), anywhere=True)):
            raise refusal("check.nothing_here", Place(target))
        return found
    _, path = identify(catalogue, target)
    if path and not path.exists():
        raise refusal("files.not_found", Place(target))
    if path:
        return [path]
    # A shipped edition cannot be mended, so a bare id stands for the latest of them.
    *earlier, latest = catalogue.paths(target)
    return [*(each for each in earlier if not each.is_relative_to(SHIPPED / "policies")), latest]


def check_file(catalogue: Catalogue, path: Path, kind: str = "") -> list[Problem]:
    try:
        return _CHECKS[kind or kind_of(path)](catalogue, path)
    except GuardbandError as error:
        return list(error.problems)


def _bounds_without_sign(policy: Policy) -> Iterator[Problem]:
    """A cell of such a parameter is a percentage even without its sign, but a bound is not: 200 means 20 000 %."""
    for name, given in policy.document.data.get("parameters", {}).items():
        for bound, end in policy.parameters[name].bounds if given.get("unit") == "%" else ():
            if end > 1 and "%" not in given[bound] and "ppm" not in given[bound]:
                place = policy.document.place("parameters", name, bound)
                yield warning("check.bound_without_sign", place, text=given[bound], share=f"{end * 100:f}")


def policy_problems(catalogue: Catalogue, path: Path) -> list[Problem]:
    edition = catalogue.trusted(catalogue.load(path))
    policy = edition.policy
    listed = edition.path in catalogue.index.get(policy.id, {}).get(policy.edition, ())
    reference = policy.reference if listed or path in catalogue.files.drafts else shown_path(path)
    problems, by_examples = run_examples(catalogue, edition)
    exploration = explore(policy, reference)
    problems += zone_problems(policy, exploration, by_examples) + wording_problems(edition, exploration)
    problems += _bounds_without_sign(policy)
    return list({problem.text("en"): problem for problem in (*problems, *promise_problems(policy, reference))}.values())


def _seal(catalogue: Catalogue, path: Path) -> list[Problem]:
    seal = read_seal(path)
    known = files_of_kind(catalogue, seal.kind).get(seal.reference, [])
    beside = [
        each
        for each in path.parent.glob("*.y*ml")
        if path in (seal_path(each), each.with_suffix(f".{seal.edition}.seal"))
    ]
    if any(seal in document_at(catalogue, seal.kind, each).seals for each in (*known[:1], *beside)):
        return []
    message = Message("check.seal_stray" if known else "check.sealed_edition_gone", reference=seal.reference)
    return [Problem(message, Place(shown_path(path)), None, "warning" if known else "error")]


def _template(catalogue: Catalogue, path: Path) -> list[Problem]:
    name = shown_path(path)
    if path.parents[1].name == "reports":
        sandbox = Sandbox()
        sandbox.parse(name, name, read_text(path))
        return conclusion_problems(path) if path.name.startswith("conclusion.") else []
    lang, own = "pl" if path.stem == "pl" else "en", "this-file@0"
    wording = Wording(
        own, lang, lambda part, *rest: (name, read_text(path)) if part == own else catalogue.files.template(part, *rest)
    )
    return wording.unknown_names(NAMES)


def _contract(catalogue: Catalogue, path: Path) -> list[Problem]:
    contract = read_contract(path)
    _is_alone(catalogue, "contract", contract.id, path)
    document, problems = document_at(catalogue, "contract", path), contract_problems(catalogue, contract)
    if document.seal and not document.approval:
        problems.append(warning("control.changed_since_approval", Place(shown_path(path)), **document.seal.facts))
    return problems


def _specification(catalogue: Catalogue, path: Path) -> list[Problem]:
    specification = read_specification(path)
    _is_alone(catalogue, "specification", specification.reference, path)
    document_at(catalogue, "specification", path).refuse_altered()
    return specification_problems(catalogue, specification)


def _methods(catalogue: Catalogue, path: Path) -> list[Problem]:
    methods = read_methods(path)
    _is_alone(catalogue, "methods", methods.reference, path)
    document_at(catalogue, "methods", path).refuse_altered()
    return [Problem(doubt, Place(shown_path(path)), None, "warning") for doubt in methods.doubts]


def _is_alone(catalogue: Catalogue, kind: str, reference: str, path: Path) -> None:
    if path in files_of_kind(catalogue, kind).get(reference, ()):
        find_file(catalogue, kind, reference)


def _layout(catalogue: Catalogue, path: Path) -> list[Problem]:
    build_layout(read_document(path))
    return []


def _letterhead(catalogue: Catalogue, path: Path) -> list[Problem]:
    if logo := read_letterhead(path).get("logo"):
        logo_as_png(read_bytes(path.with_name(logo), LARGEST_LOGO), shown_path(path.with_name(logo)))
    return []


_CHECKS = {
    "policy": policy_problems,
    "template": _template,
    "sentences": sentence_file_problems,
    "seal": _seal,
    "contract": _contract,
    "specification": _specification,
    "methods": _methods,
    "layout": _layout,
    "letterhead": _letterhead,
}
