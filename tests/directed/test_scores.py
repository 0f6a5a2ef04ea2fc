"""AdvHits, the spectral coordinates and k-means against dense formulas and other libraries."""

import networkx as nx
import numpy as np
import pytest
from sklearn.cluster import KMeans

import coreperiphery as cp
from coreperiphery._runtime import spawn
from coreperiphery.algorithms.k_means import k_means
from coreperiphery.blockmodel.directed.designs import DESIGNS
from coreperiphery.methods.directed import adv_hits, spectral
from tests.directed import plain

L = DESIGNS["L"]


@pytest.mark.parametrize("by_group", [False, True])
@pytest.mark.parametrize("design", DESIGNS.values(), ids=DESIGNS)
def test_adv_hits_updates_match_the_dense_formula(design, by_group):
    adjacency, arcs, _ = plain.random_case(0, 30, 0.25, design)
    signs, rng = 2.0 * design.matrix - 1, np.random.default_rng(1)
    raw = rng.random((30, len(signs)))
    scores, expected, change = plain.normalized(raw), raw.copy(), 0

    def recomputed():
        return plain.raw_scores(adjacency, design.matrix, plain.normalized(expected), by_group)

    for role in range(len(signs)):
        before = plain.normalized(expected)
        expected[:, role] = recomputed()[:, role]
        change = max(change, np.abs(plain.normalized(expected) - before)[:, role].max())
    assert adv_hits.update_roles(arcs, signs, raw, scores, by_group) == pytest.approx(change)
    np.testing.assert_allclose(scores, plain.normalized(expected), atol=1e-10)

    order = rng.permutation(30)
    for node in order:
        expected[node] = recomputed()[node]
    adv_hits.update_nodes(arcs, signs, raw, scores, by_group, order)
    np.testing.assert_allclose(scores, plain.normalized(expected), atol=1e-10)


@pytest.mark.parametrize("algorithm", ["adv_hits", "adv_hits_group"])
def test_node_wise_updates_take_over_and_reach_the_same_scores(algorithm):
    graph = cp.generate.directed_blocks(120, p1=0.7, p2=0.2)
    usual = cp.directed_blocks(graph, algorithm=algorithm)
    cut = cp.directed_blocks(
        graph, algorithm=algorithm, max_iterations=usual.stats["iterations"] // 2
    )
    assert usual.notes == ()
    assert "node by node" in cut.notes[0]
    assert cut.stats["converged"]
    np.testing.assert_allclose(*(r.nodes.filter(like="score_") for r in (usual, cut)), atol=1e-6)


@pytest.fixture(params=[40, 150], ids=["dense solver", "sparse solver"])
def matrix(request):
    return cp.generate.directed_blocks(request.param, p1=0.5, p2=0.1).adjacency


def role_scores(receiving, sending):
    rows = np.array([receiving.max() - receiving, receiving, sending, sending.max() - sending])
    return (rows / np.sqrt((rows**2).sum(axis=0))).T


def assert_same_up_to_signs(found, expected):
    signs = np.sign((found * expected).sum(axis=0))
    np.testing.assert_allclose(found * signs, expected, atol=1e-7)


def test_hits_matches_networkx(matrix):
    hubs, authorities = (np.array(list(each.values())) for each in nx.hits(nx.DiGraph(matrix)))
    found = spectral.hits_points(matrix, 4, np.random.default_rng(0))
    np.testing.assert_allclose(found, role_scores(authorities, hubs), atol=1e-6)


def test_low_rank_matches_the_formed_approximation(matrix):
    left, values, right = np.linalg.svd(matrix.toarray())
    approximation = left[:, :2] * values[:2] @ right[:2]
    expected = role_scores(approximation.sum(axis=0), approximation.sum(axis=1))
    found = spectral.low_rank_points(matrix, 4, np.random.default_rng(0))
    np.testing.assert_allclose(found, expected, atol=1e-7)


def test_sapa_matches_the_formed_similarity(matrix):
    a = matrix.toarray()
    into, out = (np.diag(a.sum(axis=axis) ** -0.5) for axis in (0, 1))
    similarity = out @ a @ into @ a.T @ out + into @ a.T @ out @ a @ into
    found = spectral.sapa_points(matrix, 4, np.random.default_rng(0))
    assert_same_up_to_signs(found, np.linalg.eigh(similarity)[1][:, :-5:-1])


def test_disum_matches_the_full_decomposition(matrix):
    a = matrix.toarray()
    mean = a.sum() / len(a)
    left, _, right = np.linalg.svd(a / np.sqrt(np.outer(a.sum(1) + mean, a.sum(0) + mean)))
    found = spectral.disum_points(matrix, 4, np.random.default_rng(0))
    assert_same_up_to_signs(found, np.hstack([left[:, :4], right[:4].T]))


def test_a_spectrum_without_a_gap_is_refused_with_a_remedy(monkeypatch):
    monkeypatch.setattr(spectral, "_MAX_RESTARTS", 2)
    with pytest.raises(cp.InputError, match=r"too close.*'gibbs'"):
        cp.directed_blocks(nx.path_graph(500).to_directed(), algorithm="low_rank")


@pytest.mark.parametrize("seed", range(3))
def test_k_means_is_as_tight_as_that_of_scikit_learn(seed):
    rng = np.random.default_rng(seed)
    points = rng.normal(size=(400, 3)) + 2 * rng.normal(size=(4, 3)).repeat(100, axis=0)
    clusters = k_means(points, 4, spawn(seed, 10), 1)
    error = sum(points[clusters == c].var(axis=0).sum() * (clusters == c).sum() for c in range(4))
    assert error == pytest.approx(KMeans(4, n_init=10, random_state=0).fit(points).inertia_, 1e-3)


def test_k_means_does_not_split_equal_points():
    points = np.array([[1.0, 0], [1 + 1e-15, 0], [1 - 1e-15, 0], [0, 1], [0, 1]])
    clusters = k_means(points, 4, spawn(0, 3), 1)
    assert cp.metrics.adjusted_rand_index(clusters, [0, 0, 0, 1, 1]) == 1
