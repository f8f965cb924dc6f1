"""The lesson on perfection: pieces are split, recognised or searched until there is a verdict."""

from __future__ import annotations

import itertools
from collections import Counter
from collections.abc import Hashable, Sequence
from dataclasses import replace

import networkx as nx

from ...events import Event
from ...results import Nodes, PerfectionResult
from ..scene import Scene
from ..wording import count, listing
from .recording import Call
from .story import PAGE_LIMIT, Prediction, Story

_SMALLEST_HOLE = 5
_MOST_PARTS = 6  # spelt out in one sentence

_LINE_GRAPH = (
    "Its vertices stand for that graph's edges, and are joined where those share an end. Kőnig's "
    "edge-colouring theorem does the rest."
)
_CLASSES = {
    "a bipartite graph": "Its vertices fall into two sides with no edge inside either, so two colours serve, "
    "and any edge needs both.",
    "a chordal graph": "Its vertices can be removed one by one, each when its remaining neighbours form a "
    "clique, so greedy colouring in the reverse order wastes no colour.",
    "the line graph of a bipartite graph": _LINE_GRAPH,
    "the line graph of a bipartite multigraph": _LINE_GRAPH,
    "a comparability graph": "Its edges can be directed so that a → b and b → c always come with a → c. A "
    "directed path is then a clique, and a vertex's colour can be the length of the longest that ends there.",
    "a generalised split graph": "In it or its complement, removing one clique leaves disjoint cliques.",
}


def tell_check(story: Story, log: Sequence[Event | Call], result: PerfectionResult) -> None:
    story.begin(
        "check_start",
        "It is perfect unless it has an odd hole, which is a cycle of odd length at least 5 with no chord, "
        "or an odd antihole, which is one in the complement. We look for one, piece by piece.",
    )
    events = [entry for entry in log if isinstance(entry, Event)]
    for i, event in enumerate(events):
        if event.kind == "split":
            following = (events[j] for j in range(i + 1, len(events)))
            parts = itertools.takewhile(lambda other: other.kind == "part", following)
            _split(story, event, [frozenset(part.nodes) for part in parts if len(part.nodes) > 1])
        elif event.kind in _TELLERS:
            _TELLERS[event.kind](story, event)
    _verdict(story, result)
    if len(story.subject) <= PAGE_LIMIT:
        choices = ("Perfect", "Not perfect")
        question = Prediction("Is this graph perfect?", choices, choices[not result.perfect], Scene())
        story.frames[1] = replace(story.frames[1], question=question)


def _piece(story: Story, event: Event) -> str:
    whole = len(event.nodes) == len(story.subject)
    return "the whole graph" if whole else f"the piece on {story.subject.vertices(event.nodes)}"


def _tell(story: Story, event: Event, heading: str, text: str, scene: Scene | None = None) -> None:
    """A step about one piece, with the other vertices faded."""
    scene = scene or Scene()
    if len(story.subject) <= PAGE_LIMIT:
        scene = replace(scene, aside=frozenset(story.subject.labels).difference(event.nodes))
    topic = "searched" if event.detail.get("reason") == "search" else event.kind
    story.tell(event.kind, topic, heading, text, event.nodes, scene=scene)


def _side(story: Story, event: Event, complement: bool) -> nx.Graph:
    """The piece or its complement, in which to point out what the solver found. Empty if it is not drawn."""
    subject = story.subject
    if len(subject) > PAGE_LIMIT:
        return nx.Graph()
    nodes = [subject.labels[i] for i in subject.numbers(event.nodes)]
    side = nx.empty_graph(nodes)
    side.add_edges_from(
        pair for pair in itertools.combinations(nodes, 2) if subject.joined(*pair) != complement
    )
    return side


def _lettered(sets: Sequence[Nodes], name: str, ringed: Nodes = frozenset()) -> Scene:
    return Scene(current=ringed, classes=tuple((nodes, 1) for nodes in sets), class_name=name)


def _basic(story: Story, event: Event) -> None:
    name = event.detail["name"]
    plain = name.removeprefix("the complement of ")
    text = f"{_piece(story, event)} is {name}, and every such graph is perfect. "
    meaning, scene = _CLASSES.get(plain, ""), None
    text += meaning if plain == name else f"Look at the complement. {meaning}"
    side = _side(story, event, plain != name)
    if side and plain == "a bipartite graph":
        colours = nx.bipartite.color(side)
        sides = [frozenset(v for v in side if colours[v] == c) for c in (1, 0)]
        scene = _lettered([nodes for nodes in sides if nodes], "side")
    elif side and plain == "a chordal graph":
        order = _removal_order([side], frozenset(side))
        text += f" One order of removal is {listing([story.subject.names[v] for v in order])}."
        scene = _numbered(Scene(), order)
    _tell(story, event, "A perfect class", text.strip(), scene)


def _removal_order(sides: Sequence[nx.Graph], removed: Nodes) -> list[Hashable]:
    """An order in which each vertex is simplicial on one of the sides, once those before it have gone."""
    sides, order = [side.copy() for side in sides], []
    while ready := [v for v in sides[0] if v in removed and any(_is_simplicial(side, v) for side in sides)]:
        order += ready
        for side in sides:
            side.remove_nodes_from(ready)
    return order


def _numbered(scene: Scene, order: Sequence[Hashable]) -> Scene:
    places = tuple((v, f"#{place}") for place, v in enumerate(order, 1))
    return replace(scene, tallies=places, tally_name="order of removal")


def _is_simplicial(graph: nx.Graph, v: object) -> bool:
    return all(graph.has_edge(*pair) for pair in itertools.combinations(graph[v], 2))


def _split(story: Story, event: Event, parts: list[Nodes]) -> None:
    name = event.detail["name"]
    plain = name.removesuffix(" of the complement")
    piece = _piece(story, event) if plain == name else f"the complement of {_piece(story, event)}"
    if plain == "simplicial vertices":
        text, scene = _simplicial(story, event, parts)
    elif plain == "modules":
        text, scene = _modules(story, piece, parts)
    elif plain == "cut vertices":
        text, scene = _cut_vertices(story, event, parts)
    else:
        shared = frozenset(v for v, times in Counter(itertools.chain(*parts)).items() if times > 1)
        how = {
            "components": "is not connected, and a hole or antihole lies within one component",
            "clique cutsets": "comes apart when a clique is removed, and no hole or antihole straddles one",
            "1-joins": "has two halves, and the edges between them join all of one set to all of another. "
            "So each half needs only one vertex to stand for the other",
        }.get(plain, f"decomposes by {plain}")
        text, scene = f"{piece} {how}. The parts are {_sets(story, parts)}.", _lettered(parts, "part", shared)
    large = sum(len(part) >= _SMALLEST_HOLE for part in parts)
    text += f" That leaves {count(large, 'piece') if large else 'no piece'} of 5 or more vertices to examine."
    _tell(story, event, "Take it apart", text, scene)


def _sets(story: Story, parts: Sequence[Nodes]) -> str:
    return listing([story.subject.braced(part) for part in parts], _MOST_PARTS)


def _simplicial(story: Story, event: Event, parts: list[Nodes]) -> tuple[str, Scene]:
    subject, removed = story.subject, frozenset(event.nodes).difference(*parts)
    text = "No odd hole or antihole passes through a vertex whose neighbours form a clique, or whose "
    text += f"non-neighbours are independent. In {_piece(story, event)}, deleting such vertices in turn "
    text += f"removes {subject.vertices(removed)}."
    sides = [_side(story, event, complement) for complement in (False, True)]
    order = _removal_order(sides, removed)
    if order and _is_simplicial(sides[0], order[0]):
        text += f" To begin with, the neighbours of {subject.vertices(order[:1])} form a clique."
    elif order:
        text += f" To begin with, the non-neighbours of {subject.vertices(order[:1])} are independent."
    return text, _numbered(Scene(current=removed), order)


def _modules(story: Story, piece: str, parts: list[Nodes]) -> tuple[str, Scene]:
    """The first part has a vertex of each module, and the others are the modules."""
    modules = parts[1:]
    text = (
        f"{piece} has {'a module' if len(modules) == 1 else 'modules'}, {_sets(story, modules)}: each vertex "
    )
    text += (
        "outside a module is joined to all of it or none. So it is perfect if each module is, and if it is "
    )
    text += f"with each shrunk to one vertex, which gives {_sets(story, parts[:1])}."
    return text, _lettered(modules, "module")


def _cut_vertices(story: Story, event: Event, parts: list[Nodes]) -> tuple[str, Scene]:
    """The solver tries the sparser side, and lists only the blocks that could hold a hole."""
    piece = _piece(story, event)
    where, cuts = f"{piece}, or its complement, comes apart at single vertices", frozenset[object]()
    for complement in (True, False):
        side = _side(story, event, complement)
        blocks = {frozenset(block) for block in nx.biconnected_components(side)}
        if len(blocks) > 1 and {block for block in blocks if len(block) >= _SMALLEST_HOLE} == set(parts):
            cuts = frozenset(nx.articulation_points(side))
            where = (
                f"{'the complement of ' * complement}{piece} comes apart at {story.subject.vertices(cuts)}"
            )
    text = f"{where}, and no hole or antihole straddles a single vertex."
    return text + f" That gives {_sets(story, parts)}." * bool(parts), _lettered(parts, "part", cuts)


def _searched(story: Story, event: Event) -> None:
    wanted = event.detail["obstruction"].replace("_", " ")
    text = f"No quick test settles {_piece(story, event)}. "
    if event.remaining:
        text += f"A search shows that any {wanted} in it lies among {count(event.remaining, 'vertex')}."
    else:
        text += f"An exhaustive search finds no {wanted} in it."
    _tell(story, event, "Search", text)


def _found(story: Story, event: Event) -> None:
    piece = _piece(story, event)
    if event.detail["reason"] == "search":
        text = f"No test so far settles {piece}, so we grow induced paths in it and in its complement. "
        text += "One of them closes into an odd cycle with no chord."
    else:
        text = f"The quick tests begin by trying two colours on {piece}, and on its complement. "
        text += "They run into an odd cycle with no chord."
    _tell(story, event, "An odd cycle", text)


def _verdict(story: Story, result: PerfectionResult) -> None:
    if result.obstruction:
        story.show_obstruction(result.obstruction, proved_anyway=False)
        text, scene = f"The graph is not perfect. {result.reason}", Scene(obstruction=result.obstruction)
        story.tell("result", "imperfect", "The verdict", text, result.obstruction.cycle, scene=scene)
    else:
        text = "No piece is left that could hold an odd hole or antihole, so the graph is perfect."
        story.tell("result", "perfect", "The verdict", f"{text} {result.reason}")


_TELLERS = {"basic": _basic, "searched": _searched, "found": _found}
