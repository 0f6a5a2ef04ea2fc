"""Each solver's pass over the pairs, against full matrices and finite differences."""

import itertools

import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.optimize import linprog

from coreperiphery._runtime import Notes
from coreperiphery.geometry.coordinates import Coordinates
from coreperiphery.geometry.distance import Distance
from coreperiphery.geometry.forest import build_forest
from coreperiphery.methods.spatial.classes import has_finite_scores
from coreperiphery.methods.spatial.exact import BlockSolver, ExactSolver
from coreperiphery.methods.spatial.partners import Accuracy
from coreperiphery.methods.spatial.tree import TreeSolver
from tests.spatial import plain

SPACES = {
    "line": lambda n, rng: rng.random((n, 1)),
    "plane": lambda n, rng: 50 * rng.random((n, 2)),
    "cube": lambda n, rng: rng.random((n, 3)),
    "globe": plain.globe,
    "towns": lambda n, rng: rng.random((12, 2))[rng.integers(12, size=n)],
    "towns on the globe": lambda n, rng: plain.globe(12, rng)[rng.integers(12, size=n)],
}


def case(space, n, epsilon, min_distance=None):
    """A distance, its full matrix, and scores that include a few hubs."""
    rng = np.random.default_rng(n)
    points, geographic = SPACES[space](n, rng), "globe" in space
    distance = Distance.of(Coordinates(points, geographic), np.arange(n))
    distance = distance.floored(min_distance, Notes())
    name = "great_circle" if geographic else "euclidean"
    matrix = plain.distances(points, name, distance.min_distance or 0)
    theta = plain.scores_for(matrix, epsilon, rng, mean_degree=min(6, n / 4))
    theta[::100] += 3
    return distance, matrix, theta


def tree(distance, matrix, theta, epsilon, accuracy):
    degrees = plain.probabilities(theta, epsilon, matrix).sum(axis=1)
    solver = TreeSolver(distance, degrees, 0.0, Accuracy(*accuracy), None)
    solver.adapt(theta[solver.order], epsilon)
    return solver, theta[solver.order], matrix[np.ix_(solver.order, solver.order)]


@pytest.mark.parametrize("space", SPACES)
@pytest.mark.parametrize(("n", "epsilon"), [(2, 1.0), (17, -1.5), (300, 2.5)])
def test_exact_solvers_match_full_matrices(space, n, epsilon):
    distance, matrix, theta = case(space, n, epsilon)
    expected = plain.sums(theta, epsilon, matrix / 3)
    for solver in ExactSolver(distance, np.log(3), None), BlockSolver(distance, n, np.log(3), None):
        for ours, theirs in zip(solver.sums(theta, epsilon), expected, strict=True):
            np.testing.assert_allclose(ours, theirs, rtol=1e-9)


def test_exact_solver_survives_extreme_odds():
    distance, matrix, _ = case("plane", 1100, 2.0)
    theta = np.random.default_rng(0).uniform(-500, 500, 1100)
    ours = ExactSolver(distance, 0.0, None).sums(theta, 2.0)
    for found, expected in zip(ours, plain.sums(theta, 2.0, matrix), strict=True):
        np.testing.assert_allclose(found, expected, rtol=1e-10, atol=1e-12)


@pytest.mark.parametrize("space", SPACES)
@pytest.mark.parametrize("epsilon", [-1.0, 2.0])
def test_tree_gradient_is_that_of_its_objective(space, epsilon):
    solver, theta, _ = tree(*case(space, 1200, epsilon), epsilon, (2.0, 0.2))
    sums, h = solver.sums(theta, epsilon), 1e-5

    def slope(direction, change):
        ends = [solver.sums(theta + s * direction, epsilon + s * change) for s in (h, -h)]
        return (ends[0].log_partition - ends[1].log_partition) / (2 * h)

    assert slope(0, 1) == pytest.approx(-sums.log_length, rel=1e-7)
    for node in (0, 5, 600, 1199):
        assert slope(np.arange(1200) == node, 0) == pytest.approx(sums.means[node], abs=1e-6)
    direction = np.random.default_rng(1).random(1200)
    assert slope(direction, 0) == pytest.approx(direction @ sums.means, rel=1e-8)


@pytest.mark.parametrize(
    ("space", "min_distance"), [*((space, None) for space in SPACES), ("plane", 12.0)]
)
def test_tree_approaches_the_exact_sums(space, min_distance):
    inputs, errors = case(space, 1300, 2.0, min_distance), []
    for accuracy in (2.0, 0.2), (4.0, 0.05):
        solver, theta, matrix = tree(*inputs, 2.0, accuracy)
        total, _, means, _ = plain.sums(theta, 2.0, matrix)
        sums = solver.sums(theta, 2.0)
        assert sums.log_partition == pytest.approx(total, rel=2e-3)
        errors.append(np.abs(sums.means / means - 1))
        checked = solver.degree_errors(theta, 2.0, sums.means, np.random.default_rng(0))
        assert np.abs(np.abs(checked)[:, None] - errors[-1]).min(axis=1).max() < 1e-9
    assert 1e-9 < errors[0].max() < 0.02
    assert errors[1].mean() < errors[0].mean() / 3


def test_nodes_at_one_position_are_not_summed_pair_by_pair():
    n = 20_000
    points = np.repeat([[0.0, 0.0], [1.0, 0.0]], n // 2, axis=0)
    distance = Distance.of(Coordinates(points, False), np.arange(n)).floored(None, Notes())
    solver = TreeSolver(distance, np.ones(n), 0.0, Accuracy(2.0, 0.2), None)
    solver.adapt(np.full(n, -4.0), 1.0)
    assert sum(len(partners.cells) for partners in solver._partners) < n
    odds = np.exp(-8) / np.array([0.5, 1])
    expected = odds / (1 + odds) @ [n / 2 - 1, n / 2]
    np.testing.assert_allclose(solver.sums(np.full(n, -4.0), 1.0).means, expected, rtol=1e-3)


@given(st.integers(1, 2500), st.integers(1, 16), st.sampled_from([2, 10, 10**9]))
def test_cells_partition_and_enclose_their_points(n, leaf_size, grid):
    rng = np.random.default_rng(n)
    points = rng.integers(grid, size=(n, 3)) / grid
    forest = build_forest(points, leaf_size, None, rng.zipf(2.5, n))
    assert sorted(forest.order) == list(range(n))
    np.testing.assert_array_equal(forest.points, points[forest.order])
    start, stop, child = forest.spans.T
    leaves, inner = np.flatnonzero(child == 0), np.flatnonzero(child)
    assert (stop - start)[leaves].max() <= leaf_size
    assert [*sorted(start[leaves]), n] == [0, *sorted(stop[leaves])]
    np.testing.assert_array_equal(start[inner], start[child[inner]])
    np.testing.assert_array_equal(stop[inner], stop[child[inner] + 1])
    for cell in rng.integers(len(start), size=10):
        offsets = forest.points[start[cell] : stop[cell]] - forest.balls[cell, :3]
        assert np.linalg.norm(offsets, axis=1).max() == pytest.approx(forest.balls[cell, 3])


def test_finite_scores_exist_exactly_inside_the_degree_polytope():
    """The oracle looks for probabilities strictly between 0 and 1 that give the degrees."""
    sequences = {tuple(sorted(d for _, d in g.degree)) for g in nx.graph_atlas_g()[3:]}
    for degrees in (np.array(sequence) for sequence in sequences if sequence[0] > 0):
        pairs = np.array(list(itertools.combinations(range(len(degrees)), 2)))
        incidence = (pairs[:, :, None] == np.arange(len(degrees))).any(axis=1).T
        found = linprog(np.zeros(len(pairs)), A_eq=incidence, b_eq=degrees, bounds=(0.01, 0.99))
        assert has_finite_scores(degrees) == found.success, degrees
