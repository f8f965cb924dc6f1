"""Reading on arrays must give what the careful readers give: the same graph, warnings and errors."""

import random
import re
import warnings
from itertools import pairwise

import networkx as nx
import pytest

import perfectgraphs as pg
from perfectgraphs.errors import InputError
from perfectgraphs.files import read_weights_file
from perfectgraphs.files.formats import graph6
from perfectgraphs.files.plumbing import source
from perfectgraphs.files.plumbing.draft import Draft
from perfectgraphs.files.reading import read_with_format
from perfectgraphs.files.tables import columns, fast_edges, fast_weights

NEVER = 10**9
STRAYS = [
    *["0", "1", "-1", "007", "7.0", "0.0", "1e3", "1,234", "99999", "9" * 19, "NA", "nan", "no", "x", ""],
    *[
        "total",
        "V3",
        "v30.",
        "v3",
        "a b",
        "source",
        "weight",
        "#",
        "#v1",
        "%",
        "--",
        "(a",
        '"',
        "é",
        "٣",
        "{}",
        "n",
    ],
]
STRAY_LINES = [
    *["", " ", "# note", "#v1 v2", "% note", "c note", "```", "---", "total,,12", "3", "3,", "3 3", "3,3"],
    *["source,target", "d 2", "n 1 5", "n 2 -1", "a 1 2", "p edge 2 0", "1 2 3 4 5", "\x1a", "\ufeff1 2"],
]
HEADERS = [
    *["source target", "Target Source", "from to", "start end", "node1 node2", "u v", "exam1 exam2"],
    *["left right", "alpha beta", "0 1", "v1 v2", "a 5"],
]
COMMENTS = ["# source target", "# Directed graph", "% bip", "# Nodes: 5 Edges: 9000", "#source target", ""]
COLUMNS = {
    "weight": lambda rng, k: str(rng.randrange(9)),
    "score": lambda rng, k: f"{rng.random() - 0.1:.3f}",
    "w": lambda rng, k: "1",
    "edge": lambda rng, k: "0" if k > 420 and rng.random() < 0.1 else "1",
    "seen": lambda rng, k: rng.choice("01"),
    "type": lambda rng, k: rng.choice(["friend", "foe"]),
    "id": lambda rng, k: str(k),
    "": lambda rng, k: str(k),
}


def outcome(read):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        try:
            found = read()
        except InputError as error:
            found = type(error), str(error)
    return found, [str(warning.message) for warning in caught]


def everything(path, **options):
    def read():
        draft, format = read_with_format(path, build=lambda draft: (draft, draft.parse()), **options)
        return format, vars(draft[0]), list(draft[0].weights)

    return outcome(read)


def pairs(rng, count):
    n = rng.choice([31, 90, 90, 400, 5000])
    shape = rng.choice(["random", "random", "sorted", "tree", "complete"])
    if shape == "tree":
        return count + 1, [(v, rng.randrange(v)) for v in range(1, count + 1)]
    if shape == "complete":
        return 31, list(nx.complete_graph(31).edges)
    edges = [tuple(rng.sample(range(n), 2)) for _ in range(count)]
    return n, sorted(edges) if shape == "sorted" else edges


def spoil(rng, lines):
    for _ in range(rng.choice([0, 0, 1, 1, 2])):
        k = rng.choice([0, 1, 2, len(lines) - 1, len(lines) - 20, rng.randrange(len(lines))]) % len(lines)
        kind = rng.randrange(5)
        if kind < 2:
            parts = re.split(r"([ \t,;|]+)", lines[k])
            parts[rng.randrange(0, len(parts), 2)] = rng.choice(STRAYS)
            lines[k] = "".join(parts)
        elif kind == 2:
            lines.insert(k + rng.randrange(2), rng.choice(STRAY_LINES))
        elif kind == 3:
            lines.insert(k, lines[rng.choice([0, rng.randrange(len(lines))])])
        else:
            del lines[k]
    end = rng.choice(["\n", "\n", "\r\n", "\r"])
    text = end.join(lines) + rng.choice([end, end, end, "", end * 2])
    return text.encode(rng.choice(["utf-8"] * 6 + ["utf-8-sig", "utf-16", "utf-16-be"]))


def table(rng):
    n, edges = pairs(rng, 480)
    name = rng.choice(["{}", "{}", "{}", "{}000000007", "v{}", "v{}", "Gène-{}", "Room {}", "{:x}"]).format
    first, divider = rng.randrange(2), rng.choice([" ", " ", ",", ",", "\t", ";", ", ", "|"])
    further = rng.sample(sorted(COLUMNS), rng.choice([0, 0, 0, 0, 1, 1, 2, 3]))
    header = [*rng.choice(HEADERS[:1] * 6 + HEADERS).split(), *further]
    rows = [
        [name(u + first), name(v + first), *(COLUMNS[c](rng, k) for c in further)]
        for k, (u, v) in enumerate(edges)
    ]
    top = rng.choice(["none", "none", "header", "header", "header", "counts"])
    rows = [header] * (top == "header") + rows
    if further and rng.random() < 0.3:
        rows = [[row[-1], *row[:-1]] for row in rows]
    if rng.random() < 0.15:
        rows = [[f'"{cell}"' for cell in row] for row in rows]
    data = rng.choice([""] * 6 + [" {}", " {'weight': 2}"])
    lines = [divider.join(row) + data for row in rows]
    if rng.random() < 0.15:
        lines += [name(n + k + 1) + divider.strip(" ") for k in range(rng.choice([1, 4]))]
    if top == "counts":
        counts = [rng.choice([n, n, n + 3, n - 3]), len(edges) + rng.choice([0, 0, 0, 5, -5])]
        lines.insert(0, divider.join(map(str, counts[: rng.choice([1, 2, 2])])))
    options = rng.choice(
        [{}] * 12
        + [{"header": True}, {"header": False}, {"format": "edgelist"}, {"format": "csv"}, {"max_edges": 470}]
        + [{"columns": (0, 1)}, {"columns": (1, 0)}, {"columns": (1, 2)}, {"columns": header[:2]}]
    )
    return rng.sample(COMMENTS, rng.choice([0, 0, 1, 2])) + lines, options


def dimacs(rng):
    n, edges = pairs(rng, 150)
    shape = rng.choice(["e {} {}", "e {} {}", "{} {}", "a {} {} 2.5", "e\t{}  {} 7 "])
    body = [shape.format(u + 1, v + 1) for u, v in edges]
    letter = rng.choice("nv")
    weights = [f"{letter} {v + 1} {rng.randrange(9)}" for v in range(min(n, rng.choice([0, 60, 90])))]
    top = rng.choice(["p edge ", "p edge ", ""]) + f"{n} {len(edges) + rng.choice([0, 0, 0, -1, 1])}"
    options = rng.choice([{}, {"format": "dimacs"}, {"format": "dimacs", "max_edges": 149}])
    return [top, *rng.choice([weights + body, body + weights])], options


def metis(rng):
    n, code = 120, rng.choice(["", "", "1", "10", "11", "111", "10 2"])
    G = nx.gnm_random_graph(n, rng.choice([60, 300]), seed=rng)
    front = {"10": 1, "11": 1, "111": 2, "10 2": 2}.get(code, 0)
    value = " 4" * code.endswith("1")
    rows = [[*(str(rng.randrange(9)) for _ in range(front)), *(f"{u + 1}{value}" for u in G[v])] for v in G]
    options = rng.choice([{}, {"format": "metis"}, {"format": "metis"}])
    return [f"{n} {G.number_of_edges()} {code}", *map(" ".join, rows)], options


def mtx(rng):
    n, edges = pairs(rng, 150)
    values = rng.choice([[""], [" 1"], [" -2.5e-03", " 0.01"], [" 1"] * 99 + [" 0.00", " 1e999", " 1e-999"]])
    banner = f"%%MatrixMarket matrix coordinate real {rng.choice(['general', 'symmetric'])}"
    size = rng.choice(["", "", "% "]) + f"{n} {n} {len(edges)}"
    return [banner, size, *(f"{u + 1} {v + 1}{rng.choice(values)}" for u, v in edges)], {}


@pytest.fixture
def small_blocks(monkeypatch):
    monkeypatch.setattr(source, "_BLOCK", 1 << 11)
    monkeypatch.setattr(columns, "JUDGED_ROWS", 30)


def record_calls(monkeypatch, owner, name):
    results, real = [], getattr(owner, name)
    monkeypatch.setattr(owner, name, lambda *a, **k: results.append(real(*a, **k)) or results[-1])
    return results


@pytest.mark.parametrize(("make", "cases"), [(table, 250), (dimacs, 150), (metis, 150), (mtx, 100)])
def test_a_file_reads_the_same_with_and_without_arrays(make, cases, tmp_path, monkeypatch, small_blocks):
    tables = record_calls(monkeypatch, fast_edges, "read")
    added = record_calls(monkeypatch, Draft, "has_vertices")
    for seed in range(cases):
        rng = random.Random(seed)
        lines, options = make(rng)
        path = tmp_path / (rng.choice(["g.txt", "g.csv", "g.edges"]) if make is table else "g.txt")
        path.write_bytes(spoil(rng, lines))
        quick = everything(path, **options)
        with monkeypatch.context() as patch:
            patch.setattr(source, "SHORTEST_RUN", NEVER)
            patch.setattr(fast_edges, "FEWEST_LINES", NEVER)
            assert quick == everything(path, **options), seed
    assert sum(map(bool, tables if make is table else added)) > cases / 8


@pytest.mark.parametrize(
    ("top", "row"),
    [
        ("", "{} {}"),
        ("", "v{} v{}"),
        ("", "{} {} {{}}"),
        ("# Undirected graph\n# FromNodeId\tToNodeId\n", "{}\t{}"),
        ("% sym\n", "{} {} 1 1262304000"),
        ("300 900\n", "{} {}"),
        ("from,to\n", "{},{}"),
        ("source,target,weight\n", "Room {},Room {},0.5"),
        ('"","source","target"\n', '"7","v{}","v{}"'),
        ("Source,Target,Type,Label,Weight\n", "{},{},Undirected,road,1.0"),
    ],
)
def test_usual_tables_are_read_on_arrays(top, row, tmp_path, monkeypatch):
    tables = record_calls(monkeypatch, fast_edges, "read")
    edges = list(nx.random_regular_graph(6, 300, seed=1).edges)
    (tmp_path / "g.txt").write_text(top + "".join(row.format(u, v) + "\n" for u, v in edges))
    G = pg.read_graph(tmp_path / "g.txt")
    found = nx.relabel_nodes(G, lambda name: int(re.sub(r"\D", "", str(name))))
    assert all(tables) and tables and nx.utils.edges_equal(found.edges, edges)


@pytest.mark.parametrize("suffix", ["edges", "csv.gz", "tsv"])
def test_our_own_files_with_isolated_vertices_are_read_on_arrays(suffix, tmp_path, monkeypatch):
    tables = record_calls(monkeypatch, fast_edges, "read")
    G = nx.gnm_random_graph(900, 700, seed=1)
    pg.write_graph(G, tmp_path / f"g.{suffix}")
    assert nx.utils.graphs_equal(pg.read_graph(tmp_path / f"g.{suffix}"), G) and all(tables)


def test_sparse6_and_graph6_agree_with_networkx_and_with_the_plain_decoder(tmp_path, monkeypatch):
    monkeypatch.setattr(graph6, "_BLOCK", 200)
    path = tmp_path / "g.s6"
    for seed in range(60):
        rng = random.Random(seed)
        G = nx.gnm_random_graph(rng.choice([31, 32, 64, 100]), rng.randrange(20, 400), seed=seed)
        code = bytearray(rng.choice([nx.to_sparse6_bytes] * 3 + [nx.to_graph6_bytes])(G, header=False))
        path.write_bytes(code)
        assert nx.utils.graphs_equal(pg.read_graph(path), G)
        code[rng.randrange(5, len(code) - 1)] = rng.randrange(63, 127)
        path.write_bytes(code[: rng.choice([None, -3])])
        quick = everything(path)
        with monkeypatch.context() as patch:
            patch.setattr(graph6, "_FEW_CHARACTERS", NEVER)
            assert quick == everything(path), seed


def test_weights_read_the_same_with_and_without_the_quick_reader(tmp_path, monkeypatch):
    monkeypatch.setattr(fast_weights, "FEWEST_VERTICES", 30)
    quickly, path = record_calls(monkeypatch, fast_weights, "read"), tmp_path / "w.txt"
    for seed in range(400):
        rng = random.Random(seed)
        nodes = list(map(rng.choice([int, "v{}".format]), range(40)))
        divider, values = (
            rng.choice(["", ",", " ", "\t", ";"]),
            rng.choice([["3", "70"], ["1.234", "2.0", "5"]]),
        )
        order = rng.choice([nodes, rng.sample(nodes, 40)])
        lines = [(f"{v}{divider}" if divider else "") + rng.choice(values) for v in order]
        header = rng.choice([[], [], [f"id{divider}weight"], ["weight"], [f"weight{divider}node"]])
        path.write_bytes(spoil(rng, header + lines))
        decimal = rng.choice([None, None, ".", ","])

        def read(nodes=nodes, decimal=decimal):
            return repr(read_weights_file(path, nodes, decimal=decimal))

        quick = outcome(read)
        with monkeypatch.context() as patch:
            patch.setattr(fast_weights, "FEWEST_VERTICES", NEVER)
            assert quick == outcome(read), seed
    assert sum(map(bool, quickly)) > 40


def test_the_arrays_hold_the_graph_that_networkx_gets(tmp_path):
    for seed in range(60):
        rng = random.Random(seed)
        lines, options = rng.choice([dimacs, metis, mtx])(rng)
        (path := tmp_path / "g.txt").write_text("\n".join(lines) + "\n")

        def as_lists(draft):
            G = draft.parse()
            return [(v, weight, sorted(G[v])) for v, weight in G.nodes(data="weight")]

        def from_arrays(draft):
            G = draft.arrays()
            labels, indptr, indices = G.indexed
            rows = [[labels[u] for u in indices[a:b]] for a, b in pairwise(indptr)]
            return list(zip(labels, G.weights or [None] * len(labels), rows, strict=True))

        first, second = (
            outcome(
                lambda build=build, path=path, given=options: read_with_format(path, build=build, **given)
            )
            for build in (as_lists, from_arrays)
        )
        assert first == second, seed
