"""`diff` never says that no verdict changes where one does, and `--register` equals deciding everything again."""

import json
import random
import shutil
from collections import Counter
from contextlib import suppress
from dataclasses import replace
from fnmatch import fnmatch
from fractions import Fraction
from pathlib import Path

import pytest

import guardband
from guardband import GuardbandError
from guardband.audit.diff.arrangement import cells
from guardband.audit.diff.compared_fields import contract_fields, list_fields, policy_fields
from guardband.audit.diff.field_changes import Collector, changed_fields
from guardband.audit.diff.field_classes import SEARCHED, classes_of
from guardband.audit.diff.opening import in_whose_favour
from guardband.base.yaml_document import parse_document, read_document
from guardband.base.yaml_schema import schema_of
from guardband.core.formulas.linear_forms import combine, variable
from guardband.core.policy.loader import build_policy
from guardband.requirements.contract import build_contract
from guardband.requirements.methods import build_methods
from guardband.requirements.specification_loader import build_specification
from issued import BY, quick_documents
from laboratory import CATALOGUE, EXAMPLES, ROOT, edited, write

KINDS = ("policy", "specification", "methods", "contract")
FILES = {
    "policy": (
        "policies/ours/{}.yaml",
        """\
format: 1
id: ours
edition: "1"
title: Ours
limits: [upper, lower]
parameters:
  r: {type: number, default: 1, above: 0, column: Band}
  opinions: {type: boolean, default: true}
let:
  w: r * U
require:
  - {that: U < abs(limit) / 3, otherwise: uncertainty_too_large}
censored: {opinion_when: opinions}
zones:
  - {outcome: fine, verdict: pass, until: {inside: w, edge: included}, declared_risk: 2.5%}
  - {outcome: bad, verdict: fail}
wording: general@1
""",
    ),
    "specification": (
        "specifications/water/{}.yaml",
        """\
format: 1
id: water
edition: "1"
title: Water
limits:
  - {parameter: Nitrate, aliases: [NO3], limit: "50", unit: mg/l}
  - {parameter: Nitrite, limit: "500", unit: µg/l}
  - {parameter: Lead, limit: "<10", unit: µg/l, when: {Period: shift}}
  - {parameter: Lead, limit: "20", unit: µg/l}
  - {parameter: Light, limit: "500", unit: lx}
  - {parameter: Index, from: "[Nitrate] / 50 + [Nitrite] / 3000", below_loq: zero, limit: "1"}
  - {parameter: Sum, sum_of: [A, B], below_loq: zero, limit: "10", unit: µg/l, when: {Period: shift}}
  - {parameter: Sum, sum_of: [A, B], below_loq: zero, limit: "14", unit: µg/l, when: {Period: peak}}
""",
    ),
    "methods": (
        "methods/lab/{}.yaml",
        """\
format: 1
id: lab
edition: "1"
methods:
  - {parameter: Nitrate, method: IC, unit: mg/l, uncertainty: 10%, accredited: true}
  - {parameter: Lead, method: ICP, unit: µg/l, uncertainty: "1", loq: "2"}
""",
    ),
    "contract": (
        "contracts/c{}.yaml",
        """\
format: 1
id: c1
client: Dairy
reference: U/1
valid_from: "2026-01-01"
specification: water@1
rules:
  - {when: {parameter: Light}, policy: wsse-lighting@2.1}
  - {when: {parameter: Nitrate}, policy: ours@1, set: {r: 1.5}}
  - {policy: ours@1}
amendments:
  - from: "2026-07-01"
    rules: [{when: {limit: upper}, policy: simple-acceptance@1.1}]
""",
    ),
}
EDITS = {
    "policy": [
        ("column: Band", "column: Width"), (", column: Band", ""), ("above: 0", "above: 0.5"), ("r * U", "1.5 * r * U"),
        ("r * U", "U * r"), ("default: 1,", "default: 0.5,"), ("/ 3", "/ 8"), ("included", "excluded"),
        ("default: true", "default: false"), ("upper, lower", "lower"), ("title: Ours", "title: Mine"),
        ("2.5%", "5%"), ("let:", "units: [mg/l]\nlet:"), ("let:", "uncertainty: {default: 20%}\nlet:"),
        ("let:", "rounding: {mode: down, significant: 1}\nlet:"), ("outcome: bad", "outcome: poor"),
        ("let:", "correction: {factor: 1.2, label: corrected}\nlet:"), ("let:", "description: Ours.\nlet:"),
    ],
    "specification": [
        ('"500", unit: µg/l', '"0.500", unit: mg/l'), ('"500", unit: lx', '"<=500", unit: lx'), ("[NO3]", "[Nitrates]"),
        ('"50"', '"45"'), ('"<10"', '"<=10"'), ("limits:", "less_than: inclusive\nlimits:"), ('"14"', '"9"'),
        ('"10", unit: µg/l, when', '"7", unit: µg/l, when'), ("{Period: shift}}", "{Period: peak}}"), ("/ 3000", "/ 300"),
        ("zero, limit: \"1\"", "loq, limit: \"1\""), ("title: Water", "title: Tap water"), ("[A, B]", "[B, A]"),
        ('"20", unit: µg/l', '"20", unit: ug/l'), ('"20",', '"20", informative: true,'), ('"50",', '"50", loq: "45",'),
        ('"20",', '"20", set: {r: 3},'), ("limits:", "prescribes: {policy: simple-acceptance@1.1}\nlimits:"),
        ('  - {parameter: Sum, sum_of: [A, B], below_loq: zero, limit: "10", unit: µg/l, when: {Period: shift}}\n', ""),
    ],
    "methods": [
        ("10%", "30%"), ('loq: "2"', 'loq: "9"'), ("accredited: true", "accredited: false"), ("Lead", "Tin"),
        ('unit: µg/l, uncertainty: "1"', 'unit: mg/l, uncertainty: "1"'), ("methods:", "title: Ours\nmethods:"),
    ],
    "contract": [
        ("r: 1.5", "r: 0.2"), ("2026-07-01", "2026-03-01"), ("2026-01-01", "2026-03-01"), ("Dairy", "Bakery"),
        ("parameter: Nitrate", "parameter: Lead"), ("limit: upper", "limit: lower"), ("water@1", "other@1"),
        ("simple-acceptance@1.1", "guard-band-binary@1.1"), ("U/1", "U/2"), ("rules:", "language: pl\nrules:"),
        ("{policy: ours@1}", "{policy: ours@1, set: {opinions: false}}"),
    ],
}  # fmt: skip
WORDS = ("zero", "half", "median", "mean", "each", "nearer", "included", "excluded", "fail", "upper", "lower", "limit")
LEVELS = {"Nitrate": (50, "mg/l"), "Nitrite": (500, "µg/l"), "Lead": (10, "µg/l"), "Light": (500, "lx")}


def workspace(kind, *changes):
    """Every document in its first edition, and this one with the changes too."""
    for path, text in FILES.values():
        write(path.format(1), text)
    write("specifications/other.yaml", edited(FILES["specification"][1], "water", "other", '"50"', '"40"'))
    path, text = FILES[kind]
    renamed = ("id: c1", "id: c2") if kind == "contract" else ('edition: "1"', 'edition: "2"')
    return path.format(1), str(write(path.format(2), edited(text, *renamed, *changes)))


def results(chance):
    lines = ["sample,date,Period,parameter,result,uncertainty,unit,Band,Width"]
    for sample in range(10):
        day = chance.choice(["2026-02-01", "2026-02-01", "2026-05-01", "2026-09-01"])
        rows = [(chance.choice(["shift", "peak"]), name, *LEVELS[name]) for name in LEVELS]
        rows += [(period, name, 6, "µg/l") for period in ("shift", "peak") for name in "AB"]
        for period, name, level, unit in rows:
            name = chance.choice([name, "NO3"]) if name == "Nitrate" else name
            value = (
                chance.choice(["", "", "", "", "<"]) + f"{level * chance.choice([2, 7, 8, 9, 10, 10, 11, 19]) / 10:g}"
            )
            spread = chance.choice([f"{level / 10:g}"] * 4 + [f"{level / 5:g}", ""])
            bands = chance.choices(["", "", "0.5", "2"], k=2) if level != 6 else ["", ""]
            lines.append(",".join([f"S{sample}", day, period, name, value, spread, unit, *bands]))
    return write("results.csv", "\n".join(lines) + "\n")


def decided(folder, kind="policy", changes=()):
    """Every verdict under the first contract and list of methods, once one document in the folder has been edited."""
    path, text = FILES[kind]
    write(folder / path.format(1), edited(text, *changes))
    found = guardband.evaluate("results.csv", contract="c1", methods="lab@1", workspace=folder)
    return {(each.row, each.sample, each.parameter, each.members): (each.verdict, each.kind) for each in found}


def issued():
    """Under the first contract, with every doubt accepted."""
    options = {"contract": "c1", "methods": "lab@1", "by": BY, "number": "1"}
    try:
        return guardband.issue("results.csv", **options)
    except GuardbandError as error:
        return guardband.issue("results.csv", accept=list({each.code for each in error.problems}), **options)


def edits(kind, chance):
    """Each edit alone, and a few pairs of them."""
    yield from EDITS[kind]
    for first, second in (chance.sample(EDITS[kind], 2) for _ in range(4)):
        if second[0] in edited(FILES[kind][1], *first) and first[0] != second[0]:
            yield *first, *second


@pytest.mark.parametrize("kind", KINDS)
def test_a_changed_verdict_is_never_denied_and_the_register_finds_each(kind, folder, monkeypatch):
    chance, unstated, effective = random.Random(28), ("no_statement", None), 0
    monkeypatch.chdir(write(folder / "laboratory" / "empty", "").parent)
    quick_documents(monkeypatch)
    Path(workspace(kind)[1]).unlink()
    results(chance)
    copy = shutil.copytree(".", folder / "copy")
    guardband.seal("ours@1", approver=BY)
    issued()
    before = decided(copy)
    for changes in edits(kind, chance):
        after = decided(copy, kind, changes)
        pairs = [(key, before.get(key, unstated), after.get(key, unstated)) for key in before | after]
        expected = Counter((*key[:3], *was, *now) for key, was, now in pairs if was != now)
        comparison = guardband.diff(*workspace(kind, *changes), register=True)
        found = [
            (was.row, was.sample, was.parameter, was.verdict, was.kind, now.verdict, now.kind)
            for was, now in comparison.rows
        ]
        assert (comparison.reports, Counter(found)) == (1, expected), changes
        if expected:
            assert comparison.changes[0].category == "verdict", changes
            assert "No verdict changes" not in in_whose_favour(replace(comparison, rows=None)), changes
        effective += bool(expected)
    assert effective > len(EDITS[kind]) / 2


@pytest.mark.parametrize(
    ("kind", "changes"),
    [
        ("policy", ("r * U", "U * r", "title: Ours", "title: Mine", "2.5%", "5%", "outcome: bad", "outcome: poor")),
        ("specification", ("title: Water", "title: Tap water", "[A, B]", "[B, A]", "unit: µg/l", "unit: ug/l")),
        ("methods", ("accredited: true", "accredited: false")),
        ("contract", ("Dairy", "Bakery", "U/1", "U/2")),
    ],
)
def test_what_is_known_to_be_harmless_is_called_so(kind, changes):
    comparison = guardband.diff(*workspace(kind, *changes))
    assert comparison.exhaustive and in_whose_favour(comparison) == "No verdict changes."


@pytest.mark.parametrize(
    "changes",
    [
        ("column: Band", "column: Width"),
        ("above: 0", "at_least: 1"),
        ("  opinions:", "  s: {type: number, default: 1}\n  opinions:", "r * U", "r * s * U"),
        ("r * U", "r * sqrt(U * U)"),
    ],
)
def test_what_the_search_cannot_settle_counts_as_a_change_of_verdict(changes):
    comparison = guardband.diff(*workspace("policy", *changes))
    assert not comparison.exhaustive and comparison.changes[0].category == "verdict"
    assert in_whose_favour(comparison).startswith("Verdicts may change")


def test_a_guard_band_and_a_precondition_are_searched_exhaustively():
    zones = "  - {outcome: near, verdict: conditional_pass, until: limit}\n"
    zones += "  - {outcome: over, verdict: conditional_fail, until: {outside: w, edge: included}}\n  - {outcome: bad"
    text = edited(FILES["policy"][1], "  - {outcome: bad", zones, "lower]", "lower, two-sided]", "r * U", "U")
    old, new = write("a.yaml", text), write("b.yaml", edited(text, "w: U", "w: 1.5 * U", "/ 3", "/ 4"))
    assert guardband.diff(old, new).exhaustive


def paths_in(schema, root, path=""):
    """Of the fields that hold a value, as `field_classes.py` writes them."""
    if "$ref" in schema:
        yield from paths_in(root["$defs"][schema["$ref"].rpartition("/")[2]], root, path)
    parts = [each for key in ("anyOf", "oneOf", "allOf") for each in schema.get(key, ())]
    for part in (*parts, *(schema[key] for key in ("items", "then", "else") if key in schema)):
        yield from paths_in(part, root, path)
    below = {name: each for name, each in schema.get("properties", {}).items() if name not in ("pl", "en")}
    if isinstance(schema.get("additionalProperties"), dict):
        below["*"] = schema["additionalProperties"]
    for name, each in below.items() if path not in ("examples.", "details.") else ():
        yield path + name
        yield from paths_in(each, root, f"{path}{name}.") if isinstance(each, dict) else ()


@pytest.mark.parametrize("kind", KINDS)
def test_every_field_of_a_schema_has_a_class(kind):
    """A new field goes into `field_classes.py`, and into `compared_fields.py` so that it is compared."""
    paths, listed = set(paths_in(schema_of(kind), schema_of(kind))), set(classes_of(kind))
    holders = {path for path in paths if any(other.startswith(f"{path}.") for other in paths)}
    assert paths - holders <= listed <= paths
    assert kind != "policy" or listed >= SEARCHED


@pytest.mark.parametrize("kind", KINDS)
def test_a_field_that_nobody_has_classed_bears_on_verdicts(kind):
    key = {"policy": "zones", "specification": "limits", "methods": "methods", "contract": "rules"}[kind]
    old, new = (Collector(kind, {"id": "a", key: [{}, {"novelty": value}]}).fields for value in (1, 2))
    assert [(each.category, each.text) for each in changed_fields(old, new, "en")] == [
        ("verdict", f"{key}.2.novelty: changed from “1” to “2”.")
    ]


def fields_of(kind, data):
    document, path = parse_document(json.dumps(data), "a.yaml"), Path("a.yaml")
    if kind == "policy":
        return policy_fields(build_policy(document), True)
    if kind == "contract":
        return contract_fields(build_contract(document, path), CATALOGUE)
    return list_fields((build_methods if kind == "methods" else build_specification)(document, path), kind, CATALOGUE)


def values_in(data, path=""):
    """Each single value: its path, the list or mapping that holds it, and its key there."""
    for key, value in data.items() if isinstance(data, dict) else enumerate(data):
        own = path if isinstance(data, list) else f"{path}.{key}".lstrip(".")
        yield from values_in(value, own) if isinstance(value, dict | list) else [(own, data, key)]


@pytest.mark.parametrize(
    ("kind", "files"),
    [
        ("specification", sorted(EXAMPLES.glob("specifications/*.yaml"))),
        ("methods", [EXAMPLES / "station/methods/methods.yaml"]),
        ("contract", sorted(EXAMPLES.glob("contracts/*.yaml"))),
        ("policy", [*sorted(ROOT.glob("tests/core/policy/rules/*.yaml")), ROOT / "policies/global-risk/1.yaml"]),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_each_field_that_may_bear_on_verdicts_is_really_compared(kind, files):
    """One value of each such field in the examples is altered, in the first way that leaves the file valid."""
    bearing = [path for path, category in classes_of(kind).items() if category == "verdict" or path in SEARCHED]
    tried = set()
    for file in files:
        data = {key: value for key, value in read_document(file).data.items() if key != "examples"}
        before = fields_of(kind, data)
        for path, holder, key in values_in(data):
            if path in tried or not any(fnmatch(path, each) for each in bearing) or path.endswith((".pl", ".en")):
                continue
            value = holder[key]
            for other in [not value] if isinstance(value, bool) else (f"{value}1", f"{value}"[:-1] + "2", *WORDS):
                holder[key], after = other, None
                with suppress(GuardbandError):
                    after = fields_of(kind, data) if other != value else None
                holder[key] = value
                if after:
                    assert list(changed_fields(before, after, "en")), (file.name, path, value, other)
                    tried.add(path)
                    break
    assert len(tried) >= 5


@pytest.mark.parametrize("seed", range(5))
def test_visiting_each_region_once_misses_none(seed):
    chance, names = random.Random(seed), ["x", "U", "upper"]
    forms = {combine(*((chance.randint(-2, 2), variable(name)) for name in (*names, ""))) for _ in range(4)}

    def signs(point):
        values = (sum(factor * point[name] for name, factor in form) for form in sorted(forms))
        return tuple((value > 0) - (value < 0) for value in values)

    grid = [Fraction(step, 2) for step in range(-6, 7)]
    met = {signs({"": 1, "x": x, "U": u, "upper": upper}) for x in grid for u in grid if u >= 0 for upper in grid}
    once, every = ({signs(point) for point in cells(forms, names, {"U": ()}, once=each)} for each in (True, False))
    assert met <= once == every
