"""Lip's exact solution of the discrete model."""

from __future__ import annotations

from typing import Unpack

import numpy as np

from coreperiphery._runtime import counted
from coreperiphery.algorithms.sweep import descending_order
from coreperiphery.graph.views import Csr
from coreperiphery.methods.wrapper import Common, Run, method
from coreperiphery.result import Result


@method
def lip(run: Run, **common: Unpack[Common]) -> Result:
    """The split with the fewest edges missing from the core and present in the periphery.

    That count depends on the degrees alone: the node with the j-th highest degree lowers it
    exactly if its degree is at least j. Of the best cores, a smallest is returned.

    Returns
    -------
    Result
        ``coreness`` is 1 or 0. ``stats["objective"]`` is the count; smaller is better.

    Examples
    --------
    >>> import networkx as nx
    >>> import coreperiphery as cp
    >>> cp.lip(nx.karate_club_graph()).stats["objective"]
    23

    References
    ----------
    Lip (2011). A fast algorithm for the discrete core/periphery bipartitioning problem.
    """
    csr = run.undirected()
    degrees = csr.degrees()
    order = descending_order(degrees)
    size = np.count_nonzero(degrees[order] > np.arange(run.graph.n_nodes))
    core = np.zeros(run.graph.n_nodes, dtype=bool)
    core[order[:size]] = True
    lowest = degrees[order[size - 1]]
    if left_out := int(np.count_nonzero(degrees[~core] == lowest)):
        run.notes.append(
            f"The core is not unique: {counted(left_out, 'periphery node')} of degree {lowest} "
            "could take the place of a core node of that degree."
        )
    return run.result(
        {"coreness": core.astype(np.float64), "core": core}, {"objective": mismatches(csr, core)}
    )


def mismatches(csr: Csr, core: np.ndarray) -> int:
    """The edges missing from the core, plus those present in the periphery."""
    size = int(core.sum())
    return len(csr.indices) // 2 + size * (size - 1) // 2 - int(csr.degrees()[core].sum())
