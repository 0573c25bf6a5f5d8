import sys
from pathlib import Path

import pytest

import guardband
from guardband import GuardbandError
from guardband.base.yaml_document import parse_document, read_document
from guardband.base.yaml_editor import with_data
from laboratory import CATALOGUE, POLICY, codes, decide, edit, edited, our_policy, write


def test_a_bare_id_is_the_edition_in_force_else_the_latest():
    for edition, more in (("1.9", ""), ("1.10", ""), ("2", 'valid_from: "2999-01-01"\n')):
        write(f"policies/any-name-{edition}.yaml", edited(POLICY, '"1"', edition) + more)
    assert decide("ours", "1", "1", "5").edition == "1.10"
    assert decide("ours", "1", "1", "5", date="2999-01-01").edition == "2"
    assert decide("ours@2", "1", "1", "5").notes == ("edition_not_in_force",)


@pytest.mark.parametrize("name", ["policies/zpd-3/1.yaml", "loose.yaml"])
def test_a_changed_copy_cannot_pass_for_a_shipped_edition(name):
    write(name, CATALOGUE.find("zpd-3").policy.document.text)
    reference = "zpd-3" if "/" in name else name
    assert decide(reference, "44", "5", "50").verdict == "pass"
    edit(name, "w: r * U", "w: 2 * r * U")
    with pytest.raises(GuardbandError) as error:
        decide(reference, "44", "5", "50")
    assert codes(error) == ["clash"]
    edit(name, "id: zpd-3", "id: mine")
    assert decide(name, "44", "5", "50").verdict == "fail"


def test_a_broken_policy_stops_only_itself(cli):
    our_policy("verdict: pass", "verdict: [")
    assert decide("zpd-1", "1", None, "5").verdict == "pass"
    listed = cli("list")
    assert listed.status == 0 and "has errors" in listed.out and "1.yaml:" in listed.err


def test_init_makes_a_workspace_that_works_and_replaces_nothing():
    guardband.init(".")
    assert guardband.check().problems == ()
    verdicts = [each.verdict for each in guardband.evaluate("results.csv", contract="example-client")]
    assert verdicts == ["pass", "pass", "pass", "fail", "pass", "fail"]
    write("results.csv", "mine")
    assert guardband.init(".") == [] and Path("results.csv").read_text() == "mine"


@pytest.mark.parametrize("reference", CATALOGUE.references())
def test_a_copy_keeps_comments_verdicts_and_sentences(reference):
    path, *templates = guardband.new("ours", source=reference)
    source, copy = CATALOGUE.find(reference).policy.document.lines, path.read_text(encoding="utf-8").split("\n")
    assert {line.partition(":")[0] for line in set(copy) - set(source)} <= {"id", "edition", "wording"}
    assert [line for line in source if line.startswith("#")] == [line for line in copy if line.startswith("#")]
    assert all("include" not in template.read_text(encoding="utf-8") for template in templates)
    assert {change.category for change in guardband.diff(reference, "ours").changes} == {"metadata"}


def test_a_policys_own_id_starts_its_next_edition():
    guardband.new("ours", source="zpd-3")
    assert guardband.new("ours")[0] == Path("policies/ours/2.yaml").resolve()
    edit("templates/ours/2/en.j2", "the result conforms", "all is well")
    assert ["all is well" in decide(name, "1", "1", "5").statement for name in ("ours@1", "ours")] == [False, True]


@pytest.mark.parametrize(("name", "code"), [("ours", "id_taken"), ("zpd-3", "id_shipped"), ("../out", "bad_id")])
def test_new_refuses(name, code):
    our_policy()
    with pytest.raises(GuardbandError) as error:
        guardband.new(name, source="zpd-3")
    assert codes(error) == [code]


def test_editing_keeps_comments_and_typed_digits():
    text = edited(
        POLICY,
        "default: 1,",
        "default: 1.50,",
        "  w: r * U",
        "  # why\n  w: r * U  # beside",
        "wording:",
        "# last\nwording:",
    )
    data = parse_document(text, "").data
    data["let"]["w"] = "2 * U"
    data["zones"][1:] = [{"outcome": "no", "verdict": "fail", "term": "true"}]
    changed = with_data(text, data | {"description": "yes: 0.10"}, "policy")
    assert all(kept in changed for kept in ("1.50", "# why", "# beside", "# last"))
    assert changed.index("description") < changed.index("limits")


@pytest.mark.parametrize("typed", ["+5", "0.1234567890123456789", "050", "1_000", "1e3", "0x1F", "2026-1-5", ".5", "="])
def test_a_value_that_yaml_libraries_disagree_on_stays_as_it_was_typed(typed):
    text = edited(POLICY, "default: 1,", f"default: {typed},")
    changed = with_data(text, parse_document(text, "").data | {"title": typed}, "policy")
    assert f"default: {typed}," in changed and parse_document(changed, "").data["title"] == typed


@pytest.mark.parametrize("name", ["con", "aux", "nul", "prn", "com1", "lpt9"])
@pytest.mark.skipif(sys.platform != "linux", reason="Elsewhere a slip would open the device itself.")
def test_an_id_that_windows_reserves_is_refused_before_any_file_is_touched(name, folder):
    with pytest.raises(GuardbandError) as error:
        guardband.new(name, source="zpd-3")
    with pytest.raises(GuardbandError, match="Windows keeps"):
        guardband.init(name.upper())
    assert codes(error) == ["reserved_name"] and list(folder.iterdir()) == []
    assert guardband.new(f"{name}-1x", source="zpd-3")


def test_a_copy_leaves_the_models_remarks_behind_and_keeps_a_laboratorys_own():
    path = write("policies/old/1.yaml", edited(CATALOGUE.find("zpd-3@1").policy.document.text, "zpd-3", "old"))
    edit(path, "interpretations:\n", "interpretations:\n  - We round nothing.\n")
    copy, following = (guardband.new(name, source=source)[0] for name, source in (("ours", "zpd-3"), ("old", "old")))
    assert "interpretations" not in read_document(copy).data
    assert read_document(following).data["interpretations"] == ["We round nothing."]


def test_check_finds_what_a_copy_still_says_of_zones_that_were_deleted():
    path = guardband.new("ours", source="guard-band-four-state")[0]

    def stale():
        return [each.place.line for each in guardband.check("ours").problems if each.code == "stale_remark"]

    assert stale() == []
    document = read_document(path)
    write(path, with_data(document.text, document.data | {"zones": document.data["zones"][::3]}, "policy"))
    assert stale() == [document.place(key, lang).line for key in ("title", "description") for lang in ("pl", "en")]
