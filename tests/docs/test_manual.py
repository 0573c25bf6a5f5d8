"""The manual's examples, run page by page.

In a `console` block, `$` starts a command and each other line must be in its output, with `…` for anything. A block
whose fence names a file writes it, or for `diff` edits it. A `python` block is run.
"""

import re
import shlex
import shutil
from pathlib import Path

import click
import pytest

from guardband.base.messages import area
from guardband.base.yaml_schema import schema_of
from guardband.cli.group import guardband as command_line
from guardband.core.formulas.operators import FUNCTIONS
from guardband.core.policy.model import ROW_NAMES
from guardband.core.wording.sandbox import FILTERS
from guardband.core.wording.statements import NAMES
from laboratory import CATALOGUE, EXAMPLES, ROOT, edit, write

PAGES = [ROOT / "README.md", EXAMPLES / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def text_of(name):
    return (ROOT / "docs" / name).read_text(encoding="utf-8")


def run_console(block, cli, monkeypatch):
    for command, expected in re.findall(r"^\$ (.*)\n((?:[^$].*\n)*)", block, re.MULTILINE):
        program, *arguments = shlex.split(command.partition("  # ")[0])
        if program == "cd":
            monkeypatch.chdir(arguments[0])
            continue
        run = cli(*arguments)
        assert run.status == ("status 1" in command), f"{command}\n{run}"
        shown = " ".join((run.out + run.err).split())
        for line in expected.splitlines():
            assert re.search(".*".join(re.escape(" ".join(part.split())) for part in line.split("…")), shown), (
                f"{command}\n{run.out}{run.err}"
            )


@pytest.mark.parametrize(
    "page",
    [page for page in PAGES if "```" in page.read_text(encoding="utf-8")],
    ids=lambda page: str(page.relative_to(ROOT)),
)
def test_the_examples_of_a_page_do_what_it_says(page, cli, monkeypatch):
    shutil.copytree(EXAMPLES, "examples")
    if page == PAGES[0]:
        shutil.copytree(ROOT / "policies", "policies")
    for kind, name, block in re.findall(
        r"^```(\w*) ?(\S*)\n(.*?)^```", page.read_text(encoding="utf-8"), re.MULTILINE | re.DOTALL
    ):
        if kind == "console":
            run_console(block, cli, monkeypatch)
        elif kind == "python":
            exec(block, {})
        elif kind == "diff":
            for hunk in block.split("\n\n"):
                edit(
                    name,
                    *("".join(f"{line[1:]}\n" for line in hunk.splitlines() if line[0] != other) for other in "+-"),
                )
        elif name:
            write(name, block)


@pytest.mark.parametrize("page", PAGES, ids=lambda page: str(page.relative_to(ROOT)))
def test_links_lead_somewhere(page):
    for target, _, anchor in (
        link.partition("#") for link in re.findall(r"\]\((?!http)([^)]+)\)", page.read_text(encoding="utf-8"))
    ):
        path = page.parent / target if target else page
        assert path.exists(), target
        assert not anchor or re.search(
            f"^#+ {anchor.replace('-', ' ')}$", path.read_text(encoding="utf-8"), re.MULTILINE | re.IGNORECASE
        ), anchor


def fields(schema):
    if isinstance(schema, dict):
        yield from schema.get("properties", ())
        for value in schema.values():
            yield from fields(value)


@pytest.mark.parametrize(
    ("page", "names"),
    [
        ("policies.md", {*fields(schema_of("policy")), *ROW_NAMES, *FUNCTIONS, *NAMES, *FILTERS} - {"pl", "en"}),
        ("interface.md", {*fields(schema_of("decision")), *area("notes")}),
        ("rules.md", set(CATALOGUE.index)),
    ],
    ids=["policies", "interface", "rules"],
)
def test_the_reference_names_everything(page, names):
    assert {name for name in names if f"`{name}`" not in text_of(page)} == set()


@pytest.mark.parametrize(
    ("page", "kind"), [("input.md", "layout"), ("specifications.md", "specification"), ("audits.md", "contract")]
)
def test_every_field_of_the_other_files_is_shown(page, kind):
    assert {name for name in fields(schema_of(kind)) if not re.search(rf"`{name}[`:]|\b{name}:", text_of(page))} <= {
        "pl",
        "en",
        "policy",
        "set",
    }


def test_every_option_is_listed():
    for name in command_line.list_commands(None):
        for option in command_line.get_command(click.Context(command_line), name).params:
            assert isinstance(option, click.Argument) or any(flag in text_of("interface.md") for flag in option.opts), (
                option.opts
            )


def test_ci_calls_the_readmes_test_command():
    command = re.findall(r"```sh\n(.*)\n", Path(ROOT, "README.md").read_text(encoding="utf-8"))[1]
    assert (ROOT / ".ci" / "run").read_text(encoding="utf-8").rstrip().endswith(command)
