"""Each route, and each way in which a request is refused."""

import io
import json
import os
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from jsonschema import Draft202012Validator

import guardband
from guardband.base.yaml_schema import schema_of
from guardband.http_api import loaded_criteria
from guardband.http_api.keys import Keys
from guardband.http_api.openapi import openapi
from guardband.http_api.service import api_application
from issued import BY, quick_documents
from laboratory import edit, write

ROW = {"sample": "W/1", "date": "2026-03-02", "parameter": "Mangan", "result": 71, "uncertainty": 11, "unit": "µg/l"}
ORDER = {"contract": "bottler", "by": BY, "results": [ROW | {"lims_id": 7}]}
ONE = {"policy": "zpd-3", "result": "0.2", "uncertainty": "0.1", "limit": "0.3"}


@pytest.fixture
def ask(key, folder, monkeypatch):
    """Every answer is held to the schema that the OpenAPI document gives for it."""
    quick_documents(monkeypatch)
    app, document = api_application(folder.resolve(), "en"), openapi()

    def send(path, body=None, *, key=key, once="", **more):
        headers = {"Authorization": f"Bearer {key}"} | ({"Idempotency-Key": once} if once else {})
        sent = {"json": body} if isinstance(body, dict | list) else {"data": body, "content_type": "application/json"}
        method = "get" if body is None and not more else "post"
        answer = getattr(app.test_client(), method)(f"/v1{path}", headers=headers, **(more or sent))
        route = "/".join("{entry}" if part.isdecimal() else part for part in f"/v1{path}".partition("?")[0].split("/"))
        if answer.is_json and (operation := document["paths"].get(route, {}).get(method)):
            schema = operation["responses"][str(answer.status_code)]["content"][answer.mimetype]["schema"]
            Draft202012Validator(document | schema).validate(answer.json)
        return answer

    return send


def refusal(answer):
    assert answer.mimetype == "application/problem+json" and answer.json["status"] == answer.status_code
    return answer.status_code, *(each["code"] for each in answer.json["problems"])


def test_decide_gives_what_python_gives_and_a_number_keeps_its_digits(ask):
    asked = ONE | {"settings": {"r": 1}, "extra": {"lims_id": "7"}, "lang": "pl", "requirement": "PN-1", "k": None}
    assert ask("/decide", asked).json == guardband.decide(**asked).to_dict()
    body = '{"policy": "simple-acceptance", "result": 1.200, "limit": 1.19999999999999999999, "lang": "pl"}'
    decision = ask("/decide", body).json
    assert (decision["result"], decision["verdict"], decision["notes"]) == ("1.200", "fail", [])


@pytest.mark.parametrize(
    ("body", "expected"),
    [
        (ONE | {"uncertanty": 1}, (400, "unknown_key")),
        ({"policy": "zpd-3"}, (400, "missing_key")),
        (ONE | {"result": [1]}, (400, "value_not_allowed")),
        (ONE | {"workspace": "."}, (400, "unknown_key")),
        ([], (400, "value_not_allowed")),
        ('{"result": 1, "result": 2}', (400, "given_twice")),
        ('{"result": NaN}', (400, "not_json")),
        ('{"result": 1e99999999999999999999}', (400, "not_json")),
        ("[" * 50_000, (400, "not_json")),
        (b"\xff", (400, "not_json")),
        (ONE | {"policy": "zpd3"}, (422, "no_policy")),
        (ONE | {"policy": "zpd-3\ud800"}, (422, "no_policy")),
        (ONE | {"uncertainty": "-1"}, (422, "in_field")),
        (ONE | {"limits": "specifications/food.yaml"}, (400, "value_not_allowed")),
        (ONE | {"limits": "drinking-water.csv", "methods": "x.yaml"}, (422, "id_not_path", "id_not_path")),
    ],
    ids=lambda value: ascii(value)[-50:],
)
def test_bad_input_gets_our_problems(ask, body, expected):
    assert refusal(ask("/decide", body)) == expected


WORDS = st.sampled_from(["", " ", "<0.5", "1,200", "µg/l", "Mangan", "10%", "2026-03-02", "#C", '"', "a\nb", "\0", "\ud800", "\x1a", "\u2028", "r"])  # fmt: skip
VALUES = st.none() | st.booleans() | st.integers() | st.floats(allow_nan=False, allow_infinity=False) | WORDS
FIELDS = st.dictionaries(st.sampled_from([*ROW, "limit", "k", "loq", "status", "Result"]) | WORDS, VALUES, max_size=3)
OPTIONS = st.fixed_dictionaries({}, optional={"date": WORDS, "requirement": WORDS, "settings": st.dictionaries(WORDS, WORDS, max_size=1)})  # fmt: skip


@settings(max_examples=60)
@given(fields=FIELDS, options=st.just({}) | OPTIONS)
def test_odd_results_under_a_real_rule_are_never_a_fault_of_the_server(ask, fields, options):
    """schemathesis hardly ever guesses a rule's id, so it does not get this far."""
    options = {"policy": "zpd-3@1.1", **options}
    one = ONE | options | {name: value for name, value in fields.items() if name in ROW}
    assert ask("/decide", one | {"extra": {name: str(value) for name, value in fields.items()}}).status_code in (
        200,
        400,
        422,
    )
    assert ask("/evaluate", options | {"results": [ROW | {"limit": 50} | fields, ROW]}).status_code in (200, 422)


def test_a_problem_has_its_place_and_the_requests_language(ask):
    (problem,) = ask("/evaluate", {"contract": "bottler", "results": [ROW, ROW | {"result": {}}]}).json["problems"]
    assert problem["place"] == "/results/1/result"
    assert "Czy chodziło o „zpd-3”?" in ask("/decide", ONE | {"policy": "zpd3", "lang": "pl"}).json["detail"]
    assert refusal(ask("/decide", data="result=1")) == (415, "media_type")
    assert refusal(ask("/decide?lang=pl", ONE)) == (400, "arguments_in_body")
    assert refusal(ask("/decide")) == (405, "not_found") and refusal(ask("/nothing")) == (404, "not_found")


def test_nothing_outside_the_workspace_is_read(ask, tmp_path_factory):
    outside = write(tmp_path_factory.mktemp("outside") / "limits.csv", "parameter,limit\nMangan,1\n")
    edit("contracts/bottler.yaml", "drinking-water@1", json.dumps(str(outside)))
    assert refusal(ask("/decide", {"contract": "bottler", "result": 1})) == (422, "outside_workspace")
    assert refusal(ask("/diff", {"old": "README.md", "new": "zpd-3"})) == (422, "no_policy")


def test_decide_sees_every_change_of_the_workspace(ask, monkeypatch):
    def limit():
        return ask("/decide", {"contract": "own", "parameter": "Lead", "result": 1}).json["limit"]

    def rewrite(path, content):
        """With the size and the time that it had."""
        before = os.stat(path)
        os.utime(write(path, content), ns=(before.st_atime_ns, before.st_mtime_ns))

    contract = (
        "format: 1\nid: own\nclient: C\nreference: R\nspecification: {}\nrules:\n  - policy: simple-acceptance@1\n"
    )
    write("contracts/own.yaml", contract.format("../specifications/own.csv"))
    write("specifications/own.csv", "parameter,limit\nLead,10\n")
    assert limit() == "10"
    monkeypatch.setattr(loaded_criteria, "SETTLED_AFTER", -60)
    hits = loaded_criteria._kept.cache_info().hits
    assert limit() == limit() == "10" and loaded_criteria._kept.cache_info().hits == hits + 1
    write("specifications/own.csv", "parameter,limit\nLead,200\n")
    assert limit() == "200"
    write("elsewhere/own.csv", "parameter,limit\nLead,30\n")
    write("contracts/own.yaml", contract.format("../elsewhere/own.csv"))
    assert limit() == "30"
    rewrite("elsewhere/own.csv", "parameter,limit\nLead,40\n")
    assert limit() == "40"


def test_evaluate_takes_rows_or_a_file(ask):
    found = ask("/evaluate", {"contract": "bottler", "results": [ROW | {"lims_id": 7}, ROW | {"sample": "W/2", "result": "7.1.1"}]}).json  # fmt: skip
    assert [(each["verdict"], each["extra"]) for each in found["decisions"]] == [("fail", {"lims_id": "7"}), ("error", {"lims_id": ""})]  # fmt: skip
    assert [each["verdict"] for each in found["conclusions"]] == ["fail", "no_statement"] and found["notices"] == []
    form = {"policy": "zpd-3", "settings": '{"r": 1.50}', "samples": ["W/101", "W/102"]}
    content = Path("drinking-water.csv").read_bytes()
    found = ask("/evaluate", data=form | {"file": (io.BytesIO(content), "../x.csv")}).json
    expected = guardband.evaluate("drinking-water.csv", policy="zpd-3", settings={"r": "1.50"})
    assert found["decisions"] == [each.to_dict() for each in expected]
    named = ask("/evaluate", data=form | {"file": "drinking-water.csv"}, content_type="multipart/form-data")
    assert refusal(named) == (400, "file_part")
    many = io.BytesIO(b"result,limit\n" + b"1,2\n" * 20_001)
    assert refusal(ask("/evaluate", data={"policy": "zpd-3", "file": (many, "x")})) == (422, "too_many_results")


def test_the_same_request_gives_the_same_report_and_another_is_refused(approved, ask, folder, cli):
    first = ask("/reports", ORDER, once="order-1")
    assert first.status_code == 201 and first.json["api_key"] == "lims" and first.json["accepted"] == []
    (printed,) = cli("register", "--format", "json").json
    assert (
        printed.items() <= first.json.items() and "Key of the HTTP API: lims" in cli("register", printed["number"]).out
    )
    Path("contracts/bottler.yaml").rename("contracts/bottler.txt")
    assert ask("/reports", dict(reversed(ORDER.items())), once="order-1").json == first.json
    Path("contracts/bottler.txt").rename("contracts/bottler.yaml")
    other = ORDER | {"results": [ROW | {"sample": "W/2"}]}
    assert refusal(ask("/reports", other, once="order-1")) == (422, "idempotency_key_used")
    assert refusal(ask("/reports", other)) == (400, "idempotency_key_needed")
    second_system = Keys(folder.resolve()).add("portal", may_issue=True)
    assert ask("/reports", other, once="order-1", key=second_system).json["number"].startswith("2/")
    assert guardband.verify(register=True).reports == 2


def test_issuing_is_strict_and_a_refused_request_keeps_its_key_free(approved, ask):
    order = {"policy": "simple-acceptance@1", "limits": "drinking-water@1", "by": BY, "results": [ROW]}
    stopped = ask("/reports", order, once="a")
    assert refusal(stopped) == (422, "policy_unapproved") and stopped.json["problems"][0]["acceptable"]
    assert refusal(ask("/reports", order | {"strict": False}, once="a")) == (400, "unknown_key")
    issued = ask("/reports", order | {"accept": ["policy_unapproved"]}, once="a").json
    assert issued["number"].startswith("1/") and issued["accepted"][0]["by"] == BY
    file = {"contract": "bottler", "by": BY, "file": (io.BytesIO(Path("drinking-water.csv").read_bytes()), "x.csv")}
    assert refusal(ask("/reports", data=file, once="b")) == (422, "layout_unconfirmed")


def test_a_report_is_amended_with_the_options_of_a_document(approved, ask):
    first = ask("/reports", ORDER, once="a").json
    amended = {"results": [ROW | {"result": 17, "lims_id": 7}], "amends": first["number"], "reason": "Mistyped"}
    second = ask("/reports", ORDER | amended | {"show": ["lims_id"], "round": True, "number": "A-2"}, once="b").json
    assert (second["number"], second["amends"]) == ("A-2", first["number"])
    assert ask("/reports", ORDER, once="a").json == first | {"status": "replaced", "replaced_by": "A-2"}


def test_reports_are_paged_and_a_withdrawal_comes_again(approved, ask):
    for at in range(3):
        ask("/reports", ORDER | {"results": [ROW | {"sample": f"W/{at}"}]}, once=str(at))
    page = ask("/reports?count=2").json
    assert ([each["entry"] for each in page["reports"]], page["next"], page["more"]) == ([1, 2], 3, True)
    assert ask("/reports?from=4").json == {"reports": [], "next": 4, "more": False}
    guardband.withdraw(number := page["reports"][0]["number"], by=BY, reason="Mislabelled")
    assert [(each["entry"], each["status"]) for each in ask("/reports?from=3").json["reports"]] == [(3, "valid"), (1, "withdrawn")]  # fmt: skip
    (report,) = ask(f"/reports?number={number}").json["reports"]
    assert ask(report["document"].removeprefix("/v1")).data == guardband.reprint(number)
    assert [each["sample"] for each in ask("/reports/2").json["decisions"]] == ["W/1"]
    assert refusal(ask("/reports/4")) == (404, "not_found") and refusal(ask("/reports?count=0"))[0] == 400
    assert refusal(ask("/reports/1/pdf?signed_copy=true")) == (422, "no_copy")


def test_lists_and_diff_are_those_of_the_command_line(ask, cli):
    listed = [each for kind in ("policies", "specifications", "methods", "contracts") for each in ask(f"/{kind}").json]
    printed = cli("list", "--format", "json").json
    assert sorted(map(json.dumps, listed)) == sorted(map(json.dumps, printed))
    assert listed[0].keys() == schema_of("list")["items"]["properties"].keys()
    assert ask("/diff", {"old": "zpd-3@1", "new": "zpd-3@1.1"}).json == cli("diff", "zpd-3@1", "zpd-3@1.1", "--format", "json").json  # fmt: skip


def test_a_key_is_shown_once_kept_as_a_digest_and_revoked_at_once(ask, cli, folder):
    made = cli("api", "--new-key", "viewer", "--no-issue")
    (secret,) = made.out.splitlines()
    stored = Keys(folder.resolve()).path
    assert secret not in stored.read_text() + made.err and not stored.is_relative_to(folder)
    assert ask("/decide", ONE, key=secret).status_code == 200
    assert refusal(ask("/reports", ORDER, once="a", key=secret)) == (403, "may_not_issue")
    assert "viewer" in (listed := cli("api", "--keys").out) and "judge and read" in listed and secret not in listed
    for wrong in (("--new-key", "viewer"), ("--new-key", "a:b"), ("--revoke-key", "nobody"), ("--no-issue",), ("--keys", "--port", "1")):  # fmt: skip
        assert (run := cli("api", *wrong)).status == 2 and run.out == ""
    assert cli("api", "--revoke-key", "viewer").status == 0
    for wrong in (secret, "", "ż".encode().decode("latin-1")):
        assert refusal(answer := ask("/policies", key=wrong)) == (401, "key_needed")
        assert answer.headers["WWW-Authenticate"] == "Bearer"
    assert ask("/openapi.json", key="").json["openapi"] == "3.1.0" and ask("/decide", ONE).status_code == 200
