"""The core that is left when dominated nodes are deleted."""

from __future__ import annotations

import operator
import threading
from collections.abc import Callable
from typing import Any, NamedTuple, Unpack

import numpy as np

from coreperiphery._runtime import (
    Notes,
    counted,
    progress_bar,
    spawn,
    thread_map,
)
from coreperiphery.algorithms.sweep import block_edges
from coreperiphery.errors import InputError, check_integer
from coreperiphery.graph.model import Graph
from coreperiphery.graph.node_values import labels_at
from coreperiphery.methods.dominance.collapse import Collapse, Rows
from coreperiphery.methods.dominance.components import anchors, components, member_components
from coreperiphery.methods.dominance.square import square
from coreperiphery.methods.wrapper import Common, Run, method
from coreperiphery.result import Result

_BARELY_SHRINKS = 0.9  # the share of the nodes with edges that stay


class _Outcome(NamedTuple):
    dominator: np.ndarray  # -1 in the core
    round: np.ndarray  # 0 in the core
    degree: np.ndarray  # of a core node, among the core nodes of the graph that was collapsed


@method
def dominance(run: Run, *, hops: int = 1, orders: int = 0, **common: Unpack[Common]) -> Result:
    """Find the backbone that is left when every dominated node is deleted.

    A node is dominated by a neighbour that is also next to all its other neighbours. Each round
    deletes all dominated nodes at once; of two nodes that dominate each other, the earlier stays.
    The core keeps the distances between its nodes, and every hole of the network. Any other
    order of deletion leaves a core of the same shape, though not always the same nodes.

    A two-mode graph is taken as a relation. Each round deletes the groups whose members all lie
    in one other group, and then the members whose groups all hold one other member.

    Parameters
    ----------
    hops
        How far a neighbourhood reaches, 1 or 2. With 2, the nodes of the one-hop core that are
        at most two hops apart are joined, and that graph is collapsed in turn.
    orders
        The number of further collapses in random order, to see which nodes always stay.
    rng
        The seed of the random orders.

    Returns
    -------
    Result
        ``nodes`` has these columns:

        - ``coreness``: 1 in the core, else (round − 1) / rounds, so higher for a later deletion.
        - ``round``: the round that deleted the node, from 1; 0 in the core.
        - ``dominator``: the earliest node that dominated it then; missing in the core.
        - ``anchor``: the core node at which its chain of dominators ends; in the core, itself.
        - ``group``: its peripheral component; -1 in the core, and for the groups of a relation.
        - ``lone``: a core node that is all that is left of its connected component.
        - with ``orders``: ``core_frequency``, ``always_core`` and ``ever_core``.

        ``stats`` has ``core_nodes``, ``core_edges``, ``lone_nodes``, ``rounds`` and
        ``peripheral_components``; for a relation also ``core_members`` and ``core_groups``; and
        with ``orders`` also ``always_core_nodes`` and ``ever_core_nodes``.

    See Also
    --------
    candidate_sets : Overlapping communities from the periphery.

    Examples
    --------
    >>> import networkx as nx
    >>> import coreperiphery as cp
    >>> result = cp.dominance(nx.karate_club_graph())
    >>> result.stats["core_nodes"], result.stats["core_edges"]
    (16, 38)

    References
    ----------
    Gamble, Chintakunta, Wilkerson, Krim and Swami (2016). Node dominance: revealing community and
    core-periphery structure in social networks. IEEE Transactions on Signal and Information
    Processing over Networks 2(2).
    """
    graph, notes = run.graph, run.notes
    hops = check_integer("hops", hops, low=1, high=2)
    orders = check_integer("orders", orders, low=0, high=1_000_000)
    is_group = graph.nodes["mode"].to_numpy() == 1 if graph.two_mode else None
    if is_group is not None and hops == 2:
        raise InputError(
            "hops=2 needs a one-mode graph, and this one has two modes. Use hops=1, or "
            "graph.project() (--project in the command)."
        )
    csr = run.undirected()
    rows = Rows(csr.indptr, csr.indices)

    with progress_bar("Deleting dominated nodes", None, run.progress) as advance:
        if is_group is None:
            outcome = _collapse_graph(rows, hops, run.threads, advance)
        else:
            outcome = _collapse_relation(rows, is_group, run.threads, advance)
    columns = _columns(graph, rows, outcome, is_group, run.threads)
    core = columns["core"]
    edges = np.maximum(outcome.degree, 0).sum() // 2 if hops == 1 else block_edges(csr, core).core
    stats: dict[str, Any] = {
        "core_nodes": np.count_nonzero(core),
        "core_edges": int(edges),
        "lone_nodes": np.count_nonzero(columns["lone"]),
        "rounds": outcome.round.max(),
        "peripheral_components": columns["group"].max() + 1,
    }
    if is_group is not None:
        stats["core_members"] = np.count_nonzero(core & ~is_group)
        stats["core_groups"] = np.count_nonzero(core & is_group)
    if orders:
        stays = _count_survivals(
            rows, hops, not graph.two_mode, orders, run.seed, run.threads, run.progress
        )
        always, ever = stays == orders, stays > 0
        columns |= {"core_frequency": stays / orders, "always_core": always, "ever_core": ever}
        stats |= {"always_core_nodes": always.sum(), "ever_core_nodes": ever.sum()}
    _note_doubts(notes, stats, rows, graph.two_mode)
    return run.result(columns, stats)


def _collapse_graph(
    rows: Rows, hops: int, threads: int | None, advance: Callable[[], None]
) -> _Outcome:
    collapse = Collapse(rows)
    collapse.run_rounds(np.arange(len(rows.indptr) - 1, dtype=np.int32), threads, advance)
    outcome = _Outcome(collapse.dominator, collapse.round, collapse.degree)
    if hops == 2:
        # What is dominated in a graph is dominated in its square, so only the core is squared.
        core = np.flatnonzero(collapse.alive)
        second = _collapse_graph(square(rows, core, threads), 1, threads, advance)
        deleted = second.round > 0
        outcome.dominator[core[deleted]] = core[second.dominator[deleted]]
        outcome.round[core[deleted]] = second.round[deleted] + outcome.round.max()
        outcome.degree[core] = second.degree
    return outcome


def _collapse_relation(
    rows: Rows, is_group: np.ndarray, threads: int | None, advance: Callable[[], None]
) -> _Outcome:
    collapse = Collapse(rows, closed=False)
    collapse.run_round(np.flatnonzero(is_group), threads)
    # From here the modes take turns by themselves: a deletion affects only the other mode.
    collapse.run_rounds(np.flatnonzero(~is_group), threads, advance)
    return _Outcome(collapse.dominator, (collapse.round + 1) // 2, collapse.degree)


def _columns(
    graph: Graph, rows: Rows, outcome: _Outcome, is_group: np.ndarray | None, threads: int | None
) -> dict[str, Any]:
    core, rounds = outcome.round == 0, int(outcome.round.max())

    def of_deletions() -> dict[str, Any]:
        return {
            "coreness": np.append(1.0, np.arange(rounds) / max(rounds, 1)).take(outcome.round),
            "core": core,
            "round": outcome.round.astype(np.int64),
            "dominator": labels_at(graph, outcome.dominator),
            "anchor": labels_at(graph, anchors(outcome.dominator)),
        }

    def of_components() -> dict[str, Any]:
        if is_group is None:
            return {"group": components(rows, ~core)}
        return {"group": member_components(rows, ~core, is_group)}

    first, second = thread_map(operator.call, (of_deletions, of_components), threads)
    return first | second | {"lone": outcome.degree == 0}


def _count_survivals(
    rows: Rows,
    hops: int,
    closed: bool,
    orders: int,
    seed: int,
    threads: int | None,
    progress: bool | None,
) -> np.ndarray:
    """In how many of the random orders each node stays."""
    stays = np.zeros(len(rows.indptr) - 1, dtype=np.int64)
    lock = threading.Lock()

    def survivors(of: Rows, generator: np.random.Generator) -> np.ndarray:
        collapse = Collapse(of, closed=closed)
        collapse.run_in_random_order(generator)
        return np.flatnonzero(collapse.alive)

    def count(generator: np.random.Generator) -> None:
        core = survivors(rows, generator)
        if hops == 2:
            core = core[survivors(square(rows, core, threads), generator)]
        with lock:
            stays[core] += 1

    with progress_bar("Random orders", orders, progress) as advance:
        # With two hops each order builds a square, and only one is known to fit.
        thread_map(count, spawn(seed, orders), threads if hops == 1 else 1, advance)
    return stays


def _note_doubts(notes: Notes, stats: dict[str, Any], rows: Rows, two_mode: bool) -> None:
    lone, n_nodes = int(stats["lone_nodes"]), len(rows.indptr) - 1
    if lone:
        notes.append(
            f"The core has {counted(lone, 'lone node')}: all that is left of a connected "
            "component, and no part of a backbone. See the column 'lone'."
        )
    with_edges = np.count_nonzero(np.diff(rows.indptr))
    staying = stats["core_nodes"] - (n_nodes - with_edges)
    if staying > _BARELY_SHRINKS * with_edges:
        needs = "groups that nest" if two_mode else "many triangles"
        notes.warn(
            f"The graph barely shrinks: {staying:,} of its {with_edges:,} nodes with edges stay. "
            f"Dominance needs {needs}, so this core says little."
        )
