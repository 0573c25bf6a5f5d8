"""The annex to a calibration certificate. Errors, tolerances and ratios are worked out by hand."""

import re
from pathlib import Path
from xml.etree import ElementTree

import docx
import openpyxl
import pytest

import guardband
from laboratory import ROOT, write
from printed_text import missing, text_of

CASES = ROOT / "tests/cases/calibration"
POLICY = "guard-band-four-state@1"


def table_of(file, **options):
    guardband.evaluate(file, policy=POLICY, **options).save("r.docx")
    return [[cell.text for cell in row.cells] for table in docx.Document("r.docx").tables[1:] for row in table.rows]


def plot_of(file, **options):
    guardband.evaluate(file, policy=POLICY, **options).save("r.html")
    [svg] = re.findall(r"<svg.*?</svg>", Path("r.html").read_text(encoding="utf-8"))
    return ElementTree.fromstring(svg)


def test_a_table_of_points_is_one_instrument():
    assert table_of(CASES / "gauge.csv", lang="pl")[:3] == [
        [
            "Punkt",
            "Wartość odniesienia",
            "Wskazanie",
            "Błąd",
            "Niepewność",
            "Jednostka",
            "Błąd dopuszczalny",
            "TUR",
            "Ocena",
        ],
        ["1", "10,000", "10,015", "+0,015", "± 0,005", "mm", "± 0,02", "4,0", "zgodny\xa0a)"],
        ["2", "20,000", "19,982", "−0,018", "± 0,005", "mm", "± 0,02", "4,0", "warunkowo zgodny\xa0b)"],
    ]
    assert not missing("r.docx", "świadectwa wzorcowania", "Wniosek. Przyrząd nie spełnia wymagań w zakresie: punkt 3.")
    assert "róbk" not in text_of("r.docx") and len(docx.Document("r.docx").inline_shapes) == 1


def test_a_reading_judged_around_its_nominal_value_is_shown_as_an_error():
    rows = table_of(CASES / "meter.csv", limits=CASES / "limits.yaml")
    # 0.025 % of 1 mA + 100 nA = 350 nA, and 350 / 55 = 6.36.
    assert rows[3][2:9] == ["−1", "−1.000405", "−0.000405", "± 0.000055", "mA", "± 0.00035", "6.3"]


def test_so_is_one_judged_by_a_plain_range_and_a_row_without_an_error_shows_none():
    write("limits.csv", "parameter,limit,unit\nBore,9.99-10.05,mm\n")
    write(
        "r.csv", "Parameter,Nominal,Reading,U,Unit\nBore,10,10.02,0.0076,mm\nBore,,10.03,0.01,mm\nBore,10,x1,0.01,mm\n"
    )
    rows = table_of("r.csv", limits="limits.csv")
    # 0.03 / 0.0076 = 3.947, which must not read as 4.
    assert rows[1][2:9] == ["10", "10.02", "+0.02", "± 0.0076", "mm", "−0.01 … +0.05", "3.9"]
    assert [row[3:5] for row in rows[2:]] == [["10.03", ""], ["x1", ""]]


def test_each_sample_is_an_instrument_of_its_own():
    write("r.csv", "Sample,Nominal,Reading,U,Unit,Tolerance\nSN 1,10,10.01,0.001,g,0.02\nSN 2,10,10.09,0.001,g,0.02\n")
    table_of("r.csv")
    assert not missing(
        "r.docx", "SN 1 Conclusion. The instrument conforms", "SN 2 Conclusion. The instrument does not conform"
    )


def test_a_sample_with_a_tolerance_around_its_declared_content_is_no_instrument():
    write(
        "l.yaml",
        'format: 1\nid: l\nedition: "1"\ntitle: Label\nlimits:\n  - parameter: Fat\n    limit: {within: "10% * [Declared]", of: "[Declared]"}\n',
    )
    write("r.csv", "Sample,Parameter,Declared,Result,U,Unit\nMilk,Fat,3.2,3.1,0.1,g\n")
    assert table_of("r.csv", limits="l.yaml")[1][:3] == ["Fat\xa01)", "3.2", "3.1"] and "nstrument" not in text_of(
        "r.docx"
    )


def test_the_plot_has_each_error_on_its_own_side_of_the_band():
    plot = plot_of(CASES / "gauge.csv")
    edges = next(path.get("d") for path in plot.findall("{*}path") if path.get("stroke-width") == "1.8")
    upper, lower = map(float, re.findall(r"M[\d.]+ ([\d.]+)H", edges))
    heights = [
        float(plot.find("{*}circle").get("cy")),
        *(float(each.get("y")) + 3.2 for each in plot.findall("{*}rect")),
    ]
    errors = [0.02 - 0.04 * (height - upper) / (lower - upper) for height in heights]
    assert errors == pytest.approx([0.015, -0.018, -0.030], abs=2e-4)


def test_points_in_several_units_are_plotted_against_their_own_tolerances():
    texts = [text.text for text in plot_of(CASES / "meter.csv", limits=CASES / "limits.yaml").findall("{*}text")]
    assert "100" in texts and any("percentage" in text for text in texts)


def test_the_pdf_and_the_workbook_have_the_errors_too():
    evaluation = guardband.evaluate(CASES / "meter.csv", limits=CASES / "limits.yaml", policy=POLICY)
    for name in ("r.pdf", "r.xlsx"):
        evaluation.save(name)
    assert not missing("r.pdf", "−0.000296 ± 0.000055 mA ± 0.00035 6.3", "against the tolerance")
    head, _, second, *_ = openpyxl.load_workbook("r.xlsx").active.iter_rows(values_only=True)
    assert dict(zip(head[-3:], second[-3:], strict=True)) == {"Error": -0.000296, "Tolerance": "± 0.00035", "TUR": 6.3}
