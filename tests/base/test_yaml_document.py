from decimal import Decimal

import pytest

from guardband.base.yaml_document import parse_document
from guardband.core.quantities.measurement import Limit, Measurement, Uncertainty
from laboratory import POLICY, decide, write

CASE = Measurement(Decimal(3), Uncertainty(Decimal(1), Decimal(1))), Limit(Decimal(0), Decimal(5))


def test_values_stay_as_typed():
    data = parse_document("a: 0.10\nb: 1.10\nc: 050\nd: 4:1\ne: NO\nf: 1e-3\ng: 'true'\nh: true", "x").data
    assert list(data.values()) == ["0.10", "1.10", "050", "4:1", "NO", "1e-3", "true", True]


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_notepads_encodings_and_line_ends_open(encoding):
    write("policies/ours/1.yaml", POLICY.replace("\n", "\r\n").encode(encoding))
    assert decide("ours", "1", "1", "5").verdict == "pass"
