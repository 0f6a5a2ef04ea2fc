"""What every method in the table promises, on the same graphs."""

import inspect
import warnings

import networkx as nx
import numpy as np
import pandas as pd
import pytest

import coreperiphery as cp
from coreperiphery.methods.table import LIKELIHOOD_GAIN, METHODS

ONE_MODE = [name for name, method in METHODS.items() if method.one_mode]
pytestmark = pytest.mark.parametrize("name", ONE_MODE)


def options_of(name):
    return inspect.signature(getattr(cp, name)).parameters.keys() - {"graph"}


def karate(weight=None):
    network = nx.Graph(nx.karate_club_graph().edges)
    if weight is not None:
        for u, v in network.edges:
            network.edges[u, v]["weight"] = weight * (1 + (u + v) % 5)
    return network


def with_isolated_nodes():
    network = karate()
    network.add_nodes_from(range(100, 140))
    return network


def with_loops():
    network = karate()
    network.add_edges_from([(0, 0), (5, 5), (99, 99)])
    return network


PLANTED = nx.Graph(cp.generate.two_block(100, core_fraction=0.2, mean_degree=14).adjacency)
BY_CHANCE = ("multi_pair", "divisive", "random_walk_profile")  # random searches, or random ties
MIXED = {0: "0", 1: (1, "a"), 2: 2.5, 3: "=1+1", 4: "<b>$x^$</b>", 5: ""}
ORDINARY = {
    "karate": karate,
    "weights": lambda: karate(1.0),
    "huge weights": lambda: karate(1e200),
    "tiny weights": lambda: karate(1e-200),
    "isolated nodes": with_isolated_nodes,
    "loops": with_loops,
    "tuple labels": lambda: nx.relabel_nodes(karate(), lambda node: divmod(node, 6)),
    "mixed labels": lambda: nx.relabel_nodes(karate(), MIXED),
    "directed": lambda: nx.gnp_random_graph(40, 0.15, seed=1, directed=True),
}
DEGENERATE = {
    "one edge": lambda: nx.path_graph(2),
    "triangle": lambda: nx.complete_graph(3),
    "star": lambda: nx.star_graph(12),
    "clique": lambda: nx.complete_graph(8),
    "path": lambda: nx.path_graph(30),
    "cycle": lambda: nx.cycle_graph(12),
    "complete bipartite": lambda: nx.complete_bipartite_graph(4, 6),
    "matching": lambda: nx.Graph([(2 * i, 2 * i + 1) for i in range(20)]),
    "many components": lambda: nx.disjoint_union_all(
        [nx.complete_graph(3), nx.path_graph(4), nx.star_graph(4)] * 8
    ),
}


def suited(name, network):
    """The same network with arcs, for a method that cannot do without them."""
    if METHODS[name].family != "directed" or network.is_directed():
        return network
    arcs = nx.DiGraph()
    arcs.add_nodes_from(network)
    for index, (u, v, attributes) in enumerate(network.edges(data=True)):
        arcs.add_edges_from([(u, v), (v, u)][: 1 + index % 2], **attributes)
    return arcs


def assert_well_formed(result, name, network):
    nodes = result.nodes
    assert result.method == name
    assert nodes.index.tolist() == list(network)
    assert nodes["coreness"].dtype == np.float64
    assert nodes["core"].dtype == bool
    assert not nodes["coreness"].isna().any()
    for key, value in result.stats.items():
        assert value is None or type(value) in (bool, int, float, str), key
        assert value == value, f"{key} is NaN"
    assert name in repr(result)
    assert "<b>$x" not in result._repr_html_()


def assert_same(first, second):
    pd.testing.assert_frame_equal(first.nodes, second.nodes, check_exact=True)
    assert first.stats == second.stats
    assert first.notes == second.notes
    assert first.tables.keys() == second.tables.keys()
    for key, table in first.tables.items():
        pd.testing.assert_frame_equal(table, second.tables[key], check_exact=True)


@pytest.mark.parametrize("kind", ORDINARY)
def test_answers_on_ordinary_graphs(name, kind):
    network = suited(name, ORDINARY[kind]())
    before = network.copy()
    result = cp.detect(network, name)
    assert_well_formed(result, name, network)
    assert nx.utils.graphs_equal(network, before)
    if METHODS[name].statistic not in (None, LIKELIHOOD_GAIN):
        assert METHODS[name].statistic in result.stats


@pytest.mark.parametrize("kind", DEGENERATE)
def test_answers_or_refuses_on_degenerate_graphs(name, kind):
    network = suited(name, DEGENERATE[kind]())
    try:
        result = cp.detect(network, name)
    except cp.InputError:
        assert kind in ("one edge", "triangle", "clique"), "only these may be refused"
    else:
        assert_well_formed(result, name, network)


def core_of(result):
    return set(result.nodes.index[result.nodes["core"]])


def warned_of(network, name):
    """The result, and its warnings as one text."""
    with warnings.catch_warnings(record=True) as raised:
        warnings.simplefilter("always", cp.CorePeripheryWarning)
        return cp.detect(network, name), " ".join(str(each.message) for each in raised)


@pytest.mark.parametrize("network", [karate(), PLANTED], ids=["karate", "planted"])
def test_isolated_nodes_do_not_swell_the_core_unannounced(name, network):
    network = suited(name, network)
    padded = network.copy()
    padded.add_nodes_from(range(1000, 1000 + len(network)))
    before, (result, doubts) = core_of(cp.detect(network, name)), warned_of(padded, name)
    after = core_of(result)
    if name == "dominance":  # by its definition, one node of every component stays
        assert set(result.nodes.query("core and not lone").index) == before
        assert "lone nodes" in " ".join(result.notes)
    elif "isolated nodes" not in doubts:
        assert after <= set(network)
        assert len(after) <= (1.25 if name in BY_CHANCE else 1) * len(before)


def test_a_complete_weighted_graph_gets_its_core_or_a_warning(name):
    sizes = np.r_[np.full(10, 9.0), np.ones(40)]
    network = nx.from_numpy_array(np.outer(sizes, sizes) - np.diag(sizes**2))
    directed = METHODS[name].family == "directed"
    result, doubts = warned_of(network.to_directed() if directed else network, name)
    if not (METHODS[name].weights and METHODS[name].weighted_by_default):
        assert "Every pair of nodes is joined" in doubts
    elif name == "greedy_growth":  # it finds one cluster, and that has no periphery
        assert "No node is marked as core" in " ".join(result.notes)
    elif name == "multi_pair":  # its null model expects the heavy nodes to be joined heavily
        assert core_of(result) <= set(range(10))
    else:
        assert core_of(result) == set(range(10))


@pytest.mark.parametrize("seed", range(2))
def test_the_order_of_the_nodes_does_not_decide(name, seed):
    network = suited(name, PLANTED)
    shuffled = type(network)()
    shuffled.add_nodes_from(np.random.default_rng(seed).permutation(len(network)).tolist())
    shuffled.add_edges_from(network.edges)
    listed, result = cp.detect(network, name), cp.detect(shuffled, name)
    assert_well_formed(result, name, shuffled)
    if name in BY_CHANCE:  # another order is another draw, which must be about as good
        sought = "modularity" if name == "divisive" else "objective"
        assert result.stats[sought] == pytest.approx(listed.stats[sought], rel=0.15)
    else:
        assert core_of(result) == core_of(listed)


def test_counts_that_could_never_be_reached_are_refused(name):
    for option in options_of(name) & {"starts", "draws", "orders", "sweeps", "steps", "passes"}:
        with pytest.raises(cp.InputError, match=rf"{option} must be a whole number from \d+ to"):
            cp.detect(suited(name, karate()), name, **{option: 10**9})


@pytest.mark.parametrize("edges", [[], [(0, 0)]])
def test_refuses_a_graph_without_edges(name, edges):
    network = nx.empty_graph(5)
    network.add_edges_from(edges)
    with pytest.raises(cp.InputError, match="no edges"):
        cp.detect(suited(name, network), name)


def test_signature_and_docstring(name):
    function = getattr(cp, name)
    assert function is METHODS[name].function()
    first, *options = inspect.signature(function).parameters.values()
    assert first.name == "graph"
    conventions = {
        "rng": 0,
        "threads": None,
        "progress": None,
        "weighted": name not in ("k_core", "rich_club"),
    }
    for option in options:
        assert option.kind is option.KEYWORD_ONLY
        assert option.default is not option.empty
        assert option.default == conventions.get(option.name, option.default)
        assert f"\n{option.name}\n    " in inspect.getdoc(function)
    assert conventions.keys() <= set(options_of(name))


@pytest.mark.parametrize("option", ["weighted", "progress"])
def test_a_switch_takes_no_text(name, option):
    with pytest.raises(cp.InputError, match=f"{option} must be True or False, not 'False'"):
        cp.detect(suited(name, karate()), name, **{option: "False"})


def test_options_are_checked_before_the_graph_is_read(name):
    with pytest.raises(cp.InputError, match="threads"):
        cp.detect("absent.csv", name, threads=0)
    with pytest.raises(TypeError, match="unexpected keyword argument 'colour'"):
        getattr(cp, name)("absent.csv", colour=1)


def test_says_which_way_its_objective_runs(name):
    stats = cp.detect(suited(name, karate()), name).stats
    expected = name not in ("lip", "minres", "layered", "tiering") if "objective" in stats else None
    assert stats.get("higher_is_better") is expected


def test_says_what_it_ignores(name):
    notes = " ".join(cp.detect(suited(name, karate(1.0)), name, weighted=True).notes)
    assert ("Weights are ignored" in notes) != METHODS[name].weights
    notes = " ".join(cp.detect(ORDINARY["directed"](), name).notes)
    assert ("Direction is ignored" in notes) != METHODS[name].direction


def test_weights_count_exactly_where_the_table_says(name):
    bare = cp.detect(suited(name, karate()), name)
    weighted = suited(name, karate(1.0))
    pd.testing.assert_frame_equal(cp.detect(weighted, name, weighted=False).nodes, bare.nodes)
    assert (cp.detect(weighted, name, weighted=True).stats != bare.stats) == METHODS[name].weights


def test_labels_do_not_change_the_answer(name):
    plain = cp.detect(suited(name, karate()), name)
    mixed = cp.detect(suited(name, ORDINARY["mixed labels"]()), name)
    np.testing.assert_array_equal(plain.nodes["coreness"], mixed.nodes["coreness"])


def test_params_repeat_the_call_on_any_number_of_threads(name):
    network = suited(name, cp.generate.two_block(600, rng=3).to_networkx())
    graph = cp.as_graph(network)
    matrix = graph.adjacency.copy()
    first = cp.detect(graph, name, rng=np.random.default_rng(5), threads=1)
    assert first.params.keys() == options_of(name) - {"threads", "progress", *METHODS[name].aliases}
    assert_same(first, cp.detect(graph, name, **first.params, threads=2))
    assert (graph.adjacency != matrix).nnz == 0


def test_two_mode_graphs(name, tmp_path):
    path = tmp_path / "groups.txt"
    path.write_text("a b c\nb c d\nd e\n")
    graph = cp.read(path, format="groups")
    if METHODS[name].two_mode:
        assert len(cp.detect(graph, name).nodes) == 8
    else:
        with pytest.raises(cp.InputError, match="project"):
            cp.detect(graph, name)


@pytest.mark.parametrize("kind", ["weights", "mixed labels", "isolated nodes"])
def test_survives_storage(name, kind, tmp_path):
    result = cp.detect(suited(name, ORDINARY[kind]()), name)
    cp.save(result, tmp_path / "result")
    loaded = cp.load(tmp_path / "result")
    assert_same(result, loaded)
    assert_same(result, cp.detect(loaded.graph, name, **loaded.params))
