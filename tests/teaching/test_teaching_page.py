"""The page, stepped through in headless Chromium."""

import itertools
import shutil

import networkx as nx
import pytest

import perfectgraphs as pg

FLAGS = [
    "--headless",
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
]
PROJECTOR, PHONE = {"width": 1280, "height": 720}, {"width": 360, "height": 740}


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
        page.on("request", lambda request: request.url != path.as_uri() and faults.append(request.url))
        if clock:
            page.clock.install(time=0)
            page.clock.pause_at(10**6)
        page.goto(path.as_uri())
        return page

    yield visit
    context.close()
    assert not faults


def marked(page, state):
    return {int(name) for name in page.locator(f"#graph .{state} .inside").all_text_contents()}


def steps_through(page, lesson):
    for step in lesson.steps:
        assert page.text_content("#sentence") == step.text
        yield step
        page.keyboard.press("ArrowRight")


def test_the_drawing_follows_the_deletions(visit):
    lesson = pg.explain(pg.load_example("c6"), "mis")
    page, decided = visit(lesson.to_html()), {"keep": set(), "delete": set()}
    for step in steps_through(page, lesson):
        if step.kind in decided:
            decided[step.kind].update(step.nodes)
            assert marked(page, "current") == set(step.nodes)
            assert (marked(page, "kept"), marked(page, "deleted")) == (decided["keep"], decided["delete"])
            signs = page.locator("#graph .sign").all_text_contents()
            assert (signs.count("✓"), signs.count("×")) == (len(decided["keep"]), len(decided["delete"]))
            assert page.is_visible("#chart .axis")
    assert all(decided.values())
    alpha, _, cover = page.locator("#sandwich b").all_text_contents()
    assert alpha == cover == "= 3"


def test_a_colouring_is_lettered_and_its_clique_is_marked(visit):
    G = pg.load_example("dsatur_trap")
    page = visit(pg.explain(G, "color").to_html())
    page.keyboard.press("End")
    letters = dict(zip(G, page.locator("#graph .sign").all_text_contents(), strict=True))
    assert set(letters.values()) == set("ABC") and all(letters[u] != letters[v] for u, v in G.edges)
    assert G.subgraph(marked(page, "proof")).number_of_edges() == 3


def test_mouse_and_keyboard(visit):
    lesson = pg.explain(pg.load_example("house"), "mis")
    page, last = visit(lesson.to_html(), clock=True), len(lesson.steps)

    def position():
        assert page.text_content("#position") == f"{page.input_value('#slider')} of {last}"
        return int(page.input_value("#slider"))

    for button, expected in [("forward", 2), ("forward", 3), ("back", 2)]:
        page.click(f"#{button}")
        assert position() == expected
    page.fill("#slider", "4")
    page.focus("#slider")
    for key, expected in [("ArrowLeft", 3), ("End", last), ("PageDown", last), ("Home", 1), ("PageUp", 1)]:
        page.keyboard.press(key)
        assert position() == expected
    page.keyboard.press("Space")
    page.clock.run_for(4500)
    page.click("#play")
    page.clock.run_for(60_000)
    assert position() == 3
    page.keyboard.press("Space")
    page.clock.run_for(600_000)
    assert position() == last and page.text_content("#play") == "Play"


def test_mmw_shows_the_matrix_and_the_oracle(visit):
    lesson = pg.explain(pg.load_example("house"), "theta", method="mmw")
    page, pictures = visit(lesson.to_html()), set()
    for step in steps_through(page, lesson):
        assert page.is_visible("#matrix") == (step.kind == "theta_step")
        if step.kind == "theta_step":
            assert page.text_content("#heading").startswith("Oracle")
            pictures.add(page.evaluate("document.querySelector('canvas').toDataURL()"))
    assert len(pictures) > 3


@pytest.mark.parametrize(("name", "length", "dashed"), [("c5", 5, 0), ("c7_complement", 7, 7)])
def test_the_obstruction_is_drawn(visit, name, length, dashed):
    G = pg.load_example(name)
    G.add_edge(1, 99)
    lesson = pg.explain(G, "color")
    page = visit(lesson.to_html())
    page.fill("#slider", str(1 + [step.kind for step in lesson.steps].index("obstruction")))
    assert marked(page, "on-cycle") == set(G) - {99}
    assert (page.locator(".cycle").count(), page.locator(".missing").count()) == (length, dashed)


def test_labels_stay_text(visit):
    labels = ["</script><b>", "<!--<script>", '"><i>', "$title &lt;", "\ud800"]
    lesson = pg.explain(nx.path_graph(labels), "mis")
    page = visit(lesson.to_html())
    for _ in steps_through(page, lesson):
        assert page.locator("i, b:not(#sandwich b)").count() == 0
    assert page.locator("#graph .below").all_text_contents() == [*labels[:4], r"\ud800"]


@pytest.mark.parametrize("viewport", [PROJECTOR, PHONE], ids=["projector", "phone"])
def test_sixty_vertices_fit(visit, viewport):
    page = visit(pg.explain(pg.generators.chordal(60, seed=1), "mis", schedule="fast").to_html(), viewport)
    page.keyboard.press("End")
    assert page.evaluate("document.documentElement.scrollWidth") <= viewport["width"]
    boxes = page.eval_on_selector_all("#graph .shape", "all => all.map(e => e.getBoundingClientRect())")
    assert len(boxes) == 60
    assert all(box["width"] >= 18 and box["bottom"] <= viewport["height"] for box in boxes)
    for a, b in itertools.combinations(boxes, 2):
        assert abs(complex(a["x"] - b["x"], a["y"] - b["y"])) > a["width"]


def test_a_graph_past_the_limit_says_so(visit):
    lesson = pg.explain(nx.path_graph(101), "theta", eps=0.1)
    page = visit(lesson.to_html())
    assert "101 vertices" in page.inner_text("#notice") and "at most 100" in page.inner_text("#notice")
    assert not page.is_visible("#graph")
    assert len(list(steps_through(page, lesson))) > 2


def test_two_lessons_share_a_notebook(visit):
    lessons = [pg.explain(nx.path_graph(['a"b', "</iframe>", "c"]), problem) for problem in ("mis", "color")]
    page = visit('<meta charset="utf-8">' + "".join(lesson._repr_html_() for lesson in lessons))
    first, second = page.frames[1:]
    first.click("#forward")
    assert first.text_content("#sentence") == lessons[0].steps[1].text
    assert second.text_content("#sentence") == lessons[1].steps[0].text
