"""Negative weights, which come in only when asked for, and the warnings that a graph keeps."""

import json

import networkx as nx
import numpy as np
import pandas as pd
import pytest
import scipy.io
import scipy.sparse as sp

import coreperiphery as cp
from coreperiphery.errors import CorePeripheryWarning, InputError
from coreperiphery.graph.internal import reading_warnings
from coreperiphery.storage.parts import read_graph, write_graph

SIGNED = np.array([[0, -2.5, 3], [-2.5, 0, -1e-7], [3, -1e-7, 0]])
TEXTS = {
    "edges.csv": "source,target,weight\n1,2,-2.5\n1,3,3\n2,3,-1e-7\n",
    "matrix.csv": ",a,b,c\na,0,-2.5,3\nb,-2.5,0,-1e-7\nc,3,-1e-7,0\n",
    "pajek.net": "*Vertices 3\n*Edges\n1 2 -2.5\n1 3 3\n2 3 -1e-7\n",
    "full.dl": "dl n=3\ndata:\n0 -2.5 3\n-2.5 0 -1e-7\n3 -1e-7 0\n",
}


@pytest.fixture
def inputs(tmp_path):
    network = nx.from_numpy_array(SIGNED)
    for name, text in TEXTS.items():
        (tmp_path / name).write_text(text)
    nx.write_gml(network, tmp_path / "a.gml")
    np.save(tmp_path / "a.npy", SIGNED)
    scipy.io.mmwrite(tmp_path / "a.mtx", sp.coo_array(SIGNED))
    scipy.io.savemat(tmp_path / "a.mat", {"A": SIGNED})
    for suffix in ("csv", "parquet", "graphml", "gexf"):
        cp.write(cp.as_graph(SIGNED, signed=True), tmp_path / f"written.{suffix}")
    frames = [pd.DataFrame(SIGNED, [*"abc"], [*"abc"]), nx.to_pandas_edgelist(network)]
    return [*tmp_path.iterdir(), network, SIGNED, sp.csr_array(SIGNED), *frames]


def test_negative_weights_are_kept_only_on_request(inputs):
    for given in inputs:
        assert np.array_equal(cp.as_graph(given, signed=True).adjacency.toarray(), SIGNED), given
        with pytest.raises(InputError, match=r"-2\.5\. Give signed=True"):
            cp.as_graph(given)


def test_correlations_keep_their_diagonal_and_are_not_told_to_drop_weights():
    matrix = np.corrcoef(np.random.default_rng(0).normal(size=(6, 20)))
    with pytest.raises(InputError, match="signed=True") as refusal:
        cp.as_graph(matrix)
    assert "weight=False" not in str(refusal.value)
    graph = cp.as_graph(matrix, signed=True)
    assert not graph.directed
    assert np.allclose(graph.adjacency.toarray(), matrix)


def test_signs_and_warnings_are_stored(tmp_path):
    edges = [("a", "b", -1.0), ("b", "a", -1.0), ("b", "c", 2.0), ("c", "d", 1.0)]
    with pytest.warns(CorePeripheryWarning, match="looks directed") as raised:
        graph = cp.as_graph(edges, signed=True)
    assert reading_warnings(graph) == (str(raised[0].message),)
    write_graph(graph, tmp_path / "stored")
    stored = read_graph(tmp_path / "stored")
    assert reading_warnings(stored) == reading_warnings(graph)
    assert stored.adjacency[0, 1] == -1

    path = tmp_path / "stored" / "graph.json"
    facts = json.loads(path.read_text())
    for later in ("warnings", "looks_two_mode", "mode_names"):
        del facts[later]
    path.write_text(json.dumps(facts))
    assert reading_warnings(read_graph(tmp_path / "stored")) == ()
