"""What each format owes its reader: Word's styles, an archival PDF of any length, and a workbook that prints."""

import re
from pathlib import Path

import docx
import openpyxl
import pytest
from docx.enum.style import WD_STYLE_TYPE
from docx.shared import Mm, Pt
from pypdf import PdfReader

import guardband
from guardband import GuardbandError
from laboratory import codes, our_policy, write
from printed_text import missing, pages_of, text_of

HEAD = "sample,parameter,result,uncertainty,unit,limit,requirement\n"
ROWS = "S,Lead,4.0,1.0,µg/l,10,R\nS,Odour,acceptable,,,,\n"
LETTERHEAD = "templates/reports/1/letterhead.yaml"


def saved(rows, name, policy="wsse-guard-band@2", **options):
    evaluation = guardband.evaluate(write("r.csv", HEAD + rows), policy=policy, **options)
    evaluation.save(name)
    return evaluation


def test_a_word_document_has_real_tables_and_named_styles():
    saved(ROWS, "r.docx", lang="pl")
    document = docx.Document("r.docx")
    table = document.tables[1]
    assert [[cell.text for cell in row.cells] for row in table.rows][:2] == [
        ["Parametr", "Wynik", "Niepewność", "Jednostka", "Wartość graniczna", "Ocena"],
        ["Lead", "4,0", "± 1,0", "µg/l", "≤ 10", "zgodny\xa0a)"],
    ]
    assert table.style.name == "Annex Results" and table.rows[0]._tr.xpath("w:trPr/w:tblHeader")
    styles = {paragraph.text.split()[0]: paragraph.style.name for paragraph in document.paragraphs}
    assert (styles["Załącznik"], styles["Próbka:"], styles["Wniosek."]) == ("Title", "Heading 1", "Annex Conclusion")
    assert round(document.sections[0].page_width.mm) == 210 and "NUMPAGES" in document.sections[0].footer._element.xml


def test_a_word_document_is_written_on_the_laboratorys_own_letterhead():
    our_policy()
    write(LETTERHEAD, "format: 1\nword_file: paper.docx\n")
    paper = docx.Document()
    section = paper.sections[0]
    section.different_first_page_header_footer, section.left_margin = True, Mm(45)
    section.first_page_header.paragraphs[0].text = "Our laboratory"
    paper.styles.add_style("Annex Statement", WD_STYLE_TYPE.PARAGRAPH).font.size = Pt(13)
    paper.styles["Title"].delete()
    paper.add_paragraph("Form 7")
    paper.save("templates/reports/1/paper.docx")
    saved(ROWS, "r.docx", "ours")
    document = docx.Document("r.docx")
    section, mark = document.sections[0], "WORKING COPY, not issued · DRAFT: the decision rule has not been approved"
    assert [each.text for each in section.first_page_header.paragraphs] == ["Our laboratory", mark]
    assert section.header.paragraphs[-1].text == mark and document.styles["Annex Statement"].font.size == Pt(13)
    assert [each.style.name for each in document.paragraphs[:2]] == ["Normal", "Title"]
    room = section.page_width - section.left_margin - section.right_margin
    assert sum(column.width for column in document.tables[1].columns) == pytest.approx(room, rel=0.01)


@pytest.mark.parametrize("content", [b"not a document", b"PK\x05\x06" + bytes(18)])
def test_a_letterhead_that_is_no_word_document_is_refused(content):
    write(LETTERHEAD, "format: 1\nword_file: paper.docx\n")
    write("templates/reports/1/paper.docx", content)
    with pytest.raises(GuardbandError) as error:
        saved(ROWS, "r.docx")
    assert codes(error) == ["bad_word_file"] and "paper.docx" in str(error.value) and not Path("r.docx").exists()


@pytest.mark.parametrize("name", ["r.docx", "r.xlsx", "r.pdf"])
def test_control_characters_spoil_no_document(name):
    saved("S\x01,Le\x0bad\x1b,1,1,,5,R\n", name)
    assert not missing(name, "S\ufffd")


def is_archival(name):
    root = PdfReader(name).root_object
    return "/OutputIntents" in root and b"<pdfaid:part>2<" in root["/Metadata"].get_data()


def test_a_pdf_is_archival():
    assert saved(ROWS, "r.pdf").warnings == [] and is_archival("r.pdf")


@pytest.mark.parametrize("part", [330_000, 800])
def test_a_character_that_no_font_has_gives_an_ordinary_pdf_and_a_warning(monkeypatch, part):
    monkeypatch.setattr("guardband.reports.render.pdf.PART", part)
    named, warning = saved(ROWS + "T,\U0010fffd,1,1,,5,R\n", "r.pdf").warnings
    assert "U+10FFFD" in named and "not PDF/A" in warning and not is_archival("r.pdf")


@pytest.mark.parametrize("samples", [1, 6])
def test_a_pdf_set_in_parts_reads_as_one(monkeypatch, samples):
    our_policy()
    rows = "".join(f"S{n % samples},P{n}x,{n},1,mg/l,30,R\n" for n in range(36))
    saved(rows, "whole.pdf", "ours")
    monkeypatch.setattr("guardband.reports.render.pdf.PART", 6000)
    saved(rows, "parts.pdf", "ours")
    pages = pages_of("parts.pdf")
    assert len(pages) > len(pages_of("whole.pdf")) and is_archival("parts.pdf")
    for number, text in enumerate(pages, 1):
        assert re.findall(r"Page \d+ of \d+", text) == [f"Page {number} of {len(pages)}"] and text.count("DRAFT") == 1
    repeated = re.compile(
        "ParameterResultUncertaintyUnitLimitVerdictDiagram|WORKINGCOPY,notissued·DRAFT:thedecisionrulehasnotbeenapproved"
    )
    assert repeated.sub("", text_of("parts.pdf")) == repeated.sub("", text_of("whole.pdf"))


def test_a_workbook_prints_one_page_wide_with_its_header():
    saved(ROWS, "r.xlsx")
    book = openpyxl.load_workbook("r.xlsx")
    for sheet in book:
        assert sheet.sheet_properties.pageSetUpPr.fitToPage and sheet.page_setup.fitToHeight == 0
        assert sheet.page_setup.fitToWidth in (None, 1)
    assert book.active.print_title_rows == "$1:$1"


@pytest.mark.parametrize("letter", ["x", "\U0001f600"])
def test_a_cell_that_is_too_long_says_so(letter):
    file = write("r.csv", f"result,limit,requirement,Remark\n1,5,R,{letter * 40_000}\n2,5,R,{'y' * 32_767}\n")
    evaluation = guardband.evaluate(file, policy="zpd-1@1")
    evaluation.save("r.xlsx")
    sheet = openpyxl.load_workbook("r.xlsx").active
    cut, [warning] = sheet["T2"].value, evaluation.warnings
    assert len(cut.encode("utf-16-le")) <= 2 * 32_767 and f"[{40_000 - cut.rindex('…')} more characters" in cut
    assert ": T2." in warning and sheet["T3"].value == "y" * 32_767
