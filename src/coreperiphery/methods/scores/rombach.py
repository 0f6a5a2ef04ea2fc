"""The core score of Rombach, Porter, Fowler and Mucha."""

from __future__ import annotations

import itertools
from typing import Unpack

import numpy as np

from coreperiphery._runtime import (
    checkpoint,
    jit,
    progress_bar,
    thread_map,
)
from coreperiphery.algorithms.inner_product import dot
from coreperiphery.algorithms.scaling import rescaled
from coreperiphery.algorithms.sweep import descending_order
from coreperiphery.errors import check_integer, check_number
from coreperiphery.graph.views import Csr
from coreperiphery.methods.common import top_count
from coreperiphery.methods.wrapper import Common, Run, method
from coreperiphery.result import Result

_TOLERANCE = 1e-6  # a smaller relative gain ends a search
_MAX_STEPS = 100
_SWAPS_PER_PASS = 200_000
_POINTS_AT_ONCE = 32  # of the grid; each holds a score for every node until it is added up


@method
def rombach(
    run: Run,
    *,
    alpha: float = 0.5,
    beta: float = 0.8,
    periphery_fraction: float | None = None,
    aggregate: bool = False,
    grid: int = 20,
    fraction: float | None = None,
    starts: int | None = None,
    **common: Unpack[Common],
) -> Result:
    """A score from 0 to 1 for each node, with a core size and a sharpness that you choose.

    Over the lowest ``beta`` of the ranks the score rises evenly to (1 - alpha)/2. It then
    jumps by ``alpha`` and rises evenly to 1. A local search seeks the assignment x of highest
    core quality R, the sum of A_ij x_i x_j over all i and j.

    Parameters
    ----------
    alpha
        The sharpness of the boundary, from 0 (none) to 1 (scores are 0 or 1).
    beta
        The share of the nodes below the boundary.
    periphery_fraction
        Another name for ``beta``.
    aggregate
        Whether to sum the scores over a grid of alpha and beta, instead of using one of each.
        Each profile is scaled to sum to 1 and weighted by its R; the highest sum becomes 1.
    grid
        The number of values of alpha, and of beta, in the aggregate. The paper takes 100.
    starts
        The number of searches; by default from 30 on small graphs to 1 on large ones.
    rng
        The seed of the searches after the first.
    threads
        The number of threads for the aggregate; by default all.

    Returns
    -------
    Result
        ``coreness`` is x, or the aggregate score. ``stats["objective"]`` is R, or its mean
        over the grid.

    Examples
    --------
    >>> import networkx as nx
    >>> import coreperiphery as cp
    >>> result = cp.rombach(nx.karate_club_graph(), aggregate=True, grid=5, weighted=False)
    >>> result.nodes["coreness"].nlargest(3).index.tolist()
    [0, 2, 1]

    References
    ----------
    Rombach, Porter, Fowler and Mucha (2017). Core-periphery structure in networks (revisited).
    SIAM Review 59.
    """
    profile = _profile(run.graph.n_nodes, alpha, beta)
    grid = check_integer("grid", grid, low=2, high=1000)
    csr, unit = rescaled(run.undirected())
    searches = starts or min(30, max(1, 20_000 // (run.graph.n_nodes + len(csr.indices))))
    if aggregate:
        coreness, quality = _aggregate(csr, grid, searches, run.seed, run.threads, run.progress)
    else:
        order, quality = _search(csr, profile, searches, run.seed)
        coreness = _dealt(profile, order)
    return run.result(
        {"coreness": coreness, "core": run.cut(coreness, fraction)},
        {"objective": quality * unit},
    )


def core_quality(csr: Csr, scores: np.ndarray, *, alpha: float = 0.5, beta: float = 0.8) -> float:
    """R when the profile is dealt in the order of ``scores``; ties go to the stronger node."""
    csr, unit = rescaled(csr)
    order = descending_order(scores, csr.strengths())[::-1]
    dealt = _dealt(_profile(csr.n_nodes, alpha, beta), order)
    return dot(dealt, csr.matrix() @ dealt) * unit


def _profile(n_nodes: int, alpha: float, beta: float) -> np.ndarray:
    """The score of each rank, rising."""
    alpha = check_number("alpha", alpha, low=0, high=1)
    below = top_count(check_number("beta", beta, low=0, high=1), n_nodes)
    low, high = (
        np.arange(1, count + 1) / max(count, 1) * (1 - alpha) / 2
        for count in (below, n_nodes - below)
    )
    return np.concatenate((low, high + (1 + alpha) / 2))


def _dealt(profile: np.ndarray, order: np.ndarray) -> np.ndarray:
    scores = np.empty(len(order))
    scores[order] = profile
    return scores


def _search(csr: Csr, profile: np.ndarray, starts: int, seed: int) -> tuple[np.ndarray, float]:
    """The best rising order and its R, starting from the order by strength and from shaken ones."""
    generator, strength = np.random.default_rng(seed), csr.strengths()
    best = np.empty(0, dtype=np.int64), -1.0
    for start in range(starts):
        key = strength * generator.lognormal(size=len(strength)) if start else strength
        order, _ = _redeal(csr, profile, descending_order(key)[::-1].copy())
        best = max(best, _polish(csr, profile, order), key=lambda found: found[1])
    return best


def _redeal(csr: Csr, profile: np.ndarray, order: np.ndarray) -> tuple[np.ndarray, float]:
    """Deal the profile again and again in the order of Ax + inertia · x, while R rises.

    Too little inertia lets neighbours overshoot together, so a failed step doubles it.
    """
    matrix = csr.matrix()
    pull = matrix @ _dealt(profile, order)
    quality, inertia = dot(profile, pull[order]), float(csr.weights.mean()) / 2
    for _ in range(_MAX_STEPS):
        checkpoint()
        trial = order[np.argsort(pull[order] + inertia * profile, kind="stable")]
        trial_pull = matrix @ _dealt(profile, trial)
        gain = dot(profile, trial_pull[trial]) - quality
        if gain > 0:
            order, pull, quality = trial, trial_pull, quality + gain
        else:
            inertia *= 2
        if abs(gain) <= _TOLERANCE * quality:
            break
    return order, quality


def _polish(csr: Csr, profile: np.ndarray, order: np.ndarray) -> tuple[np.ndarray, float]:
    """The order and R after swaps: of any two nodes, or in a large graph of two close ranks."""
    matrix, scores = csr.matrix(), _dealt(profile, order)
    pull = matrix @ scores
    enough, reach = _TOLERANCE * dot(scores, pull), _SWAPS_PER_PASS // csr.n_nodes
    for _ in range(_MAX_STEPS):
        checkpoint()
        if _swap(*csr, profile, order, pull, reach) <= enough:
            break
    scores = _dealt(profile, order)
    return order, dot(scores, matrix @ scores)


def _aggregate(
    csr: Csr, grid: int, starts: int, seed: int, threads: int, progress: bool | None
) -> tuple[np.ndarray, float]:
    """Every point is searched afresh: starting from its neighbour's answer favours one cluster."""
    values = np.arange(1, grid + 1) / grid
    points = list(itertools.product(values, repeat=2))
    total, qualities = np.zeros(csr.n_nodes), 0.0

    def weighted_scores(point: tuple[float, ...]) -> tuple[np.ndarray, float]:
        profile = _profile(csr.n_nodes, *point)
        order, quality = _search(csr, profile, starts, seed)
        return _dealt(profile, order) * (quality and quality / profile.sum() ** 3), quality

    with progress_bar("Core scores over the grid", len(points), progress) as advance:
        for first in range(0, len(points), _POINTS_AT_ONCE):
            batch = points[first : first + _POINTS_AT_ONCE]
            for scores, quality in thread_map(weighted_scores, batch, threads, advance):
                total += scores
                qualities += quality
    return total / total.max(), qualities / len(points)


@jit
def _swap(
    indptr: np.ndarray,
    indices: np.ndarray,
    weights: np.ndarray,
    profile: np.ndarray,
    order: np.ndarray,
    pull: np.ndarray,
    reach: int,
) -> float:
    """Make each swap of ranks up to ``reach`` apart that raises R, and return the gain."""
    gained = 0.0
    for low in range(len(order)):
        for high in range(low + 1, min(low + reach + 1, len(order))):
            rising, falling = order[low], order[high]
            slope, step = pull[rising] - pull[falling], profile[high] - profile[low]
            if slope <= 0 or step == 0:
                continue
            for edge in range(indptr[rising], indptr[rising + 1]):
                if indices[edge] == falling:
                    slope -= weights[edge] * step
            if slope <= 0:
                continue
            for edge in range(indptr[rising], indptr[rising + 1]):
                pull[indices[edge]] += weights[edge] * step
            for edge in range(indptr[falling], indptr[falling + 1]):
                pull[indices[edge]] -= weights[edge] * step
            order[low], order[high] = falling, rising
            gained += 2 * step * slope
    return gained
