"""The one sorter of edges. Sorting an integer for each is faster than scattering them to rows."""

from __future__ import annotations

import itertools

import numpy as np
import scipy.sparse as sp

from coreperiphery._runtime import thread_count, thread_map

# An arc packs into one sortable integer: source, target, and a bit for "listed the other way".
_SOURCE_SHIFT = 32
_TARGET_MASK = 2**31 - 1
_BLOCK = 2**16


def edge_keys(
    sources: np.ndarray, targets: np.ndarray, out: np.ndarray | None = None
) -> np.ndarray:
    """One integer for each arc, in the order of a matrix's entries."""
    out = np.empty(len(sources), dtype=np.int64) if out is None else out
    out[:] = sources
    out <<= _SOURCE_SHIFT - 1
    out |= targets
    out <<= 1
    return out


def run_starts(ordered: np.ndarray) -> np.ndarray:
    """Which values of a sorted array differ from the one before."""
    new = np.ones(len(ordered), dtype=bool)
    np.not_equal(ordered[1:], ordered[:-1], out=new[1:])
    return new


def _distinct(ordered: np.ndarray) -> np.ndarray:
    """A sorted array without its repeats, made in place: fresh memory costs more than the sort."""
    new, count = run_starts(ordered), 0
    if new.all():
        return ordered
    for start in range(0, len(ordered), _BLOCK):
        kept = ordered[start : start + _BLOCK][new[start : start + _BLOCK]]
        ordered[count : count + len(kept)] = kept
        count += len(kept)
    return ordered[:count]


def _sort(keys: np.ndarray, threads: int | None) -> None:
    """In place, a range of values on each thread."""
    n_parts = min(thread_count(threads), 1 + len(keys) // (4 * _BLOCK))
    cuts = np.arange(1, n_parts) * len(keys) // n_parts
    for done, cut in itertools.pairwise([0, *cuts]):
        keys[done:].partition(cut - done)
    thread_map(np.ndarray.sort, np.split(keys, cuts), threads)


def merge_edges(
    n_nodes: int, sources: np.ndarray, targets: np.ndarray, directed: bool, threads: int | None = 1
) -> tuple[sp.csr_array, int, int]:
    """The matrix, the number of repeats and that of pairs listed both ways, by one sort."""
    n_listed = len(sources)
    keys = np.empty(n_listed if directed else 2 * n_listed, dtype=np.int64)
    edge_keys(sources, targets, keys[:n_listed])
    if not directed:
        edge_keys(targets, sources, keys[n_listed:])
        keys[n_listed:] |= sources != targets
    _sort(keys, threads)
    keys = _distinct(keys)
    loops = len(np.unique(sources[sources == targets]))
    n_arcs = len(keys) if directed else (len(keys) + loops) // 2
    keys >>= 1
    entries = _distinct(keys)
    row_starts = np.arange(n_nodes + 1, dtype=np.int64) << (_SOURCE_SHIFT - 1)
    indptr = np.searchsorted(entries, row_starts)
    indices = entries.astype(np.int32)
    indices &= _TARGET_MASK
    ones = entries.view(np.float64)  # the keys have served, and their memory is just right
    ones.fill(1)
    matrix = sp.csr_array((ones, indices, indptr.astype(np.int32)), shape=(n_nodes, n_nodes))
    matrix.has_canonical_format = True
    return matrix, n_listed - n_arcs, (len(keys) - len(entries)) // 2
