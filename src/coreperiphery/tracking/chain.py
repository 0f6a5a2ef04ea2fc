"""A node's role from period to period, given its evidence: ln P(edges | core) / P(edges | not).

In order, the roles are a Markov chain. Without order, a node has a hidden home role, from which
each layer departs on its own. Arrays have the shape (T, n).
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from scipy.special import expit, logit

from coreperiphery._runtime import kernel

MAX_EVIDENCE = 30.0


class Rates(NamedTuple):
    """The probabilities of starting in the core, of entering it, and of leaving it."""

    start: float
    enter: float
    leave: float


class Roles(NamedTuple):
    coreness: np.ndarray  # the probability of being core
    log_likelihood: float  # against all nodes being periphery throughout
    rates: Rates  # estimated anew
    basis: np.ndarray  # in order, `coreness` given only the past; else that of the home role


def clipped(evidence: np.ndarray) -> np.ndarray:
    return np.clip(evidence, -MAX_EVIDENCE, MAX_EVIDENCE)


def infer_roles(evidence: np.ndarray, rates: Rates, ordered: bool) -> Roles:
    ratios = clipped(evidence)
    np.exp(ratios, out=ratios)
    return _in_order(ratios, rates) if ordered else _around_home(ratios, rates)


def _estimated(first: np.ndarray, moves: np.ndarray, in_core: float, steps: int) -> Rates:
    enter, leave = np.minimum((moves + 0.5) / (np.array([steps - in_core, in_core]) + 1), 0.5)
    return Rates(float((first.sum() + 1) / (len(first) + 2)), float(enter), float(leave))


def _in_order(ratios: np.ndarray, rates: Rates) -> Roles:
    filtered, coreness, moves = np.empty_like(ratios), np.empty_like(ratios), np.zeros(2)
    _forward(ratios, *rates, filtered)
    log_likelihood = float(np.log(ratios, out=ratios).sum())
    _backward(filtered, rates.enter, rates.leave, coreness, moves)
    new = _estimated(coreness[0], moves, coreness[:-1].sum(), coreness[:-1].size)
    return Roles(coreness, log_likelihood, new, filtered)


@kernel
def _forward(
    ratios: np.ndarray, start: float, enter: float, leave: float, filtered: np.ndarray
) -> None:
    """Each of ``ratios`` becomes the likelihood of its period, given the earlier ones."""
    for t in range(ratios.shape[0]):
        for i in range(ratios.shape[1]):
            prior = enter + filtered[t - 1, i] * (1 - enter - leave) if t else start
            core = prior * ratios[t, i]
            ratios[t, i] = core + 1 - prior
            filtered[t, i] = core / ratios[t, i]


@kernel
def _backward(
    filtered: np.ndarray, enter: float, leave: float, coreness: np.ndarray, moves: np.ndarray
) -> None:
    """``moves`` gets the expected numbers of entries and of exits."""
    last = filtered.shape[0] - 1
    for i in range(filtered.shape[1]):
        coreness[last, i] = min(filtered[last, i], 1.0)
    entries = exits = 0.0
    for t in range(last - 1, -1, -1):
        for i in range(filtered.shape[1]):
            before, after = filtered[t, i], coreness[t + 1, i]
            prior = enter + before * (1 - enter - leave)
            entered = after * (1 - before) * enter / prior
            left = (1 - after) * before * leave / (1 - prior)
            coreness[t, i] = min(max(after - entered + left, 0.0), 1.0)
            entries += entered
            exits += left
    moves[0], moves[1] = entries, exits


def _around_home(ratios: np.ndarray, rates: Rates) -> Roles:
    start, enter, leave = rates
    outside, inside = 1 - enter + enter * ratios, leave + (1 - leave) * ratios
    log_outside, log_inside = np.log(outside).sum(axis=0), np.log(inside).sum(axis=0)
    home = expit(logit(start) + log_inside - log_outside)
    entered, left = (1 - home) * enter * ratios / outside, home * leave / inside
    total = np.logaddexp(np.log(start) + log_inside, np.log1p(-start) + log_outside).sum()
    moves = np.array([entered.sum(), left.sum()])
    new = _estimated(home, moves, home.sum() * len(ratios), ratios.size)
    return Roles(np.clip(home + entered - left, 0, 1), float(total), new, home)


def likeliest_path(evidence: np.ndarray, rates: Rates) -> np.ndarray:
    """Viterbi's path, through the lead of the best path into the core over the best one out."""
    start, enter, leave = rates
    stay_out, stay_in, enter, leave = np.log([1 - enter, 1 - leave, enter, leave])
    lead = clipped(evidence)
    lead[0] += logit(start)
    for t in range(1, len(lead)):
        before = lead[t - 1]
        lead[t] += np.maximum(before + stay_in, enter) - np.maximum(before + leave, stay_out)
    path = lead > 0
    for t in range(len(lead) - 2, -1, -1):
        path[t] = lead[t] > np.where(path[t + 1], enter - stay_in, stay_out - leave)
    return path


def step_probability(
    roles: Roles, rates: Rates, nodes: np.ndarray, before: np.ndarray, after: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    """That each node was out in the period ``before`` and in ``after``, and the reverse.

    It is absent from any periods between the two.
    """
    settled = rates.enter / (rates.enter + rates.leave)
    forgotten = 1 - (1 - rates.enter - rates.leave) ** (after - before)
    enter, leave = settled * forgotten, (1 - settled) * forgotten
    was, now = roles.basis[before, nodes], roles.coreness[after, nodes]
    prior = enter + was * (1 - enter - leave)
    return now * (1 - was) * enter / prior, (1 - now) * was * leave / (1 - prior)
