"""While another thread imports a library, its module is already listed, but still empty."""

import sys
from types import ModuleType

import pytest

from perfectgraphs.inputs import index_graph, read_weights


@pytest.mark.parametrize(
    "name", ["scipy.sparse", "pandas", "igraph", "rustworkx", "networkx", "networkx.classes.reportviews"]
)
def test_a_half_imported_library_is_passed_over(monkeypatch, name):
    monkeypatch.setitem(sys.modules, name, ModuleType(name))
    labels, _, neighbours = index_graph(edges := [("a", "b")])
    assert (labels, neighbours.tolist()) == (["a", "b"], [1, 0])
    assert read_weights(edges, labels, {"a": 2, "b": 3}) == [2, 3]
