"""The steps of L-BFGS for a convex loss, with a diagonal that the caller knows.

Products avoid BLAS, whose own threads would compete with ours and change the last bits.
"""

from __future__ import annotations

from collections import deque
from collections.abc import Callable
from typing import Protocol, TypeVar

import numpy as np

from coreperiphery.algorithms.inner_product import dot

_HISTORY = 8
_MAX_STEP, _ARMIJO = 2.0, 1e-4


class Point(Protocol):
    """The loss at ``x``. ``noise`` is how far rounding may have moved it."""

    @property
    def x(self) -> np.ndarray: ...
    @property
    def loss(self) -> float: ...
    @property
    def gradient(self) -> np.ndarray: ...
    @property
    def curvature(self) -> np.ndarray: ...
    @property
    def noise(self) -> float: ...


P = TypeVar("P", bound=Point)


class InverseHessian:
    """The L-BFGS estimate, from the latest steps and the changes that they made to the gradient."""

    def __init__(self) -> None:
        self._pairs: deque[tuple[np.ndarray, np.ndarray, float]] = deque(maxlen=_HISTORY)

    def learn(self, before: Point, after: Point) -> None:
        step, change = after.x - before.x, after.gradient - before.gradient
        if (product := dot(step, change)) > 0:
            self._pairs.append((step, change, product))

    def times(self, vector: np.ndarray, curvature: np.ndarray) -> np.ndarray:
        if not self._pairs:
            return vector / (2 * curvature)
        result, scratch, weights = vector.copy(), np.empty_like(vector), []
        for step, change, product in reversed(self._pairs):
            weights.append(dot(step, result) / product)
            result -= np.multiply(change, weights[-1], out=scratch)
        _, change, product = self._pairs[-1]
        result /= curvature
        result *= product / dot(change, np.divide(change, curvature, out=scratch))
        for step, change, product in self._pairs:
            weight = weights.pop() - dot(change, result) / product
            result += np.multiply(step, weight, out=scratch)
        return result


def descend(
    evaluate: Callable[[np.ndarray], P], point: P, inverse: InverseHessian, backtracks: int
) -> P | None:
    """A better point, from which ``inverse`` has learned, or None if no step leads to one."""
    direction = -inverse.times(point.gradient, point.curvature)
    slope = dot(point.gradient, direction)
    length = _MAX_STEP / max(np.abs(direction).max(), _MAX_STEP)
    for _ in range(backtracks):
        trial = evaluate(point.x + length * direction)
        if trial.loss <= point.loss + _ARMIJO * length * slope + point.noise:
            inverse.learn(point, trial)
            return trial
        length /= 2
    return None
