"""A contract under which reports were issued: what may still change, and what is told."""

import pytest

import guardband
from issued import BY, approve, quick_documents
from laboratory import codes, edit, judged, write
from printed_text import missing, text_of

LIMITS = """\
format: 1
id: water
edition: "1"
title: Water
limits:
  - {parameter: Iron, limit: "200", unit: µg/l}
  - {parameter: Manganese, limit: "50", unit: µg/l}
"""
CONTRACT = """\
format: 1
id: town
client: Town
reference: U/1
valid_until: "2026-12-31"
specification: water@1
rules:
  - policy: simple-acceptance@1
amendments:
  - from: "2026-07-01"
    rules:
      - policy: guard-band-binary@1
"""
MARCH = "sample,date,parameter,result,uncertainty,unit\nA,2026-03-10,Iron,190,30,µg/l\n"
UNDATED = "sample,parameter,result,uncertainty,unit\nB,Iron,190,30,µg/l\n"
PATH = "contracts/town.yaml"


@pytest.fixture(autouse=True)
def town(folder):
    write("specifications/water.yaml", LIMITS)
    write(PATH, CONTRACT)
    approve("simple-acceptance@1", "guard-band-binary@1", "water", "town")


@pytest.fixture
def issued(monkeypatch):
    quick_documents(monkeypatch)
    issue(number="R/1")


def issue(content=MARCH, **options):
    return guardband.issue(write("results.csv", content), contract="town", by=BY, **options)


def strict_causes(content=MARCH, **options):
    try:
        issue(content, strict=True, accept=["layout_unconfirmed", "already_reported"], **options)
    except guardband.GuardbandError as error:
        return codes(error)
    return []


@pytest.mark.parametrize(
    "change",
    [
        ("2026-12-31", "2027-12-31"),
        ("guard-band-binary@1", "simple-acceptance@1"),
        ("2026-07-01", "2026-03-11"),
        ("rules:", "details: {client_address: 1 High Street}\nrules:"),
    ],
    ids=["extended", "unused amendment", "date after the results", "address"],
)
def test_what_no_report_rests_on_may_change_and_is_approved_again(issued, change):
    edit(PATH, *change)
    assert codes(guardband.check("town")) == ["changed_since_approval"] and strict_causes() == ["contract_unapproved"]
    approve("town")
    assert guardband.check("contracts").problems == () and strict_causes() == []


@pytest.mark.parametrize("change", [("simple-acceptance@1", "guard-band-binary@1"), ("client: Town", "client: City")])
def test_terms_rewritten_by_hand_are_told_with_their_reports_and_not_approved(issued, cli, change):
    edit(PATH, *change)
    assert "were issued under: R/1" in " ".join(cli("check").out.split())
    assert "terms_rewritten" in strict_causes() and cli("seal", "town", "--by", BY).status == 2
    assert any("R/1" in notice and "no longer has the terms" in notice for notice in issue().notices)


def test_a_back_dated_amendment_is_told_with_its_reports(issued, cli):
    issue(MARCH.replace("03-10", "02-10").replace("A,", "B,"), number="R/2")
    edit(PATH, "2026-07-01", "2026-03-01")
    [moved] = [each for each in guardband.check().problems if each.code == "terms_moved"]
    assert "under: R/1." in moved.text("en") and "terms_moved" in strict_causes()
    sealed = cli("seal", "town", "--by", BY)
    assert sealed.status == 0 and "R/1" in sealed.err
    issue(amends="R/1", reason="The amendment applies")
    assert guardband.check("town").problems == ()


@pytest.mark.parametrize(
    ("deciding", "policy"),
    [("sampled_on", "simple-acceptance"), ("received_on", "guard-band-binary"), ("tested_on", None)],
)
def test_the_contract_says_which_date_decides(deciding, policy):
    write(PATH, f"{CONTRACT}deciding_date: {deciding}\n")
    content = "Sample,Date sampled,Date received,Date tested,Parameter,Result,U,Unit\nA,2026-06-30,2026-07-01,2027-01-02,Iron,190,30,µg/l\n"
    evaluation = guardband.evaluate(write("results.csv", content), contract="town")
    evaluation.save(record="record.zip")
    assert [(each.policy, "date_assumed" in each.notes) for each in evaluation] == [(policy, False)]
    assert guardband.verify("record.zip").ok


def test_another_date_never_stands_in_for_the_one_that_decides():
    write(PATH, f"{CONTRACT}deciding_date: received_on\n".replace("2026-12-31", "2999-12-31"))
    [decision] = judged(MARCH, contract="town")
    assert decision.policy == "guard-band-binary" and "date_assumed" in decision.notes


def test_a_file_with_no_dates_is_noted_where_the_date_chooses(monkeypatch):
    quick_documents(monkeypatch)
    edit(PATH, "2026-12-31", "2999-12-31")
    approve("town")
    assert "date_assumed" in judged(UNDATED, contract="town")[0].notes and strict_causes(UNDATED) == ["date_assumed"]
    assert strict_causes(UNDATED, date="2026-03-10") == [] and "lacks the date" in " ".join(issue(UNDATED).notices)
    assert guardband.verify(register=True).ok
    write(PATH, CONTRACT.partition("amendments")[0].replace("2026-12-31", "2999-12-31"))
    assert "date_assumed" not in judged(UNDATED, contract="town")[0].notes


def test_results_outside_the_contract_stop_a_strict_report(monkeypatch):
    quick_documents(monkeypatch)
    assert strict_causes(MARCH.replace("2026", "2027")) == ["contract_not_in_force"]


@pytest.mark.parametrize(
    ("when", "has_limits", "causes"),
    [
        ("{}", True, ["exception_takes_all"]),
        ('{parameter: "iron,manganese"}', True, ["exception_unmatched"]),
        ('{parameter: "iron,manganese"}', False, ["exception_unmatched"]),
        ("{parameter: Fe}", True, ["exception_unmatched"]),
        ("{parameter: Irom}", True, ["exception_unmatched"]),
        ("{parameter: Irons}", False, ["exception_unmatched"]),
        ('{columns: {sample: "A; B"}}', True, ["exception_unmatched"]),
        ("{parameter: Manganese}", True, []),
        ("{parameter: Manganese}", False, []),
        ("{columns: {sample: B}}", True, []),
    ],
)
def test_an_exception_that_cannot_do_what_it_seems_to_is_a_doubt(monkeypatch, when, has_limits, causes):
    quick_documents(monkeypatch)
    edit(PATH, "rules:\n", f"rules:\n  - {{when: {when}, policy: guard-band-binary@1}}\n")
    edit(PATH, "specification: water@1\n", "specification: water@1\n" * has_limits)
    approve("town")
    content = MARCH.replace("unit", "unit,limit").replace("µg/l", "µg/l,200")
    assert strict_causes(content, requirement="Permit 7") == causes
    assert len(guardband.evaluate("results.csv", contract="town").notices) == len(causes)


def test_other_limits_than_the_contracts_need_accepting_and_the_report_says_so():
    other = write("specifications/other.yaml", LIMITS.replace("id: water", "id: other").replace("200", "300"))
    approve(str(other))
    assert strict_causes(limits="other") == ["limits_not_agreed"]
    assert not missing(
        f"register/000001/{issue(limits='other').document}", "The limits are not those that the contract names."
    )
    assert strict_causes(limits="water") == [] and "not those" not in text_of(
        next(other.parent.parent.glob("register/000002/*.pdf")).as_posix()
    )


def test_a_rows_own_limit_for_a_parameter_that_the_contracts_list_lacks_is_another_limit():
    content = MARCH.replace("unit", "unit,limit").replace("µg/l", "µg/l,") + "A,2026-03-10,Zinc,1,1,µg/l,9\n"
    assert strict_causes(content, requirement="Permit 7") == ["limits_not_agreed"]
    guardband.evaluate("results.csv", contract="town").save("report.html")
    assert not missing("report.html", "the limits are not those that the contract names: Zinc.")
