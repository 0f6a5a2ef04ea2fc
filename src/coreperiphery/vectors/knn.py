"""The directed nearest-neighbour graph of a table of vectors."""

from __future__ import annotations

import importlib.util
from collections.abc import Hashable
from typing import Any, Literal

import numpy as np
import pandas as pd
import scipy.sparse as sp

from coreperiphery._hints import suggests_options
from coreperiphery._runtime import Notes, Seed, counted, resolve_seed
from coreperiphery.errors import InputError, check_choice, check_integer
from coreperiphery.graph.model import MAX_ENTRIES, Graph, Origin, label_index
from coreperiphery.vectors.neighbors import TREE_DIMENSIONS, approximate_neighbors, exact_neighbors
from coreperiphery.vectors.points import (
    Matrix,
    divide_rows,
    entries,
    numeric_matrix,
    principal_components,
)

DEFAULT_K = 20
LAYOUT_COLUMNS = ["layout_x", "layout_y"]
_APPROXIMATE_ABOVE = 200_000  # points; PyNNDescent first spends long on compiling
_DENSE_ENTRIES = 20_000_000


@suggests_options
def knn_graph(
    points: Any,
    k: int = DEFAULT_K,
    *,
    label: Hashable | list[Hashable] | None = None,
    metric: Literal["euclidean", "cosine"] = "euclidean",
    search: Literal["auto", "exact", "approximate"] = "auto",
    rng: Seed = 0,
    threads: int | None = None,
    progress: bool | None = None,
) -> Graph:
    """The directed graph with an arc from each point to its ``k`` nearest other points.

    Parameters
    ----------
    points
        One row for each point: an array, a sparse matrix, or a DataFrame, whose index gives the
        node labels.
    k
        The number of neighbours, not counting the point itself.
    label
        A column of the DataFrame, or a list of them, that describes the points. It becomes a node
        attribute and takes no part in the distances.
    metric
        Euclidean distance, or the angle between the vectors.
    search
        ``"approximate"`` uses PyNNDescent, from the ``cells`` extra. ``"auto"`` takes it, if it
        is installed, for over 200,000 points in more than 8 dimensions, and says so in the notes.
    rng
        The seed of the approximate search.
    threads
        The number of threads of the exact search; by default, all.
    progress
        Whether to show a progress bar; by default, on a terminal or in a notebook.

    Returns
    -------
    Graph
        Directed and unweighted. The node attributes ``layout_x`` and ``layout_y``, for drawing,
        are the first two principal components, or the points themselves if they lie in a plane.

    Examples
    --------
    >>> import coreperiphery as cp
    >>> graph = cp.knn_graph([[0.0], [1.0], [3.0], [7.0]], k=1)
    >>> list(graph.to_networkx().edges)
    [(0, 1), (1, 0), (2, 1), (3, 2)]
    """
    check_choice("metric", metric, ("euclidean", "cosine"))
    check_choice("search", search, ("auto", "exact", "approximate"))
    seed, notes = resolve_seed(rng), Notes()
    points, nodes = _split_off_labels(points, label)
    matrix = numeric_matrix(points, "points")
    n, dimensions = matrix.shape
    k = _checked_k(k, n)
    if not isinstance(matrix, np.ndarray) and n * dimensions <= _DENSE_ENTRIES:
        matrix = matrix.toarray()
    if nodes is None:
        nodes = pd.DataFrame(index=pd.RangeIndex(n))

    if metric == "cosine":
        _scale_to_unit_length(matrix, nodes.index)
    # A power of two changes no comparison, and keeps squares from overflowing or vanishing.
    values = entries(matrix)
    exponent = np.frexp(max(values.max(initial=0), -values.min(initial=0)))[1]
    np.ldexp(values, -exponent, out=values)

    if search == "approximate" or (search == "auto" and _prefers_approximate(matrix, notes)):
        found, kind = approximate_neighbors(matrix, k, seed), "approximate"
    else:
        found, kind = exact_neighbors(matrix, k, threads, progress), "exact"
    notes.append(
        f"Each point has arcs to its {counted(k, 'nearest neighbour')} ({metric} distance in "
        f"{counted(dimensions, 'dimension')}, {kind} search)."
    )
    _warn_of_duplicates(matrix, found, notes)
    nodes = with_layout(nodes, np.ldexp(layout_of(matrix), exponent))
    return Graph(
        _arcs(found), nodes, directed=True, weighted=False, notes=notes, origin=Origin(neighbors=k)
    )


def layout_of(matrix: Matrix) -> np.ndarray:
    """Two coordinates to draw each point at."""
    if isinstance(matrix, np.ndarray) and matrix.shape[1] == 2:
        return matrix
    return principal_components(matrix, 2)


def with_layout(nodes: pd.DataFrame, layout: np.ndarray) -> pd.DataFrame:
    """The node table with the layout columns added, unless it has its own."""
    if set(LAYOUT_COLUMNS) <= set(nodes.columns):
        return nodes
    return nodes.assign(**dict(zip(LAYOUT_COLUMNS, layout.T, strict=True)))


def _split_off_labels(points: Any, label: Any) -> tuple[Any, pd.DataFrame | None]:
    names = [] if label is None else label if isinstance(label, list) else [label]
    if not isinstance(points, pd.DataFrame):
        if names:
            raise InputError("label names a column, so the points must be a DataFrame.")
        return points, None
    for name in names:
        if not isinstance(name, Hashable) or name not in points.columns:
            raise InputError(
                f"label must name a column of the points, such as {points.columns.tolist()[:3]}, "
                f"not {name!r:.60}."
            )
    labels = label_index(points.index)
    if not labels.is_unique:
        raise InputError(
            f"Two points are both named {labels[labels.duplicated()].tolist()[0]!r}. Give each "
            "its own name, or number them with reset_index(drop=True)."
        )
    return points.drop(columns=names), points[names].set_axis(labels)


def _checked_k(k: int, n_points: int) -> int:
    k = check_integer("k", k, low=1)
    if k >= n_points:
        remedy = f"Choose a k of at most {n_points - 1:,}." if n_points > 1 else "Give more points."
        raise InputError(
            f"k is {k:,}, but among {counted(n_points, 'point')} each has only "
            f"{counted(n_points - 1, 'other')}. {remedy}"
        )
    if k * n_points > MAX_ENTRIES:
        raise InputError(f"The graph would have {k * n_points:,} arcs, too many. Lower k.")
    return k


def _scale_to_unit_length(matrix: Matrix, labels: pd.Index) -> None:
    """Between unit vectors, distance rises with the angle."""
    largest = abs(matrix).max(axis=1)
    largest = largest if isinstance(largest, np.ndarray) else largest.toarray().ravel()
    if not largest.all():
        raise InputError(
            f"Point {labels[largest == 0].tolist()[0]!r} is all zeros and has no direction. "
            'Drop it, or use metric="euclidean".'
        )
    divide_rows(matrix, largest)  # so that the squares stay finite
    divide_rows(matrix, np.sqrt((matrix * matrix).sum(axis=1)))


def _prefers_approximate(matrix: Matrix, notes: Notes) -> bool:
    if matrix.shape[0] <= _APPROXIMATE_ABOVE or matrix.shape[1] <= TREE_DIMENSIONS:
        return False
    if importlib.util.find_spec("pynndescent") is None:
        notes.warn(
            f"The exact search compares all pairs of {matrix.shape[0]:,} points. The 'cells' "
            "extra brings an approximate search that is much quicker at this size."
        )
        return False
    return True


def _warn_of_duplicates(matrix: Matrix, found: np.ndarray, notes: Notes) -> None:
    """Among more than k equal points, the tie-break alone decides who looks central."""
    crowded = np.arange(len(found))
    for column in range(found.shape[1] - 1, -1, -1):
        differences = (matrix[crowded] != matrix[found[crowded, column]]).sum(axis=1)
        crowded = crowded[differences == 0]
    if len(crowded):
        notes.warn(
            f"{len(crowded):,} points have only copies of themselves as neighbours, so which of "
            "them look central is arbitrary. Drop the duplicates or raise k."
        )


def _arcs(found: np.ndarray) -> sp.csr_array:
    present = found >= 0
    indptr = np.concatenate(([0], np.cumsum(present.sum(axis=1)))).astype(np.int32)
    return sp.csr_array((np.ones(indptr[-1]), found[present], indptr), shape=(len(found),) * 2)
