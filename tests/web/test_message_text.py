"""Messages name the workbench's controls."""

import json
import re

import pytest

from guardband.base.messages import LANGUAGES, WORKBENCH, Message, area
from guardband.base.problems import Problem
from guardband.web.forms.setting_fields import with_settings_in_words
from guardband.web.message_text import problem_text
from laboratory import CATALOGUE, ROOT

PACKAGE = ROOT / "engine" / "guardband"
AREAS = {path.stem for path in (PACKAGE / "base" / "messages").glob("[a-z]*")}
OUTSIDE_THE_PAGES = {"cli", "help", "validation"}

ONLY_AT_A_TERMINAL = {"account.next", "agreement.no_settings", "diff.results_or_register", "record.record_or_register", "register.note_it", "web.forbidden"}  # fmt: skip


def filled_in(key):
    name, _, code = key.partition(".")
    return Message(key, **{blank: f"<{blank}>" for blank in re.findall(r"(?<!{){(\w+)}", area(name)[code]["en"])})


def on_a_page(key, lang):
    name, _, code = key.partition(".")
    return area(name)[code].get(WORKBENCH, area(name)[code])[lang]


WITH_OWN_WORDS = [
    f"{name}.{code}" for name in sorted(AREAS) for code, texts in area(name).items() if WORKBENCH in texts
]


@pytest.mark.parametrize("lang", LANGUAGES)
def test_no_message_keeps_an_option_or_loses_all_its_words(lang):
    for key in {f"{name}.{code}" for name in AREAS - OUTSIDE_THE_PAGES for code in area(name)} - ONLY_AT_A_TERMINAL:
        shown = on_a_page(key, lang)
        assert shown and not re.search(r"--[a-z]|[“„]guardband [a-z]", shown), key


def test_advice_names_a_control_and_the_users_own_text_is_left_alone():
    message = Message("reading.sheets_skipped", sheet="--sheet. x", others=["A. B", "(--by)"])
    assert message.text("en", WORKBENCH) == (
        "Only the sheet “--sheet. x” was read. These hold data too: A. B, (--by). "
        "You can choose the sheet under “How the file was read”."
    )


@pytest.mark.parametrize("lang", LANGUAGES)
def test_every_control_that_is_named_is_on_a_page(lang):
    def quoted(text):
        return set(re.findall("[“„]([^”{]+)”", text))

    labels = {texts[lang] for texts in area("web").values()}
    for key in WITH_OWN_WORDS:
        assert quoted(on_a_page(key, lang)) - quoted(filled_in(key).text(lang)) <= labels, key
    for key, texts in area("web").items():
        if key.startswith(("remedy_", "words_not_judged")):
            assert quoted(texts[lang]) <= labels, key


@pytest.mark.parametrize("lang", LANGUAGES)
def test_a_message_names_the_controls_inside_a_longer_one_too(lang):
    assert WITH_OWN_WORDS
    for key in WITH_OWN_WORDS:
        longer = Message("notation.in_cell", row=2, column="C", header="Pb", cause=filled_in(key))
        assert longer.text(lang, WORKBENCH).endswith(filled_in(key).text(lang, WORKBENCH)), key


@pytest.mark.parametrize("lang", LANGUAGES)
def test_no_message_on_a_file_of_results_names_a_key_of_a_layout(lang):
    keys = "|".join(json.loads((ROOT / "schemas" / "layout.schema.json").read_text(encoding="utf-8"))["properties"])
    only_in_a_written_layout = {"two_shapes"}
    for name in ("notation", "reading"):
        for code in area(name).keys() - only_in_a_written_layout:
            shown = filled_in(f"{name}.{code}").text(lang, WORKBENCH)
            assert not re.search(rf"[“„]({keys}|from)”|\b({keys}): {{|<line>", shown), code


@pytest.mark.parametrize("lang", LANGUAGES)
def test_advice_on_a_sentence_has_no_braces(lang):
    hint = Message("sentences.give_fallback", name="requirement")
    for problem in (
        Problem(Message("sentences.requirement_empty", name="requirement"), hint=hint),
        Problem(Message("wording.no_logic")),
        Problem(Message("wording.bad_placeholder")),
    ):
        assert not re.search("{{|[“„](when|requirement)”", problem_text(problem, lang))


def test_a_finding_tells_a_setting_in_words():
    shown = with_settings_in_words("with opinions = true, k = 2", CATALOGUE.find("simple-acceptance").policy, "en")
    assert shown == "with “Give an opinion on a result outside the measuring range” = yes, k = 2"
