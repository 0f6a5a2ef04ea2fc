"""Find the shortest description of each structure."""

from __future__ import annotations

import functools
import math
import operator
from collections.abc import Callable, Iterable, Mapping
from typing import TypeAlias

import numpy as np

from coreperiphery._runtime import thread_map
from coreperiphery.algorithms.leiden import leiden, numbered_by_size
from coreperiphery.algorithms.switching import PairProblem, communities
from coreperiphery.analysis.plan import LARGE_EDGES, Effort
from coreperiphery.analysis.skeleton import Skeleton
from coreperiphery.blockmodel import starts
from coreperiphery.blockmodel.directed.search import DesignFit, fit_designs, scored_roles
from coreperiphery.blockmodel.fit import (
    COMMUNITIES,
    LAYERED,
    PAIRS,
    RANDOM,
    TWO_BLOCK,
    BlockFit,
    Subject,
)
from coreperiphery.blockmodel.moves import anneal, refine
from coreperiphery.result import Result

AnyFit: TypeAlias = BlockFit | DesignFit
_Task: TypeAlias = Callable[[], list[AnyFit]]

STRUCTURES = ("random", "two_block", "layered", "communities", "pairs", "directed")

_by_length = operator.attrgetter("length")
_ANNEALING_ROUNDS, _ANNEALING_SWEEPS, _FITS_ANNEALED = 2, 20, 4
_REACH_NATS, _REACH_SHARE = 200.0, 0.1  # how far behind a fit may be for annealing to matter
_MAX_DESIGN_STARTS = 10


def nats_saved(skeleton: Skeleton, rng: np.random.Generator) -> float:
    """The statistic of both tests: what the standard search saves, whichever structure wins."""
    return _saved(skeleton, _standard_search(skeleton, rng))


def search(
    skeleton: Skeleton,
    results: Mapping[str, Result],
    effort: Effort,
    rng: np.random.Generator,
    threads: int | None,
    advance: Callable[[], None],
) -> tuple[dict[str, AnyFit], float]:
    """The best fit of each structure that has one, and what the standard search alone saved.

    Only the latter may be compared with null graphs, which get no more than that search.
    """
    standard = functools.partial(_standard_search, skeleton, *rng.spawn(1))
    tasks: list[_Task] = [standard, *_further_tasks(skeleton, results, effort, rng)]
    found = thread_map(lambda task: task(), tasks, threads, advance)
    statistic = _saved(skeleton, found[0])
    fits = [fit for each in found for fit in each]

    chosen = _worth_annealing(skeleton.subject, fits, effort.starts)
    jobs = zip(chosen, rng.spawn(len(chosen)), strict=True)
    fits += thread_map(lambda job: _annealed(*job), jobs, threads, advance)

    best: dict[str, AnyFit] = {}
    for fit in sorted(_sound(skeleton, fits), key=_by_length):
        best.setdefault(fit.structure, fit)
    return best, statistic


def _worth_annealing(subject: Subject, fits: list[AnyFit], n_starts: int) -> list[BlockFit]:
    """The leading fits of each structure, in turn; of one that is far behind, only the best."""
    shortest = min([subject.random_length, *map(_by_length, fits)])
    reach = _REACH_NATS + _REACH_SHARE * (subject.random_length - shortest)
    chosen: list[BlockFit] = []
    for shape in (TWO_BLOCK, LAYERED, COMMUNITIES, PAIRS):
        distinct = {
            fit.length: fit for fit in fits if isinstance(fit, BlockFit) and fit.shape is shape
        }
        leading = sorted(distinct.values(), key=_by_length)[:_FITS_ANNEALED]
        close = [fit for fit in leading if fit.length <= shortest + reach]
        chosen += (close * n_starts or leading[:1])[:n_starts]
    return chosen


def _saved(skeleton: Skeleton, fits: list[AnyFit]) -> float:
    shortest = min(fit.length for fit in _sound(skeleton, fits))
    return max(skeleton.subject.random_length - shortest, 0.0)


def _sound(skeleton: Skeleton, fits: list[AnyFit]) -> list[AnyFit]:
    """The random graph, and the fits that do not owe their lead to ties that count twice.

    Returned arcs are not independent evidence, so a structure that ignores direction has to
    beat the random graph on the undirected graph too.
    """
    subject = skeleton.subject
    random = BlockFit.of(subject, RANDOM)

    def holds(fit: AnyFit) -> bool:
        if subject.places == 1 or isinstance(fit, DesignFit) or fit.length >= random.length:
            return True
        plain = skeleton.without_direction
        return BlockFit.of(plain, fit.shape, fit.groups, fit.levels).length < plain.random_length

    return [random, *filter(holds, fits)]


def _standard_search(skeleton: Skeleton, rng: np.random.Generator) -> list[AnyFit]:
    """One start or two for each structure, of which those that fall behind are given up."""
    subject = skeleton.subject
    cuts = list(starts.degree_cuts(subject))
    layers = [fit for fit in cuts if fit.shape is LAYERED]
    kept = [min(layers, key=_by_length), layers[-1]] if layers else []
    cuts = [fit for fit in cuts if fit.shape is TWO_BLOCK or any(fit is each for each in kept)]
    groups = _louvain(subject, 1.0, rng)

    fits: list[AnyFit] = [*fit_designs(skeleton.graph, 1, rng)] if skeleton.graph.directed else []
    for start in sorted(cuts + _on_groups(subject, groups), key=_by_length):
        fits += _refined([start], rival=min([subject.random_length, *map(_by_length, fits)]))
    return fits


def _further_tasks(
    skeleton: Skeleton, results: Mapping[str, Result], effort: Effort, rng: np.random.Generator
) -> list[_Task]:
    subject = skeleton.subject
    tasks: list[_Task] = [
        functools.partial(_from_communities, subject, resolution, *rng.spawn(1))
        for resolution in effort.resolutions
    ]
    tasks += [functools.partial(_from_result, skeleton, result) for result in results.values()]
    tasks.append(lambda: _refined(starts.degree_cuts(subject)))
    if effort.starts and skeleton.graph.directed:
        n_starts, (generator,) = min(effort.starts, _MAX_DESIGN_STARTS), rng.spawn(1)
        tasks.append(lambda: [*fit_designs(skeleton.graph, n_starts, generator)])
    return tasks


def _from_communities(
    subject: Subject, resolution: float, rng: np.random.Generator
) -> list[AnyFit]:
    if subject.n_edges > LARGE_EDGES:
        groups = _louvain(subject, resolution, rng)
    else:
        groups = leiden(subject.csr, rng, resolution=resolution)
    return _refined(_on_groups(subject, groups))


def _louvain(subject: Subject, resolution: float, rng: np.random.Generator) -> np.ndarray:
    """Quicker than Leiden, above all where there are no communities, and open to Ctrl-C."""
    return communities(PairProblem.of(subject.csr, "degrees", resolution), rng) >> 1


def _on_groups(subject: Subject, groups: np.ndarray) -> list[BlockFit]:
    return [
        BlockFit.of(subject, COMMUNITIES, groups),
        starts.pairs_from_communities(subject, groups),
    ]


def _from_result(skeleton: Skeleton, result: Result) -> list[AnyFit]:
    """Start from a method's own answer, where that is a fit of one of the structures."""
    subject = skeleton.subject

    def column(name: str) -> np.ndarray:
        return result.nodes[name].to_numpy()[skeleton.positions]

    if result.method == "block_model":
        return _refined([BlockFit.of(subject, TWO_BLOCK, levels=~column("core"))])
    if result.method == "layered":
        layers = np.minimum(column("group"), LAYERED.n_levels - 1)
        return _refined([BlockFit.of(subject, LAYERED, levels=layers)])
    if result.method == "multi_pair":
        groups = numbered_by_size(column("group"))
        own = starts.shaped_pairs(subject, groups, ~column("core"))
        return _refined([own, *_on_groups(subject, groups)])
    if result.method == "directed_blocks" and skeleton.graph.directed:
        roles = result.nodes["role"].cat.codes.to_numpy(np.int64)[skeleton.positions]
        return [*scored_roles(skeleton.graph, result.params["design"], roles)]
    return []


def _refined(fits: Iterable[BlockFit], rival: float = math.inf) -> list[AnyFit]:
    return [_pruned(refine(fit, rival), rival) for fit in fits if fit.has_shape()]


def _annealed(fit: BlockFit, rng: np.random.Generator) -> BlockFit:
    for _ in range(_ANNEALING_ROUNDS):
        fit = _pruned(anneal(fit, _ANNEALING_SWEEPS, rng))
    return fit


def _pruned(fit: BlockFit, rival: float = math.inf) -> BlockFit:
    if fit.shape is not PAIRS:
        return fit
    pruned = starts.without_weak_splits(fit)
    return refine(pruned, rival) if pruned.length < fit.length and pruned.has_shape() else fit
