"""Keeping Ctrl-C a KeyboardInterrupt where compiled code would disguise it or lose it."""

from __future__ import annotations

import signal
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from types import FrameType
from typing import Any

from ..errors import PerfectGraphsError
from .clock import clock


def winding_down(solve: Callable[[], Any]) -> Any:
    """Call `solve`. A first Ctrl-C ends it as a time limit would, and its result is the interrupt's `best`.

    A second one ends it at once. So does any during compilation, when nothing looks at the clock.
    """
    previous, interrupt = signal.getsignal(signal.SIGINT), KeyboardInterrupt()
    if (
        threading.current_thread() is not threading.main_thread()
        or previous is not signal.default_int_handler
    ):
        return solve()

    def handle(number: int, frame: FrameType | None) -> None:
        if clock.has_run_out or _is_inside("numba.", frame):
            raise KeyboardInterrupt
        clock.has_run_out = True

    try:
        signal.signal(signal.SIGINT, handle)
        result = solve()
    except PerfectGraphsError as error:
        if not clock.has_run_out:
            raise
        result = getattr(error, "best", None)
    finally:
        signal.signal(signal.SIGINT, previous)
        pressed, clock.has_run_out = clock.has_run_out, False
    if pressed:
        interrupt.best = result  # type: ignore[attr-defined]
        raise interrupt
    return result


def interrupt_behind(error: BaseException, handled: BaseException | None = None) -> KeyboardInterrupt | None:
    """The Ctrl-C that led to `error`, if any. The search stops at `handled`, an earlier exception."""
    seen = {id(handled)}
    link: BaseException | None = error
    while link is not None and id(link) not in seen:
        if isinstance(link, KeyboardInterrupt):
            return link
        seen.add(id(link))
        link = link.__cause__ or link.__context__
    return None


@contextmanager
def interruptible_compilation() -> Iterator[None]:
    """Whatever the handler of Ctrl-C raises inside this block comes out of it.

    LLVM calls back into Python through ctypes, which prints an exception and carries on with the work half
    done. So there the exception waits for the end of the block.
    """
    previous = signal.getsignal(signal.SIGINT)
    if threading.current_thread() is not threading.main_thread() or not callable(previous):
        yield
        return
    raised: list[BaseException] = []

    def handle(number: int, frame: FrameType | None) -> None:
        try:
            previous(number, frame)
        except BaseException as error:
            raised.append(error)
            if not _is_inside("llvmlite.binding", frame):
                raise

    try:
        signal.signal(signal.SIGINT, handle)
        yield
    finally:
        signal.signal(signal.SIGINT, previous)
        if raised:
            raise raised[0] from None


def _is_inside(package: str, frame: FrameType | None) -> bool:
    while frame is not None:
        if frame.f_globals.get("__name__", "").startswith(package):
            return True
        frame = frame.f_back
    return False
