"""Candidate sets, their scores, and the model that plants overlapping communities."""

import itertools

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

import coreperiphery as cp
from coreperiphery.graph.build import graph_from_pairs
from coreperiphery.methods.dominance import ego
from tests.dominance import plain
from tests.dominance.plain import core_of, graphs, relations, two_mode

families = st.lists(st.sets(st.integers(0, 15), min_size=1), min_size=1, max_size=6)


def assert_same_family(sets, expected):
    assert len(sets) == len(expected)
    assert set(map(frozenset, sets)) == expected


@given(graphs(most_nodes=18))
def test_sets_follow_the_definition(network):
    result = cp.dominance(network)
    core, extended = core_of(result), plain.extended_components(network, core_of(result))
    assert list(cp.candidate_sets(result, kind="extended")) == extended
    assert list(cp.candidate_sets(result, kind="peripheral")) == [each - core for each in extended]
    assert_same_family(cp.candidate_sets(result), plain.candidate_sets(network, core))


@given(graphs())
def test_ego_sets_follow_the_definition(network):
    sets = cp.candidate_sets(cp.dominance(network), kind="ego")
    assert_same_family(sets, plain.ego_sets(network))


def test_ego_sets_do_not_depend_on_the_batches(monkeypatch):
    network = nx.disjoint_union(nx.karate_club_graph(), nx.empty_graph(60))
    monkeypatch.setattr(ego, "_SEARCHES_PER_BATCH", 20)
    sets = cp.candidate_sets(cp.dominance(network), kind="ego")
    assert_same_family(sets, plain.ego_sets(network))


@given(relations())
def test_sets_of_a_relation_hold_members_that_share_groups(matrix):
    graph = two_mode(matrix)
    result, projected = cp.dominance(graph), graph.project().to_networkx()
    core = core_of(result) & set(projected)
    assert cp.candidate_sets(result, kind="extended") == plain.extended_components(projected, core)
    assert_same_family(cp.candidate_sets(result), plain.candidate_sets(projected, core))


def test_sets_are_a_sequence_of_labels():
    network = nx.relabel_nodes(nx.karate_club_graph(), lambda node: divmod(node, 10))
    sets = cp.candidate_sets(cp.dominance(network))
    second = {divmod(node, 10) for node in (14, 15, 18, 20, 22, 23, 26, 29, 32, 33)}
    assert (len(sets), sets[1], sets[-1], list(sets[1:])) == (2, second, second, [second])
    assert second in sets
    assert repr(sets) == "<2 sets of nodes>"
    with pytest.raises(IndexError):
        sets[2]


def test_a_component_in_every_set_is_stored_once():
    n = 30_000  # a ring, with a strip of triangles along it and a leaf on each node
    ring, after = np.arange(n), (np.arange(n) + 1) % n
    sources = np.concatenate([ring, ring, after, n + ring, ring])
    targets = np.concatenate([after, n + ring, n + ring, n + after, 2 * n + ring])
    keep = np.arange(5 * n) != 4 * n - 1  # cut the outer ring open, so that it unravels
    result = cp.dominance(graph_from_pairs(3 * n, sources[keep], targets[keep], directed=False))
    sets = cp.candidate_sets(result)
    assert (len(sets), len(sets[n // 2])) == (n, 2 * n + 1)
    assert sets._blocks.nnz + sets._unions.nnz < 10 * n


def test_sets_need_a_dominance_result():
    with pytest.raises(cp.InputError, match="needs a result of dominance"):
        cp.candidate_sets(nx.karate_club_graph())
    with pytest.raises(cp.InputError, match="Did you mean 'extended'"):
        cp.candidate_sets(cp.dominance(nx.path_graph(3)), kind="extend")
    with pytest.raises(cp.InputError, match="one-mode"):
        cp.candidate_sets(cp.dominance(two_mode(np.eye(2))), kind="ego")


@given(families, families)
def test_best_match_follows_the_definition(detected, truth):
    scores = cp.metrics.best_match([*detected, set()], [set(), *truth])
    both = plain.best_matches(truth, detected), plain.best_matches(detected, truth)
    np.testing.assert_allclose(scores, [*both, np.mean(both, axis=0)])


def test_best_match_scores_compact_sets_as_written_out_ones():
    graph = cp.generate.affiliation(600)
    sets, truth = cp.candidate_sets(cp.dominance(graph)), graph.nodes["communities"].str.split()
    for pair, written in (
        ((sets, truth), (list(sets), truth)),
        ((truth, sets), (truth, list(sets))),
    ):
        pd.testing.assert_frame_equal(cp.metrics.best_match(*pair), cp.metrics.best_match(*written))


@pytest.mark.parametrize(
    "truth",
    [
        [["a", "b", "b"], ["b", (1, 2)]],
        pd.Series(["x", ["x", "y"], "y", None], index=["a", "b", (1, 2), "c"]),
        pd.Series(["x", "x", "y", "y"], index=["a", "b", "b", (1, 2)]),
    ],
)
def test_best_match_takes_communities_in_any_form(truth):
    assert (cp.metrics.best_match([{"a", "b"}, {"b", (1, 2)}], truth) == 1).all(axis=None)


@pytest.mark.parametrize(
    ("truth", "message"),
    [
        ([], "nothing to score"),
        ([{"1", "2"}], "same type of label"),
        ("communities.txt", "read_groups"),
        ([1, 2], "list of sets"),
        ({0: {1, 2}}, "could be read two ways"),
    ],
)
def test_best_match_refuses_what_it_cannot_score(truth, message):
    with pytest.raises(cp.InputError, match=message):
        cp.metrics.best_match([{1, 2}], truth)


def test_best_match_takes_a_partition_as_a_dict():
    assert (cp.metrics.best_match([{1, 2}, {3}], {1: "x", 2: "x", 3: "y"}) == 1).all(axis=None)


def test_affiliation_joins_pairs_with_the_stated_chances():
    groups = [range(200), range(100, 300)]
    graph = cp.generate.affiliation(400, groups=groups, probability=[0.5, 0.2], background=0.1)
    matrix = graph.adjacency.toarray()
    for a, b in itertools.combinations_with_replacement(range(4), 2):
        shared = [p for p, blocks in ((0.5, {0, 1}), (0.2, {1, 2})) if {a, b} <= blocks]
        expected = 1 - np.prod(1 - np.array(shared)) if shared else 0.1
        edges = matrix[100 * a : 100 * a + 100, 100 * b : 100 * b + 100].sum()
        assert edges / (100 * (100 - (a == b))) == pytest.approx(expected, abs=0.025)
    assert graph.nodes.loc[[0, 100, 200, 300], "communities"].tolist() == ["0", "0 1", "1", ""]


def test_affiliation_is_seeded():
    first, again, other = (cp.generate.affiliation(rng=seed).adjacency for seed in (1, 1, 2))
    assert (first != again).nnz == 0 < (first != other).nnz


def test_overlaps_end_in_the_core():
    graph = cp.generate.affiliation(3000, groups=300, probability=0.9)
    core = (
        cp.dominance(graph).nodes["core"].groupby(graph.nodes["memberships"].clip(upper=2)).mean()
    )
    assert core[1] < 0.05 < 0.98 < core[2]


@pytest.mark.parametrize(
    "options",
    [
        {"groups": [{0, 5000}]},
        {"groups": 0},
        {"group_size": 5000},
        {"probability": 2},
        {"probability": [0.5, 0.5]},
        {"background": -1},
    ],
)
def test_affiliation_refuses_bad_options(options):
    with pytest.raises(cp.InputError, match=next(iter(options))):
        cp.generate.affiliation(**options)


@pytest.mark.parametrize("seed", range(3))
def test_the_share_of_communities_inside_a_set(seed):
    graph = cp.generate.affiliation(200, groups=25, probability=0.8, rng=seed)
    names = graph.nodes["communities"].str.split().explode().dropna()
    truth = [set(members.index) for _, members in names.groupby(names)]
    sets = cp.candidate_sets(cp.dominance(graph))
    expected = sum(any(known <= each for each in sets) for known in truth) / len(truth)
    assert 0 < expected < 1
    assert cp.metrics.share_contained(sets, [*truth, set()]) == pytest.approx(expected)
