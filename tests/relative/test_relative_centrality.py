import networkx as nx
import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

import coreperiphery as cp
from benchmarks.studies.relative_planted import measure
from tests.relative import plain

WORKED = nx.DiGraph()
WORKED.add_nodes_from(range(7))
for source, targets in enumerate([(1, 2), (0, 2), (0, 1), (0, 4), (0, 5), (3, 4), (1, 5)]):
    WORKED.add_edges_from((source, target) for target in targets)


def scores(graph, **options):
    return cp.relative_centrality(graph, **options).nodes["coreness"].to_numpy()


@pytest.mark.parametrize(
    ("steps", "variant", "expected"),
    [
        (1, "n", [1, 6 / 7, 2 / 3, 3 / 7, 2 / 3, 1, 0]),
        (1, "n2", [1, 6 / 7, 2 / 3, 3 / 7, 2 / 3, 2 / 3, 0]),
        (1, "rn", [1, 12 / 13, 42 / 53, 27 / 44, 3 / 4, 1, 0]),
        (2, "n", [1, 6 / 7, 14 / 15, 6 / 13, 6 / 11, 4 / 5, 0]),
        (2, "n2", [1, 6 / 7, 14 / 15, 5 / 13, 1 / 2, 6 / 13, 0]),
        (2, "rn", [1, 270 / 293, 28 / 29, 198 / 287, 30 / 43, 1, 0]),
    ],
)
def test_worked_example(steps, variant, expected):
    nodes = cp.relative_centrality(WORKED, variant=variant, steps=steps).nodes
    walks = {1: [4, 3, 2, 1, 2, 2, 0], 2: [8, 6, 7, 2, 3, 2, 0]}
    assert nodes["centrality"].tolist() == walks[steps]
    # One pass rounds once; the second starts from rounded fractions.
    np.testing.assert_array_max_ulp(nodes["coreness"].to_numpy(), expected, 2 * (variant == "rn"))


@given(plain.digraphs(), st.integers(1, 4), st.integers(1, 4), st.integers(1, 2), st.booleans())
def test_agrees_with_exact_arithmetic(network, steps, hops, passes, incoming):
    neighbors = "incoming" if incoming else "outgoing"
    found = scores(network, steps=steps, hops=hops, passes=passes, neighbors=neighbors)
    expected = plain.meta_rank(network, plain.walk_counts(network, steps), hops, passes, incoming)
    np.testing.assert_allclose(found, expected, rtol=1e-14)


@given(plain.digraphs(), st.sampled_from(["rn", "n2", "degree", "onion"]), st.floats(0.01, 1))
def test_ranks_by_score_then_walks_then_position(network, variant, fraction):
    nodes = cp.relative_centrality(network, variant=variant, steps=2, fraction=fraction).nodes
    walks = plain.walk_counts(network, 2)
    order = sorted(network, key=lambda node: (-nodes["coreness"][node], -walks[node], node))
    assert nodes.sort_values("rank").index.tolist() == order
    assert set(nodes.index[nodes["core"]]) == set(order[: int(fraction * len(order) + 1e-9)])


def test_random_ties_follow_the_seed_and_keep_the_order_of_scores():
    graph = cp.generate.multi_core(400)
    first, again, other = (
        cp.relative_centrality(graph, variant="degree", ties="random", rng=seed).nodes
        for seed in (1, 1, 2)
    )
    assert first["rank"].equals(again["rank"])
    assert not first["rank"].equals(other["rank"])
    assert other.sort_values("rank")["coreness"].is_monotonic_decreasing


def test_large_graphs_are_split_without_changing_the_answer():
    graph = cp.generate.multi_core(60_000)
    one, two = (cp.relative_centrality(graph, steps=6, threads=n).nodes for n in (1, 2))
    pd.testing.assert_frame_equal(one, two, check_exact=True)
    walks = np.ones(graph.n_nodes)
    for _ in range(6):
        walks = graph.adjacency.T @ walks
    np.testing.assert_array_equal(one["centrality"], walks)

    two_hops, arcs = scores(graph, variant="n2", steps=6), graph.adjacency
    for node in range(0, graph.n_nodes, 1999):
        near = walks[(arcs[[node]] + arcs[[node]] @ arcs).indices]
        peers = np.append(near[near > walks[node]], walks[node])
        assert two_hops[node] == pytest.approx(walks[node] / peers.mean())


def test_walk_counts_beyond_any_float_do_not_overflow():
    network = nx.gnp_random_graph(30, 0.5, seed=2, directed=True)
    result = cp.relative_centrality(network, steps=400)
    expected = plain.meta_rank(network, plain.walk_counts(network, 400), 1, 2)
    np.testing.assert_allclose(result.nodes["coreness"], expected, rtol=1e-12)
    assert np.isfinite(result.nodes["centrality"]).all()
    assert "proportional" in result.notes[0]


def test_default_steps_is_the_natural_logarithm_rounded_up():
    steps = [cp.relative_centrality(nx.cycle_graph(n)).stats["steps"] for n in (20, 21)]
    assert steps == [3, 4]


def test_an_undirected_edge_is_two_arcs():
    network = nx.karate_club_graph()
    np.testing.assert_array_equal(scores(network), scores(network.to_directed()))
    np.testing.assert_array_equal(scores(network), scores(network, neighbors="incoming"))


@pytest.mark.parametrize("scale", [1, 2.0**1020, 2.0**-1070])
def test_any_centrality_can_be_the_start(scale):
    start = dict(zip(range(6, -1, -1), [5, 0, 7, 7, 1, 2, 9], strict=True))
    result = cp.relative_centrality(WORKED, centrality={k: v * scale for k, v in start.items()})
    np.testing.assert_allclose(result.nodes["coreness"], plain.meta_rank(WORKED, start, 1, 2))
    assert cp.relative_centrality(WORKED, **result.params).nodes.equals(result.nodes)


def test_a_named_start_is_a_column_or_else_a_baseline():
    network = WORKED.copy()
    expected = plain.meta_rank(network, dict(network.degree), 1, 2)
    np.testing.assert_allclose(scores(network, centrality="degree"), expected)
    nx.set_node_attributes(network, 3, "degree")
    assert scores(network, centrality="degree").tolist() == [1] * 7


def test_baselines_agree_with_networkx():
    network = nx.gnp_random_graph(60, 0.05, seed=4, directed=True)
    widest = max(degree for _, degree in network.out_degree)
    assert min(degree for _, degree in network.out_degree) == 0
    katz = nx.katz_centrality(network, 0.5 / widest, normalized=False, tol=1e-14)
    for options, expected in [
        ({"variant": "degree"}, dict(network.degree)),
        ({"variant": "pagerank"}, nx.pagerank(network, tol=1e-15, max_iter=9999)),
        (
            {"variant": "pagerank", "damping": 0.99},
            nx.pagerank(network, 0.99, tol=1e-15, max_iter=9999),
        ),
        ({"variant": "katz"}, katz),
        ({"variant": "onion"}, nx.onion_layers(network.to_undirected())),
    ]:
        values = [expected[node] for node in network]
        np.testing.assert_allclose(scores(network, **options), values, rtol=1e-9)


def test_a_sink_scores_one_with_a_warning():
    network = nx.DiGraph([*WORKED.edges, (3, "sink")])
    with pytest.warns(cp.CorePeripheryWarning, match="1 sink"):
        result = cp.relative_centrality(network)
    assert result.nodes["coreness"]["sink"] == 1


def test_an_acyclic_graph_runs_out_of_walks_with_a_warning():
    network = nx.balanced_tree(5, 2, nx.DiGraph)
    with pytest.warns(cp.CorePeripheryWarning, match="acyclic.*Lower steps"):
        assert not scores(network).any()
    assert scores(network, steps=1).any()


def test_says_when_the_core_is_empty_or_padded_with_zeros():
    with pytest.warns(cp.CorePeripheryWarning, match="core is empty"):
        assert cp.relative_centrality(WORKED, fraction=0.1).stats["threshold"] is None
    network = nx.DiGraph([(0, 1), (1, 0), *((leaf, 0) for leaf in range(2, 20))])
    with pytest.warns(cp.CorePeripheryWarning, match="18 nodes share the score 0.*let 2"):
        cp.relative_centrality(network)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"variant": "RN"}, "Did you mean 'rn'"),
        ({"steps": 0}, "steps must"),
        ({"hops": 1.5}, "hops must"),
        ({"passes": 0}, "passes must"),
        ({"fraction": 20}, "fraction must"),
        ({"neighbors": 20}, "outgoing, incoming"),
        ({"variant": "degree", "hops": 2}, "hops does not apply"),
        ({"damping": 0.5}, "damping does not apply"),
        ({"variant": "katz", "damping": 1}, "damping must"),
        ({"centrality": "degree", "steps": 2}, "steps does not apply"),
        ({"centrality": "size"}, "no column 'size'"),
        ({"centrality": [1, 1, -2, 1, 1, 1, 1]}, "node 2 has -2"),
        ({"centrality": [1, 1, np.inf, 1, 1, 1, 1]}, "node 2 has inf"),
        ({"centrality": [1, 1, np.nan, 1, 1, 1, 1]}, "no value for 1 node"),
    ],
)
def test_refuses_bad_options(options, message):
    with pytest.raises(cp.InputError, match=message):
        cp.relative_centrality(WORKED, **options)


def test_keeps_both_cores_of_the_block_model_where_global_centralities_do_not():
    graphs = [cp.generate.multi_core(imbalance=0.05, rng=seed) for seed in range(5)]

    def means(variant):
        options = {"variant": variant, "steps": 1}
        rows = [measure(graph, seed, options) for seed, graph in enumerate(graphs)]
        return [np.mean([row[name] for row in rows]) for name in ("balancedness", "auroc")]

    balance, area = means("rn")
    assert balance >= 0.93
    assert area >= 0.99
    assert balance > max(means(name)[0] for name in ("degree", "pagerank"))
