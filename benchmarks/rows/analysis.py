"""The whole default analysis, with its report, and the first run's compilation."""

import contextlib
import functools
import io
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path

import igraph
import networkx as nx
import numpy as np

import coreperiphery as cp
from benchmarks.harness import DATA, Row, in_fresh_process, memory_row, python_seconds, seconds

DBLP = DATA / "snap" / "com-dblp.ungraph.txt.gz"
POLBLOGS = DATA / "polblogs" / "polblogs.gml"

CPNET_ONCE = """
import cpnet, networkx as nx
working = "BE MINRES Lip LowRankCore LapCore LapSgnCore Rombach Surprise KM_ER KM_config Divisive"
for name in working.split():
    getattr(cpnet, name)().detect(nx.karate_club_graph())
"""


def analyze_and_save(graph: cp.Graph | Path) -> float:
    """The size of the report in MB."""
    with tempfile.TemporaryDirectory() as folder:
        cp.save(cp.analyze(graph), folder)
        return (Path(folder) / "report.html").stat().st_size / 1e6


def cpnet_with_its_test(network: nx.Graph) -> float:
    import cpnet

    detector = cpnet.KM_config()
    detector.detect(network)  # compiles
    start = time.perf_counter()
    detector.detect(network)
    with contextlib.redirect_stderr(io.StringIO()):  # its progress bar
        cpnet.qstest(detector.get_pair_id(), detector.get_coreness(), network, detector)
    return time.perf_counter() - start


def rows() -> Iterator[Row]:
    demo = ("-m", "coreperiphery", "analyze", "--example", "les-miserables", "-o", "out")
    yield Row(
        "First run of analyze on Les Misérables, empty cache",
        python_seconds(*demo, empty_cache=True),
        python_seconds("-c", CPNET_ONCE, empty_cache=True),
        "cpnet: import, and eleven methods on karate",
        at_most=1,
    )

    blogs = cp.read(POLBLOGS)
    simple = nx.Graph(blogs.to_networkx().edges)
    simple.remove_edges_from(list(nx.selfloop_edges(simple)))
    theirs = in_fresh_process(cpnet_with_its_test, simple)[0]
    for name, job in (("analyze", cp.analyze), ("analyze and report", analyze_and_save)):
        ours = seconds(functools.partial(job, blogs), repeats=2)
        yield Row(f"{name}, polblogs", ours, theirs, "cpnet KM_config with qstest", at_most=0.1)
    ours = seconds(lambda: cp.analyze(blogs, draws=50, threads=1), repeats=1)
    yield Row("analyze, polblogs, 100 draws on one thread", ours, theirs, "the same, as it runs")

    dblp = cp.read(DBLP)
    peer = igraph.Graph(dblp.n_nodes, np.column_stack(dblp.adjacency.nonzero())).simplify()
    megabytes, gigabytes = in_fresh_process(analyze_and_save, DBLP)
    yield Row(
        "analyze and report, DBLP",
        seconds(lambda: analyze_and_save(dblp), repeats=1, warm=False),
        float(
            np.median([seconds(peer.community_multilevel, repeats=1, warm=False) for _ in range(3)])
        ),
        "igraph community_multilevel",
        at_most=4,
    )
    yield memory_row("analyze and report, DBLP: memory", gigabytes, 1.5)
    yield Row("DBLP's report.html", megabytes, 10, "budget", at_most=1, unit="MB")
