"""Communities first, then a core inside each."""

from __future__ import annotations

from typing import Literal

import numpy as np

from coreperiphery._runtime import Seed, resolve_seed
from coreperiphery.algorithms.core_search import search_cores
from coreperiphery.algorithms.switching import PairProblem
from coreperiphery.errors import check_choice, check_integer
from coreperiphery.graph.views import undirected_view
from coreperiphery.io.convert import GraphLike
from coreperiphery.methods.common import prepare
from coreperiphery.methods.pairs.quality import (
    NULLS,
    count_pairs,
    note_bipartite_pairs,
    pairs_table,
)
from coreperiphery.methods.pairs.search import best_communities
from coreperiphery.result import Result


def divisive(
    graph: GraphLike,
    *,
    null: Literal["degrees", "erdos_renyi"] = "degrees",
    starts: int | None = None,
    weighted: bool = True,
    rng: Seed = 0,
    threads: int | None = None,
    progress: bool | None = None,
) -> Result:
    """Divide a network into communities, and each community into a core and a periphery.

    The communities maximise the modularity. Within each, the core maximises the correlation of
    :func:`borgatti_everett`. The objective is the sum of these correlations, so it grows with
    the number of communities: compare pairs by their own ``quality``.

    Parameters
    ----------
    graph
        A graph, a path, or anything that :func:`as_graph` takes.
    null
        What the communities are denser than: a random graph with the same degrees, or with only
        the same density.
    starts
        The number of searches for communities, of which that of highest modularity is kept.
        By default from 10 on small graphs to 2 on large ones.
    weighted
        Whether to use the weights of the edges.
    rng
        The seed.
    threads
        The number of threads; by default all.
    progress
        Whether to show a progress bar; by default on a terminal or in a notebook.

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
    graph, notes = prepare(graph, "divisive")
    check_choice("null", null, NULLS)
    starts = None if starts is None else check_integer("starts", starts, low=1)
    seed = resolve_seed(rng)
    csr = undirected_view(graph, notes, weighted=weighted)

    group, modularity = best_communities(PairProblem.of(csr, null), starts, seed, threads, progress)
    core, correlations = search_cores(csr, group, np.random.default_rng(seed))
    table = pairs_table(csr, group, core, correlations)
    note_bipartite_pairs(table, notes)
    return Result(
        "divisive",
        graph,
        {"coreness": core.astype(float), "core": core, "group": group},
        params={"null": null, "starts": starts, "weighted": weighted, "rng": seed},
        stats={
            "objective": correlations.sum(),
            "modularity": modularity,
            "pairs": count_pairs(table),
        },
        tables={"pairs": table},
        notes=notes,
    )
