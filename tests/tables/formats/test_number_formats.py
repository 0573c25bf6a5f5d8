import pytest

from guardband.tables.formats.cells import Style, cell_text
from guardband.tables.formats.grid import Unclear

ACCOUNTING = '_(* #,##0.00_);_(* \\(#,##0.00\\);_(* "-"??_);_(@_)'


@pytest.mark.parametrize(
    ("value", "code", "read"),
    [
        (-0.05, '0.00;"<"0.00', "<0.05"),
        (-100, '0;">"0', ">100"),
        (-0.05, '[<0]"<"0.00;0.00', "<0.05"),
        (-0.05, '[>=0]0.00;"<"0.00', "<0.05"),
        (-5, "[<0]\\-0.0;0.0", "-5.0"),
        (-5, "0.0;(0.0)", "-5.0"),
        (-5, "0.0;[Red]0.0", "-5.0"),
        (-5, "0.0;0.0-", "-5.0"),
        (-5, "[>100]0;0.0", "-5.0"),
        (-5, "0.0;@", "-5.0"),
        (0.3, '[<5E-05]"<0.00005";0.00000', "0.30000"),
        (0.00001, '[<5E-05]"<0.00005";0.00000', "<0.00005"),
        (0.3, '[<.05]"<0.05";0.00', "0.30"),
        (0.3, '[<0,05]"<0,05";0.00', "0.30"),
        (300, '[<1]"<1";[>200]">200";0', ">200"),
        (30, '[<1]"<1";[>200]">200";0', "30"),
        (30, '[<1]"<1"', "30"),
        (0, '0.0;-0.0;"n.d."', "n.d."),
        (0, ACCOUNTING, "0"),
        (-1234.5, ACCOUNTING, "-1234.50"),
        ("0.05", '"<"@', "<0.05"),
        ("0.05", '0;0;0;"<"@', "<0.05"),
        ("Lead", ACCOUNTING, "Lead"),
        ("0.05", '"<"0.00', "0.05"),
        (0.5, ".00", "0.50"),
        (0.5, "# ?/?", "0.5"),
        (0.5, "# ??/16", "0.5"),
        (1234.5, "#\\ ##0.00", "1234.50"),
        (7, "000", "007"),
        (7, '000"/2026"', "007/2026"),
        (12345, "000\\-000", "012-345"),
        (5, '0"%"', "5%"),
        (5, "[$-415]General", "5"),
        (5, 'General" mg/l"', "5 mg/l"),
    ],
)
def test_every_section_and_condition_counts(value, code, read):
    assert cell_text(value, Style(code)) == read


@pytest.mark.parametrize(
    ("value", "code"),
    [(5, '[<abc]"<1";0'), (5000, "0.0,"), (5000, "0,.0"), (0.5, "0%%"), (5, "0.0 mg"), (5, '"<0'), (-5, "0.0;0.0"), (-0.05, '"<"0.00'), (0, "0;-0;"), (1.5, '0"x"0'), (5, "0;0;0;0;0")],
)  # fmt: skip
def test_a_format_that_is_not_understood_or_hides_the_value_gives_no_number(value, code):
    cell = cell_text(value, Style(code))
    assert type(cell) is Unclear and cell.startswith("#") and code in cell.cause.text("pl")


@pytest.mark.parametrize(
    ("value", "code", "shown"),
    [(0.25, "0.0", "0.3"), (2.675, "0.00", "2.68"), (1.2049, "0.0#", "1.2"), (0.1234, "0%", "12%"), (0.0456, '"<"0.00', "<0.05"), (12345, "0.0E+00", "1.2e4"), (-0.01, "0.0", "0.0"), (9.6, "0", "10"), (1 / 3, "General", ""), (0.5, "0.00", "")],
)  # fmt: skip
def test_what_was_shown_is_rounded_half_up(value, code, shown):
    assert cell_text(value, Style(code)).shown == shown
