"""Lost, doubled and converted entries, a wrong clock, and reports that contradict earlier ones."""

import shutil
import time
from datetime import date, timedelta
from pathlib import Path
from types import SimpleNamespace

import pytest

import guardband
from guardband.records.register import Register, number_after
from guardband.records.register_verification import verify_report
from issued import BY, RESULTS, approve, issue, quick_documents, rewrite_entry
from laboratory import codes, edit, write
from printed_text import text_of


@pytest.fixture
def indexed(monkeypatch):
    """Three reports, all of them in the index."""
    quick_documents(monkeypatch)
    monkeypatch.setattr("guardband.records.register.INDEX_EVERY", 1)
    for number in ("A/1", "A/2", "A/3"):
        issue(number=number)
    assert len(guardband.register()) == 3


def strict_causes(content=RESULTS, **options):
    approve()
    try:
        issue(content, strict=True, accept="layout_unconfirmed", **options)
    except guardband.GuardbandError as error:
        return codes(error)
    return []


@pytest.mark.parametrize(("lost", "code"), [("000003", "newest_lost"), ("000002", "entry_missing")])
def test_nothing_is_issued_past_a_lost_entry_and_the_index_stays_as_evidence(indexed, lost, code):
    index = Path("register/index.jsonl").read_bytes()
    shutil.rmtree(f"register/{lost}")
    with pytest.raises(guardband.GuardbandError) as error:
        issue()
    assert codes(error) == [code] and not guardband.verify(register=True).ok
    assert Path("register/index.jsonl").read_bytes() == index


def test_a_reports_own_verification_does_not_trust_the_index(indexed):
    edit(Path("register/000001/entry.json"), BY, "Someone else")
    assert codes(verify_report(Register(Path()), guardband.register("A/1")[0])) == ["entry_altered"]


def test_the_intact_reports_can_be_looked_at_and_the_damaged_one_is_named(indexed):
    Path("register/index.jsonl").unlink()
    edit(Path("register/000002/entry.json"), BY, "Someone else")
    entries, [problem] = Register(Path()).readable()
    assert [each.number for each in entries] == ["A/1", "A/3"] and "report A/2" in problem.text("en")


def test_a_second_entry_in_one_folder_fails_verification(indexed):
    shutil.copy("register/000003/entry.json", "register/000003/entry-LAPTOP.json")
    assert codes(guardband.verify(register=True)) == ["second_entry"]


def test_git_is_told_to_keep_line_ends_and_converted_ones_are_named(monkeypatch):
    quick_documents(monkeypatch)
    write(".gitattributes", "*.png binary")
    issue()
    issue()
    assert Path(".gitattributes").read_text(encoding="utf-8") == "*.png binary\nregister/** -text\n"
    entry = Path("register/000001/entry.json")
    entry.write_bytes(entry.read_bytes().replace(b"\n", b"\r\n"))
    assert codes(guardband.verify(register=True)) == ["line_ends_converted"]


def test_a_clock_ahead_of_the_drives_does_not_delete_the_draft(monkeypatch):
    later = time.time() + 2 * 24 * 3600
    monkeypatch.setattr(time, "time", lambda: later)
    with Register(Path()).drafting() as draft:
        assert draft.is_dir()


def test_a_date_before_the_last_entrys_is_told(monkeypatch):
    quick_documents(monkeypatch)
    issue(samples="A1")
    rewrite_entry(1, date=(date.today() + timedelta(days=1)).isoformat())
    assert strict_causes(samples="B2") == ["date_goes_back"]


def test_numbers_start_again_at_the_turn_of_the_year():
    used = ["41/2026", "42/2026"]
    assert [number_after(used, "{number}/{year}", day) for day in (date(2026, 12, 31), date(2027, 1, 1))] == [
        "43/2026",
        "1/2027",
    ]


def test_a_second_valid_report_on_a_clients_sample_stops_a_strict_one(monkeypatch):
    quick_documents(monkeypatch)
    first = issue(client="Dairy", samples="A1")
    assert strict_causes(client="dairy") == ["already_reported"]
    assert strict_causes(client="Dairy Two") == strict_causes(client="Dairy", amends=first.number, reason="More") == []
    assert "already has a valid report" in " ".join(issue(client="Dairy", lang="en").notices)


def test_an_amendment_of_another_clients_report_is_a_doubt_and_prints_none_of_it():
    first, other = issue(client="Dairy"), RESULTS.replace("47.5", "12.3").replace("B2", "C3").replace("61.3", "9")
    asked = {"client": "Brewery", "amends": first.number, "reason": "Wrong client"}
    assert strict_causes(other, **asked) == ["amends_other_client"]
    text = text_of(f"register/000002/{issue(other, **asked).document}")
    assert "12.3" in text and [word for word in ("47.5", "61.3", "B2", "Dairy") if word in text] == []


def test_a_report_begun_on_new_years_eve_has_that_years_number_and_date(monkeypatch):
    quick_documents(monkeypatch)
    clock = SimpleNamespace(day=date(2026, 12, 31))
    calendar = SimpleNamespace(date=SimpleNamespace(today=lambda: clock.day))
    monkeypatch.setattr("guardband.records.issue.datetime", calendar)
    append = Register.append

    def at_midnight(*arguments):
        clock.day = date(2027, 1, 1)
        return append(*arguments)

    monkeypatch.setattr(Register, "append", at_midnight)
    assert [(each.number, each.date) for each in (issue(), issue())] == [
        ("1/2026", date(2026, 12, 31)),
        ("1/2027", date(2027, 1, 1)),
    ]


def test_a_report_that_another_computer_issues_meanwhile_is_noticed(monkeypatch):
    """Both have passed the gate before either is in the register."""
    quick_documents(monkeypatch)
    append = Register.append

    def after_the_other(*arguments):
        monkeypatch.setattr(Register, "append", append)
        issue(client="Dairy")
        return append(*arguments)

    monkeypatch.setattr(Register, "append", after_the_other)
    assert strict_causes(client="Dairy") == ["already_reported"] and len(guardband.register()) == 1
