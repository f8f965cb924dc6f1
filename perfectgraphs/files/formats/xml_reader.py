"""What GraphML and GEXF share. Expat gives line numbers, builds no tree and never fetches anything."""

from __future__ import annotations

import re
from abc import ABC, abstractmethod
from collections.abc import Iterator
from xml.parsers import expat

from ..plumbing.attributes import finish
from ..plumbing.draft import Draft
from ..plumbing.id_graph import Defaults, IdGraph
from ..plumbing.source import Text
from ..plumbing.values import shown

_PIECE = 1 << 20


class XmlReader(ABC):
    def __init__(self, text: Text, format: str) -> None:
        self.text, self.context, self.format = text, text.context, format
        self.parser = parser = expat.ParserCreate()
        parser.EntityDeclHandler = parser.SkippedEntityHandler = self._refuse_entity
        parser.StartElementHandler, parser.EndElementHandler = self._start, self.end
        self.path: list[str] = []
        self.keys: dict[str, dict[str, str]] = {}
        self.defaults = Defaults()
        self.key, self.content, self.directed = "", list[str](), False
        self.graph = IdGraph(self.context, 1)
        self.drafts: list[Draft] = []

    @abstractmethod
    def start(self, line: int, tag: str, fields: dict[str, str]) -> None:
        """Names come in lower case, and the tag without its namespace."""

    @abstractmethod
    def end(self, _: str) -> None: ...

    def enter(self, line: int, tag: str, allowed: bool) -> None:
        if not self.path and tag != self.format.lower():
            raise self.context.error(line, f"this XML is {shown(tag)}, not {self.format}")
        if not allowed:
            raise self.context.error(line, f"<{tag}> inside <{self.path[-1]}> is not part of a plain graph")
        self.path.append(tag)

    def finish_graph(self) -> None:
        self.defaults.give(self.graph)
        self.drafts.append(finish(self.graph))

    def read(self) -> Iterator[Draft]:
        # XML forbids space before its declaration. Text is already decoded, so the declaration can go.
        content = re.sub(r"(?i)\A(\s*)<\?xml[^>]*>", r"\1", self.text.read().rstrip("\x1a"), count=1)
        try:
            for start in range(0, len(content), _PIECE):
                self.context.check_time()
                self.parser.Parse(content[start : start + _PIECE])
            self.parser.Parse("", True)
        except expat.ExpatError as error:
            message = f"the XML is truncated or malformed: {expat.ErrorString(error.code)}"
            raise self.context.error(error.lineno, message) from None
        yield from self.drafts

    def _start(self, tag: str, written: dict[str, str]) -> None:
        fields = {name.lower(): value for name, value in written.items()}
        self.start(self.parser.CurrentLineNumber, tag.rpartition(":")[2].lower(), fields)

    def _refuse_entity(self, *_: object) -> None:
        message = f"XML entities are not allowed in {self.format}"
        raise self.context.error(self.parser.CurrentLineNumber, message)
