"""What all of cpnet's detectors share."""

from __future__ import annotations

import abc
from collections.abc import Iterable
from typing import Any

import numpy as np
import scipy.sparse as sp

from coreperiphery._runtime import Seed, resolve_seed
from coreperiphery.cpnet._convert import matrix_and_labels, read_network, values_in_order
from coreperiphery.errors import MAX_COUNT, InputError, check_integer
from coreperiphery.graph.internal import labels_of, loop_count
from coreperiphery.graph.model import Graph
from coreperiphery.io.convert import GraphLike
from coreperiphery.result import Result


class CPAlgorithm(abc.ABC):
    """A detector: call ``detect``, then the getters. Scripts may subclass it.

    Attributes
    ----------
    nodelabel, c_, x_
        After ``detect``: the nodes, and the pair and the coreness of each.
    qs_, Q_
        The score of each pair, and their sum.
    """

    _smaller_is_better = False
    _uses_weights = True
    _has_detected = False

    def __init__(self) -> None:
        self.nodelabel: Any = []
        self.c_: Any = []
        self.x_: Any = []
        self.qs_: Any = []
        self.Q_: Any = []

    @abc.abstractmethod
    def detect(self, G: GraphLike) -> None:
        """Find the core-periphery pairs of a NetworkX graph or an adjacency matrix."""

    @abc.abstractmethod
    def _score(self, A: sp.csr_matrix, c: np.ndarray, x: np.ndarray) -> Any:
        """The score of each pair, from arrays in the order of the matrix."""

    def get_pair_id(self) -> dict[Any, Any]:
        """The pair of each node, numbered from 0."""
        return self.pairing(self._detected_labels(), self.c_)

    def get_coreness(self) -> dict[Any, Any]:
        """The coreness of each node."""
        return self.pairing(self._detected_labels(), self.x_)

    def score(self, G: GraphLike, c: Any, x: Any) -> Any:
        """The score of each pair, given each node's pair ``c`` and coreness ``x``."""
        matrix, labels = matrix_and_labels(G, weighted=self._uses_weights)
        return self._score(matrix, *division(labels, c, x))

    def pairing(self, labels: Iterable[Any], a: Iterable[Any]) -> dict[Any, Any]:
        """An array as a dict by label."""
        return dict(zip(labels, a, strict=True))

    def depairing(self, labels: Iterable[Any], d: Any) -> np.ndarray:
        """A dict by label as an array."""
        return np.array(values_in_order(labels, d))

    def _detected_labels(self) -> Any:
        if not self._has_detected and len(getattr(self, "nodelabel", ())) == 0:
            raise InputError("Nothing has been detected yet. Call detect(G) first.")
        return self.nodelabel


class Detector(CPAlgorithm):
    """A detector that hands the work to one of this package's methods."""

    _coreness_type: type = int
    _finds_several = False
    _seeds_taken = 0
    rng: Seed = 0  # for a script's subclass whose __init__ does not call ours

    def __init__(self, num_runs: int | None = None, rng: Seed = 0) -> None:
        super().__init__()
        self.rng = rng
        if num_runs is not None:
            self.num_runs = check_integer("num_runs", num_runs, low=1, high=MAX_COUNT)

    @abc.abstractmethod
    def _run(self, graph: Graph) -> Result:
        """The result of the method."""

    @abc.abstractmethod
    def _qualities(self, graph: Graph, c: np.ndarray, x: np.ndarray) -> Any:
        """The score of each pair in a graph that has edges."""

    def _next_seed(self) -> int:
        """Another at each call, so that a loop shows the spread and a script still repeats."""
        seed, taken = resolve_seed(self.rng), self._seeds_taken
        self._seeds_taken += 1
        return resolve_seed([seed, taken]) if taken else seed

    def detect(self, G: GraphLike) -> None:
        graph = read_network(G, weighted=self._uses_weights)
        pair, coreness = np.zeros(graph.n_nodes, dtype=int), np.zeros(graph.n_nodes)
        if _has_edges(graph):
            nodes = self._run(graph).nodes
            coreness = nodes["core" if self._coreness_type is int else "coreness"].to_numpy()
            pair = nodes["group"].to_numpy(dtype=int, copy=True) if self._finds_several else pair
        elif self._finds_several:
            pair = np.arange(graph.n_nodes)
        self.nodelabel = labels_of(graph).tolist()
        self.c_, self.x_ = pair, coreness.astype(self._coreness_type)
        self.qs_ = self._score(graph, self.c_, self.x_)
        self.Q_ = float(np.sum(self.qs_))
        self._graph, self._has_detected = graph, True

    def _score(self, A: GraphLike, c: np.ndarray, x: np.ndarray) -> Any:
        graph = read_network(A, weighted=self._uses_weights)
        if _has_edges(graph):
            return self._qualities(graph, c, x)
        return [0.0] * len(np.bincount(c))


def division(labels: Any, c: Any, x: Any) -> tuple[np.ndarray, np.ndarray]:
    """The pair ids and the coreness of a script as arrays in the order of ``labels``."""
    pair, coreness = np.array(values_in_order(labels, c)), np.array(values_in_order(labels, x))
    numeric = pair.dtype.kind in "iuf" and coreness.dtype.kind in "biuf"
    if not numeric or not np.isfinite(coreness).all() or not np.isin(pair, range(len(pair))).all():
        raise InputError(
            "Every node needs a number as its coreness, and a pair id from 0 to the number of "
            "nodes less one. The dicts from qstest hold None; pass those from the getters."
        )
    return pair.astype(int), coreness


def _has_edges(graph: Graph) -> bool:
    return graph.n_edges > loop_count(graph)
