"""How well a selection of nodes, or a ranking, serves known communities.

The measures are those of Mukherjee and Zhang (2024). Edges count as arcs, without weights or
loops; an undirected edge is two arcs.
"""

from __future__ import annotations

from typing import Any

import numpy as np
import pandas as pd

from coreperiphery.errors import InputError
from coreperiphery.graph.model import Graph
from coreperiphery.graph.node_values import NodeValues, Selection, selection_mask
from coreperiphery.graph.views import directed_view
from coreperiphery.io.convert import GraphLike, to_graph
from coreperiphery.metrics.prefixes import Prefixes, community_codes, graph_and_ranking
from coreperiphery.result import Result


def concentration(result: Result | GraphLike, *, selection: Selection | None = None) -> float:
    """The arcs that enter a set of nodes less those that leave it, per arc that starts in it.

    A core attracts more than it sends, so its concentration is positive. On an undirected graph
    it is always 0.

    Parameters
    ----------
    result
        A result, whose core is the set, or a graph.
    selection
        The set, in place of the core: a set of labels, or true or false for each node.

    Returns
    -------
    float
        At least −1, or NaN if no arc starts in the set.

    Examples
    --------
    >>> import coreperiphery as cp
    >>> graph = cp.knn_graph([[0.0], [1.0], [3.0], [7.0]], k=1)
    >>> cp.metrics.concentration(graph, selection={0, 1})
    0.5
    """
    graph, selected = _graph_and_selection(result, selection)
    sources, targets = _arcs(graph)
    sent = np.count_nonzero(selected[sources])
    return _ratio(np.count_nonzero(selected[targets]) - sent, sent)


def multi_core_parameters(
    graph: Result | GraphLike, communities: NodeValues, cores: Selection
) -> dict[str, Any]:
    """The (α, β) for which a labelled graph has a core in each of its communities.

    α is the smallest gap in :func:`concentration` between a community's core and its periphery.
    β is the largest ratio, over two communities with arcs from one to the other, of the share of
    the first core's arcs that end in the second core to the same share for the whole communities.

    Parameters
    ----------
    graph
        A graph, or a result on it.
    communities
        Each node's community: a node column, or values by node.
    cores
        The nodes in the cores: a set of labels, or true or false for each node.

    Returns
    -------
    dict
        ``alpha``; ``beta``, which is 0 if no arc joins two cores; ``cohesive``, whether every
        community keeps at least half of its arcs; and ``holds``, whether it does with α > 0 and
        β < 1.

    Examples
    --------
    >>> import coreperiphery as cp
    >>> found = cp.metrics.multi_core_parameters(cp.generate.multi_core(), "group", "core")
    >>> round(found["beta"], 1), found["holds"]
    (0.2, True)
    """
    graph, core = _graph_and_selection(graph, cores, "cores")
    codes, names = community_codes(graph, communities)
    sources, targets = _arcs(graph)
    count, block = len(names), 2 * codes + core
    sent, received = (
        np.bincount(block[ends], minlength=2 * count).reshape(count, 2)
        for ends in (sources, targets)
    )
    if not sent.all():
        community, is_core = np.argwhere(sent == 0)[0]
        raise InputError(
            f"No arc starts in the {'core' if is_core else 'periphery'} of community "
            f"{names.tolist()[community]!r}, so it has no concentration. Every community needs "
            "both a core and a periphery."
        )
    alpha = float(np.diff(received / sent, axis=1).min())

    crossing = codes[sources] != codes[targets]
    sources, targets = sources[crossing], targets[crossing]
    pairs, pair, arcs = np.unique(
        codes[sources] * count + codes[targets], return_inverse=True, return_counts=True
    )
    core_arcs = np.bincount(pair, core[sources] & core[targets], minlength=len(pairs))
    total, origin = sent.sum(axis=1), pairs // count
    beta = float(((core_arcs / sent[origin, 1]) / (arcs / total[origin])).max(initial=0.0))
    cohesive = bool((2 * np.bincount(codes[sources], minlength=count) <= total).all())
    holds = cohesive and alpha > 0 and beta < 1
    return {"alpha": alpha, "beta": beta, "cohesive": cohesive, "holds": holds}


def core_prioritization(
    result: Result | GraphLike, cores: Selection, *, scores: NodeValues | None = None
) -> float:
    """The chance that a true core node outscores a true periphery node; ties count one half.

    Parameters
    ----------
    result
        A result, whose ``coreness`` is the score, or a graph.
    cores
        The true core nodes: a set of labels, or true or false for each node. A name is that of a
        column of the graph, not of the result.
    scores
        A score for each node, in place of the coreness.

    Returns
    -------
    float
        The area under the ROC curve: 1 for a perfect ranking, and 0.5 for a blind one.

    Examples
    --------
    >>> import coreperiphery as cp
    >>> graph = cp.knn_graph([[0.0], [1.0], [3.0], [7.0]], k=1)
    >>> cp.metrics.core_prioritization(graph, {0, 1}, scores=[3, 2, 2, 1])
    0.875
    """
    from scipy.stats import rankdata

    graph, values, _ = graph_and_ranking(result, scores)
    core = selection_mask(graph, cores, "cores")
    inside, outside = int(core.sum()), int((~core).sum())
    if not inside or not outside:
        raise InputError("cores must hold some of the nodes, but not all of them.")
    wins = rankdata(values)[core].sum() - inside * (inside + 1) / 2
    return float(wins / (inside * outside))


def kept_by_community(
    result: Result | GraphLike, communities: NodeValues, *, selection: Selection | None = None
) -> pd.DataFrame:
    """How much of each community a selection keeps, and so which ones it misses.

    Parameters
    ----------
    result
        A result, whose core is the selection, or a graph.
    communities
        Each node's community: a node column, or values by node.
    selection
        In place of the core: a set of labels, or true or false for each node.

    Returns
    -------
    DataFrame
        By community, least kept first: its ``size``, the nodes ``kept`` and their ``share``.

    Examples
    --------
    >>> import coreperiphery as cp
    >>> graph = cp.knn_graph([[0.0], [1.0], [3.0], [7.0]], k=1)
    >>> table = cp.metrics.kept_by_community(graph, list("aabb"), selection={0})
    >>> table.index[table["kept"] == 0].tolist()
    ['b']
    """
    graph, selected = _graph_and_selection(result, selection)
    codes, names = community_codes(graph, communities)
    sizes, kept = np.bincount(codes), np.bincount(codes[selected], minlength=len(names))
    table = pd.DataFrame({"size": sizes, "kept": kept, "share": kept / sizes}, index=names)
    return table.sort_values("share", kind="stable")


def preservation_ratio(
    result: Result | GraphLike, communities: NodeValues, *, selection: Selection | None = None
) -> float:
    """The mean over the communities of the share kept, relative to the share of all nodes kept.

    A community that keeps more than its due counts as 1.

    Parameters
    ----------
    result, communities, selection
        As for :func:`kept_by_community`.

    Returns
    -------
    float
        From one over the number of communities to 1, or NaN if nothing is selected.

    Examples
    --------
    >>> import coreperiphery as cp
    >>> graph = cp.knn_graph([[0.0], [1.0], [3.0], [7.0]], k=1)
    >>> cp.metrics.preservation_ratio(graph, list("aabb"), selection={0, 1})
    0.5
    """
    table = kept_by_community(result, communities, selection=selection)
    due = table["kept"].sum() / table["size"].sum()
    return _ratio(np.minimum(table["share"], due).mean(), due)


def balancedness(
    result: Result | GraphLike,
    communities: NodeValues,
    *,
    cores: Selection | None = None,
    selection: Selection | None = None,
) -> float:
    """The smallest share kept of any community's true core, over the largest.

    Parameters
    ----------
    result, communities, selection
        As for :func:`kept_by_community`.
    cores
        The true core nodes, given like ``selection``. By default whole communities are compared.

    Returns
    -------
    float
        From 0, if a core is missed, to 1.

    Examples
    --------
    >>> import coreperiphery as cp
    >>> graph = cp.knn_graph([[0.0], [1.0], [3.0], [7.0]], k=1)
    >>> cp.metrics.balancedness(graph, list("aabb"), selection={0, 1, 2})
    0.5
    """
    graph, selected = _graph_and_selection(result, selection)
    prefixes = Prefixes(graph, np.argsort(~selected), communities, _true_cores(graph, cores))
    return float(prefixes.balancedness(selected.sum(keepdims=True))[0])


def total_balancedness(
    result: Result | GraphLike,
    communities: NodeValues,
    *,
    cores: Selection | None = None,
    scores: NodeValues | None = None,
) -> float:
    """The mean :func:`balancedness` of the top 1, 2, ..., n nodes of a ranking.

    Parameters
    ----------
    result
        A result or a graph. A result's ranking is its ``rank`` if it has one, and otherwise its
        core and then its periphery, each by falling coreness.
    communities, cores
        As for :func:`balancedness`.
    scores
        A score for each node to rank by instead. Ties keep the order of the nodes.

    Returns
    -------
    float
        From 0 to 1.

    Examples
    --------
    >>> import coreperiphery as cp
    >>> graph = cp.knn_graph([[0.0], [1.0], [3.0], [7.0]], k=1)
    >>> cp.metrics.total_balancedness(graph, list("abab"), scores=[4, 3, 2, 1])
    0.625
    """
    graph, _, order = graph_and_ranking(result, scores)
    prefixes = Prefixes(graph, order, communities, _true_cores(graph, cores))
    return float(prefixes.balancedness(np.arange(1, graph.n_nodes + 1)).mean())


def intra_community_fraction(
    result: Result | GraphLike, communities: NodeValues, *, selection: Selection | None = None
) -> float:
    """The share of the arcs among the selected nodes that stay within a community.

    Parameters
    ----------
    result, communities, selection
        As for :func:`kept_by_community`. Of a graph, all nodes are selected by default.

    Returns
    -------
    float
        From 0 to 1, or NaN if there are no such arcs.

    Examples
    --------
    >>> import coreperiphery as cp
    >>> graph = cp.knn_graph([[0.0], [1.0], [3.0], [7.0]], k=1)
    >>> cp.metrics.intra_community_fraction(graph, list("aabb"))
    0.75
    """
    graph, selected = _graph_and_selection(result, selection, whole_graph=True)
    codes, _ = community_codes(graph, communities)
    sources, targets = _arcs(graph)
    among = selected[sources] & selected[targets]
    return _ratio(np.count_nonzero(among & (codes[sources] == codes[targets])), among.sum())


def _graph_and_selection(
    source: Result | GraphLike,
    selection: Selection | None,
    name: str = "selection",
    *,
    whole_graph: bool = False,
) -> tuple[Graph, np.ndarray]:
    graph = source.graph if isinstance(source, Result) else to_graph(source, prefer_directed=True)
    if selection is not None:
        return graph, selection_mask(graph, selection, name)
    if isinstance(source, Result):
        return graph, source.nodes["core"].to_numpy()
    if not whole_graph:
        raise InputError(f"A graph has no core of its own. Give a result, or the nodes as {name}=.")
    return graph, np.ones(graph.n_nodes, dtype=bool)


def _true_cores(graph: Graph, cores: Selection | None) -> np.ndarray | None:
    return None if cores is None else selection_mask(graph, cores, "cores")


def _arcs(graph: Graph) -> tuple[np.ndarray, np.ndarray]:
    csr = directed_view(graph, [], loops=False)
    return csr.rows(), csr.indices


def _ratio(numerator: Any, denominator: Any) -> float:
    return float(numerator / denominator) if denominator else float("nan")
