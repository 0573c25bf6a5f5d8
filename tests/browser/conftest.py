"""A real `guardband serve` on a copy of the examples, and headless Chromium.

With GUARDBAND_SCREENSHOTS set to a folder, `shot` saves pictures there.
"""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from playwright.sync_api import expect, sync_playwright

_OFFLINE = [
    "--disable-gpu",
    "--disable-quic",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
]


@pytest.fixture(scope="session")
def browser():
    path = next(filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))), None)
    if path is None:
        (pytest.fail if os.environ.get("GUARDBAND_REQUIRE_BROWSER") else pytest.skip)("Chromium is not on PATH")
    expect.set_options(timeout=30_000)
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=path, args=_OFFLINE)


@pytest.fixture
def page(browser, examples):
    command = [sys.executable, "-m", "guardband", "serve", "--no-browser"]
    with (
        subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as server,
        browser.new_context(viewport={"width": 1366, "height": 768}) as context,
    ):
        try:
            page, faults = context.new_page(), []
            page.on("pageerror", lambda error: faults.append(error))
            page.on("console", lambda message: "Content Security" in message.text and faults.append(message.text))
            page.goto(server.stdout.readline().strip())
            yield page
        finally:
            server.terminate()
        assert faults == []


@pytest.fixture
def shot(page):
    """Also holds every page that it is called on to having a label for each field."""

    def take(name):
        fields = page.locator("input:visible, select:visible, textarea:visible")
        assert (
            fields.evaluate_all(
                "all => all.filter(each => !each.labels.length && !each.ariaLabel).map(each => each.name)"
            )
            == []
        )
        assert page.evaluate("document.documentElement.scrollWidth") <= 1366
        if folder := os.environ.get("GUARDBAND_SCREENSHOTS"):
            page.screenshot(path=Path(folder, f"{name}.png"), full_page=True)

    return take
