import csv
import io
import zipfile
from datetime import date, timedelta
from pathlib import Path

import pytest

import guardband
from guardband import GuardbandError
from guardband.records.register import number_after
from issued import ARGUMENTS, BY, RESULTS, issue, quick_documents
from laboratory import codes, edited, our_policy, write

YEAR = date.today().year
LETTERHEAD = "templates/reports/1/letterhead.yaml"


@pytest.fixture(autouse=True)
def quick(monkeypatch):
    quick_documents(monkeypatch)


def refused(content=RESULTS, **options):
    before = guardband.register()
    with pytest.raises(GuardbandError) as error:
        issue(content, **options)
    assert guardband.register() == before and not list(Path().glob("register/.*"))
    return codes(error)


@pytest.mark.parametrize(
    ("pattern", "used", "expected"),
    [
        ("{number}/{year}", [], "1/2027"),
        ("{number}/{year}", ["9/2027", "10/2027", "55/2026", "X"], "11/2027"),
        ("SB/{number:4}/{month}.{yy}", ["sb/0041/03.27", "SB/0077/02.27"], "SB/0042/03.27"),
        ("Ł {year}{number:02}", ["Ł 202799"], "Ł 2027100"),
        ("{number}", ["007"], "8"),
    ],
)
def test_a_number_follows_the_highest_of_its_series(pattern, used, expected):
    assert number_after(used, pattern, date(2027, 3, 5)) == expected


@pytest.mark.parametrize("pattern", ["{year}", "{number}/{number}", "{number}/{rok}", "{number.real}"])
def test_a_faulty_pattern_is_refused(pattern):
    write(LETTERHEAD, f'format: 1\nnumbering: "{pattern}"')
    assert refused() == ["bad_pattern"]


def test_no_number_is_used_twice_even_after_a_withdrawal():
    write(LETTERHEAD, 'format: 1\nnumbering: "SB/{number:3}/{year}"')
    assert [issue().number, issue(number=f"SB/117/{YEAR}").number] == [f"SB/001/{YEAR}", f"SB/117/{YEAR}"]
    guardband.withdraw(f"SB/117/{YEAR}", by=BY, reason="Wrong sample")
    assert refused(number=f" sb/117/{YEAR} ") == ["number_used"]
    assert issue().number == f"SB/118/{YEAR}"


@pytest.mark.parametrize("number", ["con", "AUX.1", "../../x", "C:\\a|b?", "Żółć 7.", "1/2", "1_2"])
def test_any_number_gives_files_that_windows_takes(number):
    issue(number=number)
    (document,) = Path("register/000001").glob("*.pdf")
    assert document.name.startswith("report-") and not set(document.name) & set('<>:"/\\|?* ')
    assert guardband.reprint(number) == document.read_bytes()


def test_all_causes_are_told_at_once_and_nothing_is_written(cli):
    our_policy()
    write("r.csv", edited(RESULTS, "64", "6x4") + "B2,Lead,12*,1,µg/l,10\n")
    run = cli("issue", "r.csv", "--policy", "ours", "--by", " ", "--reason", "Typo", "--format", "json")
    found = {cause["code"]: (cause["acceptable"], cause["rows"]) for cause in run.json["causes"]}
    assert run.status == 2 and found == {
        "text_missing": (False, []),
        "amends_with_reason": (False, []),
        "unreadable_row": (False, [3]),
        "policy_unsealed": (False, []),
        "limit_without_source": (False, [2, 4, 5]),
        "result_flagged": (True, [5]),
    }
    assert "--accept result_flagged" in run.err and "6x4" in run.err and not Path("register").exists()


def test_only_a_doubt_can_be_accepted_and_that_is_kept_with_the_name():
    assert refused(edited(RESULTS, "64", "6x4"), accept=["unreadable_row"]) == ["unreadable_row"]
    assert refused(edited(RESULTS, "64", "64*"), accept=["unit_assumed"]) == ["result_flagged"]
    issue(edited(RESULTS, "64", "64*"), accept=["unit_assumed", "result_flagged"])
    ((accepted,),) = (report.accepted for report in guardband.register())
    assert (accepted["code"], accepted["by"]) == ("result_flagged", BY) and "Rows: 3." in accepted["text"]


def test_other_samples_do_not_stop_a_report_but_a_row_of_no_sample_does():
    assert issue(edited(RESULTS, "61.3", "6x"), samples="A1").samples == ["A1"]
    assert guardband.verify(register=True).decisions == 2
    assert refused(RESULTS + ",Lead,1,0.1,µg/l,10\n", samples="A1") == ["row_without_sample"]
    assert refused(samples="A2") == ["no_such_sample"]


def test_listed_signatories_alone_authorise():
    write(LETTERHEAD, f"format: 1\nsignatories:\n- name: {BY}\n- {{name: Expert, statements: false, opinions: true}}")
    opinion = {"content": edited(RESULTS, "64,10", "<5,"), "settings": {"opinions": True}}
    assert refused(by="Expert") == ["not_for_statements"]
    assert refused(**opinion) == ["not_for_opinions"]
    assert (issue(**opinion, opinions_by="Expert").opinions_by, issue().opinions_by) == ("Expert", "")


def test_an_amendment_replaces_the_original_and_keeps_to_its_samples():
    first = issue(samples="A1", client="Dairy")
    original = guardband.reprint(first.number)
    second = issue(edited(RESULTS, "47.5", "52.5"), amends=first.number, reason="A typing error")
    assert (second.samples, second.client, second.amends) == (["A1"], "Dairy", first.number)
    assert [(each.status, each.replaced_by) for each in guardband.register()] == [
        ("replaced", second.number),
        ("valid", ""),
    ]
    assert guardband.reprint(first.number) == original
    assert refused(amends=first.number, reason="Again") == ["already_replaced"]
    assert refused(amends="99", reason="Again") == ["no_report"]


def test_a_withdrawal_is_an_entry_of_its_own(cli):
    issue(number="7")
    kept = {path: path.read_bytes() for path in Path("register").rglob("*.*")}
    assert cli("withdraw", "7", "--by", BY, "--reason", "").status == 2
    assert cli("withdraw", "7", "--by", BY, "--reason", "Mixed-up bottles").status == 0
    (report,) = cli("register", "--format", "json").json
    assert (report["status"], report["withdrawal"]["reason"]) == ("withdrawn", "Mixed-up bottles")
    assert all(path.read_bytes() == content for path, content in kept.items())
    assert cli("withdraw", "7", "--by", BY, "--reason", "Again").status == 2
    assert refused(amends="7", reason="Again") == ["already_withdrawn"]
    assert "Mixed-up bottles" in cli("register", "7", "-o", "copy.pdf").err
    assert guardband.verify(register=True).entries == 2


@pytest.mark.parametrize(
    ("search", "numbers"),
    [
        ((), "1 2 3"),
        (("--sample", "a1"), "1 3"),
        (("--sample", "A"), ""),
        (("--client", "wodociagi"), "2"),
        (("--policy", "zpd-3"), "2"),
        (("--policy", "simple-acceptance@1", "--sample", "B2"), "3"),
        (("--policy", "simple-acceptance@11"), ""),
        (("--from", date.today(), "--to", date.today()), "1 2 3"),
        (("--from", date.today() + timedelta(1)), ""),
        (("--to", date.today() - timedelta(1)), ""),
    ],
)
def test_a_search(cli, search, numbers):
    issue(number="1", samples="A1")
    issue(number="2", samples="B2", client="Wodociągi Miejskie", policy="zpd-3@1")
    issue(number="3")
    assert [each["number"] for each in cli("register", *search, "--format", "json").json] == numbers.split()


def test_the_list_as_csv_holds_no_formula(cli):
    issue(number="1", client="=1+1")
    (row,) = csv.DictReader(io.StringIO(cli("register", "--format", "csv").out))
    assert (row["client"], row["samples"], row["status"]) == ("'=1+1", "A1 | B2", "valid")


def test_a_reprint_is_the_stored_file_or_nothing(cli):
    issued = cli("issue", write("r.csv", RESULTS), *ARGUMENTS, "--format", "json").json
    number, document = issued["number"], Path(issued["document"])
    assert [cli("register", number, "-o", name).status for name in ("a.pdf", "a.zip", "a.html", document)] == [
        0,
        0,
        2,
        2,
    ]
    assert Path("a.pdf").read_bytes() == document.read_bytes()
    assert guardband.verify("a.zip", digest=issued["digest"]).ok
    write(document, "changed")
    assert cli("register", number, "-o", "b.pdf").status == 2 and not Path("b.pdf").exists()


@pytest.mark.skipif("sys.platform == 'win32'", reason="Such a file cannot exist there.")
def test_no_member_of_a_record_bears_a_device_name():
    our_policy("id: ours", "id: con", 'edition: "1"', "edition: nul")
    guardband.evaluate(write("aux.csv", RESULTS), policy="con").save(record="record.zip")
    names = zipfile.ZipFile("record.zip").namelist()
    assert {"input/_aux.csv", "policies/_con/_nul.yaml"} <= set(names) and guardband.verify("record.zip").ok


@pytest.mark.skipif("sys.platform == 'win32'", reason="A fault here would write to a device.")
@pytest.mark.parametrize("name", ["aux.csv", "COM1.json", "Nul .csv", "prn/out.csv"])
def test_no_output_bears_a_device_name(name):
    with pytest.raises(GuardbandError) as error:
        guardband.evaluate(write("r.csv", RESULTS), policy="rss").save(name)
    assert codes(error) == ["device_name"] and [path.name for path in Path().iterdir()] == ["r.csv"]


def test_an_output_that_is_open_elsewhere_is_told_so(cli, monkeypatch):
    def denied(self, target):
        raise PermissionError(13, "Access is denied")

    write("out.csv", "earlier")
    monkeypatch.setattr(Path, "replace", denied)
    run = cli("evaluate", write("r.csv", RESULTS), "--policy", "rss", "-o", "out.csv")
    assert run.status == 2 and "open in Excel" in run.err
    assert {path.name for path in Path().iterdir()} == {"r.csv", "out.csv"} and Path("out.csv").read_text() == "earlier"
