"""Seeded fuzzing: a damaged file is read or refused, and never raises anything else."""

import random
import re
from contextlib import suppress
from datetime import datetime
from decimal import Decimal

import pytest

from guardband import GuardbandError
from guardband.tables.formats.cells import Style, cell_text
from guardband.tables.formats.files import grids_of
from guardband.tables.formats.grid import NumberCell
from laboratory import write
from spreadsheets import WRITERS, Styled, packed, unpacked

ROWS = [
    ["Próbka", "Wynik", "NDS"],
    ["A", (0.5, '"<"0.00'), [Styled("2", struck=True), "1"]],
    [None, datetime(2026, 1, 2), 5],
]
PIECES = [
    b"",
    b"<",
    b">",
    b'"',
    b"&",
    b"-1",
    b"0",
    b"99999999999",
    b"1e999",
    b"nan",
    b"\x00",
    b"\xff",
    b"</table>",
    b"<td>",
    b"<![",
    b"\n",
    b";",
]
TOKENS = [
    "0",
    "#",
    "?",
    ".",
    ",",
    ";",
    "%",
    "@",
    '"',
    '"<"',
    "\\",
    "-",
    "(",
    ")",
    "/",
    " ",
    "_",
    "*",
    "E+00",
    "General",
    "[Red]",
    "[<1]",
    "[>=0]",
    "[",
    "]",
    "[h]",
    "d",
]


def damaged(content, chance):
    if content.startswith(b"PK") and chance.random() < 0.9:
        members = unpacked(content)
        name = chance.choice([name for name in members if re.search("sheet|content|styles|workbook", name)])
        return packed(members | {name: damaged(members[name], chance)})
    if chance.random() < 0.5 and (values := list(re.finditer(rb'(?<==")[^"]*|(?<=>)[^<>]+(?=<)', content))):
        start, end = chance.choice(values).span()
    else:
        start = chance.randrange(len(content))
        end = start + chance.choice([0, 1, 2, 20, len(content)])
    return content[:start] + chance.choice(PIECES) + content[end:]


@pytest.mark.parametrize("kind", [*WRITERS, "csv"])
def test_a_damaged_file_is_read_or_refused(kind):
    whole = WRITERS[kind]({"A": ROWS}, merged=["A2:A3"]) if kind in WRITERS else 'Próbka;Wynik\n"A\n1";0,5\n'.encode()
    chance, read = random.Random(kind), 0
    for _ in range(60):
        with suppress(GuardbandError):
            for grid in grids_of(write("file", damaged(whole, chance)), "file", []):
                lines = list(grid.lines())
                assert all(isinstance(cell, str) for _, cells in lines for cell in cells)
                assert [number for number, _ in lines] == sorted({number for number, _ in lines})
                assert all(merge.top <= merge.bottom and merge.left <= merge.right for merge in grid.merges())
                read += 1
    assert read


def test_no_number_format_changes_a_number():
    """Whatever the format, a cell that reads as a bare number has its own digits, unless the format wrote some."""
    chance, numbers = random.Random(1), 0
    for _ in range(5000):
        code = "".join(chance.choices(TOKENS, k=chance.randint(1, 7)))
        value = chance.choice([0, 7, -7, 0.125, -0.125, 123456.5, 1e-30, 1e300])
        cell = cell_text(value, Style(code))
        assert cell and cell_text("x", Style(code))
        if type(cell) is NumberCell and re.fullmatch(r"-?[0-9]+(\.[0-9]+)?", cell) and not re.search(r'["\\-]', code):
            assert Decimal(cell) == Decimal(str(value)), code
            numbers += 1
    assert numbers > 100
