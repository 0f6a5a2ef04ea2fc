"""Graphs from the spatial core-periphery model."""

from __future__ import annotations

import math

import numpy as np
import pandas as pd
import scipy.sparse as sp
from scipy.special import expit

from coreperiphery._hints import suggests_options
from coreperiphery._runtime import Notes, Seed, resolve_seed, spawn, thread_count
from coreperiphery.errors import InputError, check_integer, check_number
from coreperiphery.generate.spatial_model import SpatialModel, fitted_model
from coreperiphery.geometry.coordinates import Coordinates, coordinate_table
from coreperiphery.geometry.distance import Distance
from coreperiphery.geometry.kernels import KernelLike, choose_kernel
from coreperiphery.graph.internal import origin_of
from coreperiphery.graph.model import MAX_ENTRIES, Graph, Origin
from coreperiphery.result import Result


@suggests_options
def spatial(
    theta: np.ndarray | Result,
    coords: np.ndarray | pd.DataFrame | None = None,
    *,
    epsilon: float | None = None,
    kernel: KernelLike = "auto",
    min_distance: float | None = None,
    rng: Seed = 0,
    threads: int | None = None,
) -> Graph:
    """A sample of the spatial model: each pair is joined with the odds exp(θ_u + θ_v) / K^ε.

    The sample is exact. It takes near-linear time without a kernel, on the globe and in up to
    three dimensions; other kernels visit every pair.

    Parameters
    ----------
    theta
        The score of each node; −inf means no edges. Or a result of :func:`coreperiphery.spatial`,
        which brings its own coordinates, exponent and kernel.
    coords
        One row of coordinates for each score, in the same order. Latitude comes first, unless the
        columns of a DataFrame say otherwise.
    epsilon
        The exponent of the distance; needed with a kernel.
    kernel
        How distance is measured, as in :func:`coreperiphery.spatial`.
    min_distance
        Count shorter distances as this long, as in :func:`coreperiphery.spatial`.
    rng
        The seed.
    threads
        The number of threads; by default all.

    Returns
    -------
    Graph
        From scores, it has the nodes 0 to n − 1 with the column ``coreness`` (θ) and the
        coordinates. From a result, it has the labels and attributes of the result's graph.

    Examples
    --------
    >>> import coreperiphery as cp
    >>> import numpy as np
    >>> points = np.random.default_rng(0).random((500, 2))
    >>> graph = cp.generate.spatial(np.full(500, -3.5), points, epsilon=2)
    >>> graph.nodes.columns.tolist()
    ['coreness', 'x', 'y']
    >>> cp.generate.spatial(cp.spatial(graph), rng=1).n_nodes
    500

    References
    ----------
    J. Jia and A. R. Benson, "Random spatial network models for core-periphery structure",
    WSDM (2019).
    """
    seed, threads = resolve_seed(rng), thread_count(threads)
    if isinstance(theta, Result):
        automatic = isinstance(kernel, str) and kernel == "auto"
        if not (automatic and coords is None and epsilon is None and min_distance is None):
            raise InputError(
                "A result brings its own coords, epsilon, kernel and min_distance. "
                "To change them, pass its column coreness in place of the result."
            )
        origin = Origin(origin_of(theta.graph).user_order)
        model = fitted_model(theta, "generate.spatial", threads)
        return model.sample(theta.graph.nodes, seed, threads, origin=origin)

    scores = _checked_scores(theta)
    empty = Graph(sp.csr_array((len(scores),) * 2), directed=False, weighted=False)
    places = None if coords is None else _places(empty, coords, kernel)
    nodes, notes = np.flatnonzero(scores > -np.inf), Notes()
    if coords is None and isinstance(kernel, str) and kernel == "auto":
        kernel = "none"
    elif coords is None and (callable(kernel) or (isinstance(kernel, str) and kernel != "none")):
        raise InputError(f"The kernel {kernel!r} needs coords: one row for each score.")
    chosen = choose_kernel(
        empty,
        nodes,
        notes,
        coords=places,
        kernel=kernel,
        min_distance=min_distance,
        threads=threads,
    )
    if chosen.kernel is not None and epsilon is None:
        raise InputError("Give epsilon, the exponent with which the odds fall with distance.")
    if chosen.kernel is None and epsilon:
        raise InputError("epsilon has no effect without a kernel. Give coords, or leave it out.")
    exponent = 0.0 if epsilon is None else check_number("epsilon", epsilon)
    table = pd.DataFrame({"coreness": scores})
    if places is not None:
        table = pd.concat([table, places.rename(columns={"coreness": "input_coreness"})], axis=1)
    model = SpatialModel(nodes, scores[nodes], exponent, chosen.kernel)
    return model.sample(table, seed, threads, notes=notes)


@suggests_options
def spatial_two_block(
    n_nodes: int = 1000,
    *,
    core_fraction: float = 0.05,
    core_boost: float = 1.0,
    epsilon: float = 2.0,
    mean_degree: float = 10.0,
    rng: Seed = 0,
    threads: int | None = None,
) -> Graph:
    """Random points in the unit square, of which a core has a higher score.

    The columns are ``x`` and ``y``, and the truth: ``core`` and ``coreness`` (θ).

    Parameters
    ----------
    n_nodes
        The number of nodes.
    core_fraction
        The share of the nodes in the core.
    core_boost
        How much higher the core's score is than the periphery's.
    epsilon
        The exponent with which the odds of an edge fall with distance.
    mean_degree
        The expected mean degree, which sets the periphery's score.
    rng
        The seed.
    threads
        The number of threads; by default all.

    Examples
    --------
    >>> import coreperiphery as cp
    >>> graph = cp.generate.spatial_two_block(1000)
    >>> int(graph.nodes["core"].sum()), round(2 * graph.n_edges / graph.n_nodes)
    (50, 10)
    """
    n_nodes = check_integer("n_nodes", n_nodes, low=2, high=MAX_ENTRIES)
    core_size = round(n_nodes * check_number("core_fraction", core_fraction, low=0, high=1))
    core_boost = check_number("core_boost", core_boost, low=0, high=50)
    epsilon = check_number("epsilon", epsilon, low=-50, high=50)
    density = check_number("mean_degree", mean_degree, above=0) / (n_nodes - 1)
    if density >= 1:
        raise InputError(
            f"With {n_nodes:,} nodes the mean degree must be under {n_nodes - 1:,}, not "
            f"{mean_degree:g}. Ask for more nodes or a lower mean degree."
        )
    placing, joining = spawn(resolve_seed(rng), 2)
    points, core = placing.random((n_nodes, 2)), placing.permutation(n_nodes) < core_size
    theta = _periphery_score(density, core_size / n_nodes, core_boost, epsilon) + core_boost * core
    nodes = np.arange(n_nodes)
    model = SpatialModel(nodes, theta, epsilon, Distance.of(Coordinates(points, False), nodes))
    table = pd.DataFrame({"x": points[:, 0], "y": points[:, 1], "core": core, "coreness": theta})
    return model.sample(table, resolve_seed(joining), threads)


def _checked_scores(theta: np.ndarray) -> np.ndarray:
    try:
        scores = np.array(theta, dtype=np.float64)
    except (TypeError, ValueError) as error:
        raise InputError(
            f"theta must be an array of scores or a result of spatial, not {type(theta).__name__}."
        ) from error
    if scores.ndim != 1 or len(scores) == 0:
        raise InputError(f"theta must hold one score for each node, not the shape {scores.shape}.")
    if len(bad := np.flatnonzero(~(scores < np.inf))):
        raise InputError(f"theta[{bad[0]}] is {scores[bad[0]]}. Give a finite score, or -inf.")
    return scores


def _places(empty: Graph, coords: np.ndarray | pd.DataFrame, kernel: KernelLike) -> pd.DataFrame:
    """The coordinates in the given order, under names by which a fit will find them."""
    if isinstance(coords, pd.DataFrame | pd.Series):
        if len(coords) != empty.n_nodes:
            raise InputError(
                f"coords has {len(coords):,} rows, but there are {empty.n_nodes:,} scores."
            )
        coords = coords.reset_index(drop=True)
    table = coordinate_table(empty, coords)
    if all(isinstance(name, str) for name in table.columns):
        return table
    width = table.shape[1]
    if isinstance(kernel, str) and kernel == "great_circle" and width == 2:
        return table.set_axis(["lat", "lon"], axis=1)
    names = list("xyz")[:width] if width <= 3 else [f"x{axis + 1}" for axis in range(width)]
    return table.set_axis(names, axis=1)


def _periphery_score(density: float, share: float, boost: float, epsilon: float) -> float:
    """The score at which a random pair of points in the unit square is joined with ``density``."""
    from scipy.optimize import brentq

    logs = np.linspace(math.log(1e-9), math.log(2) / 2, 4000)
    r = np.exp(logs)
    beyond = np.sqrt(np.maximum(r * r - 1, 0))
    # The density of the distance between two such points, up to a factor.
    shape = np.where(r <= 1, np.pi - 4 * r + r * r, np.pi - 2 - r * r)
    weights = r * r * np.maximum(shape + 4 * (beyond - np.arctan(beyond)), 0)
    mix = np.array([[(1 - share) ** 2], [2 * share * (1 - share)], [share**2]])
    offsets, weights = boost * np.arange(3)[:, None] - epsilon * logs, mix * weights / weights.sum()
    return brentq(lambda score: (weights * expit(2 * score + offsets)).sum() - density, -1e3, 1e3)
