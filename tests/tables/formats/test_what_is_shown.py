"""A cell means what a spreadsheet or a browser shows."""

import io
import zipfile

import pytest
import xlwt

from guardband import GuardbandError
from laboratory import codes
from small_tables import brief, evaluated


def page(cell, head="", rows=""):
    table = f"<tr><th>Sample<th>Result<th>Limit</tr><tr><td>A</td>{cell}<td>10</td></tr>{rows}"
    return f"<html><head>{head}</head><body><table>{table}</table></body></html>"


@pytest.mark.parametrize(
    ("cell", "style", "result"),
    [
        pytest.param('<td><i style="visibility:hidden">1</i>5</td>', "", "5", id="invisible text"),
        pytest.param('<td><i class="a">1</i>5</td>', "td > i.a {display: none}", "5", id="hidden by a rule"),
        pytest.param(
            '<td><i class="a">1</i>5</td>',
            "i.a {display: inline} i {display: none}",
            "15",
            id="shown by a stronger rule",
        ),
        pytest.param("<td><i>1</i>5</td>", "@media print {i {display: none}}", "15", id="hidden only in print"),
        pytest.param("<td hidden>99</td><td>5</td>", "", "5", id="a hidden cell takes no room"),
        pytest.param("<td>1<!-- 0 -->5</td>", "", "15", id="a comment"),
    ],
)
def test_a_page_is_read_as_a_browser_shows_it(cell, style, result):
    assert [each.result for each in evaluated(page(cell, f"<style>{style}</style>"))] == [result]


@pytest.mark.parametrize(
    ("cell", "style"),
    [
        ('<td><i style="font-size:0">1</i>5</td>', ""),
        ('<td><i style="opacity: 0.0">1</i>5</td>', ""),
        ('<td class="b">20</td>', '.b::before {content: "<"}'),
        ("<td><i>1</i>5</td>", "@media (max-width: 600px) {i {display: none}}"),
    ],
)
def test_a_style_that_may_hide_or_add_text_makes_an_error(cell, style):
    (decision,) = evaluated(page(cell, f"<style>{style}</style>"), lang="en")
    assert decision.verdict == "error" and "may hide, strike or add text" in decision.statement


def test_a_hiding_rule_whose_selector_is_not_understood_stops_the_job():
    with pytest.raises(GuardbandError) as error:
        evaluated(page("<td>5</td>", "<style>td:odd-one {display: none}</style>"))
    assert codes(error) == ["unknown_selector"]


def test_an_end_tag_br_breaks_the_line():
    assert [each.verdict for each in evaluated(page("<td>1</br>5</td>"))] == ["error"]


def test_a_hidden_row_is_left_out_and_told():
    evaluation = evaluated(page("<td>5</td>", rows='<tr style="display:none"><td>B<td>50<td>10</tr>'), lang="en")
    assert brief(evaluation) == "p" and "Rows that a browser does not show were left out: 1." in evaluation.notices


def test_a_rowspan_of_zero_ends_with_its_group_of_rows():
    first = '<tbody><tr><td rowspan="0">A<td>1<td>10</tr><tr><td>2<td>10</tr></tbody>'
    text = f"<table><tr><th>Sample<th>Result<th>Limit</tr>{first}<tbody><tr><td>B<td>30<td>10</tr></tbody></table>"
    assert [(each.sample, each.result) for each in evaluated(text)] == [("A", "1"), ("A", "2"), ("B", "30")]


def test_a_value_under_a_merge_in_xls_is_not_there():
    book = xlwt.Workbook()
    sheet = book.add_sheet("S", cell_overwrite_ok=True)
    for row, cells in enumerate([["Sample", "Method", "Result", "Limit"], ["A", "ICP", 5, 10], ["B", "lost", 4, 10]]):
        for column, cell in enumerate(cells):
            sheet.write(row, column, cell)
    sheet.merged_ranges.append((2, 2, 1, 2))
    book.save(content := io.BytesIO())
    assert brief(evaluated(content.getvalue())) == "p result_missing"


def test_the_symbol_fonts_private_characters_in_csv():
    assert [each.unit for each in evaluated("Sample;Result;Unit;Limit ¶ A;5;\uf06dg/l;10")] == ["µg/l"]


def test_an_opendocument_file_with_a_password_is_told_as_such():
    with zipfile.ZipFile(content := io.BytesIO(), "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("META-INF/manifest.xml", "<manifest:encryption-data/>")
        archive.writestr("content.xml", bytes(range(256)))
    with pytest.raises(GuardbandError, match="password"):
        evaluated(content.getvalue())
