import re
from pathlib import Path
from xml.etree import ElementTree

import openpyxl
import pytest
from pypdf import PdfReader

import guardband
from guardband import GuardbandError
from guardband.judging.decision import trace_of
from guardband.reports.diagrams.zone_diagrams import FILLS, result_diagram
from laboratory import CATALOGUE, EXAMPLE_POLICIES, SOME_EDITIONS, codes, decide, edit, write
from printed_text import squeezed, text_of

HEAD = "sample,parameter,result,uncertainty,limit\n"


def document(rows, name="r.html", policy="wsse-guard-band"):
    guardband.evaluate(write("r.csv", HEAD + rows), policy=policy).save(name)
    return text_of(name)


VERDICTS = ("pass", "conditional_pass", "conditional_fail", "fail", "no_statement")
LABELS = {
    "en": dict(zip(VERDICTS, ("pass", "conditional pass", "conditional fail", "fail", "no statement"), strict=True)),
    "pl": dict(
        zip(
            VERDICTS,
            ("zgodny", "warunkowo zgodny", "warunkowo niezgodny", "niezgodny", "bez stwierdzenia"),
            strict=True,
        )
    ),
}


@pytest.mark.parametrize("lang", ["pl", "en"])
@pytest.mark.parametrize("name", EXAMPLE_POLICIES)
@pytest.mark.parametrize("output", ["r.html", "r.pdf"])
def test_the_annex_says_what_the_decisions_say(examples, output, name, lang):
    evaluation = guardband.evaluate(name, policy=EXAMPLE_POLICIES[name], lang=lang)
    digest = evaluation.save(output, record="record.zip")
    text, at = text_of(output), 0
    for decision in evaluation:
        label = LABELS[lang][decision.verdict]
        result = decision.result.replace(".", "," if lang == "pl" else ".")
        row = re.compile(
            rf"{re.escape(squeezed(decision.parameter))}([\d,]+\))?{re.escape(result)}.{{0,70}}?{re.escape(squeezed(label))}"
        ).search(text, at)
        assert row, decision
        at = row.end()
        letter = re.match(r"([a-z]+)\)", text[at:])[1]
        assert text.count(f"{letter})") >= 2 and decision.policy_digest[7:19] in text
    assert not re.search("[0-9a-f]{20}", text) and decision.policy not in text
    assert digest[7:19] in text and ("LaboratoriumPrzykładowe" if lang == "pl" else "ExampleLaboratory") in text


@pytest.mark.parametrize("name", EXAMPLE_POLICIES)
def test_the_workbook_says_what_the_decisions_say(examples, name):
    evaluation = guardband.evaluate(name, policy=EXAMPLE_POLICIES[name])
    evaluation.save("r.xlsx")
    results, rules = openpyxl.load_workbook("r.xlsx").worksheets
    for decision, row in zip(evaluation, results.iter_rows(min_row=2), strict=True):
        assert (row[0].value, row[1].value, row[17].value) == (decision.row, decision.sample, decision.statement)
        assert row[7].value.endswith(decision.verdict.replace("_", " ")) and row[7].fill.fgColor.rgb.endswith(
            FILLS[decision.verdict][1:].upper()
        )
        if re.fullmatch(r"[\d.]+", decision.result):
            assert (row[3].value, row[3].number_format) == (
                float(decision.result),
                re.sub(r"\d", "0", re.sub(r"^\d+", "0", decision.result)),
            )
    assert results.freeze_panes == "A2" and results.auto_filter.ref.endswith(str(len(evaluation) + 1))
    assert rules["G2"].value == decision.policy_digest


def test_a_workbooks_rows_are_tall_enough_for_their_text():
    write("r.csv", HEAD + "S,P,1,1,50\nS," + "long name " * 20 + ",acceptable,,50\n")
    guardband.evaluate("r.csv", policy="wsse-guard-band").save("r.xlsx")
    book = openpyxl.load_workbook("r.xlsx")
    assert book.worksheets[0]["D3"].alignment.wrap_text
    for sheet in book:
        for cell in (cell for row in sheet for cell in row if isinstance(cell.value, str) and cell.alignment.wrap_text):
            lines = len(cell.value) / sheet.column_dimensions[cell.column_letter].width
            assert sheet.row_dimensions[cell.row].height >= 15 * lines, cell.coordinate


def test_thirty_conforming_results_share_one_sentence_and_a_correction_keeps_its_own():
    text = document("".join(f"S,P{n},{n},1,50\n" for n in range(30)) + "S,X,49.5,1,50\nS,Y,49.4,1,50", policy="zpd-3")
    assert text.count("theresultconforms") == 1 and text.count("passa)") == 30
    assert "84.1%" in text and "88.5%" in text


@pytest.mark.parametrize(
    ("rows", "conclusion"),
    [
        (
            "",
            "The sample conforms to the requirements in the parameters tested.",
        ),
        (
            "S,B,4.5,1,5",
            "The sample conforms to the requirements only conditionally. Conditionally met: B. The other results that have a statement (1) meet",
        ),
        ("S,B,9,1,5\nS,C,x,1,5", "The sample does not conform to the requirements for: B."),
        (
            "S,B,x,1,5",
            "No conclusion is drawn on the sample as a whole. The results that have a statement (1 of 2) meet the requirements. Not covered, as the data could not be read: B.",
        ),
        (
            "S,B,1,,5",
            "The sample conforms to the requirements in the parameters that have a statement of conformity (1 of 2). No conclusion is drawn on the sample as a whole. Not covered, as there is no statement: B.",
        ),
        (
            "S,B,<1,1,5",
            "The sample conforms to the requirements in the parameters that have a statement of conformity (1 of 2). Opinion and interpretation: with the results outside the measuring range (1), in the laboratory's opinion the sample meets the requirements in all that was tested.",
        ),
        (
            ",B,9,1,5",
            "as a whole. The results that have a statement (1 of 1) meet the requirements. Rows of the results file that cannot be assigned to a sample, and may belong to this one: 3.",
        ),
        ('"S,B,9,1,5', "may belong to this one: 3."),
        ("S,A,9,1,5", "for: A (row 3). The other results"),
    ],
)
def test_a_conclusion_says_exactly_what_it_covers(rows, conclusion):
    text = document(f"S,A,1,1,5\n{rows}")
    assert squeezed(conclusion) in text
    assert ("Thesampleconforms" in text) == conclusion.startswith("The sample conforms")


def test_opinions_stand_apart_and_a_working_copy_has_no_line_to_sign():
    before, _, after = document("S,A,<1,1,5").partition("Opinionsandinterpretations")
    assert "Opinionandinterpretation.A" not in before and "Opinionandinterpretation.A" in after
    assert "authorised" not in (before + after).lower()


@pytest.mark.parametrize("sample", ["<b>x</b>", "=1+1", '#read("x")', "$a_b$ *c* @d \\n --"])
def test_a_users_text_is_printed_as_typed(sample):
    quoted = '"' + sample.replace('"', '""') + '"'
    for name in ("r.html", "r.pdf"):
        assert document(f"{quoted},{quoted},1,1,5", name).count(squeezed(sample)) >= 3
    guardband.evaluate("r.csv", policy="zpd-1").save("r.xlsx")
    cell = openpyxl.load_workbook("r.xlsx").active["B2"]
    assert (cell.value, cell.data_type) == (sample, "s")


def test_a_long_pdf_numbers_its_pages_and_repeats_the_header():
    document("".join(f"S,Ołów {n} µ,{n},1,500\n" for n in range(100)), "r.pdf")
    pages = [page.extract_text() for page in PdfReader("r.pdf").pages]
    assert all(f"Page {number} of {len(pages)}" in text for number, text in enumerate(pages, 1))
    assert all(sign in pages[1] for sign in ("Uncertainty", "Ołów", "µ", "±", "≤"))


def test_the_page_needs_nothing_but_itself():
    document("S,A,1,1,5")
    assert not re.search(r"<script|<link|src=|href=|url\(", Path("r.html").read_text(encoding="utf-8"))


@pytest.mark.parametrize(
    ("policy", "given", "zones"),
    [
        ("guard-band-four-state", ("4.5", "1", "5"), "pass [conditional_pass] conditional_fail fail"),
        ("guard-band-four-state", ("450", "10%", ">=500"), "[fail] conditional_fail conditional_pass pass"),
        ("zpd-4", ("7", "0.2", "6.5-9.5"), "fail [pass] fail"),
        ("wsse-simple", ("<1", "0.2", "5"), "[pass] fail"),
        ("ntl-result", ("55.5", "+4", "55"), "pass pass [fail]"),
        ("rounded-limit", ("1.3", None, "1"), "[pass]"),
        ("rounded-limit", ("1.6", None, "1"), "pass [fail]"),
        ("zpd-3", ("1", None, "5"), "[none]"),
    ],
)
def test_a_diagram_has_its_zones_in_order_and_the_result_in_its_own(policy, given, zones):
    trace = trace_of(decide(policy, *given))
    basis, found = trace.basis, trace.working
    picture = ElementTree.fromstring(result_diagram(basis.applied.rule, found, "en"))
    x = float(picture.find("{*}circle").get("cx"))
    bands = [(band.get("class"), float(band.get("x")), float(band.get("width"))) for band in picture.findall("{*}rect")]
    assert " ".join(f"[{name}]" if left <= x <= left + width else name for name, left, width in bands) == zones


@pytest.mark.parametrize("reference", SOME_EDITIONS)
def test_a_rules_description_fits_one_page(examples, reference):
    guardband.show(reference, output="rule.pdf", lang="pl")
    edition = CATALOGUE.find(reference)
    # Global risk has a second chart.
    assert len(PdfReader("rule.pdf").pages) <= (2 if edition.policy.global_risk else 1)
    assert edition.digest in text_of("rule.pdf")


def test_a_rules_description_follows_the_parameters_that_will_run():
    guardband.show("zpd-3", output="rule.html", settings={"r": "1.5"})
    text = text_of("rule.html")
    assert all(part in text for part in ("w=1.5U", "x≤L−w", "below0.16%", "reaches99.9%", "Fortheclient"))
    assert Path("rule.html").read_text(encoding="utf-8").count("<polyline") == 4


def test_a_laboratory_changes_the_layout_and_a_layout_stays_in_bounds():
    guardband.init(".", documents=True)
    edit("templates/reports/1/annex.html.j2", "<h1>", "<h1>Form 7 ")
    edit("templates/reports/1/annex.typ", "= #content.title", "= Form 7")
    assert all("Form7" in document("S,A,1,1,5", name) for name in ("r.html", "r.pdf"))
    assert guardband.check().problems == ()
    original = Path("templates/reports/1/annex.typ").read_text(encoding="utf-8")
    for line, code in (
        ('#read("../../../r.csv")', "layout_broken"),
        ('#import "other/file.typ"', "layout_not_allowed"),
    ):
        write("templates/reports/1/annex.typ", f"{original}\n{line}")
        with pytest.raises(GuardbandError) as error:
            document("S,A,1,1,5", "r.pdf")
        assert codes(error) == [code] and "Form7" in text_of("r.pdf")


def test_too_many_rows_for_a_pdf():
    with pytest.raises(GuardbandError) as error:
        document("S,A,1,1,5\n" * 5001, "r.pdf")
    assert codes(error) == ["too_many_rows"] and not Path("r.pdf").exists()
