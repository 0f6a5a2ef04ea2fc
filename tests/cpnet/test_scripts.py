"""Calls from scripts that were written for cpnet. Expected values are those of cpnet 0.0.21."""

import networkx as nx
import numpy as np
import pytest
from matplotlib.figure import Figure

import coreperiphery as cp
import coreperiphery.cpnet as cpnet
from tests.classic import plain
from tests.cpnet.test_interface import BINARY, CONTINUOUS, MULTIPLE, detected


def with_weight(weight):
    network = plain.karate()
    network.edges[0, 1]["weight"] = weight
    return network


def outcome(name, network, **options):
    detector = getattr(cpnet, name)()
    c, x = detected(detector, network)
    tested = cpnet.qstest(c, x, network, detector, num_of_rand_net=3, **options)
    return x, list(detector.score(network, c, x)), tested


def test_be_ignores_weights():
    star = nx.star_graph(5)
    star.add_edge(4, 5, weight=50)
    assert list(detected(cpnet.BE(), star)[1].values()) == [1, 0, 0, 0, 0, 0]
    weighted = outcome("BE", nx.karate_club_graph(), sfunc=cpnet.sz_degree)
    assert weighted == outcome("BE", plain.karate(), sfunc=cpnet.sz_degree)
    assert weighted[1] == [pytest.approx(0.4315, abs=5e-5)]


@pytest.mark.parametrize("weight", [-1, np.nan])
@pytest.mark.parametrize("name", [*BINARY, "Lip"])
def test_a_detector_that_ignores_weights_takes_any(name, weight):
    assert outcome(name, with_weight(weight)) == outcome(name, plain.karate())


@pytest.mark.parametrize("form", [nx.Graph, nx.to_numpy_array, nx.to_scipy_sparse_array])
def test_negative_weights_in_any_form_and_from_a_scripts_null_model(form):
    options = {"null_model": lambda G: G}
    signed, bare = form(with_weight(-1)), form(plain.karate())
    assert outcome("Lip", signed, **options) == outcome("Lip", bare, **options)


@pytest.mark.parametrize("weight", [-1, np.nan, np.inf])
def test_the_others_give_a_remedy_that_works(weight):
    network, detector = with_weight(weight), cpnet.KM_config()
    with pytest.raises(cp.InputError, match="Drop those edges") as refusal:
        detector.detect(network)
    exec(str(refusal.value).partition("edges: ")[2].partition(", or set")[0], {"G": network})
    assert network.size() == 77
    assert len(detected(detector, network)[0]) == 34


def test_draw_takes_layout_options_and_any_weights():
    network = with_weight(np.nan)
    c, x = detected(cpnet.Lip(), network)
    options = {"verbose": True, "iterations": 3}
    _, pos = cpnet.draw(network, c, x, Figure().add_subplot(), layout_kwd=options)
    expected = nx.spring_layout(plain.karate(), iterations=3, seed=0)
    np.testing.assert_allclose(list(pos.values()), list(expected.values()))


def test_a_loop_shows_the_spread_and_repeats_as_a_whole():
    network = nx.gnp_random_graph(60, 0.1, seed=0)

    def loop():
        detector = cpnet.KM_config(1)
        return [tuple(detected(detector, network)[0].values()) for _ in range(4)]

    answers = loop()
    assert len(set(answers)) > 1
    assert answers == loop()
    assert answers[0] == tuple(cp.multi_pair(network, starts=1).nodes["group"])


def test_minus_one_means_all_threads():
    network = plain.karate()
    assert outcome("KM_ER", network, num_of_thread=-1) == outcome("KM_ER", network, num_of_thread=1)


def test_a_subclass_need_not_call_our_init():
    class Own(cpnet.BE):
        def __init__(self):
            self.num_runs, self.n_jobs = 10, 1

    assert detected(Own(), plain.karate()) == detected(cpnet.BE(), plain.karate())


@pytest.mark.parametrize("name", BINARY + CONTINUOUS + MULTIPLE)
def test_a_graph_without_nodes_gives_empty_dicts(name):
    assert detected(getattr(cpnet, name)(), nx.Graph()) == ({}, {})


def test_nan_in_a_matrix_is_neither_an_edge_nor_a_gap():
    with pytest.raises(cp.InputError, match="Write 0 for no edge"):
        cpnet.Lip().detect(nx.to_numpy_array(with_weight(np.nan)))
