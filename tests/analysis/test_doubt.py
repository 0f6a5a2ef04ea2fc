"""Probabilities, cuts and rank intervals, each against a value worked out another way."""

import networkx as nx
import numpy as np
import pytest
from scipy.special import expit

import coreperiphery as cp
from benchmarks.studies import families
from coreperiphery.analysis import edges
from coreperiphery.analysis.leaders import leading_order
from coreperiphery.analysis.membership import block_columns, core_probabilities, twin_classes
from coreperiphery.analysis.ranking import Ranking
from coreperiphery.blockmodel.fit import BlockFit
from coreperiphery.blockmodel.structure import TWO_BLOCK
from coreperiphery.blockmodel.subject import Subject
from coreperiphery.graph.views import Csr

KARATE = Subject.of(cp.as_graph(nx.karate_club_graph(), weight=None))


def test_rival_fits_count_by_their_lengths(monkeypatch):
    best, rival = (
        BlockFit.of(KARATE, TWO_BLOCK, levels=~np.isin(np.arange(34), core))
        for core in ([0, 1, 2, 32, 33], [0, 2, 32, 33])
    )
    assert 0.5 < rival.length - best.length < 5
    monkeypatch.setattr(
        "coreperiphery.analysis.membership.core_probabilities", lambda fit: 1.0 - fit.levels
    )
    chance = block_columns(best, [rival])["core_probability"]
    assert chance[1] == pytest.approx(expit(rival.length - best.length))
    assert core_probabilities(best)[[0, 33]].min() > 0.99


def test_twins_may_be_joined_or_not():
    network = nx.Graph([(0, 1), (0, 2), (1, 2), (2, 3), (3, 4), (3, 5)])
    assert twin_classes(Subject.of(cp.as_graph(network))).tolist() == [0, 0, 2, 3, 4, 4]


def test_the_interval_holds_nine_redraws_in_ten():
    sums = np.arange(50.0, 0, -1)
    ranking = Ranking(Csr.of(np.diag(sums)), np.zeros(50, dtype=np.int64))
    columns = ranking.columns(sums > 40, np.random.default_rng(0), lambda rng: rng.random(50))
    assert np.median(columns["rank_low"]) == pytest.approx(3, abs=1)
    assert np.median(columns["rank_high"]) == pytest.approx(48, abs=1)
    assert columns["core_probability"].mean() == pytest.approx(0.2)


def test_the_cut_is_the_fewest_leaders_with_half_of_the_weight():
    sizes = np.arange(1, 61) ** -1.0
    weights = np.outer(sizes, sizes) * (1 - np.eye(60))
    csr = Csr.of(weights**1.3)
    needed = next(k for k in range(60) if (weights[:k, :k] ** 1.3).sum() >= csr.weights.sum() / 2)
    assert 2 < needed < 15
    assert Ranking(csr, np.zeros(60, dtype=np.int64)).half_of_the_weight(csr).tolist() == [needed]


def test_a_group_whose_core_hardly_pays_has_no_sure_member(monkeypatch):
    real = edges.split_savings
    monkeypatch.setattr(edges, "split_savings", lambda fit: np.minimum(real(fit), 0.4))
    analysis = cp.analyze(nx.les_miserables_graph(), weighted=False, draws=0, starts=1, methods=[])
    assert (analysis.answer.cores, analysis.answer.boundary) == ("several", "gradual")
    assert analysis.nodes["core_probability"].max() == pytest.approx(expit(0.4), abs=0.01)


@pytest.mark.parametrize(
    ("ratio", "deviations", "local"), [(1.3, 9, True), (1.1, 9, False), (1.3, 2, False)]
)
def test_local_ties_need_a_stretch_that_is_large_and_sure(monkeypatch, ratio, deviations, local):
    monkeypatch.setattr(edges, "stretch", lambda *_: (ratio, deviations))
    network = nx.gnm_random_graph(60, 240, seed=0)
    assert cp.analyze(network, draws=0, starts=0, methods=[]).answer.local == local


def test_a_gradual_core_is_at_most_a_quarter():
    rng = np.random.default_rng(0)
    activity = rng.uniform(0.05, 1, 200)
    joined = np.triu(rng.random((200, 200)) < np.outer(activity, activity), 1)
    analysis = cp.analyze(joined | joined.T, draws=0, starts=0, methods=[])
    assert (analysis.answer.boundary, analysis.stats["hubs"] > 70) == ("gradual", True)
    assert analysis.nodes["core"].sum() == pytest.approx(50, abs=3)


def test_the_cores_share_and_each_test_of_the_weights(monkeypatch):
    rng = np.random.default_rng(0)
    sizes = rng.lognormal(size=24)
    table = np.triu(np.outer(sizes, sizes) * rng.lognormal(sigma=0.3, size=(24, 24)), 1)
    drawn = iter([[(1e9, -1.0)] * 4] * 2)  # each test must take its own statistic
    monkeypatch.setattr("coreperiphery.analysis.weights.measure_draws", lambda *a, **k: next(drawn))
    analysis = cp.analyze(table + table.T, draws=4, starts=0, methods=[])
    core, stats = analysis.nodes["core"].to_numpy(), analysis.stats
    assert stats["core_share"] == pytest.approx(table[np.ix_(core, core)].sum() / table.sum())
    assert (stats["p_value_weights"], stats["p_value_sizes"]) == (1, 0.2)


def test_hubs_over_loose_groups_are_said_to_span_them():
    network = families.fitness(families.power_law(2.3), 20, 5, 0.45)(np.random.default_rng(0))
    analysis = cp.analyze(network, draws=0, starts=0, methods=[])
    assert analysis.nodes.query("core")["community"].value_counts(normalize=True).max() < 0.5
    assert any(line.endswith("and the core spans them.") for line in analysis.verdict)


def test_a_nested_table_is_said_to_be_more_nested_than_chance():
    table = np.add.outer(np.arange(12), np.arange(14)) < 13
    graph = cp.as_graph(table, two_mode=True)
    analysis = cp.analyze(graph, draws=19, starts=0, methods="nestedness")
    assert any("more than in random tables with as many ties" in line for line in analysis.verdict)


def test_of_equal_degrees_the_stronger_leads():
    network = nx.complete_multipartite_graph(1, 1, 1, 12)
    weights = np.random.default_rng(0).random(network.size())
    for (u, v), weight in zip(network.edges, weights, strict=True):
        network[u][v]["weight"] = weight
    analysis = cp.analyze(network, draws=0, starts=0, methods=[])
    assert not analysis.stats["weights_count"]
    by_strength = sorted(range(3), key=lambda node: -network.degree(node, weight="weight"))
    assert leading_order(analysis)[:3].tolist() == by_strength


def test_two_modes_are_undecided_within_five_nats():
    analysis = cp.analyze(cp.example("southern-women"), draws=0, starts=1, methods=[])
    assert 0 < analysis.stats["lead"] < 5
    assert not analysis.answer.decided
