"""Describing and drawing a result."""

import io

import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from matplotlib.figure import Figure

import coreperiphery as cp
from coreperiphery.algorithms.paths import betweenness
from coreperiphery.graph.build import graph_from_pairs
from coreperiphery.graph.views import undirected_view
from tests.dominance.plain import core_of, graphs, two_mode


def between(graph, sources, seed=0, threads=None):
    csr = undirected_view(cp.as_graph(graph), [])
    return betweenness(csr, sources, np.random.default_rng(seed), threads, False)


@given(graphs())
def test_the_table_agrees_with_networkx(network):
    result = cp.dominance(network)
    table, core = cp.metrics.describe_parts(result, [{0, 1}, {1, 99}]), core_of(result)
    for name, part in (("whole", set(network)), ("core", core), ("periphery", set(network) - core)):
        own = network.subgraph(part)
        sums = [
            2 * own.size() + nx.cut_size(network, part),
            2 * own.size(),
            sum(nx.clustering(network, list(part)).values()),
            sum(nx.clustering(own).values()),
            *map(len, (part - {0, 1}, part & {0}, part & {1})),
        ]
        means = [total / len(part) if part else np.nan for total in sums]
        counts = [len(part), own.size(), nx.cut_size(network, part)]
        np.testing.assert_allclose(table.loc[name], counts + means)


@given(graphs())
def test_betweenness_from_every_source_is_exact(network):
    expected = nx.betweenness_centrality(network, normalized=False)
    np.testing.assert_allclose(between(network, 100), list(expected.values()), atol=1e-12)


def test_sampled_betweenness_is_unbiased():
    graph = cp.as_graph(nx.karate_club_graph())
    samples = np.array([between(graph, 8, seed) for seed in range(400)])
    standard_error = samples.std(axis=0) / np.sqrt(len(samples))
    assert (abs(samples.mean(axis=0) - between(graph, 34)) <= 4 * standard_error).all()


def test_betweenness_survives_more_paths_than_a_float_can_count():
    hubs = np.repeat(3 * np.arange(1_200), 2)  # a chain of squares: each one doubles the paths
    sides = hubs + np.tile([1, 2], 1_200)
    chain = graph_from_pairs(3_601, np.append(hubs, hubs + 3), np.tile(sides, 2), directed=False)
    one, two = (between(chain, 3_601, threads=threads) for threads in (1, 2))
    assert one[1_800] == pytest.approx(1_800**2 + 1)
    np.testing.assert_array_equal(one, two)


@given(graphs(most_nodes=9))
def test_path_share_is_the_mean_over_all_shortest_paths(network):
    result = cp.dominance(network)
    core = core_of(result)
    by_degree = set(sorted(network, key=lambda node: -network.degree(node))[: len(core)])
    pairs = [(u, v) for u in network for v in nx.node_connected_component(network, u) - {u}]
    paths = [list(nx.all_shortest_paths(network, *pair)) for pair in pairs]
    shares = cp.metrics.shortest_path_share(result)
    for name, chosen in (("core", core), ("degree", by_degree)):
        expected = [np.isin(each, list(chosen)).mean() for each in paths]
        assert shares[name] == pytest.approx(np.mean(expected))
    assert shares["random"] == len(core) / len(network)


def test_descriptions_refuse_the_wrong_input():
    with pytest.raises(cp.InputError, match="shortest_path_share needs"):
        cp.metrics.shortest_path_share(nx.path_graph(3))
    with pytest.raises(cp.InputError, match="no node of the graph"):
        cp.metrics.describe_parts(cp.dominance(nx.path_graph(3)), [{"0", "1"}])


def drawn(plot, network, **options):
    ax = Figure().subplots()
    assert plot(cp.dominance(network), ax=ax, **options) is ax
    ax.figure.savefig(io.BytesIO(), dpi=30)
    return ax


def test_the_scatter_shows_degree_and_betweenness_by_part():
    network = nx.karate_club_graph()
    core, periphery = drawn(cp.plot.degree_betweenness, network).collections
    assert (len(core.get_offsets()), len(periphery.get_offsets())) == (16, 18)
    top = max(core.get_offsets().tolist(), key=lambda point: point[1])
    assert top == pytest.approx([16, nx.betweenness_centrality(network, normalized=False)[0]])
    assert "from 5 sources" in drawn(cp.plot.degree_betweenness, network, sources=5).get_ylabel()


def test_a_component_is_drawn_with_its_core_neighbours():
    network = nx.relabel_nodes(nx.karate_club_graph(), {16: "$x^$"})
    group = cp.dominance(network).nodes["group"][4]
    ax = drawn(cp.plot.peripheral_component, network, group=group)
    assert {text.get_text() for text in ax.texts} == {"0", "4", "5", "6", "10", r"\$x^\$"}
    assert "5 nodes and 1 core neighbour" in ax.get_title()
    with pytest.raises(cp.InputError, match="from 0 to 10"):
        drawn(cp.plot.peripheral_component, network, group=11)


@pytest.mark.parametrize(
    ("network", "words"),
    [
        (nx.cycle_graph(5), "no peripheral component"),
        (nx.path_graph(2), "1 node and 1 core neighbour"),
        (nx.wheel_graph(500), "200 shown"),
        (two_mode(np.ones((3, 2))), "2 nodes and 2 groups"),
    ],
)
def test_both_figures_cope_with_odd_results(network, words):
    assert drawn(cp.plot.degree_betweenness, network).collections
    ax = drawn(cp.plot.peripheral_component, network)
    assert words in " ".join([ax.get_title(), *(text.get_text() for text in ax.texts)])
