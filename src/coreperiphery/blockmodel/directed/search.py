"""The directed designs as descriptions of a graph."""

from __future__ import annotations

import numpy as np
from scipy.special import softmax

from coreperiphery.blockmodel.directed.arcs import arcs_of
from coreperiphery.blockmodel.directed.designs import DESIGNS
from coreperiphery.blockmodel.directed.moves import hill_climb
from coreperiphery.blockmodel.fit import BlockFit
from coreperiphery.blockmodel.structure import DIRECTED
from coreperiphery.blockmodel.subject import Subject
from coreperiphery.graph.internal import matrix_of
from coreperiphery.graph.model import Graph

_MAX_SWEEPS = 50


def fit_designs(subject: Subject, starts: int, rng: np.random.Generator) -> list[BlockFit]:
    """For each design the best roles that hill climbing finds, if they have its shape."""
    if subject.arcs is None or not starts:
        return []
    arcs, fits = arcs_of(subject.arcs, []), []
    for name, design in DESIGNS.items():
        climbs = (hill_climb(arcs, design, rng, _MAX_SWEEPS) for _ in range(starts))
        best = max(climbs, key=lambda optimum: optimum.fit.merit)
        fits.append(BlockFit.of(subject, DIRECTED[name], levels=best.labels))
    return [fit for fit in fits if fit.has_shape()]


def role_probabilities(graph: Graph, fit: BlockFit) -> np.ndarray:
    """Each node's probability of each role, given the roles of all the others."""
    matrix, arcs = 1.0 - fit.structure.classes, matrix_of(graph)
    own = np.eye(len(matrix))[fit.levels]
    dense, sparse = (fit.sums.ravel() + 0.5) / (fit.pairs.ravel() + 1)
    per_pair = np.log1p(-dense) - np.log1p(-sparse)
    dense_arcs = (arcs @ own) @ matrix.T + (arcs.T @ own) @ matrix
    dense_pairs = (own.sum(axis=0) - own) @ (matrix + matrix.T)
    return softmax((np.log(dense / sparse) - per_pair) * dense_arcs + per_pair * dense_pairs, 1)
