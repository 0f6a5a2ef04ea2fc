"""AdvHits: role scores that reward the arcs a design expects and punish the others."""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from coreperiphery._runtime import checkpoint, jit
from coreperiphery.blockmodel.directed.arcs import Arcs
from coreperiphery.blockmodel.directed.designs import Design

_TOLERANCE = 1e-8
_NO_PREFERENCE = 1e-10  # raw scores of a node that are closer than this count as equal
_EMPTY_ROLE = 1e-14


class Scores(NamedTuple):
    """One row for each node, which sums to 1 over the roles."""

    values: np.ndarray
    iterations: int
    node_wise: bool
    converged: bool


def adv_hits(
    arcs: Arcs,
    design: Design,
    rng: np.random.Generator,
    max_iterations: int,
    by_group: bool,
    advance: Callable[[], None] = lambda: None,
) -> Scores:
    """Update role by role; if that does not settle, node by node for twice as many sweeps.

    With ``by_group`` each role's scores are divided by their sum, so that all roles weigh alike.
    """
    signs = 2.0 * design.matrix - 1
    raw = rng.random((arcs.n_nodes, len(signs)))
    scores = np.zeros_like(raw)
    _normalize(raw, scores, np.zeros(len(signs)), 0, len(raw))
    for iteration in range(1, 3 * max_iterations + 1):
        checkpoint()
        node_wise = iteration > max_iterations
        if node_wise:
            change = update_nodes(arcs, signs, raw, scores, by_group, rng.permutation(len(raw)))
        else:
            change = update_roles(arcs, signs, raw, scores, by_group)
        advance()
        if change < _TOLERANCE:
            break
    return Scores(scores, iteration, node_wise, change < _TOLERANCE)


def update_roles(
    arcs: Arcs, signs: np.ndarray, raw: np.ndarray, scores: np.ndarray, by_group: bool
) -> float:
    """Recompute each role's raw scores in turn. Gives the largest change of a score."""
    n, change = arcs.n_nodes, 0.0
    for role in range(len(signs)):
        totals = np.einsum("ij->j", scores)
        weights = np.stack((signs[role], signs[:, role]))
        if by_group:
            weights /= np.where(totals < _EMPTY_ROLE, 1.0, totals)
        expected = arcs.n_arcs / n**2 * float((weights @ totals).sum())
        values = np.einsum("sj,ij->si", weights, scores, order="C")
        _gather(arcs.indptr, arcs.indices, arcs.loops, values, expected, raw, role)
        changes = np.zeros(len(signs))
        _normalize(raw, scores, changes, 0, n)
        change = max(change, float(changes[role]))
    return change


def update_nodes(
    arcs: Arcs,
    signs: np.ndarray,
    raw: np.ndarray,
    scores: np.ndarray,
    by_group: bool,
    order: np.ndarray,
) -> float:
    """Recompute all scores of each node in turn. Gives the largest change of a score."""
    totals, changes = np.einsum("ij->j", scores), np.zeros(len(signs))
    graph = arcs.indptr, arcs.indices, arcs.loops, arcs.n_arcs / arcs.n_nodes**2
    both_ways = np.ascontiguousarray(np.stack((signs, signs.T)))
    _update_nodes(*graph, both_ways, by_group, order, raw, scores, totals, changes)
    return float(changes.max())


@jit
def _gather(
    indptr: np.ndarray,
    indices: np.ndarray,
    loops: np.ndarray,
    values: np.ndarray,
    expected: float,
    raw: np.ndarray,
    role: int,
) -> None:
    """Sum ``values[0]`` over each node's targets and ``values[1]`` over its sources."""
    for node in range(len(raw)):
        total = -expected
        for side in range(2):
            row = node + side * len(raw)
            total += loops[node] * values[side, node]
            for arc in range(indptr[row], indptr[row + 1]):
                total += values[side, indices[arc]]
        raw[node, role] = total


@jit
def _normalize(
    raw: np.ndarray, scores: np.ndarray, changes: np.ndarray, first: int, last: int
) -> None:
    """Shift rows to a minimum of 0 and scale them to sum 1, noting each role's largest change."""
    n_roles = raw.shape[1]
    for node in range(first, last):
        least, total = raw[node, 0], 0.0
        for role in range(n_roles):
            least = min(least, raw[node, role])
        for role in range(n_roles):
            total += raw[node, role] - least
        for role in range(n_roles):
            share = 1 / n_roles if total < _NO_PREFERENCE else (raw[node, role] - least) / total
            changes[role] = max(changes[role], abs(share - scores[node, role]))
            scores[node, role] = share


@jit
def _update_nodes(
    indptr: np.ndarray,
    indices: np.ndarray,
    loops: np.ndarray,
    density: float,
    signs: np.ndarray,
    by_group: bool,
    order: np.ndarray,
    raw: np.ndarray,
    scores: np.ndarray,
    totals: np.ndarray,
    changes: np.ndarray,
) -> None:
    n_roles = len(totals)
    for node in order:
        for role in range(n_roles):
            raw[node, role] = 0.0
        for side in range(2):
            row = node + side * len(raw)
            for other in range(n_roles):
                excess = loops[node] * scores[node, other] - density * totals[other]
                for arc in range(indptr[row], indptr[row + 1]):
                    excess += scores[indices[arc], other]
                if by_group and totals[other] >= _EMPTY_ROLE:
                    excess /= totals[other]
                for role in range(n_roles):
                    raw[node, role] += signs[side, role, other] * excess
        for role in range(n_roles):
            totals[role] -= scores[node, role]
        _normalize(raw, scores, changes, node, node + 1)
        for role in range(n_roles):
            totals[role] += scores[node, role]
