"""The tutorial's notebook is made from the tutorial, and runs."""

import ast
import json
import runpy
from pathlib import Path

import perfectgraphs as pg

DOCS = Path(__file__).parents[2] / "docs"
NOTEBOOK = (DOCS / "tutorial.ipynb").read_text("utf-8")


def test_the_notebook_is_up_to_date():
    assert runpy.run_path(str(DOCS / "notebook.py"))["notebook"]() == NOTEBOOK, "run python docs/notebook.py"


def test_the_notebook_runs_and_shows_lessons(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    namespace, shown = {}, []
    for cell in json.loads(NOTEBOOK)["cells"]:
        if cell["cell_type"] == "code":
            tree = ast.parse(cell["source"])
            last = tree.body.pop() if isinstance(tree.body[-1], ast.Expr) else None
            exec(compile(tree, "cell", "exec"), namespace)
            shown.append(last and eval(ast.unparse(last), namespace))
    lessons = [value for value in shown if isinstance(value, pg.Explanation)]
    assert 2.2361 in shown and lessons and all("<iframe" in lesson._repr_html_() for lesson in lessons)
