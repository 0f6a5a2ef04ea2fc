"""Maximum likelihood by L-BFGS, over any solver.

The likelihood is concave, so the start cannot change the answer. A vector of parameters is θ with
ε after it.
"""

from __future__ import annotations

import dataclasses
import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from coreperiphery.algorithms.inner_product import dot
from coreperiphery.algorithms.lbfgs import InverseHessian, descend
from coreperiphery.methods.spatial.sums import Solver

MAX_EXPONENT = 50.0  # a fitted ε beyond this is taken to be running away
_WARM_UPS = 3
_BACKTRACKS = 30
_ROUNDING = 1e-13
_PROBE = 1e-6  # the step of a difference of gradients
_MAX_PROBES = 40


class Point(NamedTuple):
    """Minus the penalised log-likelihood at ``x``, with its gradient."""

    x: np.ndarray
    loss: float
    gradient: np.ndarray
    means: np.ndarray
    curvature: np.ndarray  # near the Hessian's diagonal
    noise: float  # in the loss, from rounding


@dataclasses.dataclass
class SpatialProblem:
    """The degrees, in the solver's order, of a graph whose log edge lengths have mean 0."""

    solver: Solver
    degrees: np.ndarray
    length_variance: float  # of the log lengths of the edges
    epsilon: float | None  # None if it is to be fitted
    ridge: float
    advance: Callable[[], None] = lambda: None
    passes: int = 0

    def __post_init__(self) -> None:
        self.n_edges = self.degrees.sum() / 2
        self.sizes = np.append(self.degrees, self.n_edges)

    def evaluate(self, x: np.ndarray) -> Point:
        """One pass over all pairs."""
        sums = self.solver.sums(x[:-1], x[-1])
        self.passes += 1
        self.advance()
        observed = dot(self.degrees, x[:-1])
        gradient = np.append(sums.means, -sums.log_length)
        gradient[:-1] -= self.degrees
        curvature = np.append(sums.variances, self.n_edges * max(self.length_variance, 0.01))
        np.maximum(curvature, 1e-3, out=curvature)
        loss = sums.log_partition - observed
        if self.ridge:
            loss += self.penalty(x)
            gradient += self.ridge * x
            curvature += self.ridge
        if self.epsilon is not None:
            gradient[-1] = 0
        if not (math.isfinite(loss) and np.isfinite(gradient).all()):
            loss = math.inf  # the tree's series has overflowed
        noise = _ROUNDING * (abs(sums.log_partition) + abs(observed) + len(x))
        return Point(x, loss, gradient, sums.means, curvature, noise)

    def penalty(self, x: np.ndarray) -> float:
        free = x if self.epsilon is None else x[:-1]
        return self.ridge / 2 * dot(free, free)

    def residual(self, point: Point) -> float:
        """The largest relative error of an expected degree, or of the mean log edge length."""
        return float(np.abs(point.gradient / self.sizes).max())


def minimize(
    problem: SpatialProblem, tolerance: float, max_iterations: int
) -> tuple[Point, InverseHessian, int]:
    """The best point, what was learned of the Hessian there, and the number of iterations."""
    x, inverse = _start(problem), InverseHessian()
    problem.solver.adapt(x[:-1], x[-1])
    point, iterations = problem.evaluate(x), 0
    while iterations < max_iterations and point.loss < math.inf:
        if problem.residual(point) < tolerance:
            break
        better = descend(problem.evaluate, point, inverse, _BACKTRACKS)
        if better is None:
            break
        point, iterations = better, iterations + 1
        if problem.epsilon is None and abs(point.x[-1]) > MAX_EXPONENT:
            break
        if problem.solver.adapt(point.x[:-1], point.x[-1]):
            point = problem.evaluate(point.x)
    return point, inverse, iterations


def _start(problem: SpatialProblem) -> np.ndarray:
    """A few rounds that match degrees and mean log length as if all odds were small."""
    degrees, epsilon = problem.degrees, problem.epsilon
    x = np.append(np.log(degrees / math.sqrt(degrees.sum())), 1.0 if epsilon is None else epsilon)
    for _ in range(_WARM_UPS):
        point = problem.evaluate(x)
        means = np.fmin(np.fmax(point.means, 1e-30), 1e30)
        x[:-1] += np.log(degrees / means) / 2
        too_long = -2 * float(point.gradient[-1]) / float(means.sum())
        if math.isfinite(too_long):
            variance = point.curvature[-1] / problem.n_edges
            change = min(max(too_long / variance, -1.0), 1.0)
            x[-1] += change
            x[:-1] += change * (too_long - change * problem.length_variance / 2) / 2
    return x


def exponent_variance(
    problem: SpatialProblem, point: Point, inverse: InverseHessian, tolerance: float
) -> tuple[float, float]:
    """The (ε, ε) entry of the inverse Hessian, and how far a Newton step would still move ε.

    By conjugate gradients on differences of gradients. What L-BFGS has learned is so good a
    preconditioner that a few passes do. Both are infinite if the data do not determine ε.
    """
    residual, column = np.zeros(len(point.x)), np.zeros(len(point.x))
    residual[-1] = 1
    direction = inverse.times(residual, point.curvature)
    remaining, variance = dot(residual, direction), 0.0
    for _ in range(_MAX_PROBES):
        step = _PROBE / np.abs(direction).max()
        product = (problem.evaluate(point.x + step * direction).gradient - point.gradient) / step
        if not (curvature := dot(direction, product)) > 0:
            return math.inf, math.inf
        length = remaining / curvature
        variance += length * remaining
        column += length * direction
        residual -= length * product
        preconditioned = inverse.times(residual, point.curvature)
        previous, remaining = remaining, dot(residual, preconditioned)
        if remaining < tolerance * variance:
            break
        direction = preconditioned + remaining / previous * direction
    return variance, abs(dot(column, point.gradient))
