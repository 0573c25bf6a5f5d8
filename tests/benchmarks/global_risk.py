"""Guard bands for a global risk at 200 different points, beside suncal. Needs the `bench` extra.

python tests/benchmarks/global_risk.py [POINTS]

guardband's time is that of a whole `evaluate`: loading the policy, reading the file, solving, and wording each
statement. suncal's is that of solving and of the two risks. Imports are left out of both.
"""

import random
import sys
import tempfile
import time
from pathlib import Path

from scipy import stats
from suncal.risk import guardband as suncal_guardband
from suncal.risk import risk

import guardband

TARGET, IN_TOLERANCE = 0.01, 0.8
LEAST_RATIO, LARGEST_DIFFERENCE = 10, 1e-5


def make_points(count, seed):
    """Half-widths and expanded uncertainties, at ratios from 1.2 to 4, where a guard band is needed."""
    rng = random.Random(seed)
    halves = [round(rng.uniform(0.5, 2), 3) for _ in range(count)]
    return [(half, round(half / rng.uniform(1.2, 4), 5)) for half in halves]


def by_guardband(points, folder):
    file = folder / "points.csv"
    file.write_text("result,uncertainty,limit\n" + "".join(f"0.0,{U},-{half}..{half}\n" for half, U in points))
    settings = {"target": str(TARGET), "in_tolerance": str(IN_TOLERANCE)}
    decisions = guardband.evaluate(file, policy="global-risk", settings=settings, decimal_mark="point")
    return [[each.values[name] for name in ("w", "false_accept", "false_reject")] for each in decisions]


def by_suncal(points, folder):
    answers = []
    for half, expanded in points:
        items, error = stats.norm(0, half / stats.norm.ppf((1 + IN_TOLERANCE) / 2)), stats.norm(0, expanded / 2)
        band = max(0, suncal_guardband.target(items, error, -half, half, TARGET))
        answers.append([band, *(each(items, error, -half, half, band, band) for each in (risk.PFA, risk.PFR))])
    return answers


def timed(solve, points):
    with tempfile.TemporaryDirectory() as folder:
        solve(make_points(2, seed=0), Path(folder))
        start = time.process_time()
        answers = solve(points, Path(folder))
        return time.process_time() - start, answers


def main(count):
    points = make_points(count, seed=1)
    (ours, found), (theirs, expected) = timed(by_guardband, points), timed(by_suncal, points)
    pairs = (pair for row in zip(found, expected, strict=True) for pair in zip(*row, strict=True))
    difference = max(abs(one - other) for one, other in pairs)
    print(f"guardband {1000 * ours / count:.2f} ms a point, suncal {1000 * theirs / count:.1f} ms")
    print(f"{theirs / ours:.1f} times faster; largest difference {difference:.1e}")
    return 0 if theirs / ours >= LEAST_RATIO and difference <= LARGEST_DIFFERENCE else 1


if __name__ == "__main__":
    sys.exit(main(int(sys.argv[1]) if sys.argv[1:] else 200))
