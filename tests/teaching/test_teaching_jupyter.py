"""Two lessons in a real Jupyter notebook, with a server and a kernel of the test's own."""

import json
import os
import secrets
import subprocess
import sys
import time
from importlib.util import find_spec

import pytest

import perfectgraphs as pg

pytestmark = pytest.mark.skipif(not find_spec("jupyterlab"), reason='needs the extra "integration"')

LESSONS = [("weighted_path", "mis"), ("house", "color")]


@pytest.fixture
def notebook(tmp_path):
    """The address of a notebook with a cell for each lesson, not yet run."""
    from nbformat import v4, write

    sources = [f"import perfectgraphs as pg\npg.explain(pg.load_example({g!r}), {p!r})" for g, p in LESSONS]
    kernel = {"kernelspec": {"name": "python3", "display_name": "Python 3"}}
    cells = list(map(v4.new_code_cell, sources))
    write(v4.new_notebook(cells=cells, metadata=kernel), tmp_path / "lessons.ipynb")
    folders = ("JUPYTER_CONFIG_DIR", "JUPYTER_DATA_DIR", "JUPYTER_RUNTIME_DIR", "IPYTHONDIR")
    token = secrets.token_hex()
    env = os.environ | dict.fromkeys(folders, str(tmp_path)) | {"JUPYTER_TOKEN": token}
    flags = [
        *("--no-browser", "--allow-root", "--ip=127.0.0.1", "--port=0"),
        # These three would ask the internet.
        "--LabApp.news_url=None",
        "--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate",
        "--LabApp.extension_manager=readonly",
    ]
    with subprocess.Popen([sys.executable, "-m", "notebook", *flags], cwd=tmp_path, env=env) as server:
        try:
            # It writes its address, and then a page that leads there.
            deadline = time.monotonic() + 120
            while not any(tmp_path.glob("jpserver-*-open.html")):
                assert server.poll() is None and time.monotonic() < deadline, "Jupyter did not start"
                time.sleep(0.1)
            url = json.loads(next(tmp_path.glob("jpserver-*.json")).read_text())["url"]
            yield f"{url}notebooks/lessons.ipynb?token={token}"
        finally:
            server.terminate()


def run(cell):
    """Jupyter drops a key that comes before it has connected to the kernel, so press until it is taken."""
    deadline = time.monotonic() + 120
    while not cell.locator(".jp-OutputArea iframe").count():
        assert time.monotonic() < deadline, "the cell showed no lesson"
        if cell.locator(".jp-InputPrompt").inner_text().strip("[]: \xa0") == "":
            cell.locator(".cm-content").press("Control+Enter")
        cell.page.wait_for_timeout(500)


def test_two_lessons_disturb_neither_each_other_nor_the_notebook(browser, notebook):
    lessons = [pg.explain(pg.load_example(name), problem) for name, problem in LESSONS]
    page, faults = browser.new_page(viewport={"width": 1280, "height": 1800}), []
    page.set_default_timeout(120_000)
    page.goto(notebook)
    page.wait_for_selector(".jp-Notebook-ExecutionIndicator[data-status=idle]", state="attached")
    page.on("pageerror", faults.append)
    for number in range(2):
        run(page.locator(".jp-Cell").nth(number))
    first, second = (page.locator(".jp-OutputArea iframe").nth(i).content_frame for i in range(2))
    untouched = second.locator("body.scripted main").inner_html()

    first.locator("#predict").click()
    # To the notebook, these keys would mean another cell, a heading and a new cell.
    for key in ("ArrowRight", "ArrowRight", "1", "W", "b"):
        page.keyboard.press(key)
    first.locator("[data-v='2']").press("Shift+ArrowUp")
    assert first.locator("#sentence").text_content() == lessons[0].steps[2].text
    assert "of 1 so far" in first.locator("#feedback").inner_text() and first.locator("#reason").is_visible()
    assert second.locator("main").inner_html() == untouched

    played = first.locator("main").inner_html()
    second.locator("#forward").click()
    assert second.locator("#sentence").text_content() == lessons[1].steps[1].text
    with page.expect_download() as download:
        second.locator("#tikz").click()
    assert download.value.path().read_text("utf-8") == lessons[1].to_tikz(2)
    assert first.locator("main").inner_html() == played
    assert page.locator(".jp-Cell").count() == page.locator(".jp-CodeCell").count() == 2
    assert "#" not in page.url and not second.locator("#link").is_visible() and not faults
