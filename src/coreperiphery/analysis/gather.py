"""Gather the evidence that suits the data, and come to one finding."""

from __future__ import annotations

import functools

import numpy as np
import pandas as pd

from coreperiphery._runtime import begin_step
from coreperiphery.algorithms.draws import measure_draws
from coreperiphery.algorithms.incidence import Incidence
from coreperiphery.analysis.answer import Answer, Finding, model_rows
from coreperiphery.analysis.companions import Companions
from coreperiphery.analysis.correlations import Correlations
from coreperiphery.analysis.edges import EdgeEvidence
from coreperiphery.analysis.membership import no_core
from coreperiphery.analysis.plan import Work
from coreperiphery.analysis.skeleton import Skeleton
from coreperiphery.analysis.tables import draw_table
from coreperiphery.analysis.two_mode import two_mode_finding
from coreperiphery.analysis.weights import WeightEvidence
from coreperiphery.blockmodel.fit import BlockFit
from coreperiphery.blockmodel.search import (
    LARGE_EDGES,
    Found,
    nats_saved,
    nats_saved_without_groups,
    search,
)
from coreperiphery.blockmodel.structure import RANDOM
from coreperiphery.blockmodel.weights.scores import Pairs, Weights
from coreperiphery.graph.build import graph_from_pairs
from coreperiphery.graph.internal import matrix_of
from coreperiphery.graph.model import Graph
from coreperiphery.inference.null_graphs import null_graph

_COLLISIONS = 0.001  # of the edges


def plain_search(
    skeleton: Skeleton, companions: Companions, work: Work, rng: np.random.Generator
) -> Found:
    """The fits of the plain structures. A complete graph has none but the random one."""
    subject, effort = skeleton.subject, work.effort
    if subject.n_edges == subject.n_pairs:
        return Found([BlockFit.of(subject, RANDOM)], 0.0, [])
    given = companions.starts(skeleton)
    return search(
        subject, given, effort.starts, effort.resolutions, rng, work.threads, work.advance
    )


def find(
    graph: Graph,
    skeleton: Skeleton,
    found: Found,
    weighted: bool,
    correlations: np.ndarray | None,
    fraction: float | None,
    work: Work,
    rng: np.random.Generator,
) -> Finding:
    """The edges decide, unless the weights say more."""
    begin_step("Weighing degrees and groups")
    for_edges, for_weights = rng.spawn(2)
    bare = skeleton.subject.without_direction
    complete = bare.n_edges == bare.n_pairs and not found.fits[0].structure.design
    if graph.two_mode and not complete:
        return two_mode_finding(found, fraction, for_edges)
    edges = None if complete else EdgeEvidence(found, work, for_edges)
    of_edges = (
        functools.partial(edges.finding, fraction)
        if edges
        else functools.partial(_of_complete_graph, skeleton)
    )
    if not weighted:
        return of_edges()
    begin_step("Describing the weights")
    pairs = Pairs(bare)
    ends = skeleton.positions[pairs.first], skeleton.positions[pairs.second]
    if correlations is not None:
        weights = Weights(correlations[ends][None], zero_counts=True)
    else:
        ways = (ends, ends[::-1])[: 1 + graph.directed]
        weights = Weights(np.stack([matrix_of(graph)[way] for way in ways]))
    if not weights.z.any():  # they are all equal
        return of_edges()
    series = None if correlations is None else Correlations(correlations, for_weights)
    return WeightEvidence(pairs, weights, edges, series, work, for_weights).finding(
        of_edges, fraction
    )


def _of_complete_graph(skeleton: Skeleton) -> Finding:
    groups = np.zeros(skeleton.subject.n_nodes, dtype=np.int64)
    answer = Answer(
        "none", communities=0, local=False, unlinked_hubs=False, evidence="edges", decided=False
    )
    models = model_rows("edges", {"random": skeleton.subject.random_length}, {"random": 1})
    return Finding(
        answer, "random", no_core(groups) | {"community": groups}, {"rule": "complete"}, models
    )


def null_draws(
    skeleton: Skeleton, found: Found, work: Work, rng: np.random.Generator
) -> pd.DataFrame:
    """The nats that the standard search saves on each null graph, if it has anything to test."""
    if found.fits[0].name == "random":
        return draw_table([], [])
    if not work.effort.draws and skeleton.graph.n_edges > LARGE_EDGES:  # one draw varies little
        begin_step("Comparing with a random graph")
        alone = nats_saved_without_groups(_roughly_rewired(skeleton, rng).subject, rng)
        work.advance()
        return draw_table(["degrees"], [alone])
    counts = {"degrees": work.effort.rewirings, "erdos_renyi": work.effort.draws}
    begin_step("Testing against random graphs", sum(counts.values()))
    nulls, saved = [], []
    for null, count in counts.items():
        nulls += [null] * count
        saved += measure_draws(
            functools.partial(_null_skeleton, skeleton, null),
            lambda drawn, generator: nats_saved(drawn.subject, generator),
            rng.spawn(count),
            work.threads,
            advance=work.advance,
        )
    return draw_table(nulls, saved)


def _roughly_rewired(skeleton: Skeleton, rng: np.random.Generator) -> Skeleton:
    """Matching the ends at random is far quicker than swaps, and as good if few edges collide."""
    if skeleton.subject.n_modes == 1:
        matched = _null_skeleton(skeleton, "configuration", rng)
        if matched.graph.n_edges >= (1 - _COLLISIONS) * skeleton.graph.n_edges:
            return matched
    return _null_skeleton(skeleton, "degrees", rng)


def _null_skeleton(skeleton: Skeleton, null: str, rng: np.random.Generator) -> Skeleton:
    if skeleton.subject.n_modes == 1:
        return Skeleton.of_draw(null_graph(skeleton.graph, null, rng))
    table = Incidence.of(skeleton.subject.csr, skeleton.subject.modes).drawn(null, rng)
    rows, columns = table.matrix().nonzero()
    drawn = graph_from_pairs(sum(table.shape), rows, columns + table.shape[0], directed=False)
    return Skeleton.of_draw(drawn, np.repeat([0, 1], table.shape))
