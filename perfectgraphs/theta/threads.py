"""Keeping small problems on one BLAS thread, and leaving the caller's setting as it was found.

threadpoolctl does not see Apple's Accelerate, which is therefore left alone.
"""

from __future__ import annotations

import threading
from typing import Any, TypeAlias

_Changes: TypeAlias = list[tuple[Any, int]]  # libraries that were limited, with the counts that they had


class _OwnChanges(threading.local):
    def __init__(self) -> None:
        self.stack: list[_Changes] = []


class _OneThread:
    """A context in which BLAS runs on one thread.

    OpenBLAS with its own pool has one setting for the process, so the first Python thread to enter changes
    it and the last to leave restores it. Elsewhere, as with MKL or OpenMP, the setting may belong to the
    calling thread, so a thread that changes it also restores it.
    """

    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._inside = 0
        self._libraries: tuple[list[Any], list[Any]] | None = None
        self._shared: _Changes = []
        self._own = _OwnChanges()

    def __enter__(self) -> None:
        with self._lock:
            if self._libraries is None:
                self._libraries = _find_libraries()
            shared, others = self._libraries
            if self._inside == 0:
                _limit(shared, self._shared)
            self._own.stack.append([])
            _limit(others, self._own.stack[-1])
            self._inside += 1

    def __exit__(self, *exception: object) -> None:
        with self._lock:
            self._inside -= 1
            if self._inside == 0:
                _restore(self._shared)
            if self._own.stack:  # a generator may be closed by another thread than the one that ran it
                _restore(self._own.stack.pop())


def _find_libraries() -> tuple[list[Any], list[Any]]:
    """The loaded BLAS libraries whose setting is known to belong to the process, and the others."""
    from threadpoolctl import ThreadpoolController

    found = ThreadpoolController().select(user_api="blas").lib_controllers
    shared = [
        library
        for library in found
        if library.internal_api == "openblas" and getattr(library, "threading_layer", None) != "openmp"
    ]
    return shared, [library for library in found if library not in shared]


def _limit(libraries: list[Any], changes: _Changes) -> None:
    for library in libraries:
        count = library.get_num_threads()
        if count not in (1, None):
            changes.append((library, count))
            _set(library, 1)
            if library.get_num_threads() != 1:  # another thread's own limit is in force, and is its to undo
                changes.pop()


def _restore(changes: _Changes) -> None:
    while changes:
        _set(*changes[-1])
        changes.pop()


def _set(library: Any, count: int) -> None:
    library.set_num_threads(count)
    # Recent threadpoolctl ignores every other thread until the one that set a count gives up control.
    if hasattr(library, "clear_controlling_thread"):
        library.clear_controlling_thread()


one_thread = _OneThread()
