import csv
import io

import igraph
import networkx as nx
import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

import coreperiphery as cp
from coreperiphery.io.files.atomic import atomic_file
from coreperiphery.io.files.csv_export import write_csv
from coreperiphery.result import annotated
from tests.io.plain import edges, facts, labels

AWKWARD = [
    "007",
    "7",
    "NA",
    "nan",
    "=1+1",
    "'=1",
    "-x",
    "@a",
    "#b",
    "%c",
    'q"',
    "a,b",
    "a;b",
    "a b",
]
AWKWARD += ["a\tb", "a\nb", "<b>&amp;", "é", "雪", "source", "n0", "n1", "-5", "'", "a|b", "Total"]
PLAIN_ENDS = st.sampled_from(AWKWARD)
ANY_TEXT = PLAIN_ENDS | st.text(st.characters(exclude_categories=["Cs", "Cc", "Cn"]), max_size=4)
ANY_TEXT |= st.sampled_from([" a ", "\r", "1", "2"])
ANY_LABEL = ANY_TEXT | st.integers(-(2**70), 2**70) | st.tuples(st.integers(0, 3), ANY_TEXT)


@st.composite
def graphs(draw, label, isolated=True):
    nodes = draw(st.lists(label, min_size=1, max_size=6, unique=True))
    network = nx.DiGraph() if draw(st.booleans()) else nx.Graph()
    network.add_nodes_from(nodes if isolated else [])
    node = st.sampled_from(nodes)
    network.add_edges_from(draw(st.lists(st.tuples(node, node), min_size=1, max_size=8)))
    if draw(st.booleans()):
        for *_, attributes in network.edges(data=True):
            attributes["weight"] = draw(st.floats(1e-300, 1e300))
    return cp.as_graph(network)


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return tmp_path_factory.mktemp("written")


def result_of(graph):
    coreness = np.linspace(-1, 1, graph.n_nodes)
    return cp.Result("k_core", graph, {"coreness": coreness, "core": coreness > 0})


@given(graphs(ANY_TEXT) | graphs(st.integers(-9, 9)), st.sampled_from(["graphml", "gexf"]))
def test_xml_gives_the_graph_back(folder, graph, suffix):
    cp.write(graph, folder / f"graph.{suffix}")
    assert facts(cp.read(folder / f"graph.{suffix}")) == facts(graph)


@given(graphs(ANY_LABEL))
def test_storage_gives_the_graph_back(folder, graph):
    cp.save(result_of(graph), folder / "result")
    assert facts(cp.load(folder / "result").graph) == facts(graph)


@given(graphs(PLAIN_ENDS, isolated=False), st.sampled_from(["csv", "tsv", "csv.gz", "parquet"]))
def test_edge_lists_give_the_edges_back(folder, graph, suffix):
    cp.write(graph, folder / f"graph.{suffix}")
    back = cp.read(folder / f"graph.{suffix}")

    def ties(each):
        order = tuple if each.directed else frozenset
        return {order(map(str, pair)): weight for pair, weight in edges(each).items()}

    assert ties(back) == ties(graph)


def described():
    nodes = pd.DataFrame(
        {
            "id": [3, 2, 1],
            "label": ["x", None, "<z>"],
            "x": [0.5, np.inf, -np.inf],
            "y": [1.0, np.nan, 2.0],
            "start": [True, False, True],
        },
        index=pd.Index(["a", "=b", "c"], name="node"),
    )
    return result_of(cp.as_graph([("a", "=b", 2.0), ("=b", "c", 0.5)], nodes=nodes))


@pytest.mark.parametrize("suffix", ["graphml", "gexf"])
def test_columns_reach_other_tools_and_come_back(tmp_path, suffix):
    result, path = described(), tmp_path / f"result.{suffix}"
    cp.write(result, path)
    expected = annotated(result.graph, result.nodes).nodes
    pd.testing.assert_frame_equal(cp.read(path).nodes, expected, check_like=True)
    network = getattr(nx, f"read_{suffix}")(path)
    assert dict(network.nodes(data="core")) == {"a": False, "=b": False, "c": True}
    assert network.edges["a", "=b"]["weight"] == 2


def test_igraph_reads_our_graphml(tmp_path):
    cp.write(result_of(cp.as_graph(nx.path_graph(3))), tmp_path / "result.graphml")
    network = igraph.Graph.Read_GraphML(str(tmp_path / "result.graphml"))
    assert (network.vs["coreness"], network.vs["core"]) == ([-1, 0, 1], [False, False, True])


@pytest.mark.parametrize("suffix", ["csv", "tsv", "parquet"])
def test_a_result_is_a_node_table_that_joins_again(tmp_path, suffix):
    result = described()
    cp.write(result, tmp_path / f"nodes.{suffix}")
    graph = cp.as_graph([("a", "=b"), ("=b", "c")], nodes=tmp_path / f"nodes.{suffix}")
    pd.testing.assert_frame_equal(graph.nodes, annotated(result.graph, result.nodes).nodes)


def test_csv_cells_are_never_formulas():
    texts = ["=1+1", "+1", "-1+1", "@x", " =1", "\t=1", "-5", "plain"]
    stream = io.BytesIO()
    write_csv(pd.DataFrame({"=h": texts, "n": -1.0}), stream, index=False)
    rows = list(csv.reader(io.StringIO(stream.getvalue().decode())))
    assert rows[0] == ["'=h", "n"]
    assert [row[0] for row in rows[1:]] == [f"'{text}" for text in texts[:6]] + texts[6:]
    assert {row[1] for row in rows[1:]} == {"-1.0"}


def test_csv_numbers_are_exact(tmp_path):
    frame = pd.DataFrame({"x": np.random.default_rng(0).normal(size=100_001) ** 9, "n": 1})
    write_csv(frame, tmp_path / "table.csv", index=True)
    back = np.loadtxt(tmp_path / "table.csv", delimiter=",", skiprows=1)
    np.testing.assert_array_equal(back, frame.reset_index())


@given(
    st.lists(
        st.sets(PLAIN_ENDS.filter(lambda text: text not in ("7", "-5")), min_size=1), min_size=1
    )
)
def test_groups_come_back(folder, groups):
    cp.write_groups(groups, folder / "groups.txt")
    assert cp.read_groups(folder / "groups.txt") == groups


def test_isolated_nodes_are_missed_aloud(tmp_path):
    network = nx.path_graph(2)
    network.add_node(9)
    with pytest.warns(cp.CorePeripheryWarning, match="1 node without edges"):
        cp.write(network, tmp_path / "edges.csv")
    assert labels(cp.read(tmp_path / "edges.csv")) == [0, 1]


@pytest.mark.parametrize(
    ("pair", "name", "message"),
    [
        ((1, "1"), "old.gexf", "both be written as '1'"),
        (("a", "\x01"), "old.graphml", "control character"),
        ((1, 2), "old.docx", "Cannot tell the format"),
    ],
)
def test_a_refusal_leaves_the_old_file(tmp_path, pair, name, message):
    (tmp_path / name).write_text("old")
    with pytest.raises(cp.InputError, match=message):
        cp.write(nx.Graph([pair]), tmp_path / name)
    assert [path.read_text() for path in tmp_path.iterdir()] == ["old"]


def test_an_interruption_leaves_the_old_file(tmp_path):
    def interrupted():
        with atomic_file(tmp_path / "old") as stream:
            stream.write(b"new")
            raise KeyboardInterrupt

    (tmp_path / "old").write_text("old")
    with pytest.raises(KeyboardInterrupt):
        interrupted()
    assert [path.read_text() for path in tmp_path.iterdir()] == ["old"]
