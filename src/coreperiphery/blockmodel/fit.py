"""The description length of a graph under each structure.

All structures are one model. A node has a group and a level in it. Two nodes of one group fall
in the class that a small table gives for their levels; all pairs between groups form one more
class. Each class has one density.
"""

from __future__ import annotations

import dataclasses
import functools
from typing import NamedTuple

import numpy as np
from scipy.special import gammaln

from coreperiphery.graph.views import Csr


class Subject:
    """The graph to describe: no loops and no isolated nodes.

    ``csr`` is symmetric. Where direction counts, a pair of nodes has two ``places`` for an arc,
    and its weight is the number of arcs there.
    """

    def __init__(self, csr: Csr, places: int) -> None:
        self.csr, self.places = csr, places
        self.n_nodes = csr.n_nodes
        self.n_edges = float(csr.weights.sum()) / 2
        self.n_pairs = places * self.n_nodes * (self.n_nodes - 1) / 2
        self.degrees = csr.strengths()
        rows = csr.rows()
        once = rows < csr.indices
        # As the platform's own integers, which NumPy would otherwise convert at every lookup.
        first, second = rows[once].astype(np.intp), csr.indices[once].astype(np.intp)
        self.edges = first, second, csr.weights[once]
        self.random_length = description_length([self.n_edges], [self.n_pairs], [self.n_nodes])


class Structure(NamedTuple):
    """A structure's table of classes, numbered from the densest, and the parts it must have."""

    name: str
    classes: np.ndarray
    min_blocks: int = 1
    min_split_groups: int = 0  # groups with more than one level

    @property
    def n_levels(self) -> int:
        return len(self.classes)


_CORE_AND_PERIPHERY = np.array([[0, 1], [1, 2]])
RANDOM = Structure("random", np.array([[0]]))
TWO_BLOCK = Structure("two_block", _CORE_AND_PERIPHERY, min_blocks=2)
LAYERED = Structure("layered", np.maximum.outer(np.arange(6), np.arange(6)), min_blocks=3)
COMMUNITIES = Structure("communities", np.array([[0]]), min_blocks=2)
PAIRS = Structure("pairs", _CORE_AND_PERIPHERY, min_split_groups=2)


def log_choose(total: np.ndarray | float, chosen: np.ndarray | float) -> np.ndarray:
    return gammaln(total + 1) - gammaln(chosen + 1) - gammaln(total - chosen + 1)


def description_length(
    edges: np.ndarray | list[float], pairs: np.ndarray | list[float], sizes: np.ndarray | list[int]
) -> float:
    """Nats for the edges given the labels, and for the labels.

    ``edges`` and ``pairs`` are counts for each class, and ``sizes`` for each block of nodes.
    """
    edges, pairs, sizes = (np.asarray(counts, dtype=np.float64) for counts in (edges, pairs, sizes))
    n, m = sizes.sum(), edges.sum()
    n_classes, n_blocks = int(np.count_nonzero(pairs)), int(np.count_nonzero(sizes))
    for_edges = log_choose(pairs, edges).sum() + log_choose(m + n_classes - 1, n_classes - 1)
    for_labels = gammaln(n + 1) - gammaln(sizes + 1).sum() + log_choose(n - 1, n_blocks - 1)
    return float(for_edges + for_labels + np.log(n))


@dataclasses.dataclass(frozen=True)
class BlockFit:
    """Labels for a subject under one shape, with the counts that follow from them."""

    subject: Subject
    shape: Structure
    groups: np.ndarray  # for each node
    levels: np.ndarray
    sizes: np.ndarray  # group × level
    edges: np.ndarray  # group × class

    @classmethod
    def of(
        cls,
        subject: Subject,
        shape: Structure,
        groups: np.ndarray | None = None,
        levels: np.ndarray | None = None,
    ) -> BlockFit:
        """Count the blocks. Labels that are left out are all 0."""
        groups, levels = (
            np.zeros(subject.n_nodes, np.int64) if labels is None else labels.astype(np.int64)
            for labels in (groups, levels)
        )
        n_groups, n_levels = int(groups.max()) + 1, shape.n_levels
        n_classes = int(shape.classes.max()) + 1
        sizes = np.bincount(groups * n_levels + levels, minlength=n_groups * n_levels)
        first, second, weights = subject.edges
        cells = shape.classes.take(levels.take(first) * n_levels + levels.take(second))
        if n_groups > 1:
            home = groups.take(first)
            cells, weights = cells + home * n_classes, weights * (home == groups.take(second))
        edges = np.bincount(cells, weights, n_groups * n_classes)
        counts = sizes.reshape(n_groups, -1).astype(np.float64), edges.reshape(n_groups, -1)
        return cls(subject, shape, groups, levels, *counts)

    @property
    def structure(self) -> str:
        return self.shape.name

    @property
    def n_groups(self) -> int:
        """The non-empty groups or, where there can be only one, its non-empty levels."""
        return int(np.count_nonzero(self.sizes.sum(axis=1) if len(self.sizes) > 1 else self.sizes))

    @functools.cached_property
    def pairs(self) -> np.ndarray:
        """Places for an edge, group × class."""
        sizes, classes = self.sizes, self.shape.classes.ravel()
        ordered = sizes[:, :, None] * (sizes[:, None, :] - np.eye(self.shape.n_levels))
        in_class = classes[:, None] == np.arange(self.edges.shape[1])
        return ordered.reshape(len(sizes), -1) @ in_class * (self.subject.places / 2)

    @functools.cached_property
    def between(self) -> tuple[float, float]:
        """The edges between groups, and the places for them."""
        return self.subject.n_edges - self.edges.sum(), self.subject.n_pairs - self.pairs.sum()

    @functools.cached_property
    def length(self) -> float:
        edges, pairs = self.between
        return description_length(
            np.append(self.edges, edges), np.append(self.pairs, pairs), self.sizes
        )

    def group_densities(self) -> np.ndarray:
        """The density inside each group; infinite where it has no pair of nodes."""
        pairs = self.pairs.sum(axis=1)
        return np.where(pairs > 0, self.edges.sum(axis=1) / np.maximum(pairs, 1), np.inf)

    def falls_outward(self) -> np.ndarray:
        """For each group, whether its densities fall from the core outward."""
        present = self.pairs > 0
        density = self.edges / np.maximum(self.pairs, 1)
        lowest = np.minimum.accumulate(np.where(present, density, np.inf), axis=1)
        never_rises = (~present | (density <= lowest)).all(axis=1)
        return never_rises & ((present.sum(axis=1) < 2) | (density.max(axis=1) > lowest[:, -1]))

    def has_shape(self) -> bool:
        """Whether the fit is what its name says. Otherwise a community could pose as a core."""
        blocks = np.count_nonzero(self.sizes, axis=1)
        edges, pairs = self.between
        return bool(
            blocks.sum() >= self.shape.min_blocks
            and np.count_nonzero(blocks > 1) >= self.shape.min_split_groups
            and self.falls_outward().all()
            and (pairs == 0 or self.group_densities().min() > edges / pairs)
        )

    def node_scores(self) -> tuple[np.ndarray, np.ndarray]:
        """A node's log-probability of each block, at the present densities, as two terms.

        The first (group × level × neighbour's level) is what one edge into the group adds; the
        second (group × level) is the rest. Both are relative to being in no group.
        """
        overall = min(self.subject.n_edges / self.subject.n_pairs, 1 - 1e-9)
        inside = ((self.edges + overall) / (self.pairs + 1))[:, self.shape.classes]
        outside = (self.between[0] + overall) / (self.between[1] + 1)
        inside, outside = np.minimum(inside, 1 - 1e-12), min(outside, 1 - 1e-12)
        per_pair = np.log1p(-inside) - np.log1p(-outside)
        per_edge = np.log(inside / outside) - per_pair
        field = self.subject.places * (per_pair * self.sizes[:, None, :]).sum(axis=2)
        return np.ascontiguousarray(per_edge), field + np.log(np.maximum(self.sizes, 0.5))
