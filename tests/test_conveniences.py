"""Places where two spellings or two defaults could mislead."""

import networkx as nx
import numpy as np
import pandas as pd
import pytest

import coreperiphery as cp

KARATE = cp.example("karate")


def says(found, words):
    return any(words in note for note in found.notes)


@pytest.mark.parametrize(
    ("name", "alias", "option", "value"),
    [
        ("rombach", "periphery_fraction", "beta", 0.6),
        ("low_rank_core", "min_fraction", "beta", 0.4),
        ("laplacian_core", "min_fraction", "beta", 0.4),
        ("relative_centrality", "along", "neighbors", "incoming"),
    ],
)
def test_an_alias_is_its_option(name, alias, option, value):
    result = cp.detect(KARATE, name, **{alias: value})
    assert result.params == cp.detect(KARATE, name, **{option: value}).params
    assert result.params[option] == value
    with pytest.raises(cp.InputError, match="only one"):
        cp.detect(KARATE, name, **{alias: value, option: value})


def test_switches_that_were_read_rightly_still_are():
    bare = cp.minres(KARATE, weighted=False).stats
    assert (
        cp.minres(KARATE, weighted=0).stats == cp.minres(KARATE, weighted=np.False_).stats == bare
    )
    with pytest.warns(cp.CorePeripheryWarning, match="weighted=None counts as False"):
        assert cp.minres(KARATE, weighted=None).stats == bare


def test_growth_has_a_group_column():
    nodes = cp.greedy_growth(KARATE).nodes
    assert nodes["group"].tolist() == nodes["cluster"].tolist()


def test_none_says_when_it_drops_weights():
    assert says(cp.as_graph(nx.karate_club_graph(), weight=None), "dropped the weights")
    assert not cp.as_graph(nx.path_graph(3), weight=None).notes
    assert not cp.as_graph(nx.karate_club_graph(), weight=False).notes


def test_an_unused_column_of_numbers_is_a_warning_that_prints_with_the_result(tmp_path):
    table = pd.DataFrame({"source": list("abc"), "target": list("bca"), "shoe": [3.5, 1, 2]})
    table["hat"] = [7, 6, 9]
    table.to_csv(tmp_path / "edges.csv", index=False)
    for source in (table, tmp_path / "edges.csv"):
        with pytest.warns(cp.CorePeripheryWarning, match="numbers in 'shoe', 'hat'"):
            assert "numbers in 'shoe', 'hat'" in repr(cp.minres(source))


def test_two_modes_from_objects():
    women = nx.davis_southern_women_graph()
    assert says(cp.as_graph(women), "two_mode=True")
    graph = cp.as_graph(women, two_mode=True)
    pd.testing.assert_frame_equal(graph.nodes, cp.example("southern-women").nodes)
    assert graph.nodes["mode"].value_counts().tolist() == [18, 14]
    table = pd.DataFrame({"person": ["a", "a", "b"], "event": ["x", "y", "y"]})
    assert cp.as_graph(table, two_mode=True).nodes["mode"].tolist() == [0, 0, 1, 1]
    assert cp.as_graph(np.eye(4), two_mode=True).n_nodes == 8
    with pytest.raises(cp.InputError, match="bipartite"):
        cp.as_graph(nx.complete_graph(3), two_mode=True)


def test_differing_nulls_are_pointed_out():
    pairs = cp.multi_pair(KARATE, starts=1)
    assert says(cp.significance(pairs, draws=2), 'found with null="degrees"')
    assert not says(cp.significance(pairs, draws=2, null="degrees"), "found with")
    analysis = cp.analyze(KARATE, draws=0, starts=0, methods="multi_pair")
    assert says(analysis.results["multi_pair"], 'null="erdos_renyi"')


def test_a_test_is_stored(tmp_path):
    test = cp.significance(cp.multi_pair(KARATE, starts=1), draws=5)
    cp.save(cp.lip(KARATE), tmp_path)
    cp.save(test, tmp_path)
    loaded = cp.load(tmp_path)
    assert repr(loaded) == repr(test)
    np.testing.assert_array_equal(loaded.null_statistics, test.null_statistics)
    pd.testing.assert_frame_equal(loaded.pairs, test.pairs)


def test_added_repeats_are_remembered_by_storage_and_subgraphs(tmp_path):
    graph = cp.as_graph([("a", "b", 1.0), ("a", "b", 2.0), ("b", "c", 1.0), ("x", "y", 1.0)])
    cp.save(cp.lip(graph.largest_component()), tmp_path)
    assert says(cp.greedy_growth(cp.load(tmp_path).graph), "repeated edges were added")
    assert not says(cp.greedy_growth(KARATE), "repeated edges were added")
