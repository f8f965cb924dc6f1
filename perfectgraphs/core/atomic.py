"""Writing a file so that a failure leaves the old one in place."""

from __future__ import annotations

import os
import shutil
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import BinaryIO

from ..errors import FormatError


def refuse_read_only(path: str | os.PathLike[str]) -> None:
    """Renaming ignores a file's permissions, and root ignores them always, so they are read here."""
    if os.path.isfile(path) and not (os.access(path, os.W_OK) and os.stat(path).st_mode & 0o222):
        raise FormatError(f"{os.fspath(path)}: cannot write: the file is read-only")


def check_replaceable(path: str | os.PathLike[str]) -> None:
    """Raises now if permissions would stop `replacing` later."""
    refuse_read_only(path)
    folder = os.path.dirname(os.path.realpath(path))
    if not _is_special(path) and os.path.isdir(folder) and not os.access(folder, os.W_OK):
        raise FormatError(f"{os.fspath(path)}: cannot write: its folder is read-only")


def _is_special(path: str | os.PathLike[str]) -> bool:
    return os.path.exists(path) and not os.path.isfile(path)


@contextmanager
def replacing(path: str | os.PathLike[str]) -> Iterator[BinaryIO]:
    """A binary stream whose content takes the place of `path` only once the block has ended well."""
    target = os.path.realpath(path)
    draft = os.path.join(os.path.dirname(target), f".perfectgraphs-{os.urandom(6).hex()}.part")
    try:
        if _is_special(path):  # a pipe or a device must not be replaced
            with open(path, "wb") as stream:
                yield stream
            return
        refuse_read_only(path)
        with open(draft, "xb") as stream:
            yield stream
            stream.flush()
            os.fsync(stream.fileno())
        with suppress(FileNotFoundError):
            shutil.copymode(target, draft)
        os.replace(draft, target)
    except OSError as error:
        raise FormatError(f"{os.fspath(path)}: cannot write: {error.strerror or error}") from error
    finally:
        with suppress(OSError):
            os.unlink(draft)
