"""A progress bar for reading and solving. It appears only on a terminal, and only in a long run."""

from __future__ import annotations

import os
import sys
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import closing, contextmanager, suppress
from decimal import Decimal
from typing import Any

from ..core.numerals import digits, float_above, float_below
from ..events import Event
from .console import printable

DELAY = 1.0  # seconds before the bar appears
REDRAW = 0.1
_TICK = 0.5  # a step that sends no events still has its clock redrawn this often


@contextmanager
def progress(problem: str, vertices: int) -> Iterator[Callable[[Event], None] | None]:
    """The solver's callback, or None if nobody is watching."""
    if not sys.stderr.isatty():
        yield None
        return
    with closing(_Bar(problem)) as bar:
        yield _Solving(bar, vertices).follow


@contextmanager
def reading_progress(name: str) -> Iterator[Callable[[str, float | None], None] | None]:
    """What a reader tells how far it is, or None if nobody is watching."""
    if not sys.stderr.isatty() or (name == "standard input" and sys.stdin and sys.stdin.isatty()):
        yield None
        return
    with closing(_Bar(f"reading {printable(os.path.basename(name))}")) as bar:
        yield bar.show


class _Bar:
    def __init__(self, title: str) -> None:
        self.title, self.facts, self.share = title, "", 0.0
        self.started = time.monotonic()
        self.next_draw = self.started + DELAY
        self.tqdm: Any = None
        self.drawing, self.closed = threading.Lock(), threading.Event()
        threading.Thread(target=self._tick, daemon=True).start()

    def show(self, facts: str, share: float | None) -> None:
        self.facts, self.share = facts, self.share if share is None else share
        self._draw()

    def close(self) -> None:
        self.closed.set()
        with self.drawing:
            if self.tqdm is not None:
                self.tqdm.close()

    def _tick(self) -> None:
        with suppress(OSError):
            while not self.closed.wait(_TICK):
                self._draw()

    def _draw(self) -> None:
        if (now := time.monotonic()) < self.next_draw:
            return
        self.next_draw = now + REDRAW
        from tqdm import tqdm

        text = f"{self.title} {tqdm.format_interval(now - self.started)} {self.facts}".rstrip()
        with self.drawing:
            if self.closed.is_set():
                return
            if self.tqdm is None:
                self.tqdm = tqdm(
                    desc=text, total=1, leave=False, dynamic_ncols=True, bar_format="{desc} |{bar}|"
                )
            self.tqdm.n = min(max(self.share, 0), 1)
            self.tqdm.set_description_str(text)


class _Solving:
    """What the solver's events have said so far."""

    def __init__(self, bar: _Bar, vertices: int) -> None:
        self.bar, self.problem, self.vertices = bar, bar.title, vertices
        self.facts = {"bounds": "", "left": "", "theta": ""}
        self.share = 0.0
        self.most_colors = 0

    def follow(self, event: Event) -> None:
        self._learn(event)
        self.bar.show(", ".join(filter(None, self.facts.values())), self.share)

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
            self.facts["bounds"] = f"lower bound {digits(event.lower)}"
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
        self.facts["left"], self.share = f"{Decimal(int(left)):,} {things} left", 1 - left / max(total, 1)


def _gap(event: Event) -> float:
    return max(1 - float((event.lower or 0) / event.upper), 0.0) if event.upper else 0.0


def _bounds(event: Event) -> str:
    return (
        f"{float_below(event.lower or 0):.7g} to {float_above(event.upper or 0):.7g}, gap {_gap(event):.1e}"
    )
