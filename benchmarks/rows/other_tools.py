"""The methods of the Brain Connectivity Toolbox and UCINET, beside bctpy and NetworkX."""

import functools
import warnings
from collections.abc import Iterator
from typing import Any

import networkx as nx
import numpy as np
import pandas as pd

import coreperiphery as cp
from benchmarks.harness import Row, in_fresh_process, memory_row, seconds

SPEEDUP = 20
DRAWS = 2  # NetworkX takes seconds for each
CALLS: list[tuple[str, dict[str, Any]]] = [
    ("rubinov", {}),
    ("tiering", {}),
    ("rich_club", {"direction": "keep", "weighted": True, "draws": 9}),
    ("k_core", {"direction": "sum", "weighted": True}),
    ("minres", {"direction": "keep", "cut": "concentration"}),
    ("borgatti_everett", {"direction": "keep", "convention": "within_blocks"}),
]


def rows() -> Iterator[Row]:
    yield rubinov_row()
    yield from rich_club_rows()
    for name, options in CALLS:
        (baseline, elapsed), gigabytes = in_fresh_process(run_on_a_million_arcs, name, options)
        label = ", ".join([name, *(f"{key}={value}" for key, value in options.items()), "1M arcs"])
        yield Row(label, elapsed, baseline, "building the graph")
        yield memory_row(label, gigabytes, 1)


def rubinov_row() -> Row:
    """Both start from the same dense array."""
    import bct

    matrix = np.random.default_rng(0).lognormal(size=(500, 500)) * (1 - np.eye(500))
    ours = seconds(lambda: cp.rubinov(matrix))
    theirs = seconds(lambda: bct.core_periphery_dir(matrix.copy(), seed=0), repeats=1, warm=False)
    return Row("rubinov, 500 dense nodes", ours, theirs, "bctpy", 1 / SPEEDUP)


def rich_club_rows() -> Iterator[Row]:
    """On one thread. NetworkX makes Q swaps for each edge, where we try about 5 on this graph."""
    network = nx.gnm_random_graph(2_000, 10_000, seed=0)
    ours = seconds(lambda: cp.rich_club(network, draws=DRAWS, threads=1))
    label = f"rich_club, {DRAWS} draws, 10,000 edges"
    for swaps, target in ((100, 1 / SPEEDUP), (5, None)):
        theirs = seconds(functools.partial(networkx_curves, network, swaps), repeats=1, warm=False)
        yield Row(label, ours, theirs, f"NetworkX, Q={swaps}", target)


def networkx_curves(network: nx.Graph, swaps: int) -> None:
    for seed in range(DRAWS):
        try:
            nx.rich_club_coefficient(network, Q=swaps, seed=seed)
        except ZeroDivisionError:  # its last step, where a null club has no edge
            continue


def weighted_arcs(n_arcs: int) -> cp.Graph:
    """Five arcs for each node, with heavy-tailed degrees and weights."""
    generator = np.random.default_rng(0)
    size = generator.lognormal(sigma=1.5, size=n_arcs // 5)
    ends = generator.choice(len(size), (2 * n_arcs, 2), p=size / size.sum())
    arcs = pd.DataFrame(ends, columns=["source", "target"]).query("source != target")
    arcs = arcs.drop_duplicates().head(n_arcs)
    return cp.as_graph(arcs.assign(weight=generator.lognormal(size=n_arcs)), directed=True)


def run_on_a_million_arcs(name: str, options: dict[str, Any]) -> tuple[float, float]:
    warnings.simplefilter("ignore", cp.CorePeripheryWarning)
    cp.detect(weighted_arcs(1_000), name, **options)
    large: list[cp.Graph] = []
    baseline = seconds(lambda: large.append(weighted_arcs(10**6)), repeats=1, warm=False)
    return baseline, seconds(lambda: cp.detect(large[0], name, **options), repeats=1, warm=False)
