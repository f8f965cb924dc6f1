"""Keeping small problems on one BLAS thread, and leaving the caller's setting as it was found."""

from __future__ import annotations

import threading
from typing import Any


class _OneThread:
    """A context in which BLAS runs on one thread.

    The setting belongs to the process, so the first Python thread to enter changes it and the last to
    leave restores it.
    """

    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._inside = 0
        self._libraries: list[Any] | None = None
        self._found: list[int] = []

    def __enter__(self) -> None:
        with self._lock:
            if self._libraries is None:
                from threadpoolctl import ThreadpoolController

                self._libraries = ThreadpoolController().select(user_api="blas").lib_controllers
            if self._inside == 0:
                self._found = [library.get_num_threads() for library in self._libraries]
                for library in self._libraries:
                    library.set_num_threads(1)
            self._inside += 1

    def __exit__(self, *exception: object) -> None:
        with self._lock:
            self._inside -= 1
            if self._inside == 0:
                for library, count in zip(self._libraries or [], self._found, strict=True):
                    library.set_num_threads(count)


one_thread = _OneThread()
