"""Draft, approved, in force, superseded: the same for policies, specifications, lists of methods and contracts."""

import re
from datetime import date, timedelta
from pathlib import Path

import pytest

import guardband
from guardband.base.storage import SHIPPED
from issued import BY, approve, quick_documents, rewrite_entry
from laboratory import POLICY, codes, edit, edited, write
from printed_text import missing, text_of

LIMITS = 'format: 1\nid: water\nedition: "1"\ntitle: Water\nlimits:\n  - {parameter: Lead, limit: "10", unit: µg/l}\n'
METHODS = 'format: 1\nid: lab\nedition: "1"\nmethods:\n  - {parameter: Lead, unit: µg/l, uncertainty: "1"}\n'
CONTRACT = "format: 1\nid: town\nclient: Town\nreference: U/1\nspecification: water\nrules:\n  - policy: ours\n"
RESULTS = "sample,date,parameter,result,unit\nA,2026-06-30,Lead,7,µg/l\nB,2026-07-01,Lead,7,µg/l\n"
JULY = 'valid_from: "2026-07-01"\n'
FILES = {"ours": "policies/ours/{}.yaml", "water": "specifications/water/{}.yaml", "lab": "methods/lab/{}.yaml"}
# Each makes 7 fail: 7 + 4·1 and 7 + 4 are above 10, and 7 is above 5.
STRICTER = {
    "ours": ("w: r * U", "w: 4 * r * U"),
    "water": ('"10"', '"5"'),
    "lab": ('uncertainty: "1"', 'uncertainty: "4"'),
}
EDITIONED = pytest.mark.parametrize("name", FILES)
EVERY_KIND = pytest.mark.parametrize("name", [*FILES, "town"])


@pytest.fixture(autouse=True)
def laboratory(folder):
    for name, text in zip(FILES, (POLICY, LIMITS, METHODS), strict=True):
        write(FILES[name].format(1), text)
    write("contracts/town.yaml", CONTRACT)
    write("results.csv", RESULTS)


@pytest.fixture
def quick(monkeypatch):
    quick_documents(monkeypatch)


def second_edition(name, dates=JULY):
    path = guardband.new(name)[0]
    return write(path, edited(path.read_text(encoding="utf-8"), *STRICTER[name]) + dates)


def verdicts(**options):
    return [
        each.verdict for each in guardband.evaluate("results.csv", **options or {"policy": "ours", "limits": "water"})
    ]


def issue(**options):
    return guardband.issue("results.csv", by=BY, **options or {"contract": "town"})


def strict_causes(**options):
    try:
        issue(**options or {"contract": "town"}, strict=True, accept=["layout_unconfirmed", "already_reported"])
    except guardband.GuardbandError as error:
        return codes(error)
    return []


def states():
    return {each.reference: each.state for each in guardband.list_workspace() if each.own}


def refused(call, *arguments, **options):
    with pytest.raises(guardband.GuardbandError) as error:
        call(*arguments, **options)
    return error.value


@EDITIONED
@pytest.mark.parametrize(
    "options", [{"contract": "town"}, {"policy": "ours", "limits": "water"}], ids=["contract", "none"]
)
def test_a_bare_id_means_the_edition_in_force_on_each_results_date(quick, name, options):
    approve(*FILES, "town")
    second_edition(name)
    approve(name)
    assert verdicts(**options) == ["pass", "fail"]
    assert strict_causes(**options) == []
    found = guardband.verify(register=True)
    assert (found.problems, found.warnings, found.decisions) == ([], [], 2)


@EDITIONED
def test_a_dated_draft_does_not_take_over_and_is_told(quick, name):
    approve(*FILES, "town")
    second_edition(name)
    assert verdicts() == ["pass", "pass"] and strict_causes() == ["draft_waiting"]
    assert f"{name}@2 is dated from 2026-07-01" in " ".join(guardband.evaluate("results.csv", contract="town").notices)


@pytest.mark.parametrize("name", ["ours", "water"])
def test_without_dates_a_bare_id_is_the_latest_but_an_approved_contract_follows_no_draft(name):
    approve(*FILES)
    second_edition(name, dates="")
    assert verdicts() == verdicts(contract="town") == ["fail", "fail"]
    approve("town")
    assert verdicts(contract="town") == ["pass", "pass"]


def test_an_edition_that_was_never_approved_still_serves_the_days_before_the_next():
    second_edition("water")
    approve("water@2")
    assert verdicts() == ["pass", "fail"]


def test_limits_outside_their_dates_are_noted_and_stop_only_a_strict_report(quick):
    write(FILES["water"].format(1), LIMITS + JULY)
    approve(*FILES, "town")
    assert ["list_not_in_force" in each.notes for each in guardband.evaluate("results.csv", contract="town")] == [
        True,
        False,
    ]
    assert strict_causes() == ["list_not_in_force"] and "not in force" in " ".join(issue().notices)


def test_an_old_edition_that_lacks_a_parameter_spoils_only_its_own_days():
    edit(second_edition("ours"), "parameters:\n", "parameters:\n  extra: {type: number, default: 1}\n")
    decisions = guardband.evaluate("results.csv", policy="ours", limits="water", settings={"extra": 2})
    assert [(each.verdict, each.reason) for each in decisions] == [("error", "edition_unfit"), ("fail", None)]


def test_each_document_that_is_not_approved_stops_a_strict_report(quick):
    assert strict_causes()[0] == "policy_unsealed"
    approve("ours")
    waiting = {"water": "specification_unapproved", "lab": "methods_unapproved", "town": "contract_unapproved"}
    for name in list(waiting):
        assert strict_causes() == list(waiting.values())
        approve(name)
        del waiting[name]
    assert strict_causes() == []


def test_a_shipped_rule_is_approved_by_the_laboratory_alone(cli):
    rule, shipped = "simple-acceptance@1.1", (SHIPPED / "policies/simple-acceptance/1.1.seal").read_bytes()
    write("contracts/town.yaml", edited(CONTRACT, "ours", rule))
    approve("water", "lab", "town")

    def documents():
        guardband.show("town", output="agreement.html")
        guardband.evaluate("results.csv", contract="town").save("report.html")
        return " ".join(
            (
                Path("agreement.html").read_text("utf-8")
                + Path("report.html").read_text("utf-8")
                + cli("show", rule).out
            ).split()
        )

    assert strict_causes() == ["policy_unapproved"]
    assert not re.search(r"approved (on|by)|\(approved\)|guardband project", documents())
    assert cli("seal", rule, "--by", BY).status == 0
    assert f"approved on {date.today()} by {BY}" in documents() and "(approved)" in documents()
    assert strict_causes() == [] and guardband.check().errors == () and guardband.verify(register=True).ok
    assert (SHIPPED / "policies/simple-acceptance/1.1.seal").read_bytes() == shipped


def test_a_copy_of_our_seal_approves_nothing():
    for name in ("1.yaml", "1.seal"):
        write(f"policies/zpd-3/{name}", (SHIPPED / "policies/zpd-3" / name).read_bytes())
    assert states()["zpd-3@1"] == "shipped"
    approve("zpd-3@1")
    assert states()["zpd-3@1"] == "in_force" and guardband.check("policies").errors == ()


@pytest.mark.parametrize("name", [*FILES, "town", "zpd-3"])
def test_only_a_signatory_approves_where_the_letterhead_lists_any(name):
    write("templates/reports/1/letterhead.yaml", f"format: 1\nlaboratory: Ours\nsignatories:\n  - name: {BY}\n")
    assert codes(refused(approve, name, by="Trainee")) == ["not_a_signatory"] and list(Path().rglob("*.seal")) == []
    assert guardband.seal(name, approver=BY).approver == BY


@EDITIONED
def test_an_altered_edition_is_refused(name):
    approve(name)
    edit(FILES[name].format(1), *STRICTER[name])
    assert codes(refused(verdicts)) == ["altered"] and "altered" in codes(guardband.check())


@EDITIONED
def test_a_superseded_edition_is_told_by_the_results_dates(quick, name):
    approve(*FILES)
    second_edition(name)
    approve(name)
    pinned = {"policy": "ours@1", "limits": "water@1", "methods": "lab@1"}
    assert strict_causes(**pinned) == ["edition_superseded"] and strict_causes(**pinned, samples="A") == []
    assert f"{name}@1 is superseded by {name}@2" in " ".join(issue(**pinned).notices)


def test_the_states_follow_the_dates():
    tomorrow, yesterday = (date.today() + timedelta(days) for days in (1, -1))
    write("contracts/town.yaml", f'{CONTRACT}valid_until: "{yesterday}"\n')
    approve("water", "lab", "town")
    second_edition("water", f'valid_from: "{tomorrow}"\n')
    second_edition("lab", f'valid_from: "{date.today()}"\n')
    approve("water", "lab")
    assert states() == {
        "ours@1": "draft",
        "water@1": "in_force",
        "water@2": "approved",
        "lab@1": "superseded",
        "lab@2": "in_force",
        "town": "expired",
    }


@EDITIONED
def test_an_edition_that_was_issued_under_is_never_sealed_with_other_content(quick, name):
    approve(*FILES, "town")
    number, path = issue().number, Path(FILES[name].format(1))
    path.with_suffix(".seal").unlink()
    edit(path, *STRICTER[name])
    error = refused(approve, name)
    assert codes(error) == ["edition_changed"] and number in error.text()
    assert "edition_changed" in codes(guardband.check()) and "edition_changed" in strict_causes()
    edit(path, *reversed(STRICTER[name]))
    approve(name)
    assert strict_causes() == []


@pytest.mark.parametrize("of_format_1", [False, True])
def test_verifying_tells_of_two_digests_under_one_name(quick, cli, of_format_1):
    approve("ours")
    issue(contract="town", number="R/1")
    if of_format_1:
        rewrite_entry(1, editions={}, terms={})
    edit(FILES["water"].format(1), *STRICTER["water"])
    assert "had other content" in " ".join(issue(contract="town", number="R/2").notices)
    [warning] = guardband.verify(register=True).warnings
    assert warning.code == "two_digests" and all(part in warning.text("en") for part in ("water@1", "R/1", "R/2"))


def test_an_entry_cannot_claim_another_digest_than_its_record(quick):
    approve("ours")
    rewrite_entry(1, editions=issue().editions | {"specification": {"water@1": "sha256:0"}})
    assert "other samples or rules" in guardband.verify(register=True).problems[0].text("en")


@EDITIONED
def test_the_next_edition_starts_from_the_latest_even_if_that_is_not_yet_in_force(name):
    approve(name)
    second_edition(name, 'valid_from: "2999-01-01"\n')
    approve(name)
    assert STRICTER[name][1] in guardband.new(name)[0].read_text(encoding="utf-8") and states()[f"{name}@3"] == "draft"


@EDITIONED
def test_a_draft_is_deleted_with_nothing_left_behind(cli, name):
    approve(name)
    guardband.init(".")
    before = set(Path().rglob("*.*"))
    guardband.new(name)
    assert cli("discard", f"{name}@2").status == 0 and set(Path().rglob("*.*")) == before
    assert "has been approved" in cli("discard", name).err


@EVERY_KIND
def test_a_draft_that_a_report_rests_on_is_kept(quick, cli, name):
    approve("ours")
    issue()
    Path("policies/ours/1.seal").unlink()
    assert "Reports were issued under" in cli("discard", name).err and len(states()) == 4


def test_a_draft_that_a_contract_names_is_kept_and_a_shipped_rule_always(cli):
    assert [cli("discard", name).status for name in ("water", "ours", "zpd-3", "town", "water")] == [2, 2, 2, 0, 0]


def test_lists_show_what_the_laboratory_uses(cli):
    approve("water", "zpd-3@1.1")
    second_edition("water")
    approve("water")
    used, everything = (" ".join(cli("list", *flag).out.split()) for flag in ((), ("--all",)))
    assert f"water@2 Water in force from 2026-07-01 {BY}, {date.today()}" in used and "zpd-3@1.1" in used
    assert [name in text for name in ("water@1", "zpd-1@1") for text in (used, everything)] == [False, True] * 2
    assert {"water@1", "zpd-1@1"} <= {
        f"{each['id']}@{each['edition']}" for each in cli("list", "--format", "json").json
    }


@pytest.mark.parametrize("file", ["master.pdf", "master.html"])
def test_the_master_list_has_the_laboratorys_documents_superseded_ones_too(cli, file):
    code = guardband.seal("water", approver=BY).digest[7:19]
    second_edition("water")
    approve("water")
    assert cli("list", "-o", file).status == 0
    assert not missing(file, "Master list", "water@1", "superseded", code, "water@2", BY, "lab@1", "ours@1", "Town")
    assert "zpd" not in text_of(file)


def test_no_table_and_no_loose_file_is_ever_discarded(cli):
    names = [
        "results.csv",
        write("methods/m.csv", "parameter,method\nLead,X\n"),
        write("loose.yaml", edited(LIMITS, "water", "x")),
    ]
    assert [(cli("discard", name).status, Path(name).exists()) for name in names] == [(2, True)] * 3


SUM = '  - {parameter: Sum, sum_of: [A, B, C], limit: "9", unit: µg/l}\n'


@pytest.mark.parametrize(
    ("later", "answer"), [(SUM.replace(", C]", "]"), "member_editions_differ"), (SUM, "fail")], ids=["changed", "same"]
)
def test_a_sum_across_two_editions_is_judged_only_if_both_define_it_alike(later, answer):
    write(FILES["water"].format(1), LIMITS + SUM)
    write(FILES["water"].format(2), edited(LIMITS, '"1"', '"2"', '"10"', '"5"') + later + JULY)
    rows = ("2026-06-30,A,1", "2026-06-30,C,400", "2026-07-01,B,2")
    write("results.csv", "sample,date,parameter,result,unit\n" + "".join(f"S,{row},µg/l\n" for row in rows))
    evaluation = guardband.evaluate("results.csv", policy="simple-acceptance", limits="water")
    assert [each.reason or each.verdict for each in evaluation][-1] == answer
    assert evaluation.conclusions()[0].verdict != "pass"


def test_a_rule_whose_first_day_is_after_the_results_stops_only_a_strict_report(quick):
    write(FILES["ours"].format(1), POLICY + JULY)
    approve(*FILES)
    asked = {"policy": "ours", "limits": "water"}
    assert strict_causes(**asked) == ["edition_not_in_force"] and issue(**asked).number


@pytest.mark.parametrize(("day", "cause"), [("September 2026", "date_assumed"), ("2020-01-01", "edition_not_in_force")])
def test_what_release_1_1_issued_under_a_dated_rule_is_still_issued(quick, day, cause):
    write(FILES["ours"].format(1), POLICY + 'valid_from: "2026-01-01"\n')
    write(FILES["ours"].format(2), edited(POLICY, '"1"', '"2"') + JULY)
    approve("ours@1", *FILES)
    edit("results.csv", "2026-06-30", day)
    asked = {"policy": "ours", "limits": "water"}
    assert strict_causes(**asked) == [cause] and issue(**asked).number and guardband.verify(register=True).ok


@pytest.mark.parametrize(("dates", "is_told"), [("", True), (JULY, True), ('valid_from: "2026-07-02"\n', False)])
def test_approving_an_edition_names_the_reports_that_it_reaches_back_over(quick, cli, dates, is_told):
    approve(*FILES, "town")
    issue(contract="town", number="R/1")
    second_edition("water", dates)
    sealed = cli("seal", "water", "--by", BY)
    assert (sealed.status, "R/1" in sealed.err) == (0, is_told)


def test_an_edition_does_not_come_back_in_silence_when_its_successor_ends():
    second_edition("water", 'valid_from: "2026-01-01"\nvalid_until: "2026-06-30"\n')
    decisions = guardband.evaluate("results.csv", policy="ours", limits="water")
    assert [(each.verdict, "list_not_in_force" in each.notes) for each in decisions] == [
        ("fail", False),
        ("pass", True),
    ]


def test_a_draft_that_a_bare_id_means_is_told():
    approve("water")
    second_edition("water", dates="")
    assert "judged by the draft water@2" in " ".join(
        guardband.evaluate("results.csv", policy="ours", limits="water").notices
    )


def test_a_contract_outside_its_folder_can_be_approved(quick):
    approve(*FILES, str(write("loose.yaml", edited(CONTRACT, "town", "loose"))))
    assert strict_causes(contract="loose.yaml") == []
