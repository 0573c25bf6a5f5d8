import ast
import inspect
import json
import re
import string

import pytest
from jsonschema import Draft202012Validator

import guardband
from guardband.base.messages import area
from guardband.base.yaml_document import read_document
from guardband.base.yaml_schema import KNOWN_VALID, fingerprint, schema_of
from laboratory import CATALOGUE, ROOT

PACKAGE = ROOT / "engine" / "guardband"
SOURCES = sorted(PACKAGE.rglob("*.py"))
MESSAGES = {path.stem: area(path.stem) for path in (PACKAGE / "messages").glob("[a-z]*")}
LAYERS = "version messages problems storage vocabulary quantities yamlfiles formulas policy decision wording reading requirements workspace judging checking comparing records outputs documents saving issuing validating api web cli __main__ __init__"


def test_imports_run_one_way():
    order = LAYERS.split()
    for path in SOURCES:
        layer = path.relative_to(PACKAGE).parts[0].removesuffix(".py")
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.ImportFrom) and node.module.split(".")[0] == "guardband":
                used = node.module.split(".")[1] if "." in node.module else node.names[0].name
                assert order.index(used) <= order.index(layer), f"{path} imports {node.module}"


def test_the_evaluator_touches_no_files_clock_or_wording():
    for path in (PACKAGE / "decision").glob("*.py"):
        assert not re.search(
            r"import (os|time)|pathlib|datetime|storage|guardband\.wording|open\(", path.read_text(encoding="utf-8")
        ), path


def test_no_policy_is_named_in_python():
    names = "|".join(name for name in CATALOGUE.index if name != "prescribed")
    for path in SOURCES:
        assert not re.search(rf"\b({names})\b|\beval\(|\bexec\(", path.read_text(encoding="utf-8")), path


def test_every_message_has_both_languages_with_the_same_blanks():
    for group, messages in MESSAGES.items():
        for name, texts in messages.items():
            blanks = {
                lang: {field for _, field, _, _ in string.Formatter().parse(text) if field}
                for lang, text in texts.items()
            }
            assert blanks.keys() == {"pl", "en"} and blanks["pl"] == blanks["en"], f"{group}.{name}"


def test_every_message_that_the_code_names_exists():
    for path in [*SOURCES, *PACKAGE.rglob("*.html")]:
        text = path.read_text(encoding="utf-8")
        named = re.findall(rf"""(?<!f)["']({"|".join(MESSAGES)})\.(\w+)["'](?! ~)""", text)
        named += [("web", name) for name in re.findall(r"\bt\('(\w+)'[,)]", text)]
        for group, name in named:
            assert name in MESSAGES[group] or name in ("html", "yaml", "toml", "zip"), f"{path}: {group}.{name}"


def described(schema):
    if isinstance(schema, dict):
        for name, field in schema.get("properties", {}).items():
            yield name, field.get("description")
        for key, value in schema.items():
            for child in value.values() if key in ("properties", "$defs") else [value]:
                yield from described(child)


@pytest.mark.parametrize("path", sorted((ROOT / "schemas").glob("*.json")), ids=lambda path: path.name)
def test_schemas_are_valid_and_describe_every_field(path):
    schema = json.loads(path.read_text(encoding="utf-8"))
    Draft202012Validator.check_schema(schema)
    assert [name for name, description in described(schema) if not description] == []


def test_the_files_known_to_be_valid_are_the_shipped_ones_and_are_valid():
    kinds, lines = {".yaml": "policy", ".seal": "seal"}, set()
    for path in (ROOT / "policies").glob("*/*"):
        document, kind = read_document(path), kinds[path.suffix]
        Draft202012Validator(schema_of(kind)).validate(document.data)
        lines.add(fingerprint(document, kind))
    assert set(KNOWN_VALID.read_text(encoding="utf-8").splitlines()) == lines


def test_the_public_api_keeps_its_names_and_arguments():
    """Programs rely on these. Add to the list; never take from it."""
    promised = {
        "decide": "result policy uncertainty limit k dof unit limit_unit loq ulq loq_uncertainty ulq_uncertainty "
        "parameter sample requirement extra contract limits date settings decimal_mark lang workspace",
        "evaluate": "file policy contract limits layout columns settings date requirement sheet encoding decimal_mark lang workspace samples",
        "explain": "decision",
        "list_workspace": "lang workspace",
        "show": "policy output settings lang workspace",
        "init": "folder documents",
        "new": "name source sentences workspace",
        "check": "targets workspace",
        "diff": "old new results page lang workspace register reading",
        "seal": "policy approver workspace",
        "verify": "record digest register workspace",
        "issue": "file by opinions_by number client samples accept amends reason workspace options",
        "withdraw": "number by reason workspace",
        "register": "number sample client policy specification date_from date_to workspace",
        "reprint": "number output record workspace",
        "inspect": "file limits layout columns sheet encoding decimal_mark save lang workspace",
        "validate": "output lang workspace",
    }
    assert set(guardband.__all__) == {*promised, "Decision", "Evaluation", "GuardbandError", "Problem", "__version__"}
    for name, arguments in promised.items():
        assert list(inspect.signature(getattr(guardband, name)).parameters) == arguments.split()
    assert all(hasattr(guardband, name) for name in guardband.__all__)
