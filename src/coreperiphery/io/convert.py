"""Graphs from the objects of other libraries."""

from __future__ import annotations

import contextlib
import dataclasses
import itertools
import os
import sys
from collections.abc import Hashable, Mapping
from typing import Any, TypeAlias

import numpy as np
import pandas as pd
import pyarrow as pa
import scipy.sparse as sp

from coreperiphery._runtime import Notes, silenced
from coreperiphery.errors import InputError, check_switch
from coreperiphery.graph.internal import edges_of, origin_of, replaced
from coreperiphery.graph.model import Graph, label_index
from coreperiphery.io.building.adjacency import matrix_graph, refuse_edge_array
from coreperiphery.io.building.assemble import Listing, assemble
from coreperiphery.io.files.content import is_stream
from coreperiphery.io.layout.model import Layout
from coreperiphery.io.objects.arrow import arrow_frame, is_arrow
from coreperiphery.io.objects.frames import frame_graph, frame_listing
from coreperiphery.io.objects.records import (
    attribute_column,
    attribute_table,
    attribute_weights,
    weight_attribute,
    with_declared_modes,
    with_modes,
)
from coreperiphery.io.options import Options, ReadingNotes, choose, refuse_unused, shown

# A Graph, a path, or whatever `as_graph` takes. Naming the types would import their libraries.
GraphLike: TypeAlias = Any


def as_graph(
    x: GraphLike,
    *,
    directed: bool | None = None,
    nodes: Any = None,
    weight: Hashable | bool | None = True,
    two_mode: bool | None = None,
    signed: bool = False,
    source: Hashable | None = None,
    target: Hashable | None = None,
    layer: str | int | None = None,
) -> Graph:
    """Make a :class:`Graph` from the object of another library, which is left unchanged.

    Graph objects and matrices keep their labels and their order. The nodes of a table of edges
    are sorted, and its repeats are merged as :func:`read` merges them.

    Parameters
    ----------
    x
        A NetworkX or igraph graph, a SciPy sparse matrix, a NumPy array, a table of pandas,
        polars or Arrow, a list of edge tuples, an AnnData, a path or a Graph. A table is understood
        as :func:`read` understands a file. A matrix that is not square gives a two-mode graph.
    directed
        Whether edges have a direction. By default a graph object decides, a matrix is directed
        unless it is symmetric, and a table of edges is undirected.
    nodes
        A node table to join by id, as a DataFrame or a path, or the labels of a matrix's rows.
    weight
        The edge attribute or column that holds the weights. By default it is ``"weight"``, or
        the column that :func:`read` would take. False ignores weights.
    two_mode
        True takes the modes from a graph object's ``bipartite`` or ``type`` attribute, from the
        rows and columns of a matrix, or from the two ends of a table of edges. False says that
        all nodes are of one kind.
    signed
        Keep negative weights, as of correlations or of trust and distrust.
    source
        The column of a table where each edge starts.
    target
        The column of a table where each edge ends.
    layer
        Keep the rows of a table that have this year, relation or other value.

    Returns
    -------
    Graph
        Its ``notes`` say what was assumed or merged.

    Examples
    --------
    >>> import networkx as nx
    >>> import coreperiphery as cp
    >>> cp.as_graph(nx.karate_club_graph(), weight=False)
    <Graph: 34 nodes, 78 edges, undirected>
    """
    two_mode = None if two_mode is None else check_switch("two_mode", two_mode)
    chosen = None if weight is True else False if weight is None else weight
    options = Options(
        format="two_mode" if two_mode else None,
        directed=directed,
        weight=chosen,
        signed=signed,
        source=source,
        target=target,
        layer=layer,
        two_mode=two_mode,
    )
    graph = _convert(x, nodes, options)
    if weight is None and _has_weights(x, options):
        note = "weight=None dropped the weights, which it keeps in read. False drops them in both."
        return replaced(graph, notes=(*graph.notes, note))
    return graph


def _has_weights(x: GraphLike, options: Options) -> bool:
    with silenced(), contextlib.suppress(InputError):  # only weights can be refused by now
        return _convert(x, None, dataclasses.replace(options, weight=None)).weighted
    return True


def to_graph(source: GraphLike, *, prefer_directed: bool = False) -> Graph:
    """The graph behind any argument that stands for one.

    With ``prefer_directed``, a list of edges that states no direction is read as directed.
    """
    if isinstance(source, Graph):
        return source
    return _convert(source, None, Options(prefer_directed=prefer_directed))


def _convert(x: GraphLike, nodes: Any, options: Options) -> Graph:
    if isinstance(x, str | os.PathLike) or is_stream(x):
        from coreperiphery.io.read import read_with

        return read_with(x, nodes, options)
    notes, options = ReadingNotes(), dataclasses.replace(options, in_memory=True)
    graph = _from_object(x, options, notes)
    if nodes is not None:
        from coreperiphery.io.node_table import join_nodes

        graph = join_nodes(graph, nodes, options, notes)
    if graph is x and not notes:
        return graph
    warnings = (*origin_of(graph).warnings, *notes.warnings)
    # No file gives this graph.
    origin = dataclasses.replace(origin_of(graph), path=None, options={}, warnings=warnings)
    return replaced(graph, notes=(*graph.notes, *notes), origin=origin)


def _from_object(x: GraphLike, options: Options, notes: Notes) -> Graph:
    if isinstance(x, pd.Series) and x.index.nlevels > 1:  # as from groupby(...).size()
        x = x.to_frame("weight" if x.name is None else x.name)
    if isinstance(x, pd.DataFrame):
        return frame_graph(x, options, notes)
    if is_arrow(x):
        return frame_graph(_arrow_table(x), options, notes)
    refuse_unused(options, f"a {type(x).__name__}", "weight")
    if _is_instance(x, "networkx", "Graph"):
        return _from_network(_networkx_listing(x, options, notes), options, notes)
    if _is_instance(x, "igraph", "Graph"):
        return _from_network(_igraph_listing(x, options, notes), options, notes)
    if isinstance(x, list) and x and all(isinstance(edge, tuple) for edge in x):
        return assemble(_tuples_listing(x, options, notes), options, notes)
    if options.names_weight:
        raise InputError(f"A {type(x).__name__} has no edge attribute {options.weight!r}.")
    if _is_instance(x, "anndata", "AnnData"):
        from coreperiphery.io.objects.anndata import graph_from_anndata

        x = graph_from_anndata(x)
    if isinstance(x, Graph):
        return _from_graph(x, options, notes)
    if sp.issparse(x):
        return matrix_graph(x, options, notes)
    if isinstance(x, np.ndarray | list):
        return matrix_graph(_dense(x, options), options, notes)
    raise InputError(
        f"Cannot make a graph from a {type(x).__name__}. Give a path, a NetworkX or igraph graph, "
        "a SciPy or NumPy matrix, or a table of pandas, polars or Arrow."
    )


def _arrow_table(x: Any) -> pd.DataFrame:
    try:
        return arrow_frame(pa.table(x))
    except pa.ArrowException as error:
        raise InputError(f"Cannot read the {type(x).__name__} as a table: {error}") from None


def _is_instance(x: Any, module: str, name: str) -> bool:
    # Whoever holds such an object has imported its library already.
    return isinstance(x, getattr(sys.modules.get(module), name, ()))


def _dense(x: np.ndarray | list[Any], options: Options) -> np.ndarray:
    try:
        array = np.ma.filled(x, 0) if np.ma.isMaskedArray(x) else np.asarray(x)
        array = np.asarray(array, dtype=np.float64 if array.dtype == object else None)
    except (TypeError, ValueError):
        raise InputError("A matrix needs rows of equal length that hold only numbers.") from None
    if options.format != "two_mode":
        refuse_edge_array(
            array,
            "Pass edges as a DataFrame with the columns source and target, or give two_mode=True.",
        )
    return array


def _tuples_listing(edges: list[tuple[Any, ...]], options: Options, notes: Notes) -> Listing:
    """Edges as NetworkX lists them: two ends, perhaps a key, and a weight or a dict."""
    if all(len(edge) in (3, 4) and isinstance(edge[-1], Mapping) for edge in edges):
        names = list(dict.fromkeys(name for edge in edges for name in edge[-1]))
        name = weight_attribute(names, "weight", options, notes)
        if name is None:
            edges = [edge[:2] for edge in edges]
        else:
            values = [edge[-1].get(name) for edge in edges]
            weights = attribute_weights(values, lambda at: f"Edge {at}", options, notes)
            edges = [(*edge[:2], weight) for edge, weight in zip(edges, weights, strict=True)]
        options = dataclasses.replace(options, weight=None)
    elif not {2, 3} >= set(map(len, edges)):
        raise InputError("Each edge must be (source, target) or (source, target, weight).")
    frame = pd.DataFrame(edges)
    third = frame.shape[1] > 2 and frame[2].infer_objects().dtype.kind in "iuf"
    weight = 2 if third and options.weight is not False else None
    if options.names_weight:
        weight = choose(options.weight, list(frame.columns), "weight")
    elif weight and frame[2].iat[0] == 0 and frame[2].equals(frame.groupby([0, 1]).cumcount()):
        weight = None
        notes.warn(
            "The third items count the repeats of each edge from 0, so they are read as a "
            "multigraph's keys. Give weight=2 if they are weights."
        )
    layout = Layout("edges", weight=weight, two_mode=options.format == "two_mode")
    return frame_listing(frame, layout, options, notes)


def _from_graph(graph: Graph, options: Options, notes: Notes) -> Graph:
    if options.weight is False and graph.weighted:
        graph = replaced(graph, weighted=False)
    if options.directed in (None, graph.directed) and (graph.two_mode or not options.format):
        return graph
    listing = Listing(graph.nodes, *edges_of(graph), graph.directed, graph.two_mode)
    listing.weights = listing.weights if graph.weighted else None
    return replaced(
        _from_network(listing, options, notes), notes=graph.notes, origin=origin_of(graph)
    )


def _from_network(listing: Listing, options: Options, notes: Notes) -> Graph:
    """The ends of an undirected object's edges come in no order, so each gives two arcs."""
    listing = with_declared_modes(listing, options, notes)
    if not options.directed or listing.arcs or listing.two_mode:
        return assemble(listing, options, notes)
    notes.append("Each undirected edge became two arcs.")
    return replaced(
        assemble(listing, dataclasses.replace(options, directed=None), notes), directed=True
    )


def _networkx_listing(network: Any, options: Options, notes: Notes) -> Listing:
    labels = label_index(network)
    position = {node: index for index, node in enumerate(network)}
    edges = list(iter(network.edges(data=True)))  # without iter, list() first counts the edges
    sources, targets = (
        np.fromiter((position[edge[end]] for edge in edges), np.int32, len(edges)) for end in (0, 1)
    )
    names = list(dict.fromkeys(itertools.chain.from_iterable(edge[2] for edge in edges)))
    weights = None
    if (name := weight_attribute(names, "weight", options, notes)) is not None:
        values = [edge[2].get(name) for edge in edges]
        weights = attribute_weights(
            values, lambda at: f"The edge {shown(edges[at][:2])}", options, notes
        )
    nodes = attribute_table([record for _, record in network.nodes(data=True)], labels)
    return with_modes(Listing(nodes, sources, targets, weights, network.is_directed()))


def _igraph_listing(network: Any, options: Options, notes: Notes) -> Listing:
    columns = {name: network.vs[name] for name in network.vs.attributes()}
    labels = label_index(range(network.vcount()))
    # What igraph read from GraphML has its names in "id".
    named_by_id = all(isinstance(each, str) for each in columns.get("id", ()))
    for key in ("name", "_nx_name", *["id"] * named_by_id):
        if key in columns:
            named = label_index(columns[key])
            if named.is_unique and not named.hasnans:
                labels = named
                del columns[key]
                break
            notes.append("The vertex names are not all distinct, so the labels are the numbers.")
    nodes = pd.DataFrame(
        {name: attribute_column(values) for name, values in columns.items()},
        index=pd.RangeIndex(len(labels)),
    )
    ends = np.fromiter(itertools.chain.from_iterable(network.get_edgelist()), np.int32)
    weights = None
    if (name := weight_attribute(network.es.attributes(), "weight", options, notes)) is not None:
        weights = attribute_weights(network.es[name], lambda at: f"Edge {at}", options, notes)
    return Listing(nodes.set_axis(labels), ends[::2], ends[1::2], weights, network.is_directed())
