import dataclasses
import importlib

import networkx as nx
import numpy as np
import pandas as pd
import pytest

import coreperiphery as cp
from benchmarks.studies import calibration
from coreperiphery._runtime import spawn
from coreperiphery.inference.null_graphs import NULLS, null_graph
from coreperiphery.methods.table import METHODS
from tests.test_contract import ONE_MODE

module = importlib.import_module("coreperiphery.inference.significance")
PLANTED = cp.generate.two_block(150, core_fraction=0.15)


def says(test, words):
    return any(words in note for note in test.notes)


@pytest.mark.parametrize("name", ONE_MODE)
def test_every_method_is_tested_or_refused(name):
    graph = cp.generate.directed_blocks(80, p1=0.3) if METHODS[name].direction else PLANTED
    result = cp.detect(graph, name)
    if METHODS[name].statistic is None:
        with pytest.raises(cp.InputError, match="cannot be tested"):
            cp.significance(result)
        return
    test = cp.significance(result, draws=3)
    assert (test.method, test.statistic, test.draws) == (name, METHODS[name].statistic, 3)
    if METHODS[name].family != "pairs" and name != "laplacian_core":  # these look for other things
        assert test.p_value == 1 / 4


@pytest.mark.parametrize("null", NULLS)
def test_reruns_the_method_with_its_options_on_each_null_graph(null):
    graph = cp.as_graph(nx.karate_club_graph())
    result = cp.rombach(graph, alpha=0.9, starts=2)
    test = cp.significance(result, null=null, draws=20, rng=4)
    expected = np.array(
        [
            cp.rombach(null_graph(graph, null, generator), alpha=0.9, starts=2).stats["objective"]
            for generator in spawn(4, 20)
        ]
    )
    np.testing.assert_array_equal(test.null_statistics, expected)
    assert test.observed == result.stats["objective"]
    assert test.p_value == (1 + (expected >= test.observed).sum()) / 21
    assert test.z_score == pytest.approx((test.observed - expected.mean()) / expected.std(ddof=1))
    assert test.pairs[["size", "p_value"]].to_numpy().tolist() == [[34, test.p_value]]


@pytest.mark.parametrize("case", calibration.CASES, ids=lambda case: case.name)
def test_rejects_planted_graphs(case, request):
    if case.name == "divisive":
        reason = "only the test of its pairs finds the planted ones"
        request.applymarker(pytest.mark.xfail(reason=reason))
    assert calibration.rejections(case, case.planted, 3, starts=1) == (3, 3)


@pytest.mark.slow
@pytest.mark.parametrize("case", calibration.CASES, ids=lambda case: case.name)
def test_rejects_few_random_graphs(case, request):
    if case.name == "divisive":
        request.applymarker(
            pytest.mark.xfail(reason="its test of pairs is liberal on small graphs")
        )
    # 5 are expected. A true rate of 15% passes one time in ten.
    assert max(calibration.rejections(case, case.random, 100, starts=1)) <= 10


def test_the_same_on_any_number_of_threads():
    result = cp.multi_pair(PLANTED, starts=2)
    one, two = (cp.significance(result, null="degrees", draws=8, threads=n) for n in (1, 2))
    np.testing.assert_array_equal(one.null_statistics, two.null_statistics)
    pd.testing.assert_frame_equal(one.pairs, two.pairs, check_exact=True)


def test_a_planted_pair_stands_out_among_chance_ones():
    network = nx.gnm_random_graph(120, 360, seed=0)
    network.add_edges_from((u, v) for u in range(120, 126) for v in range(u + 1, 140))
    network.add_nodes_from([200, 201])
    result = cp.multi_pair(network, starts=3)
    test = cp.significance(result, null="degrees", draws=40)
    pairs = test.pairs.set_index("group")
    assert pairs["significant"][result.nodes["group"][120]]
    assert pairs["p_value"].idxmin() == result.nodes["group"][120]
    assert pairs["p_value"][result.nodes["group"][[200, 201]]].tolist() == [1, 1]
    assert f"of {result.stats['pairs']}\n" in repr(test)


def test_pairs_are_corrected_for_their_number(monkeypatch):
    monkeypatch.setattr(module, "pair_p_values", lambda *_: np.array([0.025, 0.026]))
    network = nx.disjoint_union_all([nx.star_graph(6), nx.star_graph(5), nx.empty_graph(3)])
    pairs = cp.significance(cp.multi_pair(network), draws=2).pairs
    assert pairs["significant"].tolist() == [True, False, False, False, False]  # level 0.0253


def test_ignored_direction_and_weights_do_not_reach_the_nulls():
    network = nx.karate_club_graph()
    expected = cp.significance(cp.lip(nx.to_numpy_array(network, weight=None)))
    test = cp.significance(cp.lip(network.to_directed()))
    np.testing.assert_array_equal(test.null_statistics, expected.null_statistics)
    assert not says(test, "weights")


@pytest.mark.parametrize("scale", [5, 1e200, 1e-200])
def test_the_unit_of_the_weights_does_not_matter(scale):
    matrix = cp.generate.random(40, mean_degree=6).adjacency
    bare, scaled = (cp.significance(cp.rombach(matrix * s), draws=20) for s in (1, scale))
    assert scaled.p_value == bare.p_value
    assert scaled.z_score == pytest.approx(bare.z_score)


@pytest.mark.parametrize(
    ("result", "options"),
    [
        (lambda: cp.lip(PLANTED), {"null": "degrees"}),
        (lambda: cp.borgatti_everett(nx.star_graph(9)), {"null": "degrees"}),
        (lambda: cp.lip(PLANTED), {"draws": 18}),
    ],
    ids=["degree-only method", "only one such graph", "too few draws"],
)
def test_says_where_it_cannot_reject(result, options):
    with pytest.warns(cp.CorePeripheryWarning, match="cannot reject"):
        test = cp.significance(result(), **options)
    assert not test.significant
    assert (test.z_score is None) == ("null" in options)


def test_says_where_the_null_differs_in_more_than_the_structure():
    network = nx.karate_club_graph()
    assert says(cp.significance(cp.lip(network), null="configuration"), "fewer edges")
    assert not says(cp.significance(cp.lip(network)), "isolated")
    network.add_nodes_from(range(50, 80))
    assert says(cp.significance(cp.lip(network)), "30 isolated nodes")


def test_draws_that_the_method_refuses_are_left_out():
    result = cp.lip(nx.Graph([(0, 1), (2, 3)]))  # a Chung-Lu graph of these degrees may be empty
    with pytest.warns(cp.CorePeripheryWarning, match=r"refused \d+ of 99 .* no edges"):
        test = cp.significance(result, null="chung_lu")
    assert 60 < test.draws == len(test.null_statistics) < 99


def test_a_method_that_refuses_every_draw(monkeypatch):
    def refuse(*_, **__):
        raise cp.InputError("No luck.")

    monkeypatch.setattr(module, "detect", refuse)
    with pytest.raises(cp.InputError, match=r"refused every null graph.*No luck"):
        cp.significance(cp.lip(PLANTED))


def test_warnings_of_the_reruns_are_not_shown(recwarn):
    result = cp.minres(PLANTED, max_iterations=1)
    assert len(recwarn) == 1
    cp.significance(result, draws=20)
    assert len(recwarn) == 1


@pytest.mark.parametrize("name", ["spatial", "borgatti_everett"])
def test_the_spatial_null_explains_a_spatial_graph(name):
    network = cp.generate.spatial_two_block(200, core_fraction=0.1, core_boost=2).to_networkx()
    result = cp.detect(nx.relabel_nodes(network, "n{}".format), name)
    assert cp.significance(result, draws=19).significant
    assert abs(cp.significance(result, null="spatial", draws=19).z_score) < 3


def test_the_spatial_null_keeps_short_edges_and_weights():
    matrix = (graph := cp.generate.spatial_two_block(300, epsilon=3)).adjacency * 7
    result = cp.multi_pair(cp.as_graph(matrix, nodes=graph.nodes), starts=1)
    spatial, degrees = (cp.significance(result, null=n, draws=5) for n in ("spatial", "degrees"))
    assert spatial.null_statistics.mean() == pytest.approx(spatial.observed, abs=0.05)
    assert degrees.null_statistics.mean() < spatial.observed - 0.2
    test = cp.significance(cp.rombach(result.graph), null="spatial", draws=5)
    assert test.null_statistics.mean() == pytest.approx(test.observed, rel=0.3)


def test_the_spatial_null_is_undirected():
    with pytest.raises(cp.InputError, match="undirected"):
        cp.significance(cp.directed_blocks(cp.generate.directed_blocks(40, p1=0.4)), null="spatial")


def test_loaded_results(tmp_path):
    result = cp.surprise(PLANTED)
    cp.save(result, tmp_path / "plain")
    loaded = cp.significance(cp.load(tmp_path / "plain"), draws=5)
    assert (
        loaded.null_statistics.tolist() == cp.significance(result, draws=5).null_statistics.tolist()
    )

    def city_blocks(first, second):
        return np.abs(first[:, None] - second).sum(axis=-1)

    cp.save(cp.spatial(cp.generate.spatial_two_block(60), kernel=city_blocks), tmp_path / "own")
    with pytest.raises(cp.InputError, match=r"city_blocks.*only its name"):
        cp.significance(cp.load(tmp_path / "own"), null="spatial")


def test_is_immutable_and_prints():
    test = cp.significance(cp.lip(PLANTED))
    with pytest.raises(dataclasses.FrozenInstanceError):
        test.p_value = 0
    with pytest.raises(ValueError, match="read-only"):
        test.null_statistics[0] = 0
    table = test.pairs
    table.loc[0, "p_value"] = 0.5
    assert test.pairs.loc[0, "p_value"] == 0.01
    assert repr(test).startswith("lip against erdos_renyi: p = 0.01 from 99 draws, significant")
    assert "smaller is better" in test._repr_html_()


@pytest.mark.parametrize("option", [{"null": "er"}, {"draws": 0}, {"level": 0}, {"rng": "a"}])
def test_refuses_bad_options(option):
    with pytest.raises(cp.InputError, match=next(iter(option))):
        cp.significance(cp.lip(PLANTED), **option)


def test_refuses_what_is_not_a_result():
    with pytest.raises(cp.InputError, match="not a Graph"):
        cp.significance(PLANTED)
