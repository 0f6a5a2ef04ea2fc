"""What the method gives, what it says, and what it refuses."""

import math

import networkx as nx
import numpy as np
import pandas as pd
import pytest

import coreperiphery as cp
from coreperiphery.methods.growth import seeding
from tests.growth.graphs import WORKED_EDGES, weighted, with_random_weights, worked_example

WORKED_CLUSTERS = [set("abcd"), set("efg"), set("h")]


def said(result):
    return " ".join(result.notes)


def assert_same_findings(first, second):
    pd.testing.assert_frame_equal(first.nodes, second.nodes, check_exact=True)
    for name, table in first.tables.items():
        pd.testing.assert_frame_equal(table, second.tables[name], check_exact=True)


@pytest.mark.parametrize("removal", ["stop", "remove"])
def test_worked_example(removal):
    result = cp.greedy_growth(worked_example(), removal=removal, min_size=1)
    assert cp.cluster_sets(result) == WORKED_CLUSTERS
    clusters, relations = result.tables["clusters"], result.tables["relations"]
    assert clusters["role"].tolist() == ["core", "core-periphery", "periphery"]
    np.testing.assert_allclose(clusters["cohesion"], [0.38571, 0.17284, 0], atol=1e-5)
    np.testing.assert_allclose(clusters["mean_weight"], [0.9, 0.46667, 0], atol=1e-5)
    np.testing.assert_allclose(clusters["weight_variance"] ** 0.5, [0.05774, 0.04714, 0], atol=1e-5)
    np.testing.assert_allclose(relations, [[0, 1, 2, 8.66025, 0.6], [1, 2, 2, 7.77817, 0.1]], 1e-6)
    assert result.nodes["core"].tolist() == [True] * 4 + [False] * 4
    assert result.notes == ()


def test_without_exclusion_the_weak_leaf_grows_into_its_core():
    result = cp.greedy_growth(worked_example(), exclusion=False, min_size=1)
    assert cp.cluster_sets(result) == [set("abcd"), set("efgh")]


def test_small_clusters_are_not_listed_but_count_towards_roles():
    result = cp.greedy_growth(worked_example())
    assert cp.cluster_sets(result) == WORKED_CLUSTERS[:2]
    assert result.tables["clusters"]["role"].tolist() == ["core", "core-periphery"]
    assert result.tables["clusters"]["peripheries"].tolist() == [1, 1]
    assert len(result.tables["relations"]) == 1
    assert result.nodes.loc["h"].tolist() == [0.0, False, "unlisted", -1, 0, -1]
    assert (result.stats["merged"], result.stats["unassigned"]) == (3, 0)


def test_each_node_is_described_by_its_most_central_membership():
    network = nx.les_miserables_graph()
    result = cp.greedy_growth(network)
    nodes, tables = result.nodes, result.tables
    members = tables["members"].merge(tables["clusters"], on="cluster")
    members["rank"] = members["role"].map({"core": 2, "core-periphery": 1}).fillna(0)
    members["score"] = (members["rank"] + members["weight"] / members["weight"].max()) / 3
    best = members.loc[members.groupby("node")["score"].idxmax()].set_index("node")
    assert nodes["memberships"].max() > 1
    assert nodes["core"].any()
    assert nodes["coreness"][nodes["core"]].min() > nodes["coreness"][~nodes["core"]].max()
    assert set(nodes.index[nodes["core"]]) == set(members["node"][members["role"] == "core"])
    np.testing.assert_allclose(nodes["coreness"][best.index], best["score"])
    np.testing.assert_array_equal(nodes["cluster"][best.index], best["cluster"])
    np.testing.assert_array_equal(nodes["memberships"][best.index], members.groupby("node").size())


def test_distance_from_a_core_of_equal_weights_is_infinite():
    edges = [(u, v, 0.9 if v in "abcd" else weight) for u, v, weight in WORKED_EDGES]
    assert cp.greedy_growth(weighted(edges)).tables["relations"]["distance"].tolist() == [math.inf]


@pytest.mark.parametrize("options", [{"min_size": 9}, {"min_density": 5.0}])
def test_nothing_to_list(options):
    result = cp.greedy_growth(worked_example(), **options)
    assert all(table.empty for table in result.tables.values())
    assert cp.cluster_sets(result) == []
    assert "no cluster reaches" in said(result)


@pytest.fixture(scope="module")
def rows():
    """An edge list with STRING-like scores, full of ties."""
    network = with_random_weights(nx.relaxed_caveman_graph(20, 6, 0.3, 1), 1, levels=8)
    edges = [
        (f"n{u}", f"n{v}", round(w * 920)) for u, v, w in network.edges(data="weight") if u != v
    ]
    return pd.DataFrame(edges, columns=["source", "target", "weight"])


def test_the_order_of_rows_changes_nothing(rows):
    assert_same_findings(
        cp.greedy_growth(rows), cp.greedy_growth(rows.sample(frac=1, random_state=0))
    )


@pytest.mark.parametrize("directed", [False, True])
def test_edges_listed_both_ways_change_nothing(rows, directed):
    both = pd.concat([rows, rows.rename(columns={"source": "target", "target": "source"})])
    result = cp.greedy_growth(cp.as_graph(both, directed=directed))
    assert_same_findings(cp.greedy_growth(rows), result)
    assert ("Direction is ignored" in said(result)) == directed


def test_opposite_arcs_give_the_larger_weight():
    arcs = weighted(WORKED_EDGES + [(v, u, w / 2) for u, v, w in WORKED_EDGES[::2]], nx.DiGraph)
    result = cp.greedy_growth(arcs)
    assert_same_findings(cp.greedy_growth(worked_example()), result)
    assert "larger weight" in said(result)
    assert result.graph.directed


def test_repeats_that_were_added_are_pointed_out(rows, tmp_path):
    path = tmp_path / "repeats.csv"
    pd.concat([rows, rows.head(30).assign(weight=7)]).to_csv(path, index=False)
    with pytest.warns(cp.CorePeripheryWarning, match='repeats="max"'):
        cp.greedy_growth(path)
    result = cp.greedy_growth(cp.read(path, repeats="max"))
    assert "repeats" not in said(result)
    assert cp.cluster_sets(result) == cp.cluster_sets(cp.greedy_growth(rows))


def test_string_scores_are_divided_by_a_thousand(rows):
    scores = cp.greedy_growth(rows)
    fractions = cp.greedy_growth(rows.assign(weight=rows["weight"] / 1000))
    assert_same_findings(scores, fractions)
    assert "divided by 1000, as they look like STRING" in said(scores)
    assert "divided" not in said(fractions)


@pytest.mark.parametrize("factor", [7.5, 100, 500.5, 2000, 1e200, 1e-200])
def test_other_weights_are_divided_by_the_largest(factor):
    result = cp.greedy_growth(worked_example(factor), min_size=1)
    assert result.stats["scale"] == factor
    assert cp.cluster_sets(result) == WORKED_CLUSTERS
    assert "the largest of them" in said(result)


@pytest.mark.parametrize("factor", [0.001, 1000])
def test_scaling_weights_penalty_and_offset_together_changes_nothing(factor):
    options = {"penalty": 2 * factor, "offset": 0.2 * factor, "scale": 1, "min_size": 1}
    result = cp.greedy_growth(worked_example(factor), **options)
    assert cp.cluster_sets(result) == WORKED_CLUSTERS
    np.testing.assert_allclose(result.tables["relations"]["distance"], [8.66025, 7.77817], 1e-6)


def test_weights_within_the_offset_get_a_warning():
    with pytest.warns(cp.CorePeripheryWarning, match="differ by at most 0.09"):
        cp.greedy_growth(worked_example(0.1))
    result = cp.greedy_growth(worked_example(0.1), scale=0.1, min_size=1)
    assert cp.cluster_sets(result) == WORKED_CLUSTERS


def test_an_unweighted_graph_has_only_type_1_and_a_note():
    result = cp.greedy_growth(nx.Graph(nx.les_miserables_graph().edges), min_size=1)
    assert set(result.tables["relations"]["type"]) == {1}
    assert "no weights" in said(result)
    assert "all relations are of type 1" in said(result)


@pytest.mark.parametrize(
    ("name", "value"),
    [
        ("penalty", -1),
        ("offset", math.nan),
        ("overlap", 0),
        ("overlap", 1.5),
        ("removal", "drop"),
        ("min_size", 0),
        ("min_density", -0.1),
        ("scale", 0),
        ("scale", 1e-300),
    ],
)
def test_bad_options_are_refused_by_name(name, value):
    with pytest.raises(cp.InputError, match=name):
        cp.greedy_growth(worked_example(), **{name: value})


def test_clusters_are_written_one_a_line(tmp_path):
    sets = cp.cluster_sets(cp.greedy_growth(worked_example()))
    cp.write_groups(sets, tmp_path / "clusters.txt")
    assert (tmp_path / "clusters.txt").read_text() == "a\tb\tc\td\ne\tf\tg\n"


def test_cluster_sets_refuses_other_results():
    with pytest.raises(cp.InputError, match="result of greedy_growth"):
        cp.cluster_sets(cp.k_core(worked_example()))


def star(weights):
    leaves = np.arange(1, len(weights) + 1)
    return cp.as_graph(pd.DataFrame({"source": 0, "target": leaves, "weight": weights}))


@pytest.fixture
def work(monkeypatch):
    """The work counted by the growth kernel in the latest run, as ``work["done"]``."""
    count, kernel = {}, seeding.grow

    def counting(*arguments):
        finished = kernel(*arguments)
        count["done"] = arguments[-2][0]["work"]
        return finished

    monkeypatch.setattr(seeding, "grow", counting)
    return count


def test_a_star_is_one_giant_cluster_grown_exactly():
    result = cp.greedy_growth(star(np.ones(100_000)))
    assert result.tables["clusters"]["size"].tolist() == [100_001]
    assert result.stats["exact"]


def test_weak_leaves_of_a_giant_cluster_cost_little(work):
    result = cp.greedy_growth(star(np.tile([1, 0.1], 20_000)))
    assert (result.stats["merged"], result.stats["exact"]) == (20_001, True)
    assert work["done"] < 10 * 40_000


def test_regrowing_a_hub_is_cut_short_with_a_warning(work, monkeypatch):
    monkeypatch.setattr(seeding, "BASE_ALLOWANCE", 0)
    graph = star(np.tile([1, 0.1], 300))
    exact = cp.greedy_growth(graph, exclusion=False, exact=True)
    assert cp.cluster_sets(exact) == [set(range(601))]
    assert exact.stats["exact"]
    assert work["done"] > 300 * 600
    with pytest.warns(cp.CorePeripheryWarning, match="closing 1 node .* exact=True"):
        bounded = cp.greedy_growth(graph, exclusion=False)
    assert not bounded.stats["exact"]
    assert work["done"] < 30 * 600
    assert cp.cluster_sets(bounded)[0] >= set(range(1, 601, 2))
    assert bounded.stats["unassigned"] == 0
