"""The directed designs as descriptions of a graph."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from scipy.special import softmax

from coreperiphery.blockmodel.directed.arcs import arcs_of
from coreperiphery.blockmodel.directed.designs import DESIGNS
from coreperiphery.blockmodel.directed.moves import hill_climb
from coreperiphery.blockmodel.directed.roles import block_counts
from coreperiphery.blockmodel.fit import description_length
from coreperiphery.graph.internal import matrix_of
from coreperiphery.graph.model import Graph

_MAX_SWEEPS = 50


class DesignFit(NamedTuple):
    """Roles for the nodes of a skeleton. Counts are for the dense blocks, then the others."""

    design: str
    roles: np.ndarray
    arcs: np.ndarray
    pairs: np.ndarray
    length: float

    @property
    def structure(self) -> str:
        return "directed"

    @property
    def n_groups(self) -> int:
        return int(np.count_nonzero(np.bincount(self.roles)))


def fit_designs(graph: Graph, starts: int, rng: np.random.Generator) -> list[DesignFit]:
    """For each design the best roles that hill climbing finds, if they have its shape."""
    arcs, fits = arcs_of(graph, []), []
    for name, design in DESIGNS.items():
        climbs = (hill_climb(arcs, design, rng, _MAX_SWEEPS) for _ in range(starts))
        best = max(climbs, key=lambda optimum: optimum.fit.merit)
        fits += scored_roles(graph, name, best.labels)
    return fits


def scored_roles(graph: Graph, design: str, roles: np.ndarray) -> list[DesignFit]:
    """The description by the given roles, over the ordered pairs of two different nodes.

    There is none unless the design's dense blocks are the denser ones.
    """
    matrix, n = DESIGNS[design].matrix.astype(np.float64), graph.n_nodes
    sizes = np.bincount(roles, minlength=len(matrix))
    dense_arcs = np.vdot(block_counts(arcs_of(graph, []), roles, len(matrix))[0], matrix)
    dense_pairs = sizes @ matrix @ sizes - sizes @ np.diag(matrix)
    arcs = np.array([dense_arcs, graph.n_edges - dense_arcs])
    pairs = np.array([dense_pairs, n * (n - 1) - dense_pairs])
    if not pairs.all() or arcs[0] * pairs[1] <= arcs[1] * pairs[0]:
        return []
    return [DesignFit(design, roles, arcs, pairs, description_length(arcs, pairs, sizes))]


def core_probabilities(graph: Graph, fit: DesignFit) -> np.ndarray:
    """Each node's probability of a core role, given the roles of all the others."""
    design = DESIGNS[fit.design]
    matrix, own = design.matrix.astype(np.float64), np.eye(len(design.matrix))[fit.roles]
    dense, sparse = (fit.arcs + 0.5) / (fit.pairs + 1)
    per_pair = np.log1p(-dense) - np.log1p(-sparse)
    dense_arcs = (matrix_of(graph) @ own) @ matrix.T + (matrix_of(graph).T @ own) @ matrix
    dense_pairs = (own.sum(axis=0) - own) @ (matrix + matrix.T)
    scores = (np.log(dense / sparse) - per_pair) * dense_arcs + per_pair * dense_pairs
    return softmax(scores, axis=1)[:, design.core].sum(axis=1)
