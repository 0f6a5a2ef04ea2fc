"""Correlation matrices. Their entries depend on each other, so shuffling them would mislead:
short independent series would get groups, and equally correlated ones a gradient."""

from __future__ import annotations

import functools
from collections.abc import Callable

import numpy as np

from coreperiphery._runtime import Notes, begin_step
from coreperiphery.algorithms.draws import measure_draws
from coreperiphery.analysis.decision import CLEAR_NATS
from coreperiphery.analysis.plan import Work
from coreperiphery.blockmodel.subject import Subject
from coreperiphery.blockmodel.weights.scores import Pairs, Scores, Weights
from coreperiphery.blockmodel.weights.search import Model, WeightSearch, lead
from coreperiphery.blockmodel.weights.sizes import class_nats, fit_sizes, pair_classes
from coreperiphery.errors import InputError
from coreperiphery.graph.internal import matrix_of
from coreperiphery.graph.model import Graph
from coreperiphery.graph.views import Csr

_MAX_NODES = 5_000
_TESTED_NODES = 150  # of more, a random choice is tested
_DRAWS, _DEVIATIONS = 19, 3.0
_ROUNDING = 1e-3  # of entries as they are stored
_SERIES_LENGTHS = 200, 5, 10**6  # the first guess, the least and the most

_NullMatrix = Callable[[np.ndarray], np.ndarray]


def correlation_matrix(graph: Graph, asked: bool | None, notes: Notes) -> np.ndarray | None:
    """The graph as a dense matrix of correlations, if it is one or the user says so."""
    n, sparse = graph.n_nodes, matrix_of(graph)
    possible = graph.weighted and not graph.two_mode and 2 < n <= _MAX_NODES
    if asked is False or not (asked or (possible and sparse.nnz > n * n / 4)):
        return None
    matrix = sparse.toarray() if possible else None
    if matrix is None or not np.allclose(matrix, matrix.T, rtol=1e-6, atol=0):
        if asked:
            raise InputError(
                f"correlation=True needs a symmetric matrix of weights, with 3 to {_MAX_NODES:,} "
                "rows."
            )
        return None
    diagonal = matrix.diagonal().copy()
    if (diagonal > 0).all():
        matrix = matrix / np.sqrt(diagonal) / np.sqrt(diagonal)[:, None]
    np.fill_diagonal(matrix, 1)
    fits = np.abs(matrix).max() <= 1 + _ROUNDING
    if asked and not fits:
        raise InputError(
            "correlation=True needs correlations or covariances, and these entries are too large. "
            "If they are Fisher's z, apply tanh first."
        )
    if not asked:
        if not fits or np.linalg.eigvalsh(matrix)[0] < -_ROUNDING * n:
            return None
        if np.abs(diagonal - 1).max() > _ROUNDING:
            if sparse.nnz >= n * (n - 1) and np.abs(matrix - np.eye(n)).max() > 0.1:
                notes.append(
                    "These weights could be covariances, or correlations without their diagonal. "
                    "If so, give correlation=True: chance alone puts patterns into such a matrix."
                )
            return None
    return (matrix + matrix.T) / 2


class Correlations:
    """Tests of groups and of a centre, each against series that have only the other."""

    def __init__(self, matrix: np.ndarray, rng: np.random.Generator) -> None:
        self._matrix = matrix
        self._tested = np.sort(rng.permutation(len(matrix))[:_TESTED_NODES])
        self._sample = matrix[np.ix_(self._tested, self._tested)]
        self._pairs = Pairs(Subject(Csr.of(1 - np.eye(len(self._sample)))))
        self._length = self._series_length(_one_factor, rng)

    def sift(
        self, models: list[Model], rng: np.random.Generator, work: Work
    ) -> tuple[list[Model], str | None]:
        """The models without what chance explains, and which of their findings that was."""
        failed, search = [], WeightSearch(self._pairs, [])

        def group_nats(matrix: np.ndarray, generator: np.random.Generator) -> float:
            return max(lead(search.short(self._scores(matrix), generator), "has_groups"), 0.0)

        claimed = models[0].has_groups
        if not (claimed and self._exceeds(group_nats, _one_factor, self._length, rng, work)):
            failed += ["groups"] * claimed
            models = [model for model in models if not model.has_groups]
        groups = models[0].groups[self._tested]
        classes = pair_classes(self._pairs, groups)

        def size_nats(matrix: np.ndarray, _: np.random.Generator) -> float:
            z = self._scores(matrix).z
            return class_nats(z, classes) - fit_sizes(self._pairs, z, groups, bent=False).nats

        if models[0].has_centre:
            means = functools.partial(_class_means, classes)
            if not self._exceeds(size_nats, means, self._series_length(means, rng), rng, work):
                failed.append("centre")
                models = [model for model in models if not model.has_centre]
        return models, " and ".join(failed) or None

    def redrawn_scores(self, groups: np.ndarray) -> Callable[[np.random.Generator], np.ndarray]:
        """Each node's score in another sample of the same series."""
        root, (first, second) = _root(self._matrix), np.triu_indices(len(groups), 1)
        inside = groups[first] == groups[second]

        def redraw(rng: np.random.Generator) -> np.ndarray:
            drawn = _sample(root, self._length, rng)[first, second]
            worth = Weights(drawn[None], zero_counts=True).worth()[0] * inside
            return np.bincount(np.append(first, second), np.tile(worth, 2))

        return redraw

    def _scores(self, matrix: np.ndarray) -> Scores:
        return Scores.of(matrix[self._pairs.first, self._pairs.second].round(12))

    def _series_length(self, null: _NullMatrix, rng: np.random.Generator) -> int:
        """The length of series whose correlations stray as far from the null as these do."""
        length, least, most = _SERIES_LENGTHS
        root = _root(null(self._sample))
        observed = max(np.square(self._sample - null(self._sample)).mean(), 1e-15)
        for _ in range(2):
            draws = [_sample(root, length, rng) for _ in range(3)]
            drawn = np.mean([np.square(each - null(each)).mean() for each in draws])
            length = round(min(max(1 + (length - 1) * float(drawn / observed), least), most))
        return length

    def _exceeds(
        self,
        statistic: Callable[[np.ndarray, np.random.Generator], float],
        null: _NullMatrix,
        length: int,
        rng: np.random.Generator,
        work: Work,
    ) -> bool:
        begin_step("Testing against random series", _DRAWS)
        draw = functools.partial(_sample, _root(null(self._sample)), length)
        drawn = measure_draws(
            draw, statistic, rng.spawn(_DRAWS), work.threads, advance=work.advance
        )
        bar = np.mean(drawn) + _DEVIATIONS * np.std(drawn, ddof=1) + CLEAR_NATS
        return bool(statistic(self._sample, rng) > bar)


def _one_factor(matrix: np.ndarray) -> np.ndarray:
    """By eight rounds of principal-axis factoring."""
    reduced = matrix.copy()
    for _ in range(8):
        values, vectors = np.linalg.eigh(reduced)
        loadings = np.minimum(np.abs(vectors[:, -1]) * np.sqrt(max(values[-1], 0)), 0.99)
        np.fill_diagonal(reduced, loadings**2)
    return np.outer(loadings, loadings) + np.diag(1 - loadings**2)


def _class_means(classes: np.ndarray, matrix: np.ndarray) -> np.ndarray:
    upper, means = np.triu_indices(len(matrix), 1), np.zeros(matrix.shape)
    means[upper] = np.bincount(classes, matrix[upper])[classes] / np.bincount(classes)[classes]
    return means + means.T + np.eye(len(matrix))


def _root(matrix: np.ndarray) -> np.ndarray:
    values, vectors = np.linalg.eigh(matrix)
    return vectors * np.sqrt(np.maximum(values, 0)) @ vectors.T


def _sample(root: np.ndarray, length: int, rng: np.random.Generator) -> np.ndarray:
    """The correlations of normal series; of long ones, by Bartlett's decomposition."""
    n = len(root)
    if length > n + 1:
        factor = np.tril(rng.standard_normal((n, n)), -1)
        np.fill_diagonal(factor, np.sqrt(rng.chisquare(length - 1 - np.arange(n))))
    else:
        factor = rng.standard_normal((n, length - 1))
    series = root @ factor
    series /= np.linalg.norm(series, axis=1, keepdims=True)
    return series @ series.T
