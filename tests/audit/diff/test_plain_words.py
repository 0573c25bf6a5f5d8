"""Side by side, a comparison has words in place of the names in the files."""

import re

import pytest

import guardband
from guardband.audit.diff.compared_fields import policy_fields
from guardband.audit.diff.comparison_content import comparison_content
from guardband.audit.diff.field_changes import changed_fields
from guardband.base.messages import LANGUAGES
from laboratory import CATALOGUE, write


def shown(comparison):
    lines = (line for table in comparison_content(comparison)["tables"] for line in table["lines"])
    return "\n".join(
        f"{line['subject']} {line['example']} {''.join(piece['text'] for piece in line['old'] + line['new'])}"
        for line in lines
    )


@pytest.mark.parametrize("lang", LANGUAGES)
def test_no_field_of_a_shipped_policy_is_told_by_a_code(lang):
    for name in CATALOGUE.index:
        policy = CATALOGUE.find(name).policy
        prose = {text[lang] for text in (*policy.interpretations, *policy.changes, *policy.references)}
        for change in changed_fields({}, policy_fields(policy, False), lang):
            told = f"{change._detail.subject} {change._detail.new}"
            if not change._detail.language and change._detail.new not in prose:
                assert not re.search(r"[a-z]_[a-z]|\b(boolean|true|false)$|(?i:paramet\w+) opinions", told), name


def test_an_example_tells_a_setting_in_words_and_its_witness_by_name(folder):
    comparison = guardband.diff("guard-band-four-state@1.1", "simple-acceptance@1.1", lang="pl")
    assert "„Wydawać opinię o wyniku spoza zakresu pomiarowego” = tak" in shown(comparison)
    assert "opinions =" not in shown(comparison) and "opinions" in str(comparison.to_dict())


def test_a_contract_names_its_rule_by_title(folder):
    text = "format: 1\nid: c\nclient: C\nreference: U-1\nrules:\n  - {policy: simple-acceptance@1.1%s}\n"
    old, new = write("old.yaml", text % ""), write("new.yaml", text % ", set: {opinions: true}")
    told = shown(guardband.diff(str(old), str(new), lang="pl"))
    assert "Prosta akceptacja, wydanie 1.1; „Wydawać opinię" in told and "@" not in told


def test_a_limit_in_the_usual_words_is_compared_as_it_is_written():
    files = [
        write(
            f"{grams}.yaml",
            f"format: 1\nid: s\nedition: 1\ntitle: S\nlimits: [{{parameter: A, limit: nieobecne w {grams} g}}]",
        )
        for grams in (25, 10)
    ]
    [change] = guardband.diff(*files, lang="pl").changes
    assert "„nieobecne w 25 g” na „nieobecne w 10 g”" in change.text
