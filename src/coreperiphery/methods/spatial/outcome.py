"""What goes into a fit, and what comes out."""

from __future__ import annotations

import dataclasses

import numpy as np


@dataclasses.dataclass(frozen=True)
class Settings:
    """The checked options of :func:`spatial` that concern the fit."""

    solver: str
    epsilon: float | None
    ridge: float
    separation: float
    far_odds: float
    tolerance: float | None
    max_iterations: int
    seed: int
    threads: int | None

    def tolerance_or(self, default: float) -> float:
        return default if self.tolerance is None else self.tolerance


@dataclasses.dataclass(frozen=True)
class SpatialFit:
    """The fitted model over the nodes that have an edge, in the user's unit of length."""

    solver: str
    theta: np.ndarray
    expected_degrees: np.ndarray
    log_likelihood: float
    residual: float
    tolerance: float
    iterations: int
    passes: int
    epsilon: float | None = None
    epsilon_standard_error: float | None = None
    epsilon_settled: bool = True
    degree_errors: np.ndarray | None = None  # relative, at the nodes of the tree's self-check
