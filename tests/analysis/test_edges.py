"""The verdict on bare edges."""

import dataclasses
import json

import networkx as nx
import numpy as np
import pandas as pd
import pytest

import coreperiphery as cp
from benchmarks.studies import families, real_networks, verdicts
from coreperiphery.analysis.ranking import Ranking
from coreperiphery.cli.app import run
from coreperiphery.graph.views import undirected_view
from tests.storage.test_format_1 import STORED

KARATE = [
    "It is a close call between several cores and one core. On balance, this network has several "
    "cores: it falls into 2 groups, and each has a core of its own. Together they hold 4 of the "
    "34 nodes (12%).",
    "The largest group's core is led by 33 and 32; the next by 0 and 1.",
    "The call turns on how often the hubs cross groups (0.40 of the rate of chance; one core "
    "needs 0.5). That threshold is a convention.",
    "There is no sharp boundary: nodes range smoothly from central to marginal. Use the ranking, "
    "and treat the cut as a convention.",
    "3 nodes are surely in, and 5 could be in or out (a chance between 10% and 90%).",
    "The hubs keep to their own groups: they cross 40% as often as by chance.",
    "The cores are the best-connected nodes of each group, and little more: the hubs have 0.7 "
    "times the ties among themselves that their degrees and groups predict. That is true of most "
    "cores.",
    "For specialists: the shortest description, by communities and degrees, saves 35 nats (units "
    "of information) against a random graph.",
]
QUICK = ("hubs that avoid each other", "grid", "Barabási-Albert", "ring of cliques")


def bare(network):
    return cp.as_graph(network, weight=False)


@pytest.mark.parametrize(
    "family",
    [
        pytest.param(family, id=family.name, marks=[pytest.mark.slow] * (family.name not in QUICK))
        for family in families.EDGE_FAMILIES
    ],
)
def test_families(family):
    wrong = families.mismatches(family, families.analysis_of(family, 0, starts=1, methods=[]))
    # With so many shortcuts, paths are hardly longer than in a graph of communities.
    assert wrong == ({"local": False} if family.name == "Watts-Strogatz, 0.1" else {})


@pytest.mark.slow
@pytest.mark.parametrize("name", real_networks.UNWEIGHTED)
def test_real_networks(name, data):
    answer = cp.analyze(real_networks.network(name), draws=0).answer
    assert answer.cores == real_networks.expected(name)
    assert answer.local == (
        name in ("power_grid", "minnesota_roads", "fungus", "london_underground")
    )


@pytest.mark.slow
@pytest.mark.parametrize("directed", [False, True])
def test_the_political_blogs_have_two_main_groups(directed, data):
    analysis = cp.analyze(cp.read(data / "polblogs" / "polblogs.gml", directed=directed), draws=0)
    assert "2 main groups" in analysis.verdict[0]
    assert (analysis.tables["groups"]["core_size"] > 0).sum() == 2
    joined = analysis.nodes["group"] >= 0
    leaning = analysis.graph.nodes["value"][joined]
    assert cp.metrics.adjusted_rand_index(leaning, analysis.nodes["group"][joined]) > 0.75


def test_a_whole_verdict():
    analysis = cp.analyze(bare(nx.karate_club_graph()), draws=0)
    assert list(analysis.verdict) == KARATE
    assert analysis.nodes.query("core").index.tolist() == [0, 1, 32, 33]
    assert analysis.nodes.loc[[0, 33], ["coreness", "rank_low"]].eq(1).all(axis=None)


@pytest.mark.slow
def test_no_character_goes_from_surely_in_to_surely_out():
    runs = [cp.analyze(nx.les_miserables_graph(), draws=0, rng=seed) for seed in range(5)]
    chances = pd.concat([run.nodes["core_probability"] for run in runs], axis=1)
    assert chances.loc["Valjean"].min() > 0.9
    assert not ((chances.max(axis=1) >= 0.9) & (chances.min(axis=1) <= 0.1)).any()


@pytest.mark.slow
def test_probabilities_come_true():
    for stated, true, _ in verdicts.calibration(range(20)):
        assert stated == pytest.approx(true, abs=0.07)


def test_a_weak_core_is_in_doubt():
    network = families.core((4, 2, 1), 10)(np.random.default_rng(0))
    analysis = cp.analyze(network, draws=0, starts=1, methods=[])
    nodes = analysis.nodes
    assert nodes["coreness"].equals(nodes["core_probability"])
    assert nodes["core"].equals(nodes["coreness"] > 0.5)
    assert nodes["coreness"].sum() == pytest.approx(150, abs=25)
    unsure = nodes["coreness"].between(0.1, 0.9).sum()
    assert f"and {unsure} could be in or out" in " ".join(analysis.verdict)


@pytest.mark.slow
@pytest.mark.parametrize("null", ["erdos_renyi", "degrees"])
def test_p_values_hold_their_level(null):
    """Where the null is true. Without a structure to test there is no p-value, and no claim."""
    rejected = 0
    for seed in range(60):
        rng = np.random.default_rng(seed)
        sizes = 0.15 * (1 + rng.pareto(1.5, 60)) if null == "degrees" else np.full(60, 0.35)
        network = families.from_chances(1 / (1 + 1 / np.outer(sizes, sizes)), rng)
        p_value = cp.analyze(network, draws=9, starts=1, methods=[], rng=seed).stats[
            f"p_value_{null}"
        ]
        rejected += p_value is not None and p_value <= 0.1
    assert rejected <= 11  # 6 at most are expected


@pytest.mark.parametrize("sides", [(2, 40), (3, 40), (5, 30), (6, 6)])
def test_a_complete_bipartite_graph_has_no_core(sides):
    analysis = cp.analyze(nx.complete_bipartite_graph(*sides), draws=0, starts=2)
    assert (analysis.answer.cores, analysis.answer.unlinked_hubs) == ("none", sides != (6, 6))
    assert not analysis.nodes["core"].any()


def test_separate_stars_are_not_one_core():
    answer = cp.analyze(nx.disjoint_union_all([nx.star_graph(20)] * 5), draws=0, starts=1).answer
    assert (answer.cores, answer.unlinked_hubs, answer.communities) == ("none", True, 5)


def test_arcs_from_one_kind_of_node_to_another_are_no_directed_core():
    arcs = nx.DiGraph((u, v) for u, v in nx.bipartite.random_graph(30, 60, 0.3, seed=0).edges)
    answer = cp.analyze(arcs, draws=0, starts=1, methods=[]).answer
    assert (answer.cores, answer.direction) == ("none", None)


def test_twins_have_equal_coreness():
    network = nx.from_numpy_array(
        families.from_chances(
            families.blocks([15, 60], [[0.7, 0.2], [0.2, 0.04]]), np.random.default_rng(0)
        )
    )
    network.add_edges_from(
        (twin, other) for twin in (100, 101, 102) for other in [*range(6), *range(20, 25)]
    )
    nodes = cp.analyze(network, draws=0, starts=2).nodes.loc[[100, 101, 102]]
    assert 0.001 < nodes["coreness"].iloc[0] < 0.999
    assert nodes["coreness"].nunique() == 1


def test_a_complete_graph_holds_no_evidence():
    analysis = cp.analyze(7 * (1 - np.eye(9)))
    assert not analysis.answer.decided
    assert analysis.verdict[0].startswith("These data cannot tell")


def test_ranks_cuts_and_intervals():
    network = nx.complete_multipartite_graph(1, 1, 6)
    network.add_edges_from([(0, 8), (0, 9), (2, 3)])
    csr = undirected_view(cp.as_graph(network), [])
    ranking = Ranking(csr, np.zeros(10, int))
    assert ranking.scores * 9 == pytest.approx([9, 7, 3, 3, 2, 2, 2, 2, 1, 1])
    taken = [ranking.top(np.array([count])).sum() for count in (0, 1, 3, 5, 7, 10)]
    assert taken == [0, 1, 2, 4, 8, 8]  # equals that straddle the cut evenly stay out
    assert ranking.half_of_the_weight(csr).tolist() == [3]
    columns = ranking.columns(ranking.top(np.array([2])), np.random.default_rng(0))
    assert columns["core_probability"].sum() == pytest.approx(2)
    assert (columns["rank_low"][0], columns["rank_high"][9]) == (1, 10)
    assert columns["rank_low"][9] > 2 < columns["rank_high"][1] + 1


def test_fraction_sets_the_cut():
    analysis = cp.analyze(nx.barabasi_albert_graph(200, 3, seed=0), draws=0, starts=1, fraction=0.1)
    nodes = analysis.nodes
    assert nodes["core"].sum() == 20
    assert nodes["degree"][nodes["core"]].min() >= nodes["degree"][~nodes["core"]].max()


def test_the_answer_is_stored_printed_and_made_up_for_old_folders(tmp_path, capsys):
    options = ["--example", "florentine", "--draws", "0", "--no-weighted", "--json"]
    assert run(["analyze", *options, "-o", str(tmp_path)]) == 0
    printed, loaded = json.loads(capsys.readouterr().out), cp.load(tmp_path)
    assert printed["answer"] == dataclasses.asdict(loaded.answer)
    assert loaded.params["weighted"] is False
    assert cp.load(STORED / "analysis").answer == cp.Answer("one")
