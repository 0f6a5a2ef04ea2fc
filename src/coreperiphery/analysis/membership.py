"""The winning description as columns of the node table, and as a table of its groups."""

from __future__ import annotations

from typing import Any

import numpy as np
import pandas as pd

from coreperiphery.algorithms.leiden import numbered_by_size
from coreperiphery.analysis.skeleton import Skeleton
from coreperiphery.blockmodel.directed.designs import DESIGNS
from coreperiphery.blockmodel.directed.search import role_probabilities
from coreperiphery.blockmodel.fit import BlockFit
from coreperiphery.blockmodel.structure import COMMUNITIES, LAYERED

SET_ASIDE = -1  # the group of a node that is not in the skeleton


def membership(skeleton: Skeleton, fit: BlockFit, n_nodes: int) -> dict[str, Any]:
    """``core``, ``coreness`` and ``group`` for all nodes, and ``role`` for a directed design."""
    design = DESIGNS.get(fit.structure.design or "")
    if design:
        core, groups = design.core[fit.levels], fit.levels
        coreness = role_probabilities(skeleton.graph, fit)[:, design.core].sum(axis=1)
    else:
        core, coreness, groups = _undirected(fit)
    columns: dict[str, Any] = {
        "core": np.zeros(n_nodes, dtype=bool),
        "coreness": np.zeros(n_nodes),
        "group": np.full(n_nodes, SET_ASIDE, dtype=np.int64),
    }
    for column, values in zip(columns.values(), (core, coreness, groups), strict=True):
        column[skeleton.positions] = values
    if design:
        columns["role"] = design.column(columns["group"])
    return columns


def _undirected(fit: BlockFit) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Coreness is the expected level, from 1 innermost to 0 outermost, given all other nodes."""
    occupied = fit.sizes > 0
    depth = np.cumsum(occupied, axis=1) - 1  # the levels, numbered without the empty ones
    outermost = depth[:, -1:]
    worth = np.where(outermost > 0, 1 - depth / np.maximum(outermost, 1), 0.0)

    coreness = (fit.level_probabilities() * worth[fit.groups]).sum(axis=1)

    groups = depth[0, fit.levels] if fit.structure is LAYERED else numbered_by_size(fit.groups)
    return worth[fit.groups, fit.levels] == 1, coreness, groups


def group_table(skeleton: Skeleton, columns: dict[str, Any]) -> pd.DataFrame:
    """Each group's size, core size and density."""
    groups, core = (columns[name][skeleton.positions] for name in ("group", "core"))
    subject, sizes = skeleton.subject, np.bincount(groups)
    edges = BlockFit.of(subject, COMMUNITIES, groups).sums.ravel()
    pairs = subject.places * sizes * (sizes - 1.0) / 2
    table = pd.DataFrame(
        {
            "group": np.arange(len(sizes)),
            "size": sizes,
            "core_size": np.bincount(groups[core], minlength=len(sizes)),
            "edges": edges.astype(np.int64),
            "density": edges / np.where(pairs > 0, pairs, np.nan),
        }
    )
    if "role" in columns:
        table.insert(1, "role", list(columns["role"].categories[: len(sizes)]))
    return table
