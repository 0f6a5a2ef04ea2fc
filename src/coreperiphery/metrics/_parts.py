"""How the core and the periphery of a result differ."""

from __future__ import annotations

from collections.abc import Hashable

import numpy as np
import pandas as pd

from coreperiphery._runtime import Seed, jit, resolve_seed, spawn, split_rows
from coreperiphery.algorithms.paths import betweenness, path_shares
from coreperiphery.algorithms.sweep import descending_order
from coreperiphery.errors import InputError, check_integer
from coreperiphery.graph.internal import labels_of
from coreperiphery.graph.model import label_index
from coreperiphery.graph.node_sets import Communities, pattern
from coreperiphery.graph.node_values import NodeValues, node_column
from coreperiphery.graph.views import Csr, directed_view, undirected_view
from coreperiphery.metrics._families import family
from coreperiphery.metrics._partitions import groups
from coreperiphery.result import Result, require_result


def describe_parts(
    result: Result, communities: Communities | None = None, *, by: NodeValues | None = None
) -> pd.DataFrame:
    """Compare the whole graph and its parts, or roles, by size, degree and clustering.

    Weights and loops are ignored, and so is direction but for the in- and out-degrees. A node's
    clustering is the share of the pairs of its neighbours that are joined, and 0 with fewer than
    two neighbours.

    Parameters
    ----------
    result
        The result of any method.
    communities
        Known communities, in any form that :func:`best_match` takes.
    by
        The parts, in place of core and periphery: a column of the result such as ``"role"``, a
        column of the graph, or values by node.

    Returns
    -------
    DataFrame
        The rows ``whole``, ``core`` and ``periphery``. The columns are ``nodes``, ``edges``
        (inside the part), ``edges_out`` (to other parts), ``mean_degree`` and
        ``mean_clustering``, and ``own_mean_degree`` and ``own_mean_clustering`` for the graph on
        that part alone. With communities, ``in_no_community``, ``in_one_community`` and
        ``in_several_communities`` are shares of the part's nodes. An empty part has no means.
        With ``by`` the rows are ``whole`` and its values, and a directed graph also gets
        ``mean_in_degree`` and ``mean_out_degree``.

    Examples
    --------
    >>> import networkx as nx
    >>> import coreperiphery as cp
    >>> table = cp.metrics.describe_parts(cp.dominance(nx.karate_club_graph()))
    >>> table["edges"].tolist()
    [78, 38, 9]
    >>> roles = cp.bow_tie(nx.DiGraph([(0, 1), (1, 2), (2, 1), (2, 3)]))
    >>> cp.metrics.describe_parts(roles, by="role").loc["core", "mean_in_degree"].item()
    1.5
    """
    csr, core = _split(result, "describe_parts")
    part, names = ((~core).astype(int), ["core", "periphery"]) if by is None else _parts(result, by)
    n, rows = csr.n_nodes, csr.rows()
    inside = part[rows] == part[csr.indices]
    degree, own_degree = csr.degrees(), np.bincount(rows[inside], minlength=n)
    clustering = _clustering(rows, csr.indices, degree)
    own_clustering = _clustering(rows[inside], csr.indices[inside], own_degree)

    def sums(values: np.ndarray, in_whole: np.ndarray | None = None) -> np.ndarray:
        whole = np.sum(values if in_whole is None else in_whole)
        return np.append(whole, np.bincount(part, values, minlength=len(names)))

    totals = {
        "mean_degree": sums(degree),
        "own_mean_degree": sums(own_degree, degree),
        "mean_clustering": sums(clustering),
        "own_mean_clustering": sums(own_clustering, clustering),
    }
    if by is not None and result.graph.directed:
        arcs = directed_view(result.graph, [], loops=False)
        totals["mean_in_degree"] = sums(np.bincount(arcs.indices, minlength=n))
        totals["mean_out_degree"] = sums(arcs.degrees())
    if communities is not None:
        counts = _count_communities(result, communities)
        totals["in_no_community"] = sums(counts == 0)
        totals["in_one_community"] = sums(counts == 1)
        totals["in_several_communities"] = sums(counts > 1)
    ends, own_ends = totals["mean_degree"], totals["own_mean_degree"]
    table = pd.DataFrame(
        {"nodes": sums(np.ones(n)), "edges": own_ends / 2, "edges_out": ends - own_ends},
        index=label_index(["whole", *names]).rename("part"),
    ).astype(np.int64)
    return table.join(pd.DataFrame(totals, index=table.index).div(table["nodes"], axis=0))


def shortest_path_share(
    result: Result,
    *,
    sources: int = 100,
    rng: Seed = 0,
    threads: int | None = None,
    progress: bool | None = None,
) -> pd.Series:
    """Measure what share of a shortest path's nodes lie in the core, and in rival sets of its size.

    The share counts both ends of the path. It is averaged over all shortest paths of a pair, and
    then over all connected pairs that start at a sampled source. Direction and weights are ignored.

    Parameters
    ----------
    result
        The result of any method.
    sources
        How many sources to sample. With as many as there are nodes, the answer is exact.
    rng
        The seed.
    threads
        The number of threads; by default all.
    progress
        Whether to show progress; by default on a terminal or in a notebook.

    Returns
    -------
    Series
        The share for the ``core``, for as many nodes of highest ``betweenness`` (estimated from a
        second sample) and of highest ``degree``, and that expected of a ``random`` set.

    Examples
    --------
    >>> import networkx as nx
    >>> import coreperiphery as cp
    >>> shares = cp.metrics.shortest_path_share(cp.dominance(nx.karate_club_graph()))
    >>> bool(shares["core"] > shares["random"])
    True
    """
    sources = check_integer("sources", sources, low=1)
    csr, core = _split(result, "shortest_path_share")
    for_paths, for_ranking = spawn(resolve_seed(rng), 2)
    shares = path_shares(csr, sources, for_paths, threads, progress)
    between = betweenness(csr, sources, for_ranking, threads, progress)
    size, degrees = np.count_nonzero(core), csr.degrees()
    found = {
        "core": shares[core].sum(),
        "betweenness": shares[descending_order(between, degrees)[:size]].sum(),
        "degree": shares[descending_order(degrees)[:size]].sum(),
        "random": size / csr.n_nodes,
    }
    return pd.Series(found, name="share")


def _split(result: Result, user: str) -> tuple[Csr, np.ndarray]:
    require_result(result, user)
    return undirected_view(result.graph, []), result.nodes["core"].to_numpy()


def _parts(result: Result, by: NodeValues) -> tuple[np.ndarray, list[Hashable]]:
    own = isinstance(by, str) and by in result.nodes
    part, names = groups(node_column(result.graph, result.nodes[by] if own else by, "by"), "by")
    if "whole" in names.tolist():
        raise InputError("by has a part named 'whole', which is the row of all nodes. Rename it.")
    return part, names.tolist()


def _count_communities(result: Result, communities: Communities) -> np.ndarray:
    labels = labels_of(result.graph)
    members = family(communities, "communities").members(labels)
    if members.nnz == 0:
        raise InputError(
            f"communities names no node of the graph, whose labels look like {labels[:3].tolist()}."
        )
    return np.bincount(members.indices, minlength=len(labels))


def _clustering(rows: np.ndarray, columns: np.ndarray, degree: np.ndarray) -> np.ndarray:
    """Each node's local clustering, given both directions of every edge."""
    n = len(degree)
    rank = degree * n + np.arange(n)
    upward = rank[rows] < rank[columns]  # leaves no node more than √(2m) arcs
    arcs = pattern(rows[upward], columns[upward], (n, n))
    triangles, marked = np.zeros(n, dtype=np.int64), np.full(n, -1, dtype=np.int32)
    for start, stop in split_rows(arcs.indptr):
        _count_triangles(arcs.indptr, arcs.indices, start, stop, marked, triangles)
    return 2 * triangles / np.maximum(degree * (degree - 1), 1)


@jit
def _count_triangles(
    indptr: np.ndarray,
    indices: np.ndarray,
    start: int,
    stop: int,
    marked: np.ndarray,
    triangles: np.ndarray,
) -> None:
    for low in range(start, stop):
        for arc in range(indptr[low], indptr[low + 1]):
            marked[indices[arc]] = low
        for arc in range(indptr[low], indptr[low + 1]):
            middle = indices[arc]
            for onward in range(indptr[middle], indptr[middle + 1]):
                if marked[indices[onward]] == low:
                    triangles[low] += 1
                    triangles[middle] += 1
                    triangles[indices[onward]] += 1
