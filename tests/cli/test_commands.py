from pathlib import Path

import pytest

from guardband.cli.group import guardband
from laboratory import CATALOGUE, EXAMPLE_POLICIES, write

ONE = ("--policy", "wsse-guard-band", "--result", "9,4", "--uncertainty", "0,2", "--limit", "6,5-9,5")


def test_decide_gives_the_fields_of_the_interface(cli):
    run = cli(
        "decide",
        "--policy",
        "zpd-3",
        "--result",
        "0,20",
        "--uncertainty",
        "0,10",
        "--limit",
        "0,30",
        "--unit",
        "mg/l",
        "--format",
        "json",
    )
    assert run.status == 0
    expected = {
        "row": None,
        "sample": None,
        "parameter": None,
        "unit": "mg/l",
        "result": "0.20",
        "uncertainty": "0.10",
        "limit": "0.30",
        "policy": "zpd-3",
        "edition": "1.2",
        "verdict": "pass",
        "outcome": "conforms",
        "kind": "statement",
        "reason": None,
        "acceptance_lower": None,
        "acceptance_upper": "0.20",
        "probability_of_conformity": pytest.approx(0.97725, abs=1e-5),
        "risk": pytest.approx(0.02275, abs=1e-5),
        "declared_risk": 0.025,
        "values": {"w": 0.1},
        "notes": [],
    }
    assert {name: run.json[name] for name in expected} == expected


def test_the_language_follows_the_locale(cli, monkeypatch):
    assert "conditional pass" in cli("decide", *ONE).out
    monkeypatch.setenv("LANG", "pl_PL.UTF-8")
    assert "zgodność warunkowa" in cli("decide", *ONE).out
    assert "conditional pass" in cli("decide", *ONE, "--lang", "en").out


@pytest.mark.parametrize("lang", ["pl", "en"])
@pytest.mark.parametrize("name", EXAMPLE_POLICIES)
def test_the_table_fits_100_columns_and_ends_with_a_count(cli, examples, name, lang):
    run = cli("evaluate", name, "--policy", EXAMPLE_POLICIES[name], "--lang", lang)
    assert run.status == 0 and max(map(len, (run.out + run.err).splitlines())) <= 100
    assert ("Wyniki: " if lang == "pl" else "Results: ") in run.err


def test_long_names_wrap_and_escape_codes_are_disarmed(cli):
    run = cli(
        "evaluate",
        write("r.csv", f"sample,parameter,result,limit\n\x1b[2J{'s' * 150},{'p q' * 50},1,2"),
        "--policy",
        "zpd-1",
    )
    assert max(map(len, run.out.splitlines())) <= 100 and "\x1b" not in run.out


def test_an_unreadable_row_gives_status_1_and_the_rest_are_judged(cli):
    run = cli("evaluate", write("r.csv", "result,limit\n1,2\nx,2\n3,2"), "--policy", "zpd-1", "--format", "json")
    assert (run.status, [each["verdict"] for each in run.json]) == (1, ["pass", "error", "fail"])
    assert "Row 3, column A" in run.err


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ("decide --policy zpd3 --result 1 --limit 2", "Did you mean “zpd-3”?"),
        ("decide --policy zpd-3 --result 1x --limit 2", "Result: “1x” cannot be read"),
        ("decide --policy zpd-3 --result 1 --limit 2 --set r", "NAME=VALUE"),
        ("decide --policy zpd-3 --limit 2 --lang pl", "Brakuje --result"),
        ("decide --policy zpd-3 --resalt 1", "Did you mean “--result”?"),
        ("decide --result 1 --limit 2", "either a policy"),
        ("decide --policy zpd-1 --result 1 --limit 2 --date soon", "cannot be read as a date"),
        ("evaluate nothing.csv --policy zpd-1", "nothing.csv: error: There is no such file"),
        ("evaluate . --policy zpd-1", "cannot be read"),
        ("evaluate r.csv --policy zpd-1 -o r.csv", "would replace"),
        ("evaluate r.csv --policy zpd-1 -o out.doc", ".pdf"),
        ("evaluate r.csv --policy zpd-1 -o no/out.csv", "cannot be written"),
        ("evaluate r.csv --policy zpd-1 --column reslt=x", "Did you mean “result”?"),
        ("evaluate r.csv --policy zpd-1 --encoding hex", "no encoding"),
        ("evaluate r.csv --policy zpd-1 --format xml", "Choose from"),
        ("--workspace nowhere list", "no such folder"),
        ("diff zpd-1 r.csv", "two policies"),
        ("check nothing", "no policy"),
        ("evalute", "Did you mean “evaluate”?"),
    ],
)
def test_what_cannot_be_done_gives_a_short_message_and_status_2(cli, arguments, words):
    write("r.csv", "result,limit\n1,2")
    run = cli(*arguments.split())
    assert (run.status, run.out) == (2, "") and words in run.err
    assert [path.name for path in Path().iterdir()] == ["r.csv"]


@pytest.mark.parametrize("lang", ["pl", "en"])
def test_every_command_has_help(cli, lang):
    for name in guardband.list_commands(None):
        assert name in cli("--lang", lang, "--help").out
        assert ("Język" if lang == "pl" else "The language") in cli(name, "--help", "--lang", lang).out


def test_explain_shows_the_numbers_and_their_lines(cli):
    text = cli("explain", *ONE).out
    assert all(
        part in text
        for part in (
            "w = U = 0.2",
            "L − w = 9.3, excluded",
            "15.9 %",
            "until: {inside: w, edge: excluded}",
            "2.1.yaml:",
        )
    )
    text = cli("explain", "--policy", "wsse-simple", "--result", "1", "--uncertainty", "2", "--limit", "6").out
    assert "U < |L|/3 is not met (U = 2; |L|/3 = 2)" in text


@pytest.mark.parametrize("reference", CATALOGUE.references())
def test_every_policy_can_be_shown_and_its_examples_explained(cli, reference):
    assert max(map(len, cli("show", reference, "--lang", "pl").out.splitlines())) <= 100
    for example in CATALOGUE.find(reference).policy.document.data["examples"][-3:]:
        options = [f"--{name}={value}" for name, value in example["given"].items()] + [
            f"--set={name}={value}" for name, value in example.get("set", {}).items()
        ]
        assert example["expect"]["verdict"].replace("_", " ") in cli("explain", "--policy", reference, *options).out


def test_show_writes_the_ties_into_the_zones(cli):
    assert all(
        span in cli("show", "wsse-guard-band").out
        for span in ("x < L − w", "L − w ≤ x ≤ L", "L < x ≤ L + w", "x > L + w")
    )
    assert "x ≥ L" in cli("show", "wsse-lighting").out


def test_list_and_another_workspace(cli, examples, monkeypatch):
    monkeypatch.chdir("layouts")
    assert all(
        name in cli("--workspace", "..", "list").out
        for name in ("zpd-3@1.1", "drinking-water@1", "Example Bottling Plant")
    )
    assert {item["type"] for item in cli("list", "--format", "json").json} == {"policy"}
