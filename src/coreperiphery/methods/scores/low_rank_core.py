"""LowRank-Core, of Cucuringu, Rombach, Lee and Porter."""

from __future__ import annotations

from typing import Unpack

import numpy as np

from coreperiphery._runtime import jit, progress_bar
from coreperiphery.algorithms.inner_product import dot
from coreperiphery.algorithms.lanczos import Eigenpair, convergence, extreme_eigenpair
from coreperiphery.methods.scores.density_cut import check_cut, cut, density_contrast
from coreperiphery.methods.wrapper import Common, Run, method
from coreperiphery.result import Result

_THRESHOLD = 0.5 + 1e-9  # symmetric graphs give exactly a half, which rounding must not decide


@method
def low_rank_core(
    run: Run,
    *,
    fraction: float | None = None,
    beta: float | None = None,
    min_fraction: float | None = None,
    tolerance: float = 1e-8,
    max_iterations: int = 500,
    **common: Unpack[Common],
) -> Result:
    """Each node's degree in the best rank-two approximation of the graph, rounded to 0 and 1.

    The approximation keeps the two eigenvalues of largest magnitude. It reaches a half only
    in dense parts, so in a sparse graph most nodes score 0 and are ranked by degree alone.

    Parameters
    ----------
    beta
        Cut as the paper does: at the highest density contrast that leaves at least this share
        of the nodes, and two, on either side.
    min_fraction
        Another name for ``beta``.
    tolerance
        The relative residual at which an eigenvector has settled.
    max_iterations
        The most Lanczos steps for each eigenvector.
    rng
        The seed of the starting vectors, which matters only where eigenvalues tie.

    Returns
    -------
    Result
        ``coreness`` counts the entries above a half in the node's row. ``stats`` has
        ``density_contrast`` (the densities inside the core and between the blocks, less that
        inside the periphery), ``converged`` and ``iterations``.

    Examples
    --------
    >>> import networkx as nx
    >>> import coreperiphery as cp
    >>> cp.low_rank_core(nx.star_graph(4)).nodes["coreness"].tolist()
    [4.0, 1.0, 1.0, 1.0, 1.0]

    References
    ----------
    Cucuringu, Rombach, Lee and Porter (2016). Detection of core-periphery structure in networks
    using spectral methods and geodesic paths. European Journal of Applied Mathematics 27.
    """
    beta = check_cut(fraction, beta)
    csr = run.undirected()
    matrix = csr.matrix()
    pairs: list[Eigenpair] = []

    def deflated(vector: np.ndarray) -> np.ndarray:
        product = matrix @ vector
        for found in pairs:
            product -= found.value * dot(found.vector, vector) * found.vector
        return product

    with progress_bar("Finding eigenvectors", None, run.progress) as advance:
        for start in np.random.default_rng(run.seed).standard_normal((2, run.graph.n_nodes)):
            pair = extreme_eigenpair(
                deflated,
                start,
                lowest=False,
                tolerance=tolerance,
                max_iterations=max_iterations,
                advance=advance,
            )
            pairs.append(pair)
    coreness = _rounded_degrees(pairs)
    if not coreness.any():
        run.notes.warn(
            "The graph is too sparse for this method: every score is 0, so the core is chosen "
            "by degree alone. Try block_model."
        )
    core = cut(run.graph, coreness, fraction, beta)
    if not core.any():
        run.warn_of_empty_core(fraction)
    return run.result(
        {"coreness": coreness, "core": core},
        {"density_contrast": density_contrast(csr, core), **convergence(run.notes, *pairs)},
    )


def _rounded_degrees(pairs: list[Eigenpair]) -> np.ndarray:
    """The entries above a half in each row of the approximation, which is never built.

    An entry is at most the product of its two nodes' lengths in the spectral plane. The squared
    lengths sum to at most 2√m, so no more than 16m entries need a look.
    """
    points = np.column_stack([pair.vector * abs(pair.value) ** 0.5 for pair in pairs])
    lengths = np.hypot(*points.T)
    order = np.argsort(-lengths, kind="stable")
    signs = np.sign([pair.value for pair in pairs])
    degrees = np.empty(len(order))
    _count_entries(points[order], lengths[order], signs, order, degrees)
    return degrees


@jit
def _count_entries(
    points: np.ndarray,
    lengths: np.ndarray,
    signs: np.ndarray,
    order: np.ndarray,
    degrees: np.ndarray,
) -> None:
    for row in range(len(order)):
        first, second, count = signs[0] * points[row, 0], signs[1] * points[row, 1], 0
        for column in range(len(order)):
            if lengths[row] * lengths[column] <= 0.5:
                break
            count += first * points[column, 0] + second * points[column, 1] > _THRESHOLD
        degrees[order[row]] = count
