"""How the processor time of everyday work grows with its size, as ratios in one run. For Linux; takes about ten minutes.

python tests/benchmarks/growth.py [tables] [lists] [workspace] [register]

The last two also run release 1.1.0, which is taken from the repository's history.
"""

import os
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from processes import GUARDBAND
from speed import done, spread

ROOT = Path(__file__).resolve().parents[2]
ROUNDS = 3
RELEASE = "ef47ee8"
POLICY = ("--policy", "simple-acceptance@1")
OWN_POLICY = """\
format: 1
id: rule-{number}
edition: "1"
title: Rule {number}
limits: [upper, lower, two-sided]
let: {{w: 1.{number} * U}}
zones:
  - {{outcome: meets, verdict: pass, until: {{inside: w, edge: included}}}}
  - {{outcome: does_not_meet, verdict: fail}}
wording: general@1
"""
CONTRACT = """\
format: 1
id: client-{number}
client: Client {number}
reference: "{number}"
specification: limits-{number}@1
rules:
  - policy: rule-{number}@1
"""
ISSUE_REPORTS = """\
import sys, pathlib, guardband
guardband.seal("rule-0@1", approver="Quality manager", workspace=sys.argv[1])
for number in range(int(sys.argv[2])):
    rows = "".join(f"S{number},P{at},{(number + at) % 60},3,mg/l\\n" for at in range(20))
    (path := pathlib.Path("job.csv")).write_text("sample,parameter,result,uncertainty,unit\\n" + rows)
    guardband.issue(path, contract="client-0", by="Quality manager", workspace=sys.argv[1])
"""


def write(name, text):
    Path(name).parent.mkdir(parents=True, exist_ok=True)
    Path(name).write_text(text, encoding="utf-8")
    return name


def specification(name, entries, edition=1):
    lines = "".join(f"  - {{{entry}}}\n" for entry in entries)
    return f'format: 1\nid: {name}\nedition: "{edition}"\ntitle: Limits\nlimits:\n{lines}'


def compare(label, ours, other, less=None):
    """Prints the time of `ours`, and its ratio to that of `other`. The time of `less` is first taken from both."""
    ratios, times = [], []
    for _ in range(ROUNDS):
        first, second, start = (
            done(*command, statuses=(0, 1)).processor_seconds if command else 0 for command in (ours, other, less)
        )
        ratios.append((first - start) / max(second - start, 0.01))
        times.append(first)
    print(f"{label}: {spread(ratios)}; {sorted(times)[ROUNDS // 2]:.1f} s", flush=True)


def ten_times(label, command_for, usual):
    commands = [[*GUARDBAND, *command_for(size)] for size in (usual * 10, usual, 1)]
    compare(f"{label}, {usual * 10} over {usual}, less start-up", *commands)


def crosstab(samples):
    head = "Parameter,Unit,Limit," + ",".join(f"W-{number}" for number in range(1, samples + 2))
    rows = (f"P{at},mg/l,50," + ",".join(f"{(at * n) % 60}.5" for n in range(samples + 1)) for at in range(40))
    return ["evaluate", write(f"crosstab-{samples}.csv", "\n".join([head, *rows])), *POLICY, "-o", "out.csv"]


def by_matrix(count, edition=1):
    """Ten parameters, each with a limit for every matrix."""
    limits = (
        f'parameter: P{at % 10}, limit: "{50 + edition * (at == 0)}", when: {{Matrix: M{at // 10}}}'
        for at in range(count)
    )
    return write(f"matrix-{count}-{edition}.yaml", specification("matrix", limits, edition))


def tables():
    ten_times("a crosstab of 40 parameters, samples", crosstab, 50)


def lists():
    ten_times("check, entries with when", lambda count: ["check", by_matrix(count)], 500)
    ten_times("diff, entries with when", lambda count: ["diff", by_matrix(count), by_matrix(count, 2)], 500)
    names = "".join(f"S,Unheard of {at},1\n" for at in range(40))
    rows = "".join(f"S{at},P{at % 10},1,M{at % 200}\n" for at in range(4000))
    for label, text, limits_of in (
        ("4000 rows by matrix", f"sample,parameter,result,Matrix\n{rows}", by_matrix),
        ("40 unknown names", f"sample,parameter,result\n{names}", by_name),
    ):
        whole, first = write("whole.csv", text), write("first.csv", "\n".join(text.splitlines()[:2]))
        for count in (2000, 10000):
            evaluate = [*GUARDBAND, "evaluate", *POLICY, "--limits", limits_of(count), "-o", "out.csv"]
            compare(f"{label} against {count} limits, over one row", [*evaluate, whole], [*evaluate, first])


def by_name(count):
    return write(
        f"names-{count}.yaml", specification("names", (f'parameter: Substance {at}, limit: "5"' for at in range(count)))
    )


def laboratory(name, count):
    """With `count` rules, lists of limits and contracts."""
    entries = [f'parameter: P{at}, limit: "50", unit: mg/l' for at in range(20)]
    for number in range(count):
        write(f"{name}/policies/rule-{number}/1.yaml", OWN_POLICY.format(number=number))
        write(f"{name}/specifications/limits-{number}/1.yaml", specification(f"limits-{number}", entries))
        write(f"{name}/contracts/client-{number}.yaml", CONTRACT.format(number=number))
    return name


def released(*arguments):
    if not Path("release").exists():
        subprocess.run(["git", "-C", ROOT, "archive", "-o", Path("release.tar").resolve(), RELEASE], check=True)
        shutil.unpack_archive("release.tar", "release")
    return [shutil.which("env"), f"PYTHONPATH={Path('release/engine').resolve()}", sys.executable, *arguments]


def workspace():
    large, small = (["--workspace", laboratory(f"of-{count}", count)] for count in (1000, 1))
    results = write("results.csv", "sample,parameter,result,uncertainty,unit\nS,P1,4,1,mg/l\n")
    for command in (
        ["decide", "--policy", "rule-0", "--result", "4", "--uncertainty", "1", "--limit", "50"],
        ["evaluate", results, "--contract", "client-0"],
    ):
        compare(
            f"{command[0]} among 1000 of each kind, over one", *([*GUARDBAND, *at, *command] for at in (large, small))
        )
    listing = ["--workspace", laboratory("of-200", 200), "list"]
    compare(
        "list of 200 of each kind, over release 1.1.0", [*GUARDBAND, *listing], released("-m", "guardband", *listing)
    )


def register():
    script = write("issue_reports.py", ISSUE_REPORTS)
    done(sys.executable, script, laboratory("ours", 1), 100)
    done(*released(script, laboratory("theirs", 1), 100))
    for name in ("ours", "theirs"):
        write(f"{name}/policies/rule-0/2.yaml", OWN_POLICY.format(number=0).replace('"1"', '"2"').replace("1.0", "2"))
    for command in (["verify", "--register"], ["diff", "rule-0@1", "rule-0@2", "--register"]):
        compare(
            f"{command[0]} --register, 100 reports, over release 1.1.0",
            [*GUARDBAND, "--workspace", "ours", *command],
            released("-m", "guardband", "--workspace", "theirs", *command),
        )


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        os.chdir(folder)
        for part in (tables, lists, workspace, register):
            if part.__name__ in sys.argv[1:] or not sys.argv[1:]:
                part()
        os.chdir(ROOT)
