"""Neither unused nodes nor the order of the nodes should decide who is core."""

import itertools

import networkx as nx
import numpy as np
import pytest

import coreperiphery as cp
from coreperiphery.graph.views import Csr
from coreperiphery.methods.scores.products import fit_symmetric
from tests.classic import plain

CUT = ["minres", "nonlinear_spectral", "low_rank_core", "laplacian_core", "k_core"]
FITTED = ["block_model", "surprise"]
NETWORKS = [plain.karate(), nx.Graph(cp.generate.two_block(100, core_fraction=0.2).adjacency)]


def padded(network):
    return nx.disjoint_union(nx.empty_graph(len(network)), network)


@pytest.mark.parametrize("network", NETWORKS)
@pytest.mark.parametrize("name", CUT + FITTED)
def test_isolated_nodes_leave_the_core_as_it_is(name, network):
    core, result = cp.detect(network, name).nodes["core"], cp.detect(padded(network), name)
    assert result.nodes["core"].tolist() == [False] * len(network) + core.tolist()
    if name not in ("low_rank_core", "laplacian_core"):
        assert f"The core was sought without the {len(network)} isolated nodes." in result.notes


@pytest.mark.parametrize("network", NETWORKS)
@pytest.mark.parametrize("name", ["rombach", "random_walk_profile", "spatial"])
def test_isolated_nodes_do_not_make_all_others_core(name, network):
    """These rankings depend on the number of nodes, or break ties at random."""
    assert 0 < cp.detect(padded(network), name).nodes["core"].sum() <= 0.3 * len(network)


@pytest.mark.parametrize("name", ["k_core", "minres", *FITTED])
def test_a_clique_beside_isolated_nodes_is_the_core(name):
    core = cp.detect(padded(nx.complete_graph(6)), name).nodes["core"]
    assert core.tolist() == [False] * 6 + [True] * 6


@pytest.mark.slow
def test_block_model_keeps_the_isolated_nodes_of_a_sparse_random_graph():
    graph = cp.generate.two_block(2000, mean_degree=2)
    result = cp.block_model(graph)
    assert not any("isolated" in note for note in result.notes)
    assert cp.metrics.adjusted_rand_index(graph.nodes["core"], result.nodes["core"]) > 0.25


def test_minres_finds_the_better_of_two_fits_in_any_order():
    matrix = np.zeros((6, 6))
    for i, j, weight in [(0, 1, 9), (0, 2, 1), (0, 3, 6), (0, 4, 7), (1, 2, 9), (2, 5, 2)]:
        matrix[i, j] = matrix[j, i] = weight
    for order in [range(6), *list(itertools.permutations(range(6)))[::-40]]:
        assert cp.minres(matrix[np.ix_(order, order)]).stats["objective"] == pytest.approx(
            164.94, abs=0.005
        )


def heavy_tailed(seed):
    upper = np.triu(nx.to_numpy_array(nx.les_miserables_graph(), weight=None))
    upper *= np.random.default_rng(seed).lognormal(size=upper.shape)
    return upper + upper.T


def test_minres_keeps_the_better_of_its_two_starts():
    matrix = heavy_tailed(7)
    first = fit_symmetric(Csr.of(matrix), 1e-8, 1000, lambda: None, twice=False)
    scores = cp.minres(matrix).nodes["coreness"].to_numpy()
    assert first.converged
    assert (
        plain.residual_squares(matrix, scores) < plain.residual_squares(matrix, first.sending) - 50
    )


@pytest.mark.parametrize("seed", range(8))
def test_minres_does_not_depend_on_the_order(seed):
    matrix, order = heavy_tailed(seed), np.random.default_rng(seed).permutation(77)
    listed, shuffled = cp.minres(matrix), cp.minres(matrix[np.ix_(order, order)])
    assert shuffled.stats["objective"] == pytest.approx(listed.stats["objective"])
    columns = ["coreness", "core"]
    np.testing.assert_allclose(
        shuffled.nodes[columns].astype(float), listed.nodes[columns].astype(float).iloc[order]
    )
