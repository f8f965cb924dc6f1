"""What small files mean, and what is said about those that cannot be read."""

import bz2
import gzip
import lzma
import pickle
import subprocess
import sys

import networkx as nx
import pytest

from perfectgraphs.errors import FormatError, PerfectGraphsWarning, TooLargeError
from perfectgraphs.files import read_graph, read_graphs, read_records, read_weights_file

pytestmark = pytest.mark.filterwarnings("error")


@pytest.fixture
def save(tmp_path):
    def saved(content, name="graph"):
        path = tmp_path / name
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return path

    return saved


def is_path(G, labels):
    return list(G) == list(labels) and nx.utils.graphs_equal(nx.Graph(G.edges), nx.path_graph(labels))


NAMES = ["Zoë", "José Luis", "Ann"]
GRAPHML = '<graphml><graph><node id="1"/><node id="2"/>\n{}</graph></graphml>'
PATHS = [
    ("c é\np edge 3 2\ne 1 2\ne 2 3", [1, 2, 3]),
    ("P COL 3 4\nE 1 2\nE 2 1\n\nE 2 3 7\t\nE 3 2\n", [1, 2, 3]),
    ("p edge 3 2\ne 1 2\ne 2 1\ne 2 3\ne 3 2\n", [1, 2, 3]),
    ("p tw 3 2\n1 2\nc note\n2 3\n", [1, 2, 3]),
    ("3 2\n% note\n2\n1 3\n2\n\n", [1, 2, 3]),
    ("3 2 1\n2 9\n1 9 3 8\n2 8\n", [1, 2, 3]),
    ("3 3 2\n2 1\n3 2\n", [1, 2, 3]),
    ("%MatrixMarket matrix coordinate pattern symmetric\n% 3 3 2\n2 1\n3 2\n", [1, 2, 3]),
    ("%%MatrixMarket matrix array real symmetric\n3 3\n0\n1\n0\n0\n2.5\n0\n", [1, 2, 3]),
    (">>graph6<<Bg\n", [0, 1, 2]),
    ("0 1 0\n1 0 1\n0 1 0\n", [0, 1, 2]),
    ("3\n010\n101\n010\n", [0, 1, 2]),
    ("0;0,5;0\n0,5;0;2\n0;2;0\n", [0, 1, 2]),
    ("0,1,2\n0,1,0\n1,0,1\n0,1,0\n", [0, 1, 2]),
    (",0,1,2\n0,0,1,0\n1,1,0,1\n2,0,1,0\n", [0, 1, 2]),
    (",Zoë,José Luis,Ann\nAnn,0,1,0\nZoë,0,1,0\nJosé Luis,1,0,1\n", NAMES),
    ("10,20,30\n0,1,0\n1,0,1\n0,1,0\n", [10, 20, 30]),
    ("20 30\n10\t20\n", [10, 20, 30]),
    ("1 2 5\n2 3 1\n3 4 7\n", [1, 2, 3, 4]),
    ("1 2 0,5\n2 3 1,5\n", [1, 2, 3]),
    ("1 2 {'a': 1, 'b': 2}\n2 3 {}\n", [1, 2, 3]),
    ("1.000000e+00 2.000000e+00\n2.0 3.0\n", [1, 2, 3]),
    ("Person,Friend\n1,2\n2,3\n", [1, 2, 3]),
    (",source,target\n0,5,6\n1,6,7\n", [5, 6, 7]),
    ("007,08\n08,9\n", ["007", "08", "9"]),
    ("My friends;;\n;;\nWeight;SOURCE;Target\n1,5;Zoë;José Luis\n2;José Luis;Ann\n", NAMES),
    ('Zoë "José Luis"\n"José Luis" Ann\n', NAMES),
    ("u v\nv w\n", "uvw"),
    (GRAPHML.format('<edge source="1" target="2"/>'), [1, 2]),
    ('graph [ edge [ source 5 target 7 ] node [ id 5 label "&#233;" ] node [ id 7 label "]" ] ]', "é]"),
]


@pytest.mark.parametrize(("content", "labels"), PATHS)
def test_content_tells_the_format_however_it_is_saved(save, content, labels):
    data = content.encode()
    forms = [data, gzip.compress(data), bz2.compress(data), lzma.compress(data), data.replace(b"\n", b"\r")]
    forms += [content.replace("\n", "\r\n").encode(code) for code in ("utf-8-sig", "utf-16", "utf-16-be")]
    for form in forms:
        assert is_path(read_graph(save(form)), labels), form


@pytest.mark.parametrize(
    ("name", "content", "message"),
    [
        ("a", "p edge 3 3\ne 1 2\ne 2 3\n", "line 3: .*truncated"),
        ("a", "p edge 3 1\ne 1 4\n", "line 2: vertex 4 is outside 1..3"),
        ("a", "p edge 3 1\ne 0 1\n", "line 2: vertex 0"),
        ("a", "p edge 2 0\nn 1 -inf\n", "line 2: .*not finite"),
        ("a", "p edge 2 0\nn 1 nan\n", "line 2: .*not finite"),
        ("a", "p edge 1 0\np edge 2 0\n", "line 2: a second graph.*--index"),
        ("a", "p cnf 2 1\n1 2 0\n", "line 1: expected"),
        ("a", b"12\np edge 20 0\n\0\0", "truncated"),
        ("a.gr", "4 3\n1 2\n2 3\n", "line 3: .*truncated"),
        ("a.graph", "3 2\n2\n1 3\n", "line 3: .*truncated"),
        ("a.graph", "3 2\n2\n1 3\n1\n", "line 3: vertex 2 lists 3"),
        ("a.mtx", "3 4 1\n1 2\n", "line 1: .*square"),
        ("a", "3 3 3\n2 1\n3 2\n", "line 3: .*truncated"),
        ("a", "Bw\nBw\n", "line 2: a second graph"),
        ("a.g6", "Dh\n", "line 1: .*truncated"),
        ("a", "0 1 1\n1 0 1\n", "line 2: .*truncated"),
        ("a", ",a,b\na,0,1\nc,1,0\n", "line 3: the row 'c'"),
        ("a", "1 2 3\n2 3 1\n3 1 2\n", "line 1: .*--format"),
        ("a", "3 2\n1 2\n1 3\n", "line 1: .*--header"),
        ("a", "5 9\n1 2\n2 3\n3 4\n", "line 1: .*truncated"),
        ("a", "Person,Friend\nAnn,Bob\n", "line 1: .*--header"),
        ("a", "1 2 3 4\n2 3\n3\n", "line 2: .*fields"),
        ("a", "10 20\n20 30\n3", "line 3: .*truncated"),
        ("a", "from;to\n1;2\n1.000;2\n", "line 3: .*thousands"),
        ("a", "source,target\na,b\nsource,target\nc,d\n", "line 3: .*several graphs"),
        ("a", "graph [\nnode [ id 1 ]\n", "line 2: .*truncated"),
        ("a", GRAPHML.format('<edge source="1" target="3"/>'), "line 2: .*not a node"),
        ("a", '<!DOCTYPE g [<!ENTITY e SYSTEM "other.txt">]><graphml>&e;</graphml>', "line 1: .*entities"),
        ("a", gzip.compress(b"1 2\n" * 99, mtime=0)[:-9], "truncated"),
        ("a.csv", "", "empty"),
        ("a", "", "no graph"),
    ],
)
def test_a_fault_is_named_with_its_file_and_line(save, name, content, message):
    path = save(content, name)
    with pytest.raises(FormatError, match=message) as caught:
        read_graph(path)
    assert str(caught.value).startswith(str(path))


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("p edge 2 3\ne 1 1\ne 2 2\ne 1 2\n", "2 self-loop"),
        ("0 1\n0 0\n", "directed"),
        ("&AO\n", "directed"),
        ("graph [ directed 1 node [ id 1 ] node [ id 2 ] edge [ source 1 target 2 ] ]", "directed"),
        ("2 1 10 2\n5 6 2\n7 8 1\n", "using the first"),
        ("# Nodes: 3 Edges: 2\n1 2\n", "truncated"),
        ("from,to\nZoë,Ann\n".encode("cp1252"), "'Zoë'.*--encoding"),
    ],
)
def test_what_is_dropped_or_guessed_gets_one_warning(save, content, message):
    with pytest.warns(PerfectGraphsWarning, match=message) as caught:
        G = read_graph(save(content))
    assert (len(caught), len(G), G.number_of_edges(), type(G)) == (1, 2, 1, nx.Graph)


def test_options_settle_doubts(save):
    counted = save("3 2\n1 2\n1 3\n")
    assert [read_graph(counted, header=header).number_of_edges() for header in (True, False)] == [2, 3]
    assert list(read_graph(save("from,to\nЮля,Ян\n".encode("cp1251")), encoding="cp1251")) == ["Юля", "Ян"]
    assert len(read_graph(save("Bw\nDhc\n"), index=1)) == 5
    with pytest.raises(FormatError, match="no graph at index 2"):
        read_graph(save("Bw\nDhc\n"), index=2)


def test_weights_are_exact_and_default_to_one(save):
    G = read_graph(save(f"p edge 4 1\nn 1 {10**30 + 1}\nn 2 0.1\nn 4 9007199254740993.0\ne 1 2\n"))
    assert dict(G.nodes(data="weight")) == {1: 10**30 + 1, 2: 0.1, 3: 1, 4: 2**53 + 1}


@pytest.mark.parametrize(
    ("content", "options"),
    [
        ("p edge 99999999999 0\n", {}),
        (":~~~~~~~~\n", {}),
        ("p edge 3 0\n", {"max_vertices": 2}),
        ("Dhc\n", {"max_edges": 4}),
        (gzip.compress(b"1 2\n" * 10**5), {"max_bytes": 10**5}),
    ],
)
def test_limits(save, content, options):
    with pytest.raises(TooLargeError, match="--max-"):
        read_graph(save(content), **options)


def test_a_missing_file_or_a_folder_is_a_format_error(tmp_path):
    for path in (tmp_path, tmp_path / "absent.col"):
        with pytest.raises(FormatError, match="cannot read"):
            read_graph(path)


def test_a_bad_record_does_not_end_the_stream(save):
    bad, *good = pickle.loads(pickle.dumps(list(read_records(save("D h\n\nBw\n:Fa@x^\n")))))
    assert [(record.line, len(record.parse())) for record in good] == [(3, 3), (4, 7)]
    with pytest.raises(FormatError, match="line 1"):
        bad.parse()


def test_matrices_with_blank_lines_between_them_are_several_graphs(save):
    graphs = read_graphs(save("0 1 0\n1 0 0\n0 0 0\n\n0 1 1\n1 0 1\n1 1 0\n"))
    assert [G.number_of_edges() for G in graphs] == [1, 3]


def test_standard_input_is_read_as_it_arrives_and_nothing_slow_is_imported():
    program = (
        "import sys; from perfectgraphs.files import read_records\n"
        "print(next(read_records('-')).line, {'numpy', 'networkx', 'scipy', 'xml'} & set(sys.modules))"
    )
    with subprocess.Popen(
        [sys.executable, "-c", program], stdin=subprocess.PIPE, stdout=subprocess.PIPE
    ) as child:
        child.stdin.write(b"Dhc\n")
        child.stdin.flush()
        child.wait(timeout=20)
        assert child.stdout.read().split() == [b"1", b"set()"]


@pytest.mark.parametrize(
    "content",
    [
        "2.5\n1200\n0\n",
        "Costs\n\nweight\n2,5\n1200\n0\n",
        "2.5 1200 0",
        "Ann,0\nzoë,2.5\nJosé Luis,1200\n",
        "Costs;\nVertex;Weight\nZoë;2,5\nJosé Luis;1.200,0\nAnn;0\n",
        'weight,note,name\n2.5,,Zoë\n"1,200.0",x,"José Luis"\n0,,Ann\n',
    ],
)
def test_weights_as_people_save_them(save, content):
    for encoding in ("utf-8", "utf-16", "cp1252"):
        assert read_weights_file(save(content.encode(encoding)), NAMES) == dict(
            zip(NAMES, [2.5, 1200, 0], strict=True)
        )


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("5\n", "1 weights for 2 vertices"),
        ("5\n-1,234\n", "line 2: .*ambiguous"),
        ("1,5\n", "no weight for vertex 2"),
        ("1,5\n1,6\n", "line 2: .*already.*--decimal"),
        ("1,5\n3,6\n", "line 2: .*not in the graph"),
        ('1,"1,234"\n2,7\n', "line 1: .*ambiguous.*--decimal"),
        ("1;1.5\n2;2,5\n", "line 2: .*mix"),
    ],
)
def test_faulty_weights(save, content, message):
    with pytest.raises(FormatError, match=message):
        read_weights_file(save(content), [1, 2])


def test_the_decimal_mark_settles_weights(save):
    path = save("1\t1,234\n2\t7\n")
    assert [read_weights_file(path, [1, 2], decimal=mark)[1] for mark in ",."] == [1.234, 1234]
    assert read_weights_file(save("1,5\n2,5\n"), [1, 2], decimal=",") == {1: 1.5, 2: 2.5}
