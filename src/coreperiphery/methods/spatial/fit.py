"""Fitting the model with a kernel: choose a solver, optimise, and check the answer."""

from __future__ import annotations

import math
from collections.abc import Callable

import numpy as np

from coreperiphery._runtime import Notes
from coreperiphery.errors import InputError
from coreperiphery.geometry.distance import Distance
from coreperiphery.geometry.kernels import Kernel
from coreperiphery.geometry.lengths import LogLengths
from coreperiphery.methods.spatial.exact import BlockSolver, ExactSolver
from coreperiphery.methods.spatial.optimize import (
    MAX_EXPONENT,
    SpatialProblem,
    exponent_variance,
    minimize,
)
from coreperiphery.methods.spatial.outcome import Settings, SpatialFit
from coreperiphery.methods.spatial.partners import Accuracy
from coreperiphery.methods.spatial.sums import Solver
from coreperiphery.methods.spatial.tree import TreeSolver

_EXACT_UP_TO, _SLOW_ABOVE = 4_000, 20_000  # nodes with an edge
_TOLERANCES = {"exact": 1e-8, "tree": 1e-4}
_VARIANCE_TOLERANCES = {"exact": 1e-5, "tree": 1e-2}
# At an optimum a Newton step is tiny. Where ε runs away it stays large as the gradient vanishes.
_UNSETTLED_STEP = 0.05


def fit_kernel(
    kernel: Kernel,
    degrees: np.ndarray,
    lengths: LogLengths,
    settings: Settings,
    notes: Notes,
    advance: Callable[[], None],
) -> SpatialFit:
    """Fit θ, and ε unless it is fixed, in the unit in which the edges have geometric mean 1."""
    solver = _choose_solver(kernel, degrees, lengths.mean, settings, notes)
    name = "tree" if isinstance(solver, TreeSolver) else "exact"
    ordered = degrees[solver.order].astype(np.float64)
    problem = SpatialProblem(
        solver, ordered, lengths.variance, settings.epsilon, settings.ridge, advance
    )
    tolerance = settings.tolerance_or(_TOLERANCES[name])
    point, inverse, iterations = minimize(problem, tolerance, settings.max_iterations)
    if point.loss == math.inf:
        raise InputError(
            "The distances span too many orders of magnitude for the tree. "
            "Look for a misplaced node, or use solver='exact'."
        )
    scores, epsilon, residual = point.x[:-1], float(point.x[-1]), problem.residual(point)

    standard_error, settled = None, settings.epsilon is not None or abs(epsilon) <= MAX_EXPONENT
    if settings.epsilon is None and settled and residual < tolerance:
        variance, step = exponent_variance(problem, point, inverse, _VARIANCE_TOLERANCES[name])
        settled = step < (math.inf if settings.ridge else _UNSETTLED_STEP)
        standard_error = math.sqrt(variance) if settled else None
    errors = None
    if isinstance(solver, TreeSolver):
        rng = np.random.default_rng(settings.seed)
        errors = solver.degree_errors(scores, epsilon, point.means, rng)

    theta, expected = np.empty(len(degrees)), np.empty(len(degrees))
    theta[solver.order], expected[solver.order] = scores + epsilon * lengths.mean / 2, point.means
    return SpatialFit(
        solver=name,
        theta=theta,
        expected_degrees=expected,
        log_likelihood=problem.penalty(point.x) - point.loss,
        residual=residual,
        tolerance=tolerance,
        iterations=iterations,
        passes=problem.passes,
        epsilon=epsilon,
        epsilon_standard_error=standard_error,
        epsilon_settled=settled,
        degree_errors=errors,
    )


def _choose_solver(
    kernel: Kernel, degrees: np.ndarray, center: float, settings: Settings, notes: Notes
) -> Solver:
    n, threads = len(degrees), settings.threads
    distance = kernel if isinstance(kernel, Distance) and kernel.fits_tree else None
    if settings.solver == "tree" and distance is None:
        raise InputError(
            "The tree solver needs great-circle distance, or Euclidean distance in at most three "
            "dimensions. Use solver='exact' with this kernel."
        )
    if distance and (settings.solver == "tree" or (settings.solver == "auto" and n > _EXACT_UP_TO)):
        accuracy = Accuracy(settings.separation, settings.far_odds)
        return TreeSolver(distance, degrees, center, accuracy, threads)
    if n > _SLOW_ABOVE and settings.solver == "auto":
        notes.warn(
            f"No tree applies to this kernel, so each pass visits all {n * (n - 1) // 2:,} pairs "
            "of nodes. That is slow; a distance in at most three dimensions is not."
        )
    if distance:
        return ExactSolver(distance, center, threads)
    return BlockSolver(kernel, n, center, threads)
