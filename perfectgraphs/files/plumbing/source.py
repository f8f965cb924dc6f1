"""From a path to lines of text: opening, unpacking and decoding."""

from __future__ import annotations

import codecs
import io
import os
import re
import sys
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, contextmanager
from importlib import import_module
from itertools import chain
from typing import Any, NamedTuple, cast

from ...errors import TimeLimitError
from .options import Context, FilePath, option

_CHUNK = 1 << 16
_BLOCK = 1 << 18  # characters that are worked on at once: few enough for the cache, and for Ctrl-C
# Joining files leaves byte-order marks inside, and DOS ends a file with Ctrl-Z.
_MARGIN = " \ufeff\x1a\xa0"
SHORTEST_RUN = 32  # fewer lines are quicker one by one than on arrays
_PACKED = {
    "gzip": re.compile(rb"\x1f\x8b"),
    "bz2": re.compile(rb"BZh[1-9](1AY&SY|\x17rE8P)"),
    "lzma": re.compile(rb"\xfd7zXZ\x00"),
}
_MAX_LAYERS = 3
_WIDE_ENCODINGS = (
    (rb"\xff\xfe\0\0|\0\0\xfe\xff", "utf-32"),
    (rb"\xff\xfe|\xfe\xff", "utf-16"),
    (rb"[^\0]\0\0\0", "utf-32-le"),
    (rb"\0\0\0[^\0]", "utf-32-be"),
    (rb"[^\0]\0[^\0]\0", "utf-16-le"),
    (rb"\0[^\0]\0[^\0]", "utf-16-be"),
)


class Stream(io.RawIOBase):
    """Bytes whose start can be seen before they are read. It never waits for more than it needs."""

    def __init__(self, inner: Any, context: Context) -> None:
        self.inner, self.context, self.head = inner, context, b""
        self.look_ahead(one_line=True)

    def look_ahead(self, one_line: bool = False) -> None:
        while len(self.head) < _CHUNK and not (one_line and b"\n" in self.head.lstrip()):
            if not (chunk := self._next(_CHUNK)):
                break
            self.head += chunk

    def _next(self, size: int) -> bytes:
        self.context.check_time()
        try:
            return self.inner.read1(size)
        except TimeLimitError:  # from the stream below; it is an OSError too
            raise
        except Exception as error:
            # zlib and lzma have errors of their own, and are not imported until a file needs them.
            if isinstance(error, OSError | EOFError) or type(error).__module__ in ("zlib", "_lzma"):
                raise self.context.error(None, f"the data is truncated or damaged: {error}") from error
            raise

    def read1(self, size: int) -> bytes:
        chunk, self.head = self.head[:size], self.head[size:]
        return chunk or self._next(size)

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: Any) -> int:
        chunk = self.read1(len(buffer))
        buffer[: len(chunk)] = chunk
        return len(chunk)

    def whole(self) -> bytes:
        data = io.BytesIO()
        while chunk := self.read1(_CHUNK):
            data.write(chunk)
            self.context.limit(None, "bytes", data.tell())
            if self.context.watch:
                self.context.watch(f"{data.tell() / 1e6:.0f} MB", None)
        return data.getvalue()

    def ascii_encoding(self) -> str:
        """An encoding that is right for a format in which only ASCII matters."""
        return _marked_encoding(self.head) or self.context.encoding or "utf-8"

    def start(self) -> str:
        return self.head.decode(self.ascii_encoding(), "replace")

    def lines(self) -> Iterator[tuple[int, str]]:
        """Numbered lines in constant memory. The limit on bytes applies to each line."""
        text = io.TextIOWrapper(io.BufferedReader(self), self.ascii_encoding(), errors="replace")
        for number, line in enumerate(iter(lambda: text.readline(_BLOCK), ""), 1):
            size, parts = len(line), [line]
            while not parts[-1].endswith("\n") and (part := text.readline(_BLOCK)):
                parts.append(part)
                self.context.limit(number, "bytes", size := size + len(part))
                self.context.reserve("characters", size)
            self.context.limit(number, "bytes", size)
            line, parts = "".join(parts), []
            yield number, line


@contextmanager
def opened(path: FilePath, context: Context) -> Iterator[Stream]:
    """The unpacked content of a file, or of standard input, which is left open."""
    if context.encoding is not None:
        _check_encoding(context.encoding, context)
    with ExitStack() as stack:
        try:
            raw = _standard_input() if os.fspath(path) == "-" else stack.enter_context(open(path, "rb"))
        except (OSError, ValueError) as error:
            raise context.error(None, f"cannot read: {getattr(error, 'strerror', None) or error}") from error
        stream = Stream(raw, context)
        for _ in range(_MAX_LAYERS):
            for module, magic in _PACKED.items():
                if magic.match(stream.head):
                    unpacked = import_module(module).open(io.BufferedReader(stream))
                    stream = Stream(stack.enter_context(unpacked), context)
                    break
        yield stream


def _standard_input() -> Any:
    if sys.stdin is None:
        raise OSError("it is closed")
    return sys.stdin.buffer if hasattr(sys.stdin, "buffer") else io.BytesIO(sys.stdin.read().encode())


def _check_encoding(encoding: str, context: Context) -> None:
    try:
        "a".encode(encoding)
    except (LookupError, ValueError):
        message = f"unknown encoding {encoding!r}; name one such as {option('encoding', 'cp1252')}"
        raise context.error(None, message) from None


def _marked_encoding(data: bytes) -> str | None:
    if data.startswith(codecs.BOM_UTF8):
        return "utf-8-sig"
    return next((encoding for start, encoding in _WIDE_ENCODINGS if re.match(start, data)), None)


def _likely_encoding(data: bytes) -> str:
    """For bytes that are not valid UTF-8: still UTF-8 if only a few are astray, and otherwise Western."""
    content = data.decode("utf-8", "replace")
    stray = content.count("\ufffd")
    if len(content) - len(content.encode("ascii", "ignore")) > 2 * stray:
        return "utf-8"
    return "latin-1" if re.search(rb"[\x81\x8d\x8f\x90\x9d]", data) else "cp1252"


class LineRun(NamedTuple):
    """Consecutive lines of one shape, each with its newline. `line` is the number of the first."""

    line: int
    size: int
    content: str

    def lines(self) -> Iterator[tuple[int, str]]:
        return _numbered(self.content, self.line)


def _numbered(content: str, first: int) -> Iterator[tuple[int, str]]:
    return enumerate((line.strip(_MARGIN) for line in content.split("\n")[:-1]), first)


class Text:
    """The content of a whole file. Iterating gives numbered lines, without space at their ends."""

    def __init__(self, data: bytes, context: Context) -> None:
        self.data, self.context, self.guessed_at = data, context, None
        declared = re.match(rb"""\s*<\?xml[^>]*encoding=["'](?!utf-?(?:16|32))([\w.-]+)""", data, re.I)
        stated = _marked_encoding(data) or context.encoding or (declared[1].decode() if declared else None)
        self.encoding = stated or "utf-8"
        _check_encoding(self.encoding, context)
        try:
            content = data.decode(self.encoding)
        except UnicodeError as error:
            line = data.count(b"\n", 0, getattr(error, "start", 0)) + 1
            if stated:
                message = f"not valid {stated}; the file is damaged, or needs another encoding (--encoding)"
                raise context.error(line, message) from None
            self.encoding, self.guessed_at = _likely_encoding(data), line
            content = data.decode(self.encoding, "replace")
        if "\0" in content:
            message = "not a text file; unpack archives other than gzip, bzip2 and xz, and save sheets as CSV"
            raise context.error(content.count("\n", 0, content.index("\0")) + 1, message)
        self.ends_with_newline = content.endswith(("\n", "\r"))

    def _reader(self) -> io.TextIOWrapper:
        return io.TextIOWrapper(io.BytesIO(self.data), self.encoding, errors="replace")

    def __iter__(self) -> Iterator[tuple[int, str]]:
        return chain.from_iterable(block.lines() for block in self.blocks())

    def blocks(self, after: int = 0) -> Iterator[LineRun]:
        """The text below line `after`, in pieces that grow, since many callers want only the start."""
        reader, line, size = self._reader(), after + 1, max(_BLOCK >> 6, 1)
        for _ in range(after):
            reader.readline()
        while content := reader.read(size):
            if not content.endswith("\n"):
                content += reader.readline().removesuffix("\n") + "\n"
            self.context.check_time()
            if self.context.watch:
                self.context.watch(f"line {line:,}", cast(io.BytesIO, reader.buffer).tell() / len(self.data))
            yield (block := LineRun(line, content.count("\n"), content))
            line, size = line + block.size, min(2 * size, _BLOCK)

    def untaken(
        self, shapes: Sequence[str], take: Callable[[LineRun], bool], after: int = 0
    ) -> Iterator[tuple[int, str]]:
        """The lines below line `after`, but for long runs of one shape that `take` accepts."""
        repeated = "|".join(rf"(?:{shape}\n){{{SHORTEST_RUN},}}" for shape in shapes)
        for line, size, content in self.blocks(after):
            done = 0
            for found in re.finditer(f"(?m)^(?:{repeated})", content) if size >= SHORTEST_RUN else ():
                yield from _numbered(content[done : found.start()], line)
                run = LineRun(line + content.count("\n", done, found.start()), found[0].count("\n"), found[0])
                if not take(run):
                    yield from run.lines()
                line, done = run.line + run.size, found.end()
            yield from _numbered(content[done:], line)

    def read(self, size: int = -1) -> str:
        return self._reader().read(size).lstrip("\ufeff")

    def warn_if_guessed(self, labels: Any) -> None:
        """A guessed code page matters only where it spells a label."""
        if self.guessed_at and (label := next((v for v in labels if not str(v).isascii()), None)):
            remedy = "stray bytes are replaced" if self.encoding == "utf-8" else f"read as {self.encoding}"
            self.context.warn(
                self.guessed_at,
                f"not valid UTF-8, so {remedy}; if {label!r} is misspelt, "
                f"name the code page, as in {option('encoding', 'cp1250')}",
            )
