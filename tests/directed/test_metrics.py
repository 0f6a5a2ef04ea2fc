import itertools
import math
from collections import Counter

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

import coreperiphery as cp
from coreperiphery import metrics

MEASURES = [
    metrics.adjusted_rand_index,
    metrics.normalized_mutual_information,
    metrics.variation_of_information,
    metrics.purity,
]


def entropy(values):
    return -sum(n / len(values) * math.log(n / len(values)) for n in Counter(values).values())


def pairs_together(values):
    return sum(a == b for a, b in itertools.combinations(values, 2))


@given(st.lists(st.tuples(st.integers(0, 3), st.sampled_from("abc")), max_size=30))
def test_match_their_definitions(more):
    both = [(0, "a"), (0, "b"), (1, "b"), *more]
    truth, found = zip(*both, strict=True)
    first, second = pairs_together(truth), pairs_together(found)
    chance = first * second / math.comb(len(both), 2)
    information = entropy(truth) + entropy(found) - entropy(both)
    expected = [
        (pairs_together(both) - chance) / ((first + second) / 2 - chance),
        2 * information / (entropy(truth) + entropy(found)),
        entropy(both) - information,
        sum(max(both.count((t, f)) for t in truth) for f in set(found)) / len(both),
    ]
    assert [measure(truth, found) for measure in MEASURES] == pytest.approx(expected, abs=1e-12)


@pytest.mark.parametrize("groups", [[7], [1, 1, 1], [1, 2, 3], [1, "1", (1, 2), (1, 2)]])
def test_a_partition_agrees_with_itself(groups):
    assert [measure(groups, groups) for measure in MEASURES] == pytest.approx([1, 1, 0, 1])


@pytest.mark.parametrize("measure", MEASURES)
def test_series_and_dicts_are_matched_by_label(measure):
    truth = {"a": 0, ("b", 1): 0, 3: 1, "d": 1, "e": 2}
    found = pd.Series({"e": "y", "d": "y", 3: "x", "a": "z", ("b", 1): "x"}, dtype="category")
    assert measure(truth, found) == pytest.approx(measure([0, 0, 1, 1, 2], list("zxxyy")))
    assert measure(truth, found.iloc[:3]) == pytest.approx(measure([2, 1, 1], list("yyx")))
    assert measure(found.iloc[:3], truth) == pytest.approx(measure(list("yyx"), [2, 1, 1]))


@pytest.mark.parametrize(
    ("truth", "found", "message"),
    [
        ([0, 1], [0, 1, 1], "2 values and found has 3"),
        ([], [], "empty"),
        ([0, None], [0, 1], "truth has no group for 1 node"),
        (np.eye(2), [0, 1], "one group for each node"),
        ("role", "role", "one group for each node"),
        ([{0, 1}, {2}], [0, 1], "not a list or set"),
        ({1: 0, 2: 0}, {"1": 0, "2": 1}, "lacks 2 nodes"),
        (pd.Series([0, 1], ["a", "a"]), {"a": 0}, "'a' twice"),
    ],
)
def test_bad_partitions(truth, found, message):
    with pytest.raises(cp.InputError, match=message):
        metrics.purity(truth, found)


def test_the_confusion_table_agrees_with_pandas():
    rng = np.random.default_rng(0)
    truth, found = pd.Series(rng.choice(list("cab"), 200)), pd.Series(rng.integers(5, size=200))
    table = cp.metrics.confusion_table(truth, found.iloc[:49:-1])
    expected = pd.crosstab(truth.rename("truth")[50:], found.rename("found")[50:])
    pd.testing.assert_frame_equal(table, expected)


def test_the_confusion_table_keeps_roles_in_order_and_takes_any_names():
    roles = pd.Series(pd.Categorical(["in", "out", "in"], ["out", "core", "in"]))
    table = cp.metrics.confusion_table(roles, [(1, 2), "x", "x"])
    assert (table.index.tolist(), table.columns.tolist()) == (["out", "core", "in"], [(1, 2), "x"])
    assert table.to_numpy().tolist() == [[0, 1], [0, 0], [1, 1]]
    with pytest.raises(cp.InputError, match="too large"):
        cp.metrics.confusion_table(range(10_000), range(10_000))


def test_parts_by_role_agree_with_networkx():
    graph = cp.generate.directed_blocks(80, p1=0.06, p2=0.01, loops=False)
    result, arcs = cp.bow_tie(graph), graph.to_networkx()
    network, role = arcs.to_undirected(), result.nodes["role"]
    table = cp.metrics.describe_parts(result, by="role")  # the result's column, not the graph's
    assert table.index.tolist() == ["whole", *role.cat.categories]
    assert (table["nodes"] > 0).sum() > 4
    for name, row in table.iterrows():
        part = list(role.index if name == "whole" else role.index[role == name])
        own = network.subgraph(part)
        assert row.iloc[:3].tolist() == [len(part), own.size(), nx.cut_size(network, part)]
        by_node = [network.degree(part), own.degree, nx.clustering(network, part)]
        by_node += [nx.clustering(own), arcs.in_degree(part), arcs.out_degree(part)]
        means = [pd.Series(dict(each), dtype=float).mean() for each in by_node]
        np.testing.assert_allclose(row.iloc[3:], means)


def test_parts_by_values():
    result = cp.k_core(nx.karate_club_graph())
    table = cp.metrics.describe_parts(result, by="club")
    assert table["edges"].to_dict() == {"whole": 78, "Mr. Hi": 35, "Officer": 32}
    assert "mean_in_degree" not in table
    with pytest.raises(cp.InputError, match="named 'whole'"):
        cp.metrics.describe_parts(result, by=["whole"] * 34)
    with pytest.raises(cp.InputError, match="role"):
        cp.metrics.describe_parts(result, by="role")


@pytest.mark.parametrize(
    ("n", "k", "copied"), [(1, 1, 0), (9, 1, 0), (2, 50, 0), (60, 4, 0.5), (200_000, 2, 0.9)]
)
def test_the_adjusted_rand_index_is_that_of_scikit_learn(n, k, copied):
    from sklearn.metrics import adjusted_rand_score

    rng = np.random.default_rng(n)
    truth, other = rng.integers(k, size=(2, n))
    for found in (np.where(rng.random(n) < copied, truth, other), np.arange(n), 0 * truth):
        expected = adjusted_rand_score(truth, found)
        assert cp.metrics.adjusted_rand_index(truth, found) == pytest.approx(expected, abs=1e-12)
