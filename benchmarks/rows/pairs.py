"""multi_pair and divisive beside cpnet and on a million nodes, and rewiring beside igraph."""

import functools
from collections.abc import Iterator

import numpy as np

import coreperiphery as cp
from benchmarks.cpnet_peer import CAP, Peer, simple
from benchmarks.harness import Row, in_fresh_process, memory_row, seconds
from benchmarks.studies.pairs import RIVALS
from coreperiphery.graph.internal import edges_of
from coreperiphery.inference.null_graphs import null_graph

SPEEDUPS = {"multi_pair": 5, "divisive": 20}


def rows() -> Iterator[Row]:
    planted = {f"{n:,} nodes": simple(cp.generate.two_block(n)) for n in (1_000, 10_000)}
    small = simple(cp.generate.pairs(300, mean_degree=10))
    with Peer() as peer:
        for rival in RIVALS:
            name, speedup = f"{rival.method}, {rival.null}", SPEEDUPS[rival.method]
            for size, graph in planted.items():
                ours = seconds(functools.partial(rival.ours, graph))
                theirs, found = peer.detect(rival.name, graph, CAP)
                label, target = f"cpnet {rival.name}", 1 / speedup if theirs > 1 else None
                yield Row(f"{name}, {size}", ours, theirs, label, target, stopped=found is None)
            yield Row(
                f"{name}, objective, 300 nodes",
                rival.ours(small),
                rival.score(small, peer.detect(rival.name, small, 60)[1]),
                f"cpnet {rival.name}",
                unit="",
                at_least=1,
            )
    yield rewiring_row()
    (baseline, times), gigabytes = in_fresh_process(run_on_a_million)
    for name, elapsed in times.items():
        yield Row(f"{name}, 1M nodes, 5M edges", elapsed, baseline, "generating the graph")
    yield memory_row("Both in one process, 1M nodes, 5M edges", gigabytes, 4)


def rewiring_row() -> Row:
    import igraph

    graph = cp.generate.two_block(40_000)
    ours = seconds(lambda: null_graph(graph, "degrees", np.random.default_rng(0)))
    other = igraph.Graph(graph.n_nodes, np.transpose(edges_of(graph)[:2]).tolist())
    theirs = seconds(lambda: other.rewire(5 * graph.n_edges), repeats=1, warm=False)
    return Row(
        "Null graph with exact degrees, 200,000 edges", ours, theirs, "igraph, as many swaps"
    )


def run_on_a_million() -> tuple[float, dict[str, float]]:
    small, large = cp.generate.two_block(100), []
    baseline = seconds(lambda: large.append(cp.generate.two_block(10**6)), repeats=1, warm=False)
    times = {}
    for name in SPEEDUPS:
        cp.detect(small, name)
        run = functools.partial(cp.detect, *large, name)
        times[name] = seconds(run, repeats=1, warm=False)
    return baseline, times
