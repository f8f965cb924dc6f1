"""Reading keeps to its limits on time and memory, however much a small file implies."""

import gzip
import itertools
import tracemalloc

import networkx as nx
import pytest

from perfectgraphs.core.clock import clock
from perfectgraphs.errors import FormatError, InputError, TimeLimitError, TooLargeError
from perfectgraphs.files import read_graph, read_graphs, read_weights_file, write_graph

KEYS, NODES = range(10_000), range(30_000)


def each(pattern, values):
    return "".join(map(pattern.format, values))


def with_defaults(format, keys, nodes):
    if format == "graphml":
        declared = each('<key id="k{}" for="node"><default>x</default></key>', keys)
        return f"<graphml>{declared}<graph>" + each('<node id="{}"/>', nodes) + "</graph></graphml>"
    if format == "gexf":
        declared = each('<attribute id="k{}"><default>x</default></attribute>', keys)
        listed = each('<node id="{}"/>', nodes)
        return f"<gexf><graph><attributes>{declared}</attributes><nodes>{listed}</nodes></graph></gexf>"
    if format == "gdf":
        return "nodedef>name" + each(",k{} VARCHAR default x", keys) + "\n" + each("{}\n", nodes)
    return "graph {" + each("node [k{}=x];", keys) + each("{};", nodes) + "}"


@pytest.mark.parametrize("format", ["graphml", "gexf", "gdf", "dot"])
def test_defaults_are_counted_before_they_are_given_out(tmp_path, format):
    path = tmp_path / f"g.{format}"
    path.write_text(with_defaults(format, range(2), range(3)))
    assert dict(read_graph(path).nodes(data=True)) == {v: {"k0": "x", "k1": "x"} for v in range(3)}
    path.write_text(with_defaults(format, range(1000), range(2000)))
    with pytest.raises(TooLargeError, match="--max-memory"):
        next(read_graphs(path, max_memory=1e6))
    path.write_text(with_defaults(format, KEYS, NODES))
    with pytest.raises(TooLargeError, match="defaults filled in"):
        read_graph(path)


@pytest.mark.parametrize("stray", [False, True])
def test_a_workbook_with_cells_in_the_last_column(tmp_path, stray):
    book = pytest.importorskip("openpyxl").Workbook()
    for k, row in enumerate([("source", "target"), *nx.path_graph(1000).edges], 1):
        book.active.cell(k, 1, row[0])
        book.active.cell(k, 2 if stray else 16384, row[1])
    if stray:
        book.active["XFD7"] = "oops"
    book.save(path := tmp_path / "g.xlsx")
    for columns in (None, (0, 1 if stray else 16383)):
        G = next(read_graphs(path, columns=columns, max_memory=1e8))
        assert list(G.edges) == list(nx.path_graph(1000).edges)


@pytest.mark.parametrize("start", [b"~", b":~?@?"])
def test_one_huge_line_is_refused_within_the_memory(tmp_path, start):
    (path := tmp_path / "g.g6.gz").write_bytes(gzip.compress(start + b"~" * 80_000_000, 1))
    tracemalloc.start()
    try:
        with pytest.raises(TooLargeError, match="--max-memory"):
            next(read_graphs(path, max_memory=6e7))
        assert tracemalloc.get_traced_memory()[1] < 6e7
    finally:
        tracemalloc.stop()


@pytest.mark.parametrize("name", ["g.col.gz", "g.s6", "g.csv", "g.graphml", "g.gml", "g.metis", "g.matrix"])
@pytest.mark.filterwarnings("ignore::perfectgraphs.errors.PerfectGraphsWarning")
def test_the_time_limit_stops_reading_wherever_it_falls(tmp_path, monkeypatch, name):
    write_graph(nx.path_graph(60), path := tmp_path / name)
    ticks = itertools.count()
    monkeypatch.setattr(clock, "now", lambda: next(ticks))
    assert read_graph(path, time_limit=10**9).number_of_edges() == 59
    looks = next(ticks) - 1
    for limit in range(0, looks, 1 + looks // 20):
        with pytest.raises(TimeLimitError, match="while the file was being read"):
            read_graph(path, time_limit=limit)


def test_the_other_readers_take_a_time_limit(tmp_path):
    (path := tmp_path / "g.txt").write_text("1 2\n")
    with pytest.raises(TimeLimitError):
        next(read_graphs(path, time_limit=0))
    with pytest.raises(TimeLimitError):
        read_weights_file(path, [1], time_limit=0)
    with pytest.raises(InputError, match="time_limit"):
        read_graph(path, time_limit=-1)


@pytest.mark.parametrize("weight", ["7" * 5000, "1/" + "7" * 5000], ids=["whole", "fraction"])
def test_thousands_of_digits_are_refused_by_name(tmp_path, weight):
    (tmp_path / "g.col").write_text(f"p edge 1 0\nn 1 {weight}\n")
    (tmp_path / "w.txt").write_text(f"{weight}\n")
    with pytest.raises(FormatError, match=r"line 2: .* over 4,300 digits"):
        read_graph(tmp_path / "g.col")
    with pytest.raises(FormatError, match="over 4,300 digits"):
        read_weights_file(tmp_path / "w.txt", [1])
    with pytest.raises(FormatError, match="too many digits"):
        write_graph(nx.Graph([(1, 10**5000)]), tmp_path / "g.csv")
