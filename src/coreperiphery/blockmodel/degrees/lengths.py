"""Description lengths that first pay for the degrees, on the scale of the plain structures.

The edges then cost the logarithm of the number of simple graphs with those counts: the entropy of
the logistic model, less that of a normal law for each count. The closed formula for multigraphs
would overstate it by hundreds of nats in a dense graph.
"""

from __future__ import annotations

import functools
import math

import numpy as np
from scipy.special import gammaln, xlogy

from coreperiphery.algorithms.inner_product import dot
from coreperiphery.blockmodel.degrees.solver import Classes, Solution, solve
from coreperiphery.blockmodel.likelihood import label_nats, log_choose
from coreperiphery.blockmodel.starts import inside_degrees
from coreperiphery.blockmodel.subject import Subject
from coreperiphery.graph.internal import edges_of
from coreperiphery.graph.model import Graph

_BINS_FOR_EACH_E_FOLD = (1, 2, 4, 8, 16)
_CONCENTRATIONS = 2.0 ** np.arange(-4, 12)


class DegreeModel:
    """The model of some classes of nodes, and of the ends of edges ``leaving`` each group."""

    def __init__(self, classes: Classes, leaving: np.ndarray) -> None:
        self._classes, self._leaving, self.n_groups = classes, leaving, len(leaving)
        self._sizes = np.bincount(classes.group, classes.count)
        self._ends = np.bincount(classes.group, classes.count * classes.degree)
        self._n_edges = float(self._ends.sum()) / 2

    @functools.cached_property
    def _solution(self) -> Solution:
        return solve(self._classes, self._leaving)

    @property
    def log_graphs(self) -> float:
        """ln of the number of simple graphs with these degrees and these edges in each group."""
        classes, inside, outside = self._classes, self._solution.inside, self._solution.outside
        nodes = dot(classes.count, np.log1p(2 * np.pi * (inside + outside)))
        within, leaving = (
            np.bincount(classes.group, classes.count * v) for v in (inside / 2, outside)
        )
        with np.errstate(divide="ignore"):
            precision = 1 / within + 4 / leaving
            if self.n_groups == 2:  # one count fixes the other
                precision = precision[:1] + 1 / within[1]
        counts = (nodes + np.log1p(2 * np.pi / precision).sum()) / 2
        return float(self._solution.loss - counts + math.log(2))

    @functools.cached_property
    def length(self) -> float:
        stated = _group_nats(self._sizes, self._n_edges) + _degree_nats(self._classes)
        return self.log_graphs + stated

    def hub_strength(self) -> float:
        """The nats for each edge that unequal degrees explain within the groups, beyond chance."""
        groups = np.arange(self.n_groups)
        alike = Classes(self._sizes, self._ends / self._sizes, groups, 0 * groups, 0 * groups)
        gain = solve(alike, self._leaving).loss - self._solution.loss
        return float(gain - (self._sizes.sum() - self.n_groups) / 2) / self._n_edges


class DegreeFit(DegreeModel):
    """The degrees of an undirected subject, and groups that are numbered without gaps."""

    def __init__(self, subject: Subject, groups: np.ndarray, hubs: np.ndarray) -> None:
        self.subject, self.groups, self.hubs = subject, groups, hubs
        outside = subject.degrees - inside_degrees(subject, groups)
        super().__init__(Classes.of(subject.degrees, groups, hubs), np.bincount(groups, outside))

    @functools.cached_property
    def _hub_edges(self) -> float:
        first, second, _ = self.subject.edges
        return float(np.count_nonzero(self.hubs[first] & self.hubs[second]))

    def club_length(self) -> float:
        """The length if the number of edges among the hubs is stated too."""
        club = solve(self._classes, self._leaving, self._hub_edges, self._solution.x)
        gain = max(self._solution.loss - club.loss, 0.0)
        return self.length - gain + math.log(self._n_edges)

    @property
    def club_ratio(self) -> float:
        """The edges among the hubs, over those that their degrees and groups predict."""
        return self._hub_edges / max(self._solution.hub_edges, 1e-12)


def rough_saving(subject: Subject, groups: np.ndarray) -> float:
    """What groups save beside the degrees by a Poisson model, which ranks them without a fit."""
    m = subject.n_edges
    inside = np.bincount(groups, inside_degrees(subject, groups)) / 2
    expected = np.bincount(groups, subject.degrees) ** 2 / (4 * m)
    edges, expected = (np.append(each, m - each.sum()) for each in (inside, expected))
    saving = xlogy(edges, edges / np.maximum(expected, 1e-12)).sum()
    return float(saving) - _group_nats(np.bincount(groups), m)


def _group_nats(sizes: np.ndarray, n_edges: float) -> float:
    """The labels, and the number of edges in each group."""
    free = len(sizes) if len(sizes) > 2 else len(sizes) - 1
    return label_nats(sizes) + float(log_choose(n_edges + free, free))


def _degree_nats(classes: Classes) -> float:
    """By a histogram with logarithmic bins, or as any division of the edges' ends."""
    n, low = classes.count.sum(), int(classes.degree.min())
    nodes = np.bincount(classes.degree.astype(np.int64) - low, classes.count)
    ends = dot(classes.count, classes.degree)
    logs = np.log(low + np.arange(len(nodes)))
    choices = 2 * math.log(n) + math.log(len(_BINS_FOR_EACH_E_FOLD))
    known_sum = math.log1p(2 * math.pi * dot(classes.count, (classes.degree - ends / n) ** 2)) / 2
    lengths = [log_choose(ends - 1, n - 1)]
    for bins in _BINS_FOR_EACH_E_FOLD:
        _, index, widths = np.unique(np.floor(bins * logs), return_inverse=True, return_counts=True)
        heights = np.bincount(index, nodes)
        histogram = log_choose(n + len(widths) - 1, n) + gammaln(n + 1) - gammaln(heights + 1).sum()
        lengths.append(histogram + dot(heights, np.log(widths)) + choices - known_sum)
    return float(min(lengths)) + math.log(2)


def two_mode_length(subject: Subject) -> float:
    """Two-mode data, described by the degrees of both modes and nothing else."""
    rows, columns = (subject.degrees[subject.modes == mode] for mode in (0, 1))
    stated = _margin_nats(rows) + _margin_nats(columns) + math.log(subject.n_pairs)
    return log_tables(rows, columns) + stated


def log_tables(rows: np.ndarray, columns: np.ndarray) -> float:
    """ln of the number of 0/1 matrices with these margins.

    A line of a sparse table has few ones, so its sum is taken as binomial rather than normal.
    """
    lines = None
    while lines != (lines := len(rows) + len(columns)):  # full and empty lines leave no choice
        for _ in range(2):
            full = rows == len(columns)
            rows, columns = columns - full.sum(), rows[~full & (rows > 0)]
    if not len(rows) or not len(columns):
        return 0.0
    sides = np.repeat([1, 2], [len(rows), len(columns)])
    classes = Classes.of(np.append(rows, columns), 0 * sides, sides=sides)
    solution = solve(classes, np.zeros(1))
    squares = classes.degree - solution.inside
    whole = _binomial_peak(rows.sum(keepdims=True), dot(classes.count, squares) / 2)[0]
    peaks = dot(classes.count, _binomial_peak(classes.degree, squares))
    return max(float(solution.loss + peaks - whole), 0.0)


def _binomial_peak(mean: np.ndarray, squares: np.ndarray | float) -> np.ndarray:
    """ln of the chance that coins come to their mean, given the sum of their chances squared."""
    coins = np.maximum(mean**2 / np.maximum(squares, 1e-9 * mean), mean)
    tails = coins - mean
    return log_choose(coins, mean) + xlogy(mean, mean / coins) + xlogy(tails, tails / coins)


def _margin_nats(degrees: np.ndarray) -> float:
    """By the best of some Dirichlet-multinomial laws for the degrees above 1."""
    extra, lines = np.unique(degrees - 1, return_counts=True)
    total, each = degrees.sum() - len(degrees), _CONCENTRATIONS
    ways = (log_choose(extra + each[:, None] - 1, extra) * lines).sum(axis=1)
    return float(
        (log_choose(total + len(degrees) * each - 1, total) - ways).min() + np.log(len(each))
    )


def ordered_length(graph: Graph) -> float:
    """A directed graph, described by its degrees in and out: a table without its diagonal."""
    sent, received = (np.bincount(ends, minlength=graph.n_nodes) for ends in edges_of(graph)[:2])
    stated = _margin_nats(sent + 1.0) + _margin_nats(received + 1.0) + 2 * math.log(graph.n_nodes)
    diagonal = np.log1p(sent * received / graph.n_edges).sum()
    return log_tables(sent, received) - float(diagonal) + stated
