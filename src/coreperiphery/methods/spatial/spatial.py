"""Core scores that allow for distance."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import Any, Literal, Unpack

import numpy as np

from coreperiphery._runtime import Notes, counted, progress_bar
from coreperiphery.errors import check_number
from coreperiphery.geometry.coordinates import CoordinateValues, coordinate_table
from coreperiphery.geometry.distance import Distance
from coreperiphery.geometry.kernels import Chosen, KernelLike, choose_kernel, row_blocks
from coreperiphery.geometry.lengths import LogLengths, log_lengths
from coreperiphery.graph.model import Graph
from coreperiphery.methods.spatial.classes import fit_classes, has_finite_scores
from coreperiphery.methods.spatial.outcome import Settings, SpatialFit
from coreperiphery.methods.wrapper import Common, Run, method
from coreperiphery.result import Result

_SAME_LOG_LENGTH = 1e-9
_DOUBTFUL_DEGREE_ERROR = 0.005  # root mean square; the scores are then off by about as much


@method
def spatial(
    run: Run,
    *,
    coords: Sequence[str] | CoordinateValues | None = None,
    kernel: KernelLike = "auto",
    solver: Literal["auto", "exact", "tree"] = "auto",
    epsilon: float | None = None,
    min_distance: float | None = None,
    jitter: float = 0.0,
    ridge: float = 0.0,
    fraction: float | None = None,
    separation: float = 2.0,
    far_odds: float = 0.2,
    tolerance: float | None = None,
    max_iterations: int = 500,
    **common: Unpack[Common],
) -> Result:
    """Core scores that allow for near nodes being joined more often.

    Each node has a score θ, and two nodes at the distance K are joined with the odds
    exp(θ_u + θ_v) / K^ε. The scores and the exponent ε are fitted by maximum likelihood. A node
    scores high if it has more edges, to more distant nodes, than its place would explain.

    Parameters
    ----------
    coords
        The columns that hold the coordinates; by default lat and lon, or x, y and z. In Python
        also a DataFrame or a dict by node label, or an array in the graph's order. Unnamed
        geographic coordinates have latitude first. Nodes without an edge need none.
    kernel
        How distance is measured. ``"auto"`` is ``"great_circle"`` (in km) for latitude and
        longitude, ``"euclidean"`` for other coordinates, and ``"none"`` without any. ``"rank"``
        is k if one node is the other's k-th nearest, taking the smaller k. In Python also a
        symmetric matrix, or a function of two arrays of coordinates, like SciPy's ``cdist``.
    solver
        Sum over all pairs exactly, or approximately with a tree in n log n time. ``"auto"`` is
        exact up to 4,000 nodes with an edge, and for kernels to which no tree applies.
    epsilon
        Fix the exponent instead of fitting it.
    min_distance
        Count shorter distances as this long. If nodes share a position, the default is half the
        smallest positive distance. It applies to Euclidean and great-circle distance.
    jitter
        The standard deviation of Gaussian noise to add to the coordinates, in km on the globe.
    ridge
        A penalty on large scores and exponents, for graphs without a finite optimum. It is
        ridge/2 times their sum of squares, with the geometric mean edge length as the unit.
    fraction
        The share of the nodes to put in the core. By default the likelihood chooses.
    separation
        The tree approximates only cells this many summed radii apart; higher is more accurate.
    far_odds
        The tree approximates only pairs whose odds are under this; lower is more accurate.
    tolerance
        Stop when expected and observed degrees and mean edge length differ by less than this
        share. The default is 1e-8 for the exact solver and 1e-4 for the tree.
    max_iterations
        The most steps to take.
    rng
        The seed, for ``jitter`` and for the nodes at which the tree checks itself.

    Returns
    -------
    Result
        ``coreness`` is θ, which is −inf for a node without an edge; ``expected_degree`` is the
        model's. The stats are ``epsilon``, ``epsilon_standard_error``, ``log_likelihood`` (over
        unordered pairs), ``geometric_mean_edge_length``, the ``kernel``, ``solver`` and
        ``min_distance`` used, ``converged``, ``residual``, ``iterations`` and ``passes``. After a
        tree fit, ``degree_error_rms`` and ``degree_error_max`` are the relative errors of expected
        degrees against exact sums at random nodes. A stat that does not apply is None.

    Examples
    --------
    >>> import coreperiphery as cp
    >>> graph = cp.generate.spatial_two_block(2000, epsilon=2.0)
    >>> result = cp.spatial(graph)
    >>> result.stats["kernel"], round(result.stats["epsilon"], 1)
    ('euclidean', 2.0)

    References
    ----------
    Jia and Benson (2019). Random spatial network models with core-periphery structure. WSDM.
    """
    graph, notes = run.graph, run.notes
    settings = Settings(
        solver=solver,
        epsilon=None if epsilon is None else check_number("epsilon", epsilon, low=-50, high=50),
        ridge=check_number("ridge", ridge, low=0),
        separation=check_number("separation", separation, above=1),
        far_odds=check_number("far_odds", far_odds, above=0, high=0.5),
        tolerance=tolerance,
        max_iterations=max_iterations,
        seed=run.seed,
        threads=run.threads,
    )
    geometry: dict[str, Any] = {
        "coords": _storable(graph, coords),
        "kernel": kernel,
        "min_distance": min_distance,
        "jitter": jitter,
    }
    run.params.update(geometry)
    csr = run.undirected()
    nodes = np.flatnonzero(csr.degrees())
    degrees = csr.degrees()[nodes]
    if isolated := graph.n_nodes - len(nodes):
        notes.append(f"The score is -inf for {counted(isolated, 'node')} without an edge.")

    chosen = choose_kernel(graph, nodes, notes, seed=settings.seed, threads=run.threads, **geometry)
    lengths = log_lengths(csr, chosen.kernel, nodes, run.threads) if chosen.kernel else None
    if epsilon is None and _is_constant(chosen, len(nodes), lengths):
        notes.warn("All nodes are equally far apart, so no kernel is used.")
        chosen, lengths = Chosen("none", None), None
    if chosen.kernel and lengths:
        from coreperiphery.methods.spatial.fit import fit_kernel  # Numba is slow to import

        with progress_bar("Fitting the spatial model", None, run.progress) as advance:
            fit = fit_kernel(chosen.kernel, degrees, lengths, settings, notes, advance)
    else:
        if epsilon is not None:
            notes.append("epsilon is ignored, since there is no kernel.")
        fit = fit_classes(degrees, settings)

    theta, expected = np.full(graph.n_nodes, -np.inf), np.zeros(graph.n_nodes)
    theta[nodes], expected[nodes] = fit.theta, fit.expected_degrees
    stats = {
        "epsilon": fit.epsilon,
        "epsilon_standard_error": fit.epsilon_standard_error,
        "log_likelihood": fit.log_likelihood,
        "geometric_mean_edge_length": math.exp(lengths.mean) if lengths else None,
        "kernel": chosen.name,
        "min_distance": getattr(chosen.kernel, "min_distance", None),
        "solver": fit.solver,
        "converged": _has_converged(fit, degrees, settings, notes),
        "residual": fit.residual,
        "iterations": fit.iterations,
        "passes": fit.passes,
        **_self_check(fit, notes),
    }
    return run.result(
        {
            "coreness": theta,
            "core": run.cut(theta, fraction),
            "expected_degree": expected,
        },
        stats,
    )


def _storable(graph: Graph, coords: Any) -> Any:
    """Names as a tuple, and values as a table by label, which suits any graph on these nodes."""
    if coords is None or isinstance(coords, str):
        return coords
    if isinstance(coords, Sequence) and all(isinstance(name, str) for name in coords):
        return tuple(coords)
    return coordinate_table(graph, coords)


def _is_constant(chosen: Chosen, n: int, lengths: LogLengths | None) -> bool:
    """Whether every pair is as far apart as every edge, which leaves ε undetermined."""
    if chosen.kernel is None or lengths is None or lengths.variance > _SAME_LOG_LENGTH**2:
        return False
    kernel = chosen.kernel
    if isinstance(kernel, Distance) and math.hypot(*np.ptp(kernel.points, axis=0)) <= kernel.floor:
        return True
    for rows in row_blocks(n, n):
        differences = np.abs(kernel.log_block(rows, np.arange(n)) - lengths.mean)
        differences[np.arange(len(rows)), rows] = 0
        if differences.max() > _SAME_LOG_LENGTH:
            return False
    return True


def _has_converged(fit: SpatialFit, degrees: np.ndarray, settings: Settings, notes: Notes) -> bool:
    if not settings.ridge and not has_finite_scores(degrees):
        notes.warn(
            "The likelihood has no finite optimum: the degrees alone decide some pairs, as when a "
            "node is joined to all others. The size of the extreme scores means nothing. "
            "A small ridge, such as 0.01, keeps them finite."
        )
    elif not fit.epsilon_settled:
        notes.warn(
            f"The exponent does not settle (it stopped at {fit.epsilon:.3g}): distance alone "
            "decides the edges, as in a lattice, or there are too few to tell. Fix epsilon, or "
            "add a small ridge, such as 0.01."
        )
    elif not fit.residual < fit.tolerance:
        notes.warn(
            f"The fit stopped after {counted(fit.iterations, 'iteration')} with the residual "
            f"{fit.residual:.2g}, above the tolerance {fit.tolerance:.2g}. Raise max_iterations, "
            "or add a small ridge, such as 0.01."
        )
    else:
        return True
    return False


def _self_check(fit: SpatialFit, notes: Notes) -> dict[str, float | None]:
    if fit.degree_errors is None:
        return {"degree_error_rms": None, "degree_error_max": None}
    rms = math.sqrt(np.mean(fit.degree_errors**2))
    if rms > _DOUBTFUL_DEGREE_ERROR:
        notes.warn(
            f"The tree's expected degrees are off by {rms:.2%} (root mean square). "
            "Raise separation and lower far_odds, or use solver='exact'."
        )
    return {"degree_error_rms": rms, "degree_error_max": float(np.abs(fit.degree_errors).max())}
