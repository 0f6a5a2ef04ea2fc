"""Find the shortest description of each structure, under any likelihood."""

from __future__ import annotations

import functools
import math
import operator
from collections.abc import Callable, Iterable, Sequence

import numpy as np

from coreperiphery._runtime import thread_map
from coreperiphery.algorithms.leiden import leiden
from coreperiphery.algorithms.switching import PairProblem, communities
from coreperiphery.blockmodel.directed.search import fit_designs
from coreperiphery.blockmodel.fit import BlockFit
from coreperiphery.blockmodel.moves import anneal, refine
from coreperiphery.blockmodel.starts import degree_cuts, on_groups, without_weak_splits
from coreperiphery.blockmodel.structure import COMMUNITIES, LAYERED, PAIRS, RANDOM, TWO_BLOCK
from coreperiphery.blockmodel.subject import Subject

LARGE_EDGES = 150_000

_by_length = operator.attrgetter("length")
_ANNEALING_ROUNDS, _ANNEALING_SWEEPS, _FITS_ANNEALED = 2, 20, 4
_REACH_NATS, _REACH_SHARE = 200.0, 0.1  # how far behind a fit may be for annealing to matter
_MAX_DESIGN_STARTS = 10


def nats_saved(subject: Subject, rng: np.random.Generator) -> float:
    """The statistic of both tests: what the standard search saves, whichever structure wins."""
    return _saved(subject, _standard_search(subject, rng))


def search(
    subject: Subject,
    given: Sequence[Sequence[BlockFit]],
    n_starts: int,
    resolutions: Sequence[float],
    rng: np.random.Generator,
    threads: int | None,
    advance: Callable[[], None],
) -> tuple[dict[str, BlockFit], float]:
    """The best fit of each structure that has one, and what the standard search alone saved.

    Only the latter may be compared with null graphs, which get no more than that search. Each of
    ``given`` holds further labels to start from.
    """
    task = functools.partial
    tasks: list[Callable[[], list[BlockFit]]] = [
        task(_standard_search, subject, *rng.spawn(1)),
        *(task(_from_communities, subject, each, *rng.spawn(1)) for each in resolutions),
        *(task(_refined, starts) for starts in given),
        lambda: _refined(degree_cuts(subject)),
    ]
    if n_starts and subject.arcs:
        tasks.append(task(fit_designs, subject, min(n_starts, _MAX_DESIGN_STARTS), *rng.spawn(1)))
    found = thread_map(lambda task: task(), tasks, threads, advance)
    statistic = _saved(subject, found[0])
    fits = [fit for each in found for fit in each]

    chosen = _worth_annealing(subject, fits, n_starts)
    jobs = zip(chosen, rng.spawn(len(chosen)), strict=True)
    fits += thread_map(lambda job: _annealed(*job), jobs, threads, advance)

    best: dict[str, BlockFit] = {}
    for fit in sorted(_sound(subject, fits), key=_by_length):
        best.setdefault(fit.name, fit)
    return best, statistic


def _worth_annealing(subject: Subject, fits: list[BlockFit], n_starts: int) -> list[BlockFit]:
    """The leading fits of each structure, in turn; of one that is far behind, only the best."""
    shortest = min([subject.random_length, *map(_by_length, fits)])
    reach = _REACH_NATS + _REACH_SHARE * (subject.random_length - shortest)
    chosen: list[BlockFit] = []
    for structure in (TWO_BLOCK, LAYERED, COMMUNITIES, PAIRS):
        distinct = {fit.length: fit for fit in fits if fit.structure is structure}
        leading = sorted(distinct.values(), key=_by_length)[:_FITS_ANNEALED]
        close = [fit for fit in leading if fit.length <= shortest + reach]
        chosen += (close * n_starts or leading[:1])[:n_starts]
    return chosen


def _saved(subject: Subject, fits: list[BlockFit]) -> float:
    return max(subject.random_length - min(fit.length for fit in _sound(subject, fits)), 0.0)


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

    return [random, *filter(holds, fits)]


def _standard_search(subject: Subject, rng: np.random.Generator) -> list[BlockFit]:
    """One start or two for each structure, of which those that fall behind are given up."""
    cuts = list(degree_cuts(subject))
    layers = [fit for fit in cuts if fit.structure is LAYERED]
    kept = [min(layers, key=_by_length), layers[-1]] if layers else []
    cuts = [fit for fit in cuts if fit.structure is TWO_BLOCK or any(fit is each for each in kept)]
    groups = _louvain(subject, 1.0, rng)

    fits = fit_designs(subject, 1, rng)
    for start in sorted(cuts + on_groups(subject, groups), key=_by_length):
        fits += _refined([start], rival=min([subject.random_length, *map(_by_length, fits)]))
    return fits


def _from_communities(
    subject: Subject, resolution: float, rng: np.random.Generator
) -> list[BlockFit]:
    if subject.n_edges > LARGE_EDGES:
        groups = _louvain(subject, resolution, rng)
    else:
        groups = leiden(subject.csr, rng, resolution=resolution)
    return _refined(on_groups(subject, groups))


def _louvain(subject: Subject, resolution: float, rng: np.random.Generator) -> np.ndarray:
    """Quicker than Leiden, above all where there are no communities, and open to Ctrl-C."""
    return communities(PairProblem.of(subject.csr, "degrees", resolution), rng) >> 1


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
    if fit.structure is not PAIRS:
        return fit
    pruned = without_weak_splits(fit)
    return refine(pruned, rival) if pruned.length < fit.length and pruned.has_shape() else fit
