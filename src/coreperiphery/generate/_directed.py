"""Graphs drawn from the directed block model."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
import pandas as pd

from coreperiphery._hints import suggests_options
from coreperiphery._runtime import Seed, resolve_seed
from coreperiphery.blockmodel.directed.designs import DesignLike, resolve_design
from coreperiphery.errors import InputError, check_integer, check_number
from coreperiphery.generate.sampling import sample_blocks
from coreperiphery.graph.build import graph_from_pairs
from coreperiphery.graph.model import MAX_ENTRIES, Graph


@suggests_options
def directed_blocks(
    n_nodes: int | None = None,
    *,
    sizes: Sequence[int] | None = None,
    p1: float = 0.05,
    p2: float = 0.005,
    design: DesignLike = "L",
    loops: bool = True,
    rng: Seed = 0,
) -> Graph:
    """A directed graph with planted roles. The truth is the columns ``role`` and ``core``.

    Each arc is drawn independently, with the probability ``p1`` where the design has a one and
    ``p2`` elsewhere. The paper's one-parameter model has ``p1 = 0.5 + p`` and ``p2 = 0.5 - p``.

    Parameters
    ----------
    n_nodes
        The number of nodes, shared equally among the roles; 1,000 unless sizes are given.
    sizes
        The number of nodes in each role, in the design's order. A role may be empty.
    p1
        The probability of an arc in a dense block.
    p2
        The probability of any other arc.
    design
        Which blocks are dense: a name, or rows of digits such as 11/00. It takes what
        :func:`coreperiphery.directed_blocks` takes.
    loops
        Whether a node may have an arc to itself, as in the model that is fitted.
    rng
        The seed.

    Examples
    --------
    >>> import coreperiphery as cp
    >>> graph = cp.generate.directed_blocks(sizes=(4, 1, 2, 3), p1=1, p2=0)
    >>> graph.n_edges, graph.nodes["role"].value_counts(sort=False).to_dict()
    (17, {'P_out': 4, 'C_in': 1, 'C_out': 2, 'P_in': 3})

    References
    ----------
    Elliott, Chiu, Bazzi, Reinert and Cucuringu (2020), Core-periphery structure in directed
    networks.
    """
    planted = resolve_design(design)
    counts = _role_sizes(n_nodes, sizes, planted.roles)
    p1, p2 = check_number("p1", p1, low=0, high=1), check_number("p2", p2, low=0, high=1)
    generator = np.random.default_rng(resolve_seed(rng))
    sources, targets, labels = sample_blocks(
        counts, np.where(planted.matrix, p1, p2), generator, directed=True, loops=loops
    )
    nodes = pd.DataFrame({"role": planted.column(labels), "core": planted.core[labels]})
    return graph_from_pairs(len(labels), sources, targets, directed=True, nodes=nodes)


def _role_sizes(
    n_nodes: int | None, sizes: Sequence[int] | None, roles: tuple[str, ...]
) -> list[int]:
    if sizes is None:
        total = check_integer(
            "n_nodes", 1000 if n_nodes is None else n_nodes, low=len(roles), high=MAX_ENTRIES
        )
        return [total // len(roles) + (role < total % len(roles)) for role in range(len(roles))]
    if np.ndim(sizes) != 1 or len(sizes) != len(roles):
        raise InputError(f"sizes needs one number for each of {', '.join(roles)}, not {sizes!r}.")
    counts = [check_integer("Each size", size) for size in sizes]
    total = check_integer("The sum of sizes", sum(counts), low=1, high=MAX_ENTRIES)
    if n_nodes not in (None, total):
        raise InputError(f"sizes add up to {total:,}, but n_nodes is {n_nodes}. Give only one.")
    return counts
