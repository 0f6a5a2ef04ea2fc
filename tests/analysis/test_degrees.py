"""The model of degrees, against exact counts and a plain fit."""

import itertools
import math
from collections import Counter

import networkx as nx
import numpy as np
import pytest
from scipy.optimize import minimize

import coreperiphery as cp
from coreperiphery.algorithms.paths import mean_distance
from coreperiphery.analysis.hubs import DegreeCounts, find_hubs, hub_mixing
from coreperiphery.analysis.skeleton import skeleton_of
from coreperiphery.blockmodel.degrees import solver
from coreperiphery.blockmodel.degrees.lengths import DegreeFit, log_tables


def degree_fit(network, groups=None):
    skeleton = skeleton_of(cp.as_graph(network), [])
    subject = skeleton.subject
    hubs = subject.degrees >= find_hubs(DegreeCounts.of(subject.csr)).least_degree
    labels = (
        np.zeros(subject.n_nodes, int) if groups is None else np.asarray(groups)[skeleton.positions]
    )
    return DegreeFit(subject, labels, hubs)


def test_karate():
    network = nx.karate_club_graph()
    fit = degree_fit(network)
    assert np.flatnonzero(fit.hubs).tolist() == [0, 1, 2, 32, 33]
    assert (fit.length, fit.club_length()) == pytest.approx((202.60, 203.53), abs=0.02)
    assert fit.hub_strength() == pytest.approx(0.526, abs=0.005)
    fit = degree_fit(network, [int(club == "Officer") for _, club in network.nodes(data="club")])
    assert (fit.length, fit.club_length()) == pytest.approx((195.28, 197.18), abs=0.02)


def test_reference_lengths(data):
    known = {
        "polblogs": 57_778.0,
        "dolphins": 542.4,
        "football": 1953.4,
        "jazz": 6955.6,
        "power_grid": 55_537.2,
    }
    for name, length in known.items():
        assert degree_fit(data / "verdict" / f"{name}.txt.gz").length == pytest.approx(
            length, abs=0.2
        )
    blogs = cp.read(data / "polblogs" / "polblogs.gml", directed=False)
    assert degree_fit(blogs, blogs.nodes["value"].astype(int)).length == pytest.approx(
        50_949.3, abs=0.2
    )


def count_graphs(degrees):
    """Exactly, by joining the first node in every way."""
    ways = Counter([tuple(sorted(degrees))])
    for _ in degrees:
        following = Counter()
        for (first, *rest), count in ways.items():
            for chosen in itertools.combinations(np.flatnonzero(rest), first):
                following[tuple(sorted(k - (i in chosen) for i, k in enumerate(rest)))] += count
        ways = following
    return ways[()]


@pytest.mark.parametrize("seed", range(4))
def test_the_count_of_graphs_against_enumeration(seed):
    network = nx.petersen_graph() if seed == 0 else nx.gnm_random_graph(11, 24, seed=seed)
    exact = math.log(count_graphs([k for _, k in network.degree]))
    assert degree_fit(network).log_graphs == pytest.approx(exact, abs=0.6)


def test_the_count_of_tables_against_enumeration():
    lines = itertools.product(*(itertools.combinations(range(5), k) for k in (3, 2, 2, 1, 3)))
    margins = Counter(tuple(np.bincount(sum(rows, ()), minlength=5)) for rows in lines)
    for columns in ((2, 2, 2, 2, 3), (4, 3, 2, 1, 1), (5, 2, 2, 1, 1)):
        found = log_tables(np.array([3, 2, 2, 1, 3]), np.array(columns))
        assert found == pytest.approx(math.log(margins[columns]), abs=0.6)
    assert log_tables(np.ones(100), np.ones(100)) == pytest.approx(math.lgamma(101), abs=0.6)
    assert log_tables(np.array([3, 2, 1]), np.array([3, 2, 1])) == 0


@pytest.mark.parametrize("exact_classes", [0, 400])
def test_the_solver_against_a_fit_over_all_pairs(exact_classes, monkeypatch):
    monkeypatch.setattr(solver, "_EXACT_CLASSES", exact_classes)
    network, groups = nx.gnp_random_graph(24, 0.4, seed=2), np.arange(24) % 3
    fit, (i, j) = degree_fit(network, groups), np.triu_indices(24, 1)
    joined, apart = nx.to_numpy_array(network)[i, j], groups[i] != groups[j]

    def entropy(x, club):
        odds = x[i] + x[j] + apart * (x[24 + groups[i]] + x[24 + groups[j]])
        odds = odds + club * x[-1] * (fit.hubs[i] & fit.hubs[j])
        return (np.logaddexp(0, odds) - joined * odds).sum()

    plain, with_club = (minimize(entropy, np.zeros(28), (club,)).fun for club in (0, 1))
    assert fit._solution.loss == pytest.approx(plain, abs=1e-3)
    gain = fit.length + math.log(network.size()) - fit.club_length()
    assert gain == pytest.approx(plain - with_club, abs=1e-3)


def test_hubs_and_their_figures():
    network = nx.complete_multipartite_graph(1, 1, 1, 20)
    network.add_edges_from([(3, 4), (5, 6)])
    subject = degree_fit(network).subject
    hubs = find_hubs(DegreeCounts.of(subject.csr))
    assert (hubs.size, hubs.edges, hubs.pairs) == (3, (3, 60, 2), (3, 60, 190))
    assert (hubs.linkage, hubs.attachment) == pytest.approx((4 / 3, 95))
    ends = np.array([0, 0, 2, 0]), np.array([1, 2, 3, 4])
    assert hub_mixing(np.array([3, 1, 2, 2, 0]), np.array([0, 0, 1, 1, 1]), *ends) == pytest.approx(
        2 / 3
    )
    assert hub_mixing(np.array([9, 9, 1, 1, 0]), np.array([0, 0, 1, 1, 1]), *ends) == 1


def test_mean_distance():
    network = nx.connected_watts_strogatz_graph(40, 4, 0.2, seed=0)
    found = mean_distance(degree_fit(network).subject.csr, np.arange(40))
    assert found == pytest.approx(nx.average_shortest_path_length(network))
