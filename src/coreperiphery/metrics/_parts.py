"""How the core and the periphery of a result differ."""

from __future__ import annotations

import numpy as np
import pandas as pd

from coreperiphery._runtime import Seed, jit, resolve_seed, spawn, split_rows
from coreperiphery.algorithms.paths import betweenness, path_shares
from coreperiphery.algorithms.sweep import descending_order
from coreperiphery.errors import InputError, check_integer
from coreperiphery.graph.internal import labels_of
from coreperiphery.graph.node_sets import Communities, pattern, set_matrices
from coreperiphery.graph.views import Csr, undirected_view
from coreperiphery.result import Result, require_result


def describe_parts(result: Result, communities: Communities | None = None) -> pd.DataFrame:
    """Compare the whole graph, the core and the periphery by size, degree and clustering.

    Direction, weights and loops are ignored. A node's clustering is the share of the pairs of its
    neighbours that are joined, and 0 with fewer than two neighbours.

    Parameters
    ----------
    result
        The result of any method.
    communities
        Known communities, in any form that :func:`best_match` takes.

    Returns
    -------
    DataFrame
        The rows ``whole``, ``core`` and ``periphery``. The columns are ``nodes``, ``edges``
        (inside the part), ``edges_out`` (to the other part), ``mean_degree`` and
        ``mean_clustering``, and ``own_mean_degree`` and ``own_mean_clustering`` for the graph on
        that part alone. With communities, ``in_no_community``, ``in_one_community`` and
        ``in_several_communities`` are shares of the part's nodes. An empty part has no means.

    Examples
    --------
    >>> import networkx as nx
    >>> import coreperiphery as cp
    >>> table = cp.metrics.describe_parts(cp.dominance(nx.karate_club_graph()))
    >>> table["edges"].tolist()
    [78, 38, 9]
    """
    csr, core = _split(result, "describe_parts")
    n, rows = csr.n_nodes, csr.rows()
    inside = core[rows] == core[csr.indices]
    degree, own_degree = csr.degrees(), np.bincount(rows[inside], minlength=n)
    clustering = _clustering(rows, csr.indices, degree)
    own_clustering = _clustering(rows[inside], csr.indices[inside], own_degree)
    counts = None if communities is None else _count_communities(result, communities)

    table = {}
    for name, part, degree_within, clustering_within in (
        ("whole", np.ones(n, dtype=bool), degree, clustering),
        ("core", core, own_degree, own_clustering),
        ("periphery", ~core, own_degree, own_clustering),
    ):
        averaged = {
            "mean_degree": degree,
            "own_mean_degree": degree_within,
            "mean_clustering": clustering,
            "own_mean_clustering": clustering_within,
        }
        if counts is not None:
            averaged["in_no_community"] = counts == 0
            averaged["in_one_community"] = counts == 1
            averaged["in_several_communities"] = counts > 1
        table[name] = {
            "nodes": part.sum(),
            "edges": degree_within[part].sum() // 2,
            "edges_out": (degree - degree_within)[part].sum(),
        } | {key: values[part].mean() if part.any() else np.nan for key, values in averaged.items()}
    return pd.DataFrame.from_dict(table, orient="index").rename_axis("part")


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


def _count_communities(result: Result, communities: Communities) -> np.ndarray:
    labels = labels_of(result.graph)
    members = set_matrices(communities, "communities").members(labels)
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
