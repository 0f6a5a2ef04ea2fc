"""The bow-tie decomposition of a directed graph."""

from __future__ import annotations

from typing import Unpack

import numpy as np
import pandas as pd
import scipy.sparse as sp

from coreperiphery._runtime import Notes
from coreperiphery.blockmodel.directed.arcs import require_direction
from coreperiphery.graph.views import directed_view
from coreperiphery.methods.wrapper import Common, Run, method
from coreperiphery.result import Result

_ROLES = ("core", "in", "out", "tubes", "in_tendrils", "out_tendrils", "other")
_CORENESS = np.array([1.0, 0.5, 0.5, 0.0, 0.0, 0.0, 0.0])


@method
def bow_tie(run: Run, **common: Unpack[Common]) -> Result:
    """The largest strongly connected component, and how every other node hangs on to it.

    That component is the ``core``. Nodes with a path to it are ``in``, and those with a path from
    it are ``out``. Of the rest, ``tubes`` are reached from ``in`` and reach ``out``,
    ``in_tendrils`` are only reached from ``in``, ``out_tendrils`` only reach ``out``, and the
    remainder is ``other``. This is about reachability alone: the core need not be dense.

    Parameters
    ----------
    graph
        A directed graph, a path, or anything that :func:`as_graph` takes.

    Returns
    -------
    Result
        ``nodes`` has ``role``, ``core`` and ``coreness``: 1 in the core, 0.5 for ``in`` and
        ``out``, and 0 elsewhere. ``stats`` has ``core_nodes`` and ``strong_components``, and
        ``tables["roles"]`` has each ``role`` with its ``size`` and ``core``.

    Examples
    --------
    >>> import networkx as nx
    >>> import coreperiphery as cp
    >>> network = nx.DiGraph([("a", "b"), ("b", "c"), ("c", "b"), ("c", "d"), ("a", "e")])
    >>> cp.bow_tie(network).nodes["role"].to_dict()
    {'a': 'in', 'b': 'core', 'c': 'core', 'd': 'out', 'e': 'in_tendrils'}

    References
    ----------
    Broder et al. (2000). Graph structure in the Web.
    """
    from scipy.sparse.csgraph import connected_components

    require_direction(run.graph, "bow_tie")
    forward = directed_view(run.graph, run.notes, loops=False).matrix()
    backward = forward.T.tocsr()
    count, components = connected_components(forward, connection="strong")
    core = _largest(components, np.diff(forward.indptr) + np.diff(backward.indptr), run.notes)
    upstream, downstream = _reached(backward, core), _reached(forward, core)
    from_in, to_out = _reached(forward, upstream), _reached(backward, downstream)
    sets = [core, upstream, downstream, from_in & to_out, from_in, to_out]
    labels = np.select(sets, range(len(sets)), default=len(sets))
    sizes = np.bincount(labels, minlength=len(_ROLES))
    return run.result(
        {
            "coreness": _CORENESS[labels],
            "core": core,
            "role": pd.Categorical.from_codes(labels, _ROLES, ordered=True),
        },
        {"core_nodes": sizes[0], "strong_components": count},
        {"roles": pd.DataFrame({"role": _ROLES, "size": sizes, "core": _CORENESS == 1})},
    )


def _largest(components: np.ndarray, degrees: np.ndarray, notes: Notes) -> np.ndarray:
    """The nodes of the largest component; among equals, that of the best-connected node."""
    sizes = np.bincount(components)
    largest = sizes == sizes.max()
    if sizes.max() == 1:
        notes.warn(
            "The graph has no cycle, so it has no bow-tie. The node with the most arcs stands in "
            "for the core."
        )
    elif largest.sum() > 1:
        notes.warn(
            f"{largest.sum():,} strongly connected components share the largest size, "
            f"{sizes.max():,} nodes. The core is the one that holds the node with the most arcs."
        )
    return components == components[np.where(largest[components], degrees, -1).argmax()]


def _reached(matrix: sp.csr_array, sources: np.ndarray) -> np.ndarray:
    """Whether each node is one of ``sources`` or has a path from one."""
    from scipy.sparse.csgraph import breadth_first_order

    # One more node, with an arc to every source, lets a single search do.
    n = matrix.shape[0]
    indices = np.concatenate((matrix.indices, np.flatnonzero(sources)), dtype=np.int32)
    indptr = np.append(matrix.indptr, np.int32(len(indices)))
    extended = sp.csr_array((np.ones(len(indices)), indices, indptr), shape=(n + 1, n + 1))
    reached = np.zeros(n + 1, dtype=bool)
    reached[breadth_first_order(extended, n, return_predecessors=False)] = True
    return reached[:n]
