"""Labels under one structure: their counts, their length and their shape."""

from __future__ import annotations

import dataclasses
import functools

import numpy as np
from scipy.special import softmax

from coreperiphery.algorithms.blocks import count_blocks
from coreperiphery.blockmodel.structure import Structure, for_modes
from coreperiphery.blockmodel.subject import Subject
from coreperiphery.graph.internal import edges_of


@dataclasses.dataclass(frozen=True)
class BlockFit:
    """Labels for a subject, with the counts that follow from them."""

    subject: Subject
    structure: Structure
    groups: np.ndarray  # for each node
    levels: np.ndarray
    sizes: np.ndarray  # group × level
    sums: np.ndarray  # group × class × value

    @classmethod
    def of(
        cls,
        subject: Subject,
        structure: Structure,
        groups: np.ndarray | None = None,
        levels: np.ndarray | None = None,
    ) -> BlockFit:
        """Count the blocks. Labels that are left out are all 0."""
        groups, levels = (
            np.zeros(subject.n_nodes, np.int32) if labels is None else labels.astype(np.int32)
            for labels in (groups, levels)
        )
        structure = for_modes(structure, subject.n_modes)
        if subject.n_modes > 1:
            levels = (
                levels % structure.n_depths + subject.modes.astype(np.int32) * structure.n_depths
            )
        shape = int(groups.max()) + 1, structure.n_levels
        sizes = np.bincount(groups * shape[1] + levels, minlength=shape[0] * shape[1])
        edges = edges_of(subject.arcs) if structure.design and subject.arcs else subject.edges
        sums = np.atleast_3d(count_blocks(edges, structure.classes, levels, groups))
        return cls(subject, structure, groups, levels, sizes.reshape(shape).astype(float), sums)

    @property
    def name(self) -> str:
        return self.structure.name

    @property
    def n_groups(self) -> int:
        """The non-empty groups or, where there can be only one, its non-empty levels."""
        if len(self.sizes) > 1:
            return int(np.count_nonzero(self.sizes.sum(axis=1)))
        return int(self.blocks_by_mode.max())

    @property
    def depths(self) -> np.ndarray:
        """Each node's level within its mode."""
        return self.levels % self.structure.n_depths

    @property
    def blocks_by_mode(self) -> np.ndarray:
        """The non-empty levels, group × mode."""
        return np.count_nonzero(self.sizes.reshape(len(self.sizes), self.subject.n_modes, -1), 2)

    @functools.cached_property
    def pairs(self) -> np.ndarray:
        """Places for an edge, group × class."""
        sizes, classes = self.sizes, self.structure.classes.ravel()
        ordered = sizes[:, :, None] * (sizes[:, None, :] - np.eye(self.structure.n_levels))
        in_class = classes[:, None] == np.arange(self.sums.shape[1])
        return ordered.reshape(len(sizes), -1) @ in_class * (self.subject.places / 2)

    @functools.cached_property
    def counts(self) -> tuple[np.ndarray, np.ndarray]:
        """The sums and the places of all classes, with that between groups last."""
        sums = self.sums.reshape(-1, self.sums.shape[2])
        return (
            np.concatenate([sums, [self.subject.totals - sums.sum(axis=0)]]),
            np.append(self.pairs, self.subject.n_pairs - self.pairs.sum()),
        )

    @functools.cached_property
    def length(self) -> float:
        return self.subject.length(*self.counts, self.sizes)

    def group_densities(self) -> np.ndarray:
        """The density inside each group; infinite where it has no pair of nodes."""
        pairs = self.pairs.sum(axis=1)
        return np.where(pairs > 0, self.sums[..., 0].sum(axis=1) / np.maximum(pairs, 1), np.inf)

    def falls_outward(self) -> np.ndarray:
        """For each group, whether its densities fall from the core outward."""
        present = self.pairs > 0
        density = self.sums[..., 0] / np.maximum(self.pairs, 1)
        low, high = np.where(present, density, np.inf), np.where(present, density, -np.inf)
        ranks = self.structure.class_ranks
        rises = (ranks[:, None] < ranks) & (low[:, :, None] < high[:, None, :])
        return ~rises.any(axis=(1, 2)) & ((present.sum(axis=1) < 2) | (high.max(1) > low.min(1)))

    def has_shape(self) -> bool:
        """Whether the fit is what its name says. Otherwise a community could pose as a core."""
        blocks, (sums, pairs) = self.blocks_by_mode, self.counts
        return bool(
            blocks.sum() >= self.structure.min_blocks
            and np.count_nonzero(blocks.max(axis=1) > 1) >= self.structure.min_split_groups
            and (blocks.any(axis=1) == blocks.all(axis=1)).all()
            and (self.structure.design is None or self.pairs.all())
            and self.falls_outward().all()
            and (pairs[-1] == 0 or self.group_densities().min() > sums[-1, 0] / pairs[-1])
        )

    def node_scores(self) -> tuple[np.ndarray, np.ndarray]:
        """A node's log-probability of each block, at the present parameters, as two terms.

        The first (group × level × neighbour's level and value) is what a tie into the group adds;
        the second (group × level) is the rest. Both are relative to being in no group.
        """
        per_value, per_pair = self.subject.likelihood.rates(*self.counts)
        per_value = per_value[:-1].reshape(self.sums.shape)[:, self.structure.classes]
        per_pair = per_pair[:-1].reshape(self.pairs.shape)[:, self.structure.classes]
        per_pair = per_pair * (self.structure.classes >= 0)
        field = self.subject.places * (per_pair * self.sizes[:, None, :]).sum(axis=2)
        per_tie = np.ascontiguousarray(per_value.reshape(*self.sizes.shape, -1))
        return per_tie, field + np.log(np.maximum(self.sizes, 0.5))

    def level_probabilities(self) -> np.ndarray:
        """Each node's probability of each depth in its group, given all other labels."""
        csr, n_levels = self.subject.csr, self.structure.n_levels
        rows = csr.rows().astype(np.int64)
        inside = self.groups[rows] == self.groups[csr.indices]
        cells = rows * n_levels + self.levels[csr.indices]
        columns = self.subject.values.T
        sums = [np.bincount(cells, column * inside, csr.n_nodes * n_levels) for column in columns]
        per_tie, field = self.node_scores()
        scores = np.where(self.sizes > 0, field, -np.inf)[self.groups]
        own_mode = np.arange(n_levels) // self.structure.n_depths == self.subject.modes[:, None]
        scores[~own_mode] = -np.inf
        for kind, ties in enumerate(np.stack(sums, axis=1).reshape(csr.n_nodes, -1).T):
            scores += per_tie[self.groups, :, kind] * ties[:, None]
        return softmax(scores, axis=1)[own_mode].reshape(csr.n_nodes, -1)
