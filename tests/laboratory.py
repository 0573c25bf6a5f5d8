"""What many tests need: the project's files, the cases, and small policies and tables made on the spot."""

import csv
from functools import cache
from pathlib import Path

import openpyxl

import guardband
from guardband.base.storage import SHIPPED
from guardband.base.yaml_document import parse_document
from guardband.core.policy.loader import build_policy
from guardband.core.rules.evaluator import judge
from guardband.core.rules.rule import Rule
from guardband.workspace.catalogue import Catalogue

ROOT = Path(__file__).resolve().parents[1]
EXAMPLES = ROOT / "examples"
CATALOGUE = Catalogue(SHIPPED)
# For tests of a page or a PDF: the plainest rule, the longest, and one of each kind that is drawn in its own way.
SOME_EDITIONS = ["simple-acceptance@1", "wsse-guard-band@2.1", "zpd-3@1.1", "ntl-interval@02", "global-risk@1"]
# Each example with a policy that suits it.
EXAMPLE_POLICIES = {
    "drinking-water.csv": "wsse-guard-band@2",
    "workplace-air.csv": "zpd-3@1",
    "lighting.csv": "wsse-lighting@2",
    "environmental-noise.csv": "ntl-interval@02",
}

POLICY = """\
format: 1
id: ours
edition: "1"
title: Our rule
limits: [upper, lower, two-sided]
parameters:
  r: {type: number, default: 1, above: 0}
let:
  w: r * U
zones:
  - outcome: fine
    verdict: pass
    until: {inside: w, edge: included}
  - outcome: bad
    verdict: fail
wording: general@1
"""


def cases(name, delimiter=","):
    with (ROOT / "tests" / "cases" / name).open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file, delimiter=delimiter))


def workbook(name, rows):
    book = openpyxl.Workbook()
    for row in rows:
        book.active.append(row)
    book.save(name)
    return name


def edited(text, *changes):
    """`changes` are old, new, old, new…; each old must be there."""
    for old, new in zip(changes[::2], changes[1::2], strict=True):
        assert old in text, old
        text = text.replace(old, new, 1)
    return text


def write(name, content):
    path = Path(name)
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(content if isinstance(content, bytes) else content.encode())
    return path


def edit(name, *changes):
    return write(name, edited(Path(name).read_text(encoding="utf-8"), *changes))


def our_policy(*changes):
    return write("policies/ours/1.yaml", edited(POLICY, *changes))


def our_wording(text, *changes):
    for lang in ("pl", "en"):
        write(f"templates/own/1/{lang}.j2", text)
    return our_policy("general@1", "own@1", *changes)


def parsed(text):
    return build_policy(parse_document(text, "policy.yaml"))


@cache
def rule(reference, **settings):
    return Rule(CATALOGUE.find(reference).policy, settings)


def verdict(reference, measurement, limit, **settings):
    return judge(rule(reference, **settings), measurement, limit).verdict


def decide(policy, result, uncertainty=None, limit=None, **options):
    return guardband.decide(policy=policy, result=result, uncertainty=uncertainty, limit=limit, **options)


def judged(content, name="results.csv", **options):
    """The decisions on a file with this content; by simple acceptance with opinions unless told otherwise."""
    if not options.keys() & {"policy", "contract"}:
        options |= {"policy": "simple-acceptance", "settings": {"opinions": True}}
    return list(guardband.evaluate(write(name, content), **options))


def codes(error):
    return [problem.code for problem in getattr(error, "value", error).problems]


def damaged(text, random):
    lines = text.split("\n")
    at = random.randrange(len(lines))
    scrap = random.choice(
        [*"\t:-[]{}\"'#&*!|>,%?\x00", "  ", "1,5", "true", "~", "[]", "{}", "- x", "-1", "1e99", "{a: b}", ""]
    )
    cut = random.randint(0, len(lines[at]))
    options = [
        lines[at][:cut] + scrap + lines[at][cut:],
        lines[at].partition(":")[0] + ": " + scrap,
        random.choice(lines),
        "",
    ]
    lines[at] = random.choice(options)
    return "\n".join(lines)
