"""Shorten a description by moving single nodes, without losing its structure's shape."""

from __future__ import annotations

import math

import numpy as np

from coreperiphery._runtime import checkpoint, kernel
from coreperiphery._runtime.prefetch import prefetch
from coreperiphery.blockmodel.fit import BlockFit
from coreperiphery.blockmodel.likelihood import BERNOULLI_CODE, NORMAL_SCORES_CODE

# What one group adds to the totals from which the length follows. Blocks are counted for each of
# two modes, and the sums of all values come last.
_NATS, _EXPLAINED, _PAIRS, _CLASSES, _SPLIT, _BLOCKS, _SUMS = 0, 1, 2, 3, 4, 5, 7
# The facts of the subject, likewise.
_N_PAIRS, _PLACES, _COUNTED, _N_MODES, _N_NODES, _TOTALS = 0, 1, 2, 3, 4, 6
# What the structure and the caller ask of a move.
_MIN_BLOCKS, _MIN_SPLIT, _FIXED_GROUPS = range(3)
# A move is tried exactly unless its estimate, at fixed densities, loses more nats than this.
# One node hardly moves the densities of large blocks, so there the estimate is trusted.
_HOPELESS, _LARGE_BLOCK = 2.0, 1000
_AHEAD = 24  # entries, whose memory is asked for before it is needed
_FEW_GROUPS = 8  # of so few, all are offered, and not only those of the neighbours
_MAX_SWEEPS = 30
_SWEEPS_TO_CATCH_UP = 3  # at the present rate; each sweep gains about half as much as the last
_TOLERANCE = 1e-4  # of the nats saved
_TEMPERATURES = (1.0, 7.0)


def refine(start: BlockFit, rival: float = math.inf, *, fixed_groups: bool = False) -> BlockFit:
    """Sweep until that gains next to nothing, or too little to catch up with a ``rival`` length."""
    fit, no_slack = start, np.zeros(start.subject.n_nodes)
    for _ in range(_MAX_SWEEPS):
        fit, gain = _sweep(fit, no_slack, fixed_groups)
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


def _sweep(fit: BlockFit, slack: np.ndarray, fixed_groups: bool = False) -> tuple[BlockFit, float]:
    checkpoint()
    subject, structure = fit.subject, fit.structure
    rounding = 1e-9 + 4e-14 * subject.n_pairs  # of the log-factorials
    moved = BlockFit(
        subject, structure, *map(np.copy, (fit.groups, fit.levels, fit.sizes, fit.sums))
    )
    per_tie, field = fit.node_scores()
    counted = subject.likelihood.counted(subject.totals, subject.n_pairs)
    facts = subject.n_pairs, subject.places, counted, subject.n_modes
    gain = sweep_moves(
        subject.likelihood.code,
        subject.csr.indptr,
        subject.csr.indices,
        subject.values,
        np.array([*facts, *np.resize(subject.mode_sizes, 2), *subject.totals]),
        structure.classes,
        structure.class_ranks,
        np.array([structure.min_blocks, structure.min_split_groups, fixed_groups]),
        slack - rounding,
        moved.groups,
        moved.levels,
        moved.sizes,
        moved.sums,
        per_tie,
        field,
        float(fit.group_densities().min()),
        np.zeros(per_tie.shape[::2]),
        np.full(len(fit.sizes), -1),
        np.zeros((len(fit.sizes) + 5, _SUMS + len(subject.totals))),
    )
    return moved, gain


@kernel
def _log_choose(total: float, chosen: float) -> float:
    return math.lgamma(total + 1) - math.lgamma(chosen + 1) - math.lgamma(total - chosen + 1)


@kernel
def _add_class(code: int, pairs: float, sums: np.ndarray, terms: np.ndarray) -> None:
    """Add what one class costs under the likelihood ``code``."""
    if code == BERNOULLI_CODE:
        terms[_NATS] += _log_choose(pairs, sums[0])
        return
    if code == NORMAL_SCORES_CODE:
        terms[_NATS] += _log_choose(pairs, sums[1])
    terms[_NATS] += math.log1p(sums[1]) / 2
    terms[_EXPLAINED] += sums[2] ** 2 / (sums[1] + 1)


@kernel
def _measure_group(
    code: int,
    sizes: np.ndarray,
    sums: np.ndarray,
    classes: np.ndarray,
    ranks: np.ndarray,
    graph: np.ndarray,
    terms: np.ndarray,
) -> bool:
    """Fill ``terms`` for one group, and say whether it has its shape."""
    for term in range(len(terms)):
        terms[term] = 0.0
    n_depths = len(sizes) // int(graph[_N_MODES])
    for level in range(len(sizes)):
        terms[_NATS] -= math.lgamma(sizes[level] + 1)
        terms[_BLOCKS + (level >= n_depths)] += sizes[level] > 0
    terms[_SPLIT] = max(terms[_BLOCKS], terms[_BLOCKS + 1]) > 1
    if graph[_N_MODES] == 2 and (terms[_BLOCKS] == 0) != (terms[_BLOCKS + 1] == 0):
        return False
    highest, lowest, ceiling = -math.inf, math.inf, math.inf
    for pair_class in range(len(sums)):
        if pair_class and ranks[pair_class] > ranks[pair_class - 1]:
            ceiling = lowest
        pairs = 0.0
        for a in range(len(sizes)):
            for b in range(len(sizes)):
                if classes[a, b] == pair_class:
                    pairs += sizes[a] * (sizes[b] - (a == b)) * graph[_PLACES] / 2
        if pairs > 0:
            density = sums[pair_class, 0] / pairs
            if density > ceiling:
                return False
            highest, lowest = max(highest, density), min(lowest, density)
            _add_class(code, pairs, sums[pair_class], terms)
            terms[_PAIRS] += pairs
            terms[_CLASSES] += 1
            for value in range(sums.shape[1]):
                terms[_SUMS + value] += sums[pair_class, value]
    return terms[_CLASSES] < 2 or highest > lowest


@kernel
def _length(code: int, totals: np.ndarray, graph: np.ndarray, rest: np.ndarray) -> float:
    """The description length, but for terms that no move changes. ``rest`` is work space."""
    between = graph[_N_PAIRS] - totals[_PAIRS]
    rest[_NATS], rest[_EXPLAINED] = totals[_NATS], totals[_EXPLAINED]
    for value in range(len(graph) - _TOTALS):
        rest[_SUMS + value] = graph[_TOTALS + value] - totals[_SUMS + value]
    _add_class(code, between, rest[_SUMS:], rest)
    dividers = totals[_CLASSES] + (between > 0) - 1
    length = rest[_NATS] + _log_choose(graph[_COUNTED] + dividers, dividers)
    for mode in range(int(graph[_N_MODES])):
        length += _log_choose(graph[_N_NODES + mode] - 1, totals[_BLOCKS + mode] - 1)
    if code != BERNOULLI_CODE:
        length += graph[_TOTALS + 1] * math.log1p(-rest[_EXPLAINED] / graph[_TOTALS + 1]) / 2
    return length


@kernel
def _enter(
    sizes: np.ndarray, sums: np.ndarray, row: np.ndarray, ties: np.ndarray, level: int, sign: float
) -> None:
    """Add a node to a group (sign 1) or take it out (−1). ``row`` is its level's classes."""
    sizes[level] += sign
    n_values = sums.shape[1]
    for other in range(len(row)):
        for value in range(n_values if row[other] >= 0 else 0):
            sums[row[other], value] += sign * ties[other * n_values + value]


@kernel
def sweep_moves(
    code: int,
    indptr: np.ndarray,
    indices: np.ndarray,
    values: np.ndarray,
    graph: np.ndarray,
    classes: np.ndarray,
    ranks: np.ndarray,
    rules: np.ndarray,
    slack: np.ndarray,
    groups: np.ndarray,
    levels: np.ndarray,
    sizes: np.ndarray,
    sums: np.ndarray,
    per_tie: np.ndarray,
    field: np.ndarray,
    sparsest_group: float,
    ties: np.ndarray,
    seen_by: np.ndarray,
    terms: np.ndarray,
) -> float:
    """Offer each node its most promising other block, and return the nats gained.

    The choice is by the scores at fixed densities; the move stands if the exact length rises by
    less than the node's ``slack``. The last three arguments are work space.
    """
    n_groups, n_levels = sizes.shape
    n_depths, n_values, n_terms = n_levels // int(graph[_N_MODES]), values.shape[1], terms.shape[1]
    roams = n_groups > 1 and not rules[_FIXED_GROUPS]
    few = n_groups <= _FEW_GROUPS
    totals, trial, left, joined, rest = terms[-1], terms[-2], terms[-3], terms[-4], terms[-5]
    for each in range(n_groups):
        _measure_group(code, sizes[each], sums[each], classes, ranks, graph, terms[each])
        for term in range(n_terms):
            totals[term] += terms[each, term]
    at_start = length = _length(code, totals, graph, rest)

    for node in range(len(groups)):
        begin, end = indptr[node], indptr[node + 1]
        home, level = groups[node], levels[node]
        for entry in range(begin, end):
            coming = indices[min(entry + _AHEAD, len(indices) - 1)]
            prefetch(groups, coming)
            prefetch(levels, coming)
            group, first = groups[indices[entry]], levels[indices[entry]] * n_values
            for value in range(n_values):
                ties[group, first + value] += values[entry, value]

        present = best = -math.inf
        goal, goal_level, innermost = home, level, level - level % n_depths
        for slot in range(-1, (n_groups if few else end - begin) if roams else 0):
            group = home if slot < 0 else slot if few else groups[indices[begin + slot]]
            if seen_by[group] == node or terms[group, _BLOCKS] == 0:
                continue
            seen_by[group] = node
            for choice in range(innermost, innermost + n_depths):
                score = field[group, choice]
                for kind in range(n_levels * n_values):
                    score += per_tie[group, choice, kind] * ties[group, kind]
                if group == home and choice == level:
                    present = score
                elif score > best:
                    best, goal, goal_level = score, group, choice

        small = min(sizes[home, level], sizes[goal, goal_level]) < _LARGE_BLOCK
        if best > present - _HOPELESS * small - slack[node]:
            _enter(sizes[home], sums[home], classes[level], ties[home], level, -1.0)
            _enter(sizes[goal], sums[goal], classes[goal_level], ties[goal], goal_level, 1.0)
            fits = _measure_group(code, sizes[home], sums[home], classes, ranks, graph, left)
            if goal == home:
                for term in range(n_terms):
                    joined[term] = left[term]
            elif fits:
                fits = _measure_group(code, sizes[goal], sums[goal], classes, ranks, graph, joined)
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
                fits = (
                    not roams
                    or between == 0
                    or (graph[_TOTALS] - trial[_SUMS]) / between < sparsest
                )
                fits = fits and trial[_BLOCKS] + trial[_BLOCKS + 1] >= rules[_MIN_BLOCKS]
                fits = fits and trial[_SPLIT] >= rules[_MIN_SPLIT]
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
