"""Headless Chromium, for the tests of the page."""

import shutil

import pytest

FLAGS = [
    "--headless",
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
]
PROJECTOR = {"width": 1280, "height": 720}


@pytest.fixture(scope="module")
def browser():
    program = shutil.which("chromium") or shutil.which("chromium-browser")
    if program is None:
        pytest.skip("Chromium is not installed")
    with pytest.importorskip("playwright.sync_api").sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=program, args=FLAGS)
        yield browser
        browser.close()


@pytest.fixture
def visit(browser, tmp_path):
    """Open a page from a file. A script error, or a request for anything else, fails the test."""
    context, faults = browser.new_context(offline=True), []

    def visit(text, viewport=PROJECTOR, clock=False):
        path = tmp_path / "lesson.html"
        path.write_text(text, encoding="utf-8")
        page = context.new_page()
        page.set_viewport_size(viewport)
        page.on("pageerror", faults.append)
        page.on("console", lambda message: message.type == "error" and faults.append(message.text))
        page.on(
            "request",
            lambda request: not request.url.startswith(path.as_uri()) and faults.append(request.url),
        )
        if clock:
            page.clock.install(time=0)
            page.clock.pause_at(10**6)
        page.goto(path.as_uri())
        return page

    yield visit
    context.close()
    assert not faults
