"""The split of greatest bimodular surprise."""

from __future__ import annotations

import itertools
import math
from typing import Unpack

import numpy as np

from coreperiphery.algorithms.core_search import search_cores
from coreperiphery.algorithms.sweep import Blocks, block_edges, block_pairs, split_gain
from coreperiphery.graph.isolated import for_all_nodes, without_isolated
from coreperiphery.graph.views import Csr
from coreperiphery.methods.wrapper import Common, Run, method
from coreperiphery.result import Result


@method
def surprise(run: Run, *, starts: int | None = None, **common: Unpack[Common]) -> Result:
    """The split that a random graph would be least likely to match.

    The surprise S is the chance that as many edges, placed at random, put at least as many
    inside the core and at least as many between core and periphery. The search maximises its
    asymptotic form G, twice the log-likelihood gained by giving the three blocks their own
    densities. G also rewards two communities and the two sides of a bipartite graph, so a
    warning says when the densities do not fall from the core outward. Isolated nodes are left
    out of the search unless chance explains them; they count as periphery in G and S.

    Parameters
    ----------
    starts
        The number of searches; by default from 24 on small graphs to 3 on large ones.
        With up to 16 nodes, the default is to try every split.
    rng
        The seed of the random starts and of the annealing.

    Returns
    -------
    Result
        ``coreness`` is 1 or 0. ``stats`` has ``objective`` (G) and ``log_surprise`` (ln S). The
        split was chosen to make S small, so S is no p-value: use :func:`significance`.

    Examples
    --------
    >>> import networkx as nx
    >>> import coreperiphery as cp
    >>> round(cp.surprise(nx.karate_club_graph()).stats["objective"], 2)
    93.63

    References
    ----------
    van Lidth de Jeude, Caldarelli and Squartini (2019). Detecting core-periphery structures by
    surprise. EPL 125.
    """
    whole = run.undirected()
    csr, kept = without_isolated(whole, run.notes, unless_expected=True)
    core, _ = search_cores(
        csr,
        np.zeros(csr.n_nodes, dtype=np.int64),
        np.random.default_rng(run.seed),
        objective="surprise",
        starts=starts,
    )
    if core.any() and _is_reversed(csr, core):
        core = ~core
    edges, pairs = block_edges(csr, core), block_pairs(csr.n_nodes, core.sum())
    densities = [count / room for count, room in zip(edges, pairs, strict=True) if room]
    if not core.any():
        run.notes.warn("No split is more surprising than any other: the core is empty.")
    elif any(inner < outer for inner, outer in itertools.pairwise(densities)):
        run.notes.warn(
            "The densities do not fall from the core outward "
            f"({', '.join(f'{density:.3g}' for density in densities)}), so this split is not "
            "a core and a periphery in the usual sense."
        )
    core = for_all_nodes(core, kept)
    edges, pairs = block_edges(whole, core), block_pairs(whole.n_nodes, core.sum())
    return run.result(
        {"coreness": core.astype(np.float64), "core": core},
        {
            "objective": asymptotic_surprise(whole, core),
            "log_surprise": log_surprise(edges, pairs),
        },
    )


def _is_reversed(csr: Csr, core: np.ndarray) -> bool:
    """G does not say which side is the core: the denser one, or else the better connected."""
    edges, pairs = block_edges(csr, core), block_pairs(csr.n_nodes, core.sum())
    inner, between, outer = np.divide(edges, np.maximum(pairs, 1))
    if between <= max(inner, outer) and min(pairs) > 0:
        return bool(outer > inner)
    return bool(csr.degrees()[~core].mean() > csr.degrees()[core].mean())


def asymptotic_surprise(csr: Csr, core: np.ndarray) -> float:
    """G of a split of an unweighted view."""
    return 2 * split_gain(csr, core)


def log_surprise(edges: Blocks, pairs: Blocks) -> float:
    """ln S, exactly, in time linear in the number of edges."""
    n_edges, least = round(sum(edges)), round(edges.between)
    outside = round(pairs.between + pairs.periphery)
    in_core = np.arange(
        max(round(edges.core), n_edges - outside), min(round(pairs.core), n_edges - least) + 1
    )
    most_outside = n_edges - in_core[0]
    log_ways = _log_binomials(outside, most_outside)
    if least:
        # Draw the edges outside the core one by one: the inner sum of S is the chance that the
        # `least`-th edge between the blocks has come by the last draw.
        draw = np.arange(least, most_outside + 1)
        log_waiting = (
            _log_binomials(pairs.between, least)[-1]
            + _log_binomials(pairs.periphery, most_outside - least)
            - log_ways[draw]
            + np.log(least / draw)
        )
        log_ways[draw] += np.logaddexp.accumulate(log_waiting)
    terms = _log_binomials(pairs.core, in_core[-1])[in_core] + log_ways[n_edges - in_core]
    total = terms.max() + math.log(np.exp(terms - terms.max()).sum())
    return min(float(total - _log_binomials(sum(pairs), n_edges)[-1]), 0.0)


def _log_binomials(total: float, most: int) -> np.ndarray:
    """ln C(total, k) for k = 0 to ``most``. Log-gammas of 10¹² pairs would cancel badly."""
    chosen = np.arange(1, min(most, round(total)) + 1)
    logs = np.full(most + 1, -np.inf)
    logs[0] = 0.0
    logs[chosen] = np.cumsum(np.log((total - chosen + 1) / chosen))
    return logs
