"""The verdict from the hubs alone, beside the full analysis and plain loops."""

import collections
import json

import networkx as nx
import numpy as np
import pytest

import coreperiphery as cp
from benchmarks.studies import real_networks
from coreperiphery._runtime import split_rows
from coreperiphery.analysis import hubs, quick
from coreperiphery.analysis.decision import HubFigures, decide_by_hubs
from coreperiphery.analysis.hub_evidence import HubEvidence
from coreperiphery.blockmodel.fit import BlockFit
from coreperiphery.blockmodel.structure import TWO_BLOCK
from coreperiphery.blockmodel.subject import Subject
from coreperiphery.cli.app import run
from coreperiphery.graph.views import undirected_view


@pytest.fixture(autouse=True)
def many_chunks(monkeypatch):
    for module in (hubs, quick):
        monkeypatch.setattr(module, "split_rows", lambda indptr: split_rows(indptr, 700))


@pytest.mark.parametrize("seed", range(3))
def test_the_counts_are_those_of_a_loop_over_the_edges(seed):
    network = nx.gnm_random_graph(400, 600, seed=seed)
    counts = hubs.DegreeCounts.of(undirected_view(cp.as_graph(network), []))
    for found, pick in ((counts.by_lower, min), (counts.by_higher, max)):
        expected = collections.Counter(pick(map(network.degree, edge)) for edge in network.edges)
        assert found.tolist() == [expected[degree] for degree in counts.degrees]
    assert counts.nodes.tolist() == [n for n in nx.degree_histogram(network)[1:] if n]


def test_the_lengths_are_on_the_scale_of_the_full_analysis():
    graph = cp.as_graph(nx.les_miserables_graph(), weight=None)
    short, full = cp.analyze(graph, quick=True), cp.analyze(graph, draws=0, starts=0, methods=[])
    ours, theirs = (
        each.tables["models"].set_index("model")["description_length"] for each in (short, full)
    )
    split = BlockFit.of(Subject.of(graph), TWO_BLOCK, levels=~short.nodes["core"].to_numpy())
    expected = {"random": theirs["random"], "degrees": theirs["degrees"], "two_block": split.length}
    assert ours.to_dict() == pytest.approx(expected)
    assert short.stats["hub_strength"] == pytest.approx(full.stats["hub_strength"])
    assert set(short.stats) >= set(full.stats)
    assert short.nodes.dtypes.equals(full.nodes.dtypes)
    assert short.ranking["structure"].sort_values().tolist() == sorted(full.ranking["structure"])


CLEAR = HubFigures(100, -100, linkage=3, attachment=3, hub_strength=1, hub_mixing=0.9)


@pytest.mark.parametrize(
    ("changes", "cores", "other"),
    [
        ({}, "one", None),
        ({"hub_mixing": 0.45}, "several", "one"),
        ({"linkage": 0.4}, "none", None),
        ({"attachment": 1.3}, "none", None),
        ({"core_saving": -1}, "none", "one"),
        ({"hub_strength": 0.2}, "none", None),
        ({"hub_strength": 0.2, "core_lead": 20}, "one", None),
    ],
)
def test_each_rule(changes, cores, other):
    call = decide_by_hubs(CLEAR._replace(**changes))
    assert (call.cores, call.other) == (cores, other)


@pytest.mark.parametrize(
    ("network", "cores", "boundary"),
    [
        (lambda: cp.generate.two_block(3000), "one", "sharp"),
        (lambda: nx.barabasi_albert_graph(2000, 5, seed=0), "one", "gradual"),
        (lambda: cp.generate.pairs(1500), "several", "sharp"),
        (lambda: cp.generate.random(2000), "none", None),
        (lambda: nx.cycle_graph(30), "none", None),
        (lambda: nx.complete_bipartite_graph(5, 40), "none", None),
    ],
)
def test_known_answers(network, cores, boundary):
    analysis = cp.analyze(network(), quick=True)
    answer, nodes = analysis.answer, analysis.nodes
    assert (answer.cores, answer.boundary, answer.decided) == (cores, boundary, True)
    assert (answer.communities, answer.local, answer.beyond_degrees) == (None,) * 3
    least = np.inf if cores == "none" else analysis.stats["hub_degree"]
    assert nodes["core"].equals(nodes["degree"] >= least)
    assert not analysis.results


def test_a_complete_graph_holds_no_evidence():
    analysis = cp.analyze(nx.complete_graph(12), quick=True)
    assert not analysis.answer.decided
    assert "cannot tell" in analysis.verdict[0]


def test_other_nodes_take_the_commonest_group_of_their_neighbours():
    network = nx.gnm_random_graph(300, 900, seed=1)
    inside = np.arange(0, 300, 3)
    known = dict(zip(inside, np.random.default_rng(0).integers(4, size=100), strict=True))
    csr = undirected_view(cp.as_graph(network), [])
    groups = quick._spread(csr, inside, np.array(list(known.values())), 2)
    for node in network:
        offers = [known[other] for other in network[node] if other in known]
        assert groups[node] == known.get(node, np.bincount(offers).argmax() if offers else -1)
    expected = [network.subgraph(np.flatnonzero(groups == g)).size() for g in range(4)]
    assert quick._edges_inside(csr, groups, 2).tolist() == expected


def test_one_core_is_not_decided_on_too_few_edges():
    csr = undirected_view(cp.as_graph(nx.barabasi_albert_graph(500, 4, seed=0)), [])
    evidence = HubEvidence(hubs.DegreeCounts.of(csr), None, np.random.default_rng(0), 0)
    assert (evidence.answer.cores, evidence.answer.decided) == ("one", False)
    assert (evidence.stats["close_figure"], evidence.stats["hub_mixing"]) == (
        "subgraph_share",
        None,
    )


@pytest.mark.parametrize("option", [{"draws": 9}, {"methods": "lip"}, {"fraction": 0.1}])
def test_what_needs_the_search_is_refused(option):
    with pytest.raises(cp.InputError, match=f"{next(iter(option))}= needs the full analysis"):
        cp.analyze(nx.karate_club_graph(), quick=True, **option)


def test_the_command_stores_it_and_says_what_was_ignored(tmp_path, capsys):
    assert (
        run(["analyze", "--example", "les-miserables", "--quick", "--json", "-o", str(tmp_path)])
        == 0
    )
    facts = json.loads(capsys.readouterr().out)
    assert facts["leaders"][0]["node"] == "Valjean"
    assert "Weights are ignored: every edge counts once." in facts["notes"]
    assert list(cp.load(tmp_path).verdict) == facts["verdict"]
    assert "several cores" in (tmp_path / "report.html").read_text(encoding="utf-8")


def test_most_real_networks_get_the_usual_answer(data):
    right = [
        cp.analyze(real_networks.network(name), quick=True).answer.cores == cores
        for name, cores in real_networks.UNWEIGHTED.items()
    ]
    assert sum(right) >= 19
