"""A partition that changes one node at a time: hill climbing and Gibbs sampling."""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from scipy.special import softmax

from coreperiphery._runtime import checkpoint, jit
from coreperiphery.blockmodel.directed.arcs import Arcs
from coreperiphery.blockmodel.directed.designs import Design
from coreperiphery.blockmodel.directed.roles import RoleFit, log_odds

_BURN_IN = 0.15  # the share of the Gibbs sweeps that is discarded
_TIE = 1e-9


class Optimum(NamedTuple):
    """Where one start ended."""

    labels: np.ndarray
    fit: RoleFit
    iterations: int
    converged: bool


class Partition:
    """Roles with the counts that judge a node's move in O(1) and make it in O(degree).

    Attributes
    ----------
    inside
        ``inside[i, a]`` is how many arcs of node i would lie in dense blocks if it had role a.
    links
        ``links[0, a, b]`` is 1 if a → b is dense, and ``links[1, a, b]`` if b → a is. A last
        row of zeros stands for having no role yet.
    """

    def __init__(self, arcs: Arcs, design: Design, labels: np.ndarray) -> None:
        matrix, n_roles = design.matrix, len(design.roles)
        self.arcs, self.matrix = arcs, matrix
        self.labels = labels.astype(np.int64)
        self.sizes = np.bincount(self.labels, minlength=n_roles)
        self.links = np.zeros((2, n_roles + 1, n_roles), dtype=np.int32)
        self.links[:, :n_roles] = matrix, matrix.T
        self.inside = np.multiply.outer(arcs.loops, design.core, dtype=np.int32)
        twice = _place_all(arcs.indptr, arcs.indices, self.links, self.labels, self.inside)
        self.dense_arcs = (twice + int(design.core[self.labels[arcs.loops > 0]].sum())) // 2

    @property
    def fit(self) -> RoleFit:
        return RoleFit.of(self.arcs, self.dense_arcs, self.sizes @ self.matrix @ self.sizes)

    def conditional(self) -> np.ndarray:
        """Each node's probability of each role, given all other roles and the fitted densities."""
        p1, p2 = self.fit.densities
        per_arc, per_pair = log_odds(max(p1, p2), p2)  # an inverted fit is evidence of nothing
        either = self.matrix + self.matrix.T
        pairs = either @ self.sizes + self.matrix.diagonal() - either
        return softmax(per_arc * self.inside + (per_pair * pairs)[self.labels], axis=1)

    def climb(self, order: np.ndarray) -> bool:
        """Give each node in turn its likeliest role, and say whether any moved."""
        low, high = sorted(self.fit.densities)
        per_arc, per_pair = log_odds(high, low)
        break_even = -per_pair / per_arc if per_arc > _TIE else high
        gained, moved = _climb(order, break_even, *self._arrays())
        self.dense_arcs += gained
        return moved

    def sample(
        self, p1: float, p2: float, learn_sizes: bool, draws: np.ndarray, totals: np.ndarray
    ) -> None:
        """Pick each node's role in turn by its uniform draw, adding its chances to ``totals``."""
        odds, chances = log_odds(p1, p2), np.empty(len(self.sizes))
        self.dense_arcs += _sample(*odds, learn_sizes, draws, chances, totals, *self._arrays())

    def _arrays(self) -> tuple[np.ndarray, ...]:
        """What both sweeps take. The last is the dense pairs that one more node would add."""
        added = (self.matrix + self.matrix.T) @ self.sizes + self.matrix.diagonal()
        graph = self.arcs.indptr, self.arcs.indices, self.links
        return *graph, self.labels, self.inside, self.sizes, added


def random_labels(arcs: Arcs, design: Design, rng: np.random.Generator) -> np.ndarray:
    """A uniformly random role for each node."""
    return rng.integers(len(design.roles), size=arcs.n_nodes)


def hill_climb(arcs: Arcs, design: Design, rng: np.random.Generator, max_sweeps: int) -> Optimum:
    """From random roles, move nodes in random order to their likeliest role until none moves."""
    partition = Partition(arcs, design, random_labels(arcs, design, rng))
    sweeps, moved = 0, True
    while moved and sweeps < max_sweeps:
        checkpoint()
        moved = partition.climb(rng.permutation(arcs.n_nodes))
        sweeps += 1
    return Optimum(partition.labels, partition.fit, sweeps, not moved)


def posterior(
    partition: Partition,
    rng: np.random.Generator,
    sweeps: int,
    learn_sizes: bool,
    advance: Callable[[], None] = lambda: None,
) -> np.ndarray:
    """Each node's probability of each role, by a Gibbs chain that starts at ``partition``."""
    totals = np.zeros(partition.inside.shape)
    discarded = int(_BURN_IN * sweeps)
    p2, p1 = sorted(partition.fit.densities)
    for sweep in range(sweeps):
        checkpoint()
        if sweep == discarded:
            totals.fill(0)
        fit = partition.fit
        dense = rng.beta(fit.dense_arcs + 1, fit.dense_pairs - fit.dense_arcs + 1)
        sparse = rng.beta(fit.sparse_arcs + 1, fit.sparse_pairs - fit.sparse_arcs + 1)
        if dense > sparse:  # a Metropolis step; swapping an inverted pair would bias the chain
            p1, p2 = dense, sparse
        partition.sample(p1, p2, learn_sizes, rng.random(len(totals)), totals)
        advance()
    return totals / totals.sum(axis=1, keepdims=True)


@jit
def _tell_neighbors(
    indptr: np.ndarray,
    indices: np.ndarray,
    links: np.ndarray,
    inside: np.ndarray,
    node: int,
    old: int,
    new: int,
) -> None:
    for side in range(2):
        row = node + side * len(inside)
        for role in range(inside.shape[1]):
            change = links[side, new, role] - links[side, old, role]
            if change != 0:
                for arc in range(indptr[row], indptr[row + 1]):
                    inside[indices[arc], role] += change


@jit
def _place_all(
    indptr: np.ndarray,
    indices: np.ndarray,
    links: np.ndarray,
    labels: np.ndarray,
    inside: np.ndarray,
) -> int:
    """Fill ``inside``, and sum it over the nodes' own roles."""
    no_role = inside.shape[1]
    for node in range(len(labels)):
        _tell_neighbors(indptr, indices, links, inside, node, no_role, labels[node])
    total = 0
    for node in range(len(labels)):
        total += inside[node, labels[node]]
    return total


@jit
def _move(
    links: np.ndarray,
    labels: np.ndarray,
    sizes: np.ndarray,
    added: np.ndarray,
    node: int,
    new: int,
) -> None:
    old = labels[node]
    labels[node] = new
    sizes[old] -= 1
    sizes[new] += 1
    for side in range(2):
        for role in range(len(sizes)):
            added[role] += links[side, new, role] - links[side, old, role]


@jit
def _climb(
    order: np.ndarray,
    break_even: float,
    indptr: np.ndarray,
    indices: np.ndarray,
    links: np.ndarray,
    labels: np.ndarray,
    inside: np.ndarray,
    sizes: np.ndarray,
    added: np.ndarray,
) -> tuple[int, bool]:
    gained, moved = 0, False
    for node in order:
        old = new = labels[node]
        best = -math.inf
        for role in range(len(sizes)):
            pairs = added[role] - links[0, old, role] - links[1, old, role]
            score = inside[node, role] - break_even * pairs + _TIE * (role == old)
            if score > best:
                new, best = role, score
        if new != old:
            gained += inside[node, new] - inside[node, old]
            moved = True
            _move(links, labels, sizes, added, node, new)
            _tell_neighbors(indptr, indices, links, inside, node, old, new)
    return gained, moved


@jit
def _sample(
    per_arc: float,
    per_pair: float,
    learn_sizes: bool,
    draws: np.ndarray,
    chances: np.ndarray,
    totals: np.ndarray,
    indptr: np.ndarray,
    indices: np.ndarray,
    links: np.ndarray,
    labels: np.ndarray,
    inside: np.ndarray,
    sizes: np.ndarray,
    added: np.ndarray,
) -> int:
    gained = 0
    for node in range(len(labels)):
        old = labels[node]
        best = -math.inf
        for role in range(len(sizes)):
            pairs = added[role] - links[0, old, role] - links[1, old, role]
            chances[role] = per_arc * inside[node, role] + per_pair * pairs
            best = chances[role] if chances[role] > best else best
        total = 0.0
        for role in range(len(sizes)):
            prior = sizes[role] + (role != old) if learn_sizes else 1
            chances[role] = prior * math.exp(chances[role] - best)
            total += chances[role]
        new, left = old, draws[node]
        for role in range(len(sizes)):
            new = role if left >= 0 else new
            left -= chances[role] / total
            totals[node, role] += chances[role] / total
        if new != old:
            gained += inside[node, new] - inside[node, old]
            _move(links, labels, sizes, added, node, new)
            _tell_neighbors(indptr, indices, links, inside, node, old, new)
    return gained
