"""The cost of large documents: a workbook against the least that one can cost, and a PDF's memory and time.

    documents.py [--workbook ROWS] [--pdf ROWS] [--rounds N]

It ends with status 1 if a target is missed. The targets are for the default sizes.
"""

import argparse
import statistics
import sys
import tempfile
from pathlib import Path

from baselines import make
from processes import GUARDBAND, measure

MOST_WORKBOOK_RATIO, MOST_PDF_MEGABYTES, MOST_PDF_GROWTH = 1.5, 500, 1.25
# 19 formatted cells a row, and nothing else.
BARE_WORKBOOK = """
import sys, xlsxwriter
with xlsxwriter.Workbook(sys.argv[2], {"constant_memory": True}) as book:
    sheet = book.add_worksheet()
    wrapped, figure = book.add_format({"text_wrap": True}), book.add_format({"num_format": "0.00"})
    for row in range(int(sys.argv[1])):
        for column in range(19):
            if column % 2:
                sheet.write_number(row, column, row / 100, figure)
            else:
                sheet.write_string(row, column, "x" * (250 if column == 16 else 10) + str(row), wrapped)
"""


def evaluate(folder, rows, extension):
    source = folder / f"{rows}.csv"
    if not source.exists():
        make(rows, str(source))
    run = measure(*GUARDBAND, "evaluate", source, "--policy", "guard-band-four-state", "-o", folder / f"r.{extension}")
    assert run.status == 0, run.output
    return run


def workbook(folder, rows, rounds):
    """In pairs, so that a busy machine slows both sides alike."""
    pairs = [
        (evaluate(folder, rows, "xlsx"), measure(sys.executable, "-c", BARE_WORKBOOK, rows, folder / "bare.xlsx"))
        for _ in range(rounds)
    ]
    assert all(bare.status == 0 for _, bare in pairs)
    ratio = statistics.median(ours.seconds / bare.seconds for ours, bare in pairs)
    seconds = statistics.median(ours.seconds for ours, _ in pairs)
    print(f"XLSX of {rows} results: {seconds:.1f} s, {pairs[0][0].megabytes:.0f} MB, {ratio:.2f} times a bare workbook")
    return ratio <= MOST_WORKBOOK_RATIO


def pdf(folder, rows):
    """The memory is that of the largest process. One part is set at a time."""
    half, whole = (evaluate(folder, count, "pdf") for count in (rows // 2, rows))
    growth = whole.seconds / half.seconds / 2
    print(f"PDF of {rows} results: {whole.seconds:.1f} s, {whole.megabytes:.0f} MB")
    print(f"  a result takes {growth:.2f} times as long as in a PDF of {rows // 2}")
    return whole.megabytes <= MOST_PDF_MEGABYTES and growth <= MOST_PDF_GROWTH


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--workbook", type=int, default=20_000, help="0 leaves it out")
    parser.add_argument("--pdf", type=int, default=5000, help="0 leaves it out")
    parser.add_argument("--rounds", type=int, default=5)
    given = parser.parse_args()
    with tempfile.TemporaryDirectory() as name:
        met = [
            not given.workbook or workbook(Path(name), given.workbook, given.rounds),
            not given.pdf or pdf(Path(name), given.pdf),
        ]
    return 0 if all(met) else 1


if __name__ == "__main__":
    sys.exit(main())
