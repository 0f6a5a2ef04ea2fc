"""Communities with a core each, of which one may be denser (Mukherjee and Zhang, 2024)."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from coreperiphery._hints import suggests_options
from coreperiphery._runtime import Seed, resolve_seed
from coreperiphery.errors import InputError, check_integer, check_number
from coreperiphery.generate._undirected import _equal_sizes
from coreperiphery.generate.sampling import sample_blocks
from coreperiphery.graph.build import graph_from_pairs
from coreperiphery.graph.internal import replaced
from coreperiphery.graph.model import Graph
from coreperiphery.vectors.knn import knn_graph

# Block 2g is the core of group g, and block 2g + 1 its periphery. The paper's two models are drawn
# in this order, in which group 1 mirrors group 0.
_MIRRORED = np.array([0, 1, 3, 2])
_IMBALANCE = 0.05
_CORE_VARIANCE, _PERIPHERY_VARIANCE, _CENTER_OFFSET = 0.1, 0.3, 0.3


@suggests_options
def multi_core(
    n_nodes: int = 4000,
    *,
    imbalance: float = _IMBALANCE,
    block_matrix: ArrayLike | str | None = None,
    proportions: Sequence[float] | None = None,
    out_degree: float = 20.0,
    rng: Seed = 0,
) -> Graph:
    """A directed block model of communities with a core each. The truth is ``group``, ``core``.

    By default there are two, each half core. Arcs flow into the cores, and between the
    communities mostly through the peripheries.

    Parameters
    ----------
    n_nodes
        The number of nodes.
    imbalance
        How much more the core of group 0 attracts than that of group 1, from 0 to 0.2. It is the
        paper's γ.
    block_matrix
        In place of imbalance, the share of each block's arcs that end in each block; a row sums
        to 1. The blocks are the core and the periphery of group 0, then those of group 1, and so
        on. As text, one community is 0.9,0.1/0.6,0.4.
    proportions
        The relative sizes of the blocks, in that order; by default all equal.
    out_degree
        The expected number of arcs that leave a node.
    rng
        The seed.

    Examples
    --------
    >>> import coreperiphery as cp
    >>> cp.generate.multi_core(400).nodes.groupby(["group", "core"]).size().tolist()
    [100, 100, 100, 100]
    >>> shares = [[0.9, 0.1], [0.6, 0.4]]
    >>> one = cp.generate.multi_core(400, block_matrix=shares, proportions=[1, 3])
    >>> int(one.nodes["core"].sum())
    100
    """
    if block_matrix is None:
        shares = _destinations(check_number("imbalance", imbalance, low=0, high=0.2))
        order = _MIRRORED
    elif imbalance != _IMBALANCE:
        raise InputError("imbalance shapes the default block matrix. Give only one of the two.")
    else:
        shares = _checked_shares(block_matrix)
        order = np.arange(len(shares))
    sizes = _block_sizes(n_nodes, proportions, order)
    per_arc = shares / sizes
    probabilities = check_number("out_degree", out_degree, low=0) * per_arc
    if probabilities.max() > 1:
        raise InputError(
            f"With {n_nodes:,} nodes the out-degree can be at most {1 / per_arc.max():.3g}, not "
            f"{out_degree:g}. Ask for more nodes or a lower out-degree."
        )
    generator = np.random.default_rng(resolve_seed(rng))
    sources, targets, blocks = sample_blocks(sizes, probabilities, generator, directed=True)
    truth = _truth(order[blocks])
    return graph_from_pairs(len(blocks), sources, targets, directed=True, nodes=truth)


@suggests_options
def concentric_gaussians(
    n_nodes: int = 8000,
    *,
    spread: float = 1.5,
    proportions: Sequence[float] | None = None,
    dimensions: int = 20,
    out_degree: int = 20,
    rng: Seed = 0,
) -> Graph:
    """The nearest-neighbour graph of two overlapping clouds. The truth is ``group`` and ``core``.

    Each cloud is a narrow Gaussian, its core, inside a wide one. In group 0 their variances per
    coordinate are 0.1 and 0.3. The centres differ by 0.3 in every coordinate.

    Parameters
    ----------
    n_nodes
        The number of points.
    spread
        The variances of group 1 over those of group 0. It is the paper's γ, there from 1 to 3.
    proportions
        The relative sizes of the core and the periphery of group 0, and then of group 1; by
        default all equal.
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
    sizes = _block_sizes(n_nodes, proportions, _MIRRORED)
    spread = check_number("spread", spread, above=0)
    dimensions = check_integer("dimensions", dimensions, low=1)
    out_degree = check_integer("out_degree", out_degree, low=1, high=n_nodes - 1)
    generator = np.random.default_rng(resolve_seed(rng))
    truth = _truth(generator.permutation(np.repeat(_MIRRORED, sizes)))
    group = truth["group"].to_numpy()
    variances = np.where(truth["core"], _CORE_VARIANCE, _PERIPHERY_VARIANCE) * spread**group
    points = generator.standard_normal((n_nodes, dimensions)) * np.sqrt(variances)[:, None]
    points += _CENTER_OFFSET * group[:, None]
    graph = knn_graph(points, out_degree, search="exact")
    return replaced(graph, nodes=truth.join(graph.nodes))


def _block_sizes(
    n_nodes: int, proportions: Sequence[float] | None, order: np.ndarray
) -> np.ndarray:
    """The sizes of the blocks ``order``. Nodes that are left over go to the largest remainders."""
    equal = _equal_sizes(n_nodes, len(order))
    if proportions is None:
        return equal
    if np.ndim(proportions) != 1 or len(proportions) != len(order):
        raise InputError(
            f"proportions needs {len(order)} numbers, for the core and the periphery of each "
            f"community, not {proportions!r}."
        )
    parts = np.array([check_number("Each proportion", each, above=0) for each in proportions])
    due = n_nodes * (parts / parts.sum())[order]
    sizes = due.astype(np.int64)
    sizes[np.argsort(sizes - due, kind="stable")[: n_nodes - sizes.sum()]] += 1
    if not sizes.all():
        raise InputError(
            f"With {n_nodes:,} nodes these proportions leave a block empty. Ask for more nodes."
        )
    return sizes


def _checked_shares(given: ArrayLike | str) -> np.ndarray:
    rows = [row.split(",") for row in given.split("/")] if isinstance(given, str) else given
    try:
        shares = np.array(rows, dtype=np.float64)
    except (TypeError, ValueError):
        shares = np.empty(0)
    if shares.ndim != 2 or shares.shape[0] != shares.shape[1] or len(shares) % 2:
        raise InputError(
            "block_matrix must be a square of numbers with two rows for each community, its core "
            "and its periphery, such as 0.9,0.1/0.6,0.4."
        )
    for row, values in enumerate(shares):
        if not ((values >= 0).all() and abs(values.sum() - 1) <= 1e-6):
            raise InputError(
                f"Row {row} of block_matrix is {values.tolist()}. It shares out a block's arcs, so "
                "it must have no negative entry and sum to 1."
            )
    return shares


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
    return pd.DataFrame({"core": blocks % 2 == 0, "group": blocks // 2})
