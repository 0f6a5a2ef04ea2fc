"""Several cores, each with its own periphery."""

from __future__ import annotations

from typing import Literal, Unpack

from coreperiphery.algorithms.switching import PairProblem
from coreperiphery.errors import check_number
from coreperiphery.methods.pairs.quality import (
    count_pairs,
    note_bipartite_pairs,
    pair_qualities,
    pairs_table,
)
from coreperiphery.methods.pairs.search import best_pairs
from coreperiphery.methods.wrapper import Common, Run, method
from coreperiphery.result import Result


@method
def multi_pair(
    run: Run,
    *,
    null: Literal["degrees", "erdos_renyi"] = "degrees",
    resolution: float = 1.0,
    starts: int | None = None,
    **common: Unpack[Common],
) -> Result:
    """Divide a network into pairs of a core and a periphery.

    Node i gets a pair c_i and a role x_i (1 core, 0 periphery) so as to maximise

        Q = (1/2m) Σ_ij (A_ij − E[A_ij]) max(x_i, x_j) [c_i = c_j],

    the share of the edges that lie within a pair and have a core end, less what a null model
    expects. With every node core, Q is the modularity. Random graphs also divide into pairs:
    :func:`significance` tells which ones to believe.

    Parameters
    ----------
    null
        What the edges are compared with: a random graph with the same degrees, or with only the
        same density. The degrees explain any lone core, so ``"degrees"`` finds the groups better
        than the cores within them.
    resolution
        The factor on what the null model expects. A higher one gives smaller pairs.
    starts
        The number of searches, of which the best is kept and refined.
        By default from 10 on small graphs to 2 on large ones.

    Returns
    -------
    Result
        ``group`` is the pair, numbered by falling size, and ``coreness`` is 0 or 1. A node that
        fits no pair is a group of its own and not core. Stats: ``objective`` (Q) and ``pairs``
        (the groups of two or more nodes). ``tables["pairs"]`` has each group's ``size``,
        ``core_size``, ``quality`` (its share of Q), ``core_density``, ``between_density`` and
        ``periphery_density`` (weight per pair of nodes), and ``bipartite_like``: whether the
        core is joined less densely to itself than to its periphery.

    Examples
    --------
    >>> import coreperiphery as cp
    >>> import networkx as nx
    >>> two_stars = nx.disjoint_union(nx.star_graph(5), nx.star_graph(3))
    >>> result = cp.multi_pair(two_stars, null="erdos_renyi")
    >>> result.nodes.query("core")["group"].to_dict()
    {0: 0, 6: 1}

    References
    ----------
    Kojaku and Masuda (2017). Finding multiple core-periphery pairs in networks. Physical Review E
    96. Kojaku and Masuda (2018). Core-periphery structure requires something else in the network.
    New Journal of Physics 20.
    """
    resolution = check_number("resolution", resolution, above=0, high=1e12)
    csr = run.undirected()

    group, core = best_pairs(
        PairProblem.of(csr, null, resolution), starts, run.seed, run.threads, run.progress
    )
    table = pairs_table(csr, group, core, pair_qualities(csr, group, core, null, resolution))
    note_bipartite_pairs(table, run.notes)
    if null == "erdos_renyi":
        run.warn_of_isolated()
    return run.result(
        {"coreness": core.astype(float), "core": core, "group": group},
        {"objective": table["quality"].sum(), "pairs": count_pairs(table)},
        {"pairs": table},
    )
