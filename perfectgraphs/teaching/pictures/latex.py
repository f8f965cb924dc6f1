"""Users' text as LaTeX that compiles under pdfLaTeX and LuaLaTeX, with no package, whatever it holds."""

from __future__ import annotations

import string
import unicodedata

from .diagram import DELETED, KEPT

# Characters that every engine can set, and how to ask for them.
_SAFE = (
    {c: c for c in string.printable + "ßæÆœŒøØłŁı¡¿§£°–—‘’“”·"}
    | {c: "\\" + c for c in "{}$&#%_"}
    | {c: c + "{}" for c in "-,'!?"}  # each can begin a ligature
    | {
        "\\": r"\textbackslash{}",
        "^": r"\textasciicircum{}",
        "~": r"\textasciitilde{}",
        "<": r"\textless{}",
        ">": r"\textgreater{}",
        "|": r"\textbar{}",
        "`": r"\textasciigrave{}",
        '"': r"\texttt{\char34}",  # the default text font lacks it
        "…": r"\dots{}",
        "≈": r"$\approx$",
        KEPT: r"$\surd$",
        DELETED: r"$\times$",
    }
    # pdfLaTeX's default encoding lacks these. Only LuaTeX and XeTeX define \Umathchar.
    | {c: rf"\ifdefined\Umathchar {c}\else\UseTextSymbol{{T1}}{{{c}}}\fi{{}}" for c in "ðÐđĐþÞŋŊąĄęĘįĮųŲ«»„"}
)
_MARKS = "\u0300\u0301\u0302\u0303\u0304\u0306\u0307\u0308\u030a\u030b\u030c\u0326\u0327"
_ACCENTS = dict(zip(_MARKS, [*"`'^~=u.\"rHv", "textcommabelow", "c"], strict=True))
_LAST_EUROPEAN = "ț"  # some accented letters after it are missing from LuaLaTeX's default font
_GREEK = {
    c: "$\\" + unicodedata.name(c).split()[-1].lower().replace("lamda", "lambda") + "$"
    for c in "αβγδεζηθικλμνξπρστυφχψω"
}
_GREEK |= {c: _GREEK[c.lower()].title() for c in "ΓΔΘΛΞΠΣΥΦΨΩ"} | {"ς": r"$\varsigma$"}
_LOOK_ALIKES = dict(zip("ΑΒΕΖΗΙΚΜΝΟΡΤΧο", "ABEZHIKMNOPTXo", strict=True))


def escape(text: str) -> str:
    return "".join(_safe(c) or rf"\vertexchar{{{c}}}{{{_stand_in(c)}}}" for c in text)


def is_faithful(text: str) -> bool:
    """Whether it reads the same in every font."""
    return all(_safe(c) or c in _GREEK for c in text)


def _safe(c: str) -> str | None:
    base, *accents = list(unicodedata.normalize("NFD", c))
    if c <= _LAST_EUROPEAN and base in string.ascii_letters and len(accents) == 1 and accents[0] in _ACCENTS:
        dotless = base in "ij" and accents[0] < "\u0326"  # the accent is above
        return "\\" + _ACCENTS[accents[0]] + "{" + "\\" * dotless + base + "}"
    return _SAFE.get(c)


def _stand_in(c: str) -> str:
    """For a font that lacks it: the letter without its accents, or else its code point."""
    base = unicodedata.normalize("NFD", c)[0]
    if base in string.ascii_letters:
        return base
    return _GREEK.get(base) or _LOOK_ALIKES.get(base) or rf"[U+{ord(c):04X}]\allowbreak"
