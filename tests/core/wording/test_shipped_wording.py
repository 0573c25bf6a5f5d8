"""What the latest editions of the shipped rules say, and that the released ones still say what they did."""

import re

import pytest

import guardband
from guardband.records.validation.reference_cases import read_cases
from laboratory import CATALOGUE, decide, write

LATEST = [CATALOGUE.find(name) for name in sorted(CATALOGUE.index)]


def polish(policy, *given, **options):
    return decide(policy, *given, lang="pl", **options).statement


@pytest.mark.parametrize(("k", "verdict"), [("1.65", "conditional_pass"), ("2", "pass"), ("2.0", "pass")])
def test_wsse_rescales_any_k_to_two(k, verdict):
    # U = 4.95 at k = 1.65 is 6 at k = 2, so the band starts at 44 and not at 45.05.
    decision = decide("wsse-guard-band", "44.5", "4.95", "50", k=k)
    assert (decision.verdict, "uncertainty_rescaled" in decision.notes) == (verdict, k == "1.65")
    assert decide("wsse-guard-band@2", "44.5", "4.95", "50", k=k).verdict == "pass"


@pytest.mark.parametrize("policy", ["simple-acceptance", "wsse-simple", "zpd-1"])
def test_fifty_percent_is_said_to_be_for_a_result_on_the_limit(policy):
    assert "wynosi do 50 % dla wyniku równego wartości granicznej" in polish(policy, "10", "1", "50")
    assert "up to 50 % for a result on the limit" in decide(policy, "10", "1", "50").statement


@pytest.mark.parametrize("policy", ["ntl-interval", "ntl-result"])
def test_a_level_equal_to_the_limit_is_said_not_to_exceed_it(policy):
    assert "wynik równy normatywowi, co oznacza brak przekroczenia." in polish(policy, "55", "1", "55")
    assert "the limit is not exceeded" in decide(policy, "55", "1", "55").statement


def test_the_coverage_is_given_once_and_only_where_it_is_true():
    assert polish("zpd-3", "1", "1", "50").count("(prawdopodobieństwo rozszerzenia ok. 95 %).") == 1
    assert "U oznacza niepewność rozszerzoną wyniku. " in polish("zpd-3", "1", "1", "50", k="1,65")
    assert "rozszerzon" not in polish("conformance-probability", "1", "1", "50", k="1")
    assert "rozszerzon" not in polish("zpd-1", "1", None, "50")


def test_a_verdict_that_the_limit_alone_would_not_give_names_the_acceptance_interval():
    lenient = decide("prescribed", "10.9", "1", "10", settings={"r": -1}).statement
    assert "meets the requirement ≤ 10." in lenient and "within the acceptance interval (≤ 11)" in lenient
    assert "poza przedziałem akceptacji (< 45)" in polish("wsse-guard-band", "45", "5", "50")
    assert "akceptacji (" not in polish("guard-band-binary", "50", "5", "<50")


def test_wsse_writes_a_result_outside_the_range_with_its_bound():
    text = polish("wsse-simple", "<0,010", "0,003", "0,05", unit="mg/l")
    assert "Rezultat badania < 0,010 (0,010 ± 0,003) mg/l leży poniżej" in text


@pytest.mark.parametrize(
    ("policy", "words"),
    [
        ("wsse-simple", "a) Wyniki oceniono względem wymagań podanych w tabeli."),
        ("simple-acceptance", "a) Wyniki spełniają wymagania podane w tabeli."),
        ("zpd-3", "a) Wyniki zgodne z wymaganiami podanymi w tabeli."),
    ],
)
def test_several_results_are_worded_in_the_plural(policy, words):
    results = write("results.csv", "parameter,result,uncertainty,limit\nA,1,0.1,5\nB,2,0.1,9\n")
    guardband.evaluate(results, policy=policy, lang="pl").save("annex.html")
    page = " ".join(results.with_name("annex.html").read_text(encoding="utf-8").split())
    assert words in page and page.count("95 %") == 1


@pytest.mark.parametrize("edition", LATEST, ids=lambda edition: edition.policy.reference)
def test_examples_are_named_in_both_languages(edition):
    names = [example["name"] for example in edition.policy.document.data["examples"]]
    assert all(isinstance(name, dict) and name["pl"] != name["en"] for name in names)


def test_the_laboratories_cases_hold_for_the_released_and_the_latest_editions_alike():
    for case in (each for each in read_cases("lab-rules") if not re.fullmatch("wsse.*@1", each["policy"])):
        options = {"k": case["k"] or None, "settings": dict(pair.split("=") for pair in case["set"].split())}
        *_, released, latest = map(CATALOGUE.load, CATALOGUE.paths(case["policy"].partition("@")[0]))
        for edition in (released, latest):
            decision = decide(edition.policy.reference, case["result"], case["uncertainty"], case["limit"], **options)
            assert (decision.verdict, decision.reason or "") == (case["verdict"], case["reason"]), case
