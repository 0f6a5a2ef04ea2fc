"""Labels from which to refine each structure."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from coreperiphery.algorithms.sweep import Blocks, block_pairs, descending_order, sweep
from coreperiphery.blockmodel.fit import BlockFit
from coreperiphery.blockmodel.likelihood import Likelihood, log_choose
from coreperiphery.blockmodel.structure import COMMUNITIES, LAYERED, PAIRS, TWO_BLOCK
from coreperiphery.blockmodel.subject import Subject

_CUTS = 60  # places along the degree order where a block may end, on each of two scales


def degree_cuts(subject: Subject) -> Iterator[BlockFit]:
    """The best cuts of the degree order: one for two blocks, and one for 3 to 6 layers each."""
    n = subject.n_nodes
    order = descending_order(subject.degrees)
    rank = np.empty(n, dtype=np.int64)
    rank[order] = np.arange(n)
    spread = np.concatenate([np.linspace(0, n, _CUTS), np.geomspace(1, n, _CUTS)])
    cuts = np.unique(np.rint(spread).astype(np.int64))
    swept = [sweep(subject.csr._replace(weights=column), order) for column in subject.values.T]
    sums = Blocks(
        *(np.stack([each[cuts] for each in block], 1) for block in zip(*swept, strict=True))
    )
    pairs = Blocks(*(block * subject.places for block in block_pairs(n, cuts)))

    core, between, periphery = (
        e[:, 0] / np.maximum(v, 1) for e, v in zip(sums, pairs, strict=True)
    )
    falls = ((core >= between) | (cuts == 1)) & (between > periphery) & (cuts < n - 1)
    if falls.any():
        nats = log_choose(n, cuts) + sum(map(subject.likelihood.class_nats, sums, pairs))
        size = cuts[np.argmin(np.where(falls, nats, np.inf))]
        yield BlockFit.of(subject, TWO_BLOCK, levels=rank >= size)
    for ends in _layer_ends(subject.likelihood, cuts, sums.core, pairs.core):
        yield BlockFit.of(subject, LAYERED, levels=np.searchsorted(ends, rank, side="right"))


def _layer_ends(
    likelihood: Likelihood, cuts: np.ndarray, sums: np.ndarray, pairs: np.ndarray
) -> Iterator[np.ndarray]:
    """Dynamic programming over the cuts: a layer's pairs are those that its nodes add."""
    size, added_pairs = (np.maximum(total[None] - total[:, None], 0) for total in (cuts, pairs))
    added = (sums[None] - sums[:, None]) * (size > 0)[..., None]
    density = added[..., 0] / np.maximum(added_pairs, 1)
    nats = likelihood.class_nats(added, added_pairs) + log_choose(cuts[None, :], size)
    nats[(size == 0) | (added_pairs == 0)] = np.inf
    ends = np.arange(len(cuts))
    best, last_density = nats[0], density[0]
    previous: list[np.ndarray] = []
    for n_layers in range(2, LAYERED.n_levels + 1):
        totals = np.where(density < last_density[:, None], best[:, None] + nats, np.inf)
        previous.append(totals.argmin(axis=0))
        best, last_density = totals[previous[-1], ends], density[previous[-1], ends]
        if n_layers >= LAYERED.min_blocks and np.isfinite(best[-1]):
            path = [ends[-1]]
            for step in reversed(previous):
                path.append(step[path[-1]])
            yield cuts[path[::-1]]


def on_groups(subject: Subject, groups: np.ndarray) -> list[BlockFit]:
    """Communities as they are, and with a core in each."""
    return [BlockFit.of(subject, COMMUNITIES, groups), pairs_from_communities(subject, groups)]


def pairs_from_communities(subject: Subject, groups: np.ndarray) -> BlockFit:
    """In each community, the nodes with more than the mean number of edges inside are core."""
    first, second, values = subject.edges
    inside = values[:, 0] * (groups[first] == groups[second])
    degrees = sum(np.bincount(end, inside, subject.n_nodes) for end in (first, second))
    mean = np.bincount(groups, degrees) / np.maximum(np.bincount(groups), 1)
    return shaped_pairs(subject, groups, degrees <= mean[groups])


def shaped_pairs(subject: Subject, groups: np.ndarray, levels: np.ndarray) -> BlockFit:
    """Pairs in which a group whose densities do not fall outward is left in one part."""
    fit = BlockFit.of(subject, PAIRS, groups, levels)
    falls = fit.falls_outward()
    return fit if falls.all() else BlockFit.of(subject, PAIRS, groups, levels * falls[groups])


def without_weak_splits(fit: BlockFit) -> BlockFit:
    """Pairs in which a group is left in one part where its split costs more than it saves.

    Single moves cannot find this: only the last node to leave a core saves its fixed cost.
    """
    subject, n_groups = fit.subject, len(fit.sizes)
    whole = subject.likelihood.class_nats(fit.sums.sum(axis=1), fit.pairs.sum(axis=1))
    split = subject.likelihood.class_nats(fit.sums, fit.pairs).sum(axis=1)
    split += log_choose(fit.sizes.sum(axis=1), fit.sizes[:, 0])
    # One more block, and up to two more classes, at their marginal prices.
    blocks, classes = int(np.count_nonzero(fit.sizes)), int(np.count_nonzero(fit.pairs))
    extra_classes = np.count_nonzero(fit.pairs, axis=1) - 1
    split += np.log(max(subject.n_nodes - blocks, 1) / blocks)
    split += extra_classes * np.log1p(subject.n_edges / max(classes, 1))
    saving = np.where(fit.sizes.all(axis=1), whole - split, -np.inf)
    keep = saving > 0
    keep[np.argsort(saving)[max(n_groups - PAIRS.min_split_groups, 0) :]] = True
    return BlockFit.of(subject, PAIRS, fit.groups, fit.levels * keep[fit.groups])
