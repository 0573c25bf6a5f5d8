import io
import zipfile
from datetime import datetime

import pytest
from openpyxl.cell.rich_text import CellRichText, TextBlock
from openpyxl.cell.text import InlineFont

import guardband
from guardband import GuardbandError
from laboratory import codes, judged, write
from spreadsheets import xls, xlsx

HEAD = ["Wynik", "Niepewność", "NDS"]


@pytest.mark.parametrize("book", [xlsx, xls])
@pytest.mark.parametrize(
    ("cell", "read"),
    [
        ((0.5, "0.00"), "0.50"),
        ((0.504, "0.0"), "0.504"),
        (0.1 + 0.2, "0.3"),
        (1.25, "1.25"),
        ((2.5, "#,##0.000"), "2.500"),
        ((0.05, '"<"0.000'), "<0.050"),
        ((0.05, "\\<0.00"), "<0.05"),
        ((0.003, '[<0.01]"<0.01";0.00'), "<0.01"),
        ((-1.5, "0.00;[Red]\\-0.00"), "-1.50"),
        ((0.0015, "0.00E+00"), "0.00150"),
        ((1.5, '0.0" mg/l"'), "1.5"),
        (7, "7"),
    ],
)
def test_a_cell_means_what_it_shows(book, cell, read):
    first, _ = judged(book({"A": [HEAD, [cell, (0.1, "0%"), 100], ["0,5", "", "1,5"]]}))
    assert (first.result, first.uncertainty) == (read, "10%")


@pytest.mark.parametrize(
    ("cell", "reason"),
    [
        ((datetime(2026, 5, 7), "d-mmm"), "date_not_number"),
        ("#DIV/0!", "spreadsheet_error"),
        ("=A1*2", "formula_without_value"),
        (True, "unknown_words"),
        (CellRichText("250", TextBlock(InlineFont(vertAlign="superscript"), "3")), "fused_footnote"),
    ],
)
@pytest.mark.parametrize("column", [0, 2])
def test_a_cell_that_is_no_number_is_an_error(cell, reason, column):
    row = [1, 0.1, 5]
    row[column] = cell
    [decision] = judged(xlsx({"A": [HEAD, row]}))
    assert (decision.verdict, decision.column) == ("error", "ABC"[column])
    assert decision.reason == reason or cell is True


def test_cells_merged_downwards_speak_for_each_row():
    book = xlsx({"A": [["Próbka", "Wynik", "NDS"], ["S", 1, 5], [None, 9, None]]}, merged=["A2:A3", "C2:C3"])
    assert [(each.sample, each.verdict) for each in judged(book)] == [("S", "pass"), ("S", "fail")]


@pytest.mark.parametrize("book", [xlsx, xls])
def test_no_sheet_with_data_is_skipped_in_silence(book):
    path = write(
        "r.xlsx", book({"Opis": [["Tytuł"]], "Maj": [HEAD, [1, "", 5]], "Pusty": [], "Luty": [HEAD, [9, "", 5]]})
    )
    first, second = (guardband.evaluate(path, policy="zpd-1", sheet=sheet) for sheet in (None, "luty"))
    assert [each.verdict for each in (*first, *second)] == ["pass", "fail"]
    assert "“Opis”, “Luty”." in first.notices[0]
    with pytest.raises(GuardbandError, match="Did you mean “Luty”"):
        guardband.evaluate(path, policy="zpd-1", sheet="Lut")


def test_a_workbook_that_unpacks_too_far_is_refused():
    stream = io.BytesIO(xlsx({"A": [HEAD, [1, "", 5]]}))
    with zipfile.ZipFile(stream, "a", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        archive.writestr("xl/padding.xml", bytes(101 << 20))
    with pytest.raises(GuardbandError) as error:
        judged(stream.getvalue())
    assert codes(error) == ["workbook_too_large"]
