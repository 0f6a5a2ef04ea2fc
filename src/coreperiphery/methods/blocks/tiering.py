"""Craig and von Peter's tiering model."""

from __future__ import annotations

import math
from typing import TypeAlias, Unpack

import numpy as np
import pandas as pd

from coreperiphery._runtime import checkpoint, kernel, progress_bar, spawn
from coreperiphery.algorithms.sweep import descending_order
from coreperiphery.graph.directions import transposed
from coreperiphery.graph.views import Csr
from coreperiphery.methods.blocks.block_table import block_sums, block_table
from coreperiphery.methods.wrapper import Common, Run, method
from coreperiphery.result import Result

_State: TypeAlias = tuple[np.ndarray, np.ndarray, np.ndarray, np.ndarray, np.ndarray, np.ndarray]


@method
def tiering(run: Run, *, starts: int = 10, **common: Unpack[Common]) -> Result:
    """The core of intermediaries with the fewest errors; the usual fit for interbank markets.

    An error is an arc missing within the core, or present within the periphery. A core node that
    sends no arc to the periphery costs one more for each periphery node, and so does one that
    receives none from it. The search is local, but has the optimum if it meets the lower bound.
    Several cores often have the same count.

    Parameters
    ----------
    starts
        The most searches. The first starts from the nodes of highest degree.
    rng
        The seed of the other starts.

    Returns
    -------
    Result
        ``coreness`` is 1 or 0. ``stats`` has the number of ``errors``, a ``lower_bound`` on it,
        and ``objective``: errors for each arc, of which less is better and no core gives 1.
        ``tables["errors"]`` has them by block, rows sending. An undirected edge is two arcs.

    Examples
    --------
    >>> import networkx as nx
    >>> import coreperiphery as cp
    >>> stats = cp.tiering(nx.karate_club_graph()).stats
    >>> stats["errors"], stats["lower_bound"]
    (46, 46)

    References
    ----------
    Craig and von Peter (2014). Interbank tiering and money center banks. Journal of Financial
    Intermediation 23.
    """
    arcs = run.view("keep")
    core, bound = _search(arcs, starts, run.seed, run.progress)
    table, n_arcs = _errors_by_block(arcs, core), len(arcs.indices)
    errors = int(table.to_numpy().sum())
    if not core.any():
        run.notes.warn(
            "The core is empty: none was found with fewer errors than there are arcs. A core "
            "node must both send to the periphery and receive from it."
        )
    elif n_arcs == len(core) * (len(core) - 1):
        run.notes.warn(
            "Every pair is joined both ways, so any one node can be the periphery. Drop the "
            "weak arcs first, or use a method that reads weights."
        )
    return run.result(
        {"coreness": core.astype(np.float64), "core": core},
        {"objective": errors / n_arcs, "errors": errors, "lower_bound": bound},
        {"errors": table},
    )


def error_score(arcs: Csr, core: np.ndarray) -> float:
    """The errors of any split, for each arc."""
    return int(_errors_by_block(arcs, core).to_numpy().sum()) / len(arcs.indices)


def _errors_by_block(arcs: Csr, core: np.ndarray) -> pd.DataFrame:
    present, pairs = block_sums(arcs, core)
    outer = (~core).astype(np.float64)
    no_receiver, no_sender = (
        np.count_nonzero(core & (matrix @ outer == 0)) * outer.sum()
        for matrix in (arcs.matrix(), arcs.matrix().T)
    )
    errors = [[pairs[0, 0] - present[0, 0], no_receiver], [no_sender, present[1, 1]]]
    return block_table(np.array(errors, dtype=np.int64))


def _search(arcs: Csr, starts: int, seed: int, progress: bool | None) -> tuple[np.ndarray, int]:
    """The best core found, and the lower bound on its errors."""
    n, m = arcs.n_nodes, len(arcs.indices)
    # One matrix for both ways: row i has the receivers of i, and row n + i its senders.
    reverse = transposed(arcs)
    indptr = np.concatenate([arcs.indptr, reverse.indptr[1:] + np.int64(m)], dtype=np.int64)
    indices = np.concatenate([arcs.indices, reverse.indices])
    degrees = arcs.degrees() + reverse.degrees()
    order = descending_order(degrees)
    # Beyond this size, more arcs are missing from the core than no core has errors.
    sizes = np.arange(min(n - 1, math.isqrt(2 * m) + 1) + 1)
    covered = np.append(0, np.cumsum(degrees[order]))[sizes]
    bound = int((m + sizes * (sizes - 1) - covered).min())

    def split(members: np.ndarray) -> tuple[_State, list[int]]:
        """The state with this core, and its errors as each member joined."""
        core, tally = np.zeros(n, dtype=bool), np.array([0, 0, m])
        state = (indptr, indices, degrees, np.diff(indptr), core, tally)
        return state, [m, *(_flip(*state, node) for node in members)]

    candidates = order[((arcs.degrees() > 0) & (reverse.degrees() > 0))[order]]
    size = int(np.argmin(split(candidates[: sizes[-1]])[1]))
    pool, ranks = candidates[: 2 * size + 2], np.argsort(order)
    best, fewest = np.zeros(n, dtype=bool), m
    with progress_bar("Searching", starts, progress) as advance:
        for start, generator in enumerate(spawn(seed, starts)):
            members = generator.permutation(pool)[: max(1, size)] if start else pool[:size]
            state, (*_, errors) = split(members)
            reach = int(ranks[members].max(initial=0))
            while errors > bound and (rank := _best_move(*state, order, reach)) >= 0:
                checkpoint()
                errors, reach = _flip(*state, order[rank]), max(reach, rank)
            if errors < fewest:
                best, fewest = state[4], errors
            advance()
            if fewest == bound:
                break
    return best, bound


# In the kernels, `outer` counts the periphery nodes in each row of the matrix. `tally` holds the
# core's size, its unmet conditions (its rows whose `outer` is 0), and the errors.


@kernel
def _price(
    indptr: np.ndarray,
    indices: np.ndarray,
    degrees: np.ndarray,
    outer: np.ndarray,
    core: np.ndarray,
    tally: np.ndarray,
    node: int,
) -> tuple[int, int]:
    """The change in unmet conditions, and in errors, if ``node`` changes sides."""
    n, (size, unmet) = len(core), (tally[0], tally[1])
    sign, critical = (-1, 0) if core[node] else (1, 1)
    affected = 0
    for own, opposite in ((0, n), (n, 0)):
        affected += outer[own + node] == 0
        for entry in range(indptr[own + node], indptr[own + node + 1]):
            other = indices[entry]
            affected += core[other] and outer[opposite + other] == critical
    after = size + sign
    within = after * (after - 1) - size * (size - 1) - sign * degrees[node]
    return sign * affected, within + (n - after) * (unmet + sign * affected) - (n - size) * unmet


@kernel
def _flip(
    indptr: np.ndarray,
    indices: np.ndarray,
    degrees: np.ndarray,
    outer: np.ndarray,
    core: np.ndarray,
    tally: np.ndarray,
    node: int,
) -> int:
    """Move ``node`` to the other side, and return the errors."""
    n, sign = len(core), -1 if core[node] else 1
    unmet, errors = _price(indptr, indices, degrees, outer, core, tally, node)
    tally[0], tally[1], tally[2] = tally[0] + sign, tally[1] + unmet, tally[2] + errors
    core[node] = not core[node]
    for own, opposite in ((0, n), (n, 0)):
        for entry in range(indptr[own + node], indptr[own + node + 1]):
            outer[opposite + indices[entry]] -= sign
    return tally[2]


@kernel
def _best_move(
    indptr: np.ndarray,
    indices: np.ndarray,
    degrees: np.ndarray,
    outer: np.ndarray,
    core: np.ndarray,
    tally: np.ndarray,
    order: np.ndarray,
    reach: int,
) -> int:
    """The place in ``order`` of the node whose move helps most, or -1.

    No core node lies past ``reach``. A node is priced only if its degree allows a better move.
    """
    n, size, unmet = len(core), tally[0], tally[1]
    best, best_rank = 0, -1
    for rank in range(n):
        node = order[rank]
        if core[node]:
            hopeful = degrees[node] - 2 * (size - 1) - (n - size) * unmet < best
        else:
            hopeful = size < n - 1 and 2 * size - degrees[node] - unmet < best
        if hopeful:
            change = _price(indptr, indices, degrees, outer, core, tally, node)[1]
            if change < best:
                best, best_rank = change, rank
        elif rank > reach:
            break
    return best_rank
