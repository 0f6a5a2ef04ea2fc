"""The logistic model that keeps every degree on average, fitted over classes of like nodes.

Two nodes are joined with the log-odds a_i + a_j, plus b_g + b_h if they are of different groups,
plus γ if both are hubs and a club is asked for. Two nodes of one side are never joined.
"""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from coreperiphery._runtime import checkpoint, kernel
from coreperiphery.algorithms.inner_product import dot
from coreperiphery.algorithms.lbfgs import InverseHessian, descend

_BOUND = 40.0  # some parameters are infinite, as for a node that is joined to all
_MAX_STEPS, _BACKTRACKS, _LEAST_CURVATURE = 200, 12, 1e-3
_SETTLED_NATS, _SETTLED_SHARE = 1e-6, 1e-8  # gained in two steps
_LONG, _SETTLED_SHARE_IF_LONG = 1e6, 2e-7  # of a million nats, a fifth of one decides nothing
_EXACT_CLASSES, _GRID_STEP = 400, 0.05


class Classes(NamedTuple):
    """Nodes that share their parameter, in the order of their groups."""

    count: np.ndarray  # type: ignore[assignment]
    degree: np.ndarray
    group: np.ndarray
    hub: np.ndarray
    side: np.ndarray  # 1 or 2 in two-mode data, and otherwise 0

    @classmethod
    def of(
        cls,
        degrees: np.ndarray,
        groups: np.ndarray,
        hubs: np.ndarray | bool = False,
        sides: np.ndarray | int = 0,
    ) -> Classes:
        """From whole degrees, and groups that are numbered without gaps."""
        keys = (groups.astype(np.int64) << 35) + (degrees.astype(np.int64) << 3) + 2 * sides + hubs
        keys, counts = np.unique(keys, return_counts=True)
        degree = (keys >> 3 & 2**32 - 1).astype(np.float64)
        return cls(counts.astype(np.float64), degree, keys >> 35, keys & 1, keys >> 1 & 3)


class Solution(NamedTuple):
    """The model at the parameters ``x``: those of the classes, of the groups and of the club."""

    x: np.ndarray
    loss: float  # minus the log-likelihood, which at the best fit is the entropy
    gradient: np.ndarray
    curvature: np.ndarray
    noise: float
    hub_edges: float
    inside: np.ndarray  # for a node of each class, the variance of its degree within its group
    outside: np.ndarray  # and of the rest


def solve(
    classes: Classes,
    leaving: np.ndarray,
    hub_edges: float | None = None,
    start: np.ndarray | None = None,
) -> Solution:
    """Match the degrees, the edges ``leaving`` each group and, if given, those among the hubs."""
    count, degree, group = classes[:3]
    n_classes = len(count)
    targets = np.concatenate([count * degree, leaving, [hub_edges or 0.0]])
    starts = np.searchsorted(group, np.arange(len(leaving) + 1))
    crossing = classes._replace(count=count * (leaving > 0)[group])
    no_crossing = np.zeros(2), np.zeros((2, n_classes))

    def evaluate(x: np.ndarray) -> Solution:
        checkpoint()
        x = np.clip(x, -_BOUND, _BOUND)
        own, club = x[:n_classes], x[-1]
        totals, inside = _sums(classes, starts, own, club, 1.0)
        more, outside = no_crossing
        if leaving.any():
            more, outside = _between(crossing, starts, own + x[n_classes:-1][group], club)
            outside *= crossing.count > 0
        normaliser, among_hubs = totals + more
        expected, variances = (
            np.concatenate([count * (ins + out), np.bincount(group, count * out), [among_hubs]])
            for ins, out in zip(inside, outside, strict=True)
        )
        gaps = (expected - targets) * (np.abs(x) < _BOUND)
        gaps[-1] *= hub_edges is not None
        loss, curvature = normaliser - dot(targets, x), np.maximum(variances, _LEAST_CURVATURE)
        return Solution(x, loss, gaps, curvature, 0.0, among_hubs, inside[1], outside[1])

    point, inverse = (
        evaluate(_start(classes, leaving) if start is None else start),
        InverseHessian(),
    )
    losses = [point.loss]
    while len(losses) <= _MAX_STEPS and (better := descend(evaluate, point, inverse, _BACKTRACKS)):
        point = better
        losses.append(point.loss)
        share = _SETTLED_SHARE_IF_LONG if point.loss > _LONG else _SETTLED_SHARE
        if losses[-3:][0] - point.loss <= _SETTLED_NATS + share * point.loss:
            break
    return point


def _start(classes: Classes, leaving: np.ndarray) -> np.ndarray:
    """The parameters that would match if all odds were small."""
    ends = np.bincount(classes.group, classes.count * classes.degree)
    within = ends - leaving + 0.5
    open_groups = np.maximum(leaving, 0.5) / np.sqrt(within * max(leaving.sum(), 1))
    own = classes.degree * (np.sqrt(within) / ends)[classes.group]
    return np.log(np.concatenate([own, open_groups, [1.0]]))


def _between(
    classes: Classes, starts: np.ndarray, logits: np.ndarray, club: float
) -> tuple[np.ndarray, np.ndarray]:
    """The sums over all pairs, less those within groups."""
    totals, by_class = _over_all_pairs(classes, logits, club)
    within, within_by_class = _sums(classes, starts, logits, club, 0.0)
    return totals - within, np.maximum(by_class - within_by_class, 0)


def _over_all_pairs(
    classes: Classes, logits: np.ndarray, club: float
) -> tuple[np.ndarray, np.ndarray]:
    """Of many classes, each is spread over four points of a grid, by cubic interpolation."""
    if len(logits) <= _EXACT_CLASSES:
        return _sums(classes, np.array([0, len(logits)]), logits, club, 0.0)
    cell, t = np.divmod(logits / _GRID_STEP, 1)
    before, after, beyond = t + 1, t - 1, t - 2
    lower, upper = after * beyond / 6, before * t / 6
    shares = np.stack([-t * lower, 3 * before * lower, -3 * beyond * upper, after * upper])
    places = 2 * (cell.astype(np.int64) + np.arange(-1, 3)[:, None]) + classes.hub
    lowest = places.min()
    used = np.bincount((places - lowest).ravel()) > 0
    points, index = np.flatnonzero(used) + lowest, (np.cumsum(used) - 1)[places - lowest]
    count = np.bincount(index.ravel(), (shares * classes.count).ravel())
    grid = Classes(count, count, 0 * points, points & 1, 0 * points)
    totals, by_point = _sums(
        grid, np.array([0, len(points)]), (points >> 1) * _GRID_STEP, club, 0.0
    )
    return totals, (by_point[:, index] * shares).sum(axis=1)


def _sums(
    classes: Classes, starts: np.ndarray, logits: np.ndarray, club: float, itself: float
) -> tuple[np.ndarray, np.ndarray]:
    """Over the pairs within each run of classes: Σ ln(1 + odds) and the edges among hubs, then a
    node's expected degree and its variance. ``itself`` is 1 if a node makes no pair with itself."""
    totals, by_class = np.zeros(2), np.zeros((2, len(logits)))
    arrays = classes.count, np.exp(logits), classes.hub, classes.side
    _add_pairs(starts, *arrays, math.exp(club), itself, totals, by_class)
    return totals, by_class


@kernel
def _add_pairs(
    starts: np.ndarray,
    count: np.ndarray,
    factor: np.ndarray,
    hub: np.ndarray,
    side: np.ndarray,
    boost: float,
    itself: float,
    totals: np.ndarray,
    by_class: np.ndarray,
) -> None:
    for run in range(len(starts) - 1):
        for i in range(starts[run], starts[run + 1]):
            for j in range(i, starts[run + 1]):
                if side[i] and side[i] == side[j]:
                    continue
                in_club = hub[i] and hub[j]
                odds = factor[i] * factor[j] * (boost if in_club else 1.0)
                apart = 1 / (1 + odds)
                partners = count[j] - itself if i == j else count[j]
                pairs = count[i] * partners / 2 if i == j else count[i] * partners
                totals[0] += pairs * math.log1p(odds)
                if in_club:
                    totals[1] += pairs * odds * apart
                by_class[0, i] += partners * odds * apart
                by_class[1, i] += partners * odds * apart * apart
                if i != j:
                    by_class[0, j] += count[i] * odds * apart
                    by_class[1, j] += count[i] * odds * apart * apart
