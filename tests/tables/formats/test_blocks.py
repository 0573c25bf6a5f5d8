"""However a file is cut into blocks, it has the rows that Python's own reader of CSV finds."""

import csv
import io
import random

import pytest

from guardband.tables.formats.delimited import text_grids
from guardband.tables.formats.row_blocks import CellBlock, TextBlock, Unsplit

CELLS = ["", "4,5", "Żelazo", "≤ 1"] * 10 + ["a;b", 'a 5" pipe', "two\nlines"]


@pytest.mark.parametrize("seed", range(20))
def test_blocks_of_any_size_hold_the_files_rows_from_any_row_on(tmp_path, seed):
    chance, text = random.Random(seed), io.StringIO()
    rows = [chance.choices(CELLS, k=chance.choice([3] * 9 + [2, 4])) for _ in range(60)]
    csv.writer(text, delimiter=";").writerows(rows)
    hint, first, size = seed % 2, chance.randint(1, 30), chance.randint(1, 9)
    (tmp_path / "rows.csv").write_bytes(("sep=;\r\n" * hint + text.getvalue()).encode())
    [grid] = text_grids(tmp_path / "rows.csv", "rows.csv", "utf-8", ";")
    blocks = list(grid.blocks(first, size))
    assert [line for block in blocks for line in block] == [
        line for line in enumerate(rows, 1 + hint) if line[0] >= first
    ]
    assert {len(block.rows) for block in blocks[:-1]} == {size}
    for block in blocks:
        own = [rows[number - 1 - hint] for number in block.rows]
        expected = list(zip(*own, strict=True)) if set(map(len, own)) == {3} else []
        assert list(map(tuple, block.columns(3) or ())) == expected


@pytest.mark.parametrize("texts", [["a;b", "c;d;e;f"], ["a;b;c;d", "e;f"], ["a;b;c;d;e;f;g"], ["a;b;c", ""]])
def test_a_long_line_does_not_make_up_for_a_short_one(texts):
    assert TextBlock(range(len(texts)), texts, ";").columns(3) is None


def test_a_line_with_broken_quotes_is_in_no_column():
    assert CellBlock([(1, ["4"]), (2, Unsplit(['"5']))]).columns(1) is None
