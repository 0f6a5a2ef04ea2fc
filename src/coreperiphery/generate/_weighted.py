"""Weighted graphs with planted cores of strong edges, each with a periphery of weaker ones."""

from __future__ import annotations

import numpy as np
import pandas as pd

from coreperiphery._hints import suggests_options
from coreperiphery._runtime import Seed, resolve_seed
from coreperiphery.errors import InputError, check_integer, check_number
from coreperiphery.generate.sampling import sample_cells, triangle_pairs
from coreperiphery.graph.build import graph_from_pairs
from coreperiphery.graph.model import MAX_ENTRIES, Graph


@suggests_options
def weighted_groups(
    n_nodes: int = 1000,
    *,
    core_size: int = 15,
    periphery_size: int = 25,
    coupling: float = 0.1,
    noise: float = 2.2,
    rng: Seed = 0,
) -> Graph:
    """Groups of a strongly tied core and a more weakly tied periphery, in weak noise.

    Two nodes of a core are joined with probability 0.9 and a weight from 0.8 to 1, two of a
    periphery with probability 0.6 and a weight from 0.35 to 0.55. Edges between a core and its
    periphery weigh 0.2 to 0.4, and those of the noise 0.05 to 0.25. All weights are uniform.

    Parameters
    ----------
    n_nodes
        The number of nodes, a multiple of the size of a group (40 by default).
    core_size
        The number of nodes in each core.
    periphery_size
        The number of nodes in each periphery.
    coupling
        The probability of an edge between a core node and a node of its periphery.
    noise
        The number of random pairs to join, per node. Pairs that are joined already are skipped.
    rng
        The seed.

    Returns
    -------
    Graph
        The truth is in the columns ``group`` and ``core``; node ids are shuffled.

    Examples
    --------
    >>> import coreperiphery as cp
    >>> nodes = cp.generate.weighted_groups(200).nodes
    >>> nodes["group"].nunique(), int(nodes["core"].sum())
    (5, 75)
    """
    core_size = check_integer("core_size", core_size, low=2)
    periphery_size = check_integer("periphery_size", periphery_size, low=1)
    size = core_size + periphery_size
    n_nodes = check_integer("n_nodes", n_nodes, low=size, high=MAX_ENTRIES)
    coupling = check_number("coupling", coupling, low=0, high=1)
    noise = check_number("noise", noise, low=0, high=MAX_ENTRIES / 4 / n_nodes)
    n_groups, spare = divmod(n_nodes, size)
    if spare:
        raise InputError(
            f"n_nodes must be a multiple of {size}, the size of a group, such as "
            f"{n_nodes - spare} or {n_nodes - spare + size}; {n_nodes} is not."
        )
    generator = np.random.default_rng(resolve_seed(rng))

    def sample(per_group: int, probability: float) -> tuple[np.ndarray, np.ndarray]:
        """The first node of each edge's group, and the edge's cell within that group."""
        cells = sample_cells(n_groups * per_group, probability, generator)
        return cells // max(per_group, 1) * size, cells % max(per_group, 1)

    kinds = []  # pairs numbered as higher node · n + lower node, and the lowest weight
    for first, count, probability, lowest in (
        (0, core_size, 0.9, 0.8),
        (core_size, periphery_size, 0.6, 0.35),
    ):
        base, cells = sample(count * (count - 1) // 2, probability)
        rows, columns = triangle_pairs(cells)
        kinds.append(((base + first + rows) * n_nodes + base + first + columns, lowest))
    base, cells = sample(periphery_size * core_size, coupling)
    rows, columns = np.divmod(cells, core_size)
    kinds.append(((base + core_size + rows) * n_nodes + base + columns, 0.2))
    ends = generator.integers(n_nodes, size=(2, round(noise * n_nodes)))
    kinds.append(((ends.max(axis=0) * n_nodes + ends.min(axis=0))[ends[0] != ends[1]], 0.05))

    pairs, kept = np.unique(np.concatenate([drawn for drawn, _ in kinds]), return_index=True)
    floor = np.concatenate([np.full(len(drawn), lowest) for drawn, lowest in kinds])[kept]
    weights = floor + generator.uniform(0, 0.2, len(pairs))
    ids = generator.permutation(n_nodes)
    group, place = np.divmod(np.argsort(ids), size)
    nodes = pd.DataFrame({"group": group, "core": place < core_size})
    sources, targets = ids[pairs // n_nodes], ids[pairs % n_nodes]
    return graph_from_pairs(n_nodes, sources, targets, directed=False, weights=weights, nodes=nodes)
