"""The verdict on weights and correlations."""

import networkx as nx
import numpy as np
import pandas as pd
import pytest

import coreperiphery as cp
from benchmarks.studies import families, real_networks, weighted_families
from coreperiphery.analysis import distances
from coreperiphery.analysis.skeleton import skeleton_of
from coreperiphery.analysis.weights import _step
from coreperiphery.blockmodel.weights.scores import Pairs, Scores
from coreperiphery.blockmodel.weights.sizes import fit_sizes

QUICK = ("core, signed", "groups, sizes of 0.1", "gravity", "three cores", "Pareto, complete")


def products(sizes):
    return np.outer(sizes, sizes) - np.diag(np.square(sizes))


def saved(analysis):
    return analysis.tables["models"].set_index("model")["nats_saved"]


def quick(graph, **options):
    return cp.analyze(graph, **{"draws": 0, "starts": 1, "methods": []} | options)


def test_normal_scores():
    scores = Scores.of(np.array([2, 1, 5, 1 + 1e-12]))
    assert scores.z == pytest.approx([0.3247, -0.7979, 1.2711, -0.7979], abs=1e-4)
    assert Scores.of(np.array([-3.0, 1, 2, 4])).u == pytest.approx([-0.125, 0.125, 0.375, 0.625])


def test_sizes_against_a_dense_solution():
    rng, groups = np.random.default_rng(0), np.arange(15) % 2
    pairs = Pairs(skeleton_of(cp.as_graph(nx.gnp_random_graph(15, 0.7, seed=0)), []).subject)
    sizes = rng.normal(size=15)
    z = Scores.of(sizes[pairs.first] + sizes[pairs.second] + rng.normal(size=len(pairs))).z
    home = np.where(groups[pairs.first] == groups[pairs.second], groups[pairs.first] + 1, 0)
    design = np.hstack([np.eye(15)[pairs.first] + np.eye(15)[pairs.second], np.eye(3)[home]])

    def nats(ratio):
        prior, normal = np.r_[[ratio] * 15, 1, 1, 1], design.T @ design
        x = np.linalg.solve(normal + np.diag(1 / prior), design.T @ z)
        return (
            len(z) * np.log(1 - x @ design.T @ z / len(z)) + np.log1p(prior * np.diag(normal)).sum()
        ) / 2

    expected = min(map(nats, 4.0 ** np.arange(-5, 4))) + np.log(9)
    assert fit_sizes(pairs, z, groups, bent=False).nats == pytest.approx(expected)


def test_exact_cores():
    assert saved(quick(products([3] * 4 + [1] * 8)))["weighted_two_block"] == pytest.approx(
        29.46, abs=0.01
    )
    analysis = cp.analyze(products([9.0] * 10 + [1] * 40))
    assert analysis.nodes.query("core").index.tolist() == list(range(10))
    assert (analysis.answer.boundary, analysis.answer.evidence) == ("sharp", "weights")
    assert (analysis.stats["p_value_weights"], analysis.stats["p_value_degrees"]) == (0.05, None)
    assert not quick(products([9.0] * 10 + [1] * 40), weighted=False).answer.decided


def test_bank_claims(data):
    analysis = cp.analyze(real_networks.network("bank claims"), draws=0)
    assert saved(analysis)[["gradient", "weighted_two_block"]].tolist() == pytest.approx(
        [79.71, 46.34], abs=0.01
    )
    assert analysis.stats["direction_nats"] == pytest.approx(45.68, abs=0.01)
    assert analysis.verdict[1] == "The core consists of US, GB, FR and JP."
    assert (
        "FR, JP and US lead in sending (the sources, or rows); US, GB and DE in receiving."
        in analysis.verdict
    )


@pytest.mark.slow
@pytest.mark.parametrize("name", real_networks.WEIGHTED)
def test_real_networks(name, data):
    analysis = cp.analyze(real_networks.network(name), draws=0)
    answer, nats = analysis.answer, saved(analysis)
    assert answer.cores == real_networks.expected(name)
    assert answer.cores != "none" or answer.communities > 1
    assert answer.decided == (name not in ("conference", "faculty friendships", "exhibition"))
    if name == "trade":
        assert analysis.verdict[1] == "The core is led by USA, DEU, CHN, FRA and GBR."
        assert (analysis.nodes["core"].sum(), round(analysis.stats["core_share"], 2)) == (17, 0.51)
    if exact := {"trade": 4988.2, "citations": 210.6, "stocks": 4408.3}.get(name):
        assert nats["gradient"] - max(nats.get("degrees", 0), 0) == pytest.approx(exact, abs=0.1)


@pytest.mark.parametrize(
    "family",
    [
        pytest.param(family, id=family.name, marks=[pytest.mark.slow] * (family.name not in QUICK))
        for family in (*weighted_families.WEIGHTED_FAMILIES, *weighted_families.WEIGHTED_NULLS)
    ],
)
def test_families(family):
    assert families.mismatches(family, families.analysis_of(family, 0, starts=1, methods=[])) == {}


def test_the_unit_changes_nothing():
    rng = np.random.default_rng(0)
    flows = (
        products(rng.lognormal(size=30))
        * rng.lognormal(size=(30, 30))
        * (rng.random((30, 30)) < 0.7)
    )
    first, *others = (quick(flows * unit) for unit in (1, 1e-200, 3e150))
    assert first.answer.evidence == "weights"
    for other in others:
        assert other.verdict == first.verdict
        pd.testing.assert_frame_equal(other.nodes, first.nodes)


def test_weights_that_add_nothing_leave_the_verdict_of_the_edges():
    weighted, bare = (quick(nx.karate_club_graph(), weighted=flag) for flag in (None, False))
    assert weighted.answer == bare.answer
    pd.testing.assert_frame_equal(weighted.nodes, bare.nodes)
    assert set(weighted.verdict) - set(bare.verdict) == {
        "The weights add nothing that can be told from chance, so the verdict rests on the edges."
    }


def test_leaders_go_by_weight_where_the_edges_decide():
    analysis = cp.analyze(nx.les_miserables_graph(), draws=0, starts=2)
    assert (analysis.answer.cores, analysis.answer.evidence) == ("several", "edges")
    assert analysis.nodes["weight_score"].nlargest(3).index.tolist() == [
        "Valjean",
        "Marius",
        "Enjolras",
    ]


def test_a_step_among_the_sizes():
    rng = np.random.default_rng(0)
    assert (
        _step(np.repeat([1.0, 0.0], [10, 40]) + rng.normal(0, 0.05, 50)).tolist()
        == [True] * 10 + [False] * 40
    )
    assert sum(_step(rng.exponential(size=60)) is not None for _ in range(200)) <= 3


def test_sizes_alone_do_not_reject_their_own_null():
    means = weighted_families.gravity(weighted_families.normal(1), 30)
    stats = quick(weighted_families.of(means)(np.random.default_rng(0)), draws=9).stats
    assert (stats["p_value_weights"], stats["p_value_sizes"]) == (0.1, 1)


def test_correlations_get_their_own_null():
    matrix = np.corrcoef(np.random.default_rng(0).normal(size=(30, 8)))
    with pytest.raises(cp.InputError, match="signed=True"):
        cp.analyze(matrix)
    graph = cp.as_graph(matrix, signed=True)
    assert quick(graph, correlation=False).answer.communities > 1
    analysis = quick(graph)
    assert (analysis.answer.communities, analysis.stats["by_chance"]) == (0, "groups and centre")
    scale = np.arange(1.0, 31)
    covariances = cp.as_graph(matrix * np.outer(scale, scale), signed=True)
    assert any("correlation=True" in note for note in quick(covariances).notes)
    assert quick(covariances, correlation=True).verdict == analysis.verdict
    with pytest.raises(cp.InputError, match="tanh"):
        quick(3 * products(np.ones(5)) + products(np.arange(5)), correlation=True)


def test_methods_take_the_positive_edges_of_a_signed_graph():
    graph = cp.as_graph([(0, 1, 2.0), (1, 2, -1.0), (2, 3, 1.0)], signed=True)
    result = cp.minres(graph)
    assert (result.graph.n_edges, result.notes[0]) == (
        2,
        "Only positive weights are used: 1 edge left out.",
    )


def test_plots_show_weights():
    analysis = quick(products([3] * 4 + [1] * 8))
    assert set(cp.plot.adjacency(analysis).images[0].get_array().compressed()) == {1, 3, 9}
    assert [text.get_text() for text in cp.plot.block_densities(analysis).texts] == list("9331")


def test_distances_are_not_taken_for_strengths_in_silence():
    rng = np.random.default_rng(0)
    points, sizes = rng.random((30, 2)), rng.lognormal(size=30)
    apart = np.linalg.norm(points[:, None] - points, axis=2)
    with pytest.warns(cp.CorePeripheryWarning, match="look like distances"):
        analysis = cp.analyze(apart, draws=0, starts=0, methods=[])
    assert not analysis.answer.decided
    assert distances.WARNING in analysis.verdict
    hollow = 1 - np.eye(30)
    for strengths in (1 / (apart + 1 - hollow), np.outer(sizes, sizes), apart + 5, 1.5 - apart):
        assert not distances.looks_like_distances(cp.as_graph(strengths * hollow))
