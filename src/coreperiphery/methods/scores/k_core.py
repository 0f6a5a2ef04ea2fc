"""Core numbers and onion layers as a method."""

from __future__ import annotations

from typing import Literal, Unpack

import numpy as np

from coreperiphery.algorithms.peeling import peel, peel_weights
from coreperiphery.graph.directions import transposed
from coreperiphery.graph.views import Csr
from coreperiphery.methods.wrapper import Common, Run, method
from coreperiphery.result import Result


@method
def k_core(
    run: Run,
    *,
    direction: Literal["ignore", "sum", "in", "out"] = "ignore",
    fraction: float | None = None,
    **common: Unpack[Common],
) -> Result:
    """Each node's core number and onion layer.

    The k-core is the largest subgraph in which every node has at least k neighbours, and a
    node's core number is the largest k whose k-core holds it. Its onion layer is the round in
    which it goes when the nodes of lowest degree are peeled off again and again.

    Parameters
    ----------
    direction
        Which links count: "ignore" for neighbours either way, "in" or "out" for those arcs
        alone, and "sum" for both, so that a mutual pair counts twice.
    weighted
        Whether to count the links' weight instead of their number, which gives s-cores.
    fraction
        The share of the nodes to put in the core; by default the likeliest two-block cut.
        Nodes of one core number are ranked by degree, so the cut can fall inside a shell.

    Returns
    -------
    Result
        ``coreness`` is the core number, and ``onion_layer`` counts from 1, the outermost.
        ``stats`` has the highest of each: ``degeneracy`` and ``onion_layers``.

    Examples
    --------
    >>> import networkx as nx
    >>> import coreperiphery as cp
    >>> cp.k_core(nx.karate_club_graph()).stats
    {'degeneracy': 4, 'onion_layers': 7}

    References
    ----------
    Seidman (1983). Network structure and minimum degree. Social Networks 5.

    Hébert-Dufresne, Grochow and Allard (2016). Multi-scale structure and topological anomaly
    detection via a new network statistic: the onion decomposition. Scientific Reports 6.

    Batagelj and Zaveršnik (2011). Fast algorithms for determining (generalized) core groups in
    social networks. Advances in Data Analysis and Classification 5.

    Eidsaa and Almaas (2013). s-core network decomposition. Physical Review E 88.
    """
    csr = run.view(direction)
    csr = transposed(csr) if direction == "out" else csr
    if run.weighted and run.graph.weighted:
        core_number, layer = peel_weights(csr)
    else:
        core_number, layer = peel(_mutual_pairs_twice(csr) if direction == "sum" else csr)
    coreness = core_number.astype(np.float64)
    return run.result(
        {
            "coreness": coreness,
            "core": run.cut(coreness, fraction),
            "onion_layer": layer,
        },
        {"degeneracy": core_number.max(), "onion_layers": layer.max()},
    )


def _mutual_pairs_twice(summed: Csr) -> Csr:
    repeats = summed.weights.astype(np.int64)
    indptr = np.append(0, np.cumsum(repeats))[summed.indptr].astype(np.int32)
    return Csr(indptr, np.repeat(summed.indices, repeats), np.ones(indptr[-1]))
