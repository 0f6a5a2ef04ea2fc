"""The nonlinear spectral method of Tudisco and Higham."""

from __future__ import annotations

from typing import Unpack

import numpy as np

from coreperiphery._runtime import counted, progress_bar, split_rows, thread_map
from coreperiphery.algorithms.inner_product import dot
from coreperiphery.algorithms.scaling import rescaled
from coreperiphery.errors import InputError, check_number
from coreperiphery.graph.views import Csr, undirected_view
from coreperiphery.methods.scores.logistic import fit_logistic
from coreperiphery.methods.wrapper import Common, Run, method
from coreperiphery.result import Result

_FLOOR = 1e-300  # keeps an edge between two vanishing scores from giving 0/0


@method
def nonlinear_spectral(
    run: Run,
    *,
    alpha: float = 10.0,
    p: float = 20.0,
    fraction: float | None = None,
    tolerance: float = 1e-8,
    max_iterations: int = 200,
    **common: Unpack[Common],
) -> Result:
    """The scores under which every edge has, as far as possible, one end of high score.

    They maximise the sum of A_ij (x_i^alpha + x_j^alpha)^(1/alpha) over all i and j, among the
    x ≥ 0 of unit p-norm. The maximum is unique, and a power iteration reaches it.

    Parameters
    ----------
    alpha
        How closely an edge's term follows the higher of its two scores; at least 1.
    p
        The norm that bounds the scores; above alpha.
    tolerance
        Stop when no score changes by more than this share of the highest.
    max_iterations
        The most steps of the iteration.
    weighted
        Whether to use the edges' weights. The likelihood never does.

    Returns
    -------
    Result
        ``coreness`` is x, scaled to a maximum of 1. ``stats`` has ``objective``, ``converged``,
        ``iterations`` and the fit of the logistic core-periphery model, in which a pair whose
        better rank is r has the log-odds ``steepness`` · ((n - r)/n - ``threshold``). Its
        ``log_likelihood`` is over unordered pairs, as for :func:`block_model` and :func:`spatial`.

    Examples
    --------
    >>> import networkx as nx
    >>> import coreperiphery as cp
    >>> result = cp.nonlinear_spectral(nx.karate_club_graph(), weighted=False)
    >>> round(result.stats["log_likelihood"], 1)
    -168.1

    References
    ----------
    Tudisco and Higham (2019). A nonlinear spectral method for core-periphery detection in
    networks. SIAM Journal on Mathematics of Data Science 1.
    """
    alpha, p = _check_exponents(alpha, p)
    view = run.undirected()
    csr, _ = rescaled(view)
    scores = np.ones(run.graph.n_nodes)
    iterations, converged = 0, False
    with progress_bar("Fitting scores", None, run.progress) as advance:
        while iterations < max_iterations and not converged:
            gradient = _gradient(csr, scores, alpha, run.threads)
            previous, scores = scores, (gradient / gradient.max()) ** (1 / (p - 1))
            converged = np.abs(scores - previous).max() <= tolerance
            iterations += 1
            advance()
    if not converged:
        run.notes.warn(
            f"The scores were still changing after {counted(iterations, 'step')}. "
            "Raise max_iterations, or p."
        )
    return run.result(
        {"coreness": scores, "core": run.cut(scores, fraction)},
        {
            "objective": edge_coverage(view, scores, alpha=alpha, p=p),
            **fit_logistic(undirected_view(run.graph, []), scores)._asdict(),
            "converged": converged,
            "iterations": iterations,
        },
    )


def edge_coverage(csr: Csr, scores: np.ndarray, *, alpha: float = 10.0, p: float = 20.0) -> float:
    """The objective of ``scores``, once they are scaled to unit p-norm."""
    alpha, p = _check_exponents(alpha, p)
    if scores.min() < 0 or not scores.any():
        raise InputError("For nonlinear_spectral, coreness must be at least 0, and not all 0.")
    csr, unit = rescaled(csr)
    scores = scores / scores.max()
    # The objective is homogeneous, so it is the scores times its gradient.
    total = 2 * dot(scores, _gradient(csr, scores, alpha, 1))
    return total / float(np.sum(scores**p)) ** (1 / p) * unit


def _check_exponents(alpha: float, p: float) -> tuple[float, float]:
    alpha, p = check_number("alpha", alpha, low=1), check_number("p", p)
    if p <= alpha:
        raise InputError(
            f"p ({p:g}) must be above alpha ({alpha:g}) for the scores to be unique. "
            f"Try p={2 * alpha:g}."
        )
    return alpha, p


def _gradient(csr: Csr, scores: np.ndarray, alpha: float, threads: int | None) -> np.ndarray:
    """Half the objective's gradient, at scores of at most 1."""
    powers, gradient = np.maximum(scores**alpha, _FLOOR), np.empty(csr.n_nodes)

    def fill(rows: tuple[int, int]) -> None:
        first, stop = rows
        edges = slice(csr.indptr[first], csr.indptr[stop])
        row = np.repeat(np.arange(stop - first), np.diff(csr.indptr[first : stop + 1]))
        own = powers[first:stop].take(row)
        shares = (own / (own + powers.take(csr.indices[edges]))) ** (1 - 1 / alpha)
        gradient[first:stop] = np.bincount(row, shares * csr.weights[edges], stop - first)

    thread_map(fill, split_rows(csr.indptr, 50_000), threads)
    return gradient
