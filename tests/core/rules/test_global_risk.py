import math
import random
import subprocess
import sys
from decimal import Decimal
from pathlib import Path

import pytest
from scipy import integrate, special, stats

import guardband
from guardband.core.formulas import global_risk
from laboratory import ROOT, cases, codes, decide, edited, write

METHOD_6 = (ROOT / "policies" / "z540-method-6" / "1.yaml").read_text(encoding="utf-8")


def under(limit, uncertainty, settings, result="0", **options):
    pairs = dict(pair.split("=") for pair in settings.split(";" if ";" in settings else None))
    return decide("global-risk", result, uncertainty, limit, settings=pairs, **options)


@pytest.mark.parametrize("case", cases("global-risk.csv"), ids=lambda case: case["set"])
def test_the_figures_by_direct_integration(case):
    decision = under(case["limit"], case["uncertainty"], case["set"])
    found = (float(decision.acceptance_upper), decision.values["false_accept"], decision.values["false_reject"])
    expected = [float(case[name]) for name in ("acceptance_upper", "false_accept", "false_reject")]
    assert found == pytest.approx(expected, abs=1e-6)
    assert decision.values["false_accept"] <= float(decision.settings["target"])


@pytest.mark.parametrize("seed", range(12))
def test_against_adaptive_integration_over_the_population(seed):
    rng = random.Random(seed)
    shape, sd, u = rng.choice(global_risk.SHAPES), 10 ** rng.uniform(-1.5, 0.3), 10 ** rng.uniform(-2, 0)
    lower, upper, band = rng.choice([-math.inf, 1 - min(sd, 0.9)]), 1 + sd * rng.uniform(0.5, 3), min(u, sd / 2)
    items = stats.norm(1, sd) if shape == "normal" else stats.gamma(sd**-2, scale=sd**2)

    def accepted(start, end):
        def at(share):
            true = items.ppf(share)
            return special.ndtr((upper - band - true) / u) - special.ndtr((lower + band - true) / u)

        return integrate.quad(at, items.cdf(start), items.cdf(end), epsabs=1e-8)[0] if start < end else 0

    inside = items.cdf(upper) - items.cdf(lower)
    expected = (accepted(-math.inf, lower) + accepted(upper, math.inf), inside - accepted(lower, upper))
    gauge = global_risk.Gauge(Decimal(lower) if math.isfinite(lower) else None, Decimal(upper), Decimal(u))
    population = global_risk.Population(shape, Decimal(1), Decimal(sd))
    assert global_risk.risks(population, gauge, Decimal(band), Decimal(band)) == pytest.approx(expected, abs=2e-6)


def test_the_place_the_unit_and_the_side_of_the_limit_change_nothing():
    plain = under("-1..1", "0.5", "in_tolerance=0.8").values
    far = under("9999999.99..10000000.01", "0.005", "in_tolerance=0.8", "10000000").values
    assert (far["w"] * 100, far["false_reject"]) == pytest.approx((plain["w"], plain["false_reject"]), rel=1e-8)
    ohms = under("1499.8..1500.2", "0.08", "target=0.5%;process_mean=1.5 kΩ;process_sd=120 mΩ", "1500", unit="Ω")
    assert float(ohms.acceptance_upper) == pytest.approx(1500.163174, abs=1e-6)
    upper, lower = (under(limit, "1", "target=0.5% process_mean=0 process_sd=1").values for limit in ("<=1", ">=-1"))
    assert upper["w"] == pytest.approx(lower["w"]) and upper["w"] > 0


def test_a_relative_uncertainty_gives_every_result_the_same_guard_band():
    found = [under("9..11", "10%", "in_tolerance=0.6", result).values["w"] for result in ("9.1", "10.9")]
    assert found == [under("9..11", "1.1", "in_tolerance=0.6").values["w"]] * 2


def test_a_global_promise_is_not_set_against_the_risk_of_one_result():
    decision = under("-1..1", "0.5", "in_tolerance=0.8", "0.89")
    assert (decision.verdict, decision.declared_risk, decision.notes) == ("pass", None, ())
    assert decision.risk == pytest.approx(special.ndtr(-0.11 / 0.25))
    for words in ("global risk of false acceptance is at most 2 %", "80 % of the items", "−0.8944 … 0.8944", "9.5 %"):
        assert words in decision.statement
    assert "33.0" not in decision.statement


@pytest.mark.parametrize(
    ("limit", "uncertainty", "settings", "reason"),
    [
        ("-1..1", "0.5", "", "parameter_missing"),
        ("-1..1", "0.5", "process_mean=0", "parameter_missing"),
        ("-1..1", None, "in_tolerance=0.9", "uncertainty_missing"),
        ("1", "0.5", "in_tolerance=0.9", "population_unclear"),
        ("-1..1", "0.5", "in_tolerance=0.9 process=gamma", "population_unclear"),
        ("-1..1", "0.5", "in_tolerance=0.9 process_mean=0 process_sd=1", "population_unclear"),
        ("2", "0.5", "process=gamma process_mean=-1 process_sd=1", "population_implausible"),
        ("-1..1", "0.5", "process_mean=1500 process_sd=0.1", "population_implausible"),
        ("-1..1", "3", "in_tolerance=0.5 target=0.0001", "target_unreachable"),
    ],
)
def test_what_makes_no_sense_gets_no_statement(limit, uncertainty, settings, reason):
    decision = under(limit, uncertainty, settings)
    assert (decision.verdict, decision.reason) == ("no_statement", reason)


@pytest.mark.parametrize("setting", ["target=0", "target=2", "in_tolerance=1", "in_tolerance=95", "process_sd=0"])
def test_an_impossible_value_is_refused(setting):
    with pytest.raises(guardband.GuardbandError) as error:
        under("-1..1", "0.5", setting)
    assert codes(error) == ["out_of_bounds"]


def test_without_uncertainty_nothing_is_misjudged():
    values = under("-1..1", "0", "in_tolerance=0.8").values
    assert (values["w"], values["false_accept"], values["false_reject"]) == (0, 0, 0)


@pytest.mark.parametrize(
    ("changes", "broken"),
    [((), False), (("at_most: 2%", "at_most: 1.5%"), True), (("[2]", "[1.6]"), True), (("M * U", "0 * M"), True)],
)
def test_check_audits_the_promise_of_method_6(changes, broken):
    text = edited(
        METHOD_6, "id: z540-method-6", "id: own", "let:", "  k_in_use: [2]\nglobal_risk: {at_most: 2%}\nlet:", *changes
    )
    text = text[: text.index("examples:")]
    aside = ("zone_without_example", "stale_description")
    found = [code for code in codes(guardband.check(write("own.yaml", text))) if code not in aside]
    assert found == ["promise_broken"] * broken


def test_show_gives_both_risks_against_the_guard_band():
    text = guardband.show("global-risk", settings={"in_tolerance": "0.8"}, output="rule.html")
    assert "w = 0.211U: false acceptance 2.0 %, false rejection 9.5 % (this rule)" in text
    assert "false rejection (right scale): 9.5 %" in Path("rule.html").read_text(encoding="utf-8")


def test_other_policies_do_not_load_the_numerics():
    script = (
        "import sys, guardband; guardband.decide(result='1', policy='z540-method-6', uncertainty='1', limit='-5..5');"
        "assert not {'numpy', 'scipy'} & sys.modules.keys()"
    )
    subprocess.run([sys.executable, "-c", script], check=True)
