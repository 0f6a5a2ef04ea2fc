"""Fit the layered or the hub-and-spoke model by Gibbs sampling, from a start in degree order."""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from scipy.special import betainc, betaincinv, xlogy

from coreperiphery._runtime import checkpoint, jit
from coreperiphery.algorithms.sweep import (
    bernoulli_log_likelihood,
    descending_order,
    likeliest_prefix,
    sweep,
)
from coreperiphery.graph.views import Csr
from coreperiphery.methods.blocks.description_length import (
    class_counts,
    edges_by_layer,
    falling_densities,
    length_from_counts,
    neighbors_by_layer,
    pair_classes,
)

_CANDIDATE_CUTS = 64
_GREEDY_SWEEPS = 20
_EXTREME = 1e-15  # a density stays this far from 0 and 1


class LayerFit(NamedTuple):
    """The layers of shortest description that were found for one model."""

    model: str
    length: float
    layer: np.ndarray
    mean_layer: np.ndarray  # over the samples
    densities: np.ndarray  # observed, for each pair of layers


class LayerFitter:
    """Fits models to one unweighted view."""

    def __init__(self, csr: Csr, sweeps: int, advance: Callable[[], None]) -> None:
        self._csr, self._sweeps, self._advance = csr, sweeps, advance
        self._order = descending_order(csr.degrees())
        self._edges_within = sweep(csr, self._order).core

    def fit(self, model: str, n_layers: int, generator: np.random.Generator) -> LayerFit:
        """Sample, then descend from both the start and each node's most frequent layer."""
        n, classes = self._csr.n_nodes, pair_classes(model, n_layers)
        start = np.empty(n, dtype=np.int64)
        start[self._order] = np.repeat(np.arange(n_layers), np.diff(self._cuts(model, n_layers)))
        chain = _Chain(self._csr, classes, start)
        best = chain.descend()
        visits = np.zeros((n, n_layers), dtype=np.int32)
        densities, _ = falling_densities(*chain.counts())
        for step in range(self._sweeps):
            if n_layers > 1:
                _draw_densities(densities, *chain.counts(), generator)
                chain.relabel(densities, generator.random(n))
                self._advance()
            if step >= self._sweeps // 4:
                visits[np.arange(n), chain.layer] += 1
        frequent = visits.argmax(axis=1)
        if np.bincount(frequent, minlength=n_layers).all():
            chain = _Chain(self._csr, classes, frequent)
        length, layer, observed = min(best, chain.descend(), key=lambda found: found[0])
        mean_layer = (visits * np.arange(n_layers)).sum(axis=1) / visits[0].sum()
        return LayerFit(model, length, layer, mean_layer, observed)

    def _cuts(self, model: str, n_layers: int) -> list[int]:
        """The ranks by degree at which the first layers begin and end."""
        n = self._csr.n_nodes
        if model == "hub_and_spoke":
            return [0, max(likeliest_prefix(self._csr, self._order), 1), n]
        # A layer's class depends only on its own two cuts, so dynamic programming finds the best.
        ranks = np.concatenate(
            (np.linspace(0, n, _CANDIDATE_CUTS), np.geomspace(1, n, _CANDIDATE_CUTS))
        )
        ranks = np.unique(np.rint(ranks).astype(np.int64))
        sizes, edges, pairs = (
            np.abs(np.subtract.outer(total, total))
            for total in (ranks, self._edges_within[ranks], ranks * (ranks - 1) / 2)
        )
        worth = bernoulli_log_likelihood(edges, pairs) + xlogy(sizes, sizes / n)
        worth[np.tril_indices(len(ranks))] = -np.inf
        best, choices = worth[0], []
        for _ in range(n_layers - 1):
            extended = best[:, None] + worth
            best = extended.max(axis=0)
            choices.append(extended.argmax(axis=0))
        ends = [len(ranks) - 1]
        for choice in reversed(choices):
            ends.append(choice[ends[-1]])
        return [0, *ranks[ends[::-1]]]


class _Chain:
    """Labels, with the counts that a change of label has to keep up."""

    def __init__(self, csr: Csr, classes: np.ndarray, layer: np.ndarray) -> None:
        self._csr, self._classes, self.layer = csr, classes, layer
        self._neighbors = neighbors_by_layer(csr, layer, len(classes))
        self._links = edges_by_layer(csr, layer, len(classes))
        self._sizes = np.bincount(layer)

    def counts(self) -> tuple[np.ndarray, np.ndarray]:
        return class_counts(self._classes, self._links, self._sizes)

    def relabel(self, densities: np.ndarray, uniforms: np.ndarray) -> int:
        checkpoint()
        chance = densities[self._classes]
        log_apart = np.log1p(-chance)
        return _relabel(
            self._csr.indptr,
            self._csr.indices,
            np.log(chance) - log_apart,
            log_apart,
            uniforms,
            self.layer,
            self._neighbors,
            self._links,
            self._sizes,
            np.empty(len(chance)),
        )

    def descend(self) -> tuple[float, np.ndarray, np.ndarray]:
        """Move nodes to their likeliest layers; the best length, labels and densities met."""
        best = self._snapshot()
        for _ in range(_GREEDY_SWEEPS):
            if not self.relabel(falling_densities(*self.counts())[0], np.empty(0)):
                break
            best = min(best, self._snapshot(), key=lambda found: found[0])
        return best

    def _snapshot(self) -> tuple[float, np.ndarray, np.ndarray]:
        edges, pairs = self.counts()
        observed = (edges / np.maximum(pairs, 1))[self._classes]
        length = length_from_counts(self._classes, self._links, self._sizes)
        return length, self.layer.copy(), observed


def _draw_densities(
    densities: np.ndarray, edges: np.ndarray, pairs: np.ndarray, generator: np.random.Generator
) -> None:
    """Redraw each density from its Beta posterior, cut to lie between its neighbours."""
    bounded = [1 - _EXTREME, *densities.tolist(), _EXTREME]
    for index, (joined, apart) in enumerate(zip(edges + 1, pairs - edges + 1, strict=True)):
        high, low = bounded[index], bounded[index + 2]
        draw = generator.beta(joined, apart)
        if not low <= draw <= high:
            share = generator.uniform(*sorted(betainc(joined, apart, [low, high])))
            draw = betaincinv(joined, apart, share)
            if not 0 < share < 1:  # so far out in a tail that all the mass is at the nearer bound
                draw = joined / (joined + apart)
        densities[index] = bounded[index + 1] = min(max(draw, low), high)


@jit
def _relabel(
    indptr: np.ndarray,
    indices: np.ndarray,
    log_odds: np.ndarray,
    log_apart: np.ndarray,
    uniforms: np.ndarray,
    layer: np.ndarray,
    neighbors: np.ndarray,
    links: np.ndarray,
    sizes: np.ndarray,
    chances: np.ndarray,
) -> int:
    """Draw each node's layer in turn, or without ``uniforms`` take the likeliest. Counts moves."""
    moves, n_layers = 0, len(sizes)
    for node in range(len(layer)):
        old = new = layer[node]
        if sizes[old] == 1:  # no layer may be left empty
            continue
        sizes[old] -= 1
        for own in range(n_layers):
            value = math.log(sizes[own] + 1)
            for other in range(n_layers):
                value += neighbors[node, other] * log_odds[own, other]
                value += sizes[other] * log_apart[own, other]
            chances[own] = value
        for own in range(n_layers):
            if chances[own] > chances[new]:
                new = own
        if len(uniforms):
            highest, total = chances[new], 0.0
            for own in range(n_layers):
                total += math.exp(chances[own] - highest)
                chances[own] = total
            new = 0
            while chances[new] < uniforms[node] * total:
                new += 1
        sizes[new] += 1
        if new == old:
            continue
        layer[node] = new
        moves += 1
        for other in range(n_layers):
            count = neighbors[node, other]
            links[old, other] -= count
            links[other, old] -= count
            links[new, other] += count
            links[other, new] += count
        for edge in range(indptr[node], indptr[node + 1]):
            neighbors[indices[edge], old] -= 1
            neighbors[indices[edge], new] += 1
    return moves
