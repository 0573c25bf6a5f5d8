"""Messages name the workbench's controls."""

import json
import re

import pytest

from guardband.base.messages import LANGUAGES, Message, area, say
from guardband.base.problems import Problem
from guardband.web.forms.setting_fields import with_settings_in_words
from guardband.web.message_text import message_text, naming_controls, problem_text
from laboratory import CATALOGUE, ROOT

PACKAGE = ROOT / "engine" / "guardband"
AREAS = {path.stem for path in (PACKAGE / "messages").glob("[a-z]*")}
OUTSIDE_THE_PAGES = {"cli", "help", "validation"}


@pytest.mark.parametrize("lang", LANGUAGES)
def test_no_message_keeps_an_option_or_loses_all_its_words(lang):
    for name in AREAS - OUTSIDE_THE_PAGES:
        for key, texts in area(name).items():
            shown = naming_controls(texts[lang], lang)
            assert shown and not re.search(r"--[a-z]|[“„]guardband [a-z]", shown), f"{name}.{key}"


@pytest.mark.parametrize(
    ("text", "shown"),
    [
        ("Only “A. B” was read. Choose one with --sheet.", "Only “A. B” was read. You can choose the sheet under “How the file was read”."),
        ("A seal needs a name (--by).", "A seal needs a name. Fill in the person's name."),
        ("No limit was given; use --limit.", "No limit was given. Fill in the field “Limit”."),
        ("It is long. Add --unheard-of.", "It is long."),
        ("“--sheet. x” cannot be read (as “(--by)”).", "“--sheet. x” cannot be read (as “(--by)”)."),
    ],
)  # fmt: skip
def test_advice_is_reworded_and_the_users_own_text_is_not(text, shown):
    assert naming_controls(text, "en") == shown


@pytest.mark.parametrize("lang", LANGUAGES)
def test_every_control_that_is_named_is_on_a_page(lang):
    labels = {texts[lang] for texts in area("web").values()}
    for key, texts in area("web").items():
        if key.startswith(("control_", "instead_of_", "remedy_", "words_not_judged")):
            assert set(re.findall("[“„]([^”{]+)”", texts[lang])) <= labels, key


def test_a_message_that_stands_instead_of_another_has_its_blanks():
    def blanks(text):
        return set(re.findall(r"{(\w+)}", text))

    for key in (key for key in area("web") if key.startswith("instead_of_")):
        name, _, code = key.removeprefix("instead_of_").partition("_")
        assert blanks(area("web")[key]["en"]) <= blanks(area(name)[code]["en"]), key


def filled_in(key, lang):
    name, _, code = key.partition(".")
    return Message(key, **{blank: f"<{blank}>" for blank in re.findall(r"(?<!{){(\w+)}", area(name)[code][lang])})


@pytest.mark.parametrize("lang", LANGUAGES)
def test_a_message_is_reworded_inside_a_longer_text_too(lang):
    for key in (key for key in area("web") if re.match("instead_of_(notation|reading)", key)):
        message = filled_in(key.removeprefix("instead_of_").replace("_", ".", 1), lang)
        place = say("notation.in_cell", lang, row=2, column="C", header="Pb", cause="")
        assert naming_controls(place + message.text(lang), lang) == place + message_text(message, lang), key


@pytest.mark.parametrize("lang", LANGUAGES)
def test_no_message_on_a_file_of_results_names_a_key_of_a_layout(lang):
    keys = "|".join(json.loads((ROOT / "schemas" / "layout.schema.json").read_text(encoding="utf-8"))["properties"])
    only_in_a_written_layout = {"two_shapes"}
    for name in ("notation", "reading"):
        for code in area(name).keys() - only_in_a_written_layout:
            shown = naming_controls(filled_in(f"{name}.{code}", lang).text(lang), lang)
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
