"""What the package may know of a graph, beyond what its users may.

No other file touches a graph's private attributes. Nothing here is copied, so never write to it.
"""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable
from typing import TypedDict, TypeVar, Unpack

import numpy as np
import pandas as pd
import scipy.sparse as sp

from coreperiphery.graph.model import Graph, Origin

View = TypeVar("View")


class _Changes(TypedDict, total=False):
    matrix: sp.sparray
    nodes: pd.DataFrame
    directed: bool
    weighted: bool
    two_mode: bool
    notes: Iterable[str]
    origin: Origin


def labels_of(graph: Graph) -> pd.Index:
    return graph._nodes.index


def matrix_of(graph: Graph) -> sp.csr_array:
    """``adjacency`` over writable arrays, for which alone the kernels are compiled."""
    return graph._matrix


def edges_of(graph: Graph) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Source positions, target positions and weights, each edge once."""
    return graph._edges()


def loop_count(graph: Graph) -> int:
    return graph._n_loops


def is_signed(graph: Graph) -> bool:
    """Whether some weight is negative, which only ``signed=True`` lets in."""
    return graph.weighted and bool(graph._matrix.data.min(initial=0) < 0)


def origin_of(graph: Graph) -> Origin:
    return graph._origin


def reading_warnings(graph: Graph) -> tuple[str, ...]:
    """Those of the graph's notes that doubt whether the input was read as it was meant."""
    return graph._origin.warnings


def describe(graph: Graph) -> str:
    """The graph's size and kind, in a line."""
    return graph._describe()


def replaced(graph: Graph, **changes: Unpack[_Changes]) -> Graph:
    """A graph like this one, but for the given arguments of the constructor."""
    return graph._with(**changes)


def cached_view(graph: Graph, key: Hashable, build: Callable[[], View]) -> View:
    """What ``build`` gives, made once for all that work on this graph."""
    if key not in graph._views:
        graph._views[key] = build()
    return graph._views[key]
