import json
from decimal import Decimal

from hypothesis import given
from hypothesis import strategies as st

from guardband import Decision
from guardband.reports.stream import json_object

TEXT = st.text('aż%s"\\\n\x00\x85\u2028{}', max_size=6)
MAYBE = st.none() | TEXT
SHARE = st.none() | st.floats(0, 1)
PAIRS = st.dictionaries(TEXT, TEXT, max_size=2)


@given(
    st.fixed_dictionaries(
        {
            **dict.fromkeys(("sample", "parameter", "result", "uncertainty", "limit", "requirement"), MAYBE),
            **dict.fromkeys(("probability_of_conformity", "risk", "declared_risk"), SHARE),
            **dict.fromkeys(
                ("acceptance_lower", "acceptance_upper"), st.sampled_from([None, Decimal("-1E+3"), Decimal(0)])
            ),
            **dict.fromkeys(("settings", "extra"), PAIRS),
            "row": st.none() | st.integers(1, 9),
            "statement": TEXT,
            "notes": st.tuples(TEXT),
            "members": st.tuples(st.integers(1, 9)),
            "values": st.dictionaries(TEXT, SHARE | TEXT | st.booleans(), max_size=2),
        }
    )
)
def test_a_line_is_what_the_json_module_makes_of_a_decision(fields):
    decision = Decision(**fields)
    expected = json.dumps(decision.to_dict(), ensure_ascii=False)
    assert json_object(decision) == expected.replace("\x85", "\\u0085").replace("\u2028", "\\u2028")
