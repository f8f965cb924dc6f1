"""The player's keys, memory and buttons, and its layout on small screens, in headless Chromium."""

from xml.etree.ElementTree import fromstring

import networkx as nx
import pytest

import perfectgraphs as pg


@pytest.fixture(scope="module")
def lesson():
    return pg.explain(pg.load_example("weighted_path"), "mis")


def asks(page):
    return page.is_visible("#choices")


def go_to_a_question(page):
    page.click("#predict")
    while not asks(page):
        page.keyboard.press("ArrowRight")
    return int(page.input_value("#slider"))


def test_space_plays_whatever_has_the_focus_and_enter_presses(visit, lesson):
    page = visit(lesson.to_html(), clock=True)
    page.on("download", lambda _: pytest.fail("Space pressed a button"))
    state = "[...document.querySelectorAll('[open], [aria-pressed=true], #copied:not(:empty)')].length"
    for control in page.locator("button:visible, summary:visible, input, [data-v='0']").all():
        page.keyboard.press("Home")
        for label in ("Pause", "Play"):
            control.press("Space")
            assert (page.text_content("#play"), page.input_value("#slider")) == (label, "2")
            assert page.evaluate(state) == 0
    page.press("#back", "Enter")
    assert page.input_value("#slider") == "1"


def test_playing_waits_at_a_question(visit, lesson):
    page = visit(lesson.to_html(), clock=True)
    page.click("#predict")
    for _ in range(2):
        page.keyboard.press("Space")
        page.clock.run_for(60_000)
        assert asks(page)
    page.keyboard.press("Enter")
    assert "of 1 so far" in page.text_content("#feedback")


@pytest.mark.parametrize("keys", ["wp", "WP"])
def test_letters_work_in_either_case_and_once_when_held(visit, lesson, keys):
    page = visit(lesson.to_html())
    for key in keys:
        page.keyboard.down(key)
        page.keyboard.down(key)
    assert page.is_visible("#reason") and page.get_attribute("#predict", "aria-pressed") == "true"


def test_no_question_is_skipped_by_accident_or_for_good(visit, lesson):
    page = visit(lesson.to_html())
    number = go_to_a_question(page)
    page.click("#back")
    page.dblclick("#forward")
    assert asks(page)
    page.keyboard.press("Home")
    for _ in lesson.steps:
        page.keyboard.down("PageDown")
    assert asks(page) and page.input_value("#slider") == str(number)
    page.click("#forward")
    assert page.text_content("#sentence") == lesson.steps[number - 1].text
    page.click("#forward")
    page.click("#back")
    assert asks(page)


def test_a_reload_keeps_the_score_and_the_layout_of_that_lesson_alone(visit, lesson, tmp_path):
    page = visit(lesson.to_html())
    go_to_a_question(page)
    page.keyboard.press("1")
    fresh = page.inner_html("#graph")
    page.press("[data-v='2']", "Shift+ArrowUp")
    score, moved = page.text_content("#feedback"), page.inner_html("#graph")
    page.reload()
    assert page.inner_text("#feedback") == score and page.inner_html("#graph") == moved != fresh
    page.keyboard.press("ArrowRight")
    page.keyboard.press("1")
    assert "of 2 so far" in page.text_content("#feedback")

    other = pg.explain(pg.load_example("house"), "mis")
    for shown, predicting in [(other, "false"), (lesson, "true")]:
        shown.save(tmp_path / "lesson.html")
        page.reload()
        assert page.get_attribute("#predict", "aria-pressed") == predicting
    assert "of 2 so far" in page.inner_text("#feedback")


def test_a_frame_without_storage_starts_afresh(visit, lesson):
    frame = visit('<meta charset="utf-8">' + lesson._repr_html_()).frames[1]
    frame.click("#predict")
    with frame.expect_navigation():
        frame.evaluate("location.reload()")
    frame.click("#forward")
    assert frame.get_attribute("#predict", "aria-pressed") == "false"
    assert frame.text_content("#sentence") == lesson.steps[1].text


NO_CLIPBOARD = "navigator.clipboard.writeText = () => Promise.reject(new Error());"


@pytest.mark.parametrize(
    ("refusal", "says"),
    [
        ("", "Copied"),
        (NO_CLIPBOARD, "Copied"),
        ("delete Navigator.prototype.clipboard;", "Copied"),
        (NO_CLIPBOARD + "document.execCommand = () => false;", "Copy this address"),
    ],
    ids=["allowed", "refused", "absent", "by hand"],
)
def test_link_copies_the_address_and_says_so(visit, lesson, refusal, says):
    page = visit(lesson.to_html())
    page.evaluate(f"() => {{ {refusal} }}")
    page.click("#forward")
    page.click("#link")
    page.wait_for_selector(f"#copied:has-text('{says}')")
    if says != "Copied":
        page.keyboard.press("ControlOrMeta+c")
    page.evaluate("document.body.append(document.createElement('textarea'))")
    page.press("textarea", "ControlOrMeta+v")
    address = page.evaluate("location.href")
    assert page.input_value("textarea") == address and address.endswith("lesson.html#step=2")
    page.click("#forward")
    assert not page.text_content("#copied")


def test_svg_saves_the_umbrella_as_it_is_turned(visit):
    lesson = pg.explain(pg.load_example("c5"), "theta")
    page = visit(lesson.to_html())
    page.fill("#slider", str(1 + [step.kind for step in lesson.steps].index("umbrella")))
    page.press("#umbrella", "ArrowRight")
    looks = """all => all.map(e => [e.outerHTML.replace(/ xmlns="[^"]*"/, "").split(/\\/?>/)[0],
        ...["fill", "stroke", "fontFamily"].map(name => getComputedStyle(e)[name])])"""
    shapes = ".umbrella :is(path, polygon, circle, text)"
    shown = page.eval_on_selector_all(shapes, looks)
    with page.expect_download() as download:
        page.click("#svg")
    path = download.value.path()
    assert len(fromstring(path.read_bytes()).findall("{*}g[@class='rib']")) == 5
    assert visit(path.read_text("utf-8")).eval_on_selector_all(shapes, looks) == shown


# Whether the answers are whole in view, and the sentence's first line, with nothing over them.
IN_VIEW = """() => [...document.querySelectorAll("#choices button, #sentence")].every((e) => {
  const { x, y, width, height } = e.getBoundingClientRect();
  const rows = [y + 2, y + (e.id ? 18 : height - 2)];
  return rows.every((row) => e.contains(document.elementFromPoint(x + width / 2, row)));
}) && document.documentElement.scrollWidth <= innerWidth"""
# Predicts its way through the lesson, and gives for each screen its heading and whether all was in view.
WALK = f"""(steps) => {{
  const press = (key) => document.body.dispatchEvent(new KeyboardEvent("keydown", {{ key, bubbles: true }}));
  const look = () => [document.querySelector("#heading").textContent, ({IN_VIEW})()];
  const screens = [];
  ["Home", "p"].forEach(press);
  for (const key of Array(steps).fill(["1", "ArrowRight"]).flat()) screens.push(look()), press(key);
  press("p");
  return screens;
}}"""


@pytest.mark.parametrize(
    ("problem", "name"), [("mis", "{}"), ("check", "{}"), ("color", "Differential equations, part {}")]
)
def test_small_screens_show_the_sentence_and_the_answers(visit, problem, name):
    lesson = pg.explain(nx.cycle_graph(map(name.format, range(5))), problem)
    page = visit(lesson.to_html())
    for width, height in [(375, 553), (320, 568), (568, 320), (667, 331), (844, 390), (1024, 500)]:
        page.set_viewport_size({"width": width, "height": height})
        screens = page.evaluate(WALK, len(lesson.steps))
        assert ["Your turn", True] in screens
        assert not [heading for heading, in_view in screens if not in_view], (width, height)
