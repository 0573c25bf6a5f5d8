"""The certificate of a validation, to be signed and filed."""

import hashlib
import platform
from collections.abc import Iterator
from contextlib import suppress
from importlib import metadata
from pathlib import Path
from typing import Any

from guardband.base.messages import area, say
from guardband.base.storage import SHIPPED
from guardband.base.version import __version__
from guardband.records.listing import listing
from guardband.records.validation.installation_checks import Check, Validation
from guardband.records.validation.reference_cases import CaseResult
from guardband.reports.content.annex import document_words
from guardband.reports.render.document_templates import DocumentTemplates
from guardband.reports.render.pdf import typeset
from guardband.workspace.catalogue import Catalogue

FORMATS = ("pdf", "html")
_MOST_TOLD = 100
# Those that a verdict, a statement or the reading of a file passes through.
_LIBRARIES = ("scipy", "numpy", "jinja2", "pyyaml", "jsonschema", "openpyxl", "xlrd", "typst")
_PACKAGE = Path(__file__).resolve().parents[2]
_FILLS = {"passed": "#cfe8d0", "failed": "#f3c4c0", "nothing": "#ffffff"}


def installation_digest() -> str:
    """Of the product's code and data, wherever they were installed and whatever their line ends."""
    code = (path for kind in ("py", "toml", "csv") for path in _PACKAGE.rglob(f"*.{kind}"))
    data = (path for folder in ("policies", "templates", "schemas") for path in (SHIPPED / folder).rglob("*.*"))
    files = {path.relative_to(_PACKAGE).as_posix(): path for path in code}
    files |= {path.relative_to(SHIPPED).as_posix(): path for path in data if path.is_file()}
    digest = hashlib.sha256()
    for name, path in sorted(files.items()):
        digest.update(name.encode() + hashlib.sha256(path.read_bytes().replace(b"\r\n", b"\n")).digest())
    return f"sha256:{digest.hexdigest()}"


def _libraries() -> Iterator[str]:
    for name in _LIBRARIES:
        with suppress(metadata.PackageNotFoundError):
            yield f"{name} {metadata.version(name)}"


def outcome_of(check: Check) -> str:
    if check.problems:
        return "failed"
    return "passed" if check.count else "nothing"


def check_row(check: Check, lang: str) -> dict[str, str]:
    name, outcome = check.name.replace("-", "_"), outcome_of(check)
    return {
        "what": say(f"validation.what_{name}", lang),
        "against": say(f"validation.against_{name}", lang),
        "count": str(check.count),
        "outcome": outcome,
        "label": say(f"validation.outcome_{outcome}", lang),
    }


def conclusion(validation: Validation, lang: str) -> str:
    return say("validation.passed" if validation.ok else "validation.failed", lang, count=len(validation.problems))


def _example(trial: CaseResult, lang: str) -> list[str]:
    """Its figure, or its verdict if it has none."""
    answer = (trial.differences or trial.answers)[-1]
    texts = [answer.expected, answer.obtained]
    if answer.field == "verdict":
        texts = [say(f"terms.verdict_{text}", lang) if f"verdict_{text}" in area("terms") else text for text in texts]
    elif lang == "pl":
        texts = [text.replace(".", ",") for text in texts]
    key = {"probability_of_conformity": "conformity"}.get(answer.field, answer.field)
    return [trial.name, say(f"terms.{key}", lang) if key in area("terms") else key, *texts]


def _facts(validation: Validation, workspace: Catalogue, lang: str) -> list[list[str]]:
    own = [each for each in listing(workspace, lang) if not each.shipped]
    facts = {
        "date": validation.date.isoformat(),
        "software": f"guardband {__version__}",
        "installation": installation_digest(),
        "computer": f"{platform.node()}; {platform.platform()}",
        "libraries": ", ".join((f"Python {platform.python_version()}", *_libraries())),
        "workspace": str(workspace.root),
        "own_files": ", ".join(each.reference for each in own),
        "newest_entry": "".join(check.digest for check in validation.checks),
    }
    return [[say(f"validation.{key}", lang), text] for key, text in facts.items() if text]


def _content(validation: Validation, workspace: Catalogue, layouts: DocumentTemplates, lang: str) -> dict[str, Any]:
    problems = [problem.text(lang).partition("\n")[0] for problem in validation.problems]
    published = next(check for check in validation.checks if check.name == "published")
    return {
        "lang": lang,
        "words": document_words(lang) | {name: texts[lang] for name, texts in area("validation").items()},
        "title": say("validation.title", lang),
        "letterhead": layouts.letterhead(lang),
        "footer": f"guardband {__version__} · {validation.date}",
        "mark": "" if validation.ok else say("validation.mark_failed", lang),
        "fills": _FILLS,
        "outcome": "passed" if validation.ok else "failed",
        "conclusion": conclusion(validation, lang),
        "facts": _facts(validation, workspace, lang),
        "checks": [check_row(check, lang) for check in validation.checks],
        "problems": problems[:_MOST_TOLD] + ["…"] * (len(problems) > _MOST_TOLD),
        "examples": [_example(trial, lang) for trial in published.trials],
    }


def certificate(validation: Validation, workspace: Catalogue, form: str, lang: str) -> bytes:
    """`form` is one of `FORMATS`."""
    layouts = DocumentTemplates(workspace.root)
    content = _content(validation, workspace, layouts, lang)
    if form == "pdf":
        return typeset(layouts, "certificate.typ", content)
    return layouts.page("certificate.html.j2", content).encode(errors="replace")
