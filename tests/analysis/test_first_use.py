"""What the verdict must not get wrong on the first things that people try."""

import networkx as nx
import numpy as np
import pytest

import coreperiphery as cp


def test_a_complete_graph_is_judged_by_its_weights_or_not_at_all():
    sizes = np.r_[np.full(10, 9.0), np.ones(40)]
    table = np.outer(sizes, sizes) - np.diag(sizes**2)
    core = cp.analyze(table, draws=0, methods=[]).nodes["core"]
    assert core.tolist() == [True] * 10 + [False] * 40
    blind = cp.analyze(table, draws=0, methods=[], weighted=False)
    assert blind.verdict[0].startswith("These data cannot tell")


@pytest.mark.slow
def test_nodes_that_change_sides_with_the_order_are_in_doubt():
    network, tables = nx.les_miserables_graph(), []
    for seed in range(4):
        shuffled = nx.empty_graph(np.random.default_rng(seed).permutation(list(network)).tolist())
        shuffled.add_edges_from(network.edges)
        tables.append(cp.analyze(shuffled, draws=0, methods=[]).nodes.loc[list(network)])
    cores = np.array([table["core"] for table in tables])
    changing = cores.any(axis=0) & ~cores.all(axis=0)
    for table in tables:
        in_doubt = table["core_probability"].between(0.1, 0.9)
        assert in_doubt.sum() >= changing.sum()
        assert (in_doubt & changing).sum() >= changing.sum() / 2


def test_a_directed_method_has_the_file_read_as_arcs(tmp_path):
    arcs = nx.gnp_random_graph(30, 0.15, seed=1, directed=True)
    nx.write_edgelist(arcs, tmp_path / "arcs.csv", delimiter=",", data=False)
    analysis = cp.analyze(tmp_path / "arcs.csv", methods="directed_blocks", draws=0, starts=0)
    assert (analysis.graph.directed, list(analysis.results)) == (True, ["directed_blocks"])


def test_draws_that_were_declined_are_not_blamed_on_the_size():
    analysis = cp.analyze(nx.karate_club_graph(), draws=0, starts=0, methods=[])
    assert "150,000" not in " ".join(analysis.notes + analysis.verdict)
