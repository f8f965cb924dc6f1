"""A step as a TikZ picture. The page assembles its own from the same pieces. Users' text is escaped."""

from __future__ import annotations

from ..resources import asset
from .diagram import DELETED, IN_PRINT, KEPT, Diagram, Label, Look, Sheet

_ESCAPES = str.maketrans(
    {c: "\\" + c for c in "{}$&#%_"}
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
)


def escape(text: str) -> str:
    return text.translate(_ESCAPES)


def head(sheet: Sheet) -> str:
    return asset("pictures", "head.tex").replace("STROKE", str(sheet.stroke)).rstrip()


def marks(look: Look) -> str:
    """The shape and the signs of a vertex at the origin."""
    styles = ["vertex", *(state for state in look.states if state != "current")]
    if look.fill:
        styles.append("fill={{rgb,255:red,{};green,{};blue,{}}}".format(*bytes.fromhex(look.fill[1:])))
    parts = [rf"\node[ring{', square' * ('proof' in look.states)}] {{}};"] * ("current" in look.states)
    parts.append(rf"\node[{', '.join(styles)}] {{}};")
    parts += [rf"\node[sign] at (9.5,-9.5) {{{escape(look.badge)}}};"] * bool(look.badge)
    parts += [rf"\node[tally] at (-12,-13) {{{escape(look.tally)}}};"] * bool(look.tally)
    parts += [r"\tikzset{inside/.append style={text=white}}"] * ("kept" in look.states)
    return " ".join(parts)


def words(label: Label) -> str:
    inside = [rf"\node[inside] {{{escape(label.inside)}}};"] * bool(label.inside)
    below = [
        rf"\node[under] at (0,{17 + 8 * row}) {{{escape(line)}}};" for row, line in enumerate(label.below)
    ]
    return " ".join(inside + below)


def picture(sheet: Sheet, diagram: Diagram) -> str:
    lines = [head(sheet)]
    lines += [rf"\coordinate (v{v}) at ({x:.1f},{y:.1f});" for v, (x, y) in enumerate(sheet.points)]
    lines += [rf"\draw[{style}] (v{u}) -- (v{v});" for u, v, style in diagram.lines(sheet.edges)]
    for v, (look, label) in enumerate(zip(diagram.looks, sheet.labels(IN_PRINT), strict=True)):
        lines.append(rf"\begin{{scope}}[shift={{(v{v})}}] {marks(look)} {words(label)} \end{{scope}}")
    return "\n".join([*lines, "\\end{tikzpicture}\n"])
