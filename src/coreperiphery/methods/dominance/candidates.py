"""Overlapping communities from the periphery of a dominance result."""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from typing import Literal

from coreperiphery._runtime import thread_count
from coreperiphery.errors import InputError, check_choice
from coreperiphery.graph.internal import labels_of
from coreperiphery.graph.node_sets import NodeSets
from coreperiphery.graph.views import undirected_view
from coreperiphery.methods.dominance.collapse import Rows
from coreperiphery.methods.dominance.ego import ego_sets
from coreperiphery.methods.dominance.extension import Periphery
from coreperiphery.result import Result, require_result


def candidate_sets(
    result: Result,
    *,
    kind: Literal["candidate", "extended", "peripheral", "ego"] = "candidate",
    threads: int | None = None,
    progress: bool | None = None,
) -> Sequence[set[Hashable]]:
    """Find sets of nodes that are likely to be, or to contain, overlapping communities.

    A *peripheral component* is a connected component of the periphery. With the core nodes next
    to it, it is an *extended component*. The extended components that hold one core node have a
    union, and the *candidate sets* are those unions that lie in no other. In a two-mode graph the
    sets hold members only, and two members are neighbours if they share a group.

    Parameters
    ----------
    result
        A result of :func:`dominance`.
    kind
        Which sets to give. Peripheral and extended components come in the order of the column
        ``group``. ``"ego"`` is for dense graphs that hardly collapse: it takes the candidate sets
        of the graph on each node's neighbours, adds that node, and keeps the maximal sets.
    threads
        The number of threads; by default all.
    progress
        Whether to show progress; by default on a terminal or in a notebook.

    Returns
    -------
    Sequence of sets of labels
        Each set is written out when it is asked for, since together they can be far larger than
        the graph.

    See Also
    --------
    metrics.best_match : Score the sets against known communities.

    Examples
    --------
    >>> import networkx as nx
    >>> import coreperiphery as cp
    >>> sets = cp.candidate_sets(cp.dominance(nx.karate_club_graph()))
    >>> len(sets), sorted(sets[1])
    (2, [14, 15, 18, 20, 22, 23, 26, 29, 32, 33])

    References
    ----------
    Gamble, Chintakunta, Wilkerson, Krim and Swami (2016). Node dominance: revealing community and
    core-periphery structure in social networks.
    """
    require_result(result, "candidate_sets", "dominance")
    check_choice("kind", kind, ("candidate", "extended", "peripheral", "ego"))
    graph, threads = result.graph, thread_count(threads)
    csr = undirected_view(graph, [])
    rows = Rows(csr.indptr, csr.indices)
    if kind == "ego":
        if graph.two_mode:
            raise InputError(
                "Ego networks need a one-mode graph. Run dominance on graph.project() instead."
            )
        return NodeSets(labels_of(graph), ego_sets(rows, threads, progress))
    component, core = result.nodes["group"].to_numpy(), result.nodes["core"].to_numpy()
    periphery = Periphery.of(rows, component, core, hops=2 if graph.two_mode else 1)
    if kind == "peripheral":
        return NodeSets(labels_of(graph), periphery.members)
    unions = periphery.unions(threads) if kind == "candidate" else None
    return NodeSets(labels_of(graph), periphery.extended(), unions)
