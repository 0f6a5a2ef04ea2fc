"""How much of the traffic on shortest paths each node carries, and how long they are."""

from __future__ import annotations

import numpy as np

from coreperiphery._runtime import checkpoint, jit, kernel, progress_bar, thread_map
from coreperiphery.graph.views import Csr

_BATCH = 8  # sources whose loads are held at once
_MOST_PATHS = 1e290  # a large grid has more shortest paths than a float can count


def betweenness(
    csr: Csr, sources: int, rng: np.random.Generator, threads: int | None, progress: bool | None
) -> np.ndarray:
    """Betweenness in an undirected view, without weights; exact if every node is a source.

    A path counts for a node by how far along it the node lies, and so in full over its two
    directions. That keeps the neighbours of the few sources from being overrated (Geisberger,
    Sanders and Schultes 2008).
    """
    chosen, scale = _draw(csr, sources, rng)
    return scale * _summed_loads(csr, chosen, False, threads, progress)


def path_shares(
    csr: Csr, sources: int, rng: np.random.Generator, threads: int | None, progress: bool | None
) -> np.ndarray:
    """The chance of each node to be drawn when one draws a connected pair, one of its shortest
    paths, and a node of that path, ends included."""
    loads = _summed_loads(csr, _draw(csr, sources, rng)[0], True, threads, progress)
    return loads / loads.sum()


def mean_distance(csr: Csr, sources: np.ndarray) -> float:
    """The mean number of steps from the sources to all that they reach. Entries may repeat."""
    distance, queue = np.empty((2, csr.n_nodes), dtype=np.int32)
    steps = reached = 0
    for source in sources:
        checkpoint()
        distance.fill(-1)
        count = _spread(csr.indptr, csr.indices, int(source), distance, queue)
        steps, reached = steps + int(distance[queue[:count]].sum()), reached + count - 1
    return steps / max(reached, 1)


@kernel
def _spread(
    indptr: np.ndarray, indices: np.ndarray, source: int, distance: np.ndarray, queue: np.ndarray
) -> int:
    distance[source], queue[0], head, tail = 0, source, 0, 1
    while head < tail:
        node = queue[head]
        head += 1
        for entry in range(indptr[node], indptr[node + 1]):
            if distance[indices[entry]] < 0:
                distance[indices[entry]], queue[tail] = distance[node] + 1, indices[entry]
                tail += 1
    return tail


def _draw(csr: Csr, sources: int, rng: np.random.Generator) -> tuple[np.ndarray, float]:
    """Sources among the nodes with edges, and how many such nodes each stands for."""
    eligible = np.flatnonzero(np.diff(csr.indptr))
    chosen = rng.choice(eligible, min(sources, len(eligible)), replace=False)
    return np.sort(chosen), len(eligible) / len(chosen)


def _summed_loads(
    csr: Csr, sources: np.ndarray, with_ends: bool, threads: int | None, progress: bool | None
) -> np.ndarray:
    n = csr.n_nodes
    indptr, indices = csr.indptr.view(np.uint32), csr.indices.view(np.uint32)

    def loads(part: np.ndarray) -> np.ndarray:
        result, paths, onward = np.zeros(n), np.zeros(n), np.zeros(n)
        distance, order = np.full(n, -1, dtype=np.int32), np.empty(n, dtype=np.uint32)
        _add_loads(indptr, indices, part, with_ends, distance, order, paths, onward, result)
        return result

    per_task = max(1, 2_000_000 // (n + len(indices)))
    parts = [sources[start : start + per_task] for start in range(0, len(sources), per_task)]
    total = np.zeros(n)
    with progress_bar("Following shortest paths", len(parts), progress) as advance:
        for start in range(0, len(parts), _BATCH):
            total += sum(thread_map(loads, parts[start : start + _BATCH], threads, advance))
    return total


@jit
def _add_loads(
    indptr: np.ndarray,
    indices: np.ndarray,
    sources: np.ndarray,
    with_ends: bool,
    distance: np.ndarray,
    order: np.ndarray,
    paths: np.ndarray,
    onward: np.ndarray,
    loads: np.ndarray,
) -> None:
    """Brandes's two sweeps, in which a path weighs 1 over its edges, or over its nodes."""
    for source in sources:
        order[0], distance[source], paths[source] = source, 0, 1.0
        head, tail = 0, 1
        while head < tail:
            node = order[head]
            head += 1
            level, passed = distance[node] + 1, min(paths[node], _MOST_PATHS)
            for entry in range(indptr[node], indptr[node + 1]):
                neighbor = indices[entry]
                if distance[neighbor] < 0:
                    order[tail], distance[neighbor], paths[neighbor] = neighbor, level, passed
                    tail += 1
                elif distance[neighbor] == level:
                    paths[neighbor] += passed
        for slot in range(tail - 1, -1, -1):
            node = order[slot]
            level, beyond = distance[node], 0.0
            for entry in range(indptr[node], indptr[node + 1]):
                if distance[indices[entry]] > level:
                    beyond += onward[indices[entry]]
            beyond *= min(paths[node], _MOST_PATHS)
            ending = 1.0 / (level + with_ends) if level else 0.0
            onward[node] = (beyond + ending) / paths[node]
            loads[node] += beyond + ending if with_ends else beyond * level
        for slot in range(tail):
            distance[order[slot]] = -1
