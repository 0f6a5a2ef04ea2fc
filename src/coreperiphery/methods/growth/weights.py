"""A graph's weights as the similarities in (0, 1] that the method's options are measured in."""

from __future__ import annotations

import numpy as np

from coreperiphery._runtime import Notes
from coreperiphery.errors import InputError
from coreperiphery.graph.internal import matrix_of, origin_of, replaced
from coreperiphery.graph.model import Graph
from coreperiphery.graph.views import Csr, undirected_view
from coreperiphery.result import Result

_USABLE = 1e6  # a largest weight further than this factor from 1 defeats the fixed tolerances


def similarities(
    graph: Graph, notes: Notes, *, weighted: bool, scale: float | None, offset: float
) -> tuple[Csr, float]:
    """The simple undirected graph with rescaled weights, and what they were divided by."""
    csr = undirected_view(_without_direction(graph, notes), notes, weighted=weighted)
    if weighted and graph.weighted:
        if origin_of(graph).added_repeats:
            notes.warn(
                "The weights of repeated edges were added when the graph was read. That suits "
                'counts; for scores or similarities, read it with repeats="max".'
            )
        scale = _divisor(csr.weights, scale, notes)
    else:
        scale = 1.0
        if not graph.weighted:
            notes.append("The graph has no weights, so every edge has the weight 1.")
    if scale != 1:
        csr = csr._replace(weights=csr.weights / scale)

    span = float(np.ptp(csr.weights))
    consequence = (
        "no edge is weaker than a cluster's own: nothing keeps a periphery from growing into its "
        "core, and all relations are of type 1, decided by cohesion alone."
    )
    if span == 0:
        notes.append(f"With equal weights, {consequence}")
    elif span <= offset:
        notes.warn(
            f"The weights differ by at most {span:.3g}, which is within offset={offset:g}, so "
            f"{consequence} Lower offset or scale."
        )
    return csr, scale


def similarities_of(result: Result) -> Csr:
    """The graph on which a result was grown."""
    csr = undirected_view(
        _without_direction(result.graph, []), [], weighted=result.params["weighted"]
    )
    return csr._replace(weights=csr.weights / result.stats["scale"])


def _without_direction(graph: Graph, notes: list[str]) -> Graph:
    """Opposite arcs give the larger weight. Their sum would double an edge listed both ways."""
    if not graph.directed:
        return graph
    larger = ", with the larger weight where there are two" if graph.weighted else ""
    notes.append(
        f"Direction is ignored: an arc either way makes an edge{larger}. A relation runs from a "
        "core to its periphery and says nothing of which way the arcs point."
    )
    return replaced(graph, matrix=matrix_of(graph).maximum(matrix_of(graph).T), directed=False)


def _divisor(weights: np.ndarray, scale: float | None, notes: Notes) -> float:
    largest = float(weights.max())
    if scale is not None:
        if not 1 / _USABLE <= largest / scale <= _USABLE:
            raise InputError(
                f"With scale={scale:g} the largest weight would be {largest / scale:.3g}, too far "
                f"from 1 to work with. Leave scale out, or give one near {largest:.3g}."
            )
        reason = "the scale given"
    elif 1 / _USABLE <= largest <= 1:
        scale = 1.0
    elif 100 < largest <= 1000 and (weights == weights.round()).all():
        scale, reason = 1000.0, "as they look like STRING scores (whole numbers up to 1000)"
    else:
        scale, reason = largest, "the largest of them"
    if scale != 1:
        notes.append(
            f"Weights are divided by {scale:g}, {reason}. penalty, offset and the tables are in "
            "these units; scale sets another divisor."
        )
    return scale
