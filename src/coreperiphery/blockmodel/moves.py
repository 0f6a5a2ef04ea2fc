"""Shorten a description by moving single nodes, without losing its structure's shape."""

from __future__ import annotations

import math

import numpy as np

from coreperiphery._runtime import checkpoint, kernel
from coreperiphery.blockmodel.fit import BlockFit

# What one group adds to the totals from which the length follows.
_NATS, _PAIRS, _CLASSES, _BLOCKS, _SPLIT, _SUMS = range(6)  # the last is the first of several
# The facts of the subject, which also end with sums.
_N_NODES, _N_PAIRS, _PLACES, _TOTALS = range(4)
# A move is tried exactly unless its estimate, at fixed densities, loses more nats than this.
_HOPELESS = 2.0
_MAX_SWEEPS = 30
_SWEEPS_TO_CATCH_UP = 3  # at the present rate; each sweep gains about half as much as the last
_TOLERANCE = 1e-4  # of the nats saved
_TEMPERATURES = (1.0, 7.0)


def refine(start: BlockFit, rival: float = math.inf) -> BlockFit:
    """Sweep until that gains next to nothing, or too little to catch up with a ``rival`` length."""
    fit, no_slack = start, np.zeros(start.subject.n_nodes)
    for _ in range(_MAX_SWEEPS):
        fit, gain = _sweep(fit, no_slack)
        settled = gain <= _TOLERANCE * abs(fit.subject.random_length - fit.length)
        if settled or fit.length - _SWEEPS_TO_CATCH_UP * gain > rival:
            break
    return fit


def anneal(start: BlockFit, sweeps: int, rng: np.random.Generator) -> BlockFit:
    """Leave a local optimum by taking losing moves at a falling temperature; keep the better."""
    fit = start
    for temperature in np.linspace(rng.uniform(*_TEMPERATURES), 0, sweeps, endpoint=False):
        fit, _ = _sweep(fit, rng.exponential(temperature, fit.subject.n_nodes))
    return min(start, refine(fit), key=lambda candidate: candidate.length)


def _sweep(fit: BlockFit, slack: np.ndarray) -> tuple[BlockFit, float]:
    checkpoint()
    subject, structure = fit.subject, fit.structure
    rounding = 1e-9 + 4e-14 * subject.n_pairs  # of the log-factorials
    moved = BlockFit(
        subject, structure, *map(np.copy, (fit.groups, fit.levels, fit.sizes, fit.sums))
    )
    per_tie, field = fit.node_scores()
    gain = sweep_moves(
        subject.likelihood.code,
        subject.csr.indptr,
        subject.csr.indices,
        subject.values,
        np.array([subject.n_nodes, subject.n_pairs, subject.places, *subject.totals]),
        structure.classes,
        np.array([structure.min_blocks, structure.min_split_groups]),
        slack - rounding,
        moved.groups,
        moved.levels,
        moved.sizes,
        moved.sums,
        per_tie,
        field,
        float(fit.group_densities().min()),
        np.zeros(per_tie.shape[::2]),
        np.zeros((len(fit.sizes) + 5, _SUMS + len(subject.totals))),
    )
    return moved, gain


@kernel
def _log_choose(total: float, chosen: float) -> float:
    return math.lgamma(total + 1) - math.lgamma(chosen + 1) - math.lgamma(total - chosen + 1)


@kernel
def _class_nats(code: int, pairs: float, sums: np.ndarray) -> float:
    """What one class adds to the length under the likelihood ``code``."""
    return _log_choose(pairs, sums[0])


@kernel
def _measure_group(
    code: int,
    sizes: np.ndarray,
    sums: np.ndarray,
    classes: np.ndarray,
    places: float,
    terms: np.ndarray,
) -> bool:
    """Fill ``terms`` for one group, and say whether its densities fall outward."""
    for term in range(len(terms)):
        terms[term] = 0.0
    for size in sizes:
        terms[_NATS] -= math.lgamma(size + 1)
        terms[_BLOCKS] += size > 0
    terms[_SPLIT] = terms[_BLOCKS] > 1
    highest, lowest = -math.inf, math.inf
    for pair_class in range(len(sums)):
        pairs = 0.0
        for a in range(len(sizes)):
            for b in range(len(sizes)):
                if classes[a, b] == pair_class:
                    pairs += sizes[a] * (sizes[b] - (a == b)) * places / 2
        if pairs > 0:
            density = sums[pair_class, 0] / pairs
            if density > lowest:
                return False
            highest, lowest = max(highest, density), density
            terms[_NATS] += _class_nats(code, pairs, sums[pair_class])
            terms[_PAIRS] += pairs
            terms[_CLASSES] += 1
            for value in range(sums.shape[1]):
                terms[_SUMS + value] += sums[pair_class, value]
    return terms[_CLASSES] < 2 or highest > lowest


@kernel
def _length(code: int, totals: np.ndarray, graph: np.ndarray, rest: np.ndarray) -> float:
    """The description length, but for terms that no move changes. ``rest`` is work space."""
    between = graph[_N_PAIRS] - totals[_PAIRS]
    for value in range(len(graph) - _TOTALS):
        rest[value] = graph[_TOTALS + value] - totals[_SUMS + value]
    dividers = totals[_CLASSES] + (between > 0) - 1
    return (
        totals[_NATS]
        + _class_nats(code, between, rest)
        + _log_choose(graph[_TOTALS] + dividers, dividers)
        + _log_choose(graph[_N_NODES] - 1, totals[_BLOCKS] - 1)
    )


@kernel
def _enter(
    sizes: np.ndarray, sums: np.ndarray, row: np.ndarray, ties: np.ndarray, level: int, sign: float
) -> None:
    """Add a node to a group (sign 1) or take it out (−1). ``row`` is its level's classes."""
    sizes[level] += sign
    n_values = sums.shape[1]
    for other in range(len(row)):
        for value in range(n_values):
            sums[row[other], value] += sign * ties[other * n_values + value]


@kernel
def sweep_moves(
    code: int,
    indptr: np.ndarray,
    indices: np.ndarray,
    values: np.ndarray,
    graph: np.ndarray,
    classes: np.ndarray,
    minima: np.ndarray,
    slack: np.ndarray,
    groups: np.ndarray,
    levels: np.ndarray,
    sizes: np.ndarray,
    sums: np.ndarray,
    per_tie: np.ndarray,
    field: np.ndarray,
    sparsest_group: float,
    ties: np.ndarray,
    terms: np.ndarray,
) -> float:
    """Offer each node its most promising other block, and return the nats gained.

    The choice is by the scores at fixed densities; the move stands if the exact length rises by
    less than the node's ``slack``. ``ties`` and ``terms`` are zeroed work space.
    """
    n_groups, n_levels = sizes.shape
    places, n_values, n_terms = graph[_PLACES], values.shape[1], terms.shape[1]
    totals, trial, left, joined, rest = terms[-1], terms[-2], terms[-3], terms[-4], terms[-5]
    for each in range(n_groups):
        _measure_group(code, sizes[each], sums[each], classes, places, terms[each])
        for term in range(n_terms):
            totals[term] += terms[each, term]
    at_start = length = _length(code, totals, graph, rest)

    for node in range(len(groups)):
        begin, end = indptr[node], indptr[node + 1]
        home, level = groups[node], levels[node]
        for entry in range(begin, end):
            group, first = groups[indices[entry]], levels[indices[entry]] * n_values
            for value in range(n_values):
                ties[group, first + value] += values[entry, value]

        present = best = -math.inf
        goal, goal_level = home, level
        for entry in range(begin - 1, end if n_groups > 1 else begin):
            group = home if entry < begin else groups[indices[entry]]
            if entry >= begin and group in (home, goal):
                continue
            for choice in range(n_levels):
                score = field[group, choice]
                for kind in range(n_levels * n_values):
                    score += per_tie[group, choice, kind] * ties[group, kind]
                if group == home and choice == level:
                    present = score
                elif score > best:
                    best, goal, goal_level = score, group, choice

        if best > present - _HOPELESS - slack[node]:
            _enter(sizes[home], sums[home], classes[level], ties[home], level, -1.0)
            _enter(sizes[goal], sums[goal], classes[goal_level], ties[goal], goal_level, 1.0)
            fits = _measure_group(code, sizes[home], sums[home], classes, places, left)
            fits = fits and _measure_group(code, sizes[goal], sums[goal], classes, places, joined)
            sparsest = sparsest_group
            if fits:
                for term in range(n_terms):
                    trial[term] = totals[term] + left[term] - terms[home, term]
                    if goal != home:
                        trial[term] += joined[term] - terms[goal, term]
                if left[_PAIRS] > 0:
                    sparsest = min(sparsest, left[_SUMS] / left[_PAIRS])
                if joined[_PAIRS] > 0:
                    sparsest = min(sparsest, joined[_SUMS] / joined[_PAIRS])
                between = graph[_N_PAIRS] - trial[_PAIRS]
                fits = between == 0 or (graph[_TOTALS] - trial[_SUMS]) / between < sparsest
                fits = fits and trial[_BLOCKS] >= minima[0] and trial[_SPLIT] >= minima[1]
            shorter = _length(code, trial, graph, rest) if fits else math.inf
            if shorter < length + slack[node]:
                length, sparsest_group = shorter, sparsest
                groups[node], levels[node] = goal, goal_level
                for term in range(n_terms):
                    totals[term] = trial[term]
                    terms[home, term], terms[goal, term] = left[term], joined[term]
            else:
                _enter(sizes[goal], sums[goal], classes[goal_level], ties[goal], goal_level, -1.0)
                _enter(sizes[home], sums[home], classes[level], ties[home], level, 1.0)

        for entry in range(begin, end):
            group, first = groups[indices[entry]], levels[indices[entry]] * n_values
            for value in range(n_values):
                ties[group, first + value] = 0.0
    return at_start - length
