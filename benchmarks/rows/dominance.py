"""The collapse and its candidate sets on DBLP, and the shapes that could make it quadratic."""

import contextlib
import functools
from collections.abc import Iterator

import numpy as np

import coreperiphery as cp
from benchmarks.harness import DATA, Row, in_fresh_process, memory_row, seconds
from coreperiphery.graph.build import graph_from_pairs
from coreperiphery.graph.internal import edges_of

DBLP = DATA / "snap" / "com-dblp.ungraph.txt.gz"
VENUES = DATA / "snap" / "com-dblp.all.cmty.txt.gz"


def star(n: int) -> cp.Graph:
    return graph_from_pairs(n + 1, np.arange(n), np.full(n, n), directed=False)


def path(n: int) -> cp.Graph:
    return graph_from_pairs(n, np.arange(n - 1), np.arange(1, n), directed=False)


def strip_with_hub(n: int) -> cp.Graph:
    """A strip of triangles that unravels from its ends, and a hub to retest in every round."""
    nodes = np.arange(n)
    sources = np.concatenate([nodes[:-1], nodes[:-2], nodes[::2]])
    targets = np.concatenate([nodes[1:], nodes[2:], np.full(len(nodes[::2]), n)])
    return graph_from_pairs(n + 1, sources, targets, directed=False)


def collapse_and_score(graph: cp.Graph, venues: list) -> None:
    cp.metrics.best_match(cp.candidate_sets(cp.dominance(graph)), venues)


def from_the_files() -> None:
    collapse_and_score(cp.read(DBLP), cp.read_groups(VENUES))


def refused_square() -> None:
    n = 1_000_000
    graph = graph_from_pairs(n + 2, np.arange(2 * n) // 2, n + np.arange(2 * n) % 2, directed=False)
    with contextlib.suppress(cp.InputError):
        cp.dominance(graph, hops=2)
        raise AssertionError("The square of K(2, 1,000,000) was not refused.")


def rows() -> Iterator[Row]:
    import igraph

    graph, venues = cp.read(DBLP), cp.read_groups(VENUES)
    network = igraph.Graph(graph.n_nodes, np.column_stack(edges_of(graph)[:2]))
    peer = seconds(network.coreness, repeats=7), "igraph coreness"
    yield Row("dominance, DBLP", seconds(lambda: cp.dominance(graph), repeats=7), *peer, 1.5)
    scoring = seconds(lambda: collapse_and_score(graph, venues))
    yield Row("dominance, candidate sets and scoring, DBLP", scoring, *peer, 10)
    yield memory_row("dominance to scoring, DBLP, memory", in_fresh_process(from_the_files)[1], 2)

    # Ten times the size takes 10 times as long if the time is linear, and 100 if it is quadratic.
    for shape in (star, path, strip_with_hub):
        large, small = (
            seconds(functools.partial(cp.dominance, shape(n))) for n in (1_000_000, 100_000)
        )
        name = f"dominance, {shape.__name__.replace('_', ' ')} of 1,000,000 nodes"
        yield Row(name, large, small, "the same of 100,000", 20)
    yield memory_row("dominance, refusing a square, memory", in_fresh_process(refused_square)[1], 1)
