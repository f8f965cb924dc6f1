"""XML through Expat alone: it gives line numbers, builds no tree and never fetches anything."""

from __future__ import annotations

import re
from xml.parsers import expat

from ..plumbing.source import Text

_PIECE = 1 << 20


def guarded_parser(text: Text, format: str) -> expat.XMLParserType:
    parser = expat.ParserCreate()

    def refuse_entity(*_: object) -> None:
        raise text.context.error(parser.CurrentLineNumber, f"XML entities are not allowed in {format}")

    parser.EntityDeclHandler = parser.SkippedEntityHandler = refuse_entity
    return parser


def feed(parser: expat.XMLParserType, text: Text) -> None:
    # XML forbids space before its declaration. Text is already decoded, so the declaration can go.
    content = re.sub(r"(?i)\A(\s*)<\?xml[^>]*>", r"\1", text.read().rstrip("\x1a"), count=1)
    try:
        for start in range(0, len(content), _PIECE):
            text.context.check_time()
            parser.Parse(content[start : start + _PIECE])
        parser.Parse("", True)
    except expat.ExpatError as error:
        message = f"the XML is truncated or malformed: {expat.ErrorString(error.code)}"
        raise text.context.error(error.lineno, message) from None
