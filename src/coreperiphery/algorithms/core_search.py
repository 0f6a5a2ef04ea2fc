"""Local search for the best split into a core and a periphery, in many groups of nodes at once.

Every objective depends on a split only through four counts: the core's size, the weight inside
the core, the weight between core and periphery, and the sum of squares of the latter. So trying
a move takes constant time, and making it takes time in the node's degree.
"""

from __future__ import annotations

import math
from typing import Any, NamedTuple, TypeAlias

import numpy as np

from coreperiphery._runtime import checkpoint, jit
from coreperiphery.graph.views import Csr

# The Borgatti-Everett correlation under either convention, and twice the two-block likelihood gain.
_OBJECTIVES = {"all_pairs": 0, "within_blocks": 1, "surprise": 2}
_UNDEFINED = -2.0  # below every value of every objective
_NOISE = 1e-12
_MAX_PASSES = 200
_MAX_EXHAUSTIVE = 16  # nodes
_COOLING = np.geomspace(1.5, 0.08, 30)  # temperatures, in units of what one edge is worth

_Counts: TypeAlias = tuple[float, float, float, float]
_Totals: TypeAlias = tuple[float, float, float]


class _Groups(NamedTuple):
    """The edges inside groups, with their sums by node and by group."""

    csr: Csr
    group: np.ndarray
    links: np.ndarray  # for each node: weight, squared weight, and room for both toward the core
    totals: np.ndarray  # for each group: nodes, weight, squared weight
    typical_weight: np.ndarray  # for each group: the mean weight of an edge


def search_cores(
    csr: Csr,
    group: np.ndarray,
    generator: np.random.Generator,
    *,
    objective: str = "all_pairs",
    starts: int | None = None,
) -> tuple[np.ndarray, np.ndarray]:
    """Whether each node is in the core of its group, and the objective of each group.

    Groups are numbered from 0, and edges between them are ignored. A group in which no split
    has a positive objective, such as a clique, gets no core and the value 0. Unless ``starts``
    is given, a lone group of up to 16 nodes is solved exactly.
    """
    groups, code = _grouped(csr, group), _OBJECTIVES[objective]
    core, best = np.zeros(csr.n_nodes, dtype=bool), np.zeros(len(groups.totals))
    if starts is None and len(best) == 1 and csr.n_nodes <= _MAX_EXHAUSTIVE:
        links, counts, _ = _fill(groups, code, np.flatnonzero(core))
        bits = _try_all(*groups.csr, groups.totals, code, links, counts, 0)
        core = (bits >> np.arange(csr.n_nodes)) % 2 == 1
        return core, _scores(groups, code, core)
    starts = starts or _default_starts(csr)
    # After the starts, the best split so far is annealed: once, and again for every eight of them.
    for start in range(starts + 1 + starts // 8):
        if start < starts:
            candidate, temperatures = _first_split(groups, code, start, generator), _COOLING[:0]
        else:
            candidate, temperatures = core.copy(), _COOLING
        value = _climb(groups, code, candidate, temperatures, generator)
        better = value > best * (1 + _NOISE) + _NOISE
        core, best = np.where(better[groups.group], candidate, core), np.where(better, value, best)
    return core, _scores(groups, code, core)


def score_cores(
    csr: Csr, group: np.ndarray, core: np.ndarray, *, objective: str = "all_pairs"
) -> np.ndarray:
    """The objective of a given split in each group; 0 where it is undefined."""
    return _scores(_grouped(csr, group), _OBJECTIVES[objective], core)


def _default_starts(csr: Csr) -> int:
    """From 24 on a small graph down to 3 on a large one, where random starts add nothing."""
    return min(24, max(3, 400_000 // (csr.n_nodes + len(csr.indices))))


def _grouped(csr: Csr, group: np.ndarray) -> _Groups:
    n, group = csr.n_nodes, np.array(group, dtype=np.int64)
    indptr, indices, weights = csr
    rows = csr.rows()
    if group.any():
        inside = group[rows] == group[indices]
        indptr = np.concatenate(([0], np.cumsum(inside)))[indptr].astype(np.int32)
        rows, indices, weights = rows[inside], indices[inside], weights[inside]
    if (weights != 1).any():  # correlations ignore scale, and squares must not overflow
        heaviest = np.zeros(group.max() + 1)
        np.maximum.at(heaviest, group[rows], weights)
        weights = weights / heaviest[group][rows]
    links = np.zeros((n, 4))
    links[:, 0], links[:, 1] = np.bincount(rows, weights, n), np.bincount(rows, weights**2, n)
    sums = [np.bincount(group, links[:, column]) / 2 for column in (0, 1)]
    totals = np.column_stack([np.bincount(group), *sums])
    typical_weight = 2 * totals[:, 1] / np.maximum(np.bincount(group, np.diff(indptr)), 1)
    return _Groups(Csr(indptr, indices, weights), group, links, totals, typical_weight)


def _first_split(
    groups: _Groups, code: int, start: int, generator: np.random.Generator
) -> np.ndarray:
    """The best prefix of an order: greedy, by strength, by walks, and then shaken or random."""
    n, strength = groups.csr.n_nodes, groups.links[:, 0]
    if start < 2:
        key = strength
    elif start == 2:  # walks of three steps show a dense core whose degrees do not stand out
        key = groups.csr.matrix() @ (groups.csr.matrix() @ strength)
    elif start % 2:
        return generator.random(n) < generator.random() / 2
    else:
        key = strength * generator.lognormal(sigma=0.5, size=n)
    order = np.argsort(-key, kind="stable")
    if start == 0:
        _order_greedily(*groups.csr, strength.copy(), strength[order], order)
        order = order[::-1].copy()
    _, _, values = _fill(groups, code, order)
    owner = groups.group[order]
    best, last = np.full(len(groups.totals), -np.inf), np.full(len(groups.totals), n)
    np.maximum.at(best, owner, values)
    peaks = np.flatnonzero(values == best[owner])
    np.minimum.at(last, owner[peaks], peaks)
    core = np.empty(n, dtype=bool)
    core[order] = np.arange(n) <= last[owner]
    return core


def _fill(
    groups: _Groups, code: int, nodes: np.ndarray
) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Links and counts once ``nodes`` are core, and the value of each one's group as it joined."""
    links, counts = groups.links.copy(), np.zeros((len(groups.totals), 4))
    values = np.empty(len(nodes))
    _join(*groups.csr, groups.group, groups.totals, code, links, counts, nodes, values)
    return links, counts, values


def _climb(
    groups: _Groups,
    code: int,
    core: np.ndarray,
    temperatures: np.ndarray,
    generator: np.random.Generator,
) -> np.ndarray:
    """Anneal ``core`` in place, then improve it until no flip and no swap along an edge helps."""
    links, counts, _ = _fill(groups, code, np.flatnonzero(core))
    values = _values(groups, code, counts)
    state = (*groups.csr, groups.group, groups.totals, code, links, counts, values, core)
    if len(temperatures):
        one_more = counts.copy()
        one_more[:, 2] += groups.typical_weight
        worth = np.abs(_values(groups, code, one_more) - values)[groups.group]
        for temperature in temperatures:
            checkpoint()
            _improve(*state, temperature * worth * generator.standard_exponential(len(core)), False)
    no_slack = np.zeros(len(core))
    for _ in range(_MAX_PASSES):
        checkpoint()
        if not (_improve(*state, no_slack, False) or _improve(*state, no_slack, True)):
            break
    return values


def _values(groups: _Groups, code: int, counts: np.ndarray) -> np.ndarray:
    values = np.empty(len(counts))
    _evaluate(groups.totals, code, counts, values)
    return values


def _scores(groups: _Groups, code: int, core: np.ndarray) -> np.ndarray:
    _, counts, _ = _fill(groups, code, np.flatnonzero(core))
    values = _values(groups, code, counts)
    return np.where(values == _UNDEFINED, 0.0, values)


@jit
def _order_greedily(
    indptr: np.ndarray,
    indices: np.ndarray,
    weights: np.ndarray,
    uncovered: np.ndarray,
    keys: np.ndarray,
    heap: np.ndarray,
) -> None:
    """Heapsort ``heap`` so that, read backward, each node covers most of the remaining weight.

    Keys only fall, so one is brought up to date when it reaches the top.
    """
    size = len(heap)
    while size > 1:
        node = heap[0]
        key = uncovered[node]
        if key == keys[0]:
            for edge in range(indptr[node], indptr[node + 1]):
                uncovered[indices[edge]] -= weights[edge]
            size -= 1
            node, heap[size], key = heap[size], node, keys[size]
        slot = 0
        while 2 * slot + 1 < size:
            child = 2 * slot + 1
            if child + 1 < size and keys[child + 1] > keys[child]:
                child += 1
            if keys[child] <= key:
                break
            heap[slot], keys[slot] = heap[child], keys[child]
            slot = child
        heap[slot], keys[slot] = node, key


@jit
def _join(
    indptr: np.ndarray,
    indices: np.ndarray,
    weights: np.ndarray,
    group: np.ndarray,
    totals: np.ndarray,
    code: int,
    links: np.ndarray,
    counts: np.ndarray,
    nodes: np.ndarray,
    values: np.ndarray,
) -> None:
    for step in range(len(nodes)):
        node = nodes[step]
        own = group[node]
        _move(indptr, indices, weights, links, counts, own, node, 1.0)
        values[step] = _value(code, _three(totals, own), _four(counts, own))


@jit
def _try_all(
    indptr: np.ndarray,
    indices: np.ndarray,
    weights: np.ndarray,
    totals: np.ndarray,
    code: int,
    links: np.ndarray,
    counts: np.ndarray,
    own: int,
) -> int:
    """The bits of the best core, and of equals the smallest. A Gray code flips one node a step."""
    bits = best_bits = 0
    best = best_size = 0.0
    for step in range(1, 1 << len(links)):
        node = 0 * step  # not a literal, for which the callee would be compiled again
        while not step >> node & 1:
            node += 1
        bits ^= 1 << node
        _move(indptr, indices, weights, links, counts, own, node, 1.0 if bits >> node & 1 else -1.0)
        value, size = _value(code, _three(totals, own), _four(counts, own)), counts[own, 0]
        noise = 1e-10 * (1 + best)
        if value > best + noise or (value > best - noise and size < best_size):
            best, best_size, best_bits = value, size, bits
    return best_bits


@jit
def _evaluate(totals: np.ndarray, code: int, counts: np.ndarray, values: np.ndarray) -> None:
    for own in range(len(values)):
        values[own] = _value(code, _three(totals, own), _four(counts, own))


@jit
def _improve(
    indptr: np.ndarray,
    indices: np.ndarray,
    weights: np.ndarray,
    group: np.ndarray,
    totals: np.ndarray,
    code: int,
    links: np.ndarray,
    counts: np.ndarray,
    values: np.ndarray,
    core: np.ndarray,
    slack: np.ndarray,
    swaps: bool,
) -> int:
    """One pass of flips, or of swaps between a core node and a neighbour. Counts the moves.

    A node is flipped even at a loss of up to its ``slack``.
    """
    moves = 0
    for node in range(len(core)):
        if swaps and not core[node]:
            continue
        own = group[node]
        sign = -1.0 if core[node] else 1.0
        whole = _three(totals, own)
        flipped = _after(_four(counts, own), _four(links, node), sign, 0.0)
        value, partner = values[own] + _NOISE * (1 + abs(values[own])), -1
        if swaps:
            for edge in range(indptr[node], indptr[node + 1]):
                other: Any = np.int64(indices[edge])  # as int32 it would compile callees twice
                if not core[other]:
                    swapped = _after(flipped, _four(links, other), 1.0, weights[edge])
                    trial = _value(code, whole, swapped)
                    if trial > value:
                        value, partner = trial, other
            if partner < 0:
                continue
            _move(indptr, indices, weights, links, counts, own, partner, 1.0)
            core[partner] = True
        else:
            trial = _value(code, whole, flipped)
            if trial <= value - slack[node]:
                continue
            value = trial
        _move(indptr, indices, weights, links, counts, own, node, sign)
        core[node], values[own] = not core[node], value
        moves += 1
    return moves


@jit
def _move(
    indptr: np.ndarray,
    indices: np.ndarray,
    weights: np.ndarray,
    links: np.ndarray,
    counts: np.ndarray,
    own: int,
    node: int,
    sign: float,
) -> None:
    """Take a node into the core (sign 1) or out of it (sign -1)."""
    moved = _after(_four(counts, own), _four(links, node), sign, 0.0)
    counts[own, 0], counts[own, 1], counts[own, 2], counts[own, 3] = moved
    for edge in range(indptr[node], indptr[node + 1]):
        links[indices[edge], 2] += sign * weights[edge]
        links[indices[edge], 3] += sign * weights[edge] * weights[edge]


@jit
def _after(counts: _Counts, link: _Counts, sign: float, lost: float) -> _Counts:
    """The counts after a node moves, given that a core neighbour at weight ``lost`` just left."""
    size, core, between, squares = counts
    weight, square, weight_to_core, square_to_core = link
    return (
        size + sign,
        core + sign * (weight_to_core - lost),
        between + sign * (weight - 2 * (weight_to_core - lost)),
        squares + sign * (square - 2 * (square_to_core - lost * lost)),
    )


@jit
def _value(code: int, totals: _Totals, counts: _Counts) -> float:
    n, weight, square = totals
    size, core, between, between_square = counts
    pairs, core_pairs, between_pairs = n * (n - 1) / 2, size * (size - 1) / 2, size * (n - size)
    outer, outer_pairs = weight - core - between, pairs - core_pairs - between_pairs
    if size == 0 or outer_pairs == 0:
        return _UNDEFINED
    if code == 2:
        split = _bernoulli(core, core_pairs) + _bernoulli(between, between_pairs)
        return 2 * (split + _bernoulli(outer, outer_pairs) - _bernoulli(weight, pairs))
    rounding = _NOISE * square
    if code == 1:
        pairs, weight, square = pairs - between_pairs, weight - between, square - between_square
    spread = square - weight * weight / pairs
    if spread <= rounding or outer_pairs == pairs:
        return _UNDEFINED
    pattern_spread = outer_pairs * (pairs - outer_pairs) / pairs
    return min((weight * outer_pairs / pairs - outer) / math.sqrt(spread * pattern_spread), 1.0)


@jit
def _bernoulli(edges: float, pairs: float) -> float:
    if edges <= 0 or edges >= pairs:
        return 0.0
    return edges * math.log(edges / pairs) + (pairs - edges) * math.log1p(-edges / pairs)


@jit
def _three(table: np.ndarray, row: int) -> _Totals:
    return table[row, 0], table[row, 1], table[row, 2]


@jit
def _four(table: np.ndarray, row: int) -> _Counts:
    return table[row, 0], table[row, 1], table[row, 2], table[row, 3]
