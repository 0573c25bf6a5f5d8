"""Formulas as they are typed in the editor."""

import pytest

from guardband.web.forms.formula_field import as_typed, as_written
from laboratory import CATALOGUE


@pytest.mark.parametrize(
    ("typed", "written"),
    [
        ("1.5 U", "1.5 * U"),
        ("1,5U", "1.5 * U"),
        ("U < L/3", "U < limit/3"),
        ("U ≤ |L| / 3", "U <= abs(limit) / 3"),
        ("x > 5 U/l", "result > 5 U/l"),
        ("x > 5 mg/L", "result > 5 mg/L"),
        ('kind = "L"', 'kind == "L"'),
        ("max(U; 0,5)", "max(U, 0.5)"),
    ],
)
def test_a_typed_formula(typed, written):
    assert as_written(typed) == written


@pytest.mark.parametrize("lang", ["pl", "en"])
def test_every_shipped_formula_means_the_same_when_it_is_typed_as_shown(lang):
    for policy in (CATALOGUE.find(reference).policy for reference in CATALOGUE.references()):
        own = {*policy.document.data.get("let", ()), *policy.parameters}
        for text in (formula.text for formula in policy.formulas if formula.text not in ("true", "false")):
            assert as_written(as_typed(text, own, lang), own).replace(" ", "") == text.replace(" ", "")
