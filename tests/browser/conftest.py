"""The workbench on the test's own folder, and one headless Chromium for all the tests.

With GUARDBAND_SCREENSHOTS set to a folder, `User.look` saves pictures there.
"""

import os
import shutil
import threading
from pathlib import Path

import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect, sync_playwright
from pypdf import PdfReader
from waitress import wasyncore

from guardband.web.server import Server
from laboratory import write

_OFFLINE = [
    "--disable-gpu",
    "--disable-quic",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
]
_WAIT = int(os.environ.get("GUARDBAND_BROWSER_WAIT", 30_000))
_COUNT_CLICKS = "addEventListener('mousedown', (event) => event.isTrusted && window.clicked(), true)"


@pytest.fixture(scope="session")
def browser():
    path = next(filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))), None)
    if path is None:
        (pytest.fail if os.environ.get("GUARDBAND_REQUIRE_BROWSER") else pytest.skip)("Chromium is not on PATH")
    expect.set_options(timeout=_WAIT)
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=path, args=_OFFLINE)


class Running:
    """A server in a thread of the test's own process."""

    def __init__(self, root):
        self.root = root
        self.start()

    def start(self):
        self.server = Server(self.root, "pl")
        self.thread = threading.Thread(target=self.server.run, args=(False,), daemon=True)
        self.thread.start()

    def stop(self):
        inner = self.server.server
        inner.task_dispatcher.shutdown()
        inner.trigger.pull_trigger(lambda: wasyncore.close_all(inner._map))
        self.thread.join()


class User:
    """Does by mouse what a person would. `clicks` adds those in the browser's own lists and windows to the page's."""

    def __init__(self, page):
        self.page, self.clicks = page, 0
        page.expose_function("clicked", self._count)
        page.add_init_script(_COUNT_CLICKS)

    def _count(self, clicks=1):
        self.clicks += clicks

    def in_another_tab(self):
        """On the same page."""
        other = User(self.page.context.new_page())
        other.page.on("dialog", lambda dialog: dialog.accept())
        other.page.goto(self.page.url)
        return other

    def settle(self):
        expect(self.page.locator("body:not([aria-busy=true])")).to_be_visible()

    def go(self, name):
        self.page.get_by_role("navigation").get_by_role("link", name=name, exact=True).click()

    def follow(self, name):
        self.page.get_by_role("main").get_by_role("link", name=name).first.click()

    def press(self, name):
        self.page.get_by_role("button", name=name, exact=True).click()

    def unfold(self, text):
        self.page.locator("summary", has_text=text).first.click()

    def field(self, label):
        return self.page.get_by_label(label).locator("visible=true").first

    def type(self, label, text):
        self.field(label).click()
        self.field(label).fill(text)

    def choose(self, label, text):
        """One click opens the list and another picks."""
        option = self.field(label).locator("option", has_text=text).first
        self.field(label).select_option(option.evaluate("each => each.value"))
        self._count(2)

    def give(self, label, path):
        """One click opens the system's window and a double click picks the file."""
        self.page.get_by_label(label).set_input_files(path)
        self._count(2)

    def evaluate(self, text, name="wyniki.csv", rule="Prosta akceptacja, wydanie 1.1"):
        self.choose("Zasada lub umowa", rule)
        self.give("Upuść tu plik", write(name, text))

    def point(self, label, text):
        """Picks from a list in the part on reading, which its answer then rebuilds."""
        self.choose(label, text)
        self.settle()

    def paste(self, label, text):
        self.field(label).click()
        self.page.evaluate("text => navigator.clipboard.writeText(text)", text)
        self.page.keyboard.press("Control+V")

    def confirm_reading(self):
        self.press("Zgadza się: zapamiętaj dla takich plików")
        self.sees("zgodnie z zapamiętanym układem")

    def confirm_doubts(self):
        self.settle()
        for box in self.page.locator("[name=accept]").all():
            box.check()

    def approve(self, button="Zatwierdź…", by="Kierownik jakości"):
        self.page.get_by_role("button", name=button).first.click()
        if by:
            self.type("Osoba zatwierdzająca", by)
        self.press("Zatwierdź")
        expect(self.page.locator("dialog")).to_be_hidden()
        self.settle()

    def sees(self, text, where="main"):
        expect(self.page.locator(where)).to_contain_text(text)

    def sees_verdicts(self, *labels):
        expect(self.page.locator(".verdicts .badge")).to_have_text(list(labels))

    def download(self, name):
        control = self.page.get_by_role("link", name=name).or_(self.page.get_by_role("button", name=name))
        with self.page.expect_download() as download:
            control.first.click()
        download.value.save_as(path := Path("downloads", download.value.suggested_filename))
        return path

    def read_pdf(self, name):
        return " ".join(" ".join(page.extract_text() for page in PdfReader(self.download(name)).pages).split())

    def look(self, name):
        self.settle()
        self.look_now(name)

    def look_now(self, name):
        """Holds the page to axe's rules and to the window's width."""
        if folder := os.environ.get("GUARDBAND_SCREENSHOTS"):
            self.page.screenshot(path=Path(folder, f"{name}.png"), full_page=True)
        found = Axe().run(self.page).response["violations"]
        assert [(name, each["id"], each["nodes"][0]["html"][:200]) for each in found] == []
        assert self.page.evaluate("document.documentElement.scrollWidth") <= self.page.viewport_size["width"], name


@pytest.fixture
def running(folder, tmp_path_factory, monkeypatch):
    monkeypatch.setenv("GUARDBAND_STATE", str(tmp_path_factory.mktemp("state")))
    yield (started := Running(folder))
    started.stop()


@pytest.fixture
def user(browser, running):
    """On the first page, in Polish, in a window of 1366×768. Name `examples` before it for the example workspace."""
    permissions = ["clipboard-read", "clipboard-write"]
    with browser.new_context(viewport={"width": 1366, "height": 768}, permissions=permissions) as context:
        context.set_default_timeout(_WAIT)
        page, faults = context.new_page(), []
        page.on("pageerror", lambda error: faults.append(error))
        page.on("console", lambda message: "Content Security" in message.text and faults.append(message.text))
        page.on("request", lambda asked: f"127.0.0.1:{running.server.port}/" in asked.url or faults.append(asked.url))
        page.on("response", lambda answer: answer.status >= 500 and faults.append(answer.url))
        page.on("dialog", lambda dialog: dialog.accept())
        person = User(page)
        page.goto(running.server.address)
        yield person
    assert faults == []
