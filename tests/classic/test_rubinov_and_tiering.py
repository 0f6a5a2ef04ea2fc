import bct
import networkx as nx
import numpy as np
import pytest

import coreperiphery as cp
from coreperiphery.inference.null_models import graph_as_seen
from tests.classic import plain


def all_splits(n):
    return (np.arange(2**n)[:, None] >> np.arange(n)) % 2 == 1


@pytest.mark.parametrize("gamma", [0.5, 1, 1.4])
def test_rubinov_against_bctpy(gamma):
    for seed in range(10):
        matrix = plain.random_arcs(25, 0.1 + 0.08 * seed, seed, "real")
        core, quality = bct.core_periphery_dir(matrix.copy(), gamma, seed=seed)
        result = cp.rubinov(matrix, gamma=gamma)
        assert result.stats["objective"] == pytest.approx(quality)
        np.testing.assert_array_equal(result.nodes["core"], core == 1)


@pytest.mark.parametrize("gamma", [0.5, 1, 1.4])
def test_rubinov_against_brute_force(gamma):
    splits = all_splits(9)
    for seed in range(8):
        matrix = plain.random_arcs(9, 0.3, seed, (None, "real")[seed % 2])
        excess = (matrix + matrix.T - 2 * gamma * matrix.mean()) / (2 * matrix.sum())
        values = (splits @ excess * splits - ~splits @ excess * ~splits).sum(axis=1)
        assert cp.rubinov(matrix, gamma=gamma).stats["objective"] == pytest.approx(values.max())
        own = cp.score_partition(matrix, "rubinov", core=splits[77], gamma=gamma)
        assert own == pytest.approx(values[77])


def test_rubinov_puts_ties_in_the_periphery_and_says_so():
    with pytest.warns(cp.CorePeripheryWarning, match="core is empty"):
        result = cp.rubinov(nx.to_numpy_array(nx.cycle_graph(7)) * 0.1)
    assert "7 nodes exactly at the threshold" in result.notes[0]


def test_rubinov_says_how_to_undo_the_effect_of_isolated_nodes():
    padded = nx.disjoint_union(plain.karate(), nx.empty_graph(34))
    with pytest.warns(cp.CorePeripheryWarning, match=r"adds 12 nodes.*gamma=2\.$"):
        cp.rubinov(padded)
    assert cp.rubinov(padded, gamma=2).nodes["core"].sum() == 10


@pytest.mark.parametrize("name", ["rubinov", "tiering"])
def test_an_undirected_graph_gets_undirected_null_graphs(name):
    assert not graph_as_seen(cp.detect(plain.karate(), name)).directed
    assert graph_as_seen(cp.detect(plain.random_arcs(9, 0.3, 0), name)).directed


@pytest.mark.parametrize("seeds", [range(40), pytest.param(range(40, 300), marks=pytest.mark.slow)])
def test_tiering_against_brute_force(seeds):
    for seed in seeds:
        n = 6 + seed % 7
        matrix, splits = plain.random_arcs(n, (0.15, 0.3, 0.5, 0.7)[seed % 4], seed), all_splits(n)
        errors = plain.tiering_errors(matrix, splits[:-1]).sum(axis=1)
        result = cp.tiering(matrix)
        assert result.stats["lower_bound"] <= result.stats["errors"] == errors.min()
        (blocks,) = plain.tiering_errors(matrix, result.nodes["core"].to_numpy()[None])
        np.testing.assert_array_equal(result.tables["errors"].to_numpy().ravel(), blocks)
        own = cp.score_partition(matrix, "tiering", core=splits[37])
        assert own == pytest.approx(errors[37] / matrix.sum())


@pytest.mark.parametrize("seed", range(10))
def test_no_single_move_improves_tiering(seed):
    generator = np.random.default_rng(seed)
    sending, receiving = generator.random((2, 60)) ** (2 + seed % 4)
    matrix = (generator.random((60, 60)) < 2 * np.outer(sending, receiving)) * (1 - np.eye(60))
    result = cp.tiering(matrix, starts=1 + seed % 3)
    moved = result.nodes["core"].to_numpy() ^ np.eye(60, dtype=bool)
    assert plain.tiering_errors(matrix, moved).sum(axis=1).min() >= result.stats["errors"]


def test_a_star_is_perfectly_tiered():
    stats = cp.tiering(nx.star_graph(9)).stats
    assert stats["errors"] == stats["lower_bound"] == 0


def test_tiering_warns_where_it_says_nothing():
    with pytest.warns(cp.CorePeripheryWarning, match="core is empty"):
        result = cp.tiering(nx.DiGraph([(0, leaf) for leaf in range(1, 9)]))
    assert result.stats["objective"] == 1
    with pytest.warns(cp.CorePeripheryWarning, match="Every pair is joined"):
        cp.tiering(nx.complete_graph(6))
