"""Inputs on which cpnet 0.0.21 raises or goes wrong, each with the right answer."""

import networkx as nx
import numpy as np
import pytest

import coreperiphery as cp
import coreperiphery.cpnet as cpnet
from tests.cpnet.test_interface import KARATE, MULTIPLE, detected
from tests.pairs import plain

SEEDS = np.random.default_rng(0)


def core_of(detector, network):
    return {node for node, coreness in detected(detector, network)[1].items() if coreness}


def test_rossa_runs():
    _, x = detected(cpnet.Rossa(), KARATE)
    assert 1 - 2 * (sum(x.values()) - 1) / 32 == pytest.approx(0.71, abs=0.01)


def test_rombach_runs_with_annealing_asked_for():
    detector = cpnet.Rombach(algorithm="sa")
    detector.detect(KARATE)
    assert pytest.approx(cp.rombach(KARATE, starts=10).stats["objective"]) == detector.Q_


def test_draw_interactive_runs():
    network = nx.relabel_nodes(KARATE, {33: "<b>"})
    c, x = detected(cpnet.BE(), network)
    (markers,) = cpnet.draw_interactive(network, c | {5: None}, x, hover_text={0: "Mr Hi"}).data
    assert len(markers.x) == 34
    assert markers.hovertext[0] == "Node 5<br>In no pair"
    assert "Mr Hi<br>Pair 0<br>Coreness 1" in markers.hovertext
    assert "Node &lt;b&gt;<br>Pair 0<br>Coreness 1" in markers.hovertext


def test_significance_gives_the_p_values_of_the_pairs():
    detector = cpnet.KM_config(num_runs=1)
    expected = cpnet.qstest(*detected(detector, KARATE), KARATE, detector)[3]
    assert detector.significance() == expected


@pytest.mark.parametrize("convert", [nx.to_numpy_array, nx.to_scipy_sparse_array])
def test_matrices_are_taken_everywhere(convert):
    matrix, detector = convert(KARATE), cpnet.BE()
    assert core_of(detector, matrix) == {0, 1, 2, 32, 33}
    assert set(cpnet.to_nxgraph(matrix).edges) == set(KARATE.edges)
    c, x = detected(detector, matrix)
    on_matrix = cpnet.qstest(c, x, matrix, detector, num_of_rand_net=20)
    assert on_matrix == cpnet.qstest(c, x, KARATE, detector, num_of_rand_net=20)


@pytest.mark.parametrize("name", MULTIPLE)
def test_a_graph_without_edges_has_no_core(name):
    detector = getattr(cpnet, name)()
    assert detected(detector, nx.empty_graph(3)) == ({0: 0, 1: 1, 2: 2}, {0: 0, 1: 0, 2: 0})
    assert detector.Q_ == 0


@pytest.mark.parametrize("name", ["BE", "Lip", "LapCore", "KM_config"])
def test_a_clique_joined_to_all_others_is_the_core(name):
    network = nx.complete_multipartite_graph(1, 1, 1, 1, 1, 45)
    assert core_of(getattr(cpnet, name)(), network) == {0, 1, 2, 3, 4}


@pytest.mark.parametrize("name", ["LowRankCore", "LapCore"])
def test_the_hub_of_a_star_is_core(name):
    core = core_of(getattr(cpnet, name)(), nx.star_graph(8))
    assert 0 in core
    assert len(core) == 2  # the least for which the cut has a core density to weigh


def test_divisive_gives_the_roles_to_the_right_nodes():
    network = nx.empty_graph(20)
    network.add_edges_from((10 + node % 2, node) for node in range(20) if node not in (10, 11))
    assert core_of(cpnet.Divisive(), network) == {10, 11}


def test_borgatti_everett_ignores_weights_as_in_cpnet():
    network, detector = nx.karate_club_graph(), cpnet.BE()
    assert core_of(detector, network) == {0, 1, 2, 32, 33}
    bare = nx.to_numpy_array(network, weight=None)
    assert pytest.approx(plain.correlation(bare, detector.x_)) == detector.Q_


def test_minres_beats_the_zero_vector():
    graph, detector = cp.generate.two_block(1000), cpnet.MINRES()
    detector.detect(graph.adjacency)
    residuals = graph.adjacency.toarray() - np.outer(detector.x_, detector.x_)
    assert pytest.approx((residuals**2).sum() - (residuals.diagonal() ** 2).sum()) == detector.Q_
    assert 2 * graph.n_edges > detector.Q_


def test_km_config_does_not_stall_in_one_pair():
    detector = cpnet.KM_config()
    detector.detect(cp.generate.two_block(1000).adjacency)
    assert detector.Q_ > 0.3


@pytest.mark.parametrize(
    ("name", "weight", "null_model"),
    [
        ("Surprise", 1, cpnet.config_model),
        ("Rombach", 5, cpnet.config_model),
        ("Rombach", 5, lambda G: nx.gnm_random_graph(30, G.size(), seed=SEEDS)),
    ],
    ids=["sign of the score", "weights", "weights and a script's own null model"],
)
def test_random_graphs_are_not_significant(name, weight, null_model):
    rejected = 0
    for seed in range(10):
        network, detector = nx.gnp_random_graph(30, 0.2, seed=seed), getattr(cpnet, name)(2)
        nx.set_edge_attributes(network, weight, "weight")
        c, x = detected(detector, network)
        rejected += cpnet.qstest(c, x, network, detector, 0.05, null_model, num_of_rand_net=20)[2][
            0
        ]
    assert rejected <= 2


def test_qstest_leaves_the_detector_as_it_was():
    detector = cpnet.KM_ER()
    c, x = detected(detector, KARATE)
    cpnet.qstest(c, x, KARATE, detector, num_of_rand_net=3)
    assert (detector.get_pair_id(), detector.get_coreness()) == (c, x)


def test_runs_repeat_unless_the_seed_changes():
    matrix = cp.generate.two_block(200).adjacency
    first, again, other = (detected(cpnet.KM_config(**s), matrix) for s in ({}, {}, {"rng": 1}))
    assert first == again != other
