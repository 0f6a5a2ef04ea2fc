"""Overlapping clusters against reference complexes, and against a list of nodes."""

from __future__ import annotations

import itertools
from collections.abc import Hashable, Iterable
from typing import Literal

import numpy as np
import pandas as pd
import scipy.sparse as sp
from scipy.sparse.csgraph import min_weight_full_bipartite_matching

from coreperiphery.errors import InputError, check_choice, check_integer
from coreperiphery.graph.internal import labels_of
from coreperiphery.graph.model import label_index
from coreperiphery.graph.node_sets import Communities, SetMatrices
from coreperiphery.io.convert import GraphLike, to_graph
from coreperiphery.metrics._families import family
from coreperiphery.result import Result, require_result

_ROLES = ("core", "core-periphery", "periphery", "none")
_NO_MATCH = 0.2  # an overlap score up to this does not count towards the matching ratio


def complex_scores(
    clusters: Result | Communities,
    reference: Communities,
    *,
    graph: GraphLike | None = None,
    protocol: Literal["A", "B"] = "A",
    min_size: int = 3,
) -> pd.Series:
    """Sensitivity, positive predictive value, accuracy and maximum matching ratio of clusters.

    Let complex R and cluster C share t nodes. ``sensitivity`` is the sum of each complex's largest
    t over the total size of the complexes. ``ppv`` is the sum of each cluster's largest t over the
    sum of all t. ``accuracy`` is their geometric mean. For ``mmr``, a pair weighs ``t²/(|R|·|C|)``,
    or nothing if that is at most 0.2; the weight of the best one-to-one matching is divided by the
    number of complexes. An empty denominator gives 0.

    Parameters
    ----------
    clusters
        A result of :func:`greedy_growth`, the ``members`` of :func:`complexes`, or sets of node
        labels as from :func:`read_groups`.
    reference
        The known complexes, as sets of node labels.
    graph
        The network that was clustered. It is needed unless ``clusters`` is a result.
    protocol
        Each complex is first cut down to the nodes of the network. ``"A"`` then keeps all that
        are not empty. ``"B"``, ClusterONE's own, keeps those that retain 3 to 100 members and at
        least half their size, and drops duplicates. Scores under the two are not comparable.
    min_size
        Smaller clusters are left out.

    Returns
    -------
    Series
        The four scores, and how many ``clusters`` and ``complexes`` they rest on. Its name gives
        the protocol.

    Examples
    --------
    >>> import networkx as nx
    >>> import coreperiphery as cp
    >>> result = cp.greedy_growth(nx.barbell_graph(4, 0))
    >>> cp.metrics.complex_scores(result, [{0, 1, 2, 3}, {3, 4, 5, 6}]).round(3)
    sensitivity    0.875
    ppv            0.875
    accuracy       0.875
    mmr            0.781
    clusters       2.000
    complexes      2.000
    Name: protocol A, dtype: float64

    References
    ----------
    Brohée and van Helden (2006), Evaluation of clustering algorithms for protein-protein
    interaction networks, BMC Bioinformatics 7, 488. Nepusz, Yu and Paccanaro (2012), Detecting
    overlapping protein complexes in protein-protein interaction networks, Nature Methods 9, 471.
    """
    check_choice("protocol", protocol, ("A", "B"))
    min_size = check_integer("min_size", min_size, low=1)
    if isinstance(clusters, Result):
        graph = clusters.graph if graph is None else graph
        members = require_result(clusters, "complex_scores", "greedy_growth").tables["members"]
        clusters = pd.Series(members["cluster"].to_numpy(), label_index(members["node"]))
    elif graph is None:
        raise InputError(
            "complex_scores cuts the reference down to the nodes of the network, so with plain "
            "sets of nodes it needs that network as graph=."
        )
    labels = labels_of(to_graph(graph))
    sets = family(clusters, "clusters")
    if len(unknown := sets.labels[labels.get_indexer(sets.labels) < 0]):
        raise InputError(
            f"clusters has nodes that the graph does not have, such as {unknown.tolist()[0]!r}. "
            f"Give the graph that was clustered; this one's labels are like {labels[:3].tolist()}."
        )
    found = sets.members(labels).astype(np.int64)
    found = found[np.diff(found.indptr) >= min_size]
    known = _complexes(family(reference, "reference"), labels, protocol).astype(np.int64)

    shared = (known @ found.T).tocoo()
    sensitivity = ppv = mmr = 0.0
    if shared.nnz:
        sensitivity = shared.max(axis=1).sum() / known.nnz
        ppv = shared.max(axis=0).sum() / shared.sum()
        sizes = known.sum(axis=1)[shared.row] * found.sum(axis=1)[shared.col]
        mmr = _matched_weight(shared, shared.data**2 / sizes) / known.shape[0]
    scores = {
        "sensitivity": sensitivity,
        "ppv": ppv,
        "accuracy": np.sqrt(sensitivity * ppv),
        "mmr": mmr,
        "clusters": found.shape[0],
        "complexes": known.shape[0],
    }
    return pd.Series(scores, dtype=np.float64, name=f"protocol {protocol}")


def share_by_role(result: Result, nodes: Iterable[Hashable]) -> pd.DataFrame:
    """The share of a cluster's members that are on a list, averaged over the clusters of a role.

    With a list of essential genes this is the essentiality of cores and of peripheries.

    Parameters
    ----------
    result
        A result of :func:`greedy_growth`. Its listed clusters count, each once whatever its size.
    nodes
        The labels on the list. Those that the graph does not have are passed over.

    Returns
    -------
    DataFrame
        A row for each role that occurs, with the number of ``clusters`` and their mean ``share``.

    Examples
    --------
    >>> import coreperiphery as cp
    >>> graph = cp.generate.weighted_groups(40)
    >>> planted = graph.nodes.index[graph.nodes["core"]]
    >>> cp.metrics.share_by_role(cp.greedy_growth(graph), planted[:6])["share"].to_dict()
    {'core': 0.4, 'periphery': 0.0}

    References
    ----------
    Sardana and Bhatnagar (2016), Core periphery structures in weighted graphs using greedy growth.
    """
    tables = require_result(result, "share_by_role", "greedy_growth").tables
    listed = _node_list(nodes, labels_of(result.graph))
    members, clusters = tables["members"], tables["clusters"]
    hits = members["cluster"][listed.get_indexer(label_index(members["node"])) >= 0]
    shares = np.bincount(hits, minlength=len(clusters)) / clusters["size"]
    table = shares.groupby(clusters["role"]).agg(clusters="size", share="mean")
    return table.loc[[role for role in _ROLES if role in table.index]]


def _node_list(nodes: Iterable[Hashable], labels: pd.Index) -> pd.Index:
    plain = isinstance(nodes, Iterable) and not isinstance(nodes, str | bytes | pd.DataFrame)
    values = list(nodes) if plain else []
    if not plain or not all(isinstance(value, Hashable) for value in values):
        raise InputError(
            "nodes must be a list or set of node labels. For a file with one name a line, give "
            "set().union(*read_groups(path))."
        )
    listed = label_index(dict.fromkeys(values))
    _require_common_label("nodes", listed, labels)
    return listed


def _require_common_label(name: str, given: pd.Index, labels: pd.Index) -> None:
    """Scores of 0 would hide that two sources name their nodes differently."""
    if (labels.get_indexer(given) < 0).all():
        raise InputError(
            f"{name} has no node of the graph: it has labels like {given[:3].tolist()}, and the "
            f"graph like {labels[:3].tolist()}. Name the nodes the same way in both."
        )


def _complexes(reference: SetMatrices, labels: pd.Index, protocol: str) -> sp.csr_array:
    """The complexes that the protocol keeps, cut down to the network."""
    _require_common_label("reference", reference.labels, labels)
    cut = reference.members(labels)
    sizes = np.diff(cut.indptr)
    if protocol == "A":
        return cut[sizes > 0]
    full_sizes = np.diff(reference.members(reference.labels).indptr)
    cut = cut[(sizes >= 3) & (sizes <= 100) & (2 * sizes >= full_sizes)].sorted_indices()
    distinct = {
        cut.indices[start:stop].tobytes(): row
        for row, (start, stop) in enumerate(itertools.pairwise(cut.indptr))
    }
    return cut[np.fromiter(distinct.values(), dtype=np.int64)]


def _matched_weight(pairs: sp.coo_array, scores: np.ndarray) -> float:
    """The weight of the best matching of rows to columns, in which a row may stay single."""
    n_rows = pairs.shape[0]
    counts = scores > _NO_MATCH
    places = pairs.row[counts], pairs.col[counts]
    # The solver matches every row and takes no zero costs: each row gets a spare column, and a
    # pair costs 2 less its score.
    costs = sp.csr_array((2 - scores[counts], places), shape=pairs.shape)
    costs = sp.hstack([costs, 2 * sp.eye_array(n_rows)], format="csr")
    costs.indices, costs.indptr = costs.indices.astype(np.int32), costs.indptr.astype(np.int32)
    return float((2 - costs[min_weight_full_bipartite_matching(costs)]).sum())
