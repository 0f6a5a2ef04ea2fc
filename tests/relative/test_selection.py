import itertools

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from sklearn.metrics import roc_auc_score

import coreperiphery as cp
from coreperiphery.metrics.prefixes import Prefixes
from tests.relative import plain
from tests.relative.test_relative_centrality import WORKED

metrics = cp.metrics


def members(labels):
    return [set(np.flatnonzero(labels == label).tolist()) for label in np.unique(labels)]


def test_concentration_of_the_worked_example():
    assert metrics.concentration(WORKED, selection={0, 1, 2}) == 0.5
    assert metrics.concentration(nx.karate_club_graph(), selection={0, 1, 2}) == 0


@given(plain.digraphs(), st.integers(0, 99))
def test_every_prefix_agrees_with_the_definitions(network, seed):
    rng, n = np.random.default_rng(seed), len(network)
    labels, order, graph = rng.integers(0, 3, n), rng.permutation(n), cp.as_graph(network)
    cores = rng.random(n) < 0.5
    cores[np.unique(labels, return_index=True)[1]] = True
    groups = members(labels)
    group_cores = [{node for node in group if cores[node]} for group in groups]
    expected, one_by_one = [], []
    for length in range(1, n + 1):
        top = set(order[:length].tolist())
        expected.append(
            [
                plain.balancedness(top, group_cores),
                plain.preservation_ratio(top, groups),
                plain.intra_community_fraction(network, top, groups),
                plain.concentration(network, top),
            ]
        )
        one_by_one.append(
            [
                metrics.balancedness(graph, labels, cores=cores, selection=top),
                metrics.preservation_ratio(graph, labels, selection=top),
                metrics.intra_community_fraction(graph, labels, selection=top),
                metrics.concentration(graph, selection=top),
            ]
        )
    np.testing.assert_allclose(one_by_one, expected)
    prefixes = Prefixes(graph, order, labels, cores)
    names = ("balancedness", "preservation_ratio", "intra_community_fraction", "concentration")
    curves = [getattr(prefixes, name)(np.arange(1, n + 1)) for name in names]
    np.testing.assert_allclose(np.transpose(curves), expected)
    total = metrics.total_balancedness(graph, labels, cores=cores, scores=-np.argsort(order))
    assert total == pytest.approx(np.mean(expected, axis=0)[0])


def test_core_prioritization_is_the_area_under_the_roc_curve():
    graph = cp.generate.multi_core(400)
    result = cp.relative_centrality(graph, variant="degree")
    expected = roc_auc_score(graph.nodes["core"], result.nodes["coreness"])
    assert metrics.core_prioritization(result, "core") == pytest.approx(expected)


def test_alpha_and_beta_agree_with_the_definition():
    network = nx.gnp_random_graph(45, 0.3, seed=1, directed=True)
    labels, core = np.arange(45) % 3, set(range(18))
    groups = members(labels)

    def share(sources, targets):
        sent = plain.arcs_between(network, sources, network)
        return plain.arcs_between(network, sources, targets) / sent

    gaps = [
        plain.concentration(network, group & core) - plain.concentration(network, group - core)
        for group in groups
    ]
    ratios = [share(a & core, b & core) / share(a, b) for a, b in itertools.permutations(groups, 2)]
    assert metrics.multi_core_parameters(network, labels, core) == {
        "alpha": pytest.approx(min(gaps)),
        "beta": pytest.approx(max(ratios)),
        "cohesive": False,
        "holds": False,
    }


def test_separate_communities_have_a_beta_of_zero():
    network = nx.disjoint_union(WORKED, WORKED)
    found = metrics.multi_core_parameters(network, [0] * 7 + [1] * 7, {0, 1, 2, 7, 8, 9})
    assert found == {"alpha": 0.5 + 3 / 8, "beta": 0, "cohesive": True, "holds": True}


def test_a_result_brings_its_core_and_values_are_matched_by_label():
    result = cp.relative_centrality(WORKED, steps=1, fraction=0.5)
    labels = pd.Series(["a", "a", "a", 2, 2, 2, ("c", 1)]).iloc[::-1]
    table = metrics.kept_by_community(result, labels)
    assert table["kept"].to_dict() == {("c", 1): 0, 2: 1, "a": 2}
    assert table["share"].is_monotonic_increasing


def test_an_empty_selection():
    options = {"communities": list("aaabbbb"), "selection": set()}
    assert metrics.balancedness(WORKED, **options) == 0
    assert np.isnan(metrics.preservation_ratio(WORKED, **options))
    assert np.isnan(metrics.intra_community_fraction(WORKED, **options))


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: metrics.concentration(WORKED), "no core of its own"),
        (lambda: metrics.concentration(WORKED, selection=[0, 1]), r"set\(\)"),
        (lambda: metrics.concentration(WORKED, selection={9}), "does not have"),
        (lambda: metrics.concentration(WORKED, selection=list(range(7))), "holds 2"),
        (lambda: metrics.total_balancedness(WORKED, [0] * 7), "no ranking of its own"),
        (lambda: metrics.total_balancedness(WORKED, [0] * 7, scores=["a"] * 7), "numbers"),
        (lambda: metrics.core_prioritization(WORKED, set(), scores=[1] * 7), "some of the nodes"),
        (lambda: metrics.multi_core_parameters(WORKED, list("aaabbbb"), {0}), "core of .* 'b'"),
        (lambda: metrics.balancedness(WORKED, list("aaabbbb"), cores={0}, selection={0}), "'b'"),
    ],
)
def test_refuses_bad_input(call, message):
    with pytest.raises(cp.InputError, match=message):
        call()
