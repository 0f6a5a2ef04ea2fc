import itertools
from collections import Counter

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

import coreperiphery as cp
from coreperiphery.algorithms import swaps
from coreperiphery.inference.null_graphs import NULLS, null_graph

both_kinds = pytest.mark.parametrize("directed", [False, True])


def random_graph(seed, n_nodes, density, directed):
    """With weights and loops."""
    generator = np.random.default_rng(seed)
    matrix = generator.uniform(1, 2, (n_nodes,) * 2) * (generator.random((n_nodes,) * 2) < density)
    matrix = matrix if directed else np.triu(matrix) + np.triu(matrix, 1).T
    return cp.as_graph(matrix, directed=directed)


def dense_draws(graph, null, count):
    generator = np.random.default_rng(0)
    return [null_graph(graph, null, generator).adjacency.toarray() for _ in range(count)]


def all_graphs(n_nodes, n_edges, directed):
    pairs = (itertools.permutations if directed else itertools.combinations)(range(n_nodes), 2)
    for edges in itertools.combinations(pairs, n_edges):
        matrix = np.zeros((n_nodes, n_nodes))
        matrix[tuple(zip(*edges, strict=True))] = 1
        yield matrix if directed else matrix + matrix.T


def assert_uniform(draws, possible):
    counts = Counter(matrix.tobytes() for matrix in draws)
    assert counts.keys() == {matrix.tobytes() for matrix in possible}
    assert stats.chisquare(list(counts.values())).pvalue > 0.001


@pytest.mark.parametrize("null", NULLS)
@given(st.integers(0, 10**6), st.integers(1, 25), st.floats(0, 1), st.booleans())
def test_what_each_null_keeps(null, seed, n_nodes, density, directed):
    graph = random_graph(seed, n_nodes, density, directed)
    drawn = null_graph(graph, null, np.random.default_rng(seed))
    before, after = graph.adjacency.toarray(), drawn.adjacency.toarray()
    assert (drawn.directed, drawn.weighted) == (directed, graph.weighted)
    assert directed or (after == after.T).all()
    assert np.isin(after[after > 0], before).all()
    if not (directed and null == "configuration"):
        np.testing.assert_array_equal(after.diagonal(), before.diagonal())
    if null in ("erdos_renyi", "degrees"):
        np.testing.assert_array_equal(np.sort(after, None), np.sort(before, None))
    for axis in (0, 1):
        gained = np.count_nonzero(after, axis) - np.count_nonzero(before, axis)
        assert null != "degrees" or not gained.any()
        assert null != "configuration" or (gained <= 0).all()


@pytest.mark.parametrize("null", NULLS)
def test_keeps_labels_and_attributes_and_follows_the_seed(null):
    graph = cp.as_graph(nx.relabel_nodes(nx.karate_club_graph(), {0: ("a", 1), 1: "b"}))
    first, again, other = (null_graph(graph, null, np.random.default_rng(s)) for s in (1, 1, 2))
    pd.testing.assert_frame_equal(first.nodes, graph.nodes)
    assert (first.adjacency != again.adjacency).nnz == 0
    assert (first.adjacency != other.adjacency).nnz > 0


@pytest.mark.parametrize(("directed", "n_nodes"), [(False, 4), (True, 3)])
def test_erdos_renyi_is_uniform(directed, n_nodes):
    possible = list(all_graphs(n_nodes, 3, directed))
    graph = cp.as_graph(possible[0], directed=directed)
    assert_uniform(dense_draws(graph, "erdos_renyi", 600), possible)


@pytest.mark.parametrize(
    "network",
    [
        nx.Graph([(0, 1), (0, 2), (0, 3), (1, 2), (1, 4), (3, 5)]),
        nx.complement(nx.path_graph(6)),
        nx.Graph([(0, 1), (2, 3)]),
        nx.DiGraph([(0, 1), (0, 2), (1, 2), (2, 3), (3, 0)]),
        nx.complement(nx.cycle_graph(4, nx.DiGraph)),
    ],
    ids=["sparse", "dense", "two edges", "directed", "directed and dense"],
)
def test_swaps_are_uniform_over_the_graphs_with_these_degrees(network):
    graph = cp.as_graph(network)
    matrix = graph.adjacency.toarray()
    possible = [
        other
        for other in all_graphs(graph.n_nodes, graph.n_edges, graph.directed)
        if (other.sum(0) == matrix.sum(0)).all() and (other.sum(1) == matrix.sum(1)).all()
    ]
    assert len(possible) > 2
    assert_uniform(dense_draws(graph, "degrees", 1000), possible)


@both_kinds
def test_the_swap_kernel_matches_a_set_of_edges(directed):
    edges = [list(edge) for edge in nx.gnm_random_graph(20, 80, seed=0, directed=directed).edges]
    ends, table = np.array(edges, dtype=np.int32), np.full(128, -1)  # crowded, so that keys collide
    partners = np.random.default_rng(0).integers(160, size=3000)
    swaps._fill(table, ends, directed)
    swaps._swap(table, ends, directed, 0, partners)

    key = tuple if directed else frozenset
    for step, partner in enumerate(partners):
        edge, other, side = edges[step % 80], edges[partner // 2], 1 if directed else partner % 2
        (a, b), c, d = edge, other[1 - side], other[side]
        if a != d and c != b and not {key((a, d)), key((c, b))} & set(map(key, edges)):
            edge[1], other[side] = d, b
    assert ends.tolist() == edges


@pytest.mark.parametrize(
    "network",
    [
        nx.barabasi_albert_graph(150, 12, seed=0),
        nx.disjoint_union(nx.complete_graph(40), nx.complete_graph(40)),
        nx.disjoint_union(nx.complete_graph(25), nx.cycle_graph(60)),
    ],
    ids=["hubs", "two cliques", "clique and ring"],
)
def test_swaps_forget_the_start(network, monkeypatch):
    graph = cp.as_graph(network)

    def edges_kept():
        return [(drawn * graph.adjacency).sum() for drawn in dense_draws(graph, "degrees", 30)]

    usual = edges_kept()
    monkeypatch.setattr(swaps, "_SWEEPS", 40)
    assert stats.ttest_ind(usual, edges_kept()).pvalue > 0.001


@both_kinds
def test_chung_lu_joins_each_pair_with_its_probability(directed):
    network = nx.Graph(nx.karate_club_graph().edges)
    graph = cp.as_graph(nx.DiGraph(network.edges) if directed else network)
    matrix = graph.adjacency.toarray()
    expected = np.minimum(np.outer(matrix.sum(1), matrix.sum(0)) / matrix.sum(), 1)
    np.fill_diagonal(expected, 0)
    counts = np.sum(dense_draws(graph, "chung_lu", 1000), axis=0)
    low, high = stats.binom.interval(1 - 1e-6, 1000, expected)
    assert ((low <= counts) & (counts <= high)).all()
    assert counts.sum() == pytest.approx(1000 * expected.sum(), rel=0.015)


@both_kinds
def test_configuration_loses_as_many_edges_as_that_of_networkx(directed):
    network = nx.barabasi_albert_graph(60, 4, seed=0)
    if directed:
        network = nx.DiGraph(network.edges)
        degrees = [[d for _, d in view] for view in (network.in_degree, network.out_degree)]
        theirs = [
            nx.directed_configuration_model(*degrees, nx.DiGraph, s).size() for s in range(100)
        ]
    else:
        draws = [
            nx.configuration_model([d for _, d in network.degree], nx.Graph, s) for s in range(100)
        ]
        theirs = [drawn.size() - nx.number_of_selfloops(drawn) for drawn in draws]
    ours = [
        m.sum() / (2 - directed) for m in dense_draws(cp.as_graph(network), "configuration", 100)
    ]
    assert stats.ttest_ind(ours, theirs).pvalue > 0.001
