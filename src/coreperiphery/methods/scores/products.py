"""Fit a matrix, without its diagonal, by the products of scores."""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from coreperiphery._runtime import checkpoint, jit
from coreperiphery.algorithms.inner_product import dot
from coreperiphery.graph.views import Csr

_NEGLIGIBLE = 1e-150  # scores decay outside the main component, and subnormal numbers are slow
_LEAST_TRIAL = 50  # passes that a second start gets to overtake the first


class Products(NamedTuple):
    """A_ij is fitted by ``sending[i] * receiving[j]``."""

    sending: np.ndarray
    receiving: np.ndarray
    passes: int
    converged: bool


def fit_symmetric(
    csr: Csr, tolerance: float, max_passes: int, advance: Callable[[], None], *, twice: bool
) -> Products:
    """One score for each node. Nodes take turns by falling strength, not as they are listed.

    A few heavy edges can hold a fit of their own, so ``twice`` adds a search from the node whose
    edges have the largest sum of squares, and keeps the better.
    """
    strengths = csr.strengths()
    order = np.lexsort((-(csr.matrix() @ strengths), -strengths))

    def descend(scores: np.ndarray, limit: int, passes: int = 0) -> Products:
        converged = False
        while passes < limit and not converged:
            checkpoint()
            converged = _descend(*csr, order, scores) <= tolerance * scores.max()
            passes += 1
            advance()
        return Products(scores, scores, passes, converged)

    fit = descend(strengths / math.sqrt(csr.weights.sum()), max_passes)
    if not twice or csr.weights.min() == csr.weights.max():
        return fit
    hub = order[np.argmax(csr._replace(weights=csr.weights**2).strengths()[order])]
    edges, start = slice(*csr.indptr[hub : hub + 2]), np.zeros(csr.n_nodes)
    start[csr.indices[edges]], start[hub] = csr.weights[edges], csr.weights[edges].max()
    other = descend(start / math.sqrt(start[hub]), min(max(fit.passes, _LEAST_TRIAL), max_passes))
    margin = max(tolerance, 1e-9) * dot(csr.weights, csr.weights)
    if residual_squares(csr, other.sending) >= residual_squares(csr, fit.sending) - margin:
        return fit
    return other if other.converged else descend(other.sending, max_passes, other.passes)


def fit_directed(
    arcs: Csr, tolerance: float, max_passes: int, advance: Callable[[], None]
) -> Products:
    """Two scores for each node, of equal norm. Each set in turn is the best given the other."""
    matrix, root = arcs.matrix(), math.sqrt(arcs.weights.sum())
    sending, receiving = arcs.strengths() / root, matrix.sum(axis=0) / root
    passes, converged = 0, False
    while passes < max_passes and not converged:
        checkpoint()
        u = _best_given(matrix @ receiving, receiving, sending)
        v = _best_given(matrix.T @ u, u, receiving)
        balance = (dot(v, v) / dot(u, u)) ** 0.25
        u, v = u * balance, v / balance
        change = max(np.abs(u - sending).max(), np.abs(v - receiving).max())
        converged = bool(change <= tolerance * max(u.max(), v.max()))
        sending, receiving, passes = u, v, passes + 1
        advance()
    return Products(sending, receiving, passes, converged)


def residual_squares(csr: Csr, sending: np.ndarray, receiving: np.ndarray | None = None) -> float:
    """The sum of (A_ij - u_i v_j)² over i ≠ j; by default v is u."""
    receiving = sending if receiving is None else receiving
    # In a unit that suits both the weights and the products, no inf is taken from an inf.
    root = float(max(math.sqrt(csr.weights.max()), np.abs(sending).max(), np.abs(receiving).max()))
    weights, u, v = csr.weights / root / root, sending / root, receiving / root
    products = dot(u**2, _of_the_others(v**2))
    fitted = dot(u, csr._replace(weights=weights).matrix() @ v)
    return max(dot(weights, weights) - 2 * fitted + products, 0.0) * root * root * root * root


def product_correlation(csr: Csr, u: np.ndarray, v: np.ndarray) -> float:
    """Pearson's correlation of A_ij with u_i v_j over i ≠ j; 0 where it is undefined."""
    pairs = csr.n_nodes * (csr.n_nodes - 1)
    weight, square = float(csr.weights.sum()), dot(csr.weights, csr.weights)
    product, product_square = dot(u, _of_the_others(v)), dot(u**2, _of_the_others(v**2))
    spread, product_spread = square - weight**2 / pairs, product_square - product**2 / pairs
    if spread <= 1e-12 * square or product_spread <= 1e-12 * product_square:
        return 0.0
    covariance = dot(u, csr.matrix() @ v) - weight * product / pairs
    return min(covariance / math.sqrt(spread * product_spread), 1.0)


def _of_the_others(values: np.ndarray) -> np.ndarray:
    """The sum of all values but each. Subtracting from the total would lose it beside a hub's."""
    others = np.zeros(len(values))
    others[1:] = np.cumsum(values[:-1])
    others[:-1] += np.cumsum(values[:0:-1])[::-1]
    return others


def _best_given(pull: np.ndarray, partners: np.ndarray, present: np.ndarray) -> np.ndarray:
    norms = _of_the_others(partners**2)
    best = np.divide(pull, norms, out=present.copy(), where=norms > 0)
    return np.where(best < _NEGLIGIBLE, 0.0, best)


@jit
def _descend(
    indptr: np.ndarray,
    indices: np.ndarray,
    weights: np.ndarray,
    order: np.ndarray,
    scores: np.ndarray,
) -> float:
    """Give each node its best score in turn, and return the largest change."""
    norm = change = 0.0
    for score in scores:
        norm += score * score
    for node in order:
        pull = 0.0
        for edge in range(indptr[node], indptr[node + 1]):
            pull += weights[edge] * scores[indices[edge]]
        others = norm - scores[node] * scores[node]
        if others > 0:
            best = pull / others
            if best < _NEGLIGIBLE:
                best = 0.0
            change = max(change, abs(best - scores[node]))
            scores[node], norm = best, others + best * best
    return change
