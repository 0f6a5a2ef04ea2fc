"""Inputs on which cpnet 0.0.21 goes wrong, extreme weights, and bad options."""

import networkx as nx
import numpy as np
import pytest

import coreperiphery as cp
from coreperiphery.methods.table import METHODS
from tests.classic import plain

# The rich core of a star is every node; test_rich_club.py holds it to that.
SINGLE_CORE = [
    name
    for name, method in METHODS.items()
    if method.family in ("blocks", "scores") and method.one_mode and name != "rich_club"
]
WEIGHTED = [
    name for name in SINGLE_CORE if METHODS[name].weights and METHODS[name].weighted_by_default
]
SCORES = [name for name in SINGLE_CORE if METHODS[name].family == "scores"]


def members(result):
    return result.nodes.query("core").index.tolist()


@pytest.mark.parametrize("name", SINGLE_CORE)
def test_a_clique_joined_to_all_others_is_the_core(name):
    matrix = np.ones((50, 50)) - np.eye(50)
    matrix[5:, 5:] = 0
    assert members(cp.detect(matrix, name)) == [0, 1, 2, 3, 4]


@pytest.mark.parametrize(
    ("name", "options"),
    [(name, {}) for name in SINGLE_CORE] + [("laplacian_core", {"form": "sign"})],
)
def test_the_core_of_a_star_is_its_hub(name, options):
    assert members(cp.detect(nx.star_graph(8), name, **options)) == [0]


def test_weighted_karate_has_more_than_one_core_node():
    club = nx.karate_club_graph()
    result, matrix = cp.borgatti_everett(club), nx.to_numpy_array(club)
    assert members(result) == [0, 1, 2, 32, 33]
    expected = plain.correlation(matrix, result.nodes["core"].to_numpy())
    assert result.stats["objective"] == pytest.approx(expected)
    assert expected > max(plain.correlation(matrix, alone) for alone in np.eye(34, dtype=bool))


def test_minres_beats_the_zero_vector_and_ranks_a_planted_core_first():
    graph = cp.generate.two_block(1000)
    result, truth = cp.minres(graph), graph.nodes["core"].to_numpy()
    assert result.stats["objective"] < 2 * graph.n_edges
    scores = result.nodes["coreness"].to_numpy()
    assert np.greater.outer(scores[truth], scores[~truth]).mean() > 0.98


@pytest.mark.parametrize("scale", [1e200, 1e-200, 3.0])
@pytest.mark.parametrize("name", WEIGHTED)
def test_the_unit_of_the_weights_does_not_matter(name, scale):
    matrix = plain.random_matrix(40, 0.2, 0, "real")
    usual, scaled = cp.detect(matrix, name), cp.detect(matrix * scale, name)
    assert members(scaled) == members(usual)
    coreness = scaled.nodes["coreness"].to_numpy() / (scale**0.5 if name == "minres" else 1)
    assert coreness == pytest.approx(usual.nodes["coreness"].to_numpy())
    factor = {"minres": scale * scale, "rombach": scale, "nonlinear_spectral": scale}.get(name, 1)
    expected = usual.stats["objective"] * factor
    assert scaled.stats["objective"] == pytest.approx(expected, rel=1e-6, abs=0)


@pytest.mark.parametrize("name", WEIGHTED)
def test_huge_and_tiny_weights_in_one_graph(name):
    matrix = nx.to_numpy_array(plain.karate()) * 1e-200
    matrix[0, 1:4] = matrix[1:4, 0] = 1e200
    result = cp.detect(matrix, name)
    assert np.isfinite(result.nodes["coreness"]).all()
    assert not np.isnan(result.stats["objective"])
    assert result.nodes["coreness"].idxmax() == 0


@pytest.mark.parametrize("name", SCORES)
def test_fraction_takes_the_top_scores(name):
    nodes = cp.detect(plain.karate(), name, fraction=0.3).nodes
    assert nodes["core"].sum() == 10
    assert nodes["coreness"][nodes["core"]].min() >= nodes["coreness"][~nodes["core"]].max()


@pytest.mark.parametrize(
    "name", ["minres", "nonlinear_spectral", "low_rank_core", "laplacian_core"]
)
def test_stopping_early_is_reported(name):
    with pytest.warns(cp.CorePeripheryWarning, match="max_iterations"):
        result = cp.detect(plain.karate(), name, max_iterations=2)
    assert result.stats["converged"] is False


@pytest.mark.parametrize(
    ("name", "options", "message"),
    [
        ("borgatti_everett", {"convention": "all"}, "all_pairs, within_blocks"),
        ("borgatti_everett", {"starts": 0}, "starts must"),
        ("surprise", {"starts": 1.5}, "starts must"),
        ("layered", {"layers": 35}, "from 1 to 34"),
        ("layered", {"layers": 3, "model": "hub_and_spoke"}, "two layers"),
        ("layered", {"sweeps": 0}, "sweeps must"),
        ("minres", {"tolerance": 0}, "tolerance must"),
        ("rombach", {"alpha": 1.1}, "alpha must"),
        ("rombach", {"beta": float("nan")}, "beta must"),
        ("rombach", {"grid": 1}, "grid must"),
        ("nonlinear_spectral", {"alpha": 30}, "Try p=60"),
        ("low_rank_core", {"beta": 0.1, "fraction": 0.1}, "only one"),
        ("low_rank_core", {"beta": 0.6}, "at most 0.5"),
        ("laplacian_core", {"form": "sign", "fraction": 0.1}, "Leave out"),
        ("borgatti_everett", {"between": 1.5}, "between must"),
        ("borgatti_everett", {"between": 0, "convention": "within_blocks"}, "only one"),
        ("borgatti_everett", {"direction": "in"}, "ignore, sum, keep"),
        ("minres", {"cut": "concentration", "fraction": 0.1}, "only one"),
        ("rich_club", {"draws": -1}, "draws must"),
        ("rich_club", {"draws": 10**9}, "draws must"),
        ("rich_club", {"direction": "sum"}, "ignore, keep"),
        ("rubinov", {"gamma": 0}, "gamma must"),
        ("tiering", {"starts": 0}, "starts must"),
        ("k_core", {"direction": "keep"}, "ignore, sum, in, out"),
        ("k_core", {"fraction": 0}, "fraction must"),
    ],
)
def test_bad_options(name, options, message):
    with pytest.raises(cp.InputError, match=message):
        cp.detect(plain.karate(), name, **options)
