import ast
import inspect
import json
import re
import string
import subprocess
import sys
from collections import Counter
from graphlib import TopologicalSorter

import pytest
from jsonschema import Draft202012Validator

import guardband
from guardband.base.messages import DOCUMENT, WORKBENCH, area
from guardband.base.yaml_document import read_document
from guardband.base.yaml_schema import KNOWN_VALID, fingerprint, schema_of
from laboratory import CATALOGUE, ROOT

PACKAGE = ROOT / "engine" / "guardband"
SOURCES = sorted(PACKAGE.rglob("*.py"))
MESSAGES = {path.stem: area(path.stem) for path in (PACKAGE / "base" / "messages").glob("[a-z]*")}
LAYERS = ["base", "core", "tables", "requirements", "workspace", "judging", "audit", "reports", "records", "api", "__init__", "web", "http_api", "cli", "__main__"]  # fmt: skip


def name_of(path):
    return ".".join(path.relative_to(PACKAGE.parent).with_suffix("").parts).removesuffix(".__init__")


TREES = {name_of(path): ast.parse(path.read_text(encoding="utf-8")) for path in SOURCES}


def imported(tree):
    for node in ast.walk(tree):
        if isinstance(node, ast.Import):
            yield from (each.name for each in node.names)
        elif isinstance(node, ast.ImportFrom):
            assert not node.level
            names = (f"{node.module}.{each.name}" for each in node.names)
            yield from (name if name in TREES else node.module for name in names)


IMPORTS = {name: set(imported(tree)) & TREES.keys() for name, tree in TREES.items()}


def layer_of(module):
    return [*module.split("."), "__init__"][1]


def used_by(package):
    return {used for name, uses in IMPORTS.items() if f"{name}.".startswith(f"guardband.{package}.") for used in uses}


def loaded_by(program):
    """The modules of ours that a fresh Python holds after this program."""
    report = "import sys; print(*(name for name in sys.modules if name.startswith('guardband.')), file=sys.stderr)"
    done = subprocess.run([sys.executable, "-c", f"{program}; {report}"], capture_output=True, text=True, check=True)
    return done.stderr.split()


def test_imports_run_one_way():
    for name, uses in IMPORTS.items():
        for used in uses:
            assert LAYERS.index(layer_of(used)) <= LAYERS.index(layer_of(name)), f"{name} imports {used}"


def test_no_imports_run_in_a_circle():
    assert len(list(TopologicalSorter(IMPORTS).static_order())) == len(IMPORTS)


def test_the_core_imports_only_the_base():
    assert {layer_of(used) for used in used_by("core")} == {"base", "core"}


def test_the_core_works_with_only_the_base_loaded():
    policy = f"load_policy({str(ROOT / 'policies/zpd-3/1.1.yaml')!r})"
    judging = f"{policy}.judge(result='0.2', uncertainty='0.1', limit='0.3').statement('pl')"
    assert set(map(layer_of, loaded_by(f"from guardband.core import load_policy; {judging}"))) == {"base", "core"}


def test_a_typed_result_does_not_pass_through_the_table_reader():
    layers = set(map(layer_of, loaded_by("import guardband; guardband.decide(policy='zpd-3', result='1', limit='2')")))
    assert "judging" in layers and "tables" not in layers


def test_a_decide_at_the_command_line_loads_nothing_of_servers_or_signatures():
    deciding = "from guardband.cli.runner import run; run('decide --policy zpd-3 --result 1 --limit 2'.split())"
    foreign = "{'aiohttp', 'asn1crypto', 'cryptography', 'flask', 'jsonschema', 'pyhanko', 'pypdf', 'waitress'}"
    loaded = loaded_by(f"{deciding}; import sys; assert not {foreign} & sys.modules.keys()")
    assert "guardband.judging.decider" in loaded and not {"http_api", "records", "web"} & set(map(layer_of, loaded))
    assert not {"guardband.api.rows_in_memory", "guardband.reports.attached_data"} & set(loaded)


def test_reading_a_table_never_calls_on_guessing():
    assert [used for used in used_by("tables.read") if used.startswith("guardband.tables.propose")] == []


def test_no_two_files_or_classes_share_a_name():
    files = [path.name for path in SOURCES if path.name != "__init__.py"]
    classes = [node.name for tree in TREES.values() for node in tree.body if isinstance(node, ast.ClassDef)]
    assert [name for name, count in Counter(files + classes).items() if count > 1] == []


def test_every_module_and_class_says_what_it_is():
    for name, tree in TREES.items():
        for node in [tree, *(node for node in tree.body if isinstance(node, ast.ClassDef))]:
            assert ast.get_docstring(node), f"{name} {getattr(node, 'name', '')}"


def test_the_evaluator_touches_no_files_clock_or_wording():
    for path in [path for path in SOURCES if path.parent.name == "rules"] or pytest.fail("no evaluator"):
        assert not re.search(
            r"import (os|time)|pathlib|datetime|storage|guardband\.core\.wording|open\(",
            path.read_text(encoding="utf-8"),
        ), path


def test_no_policy_is_named_in_python():
    names = "|".join(name for name in CATALOGUE.index if name != "prescribed")
    for path in SOURCES:
        assert not re.search(rf"\b({names})\b|\beval\(|\bexec\(", path.read_text(encoding="utf-8")), path


def blanks_of(text):
    return {field for _, field, _, _ in string.Formatter().parse(text) if field}


def test_every_message_has_both_languages_with_the_same_blanks():
    for group, messages in MESSAGES.items():
        for name, texts in messages.items():
            variants = {key: texts[key] for key in (WORKBENCH, DOCUMENT) if key in texts}
            assert texts.keys() - variants.keys() == {"pl", "en"}, f"{group}.{name}"
            for each in (texts, *variants.values()):
                assert blanks_of(each["pl"]) == blanks_of(each["en"]) <= blanks_of(texts["en"]), f"{group}.{name}"


def test_every_message_that_the_code_names_exists():
    for path in [*SOURCES, *PACKAGE.rglob("*.html")]:
        text = path.read_text(encoding="utf-8")
        named = re.findall(rf"""(?<!f)["']({"|".join(MESSAGES)})\.(\w+)["'](?! ~)""", text)
        named += [("web", name) for name in re.findall(r"\bt\('(\w+)'[,)]", text)]
        for group, name in named:
            assert name in MESSAGES[group] or name in ("html", "yaml", "toml", "zip", "function_"), (
                f"{path}: {group}.{name}"
            )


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
        "parameter sample requirement extra contract limits date settings decimal_mark lang workspace methods",
        "evaluate": "file policy contract limits layout columns settings date requirement sheet encoding decimal_mark lang workspace samples methods",
        "explain": "decision",
        "list_workspace": "lang workspace output all",
        "show": "policy output settings lang workspace",
        "init": "folder documents",
        "new": "name source sentences workspace",
        "check": "targets workspace",
        "diff": "old new results page lang workspace register reading",
        "seal": "policy approver workspace",
        "verify": "record digest register workspace trust",
        "issue": "file by opinions_by number client samples accept amends reason workspace strict sign password options",
        "withdraw": "number by reason workspace",
        "register": "number sample client policy specification date_from date_to workspace signed",
        "reprint": "number output record workspace signed_copy",
        "inspect": "file limits layout columns sheet encoding decimal_mark save lang workspace",
        "validate": "output lang workspace",
    }
    assert set(guardband.__all__) == {*promised, "Decision", "Evaluation", "GuardbandError", "Problem", "__version__"}
    for name, arguments in promised.items():
        assert list(inspect.signature(getattr(guardband, name)).parameters) == arguments.split()
    assert all(hasattr(guardband, name) for name in guardband.__all__)
