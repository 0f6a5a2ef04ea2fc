"""The kernel K of the spatial model: how far apart two nodes count as being."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, Literal, NamedTuple, Protocol, TypeAlias, get_args

import numpy as np
import pandas as pd

from coreperiphery._runtime import Notes, thread_map
from coreperiphery.errors import InputError, check_choice, check_number
from coreperiphery.geometry.coordinates import Coordinates, find_coordinates, read_coordinates
from coreperiphery.geometry.distance import EARTH_RADIUS_KM, Distance
from coreperiphery.graph.internal import labels_of
from coreperiphery.graph.model import Graph
from coreperiphery.graph.node_values import node_table

KernelName: TypeAlias = Literal["auto", "none", "euclidean", "great_circle", "rank"]
KernelLike: TypeAlias = (
    KernelName | Callable[[np.ndarray, np.ndarray], np.ndarray] | np.ndarray | pd.DataFrame
)

_BLOCK_ENTRIES = 100_000
_PAIRS_PER_CALL = 64  # a user's function gives all 64², of which the diagonal is wanted
_MAX_RANKED_NODES = 25_000


class Kernel(Protocol):
    """ln K between the nodes that it was built for, which are numbered from 0."""

    def log_pairs(self, first: np.ndarray, second: np.ndarray) -> np.ndarray: ...
    def log_block(self, rows: np.ndarray, columns: np.ndarray) -> np.ndarray: ...


class Chosen(NamedTuple):
    """A kernel and its name. Without a kernel, distance plays no part."""

    name: str
    kernel: Kernel | None


def choose_kernel(
    graph: Graph,
    nodes: np.ndarray,
    notes: Notes,
    *,
    coords: Any,
    kernel: Any,
    min_distance: float | None,
    jitter: float = 0.0,
    seed: int = 0,
    threads: int | None = None,
) -> Chosen:
    """The kernel that the options ask for, between the nodes at the positions ``nodes``."""
    if min_distance is not None:
        min_distance = check_number("min_distance", min_distance, above=0)
    jitter = check_number("jitter", jitter, low=0)
    if isinstance(kernel, np.ndarray | pd.DataFrame):
        return Chosen("matrix", _given_matrix(graph, kernel, nodes))
    if not callable(kernel):
        check_choice("kernel", kernel, get_args(KernelName))
    if kernel == "none":
        return Chosen("none", None)
    if coords is None:
        coords = find_coordinates(graph)
        if coords is None:
            absent = "The nodes have no columns named lat and lon, or x and y"
            remedy = "Add a node table that has them, or name others with coords."
            if kernel != "auto":
                raise InputError(f"{absent}, and this kernel needs coordinates. {remedy}")
            notes.append(
                f"{absent}, so no kernel is used and the scores follow the degrees. {remedy}"
            )
            return Chosen("none", None)
        notes.append(f"Coordinates are the columns {', '.join(coords)}.")
    geographic = (
        None if callable(kernel) else {"euclidean": False, "great_circle": True}.get(kernel)
    )
    coordinates = read_coordinates(graph, coords, needed=nodes, geographic=geographic)
    if jitter:
        coordinates = _jittered(coordinates, jitter, seed)
    if callable(kernel):
        return Chosen(
            "function", _Function(kernel, coordinates.values[nodes], labels_of(graph)[nodes])
        )
    if kernel == "rank":
        return Chosen("rank", _ranks(coordinates, nodes, threads))
    distance = Distance.of(coordinates, nodes).floored(min_distance, notes)
    return Chosen("great_circle" if distance.sphere else "euclidean", distance)


def row_blocks(n_rows: int, n_columns: int) -> list[np.ndarray]:
    """Runs of rows whose block of the kernel fits in the processor's cache."""
    step = max(1, _BLOCK_ENTRIES // max(n_columns, 1))
    return [np.arange(start, min(start + step, n_rows)) for start in range(0, n_rows, step)]


class _Matrix(NamedTuple):
    values: np.ndarray

    def log_pairs(self, first: np.ndarray, second: np.ndarray) -> np.ndarray:
        return np.log(self.values[first, second], dtype=np.float64)

    def log_block(self, rows: np.ndarray, columns: np.ndarray) -> np.ndarray:
        return np.log(self.values[rows].take(columns, axis=1), dtype=np.float64)


class _Function(NamedTuple):
    function: Callable[[np.ndarray, np.ndarray], np.ndarray]
    coordinates: np.ndarray
    labels: pd.Index

    def log_pairs(self, first: np.ndarray, second: np.ndarray) -> np.ndarray:
        logs = np.empty(len(first))
        for start in range(0, len(first), _PAIRS_PER_CALL):
            run = slice(start, start + _PAIRS_PER_CALL)
            block = self._block(first[run], second[run])
            mirror = self._block(second[run], first[run]).T
            _require_symmetry(block, mirror, self.labels[first[run]], self.labels[second[run]])
            logs[run] = np.log(block.diagonal())
        return logs

    def log_block(self, rows: np.ndarray, columns: np.ndarray) -> np.ndarray:
        return np.log(self._block(rows, columns))

    def _block(self, rows: np.ndarray, columns: np.ndarray) -> np.ndarray:
        block = np.array(self.function(self.coordinates[rows], self.coordinates[columns]), float)
        if block.shape != (len(rows), len(columns)):
            raise InputError(
                f"Given {len(rows)} and {len(columns)} rows of coordinates, the kernel returned "
                f"the shape {block.shape}. It must return one value for each pair, as "
                "scipy.spatial.distance.cdist does."
            )
        block[rows[:, None] == columns] = 1.0
        _require_positive(block, self.labels[rows], self.labels[columns])
        return block


def _given_matrix(graph: Graph, matrix: np.ndarray | pd.DataFrame, nodes: np.ndarray) -> _Matrix:
    if matrix.ndim != 2 or matrix.shape[0] != matrix.shape[1]:
        raise InputError(f"A kernel matrix must be square, not of shape {matrix.shape}.")
    table = node_table(graph, matrix, "kernel")
    if isinstance(matrix, pd.DataFrame):
        table = node_table(graph, table.T, "kernel").T
    try:
        values = table.to_numpy(dtype=np.float64)[np.ix_(nodes, nodes)]
    except (TypeError, ValueError) as error:
        raise InputError(f"A kernel matrix must hold only numbers: {error}.") from error
    np.fill_diagonal(values, 1.0)
    labels = labels_of(graph)[nodes]
    _require_positive(values, labels, labels)
    _require_symmetry(values, values.T, labels, labels)
    return _Matrix(values)


def _require_positive(block: np.ndarray, rows: pd.Index, columns: pd.Index) -> None:
    good = (block > 0) & (block < np.inf)
    if not good.all():
        row, column = np.argwhere(~good)[0]
        raise InputError(
            f"The kernel is {block[row, column]:g} for the nodes {rows.tolist()[row]!r} and "
            f"{columns.tolist()[column]!r}. It must be finite and above 0 for any two nodes; "
            "give nodes at one position a small positive value."
        )


def _require_symmetry(
    block: np.ndarray, mirror: np.ndarray, rows: pd.Index, columns: pd.Index
) -> None:
    same = np.isclose(block, mirror, rtol=1e-6, atol=0)
    if not same.all():
        row, column = np.argwhere(~same)[0]
        raise InputError(
            f"The kernel is {block[row, column]:g} from node {rows.tolist()[row]!r} to "
            f"{columns.tolist()[column]!r}, but {mirror[row, column]:g} back. It must be "
            "symmetric: take the mean or the smaller of the two."
        )


def _ranks(coordinates: Coordinates, nodes: np.ndarray, threads: int | None) -> _Matrix:
    """min(r_u(v), r_v(u)), where r_u(v) − 1 other nodes are strictly nearer to u than v is."""
    if len(nodes) > _MAX_RANKED_NODES:
        raise InputError(
            f"The rank kernel stores every pair, and takes at most {_MAX_RANKED_NODES:,} nodes "
            f"with an edge, not {len(nodes):,}. Use kernel='euclidean' or 'great_circle'."
        )
    located = np.flatnonzero(~np.isnan(coordinates.values[:, 0]))  # isolated nodes count too
    distance, own = Distance.of(coordinates, located), np.searchsorted(located, nodes)
    everyone = np.arange(len(located))
    ranks = np.empty((len(nodes), len(nodes)), dtype=np.min_scalar_type(len(located)))

    def rank_rows(rows: np.ndarray) -> None:
        for row, chords in zip(rows, distance.chords(own[rows], everyone), strict=True):
            # The count includes the node itself, unless the other is at the same position.
            ranks[row] = np.maximum(np.searchsorted(np.sort(chords), chords[own]), 1)

    thread_map(rank_rows, row_blocks(len(nodes), len(located)), threads)
    return _Matrix(np.minimum(ranks, ranks.T))


def _jittered(coordinates: Coordinates, jitter: float, seed: int) -> Coordinates:
    """Gaussian noise on every position; on the globe, ``jitter`` is in kilometres."""
    values, rng = coordinates.values, np.random.default_rng(seed)
    if not coordinates.geographic:
        return Coordinates(values + rng.normal(0, jitter, values.shape), False)
    points = Distance.of(coordinates, np.arange(len(values))).points
    x, y, z = (points + rng.normal(0, jitter / EARTH_RADIUS_KM, points.shape)).T
    angles = np.column_stack([np.arctan2(z, np.hypot(x, y)), np.arctan2(y, x)])
    return Coordinates(np.degrees(angles), True)
