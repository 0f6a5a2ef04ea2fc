"""borgatti_everett, lip and surprise, and the search that they share."""

import itertools
import math

import networkx as nx
import numpy as np
import pytest
import scipy.linalg
import scipy.sparse as sp
from hypothesis import given
from hypothesis import strategies as st

import coreperiphery as cp
from coreperiphery.algorithms.core_search import _order_greedily, score_cores, search_cores
from coreperiphery.algorithms.sweep import Blocks, block_edges, block_pairs, sweep
from coreperiphery.graph.views import Csr
from coreperiphery.methods.blocks.surprise import log_surprise
from tests.classic import plain

CONVENTIONS = ("all_pairs", "within_blocks")


def core_of(result):
    return result.nodes["core"].to_numpy()


def view(matrix):
    return Csr.of(sp.csr_array(matrix))


def test_karate():
    club = plain.karate()
    assert cp.borgatti_everett(club).stats["objective"] == pytest.approx(0.4315, abs=5e-5)
    assert cp.lip(club).stats["objective"] == 23
    assert cp.surprise(club).stats["objective"] == pytest.approx(93.63, abs=5e-3)
    for method in (cp.borgatti_everett, cp.surprise):
        assert np.flatnonzero(core_of(method(club))).tolist() == [0, 1, 2, 32, 33]


@given(plain.matrices(20, (None, "real")))
def test_sweep_counts_the_blocks_of_every_prefix(matrix):
    order = np.random.default_rng(0).permutation(len(matrix))
    counts = np.array(sweep(view(matrix), order))
    for size in range(len(matrix) + 1):
        inner, outer = order[:size], order[size:]
        sums = [
            matrix[np.ix_(*ends)].sum() for ends in [(inner, inner), (inner, outer), (outer,) * 2]
        ]
        assert counts[:, size] == pytest.approx(np.divide(sums, [2, 1, 2]), abs=1e-9)


@given(plain.matrices(30, (None, "whole")))
def test_greedy_order_always_covers_most(matrix):
    strength = matrix.sum(axis=1)
    heap = np.argsort(-strength)
    _order_greedily(*view(matrix), strength.copy(), strength[heap], heap)
    waiting = np.ones(len(matrix), dtype=bool)
    for node in heap[::-1]:
        uncovered = matrix @ waiting
        assert waiting[node]
        assert uncovered[node] == uncovered[waiting].max()
        waiting[node] = False


@pytest.mark.parametrize("convention", CONVENTIONS)
@pytest.mark.parametrize("weights", [None, "real"])
def test_borgatti_everett_against_brute_force(convention, weights):
    for seed in range(12):
        matrix = plain.random_matrix(6 + seed % 4, (0.25, 0.45, 0.7)[seed % 3], seed, weights)
        best = max(
            plain.correlation(matrix, core, convention) for core in plain.splits(len(matrix))
        )
        result = cp.borgatti_everett(matrix, convention=convention)
        assert result.stats["objective"] == pytest.approx(best)
        assert plain.correlation(matrix, core_of(result), convention) == pytest.approx(best)


@given(plain.matrices(16, (None, "real")), st.sampled_from(CONVENTIONS))
def test_no_flip_and_no_swap_along_an_edge_improves_one_search(matrix, convention):
    result = cp.borgatti_everett(matrix, convention=convention, starts=1)
    core = core_of(result)
    swaps = [[i, j] for i, j in np.argwhere(matrix) if core[i] and not core[j]]
    for moved in [*range(len(matrix)), *swaps] if core.any() else []:
        trial = core.copy()
        trial[moved] ^= True
        assert plain.correlation(matrix, trial, convention) <= result.stats["objective"] + 1e-9


@pytest.mark.parametrize(
    ("method", "options"),
    [(cp.surprise, {}), *((cp.borgatti_everett, {"convention": each}) for each in CONVENTIONS)],
)
def test_the_local_search_nearly_always_finds_the_best_split(method, options):
    found = 0
    for seed in range(40):
        graph = cp.as_graph(plain.random_matrix(16, (0.2, 0.4)[seed % 2], seed))
        exact, local = (method(graph, starts=n, **options).stats["objective"] for n in (None, 24))
        assert local <= exact + 1e-9
        found += local >= exact - 1e-9
    assert found >= 34


def test_groups_are_solved_apart_whatever_their_scale_and_the_edges_between():
    parts = [plain.random_matrix(8, 0.4, seed, "real") for seed in range(3)]
    scaled = [part * scale for part, scale in zip(parts, (1e200, 1, 1e-200), strict=True)]
    matrix = scipy.linalg.block_diag(*scaled, 1 - np.eye(4), [[0]])
    group = np.repeat(np.arange(5), [8, 8, 8, 4, 1])
    matrix[np.not_equal.outer(group, group)] = 7
    shuffle = np.random.default_rng(0).permutation(len(group))
    csr, group = view(matrix[np.ix_(shuffle, shuffle)]), group[shuffle]
    core, values = search_cores(csr, group, np.random.default_rng(0))
    best = [max(plain.correlation(part, split) for split in plain.splits(8)) for part in parts]
    assert values == pytest.approx([*best, 0, 0])
    assert score_cores(csr, group, core) == pytest.approx(values)
    assert not core[group >= 3].any()


@pytest.mark.parametrize("seed", range(10))
def test_lip_against_brute_force(seed):
    matrix = plain.random_matrix(9, 0.1 + 0.08 * seed, seed)
    best = min((plain.mismatches(matrix, core), core.sum()) for core in plain.splits(9))
    result = cp.lip(matrix)
    assert (result.stats["objective"], core_of(result).sum()) == best
    assert plain.mismatches(matrix, core_of(result)) == best[0]


def test_lip_says_when_a_tie_decides_the_core():
    assert "1 periphery node of degree 6" in cp.lip(plain.karate()).notes[0]
    assert not cp.lip(nx.star_graph(8)).notes


@pytest.mark.parametrize("seed", range(12))
def test_surprise_against_brute_force(seed):
    matrix = plain.random_matrix(9, (0.25, 0.45, 0.7)[seed % 3], seed)
    matrix = matrix[np.ix_(*[matrix.any(axis=0)] * 2)]  # the search leaves out isolated nodes
    best = max(plain.asymptotic_surprise(matrix, core) for core in plain.splits(len(matrix)))
    result = cp.surprise(matrix)
    core, value = core_of(result), result.stats["objective"]
    assert value == pytest.approx(plain.asymptotic_surprise(matrix, core))
    assert result.stats["log_surprise"] == pytest.approx(plain.log_surprise(matrix, core))
    assert value == pytest.approx(best)
    assert bool(result.notes) != plain.densities_fall(matrix, core)


@given(plain.matrices(14), st.floats(0, 1))
def test_exact_surprise_of_any_split(matrix, share):
    core = np.arange(len(matrix)) < round(share * len(matrix))
    value = log_surprise(block_edges(view(matrix), core), block_pairs(len(matrix), core.sum()))
    assert value == pytest.approx(plain.log_surprise(matrix, core), abs=1e-9)


def test_exact_surprise_keeps_its_digits_among_a_million_nodes():
    pairs = block_pairs(10**6, 10**5)
    inner, total = int(pairs.core), int(sum(pairs))
    ways = sum(math.comb(inner, i) * math.comb(total - inner, 300 - i) for i in range(5, 301))
    exact = math.log(ways / math.comb(total, 300))
    assert log_surprise(Blocks(5, 0, 295), pairs) == pytest.approx(exact, abs=1e-9)


def test_surprise_finds_a_core_whose_degrees_do_not_stand_out():
    graph = cp.generate.two_block(1000, densities=(10, 0.5, 1))
    planted = cp.score_partition(graph, "surprise", core="core")
    assert cp.surprise(graph, starts=3).stats["objective"] >= planted


def test_surprise_warns_of_two_communities():
    with pytest.warns(cp.CorePeripheryWarning, match="do not fall"):
        cp.surprise(cp.generate.communities(200, groups=2))


def test_surprise_warns_of_hubs_that_are_not_joined():
    network = nx.complete_bipartite_graph(2, 20)
    network.add_edge(5, 6)  # the periphery is now the denser side
    with pytest.warns(cp.CorePeripheryWarning, match="do not fall"):
        result = cp.surprise(network)
    assert np.flatnonzero(core_of(result)).tolist() == [0, 1]


@pytest.mark.parametrize(
    ("method", "size"), list(itertools.product([cp.borgatti_everett, cp.surprise], [2, 7]))
)
def test_a_clique_has_no_core(method, size):
    with pytest.warns(cp.CorePeripheryWarning, match="core is empty"):
        result = method(nx.complete_graph(size))
    assert result.stats["objective"] == 0
    assert not core_of(result).any()
