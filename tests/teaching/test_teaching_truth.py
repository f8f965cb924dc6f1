"""Each sentence on random small graphs, perfect or not, read back and checked against the graph."""

import itertools
import math
import random
import re
from fractions import Fraction

import networkx as nx
import numpy as np
import pytest

import perfectgraphs as pg
from perfectgraphs.teaching.pictures.umbrella import umbrella_of

GRAPHS = 12
VERTICES = r"vert(?:ex|ices) (\d+(?:(?:, | and )\d+)*)"
NUMBER = r"(\d+(?:\.\d+)?)"


def random_graphs(how_many=GRAPHS, weights=(None, (0, 3), (1, 9))):
    yield from map(pg.load_example, ("c5", "c7_complement", "weighted_path", "dsatur_trap"))
    for seed in range(how_many):
        rng = random.Random(seed)
        G = nx.gnp_random_graph(rng.randint(5, 9), rng.uniform(0.25, 0.75), seed=seed)
        if span := weights[seed % len(weights)]:
            nx.set_node_attributes(G, {v: rng.randint(*span) for v in G}, "weight")
        yield G


def claims(pattern, text):
    """Every match, in which @ is a list of vertices and # a number."""
    signs = re.findall("[@#]", pattern)
    for match in re.finditer(pattern.replace("@", VERTICES).replace("#", NUMBER), text, re.I):
        pairs = zip(signs, match.groups(), strict=True)
        yield [Fraction(t) if sign == "#" else set(map(int, re.findall(r"\d+", t))) for sign, t in pairs]


def edges_among(G, nodes):
    return G.subgraph(nodes).number_of_edges()


def is_clique(G, nodes):
    return edges_among(G, nodes) == math.comb(len(nodes), 2)


def omega(G, nodes):
    return max(map(len, nx.find_cliques(G.subgraph(nodes))), default=0)


def has_odd_hole(G):
    return any(len(cycle) >= 5 and len(cycle) % 2 for cycle in nx.chordless_cycles(G))


def is_perfect(G):
    return not has_odd_hole(G) and not has_odd_hole(nx.complement(G))


class SetReader:
    """Follows a lesson on the independent sets of H."""

    def __init__(self, H, weights):
        self.H, self.weights, self.undecided, self.kept = H, weights, set(H), set()

    def best(self, nodes):
        sets = nx.find_cliques(nx.complement(self.H.subgraph(nodes)))
        return max((self.weight(s) for s in sets), default=0)

    def weight(self, nodes):
        return sum(self.weights[v] for v in nodes)

    def theta(self):
        return pg.lovasz_theta(self.H.subgraph(self.undecided), {v: self.weights[v] for v in self.undecided})

    def read(self, step):
        H, text, before = self.H, step.text, set(self.undecided)
        if step.kind in ("keep", "delete"):
            assert before >= set(step.nodes) and step.why
            self.undecided -= set(step.nodes)
        for [bound] in claims("is still at least #", text):
            assert bound <= self.theta().upper
        for [promised] in claims("(?:size|weight) # survives", text):
            assert self.best(self.undecided) == promised or not is_perfect(H)
        for bound, needed in claims("is at most #, but # is still needed", text):
            assert self.theta().lower <= bound < needed
        if "same independent set" in text or "same clique" in text:
            named = list(claims("@ (?:is|are) (?:not )?joined to the kept @", text))
            assert set().union(*(nodes for nodes, _ in named)) == set(step.nodes)
            assert all(by <= self.kept and set(H[min(by)]) >= nodes for nodes, by in named)
        if "rules nothing out" in text:
            assert not any(before & set(H[v]) for v in step.nodes)
            assert ("last undecided" in text) == (len(before) == 1)
        if "weight 0" in text and step.kind == "delete":
            assert self.weight(step.nodes) == 0
        for nodes, bound in claims("through (?:any of )?@ exceeds #", text):
            for v in nodes:
                assert self.weight({v, *self.kept}) + self.best(before - {v, *H[v]}) <= bound
        for value, nodes in claims("(?:answer is|so far has) .*?(?:size|weight) #: @", text):
            assert edges_among(H, nodes) == 0 and self.weight(nodes) == value
            assert "it is optimal" not in text or value == self.best(H)
        for [bound] in claims("none exceeds #", text):
            assert self.best(H) <= bound
        assert "the graph is not perfect" not in text or not is_perfect(H)
        self.kept |= set(step.nodes) if step.kind == "keep" else set()


@pytest.mark.parametrize("schedule", ["textbook", "fast"])
@pytest.mark.parametrize("problem", ["mis", "clique"])
def test_sets(problem, schedule):
    for G in random_graphs():
        lesson = pg.explain(G, problem, schedule=schedule)
        reader = SetReader(G if problem == "mis" else nx.complement(G), dict(G.nodes("weight", default=1)))
        for step in lesson.steps:
            reader.read(step)
        assert schedule == "fast" or not reader.undecided
        assert ("not joined to the kept" in str(lesson)) <= (problem == "clique")


def test_a_vertex_is_excluded_by_name():
    lesson = pg.explain(pg.load_example("c7_complement"), "clique")
    assert "Vertex 6 is not joined to the kept vertex 5" in str(lesson)


@pytest.mark.parametrize("schedule", ["textbook", "fast"])
def test_colourings(schedule):
    longest = 0
    for G in random_graphs():
        lesson, classes, candidate = pg.explain(G, "color", schedule=schedule), [], set()
        for frame in lesson._story.frames:
            step, nodes = frame.step, set(frame.step.nodes)
            if step.kind == "class":
                assert edges_among(G, nodes) == 0
                classes.append(nodes)
            for [taken] in claims("take back #", step.text):
                del classes[-int(taken) :]
            rest = set(G).difference(*classes)
            assert all(is_clique(G, clique) and clique <= rest for clique in frame.listed) and step.why
            if step.kind == "candidate":
                candidate, [[weight]] = nodes, claims("has weight #", step.text)
                assert [len(clique & nodes) for clique in frame.listed] == [1] * int(weight)
                assert edges_among(G, nodes) == 0 and all(nodes & set(G[v]) for v in rest - nodes)
            for size, clique in claims("candidate misses a clique of #: @", step.text):
                assert len(clique) == size and not clique & candidate and frame.listed[-1] == clique
            if schedule == "textbook" and is_perfect(G):
                assert all(len(clique) == omega(G, rest) for clique in frame.listed)
                assert all(omega(G, rest) < size for [size] in claims("no clique of #", step.text))
            assert "the graph is not perfect" not in step.text or not is_perfect(G)
            longest = max(longest, len(frame.listed))
    assert longest >= 4


@pytest.mark.parametrize("method", ["ipm", "admm", "mmw"])
def test_each_bound_has_the_source_that_is_named(method):
    for G in random_graphs(4, weights=(None, (1, 9))):
        lesson, events = pg.explain(G, "theta", method=method, eps=0.01), []
        pg.lovasz_theta(G, method=method, eps=0.01, callback=events.append)
        proved = {event.detail["iterations"]: event for event in events if event.kind == "theta_step"}
        for step in lesson.steps:
            if step.kind != "theta_step" or "separate run" in step.text:
                continue
            [[now]] = claims("^Iteration #", step.text)
            for side in ("lower", "upper"):
                first = min(i for i in proved if getattr(proved[i], side) == getattr(proved[now], side))
                [sentence] = re.findall(rf"The {side} bound .*?\.(?: |$)", step.text)
                assert (
                    "is just" in sentence or ("is new" if first == now else f"iteration {first}.") in sentence
                )
            check_oracle(G, proved[now], step.text)


def check_oracle(G, event, text):
    for [alpha] in claims("τ = #", text):
        roots = np.sqrt([G.nodes[v].get("weight", 1) for v in event.nodes])
        surplus = (roots @ event.detail["matrix"] @ roots) / float(alpha) - 1
        assert surplus < 1e-3 if "does not pass" in text else surplus > -1e-3


def test_the_pentagon_by_the_papers_methods():
    first, second = pg.explain(nx.cycle_graph(5), "theta", method="mmw").steps[1:3]
    assert "τ = 1 " in first.text and "just the number of vertices, 5" in first.text
    assert "τ = 2.236" in second.text and "upper bound is new: with the penalties Y" in second.text
    assert "a test of τ = 2," in pg.explain(nx.cycle_graph(5), "theta", method="mmw-exact").steps[1].text


def test_a_bound_from_a_rounded_set_is_not_credited_to_a_matrix():
    lesson = pg.explain(pg.generators.bipartite(30, seed=1), "theta", method="admm", eps=1e-3)
    assert "lower bound is the size of an independent set" in str(lesson)


def test_the_umbrella_is_called_a_projection_unless_its_angles_are_true():
    projections = set()
    for G in [*random_graphs(4), nx.complete_graph(3), nx.empty_graph(3), nx.empty_graph(4)]:
        umbrella = umbrella_of(pg.orthonormal_representation(G, eps=1e-5))
        constrained = nx.to_numpy_array(G) == 0
        error = abs(umbrella.ribs @ umbrella.ribs.T - np.eye(len(G)))[constrained].max()
        assert ("projection" in umbrella.caveat()) == (error > 1e-3)
        projections.add(umbrella.is_projection)
    assert projections == {True, False}
    [step] = (step for step in pg.explain(nx.cycle_graph(5), "theta").steps if step.kind == "umbrella")
    assert f"about {math.degrees(math.acos(5**-0.25)):.0f}°" in step.text and "projection" not in step.text


def mixtures():
    """Graphs that no class test settles at once."""
    rook, prism = (nx.convert_node_labels_to_integers(pg.load_example(name)) for name in ("rook", "prism"))
    for other in (nx.cycle_graph(6), nx.complete_bipartite_graph(3, 3), nx.hypercube_graph(3)):
        G = nx.disjoint_union(rook, other)
        yield G
        yield nx.contracted_nodes(G, 0, 9)
        yield nx.contracted_nodes(nx.contracted_nodes(G, 0, 9), 1, min(G[9]))
    yield nx.convert_node_labels_to_integers(nx.lexicographic_product(prism, nx.empty_graph(2)))
    # These need a search that fails, a search that succeeds, and a cut vertex of the complement.
    yield from map(nx.from_graph6_bytes, (b"JbkZ~A^Ns~_", b"HMnB?jd", b"It}qw}v}w"))
    yield from (pg.generators.generate("mixture", 12, seed=seed) for seed in range(GRAPHS))
    yield from (nx.gnp_random_graph(7 + seed % 3, 0.5, seed=seed) for seed in range(6 * GRAPHS))


def check_split(piece, text):
    side = nx.complement(piece) if "complement of the" in text else piece
    parts = [set(map(int, re.findall(r"\d+", part))) for part in re.findall(r"\{(.*?)\}", text)]
    if "is not connected" in text:
        assert all(part in list(nx.connected_components(side)) for part in parts)
    for [cuts] in claims("glued at @", text):
        assert cuts >= set(nx.articulation_points(side))
    if "when a clique is removed" in text:
        assert all(is_clique(side, a & b) for a, b in itertools.combinations(parts, 2))
    for module in parts[:-1] if "module" in text else ():
        assert len({frozenset(piece[v]) - module for v in module}) == 1
    for [removed] in claims("removes @", text):
        assert is_perfect(piece) == is_perfect(piece.subgraph(set(piece) - removed))


@pytest.mark.parametrize("complement", [False, True])
def test_verdicts_on_perfection(complement):
    said = set()
    for given in mixtures():
        lesson, G = pg.explain(given, "check", complement=complement), given
        G = nx.complement(G) if complement else G
        assert lesson.result == pg.check_perfect(given, complement=complement)
        assert ("the graph is perfect" in lesson.steps[-1].text) == is_perfect(G)
        for step in lesson.steps:
            piece, text = G.subgraph(step.nodes), step.text
            side = nx.complement(piece) if "the complement of a" in text else piece
            said.add(step.kind)
            if step.kind == "basic":
                assert is_perfect(piece)
                assert "a bipartite graph, and" not in text or "line" in text or nx.is_bipartite(side)
                assert "chordal" not in text or nx.is_chordal(side)
            if step.kind == "split":
                check_split(piece, text)
            if step.kind == "searched":
                assert is_perfect(piece)
            if step.kind == "found":
                assert not is_perfect(piece)
    assert said >= {"basic", "split", "searched", "found", "obstruction"}


@pytest.mark.parametrize("problem", ["mis", "clique", "color", "theta", "check"])
def test_every_step_has_its_why(problem):
    for G in random_graphs(4):
        assert [step.kind for step in pg.explain(G, problem).steps if not step.why] == []
