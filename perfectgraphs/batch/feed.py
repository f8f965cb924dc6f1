"""Reading the graphs on a thread of their own, so that a slow producer never holds finished answers back."""

from __future__ import annotations

import sys
import threading
from collections import deque
from collections.abc import Callable, Iterator
from typing import Any

from .task import snapshot


class Feed:
    """A small buffer in front of an iterator. `wake` is called when it has something new to report."""

    def __init__(self, items: Iterator[Any], wake: Callable[[], None]) -> None:
        self.error: BaseException | None = None
        self._wake = wake
        self._buffer: deque[Any] = deque()
        self._room = threading.Condition()
        self._capacity = 1
        self._ended = self._closed = False
        # Python aborts at exit if it closes standard input while a thread is blocked reading it. The
        # thread's own reference keeps it open.
        threading.Thread(target=self._fill, args=(items, sys.stdin), daemon=True).start()

    @property
    def exhausted(self) -> bool:
        return self._ended and not self._buffer

    def take(self, most: int) -> list[Any]:
        """Up to `most` items, without waiting for any."""
        with self._room:
            self._capacity = 2 * most
            self._room.notify()
            return [self._buffer.popleft() for _ in range(min(most, len(self._buffer)))]

    def close(self) -> None:
        with self._room:
            self._closed = True
            self._room.notify()

    def _fill(self, items: Iterator[Any], _kept_open: object) -> None:
        try:
            for item in map(snapshot, items):
                with self._room:
                    self._buffer.append(item)
                    if len(self._buffer) == 1:
                        self._wake()
                    self._room.wait_for(lambda: self._closed or len(self._buffer) < self._capacity)
                    if self._closed:
                        return
        except BaseException as error:
            self.error = error
        finally:
            self._ended = True
            self._wake()
