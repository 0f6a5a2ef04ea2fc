import itertools
import math

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

import coreperiphery as cp
from coreperiphery.algorithms.leiden import leiden
from coreperiphery.algorithms.peeling import peel
from coreperiphery.algorithms.sweep import block_edges, likeliest_prefix, split_gain, sweep
from coreperiphery.graph.node_values import labels_at, node_column, positions_of
from coreperiphery.graph.views import directed_view, undirected_view
from coreperiphery.methods.common import cut_scores

networks = st.builds(
    nx.gnp_random_graph, st.integers(2, 25), st.floats(0.1, 0.9), st.integers(0, 10**6)
)


def view(network):
    return undirected_view(cp.as_graph(network), [])


def plain_counts(network, core):
    """Edges and pairs with two, one and no ends in the core."""
    edges, pairs = [0, 0, 0], [0, 0, 0]
    for u, v in itertools.combinations(network, 2):
        block = (u not in core) + (v not in core)
        edges[block] += network.has_edge(u, v)
        pairs[block] += 1
    return edges, pairs


def plain_gain(network, core):
    def log_likelihood(e, v):
        return sum(k * math.log(k / v) for k in (e, v - e) if k)

    edges, pairs = plain_counts(network, core)
    return sum(map(log_likelihood, edges, pairs)) - log_likelihood(sum(edges), sum(pairs))


def test_graph_cannot_be_changed_from_outside():
    graph = cp.as_graph(nx.karate_club_graph())
    with pytest.raises(AttributeError):
        graph.directed = True
    with pytest.raises(ValueError, match="read-only"):
        graph.adjacency.data[0] = 7
    nodes = graph.nodes
    nodes.loc[0, "club"] = "changed"
    assert graph.nodes.loc[0, "club"] == "Mr. Hi"


def test_result_cannot_be_changed_from_outside():
    result = cp.block_model(nx.karate_club_graph())
    nodes, stats = result.nodes, result.stats
    nodes.loc[0, "core"] = False
    stats.clear()
    assert result.nodes.loc[0, "core"]
    assert result.stats


def test_counts_loops_once_and_returns_the_same_network():
    network = nx.Graph()
    network.add_weighted_edges_from([((1, 2), "b", 2.0), ("b", "b", 3.0), ("b", 7, 0.5)])
    network.add_node("alone", colour="red")
    graph = cp.as_graph(network)
    assert (graph.n_nodes, graph.n_edges) == (4, 3)
    assert nx.utils.graphs_equal(graph.to_networkx(), network)
    assert graph.largest_component().nodes.index.tolist() == [(1, 2), "b", 7]


def test_result_columns_do_not_overwrite_the_users():
    graph = cp.generate.two_block(200)
    network = cp.block_model(graph).to_networkx()
    assert [truth for _, truth in network.nodes("input_core")] == graph.nodes["core"].tolist()


def test_projection_counts_shared_groups(tmp_path):
    (tmp_path / "groups.txt").write_text("a b c\nb c\nd\n")
    graph = cp.read(tmp_path / "groups.txt", format="groups")
    members = graph.project().to_networkx()
    assert sorted(members.edges(data="weight")) == [("a", "b", 1), ("a", "c", 1), ("b", "c", 2)]
    assert "d" in members
    assert graph.project("groups").adjacency.data.tolist() == [2, 2]
    with pytest.raises(cp.InputError, match="two-mode"):
        graph.project().project()


def test_views_merge_arcs_and_say_so():
    network = nx.DiGraph()
    network.add_weighted_edges_from([(0, 1, 2), (1, 0, 3), (1, 2, 4), (2, 2, 9)])
    graph, notes = cp.as_graph(network), []
    summed = undirected_view(graph, notes, weighted=True).matrix().toarray()
    assert summed.tolist() == [[0, 5, 0], [5, 0, 4], [0, 4, 0]]
    assert [note.split()[0] for note in notes] == ["Direction", "Loops"]
    assert undirected_view(graph, []).weights.tolist() == [1, 1, 1, 1]
    assert directed_view(graph, [], loops=True).matrix().sum() == 4
    assert directed_view(graph, [], loops=False).matrix().sum() == 3


def test_values_per_node_go_by_label():
    graph = cp.as_graph(pd.DataFrame({"source": ["b", "c"], "target": ["a", "a"]}))
    assert node_column(graph, {"c": 3, "a": 1, "b": 2}, "x").tolist() == [1, 2, 3]
    assert positions_of(graph, ["c", "a"], "x").tolist() == [2, 0]
    assert pd.isna(labels_at(graph, np.array([1, -1]))).tolist() == [False, True]
    with pytest.raises(cp.InputError, match="bare array"):
        node_column(graph, np.arange(3), "x")
    with pytest.raises(cp.InputError, match="no value for 1 node, such as 'b'"):
        node_column(graph, {"a": 1, "c": 3}, "x")


@given(networks, st.randoms(use_true_random=False))
def test_sweep_counts_every_prefix(network, random):
    order = np.array(random.sample(range(len(network)), len(network)))
    csr = view(network)
    swept = np.array(sweep(csr, order))
    for size in range(len(network) + 1):
        core, mask = set(order[:size].tolist()), np.isin(np.arange(len(network)), order[:size])
        edges, _ = plain_counts(network, core)
        assert swept[:, size].tolist() == list(block_edges(csr, mask)) == edges
        assert split_gain(csr, mask) == pytest.approx(plain_gain(network, core), abs=1e-9)


def test_likeliest_prefix_is_the_best_of_all():
    network = nx.Graph(nx.karate_club_graph().edges)
    csr, labels = view(network), np.array(network)
    order = np.argsort(-csr.degrees(), kind="stable")
    gains = [plain_gain(network, set(labels[order[:size]].tolist())) for size in range(35)]
    assert likeliest_prefix(csr, order) == np.argmax(gains) == 5


def test_cut_of_scores():
    star, cycle = cp.as_graph(nx.star_graph(99)), cp.as_graph(nx.cycle_graph(30))
    assert np.flatnonzero(cut_scores(star, np.zeros(100), None)).tolist() == [0]
    assert cut_scores(star, np.zeros(100), 0.29).sum() == 29
    assert not cut_scores(cycle, np.ones(30), None).any()


@given(networks)
def test_peeling_matches_networkx(network):
    core_number, layer = peel(view(network))
    assert dict(enumerate(core_number)) == nx.core_number(network)
    assert dict(enumerate(layer)) == nx.onion_layers(network)


def test_leiden_numbers_communities_by_size():
    network = nx.disjoint_union_all([nx.complete_graph(size) for size in (4, 1, 7)])
    assert leiden(view(network), np.random.default_rng(0)).tolist() == [1] * 4 + [2] + [0] * 7
