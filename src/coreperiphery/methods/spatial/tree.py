"""The tree solver: near pairs exactly, far pairs by second-order moments, in n log n time.

Between two calls of ``adapt`` it is one smooth function of θ and ε, and the expected degrees are
exactly that function's gradient. So a line search works as well as on the true likelihood.
"""

from __future__ import annotations

import numpy as np

from coreperiphery._runtime import thread_map
from coreperiphery.geometry.distance import Distance
from coreperiphery.geometry.forest import build_forest
from coreperiphery.methods.spatial.exact import add_rows, law_of, sum_tasks
from coreperiphery.methods.spatial.moments import MOMENTS, TERMS, gather_moments, spread_fields
from coreperiphery.methods.spatial.pair_sums import MAX_TARGETS, far_sums, near_sums, new_buffer
from coreperiphery.methods.spatial.partners import (
    FAINT,
    FAR,
    NEAR,
    Accuracy,
    Partners,
    find_tops,
    list_partners,
)
from coreperiphery.methods.spatial.sums import Solver, Sums

_ROUGH = Accuracy(separation=1.0, far_odds=np.inf)  # by distance alone, for the first updates
_SCORE_DRIFT, _EXPONENT_DRIFT = 0.5, 0.25  # moves that call for new lists of partners
_MAX_LOG_WEIGHT = 200.0  # keeps cubes finite; a node with such a score has only near partners
_CHECKED_NODES = 12 * MAX_TARGETS


class TreeSolver(Solver):
    """For a distance in up to three dimensions or on the sphere."""

    def __init__(
        self,
        distance: Distance,
        degrees: np.ndarray,
        center: float,
        accuracy: Accuracy,
        threads: int | None,
    ) -> None:
        self._distance, self._center = distance, center
        self._accuracy, self._threads = accuracy, threads
        self._forest = build_forest(distance.points, MAX_TARGETS, threads, degrees)
        self.order = self._forest.order
        self._moments = np.empty((TERMS, len(self._forest.spans), MOMENTS))
        self._weights = np.empty(len(degrees))
        self._suited: tuple[np.ndarray, float] | None = None
        self._partners = self._list(np.zeros(len(degrees)), 0.0, _ROUGH)

    def adapt(self, theta: np.ndarray, epsilon: float) -> bool:
        if (
            self._suited is not None
            and abs(epsilon - self._suited[1]) < _EXPONENT_DRIFT
            and (theta - self._suited[0]).max() < _SCORE_DRIFT
        ):
            return False
        self._partners = self._list(theta, epsilon, self._accuracy)
        self._suited = theta.copy(), epsilon
        return True

    def _list(self, theta: np.ndarray, epsilon: float, accuracy: Accuracy) -> list[Partners]:
        forest, law = self._forest, law_of(self._distance, self._center, epsilon)
        tops = np.empty(len(forest.spans))
        find_tops(theta, forest.spans, 0, len(tops), tops)
        return thread_map(
            lambda part: list_partners(forest, part, tops, law, accuracy),
            forest.parts,
            self._threads,
        )

    def sums(self, theta: np.ndarray, epsilon: float) -> Sums:
        forest, moments, weights = self._forest, self._moments, self._weights
        _, points, spans, balls, _ = forest
        law = law_of(self._distance, self._center, epsilon)
        means, variances = np.empty(len(theta)), np.empty(len(theta))

        def up(part: int) -> None:
            nodes = forest.nodes(part)
            np.exp(np.minimum(theta[nodes], _MAX_LOG_WEIGHT), out=weights[nodes])
            gather_moments(points, weights, spans, balls, *forest.cells(part), moments)

        def across_and_down(part: int) -> tuple[float, float]:
            (root, end), nodes = forest.cells(part), forest.nodes(part)
            listed, buffer, owned = (
                self._partners[part].of_kind,
                new_buffer(),
                (nodes.start, nodes.stop),
            )
            fields = np.zeros((TERMS, end - root, MOMENTS))
            means[nodes] = variances[nodes] = 0
            near = near_sums(
                points, theta, spans, root, *listed(NEAR), owned, law, buffer, means, variances
            )
            far = far_sums(balls, moments, root, *listed(FAR), TERMS, law, buffer, fields)
            faint = far_sums(balls, moments, root, *listed(FAINT), 1, law, buffer, fields)
            spread_fields(points, weights, spans, balls, root, fields, means, variances)
            return near[0] + far[0] + faint[0], near[1] + far[1] + faint[1]

        thread_map(up, forest.parts, self._threads)
        totals, lengths = zip(
            *thread_map(across_and_down, forest.parts, self._threads), strict=True
        )
        return Sums(sum(totals), sum(lengths), means, variances)

    def degree_errors(
        self, theta: np.ndarray, epsilon: float, means: np.ndarray, rng: np.random.Generator
    ) -> np.ndarray:
        """The relative error of the expected degrees ``means`` at random nodes, summed exactly."""
        n, law = len(theta), law_of(self._distance, self._center, epsilon)
        checked = rng.choice(n, min(n, _CHECKED_NODES), replace=False)
        order = np.append(checked, np.delete(np.arange(n), checked))
        points, scores = self._forest.points.take(order, axis=0), theta[order]
        starts = np.arange(0, len(checked), MAX_TARGETS).reshape(-1, 1)

        def add(task: int, sums: Sums) -> Sums:
            sums = add_rows(points, scores, law, starts[task], sums)
            return sums._replace(means=sums.means[: len(checked)].copy(), variances=np.zeros(0))

        return means[checked] / sum_tasks(n, len(starts), add, self._threads).means - 1
