"""A guess whose graph is absurd is refused, and the advice leads to the right graph."""

import ast
import csv
import re

import pytest

from perfectgraphs.errors import FormatError, PerfectGraphsWarning
from perfectgraphs.files import read_graph

pytestmark = pytest.mark.filterwarnings("error")

PAIRS = [(11, 12), (12, 13), (13, 14), (14, 15), (12, 16)]
RIGHT = {frozenset(pair) for pair in PAIRS}
WORDS = ["hall", "bus", "coach", "oven", "van"]


@pytest.fixture
def save(tmp_path):
    def saved(content, name="graph.txt"):
        (tmp_path / name).write_bytes(content.encode())
        return tmp_path / name

    return saved


def table(top, row, pairs=PAIRS):
    rows = (
        row.format(u=u, v=v, word=WORDS[k % 5], verb=WORDS[k % 2], w=70 + k, fu=u // 2, fv=v // 2) + "\n"
        for k, (u, v) in enumerate(pairs)
    )
    return top + "".join(rows)


def edges(G):
    return {frozenset(int(re.sub(r"\D", "", str(v))) for v in edge) for edge in G.edges}


def by_first_advice(path):
    options = {}
    for _ in range(2):
        try:
            G = read_graph(path, **options)
        except FormatError as refusal:
            name, value = re.search(r"(columns|format)=(.*?) \(--", str(refusal)).groups()
            options[name] = ast.literal_eval(value)
        else:
            assert options
            return G
    return read_graph(path, **options)


@pytest.mark.parametrize(
    ("top", "row"),
    [
        ("", "{u},likes,{v}"),
        ("", "{u}\t{verb}\t{v}\t0.5"),
        ("club,relation,rival\n", "{u},{word},{v}"),
        ("subject;predicate;object\n", "a{u};{word};b{v}"),
        ("FID1 IID1 FID2 IID2 KIN\n", "s{u} s{u} s{v} s{v} 0.25"),
        ("#FID1\tIID1\tFID2\tIID2\tKIN\n", "f{fu}\ts{u}\tf{fv}\ts{v}\t0.25"),
        ("FID1 IID1 FID2 IID2 KIN\n", "{fu} {u} {fv} {v} 0.25"),
        ("", "{u} {u} {v} {v}"),
        ("source_id,source_name,target_name,target_id\n", "{u},n{u},n{v},{v}"),
        ("", "{u} {v} {w} 3{w} 9"),
        ("u v miles lanes toll\n", "{u} {v} {w} 2 0.5"),
    ],
)
def test_advice_leads_to_the_right_graph(save, top, row):
    assert edges(by_first_advice(save(table(top, row)))) == RIGHT


def test_a_long_table_is_judged_as_a_short_one_is(save):
    pairs = [(v, v + step) for v in range(1, 400) for step in (1, 2)]
    G = by_first_advice(save(table("", "{u} {u} {v} {v}", pairs)))
    assert edges(G) == set(map(frozenset, pairs))


@pytest.mark.parametrize(
    "content",
    [
        "Id,Label,timeset\n7,hall,\n3,bus,\n9,van,\n",
        "id,name,degree\n1,hall,2\n2,bus,3\n3,van,1\n",
        "id,label,type\n1,hall,room\n2,bus,car\n3,van,car\n",
        "Id\tLabel\nn1\thall\nn2\tbus\nn3\tvan\n",
        "vertex,weight\nhall,2\nbus,2\nvan,5\n",
        "id,label\n" + "".join(f"{v},town{v}\n" for v in range(900)),
    ],
    ids=range(6),
)
def test_a_table_of_vertices_is_not_taken_for_edges(save, content):
    with pytest.raises(FormatError, match="but of vertices"):
        read_graph(save(content), header=True)
    assert read_graph(save(content), header=True, columns=(0, 1)).number_of_edges() == content.count("\n") - 1


def test_a_matching_that_may_be_meant_is_read_with_a_warning(save):
    with pytest.warns(PerfectGraphsWarning, match="but of vertices"):
        G = read_graph(save("driver,bay\nann,4\nbob,9\ncat,2\n"), header=True)
    assert list(G.edges) == [("ann", "4"), ("bob", "9"), ("cat", "2")]


@pytest.mark.parametrize("content", ["1,law,3\n11,art,3\n11,geo,1\n", table("", "{u},{word},{v}")])
def test_varied_words_between_numbers_are_read_with_a_warning(save, content):
    with pytest.warns(PerfectGraphsWarning, match=r"pass columns=\(0, 2\)"):
        G = read_graph(save(content))
    assert set(map(frozenset, G.edges)) == {frozenset(row.split(",")[:2]) for row in content.split()}


def test_a_remark_on_each_edge_is_not_taken_for_its_end(save):
    cycle = [(v, (v + 1) % 5) for v in range(5)]
    assert edges(by_first_advice(save(table("", "{u},{word},{v}", cycle)))) == set(map(frozenset, cycle))


def test_an_id_is_not_parted_from_its_parent_silently(save):
    with pytest.warns(PerfectGraphsWarning, match=r"pass columns=\('id', 'parent'\)"):
        read_graph(save("id,parent,note\n5,art,late\n8,art,ok\n12,geo,late\n"))
    assert read_graph(save("id,parent,child\n5,ann,bob\n8,ann,cat\n9,dan,eve\n")).has_edge("ann", "bob")


def test_correlations_are_not_a_complete_graph(save):
    content = ",p,q,r,s\np,1,.8,-.1,.2\nq,.8,1,.7,.1\nr,-.1,.7,1,.3\ns,.2,.1,.3,1\n"
    with pytest.raises(FormatError, match=r"complete graph.*threshold"):
        read_graph(save(content))
    cut = re.sub(r"-?\.\d|1", lambda x: str(int(0.5 < float(x[0]) < 1)), content)
    assert list(read_graph(save(cut)).edges) == [("p", "q"), ("q", "r")]
    with pytest.warns(PerfectGraphsWarning, match="complete graph"):
        assert read_graph(save("0 2 3\n2 0 4\n3 4 0\n")).number_of_edges() == 3


@pytest.mark.parametrize(
    ("top", "row"),
    [
        ("source,target,note\n", '{u},{v},"one\n\n# two, ""2""\nthree"'),
        ('"long\nnote";from;to\r\n', '"a\r\nb";{u};{v}\r'),
        ("#node1\tnode2\ta\tb\tc\tscore\n", "g{u}\tg{v}\t0.1\t0.2\t0.3\t0.{w}"),
        ("#node1,node2,a,b,c,empty\n", "g{u},g{v},N/a,nan,0.3,"),
        ("## made today\n#Gene A,Gene B,kind,where,score,by\n", "g{u},g{v},{word},cell,0.5,me"),
        ("# id kind source target p q\n", "{w} {word} {u} {v} 2.5 3"),
        ("2024 bus routes\n*** draft ***\n*Vertices 16\n*Edges\n", "{u} {v}"),
        ("*Network n\n*Description Routes\nand more\n*Vertices 16\n*Edges\n", "{u} {v}"),
    ],
)
def test_ordinary_files_are_read(save, top, row):
    assert edges(read_graph(save(table(top, row)))) == RIGHT


def test_a_stray_quotation_mark_swallows_no_rows_silently(save):
    with pytest.raises(FormatError, match="line 2: a quotation mark is not closed"):
        read_graph(save('source,target\na,"b\nb,c\nc,"d"\n'))
    with pytest.warns(PerfectGraphsWarning, match="as one cell"):
        read_graph(save('source,target\na,"b\nb,c\nc,d"\n'))


def test_exported_files(corpus):
    for row in csv.DictReader((corpus / "exported/answers.tsv").read_text().splitlines(), delimiter="\t"):
        path = corpus / "exported" / row["file"]
        try:
            G = read_graph(path)
        except FormatError as error:
            assert row["must"] != "read"
            if not re.search("cannot tell which|happens to be square", str(error)):
                continue
            G = by_first_advice(path)
        assert (len(G), G.number_of_edges()) == (int(row["n"]), int(row["m"])), path
