import errno
import itertools
import json
import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import guardband
from guardband import GuardbandError
from guardband.records import register as keeping
from guardband.reports.output import Output
from issued import ARGUMENTS, BY, RESULTS, digest, issue, quick_documents, rewrite_entry, rewrite_record
from laboratory import codes, edit, write

FIRST, SECOND, THIRD = (Path("register", f"00000{position}") for position in (1, 2, 3))


@pytest.fixture
def three(monkeypatch):
    quick_documents(monkeypatch)
    return [issue(number=number) for number in "123"]


def numbers():
    return [report.number for report in guardband.register()]


def swap():
    FIRST.rename("held")
    SECOND.rename(FIRST)
    Path("held").rename(SECOND)


def close_the_gap():
    shutil.rmtree(SECOND)
    THIRD.rename(SECOND)


def forge_a_verdict():
    def change(members):
        members["decisions.jsonl"] = members["decisions.jsonl"].replace(b'"fail"', b'"pass"')

    record = THIRD / "record.zip"
    noted = rewrite_record(record, record, change)
    files = json.loads((THIRD / "entry.json").read_bytes())["files"] | {"record.zip": digest(record.read_bytes())}
    rewrite_entry(3, digest=noted, files=files)


@pytest.mark.parametrize(
    ("harm", "found"),
    [
        (lambda: edit(SECOND / "entry.json", BY, "Another"), ["entry_altered"]),
        (lambda: edit(THIRD / "entry.json", BY, "Another"), ["entry_altered"]),
        (lambda: rewrite_entry(2, by="Another"), ["chain_broken"]),
        (lambda: rewrite_entry(3, number="1"), ["number_twice"]),
        (lambda: rewrite_entry(3, amends="9"), ["ends_nothing"]),
        (lambda: rewrite_entry(3, samples=["C3"]), ["in_report"]),
        (lambda: rewrite_entry(3, files={"../../results.csv": ""}), ["entry_unreadable"]),
        (lambda: rewrite_entry(3, format=99), ["later_format"]),
        (lambda: shutil.rmtree(FIRST), ["entries_missing"]),
        (lambda: shutil.rmtree(SECOND), ["entries_missing"]),
        (lambda: (THIRD / "entry.json").unlink(), ["entry_unreadable"]),
        (lambda: (SECOND / "report-2.pdf").unlink(), ["file_missing"]),
        (lambda: (SECOND / "record.zip").unlink(), ["file_missing"]),
        (lambda: shutil.copy(FIRST / "report-1.pdf", SECOND / "report-2.pdf"), ["file_altered"]),
        (lambda: write(SECOND / "record.zip", "PK"), ["file_altered", "in_report"]),
        (lambda: THIRD.rename("register/000003 (conflict)"), ["entry_outside"]),
        (swap, ["entry_moved", "entry_moved"]),
        (close_the_gap, ["entry_moved"]),
        (forge_a_verdict, ["in_report"]),
    ],
)
def test_harm_to_the_register_is_found(three, cli, harm, found):
    harm()
    assert codes(guardband.verify(register=True)) == found
    assert cli("verify", "--register", "--lang", "pl").status == 1


def test_nothing_is_added_to_a_broken_chain(three):
    shutil.rmtree(SECOND)
    with pytest.raises(GuardbandError) as error:
        issue()
    assert codes(error) == ["entry_missing"] and sorted(os.listdir("register")) == ["000001", "000003"]


def test_the_loss_of_the_newest_entry_shows_only_against_a_noted_digest(three):
    newest = guardband.verify(register=True).digest
    assert newest == digest((THIRD / "entry.json").read_bytes())
    shutil.rmtree(THIRD)
    noted = (None, three[1].entry_digest, three[1].digest, newest, "")
    assert [guardband.verify(register=True, digest=each).ok for each in noted] == [True, True, True, False, False]


def test_a_copy_is_a_register_by_itself(three):
    shutil.copytree("register", "elsewhere/register", copy_function=shutil.copyfile)
    write("elsewhere/register/000001/Thumbs.db", "")
    write("elsewhere/register/000001/signed.pdf", "")
    found = guardband.verify(register=True, workspace="elsewhere")
    assert (found.ok, found.reports, found.decisions) == (True, 3, 9)
    assert [Path(each.place.file).name for each in found.warnings] == ["signed.pdf"]


def test_the_index_is_only_derived(three, monkeypatch):
    monkeypatch.setattr(keeping, "INDEX_EVERY", 2)
    index, expected = Path("register", keeping.INDEX), guardband.register()
    made = index.read_bytes()
    assert guardband.register() == expected
    for spoilt in (b"", made[:-20], made.replace(b'"number":"2"', b'"number":"9"'), b"\xff\n[]"):
        write(index, spoilt)
        assert guardband.register() == expected and index.read_bytes() == made
    # An older backup is put back, and goes on otherwise.
    shutil.rmtree(THIRD)
    index.unlink()
    issue(number="other")
    write(index, made)
    assert numbers() == ["1", "2", "other"]


def test_an_index_that_was_forged_is_found(three, monkeypatch):
    monkeypatch.setattr(keeping, "INDEX_EVERY", 2)
    guardband.register()
    index = Path("register", keeping.INDEX)
    content = index.read_bytes().partition(b"\n")[2].replace(b'"A1"', b'"Z9"', 1)
    write(index, f'"{digest(content)}"\n'.encode() + content)
    assert codes(guardband.verify(register=True)) == ["index_wrong"]


def test_four_processes_at_once_get_four_numbers_and_one_chain():
    command = [sys.executable, "-m", "guardband", "issue", write("r.csv", RESULTS), *ARGUMENTS, "--format", "json"]
    processes = [subprocess.Popen(command, stdout=subprocess.PIPE) for _ in range(4)]
    given = sorted(json.loads(process.communicate()[0])["number"] for process in processes)
    assert [number.partition("/")[0] for number in given] == ["1", "2", "3", "4"] and numbers() == given
    assert guardband.verify(register=True).ok and len(os.listdir("register")) == 4


@pytest.mark.parametrize(
    ("rival", "own", "outcome"),
    [
        ({}, {}, None),
        ({"number": "7"}, {"number": "7"}, "number_used"),
        ({"amends": "1", "reason": "First"}, {"amends": "1", "reason": "Second"}, "already_replaced"),
    ],
)
def test_a_rival_that_comes_in_while_the_document_is_being_set(three, monkeypatch, rival, own, outcome):
    plain = Output.write

    def overtaken(self, name, file):
        monkeypatch.setattr(Output, "write", plain)
        issue(**rival)
        plain(self, name, file)

    monkeypatch.setattr(Output, "write", overtaken)
    try:
        report = issue(**own)
        assert outcome is None and report.number.startswith("2/")
        assert f"number='{report.number}'".encode() in guardband.reprint(report.number)
    except GuardbandError as error:
        assert codes(error) == [outcome]
    found = guardband.verify(register=True)
    assert found.ok and not found.warnings and found.reports == (4 if outcome else 5)


def die():
    os._exit(9)


def fill_the_disk():
    raise OSError(errno.ENOSPC, "No space left on device")


def issue_until(step, mishap):
    """In a process of its own, which meets the mishap at its `step`-th change to the disk. Returns its status."""
    if child := os.fork():
        return os.waitstatus_to_exitcode(os.waitpid(child, 0)[1])
    steps, status = itertools.count(), 1
    try:

        def stepping(call):
            return lambda *given, **named: mishap() if next(steps) == step else call(*given, **named)

        for name in ("mkdir", "fsync", "replace", "rename", "unlink"):
            setattr(os, name, stepping(getattr(os, name)))
        guardband.issue("results.csv", policy="rss@1", requirement="Standard", by=BY)
        status = 0 if next(steps) > step else 3
    except GuardbandError:
        status = 2
    finally:
        os._exit(status)


@pytest.mark.skipif(not hasattr(os, "fork"), reason="It forks.")
@pytest.mark.parametrize("mishap", [die, fill_the_disk])
def test_a_mishap_at_any_step_leaves_the_register_whole(monkeypatch, mishap):
    quick_documents(monkeypatch)
    issue()
    outcomes = set()
    for step in itertools.count():
        shutil.rmtree(SECOND, ignore_errors=True)
        status = issue_until(step, mishap)
        outcomes.add((status, len(numbers()) - 1))
        assert guardband.verify(register=True).ok
        if status == 3:
            break
    assert step > 10 and outcomes == ({(9, 0), (9, 1), (3, 1)} if mishap is die else {(2, 0), (0, 1), (3, 1)})
    assert bool(list(Path("register").glob(".*"))) == (mishap is die)


def test_what_a_dead_run_left_is_swept_away_a_day_later(three):
    old, fresh = (write(f"register/.unfinished-{name}/report-4.pdf", "").parent for name in "ab")
    os.utime(old, (0, 0))
    issue()
    assert list(Path("register").glob(".*")) == [fresh]
