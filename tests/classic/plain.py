"""The classic objectives and searches on dense matrices, straight from their definitions."""

import itertools
import math
from fractions import Fraction

import networkx as nx
import numpy as np
from hypothesis import strategies as st


def karate():
    network = nx.empty_graph(34)
    network.add_edges_from(nx.karate_club_graph().edges)
    return network


def random_matrix(n, density, seed, weights=None):
    """A symmetric matrix with an edge and a gap; ``weights`` is None, "whole" or "real"."""
    generator = np.random.default_rng(seed)
    upper = np.triu(generator.random((n, n)) < density, 1).astype(float)
    upper[0, 1], upper[0, 2] = 1, 0
    if weights == "whole":
        upper *= generator.integers(1, 5, (n, n))
    elif weights == "real":
        upper *= generator.lognormal(size=(n, n))
    return upper + upper.T


def matrices(largest, weights=(None,)):
    return st.builds(
        random_matrix,
        st.integers(5, largest),
        st.sampled_from([0.1, 0.3, 0.5, 0.8]),
        st.integers(0, 10**6),
        st.sampled_from(weights),
    )


def splits(n):
    return map(np.array, itertools.product([False, True], repeat=n))


def _pairs(matrix, core):
    """The weight of each pair, and how many of its ends are core."""
    rows, columns = np.triu_indices(len(matrix), 1)
    return matrix[rows, columns], core[rows].astype(int) + core[columns]


def correlation(matrix, core, convention="all_pairs"):
    weights, ends = _pairs(matrix, core)
    if convention == "within_blocks":
        weights, ends = weights[ends != 1], ends[ends != 1]
    if len(set(weights)) < 2 or len(set(ends > 0)) < 2:
        return 0.0
    return np.corrcoef(weights, ends > 0)[0, 1]


def blocks(matrix, core):
    """Edges and pairs inside the core, between the blocks and inside the periphery."""
    weights, ends = _pairs(matrix, core)
    return [(int(weights[ends == count].sum()), int((ends == count).sum())) for count in (2, 1, 0)]


def mismatches(matrix, core):
    (present, room), _, (outer, _) = blocks(matrix, core)
    return room - present + outer


def densities_fall(matrix, core):
    densities = [Fraction(edges, pairs) for edges, pairs in blocks(matrix, core) if pairs]
    return densities == sorted(densities, reverse=True)


def asymptotic_surprise(matrix, core):
    def fit(edges, pairs):
        return sum(count * math.log(count / pairs) for count in (edges, pairs - edges) if count)

    counts = blocks(matrix, core)
    return 2 * (sum(itertools.starmap(fit, counts)) - fit(*map(sum, zip(*counts, strict=True))))


def log_surprise(matrix, core):
    (inner, inner_pairs), (between, between_pairs), (outer, outer_pairs) = blocks(matrix, core)
    m = inner + between + outer
    ways = sum(
        math.comb(inner_pairs, i) * math.comb(between_pairs, j) * math.comb(outer_pairs, m - i - j)
        for i in range(inner, m + 1)
        for j in range(between, m - i + 1)
    )
    return math.log(ways) - math.log(math.comb(inner_pairs + between_pairs + outer_pairs, m))


def density_contrast(matrix, core):
    inner, between, outer = (edges / max(pairs, 1) for edges, pairs in blocks(matrix, core))
    return inner + between - outer


def evidence(edges, pairs):
    """The likelihood averaged over falling densities, by integrating polynomials exactly."""
    running = {0: Fraction(1)}
    for present, room in zip(edges[::-1], pairs[::-1], strict=True):
        integral = {}
        for (power, factor), extra in itertools.product(running.items(), range(room - present + 1)):
            degree = power + present + extra + 1
            term = factor * (-1) ** extra * math.comb(room - present, extra) / degree
            integral[degree] = integral.get(degree, 0) + term
        running = integral
    return sum(running.values()) * math.factorial(len(edges))


def description_length(matrix, layer, model):
    n, sizes = len(layer), np.bincount(layer).tolist()
    rows, columns = np.triu_indices(n, 1)
    classes = (np.maximum if model == "layered" else np.add)(layer[rows], layer[columns])
    count = len(sizes) if model == "layered" else 3
    edges = [int(matrix[rows, columns][classes == each].sum()) for each in range(count)]
    pairs = [int((classes == each).sum()) for each in range(count)]
    prior = Fraction(
        math.prod(map(math.factorial, sizes)),
        math.factorial(n) * math.comb(n - 1, len(sizes) - 1) * n,
    )
    chance = prior * evidence(edges, pairs)
    return math.log(chance.denominator) - math.log(chance.numerator)


def residual_squares(matrix, scores):
    residuals = matrix - np.outer(scores, scores)
    return np.sum(residuals[~np.eye(len(matrix), dtype=bool)] ** 2)


def rombach_profile(n, alpha, beta):
    b = math.floor(beta * n + 1e-9)
    return [
        i * (1 - alpha) / (2 * b)
        if i <= b
        else (i - b) * (1 - alpha) / (2 * (n - b)) + (1 + alpha) / 2
        for i in range(1, n + 1)
    ]


def best_rombach(matrix, alpha, beta):
    """The highest R, and the scores that reach it."""
    dealt = np.array(list(itertools.permutations(rombach_profile(len(matrix), alpha, beta))))
    qualities = np.einsum("pi,ij,pj->p", dealt, matrix, dealt)
    return qualities.max(), dealt[qualities.argmax()]


def walk_profile(matrix, preference):
    """The order in which nodes join, and the persistence after each."""
    strength, order, profile = matrix.sum(axis=1), [], []

    def persistence(node):
        members = [*order, node]
        total = strength[members].sum()
        return matrix[np.ix_(members, members)].sum() / total if total else 0.0

    waiting = list(preference)
    while waiting:
        node = min(waiting, key=lambda each: (persistence(each), strength[each]))
        profile.append(persistence(node))
        order.append(node)
        waiting.remove(node)
    return order, profile


def edge_coverage(matrix, scores, alpha, p):
    unit = scores / np.linalg.norm(scores, p)
    return np.sum(matrix * np.add.outer(unit**alpha, unit**alpha) ** (1 / alpha))


def logistic_likelihood(matrix, order, steepness, threshold):
    n, rank = len(matrix), np.argsort(order) + 1
    rows, columns = np.triu_indices(n, 1)
    odds = steepness * ((n - np.minimum(rank[rows], rank[columns])) / n - threshold)
    return -np.logaddexp(0, np.where(matrix[rows, columns] > 0, -odds, odds)).sum()


def low_rank_degrees(matrix):
    values, vectors = np.linalg.eigh(matrix)
    top = np.argsort(-np.abs(values))[:2]
    return ((vectors[:, top] * values[top]) @ vectors[:, top].T > 0.5 + 1e-9).sum(axis=1)


def bottom_of_walk(matrix):
    values, vectors = np.linalg.eig(matrix / matrix.sum(axis=1, keepdims=True))
    vector = vectors[:, values.real.argmin()].real
    return values.real.min(), vector / np.abs(vector).max()


def random_arcs(n, density, seed, weights=None):
    """Like ``random_matrix``, but never symmetric."""
    upper, lower = (random_matrix(n, density, [seed, half], weights) for half in (0, 1))
    lower[1, 0] = 0
    return np.triu(upper) + np.tril(lower)


def off_diagonal(matrix):
    return matrix[~np.eye(len(matrix), dtype=bool)]


def ordered_correlation(matrix, core, between):
    """Over ordered pairs. Where ``between`` is NaN, those pairs are left out."""
    pattern = off_diagonal(np.choose(np.add.outer(core * 1, core * 1), [0, between, 1]))
    weights, pattern = off_diagonal(matrix)[~np.isnan(pattern)], pattern[~np.isnan(pattern)]
    if len(set(weights)) < 2 or len(set(pattern)) < 2:
        return 0.0
    return np.corrcoef(weights, pattern)[0, 1]


def tiering_errors(matrix, cores):
    """For each row of ``cores``: the errors in the four blocks, in reading order."""
    inner, outer, arcs = cores * 1, 1 - cores, (matrix > 0) * 1
    missing = 1 - np.eye(len(matrix), dtype=int) - arcs
    return np.column_stack(
        [
            (inner @ missing * inner).sum(axis=1),
            (inner * (outer @ arcs.T == 0)).sum(axis=1) * outer.sum(axis=1),
            (inner * (outer @ arcs == 0)).sum(axis=1) * outer.sum(axis=1),
            (outer @ arcs * outer).sum(axis=1),
        ]
    )


def peeled(matrix):
    """Each node's level and round, where its load is its column's sum over the remaining rows."""
    left, level, rounds = np.ones(len(matrix), dtype=bool), 0, 0
    levels, layers = np.zeros(len(matrix)), np.zeros(len(matrix), dtype=int)
    while left.any():
        loads = matrix[left].sum(axis=0)
        level, rounds = max(level, loads[left].min()), rounds + 1
        leaving = left & (loads <= level * (1 + 1e-12))
        levels[leaving], layers[leaving], left[leaving] = level, rounds, False
    return levels, layers
