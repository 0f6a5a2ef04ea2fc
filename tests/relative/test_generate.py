import numpy as np
import pytest

import coreperiphery as cp


def core_concentrations(graph):
    nodes = graph.nodes
    selections = (nodes["core"] & (nodes["group"] == group) for group in (0, 1))
    return [cp.metrics.concentration(graph, selection=each) for each in selections]


@pytest.mark.parametrize(("imbalance", "expected"), [(0, [0.45, 0.45]), (0.05, [0.5625, 0.371])])
def test_the_block_model_has_its_expected_concentrations(imbalance, expected):
    graph = cp.generate.multi_core(40_000, imbalance=imbalance)
    np.testing.assert_allclose(core_concentrations(graph), expected, atol=0.015)
    nodes = graph.nodes.assign(arcs=graph.adjacency.sum(axis=1))
    np.testing.assert_allclose(nodes.groupby(["group", "core"])["arcs"].mean(), 20, atol=0.2)
    assert not graph.adjacency.diagonal().any()


def test_equal_clouds_touch_mostly_through_their_peripheries():
    graph = cp.generate.concentric_gaussians(spread=1)
    np.testing.assert_allclose(core_concentrations(graph), 0.78, atol=0.05)
    assert cp.metrics.intra_community_fraction(graph, "group") == pytest.approx(0.89, abs=0.02)
    assert cp.metrics.multi_core_parameters(graph, "group", "core")["holds"]


def test_the_wider_cloud_loses_under_pagerank_but_less_under_relative_centrality():
    graph = cp.generate.concentric_gaussians(spread=2)
    relative, pagerank = (
        cp.metrics.total_balancedness(
            cp.relative_centrality(graph, variant=name), "group", cores="core"
        )
        for name in ("rn", "pagerank")
    )
    assert relative > pagerank + 0.1


@pytest.mark.parametrize("name", ["multi_core", "concentric_gaussians"])
def test_the_seed_decides_and_position_does_not_give_the_truth_away(name):
    first, again, other = (getattr(cp.generate, name)(402, rng=seed) for seed in (1, 1, 2))
    assert first.n_nodes == 402
    assert (first.adjacency != again.adjacency).nnz == 0
    assert (first.adjacency != other.adjacency).nnz > 0
    assert 0.3 < first.nodes["group"].iloc[:200].mean() < 0.7


@pytest.mark.parametrize(
    ("name", "options", "message"),
    [
        ("multi_core", {"imbalance": 0.3}, "imbalance must"),
        ("multi_core", {"n_nodes": 40}, "out-degree can be at most 11.8"),
        ("multi_core", {"block_matrix": np.eye(3)}, "two rows for each community"),
        ("multi_core", {"block_matrix": "1,0/1"}, "square of numbers"),
        ("multi_core", {"block_matrix": 1}, "square of numbers"),
        ("multi_core", {"block_matrix": "1,0/0.5,0.7"}, "Row 1 .* sum to 1"),
        ("multi_core", {"block_matrix": "2,-1/0,1"}, "Row 0 .* no negative"),
        ("multi_core", {"block_matrix": "nan,1/0,1"}, "Row 0"),
        ("multi_core", {"block_matrix": np.eye(2), "imbalance": 0.1}, "only one"),
        ("multi_core", {"proportions": [1, 2]}, "needs 4 numbers"),
        ("multi_core", {"proportions": [1, 1, 1, 1e-9]}, "block empty"),
        ("concentric_gaussians", {"n_nodes": 12}, "out_degree must"),
        ("concentric_gaussians", {"spread": 0}, "spread must"),
    ],
)
def test_refuses_impossible_models(name, options, message):
    with pytest.raises(cp.InputError, match=message):
        getattr(cp.generate, name)(**options)


def test_a_free_block_matrix_gives_its_shares_and_sizes():
    shares = np.random.default_rng(0).dirichlet(np.ones(6), 6)
    graph = cp.generate.multi_core(10_501, block_matrix=shares, proportions=[1, 2, 3, 4, 5, 6])
    blocks = np.eye(6)[2 * graph.nodes["group"] + ~graph.nodes["core"]]
    sizes = blocks.sum(axis=0)
    assert sizes.tolist() == [500, 1000, 1500, 2000, 2500, 3001]
    arcs = blocks.T @ (graph.adjacency @ blocks)
    np.testing.assert_allclose(arcs / sizes[:, None] / 20, shares, atol=0.02)


def test_a_block_matrix_may_be_text():
    typed, listed = (
        cp.generate.multi_core(100, block_matrix=each)
        for each in ("0.9,0.1/0.6, 0.4", [[0.9, 0.1], [0.6, 0.4]])
    )
    assert (typed.adjacency != listed.adjacency).nnz == 0


@pytest.mark.parametrize("name", ["multi_core", "concentric_gaussians"])
def test_proportions_go_core_then_periphery(name):
    nodes = getattr(cp.generate, name)(1000, proportions=[1, 2, 3, 4]).nodes
    assert nodes.groupby(["group", "core"]).size().tolist() == [200, 100, 400, 300]


def test_one_step_keeps_the_balance_of_the_block_model():
    graph = cp.generate.multi_core(imbalance=0.2)
    one, default = (
        cp.metrics.total_balancedness(
            cp.relative_centrality(graph, steps=steps, ties="random"), "group", cores="core"
        )
        for steps in (1, None)
    )
    assert one > default + 0.1
