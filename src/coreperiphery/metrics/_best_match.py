"""Overlapping sets of nodes against known communities."""

from __future__ import annotations

import threading

import numpy as np
import pandas as pd
import scipy.sparse as sp

from coreperiphery._runtime import jit, thread_map
from coreperiphery.errors import InputError
from coreperiphery.graph.node_sets import Communities, SetMatrices
from coreperiphery.metrics._families import family

_MEASURES = ("recall", "precision", "f1")
_Arrays = tuple[np.ndarray, np.ndarray]  # indptr and indices


def best_match(
    detected: Communities, truth: Communities, *, threads: int | None = None
) -> pd.DataFrame:
    """Score overlapping sets by the recall, precision and F1 of each one's best match.

    A target T and a set S of the other family that share i nodes have the recall ``i/|T|``, the
    precision ``i/|S|`` and the F1 ``2i/(|S| + |T|)``. Each of the three is maximised over S by
    itself, is 0 where nothing overlaps, and is averaged over the targets. Empty sets are left out.

    Parameters
    ----------
    detected
        Sets of node labels, as from :func:`candidate_sets` or :func:`read_groups`; or a dict or
        Series that gives each node's community. A Series may give a list of them.
    truth
        The known communities, in any of the same forms.
    threads
        The number of threads; by default all.

    Returns
    -------
    DataFrame
        The columns ``recall``, ``precision`` and ``f1``. The row ``truth`` has the known
        communities as targets, ``detected`` the detected sets, and ``mean`` is the mean of both.

    Examples
    --------
    >>> import coreperiphery as cp
    >>> cp.metrics.best_match([{1, 2, 3}, {7, 8}], [{1, 2, 3, 4, 5}])
              recall  precision      f1
    truth       0.60       1.00  0.7500
    detected    0.50       0.30  0.3750
    mean        0.55       0.65  0.5625

    References
    ----------
    Yang and Leskovec (2013). Overlapping community detection at scale: a nonnegative matrix
    factorization approach.
    """
    rows = [scores.mean(axis=0) for scores in _scores_by_target(detected, truth, threads)]
    index = ["truth", "detected", "mean"]
    return pd.DataFrame([*rows, np.mean(rows, axis=0)], index=index, columns=_MEASURES)


def share_contained(
    detected: Communities, truth: Communities, *, threads: int | None = None
) -> float:
    """The share of the known communities that lie wholly inside some detected set.

    One set of all nodes would score 1, so read it beside the precision of :func:`best_match`.

    Parameters
    ----------
    detected, truth, threads
        As for :func:`best_match`. Empty communities are left out.

    Returns
    -------
    float
        From 0 to 1.

    Examples
    --------
    >>> import coreperiphery as cp
    >>> cp.metrics.share_contained([{1, 2, 3}, {4, 5}], [{1, 2}, {3, 4}])
    0.5

    References
    ----------
    Gamble, Chintakunta, Wilkerson, Krim and Swami (2016). Node dominance: revealing community and
    core-periphery structure in social networks.
    """
    recall = _scores_by_target(detected, truth, threads)[0][:, 0]
    return float(np.mean(recall == 1))


def _scores_by_target(
    detected: Communities, truth: Communities, threads: int | None
) -> tuple[np.ndarray, np.ndarray]:
    """The three measures of each known set and of each detected set, without the empty ones."""
    found, known = family(detected, "detected"), family(truth, "truth")
    for name, sets in (("detected", found), ("truth", known)):
        if not sets.size_bounds().any():
            raise InputError(f"{name} has no set with a node in it, so there is nothing to score.")
    known_members = known.unions @ known.blocks
    places = known.labels.get_indexer(found.labels)
    if (places < 0).all() and _kinds(found) != _kinds(known):
        raise InputError(
            "detected and truth have no label in common: the first has labels like "
            f"{found.labels[:3].tolist()}, the second like {known.labels[:3].tolist()}. "
            "Give both the same type of label."
        )
    of_known, of_found = _best_scores(found, known_members, places, threads)
    return of_known[np.diff(known_members.indptr) > 0], of_found[found.size_bounds() > 0]


def _kinds(sets: SetMatrices) -> set[type]:
    return set(map(type, sets.labels[:100].tolist()))


def _best_scores(
    found: SetMatrices, known: sp.csr_array, places: np.ndarray, threads: int | None
) -> tuple[np.ndarray, np.ndarray]:
    """The three measures with each known set as the target, and with each found set."""
    by_node = known.tocsc()
    by_node.resize(known.shape[0], known.shape[1] + 1)  # an empty column for unknown nodes, at -1
    of_node = by_node.T[places]
    unions, blocks, memberships = map(_arrays, (found.unions, found.blocks, of_node))
    sizes = np.diff(known.indptr).astype(np.float64)
    of_known, of_found = np.zeros((len(sizes), 3)), np.zeros((found.n_sets, 3))
    lock = threading.Lock()

    def score(span: tuple[int, int]) -> None:
        best, seen = np.zeros_like(of_known), np.zeros(len(places), dtype=np.int32)
        shared, touched = np.zeros(len(sizes), np.int32), np.empty(len(sizes) + 1, np.int32)
        _score_sets(
            unions, blocks, memberships, sizes, *span, seen, shared, touched, best, of_found
        )
        with lock:
            np.maximum(of_known, best, out=of_known)

    thread_map(score, found.spans(), threads)
    return of_known, of_found


def _arrays(matrix: sp.csr_array) -> _Arrays:
    return matrix.indptr.astype(np.int32, copy=False), matrix.indices.astype(np.int32, copy=False)


@jit
def _score_sets(
    unions: _Arrays,
    blocks: _Arrays,
    memberships: _Arrays,
    sizes: np.ndarray,
    start: int,
    stop: int,
    seen: np.ndarray,
    shared: np.ndarray,
    touched: np.ndarray,
    of_known: np.ndarray,
    of_found: np.ndarray,
) -> None:
    """Count each found set's overlaps straight from its blocks, so that none is written out."""
    set_starts, set_blocks = unions
    block_starts, block_nodes = blocks
    node_starts, node_communities = memberships
    for found in range(start, stop):
        size = n_touched = 0
        for part in range(set_starts[found], set_starts[found + 1]):
            block = set_blocks[part]
            for member in range(block_starts[block], block_starts[block + 1]):
                node = block_nodes[member]
                if seen[node] == found + 1:
                    continue
                seen[node] = found + 1
                size += 1
                for entry in range(np.uint32(node_starts[node]), np.uint32(node_starts[node + 1])):
                    community = np.uint32(node_communities[entry])
                    touched[n_touched] = community  # stays only if it is new
                    n_touched += shared[community] == 0
                    shared[community] += 1
        recall = precision = f1 = 0.0
        for slot in range(n_touched):
            known = np.uint32(touched[slot])
            of_its, of_own = shared[known] / sizes[known], shared[known] / size
            of_both = 2 * shared[known] / (size + sizes[known])
            shared[known] = 0
            recall, precision, f1 = max(recall, of_own), max(precision, of_its), max(f1, of_both)
            of_known[known, 0] = max(of_known[known, 0], of_its)
            of_known[known, 1] = max(of_known[known, 1], of_own)
            of_known[known, 2] = max(of_known[known, 2], of_both)
        of_found[found, 0], of_found[found, 1], of_found[found, 2] = recall, precision, f1
