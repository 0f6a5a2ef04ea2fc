"""Weights as normal scores. Ranks need no choice of a law, and no change of unit moves them."""

from __future__ import annotations

import functools
from typing import NamedTuple

import numpy as np
import scipy.sparse as sp
from scipy.special import ndtri

from coreperiphery.blockmodel.likelihood import NORMAL_SCORES, SCORES_ALONE
from coreperiphery.blockmodel.subject import Subject
from coreperiphery.graph.views import Csr

_TIE = 1e-9  # relative


class Scores(NamedTuple):
    """Each value's normal score, and its rank as a share, less the share of negative values."""

    z: np.ndarray
    u: np.ndarray

    @classmethod
    def of(cls, values: np.ndarray) -> Scores:
        """A run of ties gets the mean of the normal law over the shares that it covers."""
        order = np.argsort(values)
        ordered = values[order]
        apart = np.diff(ordered) > _TIE * np.maximum(abs(ordered[1:]), abs(ordered[:-1]))
        shares = np.concatenate([[0], np.flatnonzero(apart) + 1, [len(values)]]) / len(values)
        z = -np.diff(np.exp(-(ndtri(shares) ** 2) / 2)) / np.diff(shares) / np.sqrt(2 * np.pi)
        u = (shares[1:] + shares[:-1]) / 2 - np.mean(values < 0)
        run = np.empty(len(values), dtype=np.intp)
        run[order] = np.append(0, np.cumsum(apart))
        return cls(z[run], u[run])

    def take(self, order: np.ndarray) -> Scores:
        return Scores(self.z[order], self.u[order])


class Pairs:
    """The joined pairs of a bare undirected subject, on which values can be laid."""

    def __init__(self, bare: Subject) -> None:
        self.bare, (self.first, self.second, _) = bare, bare.edges

    def __len__(self) -> int:
        return len(self.first)

    @functools.cached_property
    def _pair_of_entry(self) -> np.ndarray:
        numbers = np.arange(1, len(self) + 1)
        upper = sp.csr_array((numbers, (self.first, self.second)), (self.bare.n_nodes,) * 2)
        return (upper + upper.T).tocsr().sorted_indices().data - 1

    def csr(self, values: np.ndarray) -> Csr:
        """The symmetric matrix of a value for each pair, with its zeros."""
        return self.bare.csr._replace(weights=values[self._pair_of_entry])

    def subject(self, scores: Scores) -> Subject:
        """Edges and weights together."""
        values = np.column_stack([scores.u, np.ones(len(self)), scores.z])[self._pair_of_entry]
        return Subject(self.csr(scores.u), None, NORMAL_SCORES, values)

    def given_edges(self, residuals: np.ndarray) -> Subject:
        """The scores of some values, where it costs nothing to say which pairs have one."""
        z = Scores.of(residuals.round(9)).z
        values = np.column_stack([z, np.ones(len(self)), z])[self._pair_of_entry]
        return Subject(self.csr(z), None, SCORES_ALONE, values)


class Weights:
    """The weights of the joined pairs: one row of them or, with direction, a row for each way."""

    def __init__(self, raw: np.ndarray, *, zero_counts: bool = False) -> None:
        self.raw, self.present = raw, (raw != 0) | zero_counts
        self.z, self._u = np.zeros((2, *raw.shape))
        self.z[self.present], self._u[self.present] = Scores.of(raw[self.present])

    @property
    def directed(self) -> bool:
        return len(self.raw) == 2

    def scores(self) -> Scores:
        """One score for each pair, so that a reciprocated arc never counts twice."""
        if not self.directed:
            return Scores(self.z[0], self._u[0])
        mean = self.z.sum(axis=0) / self.present.sum(axis=0)
        return Scores(Scores.of(mean.round(9)).z, self._u.mean(axis=0))

    def positive(self) -> np.ndarray:
        """Each pair's positive weight, on a scale at which sums cannot overflow."""
        return np.maximum(self.raw / np.abs(self.raw).max(), 0).sum(axis=0)

    def worth(self) -> np.ndarray:
        """What each weight adds to its ends' coreness: as if weights were log-normal, and
        negative where the weight is."""
        level_of_zero = np.exp(ndtri(np.mean(self.raw[self.present] < 0)))
        return (np.exp(self.z) - (level_of_zero if level_of_zero < np.inf else 0)) * self.present
