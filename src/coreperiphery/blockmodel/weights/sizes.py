"""The gradient of sizes: a pair's score is the sum of its two nodes' sizes and its class's mean."""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np
import scipy.sparse as sp

from coreperiphery._runtime import checkpoint
from coreperiphery.algorithms.inner_product import dot
from coreperiphery.blockmodel.weights.scores import Pairs, Scores, Weights

_RATIOS = 4.0 ** np.arange(-5, 4)  # the prior variance of a size, over that of the noise
_PAST_THE_BEST = 20.0  # nats
_MAX_STEPS, _TOLERANCE = 200, 1e-8  # nats for each pair
_LEAST_MUTUAL_PAIRS = 10


class Sizes(NamedTuple):
    """A fit, with the nats that the scores take beyond those of pure noise."""

    nats: float
    sizes: np.ndarray
    fitted: np.ndarray


def fit_sizes(pairs: Pairs, z: np.ndarray, groups: np.ndarray, *, bent: bool = True) -> Sizes:
    """With a class for each group and one between them. Ranks bend an additive law, so the square
    and the cube of the summed sizes may join the fit."""
    n, classes = pairs.bare.n_nodes, pair_classes(pairs, groups)
    places = np.column_stack([pairs.first, pairs.second, n + classes])
    design = _design(places, np.ones(places.shape), n + classes.max() + 1)
    nats, ratio, x = _best_ratio(design, z, n)
    if bent and (bends := _bends(x[pairs.first] + x[pairs.second])) is not None:
        places = np.column_stack([places, np.broadcast_to([len(x), len(x) + 1], bends.shape)])
        wider = _design(places, np.column_stack([np.ones((len(z), 3)), bends]), len(x) + 2)
        shorter, bent_x = _Regression(wider, z, n).solve(ratio, np.append(x, [0, 0]))
        if shorter < nats:  # the sizes stay those of the straight fit, on the scores' scale
            return Sizes(shorter + math.log(2 * len(_RATIOS)), x[:n], wider @ bent_x)
    return Sizes(nats + math.log((1 + bent) * len(_RATIOS)), x[:n], design @ x)


def pair_classes(pairs: Pairs, groups: np.ndarray) -> np.ndarray:
    """0 between groups, and g + 1 within group g."""
    home = groups[pairs.first]
    return np.where(home == groups[pairs.second], home + 1, 0)


def class_nats(z: np.ndarray, classes: np.ndarray) -> float:
    """What the scores take with a mean for each class, and no sizes."""
    counts = np.bincount(classes)
    explained = (np.bincount(classes, z) ** 2 / (counts + 1)).sum()
    return float(len(z) * np.log1p(-explained / len(z)) + np.log1p(counts).sum()) / 2


def direction_nats(pairs: Pairs, weights: Weights) -> float | None:
    """What is saved on the mutual pairs if some nodes send more than they receive."""
    mutual = weights.present.all(axis=0)
    if not weights.directed or mutual.sum() < _LEAST_MUTUAL_PAIRS:
        return None
    excess = (weights.z[0, mutual] - weights.z[1, mutual]).round(9)
    z = Scores.of(np.append(excess, -excess)).z[: len(excess)]
    places, n = np.column_stack([pairs.first, pairs.second])[mutual], pairs.bare.n_nodes
    design = _design(places, np.broadcast_to([1.0, -1.0], places.shape), n)
    return -_best_ratio(design, z, n)[0] - math.log(len(_RATIOS))


def _design(places: np.ndarray, values: np.ndarray, n_columns: int) -> sp.csr_array:
    kind = np.int32 if places.size < 2**31 else np.int64
    indptr = np.arange(len(places) + 1, dtype=kind) * places.shape[1]
    arrays = values.ravel(), places.ravel().astype(kind), indptr
    return sp.csr_array(arrays, (len(places), n_columns))


def _bends(summed: np.ndarray) -> np.ndarray | None:
    """The square and the cube, orthogonal to the lower powers, if there are values enough."""
    if not summed.std() > 1e-9:
        return None
    powers = [np.ones(len(summed)), (summed - summed.mean()) / summed.std()]
    for exponent in (2, 3):
        column = powers[1] ** exponent
        for lower in powers:
            column -= dot(column, lower) / len(summed) * lower
        if not column.std() > 1e-6:
            return None
        powers.append(column / column.std())
    return np.column_stack(powers[2:])


def _best_ratio(design: sp.csr_array, z: np.ndarray, n: int) -> tuple[float, float, np.ndarray]:
    regression, x = _Regression(design, z, n), np.zeros(design.shape[1])
    best = math.inf, 0.0, x
    for ratio in _RATIOS:
        nats, x = regression.solve(ratio, x)
        if nats < best[0]:
            best = nats, ratio, x
        elif nats > best[0] + _PAST_THE_BEST:
            break
    return best


class _Regression:
    """Ridge regression by conjugate gradients. The first ``n_nodes`` columns are the sizes."""

    def __init__(self, design: sp.csr_array, z: np.ndarray, n_nodes: int) -> None:
        self._design, self._transposed, self._n_pairs = design, design.T, len(z)
        self._target = self._transposed @ z
        self._diagonal = np.bincount(design.indices, np.square(design.data), design.shape[1])
        self._is_size = np.arange(design.shape[1]) < n_nodes

    def _normal(self, x: np.ndarray) -> np.ndarray:
        return self._transposed @ (self._design @ x)

    def solve(self, ratio: float, x: np.ndarray) -> tuple[float, np.ndarray]:
        """The nats, in which the diagonal bounds the log-determinant from above, and the fit."""
        ridge = np.where(self._is_size, 1 / ratio, 1.0)
        scale, left = self._diagonal + ridge, self._target - self._normal(x) - ridge * x
        way = left / scale
        size = dot(left, way)
        for _ in range(_MAX_STEPS):
            if size <= _TOLERANCE * self._n_pairs:
                break
            checkpoint()
            image = self._normal(way) + ridge * way
            step = size / dot(way, image)
            x, left = x + step * way, left - step * image
            previous, size = size, dot(left, left / scale)
            way = left / scale + size / previous * way
        explained = dot(x, self._target + left) / self._n_pairs
        return float(self._n_pairs * math.log1p(-explained) + np.log(scale / ridge).sum()) / 2, x
