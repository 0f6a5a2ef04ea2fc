"""Graphs and values per node in the forms that cpnet's functions hand to scripts."""

from __future__ import annotations

from collections.abc import Iterable
from typing import TYPE_CHECKING, Any

import numpy as np
import scipy.sparse as sp

from coreperiphery.errors import InputError
from coreperiphery.graph.internal import labels_of, matrix_of
from coreperiphery.io.convert import GraphLike, to_graph

if TYPE_CHECKING:
    import networkx as nx


def to_adjacency_matrix(net: GraphLike) -> tuple[sp.csr_matrix, Any]:
    """The adjacency matrix, and the label of each of its rows."""
    graph = to_graph(net)
    labels = np.arange(graph.n_nodes) if sp.issparse(net) else labels_of(graph).tolist()
    return sp.csr_matrix(matrix_of(graph), copy=True), labels


def to_nxgraph(net: GraphLike) -> nx.Graph:
    """A NetworkX graph as it is, and anything else as one."""
    import networkx as nx

    return net if isinstance(net, nx.Graph) else to_graph(net).to_networkx()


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
