"""How long the edges of a spatial network are."""

from __future__ import annotations

import math
from collections.abc import Sequence

import numpy as np

from coreperiphery._runtime import Notes
from coreperiphery.errors import InputError
from coreperiphery.geometry.coordinates import CoordinateValues
from coreperiphery.geometry.kernels import KernelLike, choose_kernel
from coreperiphery.geometry.lengths import log_lengths
from coreperiphery.graph.views import undirected_view
from coreperiphery.io.convert import GraphLike, to_graph


def geometric_mean_edge_length(
    graph: GraphLike,
    *,
    coords: Sequence[str] | CoordinateValues | None = None,
    kernel: KernelLike = "auto",
    min_distance: float | None = None,
) -> float:
    """The exponential of the mean log length of the edges, which samples of a spatial fit keep.

    Direction, weights and loops are ignored.

    Parameters
    ----------
    graph
        A graph, a path, or anything that :func:`as_graph` takes.
    coords
        The coordinates, as in :func:`coreperiphery.spatial`.
    kernel
        How length is measured, as in :func:`coreperiphery.spatial`; km on the globe.
    min_distance
        Count shorter edges as this long, as in :func:`coreperiphery.spatial`.

    Examples
    --------
    >>> import coreperiphery as cp
    >>> import networkx as nx
    >>> places = {0: (0, 0), 1: (2, 0), 2: (2, 8)}
    >>> round(cp.metrics.geometric_mean_edge_length(nx.path_graph(3), coords=places), 6)
    4.0
    """
    graph = to_graph(graph)
    csr = undirected_view(graph, [])
    nodes = np.flatnonzero(csr.degrees())
    if len(nodes) == 0:
        raise InputError("The graph has no edges between two nodes, so there is no mean length.")
    chosen = choose_kernel(
        graph, nodes, Notes(), coords=coords, kernel=kernel, min_distance=min_distance
    )
    if chosen.kernel is None:
        raise InputError(
            "Edge lengths need coordinates and a kernel. Give the nodes columns named lat and "
            "lon, or x and y, or name others with coords."
        )
    return math.exp(log_lengths(csr, chosen.kernel, nodes, None).mean)
