"""Small files in the shapes that laboratories produce, and calibration tables, with their right answers."""

import pytest

from laboratory_cases import cases_in, check_case


@pytest.mark.parametrize("case", cases_in("inputs") + cases_in("calibration") + cases_in("tables"))
def test_case(case, cli):
    check_case(case, cli)
