"""The core-periphery profile of Della Rossa, Dercole and Piccardi."""

from __future__ import annotations

from typing import Unpack

import numpy as np

from coreperiphery._runtime import checkpoint, jit
from coreperiphery.algorithms.scaling import rescaled
from coreperiphery.algorithms.sweep import descending_order, sweep
from coreperiphery.graph.views import Csr
from coreperiphery.methods.wrapper import Common, Run, method
from coreperiphery.result import Result

_STEPS_PER_CALL = 20_000


@method
def random_walk_profile(
    run: Run, *, fraction: float | None = None, **common: Unpack[Common]
) -> Result:
    """Coreness from growing the set of nodes in which a random walker lingers least.

    The persistence of a set is the chance that a walker in it is still in it one step later.
    Starting from a weakest node, the node that leaves the lowest persistence joins next. A
    node's coreness is the persistence once it has joined, which rises from 0 to 1.

    Parameters
    ----------
    rng
        The seed that breaks ties between nodes of equal strength.

    Returns
    -------
    Result
        ``stats["centralization"]``, which is also the ``objective``, is 1 - 2/(n - 2) times
        the sum of every coreness but the last: 1 for a star and 0 for a clique.

    Examples
    --------
    >>> import networkx as nx
    >>> import coreperiphery as cp
    >>> result = cp.random_walk_profile(nx.karate_club_graph(), weighted=False)
    >>> round(result.stats["centralization"], 2)
    0.71

    References
    ----------
    Della Rossa, Dercole and Piccardi (2013). Profiling core-periphery network structure by
    random walkers. Scientific Reports 3.
    """
    csr, _ = rescaled(run.undirected())
    order = joining_order(csr, np.random.default_rng(run.seed).permutation(run.graph.n_nodes))
    profile = _persistence(csr, order)
    coreness = np.empty(run.graph.n_nodes)
    coreness[order] = np.maximum.accumulate(profile)  # it can fall only by rounding
    value = _centralization(profile)
    return run.result(
        {"coreness": coreness, "core": run.cut(coreness, fraction)},
        {"objective": value, "centralization": value},
    )


def centralization(csr: Csr, scores: np.ndarray) -> float:
    """The centralization when nodes join in the order of rising score, then of rising strength."""
    csr, _ = rescaled(csr)
    return _centralization(_persistence(csr, descending_order(scores, csr.strengths())[::-1]))


def _persistence(csr: Csr, order: np.ndarray) -> np.ndarray:
    inside, between, _ = (weight[1:] for weight in sweep(csr, order))
    strength = 2 * inside + between
    profile = np.divide(2 * inside, strength, out=np.zeros(len(order)), where=strength > 0)
    profile[-1] = 1.0
    return profile


def _centralization(profile: np.ndarray) -> float:
    n = len(profile)
    return 1 - 2 * float(profile[:-1].sum()) / (n - 2) if n > 2 else 0.0


def joining_order(csr: Csr, preference: np.ndarray) -> np.ndarray:
    """The nodes as they join. Ties go to the weakest, then to the earliest in ``preference``.

    If a node has strength d and weight w into the set, the next to join has the lowest 2w - αd,
    at the persistence α that results. As α only rises, a kinetic tournament finds it: a tree
    over the nodes by strength, in which each match knows the α past which it must be replayed.
    """
    n, strength = csr.n_nodes, csr.strengths()
    seeding = preference[np.argsort(strength[preference], kind="stable")]
    seat = np.empty(n, dtype=np.int32)
    seat[seeding] = np.arange(n)
    width = 1 << (n - 1).bit_length()
    winner = np.full(2 * width, -1, dtype=np.int32)
    winner[width : width + n] = np.arange(n)
    lines = np.column_stack((np.zeros(n), strength[seeding]))
    # The set's inner weight and strength, and the α just passed, which starts right below 0.
    state = np.array([0.0, 0.0, -np.finfo(np.float64).tiny])
    tournament = (winner, np.full(2 * width, np.inf), lines)
    _play_all(*tournament, state[2])
    order = np.empty(n, dtype=np.int64)
    for first in range(0, n, _STEPS_PER_CALL):
        checkpoint()
        _grow(*csr, seeding, seat, *tournament, state, order[first : first + _STEPS_PER_CALL])
    return order


@jit
def _grow(
    indptr: np.ndarray,
    indices: np.ndarray,
    weights: np.ndarray,
    seeding: np.ndarray,
    seat: np.ndarray,
    winner: np.ndarray,
    expiry: np.ndarray,
    lines: np.ndarray,
    state: np.ndarray,
    order: np.ndarray,
) -> None:
    inner, strength, passed = state[0], state[1], state[2]
    width = len(winner) // 2
    for step in range(len(order)):
        while expiry[1] < (inner + lines[winner[1], 0]) / (strength + lines[winner[1], 1]):
            passed = max(passed, expiry[1])
            match = 1
            while min(expiry[2 * match], expiry[2 * match + 1]) <= passed:
                match = 2 * match + (expiry[2 * match] > passed)
            while match:
                _play(winner, expiry, lines, passed, match)
                match //= 2
        joining = winner[1]
        order[step] = node = seeding[joining]
        inner, strength = inner + lines[joining, 0], strength + lines[joining, 1]
        winner[width + joining] = -1
        _replay(winner, expiry, lines, passed, joining)
        for edge in range(indptr[node], indptr[node + 1]):
            neighbor = seat[indices[edge]]
            if winner[width + neighbor] >= 0:
                lines[neighbor, 0] += 2 * weights[edge]
                _replay(winner, expiry, lines, passed, neighbor)
    state[0], state[1], state[2] = inner, strength, passed


@jit
def _replay(
    winner: np.ndarray, expiry: np.ndarray, lines: np.ndarray, passed: float, changed: int
) -> None:
    """Replay the matches above a seat, as far as its change is felt."""
    match = (len(winner) // 2 + changed) // 2
    while match:
        last_winner, last_expiry = winner[match], expiry[match]
        _play(winner, expiry, lines, passed, match)
        if winner[match] == last_winner != changed and expiry[match] == last_expiry:
            break
        match //= 2


@jit
def _play_all(winner: np.ndarray, expiry: np.ndarray, lines: np.ndarray, passed: float) -> None:
    for match in range(len(winner) // 2 - 1, 0, -1):
        _play(winner, expiry, lines, passed, match)


@jit
def _play(
    winner: np.ndarray, expiry: np.ndarray, lines: np.ndarray, passed: float, match: int
) -> None:
    """Decide one match. The weaker node wins up to the α at which the two lines cross."""
    weaker, stronger = winner[2 * match], winner[2 * match + 1]
    crossing = np.inf
    if weaker < 0:
        crossing = -np.inf
    elif stronger >= 0:
        rise, run = lines[stronger, 0] - lines[weaker, 0], lines[stronger, 1] - lines[weaker, 1]
        if run > 0 or rise < 0:
            crossing = rise / run
    overtaken = crossing <= passed
    winner[match] = stronger if overtaken else weaker
    expiry[match] = min(expiry[2 * match], expiry[2 * match + 1], np.inf if overtaken else crossing)
