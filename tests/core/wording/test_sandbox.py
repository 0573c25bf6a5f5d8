import pytest

import guardband
from guardband import GuardbandError
from laboratory import codes, decide, our_wording, write

LIST = '{% set a = "0123456789012345678901234567890123456789" %}'


@pytest.mark.parametrize(
    ("template", "code"),
    [
        ("{{ result.__class__ }}", "not_allowed"),
        ("{{ result['__class__'] }}", "undefined"),
        ("{{ rule.upper }}", "undefined"),
        ("{{ rule.format(1) }}", "not_allowed"),
        ("{{ rule | attr('x') }}", "unknown_filter"),
        ("{{ self }}", "not_allowed"),
        ("{{ lipsum(9) }}", "undefined"),
        ("{{ rule() }}", "broken"),
        ('{% include "../../../results.csv" %}', "bad_include"),
        ("{% include rule %}", "not_allowed"),
        ('{% import "general@1" as other %}', "not_allowed"),
        ('{% include "own@1" %}', "includes_itself"),
        ('{{ "x" * 999999999999 }}', "not_allowed"),
        ("{{ 9 ** 999999999 }}", "not_allowed"),
        ("{{ rule | center(999999999999) }}", "unknown_filter"),
        (LIST + "{% set a = a ~ a %}" * 60 + "{{ a }}", "too_costly"),
        (LIST + "{% set a = [a, a] %}" * 60 + "{{ a }}", "too_costly"),
        (LIST + "{% set a %}{{ a }}{{ a }}{% endset %}" * 60, "too_costly"),
        (LIST + "{{ a" + ' | replace("", a)' * 12 + " }}", "too_costly"),
        ('{{ "aaaaaaaa"' + ' | replace("a", "aaaaaaaaaaaaaaaa")' * 12 + " }}", "too_costly"),
        (LIST + "{{ a" + " | join(a)" * 12 + " }}", "too_costly"),
        (LIST + "{% for b in a %}" * 12 + "{% endfor %}" * 12, "too_costly"),
        ("{% macro m() %}{{ m() }}{{ m() }}{% endmacro %}{{ m() }}", "too_costly"),
        ("{{ " + "(" * 3000 + "1" + ")" * 3000 + " }}", "too_costly"),
        ("{% if verdict %}x", "unclosed"),
        ("{% if false %}{{ resalt }}{% endif %}x", "undefined"),
        ("{# nothing #}", "says_nothing"),
    ],
    ids=lambda value: value[-40:],
)
def test_a_template_is_refused_or_stopped(template, code):
    our_wording(template)
    with pytest.raises(GuardbandError) as error:
        decide("ours", "1", "1", "5")
    assert set(codes(error)) == {code}
    assert "templates/own/1/" in str(error.value)


def test_a_misspelt_name_is_located():
    our_wording("first line\n  {{ resalt }}")
    problem = guardband.check("ours").errors[0]
    assert (problem.place.line, problem.place.column, problem.hint.text("en")) == (2, 6, "Did you mean “result”?")


def test_a_users_text_is_never_read_as_a_template():
    assert "{{ rule }} \x00risk\x00" in decide("zpd-1", "1", None, "5", parameter="{{ rule }} \x00risk\x00").statement


@pytest.mark.parametrize(("wording", "policy"), [("1", "zpd-1@1"), ("1.1", "zpd-1")])
def test_a_copy_cannot_stand_in_for_a_shipped_wording(wording, policy):
    write(f"templates/zpd/{wording}/en.j2", "All is well.")
    with pytest.raises(GuardbandError) as error:
        decide(policy, "9", None, "5")
    assert codes(error) == ["template_clash"]
