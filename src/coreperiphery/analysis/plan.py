"""Which methods suit a graph, and how much work its size allows."""

from __future__ import annotations

import bisect
import math
from collections.abc import Callable
from typing import NamedTuple

from coreperiphery.blockmodel.search import LARGE_EDGES, finest_resolution
from coreperiphery.geometry.coordinates import find_coordinates
from coreperiphery.graph.internal import matrix_of, origin_of
from coreperiphery.graph.model import Graph, projected_entries

# Up to so many edges: draws for each test, and starts of each search.
_BY_SIZE = ((5_000, 99, 24), (50_000, 39, 6), (LARGE_EDGES, 19, 2), (math.inf, 0, 0))
VERY_LARGE_EDGES = 5_000_000
_THREADS_PAY_ABOVE = 2_500  # edges; below, the time goes to small calls that hold the GIL
_REWIRINGS_WITHOUT_TEST = 2
_WEIGHT_DRAWS, _WEIGHTS_TESTED_UP_TO, _WEIGHT_STARTS = 19, 50_000, 4
_PROJECTED_ENTRIES = 5_000_000
_TWO_MODE_RESOLUTIONS = (0.3, 0.5, 0.7, 1.0, 1.4)
_COSTLY_METHODS = ("layered", "multi_pair")


class Effort(NamedTuple):
    """How hard to search and to test."""

    draws: int
    starts: int
    resolutions: tuple[float, ...]  # of Leiden, beside the 1 that every search takes
    weight_draws: int
    weight_starts: int

    @property
    def rewirings(self) -> int:
        return max(self.draws, _REWIRINGS_WITHOUT_TEST)


class Work(NamedTuple):
    """What every step needs to know of the call."""

    effort: Effort
    threads: int
    advance: Callable[[], None]


def effort_for(
    n_edges: int, draws: int | None, starts: int | None, *, two_mode: bool = False
) -> Effort:
    """The defaults for this size, but for what the user asked."""
    _, usual_draws, usual_starts = _BY_SIZE[bisect.bisect_left(_BY_SIZE, (n_edges,))]
    starts = usual_starts if starts is None else starts
    finest = finest_resolution(n_edges)
    resolutions: tuple[float, ...] = (0.25, 0.5, 1.0, 2.0, math.sqrt(2 * finest), finest)
    if not starts:  # on a large graph, the standard search takes the finest itself
        resolutions = () if n_edges > LARGE_EDGES else (finest,)
    resolutions = _TWO_MODE_RESOLUTIONS if two_mode and starts else resolutions
    weight_draws = min(usual_draws, _WEIGHT_DRAWS) * (n_edges <= _WEIGHTS_TESTED_UP_TO)
    draws, weight_draws = (usual_draws, weight_draws) if draws is None else (draws, draws)
    return Effort(draws, starts, resolutions, weight_draws, min(starts, _WEIGHT_STARTS))


def useful_threads(n_edges: int, threads: int) -> int:
    return threads if n_edges > _THREADS_PAY_ABOVE else 1


def suitable_methods(graph: Graph, direction_counts: bool) -> tuple[list[str], list[str]]:
    """The methods to run, the most specific first, and those left out for the graph's size."""
    if graph.two_mode:
        modes, matrix = graph.nodes["mode"].to_numpy(), matrix_of(graph)
        if max(projected_entries(matrix[modes == mode]) for mode in (0, 1)) > _PROJECTED_ENTRIES:
            return ["dominance", "nestedness"], ["dual_projection"]
        return ["dominance", "dual_projection", "nestedness"], []
    methods = []
    if origin_of(graph).neighbors is not None:
        methods.append("relative_centrality")
    elif direction_counts:
        methods += ["directed_blocks", "bow_tie"]
    if find_coordinates(graph):
        methods.append("spatial")
    if graph.weighted and matrix_of(graph).data.min() < matrix_of(graph).data.max():
        methods.append("greedy_growth")
    if graph.n_edges > LARGE_EDGES:
        return [*methods, "block_model", "dominance"], list(_COSTLY_METHODS)
    return [*methods, "block_model", *_COSTLY_METHODS, "dominance"], []
