"""The product side by side with its baselines, as ratios in one run. For Linux; takes about a quarter of an hour.

python tests/benchmarks/speed.py [ROWS]
"""

import csv
import importlib.util
import itertools
import math
import os
import statistics
import sys
import tempfile
import time
from pathlib import Path

import baselines
from processes import GUARDBAND, measure

ROUNDS = 7
LONG_ROUNDS = 5
SUNCAL_ROWS = 5000


def done(*command, statuses=(0,)):
    measured = measure(*command)
    if measured.status not in statuses:
        sys.exit(measured.output)
    return measured


def side_by_side(commands, rounds):
    """Each round runs every command once, so that a busy moment slows them alike."""
    return dict(
        zip(
            commands,
            zip(*([done(*command) for command in commands.values()] for _ in range(rounds)), strict=True),
            strict=True,
        )
    )


def spread(ratios):
    return f"{statistics.median(ratios):.2f} (from {min(ratios):.2f} to {max(ratios):.2f})"


def ratio(runs, others):
    return spread([run.seconds / other.seconds for run, other in zip(runs, others, strict=True)])


def seconds(runs):
    return statistics.median(run.seconds for run in runs)


def evaluate(name, output="out.csv"):
    return [*GUARDBAND, "evaluate", name, "--policy", "guard-band-four-state", "--lang", "en", "-o", output]


def against_suncal(count):
    if importlib.util.find_spec("suncal") is None:
        return "not measured: install the extra [bench]"
    from scipy import stats
    from suncal.risk.risk import specific_risk

    with open("out.csv", encoding="utf-8-sig", newline="") as file:
        rows = list(itertools.islice(csv.DictReader(file), SUNCAL_ROWS))
    ratios = []
    for _ in range(ROUNDS):
        ours = done(*evaluate("rows.csv")).seconds / count
        start = time.perf_counter()
        outside = [
            specific_risk(
                stats.norm(float(row["result"]), float(row["uncertainty"]) / 2), -math.inf, float(row["limit"])
            ).total
            for row in rows
        ]
        ratios.append((time.perf_counter() - start) / len(rows) / ours)
    gap = max(
        abs(float(row["risk"]) - (risk if row["verdict"].endswith("pass") else 1 - risk))
        for row, risk in zip(rows, outside, strict=True)
    )
    return f"{spread(ratios)} times as fast; risks differ by at most {gap:.0e}"


def with_sums():
    """Every sample has ten results, of which nine are members of its two sums."""
    head = "format: 1\nid: sums\nedition: 1\ntitle: Sums\nlimits:\n"
    limits = "".join(
        f'  - {{parameter: {name}, limit: "{limit}", unit: {unit}}}\n' for name, unit, limit, _ in baselines.PARAMETERS
    )
    sums = (
        '  - {parameter: Aniony, sum_of: [Azotany, Azotyny, Chlorki, Fluorki, Siarczany], limit: "500", unit: mg/l}\n'
        '  - {parameter: Metale, sum_of: [Mangan, Żelazo, Glin, Ołów], limit: "400", unit: µg/l}\n'
    )
    Path("plain.yaml").write_text(head + limits, encoding="utf-8")
    Path("sums.yaml").write_text(head + limits + sums, encoding="utf-8")
    runs = side_by_side(
        {name: [*evaluate("rows.csv"), "--limits", f"{name}.yaml"] for name in ("sums", "plain")}, LONG_ROUNDS
    )
    peaks = {name: max(run.megabytes for run in each) for name, each in runs.items()}
    return f"{ratio(runs['sums'], runs['plain'])} times the time; {peaks['sums']:.0f} MB against {peaks['plain']:.0f}"


def main(rows):
    baselines.make(rows, "rows.csv")
    baselines.make(rows * 10, "more.csv")
    by_hand = {name: [sys.executable, baselines.__file__, name, "rows.csv", "hand.csv"] for name in ("jinja", "plain")}
    one_core = ["taskset", "--cpu-list", str(min(os.sched_getaffinity(0))), *evaluate("rows.csv")]
    runs = side_by_side({"ours": evaluate("rows.csv"), **by_hand, "one core": one_core}, ROUNDS)
    ours = seconds(runs["ours"])
    print(f"evaluate, {rows} rows, {len(os.sched_getaffinity(0))} cores: {ours:.1f} s, {rows / ours:.0f} rows a second")
    for name in by_hand:
        print(f"  time over the {name} baseline's: {ratio(runs['ours'], runs[name])}")
        print(f"    on one core: {ratio(runs['one core'], runs[name])}")
    runs = side_by_side({"rows": evaluate("rows.csv"), "more": evaluate("more.csv", "more-out.csv")}, LONG_ROUNDS)
    peaks = " to ".join(f"{max(run.megabytes for run in each):.0f}" for each in runs.values())
    print(f"ten times the rows: {ratio(runs['more'], runs['rows'])} times the time; peak memory from {peaks} MB")
    print(f"two sums a sample: {with_sums()}")
    one = [
        *GUARDBAND,
        "decide",
        "--policy",
        "guard-band-four-state",
        "--result",
        "47.5",
        "--uncertainty",
        "5",
        "--limit",
        "50",
    ]
    runs = side_by_side({"ours": one, "imports": [sys.executable, "-c", "import click, yaml, jinja2, jsonschema"]}, 31)
    print(
        f"one decide: {seconds(runs['ours']):.2f} s; time over the bare imports': {ratio(runs['ours'], runs['imports'])}"
    )
    print(f"check on all shipped policies: {done(*GUARDBAND, 'check').seconds:.1f} s")

    import guardband

    def comparing(pair):
        start = time.perf_counter()
        guardband.diff(*pair)
        return time.perf_counter() - start

    latest = {item.id: item.reference for item in guardband.list_workspace()}
    slowest = max(itertools.combinations(latest.values(), 2), key=comparing)
    print(
        f"slowest diff of any two shipped ({' '.join(slowest)}): {done(*GUARDBAND, 'diff', *slowest, statuses=(1,)).seconds:.1f} s"
    )
    print(f"against suncal's specific_risk: {against_suncal(rows)}")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        os.chdir(folder)
        main(int(sys.argv[1]) if sys.argv[1:] else 300_000)
        os.chdir(Path(folder).parent)
