"""The app in a real Chromium. Import the fixtures `chrome`, `server` and `app`; mark tests `browser`."""

import os
import subprocess
import sys
import time
import urllib.request
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path

import pytest
from playwright.sync_api import Page, expect, sync_playwright
from support.machine import chromium, free_port

PATIENCE_MS = 90_000

_QUIET = ["--disable-gpu", "--disable-quic", "--disable-background-networking", "--disable-component-update"]
_DIRECT = urllib.request.build_opener(urllib.request.ProxyHandler({}))


@dataclass
class Server:
    url: str
    store: str
    log: Path


@contextmanager
def running_app(folder, **environment):
    """`zetaflow ui` on a free port, with a store of its own in the folder."""
    port = free_port()
    server = Server(f"http://127.0.0.1:{port}", f"sqlite:///{folder / 'app.db'}", folder / "app.log")
    command = [sys.executable, "-c", "from zetaflow.cli.main import main; main()", "ui", "--port", str(port)]
    environment = {**os.environ, "ZETAFLOW_TOKEN": "", "ZETAFLOW_DB": server.store, **environment}
    with server.log.open("wb") as log:
        process = subprocess.Popen(command, cwd=folder, env=environment, stdout=log, stderr=log)
    try:
        deadline = time.monotonic() + PATIENCE_MS / 1000
        while not _answers(server.url):
            assert process.poll() is None and time.monotonic() < deadline, server.log.read_text()
            with suppress(subprocess.TimeoutExpired):
                process.wait(0.2)
        yield server
    finally:
        process.kill()
        process.wait()


def _answers(url):
    with suppress(OSError), _DIRECT.open(f"{url}/_stcore/health", timeout=5):
        return True
    return False


@contextmanager
def running_chrome():
    expect.set_options(timeout=PATIENCE_MS)
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(
            executable_path=chromium(), args=_QUIET, ignore_default_args=["--hide-scrollbars"]
        )
        yield browser
        browser.close()


def new_context(browser):
    """A browser of its own: no cookies, so no draft."""
    context = browser.new_context(viewport={"width": 1366, "height": 768}, locale="en-GB")
    context.set_default_timeout(PATIENCE_MS)
    context.grant_permissions(["clipboard-read", "clipboard-write"])
    return context


@dataclass
class App:
    """One tab. Each step returns when the page has run again, so none may be a step that changes nothing."""

    page: Page
    url: str
    actions: int = 0  # the steps taken so far

    def open(self, path=""):
        self.page.goto(f"{self.url}/{path}")
        return self.settled()

    def reload(self):
        self.page.reload()
        return self.settled()

    def settled(self, after=""):
        self.page.wait_for_function(
            """after => {
                const run = document.querySelector('.zf-run')?.id;
                return run && run !== after && document.querySelector('[data-test-script-state=notRunning]')
                    && !document.querySelector('[data-stale=true], [data-testid=stSkeleton]');
            }""",
            arg=after,
        )
        return self

    @contextmanager
    def rerun(self):
        before = self.page.locator(".zf-run").get_attribute("id")
        yield
        self.actions += 1
        self.settled(before)

    def go(self, title):
        with self.rerun():
            self.page.locator(".st-key-bar").get_by_role("button", name=title, exact=True).click()

    def click(self, name, which=-1):
        """A button, a tab or one side of a switch."""
        buttons = self.page.locator("button:visible").filter(has=self.page.get_by_text(name, exact=True))
        with self.rerun():
            buttons.nth(which).click()

    def field(self, label):
        if not isinstance(label, str):
            return label
        boxes = self.page.locator("[data-testid=stElementContainer]:visible")
        return boxes.filter(has=self.page.get_by_text(label, exact=True)).locator("input, textarea").last

    def fill(self, label, text):
        with self.rerun():
            self.field(label).fill(text)
            self.field(label).blur()

    def pick(self, label, option):
        with self.rerun():
            self.field(label).click()
            self.field(label).fill(option)
            self.page.get_by_role("option", name=option).first.click()

    def upload(self, path):
        with self.rerun():
            self.page.locator("input[type=file]").last.set_input_files(path)

    def download(self, name):
        with self.rerun(), self.page.expect_download() as started:
            self.page.get_by_role("button", name=name).click()
        return started.value.path().read_bytes()

    def table(self, key):
        table = self.page.locator(
            f'[class*="st-key-{key.replace(".", "-")}-"] [data-testid=stDataFrame]'
        ).last
        table.scroll_into_view_if_needed()
        table.locator("td").first.wait_for(state="attached")
        return table

    def add_row(self, key):
        table = self.table(key)
        with self.rerun():
            table.hover()
            table.get_by_role("button", name="Add row").click()

    def delete_row(self, key, row):
        table = self.table(key)
        table.locator(".dvn-scroller").click(position={"x": 16, "y": 48 + 30 * row})
        with self.rerun():
            table.get_by_role("button", name="Delete row").click()

    def drawn(self, kind, name):
        """The label of this thing in the schematic."""
        return self.page.locator(f'.zf-pick[data-kind="{kind}"][data-id="{name}"] rect.zf-hit').first

    def fits_the_window(self):
        return self.page.get_by_test_id("stMain").evaluate("main => main.scrollWidth <= main.clientWidth")

    def paste(self, key, row, column, text):
        """Paste tab-separated text into the editable table with this draft key, at a cell counted from 0."""
        table = self.table(key)
        table.locator(".dvn-scroller").click(position={"x": 60, "y": 48})
        cell = table.locator("td[aria-selected=true]")
        expect(cell).to_have_count(1)
        for step in ["ArrowDown"] * row + ["ArrowRight"] * column:
            before = cell.get_attribute("id")
            self.page.keyboard.press(step)
            expect(cell).not_to_have_id(before)
        self.page.evaluate("text => navigator.clipboard.writeText(text)", text)
        with self.rerun():
            self.page.keyboard.press("ControlOrMeta+v")

    def headline(self, label):
        cards = self.page.locator(".zf-card").filter(has=self.page.get_by_text(label, exact=True))
        return cards.first.locator("b").inner_text()

    @property
    def text(self):
        return self.page.locator("body").inner_text()


@pytest.fixture(scope="module")
def server(tmp_path_factory):
    with running_app(tmp_path_factory.mktemp("app")) as started:
        yield started


@pytest.fixture(scope="module")
def chrome():
    with running_chrome() as browser:
        yield browser


@pytest.fixture
def app(chrome, server):
    """A tab that has opened nothing yet. The test fails if a page failed or turned to another host."""
    context, asked, logged = new_context(chrome), [], len(server.log.read_text())
    context.on("request", lambda request: asked.append(request.url))
    yield App(context.new_page(), server.url)
    context.close()
    assert [url for url in asked if not url.startswith((server.url, "data:", "blob:"))] == []
    assert "The page failed" not in server.log.read_text()[logged:], server.log.read_text()
