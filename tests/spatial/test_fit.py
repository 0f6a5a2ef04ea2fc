"""What a fit returns, with every kernel and solver."""

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from scipy.spatial.distance import cdist

import coreperiphery as cp
from tests.spatial import plain


def manhattan(first, second):
    return cdist(first, second, "cityblock")


def case(name):
    """A graph, the options that choose the kernel, and the kernel as a full matrix."""
    rng = np.random.default_rng(3)
    points = rng.random((70, {"line": 1, "five dimensions": 5}.get(name, 2)))
    options, matrix = {"coords": points}, plain.distances(points)
    if name == "great_circle":
        points = plain.globe(70, rng)
        options, matrix = {"coords": points, "kernel": name}, plain.distances(points, name)
    elif name == "rank":
        points = np.round(points * 8)  # ties, and nodes at one position
        options, matrix = {"coords": points, "kernel": name}, plain.ranks(points)
    elif name == "function":
        options["kernel"], matrix = manhattan, manhattan(points, points) + np.eye(70)
    elif name == "matrix":
        options = {"kernel": pd.DataFrame(matrix).iloc[::-1, rng.permutation(70)]}
    elif name == "floor":
        options["min_distance"], matrix = 0.2, plain.distances(points, floor=0.2)
    elif name == "none":
        options["kernel"], matrix = name, np.ones((70, 70))
    return plain.planted(matrix, 1.5, rng), options, matrix


KERNELS = [
    "plane",
    "line",
    "five dimensions",
    "great_circle",
    "rank",
    "function",
    "matrix",
    "floor",
]


@pytest.mark.parametrize("name", [*KERNELS, "none"])
def test_the_fit_is_the_maximum_of_the_likelihood(name):
    graph, options, matrix = case(name)
    result, adjacency = cp.spatial(graph, **options), graph.adjacency.toarray()
    theta, stats = result.nodes["coreness"].to_numpy(), result.stats
    epsilon = stats["epsilon"] or 0.0
    p = plain.probabilities(theta, epsilon, matrix)
    assert stats["converged"]
    np.testing.assert_allclose(p.sum(axis=1), adjacency.sum(axis=1), rtol=1e-7)
    np.testing.assert_allclose(result.nodes["expected_degree"], p.sum(axis=1), rtol=1e-9)
    assert ((p - adjacency) * np.log(matrix)).sum() == pytest.approx(0, abs=1e-3)
    likelihood = plain.log_likelihood(adjacency, theta, epsilon, matrix)
    assert stats["log_likelihood"] == pytest.approx(likelihood, rel=1e-10)
    pairs = np.argwhere(np.ones_like(p))
    np.testing.assert_allclose(cp.edge_probability(result, pairs), p.ravel(), rtol=1e-9)
    if name != "none":
        error = plain.exponent_standard_error(theta, epsilon, matrix)
        assert stats["epsilon_standard_error"] == pytest.approx(error, rel=1e-4)
        length = np.exp(np.log(matrix[adjacency > 0]).mean())
        assert stats["geometric_mean_edge_length"] == pytest.approx(length)
        assert cp.metrics.geometric_mean_edge_length(graph, **options) == pytest.approx(length)


@pytest.mark.parametrize("name", [name for name in KERNELS if name != "function"])
def test_a_loaded_result_repeats_and_samples(name, tmp_path):
    graph, options, _ = case(name)
    result = cp.spatial(graph, jitter=0.01, rng=4, **options)
    cp.save(result, tmp_path / "fit")
    loaded = cp.load(tmp_path / "fit")
    assert cp.spatial(loaded.graph, **loaded.params).stats == result.stats
    first, second = (cp.generate.spatial(each, rng=2).adjacency for each in (result, loaded))
    assert (first != second).nnz == 0


def test_a_stored_function_cannot_be_sampled(tmp_path):
    graph, options, _ = case("function")
    cp.save(cp.spatial(graph, **options), tmp_path / "fit")
    with pytest.raises(cp.InputError, match="manhattan"):
        cp.generate.spatial(cp.load(tmp_path / "fit"))


@pytest.mark.parametrize("factor", [1e-200, 1000.0, 1e200])
def test_the_unit_of_length_only_shifts_the_scores(factor):
    graph, options, _ = case("plane")
    base, scaled = (
        cp.spatial(graph, **options),
        cp.spatial(graph, coords=factor * options["coords"]),
    )
    epsilon = base.stats["epsilon"]
    assert scaled.stats["epsilon"] == pytest.approx(epsilon)
    assert scaled.stats["log_likelihood"] == pytest.approx(base.stats["log_likelihood"])
    shift = scaled.nodes["coreness"] - base.nodes["coreness"]
    np.testing.assert_allclose(shift, epsilon / 2 * np.log(factor), rtol=1e-6)


def test_a_fixed_exponent_of_zero_is_the_model_without_a_kernel():
    graph, options, _ = case("plane")
    fixed, bare = cp.spatial(graph, epsilon=0, **options), cp.spatial(graph)
    np.testing.assert_allclose(fixed.nodes["coreness"], bare.nodes["coreness"], atol=1e-7)
    assert (fixed.stats["epsilon"], fixed.stats["epsilon_standard_error"]) == (0, None)
    assert bare.stats["solver"] == "degree_classes"
    assert "no kernel is used" in bare.notes[0]


@pytest.mark.parametrize("epsilon", [-1.0, 2.0])
@pytest.mark.slow
def test_the_tree_recovers_a_planted_model(epsilon):
    graph = cp.generate.spatial_two_block(10_000, epsilon=epsilon)
    result, truth = cp.spatial(graph), graph.nodes
    assert (result.stats["solver"], result.stats["converged"]) == ("tree", True)
    assert result.stats["epsilon"] == pytest.approx(epsilon, abs=0.05)
    assert 0 < result.stats["degree_error_rms"] < result.stats["degree_error_max"] < 0.02
    medians = result.nodes["coreness"].groupby(truth["core"]).median()
    assert medians[True] - medians[False] == pytest.approx(1, abs=0.1)


@pytest.mark.parametrize(
    "options", [{"solver": "tree"}, {"solver": "exact"}, {"kernel": "rank", "tolerance": 0.1}]
)
def test_threads_do_not_change_a_bit(options):
    graph = cp.generate.spatial_two_block(1500)
    one, three = (cp.spatial(graph, threads=threads, **options) for threads in (1, 3))
    pd.testing.assert_frame_equal(one.nodes, three.nodes, check_exact=True)
    assert one.stats == three.stats


def test_the_self_check_warns_of_a_loose_tree():
    graph = cp.generate.spatial_two_block(5000, epsilon=2.5)
    with pytest.warns(cp.CorePeripheryWarning, match="Raise separation"):
        cp.spatial(graph, separation=1.01, far_odds=0.5)


def test_isolated_nodes_are_left_out_and_need_no_coordinates():
    graph, options, _ = case("plane")
    network = graph.to_networkx()
    network.add_nodes_from(["a", "b"])
    result = cp.spatial(network, coords=dict(enumerate(options["coords"])))
    assert result.stats == cp.spatial(graph, **options).stats
    assert result.nodes.loc["a"].tolist() == [-np.inf, False, 0]
    assert cp.edge_probability(result, [("a", 0), ("a", "b")]).tolist() == [0, 0]
    sample = cp.generate.spatial(result)
    assert sample.nodes.index.tolist() == list(network)
    assert sample.adjacency[[70, 71]].nnz == 0


def test_ranks_count_isolated_nodes():
    graph, options, _ = case("plane")
    network, points = graph.to_networkx(), np.vstack([options["coords"], [[0.5, 0.5]] * 3])
    network.add_nodes_from([70, 71, 72])
    ranked = cp.spatial(network, coords=points, kernel="rank")
    given = cp.spatial(network, kernel=plain.ranks(points))
    assert ranked.stats["epsilon"] == given.stats["epsilon"]


def test_shared_positions_get_half_the_smallest_distance():
    graph, options, _ = case("plane")
    points = np.round(options["coords"] * 4)
    with pytest.warns(cp.CorePeripheryWarning, match=r"nodes share \d+ positions.* 0.5 apart"):
        result = cp.spatial(graph, coords=points)
    assert result.stats["min_distance"] == 0.5
    given = cp.spatial(graph, kernel=plain.distances(points, floor=0.5))
    assert result.stats["epsilon"] == pytest.approx(given.stats["epsilon"])
    jittered = [cp.spatial(graph, coords=points, jitter=0.2, rng=rng).stats for rng in (0, 0, 1)]
    assert jittered[0] == jittered[1] != jittered[2]
    assert jittered[0]["min_distance"] is None


@pytest.mark.parametrize("options", [{"coords": np.ones((34, 2))}, {"kernel": np.ones((34, 34))}])
def test_equal_distances_leave_no_kernel(options):
    with pytest.warns(cp.CorePeripheryWarning, match="equally far apart"):
        assert cp.spatial(nx.karate_club_graph(), **options).stats["kernel"] == "none"


@pytest.mark.parametrize("options", [{"kernel": "none"}, {"solver": "exact"}, {"solver": "tree"}])
@pytest.mark.parametrize("network", [nx.star_graph(9), nx.wheel_graph(10), nx.complete_graph(10)])
def test_degrees_that_decide_pairs_need_a_ridge(network, options):
    options = {"coords": np.random.default_rng(0).random((10, 2)), **options}
    with pytest.warns(cp.CorePeripheryWarning, match="no finite optimum"):
        result = cp.spatial(network, **options)
    assert not result.stats["converged"]
    assert np.isfinite(result.nodes["coreness"]).all()
    assert cp.spatial(network, ridge=0.01, **options).stats["converged"]


def test_the_ridge_is_the_stated_penalty():
    graph, options, matrix = case("plane")
    result, adjacency = cp.spatial(graph, ridge=0.5, **options), graph.adjacency.toarray()
    theta, stats = result.nodes["coreness"].to_numpy(), result.stats
    centered = theta - stats["epsilon"] / 2 * np.log(stats["geometric_mean_edge_length"])
    shortfall = adjacency.sum(axis=1) - result.nodes["expected_degree"]
    np.testing.assert_allclose(shortfall, 0.5 * centered, atol=1e-6)
    likelihood = plain.log_likelihood(adjacency, theta, stats["epsilon"], matrix)
    assert stats["log_likelihood"] == pytest.approx(likelihood)


@pytest.mark.parametrize("solver", ["exact", "tree"])
def test_edges_decided_by_distance_leave_the_exponent_open(solver):
    lattice = nx.grid_2d_graph(10, 10)
    towns = nx.disjoint_union(nx.gnp_random_graph(40, 0.3, 1), nx.gnp_random_graph(40, 0.3, 2))
    for network, options in (
        (lattice, {"coords": {node: node for node in lattice}}),
        (towns, {"coords": np.repeat([0.0, 1.0], 40), "min_distance": 1e-5}),
    ):
        with pytest.warns(cp.CorePeripheryWarning, match="does not settle"):
            stats = cp.spatial(network, solver=solver, **options).stats
        assert (stats["converged"], stats["epsilon_standard_error"]) == (False, None)
        assert cp.spatial(network, solver=solver, ridge=0.01, **options).stats["converged"]


def test_the_tree_copes_with_a_remote_node_or_refuses():
    graph, options, _ = case("plane")
    options["coords"][0] = 1e12
    exact, tree = (cp.spatial(graph, solver=s, epsilon=20, **options) for s in ("exact", "tree"))
    assert tree.stats["log_likelihood"] == pytest.approx(exact.stats["log_likelihood"], rel=1e-4)
    graph = cp.generate.spatial_two_block(1000)
    points = graph.nodes[["x", "y"]].to_numpy(copy=True)
    points[0] = 1e100
    with pytest.raises(cp.InputError, match="misplaced node"):
        cp.spatial(graph, solver="tree", coords=points)


def test_stopping_early_is_reported():
    graph, options, _ = case("plane")
    with pytest.warns(cp.CorePeripheryWarning, match="stopped after 1 iteration"):
        assert not cp.spatial(graph, max_iterations=1, **options).stats["converged"]


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"kernel": "euclidian"}, "Did you mean 'euclidean'"),
        ({"kernel": "rank", "solver": "tree"}, "solver='exact'"),
        ({"kernel": "euclidean", "coords": None}, "needs coordinates"),
        ({"kernel": np.ones((70, 3))}, "square"),
        ({"kernel": np.zeros((70, 70))}, "above 0"),
        ({"kernel": 1 + np.tri(70)}, "symmetric"),
        ({"kernel": lambda a, b: cdist(a, b) + a[:, :1]}, "symmetric"),
        ({"kernel": lambda a, b: -cdist(a, b)}, "above 0"),
        ({"kernel": lambda a, b: np.ones(len(a))}, "one value for each pair"),
        ({"epsilon": np.nan}, "epsilon"),
        ({"separation": 1}, "separation"),
        ({"min_distance": 0}, "min_distance"),
    ],
)
def test_bad_options(options, message):
    graph, good, _ = case("plane")
    with pytest.raises(cp.InputError, match=message):
        cp.spatial(graph, **good | options)


def test_edge_probability_checks_its_input():
    result = cp.spatial(nx.cycle_graph("abcde"))
    table = pd.DataFrame({"source": ["a"], "target": ["c"]})
    assert cp.edge_probability(result, table) == pytest.approx([0.5])
    assert len(cp.edge_probability(result, [])) == 0
    with pytest.raises(cp.InputError, match="'z'"):
        cp.edge_probability(result, [("a", "z")])
    with pytest.raises(cp.InputError, match="For one pair"):
        cp.edge_probability(result, ("a", "b"))
    with pytest.raises(cp.InputError, match="needs a result of spatial"):
        cp.edge_probability(cp.k_core(result.graph), [("a", "b")])
