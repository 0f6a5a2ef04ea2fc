"""low_rank_core and laplacian_core, and their eigensolver."""

import networkx as nx
import numpy as np
import pytest
from hypothesis import assume, given

import coreperiphery as cp
from coreperiphery.algorithms import lanczos
from tests.classic import plain


def solve(matrix, lowest, max_iterations=500):
    start = np.random.default_rng(0).standard_normal(len(matrix))
    return lanczos.extreme_eigenpair(
        matrix.dot, start, lowest=lowest, tolerance=1e-8, max_iterations=max_iterations
    )


@given(plain.matrices(120, (None, "real")))
def test_lanczos_against_a_dense_solver(matrix):
    values = np.linalg.eigvalsh(matrix)
    for lowest, expected in [(True, values[0]), (False, values[-1])]:
        pair = solve(matrix, lowest)
        assert pair.converged
        assert pair.value == pytest.approx(expected)
        assert matrix @ pair.vector == pytest.approx(expected * pair.vector, abs=1e-6)


def test_a_basis_too_large_to_keep_gives_the_same_vector(monkeypatch):
    matrix = plain.random_matrix(80, 0.2, 0)
    kept = solve(matrix, True).vector
    monkeypatch.setattr(lanczos, "_MAX_KEPT_ENTRIES", 200)
    assert solve(matrix, True).vector.tolist() == kept.tolist()


@given(plain.matrices(80))
def test_low_rank_core_against_the_dense_approximation(matrix):
    magnitudes = np.sort(np.abs(np.linalg.eigvalsh(matrix)))
    assume(magnitudes[-2] - magnitudes[-3] > 1e-3)
    scores = cp.low_rank_core(matrix).nodes["coreness"]
    assert scores.tolist() == plain.low_rank_degrees(matrix).tolist()


def test_low_rank_core_takes_both_of_two_equal_eigenvalues():
    cliques = nx.disjoint_union_all([nx.complete_graph(6), nx.complete_graph(6), nx.path_graph(3)])
    assert cp.low_rank_core(cliques).nodes["coreness"].tolist() == [6] * 12 + [0] * 3


@pytest.mark.parametrize("seed", range(5))
def test_laplacian_core_against_a_dense_solver(seed):
    matrix = plain.random_matrix(40, 0.3, seed)
    value, vector = plain.bottom_of_walk(matrix)
    result = cp.laplacian_core(matrix, form="sign")
    best = max(vector, -vector, key=lambda signed: plain.density_contrast(matrix, signed > 0))
    assert result.stats["eigenvalue"] == pytest.approx(value)
    assert result.nodes["coreness"].to_numpy() == pytest.approx(best, abs=1e-5)
    assert result.nodes["core"].tolist() == (best > 0).tolist()


@pytest.mark.parametrize("method", [cp.low_rank_core, cp.laplacian_core])
@pytest.mark.parametrize(("beta", "least"), [(0, 2), (0.2, 7), (0.5, 17)])
def test_beta_cuts_at_the_highest_contrast(method, beta, least):
    matrix = nx.to_numpy_array(plain.karate())
    result = method(matrix, beta=beta)
    rank = np.argsort(np.lexsort((-matrix.sum(axis=1), -result.nodes["coreness"])))
    best = max(plain.density_contrast(matrix, rank < size) for size in range(least, 35 - least))
    assert result.stats["density_contrast"] == pytest.approx(best)
    assert least <= result.nodes["core"].sum() <= 34 - least


@pytest.mark.parametrize("method", [cp.low_rank_core, cp.laplacian_core])
def test_finds_the_core_of_a_dense_graph(method):
    graph = cp.generate.two_block(200, core_fraction=0.3, densities=(8, 8, 1), mean_degree=90)
    assert method(graph).nodes["core"].equals(graph.nodes["core"])


def test_a_stray_edge_does_not_take_over_the_eigenvector():
    network = plain.karate()
    alone = cp.laplacian_core(network, form="sign")
    network.add_edge(34, 35)
    result = cp.laplacian_core(network, form="sign")
    assert result.stats["eigenvalue"] == pytest.approx(alone.stats["eigenvalue"])
    assert not result.nodes["core"][[34, 35]].any()
    assert "2 nodes outside the largest component" in result.notes[0]


def test_low_rank_core_says_when_degree_alone_decides():
    with pytest.warns(cp.CorePeripheryWarning, match="too sparse"):
        cp.low_rank_core(cp.generate.random(500))
