"""The core over time: 20 periods with half a million and with five million edges in all."""

import time
from collections.abc import Iterator

import coreperiphery as cp
from benchmarks.harness import Row, in_fresh_process, memory_row

PERIODS, MEAN_DEGREE = 20, 5


def tracked(n_nodes: int) -> float:
    cp.track(cp.generate.periods())  # loads the kernels
    graphs = cp.generate.periods(n_nodes, n_periods=PERIODS, mean_degree=MEAN_DEGREE)
    start = time.perf_counter()
    timeline = cp.track(graphs)
    seconds = time.perf_counter() - start
    assert timeline.stats["confirmed"], "without a change to confirm, the test's time is missing"
    return seconds


def rows(n_nodes: int = 100_000) -> Iterator[Row]:
    edges = n_nodes * PERIODS * MEAN_DEGREE // 2
    name = f"track, {n_nodes:,} nodes, {PERIODS} periods, {edges:,} edges"
    (large, gigabytes), (small, _) = (
        in_fresh_process(tracked, n) for n in (n_nodes, n_nodes // 10)
    )
    yield Row(name, large, 60, "budget", at_most=1)
    yield Row(name, large, small, "a tenth of the nodes and edges", at_most=15)
    yield memory_row(f"{name}: memory", gigabytes, 2)
