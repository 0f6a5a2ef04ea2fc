"""Directed block models, in units of one SciPy matrix product on the same graph."""

import functools
import time
from collections.abc import Iterator

import numpy as np

import coreperiphery as cp
from benchmarks.harness import Row, in_fresh_process, memory_row, seconds
from coreperiphery.graph.internal import replaced


def sparse_graph(n_nodes: int) -> cp.Graph:
    """Four equal sets, eight arcs for each node, and p2/p1 = 0.3."""
    p1 = 8 / n_nodes / (5 / 16 + 0.3 * 11 / 16)
    return cp.generate.directed_blocks(n_nodes, p1=p1, p2=0.3 * p1)


def product_seconds(graph: cp.Graph, repeats: int) -> float:
    matrix, x = graph.adjacency, np.ones(graph.n_nodes)
    return seconds(lambda: matrix @ x, repeats=repeats)


def fit_afresh(graph: cp.Graph, algorithm: str) -> None:
    """A fit that also pays for the transpose, which a graph would otherwise remember."""
    cp.directed_blocks(replaced(graph), algorithm=algorithm, starts=10, progress=False)


def fit_a_million() -> tuple[float, float]:
    cp.directed_blocks(sparse_graph(100))
    graph = sparse_graph(1_000_000)
    start = time.perf_counter()
    cp.directed_blocks(graph, progress=False)
    return time.perf_counter() - start, product_seconds(graph, repeats=3)


def rows() -> Iterator[Row]:
    graph = cp.generate.directed_blocks(1000, p1=0.54, p2=0.46)
    unit = product_seconds(graph, repeats=100)
    for algorithm, target in (("gibbs", 600), ("max_like", 2500)):
        took = seconds(functools.partial(fit_afresh, graph, algorithm))
        name = f"directed_blocks, {algorithm}, 10 starts, 1,000 nodes, p = 0.04"
        yield Row(name, took, unit, "one A @ x", at_most=target)
    (took, unit), gigabytes = in_fresh_process(fit_a_million)
    name = "directed_blocks, gibbs, 1,000,000 nodes, 8,000,000 arcs"
    yield Row(name, took, unit, "one A @ x")
    yield memory_row(f"{name}, peak memory", gigabytes, 3)
