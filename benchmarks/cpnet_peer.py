"""Run cpnet beside our classic methods, with a cap on each of its runs.

A compiled cpnet kernel cannot be interrupted. So one helper process compiles cpnet, and forks a
child for each run, which an alarm ends at the cap.
"""

import multiprocessing
import signal
import time
import warnings
from concurrent.futures import ProcessPoolExecutor
from typing import Any, NamedTuple

import networkx as nx
import numpy as np
import scipy.sparse as sp

import coreperiphery as cp

CAP = 15.0  # seconds, for a run that is timed


class Rival(NamedTuple):
    """A class of cpnet, the call of ours that matches it, and the objective that scores both."""

    name: str
    method: str
    options: dict[str, Any]
    objective: str
    column: str  # what the objective scores
    smaller_is_better: bool = False
    optimiser: bool = True  # the others follow a recipe, and do not search for the best value

    def ours(self, graph: cp.Graph) -> np.ndarray:
        return cp.detect(graph, self.method, **self.options).nodes[self.column].to_numpy()

    def score(self, graph: cp.Graph, values: np.ndarray) -> float:
        by_label = dict(zip(graph.nodes.index, values, strict=True))
        return cp.score_partition(graph, self.objective, **{self.column: by_label})


RIVALS = (
    Rival("BE", "borgatti_everett", {}, "borgatti_everett", "core"),
    Rival("Lip", "lip", {}, "lip", "core", smaller_is_better=True),
    Rival("Surprise", "surprise", {}, "surprise", "core"),
    Rival("MINRES", "minres", {}, "minres", "coreness", smaller_is_better=True),
    Rival("Rombach", "rombach", {}, "rombach", "coreness"),
    Rival("Rossa", "random_walk_profile", {}, "random_walk_profile", "coreness", optimiser=False),
    Rival(
        "LowRankCore", "low_rank_core", {"beta": 0.1}, "density_contrast", "core", optimiser=False
    ),
    Rival("LapCore", "laplacian_core", {"beta": 0.1}, "density_contrast", "core", optimiser=False),
    Rival(
        "LapSgnCore",
        "laplacian_core",
        {"form": "sign"},
        "density_contrast",
        "core",
        optimiser=False,
    ),
)


def simple(graph: Any) -> cp.Graph:
    """The largest component without direction, weights or loops: both libraries read it alike."""
    matrix = cp.as_graph(graph).largest_component().adjacency
    upper = sp.triu(matrix + matrix.T, k=1) > 0
    return cp.as_graph((upper + upper.T).astype(np.float64))


class Peer(ProcessPoolExecutor):
    """The helper process; use it in a ``with`` block."""

    def __init__(self) -> None:
        super().__init__(1, mp_context=multiprocessing.get_context("spawn"))

    def run(self, rival: Rival, graph: cp.Graph, cap: float) -> tuple[float, np.ndarray | None]:
        """cpnet's seconds and coreness, or the cap and None."""
        elapsed, found = self.detect(rival.name, graph, cap)
        return elapsed, None if found is None else found[1]

    def detect(self, name: str, graph: cp.Graph, cap: float) -> tuple[float, np.ndarray | None]:
        """The seconds of a class of cpnet and its rows of pair ids and coreness, likewise."""
        return self.submit(_capped, name, sp.csr_matrix(graph.adjacency), cap).result()


def _capped(name: str, matrix: sp.csr_matrix, cap: float) -> tuple[float, np.ndarray | None]:
    warnings.simplefilter("ignore")
    np.__dict__.setdefault("Infinity", np.inf)  # cpnet's Rossa needs this name of NumPy 1
    karate = nx.to_scipy_sparse_array(nx.karate_club_graph(), weight=None, dtype=np.float64)
    _timed(name, _arrays_like_ours(karate))  # compiles it
    context = multiprocessing.get_context("fork")
    receiver, sender = context.Pipe(duplex=False)

    def run() -> None:
        signal.setitimer(signal.ITIMER_REAL, cap)
        outcome = _timed(name, _arrays_like_ours(matrix))
        signal.setitimer(signal.ITIMER_REAL, 0)
        sender.send(outcome)

    child = context.Process(target=run)
    child.start()
    sender.close()
    try:
        return receiver.recv()
    except EOFError:
        child.join()
        if child.exitcode != -signal.SIGALRM:
            raise RuntimeError(f"cpnet's {name} failed with code {child.exitcode}.") from None
        return cap, None
    finally:
        child.join()


def _arrays_like_ours(matrix: Any) -> sp.csr_matrix:
    """A writable matrix with int32 indices, so that cpnet compiles each kernel only once."""
    arrays = (matrix.data.copy(), matrix.indices.astype(np.int32), matrix.indptr.astype(np.int32))
    return sp.csr_matrix(arrays, shape=matrix.shape)


def _timed(name: str, matrix: sp.csr_matrix) -> tuple[float, np.ndarray]:
    import cpnet

    detector = getattr(cpnet, name)()
    start = time.perf_counter()
    detector.detect(matrix)
    return time.perf_counter() - start, np.array(
        [np.ravel(detector.c_), np.ravel(detector.x_)], float
    )
