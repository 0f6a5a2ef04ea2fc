import networkx as nx
import numpy as np
import pandas as pd
import pytest

import coreperiphery as cp
from coreperiphery.algorithms.switching import fine_and_coarse
from coreperiphery.blockmodel.search import LARGE_EDGES
from coreperiphery.graph.views import undirected_view
from tests.test_contract import DEGENERATE, ORDINARY

PLANTED = {
    "random": lambda: cp.generate.random(1000, rng=1),
    "two_block": lambda: cp.generate.two_block(1000, mean_degree=16, rng=1),
    "layered": lambda: cp.generate.layered(1000, rng=1),
    "communities": lambda: cp.generate.communities(1000, rng=1),
    "pairs": lambda: cp.generate.pairs(1000, rng=1),
    "directed": lambda: cp.generate.directed_blocks(1000, p1=0.04, p2=0.004, rng=1),
}


def saved(analysis):
    return analysis.ranking.set_index("structure")["nats_saved"]


@pytest.mark.parametrize("kind", PLANTED)
def test_names_the_planted_structure_and_its_members(kind):
    graph = PLANTED[kind]()
    analysis = cp.analyze(graph, draws=0)
    assert analysis.structure == analysis.ranking["structure"][0] == kind
    assert analysis.stats["decided"]
    assert ("no core" in analysis.verdict[0]) == (kind in ("random", "communities"))
    assert analysis.nodes.columns[:3].tolist() == ["core", "coreness", "group"]
    for column in {"core", "group", "role"} & set(graph.nodes) & set(analysis.nodes):
        assert cp.metrics.adjusted_rand_index(graph.nodes[column], analysis.nodes[column]) > 0.75
    threshold = 5 / 6 if kind == "layered" else 1 / 2  # halfway to the next level
    assert ((analysis.nodes["coreness"] > threshold) == analysis.nodes["core"]).mean() > 0.98


@pytest.mark.parametrize("directed", [False, True])
def test_noise_has_no_structure(directed):
    for seed, (n, p) in enumerate([(30, 0.1), (40, 0.5), (100, 0.9), (300, 0.004), (300, 0.03)]):
        network = nx.gnp_random_graph(n, p, seed=seed, directed=directed)
        analysis = cp.analyze(network, starts=3)
        assert analysis.structure == "random"
        assert not analysis.nodes["core"].any()


@pytest.mark.parametrize("returned", [0.7, 1.0])
def test_returned_arcs_are_not_evidence(returned):
    rng = np.random.default_rng(0)
    arcs = nx.DiGraph()
    for edge in nx.gnp_random_graph(800, 3 / 800, seed=0).edges:
        u, v = rng.permutation(edge).tolist()
        arcs.add_edges_from([(u, v), (v, u)][: 1 + (rng.random() < returned)])
    analysis = cp.analyze(arcs, draws=0, starts=2)
    assert analysis.structure == "random"
    assert ("directed_blocks" in analysis.results) == (returned < 1)


def test_karate_is_a_near_tie():
    analysis = cp.analyze(nx.karate_club_graph(), draws=19)
    assert saved(analysis)[["pairs", "two_block", "communities"]].round().tolist() == [28, 26, 1]
    assert analysis.verdict[0].startswith("It is a close call between several cores and one core")
    assert analysis.stats["p_value_erdos_renyi"] == 1 / 20


def test_reference_networks(data):
    blogs = cp.analyze(cp.read(data / "polblogs" / "polblogs.gml", directed=False), draws=0)
    assert blogs.structure == "pairs"
    assert saved(blogs)["two_block"] == pytest.approx(16_073, abs=1)
    assert saved(blogs)["layered"] >= 18_877
    assert (blogs.nodes["group"] == -1).sum() == 266


def test_preferential_attachment_is_mostly_degrees():
    analysis = cp.analyze(nx.barabasi_albert_graph(1000, 4, seed=0), draws=0)
    assert analysis.stats["degree_share"] > 0.9
    assert "The core is the best-connected nodes, and little more" in " ".join(analysis.verdict)
    assert cp.analyze(PLANTED["pairs"](), draws=0).stats["degree_share"] < 0.8


def test_methods_suit_the_data():
    flat = cp.analyze(cp.generate.spatial_two_block(400), draws=0, starts=1)
    assert "epsilon = " in " ".join(flat.verdict)
    assert len(flat.tables["rank_shifts"]) == 10
    weighted = cp.analyze(nx.les_miserables_graph(), draws=0, starts=1)
    assert "greedy_growth" in weighted.results
    bare = cp.analyze(cp.as_graph(nx.les_miserables_graph(), weight=False), draws=0, starts=1)
    pd.testing.assert_frame_equal(weighted.ranking, bare.ranking)
    points = np.random.default_rng(0).normal(size=(200, 5))
    assert "relative_centrality" in cp.analyze(cp.knn_graph(points, k=8), draws=0).results


def test_a_failing_method_does_not_sink_the_rest(monkeypatch):
    def broken(*_):
        raise ZeroDivisionError("a fault")

    monkeypatch.setattr("coreperiphery.methods.blocks.block_model.fit_beliefs", broken)
    with pytest.warns(cp.CorePeripheryWarning) as caught:
        analysis = cp.analyze(ORDINARY["karate"](), methods="block_model,bow_tie,lip", draws=0)
    assert list(analysis.results) == ["lip"]
    assert [str(warning.message).split()[0] for warning in caught] == ["block_model", "bow_tie"]
    assert "a fault" in " ".join(analysis.notes)


def test_a_large_graph_says_what_is_left_out():
    analysis = cp.analyze(cp.generate.communities(3000, mean_degree=110))
    assert analysis.graph.n_edges > LARGE_EDGES
    assert analysis.structure == "communities"
    assert analysis.stats["p_value_degrees"] is None
    notes = " ".join(analysis.notes)
    assert all(remedy in notes for remedy in ("draws=", "starts=", "methods="))


def test_same_bits_on_one_thread_and_two():
    graph = cp.generate.directed_blocks(200, p1=0.2, p2=0.02)
    one, two = (cp.analyze(graph, draws=4, starts=3, threads=n, rng=7) for n in (1, 2))
    pd.testing.assert_frame_equal(one.nodes, two.nodes, check_exact=True)
    pd.testing.assert_frame_equal(one.tables["draws"], two.tables["draws"], check_exact=True)
    assert (one.stats, one.verdict) == (two.stats, two.verdict)


@pytest.mark.parametrize(
    "kind",
    [
        kind if kind in ("mixed labels", "star") else pytest.param(kind, marks=pytest.mark.slow)
        for kind in [*ORDINARY, *DEGENERATE]
    ],
)
def test_awkward_graphs_get_a_verdict_and_a_whole_report(kind, tmp_path):
    network = (ORDINARY | DEGENERATE)[kind]()
    analysis = cp.analyze(network, draws=3, starts=2)
    assert analysis.nodes.index.tolist() == list(network)
    assert analysis.nodes["coreness"].between(0, 1 + 1e-12).all()
    assert not any(" failed" in note for note in analysis.notes)
    assert not any(value != value for value in analysis.stats.values())
    cp.save(analysis, tmp_path)
    assert "could not be drawn" not in (tmp_path / "report.html").read_text("utf-8")
    loaded = cp.load(tmp_path)
    pd.testing.assert_frame_equal(loaded.nodes, analysis.nodes)
    pd.testing.assert_frame_equal(loaded.ranking, analysis.ranking)
    assert (loaded.verdict, loaded.stats) == (analysis.verdict, analysis.stats)


def test_ideal_shapes():
    star = cp.analyze(nx.star_graph(30), draws=0)
    assert (star.structure, star.nodes.query("core").index.tolist()) == ("two_block", [0])
    assert cp.analyze(nx.complete_graph(12)).structure == "random"


@pytest.mark.parametrize(
    ("graph", "options", "message"),
    [
        (nx.empty_graph(4), {}, "no edges"),
        (nx.path_graph(4), {"methods": ["dominanse"]}, "Did you mean 'dominance'"),
        (nx.path_graph(4), {"draws": -1}, "draws"),
        (nx.path_graph(4), {"threads": 0}, "threads"),
    ],
)
def test_refusals(graph, options, message):
    with pytest.raises(cp.InputError, match=message):
        cp.analyze(graph, **options)


def test_merging_fine_groups_finds_the_coarse_ones():
    planted = cp.generate.communities(2000, mean_degree=20)
    csr = undirected_view(planted, [])
    fine, coarse = fine_and_coarse(csr, 30.0, np.random.default_rng(0))
    assert fine.max() > 10 * coarse.max()
    assert (pd.Series(coarse).groupby(fine).nunique() == 1).all()
    assert cp.metrics.adjusted_rand_index(planted.nodes["group"].to_numpy(), coarse) > 0.8
