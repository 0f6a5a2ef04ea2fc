"""Rewiring that keeps every degree: a→b and c→d become a→d and c→b."""

from __future__ import annotations

import numpy as np

from coreperiphery._runtime import checkpoint, jit

_SWEEPS = 5  # where no swap is refused; a sweep tries each edge twice on average
_SWAPS_PER_CALL = 250_000
_EMPTY = -1
_GOLDEN_RATIO = 0x9E3779B97F4A7C15 - 2**64  # as an int64; spreads keys over the table

Edges = tuple[np.ndarray, np.ndarray]


def rewire(n_nodes: int, edges: Edges, generator: np.random.Generator, directed: bool) -> Edges:
    """A random simple graph with the same degrees, in and out, as the given simple graph.

    A swap that would make a loop or repeat an edge is refused, and still counts as a step:
    counting only the accepted ones would favour graphs that allow many. Swaps cannot reverse
    a directed triangle that the degrees force, which changes the graph only up to isomorphism.
    """
    # Past half density most swaps are refused, and the missing edges are the easier to move.
    dense = 2 * len(edges[0]) > n_nodes * (n_nodes - 1) // (1 if directed else 2)
    edges = _complement(n_nodes, edges, directed) if dense else edges
    ends = np.column_stack(edges).astype(np.int32, copy=False)
    if len(ends) > 1:
        _shuffle(ends, generator, directed)
    edges = ends[:, 0], ends[:, 1]
    return _complement(n_nodes, edges, directed) if dense else edges


def _complement(n_nodes: int, edges: Edges, directed: bool) -> Edges:
    taken = np.eye(n_nodes, dtype=bool) if directed else np.tri(n_nodes, dtype=bool)
    taken[edges] = True
    if not directed:
        taken[edges[::-1]] = True
    rows, columns = np.nonzero(~taken)
    return rows, columns


def _shuffle(ends: np.ndarray, generator: np.random.Generator, directed: bool) -> None:
    n_edges = len(ends)
    table = np.full(1 << (3 * n_edges).bit_length(), _EMPTY, dtype=np.int64)
    _fill(table, ends, directed)
    steps = _sweeps_needed(ends, directed) * n_edges
    for done in range(0, steps, _SWAPS_PER_CALL):
        checkpoint()
        partners = generator.integers(2 * n_edges, size=min(_SWAPS_PER_CALL, steps - done))
        _swap(table, ends, directed, done % n_edges, partners)


def _sweeps_needed(ends: np.ndarray, directed: bool) -> int:
    """More sweeps where hubs or density make refusals common. It depends on the degrees alone."""
    stubs = ends.T if directed else (ends.ravel(), ends.ravel())
    leaving, entering = (float(np.square(np.bincount(side)).sum()) for side in stubs)
    already_joined = min(0.5, leaving * entering / len(stubs[0]) ** 3)
    return round(_SWEEPS / (1 - already_joined) ** 2)


@jit
def _key(source: int, target: int, directed: bool) -> np.int64:
    if directed or source < target:
        return np.int64(source) << 32 | target
    return np.int64(target) << 32 | source


@jit
def _home(table: np.ndarray, key: np.int64) -> np.int64:
    return (key * _GOLDEN_RATIO >> 30) & (len(table) - 1)


@jit
def _slot(table: np.ndarray, key: np.int64) -> np.int64:
    """Where ``key`` is in the table, or would go, by linear probing."""
    slot = _home(table, key)
    while table[slot] != key and table[slot] != _EMPTY:
        slot = (slot + 1) & (len(table) - 1)
    return slot


@jit
def _replace(table: np.ndarray, old: np.int64, new: np.int64) -> None:
    """Take ``old`` out, closing the gap so that probes still reach later keys; put ``new`` in."""
    mask = len(table) - 1
    gap = _slot(table, old)
    slot = (gap + 1) & mask
    while table[slot] != _EMPTY:
        if (slot - _home(table, table[slot])) & mask >= (slot - gap) & mask:
            table[gap] = table[slot]
            gap = slot
        slot = (slot + 1) & mask
    table[gap] = _EMPTY
    table[_slot(table, new)] = new


@jit
def _fill(table: np.ndarray, ends: np.ndarray, directed: bool) -> None:
    for edge in range(len(ends)):
        key = _key(ends[edge, 0], ends[edge, 1], directed)
        table[_slot(table, key)] = key


@jit
def _swap(
    table: np.ndarray, ends: np.ndarray, directed: bool, edge: int, partners: np.ndarray
) -> None:
    """Try each edge in turn, from ``edge``, with a partner: an edge and one of its two ends."""
    for partner in partners:
        other = partner >> 1
        side = 1 if directed else partner & 1
        a, b = ends[edge, 0], ends[edge, 1]
        c, d = ends[other, 1 - side], ends[other, side]
        first, second = _key(a, d, directed), _key(c, b, directed)
        if (
            a != d
            and c != b
            and table[_slot(table, first)] == _EMPTY
            and table[_slot(table, second)] == _EMPTY
        ):
            _replace(table, _key(a, b, directed), first)
            _replace(table, _key(c, d, directed), second)
            ends[edge, 1], ends[other, side] = d, b
        edge = edge + 1 if edge + 1 < len(ends) else 0
