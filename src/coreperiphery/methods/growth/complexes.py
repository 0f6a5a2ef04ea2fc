"""Grown clusters and their inner cores, ranked as candidates for complexes."""

from __future__ import annotations

import numpy as np
import pandas as pd
import scipy.sparse as sp

from coreperiphery._runtime import Notes, checkpoint, kernel, split_rows
from coreperiphery.errors import check_integer, check_number
from coreperiphery.graph.internal import labels_of
from coreperiphery.graph.model import label_index
from coreperiphery.graph.node_sets import NodeSets, pattern
from coreperiphery.methods.growth.merging import rarest_first
from coreperiphery.methods.growth.relations import profile_clusters
from coreperiphery.methods.growth.weights import similarities_of
from coreperiphery.result import Result, require_result

_SMALLEST = 3
_SLACK = 1e-9
_SCORE_BITS = 40  # so that the order of a sum does not decide between equal scores


def complexes(
    result: Result, *, inner: float = 0.8, min_score: float = 0.04, top: int | None = None
) -> pd.DataFrame:
    """Rank the clusters of :func:`greedy_growth` and their inner cores as likely complexes.

    A known complex is often the tight part of a grown cluster, so each cluster competes with its
    inner core. A set of three or more nodes scores its cohesion times its inner weight per pair,
    and is dropped if a better one that was kept has ``|A∩B|² / (|A|·|B|) ≥ 0.8`` with it. Sets may
    be nested. On yeast networks this matches more complexes one to one than the clusters do, but is
    no more accurate.

    Parameters
    ----------
    result
        A result of :func:`greedy_growth`. Its weights, scale and penalty are used.
    inner
        A cluster's inner core is the members whose weight to the others is at least this many
        times the mean. With 0 only the clusters are ranked.
    min_score
        The lowest score of a complex, in units of weight. The default suits confidence scores.
    top
        List this many complexes, or all if there are fewer, whatever their scores.

    Returns
    -------
    DataFrame
        A row for each set, best first: its ``members``, its ``kind`` (``cluster`` or ``inner``),
        the ``cluster`` that it comes from, its ``size`` and its ``score``. :func:`write_groups`
        and ``metrics.complex_scores`` take the column ``members``.

    Examples
    --------
    >>> import networkx as nx
    >>> import coreperiphery as cp
    >>> table = cp.complexes(cp.greedy_growth(nx.lollipop_graph(4, 2)))
    >>> table[["members", "kind"]].to_numpy().tolist()
    [[{0, 1, 2, 3}, 'inner'], [{0, 1, 2, 3, 4, 5}, 'cluster']]
    """
    require_result(result, "complexes", "greedy_growth")
    inner, min_score, top = check_ranking(inner, min_score, top)

    candidates = _candidates(result, inner)
    profile = profile_clusters(similarities_of(result), candidates, result.params["penalty"])
    fraction, exponent = np.frexp(profile.cohesion * profile.weighted_density)
    score = np.ldexp(np.rint(np.ldexp(fraction, _SCORE_BITS)), exponent - _SCORE_BITS)
    order = np.argsort(-score, kind="stable")
    order = order[profile.size[order] >= _SMALLEST]
    order = order[_distinct(candidates[order])]
    chosen = order[:top] if top else order[score[order] >= min_score * (1 - _SLACK)]
    if len(order) and not len(chosen):
        Notes().warn(
            f"No set reaches min_score={min_score:g}; the best scores {score[order[0]]:.2g}. "
            "Scores are in units of weight, so lower it, or ask for a number of sets with top=."
        )

    is_inner, cluster = np.divmod(chosen, max(candidates.shape[0] // 2, 1))
    members = NodeSets(labels_of(result.graph), candidates[chosen])
    table = {
        "members": pd.Series(list(members), dtype=object),
        "kind": np.where(is_inner, "inner", "cluster"),
        "cluster": cluster,
        "size": profile.size[chosen],
        "score": score[chosen],
    }
    return pd.DataFrame(table).rename_axis("complex")


def check_ranking(
    inner: float = 0, min_score: float = 0, top: int | None = None
) -> tuple[float, float, int | None]:
    """The options of :func:`complexes`, which the command checks before it grows anything."""
    return (
        check_number("inner", inner, low=0),
        check_number("min_score", min_score, low=0),
        None if top is None else check_integer("top", top, low=1),
    )


def _candidates(result: Result, inner: float) -> sp.csr_array:
    """Sets × nodes: the listed clusters, and then the inner core of each."""
    tables, labels = result.tables, labels_of(result.graph)
    members, sizes = tables["members"], tables["clusters"]["size"].to_numpy()
    cluster, strength = members["cluster"].to_numpy(), members["weight"].to_numpy()
    node = labels.get_indexer(label_index(members["node"]))
    mean = np.bincount(cluster, strength, minlength=len(sizes)) / sizes
    strong = strength >= inner * mean[cluster] * (1 - _SLACK)
    rows = np.append(cluster, cluster[strong] + len(sizes))
    return pattern(rows, np.append(node, node[strong]), (2 * len(sizes), len(labels)))


def _distinct(sets: sp.csr_array) -> np.ndarray:
    """True for each set that is not nearly an earlier one that was kept. That drops repeats too."""
    rows, holders = rarest_first(sets)
    kept = np.ones(sets.shape[0], dtype=bool)
    marked, tried = np.full(sets.shape[1], -1), np.full(sets.shape[0], -1)
    for start, stop in split_rows(rows.indptr, 50_000):
        _drop_near_copies(*rows[:2], *holders[:2], start, stop, kept, marked, tried)
        checkpoint()
    return kept


@kernel
def _drop_near_copies(
    starts: np.ndarray,
    members: np.ndarray,
    holder_starts: np.ndarray,
    holders: np.ndarray,
    start: int,
    stop: int,
    kept: np.ndarray,
    marked: np.ndarray,
    tried: np.ndarray,
) -> None:
    for own in range(start, stop):
        first, size = starts[own], np.int64(starts[own + 1] - starts[own])
        for position in range(first, first + size):
            marked[members[position]] = own
        # A near copy lacks at most a fifth of the members, so it holds one of these.
        for position in range(first, first + size // 5 + 1):
            entry = holder_starts[members[position]]
            while kept[own] and holders[entry] < own:
                other = holders[entry]
                entry += 1
                other_size = np.int64(starts[other + 1] - starts[other])
                if kept[other] and tried[other] != own and 4 * other_size <= 5 * size:
                    tried[other] = own
                    shared = 0
                    for place in range(starts[other], starts[other + 1]):
                        shared += marked[members[place]] == own
                    kept[own] = 5 * shared * shared < 4 * size * other_size
