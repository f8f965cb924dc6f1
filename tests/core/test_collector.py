import gc

import networkx as nx
import pytest

import perfectgraphs as pg
from perfectgraphs.core.collector import no_collection


@pytest.mark.parametrize("enabled", [True, False])
def test_a_certified_call_leaves_the_collector_as_it_was(enabled):
    (gc.enable if enabled else gc.disable)()
    try:
        pg.max_weight_independent_set(nx.path_graph(50), certify=True)
        assert gc.isenabled() == enabled
    finally:
        gc.enable()


def test_pauses_that_overlap_or_fail_end_with_the_collector_on():
    one, other = no_collection(), no_collection()
    one.__enter__(), other.__enter__()
    assert not gc.isenabled()
    one.__exit__(None, None, None), other.__exit__(None, None, None)
    with pytest.raises(KeyError), no_collection():
        raise KeyError
    assert gc.isenabled()
