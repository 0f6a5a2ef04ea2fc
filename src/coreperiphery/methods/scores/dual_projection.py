"""Everett and Borgatti's core in each of the two projections of two-mode data."""

from __future__ import annotations

from typing import Any, Unpack

import numpy as np

from coreperiphery._runtime import silenced
from coreperiphery.algorithms.blocks import count_blocks
from coreperiphery.algorithms.sweep import descending_order
from coreperiphery.graph.model import Graph, projection
from coreperiphery.methods.scores.minres import minres
from coreperiphery.methods.wrapper import Common, Run, method
from coreperiphery.result import Result

_BLOCKS = "core", "core_members", "core_groups", "periphery"


@method
def dual_projection(run: Run, **common: Unpack[Common]) -> Result:
    """A core in both modes, by :func:`minres` on each mode's projection.

    In each mode the core is the top of the scores whose 0/1 vector correlates best with them. It
    finds a core in noise too, so ask :func:`analyze` whether there is one.

    Parameters
    ----------
    graph
        A two-mode graph, or anything of which :func:`as_graph` makes one.
    weighted
        Whether to multiply the weights in the projections, rather than count shared partners.

    Returns
    -------
    Result
        ``coreness`` is the score, over the highest of its mode. ``stats`` has
        ``correlation_members`` and ``correlation_groups``, and four densities: ``core_density``,
        ``core_members_density`` (with the other groups), ``core_groups_density`` (with the other
        members) and ``periphery_density``.

    Examples
    --------
    >>> import coreperiphery as cp
    >>> cp.dual_projection(cp.example("southern-women")).stats["core_density"]
    0.775

    References
    ----------
    Everett and Borgatti (2013). The dual-projection approach for two-mode networks. Social
    Networks 35.
    """
    csr, modes = run.undirected(), run.graph.nodes["mode"].to_numpy()
    matrix, joined = csr.matrix() / csr.weights.max(), csr.degrees() > 0
    coreness, core = np.zeros(len(modes)), np.zeros(len(modes), dtype=bool)
    stats: dict[str, Any] = {}
    for mode, name in enumerate(("members", "groups")):
        own = joined & (modes == mode)
        table = matrix[own]
        remedy = "Use analyze or nestedness, which need no projection."
        shared = Graph(projection(table, remedy, bytes_each=48), directed=False, weighted=True)
        if shared.n_edges:
            with silenced():
                fit = minres(shared, threads=run.threads, progress=run.progress)
            if not fit.stats["converged"]:
                run.notes.warn(f"The scores of the {name} had not settled, as in a star.")
            scores = fit.nodes["coreness"].to_numpy()
            coreness[own] = (scores / scores.max()).round(
                6
            )  # minres parts equal nodes by its tolerance
        core[own], stats[f"correlation_{name}"] = _best_correlated(coreness[own])
        if not core[own].any():
            run.notes.warn(f"All {name} have the same score, so none is core.")
    rows, columns, _ = csr.entries()
    ends = rows[modes[rows] == 0], columns[modes[rows] == 0]
    edges = count_blocks((*ends, np.ones(len(ends[0]))), np.arange(4).reshape(2, 2), ~core)[0]
    cells = np.outer(
        *(np.bincount(~core[joined & (modes == mode)], minlength=2) for mode in (0, 1))
    )
    for name, count, room in zip(_BLOCKS, edges, cells.ravel(), strict=True):
        stats[f"{name}_density"] = count / room if room else None
    return run.result({"coreness": coreness, "core": core}, stats)


def _best_correlated(scores: np.ndarray) -> tuple[np.ndarray, float | None]:
    ordered, n = scores[descending_order(scores)], len(scores)
    sizes = np.flatnonzero(np.diff(ordered)) + 1
    if not len(sizes):
        return np.zeros(n, dtype=bool), None
    excess = np.cumsum(ordered - ordered.mean())[sizes - 1]
    correlations = excess / np.sqrt(sizes * (n - sizes)) / ordered.std()
    return scores >= ordered[sizes[correlations.argmax()] - 1], float(correlations.max())
