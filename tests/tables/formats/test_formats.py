"""Every format gives the same grid for the same sheet."""

import io
from datetime import datetime
from pathlib import Path

import pytest
import xlsxwriter

from guardband import GuardbandError
from guardband.tables.formats import sheets
from guardband.tables.formats.files import grids_of
from guardband.tables.formats.grid import Merge, NumberCell, Struck, Unclear
from laboratory import ROOT, codes, judged, write
from spreadsheets import WRITERS, Styled, html, ods_of, packed, spreadsheetml, unpacked, xls, xlsx

every_format = pytest.mark.parametrize("book", WRITERS.values(), ids=WRITERS)


def grids(content):
    return grids_of(write("results.xls", content), "results.xls", [])


def rows(content):
    return [cells for _, cells in grids(content)[0].lines()]


def refused(content):
    with pytest.raises(GuardbandError) as error:
        [list(grid.lines()) for grid in grids(content)]
    return error.value


@every_format
def test_values_and_fonts(book):
    expected = [
        ("Żelazo <&>", "Żelazo <&>", str),
        (7, "7", NumberCell),
        ((0.5, "0.00"), "0.50", NumberCell),
        ((0.125, "0%"), "12.5%", NumberCell),
        (datetime(2026, 5, 7), "2026-05-07", str),
        (Styled(4, struck=True), "4", Struck),
        (Styled("Lead", struck=True), "Lead", Struck),
        ([Styled("2", struck=True), Styled("5", struck=True)], "25", Struck),
        ([Styled("25", struck=True), "10"], "~~25~~10", Unclear),
        ([Styled("m", font="Symbol"), "g/l"], "µg/l", str),
        ([Styled("£", font="Symbol"), " 5"], "≤ 5", str),
        (Styled("³ 5", font="Symbol"), "≥ 5", str),
        ("\uf06dg/l", "µg/l", str),
        (["250", Styled("3", raised=True)], "250³", str),
    ]
    [found] = rows(book({"A": [[cell for cell, _, _ in expected]]}))
    assert [(cell, type(cell)) for cell in found] == [(text, kind) for _, text, kind in expected]


@every_format
def test_a_number_is_whole_and_knows_what_was_shown(book):
    [[rounded, exact]] = rows(book({"A": [[(28 / 3, "0.0"), (9.3, "0.0")]]}))
    assert (rounded, rounded.shown, exact.shown) == ("9.33333333333333", "9.3", "")


@every_format
def test_merged_cells_are_told_and_filled_downwards(book):
    content = book({"A": [["S", "Lead", None, "Zinc"], [None, "x", "U", "x"]]}, merged=["A1:A2", "B1:C1"])
    assert rows(content) == [["S", "Lead", "", "Zinc"], ["S", "x", "U", "x"]]
    assert sorted(grids(content)[0].merges()) == [Merge(1, 1, 1, 2), Merge(1, 2, 0, 0)]


@pytest.mark.parametrize("book", [each for each in WRITERS.values() if each is not html])
def test_hidden_sheets_are_told(book):
    found = grids(book({"Old": [[1]], "New": [[2]]}, hidden=["Old"]))
    assert [(grid.sheet, grid.hidden) for grid in found] == [("Old", True), ("New", False)]


@every_format
@pytest.mark.parametrize("column", range(4))
def test_a_cell_struck_in_part_gives_no_verdict(book, column):
    row = ["1", "1", "mg/l", "50 mg/l"]
    row[column] = [Styled("2", struck=True), row[column]]
    [decision] = judged(book({"A": [["Result", "U", "Unit", "Limit"], row]}))
    assert decision.verdict == "error"


@every_format
def test_every_format_keeps_the_limit_on_cells(book, monkeypatch):
    content = book({"A": [[1] * 10] * 10})
    monkeypatch.setattr(sheets, "MOST_CELLS", 99)
    assert codes(refused(content)) == ["workbook_too_large"]


def ods_row(cells, attributes=""):
    return f'<table:table table:name="A"><table:table-row {attributes}>{cells}</table:table-row></table:table>'


@pytest.mark.parametrize(
    "content",
    [
        ods_of(ods_row('<table:table-cell table:number-columns-repeated="16384"><text:p>1</text:p></table:table-cell>', 'table:number-rows-repeated="1000000"')),
        spreadsheetml({"A": [[1]]}).replace(b'Index="1"', b'Index="999999999"'),
        spreadsheetml({"A": [[1]]}).replace(b'MergeDown="0"', b'MergeDown="999999999"'),
        b"<table><tr><td colspan=999999999>1</td></tr></table>",
        b"<table><tr><td>" * 1000,
    ],
    ids=range(5),
)  # fmt: skip
def test_a_few_bytes_cannot_ask_for_millions_of_cells(content):
    assert codes(refused(content)) == ["workbook_too_large"]


def test_xml_entities_are_not_expanded():
    members = unpacked(ods_of(ods_row("<table:table-cell><text:p>&a;</text:p></table:table-cell>")))
    members["content.xml"] = b'<!DOCTYPE x [<!ENTITY a "1">]>' + members["content.xml"]
    assert codes(refused(packed(members))) == ["bad_workbook"]


def with_formulas(*values):
    stream = io.BytesIO()
    with xlsxwriter.Workbook(stream) as book:
        sheet = book.add_worksheet()
        for column, value in enumerate(values):
            sheet.write_formula(0, column, "=Z1*2", None, value)
    return stream.getvalue()


def with_calculation(content, setting):
    members = unpacked(content)
    members["xl/workbook.xml"] = members["xl/workbook.xml"].replace(b'fullCalcOnLoad="1"', setting)
    return packed(members)


def test_a_formula_counts_only_with_a_calculated_value():
    content = with_formulas(0, 0.05)
    assert rows(content) == [["=Z1*2", "0.05"]]
    assert rows(with_calculation(content, b"")) == [["0", "0.05"]]
    assert rows(with_calculation(content, b'calcCompleted="0"')) == [["=Z1*2", "=Z1*2"]]


@pytest.mark.parametrize(
    "content",
    [
        ods_of(ods_row('<table:table-cell table:formula="of:=B1"/>')),
        spreadsheetml({"A": [[1]]}).replace(b'><Data ss:Type="Number">1</Data>', b' ss:Formula="=B1">'),
        b'<table><tr><td x:num x:fmla="=B1"></td></tr></table>',
    ],
    ids=["ods", "spreadsheetml", "html"],
)
def test_a_formula_without_its_value_is_not_an_empty_cell(content):
    assert rows(content) == [["=B1"]]


@pytest.mark.parametrize(
    ("look", "told"),
    [
        ({"font_strikeout": True}, 1),
        ({"num_format": '"<"0.00'}, 1),
        ({"num_format": "[<1]0.00;0"}, 0),
        ({"bold": True}, 0),
    ],
)
def test_conditional_formatting_that_changes_a_meaning_is_told(look, told):
    with xlsxwriter.Workbook("r.xlsx") as book:
        book.add_worksheet().conditional_format(
            "A1", {"type": "cell", "criteria": "<", "value": 1, "format": book.add_format(look)}
        )
    grids_of(Path("r.xlsx"), "r.xlsx", notices := [])
    assert [notice.code for notice in notices] == ["conditional_formatting"] * told


def test_escaped_characters_of_xlsx():
    assert rows(xlsx({"A": [["A_x000D_\n1", ["x_x000D_", "y"], "_xD800_"]]})) == [["A\n1", "x\ny", "_xD800_"]]


@pytest.mark.parametrize("book", [xlsx, xls, spreadsheetml])
def test_durations_and_times_are_no_numbers(book):
    cells = [(1.5, "[h]:mm"), (0.0625, "[mm]"), (0.5, "h:mm"), (46149.5, "yyyy-mm-dd h:mm")]
    assert rows(book({"A": [cells]})) == [["36:00:00", "01:30:00", "12:00:00", "2026-05-07 12:00:00"]]


def test_ods_takes_a_style_from_the_column_and_leaves_comments_out():
    styles = (
        '<style:style style:name="old" style:family="table-cell"><style:text-properties style:text-line-through-style="solid"/></style:style>'
        '<style:style style:name="own" style:family="table-cell" style:parent-style-name="old"/>'
    )
    table = (
        '<table:table table:name="A"><table:table-column/><table:table-column table:default-cell-style-name="own"/>'
        '<table:table-row table:number-rows-repeated="2"><table:table-cell table:number-columns-repeated="3">'
        "<office:annotation><text:p>9</text:p></office:annotation><text:p>1<text:s/>a</text:p></table:table-cell>"
        '<table:table-cell office:value-type="time" office:time-value="PT36H30M00S"/></table:table-row></table:table>'
    )
    found = rows(ods_of(table, styles))
    assert found == [["1 a", "1 a", "1 a", "36:30:00"]] * 2
    assert [type(cell) for cell in found[1]] == [str, Struck, str, str]


@pytest.mark.parametrize(
    ("page", "expected"),
    [
        ("<TABLE><TR><TD>a<TD>b<TR><TD><0,05<TD>&nbsp;<TD><LOQ</TD></TABLE>", [["a", "b"], ["<0,05", "", "<LOQ"]]),
        ("<h1>Report\n 7</h1><table><tr><td>1<br>2</table><p>* note", [["Report 7"], ["1\n\n2"], ["* note"]]),
        ("<table><tr><td><table><tr><td>a<td>b<tr><td>1<td>2</table></table>", [["a", "b"], ["1", "2"]]),
        ("<table><td>a<td>b</tr><td>1<td>2</table>", [["a", "b"], ["1", "2"]]),
        ("<table><tr><td>a<td><table><tr><td>1</table><td>c</table>", [["a", "1", "c"]]),
        ("<table><tr><td>1<script>2</script><!-- 3 --></td></tr></table>", [["1"]]),
        ('<table><tr><td sdval="1234">1,234<td sdval="0.004">&lt;0,01<td x:num="0.504">0,5</table>', [["1,234", "<0,01", "0.504"]]),
        ("<style><!-- td.old, .x {text-decoration: line-through} --></style><table><tr><td><span class=x>2</span>1</table>", [["~~2~~1"]]),
    ],
)  # fmt: skip
def test_html_as_programs_write_it(page, expected):
    assert rows(page) == expected


@pytest.mark.parametrize(
    ("declared", "encoding"),
    [("windows-1250", "cp1250"), ("iso-8859-2", "iso-8859-2"), ("windows-1250", "utf-8"), ("utf-8", "cp1250"), ("x", "utf-16")],
)  # fmt: skip
def test_the_encoding_of_a_page(declared, encoding):
    page = f'<meta charset="{declared}"><table><tr><td>Miedź, stężenie śr.</table>'
    assert rows(page.encode(encoding)) == [["Miedź, stężenie śr."]]


def test_a_page_that_was_cut_off_is_refused():
    assert codes(refused("<table><tr><td>Result<td>Limit<tr><td>0.5<td>1")) == ["cut_off"]


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (b"%PDF-1.7\n1 0 obj\n", "PDF document"),
        (packed({"[Content_Types].xml": "", "word/document.xml": ""}), "word processor"),
        (packed({"mimetype": "application/vnd.oasis.opendocument.text"}), "word processor"),
        (b"\xd0\xcf\x11\xe0" + "WordDocument\0".encode("utf-16-le"), "word processor"),
        (b"\xd0\xcf\x11\xe0" + "EncryptedPackage\0".encode("utf-16-le"), "password"),
        (packed({"[Content_Types].xml": "", "xl/workbook.bin": ""}), "XLSB"),
        (packed({"results.csv": ""}), "archive"),
        ((ROOT / "tests/fixtures/records/1.0.0-noise.zip").read_bytes(), "guardband verify"),
        ('<?xml version="1.0"?><results/>', "XML file"),
        ("<results>\n<result>1</result></results>".encode("utf-16"), "XML file"),
        ('[{"result": 1}]', "JSON"),
        ("<html><body>Session expired</body></html>", "no table"),
        (b"\x89PNG\r\n", "picture"),
        (b"\x01\x02\x03\x00\x05\x06\x07\x08\x09", "neither text nor a workbook"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_other_files_are_named_for_what_they_are(content, words):
    error = refused(content)
    assert codes(error) == ["not_a_table"] and words in str(error) and error.text("pl") != str(error)


@pytest.mark.parametrize("first", ["<LOQ means below", "<Report>", "[mg/l]", "{1}", "PK"])
def test_text_is_not_taken_for_markup(first):
    assert grids(f"{first};x\nResult;Limit\n1;2\n")[0].separator == ";"


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16", "utf-16-be", "utf-32"])
@pytest.mark.parametrize(("end", "unended"), [("", True), ("\n", False), ("\r", False), ("\r\n\x1a", False)])
def test_text_tells_whether_its_last_line_is_ended(encoding, end, unended):
    assert grids(f"Result;Limit\n1;2{end}".encode(encoding))[0].unended == unended
