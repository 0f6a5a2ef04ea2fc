"""The continuous model of Borgatti and Everett, fitted by minimum residuals."""

from __future__ import annotations

import math
from typing import Unpack

import numpy as np

from coreperiphery._runtime import checkpoint, counted, jit, progress_bar
from coreperiphery.algorithms.inner_product import dot
from coreperiphery.algorithms.scaling import rescaled
from coreperiphery.graph.views import Csr
from coreperiphery.methods.wrapper import Common, Run, method
from coreperiphery.result import Result


@method
def minres(
    run: Run,
    *,
    fraction: float | None = None,
    tolerance: float = 1e-8,
    max_iterations: int = 1000,
    **common: Unpack[Common],
) -> Result:
    """The scores w whose products w_i w_j fit the edges best.

    They minimise the sum of (A_ij - w_i w_j)² over i ≠ j. Each node in turn takes its best
    score given the others, so the sum never rises.

    Parameters
    ----------
    tolerance
        Stop when no score changes by more than this share of the highest.
    max_iterations
        The most passes over the nodes.

    Returns
    -------
    Result
        ``coreness`` is w. ``stats`` has ``objective`` (the sum of squares; smaller is better),
        ``explained`` (the share of the sum of A_ij² that w removes), ``converged`` and
        ``iterations``.

    Examples
    --------
    >>> import networkx as nx
    >>> import coreperiphery as cp
    >>> round(cp.minres(nx.karate_club_graph(), weighted=False).stats["objective"], 1)
    107.0

    References
    ----------
    Boyd, Fitzgerald, Mahutga and Smith (2010). Computing continuous core/periphery structures
    for social relations data with MINRES/SVD. Social Networks 32.
    """
    csr, unit = rescaled(run.undirected())
    scores = csr.strengths() / math.sqrt(csr.weights.sum())
    iterations, converged = 0, False
    with progress_bar("Fitting scores", None, run.progress) as advance:
        while iterations < max_iterations and not converged:
            checkpoint()
            converged = _descend(*csr, scores) <= tolerance * scores.max()
            iterations += 1
            advance()
    if not converged:
        run.notes.warn(
            f"The scores were still changing after {counted(iterations, 'pass', 'passes')}. Raise "
            "max_iterations, unless the graph is like a star, whose hub's score grows for ever."
        )
    squares = residual_squares(csr, scores)
    objective = squares * unit * unit
    if squares and objective in (0, math.inf):
        run.notes.warn("The sum of squares is beyond the range of a float. Rescale the weights.")
    coreness = scores * math.sqrt(unit)
    return run.result(
        {"coreness": coreness, "core": run.cut(coreness, fraction)},
        {
            "objective": objective,
            "explained": 1 - squares / dot(csr.weights, csr.weights),
            "converged": converged,
            "iterations": iterations,
        },
    )


def residual_squares(csr: Csr, scores: np.ndarray) -> float:
    """The sum of (A_ij - w_i w_j)² over i ≠ j."""
    # In a unit that suits both the weights and the products, no inf is taken from an inf.
    root = max(math.sqrt(csr.weights.max()), float(np.abs(scores).max()))
    weights, scores = csr.weights / root / root, scores / root
    squares = np.sort(scores**2)
    products = 2 * dot(squares[1:], np.cumsum(squares[:-1]))
    fitted = dot(scores, csr._replace(weights=weights).matrix() @ scores)
    return max(dot(weights, weights) - 2 * fitted + products, 0.0) * root * root * root * root


@jit
def _descend(
    indptr: np.ndarray, indices: np.ndarray, weights: np.ndarray, scores: np.ndarray
) -> float:
    """Give each node its best score in turn, and return the largest change."""
    norm = change = 0.0
    for score in scores:
        norm += score * score
    for node in range(len(scores)):
        pull = 0.0
        for edge in range(indptr[node], indptr[node + 1]):
            pull += weights[edge] * scores[indices[edge]]
        others = norm - scores[node] * scores[node]
        if others > 0:
            best = pull / others
            if best < 1e-150:  # scores decay outside the main component; subnormals are slow
                best = 0.0
            change = max(change, abs(best - scores[node]))
            scores[node], norm = best, others + best * best
    return change
