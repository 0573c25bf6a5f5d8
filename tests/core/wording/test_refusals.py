"""Under any template, a refusal never reads like a verdict."""

import pytest

import guardband
from laboratory import decide, judged, our_wording

FAIL = '{% if verdict == "fail" %}Wynik niezgodny{% else %}Wynik zgodny{% endif %}'


def found():
    return {problem.code for problem in guardband.check("ours").problems} - {"zone_without_example"}


@pytest.mark.parametrize(
    "template",
    [
        FAIL,
        '{{ result }}: {% if verdict == "pass" %}Wynik zgodny{% else %}Wynik niezgodny{% endif %} z {{ limit }}.',
        '{{ "Wynik niezgodny" if outcome == "bad" else "Wynik zgodny" }}',
        FAIL + " ({{ term or '' }}){% if risk %}, ryzyko {{ risk }}{% endif %}.",
        FAIL + "{% if reason %} (uwaga: {{ reason }}){% endif %}.",
        FAIL + " {{ reason or '' }}",
        '{% if reason == "limit_missing" %}Brak granicy.{% else %}' + FAIL + "{% endif %}",
        '{% if verdict == "no_statement" %}Wynik zgodny{% else %}' + FAIL + "{% endif %}",
        '{% if kind != "statement" %}Opinia – {% endif %}' + FAIL.replace("Wynik", "wynik"),
    ],
)
def test_the_shipped_refusal_stands_in_and_check_tells(template):
    our_wording(template + '{% if kind == "opinion" %}{% endif %}')
    text = decide("ours", ">100", None, "10", parameter="Ołów", lang="pl").statement
    assert "Nie wydano stwierdzenia zgodności: wynik leży poza zakresem" in text and "zgodny" not in text
    assert "zgodny" in decide("ours", "1", "1", "10").statement
    assert found() == {"refusal_like_verdict"}
    with pytest.raises(guardband.GuardbandError):
        guardband.seal("ours", approver="Quality manager")


@pytest.mark.parametrize(
    ("template", "refusal"),
    [
        ('{% if verdict == "no_statement" %}Bez oceny.{% else %}' + FAIL + "{% endif %}", "Bez oceny."),
        (
            "{% if reason %}Nie wiadomo, czy Wynik zgodny.{% else %}" + FAIL + "{% endif %}",
            "Nie wiadomo, czy Wynik zgodny.",
        ),
        ('{% if verdict == "fail" %}Zły{% elif reason %}Bez oceny{% else %}Dobry{% endif %}', "Bez oceny"),
        (
            "{{ result }}: {% if term %}{{ verdict }}{% else %}bez oceny, {{ verdict }}{% endif %}",
            "> 100: bez oceny, no_statement",
        ),
        ('{{ result }}{% if verdict == "fail" %}: zły{% elif not kind %}: bez oceny{% endif %}', "> 100: bez oceny"),
        ("{{ verdict }}", "no_statement"),
    ],
)
def test_a_laboratorys_own_refusal_is_printed(template, refusal):
    our_wording(template)
    assert decide("ours", ">100", None, "10").statement == refusal
    assert found() == set()


def test_a_template_that_includes_the_released_refusals_keeps_them():
    our_wording('{% if verdict == "no_statement" %}{% include "refusals@1" %}{% else %}' + FAIL + "{% endif %}")
    assert decide("ours", ">100", None, "10", parameter="Lead").statement.startswith("Lead, result > 100, requirement")
    assert found() == set()


def test_a_reason_that_a_template_cannot_know_gets_the_shipped_refusal():
    our_wording('{% if reason %}{{ {"not_numeric": "No number."}[reason] }}{% else %}{{ verdict }}{% endif %}')
    with open("sum.yaml", "w") as file:
        file.write('format: 1\nid: s\nedition: "1"\ntitle: S\nlimits:\n  - {parameter: S, sum_of: [A, B], limit: 5}\n')
    member, total = judged("sample,parameter,result\n1,A,1\n", policy="ours", limits="sum.yaml")
    assert "not judged alone" in member.statement and "lacking for: B" in total.statement


def test_check_finds_holes_and_typed_figures_in_a_template_too():
    our_wording(
        "{% if reason %}No statement.{% else %}{{ verdict }} under\n{{ requirement }}, w = U"
        "{% if risk %}, {{ risk }}{% endif %}{% endif %}"
    )
    warnings = {(each.code, each.place.line) for each in guardband.check("ours").problems if ".j2" in each.place.file}
    assert warnings == {("requirement_empty", 2), ("typed_figure", 2)}
