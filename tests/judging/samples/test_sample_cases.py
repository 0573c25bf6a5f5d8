import pytest

from laboratory_cases import cases_in, check_case


@pytest.mark.parametrize("case", cases_in("samples") + cases_in("criteria"))
def test_a_sample_case(case, cli):
    check_case(case, cli)
