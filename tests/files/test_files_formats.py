"""The formats that are only read: against other writers, as the tools lay them out, and when damaged."""

import io
import json
import pickle
import sys
import warnings
import zipfile

import networkx as nx
import pytest

from perfectgraphs.errors import FormatError, MissingExtraError, PerfectGraphsWarning, TooLargeError
from perfectgraphs.files import read_graph, read_graphs, read_records, write_graph

pytestmark = pytest.mark.filterwarnings("error::perfectgraphs.errors.PerfectGraphsWarning")

# Each is the path Zoë - Bo Li - Cy, and Di alone: (text, label, whether it has the weights 2, 3, 4, 5).
SAMPLES = {
    "gephi.gexf": (
        """<?xml version='1.0' encoding='UTF-8'?>
<gexf xmlns="http://gexf.net/1.3" version="1.3" xmlns:viz="http://gexf.net/1.3/viz">
<meta><creator>Gephi</creator></meta>
<graph defaultedgetype="undirected" mode="static">
<attributes class="node"><attribute id="0" title="Weight" type="double"><default>5</default></attribute>
</attributes>
<attributes class="edge"><attribute id="0" title="kind" type="string"><default>x</default></attribute>
</attributes>
<nodes>
<node id="7" label="Zoë"><attvalues><attvalue for="0" value="2.0"/></attvalues><viz:size value="9"/></node>
<node id="8" label="Bo Li"><attvalues><attvalue for="0" value="3.0"/></attvalues></node>
<node id="9" label="Cy"><attvalues><attvalue for="0" value="4.0"/></attvalues></node>
<node id="3" label="Di"/>
</nodes>
<edges><edge source="7" target="8" weight="8"><attvalues><attvalue for="0" value="1"/></attvalues></edge>
<edge source="8" target="9"/></edges>
</graph></gexf>
""",
        "label",
        True,
    ),
    "yed.graphml": (
        '<graphml xmlns:y="urn:y"><key id="d" for="node" yfiles.type="nodegraphics"/><graph>\n'
        + "".join(
            f'<node id="n{k}"><data key="d"><y:ShapeNode><y:NodeLabel>{name}<y:LabelModel/>\n'
            "</y:NodeLabel></y:ShapeNode></data></node>\n"
            for k, name in enumerate(["Zoë", "Bo Li", "Cy", "Di"])
        )
        + '<edge source="n0" target="n1"/><edge source="n1" target="n2"/></graph></graphml>\n',
        "label",
        False,
    ),
    "named.gml": (
        'graph [ node [ id 1 name "Zoë" ] node [ id 2 name "Bo Li" ] node [ id 3 name "Cy" ]\n'
        'node [ id 4 name "Di" ] edge [ source 1 target 2 ] edge [ source 2 target 3 ] ]\n',
        "Name",
        False,
    ),
    "project.paj": (
        '% made by hand\n*Network friends\n*Vertices 4\n 1 "Zoë" 0.1 0.2 0.5 ic Red\n 2 "Bo Li" 0.1 0.2 box\n'
        ' 3 "Cy"\n 4 "Di"\n*Arcs\n*Edges :1 "likes"\n 1 2 1 c Blue\n*Edgeslist\n3 2\n\n'
        "*Partition sex.clu\n*Vertices 4\n1\n2\n1\n2\n*Vector weight.vec\n*Vertices 4\n2\n3\n4\n5\n",
        None,
        True,
    ),
    "matrix.net": (
        '*Vertices 4\n1 Zoë\n2 "Bo Li"\n3 Cy\n4 Di\n*Matrix\n0 1 0 0\n1 0 2.5 0\n0 2.5 0 0\n0 0 0 0\n',
        None,
        False,
    ),
    "d3.json": (
        '{"nodes": [{"name": "Zoë", "weight": 2}, {"name": "Bo Li", "weight": 3},\n'
        '{"name": "Cy", "weight": 4}, {"name": "Di", "weight": 5}],\n'
        '"links": [{"source": 0, "target": 1, "value": 7}, {"source": 2, "target": 1}]}\n',
        None,
        True,
    ),
    "cytoscape.cyjs": (
        json.dumps(
            {
                "format_version": "1.0",
                "data": {"name": "friends"},
                "elements": {
                    "nodes": [
                        {"data": {"id": str(k), "name": name, "weight": k}, "position": {"x": 0}}
                        for k, name in enumerate(["Zoë", "Bo Li", "Cy", "Di"], 2)
                    ],
                    "edges": [{"data": {"source": u, "target": "3"}} for u in "24"],
                },
            },
            indent=1,
        ),
        "name",
        True,
    ),
    "neighbours.json": ('{"Zoë": ["Bo Li"], "Bo Li": ["Zoë", "Cy"], "Cy": ["Bo Li"], "Di": []}', None, False),
    "graphviz.gv": (
        '// friends\n/* a -- b */ strict graph "the friends" {\n graph [bb="0,0,1,1"]; rankdir=LR\n'
        ' node [label="\\N", weight=5];\n subgraph cluster_0 { node [weight=2] Zoë; label=<<b>x</b>> }\n'
        ' "Bo" + " Li":n -- {Zoë Cy} [weight=9, label="a -- \\"b\\""];\n'
        ' "Bo \\\nLi" [weight=3]\n Cy [shape=box][weight="4"]\n Di\n}\n',
        None,
        True,
    ),
    "gephi.gdf": (
        "nodedef> name VARCHAR,label VARCHAR,color VARCHAR,weight DOUBLE default 5\n"
        "0,\"Zoë\",'1,2,3',2.0\n1,\"Bo Li\",'1,2,3',3.0\n2,Cy,,4\n3,'Di',,\n"
        "edgedef> node1,node2,weight DOUBLE,directed BOOLEAN\n0,1,1.0,false\n1,2,1.0,false\n",
        "label",
        True,
    ),
    "yed.tgf": ("1 Zoë\n2 Bo Li\n3 Cy\n4 Di\n#\n1 2 is fond of\n2 3\n", None, False),
    "cytoscape.sif": ("Zoë\tinteracts with\tBo Li\nBo Li\tpp\tCy\nDi\n", None, False),
    "networkx.adjlist": (
        "#x.py\n# GMT Thu Jan  1 00:00:00 2026\n# \n"
        "Zoë 1\nBo Li {'kind': 'a, b'}\nBo Li 1\nCy {}\nCy 0\nDi 0\n",
        None,
        False,
    ),
}
SAVINGS = {
    "plain": lambda text: text.encode(),
    "windows": lambda text: text.replace("\n", "\r\n").encode("utf-8-sig"),
    "old mac": lambda text: text.replace("\n", "\r").encode(),
    "utf-16": lambda text: text.replace("\n", "\r\n").encode("utf-16"),
    "upper case": lambda text: text.upper().replace("\\U00EB", "Ë").encode(),
}


@pytest.fixture
def read(tmp_path):
    def read(name, content, **options):
        (tmp_path / name).write_bytes(content.encode() if isinstance(content, str) else content)
        return read_graph(tmp_path / name, **options)

    return read


def edges(G, spelt=str):
    return {frozenset(map(spelt, edge)) for edge in G.edges()}


def pairs(*words):
    return set(map(frozenset, words))


@pytest.mark.parametrize("saving", SAVINGS)
@pytest.mark.parametrize("name", SAMPLES)
def test_files_as_tools_write_them_with_and_without_their_names(read, name, saving):
    text, label, weighted = SAMPLES[name]
    spelt = str.upper if saving == "upper case" else str
    names = list(map(spelt, ["Zoë", "Bo Li", "Cy", "Di"]))
    for file in (spelt(name), "unnamed"):
        G = read(file, SAVINGS[saving](text), label=label)
        assert list(G) == names and edges(G) == pairs(names[:2], names[1:3])
        assert [weight for _, weight in G.nodes(data="weight")] == ([2, 3, 4, 5] if weighted else [None] * 4)


def as_json(convert, **options):
    return lambda G, path: path.write_text(json.dumps(convert(G, **options)))


WRITERS = {
    "a.gexf": nx.write_gexf,
    "a.net": nx.write_pajek,
    "links.json": as_json(nx.node_link_data, edges="links"),
    "edges.json": as_json(nx.node_link_data, edges="edges"),
    "adjacency.json": as_json(nx.adjacency_data),
    "a.cyjs": as_json(nx.cytoscape_data),
    "a.adjlist": nx.write_adjlist,
    "tabs.adjlist": lambda G, path: nx.write_adjlist(G, path, delimiter="\t"),
    "multiline.adjlist": nx.write_multiline_adjlist,
    "bare.adjlist": lambda G, path: path.write_text("\n".join(nx.generate_adjlist(G))),
}


@pytest.mark.parametrize("naming", [int, "v{}".format, "%{}".format, "#t{}".format, lambda v: (v, 1)])
@pytest.mark.parametrize("name", WRITERS)
def test_what_networkx_writes(tmp_path, name, naming):
    for seed in range(24):
        G = nx.relabel_nodes(nx.gnp_random_graph(2 + seed // 3, seed % 3 / 2.5, seed=seed), naming)
        WRITERS[name](G, tmp_path / name)
        if name == "bare.adjlist" and "#t0" in G:
            continue  # a lone #t0 is a comment unless NetworkX's own comments show where they end
        found = read_graph(tmp_path / name)
        assert sorted(map(str, found)) == sorted(map(str, G)) and edges(found) == edges(G)


@pytest.mark.parametrize(("format", "label"), [("dot", "name"), ("pajek", None), ("graphml", "name")])
def test_what_igraph_writes(tmp_path, format, label):
    graph = pytest.importorskip("igraph").Graph.Ring(5)
    graph.vs["name"] = names = ["a", "b c", "node", "é", "1x"]
    graph.write(str(tmp_path / "ring"), format)
    assert edges(read_graph(tmp_path / "ring", label=label)) == edges(nx.cycle_graph(names))


@pytest.mark.parametrize(
    ("name", "text", "expected"),
    [
        ("a", "graph { a -- b -- c; {d e} -- {f} }", "ab bc df ef"),
        ("a", "```dot\ngraph G {\n a--b, c\n}\n```\n", "ab ac"),
        ("a", "graph { subgraph s { a -- b } c -- subgraph s { d } }", "ab ca cb cd"),
        ("a", "graph{1--2--3}", "12 23"),
        ("a", "*Vertices 3 1\n*Matrix\n1 1\n", "12 13"),
        ("a", "*vertices 3\n*arcslist\n1 2 3\n2 1\n3 1\n", "12 13"),
        ("a", "[[1, 2], [2, 3]]", "12 23"),
        ("a", '[{"from": "a", "to": "b"}]', "ab"),
        ("a", '{"graph": {"nodes": {"a": {}, "b": {}}, "edges": [{"source": "a", "target": "b"}]}}', "ab"),
        ("a", '{"nodes": [{"id": 2}, {"id": 0}, {"id": 1}], "links": [{"source": 0, "target": 1}]}', "01"),
        ("a", '{"nodes": [{"id": "a"}, {"id": "b"}], "links": [{"source": 0, "target": 1}]}', "ab"),
        ("a", "1: 2, 3\n2: 1\n3:\n", "12 13"),
        ("a.adjlist", "a: [b, c]\nb: []\n", "ab ac"),
        ("a.adjlist", "a -> b c # two\nd\n", "ab ac"),
        ("a.adjlist", "a 2\nb\nc\nb 0\nc 0\n", "ab ac"),
        ("a.adjlist", "1 2\n2 3\n3 1\n", "12 23 31"),
        ("a.sif", "source\tinteraction\ttarget\na\t1\tb\tc\n", "ab ac"),
        ("a.adjlist", "a\tb c\nb\tc\nc\n", "ab ac bc"),
        ("a", "graph {\xa0a\xa0-- b }", "ab"),
        ("a", '{"a": ["b", "c"], "b": ["c"]}', "ab ac bc"),
        ("a", '[["a", "b", 5], ["b", "c", 4]]', "ab bc"),
        ("a", "[[0, 1, 1], [1, 0, 0], [1, 0, 0]]", "01 02"),
        ("a", "graph G {}", ""),
        ("a.net", "a b\nb c\n", "ab bc"),
        ("a", "1 2\n2 3\n#\n3 4\n", "12 23 34"),
    ],
)
def test_other_spellings(read, name, text, expected):
    assert edges(read(name, text)) == pairs(*expected.split())


@pytest.mark.parametrize(
    "text",
    [
        "digraph { a -> b }",
        "*Vertices 2\n1 a\n2 b\n*Arcs\n1 2\n",
        '{"directed": true, "edges": [["a", "b"]]}',
        "nodedef>name\na\nb\nedgedef>node1,node2,directed BOOLEAN\na,b,true\n",
        '<gexf><graph><nodes><node id="a"/><node id="b"/></nodes>'
        '<edges><edge source="a" target="b" type="directed"/></edges></graph></gexf>',
    ],
)
def test_directions_are_dropped_with_a_warning(read, text):
    with pytest.warns(PerfectGraphsWarning, match="directed"):
        assert edges(read("a", text)) == pairs("ab")


@pytest.mark.parametrize(
    ("name", "text", "options", "words"),
    [
        ("a", '<!DOCTYPE gexf [<!ENTITY a "b">]><gexf>&a;</gexf>', {}, "entities"),
        ("a", "<gexf><graph><nodes>", {}, "truncated"),
        ("a", '<gexf><graph><nodes><node id="a"><nodes>', {}, "plain graph"),
        ("a.json", "[" * 200_000, {}, "nested too deeply"),
        ("a", '{"a": ' + "1" * 5000 + "}", {}, "digits"),
        ("a", '{"nodes": [1], "links": [], "links": []}', {}, "twice"),
        ("a", '{"nodes": [1, 2], "links": [[1, 2]], "edges": [[2, 2]]}', {}, "both"),
        ("a", '{"nodes": [1, 2], "links": [[1, 0]]}', {}, "not a node"),
        ("a", '{"nodes": [1, 2], "arcs": [[1, 2]]}', {}, "no list"),
        ("a", '{"source": [1, 2], "target": [2, 3]}', {}, "key of its own"),
        ("a", "[[1, 2, 3], [2, 3, 4]]", {}, "not all pairs"),
        ("a", "graph { a " + "{" * 5000, {}, "nested too deeply"),
        ("a", "graph {\n a -- b\n", {}, "truncated"),
        ("a", "graph {\n a -- room-1 }", {}, "line 2.*room-1"),
        ("a", "graph { a [weight=inf] }", {}, "not finite"),
        ("a", "graph { a } graph { b }", {}, "second graph"),
        ("a", "*Vertices 2\n*Edges\n1 3\n", {}, "line 3.*outside"),
        ("a", "*Vertices 3\n1 a\n2 b\n", {}, "truncated"),
        ("a", "*Vertices 2\n*Matrix\n0 1\n1", {}, "truncated"),
        ("a.sif", "a pp b\nb c\n", {}, "line 2"),
        ("a", "a meets b\nb meets c\n", {}, "--format sif"),
        ("a.sif", "a\tpp\tb\nb pp c\n", {}, "line 2.*tabs"),
        ("a", "Friends\ngraph G {\na -- b\n}\n", {}, "line 1.*DOT"),
        ("a", "1 a\n2 b\n#\n1 2\n1 3\n", {}, "not a node"),
        ("a.tgf", "1 a\n2 b\n", {}, "#"),
        ("a", "1 2\n2 3\n3 4\n#\n1 3\n", {}, "--format tgf"),
        ("a.adjlist", "a 2\nb {}\n", {}, "truncated"),
        ("a", "#x\n# GMT Thu Jan  1\n# \nAl Bo Cy Di\nCy Di\n", {}, "names hold spaces"),
        ("a", "nodedef>name\na\nedgedef>node1,node2\na,b\n", {"header": True}, "not a node"),
        ("a", "graph { a [name=x] b [name=x] }", {"label": "name"}, "same 'name'"),
        ("a", "graph { a [name=x] b }", {"label": "name"}, "'b' has no 'name'"),
        ("a", "graph { a [name=x] }", {"label": "title"}, "which have 'name', 'id'"),
        ("a", "p edge 1 0\n", {"label": "name"}, "no vertex attributes"),
        ("a", "graph { a }", {"columns": ("a", "b")}, "not a table"),
    ],
    ids=lambda value: str(value)[:30],
)
def test_faults_are_named(read, name, text, options, words):
    with pytest.raises(FormatError, match=words):
        read(name, text, **options)


@pytest.mark.parametrize("limit", [{"max_vertices": 3}, {"max_edges": 1}, {"max_bytes": 20}])
@pytest.mark.parametrize("name", SAMPLES)
def test_limits(read, name, limit):
    with pytest.raises(TooLargeError):
        read(name, SAMPLES[name][0], **limit)


@pytest.mark.parametrize("name", SAMPLES)
def test_a_cut_file_gives_an_error_or_no_more_edges(read, name):
    text = SAMPLES[name][0]
    for end in range(1, len(text), 3):
        try:
            with warnings.catch_warnings(action="ignore"):
                assert read(name, text[:end]).number_of_edges() <= 2
        except FormatError as error:
            assert name in str(error)


@pytest.mark.parametrize(("name", "text"), [("a.dot", "graph { art -- Art }"), ("a.sif", "art pp Art")])
def test_names_that_differ_only_in_case_get_a_warning(read, name, text):
    with pytest.warns(PerfectGraphsWarning, match="two vertices"):
        assert len(read(name, text)) == 2


def test_ids_can_be_asked_for_and_these_formats_are_not_written(read, tmp_path):
    assert list(read("a.tgf", SAMPLES["yed.tgf"][0], label="id")) == [1, 2, 3, 4]
    with pytest.raises(FormatError, match="read but not written"):
        write_graph(nx.path_graph(2), tmp_path / "a.gexf")


def workbook(*sheets, merge=None):
    book, data = pytest.importorskip("openpyxl").Workbook(), io.BytesIO()
    for rows in sheets:
        sheet = book.create_sheet()
        for row in rows:
            sheet.append(row)
        if merge:
            sheet.merge_cells(merge)
    book.save(data)
    return data.getvalue()


def with_part(data, name, content):
    packed = io.BytesIO(data)
    with zipfile.ZipFile(packed, "a", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr(name, content)
    return packed.getvalue()


def test_sheets_are_read_as_tables(read):
    rows = [[], [None, "source", "target"], [None, "Li, Bo", 'the "Z"'], [None, None, 7.0]]
    assert edges(read("a", workbook(rows, merge="B3:B4"))) == pairs(("Li, Bo", 'the "Z"'), ("Li, Bo", "7"))
    assert edges(read("a.xlsx", workbook([[None, "a", "b"], ["a", 0, 1], ["b", 1, 0]]))) == pairs("ab")
    assert edges(read("a.xlsx", workbook([["1,2"], ["2,3"]]))) == pairs("12", "23")


def test_one_of_several_sheets_must_be_chosen(read, tmp_path):
    data = workbook([[1, 2], [2, 3]], [[4, 5], [5, 6]])
    with pytest.raises(FormatError, match="--index"):
        read("a.xlsx", data)
    assert edges(read("a.xlsx", data, index=1)) == pairs("45", "56")
    with pytest.warns(PerfectGraphsWarning, match="read only 'Sheet2'"):
        assert edges(read("b.xlsx", workbook([["Made in May"]], [[1, 2], [2, 3]]))) == pairs("12", "23")
    sent = pickle.loads(pickle.dumps(list(read_records(tmp_path / "a.xlsx"))))
    assert [edges(record.parse()) for record in sent] == list(map(edges, read_graphs(tmp_path / "a.xlsx")))


def test_faulty_workbooks(read, monkeypatch):
    good = workbook([[1, 2], [2, 3]])
    with pytest.raises(TooLargeError):
        read("a.xlsx", with_part(good, "xl/more.xml", " " * 10**6), max_bytes=10**5)
    for data, words in [
        (with_part(good, "xl/more.xml", '<!DOCTYPE a [<!ENTITY b "c">]><a/>'), "entities"),
        (good[:-99], "damaged"),
        (with_part(b"", "a.csv", "1,2"), "unpack it"),
        (workbook([[1, 2], [2, "=A2+1"]]), "B2 has no value"),
        (workbook([[1, 2], [2, "#N/A"]]), "B2 holds the error"),
    ]:
        with pytest.raises(FormatError, match=words):
            read("a.xlsx", data)
    monkeypatch.setitem(sys.modules, "openpyxl", None)
    with pytest.raises(MissingExtraError, match="xlsx extra"):
        read("a.xlsx", good)
