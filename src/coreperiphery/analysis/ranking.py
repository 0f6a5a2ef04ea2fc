"""A core without a boundary: a ranking, a cut by convention, and how far each rank could move."""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import Any

import numpy as np

from coreperiphery._runtime import checkpoint
from coreperiphery.graph.views import Csr

_WORK, _DRAWS = 30_000_000, (20, 400)
_DIGITS = 10  # so that the order of a sum does not part equal nodes
_CUT_SHARE, _MOST_NODES, _LEAST_GROUP = 0.5, 0.25, 3


class Ranking:
    """The nodes of each group by the sum of their ``ties`` within it; two modes apart."""

    def __init__(self, ties: Csr, groups: np.ndarray, modes: np.ndarray | None = None) -> None:
        inside = groups[ties.rows()] == groups[ties.indices]
        self._one_mode = modes is None
        groups = groups if modes is None else 2 * groups + modes
        self.groups, self._ties = groups, ties.where(inside, ties.weights).matrix()
        self._sizes = np.bincount(groups)
        self._before = (np.cumsum(self._sizes) - self._sizes)[groups]
        self.scores = scaled(self._ties @ np.ones(len(groups)), groups)
        self.ranks = self._ranks_by(self.scores)

    def _ranks_by(self, scores: np.ndarray) -> np.ndarray:
        """From 1 in each group."""
        order = np.argsort(-scores, kind="stable")
        if len(self._sizes) > 1:
            order = order[np.argsort(self.groups[order], kind="stable")]
        return self._places(order)

    def _drawn_ranks(self, scores: np.ndarray) -> np.ndarray:
        """By one quick sort, since drawn scores seldom tie."""
        return self._places(np.argsort(self.groups - scores / (3 * abs(scores).max() or 1)))

    def _places(self, order: np.ndarray) -> np.ndarray:
        ranks = np.empty(len(order), dtype=np.int32)
        ranks[order] = np.arange(1, len(order) + 1)
        return ranks - self._before.astype(np.int32)

    def top(self, counts: np.ndarray) -> np.ndarray:
        """About so many nodes of each group. Equal nodes go in together or stay out together."""
        last = self.ranks == counts[self.groups]
        bar = np.full(len(self._sizes), np.inf)
        bar[self.groups[last]] = self.scores[last]
        above, reaching = self.scores > bar[self.groups], self.scores >= bar[self.groups]
        fewer, more = (np.bincount(self.groups, each) for each in (above, reaching))
        take_ties = (fewer == 0) | ((more - counts < counts - fewer) & (more < self._sizes))
        return np.where(take_ties[self.groups], reaching, above)

    def capped(self, counts: np.ndarray | int) -> np.ndarray:
        """A cut by convention takes a quarter of a group at most."""
        return np.minimum(counts, np.ceil(_MOST_NODES * self._sizes))

    def cut_at(
        self, fraction: float, columns: dict[str, Any], rng: np.random.Generator
    ) -> dict[str, Any]:
        """The columns with the top ``fraction`` of each group with a core; one node at least."""
        counts = np.maximum(np.floor(fraction * self._sizes + 1e-9), 1)
        counts *= np.bincount(self.groups, columns["core"]) > 0
        return columns | self.columns(self.ranks <= counts[self.groups], rng)

    def half_of_the_weight(self, weights: Csr) -> np.ndarray:
        """For each group the fewest leaders that exchange half of its positive weight, from two
        nodes up to a quarter of them."""
        rows, place = weights.rows(), self.ranks + self._before - 1
        counted = (self.groups[rows] == self.groups[weights.indices]) & (weights.weights > 0)
        later = np.maximum(place[rows], place[weights.indices])[counted]
        added = np.bincount(later, weights.weights[counted], len(place))
        group_at = np.sort(self.groups)
        share = added / np.maximum(np.bincount(group_at, added), np.finfo(float).tiny)[group_at]
        reached = np.cumsum(share)
        reached -= (reached - share)[np.cumsum(self._sizes) - self._sizes][group_at]
        needed = np.bincount(group_at, reached < _CUT_SHARE - 1e-9) + 1
        return np.maximum(self.capped(needed), 2) * (self._sizes >= _LEAST_GROUP)

    def columns(
        self,
        core: np.ndarray,
        rng: np.random.Generator,
        redraw: Callable[[np.random.Generator], np.ndarray] | None = None,
    ) -> dict[str, Any]:
        """With each node's ranks in redrawn data. A group without a core gets no ranking."""
        cost = self._ties.nnz * (30 if redraw else 1) + 20 * len(core)
        drawn = np.empty((int(np.clip(_WORK // cost, *_DRAWS)), len(core)), dtype=np.int32)
        for ranks in drawn:
            checkpoint()
            ranks[:] = self._drawn_ranks((redraw or self._reweighted)(rng))
        drawn.sort(axis=0)
        counts, tail = np.bincount(self.groups, core)[self.groups], math.floor(0.05 * len(drawn))
        return {
            "core": core,
            "coreness": self.scores * (counts > 0),
            "core_probability": (drawn <= counts).mean(axis=0),
            "rank_low": np.where(counts > 0, np.minimum(drawn[tail], self.ranks), np.nan),
            "rank_high": np.where(counts > 0, np.maximum(drawn[-1 - tail], self.ranks), np.nan),
        }

    def _reweighted(self, rng: np.random.Generator) -> np.ndarray:
        """The Bayesian bootstrap over partners."""
        weights = rng.standard_exponential(len(self.groups))
        others = np.bincount(self.groups, weights)[self.groups] - weights * self._one_mode
        return self._ties @ weights / np.maximum(others, 1e-12)


def scaled(sums: np.ndarray, groups: np.ndarray | None = None) -> np.ndarray:
    """Over the largest in each group, after a shift up to 0 if any is negative."""
    groups = np.zeros(len(sums), dtype=np.int64) if groups is None else groups
    low, high = np.zeros((2, groups.max() + 1))
    np.minimum.at(low, groups, sums)
    sums = sums - low[groups]
    np.maximum.at(high, groups, sums)
    return (sums / np.where(high > 0, high, 1)[groups]).round(_DIGITS)
