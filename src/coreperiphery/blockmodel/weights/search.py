"""All descriptions of edges and weights together: by blocks, and by sizes."""

from __future__ import annotations

import dataclasses
import functools
import operator
from collections.abc import Callable, Sequence

import numpy as np

from coreperiphery._runtime import thread_map
from coreperiphery.algorithms.leiden import numbered_by_size
from coreperiphery.blockmodel.degrees.lengths import DegreeFit
from coreperiphery.blockmodel.fit import BlockFit
from coreperiphery.blockmodel.likelihood import NORMAL_SCORES, label_nats
from coreperiphery.blockmodel.moves import refine
from coreperiphery.blockmodel.search import (
    LARGE_EDGES,
    merged,
    partition,
    search,
    standard_search,
)
from coreperiphery.blockmodel.starts import on_groups, with_closest_merged
from coreperiphery.blockmodel.structure import COMMUNITIES, RANDOM
from coreperiphery.blockmodel.subject import Subject
from coreperiphery.blockmodel.weights.scores import Pairs, Scores
from coreperiphery.blockmodel.weights.sizes import Sizes, fit_sizes

by_length = operator.attrgetter("length")

_LEAST_FOR_GROUPS, _SHARE_FOR_GROUPS = 5.0, 0.02  # or quiet gravity graphs get groups by chance
_MERGED_UP_TO = 30


@dataclasses.dataclass(frozen=True)
class Model:
    """One description. It has either blocks or sizes."""

    name: str
    length: float
    edge_length: float  # the part for the edges and the labels
    groups: np.ndarray
    blocks: BlockFit | None = None
    sizes: Sizes | None = None

    @property
    def has_centre(self) -> bool:
        return self.name not in ("random", "communities")

    @property
    def has_groups(self) -> bool:
        return self.name in ("communities", "pairs", "groups_gradient")


def lead(models: Sequence[Model], feature: str) -> float:
    """How much shorter the best model with ``feature`` is than the best without, or 0."""
    having = [model.length for model in models if getattr(model, feature)]
    lacking = min(model.length for model in models if not getattr(model, feature))
    return lacking - min(having, default=lacking)


class WeightSearch:
    """Searches for scores on fixed edges, of which ``by_degrees`` holds the fits with degrees."""

    def __init__(self, pairs: Pairs, by_degrees: Sequence[DegreeFit]) -> None:
        self.pairs, self._by_degrees = pairs, by_degrees
        self._whole = np.zeros(pairs.bare.n_nodes, dtype=np.int64)

    def short(self, scores: Scores, rng: np.random.Generator) -> list[Model]:
        """The search that null draws get too; the shortest first."""
        subject, gradient, residuals = self._gradient(scores)
        candidates = [_communities(residuals, partition(residuals, 1.0, rng, quick=True)).groups]
        candidates += [fit.groups for fit in self._by_degrees[1:]]
        grouped = [self._sized(subject, scores, groups, False) for groups in candidates]
        return _ranked(standard_search(subject, rng).fits, gradient, grouped)

    def full(
        self,
        scores: Scores,
        of_edges: Sequence[BlockFit],
        n_starts: int,
        rng: np.random.Generator,
        threads: int,
        advance: Callable[[], None],
    ) -> list[Model]:
        """Also from the fits ``of_edges`` and from more partitions, with annealing."""
        subject, gradient, residuals = self._gradient(scores)
        large = len(self.pairs) > LARGE_EDGES
        resolutions = (1.0,) if large else (1.0, 1.4)
        by_residual = thread_map(
            lambda job: merged(_communities(residuals, partition(residuals, *job))),
            zip(resolutions, rng.spawn(len(resolutions)), strict=True),
            threads,
            advance,
        )
        candidates: list[BlockFit | DegreeFit] = [*by_residual, *self._by_degrees[1:]]
        models = thread_map(
            lambda fit: self._sized(subject, scores, fit.groups, not large),
            candidates,
            threads,
            advance,
        )
        given = [functools.partial(_recounted, subject, fit) for fit in of_edges]
        given += [functools.partial(on_groups, subject, fit.groups) for fit in by_residual]
        rival = min(map(by_length, filter(None, [gradient, *models])))
        found = search(
            subject, given, n_starts, () if large else (1.0, 0.6), rng, threads, advance, rival
        )
        grouped = [fit for fit in found.fits if fit.name in ("communities", "pairs")]
        if grouped and not (large and any(models)):
            models.append(self._sized(subject, scores, grouped[0].groups, not large))
        best = min(filter(None, models), key=by_length, default=None)
        while best and 2 <= best.groups.max() < _MERGED_UP_TO:
            groups = with_closest_merged(residuals, best.groups)
            trial = self._sized(subject, scores, groups, not large)
            if trial is None or trial.length >= best.length:
                break
            best = trial
        return _ranked(found.fits, gradient, [best])

    def _gradient(self, scores: Scores) -> tuple[Subject, Model, Subject]:
        """The subject, its fit by sizes alone, and what that leaves."""
        subject, sizes = self.pairs.subject(scores), fit_sizes(self.pairs, scores.z, self._whole)
        edges = min(
            [_edge_length(BlockFit.of(subject, RANDOM)), *map(by_length, self._by_degrees[:1])]
        )
        gradient = Model("gradient", edges + sizes.nats, edges, self._whole, sizes=sizes)
        return subject, gradient, self.pairs.given_edges(scores.z - sizes.fitted)

    def _sized(
        self, subject: Subject, scores: Scores, groups: np.ndarray, fit_degrees: bool
    ) -> Model | None:
        """Sizes with groups, if these are communities. Edges take their shortest length."""
        groups = numbered_by_size(groups)
        if not _are_communities(self.pairs, scores.u, groups):
            return None
        lengths = [_edge_length(BlockFit.of(subject, COMMUNITIES, groups))]
        if self._by_degrees:
            alone, *grouped = self._by_degrees
            lengths.append(alone.length + label_nats(np.bincount(groups)) - np.log(len(groups)))
            same = [fit for fit in grouped if np.array_equal(fit.groups, groups)]
            if same or fit_degrees:
                lengths.append((same or [DegreeFit(alone.subject, groups, alone.hubs)])[0].length)
        sizes = fit_sizes(self.pairs, scores.z, groups)
        return Model(
            "groups_gradient", min(lengths) + sizes.nats, min(lengths), groups, sizes=sizes
        )


def _recounted(subject: Subject, fit: BlockFit) -> list[BlockFit]:
    return [BlockFit.of(subject, fit.structure, fit.groups, fit.levels)]


def _communities(residuals: Subject, groups: np.ndarray) -> BlockFit:
    return refine(BlockFit.of(residuals, COMMUNITIES, groups))


def _edge_length(fit: BlockFit) -> float:
    return NORMAL_SCORES.edge_length(*fit.counts) + fit.subject.label_length(fit.sizes)


def _ranked(fits: list[BlockFit], gradient: Model, grouped: Sequence[Model | None]) -> list[Model]:
    best = {fit.name: fit for fit in reversed(fits)}
    models = [Model(name, f.length, _edge_length(f), f.groups, f) for name, f in best.items()]
    needed = max(_LEAST_FOR_GROUPS, _SHARE_FOR_GROUPS * (best["random"].length - gradient.length))
    worthy = [model for model in grouped if model and model.length <= gradient.length - needed]
    return sorted([*models, gradient, *sorted(worthy, key=by_length)[:1]], key=by_length)


def _are_communities(pairs: Pairs, u: np.ndarray, groups: np.ndarray) -> bool:
    """Whether each group has more weight inside than between groups, for its nodes' strengths."""
    u, sizes, home = u - min(u.min(), 0), np.bincount(groups), groups[pairs.first]
    strengths = np.bincount(np.append(pairs.first, pairs.second), np.tile(u, 2))
    inside = np.bincount(home, u * (home == groups[pairs.second]), len(sizes))
    totals = np.bincount(groups, strengths)
    room = (totals**2 - np.bincount(groups, strengths**2)) / 2
    room_between = (totals.sum() ** 2 - (totals**2).sum()) / 2
    denser = inside * room_between > (u.sum() - inside.sum()) * room
    return bool(np.count_nonzero(sizes > 1) > 1 and denser[sizes > 1].all())
