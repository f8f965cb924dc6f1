"""Every quick way of numbering a graph, against NetworkX's own answers."""

import random
from fractions import Fraction

import networkx as nx
import numpy as np
import pytest
import scipy.sparse

from perfectgraphs.errors import InputError
from perfectgraphs.inputs import index_graph, read_weights


def rows(G):
    labels, indptr, indices = index_graph(G)
    assert (indptr.dtype, indices.dtype) == (np.int64, np.int32)
    return [(v, indices[indptr[i] : indptr[i + 1]].tolist()) for i, v in enumerate(labels)]


def expected(G):
    place = {v: i for i, v in enumerate(G)}
    return [(v, sorted(place[u] for u in G[v])) for v in G]


@pytest.mark.parametrize("n", [0, 2, 129, 2**16 - 1, 2**16])
@pytest.mark.parametrize("name", [int, lambda v: 3 * v + 1, lambda v: -v, lambda v: v << 40, str])
def test_labels_of_any_kind_in_any_order(n, name):
    rng = random.Random(n)
    labels = list(map(name, range(n)))
    G = nx.empty_graph(labels if n % 2 else rng.sample(labels, n))
    G.add_edges_from(rng.sample(labels, 2) for _ in range(min(n, 300)))
    G.add_edges_from(zip(list(G)[-1:], G, strict=False))
    assert rows(G) == expected(G)


def test_a_neighbour_may_be_spelt_as_an_equal_number():
    G = nx.empty_graph(4)
    G.add_edges_from([(0, 1.0), (True, np.int64(2)), (Fraction(3), 2)])
    assert rows(G) == expected(nx.path_graph(4))


def test_a_sparse_matrix_is_left_as_it_was():
    data, indices, indptr = (
        np.array([1, 1, 1, 0, 2, -1]),
        np.array([2, 1, 0, 2, 0, 0]),
        np.array([0, 2, 4, 6]),
    )
    A = scipy.sparse.csr_array((data, indices, indptr))
    assert rows(A) == [(0, [1, 2]), (1, [0]), (2, [0])]
    assert A.indices.tolist() == [2, 1, 0, 2, 0, 0] and A.data.tolist() == [1, 1, 1, 0, 2, -1]


def test_float_weights_keep_their_values_and_whole_ones_become_ints():
    G = nx.path_graph(5)
    found = read_weights(G, list(G), [2.0, np.float64(0.1), 10**400, 1e300, -0.0])
    assert found == [2, 0.1, 10**400, int(1e300), 0] and list(map(type, found)) == [int, float, int, int, int]
    with pytest.raises(InputError, match="node 4 is not finite"):
        read_weights(G, list(G), [1, 2.5, 1, 1, float("nan")])
