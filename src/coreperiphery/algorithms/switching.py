"""Label switching: nodes move one at a time to the pair and the role that raise Q most.

A node's label is 2 · pair + role, with role 1 for the core. While every node is core, Q is the
modularity, so the same moves also find communities.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
import scipy.sparse as sp

from coreperiphery._runtime import checkpoint, jit
from coreperiphery._runtime.prefetch import prefetch
from coreperiphery.graph.views import Csr

_NODES_PER_CALL = 100_000
_RUNS = 2_000
_AHEAD = 12  # entries, whose memory is asked for before it is needed
_LEAST_MOVE = 1e-14  # a smaller rise in Q may be rounding error
_LEAST_PASS = 1e-5  # a pass over all nodes that raises Q by less is the last


def normalized(csr: Csr) -> Csr:
    """The same view with weights that sum to 1, however large or small they were."""
    weights = csr.weights / csr.weights.max()
    return csr._replace(weights=np.divide(weights, weights.sum(), out=weights))


def null_shares(unit: Csr, null: str, resolution: float) -> np.ndarray:
    """θ for a normalized view: the null model expects the weight θ_i θ_j between two nodes."""
    shares = unit.strengths() if null == "degrees" else np.full(unit.n_nodes, 1 / unit.n_nodes)
    return shares * resolution**0.5


class PairProblem(NamedTuple):
    """A graph whose weights sum to 1, and θ: the null expects θ_i θ_j between two nodes."""

    csr: Csr
    shares: np.ndarray

    @classmethod
    def of(cls, csr: Csr, null: str, resolution: float = 1.0) -> PairProblem:
        unit = normalized(csr)
        return cls(unit, null_shares(unit, null, resolution))

    def quality(self, labels: np.ndarray) -> float:
        """Q of a labelling."""
        totals = np.bincount(labels, self.shares, minlength=(labels.max() | 1) + 1)
        in_periphery, in_core = totals[::2], totals[1::2]
        expected = (in_core * (in_core + 2 * in_periphery)).sum()
        return float(_covered_weight(*self.csr, labels) - expected)


def communities(problem: PairProblem, generator: np.random.Generator) -> np.ndarray:
    """Labels with every node core, by the Louvain method: switch, merge each pair, repeat."""
    community = np.arange(problem.csr.n_nodes, dtype=np.int32)
    while True:
        n_nodes = problem.csr.n_nodes
        alone = 2 * np.arange(n_nodes, dtype=np.int32) + 1
        merged = _renumbered(switch(problem, alone, generator, with_roles=False) >> 1)
        if merged.max() + 1 == n_nodes:
            return 2 * community + 1
        community, problem = merged[community], _contracted(problem, merged)


def fine_and_coarse(
    csr: Csr, resolution: float, generator: np.random.Generator
) -> tuple[np.ndarray, np.ndarray]:
    """Communities at a high resolution, and merged further at 1, for little more than one run."""
    problem = PairProblem.of(csr, "degrees", resolution)
    fine = communities(problem, generator) >> 1
    merged = _contracted(problem._replace(shares=problem.shares / resolution**0.5), fine)
    return fine, communities(merged, generator)[fine] >> 1


def switch(
    problem: PairProblem,
    labels: np.ndarray,
    generator: np.random.Generator,
    *,
    with_roles: bool = True,
) -> np.ndarray:
    """The labels after moving nodes, in a random order, until that no longer pays."""
    csr, n_nodes = problem.csr, problem.csr.n_nodes
    # Pairs in use get numbers below n, which leaves pair n + i for node i to be alone in.
    labels = 2 * _renumbered(labels >> 1) + (labels & 1)
    totals = np.bincount(labels, problem.shares, minlength=4 * n_nodes)
    scratch = np.zeros(4 * n_nodes), np.empty(n_nodes + 2, dtype=np.int32)
    order = _visiting_order(n_nodes, generator)
    while True:
        waiting, rise = np.ones(n_nodes, dtype=bool), 0.0
        while waiting.any():
            for start in range(0, n_nodes, _NODES_PER_CALL):
                checkpoint()
                nodes = order[start : start + _NODES_PER_CALL]
                rise += _move(
                    *csr, problem.shares, labels, totals, *scratch, waiting, nodes, with_roles
                )
        if rise < _LEAST_PASS or not with_roles:  # communities go on at the next level
            return labels


def _visiting_order(n_nodes: int, generator: np.random.Generator) -> np.ndarray:
    """A random order. A large graph is shuffled in runs of nodes, which spares the cache."""
    length = max(1, n_nodes // _RUNS)
    runs = generator.permutation(-(-n_nodes // length))
    order = (length * runs[:, None] + np.arange(length)).ravel()
    return order[order < n_nodes]


def _renumbered(pairs: np.ndarray) -> np.ndarray:
    """The same partition without unused numbers."""
    return np.cumsum(np.bincount(pairs) > 0, dtype=np.int32)[pairs] - 1


def _contracted(problem: PairProblem, merged: np.ndarray) -> PairProblem:
    """The problem with one node for each group, whose inner weight becomes a loop."""
    csr, n_nodes, n_groups = problem.csr, len(merged), merged.max() + 1
    to_groups = sp.csr_array((csr.weights, merged[csr.indices], csr.indptr), (n_nodes, n_groups))
    one_each = np.arange(n_nodes + 1, dtype=np.int32)
    members = sp.csc_array((np.ones(n_nodes), merged, one_each), (n_groups, n_nodes))
    matrix = members.tocsr() @ to_groups
    indptr, indices = (
        each.astype(np.int32, copy=False) for each in (matrix.indptr, matrix.indices)
    )
    return PairProblem(Csr(indptr, indices, matrix.data), np.bincount(merged, problem.shares))


@jit
def _covered_weight(
    indptr: np.ndarray, indices: np.ndarray, weights: np.ndarray, labels: np.ndarray
) -> float:
    """The weight of the entries that lie within a pair and have a core end."""
    covered = 0.0
    for node in range(len(labels)):
        own = labels[node]
        for entry in range(indptr[node], indptr[node + 1]):
            other = labels[indices[entry]]
            covered += weights[entry] * ((own >> 1 == other >> 1) & (own | other) & 1)
    return covered


@jit
def _move(
    indptr: np.ndarray,
    indices: np.ndarray,
    weights: np.ndarray,
    shares: np.ndarray,
    labels: np.ndarray,
    totals: np.ndarray,
    links: np.ndarray,
    nearby: np.ndarray,
    waiting: np.ndarray,
    nodes: np.ndarray,
    with_roles: bool,
) -> float:
    """Give each waiting node of ``nodes`` its best label, and return the rise in Q.

    ``totals`` is θ summed by label. ``links`` (a node's weight to each label, zero between
    nodes) and ``nearby`` (the core labels of the pairs that it could join) are scratch space.
    """
    rise, last = 0.0, len(indices) - 1
    for node in nodes:
        if not waiting[node]:
            continue
        waiting[node] = False
        own, share, loop = labels[node], shares[node], 0.0
        totals[own] -= share
        nearby[0], nearby[1], count = own | 1, 2 * (len(labels) + node) + 1, 2
        for entry in range(indptr[node], indptr[node + 1]):
            prefetch(labels, indices[min(entry + 2 * _AHEAD, last)])
            coming = labels[indices[min(entry + _AHEAD, last)]]
            prefetch(links, coming)
            prefetch(totals, coming)
            if indices[entry] == node:
                loop = weights[entry]
                continue
            label = labels[indices[entry]]
            nearby[count] = label | 1
            count += links[label] + links[label ^ 1] == 0
            links[label] += weights[entry]

        with_itself = (loop - share * share) / 2
        present = links[own | 1] - share * totals[own | 1]
        if own & 1:
            present += links[own - 1] - share * totals[own - 1] + with_itself
        best, best_value = own, present + _LEAST_MOVE
        for index in range(count):
            core = nearby[index]
            value = links[core] - share * totals[core]
            if with_roles and value > best_value:
                best, best_value = core - 1, value
            value += links[core - 1] - share * totals[core - 1] + with_itself
            if value > best_value:
                best, best_value = core, value
        for index in range(count):
            links[nearby[index]] = links[nearby[index] - 1] = 0.0

        totals[best] += share
        if best != own:
            labels[node] = best
            rise += 2 * (best_value - present)
            for entry in range(indptr[node], indptr[node + 1]):
                if with_roles or labels[indices[entry]] != best:
                    waiting[indices[entry]] = True
    return rise
