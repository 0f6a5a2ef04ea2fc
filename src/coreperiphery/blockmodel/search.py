"""Find the shortest description of each structure, under any likelihood."""

from __future__ import annotations

import functools
import math
import operator
from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple

import numpy as np

from coreperiphery._runtime import begin_step, thread_map
from coreperiphery.algorithms.leiden import leiden
from coreperiphery.algorithms.switching import PairProblem, communities, fine_and_coarse
from coreperiphery.blockmodel.directed.search import fit_designs
from coreperiphery.blockmodel.fit import BlockFit
from coreperiphery.blockmodel.moves import anneal, refine
from coreperiphery.blockmodel.starts import (
    MERGED_UP_TO,
    around_hubs,
    degree_cuts,
    on_groups,
    with_closest_merged,
    without_weak_splits,
)
from coreperiphery.blockmodel.structure import RANDOM
from coreperiphery.blockmodel.subject import Subject

LARGE_EDGES = 150_000

_by_length = operator.attrgetter("length")
_ANNEALING_ROUNDS, _ANNEALING_SWEEPS, _FITS_ANNEALED = 2, 20, 4
_REACH_NATS, _REACH_SHARE = 200.0, 0.1  # how far behind a fit may be for annealing to matter
_MAX_DESIGN_STARTS = 10


class Found(NamedTuple):
    """What a search met on its way."""

    fits: list[BlockFit]  # the shortest first
    statistic: float  # what the standard search alone saved, which null graphs get too
    partitions: list[tuple[float, np.ndarray]]  # by modularity, each with its resolution

    @property
    def best(self) -> dict[str, BlockFit]:
        """The shortest fit of each structure that has one, the shortest first."""
        best: dict[str, BlockFit] = {}
        for fit in self.fits:
            best.setdefault(fit.name, fit)
        return best


def nats_saved(subject: Subject, rng: np.random.Generator) -> float:
    """The statistic of both tests: what the standard search saves, whichever structure wins."""
    return standard_search(subject, rng).statistic


def nats_saved_without_groups(subject: Subject, rng: np.random.Generator) -> float:
    """The same for a large graph that is random but for its degrees, where groups never win."""
    return _short_search(subject, _few(list(degree_cuts(subject))), rng).statistic


def search(
    subject: Subject,
    given: Sequence[Callable[[], Sequence[BlockFit]]],
    n_starts: int,
    resolutions: Sequence[float],
    rng: np.random.Generator,
    threads: int | None,
    advance: Callable[[], None],
    rival: float = math.inf,
) -> Found:
    """The standard search, one from each resolution and from what each of ``given`` makes, and then
    annealing. On a large graph, a fit is given up if it cannot catch up with a mere cut of the
    degrees, or with the ``rival`` length of another kind of description."""
    task, cuts = functools.partial, list(degree_cuts(subject))
    large = subject.n_edges > LARGE_EDGES
    standard = task(_standard_search, subject, cuts, *rng.spawn(1))
    if large and rival < math.inf:  # whoever has a rival has groups too, and gives them
        standard = task(_from_starts, [])
    rival = min([rival, *(cut.length for cut in cuts if cut.has_shape())]) if large else math.inf
    # The longest tasks come first, so that the threads end together.
    tasks: list[Callable[[], Found]] = [
        standard,
        *(task(lambda make: _from_starts(make(), rival), make) for make in given),
        *(task(_from_communities, subject, each, rival, *rng.spawn(1)) for each in resolutions),
        lambda: _from_starts([*(_few(cuts) if large else cuts), *around_hubs(subject)], rival),
    ]
    if n_starts and subject.arcs:
        climbs, (generator,) = min(n_starts, _MAX_DESIGN_STARTS), rng.spawn(1)
        tasks.append(lambda: _from_starts(fit_designs(subject, climbs, generator)))
    begin_step("Searching for structure")
    found = thread_map(lambda task: task(), tasks, threads, advance)
    fits = [fit for each in found for fit in each.fits]

    chosen = _worth_annealing(subject, fits, n_starts)
    jobs = zip(chosen, rng.spawn(len(chosen)), strict=True)
    begin_step("Refining the best fits", len(chosen))
    fits += thread_map(lambda job: _annealed(*job), jobs, threads, advance)
    partitions = [partition for each in found for partition in each.partitions]
    return Found(_sound(subject, fits), found[0].statistic, partitions)


def carried_over(found: Found, subject: Subject) -> Found:
    """The best labels of each structure without direction, refined for another subject."""
    kept = [fit for fit in found.best.values() if not fit.structure.design]
    starts = [BlockFit.of(subject, fit.structure, fit.groups, fit.levels) for fit in kept]
    starts += [*degree_cuts(subject), *on_groups(subject, found.partitions[0][1])]
    return found._replace(fits=_sound(subject, _refined(starts)))


def _worth_annealing(subject: Subject, fits: list[BlockFit], n_starts: int) -> list[BlockFit]:
    """The leading fits of each structure, in turn; of one that is far behind, only the best."""
    shortest = min([subject.random_length, *map(_by_length, fits)])
    reach = _REACH_NATS + _REACH_SHARE * (subject.random_length - shortest)
    chosen: list[BlockFit] = []
    for name in ("two_block", "layered", "communities", "pairs"):
        distinct = {fit.length: fit for fit in fits if fit.name == name}
        leading = sorted(distinct.values(), key=_by_length)[:_FITS_ANNEALED]
        close = [fit for fit in leading if fit.length <= shortest + reach]
        chosen += (close * n_starts or leading[:1])[:n_starts]
    return chosen


def _sound(subject: Subject, fits: list[BlockFit]) -> list[BlockFit]:
    """The random graph, and the fits that do not owe their lead to ties that count twice.

    Returned arcs are not independent evidence, so a structure that ignores direction has to
    beat the random graph on the undirected graph too.
    """
    random = BlockFit.of(subject, RANDOM)

    def holds(fit: BlockFit) -> bool:
        if subject.places == 1 or fit.structure.design or fit.length >= random.length:
            return True
        plain = subject.without_direction
        return (
            BlockFit.of(plain, fit.structure, fit.groups, fit.levels).length < plain.random_length
        )

    return sorted([random, *filter(holds, fits)], key=_by_length)


def standard_search(subject: Subject, rng: np.random.Generator) -> Found:
    """One start or two for each structure, of which those that fall behind are given up."""
    return _standard_search(subject, list(degree_cuts(subject)), rng)


def _standard_search(subject: Subject, cuts: list[BlockFit], rng: np.random.Generator) -> Found:
    if subject.n_edges > LARGE_EDGES and len(subject.affinity.indices):
        finest = finest_resolution(subject.n_edges)
        fine, coarse = fine_and_coarse(subject.affinity, finest, rng)
        partitions = [(1.0, coarse), (finest, fine)]
    else:
        partitions = [(1.0, partition(subject, 1.0, rng, quick=True))]
    starts = [fit for _, groups in partitions for fit in on_groups(subject, groups)]
    return _short_search(subject, _few(cuts) + starts, rng)._replace(partitions=partitions)


def finest_resolution(n_edges: float) -> float:
    """Modularity cannot see groups with under about √m edges; this resolution brings them out."""
    return max(math.sqrt(n_edges) / 10, 4.0)


def _few(cuts: list[BlockFit]) -> list[BlockFit]:
    layers = [fit for fit in cuts if fit.name == "layered" and fit.has_shape()]
    kept = [min(layers, key=_by_length), layers[-1]] if layers else []
    return [fit for fit in cuts if fit.name == "two_block" or any(fit is each for each in kept)]


def _short_search(subject: Subject, starts: list[BlockFit], rng: np.random.Generator) -> Found:
    fits = fit_designs(subject, 1, rng)
    for start in sorted(starts, key=_by_length):
        fits += _refined([start], rival=min([subject.random_length, *map(_by_length, fits)]))
    fits = _sound(subject, fits)
    return Found(fits, max(subject.random_length - fits[0].length, 0.0), [])


def partition(
    subject: Subject, resolution: float, rng: np.random.Generator, *, quick: bool = False
) -> np.ndarray:
    """Communities by Leiden or, if ``quick`` or large, by Louvain, which is open to Ctrl-C."""
    if (quick or subject.n_edges > LARGE_EDGES) and len(subject.affinity.indices):
        return communities(PairProblem.of(subject.affinity, "degrees", resolution), rng) >> 1
    return leiden(subject.affinity, rng, resolution=resolution)


def _from_communities(
    subject: Subject, resolution: float, rival: float, rng: np.random.Generator
) -> Found:
    groups = partition(subject, resolution, rng)
    return _from_starts(on_groups(subject, groups), rival)._replace(
        partitions=[(resolution, groups)]
    )


def _from_starts(starts: Iterable[BlockFit], rival: float = math.inf) -> Found:
    return Found([merged(fit, rival) for fit in _refined(starts, rival)], math.nan, [])


def merged(fit: BlockFit, rival: float = math.inf) -> BlockFit:
    """Merge groups while that shortens the fit, which single moves can seldom do."""
    while 2 < fit.n_groups <= len(fit.sizes) <= MERGED_UP_TO and fit.length < rival:
        groups = with_closest_merged(fit.subject, fit.groups)
        trial = BlockFit.of(fit.subject, fit.structure, groups, fit.levels)
        if not trial.has_shape() or (trial := refine(trial, fit.length)).length >= fit.length:
            break
        fit = trial
    return fit


def _refined(fits: Iterable[BlockFit], rival: float = math.inf) -> list[BlockFit]:
    """A design's roles stay as they are: they have an optimiser of their own."""
    return [
        fit if fit.structure.design else _pruned(refine(fit, rival), rival)
        for fit in fits
        if fit.has_shape()
    ]


def _annealed(fit: BlockFit, rng: np.random.Generator) -> BlockFit:
    for _ in range(_ANNEALING_ROUNDS):
        fit = _pruned(anneal(fit, _ANNEALING_SWEEPS, rng))
    return fit


def _pruned(fit: BlockFit, rival: float = math.inf) -> BlockFit:
    if fit.name != "pairs":
        return fit
    pruned = without_weak_splits(fit)
    return refine(pruned, rival) if pruned.length < fit.length and pruned.has_shape() else fit
