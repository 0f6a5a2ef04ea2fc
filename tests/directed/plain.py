"""The directed methods as their definitions read, on dense matrices, and graphs to try them on."""

import itertools
import math

import networkx as nx
import numpy as np

from coreperiphery.blockmodel.directed.arcs import arcs_of
from coreperiphery.graph.build import graph_from_pairs


def graph_of(adjacency):
    return graph_from_pairs(len(adjacency), *np.nonzero(adjacency), directed=True)


def random_case(seed, n, density, design):
    """A matrix with loops, its arcs, and random roles."""
    rng = np.random.default_rng(seed)
    adjacency = (rng.random((n, n)) < density).astype(int)
    labels = rng.integers(len(design.roles), size=n)
    return adjacency, arcs_of(graph_of(adjacency), []), labels


def densities(adjacency, matrix, labels):
    dense = matrix[np.ix_(labels, labels)] == 1
    if dense.all() or not dense.any():
        return adjacency.mean(), adjacency.mean()
    return adjacency[dense].mean(), adjacency[~dense].mean()


def log_likelihood(adjacency, matrix, labels, at=None):
    """The sum over all ordered pairs, at the given p1 and p2 or else at the fitted ones."""
    p1, p2 = at or densities(adjacency, matrix, labels)
    chances = np.where(matrix[np.ix_(labels, labels)], p1, p2)
    return np.log(np.where(adjacency, chances, 1 - chances)).sum()


def merit(adjacency, matrix, labels):
    p1, p2 = densities(adjacency, matrix, labels)
    gain = log_likelihood(adjacency, matrix, labels)
    gain -= log_likelihood(adjacency, matrix, labels, (adjacency.mean(),) * 2)
    return gain if p1 >= p2 else -gain


def with_role(labels, node, role):
    changed = labels.copy()
    changed[node] = role
    return changed


def role_likelihoods(adjacency, matrix, labels, node, at):
    options = (with_role(labels, node, role) for role in range(len(matrix)))
    return np.array([log_likelihood(adjacency, matrix, option, at) for option in options])


def climb(adjacency, matrix, labels, order):
    at = tuple(sorted(densities(adjacency, matrix, labels), reverse=True))
    for node in order:
        scores = role_likelihoods(adjacency, matrix, labels, node, at)
        if scores.max() > scores[labels[node]] + 1e-9:
            labels = with_role(labels, node, np.argmax(scores > scores.max() - 1e-9))
    return labels


def posterior(adjacency, matrix, learn_sizes):
    """Exact role probabilities over all partitions, with p1 > p2 uniform and summed on a grid."""
    n, n_roles = len(adjacency), len(matrix)
    grid = (np.arange(400) + 0.5) / 400
    totals = np.zeros((n, n_roles))
    for labels in itertools.product(range(n_roles), repeat=n):
        dense = matrix[np.ix_(labels, labels)] == 1
        inside, outside = (
            grid ** cells.sum() * (1 - grid) ** (1 - cells).sum()
            for cells in (adjacency[dense], adjacency[~dense])
        )
        weight = inside @ (np.cumsum(outside) - outside / 2)
        if learn_sizes:
            weight *= math.prod(map(math.factorial, np.bincount(labels)))
        totals[range(n), labels] += weight
    return totals / totals.sum(axis=1, keepdims=True)


def normalized(raw):
    shifted = raw - raw.min(axis=1, keepdims=True)
    sums = shifted.sum(axis=1, keepdims=True)
    return np.where(sums < 1e-10, 1 / raw.shape[1], shifted / np.maximum(sums, 1e-10))


def raw_scores(adjacency, matrix, scores, by_group):
    """Arcs weigh 1 − density and absent arcs −density; a role gains where it expects an arc."""
    weights = np.where(adjacency, 1 - adjacency.mean(), -adjacency.mean())
    if by_group:
        scores = scores / np.where(scores.sum(axis=0) < 1e-14, 1, scores.sum(axis=0))
    signs = 2 * matrix - 1
    return weights @ scores @ signs.T + weights.T @ scores @ signs


def bow_tie(network, member):
    """The roles around the strongly connected component of one node."""
    after, before = nx.descendants(network, member), nx.ancestors(network, member)
    roles = {}
    for node in network:
        from_in = bool(nx.ancestors(network, node) & (before - after))
        to_out = bool(nx.descendants(network, node) & (after - before))
        if node == member or (node in after and node in before):
            roles[node] = "core"
        elif node in before or node in after:
            roles[node] = "in" if node in before else "out"
        elif from_in:
            roles[node] = "tubes" if to_out else "in_tendrils"
        else:
            roles[node] = "out_tendrils" if to_out else "other"
    return roles
