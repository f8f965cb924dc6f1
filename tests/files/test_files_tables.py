"""Tables and typed text give the true graph, or an error that names the doubt."""

import itertools
import random
import re
import warnings

import networkx as nx
import pytest

from perfectgraphs.errors import FormatError
from perfectgraphs.files import read_graph, read_weights_file, write_graph

pytestmark = pytest.mark.filterwarnings("error")

SHAPE = [(0, 1), (0, 2), (1, 2), (2, 3), (3, 4)]
WORDS = ["oak", "elm", "ash", "fir", "yew"]
NUMBERS = [21, 22, 23, 24, 25]
SPACED = ["red oak", "elm", "white ash", "fir", "old yew tree"]


@pytest.fixture
def save(tmp_path):
    def saved(content, name="graph.txt", encoding="utf-8"):
        (tmp_path / name).write_bytes(content.encode(encoding))
        return tmp_path / name

    return saved


def edges(G):
    return {frozenset(map(str, edge)) for edge in G.edges}


def laid_out(layout, names):
    """The graph SHAPE in a layout "top§row§bottom"."""
    top, row, bottom = layout.split("§")
    rows = (row.format(u=names[u], v=names[v], k=k, r=k + 1, w=7 + k % 2) for k, (u, v) in enumerate(SHAPE))
    return top + "".join(rows) + bottom


def assert_shape(save, content, names, **options):
    for encoding, ending in (("utf-8", "\n"), ("utf-16", "\r\n")):
        G = read_graph(save(content.replace("\n", ending), encoding=encoding), **options)
        assert edges(G) == {frozenset((str(names[u]), str(names[v]))) for u, v in SHAPE}
        assert len(G) == 5


DIVIDED = [
    ",tree1,tree2\n§{k},{u},{v}\n§",
    ",0,1\n§{k},{u},{v}\n§",
    ",tree,rival,weight\n§{k},{u},{v},{w}\n§",
    ",Unnamed: 0,tree,rival\n§{k},{k},{u},{v}\n§",
    "\ttree\trival\n§{k}\t{u}\t{v}\n§",
    '"","V1","V2"\n§"{r}","{u}","{v}"\n§',
    '"V1" "V2"\n§"{r}" "{u}" "{v}"\n§',
    "tree\trival\n§{r}\t{u}\t{v}\n§",
    "ID;First;Second\n§{r};{u};{v}\n§",
    "edge_id,tree,rival\n§e{r},{u},{v}\n§",
    "#,tree,rival\n§{r},{u},{v}\n§",
    "source,target,birds\n§{u},{v},3\n§Total,,15\n",
    "source,target,birds\n§{u},{v},3\n§,,15\n",
    "source,target,birds\n§{u},{v},3\n§Yhteensä,,15\n",
    "tree,rival,birds\n§{u},{v},3\n§,TOTAL:,15\n",
    "source,target,birds\n§{u},{v},3\n§Total,Total,15\nMean,,3\n",
    " from | to\n------+----\n§ {u} | {v}\n§(5 rows)\n",
    "Edges: §({u}, {v}), §\n",
    "tree,rival,weight\n§{u},{v},{w}\n§",
    "| from | to |\n|:--|--:|\n§| {u} | {v} |\n§",
    "+---+---+\n| from | to |\n+---+---+\n§| {u} | {v} |\n§+---+---+\n",
    "Here is the graph:\n\n```csv\nfrom,to\n§{u},{v}\n§```\nThanks a lot!\n",
    "§({u}, {v})\n§",
    "§('{u}', '{v}', {{'weight': {w}}})\n§",
    "edges = [§('{u}', '{v}'), §]\n",
    "[\n§  ({u}, {v}, {w}),\n§]\n",
    "E = {§{{{u}, {v}}}, §}\n",
    "§[{u}, {v}]\n§",
    "% facts\n§edge({u},{v}).\n§",
    "§{u} -- {v}\n§",
    "§{u} - {v}\n§",
    "§{u} – {v}\n§",
    "§{u} <-> {v};\n§",
    "§{u}->{v}\n§",
    "§{u} → {v}: {w}\n§",
    "Edges:\n§- {u} -- {v} ({w})\n§",
    "§{r}. {u} - {v}\n§",
    "§{u} -- {v}, §\n",
]
UNSPACED = [
    "§{u}-{v}\n§",
    "tree1 tree2\n§{u} {v}\n§",
    "§{u}-{v}, §\n",
    "§({u} {v})\n§",
    "[§[{u} {v}]\n §]\n",
    "```text\n§{u} {v}\n§```\n",
    "§* {u} {v}\n§",
    "§{u} {v} {w}\n§",
    "§{u} {v} {{'weight': {w}}}\n§",
    "#a comment\n% and another\n§{u} {v}\n§#the end\n",
    "   tree  rival\n§{k}  {u}  {v}\n§",
]


@pytest.mark.parametrize(
    ("layout", "names"),
    [*itertools.product(DIVIDED, [WORDS, NUMBERS, SPACED]), *itertools.product(UNSPACED, [WORDS, NUMBERS])],
)
def test_layouts(save, layout, names):
    assert_shape(save, laid_out(layout, names), names)


@pytest.mark.parametrize("names", [["%1", "%2", "%add", "%t", "%u"], ["#oak", "#elm", "ash", "#fir", "#yew"]])
@pytest.mark.parametrize(
    "layout", ["from,to\n§{u},{v}\n§", "# a note\n§{u} {v}\n§", "§{u} -- {v}\n§", "#from\tto\n§{u}\t{v}\n§"]
)
def test_names_that_start_as_comments_do(save, layout, names):
    assert_shape(save, laid_out(layout, names), names)


@pytest.mark.parametrize(
    "content",
    [
        "a: b c\nb: c\nc: d\nd: e\ne:\n",
        "a: b, c\nb: a, c\nc: a, b, d\nd: c, e\ne: d\n",
        "a: [b, c]\nb: [c]\nd: [c, e]\n",
        "a:b,c\nb:c\nc:d\nd:e\n",
        "a -> b, c\nb -> c\nd -> c, e\n",
        "a -> b c\nb -> c\nd -> c e\n",
        "```mermaid\ngraph LR\n a[Oak] --> b --> c\n a --- c\n c -->|near| d((Fir)) --> e\n```\n",
        "c -- a -- b -- c -- d -- e\n",
        "{'a': ['b', 'c'], 'b': ['c'], 'd': {'c', 'e'}}\n",
        "a,b,c\nb,a,c\nc,a,b,d\nd,c,e\ne,d\n",
        "node(a). node(e).\nedge(a,b). edge(a,c). edge(b,c).\nedge(c,d). edge(d,e).\n",
        ",a,b,c,d,e\na,,x,x,,\nb,x,,X,,\nc,x,x,,x,\nd,,,x,,x\ne,,,,x,\n",
        ",a,b,c,d,e\na,,x,x\nb,x,,x\nc,x,x,,x\nd,,,x,,x\ne,,,,x\n",
        "| |a|b|c|d|e|\n|-|-|-|-|-|-|\n|a|-|✓|✓| | |\n|b|✓|-|✓| | |\n"
        "|c|✓|✓|-|✓| |\n|d| | |✓|-|✓|\n|e| | | |✓|-|\n",
        "- 1 1 0 0\n1 - 1 0 0\n1 1 - 1 0\n0 0 1 - 1\n0 0 0 1 -\n",
        ",a,b,c,d,e,Total\na,0,1,1,0,0,2\nb,1,0,1,0,0,2\nc,1,1,0,1,0,3\nd,0,0,1,0,1,2\ne,0,0,0,1,0,1\n"
        "Total,2,2,3,2,1,10\n",
    ],
)
def test_lists_of_neighbours_and_matrices(save, content):
    assert_shape(save, content, range(5) if content[0] == "-" else "abcde")


@pytest.mark.parametrize(
    "G", [nx.cycle_graph(6), nx.cubical_graph(), nx.petersen_graph(), nx.complete_graph(5)]
)
@pytest.mark.parametrize("row", ["{} {}\n", "{}: {}\n"])
def test_adjacency_lists_with_rows_of_one_length(save, G, row):
    content = "".join(row.format(v, " ".join(map(str, G[v]))) for v in G)
    assert edges(read_graph(save(content))) == edges(G)


@pytest.mark.parametrize(
    "options", [{}, {"data": False}, {"delimiter": ","}, {"delimiter": "\t", "data": False}]
)
def test_tuples_as_networkx_writes_them(tmp_path, options):
    for G in (nx.grid_2d_graph(2, 3), nx.hypercube_graph(3)):
        nx.write_edgelist(G, tmp_path / "g.edgelist", **options)
        assert edges(read_graph(tmp_path / "g.edgelist")) == edges(G)


@pytest.mark.parametrize(("no", "yes"), [("0", "1"), ("FALSE", "TRUE"), ("no", "yes"), ("", "x")])
def test_a_column_says_which_pairs_are_edges(save, no, yes):
    pairs = itertools.combinations(range(5), 2)
    rows = "".join(f"{WORDS[u]},{WORDS[v]},{yes if (u, v) in SHAPE else no}\n" for u, v in pairs)
    assert_shape(save, "a,b,Clashes\n" + rows, WORDS)
    with pytest.raises(FormatError, match="head it 'edge'"):
        read_graph(save("a,b,shade\n" + rows))
    assert_shape(save, "a,b,edge\n" + rows, WORDS, columns=("a", "b"))
    assert read_graph(save("a,b,shade\n" + rows), columns=("a", "b")).number_of_edges() == 10


@pytest.mark.parametrize(
    "content", ['"from","to"\n"1","2"\n"3",NA\n', "from,to\n1,2\n3,NA\n", "1 2\nnan 3\n"]
)
def test_a_missing_partner_is_no_vertex(save, content):
    G = read_graph(save(content))
    assert (list(G), list(G.edges)) == ([1, 2, 3], [(1, 2)])


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("talk,start,end\na,1,4\nb,4,6\nc,1,6\n", "intervals"),
        ("talk,begin,finish\na,1,4\nb,2,6\n", "intervals"),
        ("id,start,end\n1,10,14\n2,12,16\n3,20,22\n", "intervals"),
        ("from,to\n9:00,10:30\n10:30,11:00\n", "intervals"),
        ("room,start_date,end_date\nA,2024-01-02,2024-01-05\nA,2024-01-03,2024-01-09\n", "intervals"),
        ("from,to\na,b\nb,c\nd,NA\n", "no partner.*--columns"),
        ("source,target\na,b\nb,c\nd,-\n", "no partner"),
        ("node,neighbours\n1,2 3\n2,3\n3,4\n", "several neighbours"),
        ("node,n1,n2\n1,2,3\n2,3,4\n3,4,5\n4,5,1\n", "adjacency list"),
        ("0,0,1\n1,0,2\n2,1,2\n3,2,3\n4,3,4\n", "--columns 1,2"),
        ("job,start,duration\na,5,3\nb,2,3\n", "intervals"),
        ("New York Boston\nNew York Denver\n", "quote"),
        ("a,b,conflict\nx,y,1\ny,z,NA\nz,w,0\n", "write 0 or 1"),
        ("from,to\na,b\n#c,b\n", "comment.*--columns"),
        ("0,1\n11,12\n12,13\n13,14\n", "--header"),
        ("1 2 0\n2 3 1\n3 4 1\n4 5 0\n", "which pairs are edges"),
        ("a b c\nb c d\nc d e\nd e a\n", "adjacency list"),
        ("1 2 3\n2 3 4\n3 4 5\n4 5 6\n", "adjacency list"),
        ("red oak elm {}\nelm fir {}\n", "quote names"),
        ("Ann Lee Bob Ray\nBob Ray Cy Fox\n", "quote"),
        ("1 -- 2 5\n2 -- 3 7\n", "weight"),
        ("a -- b\nb c\nc d\nd e\n", "fields"),
        ("(1,2)\n(2,3)\n3,4\n", "same way"),
        ("edge(1,2).\ncolour(1,3).\n", "several kinds"),
        ("[(1, 2), (2, 3), (3", "truncated"),
        ("(1,2) (2,3)\n(3,4) (4,5)\n", "--columns"),
        ("```\n1 2\n```\n2 3\n", "outside"),
        ("(" * 99 + "1, 2" + ")" * 99, "nested"),
    ],
)
def test_a_doubt_is_named(save, content, message):
    with warnings.catch_warnings(action="ignore"), pytest.raises(FormatError, match=message):
        read_graph(save(content))


@pytest.mark.parametrize(
    ("layout", "names"),
    [
        ("§{k},{u},{v}\n§", NUMBERS),
        ("§{k},{u},{v}\n§", WORDS),
        ("§road{k} {u} {v}\n§", NUMBERS),
        ("year,tree,rival\n§200{w},{u},{v}\n§", WORDS),
        ("tree,kind,rival,height\n§{u},shades,{v},{w}\n§", WORDS),
        ("site,tree1,tree2\n§s{w},{u},{v}\n§", NUMBERS),
    ],
)
def test_the_first_advice_gives_the_true_graph(save, layout, names):
    with pytest.raises(FormatError) as caught:
        read_graph(save(laid_out(layout, names)))
    columns = re.search(r"--columns (\w+,\w+)", str(caught.value))[1]
    assert_shape(save, laid_out(layout, names), names, columns=columns)


@pytest.mark.parametrize("columns", [("Tree", "Rival"), ("rival", "tree"), (1, 3), "1,3", ("Tree", 3)])
@pytest.mark.parametrize("names", [WORDS, NUMBERS])
def test_columns_by_heading_or_position(save, columns, names):
    content = laid_out("My trees\nsource,Tree,target,Rival,height\n§x,{u},y{k},{v},{w}\n§", names)
    assert_shape(save, content, names, columns=columns)


@pytest.mark.parametrize(("columns", "message"), [("a,c", "no column is headed 'c'"), ((1, 2), "0 to 1")])
def test_columns_that_are_not_there(save, columns, message):
    with pytest.raises(FormatError, match=message):
        read_graph(save("a,b\n1,2\n"), columns=columns)


def test_a_late_edge_is_not_taken_for_a_header(save):
    for letters in ("ghij", "stuv"):
        content = "".join(f"{u} {v}\n" for u, v in itertools.pairwise(letters))
        assert edges(read_graph(save(content))) == edges(nx.path_graph(letters))


def test_edge_weights_raise_no_doubt(save):
    for seed in range(100):
        generator = random.Random(seed)
        G = nx.gnm_random_graph(12, generator.randrange(12, 40), seed)
        top, gap = generator.choice([("", " "), ("", ","), ("i,j,cost\n", ","), ("% sym weighted\n", "\t")])
        rows = (f"{u}{gap}{v}{gap}{generator.randint(1, 12)}\n" for u, v in G.edges)
        assert edges(read_graph(save(top + "".join(rows)))) == edges(G)


@pytest.mark.parametrize("suffix", ["csv", "tsv", "edgelist"])
@pytest.mark.parametrize(
    "names",
    [["a-b", "c-d", "e-f"], ["(a", "b)", "c"], ["a:", "b:", "c"], ["a", "b", "NA"], ["p->q", "r", "sum"]],
)
def test_punctuation_in_what_we_wrote_stays_in_the_names(tmp_path, suffix, names):
    write_graph(G := nx.path_graph(names), tmp_path / f"g.{suffix}")
    with warnings.catch_warnings(action="ignore"):
        assert edges(read_graph(tmp_path / f"g.{suffix}")) == edges(G)


@pytest.mark.parametrize(
    "content",
    [
        ",job,gain\n0,2,5\n1,0,4\n2,1,8\n",
        ",job,weight\n0,2,5\n1,0,4\n2,1,8\n",
        ",0,1\n0,2,5\n1,0,4\n2,1,8\n",
        ",0\n0,4\n1,8\n2,5\n",
        ",gain\n2,5\n0,4\n1,8\n",
        '"job" "gain"\n"1" 2 5\n"2" 0 4\n"3" 1 8\n',
        "id,job,gain\n7,2,5\n8,0,4\n9,1,8\n",
        "job,note,gain\n2,c,5\n0,a,4\n1,b,8\nTotal,,17\n",
        "| vertex | weight |\n|---|---|\n| 0 | 4 |\n| 1 | 8 |\n| 2 | 5 |\n",
        "```\n0: 4\n1: 8\n2: 5\n```\n",
    ],
)
def test_tables_of_weights(save, content):
    assert read_weights_file(save(content), range(3)) == {0: 4, 1: 8, 2: 5}


@pytest.mark.parametrize("names", [["%1", "#b"], ["red oak", "red"], [(0, 0), (0, 1)]])
@pytest.mark.parametrize("gap", [",", " ", "\t"])
def test_weights_of_awkward_names(save, names, gap):
    content = f"# a note\n{names[1]}{gap}8\n{names[0]}{gap}4\n"
    assert read_weights_file(save(content), names) == {names[0]: 4, names[1]: 8}


@pytest.mark.parametrize(
    "content",
    [
        "job,gain,hours\n0,4,7\n1,8,7\n",
        "id,job,weight\n0,1,4\n1,0,8\n",
        ",job,weight\n0,1,4\n1,7,8\n",
        ",job,gain\n0,1,4\n1,7,8\n",
    ],
)
def test_doubtful_tables_of_weights(save, content):
    with pytest.raises(FormatError, match=r"'vertex'|not in the graph"):
        read_weights_file(save(content), range(2))
