"""Labels from which to refine each structure."""

from __future__ import annotations

import itertools
from collections.abc import Iterator

import numpy as np

from coreperiphery.algorithms.blocks import count_blocks
from coreperiphery.algorithms.leiden import numbered_by_size
from coreperiphery.algorithms.sweep import Blocks, block_pairs, descending_order, sweep
from coreperiphery.blockmodel.fit import BlockFit
from coreperiphery.blockmodel.likelihood import Likelihood, log_choose
from coreperiphery.blockmodel.structure import (
    COMMUNITIES,
    LAYERED,
    PAIRS,
    TWO_BLOCK,
    TWO_MODE_LAYERS,
    Structure,
)
from coreperiphery.blockmodel.subject import Subject

MERGED_UP_TO = 100  # groups; each merger counts all edges again
_CUTS = 60  # places along the degree order where a block may end, on each of two scales


def degree_cuts(subject: Subject) -> Iterator[BlockFit]:
    """The best cuts of the degree order: one for two blocks, and one for 3 to 6 layers each."""
    if subject.n_modes == 2:
        yield from _two_mode_cuts(subject)
        return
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


def _two_mode_cuts(subject: Subject) -> Iterator[BlockFit]:
    """Each mode's degree order, cut into equal parts by nodes and by ends of edges."""
    by_nodes, by_ends = np.empty((2, subject.n_nodes))
    for mode in (0, 1):
        nodes = np.flatnonzero(subject.modes == mode)
        order = nodes[descending_order(subject.degrees[nodes])]
        degrees = subject.degrees[order]
        by_nodes[order] = np.arange(len(order)) / len(order)
        by_ends[order] = (np.cumsum(degrees) - degrees) / degrees.sum()
    for before in (by_nodes, by_ends):
        for split in (True, subject.modes == 0, subject.modes == 1):
            cuts = [(before >= share) & split for share in (0.15, 0.3, 0.5)]
            fits = [BlockFit.of(subject, TWO_BLOCK, levels=cut) for cut in cuts]
            yield from sorted(filter(BlockFit.has_shape, fits), key=lambda fit: fit.length)[:1]
        for k, structure in TWO_MODE_LAYERS.items():
            yield BlockFit.of(subject, structure, levels=np.floor(before * k))


def around_hubs(subject: Subject) -> Iterator[BlockFit]:
    """In two-mode data, a hub or two with their partners as one module, and the rest as another."""
    matrix = subject.csr.matrix()
    for mode, count in itertools.product((0, 1), (1, 2)) if subject.n_modes == 2 else ():
        inside = np.zeros(subject.n_nodes)
        inside[descending_order(subject.degrees * (subject.modes == mode))[:count]] = 1
        yield from on_groups(subject, (inside + matrix @ inside == 0).astype(np.int64))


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
    """Communities as they are, and with a core in each.

    Modularity cuts a sparse two-mode table into many parts, so these are also merged into few.
    """
    fits = [BlockFit.of(subject, COMMUNITIES, groups), pairs_from_communities(subject, groups)]
    count = fits[0].n_groups
    for left in range(count - 1, 1, -1) if subject.n_modes == 2 and count <= MERGED_UP_TO else ():
        groups = numbered_by_size(with_closest_merged(subject, groups))
        if left <= 3:
            fits += [
                BlockFit.of(subject, COMMUNITIES, groups),
                pairs_from_communities(subject, groups),
            ]
    return fits


def inside_degrees(subject: Subject, groups: np.ndarray) -> np.ndarray:
    """Each node's mass within its group."""
    first, second, values = subject.edges
    inside = values[:, 0] * (groups[first] == groups[second])
    return np.bincount(first, inside, subject.n_nodes) + np.bincount(
        second, inside, subject.n_nodes
    )


def pairs_from_communities(
    subject: Subject, groups: np.ndarray, structure: Structure = PAIRS
) -> BlockFit:
    """In each community, the nodes with more than their mode's mean of edges inside are core."""
    degrees, parts = inside_degrees(subject, groups), groups * subject.n_modes + subject.modes
    mean = np.bincount(parts, degrees) / np.maximum(np.bincount(parts), 1)
    return shaped_pairs(subject, groups, degrees <= mean[parts], structure)


def shaped_pairs(
    subject: Subject, groups: np.ndarray, levels: np.ndarray, structure: Structure = PAIRS
) -> BlockFit:
    """Pairs in which a group whose densities do not fall outward is left in one part."""
    fit = BlockFit.of(subject, structure, groups, levels)
    falls = fit.falls_outward()
    return fit if falls.all() else BlockFit.of(subject, structure, groups, levels * falls[groups])


def split_savings(fit: BlockFit) -> np.ndarray:
    """What each group of pairs saves by having a core; −∞ if it has none."""
    subject, price = fit.subject, fit.subject.likelihood.class_nats
    sizes = fit.sizes.reshape(len(fit.sizes), subject.n_modes, 2)
    split = price(fit.sums, fit.pairs).sum(axis=1)
    split += log_choose(sizes.sum(axis=2), sizes[:, :, 0]).sum(axis=1)
    # The further blocks and classes, at their marginal prices.
    blocks, classes = int(np.count_nonzero(sizes)), int(np.count_nonzero(fit.pairs))
    extra_blocks = sizes.all(axis=2).sum(axis=1)
    split += extra_blocks * np.log(max(subject.n_nodes - blocks, 1) / blocks)
    counted = subject.likelihood.counted(subject.totals, subject.n_pairs)
    split += (np.count_nonzero(fit.pairs, axis=1) - 1) * np.log1p(counted / max(classes, 1))
    whole = price(fit.sums.sum(axis=1), fit.pairs.sum(axis=1))
    return np.where(extra_blocks > 0, whole - split, -np.inf)


def without_weak_splits(fit: BlockFit) -> BlockFit:
    """Pairs in which a group is left in one part where its split costs more than it saves.

    Single moves cannot find this: only the last node to leave a core saves its fixed cost.
    """
    saving = split_savings(fit)
    keep = saving > 0
    keep[np.argsort(saving)[max(len(keep) - fit.structure.min_split_groups, 0) :]] = True
    return BlockFit.of(fit.subject, fit.structure, fit.groups, fit.depths * keep[fit.groups])


def with_closest_merged(subject: Subject, groups: np.ndarray) -> np.ndarray:
    """The groups, with the two made one whose merger describes them best as communities."""
    fit, price = BlockFit.of(subject, COMMUNITIES, groups), subject.likelihood.class_nats
    sums, pairs, sizes = fit.sums[:, 0], fit.pairs[:, 0], fit.sizes
    cells = np.arange(len(sizes) ** 2).reshape(len(sizes), -1)
    across = count_blocks(subject.edges, cells, groups)[0][cells]
    present = np.flatnonzero(sizes.any(axis=1))
    a, b = (present[end] for end in np.triu_indices(len(present), 1))
    joining = across[a, b] + across[b, a]
    room = subject.places * (sizes[a] * sizes[b, ::-1]).sum(axis=1)
    rest, rest_room = (counts[-1] for counts in fit.counts)
    nats = price(sums[a] + sums[b] + joining, pairs[a] + pairs[b] + room)
    nats += price(rest - joining, rest_room - room) - price(sums, pairs)[a] - price(sums, pairs)[b]
    best = np.argmin(nats - log_choose(sizes[a] + sizes[b], sizes[a]).sum(axis=1))
    return np.where(groups == b[best], a[best], groups)
