import pytest

from guardband.records.validation.installation_checks import REFERENCES
from guardband.records.validation.reference_cases import read_cases, try_case
from laboratory import CATALOGUE


@pytest.mark.parametrize(
    "case", [case for name in REFERENCES for case in read_cases(name)], ids=lambda case: " ".join([*case.values()][:6])
)
def test_a_reference_case(case):
    trial = try_case(CATALOGUE, case)
    assert trial.answers and trial.differences == []
