import networkx as nx
import numpy as np
import pandas as pd
import pytest

import coreperiphery as cp
from benchmarks.studies.periods import FAMILIES, score, sequence


def mean_scores(family, seeds):
    return pd.DataFrame(score(*FAMILIES[family](seed)) for seed in range(seeds)).mean()


@pytest.fixture(scope="module")
def drifting():
    return cp.generate.periods(150, n_periods=6, mean_degree=16, absence=0.1)


@pytest.fixture(scope="module")
def timeline(drifting):
    return cp.track(drifting)


@pytest.mark.slow
def test_nothing_is_confirmed_where_nothing_changes():
    still = [name for name in FAMILIES if name.startswith("still") and name != "still_bursty"]
    scores = pd.DataFrame([mean_scores(name, 10) for name in still])
    assert (scores["core"] == 1).all()
    assert scores["rejects"].mean() <= 0.1
    assert scores["false"].mean() <= 0.5


@pytest.mark.slow
def test_drift_and_a_shock_are_found():
    assert mean_scores("drift", 20)["recall"] >= 0.85
    assert mean_scores("shock", 20)["middle"] >= 19 / 20


@pytest.mark.parametrize("family", [name for name in FAMILIES if name[:5] in ("noise", "commu")])
def test_no_core_no_changes(family):
    timeline = cp.track(FAMILIES[family](0)[0])
    assert timeline.verdict[0].startswith("There is no core")
    assert ("communities" in timeline.verdict[0]) == family.startswith("communities")
    assert timeline.tables["changes"].empty
    assert not timeline.tables["roles"]["core"].any()


def test_a_clique_in_an_even_background_is_a_core():
    for seed in range(4):
        graphs, roles = sequence(seed, n_nodes=100, densities=(0.6, 0.05, 0.05))
        assert cp.track(graphs, draws=19).nodes["core"].tolist() == roles[0].tolist()


def test_a_shock_among_few_periods_lasts_and_bursts_do_not():
    assert (
        cp.track(sequence(0, n_periods=5, shock=0.3)[0]).verdict[0].startswith("The core changed")
    )
    assert "no lasting change" in cp.track(FAMILIES["still_bursty"](1)[0]).verdict[0]


def test_nodes_that_come_and_go_neither_enter_nor_leave():
    graphs = cp.generate.periods(200, mean_degree=25, leave=0, absence=0.3)
    timeline = cp.track(graphs)
    periods = timeline.tables["periods"]
    assert timeline.tables["changes"].empty
    assert periods["nodes"].tolist() == [graph.n_nodes for graph in graphs.values()]
    assert (periods["arrivals"] - periods["departures"])[1:].tolist() == np.diff(
        periods["nodes"]
    ).tolist()
    assert (timeline.nodes["core"] == timeline.graph.nodes["core"]).all()


def test_steady_drift_in_a_large_graph_has_no_change_point():
    timeline = cp.track(cp.generate.periods(8000, mean_degree=5), draws=19)
    assert timeline.stats["confirmed"] > 500
    assert not timeline.tables["periods"]["change_point"].any()


def test_the_tables_agree(timeline, drifting):
    roles, changes = timeline.tables["roles"], timeline.tables["changes"]
    seen = roles[roles["present"]]
    steps = seen.assign(step=seen["core"].astype(int).groupby(seen["node"]).diff()).query(
        "abs(step) == 1"
    )
    assert (
        steps[["node", "period"]].to_numpy().tolist()
        == changes[["node", "period"]].to_numpy().tolist()
    )
    assert (steps["step"] > 0).tolist() == (changes["kind"] == "entry").tolist()
    assert changes["confirmed"].sum() == timeline.stats["confirmed"] > 0
    assert set(timeline.nodes.query("history in ('entered', 'left', 'mixed')").index) == set(
        changes["node"]
    )
    assert "core" not in timeline.graph.nodes  # the truth changes, and so is no lasting attribute
    third = timeline.at("3")
    assert third.graph is drifting[3]
    assert (third.nodes["core"] == drifting[3].nodes["core"]).mean() > 0.97
    assert third.stats["core_size"] == third.nodes["core"].sum()
    with pytest.raises(cp.InputError, match="no period 9"):
        timeline.at(9)


def test_threads_labels_and_the_order_of_a_dict_do_not_matter(timeline, drifting):
    again = cp.track(dict(reversed(drifting.items())), threads=1)
    pd.testing.assert_frame_equal(again.nodes, timeline.nodes, check_exact=True)
    renamed = [nx.relabel_nodes(graph.to_networkx(), "n{}".format) for graph in drifting.values()]
    turned = [cp.as_graph(list(network.edges), nodes=list(network)[::-1]) for network in renamed]
    coreness = cp.track(turned).nodes["coreness"]
    expected = timeline.nodes["coreness"].rename("n{}".format)
    assert coreness[expected.index].to_numpy() == pytest.approx(expected.to_numpy(), abs=1e-6)


def test_units_and_inflation_do_not_matter():
    graphs = FAMILIES["drift_flows"](0)[0]
    inflated = [graph.adjacency * 3.0**period for period, graph in enumerate(graphs)]
    pd.testing.assert_frame_equal(cp.track(inflated).nodes, cp.track(graphs).nodes)


def test_layers_have_no_order():
    graphs = list(
        cp.generate.periods(150, n_periods=2, mean_degree=22, leave=0, shock=0.2).values()
    )
    usual = cp.generate.periods(150, n_periods=4, mean_degree=22, leave=0)
    layers = dict(zip("abcde", [*usual.values(), graphs[1]], strict=True))
    moved = graphs[1].nodes.index[graphs[1].nodes["core"] != usual[0].nodes["core"]]
    for order in ("abcde", "abecd"):
        timeline = cp.track({name: layers[name] for name in order}, ordered=False)
        changes = timeline.tables["changes"].query("confirmed")
        assert set(changes["period"]) == {"e"}
        assert set(changes["node"]) <= set(moved)
        assert len(changes) >= 0.75 * len(moved)
        assert timeline.stats["p_value_order"] is None


@pytest.mark.parametrize(
    "graph", [nx.path_graph(2), nx.complete_graph(9), nx.cycle_graph(30), nx.star_graph(3)], ids=str
)
def test_tiny_and_regular_graphs_have_no_core(graph):
    assert not cp.track([graph] * 3).stats["has_core"]


def test_one_graph_repeated_is_no_new_evidence():
    noise = cp.track([cp.generate.random(200)] * 20)
    assert (noise.stats["has_core"], round(noise.stats["repetition"])) == (False, 20)
    same = cp.track([cp.generate.two_block(200, mean_degree=20)] * 5)
    assert (same.stats["has_core"], same.stats["p_value_fixed"]) == (True, 1)


@pytest.mark.parametrize(
    ("periods", "message"),
    [
        (nx.path_graph(4), "list or a dict"),
        ("edges.csv", "read_periods"),
        (np.ones((3, 3)), "list or a dict"),
        ([nx.path_graph(4), nx.empty_graph(4)], "at least 2 periods"),
        ([np.ones((2, 3))] * 2, "two modes"),
        ([nx.path_graph(4), nx.path_graph("0123")], "matched by label"),
        ({"spring": nx.path_graph(4), "autumn": 7}, "Period autumn"),
    ],
)
def test_refusals(periods, message):
    with pytest.raises(cp.InputError, match=message):
        cp.track(periods)


def test_the_generator_plants_what_it_is_asked():
    graphs = cp.generate.periods(1000, n_periods=4, leave=0, shock=0.3, persistence=0.7)
    cores = np.array([graph.nodes["core"] for graph in graphs.values()])
    assert (cores[1:] != cores[:-1]).sum(axis=1).tolist() == [0, 120, 0]
    assert [graph.n_edges for graph in graphs.values()] == pytest.approx([5000] * 4, rel=0.05)
    first, second = graphs[0].adjacency, graphs[1].adjacency
    assert (first * second).sum() / first.sum() == pytest.approx(0.71, abs=0.03)


def test_trade(data):
    timeline = cp.track(cp.read_periods(data / "periods" / "trade" / "trade.csv.gz"))
    assert timeline.verdict[1] == "Entered the core: POL (1991), ZAF (1992) and HUN (1998)."
    assert timeline.stats["confirmed"] == 3


def test_hospital(data):
    folder = data / "periods" / "hospital"
    timeline = cp.track(cp.read_periods(folder / "contacts.csv.gz", nodes=folder / "nodes.csv"))
    assert timeline.tables["periods"]["core_size"].tolist() == [18, 21, 19, 18, 19]
    days = timeline.nodes.groupby(timeline.graph.nodes["status"])["periods_core"].sum()
    assert (days["NUR"], days["PAT"]) == (55, 5)
    assert any("only a part of 2010-12-06 and 2010-12-10" in note for note in timeline.graph.notes)


def test_a_department_does_not_hide_the_core_of_enron(data):
    timeline = cp.track(cp.read_periods(data / "periods" / "enron" / "mail.csv.gz"), draws=19)
    assert timeline.stats["has_core"]
    assert any(
        note.startswith("Far from all the other times: 1979") for note in timeline.graph.notes
    )
