"""The sampler joins each pair independently, with the model's probability."""

import numpy as np
import pandas as pd
import pytest

import coreperiphery as cp
from coreperiphery.generate import _spatial_edges
from tests.spatial import plain


def case(name, n):
    """Coordinates, options, and the kernel as a full matrix."""
    rng = np.random.default_rng(1)
    points = plain.globe(n, rng) if "globe" in name else 7 * rng.random((n, 2))
    kernel = "great_circle" if "globe" in name else "euclidean"
    options = {"epsilon": -1.5 if "long edges" in name else 2.0, "kernel": kernel}
    if name == "no kernel":
        return None, {}, np.ones((n, n))
    if name == "towns":
        points, options["min_distance"] = np.round(points / 3), 0.5
    if name == "five dimensions":
        points = rng.random((n, 5))
    return points, options, plain.distances(points, kernel, options.get("min_distance", 0))


def tally(name, n, draws):
    """How often each pair was drawn, its probability and kernel, and each sample's size."""
    points, options, matrix = case(name, n)
    epsilon = options.get("epsilon", 0)
    theta = plain.scores_for(matrix, epsilon, np.random.default_rng(2), spread=0.8)
    counts, sizes = np.zeros((n, n)), []
    for seed in range(draws):
        graph = cp.generate.spatial(theta, points, rng=seed, threads=1, **options)
        counts[graph.adjacency.nonzero()] += 1
        sizes.append(graph.n_edges)
    assert not counts.diagonal().any()
    np.testing.assert_array_equal(counts, counts.T)
    upper = np.triu_indices(n, 1)
    p = plain.probabilities(theta, epsilon, matrix)
    return counts[upper], p[upper], matrix[upper], np.array(sizes)


@pytest.mark.parametrize(
    "name", ["plane", "globe", "no kernel", "towns", "globe with long edges", "five dimensions"]
)
@pytest.mark.slow
def test_every_pair_has_its_probability(name):
    draws = 500
    counts, p, _, sizes = tally(name, 200, draws)
    z = ((counts - draws * p) / np.sqrt(draws * p * (1 - p)))[draws * p * (1 - p) > 5]
    assert len(z) > 5000
    assert abs(z.mean()) < 4 / np.sqrt(len(z))
    assert z.std() == pytest.approx(1, abs=0.03)
    assert np.abs(z).max() < 6
    spread = np.sqrt((p * (1 - p)).sum())
    assert sizes.mean() == pytest.approx(p.sum(), abs=4 * spread / np.sqrt(draws))
    assert sizes.std() == pytest.approx(spread, rel=0.12)


@pytest.mark.parametrize("name", ["plane", "globe", "no kernel"])
def test_rare_pairs_and_pairs_across_trees_have_their_probability(name):
    draws = 60
    counts, p, _, _ = tally(name, 1300, draws)
    bins = np.digitize(p, 10.0 ** np.arange(-3.5, 0, 0.5))
    observed, mean, variance = (
        np.bincount(bins, values) for values in (counts, draws * p, draws * p * (1 - p))
    )
    assert (np.abs(observed - mean) <= 4 * np.sqrt(variance)).all()


def test_the_seed_alone_decides_the_sample():
    graphs = [
        cp.generate.spatial_two_block(20_000, rng=rng, threads=threads).adjacency
        for rng, threads in ((0, 1), (0, 3), (1, 1))
    ]
    assert (graphs[0] != graphs[1]).nnz == 0
    assert (graphs[0] != graphs[2]).nnz > 0
    assert (graphs[0] != graphs[0].T).nnz == 0


def test_certain_and_impossible_edges():
    points = np.random.default_rng(0).random((400, 2))
    theta = np.repeat([400, -np.inf], [300, 100])
    assert cp.generate.spatial(theta, points, epsilon=2).n_edges == 300 * 299 // 2
    assert cp.generate.spatial(np.full(400, -400), points, epsilon=2).n_edges == 0
    assert cp.generate.spatial(np.full(400, -np.inf), points, epsilon=2).n_edges == 0
    assert cp.generate.spatial([0.0]).n_nodes == 1


def test_too_many_edges_are_refused(monkeypatch):
    monkeypatch.setattr(_spatial_edges, "_MAX_EDGES", 100_000)
    with pytest.raises(cp.InputError, match="too many to hold"):
        cp.generate.spatial(np.zeros(1000))


def test_a_sample_can_be_fitted_without_options():
    points, options, matrix = case("globe", 500)
    theta = plain.scores_for(matrix, 2.0, np.random.default_rng(0))
    graph = cp.generate.spatial(theta, points, **options)
    named = pd.DataFrame(points[:, ::-1], columns=["lng", "lat"], index=np.arange(500)[::-1])
    assert (cp.generate.spatial(theta, named, epsilon=2).adjacency != graph.adjacency).nnz == 0
    stats = cp.spatial(graph).stats
    assert stats["kernel"] == "great_circle"
    assert stats["epsilon"] == pytest.approx(2, abs=0.15)


def test_samples_of_a_fit_keep_nodes_edges_and_lengths():
    graph = cp.generate.spatial_two_block(3000)
    result = cp.spatial(graph, solver="tree")
    sample = cp.generate.spatial(result, rng=1)
    pd.testing.assert_frame_equal(sample.nodes, graph.nodes)
    assert sample.n_edges == pytest.approx(graph.n_edges, rel=0.03)
    length = result.stats["geometric_mean_edge_length"]
    assert cp.metrics.geometric_mean_edge_length(sample) == pytest.approx(length, rel=0.04)
    with pytest.raises(cp.InputError, match="brings its own"):
        cp.generate.spatial(result, epsilon=1)


@pytest.mark.parametrize("epsilon", [-1, 0, 2, 5])
def test_the_planted_graph_has_its_mean_degree(epsilon):
    graph = cp.generate.spatial_two_block(5000, epsilon=epsilon, mean_degree=8)
    assert 2 * graph.n_edges / 5000 == pytest.approx(8, rel=0.03)
    assert graph.nodes["core"].sum() == 250


@pytest.mark.parametrize(("n_nodes", "score"), [(1000, -3.77), (10_000, -5.13), (100_000, -6.43)])
def test_the_planted_scores_are_those_of_jia_and_benson(n_nodes, score):
    theta = cp.generate.spatial_two_block(n_nodes).nodes["coreness"]
    assert (theta.min(), theta.max()) == pytest.approx((score, score + 1), abs=0.02)


@pytest.mark.parametrize(
    ("arguments", "options", "message"),
    [
        (([0, np.nan],), {}, r"theta\[1\] is nan"),
        (([[0, 1]],), {}, "one score for each node"),
        (("scores",), {}, "array of scores"),
        (([0, 0], np.eye(2)), {}, "Give epsilon"),
        (([0, 0],), {"epsilon": 2}, "no effect"),
        (([0, 0],), {"epsilon": 2, "kernel": "rank"}, "needs coords"),
        (([0, 0], np.eye(3)), {"epsilon": 2}, "one row for each"),
        (([0, 0], [[0, 1], [np.nan, 1]]), {"epsilon": 2}, "missing"),
    ],
)
def test_bad_input(arguments, options, message):
    with pytest.raises(cp.InputError, match=message):
        cp.generate.spatial(*arguments, **options)
