"""Adjacency lists: NetworkX's two kinds, which share a suffix, and rows such as `a: b, c`."""

from __future__ import annotations

import re
from collections.abc import Iterator
from itertools import islice

from ..plumbing.draft import Draft
from ..plumbing.neighbours import Row, draft_of
from ..plumbing.options import Context
from ..plumbing.source import Text
from ..plumbing.values import is_count, shown

_STAMP = re.compile(r"\A#.*\n# GMT \w{3} \w{3} .*\n#", re.I)  # NetworkX's three lines of comment
_ATTRIBUTES_START = re.compile(r"""[\s,;]\{(?=['"}])""")
_ARROW = re.compile(r"""("[^"]*+"|\([^()]*+\)|[^:"]+?)(?::|\s-+>|\s--\s|\s?→)""")
_COLON = re.compile(r"\d+[ \t]*:([ \t,]*+\d++)*")
_COMMENT = re.compile(r"(?:^|\s)#(?:\s.*)?$")
_GROUP = r"""\s*+(?:"([^"]*+)"|'([^']*+)'|(\((?:[^()]|\([^()]*+\))*+\)))"""
_SAMPLE = 200


def looks_like(text: Text) -> bool:
    if _STAMP.match(text.read(4096)):
        return True
    top = [content for _, content in islice(text, _SAMPLE) if content and content[0] not in "#%"]
    if len(top) > 1 and all(map(_COLON.fullmatch, top)):
        return True
    # Unlike an edge list, a multi-line list has rows of one name and its attributes.
    return any(re.match(r"""[^\s,;]+ \{['"}]""", content) for content in top) and bool(
        re.search(r" \d+$", top[0]) and _multiline(_lines(text), " ", text.context)
    )


def _lines(text: Text) -> list[tuple[int, str]]:
    """Lines without comments. A first word such as #tag is a name if another line holds it too."""
    if _is_stamped(text):  # NetworkX writes no other comments
        return [
            (line, kept)
            for line, content in islice(text, 3, None)
            if (kept := content.strip()) and kept[:2] != "# "
        ]
    lines = text.context.timed([(line, content.strip()) for line, content in text])
    lines[:] = [(line, kept if kept[-1:] == "}" else _COMMENT.sub("", kept).strip()) for line, kept in lines]
    tags = {tag for _, kept in lines for tag in re.findall(r"(?<=[\s,;])#\w+", kept)}
    return [
        (line, kept)
        for line, kept in lines
        if kept.strip(",;")
        and not kept.startswith(("% ", "// ", "```"))
        and (kept[0] != "#" or _is_tagged(kept, tags))
    ]


def _is_tagged(content: str, tags: set[str]) -> bool:
    found = re.findall(r"#\w+", content)
    return content[1:2].isalnum() and bool(found) and (found[0] in tags or len(found) > 1)


def _is_stamped(text: Text) -> bool:
    return _STAMP.match(text.read(4096)) is not None


def _delimiter(contents: list[str]) -> str:
    bare = [re.sub(r""""[^"]*"|\([^()]*\)""", "x", _without_attributes(content)) for content in contents]
    return next((mark for mark in "\t;," if any(mark in content for content in bare)), " ")


def _without_attributes(content: str) -> str:
    found = _ATTRIBUTES_START.search(content) if content.endswith("}") else None
    return content[: found.start()] if found else content


def _names(content: str, delimiter: str) -> list[str]:
    if not re.search(r"""["'(]""", content):
        names = content.split(None if delimiter == " " else delimiter)
    else:
        mark = r"\s" if delimiter == " " else delimiter
        found = re.findall(rf"{_GROUP}(?=\s*+{mark}|\s|$)|([^{mark}]+)", content)
        names = list(map("".join, found))
    return [name for name in map(str.strip, names) if name]


def _multiline(lines: list[tuple[int, str]], delimiter: str, context: Context) -> list[Row] | None:
    """A vertex and its degree, then a line for each neighbour; None if the lines are not like that."""
    rows: list[Row] = []
    owed, marked = 0, False
    for line, content in lines:
        bare = _without_attributes(content).strip()
        if owed:
            if bare == content and len(_names(bare, delimiter)) != 1:
                return None
            marked |= bare != content
            names = _names(bare, delimiter)
            rows[-1][1].append(names[0] if len(names) == 1 else bare)
            owed -= 1
        else:
            names = _names(content, delimiter)
            if len(names) < 2 or not is_count(names[-1]):
                return None
            owed = int(names[-1])
            rows.append((line, [" ".join(names[:-1])]))
    if owed and marked:
        raise context.error(rows[-1][0], f"{owed} of these neighbours are missing: the file is truncated")
    return None if owed else rows


def _is_complete(rows: list[Row]) -> bool:
    """Every vertex has one row, as in all that NetworkX writes."""
    heads = {names[0] for _, names in rows}
    return len(heads) == len(rows) and all(heads.issuperset(names) for _, names in rows)


def _typed_rows(lines: list[tuple[int, str]]) -> list[Row] | None:
    """Rows with a colon or an arrow after the vertex."""
    starts = [_ARROW.match(content) for _, content in lines]
    split = [
        (line, found, content[found.end() :])
        for (line, content), found in zip(lines, starts, strict=True)
        if found
    ]
    if not split or any(":" in found[0] and re.search(r"\S:\S", rest) for _, found, rest in split):
        return None
    lone = [(line, content) for (line, content), found in zip(lines, starts, strict=True) if not found]
    if any(len(_names(content, " ")) > 1 for _, content in lone):
        return None
    rests = [re.sub(r"^[\[{](.*)[\]}],?$", r"\1", rest.strip()) for *_, rest in split]
    delimiter = _delimiter(rests)
    rows = [(line, _names(content, " ")) for line, content in lone]
    for (line, found, _), rest in zip(split, rests, strict=True):
        vertex = found[1].strip().strip("\"'")
        rows.append((line, [vertex, *(name for name in _names(rest, delimiter) if name not in ("-", "->"))]))
    return sorted(rows)


def parse(text: Text) -> Iterator[Draft]:
    context, stamped = text.context, _is_stamped(text)
    lines = context.timed(_lines(text)[bool(context.header) :])
    delimiter = _delimiter(context.timed([content for _, content in lines]))
    rows = context.timed([(line, names) for line, content in lines if (names := _names(content, delimiter))])
    if delimiter != " " and not stamped:  # as in "a<tab>b c", a row may mix its delimiters
        words = [(line, _names(re.sub("[,;]", " ", content), " ")) for line, content in lines]
        if len({names[0] for _, names in words}) == len(words) and _share_listed(words) > _share_listed(rows):
            rows = words
    several = _multiline(lines, delimiter, context)
    marked = next((line for line, content in lines if content != _without_attributes(content)), None)
    if marked and (several or not _typed_rows(lines)):
        if several is None:
            raise context.error(marked, "the degrees of this multi-line adjacency list do not fit its lines")
        rows = several
    elif several and _is_complete(several) and not _is_plain(rows):
        if not stamped and all(len(names) == 1 and is_count(names[0]) for _, names in several):
            message = "each 0 could be a degree or a neighbour; if it is a vertex, give it a line of its own"
            raise context.error(several[0][0], message)
        rows = several
    elif not stamped and not (len(rows) > 1 and _is_plain(rows) and any(names[1:] for _, names in rows)):
        rows = _typed_rows(lines) or rows
    if stamped and not _is_complete(rows):
        message = "its vertices do not have one line each: it is truncated, or names hold spaces"
        raise context.error(
            None, f"NetworkX wrote this list, but {message} (write it with a tab as delimiter)"
        )
    _refuse_stray_comments(rows, context)
    yield draft_of(rows, context)


def _share_listed(rows: list[Row]) -> float:
    """The share of the neighbours that have rows of their own."""
    heads = {names[0] for _, names in rows}
    listed = [name in heads for _, names in rows for name in names[1:]]
    return sum(listed) / max(len(listed), 1)


def _is_plain(rows: list[Row]) -> bool:
    return _is_complete(rows) and not any(names[0] in names[1:] for _, names in rows)


def _refuse_stray_comments(rows: list[Row], context: Context) -> None:
    heads = {names[0] for _, names in rows}
    for line, names in rows:
        if tag := next((name for name in names if name[:1] == "#" and name not in heads), None):
            message = "for a comment put a space after #, and for a vertex give it a line of its own"
            raise context.error(line, f"{shown(tag)} could be a name or a comment: {message}")
