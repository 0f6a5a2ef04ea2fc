"""Grow a cluster from each seed, always by the move that raises its cohesion most.

Write k for a node's weight to the cluster and x for the rest of its weight. Adding the node lifts
cohesion above a level λ exactly if k − λx exceeds a bound that is the same for all nodes; for a
removal the sign turns. So the best move is found by asking for the highest k − λx, raising λ to
the cohesion which that node gives, and asking again (Dinkelbach's iteration). Cohesion never
falls, so a kinetic tournament can answer: a tree in which each match remembers the λ up to which
its winner stands. A move costs the node's degree times a logarithm, however large the frontier.

Each node that the current growth touches gets a slot, numbered from 1. Slot i is also the match
between itself and the winners of slots 2i and 2i + 1. Linked lists end at entry 0.
"""

from __future__ import annotations

from typing import Any

import numpy as np

from coreperiphery._runtime import kernel
from coreperiphery._runtime.prefetch import prefetch
from coreperiphery.methods.growth.records import (
    BARRED,
    EQUAL,
    INSIDE,
    OUTSIDE,
    REJOINS,
    WEIGHT_SLACK,
)

_TIE = 1e-11  # in k − λx, which is cohesion times a denominator of the order of ten
_STALE = -1.0
_index: Any = np.int64  # one type for all indices, so that each kernel is compiled once


@kernel
def grow(
    indptr: np.ndarray,
    indices: np.ndarray,
    weights: np.ndarray,
    seeds: np.ndarray,
    nodes: np.ndarray,
    slots: np.ndarray,
    matches: np.ndarray,
    clusters: np.ndarray,
    members: np.ndarray,
    lows: np.ndarray,
    state: np.ndarray,
    pause_at: int,
) -> bool:
    """Go on until ``pause_at`` work is done or a list may overflow. True once no seed is left."""
    now = state[0]
    while now.work < pause_at:
        if now.n_members + len(nodes) >= len(members) or 3 * now.n_lows + len(nodes) >= len(lows):
            break
        if now.n_inside == 0:
            while now.turn < len(seeds) and nodes[seeds[now.turn]].member_of:
                now.turn += 1
            if now.turn == len(seeds):
                return True
            slot = _slot_of(seeds[now.turn], nodes, slots, matches, state)
            now.turn += 1
        else:
            slot = 0
            for side in range(2 if now.n_inside > 1 else 1):  # a removal must beat the addition
                best = _best_move(side, nodes, slots, matches, clusters, members, state)
                if best:
                    node = slots[best].node
                    prefetch(lows, nodes[node].first_low)
                    for edge in range(indptr[node], min(indptr[node + 1], indptr[node] + 64), 8):
                        prefetch(indices, edge)
                        prefetch(weights, edge)
                    slot = best if side == OUTSIDE or now.removes else 0
        if slot:
            _move(slot, indptr, indices, weights, nodes, slots, matches, state)
            _update_bars(slot, nodes, slots, matches, clusters, lows, state)
        else:
            _finish(indptr, indices, weights, nodes, slots, members, lows, state)
    return False


@kernel
def _best_move(
    side: int,
    nodes: np.ndarray,
    slots: np.ndarray,
    matches: np.ndarray,
    clusters: np.ndarray,
    members: np.ndarray,
    state: np.ndarray,
) -> int:
    """The slot on ``side`` whose move beats ``now.cohesion`` most, which it raises; else 0."""
    now = state[0]
    sign = 1 - 2 * side
    level = now.cohesion
    while True:
        slot = _champion(side, level, slots, matches, state)
        if slot == 0:
            return 0
        held = slots[slot]
        inner = now.inner + sign * held.to_cluster
        total = now.total + sign * (held.strength - held.to_cluster + now.penalty)
        cohesion = inner / total if now.n_edges + sign * held.links > 0 and total > 0 else 0.0
        if cohesion <= now.cohesion:
            return 0
        if side == OUTSIDE and _bar(slot, nodes, slots, clusters, members, state):
            _expire(_index(OUTSIDE), slot, matches)
        elif cohesion > level:
            level = cohesion
        elif cohesion > now.cohesion + EQUAL:
            now.cohesion = cohesion
            return slot
        else:
            return 0


@kernel
def _champion(
    side: int, level: float, slots: np.ndarray, matches: np.ndarray, state: np.ndarray
) -> int:
    """Replay the matches that do not stand at ``level``, children first; give the last winner."""
    sign, n_slots = 1 - 2 * side, state[0].n_slots
    slot = 1
    while matches[side, 1].until < level:
        left = 2 * slot
        if left <= n_slots and matches[side, left].until < level:
            slot = left
        elif left < n_slots and matches[side, left + 1].until < level:
            slot = left + 1
        else:
            held = slots[slot]
            movable = held.side == side and (held.links > 0 if side == OUTSIDE else held.exits > 0)
            winner, until = slot if movable else 0, np.inf
            for child in range(left, min(left + 1, n_slots) + 1):
                rival = _index(matches[side, child].winner)
                until = min(until, matches[side, child].until)
                if winner == 0 or rival == 0:
                    winner += rival
                    continue
                if slots[rival].node < slots[winner].node:  # the earlier node keeps a tie
                    winner, rival = rival, winner
                lead = sign * (slots[rival].to_cluster - slots[winner].to_cluster)
                drift = sign * (slots[rival].strength - slots[winner].strength) - lead
                overtakes = lead - _TIE > level * drift
                if overtakes:
                    winner = rival
                if drift != 0 and overtakes == (drift > 0):
                    until = min(until, (lead - _TIE) / drift)
            matches[side, slot].winner = winner
            matches[side, slot].until = max(until, level)
            slot //= 2
    return _index(matches[side, 1].winner)


@kernel
def _expire(side: int, slot: int, matches: np.ndarray) -> None:
    """Have every match that a slot takes part in replayed."""
    while slot and matches[side, slot].until != _STALE:
        matches[side, slot].until = _STALE
        slot //= 2


@kernel
def _bar(
    slot: int,
    nodes: np.ndarray,
    slots: np.ndarray,
    clusters: np.ndarray,
    members: np.ndarray,
    state: np.ndarray,
) -> bool:
    """If a node may not join, set it aside with the cause of that, and say so.

    Asking only about winners spares marking every member of a large excluded cluster.
    """
    now, held = state[0], slots[slot]
    node = nodes[held.node]
    entry = node.member_of if now.excludes else 0
    while entry:
        holder = clusters[members[entry].cluster]
        if holder.turn == now.turn and holder.low_inside:
            break
        entry = members[entry].next
        now.work += 1
    cause = members[entry].cluster
    pairs = now.n_inside * (now.n_inside + 1) / 2
    sparse = now.n_inside >= 4 and now.inner + held.to_cluster < now.min_density * pairs - EQUAL
    if entry or sparse:
        held.next_barred = clusters[cause].barred  # cluster 0 stands for the density limit
        clusters[cause].barred = slot
    elif now.work > now.allowance and node.joins >= REJOINS:
        node.closed = True
    else:
        return False
    held.side = BARRED
    now.work += 1
    return True


@kernel
def _slot_of(
    node: int, nodes: np.ndarray, slots: np.ndarray, matches: np.ndarray, state: np.ndarray
) -> int:
    """A node's slot, made if this growth has not touched the node yet."""
    known = nodes[node]
    if known.slot == 0:
        state[0].n_slots += 1
        known.slot = state[0].n_slots
        held = slots[known.slot]
        held.node, held.strength, held.exits = node, known.strength, known.degree
        held.to_cluster = held.links = held.low = held.high = 0
        held.side = OUTSIDE
        for side in range(2):
            matches[side, known.slot].winner = 0
            matches[side, known.slot].until = np.inf
    return _index(known.slot)


@kernel
def _move(
    slot: int,
    indptr: np.ndarray,
    indices: np.ndarray,
    weights: np.ndarray,
    nodes: np.ndarray,
    slots: np.ndarray,
    matches: np.ndarray,
    state: np.ndarray,
) -> None:
    """Take a node into the cluster, or out of it."""
    now, held = state[0], slots[slot]
    sign = 1 - 2 * held.side
    held.side = 1 - held.side
    nodes[held.node].joins = min(nodes[held.node].joins + held.side, REJOINS)
    now.n_inside += sign
    now.n_edges += sign * held.links
    now.inner += sign * held.to_cluster
    now.total += sign * (held.strength - held.to_cluster + now.penalty)
    now.work += 1 + held.links + held.exits
    for edge in range(indptr[held.node], indptr[held.node + 1]):
        prefetch(nodes, indices[edge])
        prefetch(indptr, indices[edge])
    for side in range(2):
        _expire(side, slot, matches)
    for edge in range(indptr[held.node], indptr[held.node + 1]):
        other = _slot_of(indices[edge], nodes, slots, matches, state)
        neighbor = slots[other]
        neighbor.links += sign
        neighbor.exits -= sign
        neighbor.to_cluster = neighbor.to_cluster + sign * weights[edge] if neighbor.links else 0.0
        if neighbor.side != BARRED:
            _expire(_index(neighbor.side), other, matches)


@kernel
def _update_bars(
    moved: int,
    nodes: np.ndarray,
    slots: np.ndarray,
    matches: np.ndarray,
    clusters: np.ndarray,
    lows: np.ndarray,
    state: np.ndarray,
) -> None:
    """Count a moved node for the clusters it is low for, and lift bars that lost their cause."""
    now, node = state[0], nodes[slots[moved].node]
    now.work += node.n_lows
    for entry in range(node.n_lows + 1):
        is_low = entry < node.n_lows
        cause = clusters[lows[node.first_low + entry] if is_low else 0]  # 0: the density limit
        if cause.turn != now.turn:
            cause.turn, cause.low_inside, cause.barred = now.turn, 0, 0
        if is_low:
            cause.low_inside += 1 if slots[moved].side == INSIDE else -1
        while cause.barred and cause.low_inside == 0:
            slots[cause.barred].side = OUTSIDE
            _expire(_index(OUTSIDE), _index(cause.barred), matches)
            cause.barred = slots[cause.barred].next_barred


@kernel
def _finish(
    indptr: np.ndarray,
    indices: np.ndarray,
    weights: np.ndarray,
    nodes: np.ndarray,
    slots: np.ndarray,
    members: np.ndarray,
    lows: np.ndarray,
    state: np.ndarray,
) -> None:
    """Record the cluster's members and its low neighbours, and clear what the growth touched."""
    now = state[0]
    now.n_clusters += 1
    mean = now.inner / now.n_edges
    for slot in range(1, now.n_slots + 1):
        if slots[slot].side != INSIDE:
            continue
        node = slots[slot].node
        now.n_members += 1
        member = members[now.n_members]
        member.node, member.cluster, member.next = node, now.n_clusters, nodes[node].member_of
        nodes[node].member_of = now.n_members
        if now.excludes and now.n_edges:
            for edge in range(indptr[node], indptr[node + 1]):
                neighbor = slots[nodes[indices[edge]].slot]
                neighbor.low += weights[edge] < mean - now.offset - WEIGHT_SLACK
                neighbor.high += weights[edge] > mean + now.offset + WEIGHT_SLACK
    for slot in range(1, now.n_slots + 1):
        held = slots[slot]
        known = nodes[held.node]
        known.slot = 0
        if held.side != INSIDE and 2 * held.low >= held.links < 2 * (held.low + held.high):
            if known.n_lows & (known.n_lows - 1) == 0:  # full: move to a stretch twice as long
                for entry in range(known.n_lows):
                    lows[now.n_lows + entry] = lows[known.first_low + entry]
                known.first_low = now.n_lows
                now.n_lows += max(2 * known.n_lows, 1)
            lows[known.first_low + known.n_lows] = now.n_clusters
            known.n_lows += 1
    now.n_slots = now.n_inside = now.n_edges = 0
    now.inner = now.total = now.cohesion = 0.0
