"""The algorithms of ``directed_blocks``, each from arcs to roles."""

from __future__ import annotations

import dataclasses
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from coreperiphery._runtime import Notes, counted, progress_bar, spawn, thread_map
from coreperiphery.algorithms.k_means import k_means
from coreperiphery.blockmodel.directed.arcs import Arcs
from coreperiphery.blockmodel.directed.designs import Design
from coreperiphery.blockmodel.directed.moves import (
    Optimum,
    Partition,
    hill_climb,
    posterior,
    random_labels,
)
from coreperiphery.blockmodel.directed.roles import name_clusters
from coreperiphery.methods.directed import spectral
from coreperiphery.methods.directed.adv_hits import adv_hits
from coreperiphery.methods.directed.max_like import max_like

ONLY_FOR_THE_L = ("hits", "low_rank")

_POINTS = {
    "hits": spectral.hits_points,
    "low_rank": spectral.low_rank_points,
    "degree": spectral.degree_points,
    "sapa": spectral.sapa_points,
    "disum": spectral.disum_points,
}


@dataclasses.dataclass(frozen=True)
class Job:
    """One call's checked input."""

    arcs: Arcs
    design: Design
    algorithm: str
    starts: int
    sweeps: int
    learn_sizes: bool
    max_iterations: int
    seed: int
    threads: int
    progress: bool | None
    notes: Notes


class Roles(NamedTuple):
    """Each node's role, with whatever else the algorithm knows; matrices are nodes by roles."""

    labels: np.ndarray
    stats: dict[str, Any]
    probabilities: np.ndarray | None = None
    scores: np.ndarray | None = None


def _gibbs(job: Job) -> Roles:
    chain, *generators = spawn(job.seed, 1 + job.starts)
    with progress_bar("Fitting roles", job.starts, job.progress) as advance:
        start = _best(_climbs(job, generators, advance))
    with progress_bar("Sampling roles", job.sweeps, job.progress) as advance:
        partition = Partition(job.arcs, job.design, start.labels)
        probabilities = posterior(partition, chain, job.sweeps, job.learn_sizes, advance)
    certainty = float(probabilities.max(axis=1).mean())
    return Roles(probabilities.argmax(axis=1), {"certainty": certainty}, probabilities)


def _hill_climb(job: Job) -> Roles:
    with progress_bar("Fitting roles", job.starts, job.progress) as advance:
        return _best_roles(job, _climbs(job, spawn(job.seed, 1 + job.starts)[1:], advance))


def _max_like(job: Job) -> Roles:
    arcs, design = job.arcs, job.design
    shuffler, *generators = spawn(job.seed, 1 + job.starts)
    with progress_bar("Fitting roles", 2 * job.starts + 1, job.progress) as advance:
        starts = [_best(_climbs(job, generators, advance)).labels]
        starts += [random_labels(arcs, design, shuffler) for _ in range(job.starts)]
        optima = thread_map(
            lambda labels: max_like(arcs, design, labels, job.max_iterations),
            starts,
            job.threads,
            advance,
        )
    return _best_roles(job, optima)


def _climbs(
    job: Job, generators: list[np.random.Generator], advance: Callable[[], None]
) -> list[Optimum]:
    return thread_map(
        lambda rng: hill_climb(job.arcs, job.design, rng, job.max_iterations),
        generators,
        job.threads,
        advance,
    )


def _best(optima: list[Optimum]) -> Optimum:
    return max(optima, key=lambda optimum: optimum.fit.merit)


def _best_roles(job: Job, optima: list[Optimum]) -> Roles:
    best = _best(optima)
    return Roles(best.labels, _convergence(job, best.iterations, best.converged))


def _adv_hits(job: Job) -> Roles:
    rng, *generators = spawn(job.seed, 1 + job.starts)
    by_group = job.algorithm == "adv_hits_group"
    with progress_bar("Scoring roles", None, job.progress) as advance:
        scores = adv_hits(job.arcs, job.design, rng, job.max_iterations, by_group, advance)
    if scores.node_wise:
        job.notes.append(
            f"The scores had not settled after {counted(job.max_iterations, 'iteration')}, so "
            "they were then updated node by node."
        )
    stats = _convergence(job, scores.iterations, scores.converged)
    return Roles(_clustered(job, scores.values, generators), stats, scores=scores.values)


def _spectral(job: Job) -> Roles:
    rng, *generators = spawn(job.seed, 1 + job.starts)
    points = _POINTS[job.algorithm](job.arcs.matrix, len(job.design.roles), rng)
    scores = points if job.algorithm in ONLY_FOR_THE_L else None
    return Roles(_clustered(job, points, generators), {}, scores=scores)


def _clustered(job: Job, points: np.ndarray, generators: list[np.random.Generator]) -> np.ndarray:
    clusters = k_means(points, len(job.design.roles), generators, job.threads)
    return name_clusters(job.arcs, job.design, clusters)


def _convergence(job: Job, iterations: int, converged: bool) -> dict[str, Any]:
    if not converged:
        job.notes.warn(
            f"{job.algorithm} had not settled after {counted(iterations, 'iteration')}. Raise "
            "max_iterations, or use the default algorithm, 'gibbs'."
        )
    return {"iterations": iterations, "converged": converged}


ALGORITHMS: dict[str, Callable[[Job], Roles]] = {
    "gibbs": _gibbs,
    "hill_climb": _hill_climb,
    "max_like": _max_like,
    "adv_hits": _adv_hits,
    "adv_hits_group": _adv_hits,
    **dict.fromkeys(_POINTS, _spectral),
}
