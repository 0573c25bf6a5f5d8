import pytest

from guardband.audit.check.zone_checks import explore
from guardband.core.wording.statements import NAMES, StatementWriter, Subject
from laboratory import CATALOGUE, decide, our_wording


def polish(policy, *given, **options):
    return decide(policy, *given, lang="pl", **options).statement


def in_order(text, *parts):
    places = [text.index(part) for part in parts]
    return places == sorted(places)


def test_a_zpd_statement_has_its_parts_in_order():
    text = polish(
        "zpd-3", "0,40", "0,05", "0,50", settings={"r": "1,5"}, requirement="Norma X", parameter="Azotyny", unit="mg/l"
    )
    parts = (
        "Azotyny",
        "(0,40 ± 0,05) mg/l",
        "wynik zgodny",
        "≤ 0,50 mg/l",
        "Norma X",
        "zasada akceptacji z pasmem ochronnym W=1,5U",
    )
    assert in_order(
        text,
        *parts,
        "ILAC-G8:09/2019",
        "(prawdopodobieństwo błędnej akceptacji wynosi poniżej 0,16 %)",
        "k = 2, rozkład normalny",
    )
    assert "zasada prostej akceptacji" in polish("zpd-1", "1", None, "2")
    assert "poniżej 1 ppm" in polish("zpd-3", "1", "0,1", "2", settings={"r": 3})
    assert "błędnej akceptacji" not in polish("zpd-3", "1", "0,1", "2", settings={"r": 2})


def test_a_false_promise_is_printed_with_its_correction():
    assert in_order(
        polish("zpd-3", "0,21", "0,1", "0,3"), "wynik niezgodny", "błędnego odrzucenia", "do 2,5 %", "96,4 %"
    )


@pytest.mark.parametrize(
    ("result", "wsse", "general"),
    [
        ("1", ": zgodność.", " spełnia wymaganie"),
        ("4,5", ": zgodność warunkowa.", " warunkowo spełnia wymaganie"),
        ("5,5", ": przekroczenie warunkowe.", " warunkowo nie spełnia wymagania"),
        ("9", ": przekroczenie.", ") mg nie spełnia wymagania"),
    ],
)
def test_each_laboratory_has_its_terms(result, wsse, general):
    assert wsse in polish("wsse-guard-band", result, "1", "5")
    assert general in polish("guard-band-four-state", result, "1", "5", unit="mg")


def test_an_opinion_is_never_worded_as_a_statement():
    text = polish("wsse-simple", "<0,10", "0,02", "0,30")
    assert text.startswith("Opinia i interpretacja") and "na granicy zakresu" in text
    assert "twierdz" not in text
    assert "tatement" not in decide("wsse-simple", "<0.10", "0.02", "0.30").statement


def test_other_things_that_statements_must_say():
    assert in_order(polish("wsse-simple", "1", "2", "5"), "U < |L|/3", "z pasmem ochronnym")
    prescribed = decide("prescribed", "1", "1", "5", settings={"r": -1, "basis": "EN 123"})
    assert in_order(prescribed.statement, "EN 123", "w = −U") and "isk" not in prescribed.statement
    assert "the prescribed rule" in decide("prescribed", "1", None, "5").statement
    assert in_order(polish("ntl-interval", "54,5", "1,2", "55"), "brak przekroczenia", "Wskaźnik ryzyka", "21,2 %")
    assert "poniżej 2,5 %" in polish("ntl-result", "50", "1,2", "55")
    assert "k = 1 przeliczono na k = 2" in polish("zpd-3", "1", "1", "5", k="1")


def test_a_probability_near_the_threshold_shows_which_side_it_is_on():
    # Φ(1.644) is 94.991 %.
    decision = decide("conformance-probability", "48.356", "1", "50", k="1")
    assert decision.verdict == "fail" and "conformity: 94.99 %" in decision.statement


@pytest.mark.parametrize("reference", CATALOGUE.references())
def test_sentences_made_from_kept_parts_equal_those_rendered_whole(reference):
    edition, writers = CATALOGUE.find(reference), {}
    for rule, _, found in explore(edition.policy, "").specimens.values():
        for wording in edition.wordings.values():
            kept, whole = (
                writers.setdefault((rule, wording), StatementWriter(wording, rule)),
                StatementWriter(wording, rule),
            )
            whole._direct = True
            subject = Subject("X", "≤ 1", unit=found.measurement.unit, limit_kind=found.limit.kind)
            text = kept.sentence(found, subject)
            assert text == whole.sentence(found, subject)
            assert not any(fault in text for fault in ("  ", " .", " ,", "..", "None", "\x00", " 0 %", " 100 %")), text


def test_a_template_may_work_on_a_figure():
    our_wording('{{ result | replace(".", "·") }} {% if risk %}with risk{% endif %} {{ values.w }}')
    assert decide("ours", "1.5", "0.5", "5").statement == "1·5 ± 0·5 with risk 0.5"


def test_every_listed_name_reaches_a_template():
    our_wording(" ".join(f"{{{{ {name} }}}}" for name in NAMES))
    assert "Our rule" in decide("ours", "1.5", "0.5", "5").statement
