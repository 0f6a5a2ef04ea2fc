"""MaxLike: passes in the style of Kernighan and Lin, each in O((n + m) log n).

All moves from one role to another change the dense pairs alike, so the best of them is the one
that gains the most arcs. A tournament tree keeps that gain for each pair of roles. Its leaves are
runs of nodes of one role, which are scanned with vector instructions: unlike bucket queues, that
stays cheap on a dense graph, where every move changes nearly every gain.
"""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from coreperiphery._runtime import checkpoint, jit, split_rows
from coreperiphery.blockmodel.directed.arcs import Arcs
from coreperiphery.blockmodel.directed.designs import Design
from coreperiphery.blockmodel.directed.moves import Optimum, Partition

_RUN = 32  # nodes under one leaf
_LOCK = 2**30  # added to a slot's count for its own role, this makes all its moves hopeless
_NO_MOVE = -(2**29)


class Pass(NamedTuple):
    """Every node's one move, in the order made, with the merit of the state after it."""

    nodes: np.ndarray
    roles: np.ndarray
    merits: np.ndarray


def max_like(arcs: Arcs, design: Design, labels: np.ndarray, max_passes: int) -> Optimum:
    """Go on from the best state of each pass until a pass finds none better than its start."""
    partition = Partition(arcs, design, labels)
    for passes in range(1, max_passes + 1):
        moves = run_pass(partition)
        kept = int(moves.merits.argmax()) + 1
        labels = partition.labels.copy()
        labels[moves.nodes[:kept]] = moves.roles[:kept]
        candidate = Partition(arcs, design, labels)
        if candidate.fit.merit <= partition.fit.merit:
            return Optimum(partition.labels, partition.fit, passes, True)
        partition = candidate
    return Optimum(partition.labels, partition.fit, max_passes, False)


def run_pass(partition: Partition) -> Pass:
    """Move every node once, each time by the best move left, even if that is for the worse."""
    arcs, labels, sizes = partition.arcs, partition.labels, partition.sizes.copy()
    n, n_roles = arcs.n_nodes, len(sizes)

    # The nodes sit in slots by role, each role padded to whole runs with locked slots.
    runs = -(-sizes // _RUN)
    run_roles = np.repeat(np.arange(n_roles), runs)
    padding = runs * _RUN - sizes
    order = np.argsort(labels, kind="stable")
    slots = np.empty(n, dtype=np.uint32)
    slots[order] = np.arange(n) + np.repeat(np.cumsum(padding) - padding, sizes)
    occupants = np.zeros(len(run_roles) * _RUN, dtype=np.int64)
    occupants[slots] = np.arange(n)
    inside = np.zeros((n_roles, len(occupants)), dtype=np.int32)
    inside[np.repeat(run_roles, _RUN), np.arange(len(occupants))] = _LOCK
    inside[:, slots] = partition.inside.T
    tree = np.full((2 * len(run_roles), n_roles, n_roles), _NO_MOVE, dtype=np.int32)
    _refresh(tree, inside, run_roles, 0, len(run_roles))

    moves = Pass(np.empty(n, dtype=np.int64), np.empty(n, dtype=np.int64), np.empty(n))
    graph = arcs.indptr, arcs.indices, partition.links, arcs.n_arcs
    layout = slots, occupants, run_roles, inside, tree
    dense = np.array(partition.fit[:2])
    for start, stop in split_rows(arcs.indptr[: n + 1].astype(np.int64)):
        checkpoint()
        _make_moves(*graph, *layout, sizes, dense, *(column[start:stop] for column in moves))
    return moves


@jit
def _log_likelihood(arcs: int, pairs: int) -> float:
    if arcs == 0 or arcs == pairs:
        return 0.0
    return arcs * math.log(arcs / pairs) + (pairs - arcs) * math.log1p(-arcs / pairs)


@jit
def _refresh(
    tree: np.ndarray, inside: np.ndarray, run_roles: np.ndarray, first: int, last: int
) -> None:
    """Recompute the best gains of some runs, and pass each change up the tree."""
    for run in range(first, last):
        old = run_roles[run]
        for new in range(len(inside)):
            if new == old:
                continue
            best = np.int32(_NO_MOVE)
            for offset in range(_RUN):
                slot = np.uint64(run * _RUN + offset)
                gain = np.int32(inside[new, slot] - inside[old, slot])
                best = gain if gain > best else best
            branch = len(run_roles) + run
            while branch > 0 and tree[branch, old, new] != best:
                tree[branch, old, new] = best
                rival = tree[branch ^ 1, old, new]
                best = rival if rival > best else best
                branch >>= 1


@jit
def _best_move(
    tree: np.ndarray, links: np.ndarray, sizes: np.ndarray, dense: np.ndarray, n: int, m: int
) -> tuple[int, int, int, float]:
    """The two roles of the best move, and the dense pairs and the merit after it.

    The merit is the log-likelihood gained over one density, negated where p1 < p2. So it rises
    with the arcs gained, and never leads towards dense blocks that are the sparser ones.
    """
    baseline = _log_likelihood(m, n * n)
    best = (0, 0, 0, -math.inf)
    for old in range(len(sizes)):
        for new in range(len(sizes)):
            if tree[1, old, new] == _NO_MOVE:
                continue
            arcs = dense[0] + tree[1, old, new]
            pairs = dense[1] + links[0, new, new] + links[0, old, old]
            pairs -= links[0, old, new] + links[0, new, old]
            for side in range(2):
                for role in range(len(sizes)):
                    pairs += sizes[role] * (links[side, new, role] - links[side, old, role])
            merit = _log_likelihood(arcs, pairs) + _log_likelihood(m - arcs, n * n - pairs)
            merit = merit - baseline if arcs >= pairs * (m / n / n) else baseline - merit
            if merit > best[3]:
                best = (old, new, pairs, merit)
    return best


@jit
def _make_moves(
    indptr: np.ndarray,
    indices: np.ndarray,
    links: np.ndarray,
    n_arcs: int,
    slots: np.ndarray,
    occupants: np.ndarray,
    run_roles: np.ndarray,
    inside: np.ndarray,
    tree: np.ndarray,
    sizes: np.ndarray,
    dense: np.ndarray,
    nodes: np.ndarray,
    roles: np.ndarray,
    merits: np.ndarray,
) -> None:
    n, n_runs = len(slots), len(run_roles)
    for step in range(len(nodes)):
        old, new, pairs, merits[step] = _best_move(tree, links, sizes, dense, n, n_arcs)
        gain, branch = tree[1, old, new], 1
        while branch < n_runs:
            branch = 2 * branch + (tree[2 * branch, old, new] != gain)
        slot = (branch - n_runs) * _RUN
        while inside[new, slot] - inside[old, slot] != gain:
            slot += 1
        node = occupants[slot]
        nodes[step], roles[step] = node, new
        inside[old, slot] += _LOCK
        dense[0], dense[1] = dense[0] + gain, pairs
        sizes[old] -= 1
        sizes[new] += 1
        everywhere = False  # with more neighbours than runs, it is cheaper to refresh them all
        for side in range(2):
            first, last = indptr[node + side * n], indptr[node + side * n + 1]
            changed = False
            for role in range(len(sizes)):
                change = links[side, new, role] - links[side, old, role]
                if change != 0:
                    changed = True
                    for arc in range(first, last):
                        inside[role, slots[indices[arc]]] += change
            everywhere |= changed and last - first >= n_runs
            if changed and not everywhere:
                for arc in range(first, last):
                    run = slots[indices[arc]] // _RUN
                    _refresh(tree, inside, run_roles, run, run + 1)
        stale = (0, n_runs) if everywhere else (slot // _RUN, slot // _RUN + 1)
        _refresh(tree, inside, run_roles, stale[0], stale[1])
