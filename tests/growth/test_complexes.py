"""Ranked complexes. The figures on yeast are those of an independent implementation."""

from fractions import Fraction

import networkx as nx
import numpy as np
import pandas as pd
import pytest
import scipy.sparse as sp

import coreperiphery as cp
from coreperiphery.cli.app import run
from coreperiphery.methods.growth.complexes import _distinct
from tests.growth import plain
from tests.growth.graphs import with_random_weights, worked_example
from tests.growth.test_yeast import run as grow_yeast


def assert_is_the_plain_ranking(table, candidates):
    expected = plain.without_near_copies(candidates)
    assert table.iloc[:, :3].to_numpy().tolist() == [list(each[:3]) for each in expected]
    assert table["size"].tolist() == [len(each[0]) for each in expected]
    np.testing.assert_allclose(table["score"], [float(each[3]) for each in expected], rtol=1e-11)


@pytest.fixture(scope="module")
def planted():
    return cp.greedy_growth(cp.generate.weighted_groups(1000))


@pytest.mark.parametrize("seed", range(12))
def test_against_exact_arithmetic(seed):
    network = nx.powerlaw_cluster_graph(80, 3, 0.7, seed=seed)
    with_random_weights(network, seed, levels=(None, 5, 1)[seed % 3])
    penalty, inner = (2, 1)[seed % 2], Fraction((4, 5, 3, 0)[seed % 4], 5)
    result = cp.greedy_growth(network, penalty=penalty, overlap=1, min_size=1)
    candidates = plain.complex_candidates(network, cp.cluster_sets(result), inner, penalty)
    assert_is_the_plain_ranking(cp.complexes(result, inner=float(inner), min_score=0), candidates)


@pytest.mark.parametrize("seed", range(5))
def test_near_copies_among_crowded_sets(seed):
    rng = np.random.default_rng(seed)
    sets = rng.random((150, 14)) < rng.uniform(0.3, 0.9, (150, 1))
    sets = sets[sets.any(axis=1)]
    listed = [(set(np.flatnonzero(row)), "", place, 0) for place, row in enumerate(sets)]
    expected = [place for _, _, place, _ in plain.without_near_copies(listed)]
    assert np.flatnonzero(_distinct(sp.csr_array(sets))).tolist() == expected


@pytest.mark.parametrize(
    ("name", "counts", "best", "by_score", "top", "by_top"),
    [
        ("gavin", (429, 395, 111), 0.3230, (200, 0.4120, 0.4871), 196, (196, 0.4089, 0.4863)),
        ("krogan", (528, 512, 148), 0.5148, (343, 0.3450, 0.4503), 522, (512, 0.3677, 0.4545)),
    ],
)
def test_yeast(data, name, counts, best, by_score, top, by_top):
    result = grow_yeast(data, name)
    candidates = plain.complex_candidates(result.graph.to_networkx(), cp.cluster_sets(result))
    everything, table = cp.complexes(result, min_score=0), cp.complexes(result)
    assert_is_the_plain_ranking(everything, candidates)
    assert (len(candidates), len(everything), (table["kind"] == "inner").sum()) == counts
    assert table["score"][0] == pytest.approx(best, abs=5e-5)
    reference = cp.read_groups(data / "yeast" / "mips_3_100.txt")
    for cut, expected in (table, by_score), (cp.complexes(result, top=top), by_top):
        found = cp.metrics.complex_scores(
            cut["members"], reference, graph=result.graph, protocol="B"
        )
        np.testing.assert_allclose(found[["clusters", "mmr", "accuracy"]], expected, atol=5e-5)


def test_planted_sets_with_numbers_for_labels(planted):
    table, graph = cp.complexes(planted), planted.graph
    truth = [set(part.index) for _, part in graph.nodes.groupby(["group", "core"])]
    for sets in table["members"], table, table["members"].reset_index(drop=True):
        found = cp.metrics.complex_scores(sets, truth, graph=graph)
        assert (found["clusters"], round(found["mmr"], 3)) == (50, 0.998)
        assert cp.metrics.best_match(sets, truth).loc["mean", "f1"] > 0.99


def test_a_node_column_named_members_still_gives_each_nodes_communities():
    column = pd.Series([{"a"}, {"a", "b"}], pd.Index([7, 8], name="node"), name="members")
    assert cp.metrics.share_contained(column, [{7, 8}]) == 1


def test_the_weights_are_those_of_the_growth(tmp_path):
    expected = cp.complexes(cp.greedy_growth(worked_example()), top=9)
    cp.save(cp.greedy_growth(worked_example(7.0)), tmp_path / "stored")
    for result in cp.load(tmp_path / "stored"), cp.greedy_growth(worked_example().to_directed()):
        pd.testing.assert_frame_equal(cp.complexes(result, top=9), expected)
    pd.testing.assert_frame_equal(
        cp.complexes(cp.greedy_growth(worked_example(), weighted=False)),
        cp.complexes(cp.greedy_growth(nx.from_edgelist(worked_example().edges))),
    )


def test_labels_stay_as_they_are():
    labels = [(0, 1), (1, 2), "3", 3]
    assert cp.complexes(cp.greedy_growth(nx.complete_graph(labels)))["members"][0] == set(labels)


def test_an_empty_table(planted):
    with pytest.warns(cp.CorePeripheryWarning, match="No set reaches min_score=1"):
        assert cp.complexes(planted, min_score=1).empty
    assert len(cp.complexes(planted, min_score=1, top=3)) == 3
    table = cp.complexes(cp.greedy_growth(worked_example(), min_size=20))
    assert table.shape == (0, 5)
    assert table.dtypes.equals(cp.complexes(planted).dtypes)


@pytest.mark.parametrize("options", [{"inner": -1}, {"min_score": np.nan}, {"top": 0}])
def test_refusals(planted, options):
    with pytest.raises(cp.InputError, match=f"{next(iter(options))} must"):
        cp.complexes(planted, **options)
    with pytest.raises(cp.InputError, match="result of greedy_growth"):
        cp.complexes(planted.graph)


def test_the_command(planted, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    nx.write_weighted_edgelist(planted.graph.to_networkx(), "in.txt")
    expected = cp.complexes(cp.greedy_growth("in.txt"), top=7)

    def status(flags):
        return run(f"detect greedy_growth in.txt {flags}".split())

    assert status("--complexes sets.txt --top 7") == 0
    assert [set(each) for each in cp.read_groups("sets.txt")] == expected["members"].tolist()
    assert status("--complexes sets.csv --top 7 -o out") == 0
    rows = pd.read_csv("sets.csv").groupby("complex")
    assert rows["node"].agg(set).tolist() == expected["members"].tolist()
    np.testing.assert_allclose(rows["score"].first(), expected["score"])
    assert status("--complexes none.txt --min-score 1") == 0
    assert "Warning: No set reaches --min-score 1" in capsys.readouterr().err
    for flags, message in {
        "--top 7": "go with --complexes",
        "--complexes in.txt": "also an input",
        "--complexes sets.xlsx": ".txt or .csv",
    }.items():
        assert status(flags) != 0
        assert message in capsys.readouterr().err
