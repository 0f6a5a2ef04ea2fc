"""Reading edge lists: against igraph, pandas and Arrow, and how the cost grows with the file."""

import tempfile
import time
from collections.abc import Iterator
from pathlib import Path

import igraph
import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc
from pyarrow import csv

import coreperiphery as cp
from benchmarks.harness import RELEASE, Row, at_release, in_fresh_process, seconds

N_EDGES = 5_000_000
EDGES_PER_NODE = 5


def write_edges(path: Path, n_edges: int, prefix: str) -> Path:
    """Random pairs in random order, the hardest case for the caches."""
    ends = np.random.default_rng(0).integers(n_edges // EDGES_PER_NODE, size=(2, n_edges))
    columns = [pc.binary_join_element_wise(prefix, pc.cast(end, pa.string()), "") for end in ends]
    options = csv.WriteOptions(include_header=False, delimiter=" ", quoting_style="none")
    csv.write_csv(pa.table(columns, names=["source", "target"]), path, options)
    return path


def read(path: Path) -> int:
    return cp.read(path, directed=False).n_edges


def warm_read(path: str) -> float:
    return seconds(lambda: read(path), repeats=7)


def first_read(tiny: Path, path: Path) -> float:
    """The seconds for a file once a tiny one has done the imports."""
    read(tiny)
    return seconds(lambda: read(path), repeats=1, warm=False)


def rows() -> Iterator[Row]:
    with tempfile.TemporaryDirectory() as folder:
        for kind, prefix in (("integer", ""), ("text", "node_")):
            yield from _rows(Path(folder), kind, prefix)


def _rows(folder: Path, kind: str, prefix: str) -> Iterator[Row]:
    tiny, small, large = (
        write_edges(folder / f"{n_edges}.txt", n_edges, prefix)
        for n_edges in (100, N_EDGES // 10, N_EDGES)
    )
    ours = warm_read(str(large))
    start = time.perf_counter()
    igraph.Graph.Read_Ncol(str(large), directed=False)
    theirs = time.perf_counter() - start
    name = f"read 5M edges, {kind} ids"
    yield Row(name, ours, theirs, "igraph Read_Ncol", at_most=1 / 5)
    # These two only split the text into columns, and build no graph.
    by_pandas = seconds(lambda: pd.read_csv(large, sep=" ", header=None))
    yield Row(name, ours, by_pandas, "pandas.read_csv, no graph")
    by_arrow = seconds(lambda: csv.read_csv(large, parse_options=csv.ParseOptions(delimiter=" ")))
    yield Row(name, ours, by_arrow, "Arrow's read_csv, no graph")
    fresh = in_fresh_process(warm_read, str(large))[0]
    yield Row(name, fresh, at_release(warm_read, str(large)), f"commit {RELEASE}", at_most=1.1)
    yield Row(name, ours, seconds(lambda: read(small)), "0.5M edges", at_most=13)
    # A process's first read also pays the system for every page of memory that it touches.
    idle = in_fresh_process(first_read, tiny, tiny)[1]
    tenth, whole = (
        min(in_fresh_process(first_read, tiny, path) for _ in range(2)) for path in (small, large)
    )
    yield Row(f"{name}: first read", whole[0], tenth[0], "0.5M edges", at_most=13)
    yield Row(f"{name}: added memory", whole[1] - idle, tenth[1] - idle, "0.5M edges", 13, "GB")
