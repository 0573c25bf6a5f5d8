import random
from decimal import Decimal

import pytest
from jsonschema import validate

import guardband
from guardband.audit.diff.verdict_changes import verdict_changes
from guardband.base.yaml_schema import schema_of
from guardband.core.quantities.measurement import Limit, Measurement, Uncertainty
from guardband.core.rules.evaluator import locate
from guardband.core.rules.rule import Rule
from laboratory import CATALOGUE, POLICY, edit, edited, parsed, write


def confirmed(cli, old, new):
    """The diff, after `decide` has confirmed every witness."""
    run = cli("diff", old, new, "--format", "json")
    validate(run.json, schema_of("diff"))
    assert run.status == bool(run.json["changes"])
    for change in (change for change in run.json["changes"] if change["class"] == "verdict"):
        witness = dict(change["witness"])
        options = [f"--set={name}={value}" for name, value in witness.pop("set", {}).items()] + [
            f"--{name}={value}" for name, value in witness.items()
        ]
        verdicts = [
            cli("decide", "--policy", policy, *options, "--format", "json").json["verdict"] for policy in (old, new)
        ]
        assert verdicts == [change["before"], change["after"]] and verdicts[0] != verdicts[1]
    return run.json


def pair(*changes):
    return str(write("a.yaml", POLICY)), str(write("b.yaml", edited(POLICY, *changes)))


def test_edition_2_of_wsse_gives_opinions(cli):
    diff = confirmed(cli, "wsse-simple@1", "wsse-simple@2")
    first = diff["changes"][0]
    assert (
        diff["exhaustive"]
        and "<LOQ" in first["text"]
        and "opinion" in first["text"]
        and first["witness"]["result"][0] == "<"
    )


def test_a_single_tie_is_found(cli):
    diff = confirmed(cli, "wsse-guard-band@2", "guard-band-four-state")
    first = diff["changes"][0]
    x, u, limit = (Decimal(first["witness"][name].removeprefix("<=")) for name in ("result", "uncertainty", "limit"))
    assert diff["exhaustive"] and x == limit - u and "L − w" in first["text"]
    assert (first["before"], first["after"]) == ("conditional_pass", "pass")


@pytest.mark.parametrize(
    ("old", "new", "exhaustive"),
    [
        ("zpd-1", "zpd-3", True),
        ("wsse-lighting", "simple-acceptance", True),
        ("default-uncertainty", "prescribed", True),
        ("rss", "z540-method-6", False),
        ("conformance-probability", "guarded-rejection", False),
        ("rounded-limit", "simple-acceptance", False),
        ("ntl-result", "zpd-1", False),
    ],
)
def test_different_policies(cli, old, new, exhaustive):
    diff = confirmed(cli, old, new)
    assert diff["exhaustive"] == exhaustive and diff["changes"][0]["class"] == "verdict"


def test_layout_comments_order_and_a_factor_of_one_change_nothing(cli):
    files = pair(
        "r * U",
        "U*1.0*r  # same",
        "{inside: w, edge: included}",
        "\n      edge: included\n      inside: '1.0 * w'",
        "upper, lower",
        "lower, upper",
    )
    assert confirmed(cli, *files) == {"exhaustive": True, "changes": []}


@pytest.mark.parametrize(
    ("change", "classes"),
    [
        (("r * U", "(r * U + U * r) / 2"), {"metadata"}),
        (("    verdict: fail", "    verdict: fail\n    declared_risk: 5%"), {"risk"}),
        (("general@1", "plain@1"), {"wording"}),
        (("let:", "uncertainty: {distribution: rectangular}\nlet:"), {"risk", "metadata"}),
        (("r * U", "1.000001 * r * U"), {"verdict", "metadata"}),
        (("r * U", "r * r * U"), {"verdict", "metadata"}),
        (("r * U", "r * min(U, 123456)"), {"verdict", "metadata"}),
        (("r * U", "2 * r * u"), {"verdict", "metadata"}),
        (("let:", "units: [mg/l]\nlet:"), {"verdict", "metadata"}),
        (("let:", "uncertainty: {relative_to: limit}\nlet:"), {"verdict", "risk", "metadata"}),
        (("let:", "uncertainty: {coverage: {from: 1.7, below: 3, otherwise: 2}}\nlet:"), {"verdict", "metadata"}),
    ],
)
def test_changes_are_classed(cli, change, classes):
    assert {each["class"] for each in confirmed(cli, *pair(*change))["changes"]} == classes


MUTATIONS = [
    ("edge: included", "edge: excluded"),
    ("edge: excluded", "edge: included"),
    ("{inside: w", "{inside: w / 3"),
    ("{outside: w", "{outside: 0.5 * w + 0.1"),
    ("{inside: w", "{inside: 'max(w, abs(limit) / 10)'"),
    ("until: limit", "until: before_limit"),
    ("until: limit", "until: {inside: 0, edge: excluded}"),
    ("U < abs", "U <= abs"),
    ("/ 3", "/ 4"),
    ("nearer_nonzero", "nearer"),
    ("nearer_nonzero", "each"),
    ("abs(limit)", "limit"),
    ("default: true", "default: false"),
    ("default: false", "default: true"),
    ("required and", "required or"),
    ("upper, lower, ", "upper, "),
    ("w: U", "w: 1.0 * U"),
    ("w: U", "w: U + 0 * limit"),
    ("verdict: conditional_fail", "verdict: fail"),
    ("below: 3", "below: 2.5"),
    ("otherwise: 2}", "otherwise: 2}\n  default: 50%"),
    ("p, edge", "p - 0.01, edge"),
]


def random_case(rng):
    def number(low, high):
        return Decimal(rng.randint(low, high)) / 2

    lower, u = number(-6, 6), number(0, 6)
    ends = rng.choice([(None, lower), (lower, None), (lower, lower + number(1, 12))])
    limit = Limit(*ends, *(end is not None and rng.random() < 0.2 for end in ends))
    spread = Uncertainty(
        u, rng.choice([u, u, number(0, 4)]), False, rng.choice([None, None, Decimal(1), Decimal("2.6")])
    )
    return Measurement(number(-10, 16), rng.choice([spread] * 5 + [None]), "", rng.choice([0, 0, 0, -1, 1])), limit


@pytest.mark.parametrize("seed", range(40))
def test_whenever_random_inputs_show_a_changed_verdict_diff_has_reported_one(seed):
    rng = random.Random(seed)
    old = CATALOGUE.find(
        rng.choice(["wsse-simple@2", "wsse-guard-band@2", "guard-band-four-state", "guarded-rejection"])
    ).policy
    options = [change for change in MUTATIONS if change[0] in old.document.text.partition("interpretations:")[0]]
    new = parsed(edited(old.document.text, *rng.choice(options)))
    rules = Rule(old), Rule(new)
    seen = {tuple(locate(rule, *case).verdict for rule in rules) for case in (random_case(rng) for _ in range(1500))}
    changes, _ = verdict_changes(old, new)
    assert changes or all(before == after for before, after in seen)
    for change in changes:
        again = [locate(Rule(policy, dict(change.probe.settings)), *change.probe[:2]).verdict for policy in (old, new)]
        assert again == [change.before.verdict, change.after.verdict]


def test_real_results_whose_verdict_would_change(cli, examples):
    rows = cli("diff", "wsse-simple@1", "wsse-simple@2", "--results", "drinking-water.csv", "--format", "json").json[
        "rows"
    ]
    assert [(row["row"], row["before"], row["after"]) for row in rows] == [(13, "no_statement", "pass")]
    page = cli(
        "diff", "wsse-simple@1", "wsse-simple@2", "--results", "drinking-water.csv", "--format", "html", "--lang", "pl"
    ).out
    assert all(text in page for text in ("Obok siebie", "wsse-simple@1", "&lt; 0,010 mg/l", "opinion_when"))


def test_contracts_and_specifications_field_by_field(examples):
    texts = [change.text for change in guardband.diff("waterworks", "bottler").changes]
    assert "Client: changed from “Wodociągi Przykładowe” to “Example Bottling Plant”." in texts
    assert "Rule 1 from 2026-07-01: removed “every result → wsse-guard-band@2.1”." in texts
    write("next.yaml", (examples / "specifications/drinking-water.yaml").read_bytes())
    edit("next.yaml", 'limit: "50"', 'limit: "45"', 'limit: "2500"\n    unit: µS/cm', 'limit: "2.500"\n    unit: mS/cm')
    assert [change.text for change in guardband.diff("drinking-water", "next.yaml").changes] == [
        # A result that gives no unit takes the entry's.
        "Przewodność, limit: changed from “≤ 2500 µS/cm” to “≤ 2.500 mS/cm”.",
        "Azotany, limit: changed from “≤ 50 mg/l” to “≤ 45 mg/l”.",
    ]


REQUIRE = ("zones:", "require:\n  - {that: U < 5, otherwise: too_large}\nzones:")


@pytest.mark.parametrize(
    ("both", "change"),
    [
        ((), ("r * U", "(r if r <= 2 else 2) * U")),
        ((), ("r * U", "min(r, 250) * U")),
        (("let:", "units: [mg/l, lx]\nlet:"), ("units: [mg/l, lx]\n", "")),
        (("let:", "units: [mg/l]\nlet:", *REQUIRE), ("[mg/l]", "[mg/l, ug/l]")),
        (REQUIRE, ("otherwise:", "against: each, otherwise:")),
        ((), ("    verdict: pass", "    verdict: pass\n    risk: U / limit")),
    ],
)
def test_changes_that_hide_in_parameters_units_asymmetry_or_risks(cli, both, change):
    old = edited(POLICY, *both)
    diff = confirmed(cli, str(write("a.yaml", old)), str(write("b.yaml", edited(old, *change))))
    assert diff["changes"][0]["class"] == "verdict"
