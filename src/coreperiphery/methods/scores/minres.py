"""The continuous model of Borgatti and Everett, fitted by minimum residuals."""

from __future__ import annotations

import math
from typing import Literal, Unpack

import numpy as np

from coreperiphery._runtime import counted, progress_bar
from coreperiphery.algorithms.inner_product import dot
from coreperiphery.algorithms.scaling import rescaled
from coreperiphery.algorithms.sweep import descending_order
from coreperiphery.errors import InputError
from coreperiphery.methods.scores.concentration import core_sizes, inequality, recommended_size
from coreperiphery.methods.scores.products import (
    fit_directed,
    fit_symmetric,
    product_correlation,
    residual_squares,
)
from coreperiphery.methods.wrapper import Common, Run, method
from coreperiphery.result import Result


@method
def minres(
    run: Run,
    *,
    direction: Literal["ignore", "sum", "keep"] = "ignore",
    cut: Literal["likelihood", "concentration"] = "likelihood",
    fraction: float | None = None,
    tolerance: float = 1e-8,
    max_iterations: int = 1000,
    **common: Unpack[Common],
) -> Result:
    """The scores w whose products w_i w_j fit the edges best.

    They minimise the sum of (A_ij - w_i w_j)² over i ≠ j. Each node in turn takes its best
    score given the others, so the sum never rises; the minimum reached can be a local one.
    For UCINET's report, give ``direction="sum", cut="concentration"``.

    Parameters
    ----------
    direction
        "ignore" joins two nodes if an arc runs either way, and "sum" fits A + Aᵀ. "keep" fits
        A_ij by u_i v_j, a score for sending and one for receiving.
    cut
        Where the core ends: at the likeliest two blocks, or where being in it correlates best
        with the scores ("concentration").
    tolerance
        Stop when no score changes by more than this share of the highest.
    max_iterations
        The most passes over the nodes.

    Returns
    -------
    Result
        ``coreness`` is w. ``stats`` has ``objective`` (the sum of squares; smaller is better),
        ``explained`` (the share of the sum of A_ij² that w removes), ``converged``,
        ``iterations``, the ``correlation`` of A_ij with its fit, and the ``gini`` and
        ``heterogeneity`` of w. ``unit_coreness`` is w at norm 1. ``tables["core_sizes"]`` has
        the ``concentration`` of each ``size``; under that cut, ``stats`` has the highest.
        Under "keep", ``out_coreness`` is u, ``in_coreness`` is v, and w is their mean.

    Examples
    --------
    >>> import networkx as nx
    >>> import coreperiphery as cp
    >>> round(cp.minres(nx.karate_club_graph(), weighted=False).stats["objective"], 1)
    107.0

    References
    ----------
    Boyd, Fitzgerald, Mahutga and Smith (2010). Computing continuous core/periphery structures
    for social relations data with MINRES/SVD. Social Networks 32.
    """
    if cut == "concentration" and fraction is not None:
        raise InputError(
            'fraction and cut="concentration" each choose the size of the core. Give only one.'
        )
    csr, unit = rescaled(run.view(direction))
    with progress_bar("Fitting scores", None, run.progress) as advance:
        if direction == "keep" and run.graph.directed:
            fit = fit_directed(csr, tolerance, max_iterations, advance)
        else:
            twice = run.weighted and run.graph.weighted
            fit = fit_symmetric(csr, tolerance, max_iterations, advance, twice=twice)
    sending, receiving, iterations, converged = fit
    if not converged:
        run.notes.warn(
            f"The scores were still changing after {counted(iterations, 'pass', 'passes')}. Raise "
            "max_iterations, unless the graph is like a star, whose hub's score grows for ever."
        )
    squares = residual_squares(csr, sending, receiving)
    objective = squares * unit * unit
    if squares and objective in (0, math.inf):
        run.notes.warn("The sum of squares is beyond the range of a float. Rescale the weights.")
    scores, root = (sending + receiving) / 2, math.sqrt(unit)
    # Scores that are equal at the optimum still differ by what the passes left undone.
    sizes = core_sizes(scores, resolution=min(math.sqrt(tolerance), 0.01))
    stats = {
        "objective": objective,
        "explained": 1 - squares / dot(csr.weights, csr.weights),
        "converged": converged,
        "iterations": iterations,
        "correlation": product_correlation(csr, sending, receiving),
        **inequality(scores),
    }
    if cut == "likelihood":
        core = run.cut(scores * root, fraction)
    else:
        size, stats["concentration"] = recommended_size(sizes)
        core = np.zeros(len(scores), dtype=bool)
        core[descending_order(scores)[:size]] = True
        if not size:
            run.notes.warn("The core is empty: all nodes have the same score.")
    columns = {
        "coreness": scores * root,
        "core": core,
        "unit_coreness": scores / math.sqrt(dot(scores, scores)),
    }
    if direction == "keep":
        columns |= {"out_coreness": sending * root, "in_coreness": receiving * root}
    return run.result(columns, stats, {"core_sizes": sizes})
