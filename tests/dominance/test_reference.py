"""Figures on SNAP's networks. Those of DBLP are from Gamble et al. (2016)."""

import networkx as nx
import numpy as np
import pandas as pd
import pytest

import coreperiphery as cp
from tests.dominance import plain


@pytest.fixture(scope="module")
def dblp(data):
    return cp.dominance(data / "snap" / "com-dblp.ungraph.txt.gz")


@pytest.fixture(scope="module")
def venues(data):
    return cp.read_groups(data / "snap" / "com-dblp.all.cmty.txt.gz")


@pytest.mark.slow
def test_the_core_of_dblp(dblp):
    assert (dblp.stats["core_nodes"], dblp.stats["core_edges"]) == (71_018, 318_741)
    assert cp.dominance(dblp.graph, hops=2).stats["core_nodes"] == 68_977


def test_the_table_of_dblp(dblp, venues):
    table = cp.metrics.describe_parts(dblp, venues)
    assert table["nodes"].tolist() == [317_080, 71_018, 246_062]
    # Which twin stays differs from the paper's run, and with it the edges of the periphery.
    np.testing.assert_allclose(table["edges"], [1_049_866, 318_741, 274_367], rtol=1e-4)
    assert table["mean_degree"].round(2).tolist() == [6.62, 15.41, 4.09]
    assert table["own_mean_degree"].round(2).tolist() == [6.62, 8.98, 2.23]
    assert table["mean_clustering"].round(3).tolist() == [0.632, 0.285, 0.733]
    assert table["own_mean_clustering"].round(3).tolist() == [0.632, 0.255, 0.385]
    shares = 100 * table.filter(like="communit").loc[["core", "periphery"]]
    np.testing.assert_allclose(shares, [[2.33, 12.65, 85.02], [22.11, 57.39, 20.49]], atol=0.03)


@pytest.mark.slow
def test_the_candidate_sets_of_dblp(data, dblp, venues):
    sets = cp.candidate_sets(dblp)
    assert len(sets) == pytest.approx(47_134, rel=0.002)
    published = [[0.7620, 0.4319, 0.4233], [0.5401, 0.4960, 0.2565], [0.6511, 0.4640, 0.3399]]
    np.testing.assert_allclose(cp.metrics.best_match(sets, venues), published, atol=0.0002)
    best = cp.read_groups(data / "snap" / "com-dblp.top5000.cmty.txt.gz")
    assert round(cp.metrics.share_contained(sets, best), 3) == 0.817
    extended = cp.metrics.best_match(cp.candidate_sets(dblp, kind="extended"), venues)
    assert round(extended.loc["mean", "f1"], 3) == 0.380


def test_authors_and_papers(data):
    graph = cp.read(data / "snap" / "dblp-csr.hyperedges.txt.gz", format="groups", missing=["None"])
    stats = cp.dominance(graph).stats
    assert (stats["core_members"], stats["core_groups"]) == (38_334, 58_985)
    assert stats["core_edges"] == 157_576


def test_general_relativity(data):
    result = cp.dominance(data / "snap" / "ca-GrQc.txt.gz")
    keys = ("core_nodes", "core_edges", "lone_nodes")
    assert [result.stats[key] for key in keys] == [1_469, 3_479, 354]
    network = result.graph.to_networkx()
    network.remove_edges_from(list(nx.selfloop_edges(network)))
    assert plain.deletions(result) == plain.collapse(network)
    for part in (network, network.subgraph(plain.core_of(result))):
        assert plain.flag_betti_numbers(part) == [355, 810, 2]


def test_ego_networks_help_on_dense_email(data):
    result = cp.dominance(data / "snap" / "email-Eu-core.txt.gz")
    path = data / "snap" / "email-Eu-core-department-labels.txt.gz"
    departments = pd.read_csv(path, sep=" ", comment="#", header=None, index_col=0)[1]
    plain_f1, ego_f1 = (
        cp.metrics.best_match(cp.candidate_sets(result, kind=kind), departments).loc["mean", "f1"]
        for kind in ("candidate", "ego")
    )
    assert (round(plain_f1, 3), round(ego_f1, 3)) == (0.389, 0.404)
