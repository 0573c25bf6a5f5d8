import io
import re
from pathlib import Path

import pytest

import guardband
from guardband.base.yaml_document import parse_document
from guardband.web.forms import own_sentences
from guardband.web.forms.policy_form import form_of, with_fields
from guardband.web.server import Server
from laboratory import CATALOGUE, SOME_EDITIONS, edit, write

BASE = "http://127.0.0.1:8123"


def editor_fields(ask, **changes):
    stamp = re.search(r'name="stamp" value="(\w+)"', ask("/policies/ours@1").text)[1]
    return {
        "tab": "yaml",
        "yaml": Path("lab/policies/ours/1.yaml").read_text(encoding="utf-8") + "# mine\n",
        "stamp": stamp,
        "action": "save",
        **changes,
    }


def test_it_listens_on_loopback_only(folder):
    workbench = Server(folder, "en")
    assert workbench.server.socket.getsockname()[0] == "127.0.0.1" and re.search(r"token=[\w-]{32}$", workbench.address)
    workbench.close()


@pytest.mark.parametrize("path", ["/", "/static/workbench.js", "/policies/", "/?token=wrong", "/wrong/", "/?token=ż"])
def test_nothing_is_served_without_the_token(ask, path):
    assert ask(path, token=False).status_code == 403


@pytest.mark.parametrize(
    "headers",
    [
        {"Host": "other.example:8123"},
        {"Origin": "http://other.example"},
        {"Origin": "null"},
        {"Origin": "http://127.0.0.1:9"},
    ],
)
def test_a_foreign_host_or_origin_is_refused(ask, guard, headers):
    assert ask("/", headers={"Origin": BASE}).status_code == 200
    assert (
        ask("/", headers=headers).status_code
        == ask(f"/?token={guard.token}", token=False, headers=headers).status_code
        == 403
    )


def test_nothing_outside_the_workspace_is_read_or_written(ask, folder):
    write("outside/limits.csv", "parameter,limit\npH,secret")
    edit("lab/contracts/example-client.yaml", "example-water@1", "../../outside/limits.csv")
    answer = ask("/evaluate", data={"rule": "contract:example-client", "pasted": "parameter\tresult\npH\t7"}).text
    assert "outside the workspace" in answer and "secret" not in answer
    assert (
        ask("/evaluate", data={"rule": "policy:zpd-1", "pasted": "x", "limits": "../outside/limits.csv"}).status_code
        == 404
    )
    Path("lab/policies/linked").symlink_to(folder / "outside")
    assert ask("/policies/", data={"id": "linked", "source": "zpd-3"}).status_code == 422
    assert [path.name for path in Path("outside").iterdir()] == ["limits.csv"]


def test_a_fault_takes_the_place_of_earlier_verdicts(ask):
    edit("lab/policies/ours/1.yaml", "r * U", "r * V")
    answer = ask("/evaluate", data={"rule": "policy:ours@1", "pasted": "result\tlimit\n1\t2"}).json
    assert "“V”" in answer["parts"]["results"]


def test_an_upload_is_capped(ask):
    answer = ask("/evaluate", data={"file": (io.BytesIO(bytes(21 << 20)), "large.csv")})
    assert answer.status_code == 413 and "larger than 20 MiB" in answer.text


@pytest.mark.parametrize("case", ["invalid", "changed", "sealed", "renamed"])
def test_a_save_that_must_not_happen(ask, case):
    path, fields = Path("lab/policies/ours/1.yaml"), editor_fields(ask)
    if case == "changed":
        edit("lab/templates/ours/1/en.j2", "conforms", "is fine")
    elif case == "sealed":
        guardband.seal("ours", approver="Quality manager", workspace="lab")
        fields["action"] = "overwrite"
    else:
        fields["yaml"] = fields["yaml"].replace(
            *(("r * U", "r * V") if case == "invalid" else ("id: ours", "id: other"))
        )
    before = path.read_bytes()
    answer = ask("/policies/ours@1", data=fields).json
    assert list(answer["parts"]) == ["alert"] and answer["parts"]["alert"] and path.read_bytes() == before


def test_a_wording_that_others_use_is_copied_before_it_is_changed(ask):
    edit("lab/policies/ours/1.yaml", "ours@1", "zpd@1")
    templates = {
        f"template.{lang}": CATALOGUE.find("zpd-3").wordings[lang].whole().replace("ILAC-G8", "SOP-7")
        for lang in ("pl", "en")
    }
    assert ask("/policies/ours@1", data=editor_fields(ask, loaded="zpd@1", **templates)).json["saved"]
    statements = [
        guardband.decide(policy=name, result=1, uncertainty=1, limit=5, workspace="lab").statement
        for name in ("ours", "zpd-3")
    ]
    assert ["SOP-7" in text for text in statements] == [True, False]


def flat(value, name=""):
    if isinstance(value, str):
        return {name[:-1]: value}
    items = value.items() if isinstance(value, dict) else enumerate(value)
    return {key: text for step, child in items for key, text in flat(child, f"{name}{step}.").items()}


@pytest.mark.parametrize("reference", SOME_EDITIONS)
def test_a_shipped_policy_opens(ask, reference):
    assert "<svg" in ask(f"/policies/{reference}").text


@pytest.mark.parametrize("reference", CATALOGUE.references())
def test_an_untouched_form_changes_nothing(reference):
    data = parse_document(CATALOGUE.find(reference).policy.document.text, "").data
    assert all(with_fields(data, flat(form_of(data, lang)), lang) == data for lang in ("pl", "en"))


def test_own_sentences_go_into_a_template_and_come_out_again():
    sentences = {"a": "{{ result }} is fine.", "b": "It is not."}
    assert own_sentences.split(own_sentences.join(sentences, "rest\n")) == (sentences, "rest\n")
    assert own_sentences.join({"a": " "}, "rest\n") == "rest\n"
