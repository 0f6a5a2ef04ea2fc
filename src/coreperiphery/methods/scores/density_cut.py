"""The rule by which Cucuringu, Rombach, Lee and Porter cut a ranking."""

from __future__ import annotations

from typing import Any

import numpy as np

from coreperiphery.algorithms.sweep import Blocks, block_edges, block_pairs, descending_order, sweep
from coreperiphery.errors import InputError, check_number
from coreperiphery.graph.model import Graph
from coreperiphery.graph.views import Csr, undirected_view
from coreperiphery.methods.common import cut_scores


def check_cut(fraction: float | None, beta: float | None) -> float | None:
    """``beta``, which chooses the cut as ``fraction`` does, so that only one may be given."""
    if fraction is not None and beta is not None:
        raise InputError("fraction and beta each choose the size of the core. Give only one.")
    return None if beta is None else check_number("beta", beta, low=0, high=0.5)


def cut(graph: Graph, scores: np.ndarray, fraction: float | None, beta: float | None) -> np.ndarray:
    """The usual cut, or the one of highest contrast with a share ``beta`` on either side."""
    if beta is None:
        return cut_scores(graph, scores, fraction)
    csr, n = undirected_view(graph, []), graph.n_nodes
    order = descending_order(scores, csr.degrees())
    least = min(max(round(beta * n), 2), n // 2)  # one node has no density
    contrast = _contrast(sweep(csr, order), block_pairs(n, np.arange(n + 1)))
    core = np.zeros(n, dtype=bool)
    core[order[: least + np.argmax(contrast[least : n - least + 1])]] = True
    return core


def density_contrast(csr: Csr, core: np.ndarray) -> float:
    """The densities inside the core and between the blocks, less that inside the periphery."""
    return float(_contrast(block_edges(csr, core), block_pairs(csr.n_nodes, core.sum())))


def _contrast(edges: Blocks, pairs: Blocks) -> Any:
    core, between, periphery = map(np.divide, edges, np.maximum(pairs, 1))
    return core + between - periphery
