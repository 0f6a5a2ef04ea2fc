"""The two-block model of Zhang, Martin and Newman."""

from __future__ import annotations

from typing import Unpack

import numpy as np
from scipy.special import entr

from coreperiphery.algorithms.sweep import (
    Blocks,
    bernoulli_log_likelihood,
    block_edges,
    block_pairs,
    likelihood_gain,
    split_gain,
)
from coreperiphery.graph.isolated import for_all_nodes, without_isolated
from coreperiphery.methods.blocks.belief_propagation import fit_beliefs
from coreperiphery.methods.wrapper import Common, Run, method
from coreperiphery.result import Result


@method
def block_model(
    run: Run, *, tolerance: float = 1e-5, max_iterations: int = 500, **common: Unpack[Common]
) -> Result:
    """Find one core, and each node's probability of being in it.

    The model has two groups and three edge densities: within the core, between the groups and
    within the periphery. Belief propagation fits them, and the core's size, from a start at the
    best-connected fifth of the nodes. Nothing forces the densities to fall from the core
    outward, so a warning says when they do not. Isolated nodes are left out of the fit unless
    chance explains them; they count as periphery in the likelihoods.

    Parameters
    ----------
    tolerance
        Stop when no probability changes by more than this in a sweep.
    max_iterations
        The most sweeps to make.

    Returns
    -------
    Result
        ``coreness`` is the probability of being core, and ``core`` is true above one half.
        ``stats`` has the fitted ``core_density``, ``between_density`` and ``periphery_density``;
        ``core_periphery_shaped``; the ``log_likelihood`` of the split over unordered pairs and
        its ``likelihood_gain`` over one density; ``iterations`` and ``converged``.

    Examples
    --------
    >>> import networkx as nx
    >>> import coreperiphery as cp
    >>> result = cp.block_model(nx.karate_club_graph())
    >>> result.nodes.query("core").index.tolist()
    [0, 1, 2, 32, 33]

    References
    ----------
    Zhang, Martin and Newman (2015). Identification of core-periphery structure in networks.
    Physical Review E 91.
    """
    whole = run.undirected()
    csr, kept = without_isolated(whole, run.notes, unless_expected=True)
    coreness, densities, sweeps, converged = fit_beliefs(
        csr, tolerance, max_iterations, run.progress
    )
    if _second_is_core(coreness, densities, csr.degrees()):
        coreness, densities = 1 - coreness, Blocks(*densities[::-1])
    core = coreness > 0.5
    size, n = int(core.sum()), csr.n_nodes

    shaped = 0 < size < n and _falls_outward(densities, size)
    if not shaped:
        run.notes.warn(
            f"What block_model found is not core-periphery shaped: {size:,} of {n:,} nodes are in "
            f"the denser group, and the densities are {densities.core:.3g} within it, "
            f"{densities.between:.3g} between the groups and {densities.periphery:.3g} within "
            "the other. In a core and periphery they fall in that order."
        )
    elif split_gain(csr, core) <= n * (entr(size / n) + entr(1 - size / n)):
        run.notes.warn(
            "The core is weak: it explains fewer nats than it takes to list its members, as in a "
            "random graph. Test it with significance."
        )
    if not converged:
        run.notes.warn(
            f"Belief propagation had not settled after {sweeps:,} sweeps, which is usual where "
            "there is little structure. Raise max_iterations to go on."
        )
    coreness, core = for_all_nodes(coreness, kept), for_all_nodes(core, kept)
    edges, pairs = block_edges(whole, core), block_pairs(whole.n_nodes, size)
    return run.result(
        {"coreness": coreness, "core": core},
        {
            "core_density": densities.core,
            "between_density": densities.between,
            "periphery_density": densities.periphery,
            "core_periphery_shaped": shaped,
            "log_likelihood": float(sum(map(bernoulli_log_likelihood, edges, pairs))),
            "likelihood_gain": max(float(likelihood_gain(edges, pairs)), 0.0),
            "iterations": sweeps,
            "converged": converged,
        },
    )


def _second_is_core(first: np.ndarray, densities: Blocks, degrees: np.ndarray) -> bool:
    """The core is the denser group. Where that says nothing, it is the better connected one."""
    size = first.sum()
    if min(size, len(first) - size) >= 1.5 and not _level(densities.core, densities.periphery):
        return bool(densities.periphery > densities.core)
    return bool((first * (degrees - degrees.mean())).sum() < -1e-9)


def _falls_outward(densities: Blocks, core_size: int) -> bool:
    core, between, periphery = densities
    core_is_densest = core_size == 1 or core > between or _level(core, between)
    return core_is_densest and between > periphery and not _level(between, periphery)


def _level(first: float, second: float) -> bool:
    return abs(first - second) <= 1e-3 * max(first, second) + 1e-12
