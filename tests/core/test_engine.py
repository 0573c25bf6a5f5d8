"""The core on its own, as the README shows it."""

import decimal
from decimal import Decimal
from fractions import Fraction

import pytest

from guardband import GuardbandError
from guardband.core import load_policy
from laboratory import ROOT, decide, our_wording

ZPD = ROOT / "policies" / "zpd-3" / "1.1.yaml"
FIELDS = ("verdict", "outcome", "kind", "reason", "acceptance_lower", "acceptance_upper", "risk", "notes")


def test_a_result_on_the_acceptance_limit_passes():
    judged = load_policy(ZPD).judge(result="0.2", uncertainty="0.1", limit="0.3", settings={"r": 1})
    assert (judged.verdict, judged.acceptance_upper) == ("pass", Decimal("0.2"))
    # Two standard deviations from the limit: 1 − Φ(2).
    assert judged.risk == pytest.approx(0.0227501, abs=1e-7)


@pytest.mark.parametrize(
    "path", sorted((ROOT / "policies").glob("*/*.yaml")), ids=lambda path: f"{path.parent.name}@{path.stem}"
)
def test_the_core_judges_and_words_as_decide_does(path):
    policy = load_policy(path)
    for result, limit in (("9.5", "10"), ("12,5", "8-12"), ("<2", "10000 µg/l"), ("absent in 25 g", "10")):
        given = {"result": result, "uncertainty": "1", "limit": limit, "unit": "mg/l"}
        try:
            decision = decide(str(path), lang="pl", **given)
        except GuardbandError:
            with pytest.raises(GuardbandError):
                policy.judge(**given)
            continue
        judged = policy.judge(**given)
        assert [getattr(judged, name) for name in FIELDS] == [getattr(decision, name) for name in FIELDS]
        assert judged.statement("pl") == decision.statement


def test_what_cannot_be_read_is_an_error_and_no_verdict():
    judged = load_policy(ZPD).judge(result="0.2.1", uncertainty="0.1", limit="0.3")
    assert judged.verdict == "error" and "0.2.1" in judged.statement("en")


def test_an_unknown_setting_is_refused():
    with pytest.raises(GuardbandError, match="rr"):
        load_policy(ZPD).judge(result="0.2", uncertainty="0.1", limit="0.3", settings={"rr": 1})


def test_a_policy_finds_the_wording_beside_it():
    policy = load_policy(our_wording("{% if verdict == 'pass' %}Fine.{% else %}{{ verdict }}{% endif %}"))
    assert policy.judge(result=1, uncertainty=1, limit=5).statement("en") == "Fine."


def test_the_decimal_settings_of_the_host_program_change_nothing():
    with decimal.localcontext(prec=1, traps=[decimal.Inexact]):
        judged = load_policy(ZPD).judge(result="0.2001", uncertainty="0.1", limit="0.3")
        assert judged.verdict == "fail" and "0.2001" in judged.statement("en")


def test_a_fraction_just_above_the_limit_is_not_rounded_onto_it():
    policy = load_policy(ROOT / "policies" / "simple-acceptance" / "1.1.yaml")
    assert policy.judge(result=Fraction(3 * 10**14 + 1, 10**15), limit="0.3").verdict == "fail"
    assert policy.judge(result=Fraction(3, 10), limit="0.3").verdict == "pass"


@pytest.mark.parametrize(("mark", "verdict"), [("point", "fail"), ("comma", "pass")])
def test_the_decimal_mark_settles_a_number_that_may_group_thousands(mark, verdict):
    judged = load_policy(ZPD).judge(result="1,200", uncertainty="1", limit="50", decimal_mark=mark)
    assert judged.verdict == verdict and "number_ambiguous" not in judged.notes
