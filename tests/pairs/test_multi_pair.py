import networkx as nx
import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

import coreperiphery as cp
from coreperiphery.algorithms import switching
from coreperiphery.graph.views import undirected_view
from coreperiphery.methods.pairs import search
from tests.pairs import plain

NULLS = ("degrees", "erdos_renyi")


def division(result):
    return result.nodes["group"].to_numpy(), result.nodes["core"].to_numpy()


@given(
    st.integers(0, 10**6),
    st.integers(2, 30),
    st.sampled_from(NULLS),
    st.booleans(),
    st.sampled_from([0.5, 1.0, 2.0]),
)
def test_objective_and_table_follow_the_definition(seed, n_nodes, null, weighted, resolution):
    matrix = plain.random_matrix(seed, n_nodes, 0.2, weighted=weighted)
    result = cp.multi_pair(matrix, null=null, resolution=resolution, starts=2, rng=seed)
    (group, core), excess = division(result), plain.excess(matrix, null, resolution)
    table = result.tables["pairs"]
    assert result.stats["objective"] == pytest.approx(plain.quality(excess, group, core))
    assert table["size"].is_monotonic_decreasing
    for row in table.itertuples():
        members = group == row.group
        inner, outer = members & core, members & ~core
        assert (row.size, row.core_size) == (members.sum(), inner.sum())
        assert row.quality == pytest.approx(plain.quality(excess, group, inner))
        assert (row.core_size > 0) == (row.size > 1)
        for density, block in [
            (row.core_density, matrix[inner][:, inner][np.triu_indices(inner.sum(), 1)]),
            (row.between_density, matrix[inner][:, outer]),
            (row.periphery_density, matrix[outer][:, outer][np.triu_indices(outer.sum(), 1)]),
        ]:
            assert density == pytest.approx(block.mean() if block.size else np.nan, nan_ok=True)


@pytest.mark.parametrize("null", NULLS)
@pytest.mark.parametrize("seed", range(10))
def test_reaches_the_optimum_of_small_graphs(null, seed):
    matrix = plain.random_matrix(seed, 7, 0.45, weighted=seed % 2)
    best = plain.best_quality(plain.excess(matrix, null))
    assert cp.multi_pair(matrix, null=null).stats["objective"] == pytest.approx(best)


@given(st.integers(0, 10**6), st.sampled_from(NULLS))
def test_switching_ends_where_no_single_move_helps(seed, null):
    matrix, generator = (
        plain.random_matrix(seed, 20, 0.2, weighted=True),
        np.random.default_rng(seed),
    )
    problem = switching.PairProblem.of(
        undirected_view(cp.as_graph(matrix), [], weighted=True), null
    )
    start = generator.integers(10, size=20, dtype=np.int32)
    labels, excess = switching.switch(problem, start, generator), plain.excess(matrix, null)
    reached = plain.quality(excess, labels // 2, labels % 2 == 1)
    assert problem.quality(labels) == pytest.approx(reached)
    assert reached >= plain.quality(excess, start // 2, start % 2 == 1)
    assert plain.best_single_move(excess, labels // 2, labels % 2 == 1) <= reached + 1e-5


def test_short_kernel_calls_give_the_same_answer(monkeypatch):
    graph = cp.generate.pairs(400)
    whole = cp.multi_pair(graph, starts=1)
    monkeypatch.setattr(switching, "_NODES_PER_CALL", 37)
    pd.testing.assert_frame_equal(cp.multi_pair(graph, starts=1).nodes, whole.nodes)


@pytest.mark.parametrize("n_nodes", [1, 3_999, 4_001, 10_007])
def test_every_node_is_visited_once(n_nodes):
    order = switching._visiting_order(n_nodes, np.random.default_rng(0))
    np.testing.assert_array_equal(np.sort(order), np.arange(n_nodes))


@pytest.mark.parametrize(("null", "cpnets_best"), [("degrees", 0.4590), ("erdos_renyi", 0.5767)])
def test_karate(null, cpnets_best):
    result = cp.multi_pair(nx.karate_club_graph(), null=null, weighted=False)
    assert result.stats["objective"] >= cpnets_best


@pytest.mark.parametrize(("null", "cpnets"), [("degrees", 0.439), ("erdos_renyi", 0.7128)])
def test_political_blogs(data, null, cpnets):
    network = cp.read(data / "polblogs" / "polblogs.gml").to_networkx().to_undirected()
    network.remove_nodes_from(list(nx.isolates(network)))
    assert cp.multi_pair(network, null=null, weighted=False).stats["objective"] >= cpnets


@pytest.mark.parametrize("null", NULLS)
def test_finds_planted_groups(null):
    graph = cp.generate.pairs(600)
    found = cp.multi_pair(graph, null=null).nodes
    assert cp.metrics.adjusted_rand_index(graph.nodes["group"], found["group"]) > 0.9
    assert found["core"][graph.nodes["core"]].mean() > 0.95


@pytest.mark.parametrize("seed", range(8))
def test_a_tie_between_the_roles_makes_the_hubs_core(seed):
    network = nx.complete_multipartite_graph(1, 1, 1, 1, 1, 45)
    assert cp.multi_pair(network, rng=seed).nodes.query("core").index.tolist() == [0, 1, 2, 3, 4]


@pytest.mark.parametrize("null", NULLS)
def test_isolated_nodes_are_in_no_pair(null):
    network = nx.disjoint_union_all([nx.empty_graph(2), nx.star_graph(3), nx.star_graph(5)])
    result = cp.multi_pair(network, null=null)
    assert result.nodes["group"].tolist() == [2, 3, *[1] * 4, *[0] * 6]
    assert result.nodes.query("core").index.tolist() == [2, 6]
    assert result.stats["pairs"] == 2


def test_flags_a_bipartite_pair():
    split = nx.complete_multipartite_graph(1, 1, 1, 9)
    result = cp.multi_pair(nx.disjoint_union(split, nx.complete_bipartite_graph(3, 7)))
    assert result.tables["pairs"]["bipartite_like"].tolist() == [False, True]
    assert "Bipartite-like: 1 of 2 pairs" in result.notes[0]


@pytest.mark.parametrize("scale", [1e-200, 1e200])
def test_the_unit_of_the_weights_does_not_matter(scale):
    matrix = plain.random_matrix(0, 40, 0.15, weighted=True)
    pd.testing.assert_frame_equal(cp.multi_pair(matrix * scale).nodes, cp.multi_pair(matrix).nodes)


def test_a_higher_resolution_gives_more_pairs():
    graph = cp.generate.pairs(400)
    assert cp.multi_pair(graph, resolution=4).stats["pairs"] > cp.multi_pair(graph).stats["pairs"]


@pytest.mark.parametrize("option", [{"null": "config"}, {"starts": 0}, {"resolution": 0}])
def test_refuses_bad_options(option):
    with pytest.raises(cp.InputError, match=next(iter(option))):
        cp.multi_pair(nx.star_graph(4), **option)


def test_the_last_shaking_improves_on_the_best_start(monkeypatch):
    reached, shaken = [], search._shaken

    def recorded(problem, labels, generator):
        labels = shaken(problem, labels, generator)
        reached.append(problem.quality(labels))
        return labels

    monkeypatch.setattr(search, "_shaken", recorded)
    result = cp.multi_pair(nx.gnm_random_graph(150, 600, seed=0), starts=2, threads=1)
    assert result.stats["objective"] > max(reached[:2]) + 1e-4
