"""Greedy growth beside igraph's weighted Louvain, on planted groups and on graphs with hubs."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

import coreperiphery as cp
from benchmarks.harness import Row, in_fresh_process, memory_row, seconds

LOUVAIN = "igraph community_multilevel"


def hub_graph(n_nodes: int) -> cp.Graph:
    """Ten edges a node, degrees from a power law with the exponent 2.2, and uniform weights."""
    rng = np.random.default_rng(0)
    pull = np.arange(1, n_nodes + 1) ** (-1 / 1.2)
    ends = rng.choice(n_nodes, (10 * n_nodes, 2), p=pull / pull.sum())
    edges = pd.DataFrame(np.sort(ends), columns=["source", "target"]).drop_duplicates()
    return cp.as_graph(edges.assign(weight=rng.uniform(0.05, 1, len(edges))))


def star(n_leaves: int) -> cp.Graph:
    """Skewed weights, under which most leaves would grow the hub's cluster anew."""
    weights = np.random.default_rng(0).exponential(size=n_leaves)
    leaves = np.arange(1, n_leaves + 1)
    return cp.as_graph(pd.DataFrame({"source": 0, "target": leaves, "weight": weights}))


def growth_seconds(graph: cp.Graph, repeats: int = 3) -> float:
    return seconds(lambda: cp.greedy_growth(graph), repeats=repeats, warm=False)


def louvain_seconds(graph: cp.Graph) -> float:
    import igraph

    edges = graph.adjacency.tocoo()
    once = edges.row < edges.col
    network = igraph.Graph(graph.n_nodes, np.column_stack([edges.row[once], edges.col[once]]))
    weights = edges.data[once].tolist()
    return seconds(lambda: network.community_multilevel(weights=weights), warm=False)


def generate_and_grow() -> None:
    cp.greedy_growth(cp.generate.weighted_groups(100_000))


def rows() -> Iterator[Row]:
    cp.greedy_growth(cp.generate.weighted_groups())  # compiles
    planted = cp.generate.weighted_groups(100_000)
    base = growth_seconds(planted)
    name = "greedy_growth, planted, 1M edges"
    yield Row(name, base, louvain_seconds(planted), LOUVAIN, at_most=0.5)
    grown = cp.greedy_growth(planted)
    ranking = seconds(lambda: cp.complexes(grown))
    yield Row("complexes, planted, 1M edges", ranking, base, "greedy_growth", at_most=1)
    yield memory_row(f"{name}, peak memory", in_fresh_process(generate_and_grow)[1], 1)
    large = growth_seconds(cp.generate.weighted_groups(1_000_000), repeats=2)
    yield Row("greedy_growth, planted, 10M edges", large, base, "1M edges", at_most=15)

    # Four times the graph would take 16 times as long if the cost were quadratic.
    hubs = hub_graph(100_000)
    with_hubs, name = growth_seconds(hubs, repeats=2), "greedy_growth, power law, 100k nodes"
    yield Row(name, with_hubs, louvain_seconds(hubs), LOUVAIN, at_most=0.5)
    yield Row(name, with_hubs, growth_seconds(hub_graph(25_000)), "25k nodes", at_most=8)
    times = [growth_seconds(star(n_leaves), repeats=1) for n_leaves in (400_000, 100_000)]
    yield Row("greedy_growth, star, 400k leaves", *times, "100k leaves", at_most=8)
