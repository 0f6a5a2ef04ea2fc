"""Clusters and relative centrality: the surest members of each, and clusters grown from cores."""

from __future__ import annotations

import numpy as np
import pandas as pd
import scipy.sparse as sp

from coreperiphery._hints import suggests_options
from coreperiphery._runtime import (
    Notes,
    Seed,
    checkpoint,
    counted,
    progress_bar,
    resolve_seed,
    thread_count,
    thread_map,
)
from coreperiphery.algorithms.leiden import numbered_by_size
from coreperiphery.errors import InputError, check_number
from coreperiphery.graph.internal import labels_of
from coreperiphery.graph.node_values import NodeValues, node_column
from coreperiphery.io.convert import GraphLike
from coreperiphery.methods.common import top_count
from coreperiphery.methods.relative.relative_centrality import relative_centrality
from coreperiphery.metrics.prefixes import graph_and_ranking, leiden_among, mutual_weights
from coreperiphery.result import Result

_TOLERANCE, _MAX_ROUNDS = 1e-4, 300
_CLUSTERS_PER_TASK = 16  # spread together; all at once would take n × clusters of memory


def reliable_nodes(
    result: Result | GraphLike, clusters: NodeValues, *, fraction: float = 0.2
) -> pd.Series:
    """The highest-ranked nodes within each given cluster.

    They are the ones most likely to be clustered rightly, and no cluster is lost: use them to
    name the clusters, or to train a classifier.

    Parameters
    ----------
    result
        A result to rank by, or a graph, which is ranked by :func:`relative_centrality`.
    clusters
        Each node's cluster: a node column, or values by node.
    fraction
        The share of each cluster to keep, rounded down, but at least one node.

    Returns
    -------
    Series
        True or false, by node label.

    Examples
    --------
    >>> import coreperiphery as cp
    >>> graph = cp.generate.multi_core(400)
    >>> cp.reliable_nodes(graph, "group").groupby(graph.nodes["group"]).sum().tolist()
    [40, 40]
    """
    fraction = check_number("fraction", fraction, above=0, high=1)
    if not isinstance(result, Result):
        result = relative_centrality(result, fraction=1.0)
    graph, _, order = graph_and_ranking(result, None)
    codes = pd.factorize(node_column(graph, clusters, "clusters"))[0][order]
    quotas = np.array([max(1, top_count(fraction, size)) for size in np.bincount(codes).tolist()])
    if len(quotas) > max(fraction, 0.25) * graph.n_nodes:
        Notes().warn(
            f"The {graph.n_nodes:,} nodes fall into {len(quotas):,} clusters, and each keeps at "
            f"least one, so {quotas.sum():,} are marked. Are these measurements, not clusters?"
        )
    reliable = np.empty(graph.n_nodes, dtype=bool)
    reliable[order] = pd.Series(codes).groupby(codes).cumcount().to_numpy() < quotas[codes]
    return pd.Series(reliable, index=labels_of(graph), name="reliable")


@suggests_options
def core_clusters(
    result: Result | GraphLike,
    *,
    resolution: float = 1.0,
    extend: bool = True,
    rng: Seed = 0,
    threads: int | None = None,
    progress: bool | None = None,
) -> pd.Series:
    """Cluster the core by the Leiden algorithm, and extend the clusters to the other nodes.

    A node outside the core joins the cluster that a random walk from it most probably reaches
    first. Arcs count either way, so a pair of opposite arcs weighs 2. On the data that we tried,
    this at best draws level with Leiden on the whole graph.

    Parameters
    ----------
    result
        A result, whose core is clustered, or a graph. Of a graph the core is the top 60% by
        :func:`relative_centrality` with incoming neighbours: smaller cores lose small clusters.
    resolution
        The resolution of modularity. A higher one gives more clusters.
    extend
        Whether the nodes outside the core get a cluster.
    rng
        The seed.
    threads
        The number of threads; by default, all.
    progress
        Whether to show a progress bar; by default, on a terminal or in a notebook.

    Returns
    -------
    Series
        The cluster, by node label: from 0 by falling size. It is −1 for a node with no path to
        the core, and for every node outside the core if ``extend`` is false.

    Examples
    --------
    >>> import coreperiphery as cp, networkx as nx
    >>> result = cp.relative_centrality(nx.barbell_graph(5, 0), fraction=0.8)
    >>> cp.core_clusters(result).tolist()
    [0, 0, 0, 0, 0, 1, 1, 1, 1, 1]
    """
    resolution = check_number("resolution", resolution, above=0)
    seed = resolve_seed(rng)
    if not isinstance(result, Result):
        result = relative_centrality(
            result, neighbors="incoming", fraction=0.6, threads=threads, progress=progress
        )
    graph, core = result.graph, result.nodes["core"].to_numpy()
    if not core.any():
        raise InputError("The core is empty, so there is nothing to cluster. Raise its fraction.")
    weights, clusters = mutual_weights(graph), np.full(graph.n_nodes, -1)
    clusters[core] = leiden_among(weights, core, seed, resolution)
    if extend and not core.all():
        clusters[~core] = _harmonic_extension(weights, core, clusters[core], threads, progress)
        _join_nearest_core(weights, core, clusters)
        if stranded := int((clusters < 0).sum()):
            Notes().warn(f"No path leads to the core from {counted(stranded, 'node')}: cluster -1.")
    clusters[clusters >= 0] = numbered_by_size(clusters[clusters >= 0])
    return pd.Series(clusters, index=labels_of(graph), name="cluster")


def _harmonic_extension(
    weights: sp.csr_array,
    core: np.ndarray,
    clusters: np.ndarray,
    threads: int | None,
    progress: bool | None,
) -> np.ndarray:
    """The likeliest cluster of each node outside the core, or −1 if none has spread that far."""
    outside = weights[~core]
    step = (sp.diags_array(1 / np.maximum(outside.sum(axis=1), 1)) @ outside).astype(np.float32)
    members = sp.csr_array(
        (np.ones(len(clusters), np.float32), (np.arange(len(clusters)), clusters))
    )
    staying, arriving = step[:, ~core], (step[:, core] @ members).tocsc()

    def spread(first: int) -> tuple[np.ndarray, np.ndarray]:
        # The chances are a series whose terms are the walks that arrive after 1, 2, ... steps.
        term = arriving[:, first : first + _CLUSTERS_PER_TASK].toarray(order="C")
        chances = term.copy()
        for _ in range(_MAX_ROUNDS - 1):
            if term.max() < _TOLERANCE:
                break
            checkpoint()
            term = staying @ term
            chances += term
        return chances.max(axis=1), first + chances.argmax(axis=1)

    best, found = np.zeros(outside.shape[0]), np.full(outside.shape[0], -1)
    firsts = range(0, members.shape[1], _CLUSTERS_PER_TASK)
    width = thread_count(threads)
    with progress_bar("Extending clusters", len(firsts), progress) as advance:
        for start in range(0, len(firsts), width):
            for chance, cluster in thread_map(
                spread, firsts[start : start + width], width, advance
            ):
                found = np.where(chance > best, cluster, found)
                best = np.maximum(best, chance)
    return found


def _join_nearest_core(weights: sp.csr_array, core: np.ndarray, clusters: np.ndarray) -> None:
    """Serve the nodes too far out for the walks to have arrived, as at the end of a long chain."""
    if (clusters < 0).any():
        from scipy.sparse.csgraph import dijkstra

        *_, nearest = dijkstra(
            weights,
            indices=np.flatnonzero(core),
            unweighted=True,
            min_only=True,
            return_predecessors=True,
        )
        remote = (clusters < 0) & (nearest >= 0)
        clusters[remote] = clusters[nearest[remote]]
