"""Rebuild tutorial.ipynb from tutorial.md: python docs/notebook.py"""

import doctest
import json
import re
from collections.abc import Iterator
from pathlib import Path

HERE = Path(__file__).resolve().parent
KERNEL = {"display_name": "Python 3", "language": "python", "name": "python3"}


def code_cells(block: str) -> Iterator[str]:
    """A notebook shows only a cell's last value, so each example that has an output ends a cell."""
    source = ""
    for example in doctest.DocTestParser().get_examples(block):
        source += example.source
        if example.want:
            yield source
            source = ""
    yield source


def cells(page: str) -> Iterator[tuple[str, str]]:
    page = re.sub(r"<details>\n<summary>(.*)</summary>", r"### \1", page).replace("</details>\n", "")
    for i, piece in enumerate(re.split(r"(?ms)^```python\n(.*?)^```$", page)):
        if i % 2:
            yield from (("code", source) for source in code_cells(piece))
        else:
            yield from (("markdown", section) for section in re.split(r"(?m)^(?=## )", piece))


def notebook() -> str:
    page, listed = (HERE / "tutorial.md").read_text("utf-8"), []
    for kind, source in cells(page):
        if source.strip():
            unrun = {"execution_count": None, "outputs": []} if kind == "code" else {}
            listed.append({"cell_type": kind, "metadata": {}, **unrun, "source": source.strip()})
    whole = {"cells": listed, "metadata": {"kernelspec": KERNEL}, "nbformat": 4, "nbformat_minor": 4}
    return json.dumps(whole, indent=1, ensure_ascii=False) + "\n"


if __name__ == "__main__":
    (HERE / "tutorial.ipynb").write_text(notebook(), "utf-8", newline="\n")
