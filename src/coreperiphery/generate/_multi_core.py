"""Two communities with a core each, of which one may be denser (Mukherjee and Zhang, 2024)."""

from __future__ import annotations

import numpy as np
import pandas as pd

from coreperiphery._runtime import Seed, resolve_seed
from coreperiphery.errors import InputError, check_integer, check_number
from coreperiphery.generate._undirected import _equal_sizes
from coreperiphery.generate.sampling import sample_blocks
from coreperiphery.graph.build import graph_from_pairs
from coreperiphery.graph.internal import replaced
from coreperiphery.graph.model import Graph
from coreperiphery.vectors.knn import knn_graph

# The blocks are the core and the periphery of group 0, then the periphery and the core of group 1.
_CORE = np.array([True, False, False, True])
_GROUP = np.array([0, 0, 1, 1])
_CORE_VARIANCE, _PERIPHERY_VARIANCE, _CENTER_OFFSET = 0.1, 0.3, 0.3


def multi_core(
    n_nodes: int = 4000, *, imbalance: float = 0.05, out_degree: float = 20.0, rng: Seed = 0
) -> Graph:
    """A directed block model of two communities, each half core. The truth is ``group``, ``core``.

    Arcs flow into the cores, and between the communities mostly through the peripheries.

    Parameters
    ----------
    n_nodes
        The number of nodes.
    imbalance
        How much more the core of group 0 attracts than that of group 1, from 0 to 0.2. It is the
        paper's γ.
    out_degree
        The expected number of arcs that leave a node.
    rng
        The seed.

    Examples
    --------
    >>> import coreperiphery as cp
    >>> cp.generate.multi_core(400).nodes.groupby(["group", "core"]).size().tolist()
    [100, 100, 100, 100]
    """
    sizes = _equal_sizes(n_nodes, 4)
    per_arc = _destinations(check_number("imbalance", imbalance, low=0, high=0.2)) / sizes
    probabilities = check_number("out_degree", out_degree, low=0) * per_arc
    if probabilities.max() > 1:
        raise InputError(
            f"With {n_nodes:,} nodes the out-degree can be at most {1 / per_arc.max():.3g}, not "
            f"{out_degree:g}. Ask for more nodes or a lower out-degree."
        )
    generator = np.random.default_rng(resolve_seed(rng))
    sources, targets, blocks = sample_blocks(sizes, probabilities, generator, directed=True)
    return graph_from_pairs(len(blocks), sources, targets, directed=True, nodes=_truth(blocks))


def concentric_gaussians(
    n_nodes: int = 8000,
    *,
    spread: float = 1.5,
    dimensions: int = 20,
    out_degree: int = 20,
    rng: Seed = 0,
) -> Graph:
    """The nearest-neighbour graph of two overlapping clouds. The truth is ``group`` and ``core``.

    Each cloud is a narrow Gaussian, its core, inside a wide one with as many points. In group 0
    their variances per coordinate are 0.1 and 0.3. The centres differ by 0.3 in every coordinate.

    Parameters
    ----------
    n_nodes
        The number of points.
    spread
        The variances of group 1 over those of group 0. It is the paper's γ, there from 1 to 3.
    dimensions
        The number of coordinates.
    out_degree
        The number of nearest neighbours that each point has arcs to.
    rng
        The seed.

    Examples
    --------
    >>> import coreperiphery as cp
    >>> cp.generate.concentric_gaussians(400)
    <Graph: 400 nodes, 8,000 edges, directed>
    """
    sizes = _equal_sizes(n_nodes, 4)
    spread = check_number("spread", spread, above=0)
    dimensions = check_integer("dimensions", dimensions, low=1)
    out_degree = check_integer("out_degree", out_degree, low=1, high=n_nodes - 1)
    generator = np.random.default_rng(resolve_seed(rng))
    blocks = generator.permutation(np.repeat(np.arange(4), sizes))
    variances = np.where(_CORE, _CORE_VARIANCE, _PERIPHERY_VARIANCE) * spread**_GROUP
    points = generator.standard_normal((n_nodes, dimensions)) * np.sqrt(variances)[blocks, None]
    points += _CENTER_OFFSET * _GROUP[blocks, None]
    graph = knn_graph(points, out_degree, search="exact")
    return replaced(graph, nodes=_truth(blocks).join(graph.nodes))


def _destinations(imbalance: float) -> np.ndarray:
    """The share of each block's arcs that end in each block."""

    def from_core(leaving: float) -> list[float]:
        return [1 - leaving, 3 * leaving / 8, 3 * leaving / 8, leaving / 4]

    def from_periphery(to_own_core: float) -> list[float]:
        return [to_own_core, *[(1 - to_own_core) / 3] * 3]

    return np.array(
        [
            from_core(0.2 - imbalance),
            from_periphery(0.4 + imbalance),
            from_periphery(0.4)[::-1],
            from_core(0.2 + imbalance)[::-1],
        ]
    )


def _truth(blocks: np.ndarray) -> pd.DataFrame:
    return pd.DataFrame({"core": _CORE[blocks], "group": _GROUP[blocks]})
