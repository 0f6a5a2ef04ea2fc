"""Price and make the moves of the search for a core.

Every objective depends on a split only through four counts: the core's size, the weight inside
the core, the weight between core and periphery, and the sum of squares of the latter. So trying
a move takes constant time, and making it takes time in the node's degree.
"""

from __future__ import annotations

import math
from typing import Any, TypeAlias

import numpy as np

from coreperiphery._runtime import jit

# The Borgatti-Everett correlation under either convention, and twice the two-block likelihood gain.
OBJECTIVES = {"all_pairs": 0, "within_blocks": 1, "surprise": 2}
UNDEFINED = -2.0  # below every value of every objective
NOISE = 1e-12

_Counts: TypeAlias = tuple[float, float, float, float]


@jit
def join(
    indptr: np.ndarray,
    indices: np.ndarray,
    weights: np.ndarray,
    squares: np.ndarray,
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
        _move(indptr, indices, weights, squares, links, counts, own, node, 1.0)
        values[step] = _value(code, _four(totals, own), _four(counts, own))


@jit
def try_all(
    indptr: np.ndarray,
    indices: np.ndarray,
    weights: np.ndarray,
    squares: np.ndarray,
    totals: np.ndarray,
    code: int,
    links: np.ndarray,
    counts: np.ndarray,
    own: int,
    prefer_larger: bool,
) -> int:
    """The bits of the best core; of equals, the smallest or largest. A Gray code flips one node."""
    bits = best_bits = 0
    best = best_size = 0.0
    for step in range(1, 1 << len(links)):
        node = 0 * step  # not a literal, for which the callee would be compiled again
        while not step >> node & 1:
            node += 1
        bits ^= 1 << node
        _move(
            indptr,
            indices,
            weights,
            squares,
            links,
            counts,
            own,
            node,
            1.0 if bits >> node & 1 else -1.0,
        )
        value, size = _value(code, _four(totals, own), _four(counts, own)), counts[own, 0]
        noise = 1e-10 * (1 + best)
        preferred = best > 0 and (size > best_size if prefer_larger else size < best_size)
        if value > best + noise or (value > best - noise and preferred):
            best, best_size, best_bits = value, size, bits
    return best_bits


@jit
def evaluate(totals: np.ndarray, code: int, counts: np.ndarray, values: np.ndarray) -> None:
    for own in range(len(values)):
        values[own] = _value(code, _four(totals, own), _four(counts, own))


@jit
def improve(
    indptr: np.ndarray,
    indices: np.ndarray,
    weights: np.ndarray,
    squares: np.ndarray,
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
        whole = _four(totals, own)
        flipped = _after(_four(counts, own), _four(links, node), sign, 0.0, 0.0)
        value, partner = values[own] + NOISE * (1 + abs(values[own])), -1
        if swaps:
            for edge in range(indptr[node], indptr[node + 1]):
                other: Any = np.int64(indices[edge])  # as int32 it would compile callees twice
                if not core[other]:
                    swapped = _after(
                        flipped, _four(links, other), 1.0, weights[edge], squares[edge]
                    )
                    trial = _value(code, whole, swapped)
                    if trial > value:
                        value, partner = trial, other
            if partner < 0:
                continue
            _move(indptr, indices, weights, squares, links, counts, own, partner, 1.0)
            core[partner] = True
        else:
            trial = _value(code, whole, flipped)
            if trial <= value - slack[node]:
                continue
            value = trial
        _move(indptr, indices, weights, squares, links, counts, own, node, sign)
        core[node], values[own] = not core[node], value
        moves += 1
    return moves


@jit
def _move(
    indptr: np.ndarray,
    indices: np.ndarray,
    weights: np.ndarray,
    squares: np.ndarray,
    links: np.ndarray,
    counts: np.ndarray,
    own: int,
    node: int,
    sign: float,
) -> None:
    """Take a node into the core (sign 1) or out of it (sign -1)."""
    moved = _after(_four(counts, own), _four(links, node), sign, 0.0, 0.0)
    counts[own, 0], counts[own, 1], counts[own, 2], counts[own, 3] = moved
    for edge in range(indptr[node], indptr[node + 1]):
        links[indices[edge], 2] += sign * weights[edge]
        links[indices[edge], 3] += sign * squares[edge]


@jit
def _after(counts: _Counts, link: _Counts, sign: float, lost: float, lost_square: float) -> _Counts:
    """The counts after a node moves, given that a core neighbour at weight ``lost`` just left."""
    size, core, between, squares = counts
    weight, square, weight_to_core, square_to_core = link
    return (
        size + sign,
        core + sign * (weight_to_core - lost),
        between + sign * (weight - 2 * (weight_to_core - lost)),
        squares + sign * (square - 2 * (square_to_core - lost_square)),
    )


@jit
def _value(code: int, totals: _Counts, counts: _Counts) -> float:
    n, weight, square, ideal = totals
    size, core, between, between_square = counts
    pairs, core_pairs, between_pairs = n * (n - 1) / 2, size * (size - 1) / 2, size * (n - size)
    outer, outer_pairs = weight - core - between, pairs - core_pairs - between_pairs
    if size == 0 or (outer_pairs == 0 and ideal == 1):
        return UNDEFINED
    if code == 2:
        split = _bernoulli(core, core_pairs) + _bernoulli(between, between_pairs)
        return 2 * (split + _bernoulli(outer, outer_pairs) - _bernoulli(weight, pairs))
    rounding = NOISE * square
    if code == 1:
        pairs, weight, square = pairs - between_pairs, weight - between, square - between_square
        between = between_pairs = 0.0
    spread = square - weight * weight / pairs
    gap = 1 - ideal
    contrasts = outer_pairs * (core_pairs + ideal**2 * between_pairs)
    pattern_spread = (contrasts + gap**2 * core_pairs * between_pairs) / pairs
    if spread <= rounding or pattern_spread == 0:
        return UNDEFINED
    covariance = weight * (outer_pairs + gap * between_pairs) / pairs - (outer + gap * between)
    return min(covariance / math.sqrt(spread * pattern_spread), 1.0)


@jit
def _bernoulli(edges: float, pairs: float) -> float:
    if edges <= 0 or edges >= pairs:
        return 0.0
    return edges * math.log(edges / pairs) + (pairs - edges) * math.log1p(-edges / pairs)


@jit
def _four(table: np.ndarray, row: int) -> _Counts:
    return table[row, 0], table[row, 1], table[row, 2], table[row, 3]
