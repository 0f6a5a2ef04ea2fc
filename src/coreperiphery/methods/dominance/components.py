"""What hangs on the core: each node's anchor, and the peripheral components."""

from __future__ import annotations

import numpy as np

from coreperiphery._runtime import jit
from coreperiphery.methods.dominance.collapse import Rows


def anchors(dominator: np.ndarray) -> np.ndarray:
    """Where each node's chain of dominators ends, found by doubling the steps."""
    anchor = np.where(dominator < 0, np.arange(len(dominator)), dominator)
    moving = np.flatnonzero(dominator[anchor] >= 0)
    while len(moving):
        anchor[moving] = further = anchor[anchor[moving]]
        moving = moving[dominator[further] >= 0]
    return anchor


def components(rows: Rows, inside: np.ndarray) -> np.ndarray:
    """The components of the graph on ``inside``, numbered by first node; -1 for the other nodes.

    SciPy would need a copy of that subgraph, which is most of the graph.
    """
    component = np.where(inside, np.int32(-2), np.int32(-1))
    _label(*rows, component, np.empty(len(inside), dtype=np.int32))
    return component.astype(np.int64)


def member_components(rows: Rows, inside: np.ndarray, is_group: np.ndarray) -> np.ndarray:
    """:func:`components` of a relation, whose members are joined by any group that they share."""
    members = inside & ~is_group
    component = np.full(len(inside), -1)
    _, component[members] = np.unique(
        components(rows, members | is_group)[members], return_inverse=True
    )
    return component


@jit
def _label(
    indptr: np.ndarray, indices: np.ndarray, component: np.ndarray, stack: np.ndarray
) -> None:
    """Give a number to every node whose ``component`` is -2."""
    count = 0
    for seed in range(len(component)):
        if component[seed] != -2:
            continue
        component[seed], stack[0], height = count, seed, 1
        while height:
            height -= 1
            node = stack[height]
            for entry in range(indptr[node], indptr[node + 1]):
                neighbor = indices[entry]
                if component[neighbor] == -2:
                    component[neighbor], stack[height] = count, neighbor
                    height += 1
        count += 1
