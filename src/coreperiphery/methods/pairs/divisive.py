"""Communities first, then a core inside each."""

from __future__ import annotations

from typing import Literal, Unpack

import numpy as np

from coreperiphery.algorithms.core_search import search_cores
from coreperiphery.algorithms.switching import PairProblem
from coreperiphery.methods.pairs.quality import (
    count_pairs,
    note_bipartite_pairs,
    pairs_table,
)
from coreperiphery.methods.pairs.search import best_communities
from coreperiphery.methods.wrapper import Common, Run, method
from coreperiphery.result import Result


@method
def divisive(
    run: Run,
    *,
    null: Literal["degrees", "erdos_renyi"] = "degrees",
    starts: int | None = None,
    **common: Unpack[Common],
) -> Result:
    """Divide a network into communities, and each community into a core and a periphery.

    The communities maximise the modularity. Within each, the core maximises the correlation of
    :func:`borgatti_everett`. The objective is the sum of these correlations, so it grows with
    the number of communities: compare pairs by their own ``quality``.

    Parameters
    ----------
    null
        What the communities are denser than: a random graph with the same degrees, or with only
        the same density.
    starts
        The number of searches for communities, of which that of highest modularity is kept.
        By default from 10 on small graphs to 2 on large ones.

    Returns
    -------
    Result
        ``group`` is the community, numbered by falling size, and ``coreness`` is 0 or 1. A clique
        or a single node has no core. Stats: ``objective``, ``modularity`` and ``pairs`` (the
        groups of two or more nodes). ``tables["pairs"]`` is as for :func:`multi_pair`, with the
        correlation as ``quality``.

    Examples
    --------
    >>> import coreperiphery as cp
    >>> import networkx as nx
    >>> two_stars = nx.disjoint_union(nx.star_graph(5), nx.star_graph(3))
    >>> cp.divisive(two_stars).nodes.query("core")["group"].to_dict()
    {0: 0, 6: 1}

    References
    ----------
    Kojaku and Masuda (2018). Core-periphery structure requires something else in the network. New
    Journal of Physics 20.
    """
    csr = run.undirected()

    group, modularity = best_communities(
        PairProblem.of(csr, null), starts, run.seed, run.threads, run.progress
    )
    core, correlations = search_cores(csr, group, np.random.default_rng(run.seed))
    table = pairs_table(csr, group, core, correlations)
    note_bipartite_pairs(table, run.notes)
    return run.result(
        {"coreness": core.astype(float), "core": core, "group": group},
        {
            "objective": correlations.sum(),
            "modularity": modularity,
            "pairs": count_pairs(table),
        },
        {"pairs": table},
    )
