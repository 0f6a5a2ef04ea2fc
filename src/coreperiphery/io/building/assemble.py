"""The one step from listed edges to a graph: direction, weights and repeats."""

from __future__ import annotations

import dataclasses
from collections.abc import Callable
from typing import Any

import numpy as np
import pandas as pd

from coreperiphery._runtime import Notes, counted
from coreperiphery.errors import InputError
from coreperiphery.graph.build import graph_from_pairs
from coreperiphery.graph.internal import loop_count
from coreperiphery.graph.model import Graph, Origin
from coreperiphery.graph.sorting import edge_keys, merge_edges, run_starts
from coreperiphery.io.options import Options


@dataclasses.dataclass
class Listing:
    """Edges as an input lists them, by node position, with checked weights."""

    nodes: pd.DataFrame
    sources: np.ndarray
    targets: np.ndarray
    weights: np.ndarray | None = None
    arcs: bool | np.ndarray | None = None  # declared direction: of all, of each, or unknown
    two_mode: bool = False
    user_order: bool = True
    mirrored: bool = False  # an edge that is no arc may be listed once each way, as in tables
    looks_two_mode: bool = False
    mode_names: tuple[str, str] | None = None
    times: Any = None  # of each edge, for `read_periods`: a Series, or a name with Arrow text


def check_weights(weights: np.ndarray, place: Callable[[int], str], options: Options) -> np.ndarray:
    """Refuse a weight that is infinite, missing, or negative unasked; ``place`` says where."""
    least, greatest = weights.min(initial=0), weights.max(initial=0)
    if not np.isfinite([least, greatest]).all():
        edge = int(np.argmin(np.isfinite(weights)))
        found = "no weight, or NaN" if np.isnan(weights[edge]) else f"the weight {weights[edge]:g}"
        raise bad_weight(place(edge), found)
    if least < 0 and not options.signed:
        edge = int(np.argmax(weights < 0))
        raise negative_weight(place(edge), weights[edge], "ignore all weights with weight=False")
    return weights


def negative_weight(place: str, weight: float, otherwise: str) -> InputError:
    return InputError(
        f"{place} has the weight {weight:g}. Give signed=True to keep negative weights, or "
        f"{otherwise}."
    )


def bad_weight(place: str, found: str) -> InputError:
    return InputError(
        f"{place} has {found}, but a weight must be a finite number. Correct it, "
        "or ignore all weights with weight=False."
    )


def assemble(listing: Listing, options: Options, notes: Notes) -> Graph:
    """The graph of a listing, with a note for whatever was assumed, merged or dropped."""
    directed = _direction(listing, options, notes)
    sources, targets, weights = _arcs(listing, directed, options, notes)
    n_nodes = len(listing.nodes)
    origin = Origin(
        listing.user_order, looks_two_mode=listing.looks_two_mode, mode_names=listing.mode_names
    )
    if options.repeats == "count":
        weights = np.ones(len(sources))
    mirrored = listing.mirrored and not np.any(listing.arcs) and options.repeats != "count"
    unequal = 0
    details: dict[str, Any] = {"two_mode": listing.two_mode, "origin": origin}
    if weights is None:
        matrix, repeats, both_ways = merge_edges(n_nodes, sources, targets, directed)
        graph = Graph(matrix, listing.nodes, directed=directed, weighted=False, **details)
    else:
        edges, repeats, both_ways, unequal = _merge_weighted(
            sources, targets, weights, directed, mirrored, options
        )
        added = repeats > 0 and options.repeats == "sum"
        details["origin"] = dataclasses.replace(origin, added_repeats=added)
        graph = graph_from_pairs(
            n_nodes, *edges[:2], weights=edges[2], directed=directed, nodes=listing.nodes, **details
        )
    if repeats:
        outcome = {
            "sum": "their weights are added",
            "max": "the largest weight is kept",
            "first": "the first weight is kept",
            "count": "an edge weighs as much as it has rows",
        }[options.repeats]
        if weights is None:
            counting = "" if options.in_memory else ' (see repeats="count")'
            outcome = f"each edge counts once{counting}"
        notes.append(f"Merged {counted(repeats, 'repeated edge')}: {outcome}.")
    assumed = listing.arcs is None and options.directed is None and not listing.two_mode
    _note_both_ways(graph, both_ways, unequal if mirrored else 0, assumed, notes)
    if loop_count(graph):
        notes.append(f"Kept {counted(loop_count(graph), 'loop')}.")
    return graph


def _direction(listing: Listing, options: Options, notes: Notes) -> bool:
    if listing.two_mode:
        if options.directed:
            raise InputError("Two-mode data has no direction. Leave out directed=True.")
        return False
    declared = None if listing.arcs is None else bool(np.any(listing.arcs))
    if options.directed is not None:
        if declared not in (None, options.directed):
            kinds = ("undirected", "directed")[:: 1 if declared else -1]
            notes.append(f"Read as {kinds[0]}, as asked, although the input is {kinds[1]}.")
        return bool(options.directed)
    if declared is None and options.prefer_directed:
        notes.append("No direction is stated; read as directed, because the method uses direction.")
        return True
    if declared is None:
        notes.append("No direction is stated; read as undirected (see directed=True).")
    return bool(declared)


def _arcs(
    listing: Listing, directed: bool, options: Options, notes: Notes
) -> tuple[np.ndarray, np.ndarray, np.ndarray | None]:
    """The listed edges without those of weight 0, and with edges among arcs going both ways."""
    sources, targets = np.asarray(listing.sources), np.asarray(listing.targets)
    weights = None if options.weight is False else listing.weights
    arcs = np.asarray(listing.arcs, dtype=bool)
    if directed and arcs.any() and not arcs.all():
        back = ~arcs & (sources != targets)
        sources, targets = np.append(sources, targets[back]), np.append(targets, sources[back])
        weights = None if weights is None else np.append(weights, weights[back])
        notes.append(f"Read {counted(back.sum(), 'undirected edge')} among arcs as two arcs each.")
    if weights is not None and not weights.all():
        kept = weights != 0
        notes.append(f"Dropped {counted((~kept).sum(), 'edge')} of weight 0; the nodes stay.")
        return sources[kept], targets[kept], weights[kept]
    return sources, targets, weights


def _merge_weighted(
    sources: np.ndarray,
    targets: np.ndarray,
    weights: np.ndarray,
    directed: bool,
    mirrored: bool,
    options: Options,
) -> tuple[tuple[np.ndarray, np.ndarray, np.ndarray], int, int, int]:
    """Each edge once with its weight, and the numbers of repeats, of pairs that are listed both
    ways, and of those among them whose two ways differ."""
    backward = np.zeros(len(sources), dtype=bool) if directed else sources > targets
    if not directed:
        sources, targets = np.minimum(sources, targets), np.maximum(sources, targets)
    keys = edge_keys(sources, targets)
    if run_starts(np.sort(keys)).all():
        return (sources, targets, weights), 0, 0, 0
    order = np.argsort(keys)
    new_pair = run_starts(keys[order])
    _sort_within_pairs(order, new_pair, weights)
    ordered, backward = weights[order], backward[order]
    pairs, runs = np.flatnonzero(new_pair), np.flatnonzero(new_pair | run_starts(ordered))
    n_backward = np.add.reduceat(backward, runs, dtype=np.int64)
    n_forward = np.diff(runs, append=len(order)) - n_backward
    # In a mirrored list, an edge and its mirror image of equal weight are one edge.
    copies = np.maximum(n_backward, n_forward) if mirrored else n_backward + n_forward
    if options.repeats in ("sum", "count"):
        with np.errstate(over="ignore"):
            merged = np.add.reduceat(copies * ordered[runs], np.flatnonzero(new_pair[runs]))
        check_weights(merged, lambda _: "The sum of a repeated edge", options)
    elif options.repeats == "max":
        merged = np.maximum.reduceat(ordered, pairs)
    else:
        merged = weights[np.minimum.reduceat(order, pairs)]
    both_ways = np.logical_or.reduceat(backward, pairs) & np.logical_or.reduceat(~backward, pairs)
    edges = sources[order[pairs]], targets[order[pairs]], merged
    differ = np.logical_or.reduceat(n_backward != n_forward, np.flatnonzero(new_pair[runs]))
    return edges, int(copies.sum()) - len(pairs), int(both_ways.sum()), int(differ[both_ways].sum())


def _sort_within_pairs(order: np.ndarray, new_pair: np.ndarray, weights: np.ndarray) -> None:
    """Weights are added in sorted order, so that the order of the rows cannot change a bit."""
    pair = np.cumsum(new_pair) - 1
    varied = np.zeros(pair[-1] + 1, dtype=bool)
    varied[pair[run_starts(weights[order]) & ~new_pair]] = True
    slots = np.flatnonzero(varied[pair])
    order[slots] = order[slots][np.lexsort((weights[order[slots]], pair[slots]))]


def _note_both_ways(
    graph: Graph, both_ways: int, unequal: int, assumed: bool, notes: Notes
) -> None:
    if not both_ways:
        return
    pairs = graph.n_edges - loop_count(graph)
    fact = f"{both_ways:,} of {counted(pairs, 'pair')} are listed both ways"
    if unequal:
        fact += f", {unequal:,} with different weights"
    if assumed and (unequal or both_ways < pairs):
        notes.warn(
            f"The list looks directed: {fact}, and each became one edge. Give directed=True to "
            "keep the direction, or directed=False to confirm."
        )
    else:
        notes.append(f"{fact}; each is one edge.")
