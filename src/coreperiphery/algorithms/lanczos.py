"""One extreme eigenpair of a large symmetric operator, in a bounded number of steps.

The eigenvalues wanted here often lie at the crowded edge of a sparse graph's spectrum. There
ARPACK can run for very long and then has no vector to give; this gives the best so far.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator
from typing import Any, NamedTuple

import numpy as np
from scipy.linalg import eigh_tridiagonal

from coreperiphery._runtime import Notes, checkpoint, counted
from coreperiphery.algorithms.inner_product import dot

_STEPS_PER_CHECK = 10
_MAX_KEPT_ENTRIES = 50_000_000  # a larger basis is computed twice instead of kept


class Eigenpair(NamedTuple):
    value: float
    vector: np.ndarray
    iterations: int
    converged: bool


def extreme_eigenpair(
    multiply: Callable[[np.ndarray], np.ndarray],
    start: np.ndarray,
    *,
    lowest: bool,
    tolerance: float,
    max_iterations: int,
    advance: Callable[[], None] = lambda: None,
) -> Eigenpair:
    """The lowest eigenpair, or else the one of largest magnitude (the positive one in a tie).

    The operator's norm should be about 1 or more. ``advance`` is called after each product.
    """
    diagonal, beside, kept = [], [], []
    for steps, (basis, alpha, beta) in enumerate(_recurrence(multiply, start, advance), 1):
        diagonal.append(alpha)
        beside.append(beta)
        if steps * len(start) <= _MAX_KEPT_ENTRIES:
            kept.append(basis)
        # Small problems are checked at every step: past convergence, the basis degrades.
        due = steps < 3 * _STEPS_PER_CHECK or steps % _STEPS_PER_CHECK == 0
        if due or beta <= tolerance or steps == max_iterations:
            ends = [_ritz_pair(diagonal, beside, end) for end in (0, steps - 1)[: 2 - lowest]]
            allowed = tolerance * max(1.0, *(abs(value) for value, _ in ends))
            ends.sort(key=lambda end: abs(end[0]) + allowed * (end[0] > 0))
            value, mixture = ends[-1]
            # The other end must be out of the running, even if it moves by its whole residual.
            converged = all(
                beta * abs(other[-1]) <= max(allowed, abs(value) - abs(rival))
                for rival, other in ends
            )
            if converged or steps == max_iterations:
                break
    again = (basis for basis, _, _ in _recurrence(multiply, start, advance))
    vector = np.zeros(len(start))
    for share, basis in zip(mixture, kept if len(kept) == steps else again, strict=False):
        vector += share * basis
    return Eigenpair(value, vector / math.sqrt(dot(vector, vector)), steps, converged)


def convergence(notes: Notes, *pairs: Eigenpair) -> dict[str, Any]:
    """The ``converged`` and ``iterations`` of a result, with a warning where one is due."""
    if unsettled := [pair for pair in pairs if not pair.converged]:
        notes.warn(
            f"An eigenvector had not settled after {counted(unsettled[0].iterations, 'step')}, "
            "as happens when eigenvalues nearly tie. Raise max_iterations, or try another method."
        )
    return {"converged": not unsettled, "iterations": sum(pair.iterations for pair in pairs)}


def _recurrence(
    multiply: Callable[[np.ndarray], np.ndarray], start: np.ndarray, advance: Callable[[], None]
) -> Iterator[tuple[np.ndarray, float, float]]:
    """Each Lanczos vector, with its entries on and beside the tridiagonal matrix's diagonal."""
    basis, previous, beta = start / math.sqrt(dot(start, start)), start, 0.0
    while True:
        checkpoint()
        rest = multiply(basis) - beta * previous
        alpha = dot(rest, basis)
        rest -= alpha * basis
        beta = math.sqrt(dot(rest, rest))
        advance()
        yield basis, alpha, beta
        basis, previous = rest / beta, basis


def _ritz_pair(diagonal: list[float], beside: list[float], index: int) -> tuple[float, np.ndarray]:
    values, vectors = eigh_tridiagonal(
        diagonal, beside[:-1], select="i", select_range=(index, index), check_finite=False
    )
    return float(values[0]), vectors[:, 0]
