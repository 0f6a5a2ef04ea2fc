"""What a user waits for: whole commands on small graphs, and the verdict on large ones."""

import functools
import tempfile
from collections.abc import Iterator
from pathlib import Path

import igraph
import numpy as np
import scipy.sparse as sp

import coreperiphery as cp
from benchmarks.harness import DATA, Row, python_seconds, seconds

F = "F: importing NumPy, pandas, SciPy and Numba"


def rows() -> Iterator[Row]:
    yield from command_rows()
    karate = cp.example("karate")
    two, one = (
        seconds(functools.partial(cp.analyze, karate, threads=n), repeats=5) for n in (2, 1)
    )
    yield Row("analyze, karate, two threads", two, one, "one thread", at_most=1)

    dblp = cp.read(DATA / "snap" / "com-dblp.ungraph.txt.gz")
    peer = igraph.Graph(dblp.n_nodes, np.column_stack(sp.triu(dblp.adjacency).nonzero()))
    leiden = seconds(lambda: peer.community_leiden("modularity", n_iterations=2), warm=False)
    name = "igraph Leiden, two iterations"
    yield Row("analyze, DBLP", seconds(lambda: cp.analyze(dblp), repeats=2), leiden, name, 3)
    quick = seconds(lambda: cp.analyze(dblp, quick=True))
    yield Row("analyze(quick=True), DBLP", quick, leiden, name, at_most=0.5)


def command_rows() -> Iterator[Row]:
    imports = python_seconds("-c", "import numpy, pandas, scipy.sparse, numba")
    command = "-m", "coreperiphery"
    warm = python_seconds(*command, "analyze", "--example", "karate", "-o", "out")
    yield Row("analyze --example karate -o out", warm, imports, F, at_most=4)
    demo = "analyze", "--example", "les-miserables", "-o", "out"
    cold = python_seconds(*command, *demo, empty_cache=True)
    yield Row("First run on Les Misérables, empty cache", cold, imports, F, at_most=15)
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "edges.csv"
        cp.write(cp.generate.weighted_groups(100_000), path)
        whole = python_seconds(*command, "detect", "greedy_growth", str(path), "-o", "nodes.csv")
    yield Row("detect greedy_growth, 1M edges, whole process", whole, imports, F, at_most=2.4)
