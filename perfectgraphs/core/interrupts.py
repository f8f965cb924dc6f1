"""Keeping Ctrl-C a KeyboardInterrupt where compiled code would disguise it or lose it."""

from __future__ import annotations

import signal
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from types import FrameType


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
            if not _inside_llvm(frame):
                raise

    try:
        signal.signal(signal.SIGINT, handle)
        yield
    finally:
        signal.signal(signal.SIGINT, previous)
        if raised:
            raise raised[0] from None


def _inside_llvm(frame: FrameType | None) -> bool:
    while frame is not None:
        if frame.f_globals.get("__name__", "").startswith("llvmlite.binding"):
            return True
        frame = frame.f_back
    return False
