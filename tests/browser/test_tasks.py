from pathlib import Path

import openpyxl
from playwright.sync_api import expect
from pypdf import PdfReader

import guardband
from laboratory import edit, write


def go(page, name):
    page.get_by_role("navigation").get_by_role("link", name=name).click()


def press(page, name):
    page.get_by_role("button", name=name, exact=True).click()


def downloaded(page, control):
    with page.expect_download() as download:
        control.click()
    download.value.save_as(path := Path("downloads", download.value.suggested_filename))
    return path


def pdf_text(path):
    return " ".join(" ".join(page.extract_text() for page in PdfReader(path).pages).split())


def open_copy(page, source="zpd-3@1"):
    go(page, "Policies")
    page.get_by_label("Start from").select_option(source)
    page.get_by_label("Id of the copy").fill("ours")
    press(page, "Copy and edit")
    expect(page.get_by_role("heading", level=1)).to_contain_text("ours@1")


def test_from_a_copied_policy_to_the_clients_pdf(page, shot):
    go(page, "Policies")
    shot("policies")
    open_copy(page)
    expect(page.locator("#trial")).to_contain_text("the result conforms")
    page.get_by_label("Guard band w").fill("1,5 * r * U")
    expect(page.locator("#trial")).to_contain_text(
        "does not conform to the requirement ≤ 0.3; acceptance rule with a guard band W=1.5U"
    )
    expect(page.locator("#diagram")).to_contain_text("0.15")
    shot("editor")
    press(page, "Save")
    expect(page.get_by_role("alert")).to_contain_text("Not saved")
    expect(page.get_by_label("Guard band w")).to_have_value("1,5 * r * U")
    press(page, "Accept the new answers")
    expect(page.locator("#findings")).to_contain_text("Errors: 0")
    press(page, "Save")
    expect(page.get_by_role("status")).to_have_text("Saved")
    saved = Path("policies/ours/1.yaml").read_text(encoding="utf-8")
    assert "w: 1.5 * r * U" in saved and "# From the safest zone" in saved
    page.get_by_label("Approved by").fill("Quality manager")
    press(page, "Save and seal")
    expect(page.get_by_text("approved by Quality manager")).to_be_visible()
    shot("sealed")

    go(page, "Contracts")
    page.get_by_role("link", name="New contract").click()
    page.get_by_label("Client").fill("Paint shop")
    page.get_by_label("Agreement's number").fill("U/9")
    page.get_by_label("Decision rule").select_option("ours@1")
    shot("contract-new")
    press(page, "Save the contract")
    expect(page.get_by_role("heading", level=1)).to_contain_text("Paint shop")
    assert "w = 1.5U" in pdf_text(downloaded(page, page.get_by_role("link", name="Description of the rule")))

    go(page, "Evaluate")
    shot("evaluate-empty")
    page.locator("[type=file]").set_input_files("workplace-air.csv")
    page.get_by_label("Contract or policy").select_option("contract:paint-shop")
    # 508.4 + 1.5 × 18 % is 645.7: it passes zpd-3, and fails the wider band.
    expect(page.locator(".verdicts .badge")).to_have_text(["✓ pass", "✕ fail", "✕ fail", "✕ fail", "– no statement"])
    verified = guardband.verify(downloaded(page, page.get_by_role("link", name="Record")))
    text = pdf_text(downloaded(page, page.get_by_role("link", name="Download the PDF")))
    assert verified.ok and all(part in text for part in ("Paint shop", "W=1.5U", verified.digest))
    assert (
        openpyxl.load_workbook(downloaded(page, page.get_by_role("link", name="Workbook"))).active["H3"].value == "fail"
    )

    go(page, "Policies")
    page.get_by_role("link", name="ours").click()
    press(page, "Start the next edition")
    expect(page.locator("#changes")).to_contain_text("Edition: changed from “1” to “2”")


def test_pasted_cells_corrected_columns_filters_and_an_explanation(page, shot):
    page.get_by_label("Or paste cells").fill(
        "Parametr\tOdczyt\tU\tNDS\n<b>A</b>\t47,5\t5\t50\nB\t10\t5\t50\nC\tx\t5\t50"
    )
    page.get_by_label("Contract or policy").select_option("policy:guard-band-four-state@1")
    expect(page.locator("#results")).to_contain_text("No column was recognised as “result”")
    page.get_by_label("Odczyt").select_option("result")
    expect(page.locator(".verdicts .badge")).to_have_count(3)
    shot("evaluate-pasted")
    page.get_by_role("radio", name="conditional pass").check()
    expect(page.locator(".verdicts .badge")).to_have_count(1)
    page.get_by_role("button", name="Explain").focus()
    page.keyboard.press("Enter")
    expect(page.get_by_role("dialog")).to_contain_text("<b>A</b>: the result 47.5 ± 5 conditionally meets")
    expect(page.get_by_role("dialog")).to_contain_text("L − w = 45")
    shot("explanation")
    page.keyboard.press("Escape")
    expect(page.get_by_role("dialog")).to_be_hidden()


def test_ten_thousand_rows_come_a_page_at_a_time(page):
    page.locator("[type=file]").set_input_files(
        write("large.csv", "sample,result,limit\n" + "".join(f"S{n},{n},9000\n" for n in range(10_000)))
    )
    page.get_by_label("Contract or policy").select_option("policy:zpd-1@1")
    expect(page.locator(".pager")).to_contain_text("1–100 of 10000")
    press(page, "Next")
    expect(page.locator(".pager")).to_contain_text("101–200")
    page.get_by_label("Sample or parameter").fill("s9999")
    expect(page.locator(".verdicts .badge")).to_have_text(["✕ fail"])


def test_zones_preconditions_wording_and_yaml(page, shot):
    open_copy(page, "guard-band-binary@1")
    page.get_by_role("button", name="Zone before this one").last.click()
    zone = page.get_by_role("group", name="Zone 2")
    expect(zone.get_by_label("Code of the outcome")).to_have_value("zone_1")
    zone.get_by_label("Verdict").select_option("conditional_pass")
    zone.get_by_label("The zone ends").select_option("limit")
    page.get_by_role("group", name="Zone 1").get_by_label("A result on the edge").select_option("excluded")
    press(page, "+ Precondition")
    page.get_by_label("Must be true").fill("U < limit / 2")
    press(page, "Wording")
    page.get_by_label("zone_1 (English)").fill("{{ result }} is borderline under {{ rule }}.")
    page.get_by_label("Result", exact=True).fill("0.2")
    expect(page.locator("#trial")).to_contain_text("0.2 ± 0.1 is borderline under Guard band with two outcomes.")
    shot("editor-wording")
    press(page, "YAML")
    yaml = page.get_by_label("The policy's file")
    text = yaml.input_value()
    assert "that: U < limit / 2" in text and "until: limit" in text
    yaml.fill(text.replace("zones:", "zone:"))
    expect(page.locator("#findings")).to_contain_text("Did you mean “zones”?")
    shot("editor-yaml")
    yaml.fill(text)
    press(page, "Accept the new answers")
    expect(page.locator("#findings")).to_contain_text("Errors: 0")
    press(page, "Examples")
    expect(page.get_by_label("Expected verdict").first).to_be_visible()
    shot("editor-examples")
    edit("policies/ours/1.yaml", "format: 1", "format: 1  # someone else")
    press(page, "Save")
    expect(page.get_by_role("alert")).to_contain_text("has changed on disk")
    press(page, "Replace it with mine")
    expect(page.get_by_role("status")).to_have_text("Saved")
    assert "is borderline" in guardband.decide(policy="ours", result="45", uncertainty="5", limit="50").statement


def test_amending_a_contract(page, shot):
    go(page, "Contracts")
    shot("contracts")
    page.get_by_role("link", name="Open or amend").first.click()
    page.get_by_label("In force from").fill("2025-01-01")
    page.get_by_label("Policy's settings").first.fill("r = 2,5")
    press(page, "Save the amendment")
    expect(page.get_by_role("alert")).to_contain_text("must start after")
    page.get_by_label("In force from").fill("2026-09-01")
    press(page, "Save the amendment")
    expect(page.locator("#timeline")).to_contain_text("zpd-3@1 (r = 2.5)")
    shot("contract")
    assert "# An invented client" in Path("contracts/bottler.yaml").read_text(encoding="utf-8")
    nitrate = [
        each.settings["r"]
        for each in guardband.evaluate("drinking-water.csv", contract="bottler")
        if each.parameter == "Azotany"
    ]
    assert nitrate == ["1.5", "2.5"]


def test_comparing_and_evaluating_in_polish(page, shot):
    press(page, "Polski")
    go(page, "Porównaj")
    shot("compare-empty")
    page.get_by_label("Wcześniejsze").select_option("wsse-simple@1")
    page.get_by_label("Późniejsze").select_option("wsse-simple@2")
    page.locator("[type=file]").set_input_files("drinking-water.csv")
    press(page, "Porównaj")
    expect(page.locator("#changed-rows")).to_contain_text("Azotyny")
    expect(page.locator("#results")).to_contain_text("poniżej zakresu pomiarowego")
    shot("compare")
    assert "Obok siebie" in downloaded(page, page.get_by_role("button", name="Pobierz do akt")).read_text(
        encoding="utf-8"
    )
    go(page, "Ocena wyników")
    page.locator("[type=file]").set_input_files("drinking-water.csv")
    page.get_by_label("Umowa lub zasada").select_option("contract:waterworks")
    expect(page.locator(".verdicts .badge")).to_have_count(17)
    shot("evaluate")
