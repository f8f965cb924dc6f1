"""From a stream of graph6 or sparse6 to the lines whose graphs are in a class."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

from ..core.graph import Graph
from ..core.pace import begin_job
from ..core.run import Run
from ..core.view import View
from ..errors import InputError, TimeLimitError, TooLargeError
from ..files.formats.graph6 import Line, code_of
from ..files.plumbing.options import Context
from ..recognition import decide
from ..recognition.classes import NAMES, Classifier
from ..recognition.small import Sieve


def matching_lines(
    chunks: Iterable[bytes], context: Context, run: Run, name: str = "perfect", invert: bool = False
) -> Iterator[bytes]:
    """Runs of whole lines, unchanged. Each comes before any more is read, and before any later error."""
    if name not in ("perfect", *NAMES):
        raise InputError(f"there is no class {name!r}; the classes are perfect, {', '.join(NAMES)}")
    sieve = Sieve(name, invert, context.max_vertices, context.max_edges)
    number = 1  # of the first line that is not yet decided
    parts, size = list[bytes](), 0  # of a line that has not ended

    def sift(block: bytes) -> Iterator[bytes]:
        nonlocal number
        start = 0
        while start < len(block):
            run.spend(0)
            begin_job(0)
            kept, start, lines = sieve.sift(block, start)
            number += lines
            if kept:
                yield kept
            if line := block[start : block.find(b"\n", start) + 1 or None]:
                code = code_of(line.decode(errors="replace"))
                if "\r" in code:
                    raise context.error(number, "lines must end with LF or CRLF, and not with CR alone")
                if code and _is_member(Line(context, number, code), name, run) != invert:
                    yield line
                start, number = start + len(line), number + 1

    try:
        for chunk in chunks:
            if end := chunk.rfind(b"\n") + 1:
                yield from sift(b"".join([*parts, chunk[:end]]))
                parts, size = [], 0
            parts.append(chunk[end:])
            context.limit(number, "bytes", size := size + len(parts[-1]))
        yield from sift(b"".join(parts))
    except TimeLimitError:
        message = "the time limit passed, and the lines from here on are undecided"
        raise TimeLimitError(context.locate(number, message)) from None


def _is_member(line: Line, name: str, run: Run) -> bool:
    labels, indptr, indices = line.draft().arrays().indexed
    begin_job(len(labels))
    try:
        if name == "perfect":
            return decide(Graph(indptr, indices), run, shorten=False).found is None
        return Classifier(View.of(Graph(indptr, indices), run), run).model(name) is not None
    except TooLargeError as error:
        raise TooLargeError(line.context.locate(line.line, str(error))) from None
