"""The classic single-core methods beside cpnet, and on a million nodes."""

import functools
import warnings
from collections.abc import Iterator

import networkx as nx
import numpy as np

import coreperiphery as cp
from benchmarks.cpnet_peer import CAP, RIVALS, Peer, Rival, simple
from benchmarks.harness import Row, in_fresh_process, memory_row, seconds
from coreperiphery.methods.table import METHODS

SPEEDUP = 20  # wherever cpnet needs more than a second


def rows() -> Iterator[Row]:
    planted = {f"{n:,} nodes": simple(cp.generate.two_block(n)) for n in (1_000, 10_000)}
    karate = simple(nx.karate_club_graph())
    with Peer() as peer:
        for rival in RIVALS:
            finished = [("karate", karate, peer.run(rival, karate, 10)[1])]
            for name, graph in planted.items():
                ours = seconds(functools.partial(rival.ours, graph))
                theirs, values = peer.run(rival, graph, CAP)
                label, target = f"cpnet {rival.name}", 1 / SPEEDUP if theirs > 1 else None
                yield Row(
                    f"{rival.method}, {name}", ours, theirs, label, target, stopped=values is None
                )
                finished.append((name, graph, values))
            yield objective_row(rival, *[run for run in finished if run[2] is not None][-1])
    yield from million_rows()


def objective_row(rival: Rival, name: str, graph: cp.Graph, values: np.ndarray) -> Row:
    """Both answers by one function, on the largest graph that cpnet finished."""
    ours, theirs = rival.score(graph, rival.ours(graph)), rival.score(graph, values)
    target = {}
    if rival.optimiser:
        target = {"at_least": 1 - 1e-9} if not rival.smaller_is_better else {"at_most": 1 + 1e-9}
    label = f"{rival.method}, objective, {name}"
    return Row(label, ours, theirs, f"cpnet {rival.name}", unit="", **target)


def million_rows() -> Iterator[Row]:
    (baseline, times), gigabytes = in_fresh_process(run_on_a_million)
    for name, elapsed in times.items():
        yield Row(f"{name}, 1M nodes, 5M edges", elapsed, baseline, "generating the graph")
    yield memory_row("All of these in one process, 1M nodes, 5M edges", gigabytes, 4)


def run_on_a_million() -> tuple[float, dict[str, float]]:
    warnings.simplefilter("ignore", cp.CorePeripheryWarning)
    small, large = cp.generate.two_block(100), []
    baseline = seconds(lambda: large.append(cp.generate.two_block(10**6)), repeats=1, warm=False)
    times = {}
    for name, method in METHODS.items():
        if method.family in ("blocks", "scores") and method.one_mode:
            options = {"draws": 0} if name == "rich_club" else {}  # its null has a row of its own
            cp.detect(small, name, **options)
            call = functools.partial(cp.detect, *large, name, **options)
            times[name] = seconds(call, repeats=1, warm=False)
    return baseline, times
