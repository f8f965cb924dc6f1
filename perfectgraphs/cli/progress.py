"""A progress bar that follows the solver's events. It appears only on a terminal, and only in a long run."""

from __future__ import annotations

import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

from ..events import Event

DELAY = 1.0  # seconds before the bar appears
REDRAW = 0.1


@contextmanager
def progress(problem: str, vertices: int) -> Iterator[Callable[[Event], None] | None]:
    """The solver's callback, or None if nobody is watching."""
    if not sys.stderr.isatty():
        yield None
        return
    bar = _Bar(problem, vertices)
    try:
        yield bar.follow
    finally:
        bar.close()


class _Bar:
    def __init__(self, problem: str, vertices: int) -> None:
        self.problem, self.vertices = problem, vertices
        self.started = time.monotonic()
        self.next_draw = self.started + DELAY
        self.facts = {"bounds": "", "left": "", "theta": ""}
        self.share = 0.0
        self.most_colors = 0
        self.tqdm: Any = None

    def follow(self, event: Event) -> None:
        self._learn(event)
        if (now := time.monotonic()) >= self.next_draw:
            self.next_draw = now + REDRAW
            self._draw(now)

    def close(self) -> None:
        if self.tqdm is not None:
            self.tqdm.close()

    def _learn(self, event: Event) -> None:
        if event.kind in ("theta_step", "theta"):
            self.facts["theta"] = (
                _bounds(event) if self.problem == "theta" else f"theta gap {_gap(event):.1e}"
            )
            if self.problem == "theta":
                self.share = 1 - _gap(event) ** 0.25  # the gap falls by orders of magnitude
        elif event.kind == "exact":
            self.facts["theta"] = f"exact search of {len(event.nodes)} vertices, gap {_gap(event):.1e}"
        elif event.depth > 0:
            return
        elif event.kind == "bounds":
            self.facts["bounds"] = _bounds(event)
        elif event.kind == "clique" and event.detail.get("reason") == "largest":
            self.facts["bounds"] = f"lower bound {event.lower}"
        if event.remaining is None or event.depth > 0:
            return
        if event.kind == "class":
            self.most_colors = max(self.most_colors, event.remaining + event.detail.get("multiplicity", 1))
            self._count_down(
                event.remaining, self.most_colors, "cliques" if "cover" in self.problem else "colours"
            )
        elif event.kind in ("presolve", "bounds", "search") and not self.most_colors:
            self._count_down(event.remaining, self.vertices, "vertices")

    def _count_down(self, left: int, total: int, things: str) -> None:
        self.facts["left"], self.share = f"{left} {things} left", 1 - left / max(total, 1)

    def _draw(self, now: float) -> None:
        from tqdm import tqdm

        facts = ", ".join(filter(None, self.facts.values()))
        text = f"{self.problem} {tqdm.format_interval(now - self.started)} {facts}"
        if self.tqdm is None:
            self.tqdm = tqdm(desc=text, total=1, leave=False, dynamic_ncols=True, bar_format="{desc} |{bar}|")
        self.tqdm.n = min(max(self.share, 0), 1)
        self.tqdm.set_description_str(text)


def _gap(event: Event) -> float:
    return max(1 - float((event.lower or 0) / event.upper), 0.0) if event.upper else 0.0


def _bounds(event: Event) -> str:
    return f"{float(event.lower or 0):.7g} to {float(event.upper or 0):.7g}, gap {_gap(event):.1e}"
