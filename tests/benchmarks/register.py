"""A large register, and a large record, as ratios in one run. For Linux; takes about five minutes.

python tests/benchmarks/register.py [REPORTS [ROWS]]
"""

import os
import shutil
import sys
import tempfile
from dataclasses import replace
from pathlib import Path
from unittest.mock import patch

import baselines
from processes import GUARDBAND
from speed import ROUNDS, done, evaluate, ratio, seconds, side_by_side

from guardband.records.register import INDEX, INDEX_EVERY, Register
from guardband.records.register_entry import read_entry, write_entry

EXAMPLES = Path(__file__).resolve().parents[2] / "examples"


def inside(workspace, *arguments):
    return [*GUARDBAND, "--workspace", workspace, *arguments]


def issue(workspace):
    options = ("--contract", "bottler", "--sample", "W/101", "--by", "Quality manager")
    return inside(workspace, "issue", EXAMPLES / "drinking-water.csv", *options)


def fill(register, first, last):
    """A sound chain of entries, each with its own number, client and samples, and with links to one report's files."""
    entry = read_entry(register.folder_of(first - 1))
    for position in range(first, last + 1):
        folder = register.folder_of(position)
        folder.mkdir()
        for name in entry.files:
            os.link(register.folder_of(1) / name, folder / name)
        entry = replace(
            entry,
            number=f"{position}/{entry.date.year}",
            client=f"Wodociągi {position % 200}",
            samples=[f"Próbka {position}/{part}" for part in range(3)],
            position=position,
            previous=entry.entry_digest,
        )
        with patch("os.fsync"):
            entry = replace(entry, entry_digest=write_entry(entry, folder))


def records(rows):
    baselines.make(rows, "rows.csv")
    plain, recorded, verified = [], [], []
    for _ in range(ROUNDS):
        Path("rows.zip").unlink(missing_ok=True)
        plain.append(done(*evaluate("rows.csv")))
        recorded.append(done(*evaluate("rows.csv"), "--record", "rows.zip"))
        verified.append(done(*GUARDBAND, "verify", "rows.zip"))
    print(f"evaluate --record, {rows} rows: {seconds(recorded):.1f} s; over the same without: {ratio(recorded, plain)}")
    print(f"verify: {seconds(verified):.1f} s; over evaluate's: {ratio(verified, plain)}")


def reports(count):
    for name in ("empty", "full"):
        shutil.copytree(EXAMPLES, name)
    done(*issue("full"))
    register, indexed = Register(Path("full")), count - INDEX_EVERY + ROUNDS + 1
    fill(register, 2, indexed)
    print(
        f"making {INDEX} anew from {indexed} entries: {done(*inside('full', 'register', '1/x'), statuses=(2,)).seconds:.1f} s"
    )
    # The worst case: the index is as far behind as it ever gets.
    fill(register, indexed + 1, count)
    searches = {
        "by sample": inside("full", "register", "--sample", f"Próbka {count // 2}/1"),
        "by client": inside("full", "register", "--client", "wodociągi 117"),
        "by policy, finding all, as JSON": inside("full", "register", "--policy", "zpd-3@1", "--format", "json"),
        "by policy, finding all, as a table": inside("full", "register", "--policy", "zpd-3@1"),
    }
    runs = side_by_side({"list": inside("full", "list"), **searches}, ROUNDS)
    for name in searches:
        print(
            f"search {name}, {count} reports: {seconds(runs[name]):.2f} s; over list's: {ratio(runs[name], runs['list'])}"
        )
    full, empty = [], []
    for _ in range(ROUNDS):
        shutil.rmtree("empty/register", ignore_errors=True)
        empty.append(done(*issue("empty")))
        full.append(done(*issue("full")))
    print(f"issue, {count} reports: {seconds(full):.2f} s; over an empty register's: {ratio(full, empty)}")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        os.chdir(folder)
        reports(int(sys.argv[1]) if sys.argv[1:] else 10_000)
        records(int(sys.argv[2]) if sys.argv[2:] else 300_000)
        os.chdir(Path(folder).parent)
