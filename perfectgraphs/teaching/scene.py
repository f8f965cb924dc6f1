"""What is marked on the graph, in terms that the web page and the matplotlib picture share."""

from __future__ import annotations

import colorsys
from collections.abc import Hashable
from dataclasses import dataclass

from ..results import (
    Classes,
    ColoringResult,
    CoverResult,
    Nodes,
    Obstruction,
    Partition,
    WeightedColoringResult,
)

# Light enough for black text. The first seven are tints of Okabe and Ito's colours.
_FILLS = (
    *("#f2b84b", "#7cc4ee", "#5fcfa8", "#f5ec6e", "#e3a6c8", "#f0926a"),
    *("#8fa3e8", "#c5e08a", "#c9b6f2", "#c8ab8c", "#a9e8e8", "#c4c4c4"),
)


@dataclass(frozen=True)
class Scene:
    """`classes` are lettered and coloured; `proof` is the clique or independent set that bounds them.

    Vertices `aside` are faded, and `tallies` are short notes beside vertices.
    """

    current: Nodes = frozenset()
    kept: Nodes = frozenset()
    kept_name: str = "kept"
    deleted: Nodes = frozenset()
    classes: Classes = ()
    class_name: str = "colour"
    proof: Nodes = frozenset()
    proof_name: str = "proving clique"
    obstruction: Obstruction | None = None
    aside: Nodes = frozenset()
    tallies: tuple[tuple[Hashable, str], ...] = ()
    tally_name: str = ""


def fill(index: int) -> str:
    if index < len(_FILLS):
        return _FILLS[index]
    channels = colorsys.hls_to_rgb(index * 0.618034 % 1, 0.68 + 0.07 * (index % 3), 0.6)
    return "#" + "".join(f"{round(255 * channel):02x}" for channel in channels)


def partition_scene(result: Partition) -> Scene:
    if isinstance(result, ColoringResult):
        return Scene(classes=tuple((nodes, 1) for nodes in result.classes), proof=result.clique)
    if isinstance(result, WeightedColoringResult):
        return Scene(classes=result.classes, proof=result.clique)
    classes = tuple((c, 1) for c in result.cliques) if isinstance(result, CoverResult) else result.classes
    return Scene(
        classes=classes,
        class_name="clique",
        proof=result.independent_set,
        proof_name="proving independent set",
    )


def cycle_pairs(obstruction: Obstruction) -> list[tuple[Hashable, Hashable]]:
    """Neighbours round the cycle: edges of a hole, and non-edges of an antihole."""
    cycle = obstruction.cycle
    return list(zip(cycle, (*cycle[1:], cycle[0]), strict=True))


def obstruction_name(obstruction: Obstruction) -> str:
    return f"{obstruction.kind.replace('_', ' ')} of length {len(obstruction.cycle)}"
