"""The verdict on weights and on two-mode data, at sizes where a careless step would show."""

import time
from collections.abc import Iterator

import numpy as np
import scipy.sparse as sp

import coreperiphery as cp
from benchmarks.harness import DATA, Row, in_fresh_process, memory_row


def timed(graph: cp.Graph, small: cp.Graph) -> float:
    """``small`` loads the kernels."""
    cp.analyze(small, draws=0, starts=0)
    start = time.perf_counter()
    cp.analyze(graph)
    return time.perf_counter() - start


def flows(n_nodes: int) -> cp.Graph:
    rng = np.random.default_rng(0)
    sizes = rng.lognormal(size=n_nodes)
    table = np.outer(sizes, sizes) * rng.lognormal(size=(n_nodes, n_nodes))
    return cp.as_graph(table * (1 - np.eye(n_nodes)))


def complete(n_nodes: int) -> float:
    return timed(flows(n_nodes), flows(30))


def dblp(weighted: bool) -> float:
    """With weights that grow with the degrees of the ends."""
    graph = cp.read(DATA / "snap" / "com-dblp.ungraph.txt.gz")
    if weighted:
        upper, degrees = sp.triu(graph.adjacency, format="coo"), graph.adjacency.sum(axis=1)
        noise = np.random.default_rng(0).lognormal(size=upper.nnz)
        upper.data = np.sqrt(degrees[upper.row] * degrees[upper.col]) * noise
        graph = cp.as_graph(upper + upper.T)
    return timed(graph, cp.example("les-miserables"))


def authors_by_papers() -> float:
    graph = cp.read(DATA / "snap" / "dblp-csr.hyperedges.txt.gz", format="groups")
    return timed(graph, cp.example("southern-women"))


def rows() -> Iterator[Row]:
    name = "analyze, complete directed graph of 1,000 nodes"
    (large, gigabytes), (small, _) = (in_fresh_process(complete, n) for n in (1000, 500))
    yield Row(name, large, 20, "budget", at_most=1)
    yield Row(name, large, small, "500 nodes", at_most=5)
    yield memory_row(f"{name}: memory", gigabytes, 1.5)
    (weighted, gigabytes), (bare, _) = (in_fresh_process(dblp, flag) for flag in (True, False))
    yield Row("analyze, DBLP with made-up weights", weighted, bare, "without weights", at_most=2)
    yield memory_row("analyze, DBLP with made-up weights: memory", gigabytes, 1.5)
    seconds, gigabytes = in_fresh_process(authors_by_papers)
    yield Row("analyze, DBLP-CSR as two modes", seconds, 30, "budget", at_most=1)
    yield memory_row("analyze, DBLP-CSR as two modes: memory", gigabytes, 1.5)
