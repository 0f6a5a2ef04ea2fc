"""Graphs and values per node in the forms that cpnet's functions hand to scripts."""

from __future__ import annotations

from collections.abc import Iterable
from typing import TYPE_CHECKING, Any

import numpy as np
import scipy.sparse as sp

from coreperiphery.errors import InputError
from coreperiphery.graph.internal import labels_of, matrix_of, replaced
from coreperiphery.graph.model import Graph
from coreperiphery.io.convert import GraphLike, as_graph, to_graph

if TYPE_CHECKING:
    import networkx as nx

_BAD_WEIGHTS = (
    "Some weights are negative, infinite or missing, and this step uses them. Drop those edges: "
    "G.remove_edges_from([(u, v) for u, v, w in G.edges(data='weight', default=1) "
    "if not 0 <= w < float('inf')]), or set them to 0 in a matrix. BE, Lip, Surprise and the "
    "spectral detectors ignore weights."
)


def read_network(net: GraphLike, *, weighted: bool = True) -> Graph:
    """A script's graph. Weights that go unused may be anything."""
    try:
        graph = to_graph(net)
    except InputError:
        graph = None
    if graph is None:
        graph = as_graph(net, weight=False)  # raises again, unless the weights were the cause
        if weighted:
            raise InputError(_BAD_WEIGHTS)
    return graph if weighted or not graph.weighted else replaced(graph, weighted=False)


def to_adjacency_matrix(net: GraphLike) -> tuple[sp.csr_matrix, Any]:
    """The adjacency matrix, and the label of each of its rows."""
    return matrix_and_labels(net, weighted=True)


def matrix_and_labels(net: GraphLike, *, weighted: bool) -> tuple[sp.csr_matrix, Any]:
    graph = read_network(net, weighted=weighted)
    labels = np.arange(graph.n_nodes) if sp.issparse(net) else labels_of(graph).tolist()
    return sp.csr_matrix(matrix_of(graph), copy=True), labels


def to_nxgraph(net: GraphLike) -> nx.Graph:
    """A NetworkX graph as it is, and anything else as one."""
    return as_network(net, weighted=True)


def as_network(net: GraphLike, *, weighted: bool) -> nx.Graph:
    import networkx as nx

    return net if isinstance(net, nx.Graph) else read_network(net, weighted=weighted).to_networkx()


def values_in_order(labels: Iterable[Any], values: Any) -> list[Any]:
    """``values[label]`` for each label."""
    ordered = []
    for label in labels:
        try:
            ordered.append(values[label])
        except (KeyError, IndexError, TypeError) as error:
            raise InputError(
                f"Node {label!r} has no pair id or coreness. Pass what get_pair_id() and "
                "get_coreness() returned for this graph."
            ) from error
    return ordered
