"""The option ``direction`` of borgatti_everett, minres and k_core, and what came with it."""

import json

import bct
import igraph
import networkx as nx
import numpy as np
import pytest
from scipy.optimize import minimize

import coreperiphery as cp
from coreperiphery.cli.app import run
from coreperiphery.inference.null_models import graph_as_seen
from tests.classic import plain

OPTIONS = [
    *((name, way) for name in ("borgatti_everett", "minres") for way in ("sum", "keep")),
    *(("k_core", way) for way in ("sum", "in", "out")),
    ("rich_club", "keep"),
]


@pytest.mark.parametrize("between", [np.nan, 0, 0.3, 1])
@pytest.mark.parametrize("weights", [None, "real"])
def test_ordered_pairs_against_brute_force(between, weights):
    pattern = {"convention": "within_blocks"} if np.isnan(between) else {"between": between}
    for seed in range(6):
        matrix = plain.random_arcs(6 + seed % 2, (0.2, 0.45, 0.7)[seed % 3], seed, weights)
        splits = np.array(list(plain.splits(len(matrix))))
        values = np.array([plain.ordered_correlation(matrix, core, between) for core in splits])
        result = cp.borgatti_everett(matrix, direction="keep", **pattern)
        core = result.nodes["core"]
        assert result.stats["objective"] == pytest.approx(values.max())
        assert core.sum() == splits[values > values.max() - 1e-9].sum(axis=1).max()
        own = cp.score_partition(matrix, "borgatti_everett", core=core, direction="keep", **pattern)
        assert own == pytest.approx(plain.ordered_correlation(matrix, core.to_numpy(), between))
        assert own == pytest.approx(values.max())


@pytest.mark.parametrize("between", [np.nan, 0.5])
def test_no_move_improves_a_search_over_ordered_pairs(between):
    pattern = {"convention": "within_blocks"} if np.isnan(between) else {"between": between}
    for seed in range(5):
        matrix = plain.random_arcs(18, 0.25, seed, "real")
        result = cp.borgatti_everett(matrix, direction="keep", starts=1, **pattern)
        core = result.nodes["core"].to_numpy()
        swaps = [[i, j] for i, j in np.argwhere(matrix + matrix.T) if core[i] and not core[j]]
        for moved in [*range(18), *swaps]:
            trial = core.copy()
            trial[moved] ^= True
            value = plain.ordered_correlation(matrix, trial, between)
            assert value <= result.stats["objective"] + 1e-9


def test_a_block_without_pairs_has_no_density():
    table = cp.borgatti_everett(nx.star_graph(5)).tables["densities"]
    np.testing.assert_array_equal(table, [[np.nan, 1], [1, 0]])


@pytest.mark.parametrize("name", ["borgatti_everett", "minres", "k_core"])
def test_sum_counts_a_mutual_pair_twice(name):
    matrix = plain.random_arcs(20, 0.4, 0)
    summed = cp.detect(matrix, name, direction="sum")
    expected = cp.detect(matrix + matrix.T, name, weighted=True)
    assert summed.stats == pytest.approx(expected.stats)
    assert summed.nodes["coreness"].equals(expected.nodes["coreness"])


@pytest.mark.parametrize(("name", "direction"), OPTIONS)
def test_an_undirected_graph_has_one_answer(name, direction):
    club = nx.karate_club_graph()
    usual, other = cp.detect(club, name), cp.detect(club, name, direction=direction)
    assert other.nodes[usual.nodes.columns].equals(usual.nodes)
    assert other.stats == usual.stats
    assert not graph_as_seen(other).directed


@pytest.mark.parametrize(("name", "direction"), OPTIONS)
def test_lists_of_edges_and_null_graphs_are_directed(name, direction, tmp_path, capsys):
    matrix, path = plain.random_arcs(20, 0.3, 1), tmp_path / "arcs.csv"
    path.write_text("source,target\n3,3\n" + "".join(f"{i},{j}\n" for i, j in np.argwhere(matrix)))
    result = cp.detect(path, name, direction=direction)
    assert result.stats == pytest.approx(cp.detect(matrix, name, direction=direction).stats)
    assert result.notes[0] == "Loops are ignored (1 loop)."
    np.testing.assert_array_equal(graph_as_seen(result).adjacency.toarray(), matrix)
    assert not graph_as_seen(cp.detect(matrix, name)).directed
    assert run(["detect", name, str(path), "--direction", direction, "--json"]) == 0
    assert json.loads(capsys.readouterr().out)["stats"] == pytest.approx(result.stats)


def test_null_graphs_keep_the_weights_of_arcs():
    matrix = plain.random_arcs(20, 0.3, 1, "real")
    np.testing.assert_array_equal(graph_as_seen(cp.rubinov(matrix)).adjacency.toarray(), matrix)


def test_significance_warns_that_mutual_arcs_can_look_like_a_core():
    mutual = nx.gnp_random_graph(60, 0.1, seed=0).to_directed()
    with pytest.warns(cp.CorePeripheryWarning, match="100% of the arcs are reciprocated"):
        cp.significance(cp.rubinov(mutual), draws=19)
    assert not cp.significance(cp.rubinov(plain.random_arcs(60, 0.1, 0)), draws=19).notes


@pytest.mark.parametrize("weights", [None, "real"])
def test_two_scores_against_a_general_optimiser(weights):
    matrix = plain.random_arcs(9, 0.6, 0, weights)
    result = cp.minres(matrix, direction="keep")
    u, v = result.nodes["out_coreness"], result.nodes["in_coreness"]
    best = minimize(
        lambda x: np.sum(plain.off_diagonal(matrix - np.outer(x[:9], x[9:])) ** 2), np.ones(18)
    )
    assert result.stats["objective"] == pytest.approx(best.fun)
    assert np.outer(u, v) == pytest.approx(np.outer(best.x[:9], best.x[9:]), abs=1e-3)
    assert u @ u == pytest.approx(v @ v)
    assert result.nodes["coreness"].tolist() == pytest.approx(((u + v) / 2).tolist())
    fitted = np.corrcoef(plain.off_diagonal(matrix), plain.off_diagonal(np.outer(u, v)))[0, 1]
    assert result.stats["correlation"] == pytest.approx(fitted)
    own = cp.score_partition(matrix, "minres", coreness=u, in_coreness=v, direction="keep")
    assert own == pytest.approx(best.fun)
    with pytest.raises(cp.InputError, match="goes with direction"):
        cp.score_partition(matrix, "minres", coreness=u, in_coreness=v)


def test_a_star_of_arcs_is_fitted_exactly_unless_they_run_both_ways():
    outward = cp.minres(nx.DiGraph([(0, leaf) for leaf in range(1, 9)]), direction="keep")
    assert (outward.stats["converged"], outward.stats["explained"]) == (True, pytest.approx(1))
    with pytest.warns(cp.CorePeripheryWarning, match="like a star"):
        cp.minres(nx.star_graph(8).to_directed(), direction="keep")


def test_the_continuous_report_against_its_definitions():
    result = cp.minres(plain.random_matrix(25, 0.3, 0, "real"), cut="concentration")
    w = result.nodes["coreness"].to_numpy()
    assert result.stats["gini"] == pytest.approx(np.abs(w[:, None] - w).mean() / 2 / w.mean())
    assert result.stats["heterogeneity"] == pytest.approx(w.var() / w.mean() ** 2 / 24)
    expected = [np.corrcoef(w, w >= lowest)[0, 1] for lowest in np.sort(w)[:0:-1]]
    assert result.tables["core_sizes"]["concentration"].tolist() == pytest.approx(expected)
    assert np.corrcoef(w, result.nodes["core"])[0, 1] == pytest.approx(max(expected))


@pytest.mark.parametrize("network", [nx.complete_graph(6), nx.petersen_graph()])
def test_equal_scores_have_no_core(network):
    with pytest.warns(cp.CorePeripheryWarning, match="same score"):
        result = cp.minres(network, cut="concentration")
    assert not result.nodes["core"].any()
    assert result.stats["concentration"] == result.stats["correlation"] == 0


@pytest.mark.parametrize("seed", range(8))
def test_directed_cores_against_igraph(seed):
    matrix = plain.random_arcs(40, 0.03 + 0.07 * seed, seed)
    network = igraph.Graph.Adjacency(matrix.astype(int).tolist())
    for direction, mode in (("in", "in"), ("out", "out"), ("sum", "all")):
        coreness = cp.k_core(matrix, direction=direction).nodes["coreness"]
        assert coreness.tolist() == network.coreness(mode)
    assert coreness.to_dict() == nx.core_number(nx.DiGraph(matrix))


@pytest.mark.parametrize("seed", range(4))
def test_s_cores_against_bctpy(seed):
    matrix = plain.random_matrix(25, 0.1 + 0.15 * seed, seed, "whole")
    coreness = cp.k_core(matrix, weighted=True).nodes["coreness"].to_numpy()
    for level in range(1, int(coreness.max()) + 2):
        np.testing.assert_array_equal(coreness >= level, bct.score_wu(matrix, level)[0].any(axis=0))


@pytest.mark.parametrize("unit", [1, 0.1, 1e200, 1e-200])
@pytest.mark.parametrize("weights", [None, "whole", "real"])
def test_levels_and_layers_against_plain_peeling(weights, unit):
    for seed in range(4):
        matrix = plain.random_arcs(30, 0.03 + 0.1 * seed, seed, weights)
        for direction, loads in (("in", matrix), ("out", matrix.T), ("sum", matrix + matrix.T)):
            nodes = cp.k_core(matrix * unit, direction=direction, weighted=True).nodes
            levels, layers = plain.peeled(loads)
            assert (nodes["coreness"] / unit).tolist() == pytest.approx(levels)
            assert nodes["onion_layer"].tolist() == layers.tolist()


def test_k_core_counts_edges_unless_asked():
    assert cp.k_core(nx.karate_club_graph()).nodes.equals(cp.k_core(plain.karate()).nodes)
