"""Small named graphs for teaching. They are built in code, so an installed package needs no data files."""

from __future__ import annotations

from collections.abc import Callable, Sequence

import networkx as nx

from .errors import InputError


def _graph(n: int, edges: str, weights: Sequence[int] = ()) -> nx.Graph:
    """A graph on 1..n, from pairs written as "1-2 2-3"."""
    G = nx.empty_graph(range(1, n + 1))
    G.add_edges_from(tuple(map(int, pair.split("-"))) for pair in edges.split())
    nx.set_node_attributes(G, dict(enumerate(weights, 1)), "weight")
    return G


def _from_one(G: nx.Graph) -> nx.Graph:
    """Number the vertices from 1, as the DIMACS files in datasets/ do."""
    return nx.convert_node_labels_to_integers(G, first_label=1)


def _talks() -> nx.Graph:
    hours_and_audience = {
        "Algebra": (9, 11, 4),
        "Botany": (10, 13, 7),
        "Chemistry": (11, 12, 2),
        "Drama": (12, 14, 4),
        "Ecology": (13, 16, 5),
        "French": (14, 15, 3),
        "Geology": (15, 17, 4),
    }
    G = nx.Graph()
    for talk, (start, _, audience) in hours_and_audience.items():
        running = [earlier for earlier in G if hours_and_audience[earlier][1] > start]
        G.add_node(talk, weight=audience)
        G.add_edges_from((earlier, talk) for earlier in running)
    return G


_HOUSE = "1-2 1-3 2-4 3-4 3-5 4-5"
_TWO_JOIN = (
    "1-3 1-4 2-3 3-5 4-5 4-6 "  # one side
    "7-8 8-9 9-11 9-13 10-11 10-12 11-13 12-13 "  # the other
    "1-7 1-8 2-7 2-8 5-12 5-13 6-12 6-13"
)

_EXAMPLES: dict[str, tuple[str, Callable[[], nx.Graph]]] = {
    "house": ("A square with a triangle on top", lambda: _graph(5, _HOUSE)),
    "bull": ("A triangle with two horns; its own complement", lambda: _graph(5, "1-2 1-3 2-3 2-4 3-5")),
    "c6": ("An even cycle, with two tied largest independent sets", lambda: _from_one(nx.cycle_graph(6))),
    "prism": ("The complement of the 6-cycle", lambda: _from_one(nx.circular_ladder_graph(3))),
    "rook": (
        "Rook's moves on a 3 by 3 board: the line graph of K3,3",
        lambda: _from_one(nx.cartesian_product(nx.complete_graph(3), nx.complete_graph(3))),
    ),
    "crown": (
        "Bipartite, yet greedy colouring in vertex order takes 4 colours",
        lambda: _graph(8, "1-4 1-6 1-8 2-3 2-5 2-7 3-6 3-8 4-5 4-7 5-8 6-7"),
    ),
    "dsatur_trap": (
        "Three colours are enough, yet DSATUR takes 4",
        lambda: _graph(8, "1-2 1-7 2-4 2-5 2-7 3-6 3-7 3-8 4-6 4-7 4-8 5-7 6-8"),
    ),
    "two_join": (
        "Perfect, and taken apart at a 2-join",
        lambda: _graph(13, _TWO_JOIN),
    ),
    "weighted_path": (
        "A path whose heaviest vertex is in no heaviest independent set",
        lambda: _graph(5, "1-2 2-3 3-4 4-5", [1, 4, 5, 4, 1]),
    ),
    "weighted_house": (
        "The house, weighted so that the heaviest clique is not the triangle",
        lambda: _graph(5, _HOUSE, [5, 4, 1, 3, 2]),
    ),
    "talks": ("Synthetic talks, weighted by audience and adjacent when they overlap", _talks),
    "c5": (
        "The smallest imperfect graph; theta is the square root of 5",
        lambda: _from_one(nx.cycle_graph(5)),
    ),
    "c7_complement": (
        "The smallest imperfect graph with no odd hole",
        lambda: _from_one(nx.complement(nx.cycle_graph(7))),
    ),
    "petersen": (
        "Imperfect, yet theta equals the independence number 4",
        lambda: _from_one(nx.petersen_graph()),
    ),
    "grotzsch": ("No triangle, yet it needs 4 colours", lambda: _from_one(nx.mycielski_graph(4))),
}


def example_names() -> list[str]:
    """The names that `load_example` takes.

    Examples
    --------
    >>> import perfectgraphs as pg
    >>> pg.example_names()[:3]
    ['house', 'bull', 'c6']
    """
    return list(_EXAMPLES)


def example_key(name: str) -> str:
    return str(name).lower().replace("-", "_").replace("ö", "o")


def load_example(name: str) -> nx.Graph:
    """A fresh copy of a small teaching graph.

    Parameters
    ----------
    name : str
        One of `example_names()`. Letter case does not matter, and a hyphen may stand for an underscore.

    Returns
    -------
    networkx.Graph
        Its vertices are 1..n or words, and ``G.graph["description"]`` says what it shows.

    Examples
    --------
    >>> import perfectgraphs as pg
    >>> G = pg.load_example("house")
    >>> list(G), G.graph["description"]
    ([1, 2, 3, 4, 5], 'A square with a triangle on top')
    """
    key = example_key(name)
    if key not in _EXAMPLES:
        raise InputError(f"unknown example {name!r}; choose from {', '.join(_EXAMPLES)}")
    description, make = _EXAMPLES[key]
    G = make()
    G.graph.update(name=key, description=description)
    return G
