"""The verdict on ten million edges, and that from the hubs alone on a hundred million."""

from collections.abc import Iterator

import coreperiphery as cp
from benchmarks.harness import RELEASE, Row, at_release, in_fresh_process, memory_row, seconds


def analysis_seconds(n_nodes: int, options: dict) -> float:
    cp.analyze(cp.generate.two_block(40_000), **options)  # loads the kernels
    graph = cp.generate.two_block(n_nodes)
    return seconds(lambda: cp.analyze(graph, **options), repeats=1, warm=False)


def rows() -> Iterator[Row]:
    name = "analyze, 2M nodes, 10M edges"
    ours, gigabytes = in_fresh_process(analysis_seconds, 2_000_000, {})
    yield memory_row(f"{name}: memory", gigabytes, 2.5)
    theirs = at_release(analysis_seconds, 2_000_000, {})
    yield Row(name, ours, theirs, f"commit {RELEASE}", at_most=1 / 3)
    name = "analyze(quick=True), 20M nodes, 100M edges"
    quick, gigabytes = in_fresh_process(analysis_seconds, 20_000_000, {"quick": True})
    yield Row(name, quick, ours, "the full analysis of a tenth")
    yield memory_row(f"{name}: memory, with generating", gigabytes, 12)
