"""Telling the lines of a table that hold data from comments and from Markdown's decoration."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator

from ..plumbing.options import option
from ..plumbing.source import Text
from ..plumbing.values import is_number, shown

Line = tuple[int, str]

_MARKED = re.compile(r"[#%][\w.$@]")  # a hashtag or an LLVM value starts as a comment does
_WORD = re.compile(r"[#%]?[\w.$@][\w.$@#%]*")
_FENCE = re.compile(r"(`{3,}|~{3,}) ?[\w+-]*")
_RULE = re.compile(  # or the count that psql and pandas print below a table
    r"(?=.*(--|==|\| ?:?-:? ?\|))(?=[|+=-]|.*\|)[-=+|: ]{3,}|\(\d+ rows?\)|\[\d+ rows x \d+ columns\]"
)
_BULLET = re.compile(r"(?:[-*•]|(\d{1,9})[.)])[ \t]+(?=[^\s]*[^\s.](\s|$))")
_CELL = r' *+(?:"(?:[^"]|"")*+" *+|(?!")[^,;\t|]*+)'
_LEFT_OPEN = re.compile(rf'(?![#%] |//)(?:{_CELL}[,;\t|])*+ *+"(?:[^"]|"")*+')
_CLOSED = re.compile(rf"(?:{_CELL}[,;\t|])*+{_CELL}")
_HEADINGS = re.compile(r"(source|src|from|node|vertex)\w*|[ui]", re.I)


class Lines:
    """Iterating gives the numbered lines of data. `is_vertex` knows the names, if the graph is at hand."""

    def __init__(self, text: Text, is_vertex: Callable[[str], bool] | None = None) -> None:
        self.text, self.context = text, text.context
        self.comments: list[Line] = []
        self.skipped: set[int] = set()
        self.bulleted = False
        fences = []
        for line, content in self._records(warn=True):
            content = content.lstrip()
            if content.startswith(("#", "%", "//")):
                self.comments.append((line, content))
                self.skipped.add(line)
            elif content[:1] in "`~" and _FENCE.fullmatch(content):
                fences.append(line)
            elif content[:1] in "-=+|:([" and len(content) < 5000 and _RULE.fullmatch(content):
                self.skipped.add(line)
        self.skipped.update(fences)
        if len(fences) > 1:
            self._skip_prose(fences)
        if marked := [(line, content) for line, content in self.comments if _MARKED.match(content)]:
            if is_vertex:
                self.keep({line for line, content in marked if _starts_with(content, is_vertex)})
            else:
                self.keep(self._named(marked))
        self.bulleted = self._is_list()

    def __iter__(self) -> Iterator[Line]:
        for line, content in self._records():
            if content and line not in self.skipped:
                yield line, _unbulleted(content) if self.bulleted else content

    def _records(self, warn: bool = False) -> Iterator[Line]:
        """The lines, with a space for each line break in a quoted cell, as in a workbook."""
        lines = iter(self.text)
        for line, content in lines:
            if '"' not in content or not content.count('"') % 2 or not _LEFT_OPEN.fullmatch(content):
                yield line, content
                continue
            parts = [content]
            for _, part in lines:
                parts.append(part)
                if part.count('"') % 2:
                    break
            if not _CLOSED.fullmatch(joined := " ".join(filter(None, parts))):
                yield from enumerate(parts, line)  # the reader of cells names the fault
                continue
            if warn and any(all(part.count(d) == content.count(d) > 0 for part in parts) for d in ",;\t|"):
                message = f"read the quoted text from here to line {line + len(parts) - 1} as one cell"
                self.context.warn(line, f"{message}; if these are rows, close the quotation mark")
            yield line, joined

    def keep(self, lines: set[int]) -> None:
        """These are data after all."""
        self.skipped -= lines
        self.comments = [comment for comment in self.comments if comment[0] not in lines]

    def _is_list(self) -> bool:
        count = 0
        for k, (_, content) in enumerate(self):
            if not k and content.endswith(":"):
                continue
            count, bullet = count + 1, _BULLET.match(content)
            if not bullet or (bullet[1] and (int(bullet[1]) != count or len(_WORD.findall(content)) < 3)):
                return False
        return count > 1

    def _skip_prose(self, fences: list[int]) -> None:
        if len(fences) > 2:
            raise self.context.error(fences[2], "a second fenced block starts here: keep one graph in a file")
        inside = {w for line, content in self if fences[0] < line < fences[1] for w in _WORD.findall(content)}
        for line, content in self:
            if not fences[0] < line < fences[1]:
                words = _WORD.findall(content)
                if 2 * sum(word in inside or is_number(word) for word in words) >= len(words) > 0:
                    message = f"{shown(content)} looks like data, but is outside the fenced block"
                    raise self.context.error(line, f"{message}: move it inside, or delete it")
                self.skipped.add(line)

    def _named(self, marked: list[Line]) -> set[int]:
        """The lines among `marked` that start with a name, and not with the mark of a comment."""
        top, known, widths, marks, numeric = None, set[str](), set[int](), set[str](), True
        for line, content in self:
            words = _WORD.findall(content)
            top = top or line
            known.update(words)
            widths.add(len(words))
            # After two words and a space, a mark starts a remark.
            ends = words if re.search(r"[,;|\t:]", content) else words[:2]
            marks.update(word[0] for word in ends[1:] if word[0] in "#%")
            numeric = numeric and (line == top or all(map(is_number, words[:2])))
        numeric = numeric and any(map(is_number, known))
        rows = {line: _WORD.findall(content) for line, content in marked}
        first, *later = rows
        elsewhere = known.union(*(rows[line] for line in later))
        if _HEADINGS.fullmatch(rows[first][0][1:]) and not elsewhere.intersection(rows[first][:2]):
            del rows[first]
        for words in rows.values():
            if len(words) > 1 and words[1][0] == words[0][0] and (not numeric or words[1][1:].isdigit()):
                marks.add(words[0][0])
        named, doubted = set(), []
        for line, content in marked:
            if not (words := rows.get(line, [])):
                continue
            linked = any(word in known or word[0] in marks for word in words[1:])
            below = top is not None and line > top
            if content[0] in marks:
                if linked or below or words[0] in elsewhere or len(words) == 2:
                    named.add(line)
            elif not numeric and words[0][1:] not in known and len(words) > 1:
                divided = re.search(r"\S[,;\t]\S", content) and (below or top is None)
                if divided or (linked and len(words) in widths and (below or not is_number(words[1]))):
                    doubted.append((line, content))
        if doubted and self.context.columns is None:
            line, content = doubted[0]
            raise self.context.error(
                line,
                f"{shown(content)} could be a comment, or an edge whose first name starts with {content[0]}: "
                f"put a space after the {content[0]} of a comment; for an edge, quote the name or "
                f"name the columns of the ends, as in {option('columns', (0, 1))}",
            )
        return named | {line for line, _ in doubted}


def _unbulleted(content: str) -> str:
    return content[bullet.end() :] if (bullet := _BULLET.match(content)) else content


def _starts_with(content: str, is_vertex: Callable[[str], bool]) -> bool:
    return any(is_vertex(re.split(divider, content, maxsplit=1)[0].strip()) for divider in (r"\s", "[\t;,|]"))
