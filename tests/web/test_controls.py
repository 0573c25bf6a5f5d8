"""Messages name the workbench's controls."""

import re

import pytest

from guardband.messages import LANGUAGES, area
from guardband.web.controls import naming_controls
from laboratory import ROOT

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
        if key.startswith(("control_", "instead_of_")):
            assert set(re.findall("[“„]([^”{]+)”", texts[lang])) <= labels, key


def test_a_message_that_stands_instead_of_another_has_its_blanks():
    def blanks(text):
        return set(re.findall(r"{(\w+)}", text))

    for key in (key for key in area("web") if key.startswith("instead_of_")):
        name, _, code = key.removeprefix("instead_of_").partition("_")
        assert blanks(area("web")[key]["en"]) <= blanks(area(name)[code]["en"]), key
