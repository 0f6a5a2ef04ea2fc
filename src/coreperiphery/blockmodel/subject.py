"""The graph to describe, with the likelihood that prices it."""

from __future__ import annotations

import functools

import numpy as np

from coreperiphery.algorithms.blocks import Edges
from coreperiphery.blockmodel.likelihood import BERNOULLI, Likelihood, label_nats
from coreperiphery.graph.internal import matrix_of
from coreperiphery.graph.model import Graph
from coreperiphery.graph.views import Csr, undirected_view


class Subject:
    """A graph without loops and isolated nodes, as a symmetric ``csr``.

    ``values`` has a row for each entry, with what the likelihood needs; its first column is the
    mass, the weights of ``csr``. Where direction counts, ``arcs`` is the directed graph, and a pair
    of nodes has two ``places`` for an arc.
    """

    def __init__(
        self,
        csr: Csr,
        arcs: Graph | None = None,
        likelihood: Likelihood = BERNOULLI,
        values: np.ndarray | None = None,
    ) -> None:
        self.csr, self.arcs, self.likelihood = csr, arcs, likelihood
        self.values = csr.weights[:, None] if values is None else values
        self.n_nodes, self.places = csr.n_nodes, 1 if arcs is None else 2
        self.n_pairs = self.places * self.n_nodes * (self.n_nodes - 1) / 2
        self.degrees = csr.strengths()
        rows = csr.rows()
        once = rows < csr.indices
        # As the platform's own integers, which NumPy would otherwise convert at every lookup.
        first, second = rows[once].astype(np.intp), csr.indices[once].astype(np.intp)
        self.edges: Edges = first, second, self.values[once]
        self.totals = self.edges[2].sum(axis=0)
        self.random_length = self.length(
            self.totals[None], np.array([self.n_pairs]), np.array([float(self.n_nodes)])
        )

    @classmethod
    def of(cls, graph: Graph) -> Subject:
        """The edges of an unweighted graph. A pair's mass is its number of arcs."""
        matrix = matrix_of(graph)
        return cls(Csr.of(matrix + matrix.T), graph) if graph.directed else cls(Csr.of(matrix))

    @property
    def n_edges(self) -> float:
        return float(len(self.edges[0]) if self.arcs is None else self.arcs.n_edges)

    @functools.cached_property
    def without_direction(self) -> Subject:
        """The bare undirected edges."""
        return self if self.arcs is None else Subject(undirected_view(self.arcs, []))

    def length(self, sums: np.ndarray, pairs: np.ndarray, sizes: np.ndarray) -> float:
        """Nats for the data given the classes' counts, and for the labels given the blocks'."""
        return float(self.likelihood.length(sums, pairs) + label_nats(sizes) + np.log(sizes.sum()))
