"""JSON, adjacency lists, archives, the files of Stata and R, and formats that are only named."""

import io
import json
import zipfile

import igraph
import networkx as nx
import numpy as np
import pandas as pd
import pytest
import scipy.io

import coreperiphery as cp
from tests.io.plain import edges, facts, labels, noted

WEIGHED = {("a", "b"): 2, ("b", "c"): 3}
LINKS = [{"source": a, "target": b, "weight": w} for (a, b), w in WEIGHED.items()]
NODES = [{"id": name} for name in "abc"]
FRAME = pd.DataFrame(LINKS)


@pytest.mark.parametrize(
    "content",
    [
        {"nodes": NODES, "edges": LINKS},
        {"links": LINKS},
        LINKS,
        [[*pair, weight] for pair, weight in WEIGHED.items()],
        {"nodes": [*"abc"], "edges": [["a", "b", 2], ["b", "c", 3]]},
        {
            "elements": {
                "nodes": [{"data": n} for n in NODES],
                "edges": [{"data": e} for e in LINKS],
            }
        },
        {"elements": [{"data": each} for each in NODES + LINKS]},
        {"graph": {"nodes": {name: {} for name in "abc"}, "edges": LINKS}},
        {
            "network": {
                "items": [{"id": at, "label": name} for at, name in enumerate("abc", 1)],
                "links": [
                    {"source_id": at, "target_id": at + 1, "strength": at + 1} for at in (1, 2)
                ],
            }
        },
        {
            "nodes": [{"key": name} for name in "abc"],
            "edges": [
                {"source": a, "target": b, "attributes": {"weight": w}}
                for (a, b), w in WEIGHED.items()
            ],
        },
        {
            "nodes": [{"name": name} for name in "abc"],
            "links": [
                {"from": {"name": a}, "to": {"name": b}, "value": w}
                for (a, b), w in WEIGHED.items()
            ],
        },
    ],
)
def test_dialects_of_json(read, content):
    assert facts(read(json.dumps(content))) == ([*"abc"], WEIGHED, False, True, False)


def test_json_lines(read):
    assert edges(read("\n".join(map(json.dumps, LINKS)))) == WEIGHED


@pytest.mark.parametrize("kind", [nx.Graph, nx.DiGraph, nx.MultiGraph])
@pytest.mark.parametrize(
    "export", [lambda g: nx.node_link_data(g, edges="links"), nx.cytoscape_data]
)
def test_json_agrees_with_networkx(read, kind, export):
    network = kind([(3, 1, {"weight": 2}), (1, 3, {"weight": 2}), (1, 0, {"weight": 0.5})])
    network.add_node(7, town="Oslo")
    graph = read(json.dumps(export(network)))
    assert facts(graph) == facts(cp.as_graph(network))
    assert graph.nodes.loc[7, "town"] == "Oslo"


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ('{"type": "FeatureCollection", "features": [{}]}', "no network.*'features'"),
        ('{"nodes": [{"id": "a"}],\n"links": [', "Line 3 is not valid JSON"),
        (
            '{"nodes": [{"id": "a"}], "links": [{"source": "x", "target": "y"}]}',
            "No end of an edge",
        ),
        ('{"nodes": [], "links": [{"p": 1, "q": 2}]}', "need a 'source'"),
    ],
)
def test_json_without_a_network(read, text, message):
    with pytest.raises(cp.InputError, match=message):
        read(text)


@pytest.mark.parametrize("directed", [False, True])
def test_adjacency_lists_agree_with_networkx(tmp_path, directed):
    network = nx.gnp_random_graph(15, 0.2, seed=1, directed=directed)
    network.add_node(99)
    nx.write_adjlist(network, tmp_path / "saved.txt")
    assert facts(cp.read(tmp_path / "saved.txt", directed=directed)) == facts(cp.as_graph(network))


@pytest.mark.parametrize(
    "text",
    [
        "a b c\nb c\nc\nd",
        "a: b c\nb: c\nc:\nd:",
        "a,b,c\nb,c\nc\nd",
        "a,b,c\nb,c,\nc,,\nd,NA,-",
        "name,friend1,friend2\na,b,c\nb,c\nc\nd",
        "name,age,friend 1,friend 2\na,9,b,c\nb,8,c,\nc,9,,\nd,7,,",
        "name,friends\na,\"['b', 'c']\"\nb,['c']\nc,[]\nd,",
        '{"a": ["b", "c"], "b": ["c"], "c": [], "d": []}',
    ],
)
def test_spellings_of_an_adjacency_list(read, text):
    graph = read(text, format="adjacency_list", directed=True)
    assert (labels(graph), set(map("".join, edges(graph)))) == ([*"abcd"], {"ab", "ac", "bc"})


def test_zero_is_nobody_only_where_no_row_is_node_0(read):
    assert labels(read("1,2,3\n2,1,0\n3,0,0", format="adjacency_list")) == [1, 2, 3]
    assert labels(read("0,1,2\n1,0,2\n2,0,1", format="adjacency_list")) == [0, 1, 2]


def archive(**files):
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w") as packed:
        for name, text in files.items():
            packed.writestr(f"data/{name}.csv", text)
    return stream.getvalue()


def test_an_archive_of_edges_and_nodes(read):
    graph = read(archive(links="a,b", my_nodes="id,town\nc,Oslo\na,Rome\nb,Rome", README="Hello"))
    assert graph.nodes["town"].to_dict() == {"c": "Oslo", "a": "Rome", "b": "Rome"}
    with pytest.raises(cp.InputError, match=r"'data/edges1\.csv', 'data/edges2\.csv'"):
        read(archive(edges1="a,b", edges2="b,c"))


@pytest.mark.parametrize("version", [114, 118])
def test_stata(tmp_path, version):
    panel = pd.DataFrame({"year": [2001.0, 2002], "ego": [1.0, 2], "alter": [2.0, 3], "n": [4, 5]})
    panel.to_stata(tmp_path / "x.dta", version=version, write_index=False)
    assert edges(cp.read(tmp_path / "x.dta")) == {(1, 2): 4, (2, 3): 5}
    assert cp.read(tmp_path / "x.dta", layer=2002).nodes.index.dtype.kind == "i"


def test_r(tmp_path):
    rdata = pytest.importorskip("rdata")
    rdata.write_rds(tmp_path / "frame.rds", FRAME.astype({"source": "category"}))
    assert edges(cp.read(tmp_path / "frame.rds")) == WEIGHED
    matrix = np.array([[0.0, 2, 0], [0, 0, 3], [1, 0, 0]])
    rdata.write_rda(tmp_path / "both.RData", {"net": {"ties": matrix, "ages": np.ones(3)}})
    graph = cp.read(tmp_path / "both.RData")
    assert noted(graph, "'net$ties'")
    np.testing.assert_array_equal(graph.adjacency.toarray(), matrix)
    rdata.write_rds(tmp_path / "vector.rds", np.ones(3))
    with pytest.raises(cp.InputError, match="no data frame and no matrix"):
        cp.read(tmp_path / "vector.rds")


def test_a_matrix_that_r_wrote_keeps_its_names():
    path = (
        pytest.importorskip("rdata").TESTDATA_PATH
        / "generated"
        / "test_named_matrix__xdr__version_3.rds"
    )
    if not path.exists():
        pytest.skip("this release of rdata has no such sample")
    assert edges(cp.read(path))["dim0_1", "dim1_0"] == 4


def test_matlab_4(tmp_path):
    scipy.io.savemat(tmp_path / "old.mat", {"A": 1 - np.eye(3)}, format="4")
    assert cp.read(tmp_path / "old.mat").n_edges == 3


@pytest.mark.parametrize(
    ("content", "name"),
    [
        ("// made by hand\ndigraph G {\na -> b\n}", "DOT"),
        ("1 Ann\n2 Bob\n#\n1 2", "TGF"),
        ("c remark\np edge 2 1\ne 1 2", "DIMACS"),
        ("*Node data\nID\na", "VNA"),
        ("LEDA.GRAPH\nstring\nint", "LEDA"),
        ("#ACTORS\na\n#EDGES\na,b,work", "multinet"),
        ('<?xml version="1.0"?><graph xmlns="http://www.cs.rpi.edu/XGMML"/>', "XGMML"),
        (b"$FL2@(#) SPSS DATA FILE", "SPSS"),
        (b"ARROW1\0\0", "Feather"),
    ],
)
def test_unread_formats_are_named(read, content, name):
    with pytest.raises(cp.InputError, match=f"{name}.* not read"):
        read(content)


def test_open_files(saved):
    with saved("a b 2\nb c 3").open() as text:
        for stream in (text, io.StringIO("a b 2\nb c 3"), io.BytesIO(FRAME.to_parquet())):
            graph = cp.read(stream)
            assert (edges(graph), graph._origin.path) == (WEIGHED, None)


@pytest.mark.parametrize("suffix", ["csv", "graphml", "gexf"])
def test_carriage_returns_come_back(tmp_path, suffix):
    network = nx.path_graph(["a\r\nb", "a\nb", "c\rd"])
    nx.set_node_attributes(network, "x\ry", "remark")
    cp.write(network, tmp_path / f"x.{suffix}")
    graph = cp.read(tmp_path / f"x.{suffix}")
    assert set(labels(graph)) == set(network)
    assert suffix == "csv" or set(graph.nodes["remark"]) == {"x\ry"}


def test_graphml_is_spelt_for_java_and_survives_igraph(tmp_path):
    nodes = pd.DataFrame({"id": [*"abc"], "far": [-np.inf, 1, 2], "core": [True, False, True]})
    cp.write(cp.as_graph(FRAME, nodes=nodes), tmp_path / "x.graphml")
    text = (tmp_path / "x.graphml").read_text()
    assert ">-Infinity<" in text
    assert ">true<" in text
    network = igraph.Graph.Read_GraphML(str(tmp_path / "x.graphml"))
    network.write_graphml(str(tmp_path / "again.graphml"))
    assert edges(cp.as_graph(network)) == edges(cp.read(tmp_path / "again.graphml")) == WEIGHED


def test_a_pajek_project_gives_attributes(read):
    network = '*Vertices 2\n1 "a \\"b\\""\n2 c\n*Edges\n1 2\n'
    graph = read(
        network
        + "*Partition sex.clu\n*Vertices 2\n1\n2\n*Vector age\n*Vertices 2\n9.5\n7\n*Hierarchy h"
    )
    assert graph.nodes.to_dict("index") == {
        'a "b"': {"sex": 1, "age": 9.5},
        "c": {"sex": 2, "age": 7},
    }


def test_lists_that_networkx_gives():
    network = nx.MultiGraph([(0, 1, {"weight": 2}), (1, 2, {"weight": 3}), (1, 2), (2, 3)])
    with pytest.warns(cp.CorePeripheryWarning, match="keys"):
        assert cp.as_graph(list(network.edges)).n_edges == 3
    for listed in (network.edges(data=True), network.edges(keys=True, data=True)):
        assert edges(cp.as_graph(list(listed))) == edges(cp.as_graph(network))


def test_a_search_says_how_the_stored_neighbours_differed(tmp_path, monkeypatch):
    anndata = pytest.importorskip("anndata")
    adata = anndata.AnnData(np.random.default_rng(0).normal(size=(12, 3)))
    adata.uns["neighbors"] = {"params": {"use_rep": "X_scVI", "metric": "cosine"}}
    adata.write_h5ad(tmp_path / "cells.h5ad")
    for name in ("HOME", "USERPROFILE"):
        monkeypatch.setenv(name, str(tmp_path))
    with pytest.warns(cp.CorePeripheryWarning, match="'X_scVI' and metric 'cosine'"):
        assert cp.read("~/cells.h5ad", k=3).n_edges == 36


def test_an_adjacency_list_is_spelt_like_a_table(read):
    graph = read("Rene\u0301 a\xa0b\na Ren\u00e9\nb", "friends.adjlist")
    assert labels(graph) == ["Ren\u00e9", "a", "b"]
