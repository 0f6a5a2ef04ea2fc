"""Hill climbing, MaxLike and Gibbs sampling against likelihoods summed pair by pair."""

import itertools

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.special import softmax

from coreperiphery.blockmodel.directed.arcs import arcs_of
from coreperiphery.blockmodel.directed.designs import DESIGNS, resolve_design
from coreperiphery.blockmodel.directed.moves import Partition, posterior
from coreperiphery.blockmodel.directed.roles import name_clusters
from coreperiphery.methods.directed import max_like
from tests.directed import plain

L = DESIGNS["L"]
designs = st.sampled_from([*DESIGNS.values(), resolve_design("11/10")])
seeds = st.integers(0, 10**6)


@given(seeds, st.integers(2, 20), st.sampled_from([0.05, 0.5, 1.0]), designs)
def test_fit_is_the_sum_over_pairs(seed, n, density, design):
    adjacency, arcs, labels = plain.random_case(seed, n, density, design)
    fit = Partition(arcs, design, labels).fit
    assert fit.densities == pytest.approx(plain.densities(adjacency, design.matrix, labels))
    expected = plain.log_likelihood(adjacency, design.matrix, labels)
    assert fit.log_likelihood == pytest.approx(expected)


@given(seeds)
def test_reversing_the_arcs_mirrors_the_roles_of_the_l(seed):
    adjacency, arcs, labels = plain.random_case(seed, 15, 0.3, L)
    reversed_arcs = arcs_of(plain.graph_of(adjacency.T), [])
    assert Partition(arcs, L, labels).fit == Partition(reversed_arcs, L, 3 - labels).fit


@pytest.mark.parametrize("design", DESIGNS.values(), ids=DESIGNS)
def test_a_climb_gives_each_node_its_likeliest_role(design):
    adjacency, arcs, labels = plain.random_case(1, 31, 0.3, design)
    partition = Partition(arcs, design, labels)
    for order in np.random.default_rng(2).permuted(np.tile(np.arange(31), (4, 1)), axis=1):
        expected = plain.climb(adjacency, design.matrix, labels, order)
        assert partition.climb(order) == (expected != labels).any()
        np.testing.assert_array_equal(partition.labels, expected)
        labels = expected


@given(seeds, designs)
def test_counts_stay_true_as_nodes_move(seed, design):
    _, arcs, labels = plain.random_case(seed, 25, 0.2, design)
    partition = Partition(arcs, design, labels)
    partition.climb(np.arange(25))
    posterior(partition, np.random.default_rng(seed), 3, False)
    recounted = Partition(arcs, design, partition.labels)
    assert partition.fit == recounted.fit
    np.testing.assert_array_equal(partition.inside, recounted.inside)


def test_conditional_probabilities():
    adjacency, arcs, labels = plain.random_case(3, 30, 0.3, L)
    partition = Partition(arcs, L, labels)
    partition.climb(np.arange(30))
    at = plain.densities(adjacency, L.matrix, partition.labels)
    scores = [
        plain.role_likelihoods(adjacency, L.matrix, partition.labels, i, at) for i in range(30)
    ]
    np.testing.assert_allclose(partition.conditional(), softmax(scores, axis=1))


@pytest.mark.parametrize("learn_sizes", [False, True])
@pytest.mark.slow
def test_gibbs_finds_the_exact_posterior(learn_sizes):
    # So weak a pattern often has p1 < p2 in a free draw, where swapping the two would be off.
    adjacency = np.array(
        [[0, 1, 0, 0, 0], [0, 1, 0, 1, 0], [0, 1, 1, 1, 0], [0, 0, 0, 0, 1], [1, 0, 0, 0, 0]]
    )
    partition = Partition(arcs_of(plain.graph_of(adjacency), []), L, np.zeros(5))
    found = posterior(partition, np.random.default_rng(0), 60_000, learn_sizes)
    np.testing.assert_allclose(found, plain.posterior(adjacency, L.matrix, learn_sizes), atol=0.01)


@pytest.mark.parametrize("design", DESIGNS.values(), ids=DESIGNS)
def test_each_move_of_a_pass_is_the_best_left(design):
    adjacency, arcs, labels = plain.random_case(4, 14, 0.3, design)
    moves = max_like.run_pass(Partition(arcs, design, labels))
    assert sorted(moves.nodes) == list(range(14))
    for step, (node, role, merit) in enumerate(zip(*moves, strict=True)):
        best = max(
            plain.merit(adjacency, design.matrix, plain.with_role(labels, other, new))
            for other, new in itertools.product(moves.nodes[step:], range(len(design.roles)))
            if new != labels[other]
        )
        labels = plain.with_role(labels, node, role)
        assert merit == pytest.approx(best, abs=1e-9)
        assert merit == pytest.approx(plain.merit(adjacency, design.matrix, labels), abs=1e-9)


@pytest.mark.parametrize("density", [0.005, 0.03, 0.5])
def test_the_tree_knows_the_largest_gain_over_many_runs(density, monkeypatch):
    monkeypatch.setattr(max_like, "split_rows", lambda _: [(0, 7), (7, 200), (200, 350)])
    _, arcs, labels = plain.random_case(5, 350, density, L)
    moves = max_like.run_pass(Partition(arcs, L, labels))
    assert sorted(moves.nodes) == list(range(350))
    for step, (node, role) in enumerate(zip(moves.nodes, moves.roles, strict=True)):
        inside, left = Partition(arcs, L, labels).inside, moves.nodes[step:]
        gains = inside[:, role] - inside[:, labels[node]]
        assert gains[node] == gains[left[labels[left] == labels[node]]].max()
        labels = plain.with_role(labels, node, role)


@given(seeds, designs)
def test_max_like_ends_upright_where_no_move_helps(seed, design):
    adjacency, arcs, labels = plain.random_case(seed, 12, 0.3, design)
    optimum = max_like.max_like(arcs, design, labels, 100)
    reached = plain.merit(adjacency, design.matrix, optimum.labels)
    assert optimum.converged
    assert reached > 0
    for node, role in itertools.product(range(12), range(len(design.roles))):
        moved = plain.with_role(optimum.labels, node, role)
        assert plain.merit(adjacency, design.matrix, moved) <= reached + 1e-9


@given(seeds, designs)
def test_naming_takes_the_likeliest_names_that_are_not_inverted(seed, design):
    adjacency, arcs, clusters = plain.random_case(seed, 16, 0.4, design)
    namings = itertools.permutations(range(len(design.roles)))
    best = max(plain.merit(adjacency, design.matrix, np.array(each)[clusters]) for each in namings)
    named = name_clusters(arcs, design, clusters)
    assert plain.merit(adjacency, design.matrix, named) == pytest.approx(best, abs=1e-9)
