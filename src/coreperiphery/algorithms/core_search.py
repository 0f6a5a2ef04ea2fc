"""Local search for the best split into a core and a periphery, in many groups of nodes at once."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from coreperiphery._runtime import checkpoint, jit
from coreperiphery.algorithms.core_moves import (
    NOISE,
    OBJECTIVES,
    UNDEFINED,
    evaluate,
    improve,
    join,
    try_all,
)
from coreperiphery.graph.views import Csr

_MAX_PASSES = 200
_MAX_EXHAUSTIVE = 16  # nodes
_COOLING = np.geomspace(1.5, 0.08, 30)  # temperatures, in units of what one edge is worth


class _Groups(NamedTuple):
    """The edges inside groups, with their sums by node and by group."""

    csr: Csr
    squares: np.ndarray  # for each entry
    group: np.ndarray
    links: np.ndarray  # for each node: weight, squared weight, and room for both toward the core
    totals: np.ndarray  # for each group: nodes, weight, squared weight, the pattern's `between`
    typical_weight: np.ndarray  # for each group: the mean weight of an edge


def search_cores(
    csr: Csr,
    group: np.ndarray,
    generator: np.random.Generator,
    *,
    objective: str = "all_pairs",
    starts: int | None = None,
    between: float = 1.0,
    imbalance: np.ndarray | None = None,
    prefer_larger: bool = False,
) -> tuple[np.ndarray, np.ndarray]:
    """Whether each node is in the core of its group, and the objective of each group.

    Groups are numbered from 0, and edges between them are ignored. A group in which no split
    has a positive objective, such as a clique, gets no core and the value 0. Unless ``starts``
    is given, a lone group of up to 16 nodes is solved exactly.

    ``between`` is the value of core-periphery pairs in the pattern "all_pairs". With
    ``imbalance``, which is (A_ij − A_ji) / (A_ij + A_ji) for each entry of ``csr`` = A + Aᵀ, the
    correlation is over ordered pairs. ``prefer_larger`` settles ties for the larger core.
    """
    groups, code = _grouped(csr, group, between, imbalance), OBJECTIVES[objective]
    core, best = np.zeros(csr.n_nodes, dtype=bool), np.zeros(len(groups.totals))
    if starts is None and len(best) == 1 and csr.n_nodes <= _MAX_EXHAUSTIVE:
        links, counts, _ = _fill(groups, code, np.flatnonzero(core))
        bits = try_all(*_edges(groups), groups.totals, code, links, counts, 0, prefer_larger)
        core = (bits >> np.arange(csr.n_nodes)) % 2 == 1
        return core, _scores(groups, code, core)
    starts = starts or _default_starts(csr)
    # After the starts, the best split so far is annealed: once, and again for every eight of them.
    for start in range(starts + 1 + starts // 8):
        if start < starts:
            candidate, temperatures = _first_split(groups, code, start, generator), _COOLING[:0]
        else:
            candidate, temperatures = core.copy(), _COOLING
        value = _climb(groups, code, candidate, temperatures, generator, prefer_larger)
        better = value > best * (1 + NOISE) + NOISE
        if prefer_larger:
            larger = np.bincount(groups.group, candidate) > np.bincount(groups.group, core)
            better |= larger & (best > 0) & (value > best - NOISE)
        core, best = np.where(better[groups.group], candidate, core), np.where(better, value, best)
    return core, _scores(groups, code, core)


def score_cores(
    csr: Csr,
    group: np.ndarray,
    core: np.ndarray,
    *,
    objective: str = "all_pairs",
    between: float = 1.0,
    imbalance: np.ndarray | None = None,
) -> np.ndarray:
    """The objective of a given split in each group; 0 where it is undefined."""
    return _scores(_grouped(csr, group, between, imbalance), OBJECTIVES[objective], core)


def _default_starts(csr: Csr) -> int:
    """From 24 on a small graph down to 3 on a large one, where random starts add nothing."""
    return min(24, max(3, 400_000 // (csr.n_nodes + len(csr.indices))))


def _edges(groups: _Groups) -> tuple[np.ndarray, np.ndarray, np.ndarray, np.ndarray]:
    return *groups.csr, groups.squares


def _grouped(csr: Csr, group: np.ndarray, between: float, imbalance: np.ndarray | None) -> _Groups:
    n, group = csr.n_nodes, np.array(group, dtype=np.int64)
    indptr, indices, weights = csr
    rows = csr.rows()
    if group.any():
        inside = group[rows] == group[indices]
        indptr = np.concatenate(([0], np.cumsum(inside)))[indptr].astype(np.int32)
        rows, indices, weights = rows[inside], indices[inside], weights[inside]
        imbalance = None if imbalance is None else imbalance[inside]
    squares = weights
    if (weights != 1).any():  # correlations ignore scale, and squares must not overflow
        heaviest = np.zeros(group.max() + 1)
        np.maximum.at(heaviest, group[rows], weights)
        weights = weights / heaviest[group][rows]
        squares = weights**2
    if imbalance is not None:  # two arcs count as their mean, and the mean of their squares
        squares = squares * (1 + imbalance**2)
    links = np.zeros((n, 4))
    links[:, 0], links[:, 1] = np.bincount(rows, weights, n), np.bincount(rows, squares, n)
    sums = [np.bincount(group, links[:, column]) / 2 for column in (0, 1)]
    totals = np.column_stack([np.bincount(group), *sums, np.full(len(sums[0]), between)])
    typical_weight = 2 * totals[:, 1] / np.maximum(np.bincount(group, np.diff(indptr)), 1)
    return _Groups(Csr(indptr, indices, weights), squares, group, links, totals, typical_weight)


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
    join(*_edges(groups), groups.group, groups.totals, code, links, counts, nodes, values)
    return links, counts, values


def _climb(
    groups: _Groups,
    code: int,
    core: np.ndarray,
    temperatures: np.ndarray,
    generator: np.random.Generator,
    prefer_larger: bool,
) -> np.ndarray:
    """Anneal ``core`` in place, then improve it until no flip and no swap along an edge helps."""
    links, counts, _ = _fill(groups, code, np.flatnonzero(core))
    values = _values(groups, code, counts)
    state = (*_edges(groups), groups.group, groups.totals, code, links, counts, values, core)
    if len(temperatures):
        one_more = counts.copy()
        one_more[:, 2] += groups.typical_weight
        worth = np.abs(_values(groups, code, one_more) - values)[groups.group]
        for temperature in temperatures:
            checkpoint()
            improve(*state, temperature * worth * generator.standard_exponential(len(core)), False)
    no_slack = np.zeros(len(core))
    for _ in range(_MAX_PASSES):
        checkpoint()
        if improve(*state, no_slack, False) or improve(*state, no_slack, True):
            continue
        if not prefer_larger:
            break
        may_join = ~core & (values > NOISE)[groups.group]
        if not improve(*state, 3 * NOISE * may_join, False):
            break
    return values


def _values(groups: _Groups, code: int, counts: np.ndarray) -> np.ndarray:
    values = np.empty(len(counts))
    evaluate(groups.totals, code, counts, values)
    return values


def _scores(groups: _Groups, code: int, core: np.ndarray) -> np.ndarray:
    _, counts, _ = _fill(groups, code, np.flatnonzero(core))
    values = _values(groups, code, counts)
    return np.where(values == UNDEFINED, 0.0, values)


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
