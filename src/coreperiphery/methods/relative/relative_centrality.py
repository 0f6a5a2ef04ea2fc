"""Relative centrality: a ranking with a core in every community."""

from __future__ import annotations

import math
from typing import Any, Literal, Unpack

import numpy as np
import pandas as pd

from coreperiphery._runtime import Notes, counted, progress_bar
from coreperiphery.algorithms.peeling import peel
from coreperiphery.errors import InputError, check_number
from coreperiphery.graph.model import Graph
from coreperiphery.graph.node_values import NodeValues, node_column
from coreperiphery.graph.views import Csr, directed_view, undirected_view
from coreperiphery.methods.common import top_count
from coreperiphery.methods.relative.definition import (
    VARIANTS,
    Variant,
    default_steps,
    power_of_two_scale,
)
from coreperiphery.methods.relative.passes import balanced_ranges, relative_pass
from coreperiphery.methods.relative.walks import katz, pagerank, walk_counts
from coreperiphery.methods.wrapper import Common, Run, method
from coreperiphery.result import Result

_BASELINES = ("degree", "pagerank", "katz", "onion")
_DAMPING = {"pagerank": 0.85, "katz": 0.5}


@method
def relative_centrality(
    run: Run,
    *,
    variant: Literal["rn", "n", "n2", "degree", "pagerank", "katz", "onion"] = "rn",
    steps: int | None = None,
    hops: int | None = None,
    passes: int | None = None,
    neighbors: Literal["outgoing", "incoming"] = "outgoing",
    along: Literal["outgoing", "incoming"] | None = None,
    centrality: NodeValues | None = None,
    damping: float | None = None,
    fraction: float = 0.2,
    ties: Literal["centrality", "random"] = "centrality",
    **common: Unpack[Common],
) -> Result:
    """Rank each node against its better-placed neighbours, so that every community has a core.

    A node starts with the number of walks that end at it. A pass divides its score by the mean of
    that score and the strictly higher ones among its neighbours. Scores lie from 0 to 1, and 1
    marks a local maximum, however sparse its community is. It is meant for directed
    nearest-neighbour graphs (:func:`knn_graph`); an undirected edge counts as two arcs.

    Parameters
    ----------
    variant
        RN-Rank (1 hop, 2 passes), N-Rank (1, 1), N2-Rank (2, 1), or a global centrality to
        compare them with. Those are total degree, PageRank, Katz centrality and the onion layer.
    steps
        The length of the walks; by default ln n, rounded up, which gives the cleaner core on
        nearest-neighbour graphs. Take 1, the in-degree, where arcs pick their targets at random
        within blocks, as in the multi_core model, or to keep the communities more evenly: long
        walks gather in the densest core.
    hops
        How many arcs away a node looks for higher scores; by default, the variant's.
    passes
        How many times the scores are made relative; by default, the variant's.
    neighbors
        The arcs along which a node looks for higher scores. Incoming ones keep the communities
        more evenly, and separate them less cleanly.
    along
        Another name for ``neighbors``.
    centrality
        Scores to start from instead of walks: a node column, or degree, pagerank, katz or onion.
        Any non-negative values by node will do.
    damping
        For pagerank, the chance of following an arc (0.85); for katz, the attenuation times the
        largest out-degree (0.5).
    fraction
        The share of the nodes in the core, rounded down.
    ties
        Whether equal scores are ordered by the starting centrality and then by position, or at
        random. The global centralities order theirs by the number of walks.
    rng
        The seed for random ties.

    Returns
    -------
    Result
        ``coreness`` is the score, ``rank`` the place in the ranking (from 1) and ``centrality``
        what the node started with. The stats are the ``steps``, ``hops``, ``passes`` and
        ``damping`` that applied, the number of ``local_maxima``, and the lowest score in the core
        (``threshold``).

    Examples
    --------
    >>> import coreperiphery as cp
    >>> graph = cp.generate.multi_core(imbalance=0.05)
    >>> result = cp.relative_centrality(graph, steps=1)
    >>> int(result.nodes["core"].sum())
    800
    >>> cp.metrics.core_prioritization(result, "core") > 0.99
    True

    References
    ----------
    Mukherjee and Zhang (2024). A multi-core periphery perspective: ranking via relative
    centrality. arXiv:2406.04487.
    """
    graph, notes = run.graph, run.notes
    if not isinstance(centrality, str | None):
        centrality = node_column(graph, centrality, "centrality").rename("centrality")
        run.params["centrality"] = centrality
    source = _source_of_scores(graph, run.params)
    csr = directed_view(graph, [] if source == "onion" else notes, loops=False)

    stats: dict[str, Any] = {}
    if centrality is None:
        stats["steps"] = steps or default_steps(graph.n_nodes)
    if source == "walks":
        start = _walks(csr, stats["steps"], notes, run.threads, run.progress)
    elif source in _DAMPING:
        damping = _DAMPING[source] if damping is None else damping
        stats["damping"] = check_number("damping", damping, above=0, high=0.999)
        start = (pagerank if source == "pagerank" else katz)(csr, stats["damping"], run.threads)
    elif source == "degree":
        incoming = np.bincount(csr.indices, minlength=csr.n_nodes) if graph.directed else 0
        start = (csr.degrees() + incoming).astype(np.float64)
    elif source == "onion":
        start = peel(undirected_view(graph, notes))[1].astype(np.float64)
    else:
        start = _given_scores(graph, centrality)

    if variant in VARIANTS:
        chosen = Variant(hops or VARIANTS[variant].hops, passes or VARIANTS[variant].passes)
        if neighbors == "incoming" and graph.directed:
            csr = Csr.of(csr.matrix().T)
        _warn_of_dead_ends(csr, start, neighbors, notes)
        scores = _relative_scores(csr, start, chosen, run.threads, run.progress)
        stats |= chosen._asdict() | {"local_maxima": np.count_nonzero(scores == 1)}
    else:
        scores = start.copy()

    if ties == "random":
        tie_break = np.random.default_rng(run.seed).random(graph.n_nodes)
    elif variant in VARIANTS:
        tie_break = start
    else:  # onion layers hold hundreds of nodes, so position would decide much of the core
        tie_break = walk_counts(csr, stats["steps"], run.threads, lambda: None)[0]
    order = _ranking(scores, tie_break)
    size = top_count(fraction, graph.n_nodes)
    stats["threshold"] = scores[order[size - 1]] if size else None
    _describe_cut(scores, order, size, notes)
    run.warn_of_isolated()
    rank = np.empty(graph.n_nodes, dtype=np.int64)
    rank[order] = np.arange(1, graph.n_nodes + 1)
    columns = {"coreness": scores, "core": rank <= size, "rank": rank, "centrality": start}
    return run.result(columns, stats)


def _source_of_scores(graph: Graph, params: dict[str, Any]) -> str:
    """``"walks"``, ``"given"`` or a baseline. Options that would then do nothing are refused."""
    variant, centrality = params["variant"], params["centrality"]
    given = {name for name, value in params.items() if value is not None}
    if params["neighbors"] == "outgoing":
        given.remove("neighbors")
    if variant in _BASELINES:
        source, idle = variant, ["hops", "passes", "neighbors", "centrality"]
        reason = f"variant {variant!r}, which is a global centrality"
    elif centrality is None:
        source, idle, reason = "walks", [], "walks, only to pagerank and katz"
    else:
        named = isinstance(centrality, str) and centrality not in graph.nodes.columns
        source = centrality if named and centrality in _BASELINES else "given"
        idle, reason = ["steps"], "the centrality that you chose"
    for name in idle + ["damping"] * (source not in _DAMPING):
        if name in given:
            raise InputError(f"{name} does not apply to {reason}. Leave it out.")
    return source


def _walks(
    csr: Csr, steps: int, notes: Notes, threads: int | None, progress: bool | None
) -> np.ndarray:
    with progress_bar("Counting walks", steps, progress) as advance:
        counts, unit = walk_counts(csr, steps, threads, advance)
    if not counts.any():
        notes.warn(
            f"The graph is acyclic and has no path of {counted(steps, 'arc')}, so every score is "
            "0. Lower steps (1 starts from the in-degree), or start from another centrality."
        )
    if math.isinf(unit):
        notes.append("The walks are too many for a float: centrality is only proportional to them.")
        return counts
    return counts * unit


def _given_scores(graph: Graph, centrality: NodeValues | None) -> np.ndarray:
    column = node_column(graph, centrality, "centrality")
    values = pd.to_numeric(column, errors="coerce").to_numpy(np.float64, na_value=np.nan, copy=True)
    unusable = ~np.isfinite(values) | (values < 0)
    if unusable.any():
        node, value = column.index[unusable].tolist()[0], column[unusable].tolist()[0]
        raise InputError(
            f"centrality must be finite numbers of at least 0, but node {node!r} has {value!r}."
        )
    return values


def _relative_scores(
    csr: Csr, start: np.ndarray, shape: Variant, threads: int | None, progress: bool | None
) -> np.ndarray:
    scores, hops = start * power_of_two_scale(start.max()), min(shape.hops, csr.n_nodes)
    ranges = balanced_ranges(csr, hops)
    with progress_bar("Comparing neighbours", shape.passes * len(ranges), progress) as advance:
        for _ in range(shape.passes):
            scores = relative_pass(csr, scores, hops, ranges, threads, advance)
    return scores


def _ranking(scores: np.ndarray, tie_break: np.ndarray) -> np.ndarray:
    """``descending_order``, several times quicker: only the tied nodes get a stable sort."""
    order = np.argsort(-scores)
    ranked = scores[order]
    same = ranked[1:] == ranked[:-1]
    tied = np.append(same, False) | np.append(False, same)
    nodes = np.sort(order[tied])
    order[tied] = nodes[np.lexsort((-tie_break[nodes], -scores[nodes]))]
    return order


def _warn_of_dead_ends(csr: Csr, start: np.ndarray, neighbors: str, notes: Notes) -> None:
    count = int(np.count_nonzero((np.diff(csr.indptr) == 0) & (start > 0)))
    if count:
        kind, other = ("sink", "incoming") if neighbors == "outgoing" else ("source", "outgoing")
        notes.warn(
            f"With no {neighbors} arc there is no neighbour to compare with, so the score is 1 "
            f"for {counted(count, kind)}, central or not. Try neighbors={other!r}."
        )


def _describe_cut(scores: np.ndarray, order: np.ndarray, size: int, notes: Notes) -> None:
    if size == 0:
        notes.warn(f"This fraction of {len(order):,} nodes is less than one, so the core is empty.")
    elif size < len(order) and scores[order[size - 1]] == scores[order[size]]:
        threshold = scores[order[size]]
        tied = scores[order] == threshold
        tell = notes.warn if threshold == 0 and scores.any() else notes.append
        tell(
            f"{tied.sum():,} nodes share the score {threshold:.4g} at the edge of the core; the "
            f"tie-break let {tied[:size].sum():,} of them in."
        )
