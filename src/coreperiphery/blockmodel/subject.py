"""The graph to describe, with the likelihood that prices it."""

from __future__ import annotations

import functools

import numpy as np

from coreperiphery.algorithms.blocks import Edges
from coreperiphery.blockmodel.likelihood import BERNOULLI, NORMAL_SCORES, Likelihood, label_nats
from coreperiphery.graph.internal import matrix_of
from coreperiphery.graph.model import Graph
from coreperiphery.graph.views import Csr, undirected_view


class Subject:
    """A graph without loops and isolated nodes, as a symmetric ``csr``.

    ``values`` has a row for each entry, with what the likelihood needs; its first column is the
    mass, the weights of ``csr``. Where direction counts, ``arcs`` is the directed graph, and a pair
    of nodes has two ``places`` for an arc. ``modes`` is 0 or 1 for each node of two-mode data.
    """

    def __init__(
        self,
        csr: Csr,
        arcs: Graph | None = None,
        likelihood: Likelihood = BERNOULLI,
        values: np.ndarray | None = None,
        modes: np.ndarray | None = None,
    ) -> None:
        self.csr, self.arcs, self.likelihood = csr, arcs, likelihood
        self.values = csr.weights[:, None] if values is None else values
        self.n_nodes, self.places = csr.n_nodes, 1 if arcs is None else 2
        self.modes = np.zeros(self.n_nodes, np.int64) if modes is None else modes
        self.mode_sizes = np.bincount(self.modes).astype(np.float64)
        self.n_modes = len(self.mode_sizes)
        self.n_pairs = self.places * self.n_nodes * (self.n_nodes - 1) / 2
        if self.n_modes == 2:
            self.n_pairs = float(self.mode_sizes.prod())
        self.degrees = csr.strengths()
        rows = csr.rows()
        once = rows < csr.indices
        # As the platform's own integers, which NumPy would otherwise convert at every lookup.
        first, second = rows[once].astype(np.intp), csr.indices[once].astype(np.intp)
        self.edges: Edges = first, second, self.values[once]
        self.totals = self.edges[2].sum(axis=0)
        self.random_length = self.length(
            self.totals[None], np.array([self.n_pairs]), self.mode_sizes[None]
        )

    @classmethod
    def of(cls, graph: Graph, modes: np.ndarray | None = None) -> Subject:
        """The edges of an unweighted graph. A pair's mass is its number of arcs."""
        matrix = matrix_of(graph)
        if graph.directed:
            return cls(Csr.of(matrix + matrix.T), graph)
        return cls(Csr.of(matrix), modes=modes)

    @property
    def n_edges(self) -> float:
        return float(len(self.edges[0]) if self.arcs is None else self.arcs.n_edges)

    @functools.cached_property
    def without_direction(self) -> Subject:
        """The bare undirected edges."""
        return self if self.arcs is None else Subject(undirected_view(self.arcs, []))

    @functools.cached_property
    def affinity(self) -> Csr:
        """The graph in which to look for communities: by squared ranks, strong ties lead."""
        if self.likelihood is BERNOULLI:
            return self.csr
        power = 2 if self.likelihood is NORMAL_SCORES else 1
        return self.csr.where(self.csr.weights > 0, self.csr.weights**power)

    def length(self, sums: np.ndarray, pairs: np.ndarray, sizes: np.ndarray) -> float:
        """Nats for the data given the classes' counts, and for the labels given the blocks'."""
        return self.likelihood.length(sums, pairs) + self.label_length(sizes)

    def label_length(self, sizes: np.ndarray) -> float:
        by_mode = sizes.reshape(len(sizes), self.n_modes, -1).swapaxes(0, 1)
        return sum(map(label_nats, by_mode))
