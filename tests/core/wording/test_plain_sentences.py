"""A laboratory's own sentences: word for word, with every refusal intact."""

import zipfile
from pathlib import Path

import pytest

import guardband
from guardband import GuardbandError
from guardband.workspace.catalogue import Catalogue
from laboratory import CATALOGUE, codes, decide, edit, write

FILE = "templates/ours/1/sentences.yaml"
TWO = """\
pl:
  pass: "{{ parameter }}: wynik {{ result }} mieści się w wymaganiu {{ limit }}."
  fail: "{{ parameter }}: wynik {{ result }} nie mieści się w wymaganiu {{ limit }}."
"""
BY_GUARD_BAND = """\
pl:
  pass:
    - {when: {r: 1}, text: "Zgodny, W=U (ryzyko do 2,5%)."}
    - {when: {r: "1,50"}, text: "Zgodny, W=1,5U (ryzyko poniżej 0,16 %)."}
  fail: Niezgodny.
"""


def ours(sentences, source="simple-acceptance"):
    guardband.new("ours", source=source, sentences=True)
    write(FILE, f"format: 1\n{sentences}")


def said(*given, lang="pl", **options):
    return decide("ours", *given, lang=lang, **options).statement


def findings():
    return [each for each in guardband.check("ours").problems if each.code != "declared_risk_exceeded"]


def test_two_pasted_sentences_come_out_word_for_word(cli):
    assert cli("new", "ours", "--from", "zpd-1", "--sentences").status == 0
    assert [path.name for path in Path(FILE).parent.iterdir()] == ["sentences.yaml"]
    write(FILE, f"format: 1\n{TWO}")
    assert cli("check", "--strict").status == 0
    lead = {"parameter": "Ołów", "unit": "µg/l"}
    assert said("8,0", "1,2", "10", **lead) == "Ołów: wynik (8,0 ± 1,2) µg/l mieści się w wymaganiu ≤ 10 µg/l."
    assert said("12", None, "10", **lead) == "Ołów: wynik 12 µg/l nie mieści się w wymaganiu ≤ 10 µg/l."
    assert said("12", None, "10") == "Wynik 12 nie mieści się w wymaganiu ≤ 10."
    assert said("12", None, "10", lang="en") == said("12", None, "10")


@pytest.mark.parametrize("lang", ["pl", "en"])
@pytest.mark.parametrize(
    "given", [(">100", None, "10"), ("n.d.", None, "10"), ("5", None, "10"), ("5", "4", "10"), ("5", "1", None)]
)
def test_refusals_are_those_of_the_shipped_rule(given, lang):
    ours(TWO, "wsse-simple")
    shipped = decide("wsse-simple", *given, lang=lang)
    assert shipped.verdict == "no_statement"
    assert said(*given, lang=lang) == shipped.statement.replace("wsse-simple", "ours").replace(shipped.edition, "1")


def test_a_false_promise_is_corrected_once():
    ours(TWO, "guard-band-binary")
    own, _, correction = said("0,21", "0,1", "0,3").partition(". ")
    assert own == "Wynik 0,21 ± 0,1 nie mieści się w wymaganiu ≤ 0,3"
    assert "2,5 %" in correction and "96,4 %" in correction  # Φ(1.8)
    edit(FILE, '{{ limit }}."\n  fail: "', '{{ limit }}."\n  fail: "{{ risk_sentence }} ')
    assert said("0,21", "0,1", "0,3").count("96,4 %") == 1


def test_an_opinion_is_marked_and_never_takes_a_statements_sentence():
    ours(TWO, "wsse-simple")
    shipped = said("<1", "0,2", "10")
    assert shipped.startswith("Opinia i interpretacja. ") and "mieści się" not in shipped
    write(FILE, f"format: 1\n{TWO}  opinion:\n    pass: Rezultat {{{{ result }}}} uznajemy za zgodny.\n")
    assert said("<1", "0,2", "10") == "Opinia i interpretacja. Rezultat < 1 uznajemy za zgodny."
    edit(FILE, "pass: Rezultat", "pass: OPINIA I INTERPRETACJA – rezultat")
    assert said("<1", "0,2", "10") == "OPINIA I INTERPRETACJA – rezultat < 1 uznajemy za zgodny."


def test_an_outcomes_sentence_comes_before_its_verdicts():
    ours("en:\n  pass: Quiet.\n  equal_to_limit: Just so.\n  fail: Loud.\n", "ntl-result")
    assert [said(level, "1", "55") for level in ("50", "54.9", "55", "56")] == ["Quiet.", "Quiet.", "Just so.", "Loud."]


def test_sentences_vary_by_a_parameter_and_none_is_made_up():
    ours(BY_GUARD_BAND, "zpd-3")
    assert said("1", "1", "10") == "Zgodny, W=U (ryzyko do 2,5%)."
    assert said("1", "1", "10", settings={"r": 1.5}) == "Zgodny, W=1,5U (ryzyko poniżej 0,16 %)."
    with pytest.raises(GuardbandError, match="when r = 3"):
        said("1", "1", "10", settings={"r": 3})
    assert [(each.code, each.severity) for each in findings()] == [("no_sentence_suits", "warning")]
    edit(FILE, "  fail:", '    - text: "Zgodny, W={{ guard_band }}."\n  fail:')
    assert said("1", "1", "10", settings={"r": 3}) == "Zgodny, W=3U." and findings() == []


def test_an_unnamed_requirement_gives_way_to_the_limit_or_to_own_words():
    ours("pl:\n  pass: Zgodny z {{ requirement }}.\n  fail: Niezgodny z {{ requirement or 'umową' }}.\n", "zpd-1")
    assert [said("1", None, "5"), said("9", None, "5")] == ["Zgodny z ≤ 5.", "Niezgodny z umową."]
    assert said("9", None, "5", requirement="NDS") == "Niezgodny z NDS."
    assert [(each.code, each.place.line) for each in findings()] == [("requirement_empty", 3)]


def test_a_specification_supplies_the_requirements_name_in_another_case():
    ours("pl:\n  pass: Zgodny z {{ requirement_instrumental }}.\n  fail: Nie spełnia {{ requirement_genitive }}.\n")
    write(
        "norm.yaml",
        'format: 1\nid: norm\nedition: "1"\ntitle: Norma\ninflected: {instrumental: Normą}\n'
        "limits:\n  - {parameter: Pb, limit: 5}\n",
    )
    assert [said(each, parameter="Pb", limits="norm.yaml") for each in "19"] == [
        "Zgodny z Normą.",
        "Nie spełnia Norma.",
    ]
    assert decide("ours", "1", "1", parameter="Pb", limits="norm.yaml", lang="en").statement == "Zgodny z Normą."


@pytest.mark.parametrize(
    ("sentence", "code", "column"),
    [
        ("pass: Wynik {{ reslt }}.", "undefined", 18),
        ("pass: Wynik {{ parameters.rr }}.", "undefined", 18),
        ("pass: Wynik {{ result }.", "bad_placeholder", 9),
        ("pass: Wynik { result }.", "bad_placeholder", 9),
        ("pass: Wynik {% if k %}dobry{% endif %}.", "no_logic", 9),
        ("pass: Wynik {{ 'a' if k else 'b' }}.", "no_logic", 9),
        ("pass: ' '", "no_value", 9),
        ("pass: [{when: {q: 1}, text: Dobry.}]", "unknown_parameter", 18),
        ("pass: [{when: {r: duże}, text: Dobry.}]", "needs_number", 18),
        ("conditional_pass: Dobry.", "sentence_missing", 1),
    ],
)
def test_a_slip_is_told_with_its_place_before_anything_is_judged(sentence, code, column):
    ours(f"pl:\n  {sentence}\n  fail: Zły.\n", "zpd-3")
    with pytest.raises(GuardbandError) as error:
        said("9", "1", "5")
    [problem] = error.value.problems
    assert (problem.code, Path(problem.place.file), problem.place.column) == (code, Path(FILE), column)


@pytest.mark.parametrize(
    ("source", "sentence", "code", "words"),
    [
        ("zpd-1", "pass: Ryzyko {{ risk }}.", "placeholder_empty", "without an uncertainty"),
        ("zpd-3", "pass: Ryzyko do {{ declared_risk }}.", "placeholder_empty", "with r = 2"),
        ("prescribed", "pass: Według {{ parameters.basis }}, {{ acceptance }}.", "placeholder_empty", "basis"),
        ("zpd-3", "pass: Zgodny, W=U.", "typed_figure", "“W=U”"),
        ("guard-band-binary", "pass: Zgodny, w = 1,5 U.", "typed_figure", "gives: U"),
        ("zpd-3", "pass: Ryzyko do 2,5%.", "typed_figure", "“2,5%”"),
        ("zpd-3", "pass: Zgodny dla r = 1.", "typed_figure", "parameters.r"),
        ("conformance-probability", "pass: Zgodny w 95 %.", "typed_figure", "least_conformity"),
        ("default-uncertainty", "pass: Wynik {{ result }} spełnia {{ limit }}.", "pass_unexplained", "beyond"),
        ("recovery-corrected", "pass: Wynik {{ value }}, {{ acceptance }}.", "correction_unsaid", "uncorrected"),
        ("zpd-1", "pass: Dobry.\n  conform: Lepszy.", "unknown_outcome", "“conforms”"),
        ("zpd-1", "pass: Dobry.\n  no_statement: Też dobry.", "refusal_supplied", "never printed"),
        ("zpd-3", "pass: [{text: Dobry.}, {when: {r: 3}, text: Lepszy.}]", "never_chosen", "last"),
        ("zpd-1", "pass: Zły.", "same_sentence", "conforms"),
    ],
)
def test_check_finds_a_sentence_that_can_mislead(source, sentence, code, words):
    ours(f"pl:\n  {sentence}\n  fail: Zły.\n", source)
    [problem] = findings()
    assert problem.code == code and words in problem.sentence("en") and problem.sentence("pl")


def test_figures_that_no_parameter_changes_may_be_typed():
    ours(
        "pl:\n  pass: Zgodny (ZPD-1, wyd. 1, ILAC-G8:09/2019, W=U, k=2, 95 %, do 2,5 %).\n  fail: Zły.\n",
        "guard-band-binary",
    )
    assert findings() == []


@pytest.mark.parametrize("name", sorted(CATALOGUE.index))
def test_the_first_sentences_suit_every_shipped_rule(name):
    guardband.new("ours", source=name, sentences=True)
    assert findings() == []


def test_the_digest_covers_the_words_and_not_their_layout():
    ours(TWO)

    def digest():
        return Catalogue(Path()).find("ours").digest

    sealed = guardband.seal("ours", approver="Quality manager").digest
    first, second = TWO.splitlines()[1:]
    write(
        FILE,
        f"# a remark\nformat: 1\npl:\n{second}\n\n  pass: >-\n    " + first.split('"')[1].replace(" w ", "\n    w "),
    )
    assert digest() == sealed
    edit(FILE, "nie mieści", "mieści")
    with pytest.raises(GuardbandError) as error:
        digest()
    assert codes(error) == ["altered"]
    assert guardband.new("ours")[1] == Path("templates/ours/2/sentences.yaml").resolve()


def test_a_record_holds_the_sentences_and_verifies_alone(cli):
    ours(TWO)
    write("results.csv", "parameter,result,limit\nPb,5,10\nPb,>100,10\n")
    cli("evaluate", "results.csv", "--policy", "ours", "--record", "record.zip", "--format", "json")
    Path(FILE).unlink()
    with zipfile.ZipFile("record.zip") as record:
        assert {FILE, "templates/refusals/1.1/pl.j2"} <= set(record.namelist())
    assert guardband.verify("record.zip").ok


def test_both_forms_in_one_folder_are_refused():
    ours(TWO)
    write("templates/ours/1/pl.j2", "{{ verdict }}")
    assert [each.code for each in findings()] == ["two_forms"]
