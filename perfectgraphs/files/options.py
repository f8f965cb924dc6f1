"""The names of the formats, the limits, and the options that say how to read a file."""

from __future__ import annotations

import os
from typing import NamedTuple, TypeAlias

from ..errors import FormatError, TooLargeError, warn

FilePath: TypeAlias = str | os.PathLike[str]

MAX_VERTICES = 2_000_000
MAX_EDGES = 20_000_000
MAX_BYTES = 2**29

_SUFFIXES = {
    "dimacs": ".dimacs .col .clq .wclq .mis .mwvc .gph",
    "metis": ".metis .graph .mgraph",
    "pace": ".gr .pace",
    "graph6": ".g6 .graph6",
    "sparse6": ".s6 .sparse6",
    "edgelist": ".edgelist .edges .el",
    "csv": ".csv .tsv",
    "matrix": ".matrix .adj",
    "mtx": ".mtx .mm",
    "graphml": ".graphml",
    "gml": ".gml",
}
FORMATS = tuple(_SUFFIXES)
LINE_FORMATS = ("graph6", "sparse6")
COMPRESSORS = {".gz": "gzip", ".bz2": "bz2", ".xz": "lzma"}


def suffixes(path: FilePath) -> tuple[str, str]:
    """The suffix of the format and that of the compression, in lower case. Either may be empty."""
    stem, last = os.path.splitext(os.fspath(path).lower())
    return (os.path.splitext(stem)[1], last) if last in COMPRESSORS else (last, "")


def format_of_name(path: FilePath) -> str | None:
    suffix = suffixes(path)[0]
    return next((format for format, known in _SUFFIXES.items() if suffix in known.split()), None)


def option(name: str, value: object) -> str:
    """An option as Python and the command line spell it, for messages."""
    flag = "--" + name.replace("_", "-")
    if isinstance(value, bool):
        return f"{name}={value} ({flag if value else '--no-' + name})"
    return f"{name}={value!r} ({flag} {value})"


class Context(NamedTuple):
    """A file's name and options. Every message about the file is made here."""

    name: str
    encoding: str | None = None
    header: bool | None = None
    max_vertices: int = MAX_VERTICES
    max_edges: int = MAX_EDGES
    max_bytes: int = MAX_BYTES

    def locate(self, line: int | None, message: str) -> str:
        return f"{self.name}: {message}" if line is None else f"{self.name}, line {line}: {message}"

    def error(self, line: int | None, message: str) -> FormatError:
        return FormatError(self.locate(line, message))

    def warn(self, line: int | None, message: str) -> None:
        warn(self.locate(line, message))

    def limit(self, line: int | None, things: str, count: int) -> None:
        """Refuse more "vertices", "edges" or "bytes" than the options allow."""
        most = getattr(self, f"max_{things}")
        if count > most:
            message = f"more than the limit of {most:,} {things}; raise max_{things} (--max-{things})"
            raise TooLargeError(self.locate(line, message))

    def known_format(self, format: str | None) -> str | None:
        if format is not None and str(format).lower() not in FORMATS:
            raise self.error(None, f"unknown format {format!r}; the formats are {', '.join(FORMATS)}")
        return format and format.lower()


def name_of(path: FilePath, dash: str = "standard input") -> str:
    if not isinstance(path, str | os.PathLike):
        raise FormatError(f"the path must be a string or a Path, not {type(path).__name__}")
    return dash if os.fspath(path) == "-" else os.fspath(path)
